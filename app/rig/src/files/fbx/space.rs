//! A file's unit and axes.
//!
//! Lengths are scaled and the top nodes are turned, so the rig gains no node and no scale.

use std::collections::BTreeSet;

use glam::{Affine3A, DMat3, DQuat, DVec3, Mat3A, Quat, Vec3};

use crate::{LocalPose, Rig, Trs};

/// The metres across a skeleton that a character may well have.
const LIKELY_SIZES: std::ops::Range<f32> = 0.1..10.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Space {
    /// The file's axes that are the world's X, Y and Z.
    pub axes: [DVec3; 3],
    /// In one unit of the file.
    pub metres: f64,
}

impl Space {
    /// Centimetres with +Y up, as Maya has by default.
    pub const USUAL: Self = Self { axes: DVec3::AXES, metres: 0.01 };

    pub(super) fn of(settings: &ufbx::SceneSettings) -> Self {
        let direction = |axis: ufbx::CoordinateAxis| {
            let (index, is_negative) = (axis as usize / 2, axis as usize % 2 == 1);
            DVec3::AXES.get(index).map_or(DVec3::ZERO, |&axis| if is_negative { -axis } else { axis })
        };
        let axes @ [right, up, front] = [settings.axes.right, settings.axes.up, settings.axes.front].map(direction);
        Self {
            axes: if right.cross(up).dot(front) == 0.0 { Self::USUAL.axes } else { axes },
            metres: Some(settings.unit_meters).filter(|unit| (1e-9..1e9).contains(unit)).unwrap_or(Self::USUAL.metres),
        }
    }

    /// A mirror, if the file is left-handed.
    pub fn world_from_file(&self) -> DMat3 {
        DMat3::from_cols(self.axes[0], self.axes[1], self.axes[2]).transpose()
    }

    /// That as what a top node takes on: a rotation, and a scale of 1 or -1.
    pub(super) fn top_turn(&self) -> (Quat, f32) {
        let handedness = self.world_from_file().determinant();
        (DQuat::from_mat3(&(self.world_from_file() * handedness)).as_quat(), handedness as f32)
    }

    pub(super) fn point(&self, point: ufbx::Vec3) -> Vec3 {
        (vector(point) * self.metres).as_vec3()
    }

    pub(super) fn transform(&self, transform: &ufbx::Transform) -> Trs {
        let (rotation, scale) = (rotation(transform.rotation), vector(transform.scale).as_vec3());
        Trs { translation: self.point(transform.translation), rotation, scale }
    }

    pub(super) fn matrix(&self, m: &ufbx::Matrix) -> Affine3A {
        let columns = [m.m00, m.m10, m.m20, m.m01, m.m11, m.m21, m.m02, m.m12, m.m22].map(|number| number as f32);
        let translation = self.point(ufbx::Vec3 { x: m.m03, y: m.m13, z: m.m23 }).into();
        Affine3A { matrix3: Mat3A::from_cols_array(&columns), translation }
    }

    /// The unit is believed even so, as other programs believe it.
    pub(super) fn doubt_unit(&self, rig: &mut Rig) {
        const FEWEST_BONES: usize = 10;
        let rest = LocalPose::rest(rig).to_world(rig);
        // Blender ends each chain with a leaf bone, of any length.
        let bones: BTreeSet<_> = rig
            .joints
            .iter()
            .filter(|joint| joint.is_bone)
            .filter_map(|joint| joint.parent)
            .filter(|&parent| rig.joint(parent).is_bone)
            .collect();
        let size = rest.longest_side(bones.iter().copied());
        if bones.len() >= FEWEST_BONES && size > 0.0 && !LIKELY_SIZES.contains(&size) {
            rig.warnings.push(format!(
                "The file's unit is {} cm, which makes its skeleton about {size:.2} m tall. If that is wrong, export it again in the \
                 unit that it was built in.",
                (self.metres * 100.0) as f32
            ));
        }
    }
}

pub(super) fn vector(vector: ufbx::Vec3) -> DVec3 {
    DVec3::new(vector.x, vector.y, vector.z)
}

/// NaN if it is no rotation.
pub(super) fn rotation(rotation: ufbx::Quat) -> Quat {
    let xyzw = glam::DVec4::new(rotation.x, rotation.y, rotation.z, rotation.w);
    Quat::from_vec4((xyzw / xyzw.length()).as_vec4())
}
