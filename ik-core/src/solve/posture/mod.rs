//! Poses the hips, spine, neck and head by their own effectors, before and after Pull moves them.
//!
//! The method is our own. A rotation goal is spread along its chain: link `i` turns by `exp(gain[i] * log(error))`. A
//! position goal is reached by damped least squares on that chain alone. Hip and `ChestOrigin` goals tilt the pelvis by
//! `lever × goal / |lever|²`, which is the small rotation that points the lever at the goal.

mod displacement;
mod far_side;
mod follow;
mod heading;
mod make_up;
mod stretch;

use glam::{Quat, Vec3A};

use super::dls::{self, Constraint, Constraints, Freedom, Settings};
use super::footing::Footing;
use super::goals::Goals;
use super::habits;
use super::limb_stance::LimbStance;
use super::limits::BallJoint;
use super::outcome::Obstacles;
use super::request::Request;
use super::trunk::{BEND, FIRST_SPINE, LimitCorrection, PELVIS, Trunk, TrunkPose};
use crate::EffectorId::{ChestEnd, ChestOrigin, Head, Hips, LeftHip, RightHip};
use crate::math::{exp, lerp, log, slerp};
use crate::{EffectorId, HeldBy, Limb, PropertyId, SolvingSteps};

/// The most radians that a hip or `ChestOrigin` effector tilts the pelvis without Pull. Too low, and a dropped hip is
/// missed; too high, and a far goal tips the pelvis over.
const GREATEST_TILT: f32 = 0.5;
/// Metres. A shorter lever on the pelvis counts as this long. Too low, and a small move of its effector swings the legs
/// far; too high, and the pelvis hardly answers.
const SHORTEST_LEVER: f32 = 0.12;
/// For the spine or neck reaching without Pull, which `pull.iterations` does not govern. See [`Settings`].
const CHAIN_SETTINGS: Settings =
    Settings { iterations: 10, tolerance: 4e-5, min_damping: 2e-3, foot_damping: 0.0, strength: 1.0 };
/// The factor on that chain's mobility. Too low, and it has not arrived when the iterations end; too high, and it
/// overshoots a goal out of reach.
const CHAIN_MOBILITY: f32 = 1.5;
/// The neck's share of the turn that keeps the head level. Too low, and the head tips back on its joint; too high, and
/// the neck arches.
const NECK_SHARE_OF_LEVELLING: f32 = 0.55;

/// The pose that Pull starts from. It also fixes the trunk's stretch, and lowers the gains of links with a rotation
/// goal.
pub(super) fn before_pull(
    request: &Request,
    trunk: &mut Trunk,
    limbs: &[LimbStance; 4],
    goals: &mut Goals,
    footings: Option<&[Footing; 2]>,
    obstacles: &mut Obstacles,
) -> TrunkPose {
    let mut pose = trunk.stance();
    if request.runs(SolvingSteps::HIPS) {
        place_hips(request, trunk, limbs, goals, &mut pose);
    }
    far_side::let_go(request, trunk, &limbs[..2], &pose, goals, obstacles);
    if let Some(footings) = footings {
        make_up::twist_for_arms(request, trunk, limbs, goals, &mut pose);
        habits::carry_trunk(request, trunk, limbs, goals, footings, &mut pose);
        make_up::tilt_for_legs(request, trunk, limbs, goals, &mut pose);
    }
    follow::bend_spine(request, trunk, limbs, goals, &mut pose);
    if request.runs(SolvingSteps::SPINE) {
        turn_spine(trunk, goals, &mut pose);
    }
    let is_stretched = stretch::fit(request, trunk, limbs, goals, &pose);
    reach_with_spine(request, trunk, goals, &mut pose);
    if is_stretched && goals[ChestEnd].position_weight > 0.0 {
        stretch::fit(request, trunk, limbs, goals, &pose);
        reach_with_spine(request, trunk, goals, &mut pose);
    }
    turn_neck(request, trunk, goals, &mut pose);
    trunk.clamp(request, &mut pose);
    pose
}

