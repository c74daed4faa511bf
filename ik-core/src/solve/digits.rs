//! Curls fingers and toes to their effectors, and keeps their tips off the floor. It works on the written pose.
//!
//! A digit is solved as two bones, by the law of cosines. With three, the last joint first takes a bend that is coupled
//! to the whole digit's curl, `sqrt(1 - (distance / length)²)`, and then counts as rigid. The coupling is our own.

use glam::{Quat, Vec3A};

use super::floor::Floor;
use super::goals::{FULL_WEIGHT_REACH, Goal, Goals, each};
use super::limb_stance::LimbStance;
use super::limits::max_half_sine;
use super::outcome::Obstacles;
use super::request::{METRES_PER_CM, Request};
use super::two_bone::{BendRange, MIN_BONE_LENGTH, TwoBones};
use crate::character::DigitShape;
use crate::joint_limit::DIGIT_BEND;
use crate::math::{Interval, TINY, arc, direction_and_length, ramp, reject, slerp, smoothstep, soft_sqrt};
use crate::sole::FloorKeys;
use crate::{Digit, EffectorId, HeldBy, SolvingSteps, Transform};

/// The last joint's bend as a share of the bend before it. Too low, and a fist has straight tips; too high, a claw.
const LAST_JOINT_SHARE: f32 = 0.66;
/// The half sine (106°) of a joint in a fully curled digit, and the most that the coupling gives the last one.
/// Too low, and the middle joint does all the curling; too high, and the tip passes through the finger.
const FULL_CURL_HALF_SINE: f32 = 0.8;
/// The changes of squared curl between which the coupling fades in. Too low, and rounding bends a straight digit; too
/// high, and the last joint lags.
const CURL_DEAD_ZONE: Interval = Interval { from: 1e-4, to: 4e-4 };
/// A share of the digit's length. Nearer the knuckle than this, a goal's aim fades out. Too low, and the digit spins as
/// the goal passes the knuckle; too high, and the goals of a fist are missed.
const AIM_FADE_RADIUS: f32 = 0.15;
/// The most metres that a spreading tip slides for each metre of penetration. Too low, and the digit curls instead; too
/// high, and one that points straight down snaps outward.
const MAX_SPREAD_RATE: f32 = 3.0;
/// Square metres: the threshold of the soft square root that gives a tip's reach along the floor. Too low, and an
/// upright digit pops; too high, and its tip slides before it must.
const FLOOR_REACH_SOFTENING: f32 = 1e-6;

/// The metres that a finger is dragged while its hand takes over. Too low, and it cannot be curled; too high, and
/// it flips as its goal passes the knuckle.
const CARRIED_WHOLE: Interval = Interval { from: 0.0, to: 0.07 };

// Places along a digit of three bones.
const KNUCKLE: usize = 0;
const MIDDLE_JOINT: usize = 1;
const LAST_JOINT: usize = 2;
const TIP: usize = 3;

/// A digit's joints and then its tip, in solve space, and each joint's turn since they were read.
struct Chain {
    points: [Vec3A; 5],
    turns: [Quat; 4],
    joints: usize,
    /// The place of the tip in `points`. A fourth joint is itself the tip.
    tip: usize,
    /// The digit curls by a positive turn about this.
    hinge: Vec3A,
}

/// One bit for each of the limb's digit effectors.
pub(super) fn digit_bits(limb: &LimbStance) -> u64 {
    0b11_1111 << EffectorId::digit(limb.limb, Digit::Thumb).index()
}

/// What pulling digits ask of their limb.
pub(super) struct DigitPull {
    /// The wrist's or ankle's goal: to move by the mean of their shortfalls, each weighted by its own length.
    pub end: Goal,
    /// For a hand that is carried whole: the mean of their tips from the wrist in the stance, and where that goes.
    pub lead: Vec3A,
    pub tip: Vec3A,
    /// 1 if only one digit pulls, and 0 if another pulls as much.
    pub alone: f32,
    /// 1 once the hand is pulled so far that the digit need not curl.
    pub carried: f32,
}

