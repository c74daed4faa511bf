//! One file a panel. A panel reads the document and asks for edits.

pub mod figure;
