//! Where each panel goes.

use eframe::egui::{CentralPanel, Frame, Margin, Panel, Rect, ScrollArea, Ui};

use super::settings::Tab;
use super::theme::{self, GUTTER};
use super::{App, widgets};
use crate::panels::check::CheckPanel;
use crate::panels::definition::DefinitionPanel;
use crate::panels::floor::FloorPanel;
use crate::panels::plots::PlotsPanel;
use crate::panels::properties::PropertiesPanel;
use crate::panels::timeline::TimelinePanel;
use crate::panels::{compare, effectors, presets, steps};
use crate::viewport::Viewport;

/// The state of each panel, which outlives a change of tab.
#[derive(Default)]
pub struct Panels {
    pub viewport: Viewport,
    properties: PropertiesPanel,
    floor: FloorPanel,
    definition: DefinitionPanel,
    check: CheckPanel,
    timeline: TimelinePanel,
    plots: PlotsPanel,
}

const TABS: [(Tab, &str, &str); 5] = [
    (Tab::Solver, "Solver", "Presets, solving steps and properties"),
    (Tab::Floor, "Floor", "Floor contact, planes and markers"),
    (Tab::Rig, "Rig", "How the character was understood: its joints and its T-stance"),
    (Tab::Check, "Check", "Let Limber look for faults in the rig"),
    (Tab::Compare, "A/B", "Compare this preset with a second one"),
];

/// What the side panels must leave for the viewport and the timeline.
const NARROWEST_MIDDLE: f32 = 380.0;

impl App {
    /// Gives the viewport's place.
    pub(super) fn show_layout(&mut self, ui: &mut Ui) -> Rect {
        let palette = theme::palette(ui.ctx());
        let bar = |vertical: i8| Frame::new().fill(palette.chrome).inner_margin(Margin::symmetric(8, vertical));
        let panel = Frame::new().fill(palette.panel);
        let layout = self.settings.layout.clone();
        Panel::top("menus").frame(bar(5)).show(ui, |ui| self.show_menu_bar(ui));
        Panel::bottom("status").frame(bar(1)).show(ui, |ui| self.show_status_bar(ui));
        // Only the Rig tab can take the joint that is picked.
        self.document.picking_joint &= layout.tab == Tab::Rig && !layout.hide_panels;
        if !layout.hide_panels {
            let widest = ((ui.available_width() - NARROWEST_MIDDLE) / 2.0).min(520.0);
            let left =
                Panel::left(("effectors", layout.generation)).default_size(288.0).size_range(272.0..=widest.max(272.0));
            left.frame(panel).show(ui, |ui| self.show_effectors(ui));
            let right =
                Panel::right(("tabs", layout.generation)).default_size(336.0).size_range(300.0..=widest.max(300.0));
            right.frame(panel).show(ui, |ui| self.show_tabs(ui));
        }
        let strip = panel.inner_margin(Margin::symmetric(GUTTER, 6));
        Panel::bottom("timeline")
            .frame(strip)
            .show(ui, |ui| self.panels.timeline.show(ui, &mut self.document, &mut self.shell));
        if layout.plots {
            Panel::bottom("plots").frame(strip).show(ui, |ui| self.panels.plots.show(ui, &mut self.document));
        }
        compare::shortcuts(ui.ctx(), &mut self.document);
        CentralPanel::no_frame().show(ui, |ui| self.panels.viewport.show(ui, &mut self.document)).response.rect
    }

    fn show_effectors(&mut self, ui: &mut Ui) {
        padded(ui, |ui| effectors::show_picker(ui, &mut self.document, &mut self.shell));
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), (1.0, theme::palette(ui.ctx()).line));
        scrolling(ui, "selection", |ui| effectors::show_selection(ui, &mut self.document, &mut self.shell));
    }

    fn show_tabs(&mut self, ui: &mut Ui) {
        let Self { document, shell, panels, settings, .. } = self;
        let gap = std::mem::take(&mut ui.spacing_mut().item_spacing.y);
        widgets::tabs(ui, &mut settings.layout.tab, &TABS);
        ui.spacing_mut().item_spacing.y = gap;
        let tab = settings.layout.tab;
        if tab == Tab::Solver {
            ui.add_space(10.0);
            padded(ui, |ui| {
                presets::show(ui, document, shell);
                ui.add_space(2.0);
                panels.properties.show_filter(ui);
            });
            ui.add_space(6.0);
        }
        scrolling(ui, tab, |ui| match tab {
            Tab::Solver => {
                if !panels.properties.is_filtering() {
                    steps::show(ui, document);
                }
                panels.properties.show(ui, document);
            }
            Tab::Floor => panels.floor.show(ui, document),
            Tab::Rig => panels.definition.show(ui, document, shell),
            Tab::Check => panels.check.show(ui, document, shell),
            Tab::Compare => compare::show(ui, document, shell),
        });
    }
}

fn padded(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    Frame::new().inner_margin(Margin::symmetric(GUTTER, 0)).show(ui, content);
}

fn scrolling(ui: &mut Ui, salt: impl std::hash::Hash + std::fmt::Debug, content: impl FnOnce(&mut Ui)) {
    // Scrolling sideways too keeps a long name from widening the panel.
    ScrollArea::both().id_salt(salt).auto_shrink(false).show(ui, |ui| {
        padded(ui, content);
        ui.add_space(8.0);
    });
}
