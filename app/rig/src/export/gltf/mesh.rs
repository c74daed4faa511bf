//! A rig's meshes and skins, written as glTF.

use glam::{Affine3A, Mat4, Vec2, Vec3};
use serde_json::{Value, json};

use super::glb::{Glb, UNSIGNED_INT, UNSIGNED_SHORT};
use crate::{Influence, JointId, Mesh, Morph, MorphOffset, Rig};

/// `parts` are all that one node holds, and have the same skin and morphs.
pub(super) fn write(glb: &mut Glb, rig: &Rig, parts: &[Mesh]) {
    let (first, node) = (&parts[0], parts[0].holder.0);
    let mut holder_slot = 0;
    if let Some(skin) = first.skin.map(|skin| &rig.skins[skin.0]) {
        let mut bound: Vec<_> = skin.joints.iter().copied().zip(skin.joint_from_mesh.iter().copied()).collect();
        // glTF has no unweighted vertex, so the node that moves those joins the skin.
        let has_unweighted =
            |part: &Mesh| (0..part.positions.len()).any(|vertex| part.influences_of(vertex)[0].weight == 0.0);
        holder_slot = skin.joints.iter().position(|&joint| joint == first.holder).unwrap_or(bound.len());
        if holder_slot == bound.len() && parts.iter().any(has_unweighted) {
            bound.push((first.holder, Affine3A::IDENTITY));
        }
        let skin = write_skin(glb, &bound);
        glb.list("nodes")[node]["skin"] = skin.into();
    }
    let primitives: Vec<Value> = parts.iter().map(|part| primitive(glb, rig, part, holder_slot as u16)).collect();
    let mut mesh = json!({"name": first.name, "primitives": primitives});
    if !first.morphs.is_empty() {
        mesh["weights"] = first.morphs.iter().map(|morph| morph.rest_weight).collect();
        mesh["extras"] = json!({"targetNames": Value::from_iter(first.morphs.iter().map(|morph| morph.name.as_str()))});
    }
    let mesh = glb.push("meshes", mesh);
    glb.list("nodes")[node]["mesh"] = mesh.into();
}

/// From each joint and its inverse bind matrix.
pub(super) fn write_skin(glb: &mut Glb, bound: &[(JointId, Affine3A)]) -> usize {
    let matrices: Vec<_> = bound.iter().map(|&(_, matrix)| Mat4::from(matrix).to_cols_array()).collect();
    let (joints, matrices) = (Value::from_iter(bound.iter().map(|(joint, _)| joint.0)), glb.push_floats(&matrices));
    glb.push("skins", json!({"joints": joints, "inverseBindMatrices": matrices}))
}

fn primitive(glb: &mut Glb, rig: &Rig, mesh: &Mesh, holder_slot: u16) -> Value {
    let (positions, normals) = mesh.morphed(&vec![0.0; mesh.morphs.len()]);
    let normals: Vec<_> = normals.into_iter().map(|normal| normal.normalize_or(Vec3::Y).to_array()).collect();
    let position = glb.push_floats::<3>(bytemuck::cast_slice(&positions));
    give_bounds(&mut glb.list("accessors")[position], positions.iter().copied());
    let mut attributes = json!({"POSITION": position, "NORMAL": glb.push_floats(&normals)});
    let is_textured = mesh.material.is_some_and(|material| rig.materials[material.0].textures().next().is_some());
    if is_textured || !mesh.uvs.is_empty() {
        let mut uvs = mesh.uvs.clone();
        uvs.resize(positions.len(), Vec2::ZERO);
        attributes["TEXCOORD_0"] = glb.push_floats::<2>(bytemuck::cast_slice(&uvs)).into();
    }
    if !mesh.colors.is_empty() {
        attributes["COLOR_0"] = glb.push_floats::<4>(bytemuck::cast_slice(&mesh.colors)).into();
    }
    for set in 0..mesh.influences_per_vertex / 4 {
        let influences = (0..positions.len()).map(|vertex| match mesh.influences_of(vertex).as_chunks::<4>().0[set] {
            [first, a, b, c] if set == 0 && first.weight == 0.0 => {
                [Influence { slot: holder_slot, weight: 1.0 }, a, b, c]
            }
            four => four,
        });
        let (slots, weights): (Vec<_>, Vec<_>) =
            influences.map(|four| (four.map(|it| it.slot.to_le_bytes()), four.map(|it| it.weight))).unzip();
        attributes[format!("JOINTS_{set}")] =
            glb.push_accessor(slots.as_flattened().as_flattened(), UNSIGNED_SHORT, slots.len(), "VEC4").into();
        attributes[format!("WEIGHTS_{set}")] = glb.push_floats(&weights).into();
    }
    let indices: Vec<u8> = mesh.triangles.as_flattened().iter().flat_map(|index| index.to_le_bytes()).collect();
    let indices = glb.push_accessor(&indices, UNSIGNED_INT, 3 * mesh.triangles.len(), "SCALAR");
    let mut primitive = json!({"attributes": attributes, "indices": indices});
    if let Some(material) = mesh.material {
        primitive["material"] = material.0.into();
    }
    if !mesh.morphs.is_empty() {
        let target = |morph| {
            let [position, normal] = [|it: &MorphOffset| it.position, |it: &MorphOffset| it.normal]
                .map(|part| offsets(glb, positions.len(), morph, part));
            json!({"POSITION": position, "NORMAL": normal})
        };
        primitive["targets"] = mesh.morphs.iter().map(target).collect();
    }
    primitive
}

/// A sparse accessor of `count` vectors.
fn offsets(glb: &mut Glb, count: usize, morph: &Morph, part: fn(&MorphOffset) -> Vec3) -> usize {
    let moved = || morph.offsets.iter().filter(|offset| part(offset) != Vec3::ZERO);
    let indices: Vec<_> = moved().map(|offset| offset.vertex.to_le_bytes()).collect();
    let mut accessor = json!({"componentType": super::glb::FLOAT, "count": count, "type": "VEC3"});
    give_bounds(&mut accessor, moved().map(part).chain((indices.len() < count).then_some(Vec3::ZERO)));
    if !indices.is_empty() {
        let values: Vec<u8> = moved().flat_map(|offset| part(offset).to_array()).flat_map(f32::to_le_bytes).collect();
        accessor["sparse"] = json!({
            "count": indices.len(),
            "indices": {"bufferView": glb.push_view(indices.as_flattened()), "componentType": UNSIGNED_INT},
            "values": {"bufferView": glb.push_view(&values)},
        });
    }
    glb.push("accessors", accessor)
}

fn give_bounds(accessor: &mut Value, points: impl Iterator<Item = Vec3> + Clone) {
    accessor["min"] = json!(points.clone().reduce(Vec3::min));
    accessor["max"] = json!(points.reduce(Vec3::max));
}
