//! What the command line and Python share: how a scene's inputs are put together, and the results as they are printed.

mod inputs;
mod inspection;
mod solve_result;

use std::sync::Arc;

use ik_core::Preset;

use crate::check::{self, Finding};
use crate::document::Model;
pub use inputs::Inputs;
pub use inspection::Inspection;
pub use solve_result::SolveResult;

/// Adds those of the test course to a rig check's findings, in their order.
pub fn add_course(findings: &mut Vec<Finding>, model: &Arc<Model>, preset: &Preset) {
    findings.extend(check::run_course(model, preset));
    findings.sort_by_key(|finding| (finding.severity, finding.fault, finding.node));
}

/// Text from a file, with its control characters spelled out so that it cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let spelled = |c: char| if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(spelled).collect()
}
