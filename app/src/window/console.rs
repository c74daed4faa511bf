//! The console that Windows gives the program, so that its commands can print and be waited for.

use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole, FreeConsole};

/// Runs `window` apart from the console, as closing that would end it unasked. One that Windows opened for it closes.
pub fn apart(window: impl FnOnce() -> anyhow::Result<()>) -> anyhow::Result<()> {
    // SAFETY: neither call takes a pointer, and a write with no console only fails.
    unsafe { FreeConsole() };
    window().inspect_err(|error| {
        if unsafe { AttachConsole(ATTACH_PARENT_PROCESS) } == 0 {
            let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Limber");
            dialog.set_description(format!("Limber cannot start: {error:#}")).show();
        }
    })
}
