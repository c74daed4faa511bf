//! Reads from a foot's past whether it is planted, and where it will land.
//!
//! A swing is expected to be as long as the foot's last one, or at first to mirror the step of the other foot. The
//! foot's speed and its place under the hip bound that guess, so it comes right as the foot lands.
//! The lower bound gives way to a stride that repeats.

use glam::Vec3A;

use super::horizontal;
use super::sole::SolePose;
use crate::math::{Interval, direction_and_length};

/// Metres a second under which a foot is planted, and over which it swings again; each grows by a share of the body's
/// speed. Too low, and a foot that creeps is never planted; too high, and it is held while it should be leaving.
const PLANTING_SPEED: f32 = 0.3;
const LEAVING_SPEED: f32 = 0.45;
const SPEED_PER_BODY_SPEED: f32 = 0.22;
/// Metres that a planted foot goes at that speed before it has left. Too low, and a twitch in a capture is taken for a
/// step; too high, and the foot starts late.
const LEAVING_SLIP: f32 = 0.015;
/// Metres behind its hip from which a planted foot is expected to leave.
const TRAILING: f32 = 0.15;
/// Metres above the clip's floor under which a foot may be planted. Too low, and a clip that floats is never planted;
/// too high, and a foot is held at the top of a kick.
const PLANTED_CLEARANCE: f32 = 0.1;
/// The cosine from straight backward, and the metres above the clip's floor, within which a foot skates. Too wide, and a
/// foot that kicks back is held; too narrow, and one that skates is sent down a step.
const BACKWARD: f32 = 0.7;
const SKATING_CLEARANCE: f32 = 0.03;
/// Metres of the heel above the ball over which the ball takes the weight. Too wide, and both creep as the foot turns.
const ON_THE_BALL: Interval = Interval { from: -0.001, to: 0.001 };
/// Metres. A shorter swing is a shuffle, and says nothing of the next stride.
const SHORTEST_STRIDE: f32 = 0.3;
/// The share of the mirrored stride under which the last one is not believed. Too high, and a limp is mispredicted.
const SAME_STRIDE: f32 = 0.85;
/// Metres of doubt over a stride, for each metre a second by which the body's speed has changed since the last. Too low,
/// and a foot brakes early as a walk turns into a run; too high, and no stride is believed.
const PACE_DOUBT: f32 = 0.5;
/// Metres a second. Keeps a speed, as a divisor, off zero.
const SLOWEST: f32 = 0.5;
/// Metres a second at which a limb's shortest length is forgotten. Too high, and it is gone before the next swing.
const TIGHTEST_FORGOTTEN: f32 = 0.1;
/// Seconds of standing after which the last stride is forgotten. Too low, and a slow walk has no memory; too high, and
/// the first step of a walk is taken for one of the run before.
const STRIDE_MEMORY: f32 = 1.5;
/// Seconds of the body's travel that no swing is longer than.
const LONGEST_SWING: f32 = 1.5;

/// Metres. A landing is looked for no further ahead. Too low, and a foot lifts late; too high, and a flight of stairs
/// leaves the range of the rays.
const FARTHEST_LANDING: f32 = 2.0;

/// How far a foot has still to go: `coast` seconds at its speed, and `gain` metres for each by which it is short of
/// `lead` metres ahead of its hip.
struct Remainder {
    lead: f32,
    gain: f32,
    coast: f32,
}

/// The least, the usual and the most in captured walks and runs. Too close together, and they overrule a good memory;
/// too far apart, and a change of stride is noticed late.
const LEAST: Remainder = Remainder { lead: 0.3, gain: 1.3, coast: 0.03 };
const USUAL: Remainder = Remainder { lead: 0.4, gain: 1.5, coast: 0.05 };
const MOST: Remainder = Remainder { lead: 0.6, gain: 2.5, coast: 0.09 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gait {
    /// The middles of the heel and of the ball.
    supports: [Vec3A; 2],
    /// The ball's share of the weight.
    pub on_ball: f32,
    centre: Vec3A,
    /// Horizontal: of the footprint, or of the point that a planted foot stands on.
    pub velocity: Vec3A,
    pub is_planted: bool,
    /// The shortest that the limb has lately been.
    pub tightest: f32,
    /// From the foot to where it is expected to land.
    pub to_landing: Vec3A,
    /// Seconds.
    pub time_to_landing: f32,
    /// Where it last stood, and for how many seconds.
    last_plant: Option<Vec3A>,
    standing_time: f32,
    /// How far it has gone since it was last slow.
    slip: f32,
    stride: Option<Stride>,
}

/// A swing that has ended.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Stride {
    length: f32,
    /// How far that was from the length before it.
    surprise: f32,
    /// The body's speed as it ended.
    pace: f32,
}

impl Gait {
    pub fn new(sole: &SolePose) -> Self {
        Self {
            supports: sole.supports,
            on_ball: 0.0,
            centre: sole.centre,
            velocity: Vec3A::ZERO,
            is_planted: false,
            tightest: sole.root.distance(sole.end),
            to_landing: Vec3A::ZERO,
            time_to_landing: 0.0,
            last_plant: None,
            standing_time: 0.0,
            slip: 0.0,
            stride: None,
        }
    }

