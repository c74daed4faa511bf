//! Carries what the solve does not own from the clip that it ran on into the new one.

use std::collections::HashMap;

use glam::Affine3A;
use serde_json::{Value, json};

use super::clip_writer::{ClipWriter, path_of};
use super::glb::{Glb, UNSIGNED_BYTE};
use crate::export::BaseClip;
use crate::files::whole_number;
use crate::{Curve, JointId, Rig, WorldPose};

/// A joint that is within this share of where its clip puts it was not moved: a few times the rounding of `f32`.
const UNTOUCHED: f32 = 4e-6;

/// The curves of the joints that only rode on their parents. They keep their own keys, so a step stays a step.
/// `size` is the rig's.
pub(super) fn untouched_curves<'a>(
    rig: &'a Rig,
    base: &BaseClip,
    times: &[f32],
    poses: &[WorldPose],
    size: f32,
) -> HashMap<(JointId, &'static str), &'a Curve> {
    if base.still_at.is_some() {
        return HashMap::new();
    }
    let clip = &rig.clips[base.index];
    let mut is_untouched = vec![true; rig.joints.len()];
    base.solved.iter().for_each(|joint| is_untouched[joint.0] = false);
    for (&time, pose) in times.iter().zip(poses) {
        let locals = clip.sample(rig, time);
        for joint in rig.joint_ids() {
            let world_from_parent = rig.joint(joint).parent.map_or(Affine3A::IDENTITY, |parent| pose[parent]);
            is_untouched[joint.0] &= agree(world_from_parent * locals[joint].to_affine(), pose[joint], size);
        }
    }
    let is_valid = |times: &[f32]| times[0] >= 0.0 && times.is_sorted_by(|earlier, later| earlier < later);
    let untouched = clip.channels.iter().filter(|it| is_untouched[it.joint.0] && is_valid(it.curve.times()));
    untouched.map(|channel| ((channel.joint, path_of(&channel.curve)), &channel.curve)).collect()
}

fn agree(one: Affine3A, other: Affine3A, size: f32) -> bool {
    let scale = one.matrix3.to_cols_array().into_iter().map(f32::abs).fold(0.0, f32::max);
    one.matrix3.abs_diff_eq(other.matrix3, UNTOUCHED * scale)
        && one.translation.distance(other.translation) <= UNTOUCHED * (size + one.translation.length())
}

/// The channels that move no joint, and the clip's `extras` and extensions. A still takes each channel's value then.
pub(super) fn values(writer: &mut ClipWriter, rig: &Rig, base: &BaseClip) {
    let source = writer.glb.entries("animations").nth(base.index).map_or(Value::Null, |source| source.clone());
    if base.still_at.is_none() {
        let others =
            ["extras", "extensions"].into_iter().filter_map(|key| Some((key.into(), source.get(key)?.clone())));
        writer.other_members.extend(others);
        // An extension may refer to a sampler by its place.
        if source.get("extensions").is_some() {
            writer.samplers.extend(source["samplers"].as_array().into_iter().flatten().cloned());
        }
    }
    for values in &rig.clips[base.index].value_channels {
        let mut channel = source["channels"][values.source_index].clone();
        let Some(sampler) = whole_number(&channel["sampler"]).map(|index| &source["samplers"][index]) else { continue };
        let sampler = match base.still_at {
            None => sampler.clone(),
            Some(_) if values.components.is_empty() => continue,
            Some(time) => {
                let output = push_like(writer.glb, &sampler["output"], &values.sample(time));
                json!({"input": writer.times, "output": output, "interpolation": "STEP"})
            }
        };
        channel["sampler"] = writer.samplers.len().into();
        writer.samplers.push(sampler);
        writer.channels.push(channel);
    }
}

/// Adds one value, as an accessor of the shape of the accessor `model`.
fn push_like(glb: &mut Glb, model: &Value, numbers: &[f32]) -> usize {
    let model = whole_number(model).and_then(|index| glb.list("accessors").get(index).cloned()).unwrap_or_default();
    // A switch, such as a node's visibility, must be a byte.
    if whole_number(&model["componentType"]) == Some(UNSIGNED_BYTE) && model["normalized"] != true && numbers.len() == 1
    {
        return glb.push_accessor(&[numbers[0] as u8], UNSIGNED_BYTE, 1, "SCALAR");
    }
    match model["type"].as_str() {
        Some("VEC2") => glb.push_floats::<2>(numbers.as_chunks().0),
        Some("VEC3") => glb.push_floats::<3>(numbers.as_chunks().0),
        Some("VEC4") => glb.push_floats::<4>(numbers.as_chunks().0),
        _ => glb.push_floats::<1>(numbers.as_chunks().0),
    }
}
