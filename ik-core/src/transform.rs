//! Places and planes.

use glam::{Quat, Vec3};

/// Translation, rotation and scale. Scale acts along the rotated axes, so a transform never shears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    /// In the character's units.
    pub translation: Vec3,
    /// A unit quaternion.
    pub rotation: Quat,
    /// Negative on a mirrored joint.
    pub scale: Vec3,
}

impl Transform {
    /// No translation or rotation, and a scale of 1.
    pub const IDENTITY: Self = Self::from_translation(Vec3::ZERO);

    /// No rotation, and a scale of 1.
    pub const fn from_translation(translation: Vec3) -> Self {
        Self { translation, rotation: Quat::IDENTITY, scale: Vec3::ONE }
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.translation.is_finite() && self.rotation.is_finite() && self.scale.is_finite()
    }

    /// `world_from_child`, given `self` as `world_from_parent`.
    pub(crate) fn place(&self, parent_from_child: Self) -> Self {
        Self {
            translation: self.translation + self.rotation * (self.scale * parent_from_child.translation),
            rotation: (self.rotation * self.mirror(parent_from_child.rotation)).normalize(),
            scale: self.scale * parent_from_child.scale,
        }
    }

    /// `parent_from_child`, given `self` as `world_from_parent`.
    pub(crate) fn relate(&self, world_from_child: Self) -> Self {
        let parent_from_world = self.rotation.conjugate();
        Self {
            translation: parent_from_world * (world_from_child.translation - self.translation) / self.scale,
            rotation: self.mirror(parent_from_world * world_from_child.rotation),
            scale: world_from_child.scale / self.scale,
        }
    }

    /// Under a mirrored parent a child turns the other way about the axes that lie in the mirror.
    fn mirror(&self, rotation: Quat) -> Quat {
        let signs = self.scale.signum();
        Quat::from_vec4((rotation.xyz() * signs * signs.element_product()).extend(rotation.w))
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// A floor, stair, table or wall, in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// Any point on the plane.
    pub point: Vec3,
    /// Points to the free side. Any length but 0.
    pub normal: Vec3,
}

impl Plane {
    /// How far `point` is above the plane; negative under it.
    pub fn height_of(&self, point: Vec3) -> f32 {
        (point - self.point).dot(self.normal.normalize_or_zero())
    }
}
