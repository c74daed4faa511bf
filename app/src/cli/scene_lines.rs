//! A file of one scene a line, read as it arrives.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use limber_rig::storage::{JsonFile, MAX_TEXT_BYTES, StorageError, decode_text};
use limber_workbench::document::{Model, Scene};
use limber_workbench::scripting::Inputs;

use super::output;

pub struct SceneLines {
    name: String,
    /// What the scenes' paths count from.
    folder: PathBuf,
    reader: Box<dyn BufRead>,
    line: usize,
}

impl SceneLines {
    /// `-` is stdin.
    pub fn open(path: &Path) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "stdin".to_owned() } else { path.display().to_string() };
        let unreadable = |cause| StorageError::Read { file: name.clone(), cause };
        let mut reader: Box<dyn BufRead> = if is_stdin {
            Box::new(io::stdin().lock())
        } else {
            Box::new(BufReader::new(File::open(path).map_err(unreadable)?))
        };
        // UTF-16 cannot be split into lines before it is decoded.
        if reader.fill_buf().map_err(unreadable)?.iter().take(2).any(|byte| matches!(byte, 0 | 0xFE | 0xFF)) {
            let mut bytes = Vec::new();
            reader.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
            reader = Box::new(Cursor::new(decode_text(&name, &bytes)?));
        }
        Ok(Self { name, folder: path.parent().unwrap_or(path).to_owned(), reader, line: 0 })
    }

    /// Gives `each` every line's scene, or what is wrong with it. Blank lines and comments are passed over.
    pub fn for_each(
        mut self,
        inputs: &mut Inputs,
        mut each: impl FnMut(Result<(Arc<Model>, Scene)>) -> Result<()>,
    ) -> Result<()> {
        while let Some(bytes) = self.next_line()? {
            let Ok(text) = str::from_utf8(&bytes) else {
                self.line += 1;
                let problem = "this is not UTF-8 text. Save the file again as UTF-8.".to_owned();
                each(Err(StorageError::Line { file: self.name.clone(), line: self.line, problem }.into()))?;
                continue;
            };
            // A lone carriage return ends a line too.
            for text in text.trim_end_matches(['\r', '\n']).split('\r') {
                self.line += 1;
                let text = text.trim_start_matches('\u{FEFF}').trim();
                if !(text.is_empty() || text.starts_with("//")) {
                    let file = JsonFile::parse_from_line(&self.name, text, self.line);
                    each(
                        file.map_err(Into::into)
                            .and_then(|file| inputs.scene(&file, &self.folder, &mut output::warning)),
                    )?;
                }
            }
        }
        if self.line == 0 {
            output::warning(format_args!("{}: it is empty.", self.name));
        }
        Ok(())
    }

    fn next_line(&mut self) -> Result<Option<Vec<u8>>, StorageError> {
        let mut bytes = Vec::new();
        let file = self.name.clone();
        match (&mut self.reader).take(MAX_TEXT_BYTES).read_until(b'\n', &mut bytes) {
            Err(cause) => Err(StorageError::Read { file, cause }),
            Ok(length) if length as u64 == MAX_TEXT_BYTES => {
                let problem = format!("it is over {} MiB long. Give one scene a line.", MAX_TEXT_BYTES >> 20);
                Err(StorageError::Line { file, line: self.line + 1, problem })
            }
            Ok(length) => Ok((length > 0).then_some(bytes)),
        }
    }
}
