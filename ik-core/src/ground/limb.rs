//! Moves one foot or hand: as near to the velocity that it wants as a bounded acceleration and its limits allow.

use glam::{Quat, Vec3A};

use super::body::BodyFollower;
use super::gait::Gait;
use super::limit::{Budget, Limit};
use super::obstacle::{Markers, Obstacles, Step};
use super::path::Path;
use super::pelvis::Pelvis;
use super::reach::Reach;
use super::sole::SolePose;
use super::steering::wanted_velocity;
use super::tracker::{Smoothed, smoothing, stopping_speed};
use super::{Frame, horizontal, tilt_of};
use crate::math::exp;

/// Metres a second squared: the most that an ankle's adjustment accelerates, which at 60 frames a second changes its
/// step by just under 3 cm. Too low, and feet land late on stairs; too high, and they jerk.
const ACCELERATION: f32 = 104.0;
/// Metres a second: the fastest that a foot's adjustment starts. Too high, and one that starts at a riser overshoots.
const MAX_FIRST_SPEED: f32 = 12.0;
/// The share of its budget that the ground must overspend for a jump in the clip, and how many times that amount the
/// next step may add to make up for it. Too little, and the foot is left behind, out of the leg's reach.
const JUMP: f32 = 0.5;
const KICK: f32 = 3.0;
/// Seconds over which a sole's tilt is smoothed, twice. Too low, and it flaps on rubble; too high, and it lands on edge.
const TILT_LAG: f32 = 0.015;
/// Metres under its foothold by which a planted foot that is still falling is to stop. Too low, and rounding lifts it.
const LANDING_DEPTH: f32 = 0.005;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct LimbFollower {
    pub gait: Gait,
    pub path: Path,
    /// The horizontal shift from the clip, and in Y the level.
    pub offset: Vec3A,
    /// Of what is added to the ankle or wrist, tilt included.
    velocity: Vec3A,
    /// What the next step may change it by, beyond its budget.
    kick: f32,
    pub gradient: Smoothed,
    /// The rotation vector of the sole, and the same as a quaternion.
    pub tilt: Vec3A,
    turn: Quat,
    /// As the last update left them: what the tilt added to the ankle and to the supports, the markers, and the leg.
    tilted_end: Vec3A,
    tilted_supports: [Vec3A; 2],
    pub markers: Markers,
    reach: Option<Reach>,
    /// The height of the lowest marker over the ground.
    pub clearance: f32,
    /// Updates so far, up to 2: the first has no speeds, and the second no accelerations.
    age: u8,
}

impl LimbFollower {
    pub fn new(frame: &Frame, sole: &SolePose, body: &BodyFollower) -> Self {
        let path = Path::new(sole, body.ground.height_at(sole.centre));
        Self {
            gait: Gait::new(sole),
            offset: path.offset,
            markers: Markers::new(frame, sole, Quat::IDENTITY, path.offset),
            path,
            velocity: Vec3A::ZERO,
            kick: 0.0,
            gradient: Smoothed::default(),
            tilt: Vec3A::ZERO,
            turn: Quat::IDENTITY,
            tilted_end: Vec3A::ZERO,
            tilted_supports: [Vec3A::ZERO; 2],
            reach: None,
            clearance: 0.0,
            age: 0,
        }
    }

    /// What is added to the ankle or wrist at this offset.
    pub fn displacement(&self, frame: &Frame, sole: &SolePose, offset: Vec3A) -> Vec3A {
        offset - Vec3A::Y * frame.floor + self.tilted(sole, sole.end)
    }

    /// What the tilt adds to a point of the foot.
    fn tilted(&self, sole: &SolePose, point: Vec3A) -> Vec3A {
        let lever = point - sole.centre;
        self.turn * lever - lever
    }

    /// Chooses the foothold and the tilt. `other` is the gait of the other side's limb.
    pub fn plan(&mut self, frame: &Frame, sole: &SolePose, body: &BodyFollower, other: Option<&Gait>) {
        if self.age > 0 {
            self.gait.update(sole, frame.floor, body.velocity, other, frame.seconds);
        }
        if self.gait.is_planted {
            self.path.stand(frame, sole, &self.gait, body, self.offset);
        } else {
            self.path.swing(frame, sole, &self.gait, body, self.offset);
        }
        let share = if self.age > 0 { smoothing(TILT_LAG, frame.seconds) } else { 1.0 };
        self.gradient.approach(self.path.gradient, share);
        self.tilt = tilt_of(self.gradient.value);
        self.turn = exp(self.tilt);

        // A tilted foot that rolls or sinks in the clip would creep along the slope.
        let tilted = sole.supports.map(|support| self.tilted(sole, support));
        if self.path.has_arrived && frame.locks {
            let [heel, ball] = [0, 1].map(|at| horizontal(tilted[at] - self.tilted_supports[at]));
            self.path.goal -= heel.lerp(ball, self.gait.on_ball);
        }
        self.tilted_supports = tilted;
        if self.age == 0 {
            self.offset = self.path.offset;
            self.markers = Markers::new(frame, sole, self.turn, self.offset);
        }
    }

