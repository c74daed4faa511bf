//! Joint limits on a posed limb. Each function says whether a limit acted.

use glam::{Quat, Vec3A};

use super::hinge::{DEEPEST_TURN, angle_of};
use super::{LimbPose, LimbStance};
use crate::joint_limit::DIGIT_BEND;
use crate::math::{across, angle_about, exp, log, ramp, split, wrap};
use crate::solve::limits::Socket;
use crate::solve::request::Request;

pub(super) fn long_bones(request: &Request, limb: &LimbStance, collar: Quat, pose: &mut LimbPose) -> bool {
    let ball = &request.character.balls.roots[limb.limb as usize];
    let socket = Socket { ball, parent: limb.parent_attitude, child: limb.upper_attitude };
    // A limb that only rides on its collar is not being turned.
    if pose.upper == collar || socket.clamp(request, pose.upper).is_none() {
        return false;
    }
    let target = pose.end_at(limb);
    let (axis, _) = split(target, limb.hinge.axis);
    // Swivel costs no reach, so it makes up for too much twist first.
    let allowed = socket.twist(pose.upper) - socket.twist_excess(request, pose.upper);
    for _ in 0..4 {
        let leverage = axis.dot(pose.upper * limb.upper) / limb.hinge.upper_length;
        pose.swing(exp(axis * (wrap(allowed - socket.twist(pose.upper)) * leverage)));
    }
    let untwisted = socket.untwist(pose.upper, wrap(socket.twist(pose.upper) - allowed));
    let within = socket.clamp_swing(request, untwisted).unwrap_or(untwisted);
    pose.swing(within * pose.upper.conjugate());
    bend_toward(limb, target, pose);
    true
}

/// With the upper bone held, the elbow or knee alone brings the end as near `target` as it can.
fn bend_toward(limb: &LimbStance, target: Vec3A, pose: &mut LimbPose) {
    let axis = pose.upper * limb.hinge.bends_about;
    let [upper, lower, wanted] = [pose.upper * limb.upper, pose.lower * limb.lower, target - pose.middle_at(limb)]
        .map(|bone| across(bone, axis));
    let bend = angle_about(axis, upper, lower);
    let deepest = angle_of(limb.range.most_fold.min(DEEPEST_TURN));
    // The sine stands for the angle, so that a target behind the joint does not flip it.
    let change =
        axis.dot(lower.cross(wanted)) / (lower.length() * wanted.length() + 1e-6) * ramp(0.0, 0.15, wanted.length());
    pose.lower = exp(axis * change.max((-bend).min(0.0)).min((deepest - bend).max(0.0))) * pose.lower;
}

pub(super) fn end(request: &Request, limb: &LimbStance, pose: &mut LimbPose) -> bool {
    let ball = &request.character.balls.ends[limb.limb as usize];
    let socket = Socket { ball, parent: limb.lower_attitude, child: limb.end_attitude };
    let base = pose.end.conjugate() * pose.base;
    let within = socket.clamp(request, pose.lower.conjugate() * pose.end);
    pose.end = within.map_or(pose.end, |within| pose.lower * within);

    let stance = limb.base_attitude * limb.end_attitude.conjugate();
    let bend = log(base * stance);
    let deepest = request.number(DIGIT_BEND[limb.limb as usize]).to_radians().max(log(stance).length());
    let is_past = bend.length() > deepest + 1e-4;
    pose.base = pose.end * if is_past { exp(bend.clamp_length_max(deepest)) * stance.conjugate() } else { base };
    within.is_some() || is_past
}
