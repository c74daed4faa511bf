//! Keeps a joint within its range. A stance that is already past a limit widens the range to include itself.

use std::f32::consts::PI;

use glam::{Quat, Vec3A};

use super::request::Request;
use crate::PropertyId;
use crate::joint_limit::Ball;
use crate::math::{arc, atan2, exp, sin_cos, split, twist_about, wrap};

/// A correction under this many radians is rounding.
const NEGLIGIBLE: f32 = 1e-5;
/// Opposite the middle of its range a twist goes round from one limit to the other at this rate, and does not jump.
const UNWINDING: f32 = 1.5;

/// A ball joint in the stance: the attitudes of its parent and of its own bone.
pub(super) struct Socket<'a> {
    pub ball: &'a Ball,
    pub parent: Quat,
    pub child: Quat,
}

impl Socket<'_> {
    /// The nearest turn of the child that is within the range, or `None` if `turn` is. Both are relative to the parent.
    pub fn clamp(&self, request: &Request, turn: Quat) -> Option<Quat> {
        let swung = self.clamp_swing(request, turn);
        let turn = swung.unwrap_or(turn);
        let excess = self.twist_excess(request, turn);
        if excess.abs() > NEGLIGIBLE { Some(self.untwist(turn, excess)) } else { swung }
    }

    pub fn clamp_swing(&self, request: &Request, turn: Quat) -> Option<Quat> {
        let widest = request.number(self.ball.keys[0]).to_radians().max(self.swing(Quat::IDENTITY).1);
        let (back_about, swing) = self.swing(turn);
        (swing - widest > NEGLIGIBLE).then(|| exp(self.parent * back_about * (swing - widest)) * turn)
    }

    /// The bone's twist, as a right-handed angle. It is measured from the cone's centre, so that it is singular only
    /// far outside the cone.
    pub fn twist(&self, turn: Quat) -> f32 {
        twist_about(self.ball.centre, self.attitude(turn) * arc(self.ball.centre, self.ball.bone))
    }

    /// How far the bone is twisted past its range.
    pub fn twist_excess(&self, request: &Request, turn: Quat) -> f32 {
        let Ball { keys: [_, least, most], twist_sign, .. } = *self.ball;
        let [stance, now] = [Quat::IDENTITY, turn].map(|turn| self.twist(turn) * twist_sign);
        let [least, most] = [least, most].map(|key| request.number(key).to_radians());
        let (least, most) = (least.min(stance), most.max(stance));
        let from_middle = wrap(now - 0.5 * (least + most));
        let excess = (from_middle.abs() - 0.5 * (most - least)).min(UNWINDING * (PI - from_middle.abs()));
        excess.max(0.0).copysign(from_middle) * twist_sign
    }

    pub fn untwist(&self, turn: Quat, angle: f32) -> Quat {
        turn * exp(self.child * self.ball.bone * -angle)
    }

    fn attitude(&self, turn: Quat) -> Quat {
        self.parent.conjugate() * turn * self.child
    }

    /// The axis that turns the bone back to the centre of its cone, and the angle.
    fn swing(&self, turn: Quat) -> (Vec3A, f32) {
        let bone = self.attitude(turn) * self.ball.bone;
        let (axis, sine) = split(bone.cross(self.ball.centre), self.ball.centre.any_orthonormal_vector());
        (axis, atan2(sine, bone.dot(self.ball.centre)))
    }
}

/// The sine of half the greatest bend of a hinge; 1 with limits off.
pub(super) fn deepest_fold(request: &Request, key: PropertyId) -> f32 {
    if request.has_limits() { sin_cos(0.5 * request.number(key).to_radians()).0 } else { 1.0 }
}
