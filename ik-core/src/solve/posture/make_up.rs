//! Turns the trunk toward a goal that is past the edge of its shoulder's or hip's cone, under `limits.smooth`.
//!
//! The method is our own. The pelvis turns straight toward a leg's goal. For an arm that would change sides behind the
//! shoulder blade, so the trunk only twists toward the arm's own side, by the goal's bearing round the spine.

use glam::Vec3A;

use crate::EffectorId::{self, Hips};
use crate::math::{Interval, atan2, direction_and_length, ramp};
use crate::solve::goals::Goals;
use crate::solve::limb_stance::LimbStance;
use crate::solve::limits::{BallJoint, shoulder_narrowness};
use crate::solve::request::Request;
use crate::solve::trunk::{BEND, FIRST_SPINE, PELVIS, Trunk, TrunkPose, WHOLE};
use crate::{Limb, SolvingSteps};

/// Radians inside the cone at which the pelvis starts to help, as a bent leg's thigh is off the line to its goal. Too
/// low, and the goal is missed; too high, and the pelvis turns for easy goals.
const MARGIN: f32 = 0.25;
/// The share of the pelvis's turn that the spine takes back. Too low, and the trunk swings like a plank; too high, and
/// the waist kinks.
const SPINE_COUNTERS_PELVIS: f32 = 0.7;
/// The radians round the spine, from an arm's own side backward, over which its goal comes to twist the trunk. Too low,
/// and the body turns for a swinging arm; too high, and the goal is missed.
const BEARING: Interval = Interval { from: 0.2, to: 2.2 };
/// The metres behind the spine over which it does. Too low, and the trunk whips round as the hand passes the far side;
/// too high, and the arm is caught behind the trunk.
const BEHIND: Interval = Interval { from: 0.0, to: 0.21 };
/// The same for the metres from the spine. Too low, and the shoulder is turned onto a hand that lies on the back; too
/// high, and a hand across the back gets no help.
const OFF_THE_BACK: Interval = Interval { from: 0.15, to: 0.5 };
/// Radians. Too low, and the goal is missed; too high, and the body turns its back on the feet.
const GREATEST_TWIST: f32 = 1.4;
/// The pelvis's share of that twist, under Pull. Too low, and the spine meets its limit; too high, and the knees cross.
const PELVIS_SHARE_OF_TWIST: f32 = 0.45;

/// `pose` has only the hips placed, so that behind is behind the standing body.
pub fn twist_for_arms(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals, pose: &mut TrunkPose) {
    if !request.has_smooth_limits() {
        return;
    }
    let (mut whole, mut pulled) = (0.0, 0.0);
    for arm in limbs[..2].iter().filter(|arm| request.runs_for(SolvingSteps::LEFT_ARM, arm.limb)) {
        let effectors = EffectorId::on(arm.limb);
        let (end, base) = (&goals[effectors.end], &goals[effectors.base]);
        let (tip, _) = arm.tip_goal(end, base);
        if tip.position_weight > 0.0 {
            let twist = |from_hips: Vec3A| {
                let local = trunk.world_from_pelvis.conjugate() * from_hips;
                if -local.z <= BEHIND.from {
                    return 0.0;
                }
                let is_off_the_back = OFF_THE_BACK.smoothstep((local.x * local.x + local.z * local.z).sqrt());
                BEARING.smoothstep(atan2(-local.z, local.x * arm.side)) * BEHIND.smoothstep(-local.z) * is_off_the_back
            };
            let now = twist(pose.turns[PELVIS].conjugate() * (tip.point - pose.hips));
            let before = twist(arm.end() + arm.tip_offset(end, base) - trunk.hips);
            let twist = (now - before).max(0.0) * arm.side * GREATEST_TWIST * shoulder_narrowness(request, arm.limb);
            (whole, pulled) = (whole + twist * tip.position_weight, pulled + twist * tip.pull);
        }
    }
    if whole != 0.0 {
        let free = f32::from(request.runs(SolvingSteps::HIPS)) * (1.0 - goals[Hips].rotation_weight);
        let (up, pelvis) =
            (pose.turns[PELVIS] * trunk.world_from_pelvis * Vec3A::Y, pulled * free * PELVIS_SHARE_OF_TWIST);
        trunk.spread(pose, PELVIS, up * pelvis, |link| trunk.gains[link][WHOLE]);
        trunk.spread(pose, FIRST_SPINE, up * (whole - pulled * PELVIS_SHARE_OF_TWIST), |link| trunk.gains[link][BEND]);
    }
}

pub fn tilt_for_legs(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals, pose: &mut TrunkPose) {
    if !request.has_smooth_limits() || !request.runs(SolvingSteps::HIPS) {
        return;
    }
    let (turn, mut tilt) = (pose.turns[PELVIS], Vec3A::ZERO);
    for leg in limbs[Limb::LeftLeg as usize..].iter().filter(|leg| request.runs_for(SolvingSteps::LEFT_ARM, leg.limb)) {
        let effectors = EffectorId::on(leg.limb);
        let (end, base) = (&goals[effectors.end], &goals[effectors.base]);
        let (tip, longest) = leg.tip_goal(end, base);
        if tip.position_weight == 0.0 {
            continue;
        }
        let range = &request.character.ball_ranges.roots[leg.limb as usize];
        let joint =
            BallJoint { range, world_from_parent: leg.world_from_parent, world_from_child: leg.world_from_upper };
        // Only a leg that is nearly straight must point at its goal.
        let shortfall = |reach: Vec3A| {
            let (direction, distance) = direction_and_length(reach, leg.bones.axis);
            joint.shortfall(request, direction, MARGIN) * ramp(0.5 * longest, longest, distance)
        };
        let now = shortfall(turn.conjugate() * (tip.point - pose.hips) - (leg.root - trunk.hips));
        let (axis, angle) = direction_and_length(now, Vec3A::ZERO);
        if angle > 0.0 {
            let before = shortfall(leg.upper + leg.lower + leg.tip_offset(end, base));
            tilt += turn * axis * ((angle - before.length()).max(0.0) * tip.position_weight);
        }
    }
    if tilt != Vec3A::ZERO {
        let tilt = tilt * (1.0 - goals[Hips].rotation_weight);
        trunk.spread(pose, PELVIS, tilt, |link| 1.0 - SPINE_COUNTERS_PELVIS * trunk.gains[link][BEND]);
    }
}