    /// `other` is the gait of the other side's limb.
    pub fn update(&mut self, sole: &SolePose, floor: f32, body_velocity: Vec3A, other: Option<&Self>, seconds: f32) {
        let supports @ [heel, ball] = sole.supports;
        self.on_ball = ON_THE_BALL.ramp(heel.y - ball.y);
        let creep = (heel - self.supports[0]).lerp(ball - self.supports[1], self.on_ball);
        let (creep, velocity) = (horizontal(creep) / seconds, horizontal(sole.centre - self.centre) / seconds);
        (self.supports, self.centre) = (supports, sole.centre);
        self.tightest = sole.root.distance(sole.end).min(self.tightest + TIGHTEST_FORGOTTEN * seconds);
        let limit = if self.is_planted { LEAVING_SPEED } else { PLANTING_SPEED };
        let was_planted = self.is_planted;
        let (heading, pace) = direction_and_length(body_velocity, Vec3A::ZERO);
        // A foot that goes backward along the floor is skating, and is on its way to no landing.
        let is_skating = pace > PLANTING_SPEED
            && creep.dot(heading) < -BACKWARD * creep.length()
            && sole.centre.y - floor < SKATING_CLEARANCE;
        let is_slow = is_skating || creep.length() < limit + SPEED_PER_BODY_SPEED * pace;
        // One fast step may be a jump in the clip, unless the body has left the foot behind.
        let is_first = self.slip == 0.0 && (sole.root - sole.centre).dot(heading) < TRAILING;
        self.slip = if is_slow { 0.0 } else { self.slip + creep.length() * seconds };
        let stays = was_planted && (is_first || self.slip < LEAVING_SLIP);
        self.is_planted = (is_slow || stays) && sole.centre.y - floor < PLANTED_CLEARANCE;
        if self.is_planted {
            self.stand(sole, was_planted, pace, other, seconds);
            (self.velocity, self.to_landing) = (creep, Vec3A::ZERO);
        } else {
            self.velocity = velocity;
            self.to_landing = self.predict(sole, body_velocity, other);
        }
        // The foot slows as it lands, so the hip's way to its place behind the landing may say more than the foot's.
        let hip_way = (sole.centre + self.to_landing - sole.root).dot(heading) - MOST.lead * sole.size();
        self.time_to_landing =
            (self.to_landing.length() / self.velocity.length().max(SLOWEST)).max(hip_way / pace.max(SLOWEST));
    }

    /// The length that this swing is expected to have; `None` for one that was under way at the start.
    pub fn swing_length(&self) -> Option<f32> {
        self.last_plant.map(|from| horizontal(self.centre + self.to_landing - from).length())
    }

    /// Its last stride, or else the other foot's.
    fn known_stride(&self, other: Option<&Self>) -> Option<Stride> {
        self.stride.or(other.and_then(|other| other.stride))
    }

    fn stand(&mut self, sole: &SolePose, was_planted: bool, pace: f32, other: Option<&Self>, seconds: f32) {
        let length = self.last_plant.map_or(0.0, |last| horizontal(self.centre - last).length());
        if !was_planted && length > SHORTEST_STRIDE * sole.size() {
            let surprise = self.known_stride(other).map_or(length, |last| (length - last.length).abs());
            (self.stride, self.standing_time) = (Some(Stride { length, surprise, pace }), 0.0);
        }
        self.standing_time += seconds;
        self.stride = self.stride.filter(|_| self.standing_time < STRIDE_MEMORY);
        self.last_plant = Some(self.centre);
    }

    fn predict(&self, sole: &SolePose, body_velocity: Vec3A, other: Option<&Self>) -> Vec3A {
        let (direction, speed) = direction_and_length(self.velocity, Vec3A::ZERO);
        let (heading, body_speed) = direction_and_length(body_velocity, direction);
        let ahead = (sole.centre - sole.root).dot(heading);
        // A foot that is ahead of its hip, and no longer gains on it, is as far forward as it will get.
        let gaining = if ahead > 0.0 { (speed / body_speed.max(PLANTING_SPEED) - 1.0).clamp(0.0, 1.0) } else { 1.0 };
        let [least, usual, most] = [LEAST, USUAL, MOST].map(|Remainder { lead, gain, coast }| {
            (gain * gaining * (lead * sole.size() - ahead).max(0.0)).min(LONGEST_SWING * body_speed) + coast * speed
        });
        let known = self.known_stride(other);
        let doubt = known.map_or(f32::MAX, |it| it.surprise + PACE_DOUBT * (body_speed - it.pace).abs());
        let remembered = self.last_plant.and_then(|from| {
            let mirrored = other.and_then(|other| other.last_plant).map(|other| 2.0 * (other - from).dot(heading));
            let mirrored = mirrored.filter(|&stride| stride > SHORTEST_STRIDE * sole.size());
            // The first step from standing is half a stride, which the other foot's place shows up.
            let is_believed =
                |&length: &f32| doubt < (1.0 - SAME_STRIDE) * length || length > SAME_STRIDE * mirrored.unwrap_or(0.0);
            let stride = known.map(|it| it.length).filter(is_believed).or(mirrored)?;
            Some(stride - (self.centre - from).dot(heading))
        });
        // A stride that repeats is believed over the bounds, as a keyed foot may stop dead.
        let least = remembered.map_or(least, |left| least.min(left.abs() + doubt));
        let distance = remembered.unwrap_or(usual).max(least).min(most).min(FARTHEST_LANDING);
        (body_velocity + self.velocity).normalize_or_zero() * distance
    }
}
