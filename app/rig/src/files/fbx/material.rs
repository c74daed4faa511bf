//! Materials, reduced to what the viewport draws, and their textures.

use std::collections::{BTreeMap, BTreeSet};

use glam::{Affine2, Vec2, Vec3};

use crate::files::limits::Budget;
use crate::files::side_files::Resolver;
use crate::files::textures::{decode_all, problem};
use crate::files::{Blob, limits};
use crate::{AlphaMode, ImageId, Material, Rig, TextureUse, Wrap};

/// For Lambert, which states none.
const MATTE: f32 = 0.8;
/// Phong's exponents stand for a gloss that looks wet under image lighting.
const LEAST_PHONG_ROUGHNESS: f32 = 0.4;

/// By the place of a texture's file in the scene.
type Images = BTreeMap<u32, ImageId>;

/// Adds the materials and images to the rig, and returns each image's file. `stem` is that of the character's file.
pub(super) fn read(
    scene: &ufbx::Scene,
    stem: &str,
    resolver: &mut Resolver,
    budget: &Budget,
    rig: &mut Rig,
) -> Vec<Blob> {
    let used = rig.meshes.iter().filter_map(|mesh| Some(&scene.materials[mesh.material?.0].pbr));
    let maps = used.flat_map(|maps| [&maps.base_color, &maps.normal_map, &maps.emission_color]);
    let wanted: BTreeSet<u32> = maps.filter_map(file_texture).map(|texture| texture.file_index).collect();
    // Autodesk's programs unpack embedded media into the first of these.
    let likely_folders =
        [&format!("{stem}.fbm"), "textures", "Textures", "../textures", "../Textures", "../sourceimages"];
    let fetch = |&index: &u32| match &scene.texture_files[index as usize] {
        file if file.content.is_empty() => {
            resolver.find_image([&file.relative_filename, &file.absolute_filename], &likely_folders).map_err(problem)
        }
        // Many textures can name the same embedded file, so each copy is paid for.
        file => budget.spend(file.content.len(), 1).map(|()| Blob::from(file.content.to_vec())).map_err(problem),
    };
    let files: Vec<_> = wanted.iter().map(fetch).collect();
    let decoded = decode_all(files.iter().cloned(), resolver.bytes_read());

    let (mut images, mut image_files) = (Images::new(), Vec::new());
    for ((index, file), image) in wanted.into_iter().zip(files).zip(decoded) {
        match file.and_then(|file| Ok((file, image?))) {
            Ok((file, image)) => {
                images.insert(index, ImageId(rig.images.len()));
                rig.images.push(image);
                image_files.push(file);
            }
            Err(problem) => {
                let name = scene.texture_files[index as usize].filename.rsplit(['/', '\\']).next().unwrap_or_default();
                rig.warnings
                    .push(format!("Texture {:?} is not shown: {problem}.", &name[..name.floor_char_boundary(200)]));
            }
        }
    }
    rig.materials = scene.materials.iter().map(|source| material(source, &images)).collect();
    image_files
}

/// Of a layered texture or a shader's graph, the first that is a file.
fn file_texture(map: &ufbx::MaterialMap) -> Option<&ufbx::Texture> {
    map.texture.as_ref()?.file_textures.into_iter().find(|texture| texture.has_file)
}

fn material(source: &ufbx::Material, images: &Images) -> Material {
    let maps = &source.pbr;
    let share = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) as f32 };
    let number = |map: &ufbx::MaterialMap, default| if map.has_value { share(map.value_vec4.x) } else { default };
    // A texture takes the place of its colour, which is then often left black.
    let color = |map: &ufbx::MaterialMap, default| match (texture(map, images), map.value_vec4) {
        (Some(_), _) => Vec3::ONE,
        (None, ufbx::Vec4 { x, y, z, .. }) => Some(Vec3::from([x, y, z].map(share)))
            .filter(|&color| map.has_value && (map.texture.is_none() || color != Vec3::ZERO))
            .unwrap_or(default),
    };
    let stated_opacity = ufbx::find_prop(&source.element.props, "Opacity").map(|property| share(property.value_vec4.x));
    let opacity = stated_opacity.filter(|&opacity| opacity > 0.0).unwrap_or(1.0);
    let is_cut_out = [&maps.opacity, &source.fbx.transparency_color, &source.fbx.transparency_factor]
        .iter()
        .any(|map| map.texture.is_some());
    let is_physical = source.features.pbr.enabled;
    Material {
        name: source.element.name.to_string(),
        base_color: color(&maps.base_color, Vec3::splat(0.6)).extend(if is_cut_out { 1.0 } else { opacity }),
        base_color_texture: texture(&maps.base_color, images),
        metallic: if is_physical && maps.metalness.texture.is_none() { number(&maps.metalness, 0.0) } else { 0.0 },
        roughness: number(&maps.roughness, MATTE).max(if is_physical { 0.0 } else { LEAST_PHONG_ROUGHNESS }),
        metallic_roughness_texture: None,
        normal_texture: texture(&maps.normal_map, images),
        normal_scale: 1.0,
        emissive: color(&maps.emission_color, Vec3::ZERO) * number(&maps.emission_factor, 1.0),
        emissive_texture: texture(&maps.emission_color, images),
        alpha_mode: match (is_cut_out, opacity < 1.0) {
            (true, _) => AlphaMode::Mask { cutoff: 0.5 },
            (false, true) => AlphaMode::Blend,
            (false, false) => AlphaMode::Opaque,
        },
        // As the programs that write FBX show it.
        double_sided: true,
        unlit: false,
    }
}

fn texture(map: &ufbx::MaterialMap, images: &Images) -> Option<TextureUse> {
    let texture = file_texture(map)?;
    let m = &texture.uv_to_texture;
    let placing = Some([m.m00, m.m10, m.m01, m.m11, m.m03, m.m13].map(|number| number as f32));
    let placing = placing.filter(|numbers| texture.has_uv_transform && limits::in_range(numbers));
    let flip = Affine2::from_scale_angle_translation(Vec2::new(1.0, -1.0), 0.0, Vec2::Y);
    Some(TextureUse {
        image: *images.get(&texture.file_index)?,
        image_from_uv: placing.map_or(Affine2::IDENTITY, |numbers| flip * Affine2::from_cols_array(&numbers) * flip),
        wrap: [texture.wrap_u, texture.wrap_v]
            .map(|mode| if mode == ufbx::WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat }),
        nearest: false,
    })
}
