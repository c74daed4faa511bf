//! The file's materials and textures on the GPU.

use glam::{Mat3, Vec3, Vec4};
use image::imageops::thumbnail;
use limber_rig::{AlphaMode, Image, Material, Mesh, Rig, TextureUse, Wrap};
use three_d::core::{Context, Interpolation, Mipmap, Program, Texture2D, Wrapping};

use super::programs::{Features, SetUniform};

/// For a mesh that names no material. glTF's own default is a bare metal, which hides form.
static CLAY: Material = Material {
    name: String::new(),
    base_color: Vec4::new(0.55, 0.55, 0.56, 1.0),
    base_color_texture: None,
    metallic: 0.0,
    roughness: 0.6,
    metallic_roughness_texture: None,
    normal_texture: None,
    normal_scale: 1.0,
    emissive: Vec3::ZERO,
    emissive_texture: None,
    alpha_mode: AlphaMode::Opaque,
    double_sided: true,
    unlit: false,
};

/// What the shaders call each map: its feature, its sampler and its transform.
const MAP_NAMES: [[&str; 3]; 4] = [
    ["BASE_COLOR_MAP", "baseColorMap", "baseColorFromUv"],
    ["METAL_ROUGH_MAP", "metalRoughMap", "metalRoughFromUv"],
    ["NORMAL_MAP", "normalMap", "normalFromUv"],
    ["EMISSIVE_MAP", "emissiveMap", "emissiveFromUv"],
];

pub fn material_of<'a>(rig: &'a Rig, mesh: &Mesh) -> &'a Material {
    mesh.material.map_or(&CLAY, |material| &rig.materials[material.0])
}

fn maps(material: &Material) -> impl Iterator<Item = ([&'static str; 3], TextureUse)> {
    let textures = [
        material.base_color_texture,
        material.metallic_roughness_texture,
        material.normal_texture,
        material.emissive_texture,
    ];
    MAP_NAMES.into_iter().zip(textures).filter_map(|(names, texture)| Some((names, texture?)))
}

pub fn features(material: &Material, has_uvs: bool) -> Features {
    let mut features: Features = maps(material).filter(|_| has_uvs).map(|([feature, ..], _)| feature).collect();
    features.extend(material.unlit.then_some("UNLIT"));
    features.extend(match material.alpha_mode {
        AlphaMode::Opaque => None,
        AlphaMode::Mask { .. } => Some("ALPHA_MASK"),
        AlphaMode::Blend => Some("ALPHA_BLEND"),
    });
    features
}

pub struct Textures(Vec<(TextureUse, Texture2D)>);

impl Textures {
    pub fn new(context: &Context, rig: &Rig, max_side: u32) -> Self {
        let mut textures = Self(Vec::new());
        for (_, used) in rig.meshes.iter().flat_map(|mesh| maps(material_of(rig, mesh))) {
            if textures.find(used).is_none() {
                textures.0.push((used, upload(context, &rig.images[used.image.0], used, max_side)));
            }
        }
        textures
    }

    pub fn bind(&self, program: &Program, material: &Material) {
        program.set("baseColorFactor", material.base_color);
        program.set("metallicFactor", material.metallic);
        program.set("roughnessFactor", material.roughness);
        program.set("normalScale", material.normal_scale);
        program.set("emissiveFactor", material.emissive);
        if let AlphaMode::Mask { cutoff } = material.alpha_mode {
            program.set("alphaCutoff", cutoff);
        }
        // three-d stores an image's last row first.
        let flip = Mat3::from_cols(Vec3::X, Vec3::NEG_Y, Vec3::new(0.0, 1.0, 1.0));
        for ([_, sampler, transform], used) in maps(material) {
            if let Some(texture) = self.find(used).filter(|_| program.requires_uniform(sampler)) {
                program.use_texture(sampler, texture);
                program.set(transform, flip * Mat3::from(used.image_from_uv));
            }
        }
    }

    fn find(&self, wanted: TextureUse) -> Option<&Texture2D> {
        let key = |used: &TextureUse| (used.image, used.wrap, used.nearest);
        self.0.iter().find(|(used, _)| key(used) == key(&wanted)).map(|(_, texture)| texture)
    }
}

fn upload(context: &Context, image: &Image, used: TextureUse, max_side: u32) -> Texture2D {
    let (width, height) = (image.width.min(max_side), image.height.min(max_side));
    let [wrap_s, wrap_t] = used.wrap.map(|wrap| match wrap {
        Wrap::Repeat => Wrapping::Repeat,
        Wrap::Mirror => Wrapping::MirroredRepeat,
        Wrap::Clamp => Wrapping::ClampToEdge,
    });
    let filter = if used.nearest { Interpolation::Nearest } else { Interpolation::Linear };
    let mipmap = (!used.nearest).then(Mipmap::default);
    let texture = Texture2D::new_empty::<[u8; 4]>(context, width, height, filter, filter, mipmap, wrap_s, wrap_t);
    let too_large = (width, height) != (image.width, image.height);
    let bytes = image.pixels.as_flattened();
    match image::ImageBuffer::<image::Rgba<u8>, _>::from_raw(image.width, image.height, bytes).filter(|_| too_large) {
        Some(whole) => texture.fill(thumbnail(&whole, width, height).as_raw().as_chunks::<4>().0),
        None => texture.fill(&image.pixels),
    }
    texture
}
