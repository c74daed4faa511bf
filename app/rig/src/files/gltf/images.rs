//! Finds a glTF's textures. Whatever goes wrong with one is a warning.

use std::collections::{BTreeMap, BTreeSet};

use super::buffers::Views;
use super::schema::Document;
use crate::files::side_files::Resolver;
use crate::files::textures::{decode_all, problem};
use crate::files::{Blob, SideImage};
use crate::{Image, ImageId};

pub(super) struct Textures {
    pub images: Vec<Image>,
    pub image_of_texture: Vec<Option<ImageId>>,
    pub side_images: Vec<SideImage>,
}

/// Decodes the images of the `used` textures. All side files are read, used or not, since an export embeds them.
pub(super) fn read(
    document: &Document,
    views: &Views,
    resolver: &mut Resolver,
    used: &BTreeSet<usize>,
    warnings: &mut Vec<String>,
) -> Textures {
    let files: Vec<_> = document.images.iter().map(|image| fetch(image, views, resolver)).collect();
    let source_of =
        |texture: usize| document.textures.get(texture).and_then(source).filter(|&i| i < document.images.len());
    for texture in used.iter().filter(|&&texture| source_of(texture).is_none()) {
        warnings.push(format!("Texture {texture} is not shown: it has no PNG, JPEG or WebP image."));
    }
    let wanted: BTreeSet<usize> = used.iter().filter_map(|&texture| source_of(texture)).collect();

    let decoded = decode_all(wanted.iter().map(|&index| files[index].clone()), resolver.bytes_read());

    let (mut images, mut ids) = (Vec::new(), BTreeMap::new());
    let mut warn = |index, problem: &str| {
        warnings.push(format!("Texture {} is not shown: {problem}.", label(&document.images[index], index)));
    };
    for (&index, image) in wanted.iter().zip(decoded) {
        match image {
            Ok(image) => {
                ids.insert(index, ImageId(images.len()));
                images.push(image);
            }
            Err(problem) => warn(index, &problem),
        }
    }
    let mut side_images = Vec::new();
    for (index, file) in files.into_iter().enumerate() {
        match file {
            Ok(bytes) if document.images[index].uri.is_some() => {
                side_images.extend(media_type(&bytes).map(|media_type| SideImage { index, media_type, bytes }));
            }
            Err(problem) if !wanted.contains(&index) => warn(index, &problem),
            _ => {}
        }
    }
    let image_of_texture = (0..document.textures.len()).map(|texture| ids.get(&source_of(texture)?).copied()).collect();
    Textures { images, image_of_texture, side_images }
}

fn source(texture: &gltf::json::Texture) -> Option<usize> {
    let webp = texture.extensions.as_ref().and_then(|extensions| extensions.others.get("EXT_texture_webp"));
    let webp = webp.and_then(|webp| usize::try_from(webp["source"].as_u64()?).ok());
    // The `gltf` crate marks an absent source with the largest index.
    webp.or(Some(texture.source.value()).filter(|&index| index != u32::MAX as usize))
}

fn label(image: &gltf::json::Image, index: usize) -> String {
    let file = image.uri.as_ref().filter(|uri| !uri.starts_with("data:"));
    let name = file.or(image.name.as_ref()).filter(|name| (1..200).contains(&name.len()));
    name.map_or(index.to_string(), |name| {
        format!("{:?}", percent_encoding::percent_decode_str(name).decode_utf8_lossy())
    })
}

fn fetch(image: &gltf::json::Image, views: &Views, resolver: &mut Resolver) -> Result<Blob, String> {
    let file = match (&image.uri, image.buffer_view) {
        (Some(uri), _) => resolver.read(uri),
        (None, Some(view)) => views.bytes(view),
        (None, None) => return Err("it has no data".into()),
    };
    file.map_err(problem)
}

fn media_type(bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(b"\xABKTX 20") {
        return Some("image/ktx2");
    }
    image::guess_format(bytes).ok().map(|format| format.to_mime_type())
}
