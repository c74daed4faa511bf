//! What a file holds beside its rig, kept so that an export loses nothing even if the file has changed since.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::{Placement, Space};

#[derive(Clone, Debug)]
pub enum Source {
    Gltf(Arc<GltfSource>),
    Fbx(Arc<FbxSource>),
    /// The rig holds all that a BVH file does.
    Bvh,
}

#[derive(Debug)]
pub struct GltfSource {
    /// UTF-8, without a byte order mark.
    pub json: Blob,
    /// By buffer index; `None` for one that only stands in for compressed data.
    pub buffers: Vec<Option<Blob>>,
    /// The images that have a URI and could be read.
    pub side_images: Vec<SideImage>,
}

#[derive(Debug)]
pub struct FbxSource {
    pub frame_rate: f64,
    pub(crate) space: Space,
    /// By joint; `None` for one that the reader added.
    pub(crate) placements: Vec<Option<Placement>>,
    /// By clip: the second of the timeline at which it starts.
    pub(crate) take_starts: Vec<f64>,
    /// By image.
    pub(crate) image_files: Vec<Blob>,
}

#[derive(Debug)]
pub struct SideImage {
    /// The index of the image in the file.
    pub index: usize,
    pub media_type: &'static str,
    pub bytes: Blob,
}

/// Shared bytes, or a part of them.
#[derive(Clone)]
pub struct Blob {
    whole: Arc<Vec<u8>>,
    part: Range<usize>,
}

impl Blob {
    /// `None` if that is not all within the blob.
    pub(super) fn slice(&self, start: u64, length: u64) -> Option<Self> {
        let end = start.checked_add(length).filter(|&end| end <= self.len() as u64)?;
        let part = self.part.start + start as usize..self.part.start + end as usize;
        Some(Self { whole: Arc::clone(&self.whole), part })
    }
}

impl From<Vec<u8>> for Blob {
    fn from(bytes: Vec<u8>) -> Self {
        Self { part: 0..bytes.len(), whole: Arc::new(bytes) }
    }
}

impl Deref for Blob {
    type Target = [u8];
    fn deref(&self) -> &[u8] {
        &self.whole[self.part.clone()]
    }
}

impl std::fmt::Debug for Blob {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} bytes", self.len())
    }
}
