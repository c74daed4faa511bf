//! glTF: the whole character, with one more clip.

mod animation;
mod carry;
mod clip_writer;
mod embed;
mod glb;
mod material;
mod mesh;
mod tracks;
mod whole_rig;

use super::{BaseClip, ExportError, check_keys};
use crate::files::Source;
use crate::{Rig, WorldPose};
pub use glb::glb_as_text;

/// The character's file as a GLB, with side files embedded and one more clip, which plays `poses` at `times` (seconds).
/// A single pose makes a clip of one key. If a clip already has the name, the new one gets a number after it.
pub fn glb_with_clip(
    rig: &Rig,
    source: &Source,
    clip_name: &str,
    times: &[f32],
    poses: &[WorldPose],
    base: Option<&BaseClip>,
) -> Result<Vec<u8>, ExportError> {
    check_keys(rig, times, poses)?;
    let mut glb = match source {
        Source::Gltf(source) => embed::gather(source)?,
        Source::Fbx(source) => whole_rig::write(rig, &source.image_files)?,
        Source::Bvh => whole_rig::write(rig, &[])?,
    };
    animation::add(&mut glb, rig, &unused_name(rig, clip_name), times, poses, base);
    glb.into_bytes()
}

/// A scene finds its clip by name, so a file that was baked before needs a new one.
fn unused_name(rig: &Rig, wanted: &str) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while rig.clips.iter().any(|clip| clip.name == name) {
        number += 1;
        name = format!("{wanted} {number}");
    }
    name
}
