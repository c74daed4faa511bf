//! Roll extraction: spreads the twist that the solve added along each segment, so that no joint's skin is wrung.

use glam::{Quat, Vec3A};

use super::collar::Mount;
use super::limb::{LimbPose, LimbStance};
use super::request::Request;
use crate::PropertyId::{self, *};
use crate::math::{ease, exp, fold, twist_about, wrap};
use crate::{SolvingSteps, Transform};

const KEYS: [[PropertyId; 2]; 4] = [
    [RollLeftArm, RollLeftForearm],
    [RollRightArm, RollRightForearm],
    [RollLeftThigh, RollLeftShin],
    [RollRightThigh, RollRightShin],
];
/// At this share a leaf takes exactly the twist of its place along the bone.
const EVEN_SHARE: f32 = 0.6;
/// Past this twist (160°) roll bones unwind, so that they do not jump where it wraps round.
const GREATEST_TWIST: f32 = 2.8;

pub(super) fn extract(request: &Request, world: &mut [Transform], limb: &LimbStance, mount: &Mount, pose: &LimbPose) {
    let shape = &request.character.limbs[limb.limb as usize];
    let runs = request.runs(SolvingSteps::ROLL_EXTRACTION) && request.runs_for(SolvingSteps::LEFT_ARM, limb.limb);
    if shape.end - shape.upper == 2 || !runs {
        return;
    }
    // The upper bone twists at its root, against the trunk; the lower at its far end, under the hand.
    let at_root =
        (shape.upper..shape.lower, limb.parent_attitude, limb.upper_attitude, mount.collar.conjugate() * pose.upper);
    let at_end = (shape.lower..shape.end, limb.lower_attitude, limb.end_attitude, pose.lower.conjugate() * pose.end);
    for (segment, (slots, parent, child, turn)) in [at_root, at_end].into_iter().enumerate() {
        if slots.len() == 1 {
            continue;
        }
        let twist = added_twist(shape.along[segment], parent.conjugate() * child, parent.conjugate() * turn * child);
        if twist.abs() < 1e-6 {
            continue;
        }
        let share = request.number(KEYS[limb.limb as usize][segment]);
        let start = Vec3A::from(world[slots.start].translation);
        let bone = Vec3A::from(world[slots.end].translation) - start;
        let axis = bone.normalize_or_zero();
        for slot in slots.clone() {
            let offset = Vec3A::from(world[slot].translation) - start;
            let place = (offset.dot(bone) / bone.length_squared().max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
            let by_place = |part: f32| (part * share / EVEN_SHARE).min(1.0);
            let part = match (segment, slot == slots.start, shape.rolls[segment] == Some(slot)) {
                (0, true, _) => -share * f32::from(shape.rolls[0].is_some()),
                (0, _, true) | (_, true, _) => 0.0,
                (0, ..) => -by_place(1.0 - place),
                (_, _, true) => share,
                _ => by_place(place),
            };
            if part != 0.0 {
                let roll = exp(axis * (twist * part));
                (world[slot].translation, world[slot].rotation) =
                    ((start + roll * offset).into(), roll * world[slot].rotation);
            }
        }
    }
}

fn added_twist(bone: Vec3A, before: Quat, after: Quat) -> f32 {
    // A bone that points straight back along its T-stance direction has no twist to speak of.
    let is_defined = ease(-1.0, -0.6, bone.dot(after * bone).min(bone.dot(before * bone)));
    fold(wrap(twist_about(bone, after) - twist_about(bone, before)), GREATEST_TWIST) * is_defined
}
