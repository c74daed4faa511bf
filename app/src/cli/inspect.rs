//! `limber inspect`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use limber_workbench::document::{LoadOptions, Model, export_definition};
use limber_workbench::scripting::Inspection;

use super::output::{self, printable};

#[derive(clap::Args)]
pub struct Args {
    /// A .glb, .gltf, .vrm, .fbx or .bvh file; the mannequin by default
    character: Option<PathBuf>,
    /// A definition (JSON or HumanIK XML) to use in place of the one beside the character
    #[arg(long, value_name = "FILE")]
    definition: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Save the definition with its T-stance, for an engine; a .xml name gives HumanIK's XML
    #[arg(long, value_name = "OUT.json")]
    export_definition: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let model =
        Model::load_or_mannequin(args.character.as_deref(), &LoadOptions { definition: args.definition }, |_| {})?;
    if let Some(path) = &args.export_definition {
        export_definition(&model, path)?;
    }
    let inspection = Inspection::new(&model);
    if args.json { output::json(&inspection) } else { output::line(printable(&inspection.to_string())) }?;
    Ok(ExitCode::SUCCESS)
}
