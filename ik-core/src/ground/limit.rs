//! The last word on a foot's move: it changes the foot's velocity by a bounded amount, and within that keeps to limits.
//!
//! A limit is a half space of velocities. One that keeps a gap open lets it close no faster than can still be stopped
//! in it, which is a control barrier function. Limits are met by projecting onto each in turn.

use std::ops::{Deref, DerefMut};

use glam::Vec3A;

use super::edge::MAX_EDGES;
use super::horizontal;
use super::tracker::stopping_speed;

/// Metres a second squared that a closing gap is braked with. Too low, and feet land late; too high, and nothing is left
/// for what the clip does meanwhile.
const BRAKING: f32 = 75.0;
/// Rounds of projection. Too few, and a foot between two limits is left outside one.
const ROUNDS: usize = 8;
/// The least upward part of a normal that a rise alone is asked to meet. Too low, and a foot leaps to meet it.
const MIN_UPWARD: f32 = 0.5;

/// The velocities whose part along the unit `normal` is at least `least`.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub normal: Vec3A,
    pub least: f32,
}

impl Limit {
    pub const NONE: Self = Self { normal: Vec3A::Y, least: f32::MIN };

    pub fn shortfall(&self, velocity: Vec3A) -> f32 {
        self.least - self.normal.dot(velocity)
    }

    /// The same for a foot that keeps the horizontal part of `velocity`, if a rise can meet it.
    pub fn by_rising(self, velocity: Vec3A) -> Self {
        if self.normal.y <= MIN_UPWARD {
            return self;
        }
        Self { normal: Vec3A::Y, least: (self.least - self.normal.dot(horizontal(velocity))) / self.normal.y }
    }
}

/// Room for a limit from each edge, and one from the ground between them.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    all: [Limit; MAX_EDGES + 1],
    count: usize,
}

impl Limits {
    pub const NONE: Self = Self { all: [Limit::NONE; MAX_EDGES + 1], count: 0 };

    pub fn push(&mut self, limit: Limit) {
        self.all[self.count] = limit;
        self.count += 1;
    }
}

impl Deref for Limits {
    type Target = [Limit];

    fn deref(&self) -> &[Limit] {
        &self.all[..self.count]
    }
}

impl DerefMut for Limits {
    fn deref_mut(&mut self) -> &mut [Limit] {
        &mut self.all[..self.count]
    }
}

/// How much wider a gap must be after this step, to be stopped in time. It was `before`, and would be `after`.
pub(super) fn braking_room(before: f32, after: f32, seconds: f32) -> f32 {
    (before - stopping_speed(before, BRAKING, seconds) * seconds).max(0.0) - after
}

/// The velocities that a foot can have in this step.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub coasting: Vec3A,
    pub change: f32,
}

impl Budget {
    /// Metres a second: more than any move needs, and small enough to square.
    pub const UNBOUNDED: f32 = 1e6;

    pub fn nearest(&self, wanted: Vec3A) -> Vec3A {
        self.coasting + (wanted - self.coasting).clamp_length_max(self.change)
    }

    /// The horizontal part of `wanted`, and as much of its rise as is then left.
    pub fn nearest_sideways_first(&self, wanted: Vec3A) -> Vec3A {
        let velocity = self.nearest(wanted.with_y(self.coasting.y));
        let spare = (self.change * self.change - horizontal(velocity - self.coasting).length_squared()).max(0.0).sqrt();
        velocity.with_y(self.coasting.y + (wanted.y - self.coasting.y).max(-spare).min(spare))
    }

    /// A velocity near `velocity` that meets all the limits, or else the later of them.
    pub fn meet(&self, mut velocity: Vec3A, first: &[Limit], last: &[Limit]) -> Vec3A {
        for _ in 0..ROUNDS {
            let before = velocity;
            velocity = first.iter().chain(last).fold(velocity, |velocity, limit| self.project(velocity, limit));
            if velocity == before {
                break;
            }
        }
        velocity
    }

    fn project(&self, velocity: Vec3A, limit: &Limit) -> Vec3A {
        if limit.shortfall(velocity) <= 0.0 {
            return velocity;
        }
        let along = limit.shortfall(self.coasting).min(self.change);
        let across = (velocity - self.coasting).reject_from_normalized(limit.normal);
        let spare = (self.change * self.change - along * along).max(0.0).sqrt();
        self.coasting + limit.normal * along + across.clamp_length_max(spare)
    }
}
