//! `limber solve`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use limber_rig::storage::save_atomically;
use limber_workbench::document::{export_format, export_notes, export_pose};
use limber_workbench::scripting::{Inputs, SolveResult};
use serde_json::json;

use super::inputs::{InputArgs, scene_at};
use super::output;
use super::scene_lines::SceneLines;

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, a built-in scene's name, or - for stdin
    #[arg(long, value_name = "S.json", required_unless_present = "scenes")]
    scene: Option<PathBuf>,
    /// One scene a line (- is stdin); prints one JSON result a line
    #[arg(long, value_name = "MANY.jsonl", conflicts_with_all = ["scene", "out"])]
    scenes: Option<PathBuf>,
    #[command(flatten)]
    inputs: InputArgs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Write the pose: as the last clip of the character (.glb, .gltf), or on its skeleton (.fbx, .bvh)
    #[arg(long, value_name = "POSED.glb")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut inputs = args.inputs.load()?;
    let Some(path) = args.scene else { return solve_lines(&args.scenes.unwrap_or_default(), &mut inputs) };
    let (model, scene) = scene_at(&mut inputs, &path)?;
    let result = SolveResult::new(&model, &scene)?;
    if let Some(out) = &args.out {
        let format = export_format(&model, &scene, out)?;
        save_atomically(out, &export_pose(&model, &scene, format)?)?;
        export_notes(&model, &scene, format).into_iter().for_each(output::warning);
    }
    if args.json { output::json(&result) } else { output::line(&result) }?;
    Ok(ExitCode::SUCCESS)
}

fn solve_lines(path: &Path, inputs: &mut Inputs) -> Result<ExitCode> {
    inputs.require_humanoid()?;
    let mut status = ExitCode::SUCCESS;
    SceneLines::open(path)?.for_each(inputs, |line| {
        match line.and_then(|(model, scene)| SolveResult::new(&model, &scene)) {
            Ok(result) => output::json(&result),
            Err(error) => {
                status = ExitCode::FAILURE;
                output::error(format_args!("{error:#}"));
                output::json(&json!({"error": format!("{error:#}")}))
            }
        }
    })?;
    Ok(status)
}
