//! glTF 2 and VRM.
//!
//! The `gltf` crate gives the JSON types. Its validation and readers are not used: they reject what exporters write
//! (all-zero accessors, compressed views) and trust the counts in the file.

mod accessor;
mod animation;
mod buffers;
mod constraints;
mod container;
mod draco;
mod extensions;
mod images;
mod json_size;
mod json_spelling;
mod material;
mod mesh;
mod morphs;
mod nodes;
mod schema;
mod skin;
mod vrm;

use std::path::Path;
use std::sync::Arc;

use super::limits::Budget;
use super::side_files::Resolver;
use super::{Blob, Cause, GltfSource, LoadedFile, Progress, Source};
use crate::Rig;
use accessor::Accessors;

pub use buffers::MESHOPT_EXTENSIONS;
use buffers::Views;
pub(crate) use json_spelling::whole_number;
use nodes::Hierarchy;
use schema::Document;

pub(super) fn read(file: Blob, folder: Option<&Path>, progress: &mut dyn FnMut(Progress)) -> Result<LoadedFile, Cause> {
    let mut report = |stage, fraction| progress(Progress { stage, fraction });
    let mut resolver = Resolver::new(folder, file.len() as u64);
    let mut warnings = Vec::new();
    let (json, binary_chunk) = container::split(file, &mut warnings)?;
    let document = Document::parse(&json)?;
    extensions::warn(&document, &mut warnings);
    let Hierarchy { mut joints, joint_of_node } = Hierarchy::read(&document, &mut warnings)?;

    report("Reading buffers", 0.1);
    let buffers = buffers::read(&document, binary_chunk, &mut resolver)?;
    let budget = Budget::for_geometry(resolver.bytes_read());
    let views = Views::new(&document, &buffers, &budget);
    let accessors = Accessors::new(&document, &views, &budget);
    let (skins, skin_ids) = skin::read(&document, &accessors, &joint_of_node, &mut joints)?;
    let vrm_bones = vrm::read_bones(&document, &joint_of_node, &mut joints, &mut warnings);
    let constraints = constraints::read(&document, &joint_of_node, &joints, &mut warnings);

    // A character can be posed without its face, so that has room of its own, and a fault in it is only a warning.
    let optional_budget = Budget::for_geometry(resolver.bytes_read());
    let optional = Accessors::new(&document, &views, &optional_budget);
    report("Reading clips", 0.2);
    let clips = animation::read(&document, [&accessors, &optional], &joint_of_node, &mut warnings)?;

    let still_budget = Budget::for_geometry(resolver.bytes_read());
    let still = Accessors::new(&document, &views, &still_budget);
    let morphs = morphs::Morphs::new(&clips, [&optional, &still]);
    let mut mesh_reader = mesh::Reader::new(&document, &accessors, morphs, &mut warnings);
    let meshes = mesh_reader.read(&joints, &skin_ids, |done| report("Reading meshes", 0.3 + 0.3 * done))?;

    report("Decoding textures", 0.6);
    let textures = images::read(&document, &views, &mut resolver, &material::used_textures(&document), &mut warnings);
    let materials = material::read(&document, &textures.image_of_texture);

    Ok(LoadedFile {
        rig: Rig {
            joints,
            skins,
            meshes,
            materials,
            images: textures.images,
            clips,
            constraints,
            vrm_bones,
            warnings,
            ..Rig::default()
        },
        source: Source::Gltf(Arc::new(GltfSource { json, buffers, side_images: textures.side_images })),
        side_files: resolver.into_side_files(),
    })
}
