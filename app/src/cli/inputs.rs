//! The character, preset and overrides that a command's scenes are read with.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use ik_core::{Preset, PropertyGroup, PropertyId};
use limber_rig::humanoid::Setup;
use limber_rig::storage::{JsonFile, decode_text};
use limber_workbench::document::formats::{CharacterFile, Override, Sources, load_preset, read_scene};
use limber_workbench::document::{LoadOptions, Model, PropFiles, Scene, builtin};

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

pub struct Inputs {
    options: LoadOptions,
    /// The character named on the command line.
    given: Option<Model>,
    preset: Option<Preset>,
    overrides: Vec<Override>,
    /// Scenes in a row mostly name the same files.
    last: Option<(Sources, Arc<Model>)>,
    props: PropFiles,
}

impl Inputs {
    /// Loads all that the command line names, so that a fault there stops the run before its first scene.
    pub fn load(args: InputArgs) -> Result<Self> {
        let parse = |(key, value): &(String, String)| {
            Override::parse(key, value).with_context(|| format!("--set {key}={value}"))
        };
        let overrides = args.set.iter().map(parse).collect::<Result<_>>()?;
        let (preset, warnings) = args.preset.as_deref().map(load_preset).transpose()?.unzip();
        warnings.into_iter().flatten().for_each(output::warning);
        let options = LoadOptions { definition: args.definition };
        let given = args.character.map(|path| Model::load(&path, &options, |_| {})).transpose()?;
        Ok(Self { options, given, preset, overrides, last: None, props: PropFiles::default() })
    }

    /// Fails if the character on the command line cannot be solved.
    pub fn require_humanoid(&self) -> Result<()> {
        self.given.as_ref().map_or(Ok(()), |model| model.require_humanoid().map(drop))
    }

    /// Reads a scene file, a built-in scene's name, or `-` for stdin.
    pub fn scene_at(&mut self, path: &Path) -> Result<(Arc<Model>, Scene)> {
        let file = if path == Path::new("-") {
            let mut bytes = Vec::new();
            std::io::stdin().read_to_end(&mut bytes).context("stdin cannot be read")?;
            JsonFile::parse("stdin", &decode_text("stdin", &bytes)?)?
        } else {
            builtin::read_file_or(builtin::SCENES, path)?
        };
        let properties = file.root().member("properties").and_then(|field| field.entries().ok()).unwrap_or_default();
        let always_saved = PropertyId::ALL.iter().filter(|property| property.info().group < PropertyGroup::Natural);
        if self.preset.is_some() && properties.len() >= always_saved.count() {
            output::warning(format_args!(
                "{} sets every property outside the Natural and Ground groups, so none of those comes from the preset. \
                 Delete its \"properties\" to use the preset's.",
                file.name()
            ));
        }
        self.scene(&file, path.parent().unwrap_or(path))
    }

    /// The preset, then the scene, then the overrides. The scene's paths count from `folder`.
    pub fn scene(&mut self, file: &JsonFile, folder: &Path) -> Result<(Arc<Model>, Scene)> {
        let sources = Sources::read(file, folder)?;
        let model = match self.last.take_if(|(last, _)| *last == sources) {
            Some((_, model)) => model,
            None => Arc::new(self.model_for(file, &sources)?),
        };
        self.last = Some((sources, model.clone()));
        let scene = read_scene(file, &model, &self.preset.clone().unwrap_or_default());
        file.warnings().into_iter().for_each(output::warning);
        let mut scene = scene?;
        self.props.fill(&mut scene, folder).into_iter().for_each(output::warning);
        self.overrides.iter().try_for_each(|value| value.apply_to(&mut scene))?;
        Ok((model, scene))
    }

    fn model_for(&self, file: &JsonFile, sources: &Sources) -> Result<Model> {
        let in_scene = || format!("{} names a file that cannot be opened", file.name());
        let model = match (&self.given, &sources.character) {
            (Some(given), _) => self.with_scenes_setup(given.clone(), sources),
            (None, Some(_)) => {
                sources.load_character(&self.options, |_| {}).with_context(in_scene)?.unwrap_or_else(Model::mannequin)
            }
            (None, None) => self.with_scenes_setup(Model::load_or_mannequin(None, &self.options, |_| {})?, sources),
        };
        model.warnings().for_each(|warning| output::warning(format_args!("{}: {warning}", model.name)));
        model.require_humanoid()?;
        let motions = sources.load_motions().with_context(in_scene)?;
        motions.iter().flat_map(|motion| motion.motion_warnings()).for_each(output::warning);
        motions.into_iter().try_fold(model, |model, motion| model.with_motion(motion))
    }

    /// A scene's definition is for the character that the scene names, wherever that file is now.
    fn with_scenes_setup(&self, model: Model, sources: &Sources) -> Model {
        let Some(setup) = sources.setup.as_ref().filter(|_| self.options.definition.is_none()) else { return model };
        let is_this =
            |named: &CharacterFile| named.path().map(Path::file_name) == model.path.as_deref().map(Path::file_name);
        if sources.character.as_ref().is_none_or(is_this) {
            return model.with_setup(setup.clone());
        }
        if *setup != Setup::default() {
            output::warning(format_args!(
                "the scene's definition is for another character than {}, and is not used.",
                model.name
            ));
        }
        model
    }
}
