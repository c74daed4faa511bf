//! The rig tests.

mod heat;

pub use heat::{HeatMap, heat_color};
