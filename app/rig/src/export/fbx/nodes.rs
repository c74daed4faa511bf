//! Joints as FBX nodes, and poses as their `Lcl` keys. This undoes what the reader does to a node.

use glam::{DAffine3, DMat3, DVec3};

use super::record::{Record, field, properties, property};
use super::scene::{ObjectId, Scene};
use super::take::Take;
use crate::export::{name_of, shear};
use crate::files::{Inheritance, Placement, Space};
use crate::{JointId, LocalPose, Rig, Trs};

/// Each keyed property, and the name of its curve node.
const KEYED: [[&str; 2]; 3] = [["Lcl Translation", "T"], ["Lcl Rotation", "R"], ["Lcl Scaling", "S"]];
/// A key this near its rest value is that value, but for rounding: in shares of the rig's size, degrees, and shares of
/// the scale.
const ROUNDING: [f64; 3] = [5e-7, 2e-5, 1e-6];

pub(super) struct Nodes<'a> {
    pub rig: &'a Rig,
    pub space: Space,
    /// By joint; `None` for one that is not written.
    pub placements: &'a [Option<Placement>],
}

/// For a rig of another format, which is in metres.
pub(super) fn placements(rig: &Rig, mapped: &[JointId]) -> Vec<Option<Placement>> {
    let mut is_limb: Vec<bool> = rig
        .joints
        .iter()
        .map(|joint| joint.is_bone || joint.parent.is_some_and(|parent| rig.joint(parent).is_bone))
        .collect();
    rig.meshes.iter().for_each(|mesh| is_limb[mesh.holder.0] = rig.joint(mesh.holder).is_bone);
    mapped.iter().for_each(|joint| is_limb[joint.0] = true);
    rig.joints
        .iter()
        .zip(is_limb)
        .map(|(joint, is_limb)| Some(Placement::oriented(joint.rest, Space::USUAL, is_limb)))
        .collect()
}

