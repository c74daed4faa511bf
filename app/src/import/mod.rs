//! Files -> [`rig::Rig`] -> character definition. Knows nothing of egui.

pub mod files;
pub mod humanoid;
pub mod rig;
