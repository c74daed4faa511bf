//! Opens the window, or says why it cannot.

use std::path::PathBuf;

use anyhow::{Context as _, anyhow};
use eframe::egui::ViewportBuilder;
use eframe::glow::HasContext as _;

use super::app::{App, Environment};
use super::screenshot::Screenshot;

const APP_ID: &str = "limber";
const HEADLESS: &str =
    "These commands need no window: limber inspect, solve, bake, check and bench (see limber --help).";

/// What the command line asks of the window.
#[derive(Clone, Debug, Default)]
pub struct Launch {
    /// Characters, scenes, presets and motion, opened in this order.
    pub files: Vec<PathBuf>,
    /// Draw once, save the picture here and exit.
    pub screenshot: Option<PathBuf>,
    /// The character's definition, instead of the one beside it.
    pub definition: Option<PathBuf>,
}

/// Returns when the window is closed.
pub fn run(launch: Launch) -> anyhow::Result<()> {
    #[cfg(windows)]
    if launch.screenshot.is_none() {
        return super::console::apart(|| open(launch));
    }
    open(launch)
}

fn open(launch: Launch) -> anyhow::Result<()> {
    // A screenshot must be the same for everybody, so it neither reads nor writes the user's settings.
    let scratch = launch.screenshot.as_ref().map(|_| tempfile::tempdir()).transpose();
    let scratch = scratch.context("cannot make a temporary folder")?;
    let screenshot = launch.screenshot.clone().map(Screenshot::new);
    let options = eframe::NativeOptions {
        viewport: ViewportBuilder::default()
            .with_app_id(APP_ID)
            .with_icon(crate::ui::icons::window_icon())
            .with_inner_size([1440.0, 900.0])
            .with_min_inner_size([640.0, 360.0])
            .with_drag_and_drop(true),
        depth_buffer: 24,
        persistence_path: scratch.as_ref().map(|folder| folder.path().join("settings.ron")),
        system_font_fallback: false,
        event_loop_builder: Some(Box::new(suit_the_system)),
        ..eframe::NativeOptions::default()
    };
    let create: eframe::AppCreator = Box::new(|creation| {
        require_opengl(creation.gl.as_deref())?;
        let environment = Environment {
            data_folder: if scratch.is_some() { None } else { eframe::storage_dir(APP_ID) },
            system_dialog: Some(rfd::FileDialog::new().set_parent(creation)),
            screenshot: screenshot.clone(),
        };
        Ok(Box::new(App::new(&creation.egui_ctx, creation.storage, &launch, environment)))
    });
    eframe::run_native("Limber", options, create).map_err(explain)?;
    screenshot.map_or(Ok(()), Screenshot::save)
}

fn suit_the_system(_builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    // winit's own menu takes Cmd+Q, and quits without asking about unsaved work.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(_builder, false);
    // winit hears of no dropped files under Wayland, but does under XWayland.
    #[cfg(target_os = "linux")]
    if std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty()) {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(_builder);
    }
}

fn require_opengl(gl: Option<&eframe::glow::Context>) -> Result<(), String> {
    let version = gl.map(|gl| gl.version()).ok_or_else(|| no_opengl("there is no OpenGL context"))?;
    if !version.is_embedded && (version.major, version.minor) >= (3, 3) {
        return Ok(());
    }
    let kind = if version.is_embedded { "OpenGL ES" } else { "OpenGL" };
    Err(no_opengl(&format!("this driver offers {kind} {}.{}", version.major, version.minor)))
}

fn no_opengl(cause: &str) -> String {
    format!("the window needs OpenGL 3.3: {cause}. Install or update the graphics driver.\n{HEADLESS}")
}

fn explain(error: eframe::Error) -> anyhow::Error {
    match error {
        eframe::Error::AppCreation(error) => anyhow!("{error}"),
        eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_) => {
            // winit starts its message with a place in its own source.
            let text = error.to_string();
            let cause = text.rsplit(": ").next().unwrap_or_default().trim_end_matches('.');
            anyhow!(
                "there is no display to open the window on ({cause}). Run Limber on a desktop, or under xvfb-run.\n\
                 {HEADLESS}"
            )
        }
        _ => anyhow!(no_opengl(&error.to_string())),
    }
}
