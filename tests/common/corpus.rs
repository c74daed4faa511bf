//! Finds the corpus of real rigs and motion, which is kept outside the repository.

use std::path::{Path, PathBuf};

/// The path of `relative` in the corpus. Without a corpus the test is skipped, unless `LIMBER_REQUIRE_CORPUS` is set.
pub fn path(relative: &str) -> Option<PathBuf> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    if corpus.is_dir() {
        return Some(corpus.join(relative));
    }
    assert!(std::env::var_os("LIMBER_REQUIRE_CORPUS").is_none(), "there is no corpus at {}", corpus.display());
    // Written past the test runner's capture, so that a skip is seen.
    let note = format!("skipped: {} needs ../shared/corpus\n", std::thread::current().name().unwrap_or("a test"));
    std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).ok();
    None
}
