//! Skins, and the weights that bind vertices to them.

use std::collections::HashMap;

use super::nodes::Hierarchy;
use crate::files::Cause;
use crate::files::error::damaged;
use crate::files::limits::{self, Budget};
use crate::files::vertices::Weights;
use crate::{Influence, Rig, Skin, SkinId};

pub(super) struct Binding<'a> {
    pub id: SkinId,
    deformer: &'a ufbx::SkinDeformer,
    /// By cluster. Two clusters of one bone share its slot.
    slots: Vec<Option<u16>>,
}

impl<'a> Binding<'a> {
    /// Adds the skin to the rig, and marks its joints as bones. `None` if it has none.
    pub fn read(
        deformer: &'a ufbx::SkinDeformer,
        hierarchy: &Hierarchy,
        budget: &Budget,
        rig: &mut Rig,
    ) -> Result<Option<Self>, Cause> {
        budget.spend(deformer.clusters.len(), size_of::<glam::Affine3A>())?;
        let mut skin = Skin { joints: Vec::new(), joint_from_mesh: Vec::new() };
        let (mut slots, mut slot_of_joint) = (Vec::new(), HashMap::new());
        for cluster in &deformer.clusters {
            let joint_from_mesh = hierarchy.space.matrix(&cluster.mesh_node_to_bone);
            if !limits::in_range(&joint_from_mesh.to_cols_array()) {
                return Err(damaged!("a bind matrix holds NaN or an absurdly large number"));
            }
            let joint = cluster.bone_node.as_ref().and_then(|bone| hierarchy.joint_of(bone.element.typed_id));
            slots.push(joint.map(|joint| {
                *slot_of_joint.entry(joint).or_insert_with(|| {
                    rig.joints[joint.0].is_bone = true;
                    skin.joints.push(joint);
                    skin.joint_from_mesh.push(joint_from_mesh);
                    skin.joints.len() as u16 - 1
                })
            }));
        }
        Ok((!skin.joints.is_empty()).then(|| {
            rig.skins.push(skin);
            Self { id: SkinId(rig.skins.len() - 1), deformer, slots }
        }))
    }

    /// For vertices that are at these control points.
    pub fn weights(&self, points: &[u32], budget: &Budget) -> Result<Weights, Cause> {
        let mut weights = Weights::new(self.deformer.max_weights_per_vertex, points.len());
        let mut found: Vec<Influence> = Vec::new();
        for &point in points {
            let vertex = self.deformer.vertices.get(point as usize);
            let all = vertex.map_or(&[][..], |it| {
                &self.deformer.weights.as_ref()[it.weight_begin as usize..][..it.num_weights as usize]
            });
            budget.spend(all.len(), size_of::<Influence>())?;
            if !all.iter().all(|it| limits::in_range(&[it.weight as f32])) {
                return Err(damaged!("a skin weight of vertex {point} is NaN or absurdly large"));
            }
            let influence = |it: &ufbx::SkinWeight| {
                Some(Influence { slot: self.slots[it.cluster_index as usize]?, weight: it.weight as f32 })
            };
            found.clear();
            found.extend(all.iter().filter_map(influence).filter(|influence| influence.weight >= f32::MIN_POSITIVE));
            found.sort_by_key(|influence| influence.slot);
            found.dedup_by(|again, first| {
                first.weight += if again.slot == first.slot { again.weight } else { 0.0 };
                again.slot == first.slot
            });
            weights.push(&mut found);
        }
        Ok(weights)
    }

    pub fn is_dual_quaternion(&self) -> bool {
        self.deformer.skinning_method == ufbx::SkinningMethod::DualQuaternion
            || self.deformer.dq_weights.iter().any(|&share| share > 0.0)
    }
}
