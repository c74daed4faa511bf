//! The buttons that float at the top of the view, and their keys.

use eframe::egui::{
    Align, Context, Event, Frame, Key, Layout, Modifiers, Popup, PopupCloseBehavior, Rect, Response, Sense, Ui,
    UiBuilder, vec2,
};
use limber_workbench::document::{Document, FloorId, Viewpoint};

use super::settings::{Settings, Snap, Tool};
use super::view::View;
use crate::ui::icons::Icon;
use crate::ui::keyboard;
use crate::ui::theme;
use crate::ui::widgets::{self, Number};

/// Keys and pointer gestures, with what they do.
pub const SHORTCUTS: &[(&str, &str)] = &[
    ("Q, W, E, R", "Select, translate, rotate and scale tools"),
    ("L", "World or local axes"),
    ("X", "Snapping; Ctrl reverses it during a drag"),
    ("Shift+click, drag a box", "Select several effectors"),
    ("Esc", "Cancel a drag, or select nothing"),
    ("Alt+left, middle or right drag", "Orbit, pan or zoom, as in Maya"),
    ("Middle drag, with Shift or Ctrl", "Orbit, pan or zoom, as in Blender"),
    ("Two fingers, with Shift or Ctrl", "Orbit, pan or zoom on a trackpad"),
    ("Wheel, pinch", "Zoom toward the pointer"),
    ("F, Shift+F", "Frame everything, or the selection"),
    ("1, 3, 7", "Front, side and top views; with Ctrl the opposite"),
    ("5", "Perspective or orthographic"),
    ("S, O", "Skeleton; ghost of the stance"),
];

const TOOLS: [(Tool, Key, Icon, &str, &str); 4] = [
    (Tool::Select, Key::Q, Icon::Pointer, "Select tool", "Select, and drag in the view plane with no gizmo (Q)"),
    (Tool::Translate, Key::W, Icon::Move, "Translate tool", "Move along an axis or in a plane (W)"),
    (Tool::Rotate, Key::E, Icon::Rotate, "Rotate tool", "Turn about an axis (E)"),
    (Tool::Scale, Key::R, Icon::Scale, "Scale tool", "Scale a hand, a foot or the head (R)"),
];

#[derive(Clone, Copy)]
pub enum CameraCommand {
    FrameAll,
    FrameSelection,
    See(Viewpoint),
    SwitchProjection,
}

pub fn keys(context: &Context, settings: &mut Settings) -> Option<CameraCommand> {
    // The event's own modifiers count, as Shift may be up again by the end of a slow frame.
    let pressed = |wanted: Modifiers, wanted_key: Key| {
        let is_it = |event: &Event| matches!(*event, Event::Key { key, modifiers, pressed: true, .. } if key == wanted_key && modifiers.matches_exact(wanted));
        context.input(|input| input.events.iter().any(is_it))
    };
    if let Some(&(tool, ..)) = TOOLS.iter().find(|(_, key, ..)| pressed(Modifiers::NONE, *key)) {
        settings.tool = tool;
    }
    settings.local_axes ^= pressed(Modifiers::NONE, Key::L);
    settings.snap.enabled ^= pressed(Modifiers::NONE, Key::X);
    settings.show.skeleton ^= pressed(Modifiers::NONE, Key::S);
    settings.show.ghost ^= pressed(Modifiers::NONE, Key::O);
    let commands = [
        (Modifiers::NONE, Key::F, CameraCommand::FrameAll),
        (Modifiers::SHIFT, Key::F, CameraCommand::FrameSelection),
        (Modifiers::NONE, Key::Num5, CameraCommand::SwitchProjection),
        (Modifiers::NONE, Key::Num1, CameraCommand::See(Viewpoint::Front)),
        (Modifiers::COMMAND, Key::Num1, CameraCommand::See(Viewpoint::Back)),
        (Modifiers::NONE, Key::Num3, CameraCommand::See(Viewpoint::Right)),
        (Modifiers::COMMAND, Key::Num3, CameraCommand::See(Viewpoint::Left)),
        (Modifiers::NONE, Key::Num7, CameraCommand::See(Viewpoint::Top)),
        (Modifiers::COMMAND, Key::Num7, CameraCommand::See(Viewpoint::Bottom)),
    ];
    commands.into_iter().find(|&(modifiers, key, _)| pressed(modifiers, key)).map(|(.., command)| command)
}

