//! Plays, scrubs and keys.

mod track;

use eframe::egui::{Align, Context, Key, Layout, Modifiers, RichText, Ui};
use ik_core::EffectorId;

use super::stance;
use crate::document::{Document, Edit, FRAMES_PER_SECOND};
use crate::window::Shell;
use crate::window::icons::Icon;
use crate::window::widgets::{self, Number};

pub const SHORTCUTS: &[(&str, &str)] = &[
    ("Space", "Play or pause"),
    ("← →", "Step one frame"),
    ("Shift+← →", "Go to the previous or next key"),
    ("Home, End", "Go to the first or last frame"),
    ("K", "Key the selected effectors"),
    ("Delete", "Delete their keys at this frame"),
];

const SPEEDS: [f32; 6] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0];
/// In points. A narrower timeline has its controls in two rows.
const ONE_ROW_WIDTH: f32 = 610.0;
/// After a longer stall than this, in seconds, play goes on from where it was.
const LONGEST_STEP: f32 = 0.25;

#[derive(Default)]
pub struct TimelinePanel {
    track: track::Track,
}

#[derive(Clone, Copy)]
enum Action {
    First,
    Last,
    Step(f32),
    /// To the nearest key in this direction.
    Skip(f32),
    TogglePlay,
    SetKeys,
    DeleteKeys,
}

impl TimelinePanel {
    /// It also runs the clock, so call it on every frame.
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, shell: &mut Shell) {
        document.advance(ui.input(|input| input.stable_dt).min(LONGEST_STEP));
        let mut action = pressed_action(ui.ctx());
        let fits_one_row = ui.available_width() >= ONE_ROW_WIDTH;
        let mut rest_of_controls = |ui: &mut Ui, document: &mut Document| {
            speed_and_frame(ui, document);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| action = keying(ui, document).or(action));
        };
        let first_row = ui.horizontal(|ui| {
            stance::picker(ui, document);
            ui.spacing_mut().item_spacing.x = 2.0;
            let clicked = transport(ui, document);
            ui.spacing_mut().item_spacing.x = 6.0;
            if fits_one_row {
                rest_of_controls(ui, document);
            }
            clicked
        });
        if !fits_one_row {
            ui.horizontal(|ui| rest_of_controls(ui, document));
        }
        if let Some(action) = first_row.inner.or(action) {
            action.perform(document, shell);
        }
        self.track.show(ui, document);
        if document.playback.playing {
            ui.ctx().request_repaint();
        }
    }
}

fn pressed_action(ctx: &Context) -> Option<Action> {
    // Shift comes first, as a plain shortcut also matches with it held.
    let keys = [
        (Modifiers::SHIFT, Key::ArrowLeft, Action::Skip(-1.0)),
        (Modifiers::SHIFT, Key::ArrowRight, Action::Skip(1.0)),
        (Modifiers::NONE, Key::ArrowLeft, Action::Step(-1.0)),
        (Modifiers::NONE, Key::ArrowRight, Action::Step(1.0)),
        (Modifiers::NONE, Key::Space, Action::TogglePlay),
        (Modifiers::NONE, Key::Home, Action::First),
        (Modifiers::NONE, Key::End, Action::Last),
        (Modifiers::NONE, Key::K, Action::SetKeys),
        (Modifiers::NONE, Key::Delete, Action::DeleteKeys),
    ];
    let pressed = |&(modifiers, key, _): &_| ctx.input_mut(|input| input.consume_key(modifiers, key));
    (!ctx.egui_wants_keyboard_input()).then(|| keys.into_iter().find(pressed)).flatten().map(|(.., action)| action)
}

fn transport(ui: &mut Ui, document: &mut Document) -> Option<Action> {
    let (play_icon, play) = if document.playback.playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
    let buttons = [
        (Icon::First, "First frame", "Go to the first frame (Home)", Action::First),
        (Icon::StepBack, "Previous frame", "Step one frame back (←)", Action::Step(-1.0)),
        (play_icon, play, "Play or pause; the solver runs on every frame (Space)", Action::TogglePlay),
        (Icon::StepForward, "Next frame", "Step one frame on (→)", Action::Step(1.0)),
        (Icon::Last, "Last frame", "Go to the last frame (End)", Action::Last),
    ];
    let mut clicked = None;
    for (icon, name, tip, action) in buttons {
        clicked = widgets::icon_button(ui, icon, name, tip).clicked().then_some(action).or(clicked);
    }
    let looping = &mut document.playback.looping;
    *looping ^= widgets::icon_toggle(ui, Icon::Loop, "Loop", "Start again at the end", *looping).clicked();
    clicked
}

