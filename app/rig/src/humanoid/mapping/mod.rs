//! Finds which joint fills each node, by a beam search over scored hypotheses.
//!
//! Every run of joints that could be a limb is scored ([`chain`]); the best are paired ([`pair`]) and joined into a
//! body ([`figure`]); the trunk, digits and roll bones are then read off around it. Names only add to the scores.
//!
//! A score is a sum of bonuses less costs, in points: a typical unnamed limb scores about 0. A cost that is too low
//! lets in what it is there to keep out; one that is too high rejects a real limb of an unusual rig. Positions and
//! directions are in world space, unless they are said to be in torso space ([`figure::Torso::torso_from_world`]).

mod by_name;
mod chain;
mod digits;
mod facing;
mod figure;
mod head;
mod limb;
mod pair;
mod placement;
mod skeleton;
mod trunk;
mod vrm;

use std::collections::BTreeMap;

use ik_core::{Limb, NodeId, Segment};

use self::chain::Chain;
use self::figure::{Figure, Search};
use self::skeleton::Skeleton;
pub use self::skeleton::along_and_off;
use super::hints::{Part, Role};
use super::limb_nodes;
use super::survey::Survey;
use crate::{JointId, WorldPose};

/// More characters than this in one file are not looked for.
const MOST_CHARACTERS: usize = 32;
/// In points: by how much a less likely pose must score better. Too low, and noise picks the pose; too high, and a
/// broken bind pose is kept.
const OTHER_POSE_MARGIN: f32 = 2.0;
/// As a share of a torso or a limb: joints this near are in one place, but for rounding.
const SAME_PLACE: f32 = 1e-3;

/// The joint of each node that has one.
pub type Mapping = BTreeMap<NodeId, JointId>;

/// One character of a file.
#[derive(Clone, Debug, Default)]
pub struct Detected {
    pub mapping: Mapping,
    /// The entries of a VRM's humanoid table or a HumanIK definition in the file, which are taken as certain.
    pub stated: Mapping,
    /// Which of the poses showed it best.
    pub pose: usize,
    pub warnings: Vec<String>,
}

/// The characters in the file's order. With none, it gives one that holds what little the names tell.
/// `poses` are those in which the shape may show, the likeliest first.
pub fn detect(survey: &Survey, poses: &[&WorldPose]) -> Vec<Detected> {
    let skeletons: Vec<Skeleton> = poses.iter().map(|pose| Skeleton::new(survey, pose)).collect();
    let tables = survey
        .rig
        .humanik_characters
        .iter()
        .take(MOST_CHARACTERS)
        .cloned()
        .chain([vrm::read_table(&survey.rig.vrm_bones)]);
    let completed =
        |stated| Some(Detected { mapping: complete(survey, poses[0], &stated)?, stated, ..Detected::default() });
    let stated: Vec<Detected> = tables.filter_map(completed).collect();
    if !stated.is_empty() {
        return stated;
    }
    // In a file with skin, a spare armature with none is no character, and nor is a copy.
    let mut free = Vec::with_capacity(survey.rig.joints.len());
    for joint in survey.rig.joint_ids() {
        let moves_skin = !survey.has_skin || survey[joint].branch_area > 0.0;
        free.push(survey[joint].original.is_none() && survey.parent(joint).map_or(moves_skin, |parent| free[parent.0]));
    }
    let mut characters = Vec::new();
    let mut on_all_fours = false;
    while characters.len() < MOST_CHARACTERS {
        let mut best: Option<(usize, Figure)> = None;
        for (pose, skeleton) in skeletons.iter().enumerate() {
            match figure::search(skeleton, &free) {
                Search::Found(figure)
                    if best.as_ref().is_none_or(|best| figure.quality > best.1.quality + OTHER_POSE_MARGIN) =>
                {
                    best = Some((pose, *figure));
                }
                // An animal at a gallop is stretched out like a diver.
                Search::OnAllFours if pose == 0 && survey.is_motion_only() => {
                    on_all_fours = true;
                    break;
                }
                Search::OnAllFours => on_all_fours = true,
                _ => {}
            }
        }
        let Some((pose, mut figure)) = best else { break };
        let skeleton = &skeletons[pose];
        for (limb, chain) in Limb::ALL.into_iter().zip(&mut figure.limbs) {
            let end = chain.end.map(|end| placement::end_joint(skeleton, chain.lower, end));
            let upper = placement::upper_joint(skeleton, limb, [chain.upper, chain.lower], end);
            *chain = Chain::new(skeleton, upper, chain.lower, end);
        }

        let mapping = map_figure(skeleton, &figure, &free, Mapping::new());
        let has_skin = mapping.values().any(|&joint| survey[joint].branch_area > 0.0);
        // What is left of a control rig, or a spare armature, is no second character.
        if !characters.is_empty() && survey.has_skin && !has_skin {
            break;
        }
        for &joint in mapping.values() {
            if free[joint.0] {
                survey.branch(joint).into_iter().for_each(|taken| free[taken.0] = false);
            }
        }
        characters.push(Detected { mapping, stated: Mapping::new(), pose, warnings: figure.warnings });
    }
    characters.sort_by_key(|found| found.mapping.values().map(|&joint| survey.rig.joint(joint).source_index).min());
    if characters.is_empty() && on_all_fours {
        let warnings = vec!["The skeleton stands on four legs, so it was not taken for a humanoid.".to_owned()];
        characters.push(Detected { warnings, ..Detected::default() });
    } else if characters.is_empty() {
        let named = by_name::map(&skeletons[0]);
        characters
            .push(Detected { mapping: complete(survey, poses[0], &named).unwrap_or(named), ..Detected::default() });
    }
    characters
}

