//! How sure the character's definition is.

use ik_core::{Limb, NodeId};

use crate::check::subject::{Subject, joint_name, limb_nodes, part_name};
use crate::check::{Fault, Finding, Unit};
use crate::document::{Model, Scene, Stance};
use crate::import::humanoid::Slot;
use crate::import::rig::LocalPose;

/// Degrees that a bone may be from a T-stance without remark.
const STANCE_TOLERANCE: f32 = 15.0;
/// A segment shorter than this share of its limb has no usable length.
const SHORTEST_SEGMENT: f32 = 0.01;

pub fn why_unsolvable(model: &Model) -> Finding {
    let problem = model.problem().unwrap_or("No humanoid was found in the file.");
    let missing = model.analysis.missing();
    let finding = zero_length_limb(model).unwrap_or_else(|| Finding {
        node: missing.first().copied(),
        ..Finding::new(Fault::Unsolvable, problem).measuring(missing.len() as f32, Unit::Count)
    });
    Finding { scene: Some(Box::new(Scene { stance: Stance::Rest, ..Scene::default() })), ..finding }
}

fn zero_length_limb(model: &Model) -> Option<Finding> {
    let rest = LocalPose::rest(&model.rig).to_world(&model.rig);
    Limb::ALL.into_iter().find_map(|limb| {
        let nodes = limb_nodes(limb);
        let joints: Vec<_> = nodes.iter().map(|&node| model.analysis.slot(node).joint()).collect::<Option<_>>()?;
        let lengths = [0, 1].map(|bone| rest.position(joints[bone]).distance(rest.position(joints[bone + 1])));
        let bone = lengths.iter().position(|&length| length <= SHORTEST_SEGMENT * (lengths[0] + lengths[1]))?;
        let part = part_name(limb, ["upper arm", "forearm"][bone], ["thigh", "shin"][bone]);
        let [from, to] = [bone, bone + 1].map(|at| joint_name(&model.rig, joints[at]));
        let finding = Finding::new(Fault::ZeroLengthLimb, format!("The {part} has no length: {to} lies on {from}."));
        let spot = Some(rest.position(joints[bone]));
        Some(Finding { node: Some(nodes[bone]), joint: Some(from), spot, ..finding.measuring(0.0, Unit::Cm) })
    })
}

/// Only the required nodes count: a wrong guess at a finger twists no other joint.
pub fn doubts(subject: &Subject) -> Vec<Finding> {
    let guess = |&node: &NodeId| match subject.model.analysis.slot(node) {
        Slot::Guessed(joint) => Some((node, joint)),
        _ => None,
    };
    let guesses: Vec<_> = NodeId::REQUIRED.iter().filter_map(guess).collect();
    let Some(&(_, first)) = guesses.first() else { return Vec::new() };
    let list: Vec<_> =
        guesses.iter().map(|&(node, joint)| format!("{node} = {}", joint_name(subject.rig(), joint))).collect();
    let message = format!("Guessed from the skeleton's shape, as the names do not confirm it: {}.", list.join(", "));
    let finding = subject.joint_finding(Fault::DoubtfulMapping, first, Stance::TStance, message);
    vec![finding.measuring(guesses.len() as f32, Unit::Count)]
}

pub fn virtual_joints(subject: &Subject) -> Vec<Finding> {
    let nodes: Vec<_> = subject.character.nodes().filter(|&node| subject.humanoid.joint(node).is_none()).collect();
    let Some(&first) = nodes.first() else { return Vec::new() };
    let names: Vec<_> = nodes.iter().map(|node| node.name()).collect();
    let message = format!("The rig has no joint for {}; a virtual one stands in.", names.join(", "));
    let finding = subject.finding(Fault::VirtualJoint, first, &subject.slack_scene(Stance::TStance), 0.0, message);
    vec![finding.measuring(nodes.len() as f32, Unit::Count)]
}

pub fn distance_from_t_stance(subject: &Subject) -> Vec<Finding> {
    let is_limb = |node: NodeId| node.limb().is_some_and(|limb| limb_nodes(limb)[..2].contains(&node));
    let changes = subject.model.analysis.changes.iter().filter(|change| is_limb(change.node));
    let worst = changes.max_by(|a, b| a.degrees.total_cmp(&b.degrees)).filter(|it| it.degrees > STANCE_TOLERANCE);
    let describe = |node: NodeId, degrees: f32| {
        let message = format!("{node} had to turn {degrees:.0}° to make a T-stance.");
        let scene = subject.slack_scene(Stance::Rest);
        subject.finding(Fault::NotTStance, node, &scene, 0.0, message).measuring(degrees, Unit::Degrees)
    };
    worst.map(|change| describe(change.node, change.degrees)).into_iter().collect()
}
