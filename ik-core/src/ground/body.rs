//! Reads the ground under the body from the feet, and leans or pitches the trunk to it.

use glam::Vec3A;

use super::limb::LimbFollower;
use super::pelvis::{Pelvis, Support};
use super::probe::{Sample, Space};
use super::sole::SolePose;
use super::tracker::{Smoothed, smoothing};
use super::{Frame, horizontal, tilt_of};
use crate::math::{Interval, atan2, direction_and_length, exp, ramp};
use crate::{Character, CharacterState, Limb};

/// Seconds over which the body's velocity is averaged. Too low, and it sways with each step; too high, and it lags a turn.
const VELOCITY_LAG: f32 = 0.1;
/// Seconds over which the slope under the body is smoothed, twice. Too low, and the trunk nods at each stair.
const SLOPE_LAG: f32 = 0.18;
/// Metres ahead and behind over which the first slope is read. Too low, and it finds only a level tread.
const FLIGHT_SPAN: f32 = 1.2;
/// The speeds, in metres a second, between which the climb along the way takes over from the soles' tilt as the slope.
pub(super) const TRAVELLING: Interval = Interval { from: 0.1, to: 0.5 };
/// The steepest gradient that the body answers. Too high, and a lift that carries a walker folds it over.
const MAX_GRADIENT: f32 = 0.8;
/// The lean back downhill, as a share of the lean forward uphill.
const DOWNHILL_LEAN: f32 = 1.0 / 3.0;
/// The differences of level in metres, or gradients, over which ground counts as uneven. Too low, and rounding locks
/// feet on a flat floor; too high, and they creep on a gentle slope.
const UNEVEN: Interval = Interval { from: 0.001, to: 0.01 };
/// Seconds for which ground still counts as uneven, so that both feet on one tread stay locked.
const UNEVEN_MEMORY: f32 = 2.0;
/// Metres of a hand over the clip's floor between which it stops following the ground. Too low, and a crawling hand is
/// let go in its swing; too high, and the hands of a walk follow.
const HAND_LIFTED: Interval = Interval { from: 0.2, to: 0.5 };
/// Seconds over which a crawl's pitch is smoothed, twice. Too low, and it rocks; too high, and the arms fall short.
const PITCH_LAG: f32 = 0.06;
/// Too few, and a crawl's hips jump in its second frame.
const FIRST_ROUNDS: usize = 4;
/// The share of an arm's length by which a shoulder dips to reach its hand. Too high, and a crawler falls on its face.
const DEEPEST_DIP: f32 = 0.25;
/// Metres from hips to shoulders, along the floor, under which pitching the body no longer lifts the shoulders.
const MIN_TRUNK_LEVER: f32 = 0.3;
/// Metres from the clip's floor to the crown, where the search for the ground starts.
const CROWN: f32 = 1.8;

/// The trunk as the clip has it.
pub(super) struct BodyStance {
    pub hips: Vec3A,
    pub shoulders: Vec3A,
    /// Horizontal, and zero for hips on their side.
    facing: Vec3A,
}

