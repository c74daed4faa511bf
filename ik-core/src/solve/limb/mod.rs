//! Places an arm or a leg in closed form, from where the trunk has put its root.
//!
//! Points here are relative to the limb's root, and turns relative to the chest or pelvis.

mod hinge;
mod restrain;
mod stance;
mod swivel;

use glam::{Quat, Vec3A};

pub(super) use hinge::{Hinge, Range};
pub(super) use stance::LimbStance;

use super::collar::Mount;
use super::goals::{Goal, Goals};
use super::outcome::Obstacles;
use super::request::Request;
use crate::math::{arc, atan2, exp, fold, lerp, ramp, slerp, split, twist_about};
use crate::{EffectorId, HeldBy, SolvingSteps};
use swivel::{Compass, Cue};

/// The turns of a limb's bones, each relative to the trunk.
#[derive(Clone, Copy)]
pub(super) struct LimbPose {
    pub upper: Quat,
    pub lower: Quat,
    pub end: Quat,
    pub base: Quat,
    /// The length ratio of both long bones.
    pub stretch: f32,
}

impl LimbPose {
    fn carried(turn: Quat) -> Self {
        Self { upper: turn, lower: turn, end: turn, base: turn, stretch: 1.0 }
    }

    pub fn middle_at(&self, limb: &LimbStance) -> Vec3A {
        self.upper * limb.upper * self.stretch
    }

    pub fn end_at(&self, limb: &LimbStance) -> Vec3A {
        (self.upper * limb.upper + self.lower * limb.lower) * self.stretch
    }

    /// Moves the end to `target` by the least change of the two long bones.
    pub fn nudge(&mut self, limb: &LimbStance, target: Vec3A) {
        let hinge = Hinge::new(self.upper * limb.upper, self.lower * limb.lower, self.upper * limb.anatomical);
        let (upper, bent) = hinge.reach(target / self.stretch, Range { softness: 0.0, most_fold: 1.0, ..limb.range });
        (self.upper, self.lower) = (upper * self.upper, upper * bent.turn * self.lower);
    }

    fn swing(&mut self, turn: Quat) {
        (self.upper, self.lower) = (turn * self.upper, turn * self.lower);
    }

    /// Blends joint by joint, so that a nearly straight elbow moves no faster than a bent one.
    fn blend(&mut self, other: &Self, share: f32) {
        let bend = slerp(self.upper.conjugate() * self.lower, other.upper.conjugate() * other.lower, share);
        self.upper = slerp(self.upper, other.upper, share);
        self.lower = self.upper * bend;
        self.stretch = lerp(self.stretch, other.stretch, share);
    }
}

/// A limb's four goals, relative to its root and the trunk.
struct LimbGoals {
    root: Goal,
    middle: Goal,
    end: Goal,
    base: Goal,
}

/// `spent_stretch` is what Pull counted on.
pub(super) fn pose(
    request: &Request,
    limb: &LimbStance,
    mount: &Mount,
    goals: &Goals,
    spent_stretch: f32,
    obstacles: &mut Obstacles,
) -> LimbPose {
    let mut pose = LimbPose::carried(mount.collar);
    let effectors = EffectorId::of_limb(limb.limb);
    if !request.runs_for(SolvingSteps::LEFT_ARM, limb.limb)
        || !effectors.iter().any(|&effector| goals[effector].is_active())
    {
        return pose;
    }
    let [root, middle, end, base] = effectors.map(|effector| {
        let goal = goals[effector];
        if goal.is_active() {
            Goal { point: mount.relative(goal.point), turn: mount.turn.conjugate() * goal.turn, ..goal }
        } else {
            goal
        }
    });
    let goals = &LimbGoals { root, middle, end, base };
    let compass = Compass::new(limb);
    let tip_hold = end.hold + base.hold * (1.0 - end.hold);
    if tip_hold < 1.0 {
        pose_from_root(limb, &compass, goals, &mut pose);
    }
    let mut end_turn = None;
    if tip_hold > 0.0 {
        let (target, turn) = end_target(request, limb, &compass, goals, spent_stretch);
        let mut reached = reach(request, limb, &compass, goals, target, spent_stretch);
        if reached.folded_to_limit {
            obstacles.note(&effectors[2..], HeldBy::JointLimit);
        }
        swivel_to_goals(limb, goals, &mut reached.pose);
        if tip_hold < 1.0 {
            pose.blend(&reached.pose, tip_hold)
        } else {
            pose = reached.pose
        }
        end_turn = turn.map(|turn| (turn, LimbStance::base_say(&end, &base) * tip_hold));
    }
    if request.has_limits() && restrain::long_bones(request, limb, mount.collar, &mut pose) {
        obstacles.note(&effectors, HeldBy::JointLimit);
    }
    pose.end = end_turn.map_or(pose.lower, |(turn, say)| slerp(pose.lower, turn, say));
    turn_end(limb, goals, &mut pose);
    if request.has_limits() && restrain::end(request, limb, &mut pose) {
        obstacles.note(&effectors[2..], HeldBy::JointLimit);
    }
    pose
}

