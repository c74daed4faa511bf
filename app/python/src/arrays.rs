//! Transforms as rows of numbers: translation, rotation as x, y, z, w, and scale.

use anyhow::anyhow;
use ik_core::Transform;
use ik_core::glam::{Quat, Vec3, Vec4};
use numpy::{AllowTypeChange, PyArray1, PyArrayDyn, PyArrayLikeDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::error;

pub const ROW: usize = 10;
/// A place may stop after its translation, or after its rotation.
const PLACE_LENGTHS: [usize; 3] = [3, 7, ROW];

pub type ArrayLike<'py> = PyArrayLikeDyn<'py, f32, AllowTypeChange>;
pub type Array<'py> = Bound<'py, PyArrayDyn<f32>>;

/// A copy, so that no other thread can change it while the GIL is released.
pub fn numbers(array: &ArrayLike, name: &str, shape: &[usize]) -> PyResult<Vec<f32>> {
    if array.shape() != shape {
        return Err(error(anyhow!("{name} must have the shape {shape:?}, but has {:?}", array.shape())));
    }
    let view = array.as_array();
    let numbers = view.as_slice().map_or_else(|| view.iter().copied().collect(), <[f32]>::to_vec);
    if !numbers.iter().fold(true, |all, number| all & number.is_finite()) {
        return Err(error(anyhow!("{name} holds NaN or infinity")));
    }
    Ok(numbers)
}

/// The numbers of places along the axes `outer`, and how many each has.
pub fn places(array: &ArrayLike, name: &str, outer: &[usize]) -> PyResult<(Vec<f32>, usize)> {
    let length = array.shape().last().copied().filter(|length| PLACE_LENGTHS.contains(length));
    let length = length.ok_or_else(|| error(anyhow!("a place for {name} must have 3, 7 or 10 numbers")))?;
    Ok((numbers(array, name, &[outer, &[length]].concat())?, length))
}

/// What `row` leaves out is `otherwise`'s, as is a rotation of all zeros.
pub fn transform(row: &[f32], otherwise: Transform) -> Transform {
    let is_unit = |xyzw: &Vec4| (xyzw.length_squared() - 1.0).abs() < 1e-6;
    let rotation = row.get(3..7).map(Vec4::from_slice);
    let rotation = rotation.filter(is_unit).or_else(|| rotation?.try_normalize());
    Transform {
        translation: Vec3::from_slice(row),
        rotation: rotation.map_or(otherwise.rotation, Quat::from_vec4),
        scale: row.get(7..ROW).map_or(otherwise.scale, Vec3::from_slice),
    }
}

pub fn row(Transform { translation: t, rotation: r, scale: s }: Transform) -> [f32; ROW] {
    [t.x, t.y, t.z, r.x, r.y, r.z, r.w, s.x, s.y, s.z]
}

pub fn array<'py>(py: Python<'py>, numbers: Vec<f32>, shape: &[usize]) -> PyResult<Array<'py>> {
    PyArray1::from_vec(py, numbers).reshape(shape)
}

pub fn rows(py: Python, transforms: impl Iterator<Item = Transform>) -> PyResult<Array> {
    let numbers: Vec<f32> = transforms.flat_map(row).collect();
    let count = numbers.len() / ROW;
    array(py, numbers, &[count, ROW])
}
