//! Conversions between the character file's space and an engine's.

use ik_core::EngineSpace;
use ik_core::glam::Vec3;

use crate::status::{Failure, IkStatus, guard};
use crate::values::{IkTransform, changed_list};

/// How an engine's importer has swapped, mirrored and scaled the character file's axes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IkEngineSpace {
    /// The engine's directions of the file's X, Y and Z. Each is along another axis, and of length 1.
    pub axes: [[f32; 3]; 3],
    /// The engine's units in one of the file's.
    pub units: f32,
}

impl From<EngineSpace> for IkEngineSpace {
    fn from(space: EngineSpace) -> Self {
        let (axes, units) = space.axes_and_units();
        Self { axes: axes.map(Into::into), units }
    }
}

/// Unity's, for a file in metres with +Y up: left-handed, with X mirrored.
#[unsafe(no_mangle)]
pub extern "C" fn ik_space_unity() -> IkEngineSpace {
    EngineSpace::UNITY.into()
}

/// Unreal's, for a file in metres with +Y up: left-handed, with Y and Z swapped, in centimetres.
#[unsafe(no_mangle)]
pub extern "C" fn ik_space_unreal() -> IkEngineSpace {
    EngineSpace::UNREAL.into()
}

/// Converts `count` local or world transforms, in place, from the engine's space to the file's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_transforms_from_engine(
    space: IkEngineSpace,
    transforms: *mut IkTransform,
    count: usize,
) -> IkStatus {
    guard(|| unsafe { convert(space, changed_list(transforms, count, "transforms")?, EngineSpace::from_engine) })
}

/// Converts `count` local or world transforms, in place, from the file's space to the engine's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_transforms_to_engine(
    space: IkEngineSpace,
    transforms: *mut IkTransform,
    count: usize,
) -> IkStatus {
    guard(|| unsafe { convert(space, changed_list(transforms, count, "transforms")?, EngineSpace::to_engine) })
}

/// Converts three floats, in place, from the engine's space to the file's. A direction or a normal converts alike, and
/// is then no longer of unit length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_point_from_engine(space: IkEngineSpace, point: *mut f32) -> IkStatus {
    guard(|| unsafe {
        convert(space, changed_list(point.cast::<[f32; 3]>(), 1, "point")?, EngineSpace::point_from_engine)
    })
}

/// The same from the file's space to the engine's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_point_to_engine(space: IkEngineSpace, point: *mut f32) -> IkStatus {
    guard(|| unsafe {
        convert(space, changed_list(point.cast::<[f32; 3]>(), 1, "point")?, EngineSpace::point_to_engine)
    })
}

fn convert<C: Copy + From<T>, T: From<C>>(
    space: IkEngineSpace,
    values: &mut [C],
    way: fn(&EngineSpace, T) -> T,
) -> Result<(), Failure> {
    let refused = || IkStatus::OutOfRange.because("a space needs three different axes of length 1, and units above 0");
    let space = EngineSpace::new(space.axes.map(Vec3::from), space.units).ok_or_else(refused)?;
    values.iter_mut().for_each(|value| *value = way(&space, (*value).into()).into());
    Ok(())
}
