//! The document and the rig check, with no user interface. It serves the Limber program, and is not a stable interface.

pub mod check;
pub mod document;
pub mod scripting;
