//! The character, preset and overrides that scenes are read with.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use ik_core::{Preset, PropertyGroup, PropertyId};
use limber_rig::humanoid::Setup;
use limber_rig::storage::JsonFile;

use crate::document::formats::{CharacterFile, Override, Sources, read_scene};
use crate::document::{LoadOptions, Model, PropFiles, Scene};

pub struct Inputs {
    pub preset: Option<Preset>,
    pub overrides: Vec<Override>,
    options: LoadOptions,
    /// The character that takes the place of a scene's own.
    given: Option<Model>,
    /// Scenes in a row mostly name the same files.
    last: Option<(Sources, Arc<Model>)>,
    props: PropFiles,
}

impl Inputs {
    pub fn new(given: Option<Model>, options: LoadOptions) -> Self {
        Self { preset: None, overrides: Vec::new(), options, given, last: None, props: PropFiles::default() }
    }

    /// Fails if the given character cannot be solved.
    pub fn require_humanoid(&self) -> Result<()> {
        self.given.as_ref().map_or(Ok(()), |model| model.require_humanoid().map(drop))
    }

    /// The preset, then the scene, then the overrides. The scene's paths count from `folder`.
    pub fn scene(
        &mut self,
        file: &JsonFile,
        folder: &Path,
        warn: &mut dyn FnMut(String),
    ) -> Result<(Arc<Model>, Scene)> {
        let properties = file.root().member("properties").and_then(|field| field.entries().ok()).unwrap_or_default();
        let always_saved = PropertyId::ALL.iter().filter(|property| property.info().group < PropertyGroup::Natural);
        if self.preset.is_some() && properties.len() >= always_saved.count() {
            warn(format!(
                "{} sets every property outside the Natural and Ground groups, so none of those comes from the preset. \
                 Delete its \"properties\" to use the preset's.",
                file.name()
            ));
        }
        let sources = Sources::read(file, folder)?;
        let model = match self.last.take_if(|(last, _)| *last == sources) {
            Some((_, model)) => model,
            None => Arc::new(self.model_for(file, &sources, warn)?),
        };
        self.last = Some((sources, model.clone()));
        let scene = read_scene(file, &model, &self.preset.clone().unwrap_or_default());
        file.warnings().into_iter().for_each(&mut *warn);
        let mut scene = scene?;
        self.props.fill(&mut scene, folder).into_iter().for_each(&mut *warn);
        self.overrides.iter().try_for_each(|value| value.apply_to(&mut scene))?;
        Ok((model, scene))
    }

    fn model_for(&self, file: &JsonFile, sources: &Sources, warn: &mut dyn FnMut(String)) -> Result<Model> {
        let in_scene = || format!("{} names a file that cannot be opened", file.name());
        let model = match (&self.given, &sources.character) {
            (Some(given), _) => self.with_scenes_setup(given.clone(), sources, warn),
            (None, Some(_)) => {
                sources.load_character(&self.options, |_| {}).with_context(in_scene)?.unwrap_or_else(Model::mannequin)
            }
            (None, None) => {
                self.with_scenes_setup(Model::load_or_mannequin(None, &self.options, |_| {})?, sources, warn)
            }
        };
        model.warnings().for_each(|warning| warn(format!("{}: {warning}", model.name)));
        model.require_humanoid()?;
        let motions = sources.load_motions().with_context(in_scene)?;
        motions.iter().flat_map(|motion| motion.motion_warnings()).for_each(&mut *warn);
        motions.into_iter().try_fold(model, |model, motion| model.with_motion(motion))
    }

    /// A scene's definition is for the character that the scene names, wherever that file is now.
    fn with_scenes_setup(&self, model: Model, sources: &Sources, warn: &mut dyn FnMut(String)) -> Model {
        let Some(setup) = sources.setup.as_ref().filter(|_| self.options.definition.is_none()) else { return model };
        let is_this =
            |named: &CharacterFile| named.path().map(Path::file_name) == model.path.as_deref().map(Path::file_name);
        if sources.character.as_ref().is_none_or(is_this) {
            return model.with_setup(setup.clone());
        }
        if *setup != Setup::default() {
            warn(format!("the scene's definition is for another character than {}, and is not used.", model.name));
        }
        model
    }
}