impl Nodes<'_> {
    /// Returns each joint's object. Those that `hold_mesh` are left for it to give their attribute.
    pub fn add(&self, scene: &mut Scene, holds_mesh: impl Fn(JointId) -> bool) -> Vec<ObjectId> {
        let mut objects: Vec<ObjectId> = Vec::with_capacity(self.placements.len());
        for (joint, placement) in self.rig.joint_ids().zip(self.placements) {
            let parent = self.rig.joint(joint).parent.map_or(Scene::ROOT, |parent| objects[parent.0]);
            let Some(placement) = placement else {
                objects.push(parent);
                continue;
            };
            let (kind, flags) = match (holds_mesh(joint), placement.is_limb) {
                (true, _) => ("Mesh", None),
                (false, true) => ("LimbNode", Some("Skeleton")),
                (false, false) => ("Null", Some("Null")),
            };
            let node = scene.add(["Model", "Model", kind], &name_of(self.rig, joint), content(placement));
            scene.connect(node, parent);
            if let Some(flags) = flags {
                let attribute = scene.add(["NodeAttribute", "NodeAttribute", kind], "", [field("TypeFlags", flags)]);
                scene.connect(attribute, node);
            }
            objects.push(node);
        }
        objects
    }

    /// Keys all of each bone, so that nothing is left of a take that this one is merged over, and what else moves.
    pub fn key(&self, scene: &mut Scene, take: &Take, objects: &[ObjectId], poses: &[LocalPose]) {
        let rest = LocalPose::rest(self.rig).to_world(self.rig);
        let size = f64::from(rest.longest_side(self.rig.joint_ids())) / self.space.metres;
        let mut frames: Vec<Vec<[DVec3; 3]>> = Vec::with_capacity(poses.len());
        for pose in poses {
            frames.push(self.keys(pose, frames.last().map(Vec::as_slice)));
        }
        for (joint, placement) in self.rig.joint_ids().zip(self.placements) {
            let Some(placement) = placement else { continue };
            let parent_scale =
                self.rig.joint(joint).parent.map_or(1.0, |parent| f64::from(rest[parent].x_axis.length()));
            let units = [size / parent_scale, 1.0, placement.scale.abs().min_element()];
            for (which, at_rest) in [placement.translation, placement.rotation, placement.scale].into_iter().enumerate()
            {
                let values = || frames.iter().map(|frame| frame[joint.0][which]);
                let stays = |axis: usize| {
                    values().all(|value| (value[axis] - at_rest[axis]).abs() <= ROUNDING[which] * units[which])
                };
                let stays = [0, 1, 2].map(stays);
                if placement.is_limb || self.rig.joint(joint).is_bone || stays != [true; 3] {
                    let curve = |axis: usize| {
                        values().map(|value| (if stays[axis] { at_rest } else { value })[axis] as f32).collect()
                    };
                    take.key(
                        scene,
                        objects[joint.0],
                        KEYED[which],
                        ["X", "Y", "Z"].into_iter().zip([0, 1, 2].map(curve)),
                    );
                }
            }
        }
    }

    /// `T`, `R` and `S` of each joint, with the degrees nearest to those of the frame `before`.
    fn keys(&self, pose: &LocalPose, before: Option<&[[DVec3; 3]]>) -> Vec<[DVec3; 3]> {
        let mut keys = vec![[DVec3::ZERO; 3]; pose.0.len()];
        // Each node's own scale, times what it inherits along its own axes.
        let mut scales = vec![DVec3::ONE; pose.0.len()];
        for (joint, placement) in self.rig.joint_ids().zip(self.placements) {
            let Some(placement) = placement else { continue };
            let (mut local, mut parent) = (pose[joint].to_affine().as_daffine3(), self.rig.joint(joint).parent);
            if let Some(compensator) = parent.filter(|parent| self.placements[parent.0].is_none()) {
                (local, parent) =
                    (pose[compensator].to_affine().as_daffine3() * local, self.rig.joint(compensator).parent);
            }
            match parent {
                None => local = DAffine3::from_mat3(self.space.world_from_file().transpose()) * local,
                Some(_) if placement.inheritance == Inheritance::Whole => {}
                Some(parent) => local.matrix3 = DMat3::from_diagonal(scales[parent.0]) * local.matrix3,
            }
            let inherited = placement.scaled_by.map_or(DVec3::ONE, |other| scales[other.0]);
            let Trs { rotation, scale, .. } =
                shear::to_trs(local, Trs { scale: (placement.scale * inherited).as_vec3(), ..pose[joint] });
            scales[joint.0] = scale.as_dvec3();
            let own_scale =
                Some(scales[joint.0] / inherited).filter(|scale| scale.is_finite()).unwrap_or(placement.scale);
            let near = before.map_or(placement.rotation, |before| before[joint.0][1]);
            keys[joint.0] = placement.keys_for(
                local.translation / self.space.metres,
                rotation.as_dquat().normalize(),
                own_scale,
                near,
            );
        }
        keys
    }
}

fn content(placement: &Placement) -> [Record; 4] {
    let offsets = [
        ("RotationOffset", placement.rotation_offset),
        ("RotationPivot", placement.rotation_pivot),
        ("ScalingOffset", placement.scaling_offset),
        ("ScalingPivot", placement.scaling_pivot),
        ("PreRotation", placement.pre_rotation),
        ("PostRotation", placement.post_rotation),
    ];
    let offsets = offsets.into_iter().filter(|&(_, value)| value != DVec3::ZERO);
    let settings = [
        property("RotationOrder", "enum", "").value(placement.order as i32),
        property("RotationActive", "bool", "").value(1),
        property("InheritType", "enum", "").value(placement.inheritance as i32),
        property("DefaultAttributeIndex", "int", "").value(0),
    ];
    let keyed = KEYED.into_iter().zip([placement.translation, placement.rotation, placement.scale]);
    let all = (offsets.map(|(name, value)| property(name, "Vector3D", "").vector(value)))
        .chain(settings)
        .chain(keyed.map(|([name, _], value)| property(name, name, "A+").vector(value)));
    [field("Version", 232), properties(all), field("Shading", true), field("Culling", "CullingOff")]
}
