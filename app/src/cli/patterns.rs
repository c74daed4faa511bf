//! Expands `*` and `?` in file names, as no Windows shell does.

use std::path::PathBuf;

use glob::MatchOptions;

/// A name that a file has is no pattern. One that matches nothing stays, to be reported as missing.
pub fn expand(names: Vec<PathBuf>) -> Vec<PathBuf> {
    let options =
        MatchOptions { case_sensitive: !cfg!(windows), require_literal_leading_dot: true, ..MatchOptions::new() };
    let matches = |name: PathBuf| {
        // Brackets are common in folders' names, and are no wildcard on Windows.
        let pattern = name
            .to_str()
            .filter(|text| text.contains(['*', '?']) && !name.exists())
            .map(|text| text.replace('[', "[[]"));
        let found = pattern.and_then(|pattern| glob::glob_with(&pattern, options).ok()).into_iter().flatten().flatten();
        let files: Vec<PathBuf> = found.filter(|path| !path.is_dir()).collect();
        if files.is_empty() { vec![name] } else { files }
    };
    names.into_iter().flat_map(matches).collect()
}
