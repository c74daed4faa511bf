//! Poses the hips, spine, neck and head by their own effectors, before and after Pull moves them.

mod follow;
mod heading;
mod lanes;
mod model;
mod moved;
mod stretch;

use glam::{Quat, Vec3A};

pub(super) use lanes::Lanes;
pub(super) use model::{Body, Joints, Levered, Motion, Stretch, Trunk};

use super::goals::Goals;
use super::limb::LimbStance;
use super::limits::Socket;
use super::outcome::Obstacles;
use super::pull;
use super::request::Request;
use crate::EffectorId::{ChestEnd, ChestOrigin, Head, Hips, LeftHip, RightHip};
use crate::math::{exp, lerp, log, slerp};
use crate::{EffectorId, HeldBy, Limb, PropertyId, SolvingSteps};

/// The most that a hip or `ChestOrigin` effector tilts the pelvis without Pull, in radians.
const GREATEST_TILT: f32 = 0.5;
/// A shorter lever on the pelvis counts as this long, or a small move of its effector would swing the legs far.
const SHORTEST_LEVER: f32 = 0.12;

/// The body before Pull. It also fixes the trunk's stretch, and which links hold their rotation from here on.
pub(super) fn pose(request: &Request, trunk: &mut Trunk, limbs: &[LimbStance; 4], goals: &Goals) -> Body {
    let mut body = trunk.stance();
    if request.runs(SolvingSteps::HIPS) {
        place_hips(request, trunk, limbs, goals, &mut body);
    }
    follow::bend_spine(request, trunk, limbs, goals, &mut body);
    if request.runs(SolvingSteps::SPINE) {
        turn_spine(trunk, goals, &mut body);
    }
    let is_stretched = stretch::fit(request, trunk, limbs, goals, &body);
    reach_with_spine(request, trunk, goals, &mut body);
    if is_stretched && goals[ChestEnd].hold > 0.0 {
        stretch::fit(request, trunk, limbs, goals, &body);
        reach_with_spine(request, trunk, goals, &mut body);
    }
    turn_neck(request, trunk, goals, &mut body);
    trunk.clamp(request, &mut body);
    body
}

/// Lets the spine and neck reach again from where Pull left them, as far as that disturbs no pulling effector. Returns
/// the head's turn.
pub(super) fn finish(
    request: &Request,
    trunk: &Trunk,
    goals: &Goals,
    body: &mut Body,
    obstacles: &mut Obstacles,
) -> Quat {
    if goals[ChestEnd].hold > 0.0 {
        let arms = [Limb::LeftArm, Limb::RightArm].into_iter().flat_map(EffectorId::of_limb);
        let claimed = arms.chain([ChestEnd, Head]).fold(0.0, |pull, effector| goals[effector].pull.max(pull));
        redo(trunk, body, goals.pull * (1.0 - claimed), |body| reach_with_spine(request, trunk, goals, body));
    }
    if goals[Head].is_active() && trunk.has_neck() && request.runs(SolvingSteps::HEAD) {
        redo(trunk, body, 1.0 - goals[Head].pull, |body| {
            let chest = body.turns[trunk.chest];
            body.turns[trunk.chest + 1..trunk.links].fill(chest);
            turn_neck(request, trunk, goals, body);
            redo(trunk, body, goals[Head].hold, |body| pull::reach_alone(request, trunk, Head, goals, body));
        });
    }
    trunk.clamp(request, body);
    for turn in &mut body.turns[..trunk.links] {
        *turn = turn.normalize();
    }
    if body.clamped != [0.0; 2] {
        obstacles.note(&[ChestOrigin, ChestEnd, Head], HeldBy::JointLimit);
    }
    turn_head(request, trunk, goals, body, obstacles)
}

/// Applies a `share` of what `change` does to `body`.
fn redo(trunk: &Trunk, body: &mut Body, share: f32, change: impl FnOnce(&mut Body)) {
    if share >= 1.0 {
        change(body);
    } else if share > 0.0 {
        let mut changed = body.clone();
        change(&mut changed);
        trunk.blend(body, &changed, share);
    }
}

