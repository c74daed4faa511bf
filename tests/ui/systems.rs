//! What differs on Windows and macOS.

use eframe::egui::os::OperatingSystem;
use eframe::egui::{Key, Modifiers};
use ik_core::EffectorId::RightWrist;
use limber::ui::commands::Command;

use crate::driver::Window;

#[test]
fn a_macs_delete_key_deletes_keys_and_with_cmd_resets() {
    let mut window = Window::new();
    window.harness.ctx.set_os(OperatingSystem::Mac);
    window.click("Right wrist effector");
    window.type_in("Position Y", "1.3");
    window.press(Modifiers::NONE, Key::K);
    assert_eq!(window.document().scene().keyed(), [RightWrist]);
    window.press(Modifiers::NONE, Key::Backspace);
    assert!(window.document().scene().keyed().is_empty() && window.document().weights(RightWrist).is_active());
    window.press(Modifiers::COMMAND | Modifiers::MAC_CMD, Key::Backspace);
    assert!(!window.document().weights(RightWrist).is_active());

    let keys = [Command::Quit, Command::ResetEffectors].map(|command| command.keys_text(&window.harness.ctx).unwrap());
    assert_eq!(keys, ["Cmd+Q", "Cmd+Delete"]);
}

/// `LIMBER_REGENERATE=1` renews it.
#[test]
fn the_windows_programs_icon_is_the_windows() {
    let (icon, path) =
        (limber::ui::icons::window_icon(), concat!(env!("CARGO_MANIFEST_DIR"), "/app/windows/limber.ico"));
    let picture = image::RgbaImage::from_raw(icon.width, icon.height, icon.rgba).unwrap();
    // The header of an icon file with one picture of 32 bits, up to that PNG's length and place.
    let header = [0, 0, 1, 0, 1, 0, icon.width as u8, icon.height as u8, 0, 0, 1, 0, 32, 0];
    let start = header.len() + 8;
    if std::env::var_os("LIMBER_REGENERATE").is_some() {
        let mut png = std::io::Cursor::new(Vec::new());
        picture.write_to(&mut png, image::ImageFormat::Png).unwrap();
        let numbers = [png.get_ref().len(), start].map(|number| (number as u32).to_le_bytes());
        std::fs::write(path, [&header, numbers.as_flattened(), png.get_ref()].concat()).unwrap();
    }
    assert!(image::load_from_memory(&std::fs::read(path).unwrap()[start..]).unwrap().to_rgba8() == picture);
}