pub fn show(ui: &mut Ui, view: &View, settings: &mut Settings, document: &mut Document) -> Option<CameraCommand> {
    let row = Rect::from_min_size(view.rect.min + vec2(8.0, 8.0), vec2(view.rect.width() - 16.0, 28.0));
    let tools =
        island(ui, "tools", row, Layout::left_to_right(Align::Center), |ui| tools(ui, view, settings, document));
    // In a narrow view the second group goes under the first.
    let row = if row.width() < tools.width() + 215.0 { row.translate(vec2(0.0, 34.0)) } else { row };
    let mut command = None;
    island(ui, "display", row, Layout::right_to_left(Align::Center), |ui| {
        menu(&widgets::icon_button(ui, Icon::Eye, "Show", "Choose what is drawn"), |ui| shown(ui, settings, document));
        toggle(
            ui,
            Icon::Ghost,
            "Ghost",
            "Ghost of the stance, where the solve has left it (O)",
            &mut settings.show.ghost,
        );
        toggle(ui, Icon::Bone, "Skeleton", "Skeleton, seen through the skin (S)", &mut settings.show.skeleton);
        ui.separator();
        command = views(ui, view, &mut settings.follow);
    });
    command
}

fn tools(ui: &mut Ui, view: &View, settings: &mut Settings, document: &mut Document) {
    for (tool, _, icon, name, tip) in TOOLS {
        if widgets::icon_toggle(ui, icon, name, tip, settings.tool == tool).clicked() {
            settings.tool = tool;
        }
    }
    ui.separator();
    let (icon, tip) = match settings.local_axes {
        true => (Icon::Local, "The gizmo has the selection's axes. Click for the world's (L)"),
        false => (Icon::World, "The gizmo has the world's axes. Click for the selection's (L)"),
    };
    toggle(ui, icon, "Local axes", tip, &mut settings.local_axes);
    toggle(
        ui,
        Icon::Magnet,
        "Snap",
        &keyboard::spelled(ui.ctx(), "Drag in whole steps (X); Ctrl reverses this during a drag"),
        &mut settings.snap.enabled,
    );
    let steps = widgets::icon_button(ui, Icon::ChevronDown, "Snap steps", "Set the steps of a snapped drag");
    menu(&steps, |ui| snap_steps(ui, &mut settings.snap, view.stage.grid_cell()));
    if document.model().humanoid().is_some() {
        ui.separator();
        let selected = document.selection.floor == Some(FloorId::Shared);
        let tip = "Select the floor, to raise it (W) or tilt it (E)";
        match widgets::icon_toggle(ui, Icon::Floor, "Select the floor", tip, selected).clicked() {
            true if selected => document.selection.clear(),
            true => document.selection.select_floor(FloorId::Shared),
            false => {}
        }
    }
}

fn snap_steps(ui: &mut Ui, snap: &mut Snap, cell: f32) {
    let field = |ui: &mut Ui, label, tip, value: &mut f32, format: Number| {
        widgets::row(ui, label, tip, |ui| widgets::number(ui, label, tip, value, &format, 70.0)).changed()
    };
    let mut distance = snap.cells * cell;
    let format = Number { range: 0.01 * cell..=10.0 * cell, decimals: 3, unit: "", speed: 0.01 * cell, mixed: false };
    if field(ui, "Move", "The step of a move, in the file's units", &mut distance, format) {
        snap.cells = distance / cell;
    }
    let format = Number { range: 1.0..=90.0, decimals: 0, unit: "°", speed: 0.2, mixed: false };
    field(ui, "Turn", "The step of a turn", &mut snap.degrees, format);
    field(ui, "Scale", "The step of a scale", &mut snap.scale, Number::within(0.01..=1.0));
    let tip = "An effector that is dragged freely over a prop lands on it, and a palm or sole lies flat";
    widgets::checkbox(ui, &mut snap.surfaces, "Snap to props", tip);
}

