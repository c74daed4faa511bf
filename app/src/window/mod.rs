//! The desktop window: its frame, menus and dialogs.

mod actions;
mod app;
#[cfg(windows)]
mod console;
mod dialogs;
mod fallback_font;
mod files;
mod help;
mod launch;
mod layout;
mod menus;
mod messages;
mod modal;
mod opening;
mod overlays;
mod questions;
mod screenshot;
mod settings;
mod status_bar;
mod tasks;

pub use app::{App, Environment};
pub use launch::{Launch, run};
