//! The node hierarchy, as joints whose matrices multiply.
//!
//! A node that does not take its parent's scale whole is at `parent · T · S(1 / parent's scale) · R · S`. An even scale
//! passes through `R`, and is folded into the node's own. An uneven one needs a *compensator*: one more joint, above the
//! node, that holds `T` and undoes the scale.

use glam::{Quat, Vec3};

use super::keys::{constant, joined, mapped};
use super::takes::{Motion, Take};
use super::{Inheritance, Placement, Space};
use crate::files::Cause;
use crate::files::error::damaged;
use crate::files::limits::{self, Budget};
use crate::{Channel, Curve, Joint, JointId, Keys, Rig, Trs};

/// A scale whose axes differ by a smaller share is even: the skin is off by 0.02 mm in a metre.
const EVEN: f32 = 2e-5;
/// A smaller scale cannot be undone, and hides what is below it.
const LEAST_SCALE: f32 = 1e-9;

pub(super) struct Hierarchy<'a> {
    pub space: Space,
    /// With parents first.
    pub nodes: Vec<Node<'a>>,
    /// The place in `nodes`, by the `typed_id` that `ufbx` gives. The scene's own root has none.
    places: Vec<Option<usize>>,
}

pub(super) struct Node<'a> {
    pub source: &'a ufbx::Node,
    pub joint: JointId,
    pub rest: Trs,
    /// A place in [`Hierarchy::nodes`].
    pub parent: Option<usize>,
    compensator: Option<JointId>,
}

impl<'a> Hierarchy<'a> {
    pub fn read(scene: &'a ufbx::Scene, space: Space) -> Result<Self, Cause> {
        let mut hierarchy = Self { space, nodes: Vec::new(), places: vec![None; scene.nodes.len()] };
        let children = |node: &'a ufbx::Node, place| node.children.iter().rev().map(move |child| (&**child, place));
        let mut waiting: Vec<_> = children(&scene.root_node, None).collect();
        while let Some((source, parent)) = waiting.pop() {
            let (place, rest) = (hierarchy.nodes.len(), space.transform(&source.local_transform));
            if !limits::in_range(
                &[rest.translation.extend(0.0), rest.rotation.into(), rest.scale.extend(0.0)]
                    .map(|part| part.to_array())
                    .concat(),
            ) {
                return Err(damaged!(
                    "the transform of node {:?} holds NaN or an absurdly large number",
                    source.element.name
                ));
            }
            hierarchy.places[source.element.typed_id as usize] = Some(place);
            hierarchy.nodes.push(Node { source, joint: JointId(place), rest, parent, compensator: None });
            waiting.extend(children(source, Some(place)));
        }
        Ok(hierarchy)
    }

    pub fn place_of(&self, typed_id: u32) -> Option<usize> {
        *self.places.get(typed_id as usize)?
    }

    pub fn joint_of(&self, typed_id: u32) -> Option<JointId> {
        self.place_of(typed_id).map(|place| self.nodes[place].joint)
    }

    /// Gives each node its joint, and a compensator if the rest pose or any take needs one.
    pub fn add_joints(&mut self, takes: &[Take], budget: &Budget, rig: &mut Rig) -> Result<(), Cause> {
        let at_rest = vec![None; self.nodes.len()];
        let mut is_uneven = vec![false; self.nodes.len()];
        for motions in takes.iter().map(|take| &take.motions).chain([&at_rest]) {
            for (is_uneven, scale) in is_uneven.iter_mut().zip(self.inherited_scales(motions, budget)?) {
                *is_uneven |=
                    scale.values.iter().any(|scale| !scale.abs_diff_eq(Vec3::splat(scale.x), EVEN * scale.x.abs()));
            }
        }
        for place in 0..self.nodes.len() {
            let source = self.nodes[place].source;
            let mut parent = self.nodes[place].parent.map(|parent| self.nodes[parent].joint);
            let mut add = |name, is_bone| {
                let source_index = rig.joints.len();
                rig.joints.push(Joint { name, parent, rest: Trs::IDENTITY, source_index, is_bone });
                *parent.insert(JointId(source_index))
            };
            if self.compensated_parent(place).is_some_and(|parent| is_uneven[parent]) {
                self.nodes[place].compensator = Some(add(format!("LimberCompensate{place}"), false));
            }
            self.nodes[place].joint = add(source.element.name.to_string(), source.bone.is_some());
        }
        for Channel { joint, curve } in self.channels(at_rest, None, budget)? {
            let rest = &mut rig.joints[joint.0].rest;
            match curve {
                Curve::Translation(keys) => rest.translation = keys.values[0],
                Curve::Rotation(keys) => rest.rotation = keys.values[0],
                Curve::Scale(keys) => rest.scale = keys.values[0],
            }
        }
        Ok(())
    }

