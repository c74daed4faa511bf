//! What each command does, and when it can.

use std::path::Path;

use eframe::egui::{Context, gui_zoom};
use limber_rig::storage::save_atomically;
use limber_workbench::document::{
    Edit, FRAMES_PER_SECOND, Sampling, export_format, export_motion, export_notes, export_pose,
};

use super::App;
use super::dialogs::{Departure, Dialog, Exported, PathUse};
use super::opening::{Done, Intent};
use super::settings::Layout;
use super::tasks::Task;
use crate::panels::effectors;
use crate::ui::commands::Command;
use crate::ui::{FileKind, file_name, names};

impl App {
    pub(super) fn can_run(&self, command: Command) -> bool {
        use Command::*;
        let (document, model) = (&self.document, self.document.model());
        match command {
            Undo => document.can_undo(),
            Redo => document.can_redo(),
            CopyPose | CopyKeys | MirrorPose => model.humanoid().is_some() && document.selected_prop().is_none(),
            Paste | PasteMirrored => document.can_paste(),
            KeepWeights => document.has_last_weights(),
            Course => model.humanoid().is_some(),
            RemoveProp => document.selected_prop().is_some(),
            Reload => model.path.is_some(),
            PlayOnMannequin => model.path.is_some() && model.humanoid().is_some() && !model.rig.clips.is_empty(),
            Pin | Match | ResetEffectors | SelectOtherSide => !document.selected_effectors().is_empty(),
            OpenMotion | ExportDefinition | SelectAll | ResetPose => model.humanoid().is_some(),
            _ => true,
        }
    }

    /// `None` for a command that is not a switch.
    pub(super) fn is_on(&self, command: Command) -> Option<bool> {
        match command {
            Command::Mirror => Some(self.document.mirror),
            Command::Digits => Some(self.document.show_digits),
            Command::Plots => Some(self.settings.layout.plots),
            Command::Panels => Some(!self.settings.layout.hide_panels),
            _ => None,
        }
    }

    pub(super) fn run(&mut self, ctx: &Context, command: Command) {
        use Command::*;
        if !self.can_run(command) {
            return;
        }
        ctx.request_repaint();
        let (document, layout) = (&mut self.document, &mut self.settings.layout);
        match command {
            New => self.depart(ctx, Departure::ForNewScene),
            Open => self.ask_for_path(ctx, FileKind::Any, None, PathUse::Open(Intent::Open)),
            OpenMotion => self.ask_for_path(ctx, FileKind::Motion, None, PathUse::Open(Intent::Motion)),
            ImportPreset => self.ask_for_path(ctx, FileKind::Preset, None, PathUse::Open(Intent::Preset)),
            Reload => self.reload(),
            PlayOnMannequin => self.depart(ctx, Departure::ForMannequin),
            Save => self.save(ctx, None),
            SaveAs => self.save_as(ctx, None),
            ExportPreset => self.export_preset(),
            ExportDefinition => self.export_definition(),
            Quit => self.depart(ctx, Departure::Quit),
            Undo => document.undo(),
            Redo => document.redo(),
            CopyPose => document.copy_pose(),
            CopyKeys if document.copy_keys() => {}
            CopyKeys => self.shell.warn("There are no keys to copy. Select what is keyed, or widen the play range."),
            Paste | PasteMirrored => document.paste(command == PasteMirrored),
            MirrorPose => document.mirror_pose(),
            SelectAll => {
                document.selection.clear();
                document.selection.effectors = effectors::shown(document);
            }
            SelectOtherSide => document.selection.effectors.iter_mut().for_each(|id| *id = id.mirrored()),
            Pin if effectors::all_pinned(document) => effectors::edit_selected(document, Edit::Unpin),
            Pin => effectors::edit_selected(document, Edit::Pin),
            Match => effectors::edit_selected(document, Edit::MatchToStance),
            ResetEffectors => effectors::edit_selected(document, Edit::ResetEffector),
            ResetPose => document.apply(Edit::ResetPose),
            KeepWeights => {
                document.keep_last_weights();
                self.messages.withdraw(command);
            }
            Mirror => document.mirror ^= true,
            Course => self.start_course(),
            AddModel => self.ask_for_path(ctx, FileKind::Model, None, PathUse::Open(Intent::Prop)),
            RemoveProp => crate::panels::props::remove_selected(document),
            Digits => {
                document.show_digits ^= true;
                let shown = document.show_digits;
                document.selection.effectors.retain(|id| shown || !id.is_digit());
            }
            Plots => layout.plots ^= true,
            Panels => layout.hide_panels ^= true,
            ResetLayout => *layout = Layout { generation: layout.generation.wrapping_add(1), ..Layout::default() },
            ZoomIn => gui_zoom::zoom_in(ctx),
            ZoomOut => gui_zoom::zoom_out(ctx),
            ZoomReset => ctx.set_zoom_factor(1.0),
            Help => self.dialog = Some(Dialog::Shortcuts),
            About => self.dialog = Some(Dialog::About),
        }
    }

