//! Keeps a joint within its range. A stance that is already past a limit widens the range to include itself.

use glam::{Quat, Vec3A};

use super::request::Request;
use crate::PropertyId;
use crate::joint_limit::Ball;
use crate::math::{atan2, exp, sin_cos, split, twist_about};

/// A correction under this many radians is rounding.
const NEGLIGIBLE: f32 = 1e-5;

/// A ball joint in the stance: the attitudes of its parent and of its own bone.
pub(super) struct Socket<'a> {
    pub ball: &'a Ball,
    pub parent: Quat,
    pub child: Quat,
}

impl Socket<'_> {
    /// The nearest turn of the child that is within the range, or `None` if `turn` is. Both are relative to the parent.
    pub fn clamp(&self, request: &Request, turn: Quat) -> Option<Quat> {
        let (stance, mut now) = (self.attitude(Quat::IDENTITY), self.attitude(turn));
        let widest = request.number(self.ball.keys[0]).to_radians().max(self.swing(stance).1);
        let (back_about, swing) = self.swing(now);
        let swing_excess = (swing - widest).max(0.0);
        now = exp(back_about * swing_excess) * now;
        let twist_excess = self.twist_excess_at(request, stance, now);
        now *= exp(self.ball.bone * -twist_excess);
        (swing_excess + twist_excess.abs() > NEGLIGIBLE).then(|| self.parent * now * self.child.conjugate())
    }

    /// How far the bone is twisted past its range, as a right-handed angle about it.
    pub fn twist_excess(&self, request: &Request, turn: Quat) -> f32 {
        self.twist_excess_at(request, self.attitude(Quat::IDENTITY), self.attitude(turn))
    }

    fn attitude(&self, turn: Quat) -> Quat {
        self.parent.conjugate() * turn * self.child
    }

    /// The axis that turns the bone back to the centre of its cone, and the angle.
    fn swing(&self, attitude: Quat) -> (Vec3A, f32) {
        let bone = attitude * self.ball.bone;
        let (axis, sine) = split(bone.cross(self.ball.centre), self.ball.centre.any_orthonormal_vector());
        (axis, atan2(sine, bone.dot(self.ball.centre)))
    }

    fn twist_excess_at(&self, request: &Request, stance: Quat, now: Quat) -> f32 {
        let Ball { bone, keys: [_, least, most], twist_sign, .. } = *self.ball;
        let [stance, now] = [stance, now].map(|attitude| twist_about(bone, attitude) * twist_sign);
        let [least, most] = [least, most].map(|key| request.number(key).to_radians());
        (now - now.max(least.min(stance)).min(most.max(stance))) * twist_sign
    }
}

/// The sine of half the greatest bend of a hinge; 1 with limits off.
pub(super) fn deepest_fold(request: &Request, key: PropertyId) -> f32 {
    if request.has_limits() { sin_cos(0.5 * request.number(key).to_radians()).0 } else { 1.0 }
}
