//! The window's dealings with the file system.

mod browser;
pub mod dialog;
mod kind;
pub mod recovery;
pub mod watch;

pub use kind::{FileKind, file_name};
