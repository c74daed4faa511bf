//! The window's state, and what happens on each frame.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Context, Popup, RawInput, Theme, Ui, ViewportCommand};
use limber_rig::Rig;
use limber_workbench::document::{Document, Model, builtin};

use super::dialogs::{Departure, Dialog, PathUse};
use super::files::recovery::Recovery;
use super::files::watch::Watch;
use super::layout::Panels;
use super::messages::Messages;
use super::opening::{Done, Intent};
use super::screenshot::Screenshot;
use super::settings::Settings;
use super::tasks::Tasks;
use super::{Launch, fallback_font};
use crate::ui::commands::Command;
use crate::ui::widgets::Tone;
use crate::ui::{Message, Shell, theme};

/// What the window may use of the machine. The default uses nothing, which suits tests.
#[derive(Default)]
pub struct Environment {
    /// Where unsaved work is kept, in case of a crash.
    pub data_folder: Option<PathBuf>,
    pub system_dialog: Option<rfd::FileDialog>,
    pub screenshot: Option<Screenshot>,
}

pub struct App {
    pub document: Document,
    pub(super) shell: Shell,
    pub(super) panels: Panels,
    pub(super) settings: Settings,
    pub(super) messages: Messages,
    pub(super) tasks: Tasks<Done>,
    pub(super) dialog: Option<Dialog>,
    pub(super) recovery: Option<Recovery>,
    pub(super) system_dialog: Option<rfd::FileDialog>,
    /// The user has agreed to close the window.
    pub(super) closing: bool,
    screenshot: Option<Screenshot>,
    /// The rig that `watch` and the fonts were set up for.
    known_rig: Option<Arc<Rig>>,
    watch: Option<Watch>,
    title: String,
}

impl App {
    pub fn new(
        ctx: &Context,
        storage: Option<&dyn eframe::Storage>,
        launch: &Launch,
        environment: Environment,
    ) -> Self {
        theme::install(ctx);
        ctx.options_mut(|options| {
            // These keys are commands of ours, so that the help lists them and quitting asks first.
            options.zoom_with_keyboard = false;
            options.quit_shortcuts.clear();
        });
        if environment.screenshot.is_some() {
            ctx.set_theme(Theme::Dark);
        }
        let recovery = environment.data_folder.as_deref().map(Recovery::new);
        let mut app = Self {
            document: Document::start_with(Model::mannequin(), builtin::natural_properties().clone()),
            shell: Shell::default(),
            panels: Panels::default(),
            settings: Settings::load(storage),
            messages: Messages::default(),
            tasks: Tasks::default(),
            dialog: recovery.as_ref().and_then(Recovery::find_orphan).map(Dialog::Recover),
            recovery,
            system_dialog: environment.system_dialog,
            closing: false,
            screenshot: environment.screenshot,
            known_rig: None,
            watch: None,
            title: String::new(),
        };
        app.panels.viewport.settings = app.settings.viewport.clone();
        app.open_arguments(launch);
        app
    }

    /// Whether a file is being read or written.
    pub fn is_busy(&self) -> bool {
        self.tasks.is_busy()
    }

    pub(super) fn is_taking_screenshot(&self) -> bool {
        self.screenshot.is_some()
    }

    /// Everything that the user has been told, oldest first.
    pub fn messages(&self) -> &[Message] {
        self.messages.log()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        // Whatever a held button changes is one undo step, so no slider or gizmo need see to that.
        if ctx.input(|input| input.pointer.any_down()) {
            self.document.begin_drag();
        }
        // A dialog blocks the pointer, but the panels' own keys would still act behind it.
        let held = self.dialog.is_some().then(|| ctx.input_mut(|input| std::mem::take(&mut input.events)));
        self.take_input(ctx);
        let revision = self.document.revision();
        let viewport = self.show_layout(ui);
        self.show_overlays(ctx, viewport);
        if let Some(events) = held {
            ctx.input_mut(|input| input.events = events);
        }
        self.show_dialog(ctx);
        if !ctx.input(|input| input.pointer.any_down()) {
            self.document.end_drag();
        }
        self.serve_requests(ctx);
        self.follow_document(ctx);
        self.post_messages(ctx);
        // What was drawn before an edit shows the state before it.
        if self.document.revision() != revision {
            ctx.request_repaint();
        }
        if let Some(screenshot) = self.screenshot.as_mut().filter(|_| !self.tasks.is_busy()) {
            screenshot.advance(ctx);
        }
    }