    /// The joints' curves for each node's motion. Those that stay at the `rest` of a rig are left out.
    pub fn channels(
        &self,
        motions: Vec<Option<Motion>>,
        rest: Option<&Rig>,
        budget: &Budget,
    ) -> Result<Vec<Channel>, Cause> {
        let (scales, (top_turn, top_scale)) = (self.inherited_scales(&motions, budget)?, self.space.top_turn());
        let mut channels = Vec::new();
        for (place, (node, motion)) in self.nodes.iter().zip(motions).enumerate() {
            let is_keyed = motion.is_some();
            let mut add = |joint, curve: Curve| {
                let is_at_rest = |rig: &Rig| match &curve {
                    Curve::Scale(keys) => keys.values == [rig.joint(joint).rest.scale],
                    _ => !is_keyed,
                };
                if !rest.is_some_and(is_at_rest) {
                    channels.push(Channel { joint, curve });
                }
            };
            let Motion { mut translation, mut rotation, .. } = motion.unwrap_or_else(|| Motion::still(node.rest));
            let mut scale = scales[place].clone();
            if node.parent.is_none() {
                translation = mapped(translation, |value| top_turn * value * top_scale);
                rotation = mapped(rotation, |value: Quat| top_turn * value);
                scale = mapped(scale, |value| value * top_scale);
            }
            let undone = |scale: Vec3| scale.map(|size| if size.abs() < LEAST_SCALE { 1.0 } else { size.recip() });
            match (self.compensated_parent(place), node.compensator) {
                (Some(parent), Some(joint)) => add(joint, Curve::Scale(mapped(scales[parent].clone(), undone))),
                (Some(parent), None) => {
                    scale = joined([&scale, &scales[parent]], |own, parent| own * undone(parent), budget)?
                }
                (None, _) => {}
            }
            add(node.compensator.unwrap_or(node.joint), Curve::Translation(translation));
            add(node.joint, Curve::Rotation(rotation));
            add(node.joint, Curve::Scale(scale));
        }
        Ok(channels)
    }

    /// By joint; `None` for a compensator.
    pub fn placements(&self) -> Vec<Option<Placement>> {
        let of_node = |(place, node): (usize, &Node)| {
            let scaled_by = self.scaled_by(place).map(|place| self.nodes[place].joint);
            node.compensator.map(|_| None).into_iter().chain([Some(Placement::of(node.source, scaled_by))])
        };
        self.nodes.iter().enumerate().flat_map(of_node).collect()
    }

    /// Each node's own scale, times what it inherits along its own axes.
    fn inherited_scales(&self, motions: &[Option<Motion>], budget: &Budget) -> Result<Vec<Keys<Vec3>>, Cause> {
        let mut scales: Vec<Keys<Vec3>> = Vec::with_capacity(self.nodes.len());
        for (place, (node, motion)) in self.nodes.iter().zip(motions).enumerate() {
            let own = motion.as_ref().map_or_else(|| constant(node.rest.scale), |motion| motion.scale.clone());
            let scale = match self.scaled_by(place) {
                Some(other) => joined([&own, &scales[other]], |own, other| own * other, budget)?,
                None => own,
            };
            if !limits::in_range(bytemuck::cast_slice(&scale.values)) {
                return Err(damaged!("node {:?} is scaled beyond {:e}", node.source.element.name, limits::MAGNITUDE));
            }
            scales.push(scale);
        }
        Ok(scales)
    }

    /// The parent of a node that does not take its scale whole.
    fn compensated_parent(&self, place: usize) -> Option<usize> {
        let node = &self.nodes[place];
        node.parent.filter(|_| Inheritance::of(node.source) != Inheritance::Whole)
    }

    fn scaled_by(&self, place: usize) -> Option<usize> {
        self.compensated_parent(place)?;
        self.place_of(self.nodes[place].source.inherit_scale_node.as_ref()?.element.typed_id)
            .filter(|&other| other < place)
    }
}
