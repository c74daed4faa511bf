//! The HumanIK character definitions in a file.

use std::collections::BTreeMap;

use ik_core::NodeId;

use super::nodes::Hierarchy;
use crate::JointId;

/// A joint fills a node by being connected to the character's property of that name: `LeftArmLink`.
pub(super) fn read(scene: &ufbx::Scene, hierarchy: &Hierarchy) -> Vec<BTreeMap<NodeId, JointId>> {
    let link = |connection: &ufbx::Connection| {
        let node = NodeId::from_name(connection.dst_prop.strip_suffix("Link")?)?;
        let is_joint = connection.src.type_ == ufbx::ElementType::Node;
        Some((node, hierarchy.joint_of(connection.src.typed_id).filter(|_| is_joint)?))
    };
    scene
        .characters
        .iter()
        .map(|character| character.element.connections_dst.iter().filter_map(link).collect())
        .collect()
}
