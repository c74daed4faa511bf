//! What the panels, the viewport and the window share: the look, the widgets, and the means to ask things of the window.

pub mod colors;
pub mod commands;
mod file_kind;
pub mod icons;
pub mod keyboard;
pub mod names;
mod shell;
pub mod theme;
pub mod widgets;

pub use file_kind::{FileKind, file_name};
pub use shell::{FileAction, Message, Shell};
