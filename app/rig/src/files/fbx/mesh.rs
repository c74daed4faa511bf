//! Polygon meshes, as a triangle list for each material.

use std::collections::BTreeMap;

use glam::{Affine3A, Mat3A, Vec2, Vec3, Vec4};

use super::nodes::{Hierarchy, Node};
use super::skin::Binding;
use super::space::vector;
use super::{Space, shapes};
use crate::files::Cause;
use crate::files::error::damaged;
use crate::files::limits::{self, Budget};
use crate::files::vertices::mend_normals;
use crate::{MaterialId, Mesh, Rig};

/// A vertex's position, normal, texture coordinates, colour and eight influences.
const VERTEX_BYTES: usize = 112;
/// The vertices of a control point among which a corner looks for its like. A pole may have thousands.
const MOST_COMPARED: usize = 16;
const NONE: u32 = u32::MAX;

/// A mesh at one node, with the geometric transform that only the mesh takes.
pub(super) struct Geometry<'a> {
    pub mesh: &'a ufbx::Mesh,
    pub space: Space,
    pub node_from_geometry: Affine3A,
    pub normal_turn: Mat3A,
}

#[derive(Clone, Copy, PartialEq)]
struct Corner {
    normal: Vec3,
    uv: Vec2,
    color: Vec4,
}

/// The vertices of one part. The polygon corners at a control point share one as far as they look alike.
pub(super) struct Corners {
    vertices: Vec<Corner>,
    /// By vertex: its control point, and the vertex before it there.
    points: Vec<u32>,
    earlier: Vec<u32>,
    /// By control point.
    latest: Vec<u32>,
}

pub(super) fn read(hierarchy: &Hierarchy, budget: &Budget, rig: &mut Rig) -> Result<(), Cause> {
    let mut bindings = BTreeMap::new();
    for node in shown(hierarchy, &mut rig.warnings) {
        let Some(mesh) = &node.source.mesh else { continue };
        let name = &node.source.element.name[..node.source.element.name.floor_char_boundary(256)];
        let within = |cause: Cause| cause.within(format!("mesh {name:?}"));
        let deformer = mesh.skin_deformers.first();
        let key = deformer.map(|deformer| deformer.element.typed_id);
        if let Some(deformer) = deformer.filter(|_| !bindings.contains_key(&key)) {
            bindings.insert(key, Binding::read(deformer, hierarchy, budget, rig).map_err(within)?);
        }
        let binding = bindings.get(&key).and_then(Option::as_ref);
        let mut faults = Vec::new();
        if binding.is_some_and(Binding::is_dual_quaternion) {
            faults.push("is skinned by dual quaternions, and is shown with linear skinning");
        }
        if shapes::channels_of(mesh).any(|channel| channel.keyframes.len() > 1) {
            faults.push("has in-between blend shapes; only the full ones are used");
        }
        limits::check_count(rig.meshes.len() + mesh.material_parts.len(), limits::MESH_PARTS, "mesh parts")?;
        let geometry = Geometry::new(mesh, node, hierarchy.space);
        for part in mesh.material_parts.iter().filter(|part| part.num_triangles > 0) {
            rig.meshes.push(geometry.read_part(name, node, part, binding, budget, &mut faults).map_err(within)?);
        }
        rig.warnings.extend(faults.into_iter().map(|fault| format!("Mesh {name:?} {fault}.")));
    }
    Ok(())
}

/// The nodes with a mesh, but for lesser levels of detail, and hidden ones such as the targets of blend shapes.
fn shown<'a>(hierarchy: &'a Hierarchy, warnings: &mut Vec<String>) -> Vec<&'a Node<'a>> {
    let mut is_hidden = Vec::with_capacity(hierarchy.nodes.len());
    for (place, node) in hierarchy.nodes.iter().enumerate() {
        let by_parent = node.parent.is_some_and(|parent| {
            let is_level = hierarchy.nodes[parent].source.attrib_type == ufbx::ElementType::LodGroup;
            is_hidden[parent] || is_level && place != parent + 1
        });
        // Riggers hide joints so as not to see them, whatever hangs there.
        is_hidden.push(by_parent || !node.source.visible && node.source.bone.is_none());
    }
    let with_mesh = || hierarchy.nodes.iter().zip(&is_hidden).filter(|(node, _)| node.source.mesh.is_some());
    let shows_all = with_mesh().all(|(_, &is_hidden)| is_hidden);
    let (shown, hidden): (Vec<_>, Vec<_>) = with_mesh().partition(|&(_, &is_hidden)| shows_all || !is_hidden);
    if let Some((first, _)) = hidden.first() {
        let (count, name) = (hidden.len(), &first.source.element.name);
        warnings.push(format!(
            "Meshes that are hidden, or a lesser level of detail, are left out: {count}, such as {name:?}."
        ));
    }
    shown.into_iter().map(|(node, _)| node).collect()
}

impl<'a> Geometry<'a> {
    fn new(mesh: &'a ufbx::Mesh, node: &Node, space: Space) -> Self {
        let node_from_geometry = space.matrix(&node.source.geometry_to_node);
        let matrix = node_from_geometry.matrix3;
        let has_volume = matrix.is_finite() && matrix.determinant().is_normal();
        let turn =
            if has_volume { matrix.inverse().transpose() * matrix.determinant().abs().cbrt() } else { Mat3A::IDENTITY };
        Self { mesh, space, node_from_geometry, normal_turn: turn }
    }