/// Lets the spine and neck reach again from where Pull left them, as far as that disturbs no pulling effector. Returns
/// the head's turn.
pub(super) fn after_pull(
    request: &Request,
    trunk: &Trunk,
    goals: &Goals,
    pose: &mut TrunkPose,
    obstacles: &mut Obstacles,
) -> Quat {
    if goals[ChestEnd].position_weight > 0.0 {
        let arms = [Limb::LeftArm, Limb::RightArm].into_iter().flat_map(EffectorId::of_limb);
        let upper_body_pull = arms.chain([ChestEnd, Head]).fold(0.0, |pull, effector| goals[effector].pull.max(pull));
        trunk.apply_share(pose, goals.max_pull * (1.0 - upper_body_pull), |pose| {
            reach_with_spine(request, trunk, goals, pose)
        });
    }
    if goals[Head].is_active() && trunk.has_neck() && request.runs(SolvingSteps::HEAD) {
        trunk.apply_share(pose, 1.0 - goals[Head].pull, |pose| {
            let chest = pose.turns[trunk.chest];
            pose.turns[trunk.chest + 1..trunk.links].fill(chest);
            turn_neck(request, trunk, goals, pose);
            trunk.apply_share(pose, goals[Head].position_weight, |pose| {
                reach_with_chain(request, trunk, Head, goals, pose)
            });
        });
    }
    let levelling = level_neck(request, trunk, goals, pose);
    trunk.clamp(request, pose);
    for turn in &mut pose.turns[..trunk.links] {
        *turn = turn.normalize();
    }
    if pose.limit_correction != LimitCorrection::NONE {
        obstacles.note(&[ChestOrigin, ChestEnd, Head], HeldBy::JointLimit);
    }
    turn_head(request, trunk, goals, pose, levelling, obstacles)
}

fn place_hips(request: &Request, trunk: &Trunk, limbs: &[LimbStance; 4], goals: &Goals, pose: &mut TrunkPose) {
    let goal = &goals[Hips];
    let (followed, followed_turn) = follow::estimate_hips(request, trunk, limbs, goals);
    pose.hips = followed.lerp(goal.point, goal.position_weight);
    let turn = slerp(followed_turn, goal.turn, goal.rotation_weight);
    pose.turns[..trunk.links].fill(turn);

    let mut tilt = Vec3A::ZERO;
    let [_, _, left_leg, right_leg] = limbs;
    let levers = [
        (ChestOrigin, trunk.bones[PELVIS]),
        (LeftHip, left_leg.root - trunk.hips),
        (RightHip, right_leg.root - trunk.hips),
    ];
    for (effector, lever) in levers {
        let weight = (goals[effector].position_weight - goals[effector].pull) * (1.0 - goal.rotation_weight);
        if weight > 0.0 {
            // Two hip goals share the tilt between them.
            let shared =
                if effector == ChestOrigin { 1.0 } else { 1.0 - 0.5 * goals[effector.mirrored()].position_weight };
            let lever_squared = lever.length_squared().max(SHORTEST_LEVER * SHORTEST_LEVER);
            tilt += (turn * lever).cross(goals[effector].point - pose.hips) * (weight * shared / lever_squared);
        }
    }
    if tilt != Vec3A::ZERO {
        // The spine bends back under the chest, as when a person shifts weight to one leg.
        let tilt = tilt.clamp_length_max(GREATEST_TILT);
        trunk.spread(pose, PELVIS, tilt, |link| 1.0 - trunk.gains[link][BEND]);
    }
}

fn turn_spine(trunk: &mut Trunk, goals: &Goals, pose: &mut TrunkPose) {
    let (origin, chest) = (&goals[ChestOrigin], &goals[ChestEnd]);
    if origin.rotation_weight > 0.0 {
        trunk.spread(
            pose,
            FIRST_SPINE,
            log(origin.turn * pose.turns[FIRST_SPINE].conjugate()) * origin.rotation_weight,
            |_| 1.0,
        );
        if trunk.chest > FIRST_SPINE {
            trunk.gains[FIRST_SPINE] *= 1.0 - origin.rotation_weight;
        }
    }
    if chest.rotation_weight > 0.0 {
        let top = trunk.chest;
        trunk.spread(
            pose,
            FIRST_SPINE,
            log(chest.turn * pose.turns[top].conjugate()) * chest.rotation_weight,
            |link| trunk.gains[link][BEND],
        );
        // From the chest up, only the neck's own mode is left free.
        for gains in &mut trunk.gains[top..trunk.links] {
            *gains = (gains.truncate() * (1.0 - chest.rotation_weight)).extend(gains.w);
        }
    }
}