/// The pose that the shoulder and elbow effectors give when nothing holds the wrist.
fn pose_from_root(limb: &LimbStance, compass: &Compass, goals: &LimbGoals, pose: &mut LimbPose) {
    let LimbGoals { root, middle, .. } = goals;
    pose.upper = slerp(pose.upper, root.turn, root.turn_hold);
    if middle.hold > 0.0 {
        let along = pose.upper * limb.upper / limb.hinge.upper_length;
        let (toward, distance) = split(middle.point, along);
        let say = middle.hold * ramp(0.0, 0.4 * limb.hinge.upper_length, distance);
        pose.upper = slerp(pose.upper, compass.carry(along, toward) * pose.upper, say);
    }
    pose.lower = pose.upper;
    if middle.turn_hold > 0.0 {
        // The joint bends and the forearm twists as far as that helps; the upper bone takes the rest if it is free.
        let wanted = slerp(pose.lower, middle.turn, middle.turn_hold);
        let (hinge, lower) = (&limb.hinge, limb.lower / limb.hinge.lower_length);
        let relative = pose.upper.conjugate() * wanted;
        let half_angle = |fold: f32| atan2(fold, (1.0 - fold * fold).max(0.0).sqrt());
        let deepest = half_angle(limb.range.most_fold.min(0.97).max(hinge.fold)) - half_angle(hinge.fold);
        let bend = fold(twist_about(hinge.bends_about, relative), 2.7)
            .max(-2.0 * half_angle(hinge.forward_fold()))
            .min(2.0 * deepest);
        let bent = exp(hinge.bends_about * bend);
        let local = bent * exp(lower * twist_about(lower, bent.conjugate() * relative));
        pose.upper = slerp(pose.upper, wanted * local.conjugate(), (1.0 - root.turn_hold) * (1.0 - middle.hold));
        pose.lower = pose.upper * local;
    }
}

/// Where the wrist or ankle must go. If the finger or toe base leads, also the turn of the hand that puts it on its goal.
fn end_target(
    request: &Request,
    limb: &LimbStance,
    compass: &Compass,
    goals: &LimbGoals,
    spent_stretch: f32,
) -> (Vec3A, Option<Quat>) {
    let LimbGoals { end, base, .. } = goals;
    let say = LimbStance::base_say(end, base);
    let Some(offset) = limb.base.filter(|_| say > 0.0) else { return (end.point, None) };
    // The hand keeps its angle to the forearm, so the two are one bone for a first solve.
    let (toward, distance) = split(base.point, limb.hinge.axis);
    let beyond_limb = limb.tip_goal(&Goal::NONE, base).1 - limb.longest();
    let stretch = stretch(request, limb, distance - beyond_limb, spent_stretch);
    let whole = Hinge::new(limb.upper * stretch, limb.lower * stretch + offset, limb.anatomical);
    let bent = whole.bend_gently_to(distance.min(limb.longest() * stretch + beyond_limb), limb.range);
    let moved = base.point.distance(limb.upper + limb.lower + offset);
    let aim = compass.aim(
        request,
        (whole.axis, whole.fold),
        (toward, bent.fold),
        moved,
        Cue { turn: Quat::IDENTITY, hold: 0.0 },
    );
    let turn = slerp(aim * whole.realign(&bent) * bent.turn, end.turn, end.turn_hold);
    (end.point.lerp(base.point - turn * offset, say), Some(turn))
}

