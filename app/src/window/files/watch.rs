//! Notices when the open character's files are written again.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use eframe::egui::Context;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

/// An exporter writes in several goes; a file that has been left alone this long is taken as whole.
const QUIET: Duration = Duration::from_millis(400);

pub struct Watch {
    _watcher: RecommendedWatcher,
    writes: Receiver<Instant>,
    last_write: Option<Instant>,
}

impl Watch {
    pub fn new(ctx: &Context, files: impl IntoIterator<Item = impl AsRef<Path>>) -> notify::Result<Self> {
        let files: Vec<PathBuf> = files.into_iter().filter_map(|file| resolve(file.as_ref())).collect();
        let (sender, writes) = channel();
        let (ctx, watched) = (ctx.clone(), files.clone());
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let Ok(event) = event else { return };
            if (event.kind.is_modify() || event.kind.is_create())
                && event.paths.iter().any(|path| watched.contains(path))
            {
                sender.send(Instant::now()).ok();
                ctx.request_repaint_after(QUIET);
            }
        })?;
        // The folder, as many exporters replace the file rather than write into it.
        for folder in files.iter().filter_map(|file| file.parent()) {
            watcher.watch(folder, RecursiveMode::NonRecursive)?;
        }
        Ok(Self { _watcher: watcher, writes, last_write: None })
    }

    /// True once after each burst of writes.
    pub fn changed(&mut self, ctx: &Context) -> bool {
        self.last_write = self.writes.try_iter().last().or(self.last_write);
        let settled = self.last_write.take_if(|written| written.elapsed() >= QUIET).is_some();
        if let Some(written) = self.last_write {
            ctx.request_repaint_after(QUIET.saturating_sub(written.elapsed()));
        }
        settled
    }
}

/// Also for a file that is not there yet, such as a missing texture.
fn resolve(file: &Path) -> Option<PathBuf> {
    file.canonicalize().ok().or_else(|| Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?)))
}
