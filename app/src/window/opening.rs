//! From a path to the document: what a file is taken for, and what the user is asked and told.

use std::path::{Path, PathBuf};

use anyhow::Context as _;
use eframe::egui::Context;
use ik_core::{PropertySet, SolvingSteps};
use limber_rig::Warning;
use limber_rig::storage::has_extension;
use limber_workbench::document::builtin::natural_properties;
use limber_workbench::document::{self, Geometry, LoadOptions, Model, Opened, PropFiles, is_character, is_scenery};

use super::dialogs::{Departure, Dialog};
use super::files::recovery::UnsavedCopy;
use super::settings::Tab;
use super::tasks::Task;
use super::{App, Launch};
use crate::ui::commands::Command;
use crate::ui::file_name;

/// How a file came to be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// Named on the command line, which has said all that there is to ask.
    Argument,
    Open,
    /// A file with clips may be meant as a character or as motion.
    Drop,
    Motion,
    Preset,
    Prop,
}

/// What a task hands back.
pub enum Done {
    Read { opened: Opened, path: PathBuf, intent: Intent },
    Prop(Geometry),
    Reloaded(Box<Model>),
    Recovered(Opened, UnsavedCopy),
    Written(String),
}

impl App {
    pub(super) fn open_arguments(&mut self, launch: &Launch) {
        let options = LoadOptions { definition: launch.definition.clone() };
        if options.definition.is_some() && !launch.files.iter().any(|path| is_character(path)) {
            match Model::load_or_mannequin(None, &options, |_| {}) {
                Ok(model) => self.accept(Opened::Character(Box::new(model)), None),
                Err(error) => self.report(&error),
            }
        }
        self.open_together(launch.files.clone(), Intent::Argument, &options);
    }

    /// Of several files the character comes first, as the rest apply to it; further characters are its motion.
    pub(super) fn open_together(&mut self, mut paths: Vec<PathBuf>, intent: Intent, options: &LoadOptions) {
        paths.sort_by_key(|path| (!is_character(path), is_motion_file(path)));
        let several = paths.iter().filter(|path| is_character(path)).count() > 1;
        for (index, path) in paths.into_iter().enumerate() {
            let is_dropped = intent == Intent::Drop;
            let (intent, options) = match (index, is_character(&path)) {
                (1.., true) => (Intent::Motion, LoadOptions::default()),
                (0, true) if several && is_dropped && !is_motion_file(&path) => (Intent::Open, options.clone()),
                _ => (intent, options.clone()),
            };
            self.read(path, intent, options, is_dropped);
        }
    }

    pub(super) fn open(&mut self, path: PathBuf, intent: Intent, options: LoadOptions) {
        self.read(path, intent, options, intent == Intent::Drop);
    }

    /// A dropped model with no skeleton is a prop, whatever came with it.
    fn read(&mut self, path: PathBuf, intent: Intent, options: LoadOptions, is_dropped: bool) {
        let may_be_prop = is_dropped && self.document.model().humanoid().is_some();
        self.tasks.push(Task {
            title: format!("Opening {}", file_name(&path)),
            can_cancel: true,
            work: Box::new(move |progress| {
                if intent == Intent::Prop {
                    return Ok(Done::Prop(PropFiles::default().geometry(&path)));
                }
                Ok(match document::open(&path, &options, progress)? {
                    Opened::Character(model) if may_be_prop && is_scenery(&model) => {
                        Done::Prop(Geometry::of_model(model.path.as_ref().unwrap_or(&path), Ok(model.rig.clone())))
                    }
                    opened => Done::Read { opened, path, intent },
                })
            }),
        });
    }

    pub(super) fn reload(&mut self) {
        let model = self.document.model();
        let (Some(path), setup) = (model.path.clone(), model.setup.clone()) else { return };
        self.tasks.push(Task {
            title: format!("Reloading {}", model.name),
            can_cancel: true,
            work: Box::new(move |progress| {
                let model = Model::load_with_setup(&path, setup, progress);
                Ok(Done::Reloaded(Box::new(model.context("The character was not reloaded, and stays as it was")?)))
            }),
        });
    }

    pub(super) fn recover(&mut self, copy: UnsavedCopy) {
        // The user chose the recovered work over what the command line named.
        self.tasks.cancel();
        self.tasks.push(Task {
            title: "Recovering unsaved work".to_owned(),
            can_cancel: true,
            work: Box::new(move |progress| {
                let opened = document::open(&copy.scene, &LoadOptions::default(), progress);
                Ok(Done::Recovered(opened.context("The work was not recovered, and will be offered again")?, copy))
            }),
        });
    }

