//! `limber bake`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use limber_rig::storage::save_atomically;
use limber_workbench::document::{Sampling, export_format, export_motion, export_notes};

use super::inputs::{InputArgs, scene_at};
use super::output;

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, a built-in scene's name, or - for stdin
    #[arg(long, value_name = "S.json")]
    scene: PathBuf,
    /// The file to write: the character as .glb or .gltf, or its skeleton as .fbx or .bvh
    #[arg(long, value_name = "OUT.glb")]
    out: PathBuf,
    #[command(flatten)]
    inputs: InputArgs,
    /// Even keys at this rate. By default keys are added until playback matches the solve between them too;
    /// FBX and BVH are keyed at the source's frame rate
    #[arg(long, value_name = "RATE", value_parser = parse_rate)]
    fps: Option<f32>,
}

fn parse_rate(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|rate| (1.0..=1000.0).contains(rate)).ok_or("give a number from 1 to 1000")
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (model, scene) = scene_at(&mut args.inputs.load()?, &args.scene)?;
    let format = export_format(&model, &scene, &args.out)?;
    let file = export_motion(&model, &scene, format, args.fps.map_or(Sampling::Exact, Sampling::Rate))?;
    save_atomically(&args.out, &file)?;
    export_notes(&model, &scene, format).into_iter().for_each(output::warning);
    Ok(ExitCode::SUCCESS)
}
