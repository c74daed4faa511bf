//! Where a Mac's keyboard differs. Its Delete key sends Backspace, and it has no other.

use eframe::egui::os::OperatingSystem;
use eframe::egui::{Context, Event, Key, Modifiers};

/// On a Mac, outside a text field, makes its Delete key ours, and with Cmd our Backspace.
pub fn translate(ctx: &Context) {
    if ctx.os() != OperatingSystem::Mac || ctx.text_edit_focused() {
        return;
    }
    ctx.input_mut(|input| {
        for event in &mut input.events {
            match event {
                Event::Key { key: Key::Backspace, modifiers, .. } if modifiers.command => {
                    *modifiers = Modifiers { command: false, mac_cmd: false, ..*modifiers };
                }
                Event::Key { key: key @ Key::Backspace, .. } => *key = Key::Delete,
                _ => {}
            }
        }
    });
}

/// `text` with its keys named as this system's keyboard has them.
pub fn spelled(ctx: &Context, text: &str) -> String {
    if ctx.os() != OperatingSystem::Mac {
        return text.to_owned();
    }
    text.replace("Ctrl", "Cmd").replace("Alt", "Option").replace("Backspace", "Cmd+Delete")
}
