//! `pull.follow`: guesses how a person's trunk has moved, from how the pulling effectors have moved together.

use glam::{Quat, Vec3A};

use super::{Body, Trunk};
use crate::EffectorId::{Head, Hips, LeftAnkle, LeftWrist, RightAnkle, RightWrist};
use crate::math::{TINY, across, atan2, exp, fold, log};
use crate::solve::goals::Goals;
use crate::solve::limb::LimbStance;
use crate::solve::request::Request;
use crate::tune::t;
use crate::{PropertyId, SolvingSteps};

/// The hips' place and the pelvis's turn.
pub(super) fn carry_hips(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals) -> (Vec3A, Quat) {
    let follow = request.number(PropertyId::PullFollow);
    if follow == 0.0 || goals[Hips].hold.min(goals[Hips].turn_hold) == 1.0 {
        return (trunk.hips, Quat::IDENTITY);
    }
    let up = request.character.frame.up;
    let head = trunk.hips + trunk.bones[..trunk.links].iter().sum::<Vec3A>();
    // Each witness's place in the stance, and its say in the hips' travel and in their height.
    let witnesses = [
        (&goals[Head], head, 1.0, 1.0),
        (&goals[LeftWrist], limbs[0].end(), t(0, 0.1), t(1, 0.02)),
        (&goals[RightWrist], limbs[1].end(), t(0, 0.1), t(1, 0.02)),
        (&goals[LeftAnkle], limbs[2].end(), t(2, 0.2), t(3, 0.05)),
        (&goals[RightAnkle], limbs[3].end(), t(2, 0.2), t(3, 0.05)),
    ];
    let (mut before, mut after, mut say, mut rise, mut rise_say, mut pull) =
        (Vec3A::ZERO, Vec3A::ZERO, TINY, 0.0, TINY, 0.0f32);
    for (goal, from, travel, height) in witnesses {
        before += from * (goal.pull * travel);
        after += goal.point * (goal.pull * travel);
        say += goal.pull * travel;
        rise += (goal.point - from).dot(up) * goal.pull * height;
        rise_say += goal.pull * height;
        pull = pull.max(goal.pull);
    }
    let (before, after) = (before / say, after / say);

    // The heading is that of the lines from right to left hand and foot, each trusted less as it changes length.
    let (mut sine, mut cosine) = (0.0, t(4, 0.002));
    for (left, right, trust) in [(1, 2, 1.0), (3, 4, t(5, 1.0))] {
        let ((left, left_from, ..), (right, right_from, ..)) = (witnesses[left], witnesses[right]);
        let (from, to) = (across(left_from - right_from, up), across(left.point - right.point, up));
        let change = from.length() - to.length();
        let trust = trust * left.pull * right.pull / (1.0 + change * change * t(6, 20.0));
        sine += trust * up.dot(from.cross(to));
        cosine += trust * from.dot(to);
    }
    let heading = atan2(sine, cosine);
    let heading = fold(heading, 2.6) * (1.0 - t(7, 0.5) / (1.0 + heading * heading * t(8, 1.0)));
    let turn = exp(up * (heading * follow));
    let shift = across(after + turn * (trunk.hips - before) - trunk.hips, up) + up * (rise / rise_say);
    (trunk.hips + shift * (follow * pull), turn)
}

/// The spine takes a share of the head's turn, and twists toward the line of the hands.
pub(super) fn bend_spine(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals, body: &mut Body) {
    let follow = request.number(PropertyId::PullFollow);
    if follow == 0.0 || !request.runs(SolvingSteps::SPINE) {
        return;
    }
    let (head, pelvis) = (&goals[Head], body.turns[0]);
    let attitude = pelvis * trunk.pelvis_attitude;
    let into_pelvis = |turn: Vec3A| attitude.conjugate() * turn;
    let mut turn = Vec3A::ZERO;
    let mut sway = Vec3A::ZERO;
    let mut moved = 0.0;
    if head.turn_pull > 0.0 {
        let head_turn = into_pelvis(log(head.turn * pelvis.conjugate())) * head.turn_pull;
        turn += head_turn * Vec3A::new(t(9, 0.2), t(10, 0.35), t(11, 0.2));
        sway += head_turn * Vec3A::new(t(12, 0.0), 0.0, t(13, 0.0));
        moved += head_turn.length_squared() * 0.1;
    }
    let (left, right) = (&goals[LeftWrist], &goals[RightWrist]);
    let before = trunk.pelvis_attitude.conjugate() * (limbs[0].end() - limbs[1].end());
    let change = (into_pelvis(left.point - right.point) - before).clamp_length_max(1.5) * (left.pull * right.pull);
    turn += Vec3A::new(0.0, -change.z * t(14, 0.3), change.y * t(15, 0.1));
    moved += change.length_squared();
    let stance = log(trunk.pelvis_attitude.conjugate() * trunk.chest_attitude);
    turn -= (stance * Vec3A::new(t(16, 0.0), t(17, 0.0), t(18, 0.0))) * (moved / (moved + 0.02));
    trunk.advance(body, &[Vec3A::ZERO, Vec3A::ZERO, attitude * turn * follow, attitude * sway * follow, Vec3A::ZERO]);
}