fn stretch(request: &Request, limb: &LimbStance, distance: f32, spent: f32) -> f32 {
    let shared = limb.stretch_for(request, distance);
    if spent > shared { spent.min(distance / limb.longest()).max(shared) } else { shared }
}

struct Reached {
    pose: LimbPose,
    folded_to_limit: bool,
}

fn reach(
    request: &Request,
    limb: &LimbStance,
    compass: &Compass,
    goals: &LimbGoals,
    target: Vec3A,
    spent_stretch: f32,
) -> Reached {
    let hinge = &limb.hinge;
    let (toward, distance) = split(target, hinge.axis);
    let stretch = stretch(request, limb, distance, spent_stretch);
    let bent = hinge.bend_to(distance / stretch, limb.range);
    let moved = (toward * distance.min(limb.longest())).distance(limb.upper + limb.lower);
    let cue = Cue { turn: goals.end.turn, hold: goals.end.turn_hold };
    let upper = compass.aim(request, (hinge.axis, hinge.fold), (toward, bent.fold), moved, cue) * hinge.realign(&bent);
    let lower = upper * bent.turn;
    Reached {
        pose: LimbPose { upper, lower, end: lower, base: lower, stretch },
        folded_to_limit: bent.fold >= limb.range.most_fold,
    }
}

/// With the wrist held, all that the shoulder and elbow effectors can do is swivel the limb.
fn swivel_to_goals(limb: &LimbStance, goals: &LimbGoals, pose: &mut LimbPose) {
    let LimbGoals { root, middle, .. } = goals;
    if root.turn_hold + middle.turn_hold + middle.hold == 0.0 {
        return;
    }
    let (axis, _) = split(pose.end_at(limb), limb.hinge.axis);
    for (goal, is_upper) in [(middle, false), (root, true)] {
        if goal.turn_hold > 0.0 {
            let bone = if is_upper { pose.upper } else { pose.lower };
            pose.swing(exp(axis * (twist_about(axis, goal.turn * bone.conjugate()) * goal.turn_hold)));
        }
    }
    if middle.hold > 0.0 {
        let pointing = axis.cross(pose.upper * limb.hinge.bends_about);
        pose.swing(exp(axis * (swivel::toward_goal(axis, pose.middle_at(limb), pointing, middle.point) * middle.hold)));
    }
    if middle.turn_hold > 0.0 {
        let along = pose.lower * limb.lower / limb.hinge.lower_length;
        pose.lower =
            exp(along * (twist_about(along, middle.turn * pose.lower.conjugate()) * middle.turn_hold)) * pose.lower;
    }
}

fn turn_end(limb: &LimbStance, goals: &LimbGoals, pose: &mut LimbPose) {
    let LimbGoals { end, base, .. } = goals;
    pose.end = slerp(pose.end, end.turn, end.turn_hold);
    if let Some(offset) = limb.base.filter(|_| base.hold > 0.0) {
        let (along, length) = split(pose.end * offset, Vec3A::X);
        let (toward, distance) = split(base.point - pose.end_at(limb), along);
        // A base that sits on the wrist, as in motion capture, gives the hand no direction.
        let say = base.hold * end.hold * ramp(0.005, 0.02, length) * ramp(0.0, 0.5 * length + 1e-6, distance);
        pose.end = slerp(pose.end, arc(along, toward) * pose.end, say);
    }
    pose.base = slerp(pose.end, base.turn, base.turn_hold);
}
