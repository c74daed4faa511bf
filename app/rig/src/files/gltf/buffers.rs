//! Buffers, and the views into them, unpacked where meshopt has compressed them.

use std::cell::OnceCell;

use gltf::json::Index;
use gltf::json::buffer::View;
use meshopt::ffi;
use serde::Deserialize;

use super::schema::{Document, item};
use crate::files::error::damaged;
use crate::files::limits::Budget;
use crate::files::side_files::Resolver;
use crate::files::{Blob, Cause};

pub const MESHOPT_EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

fn meshopt_entry(extensions: &serde_json::Map<String, serde_json::Value>) -> Option<&serde_json::Value> {
    MESHOPT_EXTENSIONS.iter().find_map(|&name| extensions.get(name))
}

/// Each buffer's bytes; `None` for one that has none.
pub(super) fn read(
    document: &Document,
    mut binary_chunk: Option<Blob>,
    resolver: &mut Resolver,
) -> Result<Vec<Option<Blob>>, Cause> {
    let mut buffers = Vec::new();
    for (index, buffer) in document.buffers.iter().enumerate() {
        let meshopt = buffer.extensions.as_ref().and_then(|extensions| meshopt_entry(&extensions.others));
        let bytes = match &buffer.uri {
            _ if meshopt.is_some_and(|meshopt| meshopt["fallback"] == true) => None,
            Some(uri) => Some(resolver.read(uri).map_err(|cause| cause.within(format!("buffer {index}")))?),
            None => binary_chunk.take(),
        };
        let length = buffer.byte_length.0;
        let trim = |bytes: Blob| {
            let name = buffer.uri.as_ref().filter(|uri| uri.len() < 200).map(|uri| format!(" ({uri:?})"));
            let (name, found) = (name.unwrap_or_default(), bytes.len());
            bytes.slice(0, length).ok_or_else(|| damaged!("buffer {index}{name} has {found} of its {length} bytes"))
        };
        buffers.push(bytes.map(trim).transpose()?);
    }
    Ok(buffers)
}

pub(super) struct Views<'a> {
    document: &'a Document,
    buffers: &'a [Option<Blob>],
    budget: &'a Budget,
    unpacked: Vec<OnceCell<Blob>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Meshopt {
    buffer: Index<gltf::json::Buffer>,
    #[serde(default)]
    byte_offset: u64,
    byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: String,
    filter: Option<String>,
}

impl<'a> Views<'a> {
    pub fn new(document: &'a Document, buffers: &'a [Option<Blob>], budget: &'a Budget) -> Self {
        Self { document, buffers, budget, unpacked: vec![OnceCell::new(); document.buffer_views.len()] }
    }

    pub fn bytes(&self, index: Index<View>) -> Result<Blob, Cause> {
        let view = item(&self.document.buffer_views, index, "buffer view")?;
        let bytes = match view.extensions.as_ref().and_then(|extensions| meshopt_entry(&extensions.others)) {
            Some(entry) => self.unpack(entry, &self.unpacked[index.value()]),
            None => self.slice(view.buffer, view.byte_offset.unwrap_or_default().0, view.byte_length.0),
        };
        bytes.map_err(|cause| cause.within(format!("buffer view {index}")))
    }

    fn slice(&self, buffer: Index<gltf::json::Buffer>, start: u64, length: u64) -> Result<Blob, Cause> {
        let bytes = item(self.buffers, buffer, "buffer")?.as_ref();
        let bytes = bytes.ok_or_else(|| damaged!("the data of buffer {buffer} is missing"))?;
        bytes.slice(start, length).ok_or_else(|| damaged!("it runs past the end of buffer {buffer}"))
    }

    fn unpack(&self, entry: &serde_json::Value, cache: &OnceCell<Blob>) -> Result<Blob, Cause> {
        if let Some(bytes) = cache.get() {
            return Ok(bytes.clone());
        }
        let meshopt = Meshopt::deserialize(entry).map_err(|error| damaged!("its meshopt entry is wrong: {error}"))?;
        let packed = self.slice(meshopt.buffer, meshopt.byte_offset, meshopt.byte_length)?;
        self.budget.spend(meshopt.count, meshopt.byte_stride)?;
        let bytes = meshopt.decode(&packed)?;
        Ok(cache.get_or_init(|| bytes.into()).clone())
    }
}

impl Meshopt {
    /// The crate's safe wrappers need the stride at compile time, so this calls the library itself.
    fn decode(&self, packed: &[u8]) -> Result<Vec<u8>, Cause> {
        let (count, stride) = (self.count, self.byte_stride);
        let wrong_layout = || damaged!("meshopt cannot hold {count} items of {stride} bytes as {:?}", self.mode);
        let decode = match (self.mode.as_str(), stride) {
            ("ATTRIBUTES", 4..=256) if stride % 4 == 0 => ffi::meshopt_decodeVertexBuffer,
            ("TRIANGLES", 2 | 4) if count % 3 == 0 => ffi::meshopt_decodeIndexBuffer,
            ("INDICES", 2 | 4) => ffi::meshopt_decodeIndexSequence,
            _ => return Err(wrong_layout()),
        };
        let filter: Option<unsafe extern "C" fn(_, _, _)> = match (self.filter.as_deref(), stride) {
            (None | Some("NONE"), _) => None,
            (Some("OCTAHEDRAL"), 4 | 8) => Some(ffi::meshopt_decodeFilterOct),
            (Some("QUATERNION"), 8) => Some(ffi::meshopt_decodeFilterQuat),
            (Some("EXPONENTIAL"), 4..) => Some(ffi::meshopt_decodeFilterExp),
            (Some("COLOR"), 4 | 8) => Some(ffi::meshopt_decodeFilterColor),
            _ => return Err(wrong_layout()),
        };
        let mut words = vec![0_u32; (count * stride).div_ceil(4)];
        let output = words.as_mut_ptr().cast();
        // SAFETY: `output` is aligned and has room for `count * stride` bytes, and the stride and count are ones that
        // this decoder and filter take. The decoders check `packed` against its length themselves.
        unsafe {
            if decode(output, count, stride, packed.as_ptr(), packed.len()) != 0 {
                return Err(damaged!("its meshopt data cannot be decoded"));
            }
            if let Some(filter) = filter {
                filter(output, count, stride);
            }
        }
        Ok(bytemuck::cast_slice(&words)[..count * stride].to_vec())
    }
}
