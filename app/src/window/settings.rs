//! What is remembered between runs. egui itself keeps the window's size, the panels' widths, the folds and the theme.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

const KEY: &str = "limber-settings";
const MOST_RECENT: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Tab {
    /// The effectors in a narrow window; in a wide one it stands for the first tab.
    #[default]
    Pose,
    Solver,
    Floor,
    Rig,
    Check,
    Compare,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Layout {
    pub tab: Tab,
    pub plots: bool,
    pub hide_panels: bool,
    /// Part of each panel's id, so that raising it forgets their sizes and folds.
    pub generation: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub layout: Layout,
    pub viewport: crate::viewport::Settings,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    /// Where the last file dialog ended.
    pub folder: Option<PathBuf>,
}

impl Settings {
    /// Settings that cannot be read are not worth a message: the defaults serve.
    pub fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        let text = storage.and_then(|storage| storage.get_string(KEY));
        text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }

    pub fn store(&self, storage: &mut dyn eframe::Storage) {
        if let Ok(text) = serde_json::to_string(self) {
            storage.set_string(KEY, text);
        }
    }

    pub fn remember_file(&mut self, path: &Path) {
        // JSON cannot hold a path that is not Unicode.
        let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) else { return };
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    pub fn remember_folder_of(&mut self, path: &Path) {
        self.folder = path.parent().filter(|folder| folder.to_str().is_some()).map(Path::to_owned);
    }
}
