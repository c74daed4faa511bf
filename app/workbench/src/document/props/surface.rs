//! A prop's triangles, to draw and to cast rays at.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use glam::{Vec3, Vec4};
use limber_rig::{AlphaMode, Joint, JointId, LocalPose, Material, MaterialId, Mesh, Rig, Trs, WorldPose};
use parry3d::math::Vector;
use parry3d::query::{Ray, RayCast};
use parry3d::shape::TriMesh;

use super::shapes::{Faces, Shape};

/// A cool grey, which sets a shape off from skin and wood.
const SHAPE_COLOR: Vec4 = Vec4::new(0.24, 0.29, 0.35, 1.0);

/// In the prop's own space.
pub struct Surface {
    pub rig: Arc<Rig>,
    pub pose: WorldPose,
    /// Opposite corners of the box round it.
    pub bounds: [Vec3; 2],
    triangles: TriMesh,
}

/// A shape and its triangles, which every undo step shares.
#[derive(Clone)]
pub struct Geometry {
    shape: Shape,
    /// Or why a model has none.
    surface: Result<Arc<Surface>, Arc<str>>,
}

impl Geometry {
    /// A model has no triangles until [`PropFiles`](super::PropFiles) has read it.
    pub fn of(shape: Shape) -> Self {
        let surface = Surface::new(Arc::new(rig_of(shape.faces()))).map(Arc::new);
        Self { shape, surface: surface.ok_or_else(|| "Its file has not been read.".into()) }
    }

    /// The model that was read from `path`, in its rest pose.
    pub fn of_model(path: &Path, rig: Result<Arc<Rig>, String>) -> Self {
        let empty = || format!("{}: it holds no triangles. Export it with its meshes.", path.display());
        let surface = rig.and_then(|rig| Surface::new(rig).ok_or_else(empty));
        Self { shape: Shape::Mesh(path.to_owned()), surface: surface.map(Arc::new).map_err(Arc::from) }
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    pub fn surface(&self) -> Option<&Arc<Surface>> {
        self.surface.as_ref().ok()
    }

    /// Why there is no surface.
    pub fn problem(&self) -> Option<&str> {
        self.surface.as_ref().err().map(|problem| &**problem)
    }
}

impl PartialEq for Geometry {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.problem() == other.problem()
    }
}

impl fmt::Debug for Geometry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shape.fmt(formatter)
    }
}

impl Surface {
    /// `None` without a triangle.
    fn new(rig: Arc<Rig>) -> Option<Self> {
        let pose = LocalPose::rest(&rig).to_world(&rig);
        let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
        for mesh in &rig.meshes {
            let (first, positions) = (vertices.len() as u32, mesh.world_positions(&rig, &pose));
            let is_finite = |corners: &&[u32; 3]| corners.iter().all(|&at| positions[at as usize].is_finite());
            triangles.extend(mesh.triangles.iter().filter(is_finite).map(|corners| corners.map(|at| first + at)));
            vertices.extend(positions.into_iter().map(to_parry));
        }
        let triangles = TriMesh::new(vertices, triangles).ok()?;
        let bounds = [triangles.local_aabb().mins, triangles.local_aabb().maxs].map(from_parry);
        Some(Self { rig, pose, bounds, triangles })
    }

    /// How many times `direction` away the nearest triangle is, and its normal on the side of `origin`.
    pub(super) fn cast(&self, origin: Vec3, direction: Vec3, furthest: f32) -> Option<(f32, Vec3)> {
        let ray = Ray::new(to_parry(origin), to_parry(direction));
        let hit = self.triangles.cast_local_ray_and_get_normal(&ray, furthest, false)?;
        Some((hit.time_of_impact, from_parry(hit.normal)))
    }
}

/// parry has its own version of glam.
fn to_parry(vector: Vec3) -> Vector {
    Vector::from_array(vector.to_array())
}

fn from_parry(vector: Vector) -> Vec3 {
    Vec3::from_array(vector.to_array())
}

/// A shape as a model of one mesh, so that it is drawn as any model is.
fn rig_of(Faces { positions, normals, triangles }: Faces) -> Rig {
    let holder = Joint { name: String::new(), parent: None, rest: Trs::IDENTITY, source_index: 0, is_bone: false };
    let material = Material {
        name: String::new(),
        base_color: SHAPE_COLOR,
        base_color_texture: None,
        metallic: 0.0,
        roughness: 0.85,
        metallic_roughness_texture: None,
        normal_texture: None,
        normal_scale: 1.0,
        emissive: Vec3::ZERO,
        emissive_texture: None,
        alpha_mode: AlphaMode::Opaque,
        double_sided: false,
        unlit: false,
    };
    let mesh = Mesh {
        name: String::new(),
        holder: JointId(0),
        skin: None,
        material: Some(MaterialId(0)),
        positions,
        normals,
        uvs: Vec::new(),
        colors: Vec::new(),
        triangles,
        influences_per_vertex: 0,
        influences: Vec::new(),
        morphs: Vec::new(),
    };
    Rig { joints: vec![holder], meshes: vec![mesh], materials: vec![material], ..Rig::default() }
}