pub(super) fn pull(request: &Request, world: &[Transform], limb: &LimbStance, goals: &Goals) -> Option<DigitPull> {
    let end = &goals[EffectorId::on(limb.limb).end];
    if goals.usable & digit_bits(limb) == 0 || end.position_weight == 1.0 {
        return None;
    }
    let turn = slerp(Quat::IDENTITY, end.turn, end.rotation_weight);
    let (mut shift, mut total_shortfall, mut pull) = (Vec3A::ZERO, TINY, 0.0f32);
    let (mut tips, mut points, mut total_pull) = (Vec3A::ZERO, Vec3A::ZERO, 0.0);
    for effector in each(goals.usable & digit_bits(limb)).filter(|&effector| goals[effector].pull > 0.0) {
        let (goal, chain) = (&goals[effector], Chain::read(request, world, request.character.digit(effector)?)?);
        let knuckle = limb.end() + turn * (chain.knuckle() - limb.end());
        let (toward, distance) = direction_and_length(goal.point - knuckle, Vec3A::ZERO);
        let shortfall = (distance - chain.length()).max(0.0) * goal.pull;
        shift += toward * (shortfall * shortfall);
        total_shortfall += shortfall;
        pull = pull.max(goal.pull);
        (tips, points) = (tips + chain.points[chain.tip] * goal.pull, points + goal.point * goal.pull);
        total_pull += goal.pull;
    }
    (pull > 0.0).then(|| {
        let (weight, shift) = (smoothstep(0.0, FULL_WEIGHT_REACH, pull), shift / total_shortfall);
        let (lead, point) = (tips / total_pull - limb.end(), limb.end() + shift);
        let end = Goal {
            point,
            turn: Quat::IDENTITY,
            position_weight: weight,
            rotation_weight: weight,
            pull: weight,
            rotation_pull: 0.0,
        };
        let dragged = tips.distance(points) / total_pull;
        let tip = (point + turn * lead).lerp(points / total_pull, CARRIED_WHOLE.smoothstep(dragged) * pull);
        let carried = CARRIED_WHOLE.smoothstep(dragged - CARRIED_WHOLE.to);
        DigitPull { end, lead, tip, carried, alone: ramp(2.0, 1.0, total_pull / pull) }
    })
}

pub(super) fn curl(
    request: &Request,
    world: &mut [Transform],
    limb: &LimbStance,
    goals: &Goals,
    obstacles: &mut Obstacles,
) {
    let keys = FloorKeys::of(limb.limb);
    let has_contact = request.has_contact(limb.limb) && request.properties.flag(keys.tips_enabled);
    let digits = digit_bits(limb) & if has_contact { request.character.effectors } else { goals.usable };
    if digits == 0 || !request.runs_for(SolvingSteps::LEFT_HAND, limb.limb) {
        return;
    }
    let range = BendRange { max_half_sine: max_half_sine(request, DIGIT_BEND[limb.limb as usize]), ..BendRange::FREE };
    for effector in each(digits) {
        let Some(shape) = request.character.digit(effector) else { continue };
        let Some(mut chain) = Chain::read(request, world, shape) else { continue };
        let goal = &goals[effector];
        let wanted = goals.rotations[effector.index()] * world[shape.joints.end - 1].rotation.conjugate();
        if chain.pose(goal, wanted, range) {
            obstacles.note(&[effector], HeldBy::JointLimit);
        }
        if has_contact && chain.rest_on(request, &Floor::of(request, limb.limb), keys) {
            obstacles.note(&[effector], HeldBy::Floor);
        }
        chain.write(request, world, shape);
    }
}

impl Chain {
    fn read(request: &Request, world: &[Transform], shape: &DigitShape) -> Option<Self> {
        let joints = shape.joints.len();
        let mut points = [request.solve_from_world(request.character.digit_tip(shape, world)); 5];
        for (point, slot) in points.iter_mut().zip(shape.joints.clone()) {
            *point = request.solve_from_world(world[slot].translation);
        }
        let tip = if shape.tip == Vec3A::ZERO { joints - 1 } else { joints };
        let hinge = request.orientation(world, shape.joints.start) * shape.hinge;
        Some(Self { points, turns: [Quat::IDENTITY; 4], joints, tip, hinge })
            .filter(|_| points.iter().sum::<Vec3A>().is_finite())
    }

    fn knuckle(&self) -> Vec3A {
        self.points[KNUCKLE]
    }

    fn length(&self) -> f32 {
        (0..self.tip).map(|bone| self.points[bone].distance(self.points[bone + 1])).sum()
    }

    fn turn_at(&mut self, joint: usize, turn: Quat) {
        let pivot = self.points[joint];
        for point in &mut self.points[joint + 1..=self.tip.max(joint)] {
            *point = pivot + turn * (*point - pivot);
        }
        for carried in &mut self.turns[joint..self.joints] {
            *carried = turn * *carried;
        }
    }

    fn two_bones_at(&self, joint: usize, end: usize) -> TwoBones {
        let (before, at) = (self.points[joint - 1], self.points[joint]);
        TwoBones::new(at - before, self.points[end] - at, self.turns[joint - 1] * self.hinge)
    }