    fn take_input(&mut self, ctx: &Context) {
        crate::ui::keyboard::translate(ctx);
        for command in Command::pressed(ctx) {
            Popup::close_all(ctx);
            self.run(ctx, command);
        }
        let dropped = ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        self.open_together(dropped, Intent::Drop, &Default::default());
    }

    fn serve_requests(&mut self, ctx: &Context) {
        for command in std::mem::take(&mut self.shell.commands) {
            self.run(ctx, command);
        }
        if let Some(request) = self.shell.file_request.take() {
            self.ask_for_path(ctx, request.kind, request.save_as, PathUse::Act(request.action));
        }
        // Files wait for a dialog's answer, so that they take effect in their order.
        if self.dialog.is_none() {
            match self.tasks.poll(ctx) {
                Some(Ok(done)) => self.finish(ctx, done),
                Some(Err(error)) => self.report(&error),
                None => {}
            }
        }
    }

    pub(super) fn report(&mut self, error: &anyhow::Error) {
        self.shell.fail(format!("{error:#}"));
    }

    /// Keeps the watch, the title and the copy of unsaved work in step with the document.
    fn follow_document(&mut self, ctx: &Context) {
        let model = self.document.model().clone();
        if !self.known_rig.as_ref().is_some_and(|known| Arc::ptr_eq(known, &model.rig)) {
            self.known_rig = Some(model.rig.clone());
            self.watch_files(ctx, &model);
            let names =
                model.rig.joints.iter().map(|joint| &joint.name).chain(model.rig.clips.iter().map(|clip| &clip.name));
            fallback_font::cover(ctx, names.map(String::as_str));
        }
        if self.watch.as_mut().is_some_and(|watch| watch.changed(ctx)) {
            self.reload();
            ctx.request_repaint();
        }
        let title = format!("{}{} – Limber", self.work_name(), if self.document.is_dirty() { " *" } else { "" });
        if title != self.title {
            fallback_font::cover(ctx, std::iter::once(title.as_str()));
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        self.keep_unsaved_work(ctx);
    }

    fn watch_files(&mut self, ctx: &Context, model: &Model) {
        let watch = model.path.as_ref().map(|path| Watch::new(ctx, std::iter::once(path).chain(&model.side_files)));
        self.watch = watch.transpose().unwrap_or_else(|error| {
            self.shell.warn(format!("{} cannot be watched for changes: {error}. Press F5 to reload it.", model.name));
            None
        });
    }

    fn keep_unsaved_work(&mut self, ctx: &Context) {
        let Some(recovery) = &mut self.recovery else { return };
        if !self.document.is_dirty() {
            recovery.clear();
        } else if let Err(error) = recovery.keep(ctx, &self.document) {
            self.shell.warn(format!("No copy of unsaved work can be kept, so save often. {error:#}"));
            self.recovery = None;
        }
    }

    fn post_messages(&mut self, ctx: &Context) {
        for notice in self.document.take_notices() {
            self.shell.warn(notice);
        }
        let messages = std::mem::take(&mut self.shell.messages);
        if let (Some(screenshot), Some(error)) =
            (&self.screenshot, messages.iter().find(|said| said.tone == Tone::Error))
        {
            screenshot.abandon(&error.text);
        }
        self.messages.post(ctx, messages);
    }

    /// The scene's file, if it has one, and the character's.
    pub(super) fn work_name(&self) -> String {
        let character = &self.document.model().name;
        self.document
            .scene_path()
            .map_or_else(|| character.clone(), |path| format!("{} · {character}", crate::ui::file_name(path)))
    }

    /// Holds a request to close the window until unsaved work is dealt with, and exports are written.
    pub fn guard_closing(&mut self, ctx: &Context) {
        let requested = ctx.input(|input| input.viewport().close_requested()) && self.screenshot.is_none();
        if requested && !self.closing && (self.document.is_dirty() || self.tasks.is_writing()) {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.depart(ctx, Departure::Quit);
            ctx.request_repaint();
        }
    }
}

impl eframe::App for App {
    /// Unlike `ui`, this also runs while the window is minimized.
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        self.guard_closing(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }

    /// Where the pointer happens to be must not show in a screenshot.
    fn raw_input_hook(&mut self, _ctx: &Context, input: &mut RawInput) {
        if self.screenshot.is_some() {
            input.events.clear();
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.settings.viewport = self.panels.viewport.settings.clone();
        self.settings.store(storage);
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.panels.viewport.release_graphics();
        // An exit that the user did not agree to, as at the end of a desktop session, keeps the copy.
        if let Some(recovery) = self.recovery.as_mut().filter(|_| self.closing) {
            recovery.clear();
        }
    }
}
