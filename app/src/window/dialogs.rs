//! Which dialog is open, one at a time, and what follows from its answer.

use std::path::{Path, PathBuf};

use eframe::egui::{Context, ViewportCommand};
use limber_workbench::document::{Edit, LoadOptions, Model, Opened};

use super::files::dialog::{Answer, FileDialog, Question};
use super::files::recovery::UnsavedCopy;
use super::opening::Intent;
use super::questions::{Reply, ask_motion, ask_recover, ask_unsaved};
use super::{App, help};
use crate::ui::{FileAction, FileKind};

pub enum Dialog {
    Shortcuts,
    About,
    File(FileDialog, PathUse),
    Unsaved(Departure),
    MotionOrCharacter(Box<Model>),
    Recover(UnsavedCopy),
}

/// Something that ends the open work.
pub enum Departure {
    ForNewScene,
    /// With the open character's clips.
    ForMannequin,
    ForFile(Opened, Option<PathBuf>),
    Quit,
}

/// What a chosen path is for.
pub enum PathUse {
    Open(Intent),
    SaveScene { then: Option<Departure> },
    Export(Exported),
    Act(FileAction),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exported {
    Pose,
    Motion,
}

impl Exported {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Pose => "pose",
            Self::Motion => "motion",
        }
    }
}

impl App {
    pub(super) fn ask_for_path(&mut self, ctx: &Context, kind: FileKind, save_as: Option<String>, purpose: PathUse) {
        let beside_work = self.document.scene_path().or(self.document.model().path.as_deref()).and_then(Path::parent);
        let folders = self.settings.folder.clone().into_iter().chain(beside_work.map(Path::to_owned));
        let folder = folders.chain(std::env::current_dir()).find(|folder| folder.is_dir()).unwrap_or_default();
        let dialog = FileDialog::open(ctx, Question { kind, save_as, folder }, self.system_dialog.clone());
        self.dialog = Some(Dialog::File(dialog, purpose));
        ctx.request_repaint();
    }

    /// Asks first if there is unsaved work.
    pub(super) fn depart(&mut self, ctx: &Context, departure: Departure) {
        if matches!(departure, Departure::Quit) && self.tasks.is_writing() {
            self.shell.warn("An export is still being written. Quit again when it is done.");
        } else if self.document.is_dirty() {
            self.dialog = Some(Dialog::Unsaved(departure));
        } else {
            self.depart_now(ctx, departure);
        }
    }

    pub(super) fn depart_now(&mut self, ctx: &Context, departure: Departure) {
        match departure {
            Departure::ForNewScene => {
                // An opened character takes over the tuning, which a new scene must not.
                self.document.apply_all([Edit::Scene(Box::default()), Edit::HoldPreset(None)]);
                self.accept(Opened::Character(Box::new(Model::mannequin())), None);
            }
            Departure::ForMannequin => {
                let source = Model::clone(self.document.model());
                self.accept(Opened::Character(Box::new(Model::mannequin())), None);
                self.play_motion(source);
            }
            Departure::ForFile(opened, path) => self.accept(opened, path.as_deref()),
            Departure::Quit => {
                self.closing = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    pub(super) fn show_dialog(&mut self, ctx: &Context) {
        let reply = match &mut self.dialog {
            None => return,
            Some(Dialog::File(dialog, _)) => {
                let answer = dialog.show(ctx);
                if let (Some(Answer::Chosen(path)), Some(Dialog::File(_, purpose))) =
                    (&answer, self.dialog.take_if(|_| answer.is_some()))
                {
                    self.use_path(ctx, path, purpose);
                }
                answer.inspect(|_| ctx.request_repaint());
                return;
            }
            Some(Dialog::Shortcuts) => help::show_shortcuts(ctx).then_some(Reply::Cancel),
            Some(Dialog::About) => help::show_about(ctx).then_some(Reply::Cancel),
            Some(Dialog::Unsaved(_)) => ask_unsaved(ctx, &self.document),
            Some(Dialog::MotionOrCharacter(dropped)) => ask_motion(ctx, dropped, self.document.model()),
            Some(Dialog::Recover(copy)) => ask_recover(ctx, copy),
        };
        let Some((reply, dialog)) = reply.and_then(|reply| Some((reply, self.dialog.take()?))) else { return };
        ctx.request_repaint();
        match (dialog, reply) {
            (Dialog::Unsaved(departure), Reply::Yes) => self.save(ctx, Some(departure)),
            (Dialog::Unsaved(departure), Reply::Other) => self.depart_now(ctx, departure),
            (Dialog::MotionOrCharacter(model), Reply::Yes) => self.play_motion(*model),
            (Dialog::MotionOrCharacter(model), Reply::Other) => {
                let path = model.path.clone();
                self.depart(ctx, Departure::ForFile(Opened::Character(model), path));
            }
            (Dialog::Recover(copy), Reply::Yes) => self.recover(copy),
            (Dialog::Recover(copy), Reply::Other) => copy.discard(),
            _ => {}
        }
    }

    fn use_path(&mut self, ctx: &Context, path: &Path, purpose: PathUse) {
        self.settings.remember_folder_of(path);
        match purpose {
            PathUse::Open(intent) => self.open(path.to_owned(), intent, LoadOptions::default()),
            PathUse::SaveScene { then } => self.save_to(ctx, path, then),
            PathUse::Export(what) => self.export(path, what),
            PathUse::Act(action) => {
                if let Err(error) = action(path, &mut self.document, &mut self.shell) {
                    self.report(&error);
                }
            }
        }
    }
}