/// Laid out from the right.
fn views(ui: &mut Ui, view: &View, follow: &mut bool) -> Option<CameraCommand> {
    let mut command = None;
    if widgets::icon_button(ui, Icon::Frame, "Frame", "Fit the character and its effectors in the view (F)").clicked() {
        command = Some(CameraCommand::FrameAll);
    }
    let projection = |orthographic| if orthographic { "Orthographic" } else { "Perspective" };
    let current = view.camera.viewpoint().filter(|_| view.camera.orthographic);
    let name = current.map_or(projection(view.camera.orthographic), Viewpoint::name);
    let button =
        widgets::labelled_icon_button(ui, Icon::Camera, name, "Look from the front, a side or the top", None, 106.0);
    Popup::menu(&button).show(|ui| {
        let mut entry = |text, keys, chosen| {
            if ui.add(eframe::egui::Button::new(text).shortcut_text(keyboard::spelled(ui.ctx(), keys))).clicked() {
                command = Some(chosen);
            }
        };
        for (viewpoint, keys) in Viewpoint::ALL.into_iter().zip(["1", "Ctrl+1", "3", "Ctrl+3", "7", "Ctrl+7"]) {
            entry(viewpoint.name(), keys, CameraCommand::See(viewpoint));
        }
        entry(projection(!view.camera.orthographic), "5", CameraCommand::SwitchProjection);
        entry("Frame the selection", "Shift+F", CameraCommand::FrameSelection);
        ui.separator();
        widgets::checkbox(ui, follow, "Follow the character", "The camera travels with the hips as a clip plays");
    });
    command
}

fn shown(ui: &mut Ui, settings: &mut Settings, document: &mut Document) {
    let show = &mut settings.show;
    let had_unmapped = show.unmapped_joints;
    for (on, text, tip) in [
        (&mut show.meshes, "Meshes", "Without them the skeleton is drawn"),
        (&mut show.wireframe, "Wireframe", "The edges of the character's triangles, over its skin"),
        (&mut show.unmapped_joints, "Unmapped joints", "The skeleton also has the joints that the solver does not use"),
        (&mut show.effectors, "Effectors", "The handles, and the lines to joints that fall short"),
        (&mut document.show_digits, "Finger and toe effectors", "A handle at each digit's tip"),
        (&mut show.markers, "Contact markers", "The markers of feet and hands whose floor contact is on"),
        (&mut show.limits, "Joint limits", "The range of the selected joint"),
        (
            &mut document.show_volumes,
            "Volumes",
            "The capsules that keep limbs out of the body. Click a square to edit one",
        ),
        (&mut show.balance, "Balance", "The centre of mass and the support area, while Keep balance is on"),
        (
            &mut document.show_trails,
            "Motion trails",
            "The selected effectors' paths over the clip, or else the major ones'",
        ),
        (&mut show.grid, "Grid", "Lines on the floor, in the file's units"),
        (&mut show.shadows, "Shadows", "On the floor and on the character"),
    ] {
        widgets::checkbox(ui, on, text, tip);
    }
    // Unmapped joints are part of the skeleton, so asking for them shows it.
    show.skeleton |= show.unmapped_joints && !had_unmapped;
}

fn toggle(ui: &mut Ui, icon: Icon, name: &str, tip: &str, on: &mut bool) {
    *on ^= widgets::icon_toggle(ui, icon, name, tip, *on).clicked();
}

fn menu(button: &Response, content: impl FnOnce(&mut Ui)) {
    Popup::from_toggle_button_response(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.set_width(180.0);
        content(ui);
    });
}

/// A plate of buttons at one end of `row`, which keeps presses between them from the view.
fn island(ui: &mut Ui, name: &str, row: Rect, layout: Layout, content: impl FnOnce(&mut Ui)) -> Rect {
    let palette = theme::palette(ui.ctx());
    let mut ui = ui.new_child(UiBuilder::new().id_salt(name).max_rect(row).layout(layout));
    ui.spacing_mut().item_spacing.x = 2.0;
    let plate = Frame::new().fill(palette.panel).stroke((1.0, palette.line)).corner_radius(6).inner_margin(2);
    let sensed = UiBuilder::new().sense(Sense::CLICK | Sense::DRAG);
    ui.scope_builder(sensed, |ui| plate.show(ui, content)).response.rect
}
