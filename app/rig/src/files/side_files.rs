//! Gets the bytes that a URI or a stored path stands for: data within it, or a local file. Never the network.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;

use super::error::damaged;
use super::textures::KNOWN_IMAGES;
use super::{Blob, Cause, disk};
use crate::storage::has_extension;

/// An export embeds side files, so a character may not name just any file outside its own folder.
const SIDE_FILE_EXTENSIONS: &[&str] = &["bin", "glbin", "glbuf", "png", "jpg", "jpeg", "webp", "ktx2"];
const IMAGE_EXTENSIONS: &[&str] = &["png", "jpg", "jpeg", "webp", "tga", "bmp"];
const NO_FOLDER: &str = "this character was not opened from a folder";

pub(super) struct Resolver<'a> {
    folder: Option<&'a Path>,
    bytes_read: u64,
    files: BTreeMap<PathBuf, Blob>,
    named: BTreeSet<PathBuf>,
    /// Bounds the time that a file which names thousands of missing files can take.
    folder_searches_left: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(folder: Option<&'a Path>, main_file_bytes: u64) -> Self {
        Self {
            folder,
            bytes_read: main_file_bytes,
            files: BTreeMap::new(),
            named: BTreeSet::new(),
            folder_searches_left: 200,
        }
    }

    /// Of the main file and its side files.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    pub fn into_side_files(self) -> Vec<PathBuf> {
        self.named.into_iter().collect()
    }

    pub fn read(&mut self, uri: &str) -> Result<Blob, Cause> {
        if uri.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:")) {
            return decode_data(uri).map(Blob::from);
        }
        let name = percent_decode_str(uri).decode_utf8_lossy();
        let failed = |problem: String| Cause::SideFile { name: name.chars().take(200).collect(), problem };
        let path = self.locate(&name, uri).map_err(|problem| failed(problem.into()))?;
        self.read_file(path, failed)
    }

    /// An image by the paths that a file stores for it. They are often another machine's, so it is also looked for under
    /// each of their ends, and in `likely_folders`.
    pub fn find_image(&mut self, stored: [&str; 2], likely_folders: &[&str]) -> Result<Blob, Cause> {
        const DEEPEST: usize = 4;
        let stored = stored.map(|path| path.replace('\\', "/"));
        let name = stored.iter().filter_map(|path| path.rsplit(['/', ':']).next()).find(|name| !name.is_empty());
        let name = name.unwrap_or_default();
        let failed = |problem: String| Cause::SideFile { name: name.chars().take(200).collect(), problem };
        let folder = self.folder.ok_or_else(|| failed(NO_FOLDER.into()))?;
        if !has_extension(Path::new(name), IMAGE_EXTENSIONS) {
            return Err(failed(format!("it is not {KNOWN_IMAGES}")));
        }
        let ends = stored.iter().flat_map(|path| path.rmatch_indices('/').take(DEEPEST).map(|(at, _)| &path[at + 1..]));
        let places = (stored.iter().map(String::as_str).chain(ends).map(PathBuf::from))
            .chain(likely_folders.iter().map(|likely| Path::new(likely).join(name)))
            .filter(|place| place.ends_with(name) && !place.has_root() && !place.to_string_lossy().contains(':'));
        let places: Vec<PathBuf> = places.map(|place| folder.join(place)).collect();
        let found = places.iter().find(|place| place.is_file()).cloned();
        let found =
            found.or_else(|| self.may_search().then(|| places.iter().find_map(|place| in_other_case(place)))?);
        self.read_file(found.unwrap_or_else(|| folder.join(name)), failed)
    }

    fn may_search(&mut self) -> bool {
        self.folder_searches_left = self.folder_searches_left.saturating_sub(1);
        self.folder_searches_left > 0
    }

    fn read_file(&mut self, path: PathBuf, failed: impl Fn(String) -> Cause) -> Result<Blob, Cause> {
        self.named.insert(path.clone());
        // By its true name, so that one file spelt in many ways is read and counted once.
        let path = path.canonicalize().unwrap_or(path);
        if let Some(blob) = self.files.get(&path) {
            return Ok(blob.clone());
        }
        let (mut file, size) = disk::open(&path).map_err(|error| failed(disk::describe(&error)))?;
        disk::check_size(self.bytes_read.saturating_add(size)).map_err(|cause| cause.within("with its side files"))?;
        let mut bytes = Vec::new();
        disk::append(&mut file, size, &mut bytes).map_err(|error| failed(disk::describe(&error)))?;
        self.bytes_read += size;
        Ok(self.files.entry(path).or_insert(bytes.into()).clone())
    }

    /// `name` is `uri` unescaped. Exporters that do not escape may leave a real `%` in it, so both are tried.
    fn locate(&mut self, name: &str, uri: &str) -> Result<PathBuf, &'static str> {
        let folder = self.folder.ok_or(NO_FOLDER)?;
        let unescaped = folder.join(relative_path(name)?);
        let as_written = relative_path(uri).map(|path| folder.join(path));
        if unescaped.exists() {
            return Ok(unescaped);
        }
        let search = || self.may_search().then(|| in_other_case(&unescaped))?;
        Ok(as_written.ok().filter(|path| path.exists()).or_else(search).unwrap_or(unescaped))
    }
}

fn relative_path(name: &str) -> Result<PathBuf, &'static str> {
    let name = name.replace('\\', "/");
    let scheme = name.split_once(':').map(|(scheme, _)| scheme).filter(|scheme| !scheme.contains('/'));
    let is_local = |scheme: &str| scheme.len() == 1 || scheme.eq_ignore_ascii_case("file");
    if name.starts_with("//") || scheme.is_some_and(|scheme| !is_local(scheme) && name.contains("://")) {
        return Err("that is a network address, and Limber never uses the network");
    }
    // An absolute path is from the exporter's machine: the file is looked for beside the character.
    let is_absolute = name.starts_with('/') || scheme.is_some_and(is_local);
    let path = PathBuf::from(if is_absolute { name.rsplit(['/', ':']).next().unwrap_or_default() } else { &name });
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let leaves_folder = path.components().any(|part| part == Component::ParentDir);
    if leaves_folder && !SIDE_FILE_EXTENSIONS.contains(&extension.as_str()) {
        return Err("it is outside the character's folder, and is not a .bin file or an image");
    }
    Ok(path)
}

/// Files made on Windows or macOS often name a side file in another letter case.
fn in_other_case(path: &Path) -> Option<PathBuf> {
    const ENTRIES_SEARCHED: usize = 2000;
    let folder = path.parent()?;
    let entries = std::fs::read_dir(folder.join(".")).ok()?;
    let mut names = entries.take(ENTRIES_SEARCHED).flatten().map(|entry| entry.file_name());
    let wanted = path.file_name()?;
    names.find(|name| name.eq_ignore_ascii_case(wanted)).map(|name| folder.join(name))
}

fn decode_data(uri: &str) -> Result<Vec<u8>, Cause> {
    const BASE64: GeneralPurpose = GeneralPurpose::new(
        &base64::alphabet::STANDARD,
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
    );
    let (header, data) = uri.split_once(',').ok_or_else(|| damaged!("a data URI has no data"))?;
    let data: std::borrow::Cow<[u8]> = percent_decode_str(data).into();
    if !header.ends_with(";base64") {
        return Ok(data.into_owned());
    }
    BASE64
        .decode(&data)
        .or_else(|_| BASE64.decode(data.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect::<Vec<_>>()))
        .map_err(|_| damaged!("a data URI is not valid base64"))
}
