//! What `pull.follow` reads the body's motion from.

use glam::{Quat, Vec3A};

use crate::solve::goals::Goal;

/// A point or a line, in the stance and at the goals.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    pub from: Vec3A,
    pub to: Vec3A,
    /// The Pull behind it.
    pub trust: f32,
}

impl Moved {
    pub fn new(from: Vec3A, goal: &Goal) -> Self {
        Self { from, to: goal.point, trust: goal.pull }
    }

    pub fn midpoint(self, other: Self) -> Self {
        Self { from: self.from.midpoint(other.from), to: self.to.midpoint(other.to), trust: self.trust * other.trust }
    }

    /// The line to `self` from `other`. It shrinks with the trust in it.
    pub fn seen_from(self, other: Self) -> Self {
        let trust = self.trust * other.trust;
        Self { from: (self.from - other.from) * trust, to: (self.to - other.to) * trust, trust }
    }

    /// How a line changed, in the left, up and forward of a pelvis with the attitude `before` and then `after`.
    pub fn change(self, before: Quat, after: Quat) -> Vec3A {
        (after.conjugate() * self.to - before.conjugate() * self.from).clamp_length_max(1.5)
    }
}
