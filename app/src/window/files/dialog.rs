//! Asks for a path: in the system's dialog where there is one, and in Limber's own otherwise.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::browser::Browser;
use crate::ui::{FileKind, widgets};
use crate::window::modal;

/// A system dialog that cannot open looks like one that was cancelled, but no person cancels this fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

#[derive(Clone, Debug)]
pub struct Question {
    pub kind: FileKind,
    /// The name to offer when saving; `None` when opening.
    pub save_as: Option<String>,
    pub folder: PathBuf,
}

impl Question {
    pub fn title(&self) -> String {
        format!("{} {}", if self.save_as.is_some() { "Save" } else { "Open" }, self.kind.noun())
    }
}

pub enum Answer {
    Chosen(PathBuf),
    Cancelled,
}

enum Stage {
    System(Receiver<Option<Answer>>),
    Own(Browser),
}

pub struct FileDialog {
    question: Question,
    stage: Stage,
}

impl FileDialog {
    pub fn open(ctx: &Context, question: Question, system: Option<rfd::FileDialog>) -> Self {
        let stage = match system {
            Some(dialog) => Stage::System(ask_system(ctx, dialog, &question)),
            None => Stage::Own(Browser::new(&question)),
        };
        Self { question, stage }
    }

    pub fn show(&mut self, ctx: &Context) -> Option<Answer> {
        let answer = match &mut self.stage {
            Stage::Own(browser) => return browser.show(ctx, &self.question),
            Stage::System(answer) => answer.try_recv(),
        };
        match answer {
            Ok(Some(answer)) => return Some(answer),
            Err(TryRecvError::Empty) if !self.show_waiting(ctx) => {}
            _ => {
                self.stage = Stage::Own(Browser::new(&self.question));
                ctx.request_repaint();
            }
        }
        None
    }

    /// Whether the user gave up on the system's dialog.
    fn show_waiting(&self, ctx: &Context) -> bool {
        let content = |ui: &mut eframe::egui::Ui| {
            ui.label("Choose the file in the system's dialog. If none has appeared, choose it here.");
            modal::buttons(ui, |ui| {
                widgets::button(ui, "Choose here", "Browse or type a path in this window").clicked()
            })
        };
        let shown = modal::show(ctx, &self.question.title(), 380.0, content);
        shown.inner
    }
}

/// Sends `None` if the system has no dialog.
fn ask_system(ctx: &Context, dialog: rfd::FileDialog, question: &Question) -> Receiver<Option<Answer>> {
    let (sender, receiver) = channel();
    let (ctx, question) = (ctx.clone(), question.clone());
    std::thread::spawn(move || {
        let started = Instant::now();
        let dialog = dialog
            .set_title(question.title())
            .set_directory(&question.folder)
            .add_filter(question.kind.noun(), question.kind.extensions());
        let path = match &question.save_as {
            Some(name) => dialog.set_file_name(name).save_file().map(|path| complete(question.kind, &path)),
            None => dialog.add_filter("all files", &["*"]).pick_file(),
        };
        let cancelled = (started.elapsed() > QUICKEST_CANCEL).then_some(Answer::Cancelled);
        sender.send(path.map(Answer::Chosen).or(cancelled)).ok();
        ctx.request_repaint();
    });
    receiver
}

/// The dialog asked about replacing the name as typed, so a completed name must not replace anything.
fn complete(kind: FileKind, typed: &Path) -> PathBuf {
    Some(kind.with_extension(typed.to_owned())).filter(|path| !path.exists()).unwrap_or_else(|| typed.to_owned())
}
