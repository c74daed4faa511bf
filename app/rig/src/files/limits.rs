//! How much a file may hold. Each limit is checked before the memory is asked for.

use std::cell::Cell;

use super::Cause;

const MIB: u64 = 1 << 20;

/// Of a file together with its side files.
pub const FILE_BYTES: u64 = 2048 * MIB;
/// Joints and all other nodes; likewise skins, meshes, materials and textures.
pub const NODES: usize = 20_000;
/// Levels of the hierarchy.
pub const DEPTH: usize = 4096;
/// Triangle lists in the scene, each placing of a mesh counted.
pub const MESH_PARTS: usize = 50_000;
/// Those beyond it are not run.
pub const CONSTRAINTS: usize = 1024;
pub const JSON_OBJECTS: usize = 2_000_000;
pub const JSON_VALUES: usize = 12_000_000;
/// Within extensions and accessor bounds, which are held untyped and take far more memory.
pub const EXTENSION_OBJECTS: usize = 250_000;
pub const EXTENSION_VALUES: usize = 4_000_000;
/// Pixels along either side.
pub const TEXTURE_SIDE: u32 = 16_384;
pub const CLIP_SECONDS: f32 = 86_400.0;
/// Of any coordinate or scale: its square, and the sum of many squares, still fit an `f32`.
pub const MAGNITUDE: f32 = 1e15;

/// False for NaN too.
pub(super) fn in_range(numbers: &[f32]) -> bool {
    numbers.iter().all(|number| number.abs() <= MAGNITUDE)
}

pub(super) fn check_count(count: usize, limit: usize, what: &str) -> Result<(), Cause> {
    if count > limit {
        return Err(exceeded(limit, what));
    }
    Ok(())
}

pub(super) fn exceeded(limit: usize, what: &str) -> Cause {
    Cause::OverLimit(format!("it has more than the limit of {limit} {what}"))
}

/// The memory that a file may unpack to. It grows with the file's size, so that a large character opens while a small
/// file cannot fill the machine through compression, all-zero accessors or data that is used many times over.
pub(super) struct Budget {
    total: u64,
    left: Cell<u64>,
}

impl Budget {
    /// For meshes, skins and clips.
    pub fn for_geometry(file_bytes: u64) -> Self {
        Self::new(256 * MIB + 64 * file_bytes)
    }

    /// Flat colours pack far better than any mesh.
    pub fn for_textures(file_bytes: u64) -> Self {
        Self::new(512 * MIB + 128 * file_bytes)
    }

    fn new(bytes: u64) -> Self {
        let total = bytes.min(4096 * MIB);
        Self { total, left: Cell::new(total) }
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// Takes the room for `count` items of `size` bytes.
    pub fn spend(&self, count: usize, size: usize) -> Result<(), Cause> {
        let left =
            self.left().checked_sub((count as u64).saturating_mul(size as u64)).ok_or_else(|| self.exceeded())?;
        self.left.set(left);
        Ok(())
    }

    pub fn exceeded(&self) -> Cause {
        Cause::OverLimit(format!(
            "unpacked, the file is over the limit of {} MiB for one of its size",
            self.total / MIB
        ))
    }
}
