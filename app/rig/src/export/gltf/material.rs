//! A rig's materials and images, written as glTF.

use std::io::Cursor;

use glam::Affine2;
use image::{ExtendedColorType, ImageFormat};
use serde_json::{Value, json};

use super::glb::Glb;
use crate::export::ExportError;
use crate::files::Blob;
use crate::{AlphaMode, Image, Material, Rig, TextureUse, Wrap};

const TEXTURE_TRANSFORM: &str = "KHR_texture_transform";

/// `files` are those that the rig's images were decoded from.
pub(super) fn write(glb: &mut Glb, rig: &Rig, files: &[Blob]) -> Result<(), ExportError> {
    for (image, file) in rig.images.iter().zip(files) {
        let (view, format) = match image::guess_format(file) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => (glb.push_view(file), format),
            _ => (glb.push_view(&png(image)?), ImageFormat::Png),
        };
        glb.push("images", json!({"bufferView": view, "mimeType": format.to_mime_type()}));
    }
    for material in &rig.materials {
        let entry = entry(glb, material);
        glb.push("materials", entry);
    }
    Ok(())
}

fn png(image: &Image) -> Result<Vec<u8>, ExportError> {
    let (mut file, pixels) = (Cursor::new(Vec::new()), image.pixels.as_flattened());
    image::write_buffer_with_format(
        &mut file,
        pixels,
        image.width,
        image.height,
        ExtendedColorType::Rgba8,
        ImageFormat::Png,
    )
    .map_err(|error| ExportError::Source(error.to_string()))?;
    Ok(file.into_inner())
}

fn entry(glb: &mut Glb, material: &Material) -> Value {
    let mut entry = json!({
        "name": material.name,
        "pbrMetallicRoughness": {
            "baseColorFactor": material.base_color,
            "metallicFactor": material.metallic,
            "roughnessFactor": material.roughness,
        },
        "emissiveFactor": material.emissive,
        "doubleSided": material.double_sided,
    });
    if let Some(used) = material.base_color_texture {
        entry["pbrMetallicRoughness"]["baseColorTexture"] = texture(glb, used);
    }
    for (key, used) in [("normalTexture", material.normal_texture), ("emissiveTexture", material.emissive_texture)] {
        if let Some(used) = used {
            entry[key] = texture(glb, used);
        }
    }
    match material.alpha_mode {
        AlphaMode::Opaque => {}
        AlphaMode::Blend => entry["alphaMode"] = "BLEND".into(),
        AlphaMode::Mask { cutoff } => (entry["alphaMode"], entry["alphaCutoff"]) = ("MASK".into(), cutoff.into()),
    }
    entry
}

fn texture(glb: &mut Glb, used: TextureUse) -> Value {
    let [s, t] = used.wrap.map(|wrap| match wrap {
        Wrap::Repeat => gltf::json::texture::REPEAT,
        Wrap::Mirror => gltf::json::texture::MIRRORED_REPEAT,
        Wrap::Clamp => gltf::json::texture::CLAMP_TO_EDGE,
    });
    let sampler = glb.push("samplers", json!({"wrapS": s, "wrapT": t}));
    let mut reference = json!({"index": glb.push("textures", json!({"source": used.image.0, "sampler": sampler}))});
    if used.image_from_uv != Affine2::IDENTITY && used.image_from_uv.matrix2.determinant().is_normal() {
        let (scale, angle, offset) = used.image_from_uv.to_scale_angle_translation();
        reference["extensions"] = json!({TEXTURE_TRANSFORM: {"offset": offset, "rotation": -angle, "scale": scale}});
        glb.json.insert("extensionsUsed".into(), json!([TEXTURE_TRANSFORM]));
    }
    reference
}
