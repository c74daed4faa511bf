//! `pull.follow`: guesses how a person's trunk has moved, from how the pulling head, hands and feet have moved.
//!
//! The constants are fitted to motion capture; `docs/performance.md` says how. Each acts on a change from the stance, so
//! matched effectors move nothing.

use glam::{Quat, Vec3A};

use super::heading::heading;
use super::moved::Moved;
use super::{Body, Trunk};
use crate::EffectorId::{Head, Hips, LeftAnkle, LeftWrist, RightAnkle, RightWrist};
use crate::math::{TINY, across, exp, log};
use crate::solve::goals::Goals;
use crate::solve::limb::LimbStance;
use crate::solve::request::Request;
use crate::{PropertyId, SolvingSteps};

/// A hand's and a foot's say against the head's: in the hips' travel, and in their height.
const HAND_SAY: [f32; 2] = [0.18, 0.1];
const FOOT_SAY: [f32; 2] = [0.22, 1.5];

// Radians of the pelvis, and then of the spine, for each metre.
const PITCH_WITH_REACH: f32 = 1.0;
const PITCH_WITH_FEET: f32 = 0.55;
const TURN_WITH_STRIDE: f32 = 0.15;
const ROLL_WITH_STEP: f32 = 0.35;
const TWIST_WITH_HANDS: f32 = 0.35;
const LEAN_WITH_HANDS: f32 = 0.2;
/// The spine's share of the head's nod, turn and tilt.
const SPINE_WITH_HEAD: Vec3A = Vec3A::new(0.35, 0.08, 0.47);

// Metres of the hips for each metre.
const OVER_LOWER_FOOT: f32 = 0.18;
const BACK_IN_A_CROUCH: f32 = 0.1;

// The shares of the stance's own lean, offset and bend that a new pose gives up.
const TENDS_UPRIGHT: f32 = 0.8;
const TENDS_BETWEEN_FEET: f32 = 0.12;
const TENDS_STRAIGHT: f32 = 0.14;
/// A pose is half new when its lines have changed by this many square metres.
const NOVEL: f32 = 0.04;

fn ends(limbs: &[LimbStance; 4], goals: &Goals) -> [Moved; 4] {
    let effectors = [LeftWrist, RightWrist, LeftAnkle, RightAnkle];
    std::array::from_fn(|limb| Moved::new(limbs[limb].end(), &goals[effectors[limb]]))
}

/// 0 at the stance, and nearly 1 once lines have changed by this squared length.
fn novelty(squared_change: f32) -> f32 {
    squared_change / (squared_change + NOVEL)
}

/// The hips' place and the pelvis's turn.
pub(super) fn carry_hips(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals) -> (Vec3A, Quat) {
    let follow = request.number(PropertyId::PullFollow);
    if follow == 0.0 || goals[Hips].hold.min(goals[Hips].turn_hold) == 1.0 {
        return (trunk.hips, Quat::IDENTITY);
    }
    let up = request.character.frame.up;
    let head = Moved::new(trunk.hips + trunk.bones[..trunk.links].iter().sum::<Vec3A>(), &goals[Head]);
    let [left_hand, right_hand, left_foot, right_foot] = ends(limbs, goals);
    let (hands, feet) = (left_hand.seen_from(right_hand), left_foot.seen_from(right_foot));
    let (reach, lean) =
        (left_hand.midpoint(right_hand).seen_from(head), left_foot.midpoint(right_foot).seen_from(head));

    let forward = across(trunk.pelvis_attitude * Vec3A::Z, up);
    let walked = ((head.to - head.from).dot(forward) * head.trust).max(0.0);
    let heading = heading(up, hands, feet, reach, walked);
    let turn = exp(up * heading);
    let attitude = turn * trunk.pelvis_attitude;
    let [stride, lean, reach] = [feet, lean, reach].map(|line| line.change(trunk.pelvis_attitude, attitude));
    let novelty = novelty(stride.length_squared() + lean.length_squared() + reach.length_squared());

    // The pelvis pitches after reaching hands, turns with a stride, lifts with a raised foot, and tends upright.
    let tilt = Vec3A::new(
        reach.z * PITCH_WITH_REACH - lean.z * PITCH_WITH_FEET,
        -stride.z * TURN_WITH_STRIDE,
        stride.y * ROLL_WITH_STEP,
    );
    let tilt = attitude * tilt + (attitude * Vec3A::Y).cross(up) * (TENDS_UPRIGHT * novelty);

    let witnesses = [
        (head, [1.0; 2]),
        (left_hand, HAND_SAY),
        (right_hand, HAND_SAY),
        (left_foot, FOOT_SAY),
        (right_foot, FOOT_SAY),
    ];
    let (mut travel, mut travel_say, mut rise, mut rise_say, mut trust) = (Vec3A::ZERO, TINY, 0.0, TINY, 0.0f32);
    for (witness, [in_travel, in_rise]) in witnesses {
        let shift = witness.to - trunk.hips - turn * (witness.from - trunk.hips);
        (travel, travel_say) = (travel + shift * (witness.trust * in_travel), travel_say + witness.trust * in_travel);
        (rise, rise_say) = (rise + shift.dot(up) * witness.trust * in_rise, rise_say + witness.trust * in_rise);
        trust = trust.max(witness.trust);
    }
    // Weight goes over the lower foot, and drifts back to between the feet.
    let toward_lower = |line: Vec3A| line * (-0.5 * line.dot(up) / (line.dot(up).abs() + 0.1));
    let between_feet = turn * (left_foot.from.midpoint(right_foot.from) - trunk.hips) * feet.trust;
    let weight = (toward_lower(feet.to) - turn * toward_lower(feet.from)).clamp_length_max(1.0) * OVER_LOWER_FOOT
        + between_feet * (TENDS_BETWEEN_FEET * novelty);
    let shift = across(travel / travel_say + weight, up) + up * (rise / rise_say)
        - attitude * Vec3A::Z * (lean.y * BACK_IN_A_CROUCH);
    (trunk.hips + shift * (follow * trust), exp(tilt * follow) * exp(up * (heading * follow)))
}

/// The spine takes a share of the head's turn, twists and leans with the line of the hands, and tends straight.
pub(super) fn bend_spine(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals, body: &mut Body) {
    let follow = request.number(PropertyId::PullFollow);
    if follow == 0.0 || !request.runs(SolvingSteps::SPINE) {
        return;
    }
    let (head, pelvis) = (&goals[Head], body.turns[0]);
    let attitude = pelvis * trunk.pelvis_attitude;
    let head_turn = if head.turn_pull > 0.0 {
        attitude.conjugate() * log(head.turn * pelvis.conjugate()) * head.turn_pull
    } else {
        Vec3A::ZERO
    };
    let [left_hand, right_hand, ..] = ends(limbs, goals);
    let hands = left_hand.seen_from(right_hand).change(trunk.pelvis_attitude, attitude);
    let bent = log(trunk.pelvis_attitude.conjugate() * trunk.chest_attitude);
    let turn = head_turn * SPINE_WITH_HEAD + Vec3A::new(0.0, -hands.z * TWIST_WITH_HANDS, hands.y * LEAN_WITH_HANDS)
        - bent * (TENDS_STRAIGHT * novelty(hands.length_squared()));
    trunk.spread(body, 1, attitude * turn * follow, |link| trunk.gains[link].y);
}