    pub(super) fn finish(&mut self, ctx: &Context, done: Done) {
        match done {
            Done::Read { opened, path, intent } => self.take(ctx, opened, path, intent),
            Done::Prop(geometry) => match geometry.problem() {
                Some(problem) => self.shell.fail(problem),
                None => {
                    self.shell.inform(format!("Added {} as a prop.", geometry.shape().title()));
                    self.document.add_prop(geometry);
                }
            },
            Done::Reloaded(model) if model.path == self.document.model().path => {
                self.document.reload(*model);
                self.messages.clear_shown();
                self.shell.inform(format!("Reloaded {}, and kept the scene.", self.document.model().name));
                self.tell_of_model();
            }
            // Another character was opened meanwhile.
            Done::Reloaded(_) => {}
            Done::Recovered(opened, copy) => match self.document.accept(opened) {
                Ok(()) => {
                    self.document.mark_recovered(copy.origin());
                    self.shell.inform("Your work is back. It is not saved yet.");
                    if let Some(recovery) = &mut self.recovery {
                        recovery.adopt(copy);
                    }
                }
                Err(error) => self.report(&error),
            },
            Done::Written(text) => self.shell.inform(text),
        }
    }

    fn take(&mut self, ctx: &Context, opened: Opened, path: PathBuf, intent: Intent) {
        let name = file_name(&path);
        match (opened, intent) {
            (Opened::Character(model), Intent::Motion) => self.play_motion(*model),
            (_, Intent::Motion) => {
                self.shell.fail(format!("{name} holds no motion. Choose a BVH, a VRMA, or an FBX or glTF with clips."))
            }
            (opened @ Opened::Preset { .. }, _) => self.accept(opened, Some(&path)),
            (_, Intent::Preset) => self.shell.fail(format!("{name} is not a preset. Open it with File > Open.")),
            (Opened::Character(model), Intent::Drop) if self.could_be_motion(&model) => {
                // The mannequin only stands in for the user's character, so dropping one on it asks nothing.
                if self.document.model().path.is_none() && !model.rig.meshes.is_empty() {
                    self.depart(ctx, Departure::ForFile(Opened::Character(model), Some(path)));
                    if self.dialog.is_none() {
                        self.shell.offer(format!("Opened {name} as the character."), Command::PlayOnMannequin);
                    }
                } else {
                    self.dialog = Some(Dialog::MotionOrCharacter(model));
                }
            }
            (opened @ Opened::Definition { .. }, _) | (opened, Intent::Argument) => self.accept(opened, Some(&path)),
            (opened, _) => self.depart(ctx, Departure::ForFile(opened, Some(path))),
        }
    }

    fn could_be_motion(&self, dropped: &Model) -> bool {
        let open = self.document.model();
        open.humanoid().is_some()
            && dropped.humanoid().is_some()
            && !dropped.rig.clips.is_empty()
            && dropped.path != open.path
    }

    pub(super) fn play_motion(&mut self, source: Model) {
        let (name, warnings): (_, Vec<String>) = (source.name.clone(), source.motion_warnings().collect());
        match self.document.add_motion(source) {
            Ok(()) => {
                self.document.playback.playing = !self.is_taking_screenshot();
                // Captured motion travels, and would walk out of the picture.
                self.panels.viewport.settings.follow = true;
                self.shell.inform(format!("Playing {name} on {}.", self.document.model().name));
                warnings.into_iter().for_each(|warning| self.shell.warn(warning));
            }
            Err(error) => self.report(&error),
        }
    }

    /// Gives the document a file that was read, with no further question.
    pub(super) fn accept(&mut self, opened: Opened, path: Option<&Path>) {
        let edit = match opened {
            Opened::Preset { .. } => Some("preset"),
            Opened::Definition { .. } => Some("definition"),
            Opened::Character(_) | Opened::Scene(_) | Opened::Example(..) => None,
        };
        let is_character = matches!(opened, Opened::Character(_));
        if let Err(error) = self.document.accept(opened) {
            return self.report(&error);
        }
        self.messages.clear_shown();
        if let Some(path) = path {
            self.settings.remember_file(path);
        }
        match edit.zip(path) {
            Some((kind, path)) => self.shell.inform(format!("Took the {kind} from {}.", file_name(path))),
            None => self.tell_of_model(),
        }
        if is_character {
            self.tell_what_carried_over();
        }
    }

    fn tell_what_carried_over(&mut self) {
        let (scene, name) = (self.document.scene(), &self.document.model().name);
        let is_tuned = ![&PropertySet::new(), natural_properties()].contains(&&scene.properties)
            || scene.steps != SolvingSteps::all();
        let tuning = if is_tuned { " Your properties and steps carry over." } else { "" };
        if self.document.has_last_weights() {
            let text = format!("{name} starts with planted feet and no other weights.{tuning}");
            self.shell.offer(text, Command::KeepWeights);
        } else if is_tuned {
            self.shell.note(format!("Opened {name}.{tuning}"));
        }
    }

    fn tell_of_model(&mut self) {
        let model = self.document.model();
        for warning in model.warnings() {
            self.shell.warn(match warning {
                Warning::DefinitionFile(text) => text,
                _ => format!("{}: {warning}", model.name),
            });
        }
        model.motion_sources().flat_map(Model::motion_warnings).for_each(|warning| self.shell.warn(warning));
        if model.humanoid().is_none() {
            self.settings.layout.tab = Tab::Rig;
        }
    }
}

fn is_motion_file(path: &Path) -> bool {
    has_extension(path, &["bvh", "vrma"])
}