    /// Takes the step that was planned, as far as the ground and the leg's reach allow.
    pub fn advance(&mut self, frame: &Frame, sole: &SolePose, body: &BodyFollower) {
        let (seconds, tilted) = (frame.seconds, self.tilted(sole, sole.end));
        let tilting = if self.age > 0 { (tilted - self.tilted_end) / seconds } else { Vec3A::ZERO };
        // The first place and the first speed are free, as there are none before them to jerk from.
        let change = [Budget::UNBOUNDED, MAX_FIRST_SPEED, ACCELERATION * seconds][usize::from(self.age)];
        let budget = Budget { coasting: self.velocity - tilting, change: change + self.kick };
        let wanted = wanted_velocity(frame, sole, self, body);
        let free = if self.path.has_arrived { budget.nearest_sideways_first(wanted) } else { budget.nearest(wanted) };

        let offset = self.offset + free * seconds;
        let after = Markers::new(frame, sole, self.turn, offset);
        let step = Step { before: &self.markers, after, velocity: free, budget, seconds };
        let obstacles = Obstacles::find(frame, &mut self.path.edges, &step, horizontal(sole.centre) + offset);
        let reach = self.reach_at(frame, sole, &body.pelvis, offset);
        let reach = reach.map_or([Limit::NONE; 2], |reach| reach.limits(self.reach.as_ref(), free, seconds));
        let velocity = self.limited(&step, &obstacles, reach);

        self.offset += velocity * seconds;
        // After a jump in the clip, a foot that kept the speed with which it left the ground would fly off.
        let overspent = velocity.distance(budget.coasting) - budget.change;
        self.kick = if overspent > JUMP * change { KICK * overspent } else { 0.0 };
        self.velocity = if self.age > 0 { velocity + tilting } else { Vec3A::ZERO };
        (self.tilted_end, self.markers) = (tilted, Markers::new(frame, sole, self.turn, self.offset));
        self.reach = self.reach_at(frame, sole, &body.pelvis, self.offset);
        let flat = sole.centre.y - frame.floor;
        self.clearance = obstacles.clearance(&self.path.edges, &self.markers).map_or(flat, |it| it + flat.min(0.0));
        self.age = (self.age + 1).min(2);
    }

    /// `None` for a hand, to which the body pitches instead.
    fn reach_at(&self, frame: &Frame, sole: &SolePose, pelvis: &Pelvis, offset: Vec3A) -> Option<Reach> {
        let hips = pelvis.shift.with_y(pelvis.level - frame.floor);
        sole.is_foot.then(|| Reach::new(sole, hips - self.displacement(frame, sole, offset), self.gait.is_planted))
    }

    /// Meets the limits in rising order of priority. Only contact with the ground may overspend the budget.
    fn limited(&self, step: &Step, obstacles: &Obstacles, mut reach: [Limit; 2]) -> Vec3A {
        let Step { budget, velocity: free, seconds, .. } = *step;
        let (mut braking, mut contact, in_reach) = (&obstacles.braking[..], obstacles.contact, reach[1]);
        let standing;
        if self.gait.is_planted {
            // A planted foot gives way only upward, unless it is in a riser.
            reach = reach.map(|limit| limit.by_rising(free));
            contact.iter_mut().for_each(|limit| *limit = limit.by_rising(free));
        }
        if self.path.has_arrived {
            // It stands beside a riser without braking for it.
            let fall = stopping_speed(self.offset.y - self.path.goal.y + LANDING_DEPTH, ACCELERATION, seconds);
            let landing = Limit { normal: Vec3A::Y, least: self.path.rise.min(0.0) - fall };
            standing = [obstacles.braking_over_ground.by_rising(free), landing];
            braking = &standing;
        }
        let velocity = budget.meet(free, &reach, braking);
        let velocity = budget.meet(velocity, &reach[1..], &contact);
        let velocity = budget.meet(velocity, &[in_reach], &contact);
        Budget { coasting: velocity, change: Budget::UNBOUNDED }.meet(velocity, &[], &contact)
    }
}
