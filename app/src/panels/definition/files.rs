//! Saving and loading the definition.

use std::path::{Path, PathBuf};

use eframe::egui::Ui;

use crate::document::{Document, Edit, Opened};
use crate::import::humanoid::{Setup, definition_file};
use crate::storage::{save_atomically, save_json};
use crate::window::{FileKind, Shell, widgets};

pub fn show(ui: &mut Ui, document: &mut Document, shell: &mut Shell) {
    let model = document.model().clone();
    let suggest = |extension: &str| PathBuf::from(&model.name).with_extension(extension).display().to_string();
    ui.horizontal_wrapped(|ui| {
        let tip = "Save the definition as JSON beside the character, where it is found on every load";
        if widgets::primary_button(ui, "Save definition", tip).clicked() {
            match &model.path {
                Some(path) => {
                    save(&definition_file::beside(path), document, shell)
                        .unwrap_or_else(|error| shell.fail(error.to_string()));
                }
                None => shell.ask_to_save(FileKind::Json, &suggest("definition.json"), save),
            }
        }
        if widgets::button(ui, "Save definition as…", "Save the definition as JSON under another name").clicked() {
            shell.ask_to_save(FileKind::Json, &suggest("definition.json"), save);
        }
        if widgets::button(
            ui,
            "Load definition…",
            "Use a Limber definition, or a HumanIK template from Maya or MotionBuilder",
        )
        .clicked()
        {
            shell.ask_to_open(FileKind::Definition, |path, document, _| {
                let (setup, warnings) = definition_file::load(path)?;
                document.accept(Opened::Definition { setup: setup.into(), warnings })
            });
        }
        if widgets::button(
            ui,
            "Export HumanIK XML…",
            "Save the joint of each node as a template for Maya or MotionBuilder",
        )
        .clicked()
        {
            shell.ask_to_save(FileKind::HumanIk, &suggest("xml"), |path, document, shell| {
                let model = document.model();
                save_atomically(path, definition_file::to_xml(&model.rig, &model.analysis).as_bytes())?;
                report_saved(path, shell)
            });
        }
        let tip = "Save the definition with its T-stance, height and markers, which ik-core and the C library load";
        if ui
            .add_enabled_ui(model.humanoid().is_some(), |ui| widgets::button(ui, "Export for engine…", tip))
            .inner
            .clicked()
        {
            shell.ask_to_save(FileKind::Json, &suggest("engine.json"), |path, document, shell| {
                document.export_definition(path)?;
                report_saved(path, shell)
            });
        }
        let automatic = Setup { character: model.setup.character, ..Setup::default() };
        let tip = "Drop every assignment and adjustment, and work it all out from the rig again";
        if ui.add_enabled_ui(model.setup != automatic, |ui| widgets::button(ui, "Detect again", tip)).inner.clicked() {
            document.apply(Edit::Definition(automatic));
        }
    });
}

fn save(path: &Path, document: &mut Document, shell: &mut Shell) -> anyhow::Result<()> {
    let model = document.model();
    save_json(path, &definition_file::to_json(&model.rig, &model.analysis))?;
    report_saved(path, shell)
}

fn report_saved(path: &Path, shell: &mut Shell) -> anyhow::Result<()> {
    shell.inform(format!("Saved {}", path.display()));
    Ok(())
}
