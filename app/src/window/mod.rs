//! The desktop window: its frame, menus, dialogs and look.

mod actions;
mod app;
pub mod commands;
mod dialogs;
mod fallback_font;
mod files;
mod help;
pub mod icons;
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
mod shell;
mod status_bar;
mod tasks;
pub mod theme;
pub mod widgets;

pub use app::{App, Environment};
pub use files::FileKind;
pub use launch::{Launch, run};
pub use shell::{Message, Shell};
