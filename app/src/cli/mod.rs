//! Thin commands over the document.
