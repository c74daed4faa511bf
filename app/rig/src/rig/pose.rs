//! A transform for every joint, in parent or world space.

use std::ops::{Index, IndexMut};

use glam::{Affine3A, Quat, Vec3};

use super::{JointId, Rig};

/// A joint's transform in its parent's space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trs {
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
}

impl Trs {
    pub const IDENTITY: Self = Self { translation: Vec3::ZERO, rotation: Quat::IDENTITY, scale: Vec3::ONE };

    pub fn to_affine(self) -> Affine3A {
        Affine3A::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }
}

/// `parent_from_joint` for every joint.
#[derive(Clone, Debug, PartialEq)]
pub struct LocalPose(pub Vec<Trs>);

/// `world_from_joint` for every joint.
#[derive(Clone, Debug, PartialEq)]
pub struct WorldPose(pub Vec<Affine3A>);

impl LocalPose {
    /// The file's own pose.
    pub fn rest(rig: &Rig) -> Self {
        Self(rig.joints.iter().map(|joint| joint.rest).collect())
    }

    pub fn to_world(&self, rig: &Rig) -> WorldPose {
        let mut world: Vec<Affine3A> = Vec::with_capacity(self.0.len());
        for (joint, local) in rig.joints.iter().zip(&self.0) {
            let parent_from_joint = local.to_affine();
            world.push(joint.parent.map_or(parent_from_joint, |parent| world[parent.0] * parent_from_joint));
        }
        WorldPose(world)
    }
}

impl WorldPose {
    pub fn position(&self, joint: JointId) -> Vec3 {
        self[joint].translation.into()
    }

    /// Of the box round `joints`.
    pub fn longest_side(&self, joints: impl Iterator<Item = JointId> + Clone) -> f32 {
        let bound = |pick: fn(Vec3, Vec3) -> Vec3| joints.clone().map(|joint| self.position(joint)).reduce(pick);
        (bound(Vec3::max).unwrap_or_default() - bound(Vec3::min).unwrap_or_default()).max_element()
    }
}

macro_rules! index_by_joint {
    ($pose:ty, $transform:ty) => {
        impl Index<JointId> for $pose {
            type Output = $transform;
            fn index(&self, joint: JointId) -> &$transform {
                &self.0[joint.0]
            }
        }

        impl IndexMut<JointId> for $pose {
            fn index_mut(&mut self, joint: JointId) -> &mut $transform {
                &mut self.0[joint.0]
            }
        }
    };
}
index_by_joint!(LocalPose, Trs);
index_by_joint!(WorldPose, Affine3A);
