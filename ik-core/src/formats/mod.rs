//! The serde forms of presets and definitions, as Limber exports them.

mod definition;
mod preset;

use serde::de::Error;

/// The newest version of both formats.
const VERSION: u32 = 1;

fn check_header<E: Error>(expected: &str, format: Option<&str>, version: Option<u32>) -> Result<(), E> {
    if let Some(format) = format.filter(|&format| format != expected) {
        return Err(E::custom(format_args!("this is a \"{format}\" file; give a \"{expected}\" file")));
    }
    match version {
        Some(version) if version > VERSION => Err(E::custom(format_args!(
            "this is {expected} version {version}, and this ik-core reads up to version {VERSION}; update ik-core"
        ))),
        _ => Ok(()),
    }
}
