//! Writes poses as a glTF animation.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::carry;
use super::clip_writer::{ClipWriter, path_of};
use super::embed::remove;
use super::glb::Glb;
use super::tracks::Track;
use crate::export::BaseClip;
use crate::export::shear::Stretch;
use crate::files::whole_number;
use crate::{Joint, JointId, LocalPose, Rig, Trs, WorldPose};

/// A change of less than this share is rounding, left by the way through world space.
const ROUNDING: f32 = 1e-6;

/// Keys every bone's rotation, whatever leaves its rest value, and whatever another clip moves: players that switch
/// clips keep what the new one does not key.
pub(super) fn add(glb: &mut Glb, rig: &Rig, name: &str, times: &[f32], poses: &[WorldPose], base: Option<&BaseClip>) {
    let keyed_elsewhere = keyed_by_clips(rig);
    let rest_world = LocalPose::rest(rig).to_world(rig);
    let first = rest_world.0[0].translation;
    let size = rest_world.0.iter().map(|world| world.translation.distance(first)).fold(0.0, f32::max);
    let kept_curves = base.map(|base| carry::untouched_curves(rig, base, times, poses, size)).unwrap_or_default();
    let mut writer = ClipWriter::new(glb, times);
    if let Some(base) = base {
        carry::values(&mut writer, rig, base);
    }
    for id in rig.joint_ids() {
        let (joint, Track { locals, stretches }) = (rig.joint(id), Track::new(rig, id, poses));
        let (node, rest) = (joint.source_index, joint.rest);
        let keyed =
            |path, moves: &dyn Fn(&Trs) -> bool| keyed_elsewhere.contains(&(id, path)) || locals.iter().any(moves);
        let in_world = |step| joint.parent.map_or(step, |parent| poses[0][parent].transform_vector3(step));
        let shifts = |local: &Trs| in_world(local.translation - rest.translation).length() > ROUNDING * size;
        let turns = |local: &Trs| (local.rotation * rest.rotation.conjugate()).xyz().length() > ROUNDING;
        let scales = |local: &Trs| (local.scale - rest.scale).abs().cmpgt(ROUNDING * rest.scale.abs()).any();

        let channels_before = writer.channels.len();
        let kept = |path| kept_curves.get(&(id, path)).filter(|_| stretches.is_empty());
        if let Some(curve) = kept("translation") {
            writer.curve(node, curve);
        } else if keyed("translation", &shifts) {
            writer.vectors(node, "translation", locals.iter().map(|local| local.translation));
        }
        // A clip may not be empty.
        let is_last_chance = id.0 + 1 == rig.joints.len() && writer.channels.is_empty();
        if let Some(curve) = kept("rotation") {
            writer.curve(node, curve);
        } else if joint.is_bone || is_last_chance || keyed("rotation", &turns) {
            writer.rotations(node, locals.iter().map(|local| local.rotation));
        }
        if let Some(curve) = kept("scale") {
            writer.curve(node, curve);
        } else if keyed("scale", &scales) {
            writer.vectors(node, "scale", locals.iter().map(|local| local.scale));
        }
        if writer.channels.len() > channels_before {
            replace_matrix(&mut writer.glb.list("nodes")[node], rest);
        }
        if !stretches.is_empty() {
            add_stretch_nodes(&mut writer, rig, joint, &stretches);
        }
    }
    writer.finish(name);
}

fn keyed_by_clips(rig: &Rig) -> HashSet<(JointId, &'static str)> {
    rig.clips.iter().flat_map(|clip| &clip.channels).map(|channel| (channel.joint, path_of(&channel.curve))).collect()
}

/// glTF forbids a matrix on a node that is animated.
fn replace_matrix(node: &mut Value, rest: Trs) {
    if remove(node, "matrix").is_some() {
        node["translation"] = json!(rest.translation);
        node["rotation"] = json!(rest.rotation);
        node["scale"] = json!(rest.scale);
    }
}

/// Puts two nodes between `joint` and its parent. They do nothing at rest and in other clips.
fn add_stretch_nodes(writer: &mut ClipWriter, rig: &Rig, joint: &Joint, stretches: &[Stretch]) {
    let (glb, node) = (&mut *writer.glb, joint.source_index);
    let inner = glb.push("nodes", json!({"name": format!("LimberUnturn{node}"), "children": [node]}));
    let outer = glb.push("nodes", json!({"name": format!("LimberStretch{node}"), "children": [inner]}));
    let relink = |list: Option<&mut Value>| {
        let entries = list.and_then(Value::as_array_mut).into_iter().flatten();
        entries.filter(|entry| whole_number(entry) == Some(node)).for_each(|entry| *entry = outer.into());
    };
    match joint.parent {
        Some(parent) => relink(glb.list("nodes")[rig.joint(parent).source_index].get_mut("children")),
        None => glb.entries("scenes").for_each(|scene| relink(scene.get_mut("nodes"))),
    }
    writer.rotations(outer, stretches.iter().map(|stretch| stretch.axes));
    writer.vectors(outer, "scale", stretches.iter().map(|stretch| stretch.scale));
    writer.rotations(inner, stretches.iter().map(|stretch| stretch.axes.conjugate()));
}