fn speed_and_frame(ui: &mut Ui, document: &mut Document) {
    let speed = &mut document.playback.speed;
    widgets::choice(ui, "Speed", "How fast it plays", &format!("{speed}×"), 62.0, |ui| {
        for option in SPEEDS {
            ui.selectable_value(speed, option, format!("{option}×"));
        }
    });
    let (time, length) = (document.scene().time, timeline_length(document));
    let mut frame = time * FRAMES_PER_SECOND;
    let frames = Number { range: 0.0..=(length * FRAMES_PER_SECOND).ceil(), ..Number::unbounded(0, 0.25) };
    let tip = format!("The frame, at {FRAMES_PER_SECOND} a second");
    if widgets::number(ui, "Current frame", &tip, &mut frame, &frames, 42.0).changed() {
        go_to(document, frame / FRAMES_PER_SECOND);
    }
    ui.label(RichText::new(format!("{time:.2} / {length:.2} s")).weak());
}

/// From the right.
fn keying(ui: &mut Ui, document: &mut Document) -> Option<Action> {
    let trails = &mut document.show_trails;
    *trails ^=
        widgets::icon_toggle(ui, Icon::Trail, "Trails", "Draw the paths that the effectors' joints take", *trails)
            .clicked();
    let delete = ui.add_enabled_ui(!keyed_at(document, document.scene().time).is_empty(), |ui| {
        widgets::icon_button(ui, Icon::Trash, "Delete key", "Delete the keys at this frame (Delete)").clicked()
    });
    let set = ui.add_enabled_ui(!document.selection.effectors.is_empty(), |ui| {
        let tip = "Key the selected effectors' position, rotation and weights at this frame (K)";
        widgets::icon_button(ui, Icon::Key, "Set key", tip).clicked()
    });
    if document.model().is_borrowed(document.scene().stance) {
        let hold = document.scene().hold_feet;
        let tip = "Hold each foot still wherever it is still in the file that this motion comes from";
        if widgets::icon_toggle(ui, Icon::Pin, "Hold feet", tip, hold).clicked() {
            document.apply(Edit::HoldFeet(!hold));
        }
    }
    set.inner.then_some(Action::SetKeys).or(delete.inner.then_some(Action::DeleteKeys))
}

impl Action {
    fn perform(self, document: &mut Document, shell: &mut Shell) {
        let (time, length) = (document.scene().time, timeline_length(document));
        match self {
            Self::First => go_to(document, 0.0),
            Self::Last => go_to(document, length),
            Self::Step(way) => {
                // From between two frames, a step goes to the nearer one on that side.
                let frame = way * ((way * time * FRAMES_PER_SECOND + 0.01).floor() + 1.0);
                go_to(document, frame / FRAMES_PER_SECOND);
            }
            Self::Skip(way) => {
                let ahead = key_times(document).into_iter().filter(|key| way * (key - time) > 1e-3);
                if let Some(key) = ahead.min_by(|one, other| (way * one).total_cmp(&(way * other))) {
                    go_to(document, key);
                }
            }
            Self::TogglePlay => document.toggle_play(),
            Self::SetKeys if document.selection.effectors.is_empty() => shell.warn("Select an effector to key."),
            Self::SetKeys => document.apply_all(document.selection.effectors.clone().into_iter().map(Edit::SetKey)),
            Self::DeleteKeys => {
                document
                    .apply_all(keyed_at(document, time).into_iter().map(|effector| Edit::DeleteKey(effector, time)));
            }
        }
    }
}

/// Stops play, and shows `time`.
pub(super) fn go_to(document: &mut Document, time: f32) {
    document.playback.playing = false;
    document.apply(Edit::Time(time.clamp(0.0, timeline_length(document))));
}

fn timeline_length(document: &Document) -> f32 {
    document.scene().timeline_length(document.model())
}

/// The keys that can be moved and deleted are the selected effectors', or everyone's if none is selected.
fn editable(document: &Document) -> &[EffectorId] {
    if document.selection.effectors.is_empty() { EffectorId::ALL } else { &document.selection.effectors }
}

fn keyed_at(document: &Document, time: f32) -> Vec<EffectorId> {
    let has_key = |&effector: &EffectorId| document.scene().effectors[effector].key_index(time).is_some();
    editable(document).iter().copied().filter(has_key).collect()
}

fn key_times(document: &Document) -> Vec<f32> {
    editable(document)
        .iter()
        .flat_map(|&effector| &document.scene().effectors[effector].keys)
        .map(|key| key.time)
        .collect()
}
