//! Poses and motion, written as glTF, FBX or BVH.

mod bvh;
mod fbx;
mod gltf;
mod metric;
mod shear;

use std::path::Path;

use crate::files::is_other_formats_name;
use crate::storage::has_extension;
use crate::{JointId, Rig, WorldPose};
pub use bvh::bvh;
pub use fbx::fbx_with_take;
pub use gltf::{glb_as_text, glb_with_clip};
pub use metric::in_metres_with_y_up;

const GENERATOR: &str = concat!("Limber ", env!("CARGO_PKG_VERSION"));

/// The rig's own clip that poses were solved on. What the solve does not own is carried over from it.
#[derive(Clone, Debug)]
pub struct BaseClip {
    /// A place in [`Rig::clips`].
    pub index: usize,
    /// For a single pose, the time in the clip that it shows. Otherwise the two clips run together.
    pub still_at: Option<f32>,
    /// The joints that the solve owns, even where it left them as they were.
    pub solved: Vec<JointId>,
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("a clip needs a pose of the whole rig for each key, at rising times from 0 s on")]
    Keys,
    #[error("joint {joint:?} has no finite place at {time} s. Check the effectors and the clip at that time.")]
    NotFinite { joint: String, time: f32 },
    #[error("the result would be over 4 GiB, which its format cannot hold. Export a shorter clip.")]
    TooLarge,
    #[error("the character's file cannot be written again: {0}. Export it anew from the program that made it.")]
    Source(String),
    #[error("{0}: Limber does not write the format of this name. End it in .glb, .gltf, .fbx or .bvh.")]
    OtherFormat(String),
}

/// The format that a file's name asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Glb,
    /// JSON, with the buffer as a data URI, so that it is still one file.
    Gltf,
    Fbx,
    Bvh,
}

impl Format {
    /// A name that tells none gives a GLB.
    pub fn named_by(path: &Path) -> Result<Self, ExportError> {
        if is_other_formats_name(path) {
            return Err(ExportError::OtherFormat(path.display().to_string()));
        }
        let named = [("gltf", Self::Gltf), ("fbx", Self::Fbx), ("bvh", Self::Bvh)];
        Ok(named
            .into_iter()
            .find(|(extension, _)| has_extension(path, &[extension]))
            .map_or(Self::Glb, |(_, format)| format))
    }

    /// Whether it holds only a skeleton and its new motion, keyed on frames.
    pub fn is_motion_only(self) -> bool {
        matches!(self, Self::Fbx | Self::Bvh)
    }
}

/// A pose for each frame, from 0 s on.
#[derive(Clone, Copy)]
pub struct Frames<'a> {
    /// Frames a second.
    pub rate: f64,
    pub poses: &'a [WorldPose],
}

impl Frames<'_> {
    fn times(&self) -> impl Iterator<Item = f32> {
        (0..self.poses.len()).map(|frame| (frame as f64 / self.rate) as f32)
    }

    fn check(&self, rig: &Rig) -> Result<(), ExportError> {
        check_keys(rig, &Vec::from_iter(self.times()), self.poses)
    }
}

/// For a format that needs a name for every joint.
fn name_of(rig: &Rig, joint: JointId) -> String {
    let name = rig.joint(joint).name.replace(char::is_control, " ");
    if name.trim().is_empty() { format!("Node{}", rig.joint(joint).source_index) } else { name }
}

fn check_keys(rig: &Rig, times: &[f32], poses: &[WorldPose]) -> Result<(), ExportError> {
    let times_are_sound = times.first().is_some_and(|&first| first >= 0.0)
        && times.is_sorted_by(|earlier, later| earlier < later)
        && times.iter().all(|time| time.is_finite());
    let poses_are_whole = poses.len() == times.len() && poses.iter().all(|pose| pose.0.len() == rig.joints.len());
    if !times_are_sound || !poses_are_whole || rig.joints.is_empty() {
        return Err(ExportError::Keys);
    }
    for (&time, pose) in times.iter().zip(poses) {
        if let Some(joint) = rig.joint_ids().find(|&joint| !pose[joint].is_finite()) {
            return Err(ExportError::NotFinite { joint: rig.joint(joint).name.clone(), time });
        }
    }
    Ok(())
}
