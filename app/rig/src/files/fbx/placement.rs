//! What places an FBX node in its parent, in the file's own unit. An export writes it back.
//!
//! `parent_from_node = T · Roff · Rp · Rpre · R · Rpost⁻¹ · Rp⁻¹ · Soff · Sp · S · Sp⁻¹`, of which a take keys `T`, `R`
//! and `S`.

use glam::{DQuat, DVec3};

use super::space::{Space, vector};
use crate::{JointId, RotationOrder, Trs};

/// In the order of FBX's `InheritType`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Inheritance {
    /// The parent's scale acts along the node's own axes.
    Componentwise,
    /// Matrices multiply, so a parent's uneven scale shears the node.
    #[default]
    Whole,
    /// Maya's segment scale compensation: the parent's scale only moves the node.
    Compensated,
}

impl Inheritance {
    pub(super) fn of(node: &ufbx::Node) -> Self {
        match node.inherit_mode {
            ufbx::InheritMode::Normal => Self::Whole,
            ufbx::InheritMode::ComponentwiseScale => Self::Componentwise,
            ufbx::InheritMode::IgnoreParentScale => Self::Compensated,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placement {
    pub translation: DVec3,
    /// Degrees about X, Y and Z, as the next two are.
    pub rotation: DVec3,
    pub pre_rotation: DVec3,
    pub post_rotation: DVec3,
    /// Of `rotation` alone.
    pub order: RotationOrder,
    pub scale: DVec3,
    pub rotation_offset: DVec3,
    pub rotation_pivot: DVec3,
    pub scaling_offset: DVec3,
    pub scaling_pivot: DVec3,
    pub inheritance: Inheritance,
    /// Unless that is [`Inheritance::Whole`]: the joint whose scale multiplies this one's, if any does.
    pub scaled_by: Option<JointId>,
    /// Whether the file calls it a joint. A skin may bind other nodes too.
    pub is_limb: bool,
}

impl Placement {
    pub(super) fn of(node: &ufbx::Node, scaled_by: Option<JointId>) -> Self {
        let property = |name, default| {
            let value = ufbx::find_prop(&node.element.props, name).map(|property| property.value_vec4);
            value.map_or(default, |value| DVec3::new(value.x, value.y, value.z))
        };
        let turn = |name| if node.use_rotation_space { property(name, DVec3::ZERO) } else { DVec3::ZERO };
        let order = RotationOrder::ALL.get(node.rotation_order as usize).filter(|_| node.use_rotation_space);
        Self {
            translation: property("Lcl Translation", DVec3::ZERO),
            rotation: vector(node.euler_rotation),
            pre_rotation: turn("PreRotation"),
            post_rotation: turn("PostRotation"),
            order: order.copied().unwrap_or_default(),
            scale: property("Lcl Scaling", DVec3::ONE),
            rotation_offset: property("RotationOffset", DVec3::ZERO),
            rotation_pivot: property("RotationPivot", DVec3::ZERO),
            scaling_offset: property("ScalingOffset", DVec3::ZERO),
            scaling_pivot: property("ScalingPivot", DVec3::ZERO),
            inheritance: Inheritance::of(node),
            scaled_by,
            is_limb: node.bone.is_some(),
        }
    }

    /// For a joint of another format, with its rest rotation as the joint orient.
    pub fn oriented(rest: Trs, space: Space, is_limb: bool) -> Self {
        Self {
            translation: rest.translation.as_dvec3() / space.metres,
            pre_rotation: RotationOrder::Xyz.degrees_near(rest.rotation.as_dquat(), DVec3::ZERO),
            scale: rest.scale.as_dvec3(),
            is_limb,
            ..Self::default()
        }
    }

    /// The `T`, `R` and `S` that give the node this transform in its parent. The degrees are the nearest to `near`.
    pub fn keys_for(&self, translation: DVec3, rotation: DQuat, scale: DVec3, near: DVec3) -> [DVec3; 3] {
        let [pre, post] = [self.pre_rotation, self.post_rotation].map(|degrees| RotationOrder::Xyz.rotation(degrees));
        let scaled = self.scaling_offset + self.scaling_pivot - scale * self.scaling_pivot;
        let by_pivots = self.rotation_offset + self.rotation_pivot + rotation * (scaled - self.rotation_pivot);
        [translation - by_pivots, self.order.degrees_near(pre.conjugate() * rotation * post, near), scale]
    }
}
