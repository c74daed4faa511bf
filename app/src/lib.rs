//! The Limber program. This library exists for the binary and its tests; the stable interfaces are the command line,
//! the file formats and the `ik-core` crate.
#![doc(hidden)]

pub mod check;
pub mod cli;
pub mod document;
pub mod export;
pub mod import;
pub mod panels;
pub mod storage;
pub mod viewport;
pub mod window;
