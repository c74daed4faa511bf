//! Blend shapes, as morphs, and the curves of their weights.

use std::collections::BTreeSet;

use glam::Vec3;

use super::keys::constant;
use super::mesh::{Corners, Geometry};
use super::nodes::Hierarchy;
use super::space::vector;
use super::takes::Take;
use crate::files::Cause;
use crate::files::error::damaged;
use crate::files::limits::{self, Budget};
use crate::{Morph, MorphOffset, Morphed, Rig, ValueChannel};

/// A channel's place here is its morph's `target`.
pub(super) fn channels_of(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendChannel> {
    mesh.blend_deformers.iter().flat_map(|deformer| &deformer.channels)
}

/// One for each channel, from its full shape, also where that leaves these corners alone.
pub(super) fn morphs(geometry: &Geometry, corners: &Corners, budget: &Budget) -> Result<Vec<Morph>, Cause> {
    let morph = |(target, channel): (usize, &ufbx::BlendChannel)| {
        let name = channel.element.name[..channel.element.name.floor_char_boundary(256)].to_owned();
        budget.spend(1, size_of::<Morph>() + name.len())?;
        let mut offsets = Vec::new();
        if let Some(shape) = &channel.target_shape {
            budget.spend(shape.num_offsets, size_of::<u32>())?;
            for (index, (&point, &offset)) in shape.offset_vertices.iter().zip(&shape.position_offsets).enumerate() {
                let share = shape.offset_weights.get(index).map_or(1.0, |&share| share as f32);
                let position = geometry.node_from_geometry.transform_vector3(geometry.space.point(offset)) * share;
                let normal = shape
                    .normal_offsets
                    .get(index)
                    .map_or(Vec3::ZERO, |&normal| geometry.normal_turn * vector(normal).as_vec3() * share);
                if !limits::in_range([position, normal].map(|part| part.to_array()).as_flattened()) {
                    return Err(damaged!("blend shape {name:?} holds NaN or an absurdly large number"));
                }
                for vertex in corners.at_point(point).filter(|_| [position, normal] != [Vec3::ZERO; 2]) {
                    budget.spend(1, size_of::<MorphOffset>())?;
                    offsets.push(MorphOffset { vertex, position, normal });
                }
            }
        }
        offsets.sort_by_key(|offset| offset.vertex);
        offsets.dedup_by_key(|offset| offset.vertex);
        Ok(Morph { name, target, rest_weight: weight(channel.weight), offsets })
    };
    channels_of(geometry.mesh).enumerate().map(morph).collect()
}

/// For each mesh of the rig whose weights the take keys, those of all its morphs.
pub(super) fn curves(
    take: &Take,
    hierarchy: &Hierarchy,
    rig: &Rig,
    budget: &Budget,
) -> Result<Vec<ValueChannel>, Cause> {
    let holders: BTreeSet<_> = rig.meshes.iter().map(|mesh| mesh.holder).collect();
    let keyed: BTreeSet<u32> =
        take.stack.layers.iter().flat_map(|layer| &layer.anim_props).map(|keyed| keyed.element.element_id).collect();
    let mut channels = Vec::new();
    for node in hierarchy.nodes.iter().filter(|node| holders.contains(&node.joint)) {
        let Some(mesh) = &node.source.mesh else { continue };
        // Before version 7 the curve is on a property that drives the channel.
        let is_keyed = |channel: &ufbx::BlendChannel| {
            let drivers = channel.element.connections_dst.iter().filter(|link| !link.src_prop.is_empty());
            keyed.contains(&channel.element.element_id)
                || drivers.into_iter().any(|link| keyed.contains(&link.src.element_id))
        };
        if !channels_of(mesh).any(is_keyed) {
            continue;
        }
        let curve = |channel: &ufbx::BlendChannel| {
            let weight_at = |time| weight(ufbx::evaluate_blend_weight(&take.stack.anim, channel, take.start + time));
            if is_keyed(channel) { take.on_frames(weight_at, budget) } else { Ok(constant(weight(channel.weight))) }
        };
        channels.push(ValueChannel {
            source_index: channels.len(),
            morphed: Some(Morphed { holder: node.joint, first_target: 0 }),
            components: channels_of(mesh).map(curve).collect::<Result<_, _>>()?,
        });
    }
    Ok(channels)
}

/// 0 for one that is no sane number.
fn weight(weight: f64) -> f32 {
    const GREATEST: f64 = 1e3;
    if weight.abs() <= GREATEST { weight as f32 } else { 0.0 }
}
