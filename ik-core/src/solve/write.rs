//! Puts the solved turns back on the nodes. A part that has not moved keeps its bits.

use std::ops::Range;

use glam::{Quat, Vec3, Vec3A};

use super::collar::Mount;
use super::goals::scaling;
use super::limb::{LimbPose, LimbStance};
use super::request::Request;
use super::trunk::{Body, Stretch, Trunk};
use crate::character::{Slot, reorient_scale};
use crate::math::{lerp, vector_part};
use crate::{EffectorId, NodeId, PropertyId, SolvingSteps, Transform};

/// A part that moved less than this many metres, and turned less than this many radians, only differs by rounding.
const UNMOVED: f32 = 4e-7;

/// Moves the nodes in `slots` as one part, which turns by `turn` while its point at `from` goes to `to`.
pub(super) fn carry(
    request: &Request,
    world: &mut [Transform],
    slots: Range<Slot>,
    from: Vec3A,
    to: Vec3A,
    turn: Quat,
) {
    if (to - from).abs().max(vector_part(turn).abs()).cmplt(Vec3A::splat(UNMOVED)).all() {
        return;
    }
    let (pivot, shift) = (Vec3A::from(request.world_point(from)), (to - from) * request.metre);
    for node in &mut world[slots] {
        node.translation = (pivot + (shift + turn * (Vec3A::from(node.translation) - pivot))).into();
        node.rotation = turn * node.rotation;
    }
}

pub(super) fn trunk(request: &Request, world: &mut [Transform], trunk: &Trunk, body: &Body, head: Quat) {
    let character = request.character;
    let hips_before = world[character.hips].translation;
    carry(request, world, character.hips..character.hips + 1, trunk.hips, body.hips, body.turns[0]);
    if let Some(slot) = character.t_stance().layout.slot(NodeId::HipsTranslation) {
        let shift = world[character.hips].translation - hips_before;
        world[slot].translation += shift;
    }
    let mut joint = body.hips;
    for (below, slot) in character.spine.clone().chain(character.neck.clone()).enumerate() {
        joint += body.turns[below] * trunk.bones[below];
        let (turn, stretch) = match below + 1 {
            link if link == trunk.links => (head, Stretch::NONE),
            link => (body.turns[link], if link <= trunk.chest { trunk.spine_stretch } else { trunk.neck_stretch }),
        };
        scale_for(request, &mut world[slot], stretch);
        carry(request, world, slot..slot + 1, request.point(world[slot].translation), joint, turn);
    }
    if let Some(factor) = scaling(request, world, EffectorId::Head).filter(|_| request.runs(SolvingSteps::HEAD)) {
        let slot = character.neck.end - 1;
        world[slot].scale *= character.scale_in_joint_axes(slot, factor);
    }
}

pub(super) fn limb(request: &Request, world: &mut [Transform], limb: &LimbStance, mount: &Mount, pose: &LimbPose) {
    let shape = &request.character.limbs[limb.limb as usize];
    if let Some(collar) = shape.collar {
        carry(
            request,
            world,
            collar..shape.upper,
            limb.collar,
            mount.collar_joint,
            (mount.turn * mount.collar).normalize(),
        );
    }
    let (mut from, mut to) = (limb.root, mount.root);
    for (slots, bone, turn) in
        [(shape.upper..shape.lower, limb.upper, pose.upper), (shape.lower..shape.end, limb.lower, pose.lower)]
    {
        let turn = (mount.turn * turn).normalize();
        if pose.stretch != 1.0 {
            lengthen(
                request,
                &mut world[slots.clone()],
                Stretch { axis: bone.normalize_or(Vec3A::X), ratio: pose.stretch },
            );
        }
        carry(request, world, slots, from, to, turn);
        (from, to) = (from + bone, to + turn * bone * pose.stretch);
    }
    if limb.end_scaling != Vec3::ONE {
        resize(&mut world[shape.end..shape.after], limb.end_scaling);
    }
    let end = (mount.turn * pose.end).normalize();
    match limb.base.filter(|_| pose.base != pose.end) {
        Some(base) => {
            carry(request, world, shape.end..shape.base.start, from, to, end);
            carry(
                request,
                world,
                shape.base.clone(),
                from + base,
                to + end * base,
                (mount.turn * pose.base).normalize(),
            );
            carry(request, world, shape.base.end..shape.after, from, to, end);
        }
        None => carry(request, world, shape.end..shape.after, from, to, end),
    }
}

/// Stretches a segment and its roll bones about the first of `nodes`.
fn lengthen(request: &Request, nodes: &mut [Transform], stretch: Stretch) {
    let start = Vec3A::from(nodes[0].translation);
    for node in nodes {
        node.translation = (start + stretch.of(Vec3A::from(node.translation) - start)).into();
        scale_for(request, node, stretch);
    }
}

/// Scales a node so that its skin stretches along the bone and keeps its volume. Where the bone is oblique to the
/// joint's axes this is the nearest scale without shear.
fn scale_for(request: &Request, node: &mut Transform, Stretch { axis, ratio }: Stretch) {
    if ratio != 1.0 {
        let girth = lerp(1.0, ratio.sqrt().recip(), request.number(PropertyId::StretchVolume));
        let along = node.rotation.conjugate() * axis;
        let factors = girth + along * along * (ratio - girth);
        let excess_volume = factors.element_product() / (ratio * girth * girth);
        node.scale *= Vec3::from(factors / cube_root_near_one(excess_volume));
    }
}

fn cube_root_near_one(value: f32) -> f32 {
    (0..3).fold(1.0 + (value - 1.0) / 3.0, |root, _| (2.0 * root + value / (root * root)) / 3.0)
}

/// Scales the first of `nodes` along its own axes, and all that hangs from it.
fn resize(nodes: &mut [Transform], factor: Vec3) {
    let Transform { translation: centre, rotation, .. } = nodes[0];
    for node in nodes {
        node.translation = centre + rotation * (factor * (rotation.conjugate() * (node.translation - centre)));
        node.scale *= reorient_scale(factor, node.rotation.conjugate() * rotation);
    }
}
