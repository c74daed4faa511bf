//! Chases a moving goal with bounded acceleration, which is what keeps the adjustment free of pops.

use glam::Vec3A;

/// The share of the allowed acceleration that braking is planned with. Too low, and goals are reached late; too high,
/// and they are overshot.
const BRAKING_SHARE: f32 = 0.8;

/// The greatest speed for this step from which a stop within `distance` is still possible: the root of
/// `v² / 2a + v dt / 2 = distance`, and never more than covers the distance in the step.
pub(super) fn stopping_speed(distance: f32, acceleration: f32, seconds: f32) -> f32 {
    let (distance, braking) = (distance.max(0.0), BRAKING_SHARE * acceleration);
    let half_step = 0.5 * braking * seconds;
    ((half_step * half_step + 2.0 * braking * distance).sqrt() - half_step).min(distance / seconds)
}

/// The speed that closes `error` with a time constant of `lag`, and can stop in time.
pub(super) fn closing_speed(error: f32, lag: f32, acceleration: f32, seconds: f32) -> f32 {
    stopping_speed(error.abs(), acceleration, seconds).min(error.abs() / (lag + seconds)).copysign(error)
}

/// The share of the way that a value with this time constant goes in a step.
pub(super) fn smoothing(lag: f32, seconds: f32) -> f32 {
    seconds / (lag + seconds)
}

/// A value that is smoothed twice over, so that its speed has no jump either.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Smoothed {
    once: Vec3A,
    pub value: Vec3A,
}

impl Smoothed {
    pub fn approach(&mut self, goal: Vec3A, share: f32) {
        self.once += (goal - self.once) * share;
        self.value += (self.once - self.value) * share;
    }
}
