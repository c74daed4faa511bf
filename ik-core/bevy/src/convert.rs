//! Bevy has another version of glam than `ik-core`.

use bevy_math::{Quat, Vec3};
use bevy_transform::components::Transform;
use ik_core::glam;

pub fn vector_in(vector: Vec3) -> glam::Vec3 {
    vector.to_array().into()
}

pub fn vector_out(vector: glam::Vec3) -> Vec3 {
    vector.to_array().into()
}

pub fn rotation_in(rotation: Quat) -> glam::Quat {
    glam::Quat::from_array(rotation.to_array())
}

pub fn transform_in(Transform { translation, rotation, scale }: Transform) -> ik_core::Transform {
    ik_core::Transform { translation: vector_in(translation), rotation: rotation_in(rotation), scale: vector_in(scale) }
}

pub fn transform_out(ik_core::Transform { translation, rotation, scale }: ik_core::Transform) -> Transform {
    Transform {
        translation: vector_out(translation),
        rotation: Quat::from_array(rotation.to_array()),
        scale: vector_out(scale),
    }
}
