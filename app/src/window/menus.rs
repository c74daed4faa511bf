//! The bar at the top: the menus, the name of the work, undo and redo.

use eframe::egui::{
    Align, Atom, Button, Context, Label, Layout, MenuBar, Rect, Response, RichText, Sense, ThemePreference, Ui,
    UiBuilder, vec2,
};
use limber_rig::export::Format;
use limber_workbench::document::{Geometry, LoadOptions, Shape, builtin};

use super::App;
use super::dialogs::{Departure, Exported};
use super::opening::Intent;
use crate::panels::presets;
use crate::ui::commands::Command;
use crate::ui::icons::Icon;
use crate::ui::{FileKind, file_name, theme, widgets};

impl App {
    pub(super) fn show_menu_bar(&mut self, ui: &mut Ui) {
        let bar = ui.max_rect();
        MenuBar::new().ui(ui, |ui| {
            let (logo, _) = ui.allocate_exact_size(vec2(22.0, 22.0), Sense::hover());
            Icon::Logo.paint(ui.painter(), logo.center(), 16.0, theme::palette(ui.ctx()).accent);
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            menu(ui, "File", |ui| self.file_menu(ui));
            menu(ui, "Edit", |ui| self.edit_menu(ui));
            menu(ui, "View", |ui| self.view_menu(ui));
            menu(ui, "Stage", |ui| self.stage_menu(ui));
            menu(ui, "Examples", |ui| self.examples_menu(ui));
            menu(ui, "Help", |ui| self.entries(ui, &[Command::Help, Command::About]));
            let taken = ui.cursor().left() - bar.left();
            self.show_work_name(ui, bar.shrink2(vec2(taken + 8.0, 0.0)));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let buttons = [
                    (Command::Redo, Icon::Redo),
                    (Command::Undo, Icon::Undo),
                    (Command::Save, Icon::Save),
                    (Command::Open, Icon::Folder),
                ];
                for (command, icon) in buttons {
                    let (name, tip) = (format!("{command:?} button"), command.tip_with_keys(ui.ctx()));
                    let button = |ui: &mut Ui| widgets::icon_button(ui, icon, &name, &tip).clicked();
                    if ui.add_enabled_ui(self.can_run(command), button).inner {
                        self.shell.commands.push(command);
                    }
                    ui.add_space(4.0);
                }
            });
        });
    }

    fn show_work_name(&self, ui: &mut Ui, room: Rect) {
        let unsaved = if self.document.is_dirty() { "  •  unsaved" } else { "" };
        let label = Label::new(RichText::new(format!("{}{unsaved}", self.work_name())).weak()).truncate();
        let layout = Layout::centered_and_justified(eframe::egui::Direction::LeftToRight);
        ui.new_child(UiBuilder::new().max_rect(room).layout(layout)).add(label);
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        use Command::*;
        self.entries(ui, &[New, Open]);
        submenu(ui, "Open recent", "Files that you opened or saved lately", |ui| self.recent_menu(ui));
        self.entries(ui, &[OpenMotion, PlayOnMannequin, Reload]);
        ui.separator();
        self.entries(ui, &[Save, SaveAs]);
        ui.separator();
        submenu(ui, "Built-in presets", presets::BUILTIN_TIP, |ui| {
            for preset in builtin::PRESETS {
                if entry(ui, preset.title, None, false).on_hover_text(preset.about).clicked() {
                    presets::apply(preset, &mut self.document, &mut self.shell);
                }
            }
        });
        self.entries(ui, &[ImportPreset, ExportPreset]);
        ui.separator();
        self.export_menu(ui, Exported::Pose);
        self.export_menu(ui, Exported::Motion);
        self.entries(ui, &[ExportDefinition]);
        ui.separator();
        self.entries(ui, &[Quit]);
    }

    fn export_menu(&mut self, ui: &mut Ui, what: Exported) {
        const FORMATS: [(Format, &str); 3] = [
            (Format::Glb, "The whole character, with one more clip"),
            (Format::Fbx, "The skeleton with one take, for Maya, MotionBuilder or an engine"),
            (Format::Bvh, "The bones and their rotations, as motion capture"),
        ];
        let model = self.document.model();
        let (tip, is_there) = match what {
            Exported::Pose => ("Save the pose that is on show", true),
            Exported::Motion => {
                ("Save the solved motion. It needs a clip or keys.", self.document.scene().duration(model) > 0.0)
            }
        };
        let can_export = is_there && model.humanoid().is_some();
        submenu(ui, &format!("Export {}", what.noun()), tip, |ui| {
            for (format, about) in FORMATS {
                let kind = FileKind::Export(format);
                let response =
                    ui.add_enabled_ui(can_export, |ui| entry(ui, &format!("As {}…", kind.noun()), None, false)).inner;
                if response.on_hover_text(about).on_disabled_hover_text(tip).clicked() {
                    self.ask_to_export(ui.ctx(), what, kind);
                }
            }
        });
    }

    fn recent_menu(&mut self, ui: &mut Ui) {
        if self.settings.recent.is_empty() {
            ui.add_enabled_ui(false, |ui| entry(ui, "Nothing yet", None, false));
            return;
        }
        for path in self.settings.recent.clone() {
            if entry(ui, &file_name(&path), None, false).on_hover_text(path.to_string_lossy()).clicked() {
                self.open(path, Intent::Open, LoadOptions::default());
            }
        }
        ui.separator();
        if entry(ui, "Clear this list", None, false).on_hover_text("The files themselves stay").clicked() {
            self.settings.recent.clear();
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        use Command::*;
        self.entries(ui, &[Undo, Redo]);
        ui.separator();
        self.entries(ui, &[CopyPose, CopyKeys, Paste, PasteMirrored, MirrorPose]);
        ui.separator();
        self.entries(ui, &[SelectAll, SelectOtherSide]);
        ui.separator();
        self.entries(ui, &[Pin, Match, ResetEffectors, ResetPose, KeepWeights]);
        ui.separator();
        self.entries(ui, &[Mirror]);
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        use Command::*;
        self.entries(ui, &[Digits, Plots, Panels, ResetLayout]);
        ui.separator();
        let themes = [
            (ThemePreference::Dark, "Dark theme", "Light text on a dark ground"),
            (ThemePreference::Light, "Light theme", "Dark text on a light ground"),
            (ThemePreference::System, "System theme", "Dark or light, as the desktop is"),
        ];
        for (theme, name, tip) in themes {
            let chosen = ui.ctx().options(|options| options.theme_preference) == theme;
            if entry(ui, name, None, chosen).on_hover_text(tip).clicked() {
                ui.ctx().set_theme(theme);
            }
        }
        ui.separator();
        self.entries(ui, &[ZoomIn, ZoomOut, ZoomReset]);
    }

    fn stage_menu(&mut self, ui: &mut Ui) {
        for shape in Shape::BUILT_IN {
            let name = format!("Add {}", shape.title().to_lowercase());
            if entry(ui, &name, None, false).on_hover_text("Put it on the floor, ahead of the character").clicked() {
                self.document.add_prop(Geometry::of(shape));
            }
        }
        self.entries(ui, &[Command::AddModel]);
        ui.separator();
        self.entries(ui, &[Command::RemoveProp]);
        ui.separator();
        self.entries(ui, &[Command::Course]);
    }

    fn examples_menu(&mut self, ui: &mut Ui) {
        for example in builtin::SCENES {
            if entry(ui, example.title, None, false).on_hover_text(example.about).clicked() {
                self.open_example(ui.ctx(), example);
            }
        }
    }

    fn open_example(&mut self, ctx: &Context, example: &builtin::Builtin) {
        match builtin::scene_for(example, self.document.model()) {
            Ok(opened) => self.depart(ctx, Departure::ForFile(opened, None)),
            Err(error) => self.report(&error),
        }
    }

    fn entries(&mut self, ui: &mut Ui, commands: &[Command]) {
        for &command in commands {
            let (about, ticked) = (command.describe(), self.is_on(command) == Some(true));
            let keys = command.keys_text(ui.ctx());
            let response = ui.add_enabled_ui(self.can_run(command), |ui| entry(ui, about.name, keys, ticked)).inner;
            if response.on_hover_text(about.tip).on_disabled_hover_text(about.tip).clicked() {
                self.shell.commands.push(command);
            }
        }
    }
}

fn menu(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    ui.menu_button(title, |ui| {
        ui.set_min_width(170.0);
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().button_padding.x = 6.0;
        content(ui);
    });
}

/// The room that a tick takes, which every entry leaves.
fn tick_room() -> Atom<'static> {
    Atom { size: Some(vec2(12.0, 12.0)), ..Atom::default() }
}

fn submenu(ui: &mut Ui, title: &str, tip: &str, content: impl FnOnce(&mut Ui)) {
    let shown = ui.menu_button((tick_room(), title), |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        content(ui);
    });
    if shown.inner.is_none() {
        shown.response.on_hover_text(tip);
    }
}

fn entry(ui: &mut Ui, name: &str, keys: Option<String>, ticked: bool) -> Response {
    let keys = format!("     {}", keys.unwrap_or_default());
    let response = ui.add(Button::new((tick_room(), name)).shortcut_text(keys)).accessible_name(name);
    if ticked {
        let centre = response.rect.left_center() + vec2(ui.spacing().button_padding.x + 6.0, 0.0);
        Icon::Check.paint(ui.painter(), centre, 13.0, theme::palette(ui.ctx()).accent);
    }
    response
}
