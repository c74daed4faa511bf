//! Triangles, the skins that move them, and their materials.

use std::ops::Add;

use glam::{Affine2, Affine3A, Vec2, Vec3, Vec4};

use super::{JointId, Rig, WorldPose};

/// A place in [`Rig::skins`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SkinId(pub usize);

/// A place in [`Rig::materials`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaterialId(pub usize);

/// A place in [`Rig::images`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageId(pub usize);

#[derive(Clone, Debug)]
pub struct Skin {
    pub joints: Vec<JointId>,
    /// The inverse bind matrix of each of `joints`.
    pub joint_from_mesh: Vec<Affine3A>,
}

/// One bone's share of one vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influence {
    /// A place in [`Skin::joints`].
    pub slot: u16,
    pub weight: f32,
}

/// One triangle list with one material, at one place in the scene. Morph targets are applied at their rest weights.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub name: String,
    /// The node that holds the mesh, and moves it if it has no skin.
    pub holder: JointId,
    pub skin: Option<SkinId>,
    pub material: Option<MaterialId>,
    pub positions: Vec<Vec3>,
    /// One a vertex.
    pub normals: Vec<Vec3>,
    /// One a vertex, or none.
    pub uvs: Vec<Vec2>,
    /// Linear RGBA; one a vertex, or none.
    pub colors: Vec<Vec4>,
    pub triangles: Vec<[u32; 3]>,
    /// 0 without a skin, else 4 or 8.
    pub influences_per_vertex: usize,
    /// A vertex's weights sum to 1, or are all 0 where the file left it unweighted: then `holder` moves it.
    pub influences: Vec<Influence>,
    /// Those that a clip moves come first.
    pub morphs: Vec<Morph>,
}

#[derive(Clone, Debug)]
pub struct Morph {
    pub name: String,
    /// Its place among the mesh's targets in the file.
    pub target: usize,
    pub rest_weight: f32,
    /// At a weight of 1, for the vertices that it changes.
    pub offsets: Vec<MorphOffset>,
}

#[derive(Clone, Copy, Debug)]
pub struct MorphOffset {
    pub vertex: u32,
    pub position: Vec3,
    pub normal: Vec3,
}

impl Skin {
    /// `world_from_mesh` for each slot.
    pub fn palette(&self, pose: &WorldPose) -> Vec<Affine3A> {
        self.joints
            .iter()
            .zip(&self.joint_from_mesh)
            .map(|(&joint, &joint_from_mesh)| pose[joint] * joint_from_mesh)
            .collect()
    }
}

impl Mesh {
    pub fn influences_of(&self, vertex: usize) -> &[Influence] {
        &self.influences[vertex * self.influences_per_vertex..][..self.influences_per_vertex]
    }

    /// The positions and normals with these weights for [`Self::morphs`]. The normals are no longer of unit length.
    pub fn morphed(&self, weights: &[f32]) -> (Vec<Vec3>, Vec<Vec3>) {
        let (mut positions, mut normals) = (self.positions.clone(), self.normals.clone());
        let changes = self.morphs.iter().zip(weights).map(|(morph, weight)| (morph, weight - morph.rest_weight));
        for (morph, change) in changes.filter(|&(_, change)| change != 0.0) {
            for offset in &morph.offsets {
                positions[offset.vertex as usize] += change * offset.position;
                normals[offset.vertex as usize] += change * offset.normal;
            }
        }
        (positions, normals)
    }

    /// Skins on the CPU, for measuring; the viewport skins on the GPU.
    pub fn world_positions(&self, rig: &Rig, pose: &WorldPose) -> Vec<Vec3> {
        let palette = self.skin.map(|skin| rig.skins[skin.0].palette(pose)).unwrap_or_default();
        let place = |(vertex, &position): (usize, &Vec3)| {
            self.influences_of(vertex)
                .iter()
                .filter(|influence| influence.weight > 0.0)
                .map(|influence| palette[usize::from(influence.slot)].transform_point3(position) * influence.weight)
                .reduce(Vec3::add)
                .unwrap_or_else(|| pose[self.holder].transform_point3(position))
        };
        self.positions.iter().enumerate().map(place).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Material {
    pub name: String,
    /// Linear RGBA.
    pub base_color: Vec4,
    pub base_color_texture: Option<TextureUse>,
    pub metallic: f32,
    pub roughness: f32,
    pub metallic_roughness_texture: Option<TextureUse>,
    pub normal_texture: Option<TextureUse>,
    /// Of the normal texture's slopes.
    pub normal_scale: f32,
    /// Linear RGB.
    pub emissive: Vec3,
    pub emissive_texture: Option<TextureUse>,
    pub alpha_mode: AlphaMode,
    pub double_sided: bool,
    pub unlit: bool,
}

impl Material {
    pub fn textures(&self) -> impl Iterator<Item = TextureUse> {
        [self.base_color_texture, self.metallic_roughness_texture, self.normal_texture, self.emissive_texture]
            .into_iter()
            .flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaMode {
    Opaque,
    Mask { cutoff: f32 },
    Blend,
}

#[derive(Clone, Copy, Debug)]
pub struct TextureUse {
    pub image: ImageId,
    pub image_from_uv: Affine2,
    pub wrap: [Wrap; 2],
    /// Pixel art asks for no smoothing.
    pub nearest: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    Mirror,
    Clamp,
}

/// Rows from the top, as stored in the file.
#[derive(Clone, Debug)]
pub struct Image {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 4]>,
}
