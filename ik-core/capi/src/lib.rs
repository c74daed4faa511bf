//! The C library of `ik-core`. Its header is `include/ik_core.h`.
//!
//! # Safety
//! One rule holds for every function: a pointer is null, or points to a live value of its type that no other thread is
//! changing. Text is NUL-terminated unless its length is passed.
#![allow(clippy::missing_safety_doc, reason = "the rule above covers them all")]

mod balance;
mod character;
mod effectors;
mod engine_space;
mod ground;
mod markers;
mod names;
mod properties;
mod retarget;
mod skeleton;
mod solve;
mod state;
mod status;
mod steps;
mod targets;
mod values;
mod volumes;

pub use balance::*;
pub use character::*;
pub use effectors::*;
pub use engine_space::*;
pub use ground::*;
pub use markers::*;
pub use names::*;
pub use properties::*;
pub use retarget::*;
pub use skeleton::*;
pub use solve::*;
pub use state::*;
pub use status::{IkStatus, ik_last_error};
pub use steps::*;
pub use targets::*;
pub use values::{IkMatrix, IkPlane, IkTransform};
pub use volumes::*;
