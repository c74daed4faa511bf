//! The two dialogs of the Help menu.

use eframe::egui::{Context, Label, RichText, ScrollArea, Ui, vec2};

use super::modal;
use crate::ui::commands::{Command, shortcut_text};
use crate::ui::keyboard;
use crate::ui::{theme, widgets};

const PANEL_SHORTCUTS: &[(&str, &str)] = &[
    ("Shift+click", "Add an effector to the selection, or take it out"),
    ("Drag on the body map", "Select the effectors in a box"),
    ("Click a number", "Type a value; Enter takes it, Esc leaves it"),
    ("Drag a number", "Change it; with Shift, finely"),
    ("Tab", "Go to the next control; arrows move a slider"),
    ("Drop a file", "Open it, or play its motion"),
];

/// Whether it was closed.
pub fn show_shortcuts(ctx: &Context) -> bool {
    let commands: Vec<(String, &str)> = Command::ALL
        .iter()
        .map(|command| command.describe())
        .filter(|command| !command.keys.is_empty())
        .map(|command| {
            let keys: Vec<String> = command.keys.iter().map(|keys| shortcut_text(ctx, keys)).collect();
            (keys.join(", "), command.name.trim_end_matches('…'))
        })
        .collect();
    let shown = modal::show(ctx, "Keys and mouse", 860.0, |ui| {
        let height = ctx.content_rect().height() - 190.0;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(20.0, 4.0);
            ui.columns_const(|[first, second]| {
                table(first, "Viewport", crate::viewport::SHORTCUTS);
                table(first, "Panels", PANEL_SHORTCUTS);
                table(second, "Commands", &commands);
                table(second, "Timeline", crate::panels::timeline::SHORTCUTS);
                table(second, "A/B", crate::panels::compare::SHORTCUTS);
            });
        });
        close_button(ui)
    });
    shown.inner || shown.dismissed
}

fn table(ui: &mut Ui, title: &str, rows: &[(impl AsRef<str>, &str)]) {
    let palette = theme::palette(ui.ctx());
    ui.add_space(6.0);
    ui.label(RichText::new(title).font(theme::semibold(ui.ctx(), theme::BODY_SIZE)).color(palette.accent));
    ui.spacing_mut().interact_size.y = 0.0;
    for (keys, what) in rows {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 8.0;
            ui.vertical(|ui| {
                ui.set_width((ui.available_width() * 0.42).min(160.0));
                ui.add(
                    Label::new(RichText::new(keyboard::spelled(ui.ctx(), keys.as_ref())).color(palette.strong)).wrap(),
                );
            });
            ui.add(Label::new(RichText::new(*what).weak()).wrap());
        });
    }
}

/// Whether it was closed.
pub fn show_about(ctx: &Context) -> bool {
    let shown = modal::show(ctx, concat!("Limber ", env!("CARGO_PKG_VERSION")), 380.0, |ui| {
        ui.label(concat!(env!("CARGO_PKG_DESCRIPTION"), ". Your game runs the same solver with the same preset."));
        widgets::hint(
            ui,
            concat!("Licence: ", env!("CARGO_PKG_LICENSE"), ". The Inter typeface is under the SIL Open Font License."),
        );
        close_button(ui)
    });
    shown.inner || shown.dismissed
}

fn close_button(ui: &mut Ui) -> bool {
    modal::buttons(ui, |ui| widgets::button(ui, "Close", "Close this dialog (Esc)").clicked())
}
