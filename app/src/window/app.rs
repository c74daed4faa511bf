//! The window's state, and what happens on each frame.

use std::path::PathBuf;

use eframe::egui::{self, CentralPanel, Context};

use super::screenshot::Screenshot;
use super::{Launch, theme};

/// What the window may use of the machine. The default uses nothing, which suits tests.
#[derive(Default)]
pub struct Environment {
    /// Where unsaved work is kept, in case of a crash.
    pub data_folder: Option<PathBuf>,
    pub system_dialogs: bool,
    pub screenshot: Option<Screenshot>,
}

pub struct App {
    screenshot: Option<Screenshot>,
}

impl App {
    pub fn new(
        ctx: &Context,
        _storage: Option<&dyn eframe::Storage>,
        _launch: &Launch,
        environment: Environment,
    ) -> anyhow::Result<Self> {
        theme::install(ctx);
        Ok(Self { screenshot: environment.screenshot })
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        CentralPanel::no_frame().show(ui, |_ui| {});
        if let Some(screenshot) = &mut self.screenshot {
            screenshot.advance(ui.ctx());
        }
    }
}
