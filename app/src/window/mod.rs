//! The desktop window: its frame, menus, dialogs and look.

mod app;
pub mod icons;
mod launch;
mod screenshot;
pub mod theme;
pub mod widgets;

pub use app::{App, Environment};
pub use launch::{Launch, run};
