//! Skins, and the weights that bind vertices to them.

use glam::{Affine3A, Mat4};

use super::accessor::{Accessors, Table};
use super::schema::{Document, item};
use crate::files::error::damaged;
use crate::files::vertices::Weights;
use crate::files::{Cause, limits};
use crate::{Influence, Joint, JointId, Skin, SkinId};

/// The skins whose joints are in the scene, and the id of each of the file's skins. Marks their joints as bones.
pub(super) fn read(
    document: &Document,
    accessors: &Accessors,
    joint_of_node: &[Option<JointId>],
    joints: &mut [Joint],
) -> Result<(Vec<Skin>, Vec<Option<SkinId>>), Cause> {
    let (mut skins, mut ids) = (Vec::new(), Vec::new());
    for (index, skin) in document.skins.iter().enumerate() {
        let skin = read_skin(skin, accessors, joint_of_node).map_err(|cause| cause.within(format!("skin {index}")))?;
        ids.push(skin.is_some().then_some(SkinId(skins.len())));
        skins.extend(skin);
    }
    for joint in skins.iter().flat_map(|skin| &skin.joints) {
        joints[joint.0].is_bone = true;
    }
    Ok((skins, ids))
}

fn read_skin(
    skin: &gltf::json::Skin,
    accessors: &Accessors,
    joint_of_node: &[Option<JointId>],
) -> Result<Option<Skin>, Cause> {
    limits::check_count(skin.joints.len(), limits::NODES, "joints")?;
    let joints = skin.joints.iter().map(|&node| item(joint_of_node, node, "node").copied());
    let joints: Option<Vec<JointId>> = joints.collect::<Result<_, _>>()?;
    let Some(joints) = joints.filter(|joints| !joints.is_empty()) else { return Ok(None) };
    accessors.budget.spend(joints.len(), size_of::<Affine3A>())?;
    let mut joint_from_mesh = vec![Affine3A::IDENTITY; joints.len()];
    if let Some(index) = skin.inverse_bind_matrices {
        let table = accessors.table(index, &[16])?;
        if table.rows < joints.len() {
            return Err(damaged!("it has {} joints but {} bind matrices", joints.len(), table.rows));
        }
        for (slot, matrix) in joint_from_mesh.iter_mut().enumerate() {
            let numbers = table.row(slot);
            if !limits::in_range(&numbers) {
                return Err(damaged!("bind matrix {slot} holds NaN or an absurdly large number"));
            }
            *matrix = Affine3A::from_mat4(Mat4::from_cols_array(&numbers));
        }
    }
    Ok(Some(Skin { joints, joint_from_mesh }))
}

/// The `JOINTS_n` and `WEIGHTS_n` of a primitive.
pub(super) struct WeightSet {
    pub slots: Table,
    pub weights: Table,
}

/// The weights of `vertices`, each vertex's heaviest first and summing to 1.
pub(super) fn read_weights(sets: &[WeightSet], vertices: &[u32], slot_count: usize) -> Result<Weights, Cause> {
    let mut read = Weights::new(4 * sets.len(), vertices.len());
    let mut found: Vec<Influence> = Vec::new();
    for &vertex in vertices {
        found.clear();
        for set in sets {
            let row = |table: &Table| table.row::<4>(vertex as usize);
            for (slot, weight) in row(&set.slots).into_iter().zip(row(&set.weights)) {
                if !limits::in_range(&[weight]) {
                    return Err(damaged!("a skin weight of vertex {vertex} is NaN or absurdly large"));
                }
                // Unused places often hold a stray slot.
                if weight < f32::MIN_POSITIVE {
                    continue;
                }
                if !(0.0..slot_count as f32).contains(&slot) {
                    return Err(damaged!("vertex {vertex} is bound to joint {slot}, but its skin has {slot_count}"));
                }
                found.push(Influence { slot: slot as u16, weight });
            }
        }
        read.push(&mut found);
    }
    Ok(read)
}