    fn start_course(&mut self) {
        match self.document.start_course() {
            Ok(clip) => {
                self.document.playback.playing = true;
                self.panels.viewport.settings.follow = true;
                self.shell.inform(format!("Walking the test course with {clip}. Undo brings your scene back."));
            }
            Err(error) => self.report(&error),
        }
    }

    /// `hero-pose.glb` for `hero.glb`.
    fn suggest(&self, ending: &str) -> String {
        let name = &self.document.model().name;
        format!("{}-{ending}", name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem))
    }

    pub(super) fn save(&mut self, ctx: &Context, then: Option<Departure>) {
        match self.document.scene_path().map(Path::to_owned) {
            Some(path) => self.save_to(ctx, &path, then),
            None => self.save_as(ctx, then),
        }
    }

    fn save_as(&mut self, ctx: &Context, then: Option<Departure>) {
        let name = self.document.scene_path().map_or_else(|| self.suggest("scene.json"), file_name);
        self.ask_for_path(ctx, FileKind::Scene, Some(name), PathUse::SaveScene { then });
    }

    /// If the save fails, `then` does not happen.
    pub(super) fn save_to(&mut self, ctx: &Context, path: &Path, then: Option<Departure>) {
        if let Err(error) = self.document.save_scene(path) {
            return self.report(&error);
        }
        self.settings.remember_file(path);
        self.messages.clear_shown();
        self.shell.inform(format!("Saved {}.", path.display()));
        if let Some(departure) = then {
            self.depart_now(ctx, departure);
        }
    }

    fn export_preset(&mut self) {
        self.shell.ask_to_save(FileKind::Preset, "preset.json", |path, document, shell| {
            document.export_preset(path)?;
            let (exported, scene) = (format!("Exported the preset to {}.", path.display()), document.own_scene());
            match &scene.keyed()[..] {
                [] => shell.inform(exported),
                keyed => shell.note(format!(
                    "{exported} The weights of {} are keyed: the file has those of frame {:.0}.",
                    names::effectors(keyed),
                    scene.time * FRAMES_PER_SECOND
                )),
            }
            Ok(())
        });
    }

    fn export_definition(&mut self) {
        self.shell.ask_to_save(FileKind::Definition, &self.suggest("definition.json"), |path, document, shell| {
            document.export_definition(path)?;
            shell.inform(format!("Exported the definition to {}.", path.display()));
            Ok(())
        });
    }

    pub(super) fn ask_to_export(&mut self, ctx: &Context, what: Exported, kind: FileKind) {
        let name = self.suggest(&format!("{}.{}", what.noun(), kind.extensions()[0]));
        self.ask_for_path(ctx, kind, Some(name), PathUse::Export(what));
    }

    /// In the format that `path` names, whichever was asked for.
    pub(super) fn export(&mut self, path: &Path, what: Exported) {
        let format = match export_format(self.document.model(), self.document.scene(), path) {
            Ok(format) => format,
            Err(error) => return self.report(&error),
        };
        let (model, scene, path) = (self.document.model().clone(), self.document.scene().clone(), path.to_owned());
        export_notes(&model, &scene, format).into_iter().for_each(|note| self.shell.warn(note));
        self.tasks.push(Task {
            title: format!("Exporting {}", file_name(&path)),
            can_cancel: false,
            work: Box::new(move |_| {
                let bytes = match what {
                    Exported::Pose => export_pose(&model, &scene, format),
                    Exported::Motion => export_motion(&model, &scene, format, Sampling::default()),
                };
                save_atomically(&path, &bytes?)?;
                let place = if format.is_motion_only() { "" } else { ", as its last clip" };
                Ok(Done::Written(format!("Exported the {} to {}{place}.", what.noun(), path.display())))
            }),
        });
    }
}
