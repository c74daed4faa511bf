//! Pull over feet that bear the body's weight. See [`crate::solve::balance`].

use glam::Vec3A;

use super::Problem;
use super::project::project_hips;
use crate::EffectorId::{self, ChestEnd, Head, Hips};
use crate::math::{Interval, direction_and_length, lerp, ramp};
use crate::solve::dls::{self, Constraints, Freedom};
use crate::solve::limb_stance::LimbStance;
use crate::solve::trunk::TrunkPose;

/// The most metres that the hips shift before Pull. Too low, and a raised leg topples the body; too high, and they are
/// sent far back for a goal that they must then follow.
const FIRST_SHIFT: f32 = 0.3;
/// The most metres of the shift after it, and the overhang that gets them all. It is the greater, as Pull takes some
/// back. Too low a ratio leaves a far reach off balance; too high, and the body buckles.
const SECOND_SHIFT: f32 = 0.12;
const FULL_OVERHANG: f32 = 0.1;
/// The metres of overhang over which the second pull fades in. Too low, and it sets in with a jerk; too high, and
/// overhang is left.
const SETS_IN: f32 = 0.03;
/// The metres of overhang, and of a goal's miss, over which balance is given up. Too low, and a long reach topples; too
/// high, and the body contorts for nothing.
const HOPELESS_OVERHANG: Interval = Interval { from: 0.35, to: 0.15 };
const HOPELESS_MISS: Interval = Interval { from: 0.06, to: 0.0 };
/// The metres between the ankles and hips that hang straight under a pulling chest or head, over which balance comes
/// back. Too low, and the body buckles as they are shifted there; too high, and a crouch has none.
const ROOM_FOR_HIPS: Interval = Interval { from: 0.15, to: 0.4 };

/// 0 where a chest or head is pulled so low that the hips do not fit under it.
fn has_room(problem: &Problem) -> f32 {
    let Problem { request, trunk, limbs, goals, .. } = *problem;
    let room = |effector: EffectorId, in_stance: Vec3A| {
        let height = |leg: &LimbStance| (goals[effector].point - leg.end()).dot(request.character.frame.up);
        let room = height(&limbs[2]).max(height(&limbs[3])) - in_stance.distance(trunk.hips);
        lerp(1.0, ROOM_FOR_HIPS.smoothstep(room), goals[effector].pull)
    };
    if goals[ChestEnd].pull + goals[Head].pull == 0.0 {
        return 1.0;
    }
    room(ChestEnd, trunk.chest_joint + trunk.chest_point) * room(Head, trunk.joint(&trunk.stance(), trunk.links))
}

/// With the share of it that the hips may shift for.
fn overhang(problem: &Problem, freedom: Freedom, pose: &TrunkPose) -> Option<(Vec3A, f32)> {
    let model = problem.mass?;
    let weight = freedom.planted * freedom.shift * (1.0 - problem.goals[Hips].position_weight) * has_room(problem);
    if weight <= 0.0 {
        return None;
    }
    let overhang = model.overhang(problem.trunk, pose, &problem.trunk.forward_kinematics(pose)).at;
    (overhang != Vec3A::ZERO).then_some((overhang, weight))
}

pub(super) fn before(problem: &Problem, constraints: &Constraints, freedom: Freedom, pose: &mut TrunkPose) {
    if let Some((overhang, weight)) = overhang(problem, freedom, pose) {
        pose.hips -= overhang.clamp_length_max(FIRST_SHIFT) * weight;
        project_hips(problem.trunk, constraints, 0.0, pose);
    }
}

pub(super) fn after(problem: &Problem, constraints: &Constraints, freedom: Freedom, pose: &mut TrunkPose) {
    let Problem { request, trunk, settings, .. } = *problem;
    let Some((overhang, weight)) = overhang(problem, freedom, pose) else { return };
    let ((outward, distance), joints) = (direction_and_length(overhang, Vec3A::ZERO), trunk.forward_kinematics(pose));
    let misses = constraints.iter().map(|goal| goal.violation(constraints.point(trunk, pose, &joints, goal).at).abs());
    let hope = HOPELESS_OVERHANG.smoothstep(distance) * HOPELESS_MISS.ramp(misses.fold(0.0, f32::max));
    trunk.apply_share(pose, weight * hope * ramp(0.0, SETS_IN, distance), |pose| {
        pose.hips -= outward * (SECOND_SHIFT * ramp(0.0, FULL_OVERHANG, distance));
        project_hips(trunk, constraints, 0.0, pose);
        dls::solve(request, trunk, constraints, freedom, settings, pose);
    });
}
