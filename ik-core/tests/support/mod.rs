//! Generated rigs, and a way to pose any of them in the same words.
#![allow(dead_code)]

mod case;
mod pose;
mod rig;

pub use case::Case;
pub use pose::Pose;
pub use rig::{Build, Random, Rig};