    /// Moves `points[end]` a share `weight` of the way to `target`. Says whether the limit of the bend was met.
    fn reach(&mut self, end: usize, target: Vec3A, weight: f32, range: BendRange) -> bool {
        let (toward, distance) = direction_and_length(target - self.knuckle(), Vec3A::X);
        if end == TIP {
            self.curl_last_joint(distance, weight, range);
        }
        let (along, length) = direction_and_length(self.points[end] - self.knuckle(), toward);
        let aim_weight = weight * ramp(0.0, AIM_FADE_RADIUS * length + TINY, distance);
        if end <= MIDDLE_JOINT {
            self.turn_at(KNUCKLE, slerp(Quat::IDENTITY, arc(along, toward), aim_weight));
            return false;
        }
        let (aim, bent) = self.two_bones_at(MIDDLE_JOINT, end).reach(target - self.knuckle(), range);
        self.turn_at(MIDDLE_JOINT, slerp(Quat::IDENTITY, bent.turn, weight));
        self.turn_at(KNUCKLE, slerp(Quat::IDENTITY, aim, aim_weight));
        bent.half_sine >= range.max_half_sine
    }

    /// Gives the last joint its part of the curl. It is straight when the digit is at its full length.
    fn curl_last_joint(&mut self, distance: f32, weight: f32, range: BendRange) {
        let length = self.length().max(MIN_BONE_LENGTH);
        let curl = |distance: f32| (1.0 - (distance / length).min(1.0).powi(2)).sqrt();
        let (before, after) = (curl(self.knuckle().distance(self.points[TIP])), curl(distance));
        let weight = weight * CURL_DEAD_ZONE.ramp((after * after - before * before).abs());
        if weight == 0.0 {
            return;
        }
        let last = self.two_bones_at(LAST_JOINT, TIP);
        let half_sine = if after < before {
            last.half_sine * after / before
        } else {
            last.half_sine + (after - before) * LAST_JOINT_SHARE * FULL_CURL_HALF_SINE
        };
        let turn = last.bend_to(last.length_at(half_sine.min(FULL_CURL_HALF_SINE.max(last.half_sine))), range).turn;
        self.turn_at(LAST_JOINT, slerp(Quat::IDENTITY, turn, weight));
    }

    /// `wanted` is the last joint's turn at full weight. Says whether the limit of the bend was met.
    fn pose(&mut self, goal: &Goal, wanted: Quat, range: BendRange) -> bool {
        let (last, target) = (self.joints - 1, self.points[self.tip].lerp(goal.point, goal.position_weight));
        // The last joint's turn moves the tip, so the joints before it must make up for that.
        let turn_moves_tip = last > KNUCKLE && last < self.tip && goal.rotation_weight > 0.0;
        let tip_weight = if turn_moves_tip { 1.0 - goal.rotation_weight } else { 1.0 };
        let mut is_limited = goal.position_weight * tip_weight > 0.0 && self.reach(self.tip, target, tip_weight, range);
        if goal.rotation_weight > 0.0 {
            let turn = slerp(self.turns[last], wanted, goal.rotation_weight);
            if turn_moves_tip && goal.position_weight > 0.0 {
                let bone = turn * (self.turns[last].conjugate() * (self.points[self.tip] - self.points[last]));
                is_limited = self.reach(last, self.points[last].lerp(target - bone, goal.position_weight), 1.0, range);
            }
            self.turn_at(last, turn * self.turns[last].conjugate());
        }
        is_limited
    }

    /// Says whether the tip was under the floor.
    fn rest_on(&mut self, request: &Request, floor: &Floor, keys: &FloorKeys) -> bool {
        let (knuckle, tip) = (self.knuckle(), self.points[self.tip]);
        let depth = request.number(keys.tips_radius) * METRES_PER_CM - floor.height(tip);
        if depth <= 0.0 {
            return false;
        }
        let lifted = tip + floor.normal * depth - knuckle;
        let (rise, (outward, distance)) =
            (lifted.dot(floor.normal), direction_and_length(reject(lifted, floor.normal), Vec3A::ZERO));
        let floor_reach = |length: f32| soft_sqrt(length * length - rise * rise, FLOOR_REACH_SOFTENING);
        let spreads = request.properties.choice(keys.tips_mode) == 1;
        let slid = floor_reach(tip.distance(knuckle));
        let distance = if spreads {
            slid.min(distance + MAX_SPREAD_RATE * depth)
        } else {
            distance.min(floor_reach(self.length()))
        };
        self.reach(self.tip, knuckle + floor.normal * rise + outward * distance, 1.0, BendRange::FREE);
        true
    }

    fn write(&self, request: &Request, world: &mut [Transform], shape: &DigitShape) {
        for (joint, node) in world[shape.joints.clone()].iter_mut().enumerate() {
            if self.turns[joint] != Quat::IDENTITY {
                node.rotation = (self.turns[joint] * node.rotation).normalize();
                if joint > KNUCKLE {
                    node.translation = request.world_from_solve(self.points[joint]);
                }
            }
        }
    }
}
