//! Readers that turn a file into a rig.

mod bvh;
mod code_page;
mod disk;
mod error;
mod fbx;
mod format;
mod gltf;
pub mod limits;
mod side_files;
mod source;
mod textures;
mod vertices;

use std::path::{Path, PathBuf};

pub use error::{Cause, LoadError};
pub(crate) use fbx::{Inheritance, Placement, Space};
pub(crate) use format::is_other_formats_name;
pub use gltf::MESHOPT_EXTENSIONS;
pub(crate) use gltf::whole_number;
pub use source::{Blob, FbxSource, GltfSource, SideImage, Source};

use crate::{LocalPose, Rig};
use error::damaged;
use format::Format;

/// The file name extensions of what [`load`] reads.
pub const EXTENSIONS: &[&str] = &["glb", "gltf", "vrm", "vrma", "fbx", "bvh"];

#[derive(Clone, Debug)]
pub struct LoadedFile {
    pub rig: Rig,
    /// What an export starts from.
    pub source: Source,
    /// The buffers and textures that the file names, found or not. A change to one is a change to the character.
    pub side_files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// What is being done, as a label: "Decoding textures".
    pub stage: &'static str,
    /// Of the whole load, from 0 to 1.
    pub fraction: f32,
}

/// Reads a character. Its format is told from its content, not from its name.
pub fn load(path: &Path, mut progress: impl FnMut(Progress)) -> Result<LoadedFile, LoadError> {
    progress(Progress { stage: "Reading the file", fraction: 0.0 });
    disk::read(path)
        .and_then(|bytes| read(path, bytes, path.parent(), &mut progress))
        .map_err(|cause| LoadError { file: path.to_owned(), cause })
}

/// Reads a character that is not on disk, and so can have no side files. `name` stands for it in messages.
pub fn load_bytes(name: &str, bytes: Vec<u8>) -> Result<LoadedFile, LoadError> {
    read(Path::new(name), bytes, None, &mut |_| {}).map_err(|cause| LoadError { file: name.into(), cause })
}

/// The built-in character.
pub fn mannequin() -> LoadedFile {
    load_bytes("mannequin.glb", limber_assets::MANNEQUIN_GLB.to_vec()).expect("the built-in mannequin is a sound file")
}

fn read(
    path: &Path,
    bytes: Vec<u8>,
    folder: Option<&Path>,
    progress: &mut dyn FnMut(Progress),
) -> Result<LoadedFile, Cause> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut loaded = match Format::detect(path, &bytes)? {
        Format::Gltf => gltf::read(bytes.into(), folder, progress)?,
        Format::Fbx => fbx::read(bytes, folder, &stem, progress)?,
        Format::Bvh => {
            let mut warnings = Vec::new();
            let rig = bvh::read(&code_page::decode(&bytes, &mut warnings), &stem, warnings)?;
            LoadedFile { rig, source: Source::Bvh, side_files: Vec::new() }
        }
    };
    check_world_is_in_range(&loaded.rig)?;
    shorten(&mut loaded.rig.warnings);
    progress(Progress { stage: "Done", fraction: 1.0 });
    Ok(loaded)
}

/// Sound local transforms can still multiply up to infinity.
fn check_world_is_in_range(rig: &Rig) -> Result<(), Cause> {
    let world = LocalPose::rest(rig).to_world(rig);
    match rig.joint_ids().find(|&id| !limits::in_range(&world[id].to_cols_array())) {
        Some(id) => Err(damaged!(
            "node {} ({:?}) is placed or scaled beyond {:e}",
            rig.joint(id).source_index,
            rig.joint(id).name,
            limits::MAGNITUDE
        )),
        None => Ok(()),
    }
}

fn shorten(warnings: &mut Vec<String>) {
    const SHOWN: usize = 20;
    let mut seen = std::collections::HashSet::new();
    warnings.retain(|warning| seen.insert(warning.clone()));
    if warnings.len() > SHOWN + 1 {
        let more = warnings.len() - SHOWN;
        warnings.truncate(SHOWN);
        warnings.push(format!("There are {more} more warnings about this file."));
    }
}