fn reach_with_spine(request: &Request, trunk: &Trunk, goals: &Goals, pose: &mut TrunkPose) {
    if request.runs(SolvingSteps::SPINE) {
        // With Pull the hips take a part from the start, so the spine does not first curl up trying alone.
        let weight =
            goals[ChestEnd].position_weight - goals[ChestEnd].pull * f32::from(request.runs(SolvingSteps::HIPS));
        trunk.apply_share(pose, weight, |pose| reach_with_chain(request, trunk, ChestEnd, goals, pose));
    }
}

/// Bends only the spine toward the `ChestEnd` goal, or only the neck toward the `Head` goal.
fn reach_with_chain(request: &Request, trunk: &Trunk, effector: EffectorId, goals: &Goals, pose: &mut TrunkPose) {
    let mut constraints = Constraints::new([Vec3A::ZERO; 2]);
    constraints.push(Constraint::on_trunk(trunk, effector, goals));
    let locked = Freedom { free_arms: dls::free_arms(goals), ..Freedom::LOCKED };
    let freedom = if effector == ChestEnd {
        Freedom { spine: CHAIN_MOBILITY, ..locked }
    } else {
        Freedom { neck: CHAIN_MOBILITY, ..locked }
    };
    dls::solve(request, trunk, &constraints, freedom, CHAIN_SETTINGS, pose);
}

/// Gives the neck joints their share of the head's turn.
fn turn_neck(request: &Request, trunk: &Trunk, goals: &Goals, pose: &mut TrunkPose) {
    let goal = &goals[Head];
    if goal.rotation_weight > 0.0 && trunk.has_neck() && request.runs(SolvingSteps::HEAD) {
        let evenness = lerp(goal.rotation_weight, 0.0, request.number(PropertyId::StiffnessNeck));
        let each =
            exp(log(goal.turn * pose.turns[trunk.chest].conjugate()) * (evenness / (trunk.links - trunk.chest) as f32));
        for link in trunk.chest + 1..trunk.links {
            pose.turns[link] = each * pose.turns[link - 1];
        }
    }
}

/// Gives the neck its share of the turn that keeps a free head level, and returns the head joint's own share.
fn level_neck(request: &Request, trunk: &Trunk, goals: &Goals, pose: &mut TrunkPose) -> Option<Quat> {
    let (goal, chest) = (&goals[Head], pose.turns[trunk.chest]);
    let level = habits::upright::level_head(request, trunk.world_from_chest, chest)
        .filter(|_| request.runs(SolvingSteps::HEAD))?;
    let turn = log(level * chest.conjugate()) * (1.0 - goal.rotation_weight);
    let free =
        f32::from(trunk.has_neck()) * (1.0 - goal.position_weight) * (1.0 - request.number(PropertyId::StiffnessNeck));
    let in_neck = NECK_SHARE_OF_LEVELLING * free;
    let necks = trunk.links - trunk.chest - 1;
    trunk.spread(pose, trunk.chest + 1, turn * in_neck, |link| (link - trunk.chest) as f32 / necks as f32);
    Some(exp(turn * (1.0 - in_neck)))
}

fn turn_head(
    request: &Request,
    trunk: &Trunk,
    goals: &Goals,
    pose: &TrunkPose,
    levelling: Option<Quat>,
    obstacles: &mut Obstacles,
) -> Quat {
    let (goal, neck) = (&goals[Head], pose.turns[trunk.links - 1]);
    if goal.rotation_weight == 0.0 && levelling.is_none() || !request.runs(SolvingSteps::HEAD) {
        return neck;
    }
    let turn = slerp(levelling.map_or(neck, |levelling| levelling * neck), goal.turn, goal.rotation_weight);
    let joint = BallJoint {
        range: &request.character.ball_ranges.head,
        world_from_parent: trunk.world_from_neck,
        world_from_child: trunk.world_from_head,
    };
    match request.has_limits().then(|| joint.clamp(request, neck.conjugate() * turn)).flatten() {
        Some(within) => {
            obstacles.note(&[Head], HeldBy::JointLimit);
            neck * within
        }
        None => turn,
    }
}