    fn read_part(
        &self,
        name: &str,
        node: &Node,
        part: &ufbx::MeshPart,
        binding: Option<&Binding>,
        budget: &Budget,
        faults: &mut Vec<&'static str>,
    ) -> Result<Mesh, Cause> {
        let (corners, triangles) = self.triangulate(part, budget)?;
        let place = |&point: &u32| {
            self.node_from_geometry.transform_point3(self.space.point(self.mesh.vertices[point as usize]))
        };
        let mut positions: Vec<Vec3> = corners.points.iter().map(place).collect();
        let mut normals: Vec<Vec3> = corners.vertices.iter().map(|corner| corner.normal).collect();
        let morphs = shapes::morphs(self, &corners, budget)?;
        for morph in morphs.iter().filter(|morph| morph.rest_weight != 0.0) {
            for offset in &morph.offsets {
                positions[offset.vertex as usize] += morph.rest_weight * offset.position;
                normals[offset.vertex as usize] += morph.rest_weight * offset.normal;
            }
        }
        if let Some(vertex) = positions.iter().position(|position| !limits::in_range(&position.to_array())) {
            return Err(damaged!("the position of vertex {} is NaN or absurdly large", corners.points[vertex]));
        }
        mend_normals(&mut normals, &positions, &triangles);
        let weights = binding.map(|binding| binding.weights(&corners.points, budget)).transpose()?.unwrap_or_default();
        faults.extend(weights.faults());

        let material = node.source.materials.get(part.index as usize);
        // Beside a texture, or all black, vertex colours are a shader's masks.
        let is_colored = self.mesh.vertex_color.exists
            && material.is_none_or(|material| material.pbr.base_color.texture.is_none())
            && corners.vertices.iter().any(|corner| corner.color.truncate() != Vec3::ZERO);
        Ok(Mesh {
            name: name.to_owned(),
            holder: node.joint,
            skin: binding.map(|binding| binding.id),
            material: material.map(|material| MaterialId(material.element.typed_id as usize)),
            positions,
            normals,
            uvs: corners.vertices.iter().filter(|_| self.mesh.vertex_uv.exists).map(|corner| corner.uv).collect(),
            colors: corners.vertices.iter().filter(|_| is_colored).map(|corner| corner.color).collect(),
            triangles,
            influences_per_vertex: weights.per_vertex,
            influences: weights.influences,
            morphs,
        })
    }

    fn triangulate(&self, part: &ufbx::MeshPart, budget: &Budget) -> Result<(Corners, Vec<[u32; 3]>), Cause> {
        let mesh = self.mesh;
        budget.spend(part.num_triangles, size_of::<[u32; 3]>())?;
        budget.spend(mesh.vertices.len() + mesh.max_face_triangles, 1)?;
        let latest = vec![NONE; mesh.vertices.len()];
        let mut corners = Corners { vertices: Vec::new(), points: Vec::new(), earlier: Vec::new(), latest };
        let (mut triangles, mut indices) =
            (Vec::with_capacity(part.num_triangles), vec![0; 3 * mesh.max_face_triangles]);
        let is_mirrored = self.node_from_geometry.matrix3.determinant() < 0.0;
        for face in part.face_indices.iter().map(|&face| mesh.faces[face as usize]).filter(|face| face.num_indices >= 3)
        {
            let count = mesh.triangulate_face(&mut indices, face) as usize;
            for mut triangle in indices.as_chunks::<3>().0[..count].iter().copied() {
                for index in &mut triangle {
                    *index =
                        corners.vertex(mesh.vertex_indices[*index as usize], self.corner(*index as usize), budget)?;
                }
                let [a, b, c] = triangle;
                triangles.push(if is_mirrored { [a, c, b] } else { triangle });
            }
        }
        Ok((corners, triangles))
    }

    fn corner(&self, index: usize) -> Corner {
        let ufbx::Mesh { vertex_normal: normals, vertex_uv: uvs, vertex_color: colors, .. } = self.mesh;
        let normal = normals.indices.get(index).and_then(|&at| normals.values.get(at as usize));
        let uv = uvs.indices.get(index).and_then(|&at| uvs.values.get(at as usize));
        let color = colors.indices.get(index).and_then(|&at| colors.values.get(at as usize));
        // An image's rows count from the top, and FBX's v from the bottom.
        let uv = uv.map(|uv| [uv.x as f32, 1.0 - uv.y as f32]).filter(|uv| limits::in_range(uv));
        let color = color.map(|color| Vec4::new(color.x as f32, color.y as f32, color.z as f32, 1.0));
        Corner {
            normal: normal
                .map_or(Vec3::ZERO, |&normal| (self.normal_turn * vector(normal).as_vec3()).normalize_or_zero()),
            uv: uv.unwrap_or_default().into(),
            color: color
                .filter(|color| color.is_finite())
                .map_or(Vec4::ONE, |color| color.clamp(Vec4::ZERO, Vec4::ONE)),
        }
    }
}

impl Corners {
    pub fn at_point(&self, point: u32) -> impl Iterator<Item = u32> {
        let some = |vertex: Option<&u32>| vertex.copied().filter(|&vertex| vertex != NONE);
        std::iter::successors(some(self.latest.get(point as usize)), move |&vertex| {
            some(self.earlier.get(vertex as usize))
        })
    }

    fn vertex(&mut self, point: u32, corner: Corner, budget: &Budget) -> Result<u32, Cause> {
        if let Some(like) =
            self.at_point(point).take(MOST_COMPARED).find(|&vertex| self.vertices[vertex as usize] == corner)
        {
            return Ok(like);
        }
        budget.spend(1, VERTEX_BYTES)?;
        let vertex = self.vertices.len() as u32;
        let latest = self
            .latest
            .get_mut(point as usize)
            .ok_or_else(|| damaged!("a polygon uses vertex {point}, which it lacks"))?;
        self.earlier.push(std::mem::replace(latest, vertex));
        self.points.push(point);
        self.vertices.push(corner);
        Ok(vertex)
    }
}
