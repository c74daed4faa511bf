//! The limits that a leg's length puts on its foot's move.

use glam::Vec3A;

use super::limit::{Limit, braking_room};
use super::sole::SolePose;
use crate::math::direction_and_length;

/// The share of a leg's bend in the clip, by length, that a swing may use up. Too high, and the knee snaps straight.
const SWING_SLACK: f32 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reach {
    to_hip: Vec3A,
    /// How much longer the leg may get before it is as long as in the clip, as long as it should get, and straight.
    to_own: f32,
    to_most: f32,
    to_straight: f32,
}

impl Reach {
    /// `added` is what the hip is moved by, less what the ankle is.
    pub fn new(sole: &SolePose, added: Vec3A, is_planted: bool) -> Self {
        let limb = sole.root - sole.end;
        let (to_hip, length) = direction_and_length(limb + added, Vec3A::Y);
        let own = direction_and_length(limb, Vec3A::Y).1;
        let (to_own, slack) = (own - length, (sole.longest - own).max(0.0));
        let usable = if is_planted { slack } else { SWING_SLACK * slack };
        Self { to_hip, to_own, to_most: to_own + usable, to_straight: to_own + slack }
    }

    /// For a foot that gets here from `before` at `velocity`: the limits that stop it in time, and in this step.
    pub fn limits(&self, before: Option<&Self>, velocity: Vec3A, seconds: f32) -> [Limit; 2] {
        let limit = |room: f32| Limit { normal: self.to_hip, least: self.to_hip.dot(velocity) + room / seconds };
        // A leg that is no longer than in the clip stops unaided.
        let braking = before.map(|before| {
            braking_room(before.to_own, self.to_own, seconds).min(braking_room(before.to_most, self.to_most, seconds))
        });
        [braking.map_or(Limit::NONE, limit), limit(-self.to_straight)]
    }
}
