//! The arguments that a command's scenes are read with.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use limber_rig::storage::{JsonFile, decode_text};
use limber_workbench::document::formats::{Override, load_preset};
use limber_workbench::document::{LoadOptions, Model, Scene, builtin};
use limber_workbench::scripting::Inputs;

use super::output;

#[derive(clap::Args)]
pub struct InputArgs {
    /// A .glb, .gltf, .vrm, .fbx or .bvh file; by default the scene's own character, or else the mannequin
    character: Option<PathBuf>,
    /// A definition (JSON or HumanIK XML) to use in place of the scene's, or of the one beside the character
    #[arg(long, value_name = "FILE")]
    definition: Option<PathBuf>,
    /// A preset file, or a built-in preset's name. The scene's values override it
    #[arg(long, value_name = "P.json")]
    preset: Option<PathBuf>,
    /// Override the scene and the preset: limbs.softness=0.5, RightWrist.pull=1 or steps=Hips,Spine. Can be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = split_assignment)]
    set: Vec<(String, String)>,
}

fn split_assignment(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE, such as limbs.softness=0.5")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

impl InputArgs {
    /// Loads all that the command line names, so that a fault there stops the run before its first scene.
    pub fn load(self) -> Result<Inputs> {
        let parse = |(key, value): &(String, String)| {
            Override::parse(key, value).with_context(|| format!("--set {key}={value}"))
        };
        let overrides = self.set.iter().map(parse).collect::<Result<_>>()?;
        let (preset, warnings) = self.preset.as_deref().map(load_preset).transpose()?.unzip();
        warnings.into_iter().flatten().for_each(output::warning);
        let options = LoadOptions { definition: self.definition };
        let given = self.character.map(|path| Model::load(&path, &options, |_| {})).transpose()?;
        let mut inputs = Inputs::new(given, options);
        (inputs.preset, inputs.overrides) = (preset, overrides);
        Ok(inputs)
    }
}

/// Reads a scene file, a built-in scene's name, or `-` for stdin.
pub fn scene_at(inputs: &mut Inputs, path: &Path) -> Result<(Arc<Model>, Scene)> {
    let file = if path == Path::new("-") {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).context("stdin cannot be read")?;
        JsonFile::parse("stdin", &decode_text("stdin", &bytes)?)?
    } else {
        builtin::read_file_or(builtin::SCENES, path)?
    };
    inputs.scene(&file, path.parent().unwrap_or(path), &mut output::warning)
}
