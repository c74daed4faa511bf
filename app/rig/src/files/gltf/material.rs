//! Materials, reduced to what the viewport draws.

use std::collections::BTreeSet;

use glam::{Affine2, Vec2, Vec3, Vec4};
use gltf::json::extensions::texture::TextureTransform;
use gltf::json::texture::{Info, MagFilter, WrappingMode};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, material};

use super::schema::Document;
use crate::{AlphaMode, ImageId, Material, TextureUse, Wrap};

/// A material's reference to a texture.
struct Reference {
    texture: usize,
    uv_set: u32,
    image_from_uv: Affine2,
}

impl Reference {
    fn new(texture: usize, uv_set: u32, transform: Option<&TextureTransform>) -> Self {
        // glTF turns texture coordinates the other way round, as their v axis points down.
        let place = |t: &TextureTransform| {
            let is_sound =
                t.rotation.0.is_finite() && Vec2::from(t.scale.0).is_finite() && Vec2::from(t.offset.0).is_finite();
            is_sound.then(|| Affine2::from_scale_angle_translation(t.scale.0.into(), -t.rotation.0, t.offset.0.into()))
        };
        let uv_set = transform.and_then(|transform| transform.tex_coord).unwrap_or(uv_set);
        Self { texture, uv_set, image_from_uv: transform.and_then(place).unwrap_or_default() }
    }

    fn from_info(info: &Info) -> Self {
        let transform = info.extensions.as_ref().and_then(|extensions| extensions.texture_transform.as_ref());
        Self::new(info.index.value(), info.tex_coord, transform)
    }

    fn from_normal(normal: &material::NormalTexture) -> Self {
        let entry = normal.extensions.as_ref().and_then(|extensions| extensions.others.get("KHR_texture_transform"));
        let transform = entry.and_then(|entry| serde_json::from_str(&entry.to_string()).ok());
        Self::new(normal.index.value(), normal.tex_coord, transform.as_ref())
    }
}

fn specular_glossiness(material: &json::Material) -> Option<&json::extensions::material::PbrSpecularGlossiness> {
    material.extensions.as_ref()?.pbr_specular_glossiness.as_ref()
}

/// Base colour, metallic and roughness, normal, emissive. A mesh keeps one set of texture coordinates, that of the
/// first of these, so a texture on another set is left out.
fn references(material: &json::Material) -> [Option<Reference>; 4] {
    let pbr = &material.pbr_metallic_roughness;
    let diffuse = specular_glossiness(material).and_then(|older| older.diffuse_texture.as_ref());
    let all = [
        diffuse.or(pbr.base_color_texture.as_ref()).map(Reference::from_info),
        pbr.metallic_roughness_texture.as_ref().map(Reference::from_info),
        material.normal_texture.as_ref().map(Reference::from_normal),
        material.emissive_texture.as_ref().map(Reference::from_info),
    ];
    let uv_set = all.iter().flatten().next().map(|first| first.uv_set);
    all.map(|reference| reference.filter(|reference| Some(reference.uv_set) == uv_set))
}

pub(super) fn uv_set(material: &json::Material) -> u32 {
    references(material).into_iter().flatten().next().map_or(0, |reference| reference.uv_set)
}

/// VRM's own shaders ignore vertex colours, and modellers keep other data in them.
pub(super) fn takes_vertex_colors(document: &Document, index: usize) -> bool {
    let extensions = document.materials[index].extensions.as_ref();
    let vrm_0_shader = document.extensions["VRM"]["materialProperties"][index]["shader"].as_str();
    !extensions.is_some_and(|extensions| extensions.others.contains_key("VRMC_materials_mtoon"))
        && !vrm_0_shader.is_some_and(|shader| shader.starts_with("VRM/"))
}

pub(super) fn used_textures(document: &Document) -> BTreeSet<usize> {
    document.materials.iter().flat_map(references).flatten().map(|reference| reference.texture).collect()
}

pub(super) fn read(document: &Document, image_of_texture: &[Option<ImageId>]) -> Vec<Material> {
    let read = |material: &json::Material| {
        let textures = references(material).map(|reference| texture_use(document, image_of_texture, &reference?));
        read_material(material, textures)
    };
    document.materials.iter().map(read).collect()
}

fn read_material(material: &json::Material, textures: [Option<TextureUse>; 4]) -> Material {
    let [base_color_texture, metallic_roughness_texture, normal_texture, emissive_texture] = textures;
    let (pbr, extensions) = (&material.pbr_metallic_roughness, material.extensions.as_ref());
    let (base_color, mut metallic, roughness) = match specular_glossiness(material) {
        Some(older) => (older.diffuse_factor.0, 0.0, 1.0 - older.glossiness_factor.0),
        None => (pbr.base_color_factor.0, pbr.metallic_factor.0, pbr.roughness_factor.0),
    };
    let strength = extensions.and_then(|extensions| extensions.emissive_strength.as_ref());
    let mut strength = strength.map_or(1.0, |strength| strength.emissive_strength.0.clamp(0.0, 1e6));
    // These factors multiply a texture; without it they would make the whole surface metal, or make it glow.
    if pbr.metallic_roughness_texture.is_some() && metallic_roughness_texture.is_none() {
        metallic = 0.0;
    }
    if material.emissive_texture.is_some() && emissive_texture.is_none() {
        strength = 0.0;
    }
    Material {
        name: material.name.clone().unwrap_or_default(),
        base_color: Vec4::from(base_color).clamp(Vec4::ZERO, Vec4::ONE),
        base_color_texture,
        metallic: metallic.clamp(0.0, 1.0),
        roughness: roughness.clamp(0.0, 1.0),
        metallic_roughness_texture,
        normal_texture,
        normal_scale: material.normal_texture.as_ref().map_or(1.0, |normal| normal.scale.clamp(-1e3, 1e3)),
        emissive: Vec3::from(material.emissive_factor.0).clamp(Vec3::ZERO, Vec3::ONE) * strength,
        emissive_texture,
        alpha_mode: match material.alpha_mode {
            Valid(material::AlphaMode::Blend) => AlphaMode::Blend,
            Valid(material::AlphaMode::Mask) => {
                AlphaMode::Mask { cutoff: material.alpha_cutoff.map_or(0.5, |cutoff| cutoff.0.clamp(0.0, 2.0)) }
            }
            _ => AlphaMode::Opaque,
        },
        double_sided: material.double_sided,
        unlit: extensions.is_some_and(|extensions| extensions.unlit.is_some()),
    }
}

fn texture_use(document: &Document, image_of_texture: &[Option<ImageId>], reference: &Reference) -> Option<TextureUse> {
    let image = (*image_of_texture.get(reference.texture)?)?;
    let sampler = document.textures[reference.texture].sampler.and_then(|index| document.samplers.get(index.value()));
    let wrap = |mode: Checked<WrappingMode>| match mode {
        Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
        Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    Some(TextureUse {
        image,
        image_from_uv: reference.image_from_uv,
        wrap: sampler.map_or([Wrap::Repeat; 2], |sampler| [sampler.wrap_s, sampler.wrap_t].map(wrap)),
        nearest: sampler.is_some_and(|sampler| sampler.mag_filter == Some(Valid(MagFilter::Nearest))),
    })
}
