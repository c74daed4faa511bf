//! Autodesk FBX, binary and ASCII, as `ufbx` parses it. The rig is in metres with +Y up.

mod character;
mod keys;
mod material;
mod mesh;
mod nodes;
mod parse;
mod placement;
mod shapes;
mod skin;
mod space;
mod takes;

use std::path::Path;
use std::sync::Arc;

use super::limits::Budget;
use super::side_files::Resolver;
use super::{Cause, FbxSource, LoadedFile, Progress, Source};
use crate::{Clip, Rig};
use nodes::Hierarchy;
pub(crate) use placement::{Inheritance, Placement};
pub(crate) use space::Space;

pub(super) fn read(
    file: Vec<u8>,
    folder: Option<&Path>,
    stem: &str,
    progress: &mut dyn FnMut(Progress),
) -> Result<LoadedFile, Cause> {
    let mut report = |stage, fraction| progress(Progress { stage, fraction });
    let (mut rig, file_bytes) = (Rig::default(), file.len() as u64);
    report("Reading the scene", 0.05);
    let scene = parse::scene(&file, &Budget::for_geometry(file_bytes), &mut rig.warnings)?;
    drop(file);
    let (space, frame_rate) = (Space::of(&scene.settings), takes::frame_rate(&scene));

    report("Reading clips", 0.4);
    let budget = Budget::for_geometry(file_bytes);
    let mut hierarchy = Hierarchy::read(&scene, space)?;
    let takes = takes::read(&scene, &hierarchy, &budget)?;
    hierarchy.add_joints(&takes, &budget, &mut rig)?;

    report("Reading meshes", 0.5);
    mesh::read(&hierarchy, &budget, &mut rig)?;
    let mut take_starts = Vec::new();
    for take in takes {
        let start = take.start;
        let value_channels = shapes::curves(&take, &hierarchy, &rig, &budget)?;
        let clip = Clip { value_channels, ..take.into_clip(&hierarchy, &rig, &budget)? };
        if !clip.channels.is_empty() || !clip.value_channels.is_empty() {
            rig.clips.push(clip);
            take_starts.push(start);
        }
    }
    rig.humanik_characters = character::read(&scene, &hierarchy);
    space.doubt_unit(&mut rig);

    report("Decoding textures", 0.8);
    let mut resolver = Resolver::new(folder, file_bytes);
    let image_files = material::read(&scene, stem, &mut resolver, &Budget::for_geometry(file_bytes), &mut rig);
    let source = FbxSource { space, frame_rate, placements: hierarchy.placements(), take_starts, image_files };
    Ok(LoadedFile { rig, source: Source::Fbx(Arc::new(source)), side_files: resolver.into_side_files() })
}
