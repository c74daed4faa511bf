//! Decodes textures, within the limits. What goes wrong with one is told as the end of a warning.

use std::io::Cursor;

use image::{ImageFormat, ImageReader};
use rayon::prelude::*;

use super::limits::{self, Budget};
use super::{Blob, Cause};
use crate::Image;

pub(super) const KNOWN_IMAGES: &str = "a PNG, JPEG, WebP, TGA or BMP image";

/// `file_bytes` is the size of the character with its side files.
pub(super) fn decode_all(
    files: impl Iterator<Item = Result<Blob, String>>,
    file_bytes: u64,
) -> Vec<Result<Image, String>> {
    let budget = Budget::for_textures(file_bytes);
    let admitted: Vec<_> = files.map(|file| admit(file?, &budget)).collect();
    admitted.into_par_iter().map(|file| decode(&file?)).collect()
}

/// The cause without its advice, which is about the whole file.
pub(super) fn problem(cause: Cause) -> String {
    match cause {
        Cause::SideFile { problem, .. } | Cause::Damaged(problem) | Cause::OverLimit(problem) => problem,
        other => other.to_string(),
    }
}

fn reader(bytes: &[u8]) -> Result<ImageReader<Cursor<&[u8]>>, String> {
    let format = match (image::guess_format(bytes), bytes) {
        (Ok(format), _) if format.reading_enabled() => format,
        // TGA has no signature. These are its kinds of colour map and of image.
        (_, [_, 0 | 1, 1..=3 | 9..=11, ..]) => ImageFormat::Tga,
        _ => return Err(format!("it is not {KNOWN_IMAGES}")),
    };
    Ok(ImageReader::with_format(Cursor::new(bytes), format))
}

/// Checks the size that the image's header gives, before any of it is decoded.
fn admit(file: Blob, budget: &Budget) -> Result<Blob, String> {
    // Paid for as well, since many images can name the same large header.
    budget.spend(file.len(), 1).map_err(problem)?;
    let (width, height) = guarded(|| reader(&file)?.into_dimensions().map_err(undecodable))?;
    if width.max(height) > limits::TEXTURE_SIDE || width.min(height) == 0 {
        return Err(format!("it is {width} x {height} pixels, and the limit is {} a side", limits::TEXTURE_SIDE));
    }
    budget.spend(width as usize * height as usize, 4).map_err(problem)?;
    Ok(file)
}

fn decode(file: &[u8]) -> Result<Image, String> {
    let mut reader = reader(file)?;
    let mut room = image::Limits::default();
    room.max_alloc = Some(u64::from(limits::TEXTURE_SIDE).pow(2) * 9);
    reader.limits(room);
    let image = guarded(|| reader.decode().map_err(undecodable))?.into_rgba8();
    let (width, height) = image.dimensions();
    let pixels = bytemuck::try_cast_vec(image.into_raw()).unwrap_or_else(|(_, bytes)| bytes.as_chunks().0.to_vec());
    Ok(Image { width, height, pixels })
}

fn undecodable(error: image::ImageError) -> String {
    format!("it cannot be decoded ({})", error.to_string().trim())
}

/// A fault in a decoder costs the texture, not the character.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|_| Err("it cannot be decoded".into()))
}
