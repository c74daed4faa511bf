//! Results go to stdout and messages to stderr. Unlike `println!`, none of these panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Context, Result};
pub use limber_workbench::scripting::printable;

/// Whoever read stdout has gone. The program then stops quietly.
#[derive(Debug, thiserror::Error)]
#[error("stdout was closed")]
pub struct ClosedPipe;

/// Prints a line at once, so that a program which waits for each answer gets it.
pub fn line(text: impl Display) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(format!("{text}\n").as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(ClosedPipe.into()),
        written => written.context("the result cannot be written to stdout"),
    }
}

/// Prints `value` as JSON on one line.
pub fn json(value: &impl serde::Serialize) -> Result<()> {
    line(serde_json::to_string(value)?)
}

pub fn warning(text: impl Display) {
    message("warning", text);
}

pub fn error(text: impl Display) {
    message("error", text);
}

fn message(kind: &str, text: impl Display) {
    // There is nowhere left to report a failure to.
    writeln!(io::stderr(), "{kind}: {}", printable(&text.to_string())).ok();
}
