//! `limber` with no command, which opens the window.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

#[derive(clap::Args)]
pub struct Args {
    /// Characters (.glb, .gltf, .vrm, .fbx, .bvh), scenes or presets to open; the mannequin by default
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Draw the window once, save it and exit
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
    /// A definition (JSON or HumanIK XML) to use in place of the one beside the character
    #[arg(long, value_name = "FILE")]
    definition: Option<PathBuf>,
}

#[cfg(feature = "window")]
pub fn run(Args { files, screenshot, definition }: Args) -> Result<ExitCode> {
    crate::window::run(crate::window::Launch { files: super::patterns::expand(files), screenshot, definition })
        .map(|()| ExitCode::SUCCESS)
}

#[cfg(not(feature = "window"))]
pub fn run(_: Args) -> Result<ExitCode> {
    anyhow::bail!(
        "this limber was built without its window. Name a command (see limber --help), or build it again without \
         --no-default-features."
    )
}