impl BodyStance {
    pub fn measure(character: &Character, stance: &CharacterState, space: &Space) -> Self {
        let [left_arm, right_arm, left_leg, right_leg] =
            character.limbs.each_ref().map(|limb| space.point(stance.world[limb.upper].translation));
        let left =
            stance.world[character.hips].rotation.normalize() * (character.joint_from_body[character.hips] * Vec3A::X);
        let facing = (space.ground_from_world * left).cross(Vec3A::Y);
        Self { hips: left_leg.midpoint(right_leg), shoulders: left_arm.midpoint(right_arm), facing }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct BodyFollower {
    /// In the clip.
    pub hips: Vec3A,
    /// Horizontal.
    pub velocity: Vec3A,
    /// The way that it goes, or at rest the way that it faces.
    pub heading: Vec3A,
    /// The ground under the hips, as the feet find it.
    pub ground: Sample,
    /// 0 on flat ground, and 1 on any other.
    pub unevenness: f32,
    uneven_for: f32,
    pub pelvis: Pelvis,
    slope: Smoothed,
    /// Rotation vectors: of the whole body about the hips, and of the spine on the pelvis.
    pub pitch: Smoothed,
    pub lean: Vec3A,
    /// Updates so far, up to 2.
    age: u8,
}

/// How fully a limb follows the ground, and not the body.
pub(super) fn following(frame: &Frame, limb: Limb, sole: &SolePose) -> f32 {
    if limb.is_arm() { 1.0 - HAND_LIFTED.smoothstep(sole.centre.y - frame.floor) } else { 1.0 }
}

impl BodyFollower {
    pub fn new(frame: &Frame, stance: &BodyStance) -> Self {
        let zero = Vec3A::ZERO;
        let flat = Sample { point: stance.hips.with_y(frame.floor), gradient: zero };
        let ground = frame.probe.search(stance.hips.with_y(frame.floor + CROWN)).unwrap_or(flat);
        Self {
            hips: stance.hips,
            velocity: zero,
            heading: zero,
            ground,
            unevenness: 0.0,
            uneven_for: 0.0,
            pelvis: Pelvis::default(),
            slope: Smoothed::default(),
            pitch: Smoothed::default(),
            lean: zero,
            age: 0,
        }
    }

    pub fn distance_to(&self, stance: &BodyStance) -> f32 {
        self.hips.distance(stance.hips)
    }

    pub fn travel(&mut self, frame: &Frame, stance: &BodyStance) {
        let velocity = horizontal(stance.hips - self.hips) / frame.seconds;
        self.velocity += (velocity - self.velocity) * self.smoothing(frame, VELOCITY_LAG);
        self.hips = stance.hips;
        self.heading = self.velocity.normalize_or(stance.facing);
        if self.age == 0 {
            let (facing, gradient) = (stance.facing, self.ground.gradient);
            self.ground.gradient += facing * (self.flight(frame, facing) - gradient.dot(facing));
        }
    }

    pub fn update(
        &mut self,
        frame: &Frame,
        stance: &BodyStance,
        soles: &[Option<SolePose>; 4],
        limbs: &mut [Option<LimbFollower>; 4],
        lean: f32,
    ) {
        let ([.., Some(left_sole), Some(right_sole)], [.., Some(left), Some(right)]) = (soles, &mut *limbs) else {
            return;
        };
        if !(left.path.has_ground || right.path.has_ground) {
            // Off a ledge: both feet make for whatever is below, or else for the clip's floor.
            let below = frame.probe.search(stance.hips.with_y(self.ground.point.y + CROWN));
            let level = below.map_or(frame.floor, |below| below.point.y);
            for path in [&mut left.path, &mut right.path] {
                (path.offset.y, path.goal.y, path.share) = (level, level, 1.0);
            }
        }
        let feet = [(left_sole, &*left), (right_sole, &*right)];
        self.read_ground(frame, stance.facing, feet);
        let hands = [Limb::LeftArm, Limb::RightArm]
            .map(|arm| soles[arm as usize].as_ref().zip(limbs[arm as usize].as_ref()))
            .map(|hand| hand.map(|(sole, follower)| (following(frame, Limb::LeftArm, sole), sole, follower)));
        let crawling = hands.iter().flatten().fold(0.0, |most: f32, hand| most.max(hand.0));
        let height = Vec3A::Y * (stance.hips.y - frame.floor);
        let [.., Some(left), Some(right)] = &*limbs else { return };
        let support = Support {
            level: self.ground.point.y,
            slope: self.slope.value,
            climb: self.slope.value.dot(self.velocity),
            height: height.y,
        };
        // The pelvis and the pitch each go by the other's last value, which the first update must work out.
        for _ in 0..if self.age == 0 && crawling > 0.0 { FIRST_ROUNDS } else { 1 } {
            self.pelvis.shift = horizontal(exp(self.pitch.value) * height);
            self.pelvis.update(frame, support, [(left_sole, left), (right_sole, right)], self.age);
            self.pitch_to_hands(frame, stance, hands);
        }
        let climb = self.slope.value.dot(stance.facing);
        let angle = atan2(climb, 1.0) * lean * if climb > 0.0 { 1.0 } else { DOWNHILL_LEAN };
        self.lean = Vec3A::Y.cross(stance.facing) * (angle * (1.0 - crawling));
        self.age = (self.age + 1).min(2);
    }

    /// The first two updates have nothing to average with.
    fn smoothing(&self, frame: &Frame, lag: f32) -> f32 {
        if self.age > 1 { smoothing(lag, frame.seconds) } else { 1.0 }
    }

    /// The gradient along `facing` that the ground keeps both ahead and behind, for a start with no climb to go by.
    fn flight(&self, frame: &Frame, facing: Vec3A) -> f32 {
        let here = self.ground.point;
        let [ahead, behind] = [FLIGHT_SPAN, -FLIGHT_SPAN].map(|distance| {
            frame.probe.sample(here + facing * distance, here).map_or(0.0, |there| (there.point.y - here.y) / distance)
        });
        ahead.clamp(behind.min(0.0), behind.max(0.0))
    }

    fn read_ground(&mut self, frame: &Frame, facing: Vec3A, feet: [(&SolePose, &LimbFollower); 2]) {
        let [(left_sole, left), (right_sole, right)] = feet;
        let soles = left.gradient.value.midpoint(right.gradient.value);
        let (heading, speed) = direction_and_length(self.velocity, Vec3A::ZERO);
        let travel = left.gait.velocity + right.gait.velocity;
        let climb = (left.path.rise + right.path.rise) / travel.dot(heading).max(speed).max(TRAVELLING.from);
        let slope = soles + heading * ((climb - soles.dot(heading)) * TRAVELLING.smoothstep(speed));
        let (slope, share) = if self.age > 0 {
            (slope, smoothing(SLOPE_LAG, frame.seconds))
        } else {
            (soles + facing * (self.flight(frame, facing) - soles.dot(facing)), 1.0)
        };
        self.slope.approach(slope.clamp_length_max(MAX_GRADIENT), share);
        let between = (horizontal(left_sole.centre) + left.path.offset)
            .midpoint(horizontal(right_sole.centre) + right.path.offset);
        let plane = Sample { point: between, gradient: self.slope.value };
        self.ground = Sample { point: self.hips.with_y(plane.height_at(self.hips)), ..plane };

        let apart = (left.path.foothold.rest.point.y - right.path.foothold.rest.point.y).abs();
        let is_at_edge = left.path.foothold.is_at_edge || right.path.foothold.is_at_edge;
        let now = if is_at_edge { 1.0 } else { UNEVEN.ramp(apart.max(soles.length())) };
        self.uneven_for = (self.uneven_for - frame.seconds).max(now * UNEVEN_MEMORY);
        self.unevenness = ramp(0.0, 0.5 * UNEVEN_MEMORY, self.uneven_for);
    }

    /// Turns the body about the hips until the shoulders are as high over the hands as the arms allow.
    fn pitch_to_hands(
        &mut self,
        frame: &Frame,
        stance: &BodyStance,
        hands: [Option<(f32, &SolePose, &LimbFollower)>; 2],
    ) {
        let (toward, lever) = direction_and_length(horizontal(stance.shoulders - stance.hips), Vec3A::ZERO);
        let (mut rise, mut total, mut most) = (0.0, 0.0, 0.0_f32);
        let (mut highest, pitch) = (f32::MAX, exp(self.pitch.value));
        for (weight, sole, hand) in hands.into_iter().flatten().filter(|hand| hand.0 > 0.0) {
            let lever = sole.root - stance.hips;
            let ceiling = Pelvis::ceiling(frame, sole, hand, self.pelvis.shift + horizontal(pitch * lever - lever));
            let under_shoulder = hand.path.offset.y + hand.gradient.value.dot(sole.root - sole.centre);
            let ceiling = ceiling.max(under_shoulder - DEEPEST_DIP * sole.longest) + (1.0 - weight) * sole.longest;
            // The pitch lags, so it starts early for a hand that is on its way down.
            let falling = (hand.path.rise - self.pelvis.rise).max(hand.path.rise).min(0.0);
            highest = highest.min(ceiling + 2.0 * PITCH_LAG * falling - self.pelvis.level);
            (rise, total, most) =
                (rise + weight * (under_shoulder - self.pelvis.level), total + weight, most.max(weight));
        }
        let gradient = if total > 0.0 { (rise / total).min(highest) * most / lever.max(MIN_TRUNK_LEVER) } else { 0.0 };
        let goal = tilt_of(toward * gradient.clamp(-MAX_GRADIENT, MAX_GRADIENT));
        self.pitch.approach(goal, self.smoothing(frame, PITCH_LAG));
    }
}
