//! Measures each effector's miss on the solved pose, and names what caused it.

use glam::Vec3A;

use super::goals::{FULL_WEIGHT_REACH, Goals, each};
use super::request::Request;
use crate::math::{atan2, vector_part};
use crate::{EffectorId, HeldBy, LimbEffectors, PropertyId, SolveReport, SolvingSteps, Transform};

/// The misses that count as reached: in metres, in metres with Pull, and in radians (0.05°). Too low, and the solver's
/// own tolerances are reported as misses; too high, and visible misses get no cause.
const REACHED_DISTANCE: f32 = 1e-4;
const REACHED_DISTANCE_WITH_PULL: f32 = 10.0 * REACHED_DISTANCE;
const REACHED_ANGLE: f32 = 8.7e-4;

/// The effectors that a limit, the floor or the body stood in the way of, one bit each.
#[derive(Default)]
pub(super) struct Obstacles {
    limited: u64,
    floored: u64,
    blocked: u64,
}

impl Obstacles {
    pub fn note(&mut self, effectors: &[EffectorId], cause: HeldBy) {
        let bits = match cause {
            HeldBy::Floor => &mut self.floored,
            HeldBy::SelfCollision => &mut self.blocked,
            _ => &mut self.limited,
        };
        *bits = effectors.iter().fold(*bits, |bits, effector| bits | 1 << effector.index());
    }
}

pub(super) fn fill(
    request: &Request,
    world: &[Transform],
    goals: &Goals,
    obstacles: &Obstacles,
    report: &mut SolveReport,
) {
    let character = request.character;
    for effector in each(request.active()) {
        let Some(slot) = character.effector_slot(effector) else { continue };
        let weights = request.effectors.weights(effector);
        let position = character.effector_point(effector, world, request.properties);
        let is_usable = goals.usable >> effector.index() & 1 == 1;
        let left_to_turn =
            goals.rotations[effector.index()] * world[character.rotation_slot(effector, slot)].rotation.conjugate();
        let entry = report.entry(effector);
        entry.position = position.into();
        if !is_usable || weights.reach_translation == 0.0 {
            entry.goal = entry.position;
        }
        if !is_usable {
            continue;
        }
        entry.miss = distance(entry.goal.into(), position);
        if weights.reach_rotation > 0.0 {
            // Most goals are met, and so small an angle is its own sine.
            let sine = vector_part(left_to_turn).length();
            entry.rotation_miss = 2.0 * if sine < REACHED_ANGLE { sine } else { atan2(sine, left_to_turn.w.abs()) };
        }
        let is_short = request.in_metres(entry.miss)
            > if weights.pull > 0.0 { REACHED_DISTANCE_WITH_PULL } else { REACHED_DISTANCE };
        if is_short || entry.rotation_miss > REACHED_ANGLE {
            entry.held_by = Some(cause(request, world, goals, obstacles, effector, is_short));
        }
    }
}

/// Finite for any finite points.
fn distance(from: Vec3A, to: Vec3A) -> f32 {
    let distance = from.distance(to);
    if distance.is_finite() { distance } else { (from.as_dvec3().distance(to.as_dvec3()) as f32).min(f32::MAX) }
}

/// `is_short` says whether the position was missed; otherwise only the rotation was.
fn cause(
    request: &Request,
    world: &[Transform],
    goals: &Goals,
    obstacles: &Obstacles,
    effector: EffectorId,
    is_short: bool,
) -> HeldBy {
    let weights = request.effectors.weights(effector);
    let reach = if is_short { weights.reach_translation } else { weights.reach_rotation };
    let is_pulling = is_short && weights.pull > 0.0;
    // What holds an arm back holds back the finger that leads it.
    let arm = effector.limb().filter(|_| goals.leading >> effector.index() & 1 == 1);
    let has = |bits: u64| bits >> arm.map_or(effector, |arm| EffectorId::on(arm).base).index() & 1 == 1;
    if !request.runs(step_of(effector, is_short)) {
        HeldBy::StepOff
    } else if reach < FULL_WEIGHT_REACH {
        HeldBy::WeakHold
    } else if has(obstacles.floored) {
        HeldBy::Floor
    } else if has(obstacles.blocked) {
        HeldBy::SelfCollision
    } else if has(obstacles.limited) {
        HeldBy::JointLimit
    } else if is_pulling && !(request.can_pull() && request.runs(SolvingSteps::HIPS)) {
        HeldBy::StepOff
    } else if is_softened(request, world, goals, effector) {
        HeldBy::WeakHold
    } else if has_rival(goals, effector, is_short) {
        HeldBy::StrongerEffector
    } else {
        HeldBy::LimbLength
    }
}

fn step_of(effector: EffectorId, is_short: bool) -> SolvingSteps {
    match (effector, effector.limb()) {
        (EffectorId::Hips, _) => SolvingSteps::HIPS,
        (EffectorId::Head, _) => SolvingSteps::HEAD,
        (_, None) => SolvingSteps::SPINE,
        (EffectorId::LeftShoulder | EffectorId::RightShoulder, Some(arm)) => SolvingSteps::LEFT_SHOULDER.for_limb(arm),
        (_, Some(limb)) if effector.is_digit() || !is_short && effector == EffectorId::on(limb).base => {
            SolvingSteps::LEFT_HAND.for_limb(limb)
        }
        (_, Some(limb)) => SolvingSteps::LEFT_ARM.for_limb(limb),
    }
}

/// Whether the limb is long enough, and only softness keeps it short.
fn is_softened(request: &Request, world: &[Transform], goals: &Goals, effector: EffectorId) -> bool {
    let Some(limb) = effector.limb().filter(|&limb| effector == EffectorId::on(limb).end) else { return false };
    let shape = &request.character.limbs[limb as usize];
    let [root, middle, end] =
        [shape.upper, shape.lower, shape.end].map(|slot| request.solve_from_world(world[slot].translation));
    let longest = root.distance(middle) + middle.distance(end) + REACHED_DISTANCE_WITH_PULL;
    request.number(PropertyId::LimbsSoftness) > 0.0 && goals[effector].point.distance(root) <= longest
}

/// Whether another effector that is as strong competes for the same joints.
fn has_rival(goals: &Goals, effector: EffectorId, is_short: bool) -> bool {
    let has_position_goal = |other: EffectorId| other != effector && goals[other].position_weight > 0.0;
    let others_pull = EffectorId::body().iter().any(|&other| other != effector && goals[other].pull > 0.0);
    if is_short && goals[effector].pull == 1.0 && others_pull {
        return true;
    }
    let Some(limb) = effector.limb() else { return others_pull };
    let LimbEffectors { root, middle, end, base } = EffectorId::on(limb);
    if effector == end {
        !is_short && has_position_goal(base)
    } else if effector == base {
        has_position_goal(end) || goals[end].rotation_weight > 0.0 && !is_short
    } else {
        (effector == middle || effector == root && !is_short) && [middle, end, base].into_iter().any(has_position_goal)
    }
}
