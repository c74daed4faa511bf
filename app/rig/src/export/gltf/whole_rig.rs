//! A rig that did not come from glTF, written as glTF. Its nodes, materials, images and clips keep their places.

use glam::{Quat, Vec3};
use serde_json::{Map, Value, json};

use super::clip_writer::ClipWriter;
use super::glb::Glb;
use super::{material, mesh};
use crate::export::{ExportError, GENERATOR};
use crate::files::Blob;
use crate::{Clip, JointId, LocalPose, Rig};

pub(super) fn write(rig: &Rig, image_files: &[Blob]) -> Result<Glb, ExportError> {
    let mut glb = Glb::new(Map::from_iter([("asset".into(), json!({"version": "2.0", "generator": GENERATOR}))]));
    let mut children = vec![Vec::new(); rig.joints.len()];
    let mut roots = Vec::new();
    for (index, joint) in rig.joints.iter().enumerate() {
        joint.parent.map_or(&mut roots, |parent| &mut children[parent.0]).push(index);
    }
    for (joint, children) in rig.joints.iter().zip(children) {
        let mut node = json!({"name": joint.name, "translation": joint.rest.translation});
        if joint.rest.rotation != Quat::IDENTITY {
            node["rotation"] = json!(joint.rest.rotation);
        }
        if joint.rest.scale != Vec3::ONE {
            node["scale"] = json!(joint.rest.scale);
        }
        if !children.is_empty() {
            node["children"] = children.into();
        }
        glb.push("nodes", node);
    }
    material::write(&mut glb, rig, image_files)?;
    rig.meshes.chunk_by(|one, next| one.holder == next.holder).for_each(|parts| mesh::write(&mut glb, rig, parts));
    // A tree's joints follow each other in the rig.
    let tree_of = |joint: usize| roots.partition_point(|&root| root <= joint);
    if glb.entries("skins").next().is_none() {
        mark_bones(&mut glb, rig, tree_of);
    }
    // A skin's joints must have a common root.
    let spans_trees = |skin: &mut Value| {
        let joints = skin["joints"].as_array().into_iter().flatten().filter_map(Value::as_u64);
        joints.map(|joint| tree_of(joint as usize)).collect::<std::collections::BTreeSet<_>>().len() > 1
    };
    if glb.entries("skins").any(spans_trees) {
        roots = vec![glb.push("nodes", json!({"name": "Scene", "children": roots}))];
    }
    glb.push("scenes", json!({"nodes": roots}));
    glb.json.insert("scene".into(), Value::from(0));
    rig.clips.iter().for_each(|clip| write_clip(&mut glb, clip));
    Ok(glb)
}

/// With a skin for each tree, as glTF has no other way to call a node a bone.
fn mark_bones(glb: &mut Glb, rig: &Rig, tree_of: impl Fn(usize) -> usize) {
    let rest = LocalPose::rest(rig).to_world(rig);
    let is_bone = |&joint: &JointId| rig.joint(joint).is_bone && rest[joint].matrix3.determinant().is_normal();
    let bones: Vec<_> = rig.joint_ids().filter(is_bone).map(|bone| (bone, rest[bone].inverse())).collect();
    for tree in bones.chunk_by(|(one, _), (next, _)| tree_of(one.0) == tree_of(next.0)) {
        mesh::write_skin(glb, tree);
    }
}

/// The morph weights come first, where [`ValueChannel::source_index`](crate::ValueChannel) has them.
fn write_clip(glb: &mut Glb, clip: &Clip) {
    let mut writer = ClipWriter::new(glb, clip.channels.first().map_or(&[0.0], |first| first.curve.times()));
    clip.value_channels.iter().for_each(|channel| writer.morph_weights(channel));
    clip.channels.iter().for_each(|channel| writer.curve(channel.joint.0, &channel.curve));
    if !writer.channels.is_empty() {
        writer.finish(&clip.name);
    }
}