/// `given`, and whatever else the shape shows around it. `None` if it lacks one of the limbs' long bones.
pub fn complete(survey: &Survey, pose: &WorldPose, given: &Mapping) -> Option<Mapping> {
    let skeleton = Skeleton::new(survey, pose);
    let [left_arm, right_arm, left_leg, right_leg] = Limb::ALL.map(|limb| {
        let [upper, lower, end] = limb_nodes(limb).map(|node| given.get(&node).copied());
        Some(Chain::new(&skeleton, upper?, lower?, end))
    });
    let limbs = [left_arm?, right_arm?, left_leg?, right_leg?];
    let mut figure = Figure { limbs, head: given.get(&NodeId::Head).copied(), quality: 0.0, warnings: Vec::new() };
    figure.head = figure.head.or_else(|| head::find(&skeleton, &figure));

    let mut landmarks = given.clone();
    landmarks.retain(|&node, _| node == NodeId::Hips || Limb::ALL.map(NodeId::end).contains(&node));
    let mut mapping = given.clone();
    for (node, joint) in map_figure(&skeleton, &figure, &vec![true; pose.0.len()], landmarks) {
        let above = ancestors(node).find_map(|ancestor| mapping.get(&ancestor));
        let is_in_order = above.is_none_or(|&above| !survey.subtree_contains(joint, above));
        if is_in_order && !mapping.values().any(|&used| used == joint) {
            mapping.entry(node).or_insert(joint);
        }
    }
    Some(mapping)
}

/// The ancestors of `node` in a character that has every node, the nearest first.
pub fn ancestors(node: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(node.parent(), |ancestor| ancestor.parent())
}

fn map_figure(skeleton: &Skeleton, figure: &Figure, free: &[bool], mut mapping: Mapping) -> Mapping {
    trunk::map(skeleton, figure, &mut mapping);
    for limb in Limb::ALL {
        limb::map(skeleton, figure, limb, free, &mut mapping);
    }
    mapping
}

/// Fills the first of `nodes`, which are a chain, with `joints`. If there are too many, the first and last are kept.
fn fill_chain(mapping: &mut Mapping, nodes: &[NodeId], joints: &[JointId]) {
    let count = joints.len().min(nodes.len());
    for (place, &node) in nodes.iter().enumerate().take(count) {
        mapping.insert(node, joints[place * (joints.len() - 1) / (count - 1).max(1)]);
    }
}

/// Whether the name of `joint` agrees with its filling `node`.
pub fn is_named_as(survey: &Survey, joint: JointId, node: NodeId) -> bool {
    let hint = survey[joint].hint;
    let on_side = hint.side.is_none() || hint.side == node.limb().map(Limb::side);
    // A roll bone may be named for the bone that it serves, as `upperarm02`.
    let names_segment = node.parent().and_then(part_of).is_some_and(|part| hint.parts.first() == Some(&part));
    on_side
        && part_of(node).map_or(hint.role == Role::Twist || names_segment, |part| {
            hint.parts.contains(&part) || (part == Part::Palm && hint.digit.is_some())
        })
}

/// The part of the body that `node` is; `None` for the roll bones and the nodes above the hips.
pub fn part_of(node: NodeId) -> Option<Part> {
    let Some(limb) = node.limb() else {
        return match node {
            NodeId::Hips => Some(Part::Hips),
            NodeId::Head => Some(Part::Head),
            _ if NodeId::spine().contains(&node) => Some(Part::Spine),
            _ => NodeId::neck().contains(&node).then_some(Part::Neck),
        };
    };
    let in_hand = ik_core::Digit::ALL.iter().any(|&digit| NodeId::digit(limb, digit)[0] == node);
    match limb_nodes(limb).iter().position(|&main| main == node) {
        Some(place) => Some(limb_parts(limb.is_arm())[place]),
        None if node < NodeId::segment(limb, Segment::Upper) => Some(Part::Collar),
        None if node < NodeId::end(limb) => None,
        None if !limb.is_arm() => Some(Part::Toe),
        None => Some(if in_hand || node == NodeId::digit_base(limb) { Part::Palm } else { Part::Finger }),
    }
}

/// In the order of [`limb_nodes`].
fn limb_parts(is_arm: bool) -> [Part; 3] {
    if is_arm { [Part::UpperArm, Part::ForeArm, Part::Hand] } else { [Part::Thigh, Part::Shin, Part::Foot] }
}

/// A Cauchy loss, `weight * ln(1 + (deviation / scale)²)`. It grows slowly, as real rigs are often far off.
#[derive(Clone, Copy)]
struct Loss {
    /// In points.
    weight: f32,
    /// The usual deviation among real rigs, in the deviation's unit.
    scale: f32,
}

impl Loss {
    fn cost(self, deviation: f32) -> f32 {
        let scaled = deviation / self.scale;
        self.weight * (scaled * scaled).ln_1p()
    }
}

/// The first of the items with the highest score.
fn best_by<T>(items: impl IntoIterator<Item = T>, mut score: impl FnMut(&T) -> f32) -> Option<T> {
    let scored = items.into_iter().map(|item| (score(&item), item)).filter(|(score, _)| !score.is_nan());
    scored.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, item)| item)
}
