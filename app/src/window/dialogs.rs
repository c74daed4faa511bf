//! The questions that the window asks, one at a time, and what follows from the answers.

use std::path::{Path, PathBuf};

use eframe::egui::{Context, ViewportCommand};

use super::files::dialog::{Answer, FileDialog, Question};
use super::files::file_name;
use super::files::recovery::UnsavedCopy;
use super::opening::Intent;
use super::shell::FileAction;
use super::{App, FileKind, help, modal, widgets};
use crate::document::{Document, Edit, LoadOptions, Model, Opened};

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
    ExportPose,
    ExportMotion,
    Act(FileAction),
}

#[derive(Clone, Copy)]
enum Reply {
    /// The dialog's main button.
    Yes,
    Other,
    Cancel,
}

impl App {
    pub(super) fn ask_for_path(&mut self, ctx: &Context, kind: FileKind, save_as: Option<String>, purpose: PathUse) {
        let beside_work = self.document.scene_path().or(self.document.model().path.as_deref()).and_then(Path::parent);
        let folders = self.settings.folder.clone().into_iter().chain(beside_work.map(Path::to_owned));
        let folder = folders.chain(std::env::current_dir()).find(|folder| folder.is_dir()).unwrap_or_default();
        let dialog = FileDialog::open(ctx, Question { kind, save_as, folder }, self.system_dialogs);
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
            PathUse::ExportPose => self.export_glb(path, false),
            PathUse::ExportMotion => self.export_glb(path, true),
            PathUse::Act(action) => {
                if let Err(error) = action(path, &mut self.document, &mut self.shell) {
                    self.report(&error);
                }
            }
        }
    }
}

/// `buttons` are the text and the tooltip for [`Reply::Yes`], [`Reply::Other`] and [`Reply::Cancel`].
fn ask(ctx: &Context, title: &str, text: &str, buttons: [(&str, &str); 3]) -> Option<Reply> {
    let shown = modal::show(ctx, title, 410.0, |ui| {
        ui.label(text);
        modal::buttons(ui, |ui| {
            let [yes, other, cancel] = buttons;
            let yes = widgets::primary_button(ui, yes.0, yes.1).clicked() || modal::enter_pressed(ui);
            let other = widgets::button(ui, other.0, other.1).clicked();
            let cancel = widgets::button(ui, cancel.0, cancel.1).clicked();
            [(yes, Reply::Yes), (other, Reply::Other), (cancel, Reply::Cancel)]
                .into_iter()
                .find(|(clicked, _)| *clicked)
        })
    });
    shown.inner.map(|(_, reply)| reply).or(shown.dismissed.then_some(Reply::Cancel))
}

const CANCEL: (&str, &str) = ("Cancel", "Leave everything as it is (Esc)");

fn ask_unsaved(ctx: &Context, document: &Document) -> Option<Reply> {
    let name = document.scene_path().map_or_else(|| format!("Your work on {}", document.model().name), file_name);
    let text = format!("{name} has unsaved changes. They are lost if you do not save.");
    let buttons =
        [("Save", "Save the scene, then go on (Enter)"), ("Don't save", "Go on, and give the changes up"), CANCEL];
    ask(ctx, "Save the scene?", &text, buttons)
}

fn ask_motion(ctx: &Context, dropped: &Model, open: &Model) -> Option<Reply> {
    let text =
        format!("{} has motion that can play on {}. It can also be opened in its place.", dropped.name, open.name);
    let play = ("Play its motion", "Keep the character and the scene, and add the file's clips (Enter)");
    ask(ctx, "Motion or character?", &text, [play, ("Open as character", "Replace the open character"), CANCEL])
}

fn ask_recover(ctx: &Context, copy: &UnsavedCopy) -> Option<Reply> {
    let when = match copy.age().unwrap_or_default().as_secs() / 60 {
        ..2 => "a moment ago".to_owned(),
        minutes @ ..120 => format!("{minutes} minutes ago"),
        minutes @ ..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    };
    let what = copy.origin().map_or_else(|| "a scene".to_owned(), |path| file_name(&path));
    let text = format!("Limber ended while {what} had unsaved changes. It kept a copy from {when}.");
    let later = ("Later", "Keep the copy, and ask again at the next start (Esc)");
    ask(
        ctx,
        "Recover unsaved work?",
        &text,
        [("Recover", "Open the copy (Enter)"), ("Discard", "Delete the copy"), later],
    )
}
