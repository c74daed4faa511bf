//! Converts between a character file's space, in which the solver works, and an engine's.

use glam::{Mat3, Quat, Vec3};

use crate::Transform;

/// How an engine's importer has swapped, mirrored and scaled a character file's axes.
///
/// It converts local and world transforms alike, for an importer that converts every joint's axes as it does the
/// world's. A direction or a normal converts as a point does, and is then no longer of unit length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EngineSpace {
    engine_from_file: Mat3,
    units: f32,
}

impl EngineSpace {
    /// Unity's, for a file in metres with +Y up: left-handed, with X mirrored.
    pub const UNITY: Self = Self { engine_from_file: Mat3::from_cols(Vec3::NEG_X, Vec3::Y, Vec3::Z), units: 1.0 };
    /// Unreal's, for a file in metres with +Y up: left-handed, with Y and Z swapped, in centimetres.
    pub const UNREAL: Self = Self { engine_from_file: Mat3::from_cols(Vec3::X, Vec3::Z, Vec3::Y), units: 100.0 };

    /// From the engine's directions of the file's X, Y and Z, and the engine's units in one of the file's.
    ///
    /// `None` unless the directions are along three different axes and of length 1, and `units` is above 0.
    pub fn new(axes: [Vec3; 3], units: f32) -> Option<Self> {
        let engine_from_file = Mat3::from_cols(axes[0], axes[1], axes[2]);
        let is_swap = axes.iter().all(|axis| Vec3::AXES.contains(&axis.abs())) && engine_from_file.determinant() != 0.0;
        (is_swap && units.is_normal() && units > 0.0).then_some(Self { engine_from_file, units })
    }

    /// The arguments of [`Self::new`] that give this space.
    pub fn axes_and_units(&self) -> ([Vec3; 3], f32) {
        ([0, 1, 2].map(|axis| self.engine_from_file.col(axis)), self.units)
    }

    /// A point of the file's space in the engine's.
    pub fn point_to_engine(&self, point: Vec3) -> Vec3 {
        self.engine_from_file * point * self.units
    }

    /// A point of the engine's space in the file's.
    pub fn point_from_engine(&self, point: Vec3) -> Vec3 {
        self.engine_from_file.transpose() * point / self.units
    }

    /// A joint's or an effector's transform in the engine's space.
    pub fn to_engine(&self, transform: Transform) -> Transform {
        reoriented(self.engine_from_file, self.point_to_engine(transform.translation), transform)
    }

    /// A joint's or an effector's transform in the file's space.
    pub fn from_engine(&self, transform: Transform) -> Transform {
        reoriented(self.engine_from_file.transpose(), self.point_from_engine(transform.translation), transform)
    }
}

/// `swap · transform · swap⁻¹`. In a mirror a rotation goes the other way about its mirrored axis.
fn reoriented(swap: Mat3, translation: Vec3, Transform { rotation, scale, .. }: Transform) -> Transform {
    let rotation = Quat::from_vec4((swap * rotation.xyz() * swap.determinant()).extend(rotation.w));
    Transform { translation, rotation, scale: swap.abs() * scale }
}
