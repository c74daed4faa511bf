//! Plain values, and the checks on what C passes in.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use ik_core::Transform;
use ik_core::glam::Quat;

use crate::status::{Failure, IkStatus};

/// Translation, rotation and scale.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IkTransform {
    /// In the character's units.
    pub translation: [f32; 3],
    /// A unit quaternion: x, y, z, w.
    pub rotation: [f32; 4],
    pub scale: [f32; 3],
}

/// A floor, stair, table or wall, in world space.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IkPlane {
    pub point: [f32; 3],
    /// Points to the free side. Any length but 0.
    pub normal: [f32; 3],
}

impl From<Transform> for IkTransform {
    fn from(Transform { translation, rotation, scale }: Transform) -> Self {
        Self { translation: translation.into(), rotation: rotation.into(), scale: scale.into() }
    }
}

impl From<IkTransform> for Transform {
    fn from(IkTransform { translation, rotation, scale }: IkTransform) -> Self {
        Self { translation: translation.into(), rotation: Quat::from_array(rotation), scale: scale.into() }
    }
}

fn null(name: &str) -> Failure {
    IkStatus::NullArgument.because(format_args!("the argument \"{name}\" is null"))
}

pub(crate) unsafe fn input<'a, T>(pointer: *const T, name: &str) -> Result<&'a T, Failure> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

pub(crate) unsafe fn changed<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T, Failure> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// The place for a result, which the caller need not have initialized.
pub(crate) unsafe fn output<'a, T>(pointer: *mut T) -> Result<&'a mut MaybeUninit<T>, Failure> {
    unsafe { changed(pointer.cast(), "out") }
}

pub(crate) unsafe fn list<'a, T>(start: *const T, count: usize, name: &str) -> Result<&'a [T], Failure> {
    if start.is_null() {
        return Err(null(name));
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(IkStatus::OutOfRange.because(format_args!("\"{name}\" cannot be {count} long")));
    }
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

pub(crate) unsafe fn text<'a>(start: *const c_char, name: &str) -> Result<&'a str, Failure> {
    if start.is_null() {
        return Err(null(name));
    }
    let not_utf8 = |_| IkStatus::OutOfRange.because(format_args!("the argument \"{name}\" is not UTF-8"));
    unsafe { CStr::from_ptr(start) }.to_str().map_err(not_utf8)
}

/// Without the byte order mark that some editors add, or a NUL that was counted in the length.
pub(crate) unsafe fn json_text<'a>(start: *const c_char, length: usize) -> Result<&'a [u8], Failure> {
    let bytes = unsafe { list(start.cast::<u8>(), length, "json") }?;
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    Ok(bytes.strip_suffix(b"\0").unwrap_or(bytes))
}

pub(crate) fn pick<T: Copy>(all: &[T], index: u32, kind: &str) -> Result<T, Failure> {
    let past_the_end = || format!("there is no {kind} {index}; there are {}, counted from 0", all.len());
    all.get(index as usize).copied().ok_or_else(|| IkStatus::OutOfRange.because(past_the_end()))
}

pub(crate) fn give<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

pub(crate) unsafe fn release<T>(pointer: *mut T) {
    if !pointer.is_null() {
        drop(unsafe { Box::from_raw(pointer) });
    }
}
