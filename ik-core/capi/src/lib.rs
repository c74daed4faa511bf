//! The C library of `ik-core`. Its header is `include/ik_core.h`.
//!
//! # Safety
//! One rule holds for every function: a pointer is null, or points to a live value of its type that no other thread is
//! changing. Text is NUL-terminated unless its length is passed.
#![allow(clippy::missing_safety_doc, reason = "the rule above covers them all")]

mod character;
mod effectors;
mod names;
mod properties;
mod solve;
mod state;
mod status;
mod steps;
mod values;

pub use character::*;
pub use effectors::*;
pub use names::*;
pub use properties::*;
pub use solve::*;
pub use state::*;
pub use status::{IkStatus, ik_last_error};
pub use steps::*;
pub use values::{IkPlane, IkTransform};