fn place_hips(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals, body: &mut Body) {
    let goal = &goals[Hips];
    let (followed, followed_turn) = follow::carry_hips(request, trunk, limbs, goals);
    body.hips = followed.lerp(goal.point, goal.hold);
    let turn = slerp(followed_turn, goal.turn, goal.turn_hold);
    body.turns[..trunk.links].fill(turn);

    let mut tilt = Vec3A::ZERO;
    let levers =
        [(ChestOrigin, trunk.bones[0]), (LeftHip, limbs[2].root - trunk.hips), (RightHip, limbs[3].root - trunk.hips)];
    for (effector, lever) in levers {
        let say = (goals[effector].hold - goals[effector].pull) * (1.0 - goal.turn_hold);
        if say > 0.0 {
            let shared = if effector == ChestOrigin { 1.0 } else { 1.0 - 0.5 * goals[effector.mirrored()].hold };
            let inertia = lever.length_squared().max(SHORTEST_LEVER * SHORTEST_LEVER);
            tilt += (turn * lever).cross(goals[effector].point - body.hips) * (say * shared / inertia);
        }
    }
    if tilt != Vec3A::ZERO {
        // The spine bends back under the chest, as when a person shifts weight to one leg.
        let tilt = tilt.clamp_length_max(GREATEST_TILT);
        trunk.spread(body, 0, tilt, |link| 1.0 - trunk.gains[link].y);
    }
}

fn turn_spine(trunk: &mut Trunk, goals: &Goals, body: &mut Body) {
    let (origin, chest) = (&goals[ChestOrigin], &goals[ChestEnd]);
    if origin.turn_hold > 0.0 {
        trunk.spread(body, 1, log(origin.turn * body.turns[1].conjugate()) * origin.turn_hold, |_| 1.0);
        if trunk.chest > 1 {
            trunk.gains[1] *= 1.0 - origin.turn_hold;
        }
    }
    if chest.turn_hold > 0.0 {
        let top = trunk.chest;
        trunk.spread(body, 1, log(chest.turn * body.turns[top].conjugate()) * chest.turn_hold, |link| {
            trunk.gains[link].y
        });
        for gains in &mut trunk.gains[top..trunk.links] {
            *gains = (gains.truncate() * (1.0 - chest.turn_hold)).extend(gains.w);
        }
    }
}

fn reach_with_spine(request: &Request, trunk: &Trunk, goals: &Goals, body: &mut Body) {
    if request.runs(SolvingSteps::SPINE) {
        // With Pull the hips take a part from the start, so the spine does not first curl up trying alone.
        let say = goals[ChestEnd].hold - goals[ChestEnd].pull * f32::from(request.runs(SolvingSteps::HIPS));
        redo(trunk, body, say, |body| pull::reach_alone(request, trunk, ChestEnd, goals, body));
    }
}

/// Gives the neck joints their share of the head's turn.
fn turn_neck(request: &Request, trunk: &Trunk, goals: &Goals, body: &mut Body) {
    let goal = &goals[Head];
    if goal.turn_hold > 0.0 && trunk.has_neck() && request.runs(SolvingSteps::HEAD) {
        let evenness = lerp(goal.turn_hold, 0.0, request.number(PropertyId::StiffnessNeck));
        let each =
            exp(log(goal.turn * body.turns[trunk.chest].conjugate()) * (evenness / (trunk.links - trunk.chest) as f32));
        for link in trunk.chest + 1..trunk.links {
            body.turns[link] = each * body.turns[link - 1];
        }
    }
}

fn turn_head(request: &Request, trunk: &Trunk, goals: &Goals, body: &Body, obstacles: &mut Obstacles) -> Quat {
    let (goal, neck) = (&goals[Head], body.turns[trunk.links - 1]);
    if goal.turn_hold == 0.0 || !request.runs(SolvingSteps::HEAD) {
        return neck;
    }
    let turn = slerp(neck, goal.turn, goal.turn_hold);
    let socket =
        Socket { ball: &request.character.balls.head, parent: trunk.neck_attitude, child: trunk.head_attitude };
    match request.has_limits().then(|| socket.clamp(request, neck.conjugate() * turn)).flatten() {
        Some(within) => {
            obstacles.note(&[Head], HeldBy::JointLimit);
            neck * within
        }
        None => turn,
    }
}
