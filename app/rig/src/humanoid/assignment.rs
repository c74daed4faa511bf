//! Lays the user's choice of joints over the detected mapping.

use std::collections::BTreeSet;

use ik_core::NodeId;

use super::mapping::{self, Detected, Mapping};
use super::setup::{JointName, Setup};
use super::survey::Survey;
use super::vocabulary::{without_fbx_escapes, without_namespace};
use crate::{JointId, WorldPose};

/// How many names a warning lists.
const LISTED: usize = 4;

pub struct Assigned {
    pub mapping: Mapping,
    /// The nodes whose joint the user or the file named.
    pub certain: BTreeSet<NodeId>,
    pub warnings: Vec<String>,
}

pub fn apply(survey: &Survey, pose: &WorldPose, detected: &Detected, setup: &Setup) -> Assigned {
    let (mut chosen, mut unknown, mut warnings) = (Mapping::new(), Vec::new(), Vec::new());
    for (&node, name) in &setup.joints {
        let Some(name) = name else { continue };
        let Some(joint) = find(survey, name, node, detected) else {
            unknown.push(format!("\"{}\" ({node})", name.to_string().escape_debug()));
            continue;
        };
        match chosen.iter().find(|(_, used)| **used == joint) {
            Some((first, _)) => warnings.push(format!(
                "The definition gives the joint \"{}\" to both {first} and {node}; it fills {first} only.",
                name.to_string().escape_debug()
            )),
            None => _ = chosen.insert(node, joint),
        }
    }
    if !unknown.is_empty() {
        let more =
            unknown.len().checked_sub(LISTED + 1).map(|more| format!(" and {} more", more + 1)).unwrap_or_default();
        warnings.push(format!(
            "The definition names joints that the rig lacks: {}{more}. Those nodes were mapped from the skeleton \
             instead; check that the definition is this character's.",
            unknown[..unknown.len().min(LISTED)].join(", ")
        ));
    }

    let overlaid = |base: &Mapping| {
        let mut mapping = base.clone();
        mapping.retain(|_, joint| !chosen.values().any(|used| used == joint));
        mapping.extend(&chosen);
        mapping
    };
    let mut mapping = overlaid(&detected.mapping);
    // With another hand come other fingers.
    if NodeId::REQUIRED.iter().any(|node| mapping.get(node) != detected.mapping.get(node)) {
        let mut main = detected.mapping.clone();
        main.retain(|node, _| {
            detected.stated.contains_key(node) || (NodeId::REQUIRED.contains(node) && *node != NodeId::Spine)
        });
        mapping = mapping::complete(survey, pose, &overlaid(&main)).unwrap_or(mapping);
    }
    // The empty slots of another rig's definition say nothing of this one.
    if unknown.len() <= chosen.len() {
        mapping.retain(|node, _| setup.joints.get(node) != Some(&None));
    }
    let is_certain = |node: &NodeId| chosen.contains_key(node) || detected.stated.get(node) == mapping.get(node);
    Assigned { certain: mapping.keys().copied().filter(is_certain).collect(), mapping, warnings }
}

/// By the exact name; failing that without namespaces, in any case, as Maya spells it, or after a prefix such
/// as `CC_Base_`.
fn find(survey: &Survey, wanted: &JointName, node: NodeId, detected: &Detected) -> Option<JointId> {
    let bare = without_namespace(wanted.name.trim()).to_lowercase();
    let in_maya = maya_spelling(wanted.name.trim());
    let mismatch = |name: &str| {
        let spelled = maya_spelling(name);
        let prefix = spelled.strip_suffix(&in_maya).filter(|_| !in_maya.is_empty());
        match prefix {
            _ if name == wanted.name => Some(0),
            Some(_) if without_namespace(name) == without_namespace(&wanted.name) => Some(1),
            Some(_) if without_namespace(name).to_lowercase() == bare => Some(2),
            Some(prefix) if !prefix.ends_with(char::is_alphabetic) || prefix == "mixamorig" => Some(3 + prefix.len()),
            _ => None,
        }
    };
    let hips = detected.mapping.get(&NodeId::Hips);
    let ranked = survey.rig.joint_ids().filter_map(|id| {
        let joint = survey.rig.joint(id);
        let mismatch = mismatch(&joint.name)?;
        let is_elsewhere = !hips.is_some_and(|&hips| survey.subtree_contains(hips, id));
        let is_not_detected = detected.mapping.get(&node) != Some(&id);
        Some(((mismatch, Some(joint.source_index) != wanted.index, is_not_detected, is_elsewhere, !joint.is_bone), id))
    });
    ranked.min().map(|(_, id)| id)
}

/// In lower case and with no namespace. Maya allows only letters, digits and `_` in a name, and writes any other
/// character as `_` or as an FBX escape.
fn maya_spelling(name: &str) -> String {
    without_namespace(&without_fbx_escapes(name)).to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "_")
}
