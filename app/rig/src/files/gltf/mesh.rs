//! Primitives, as triangle lists that hold only the vertices they use.

use glam::{Vec2, Vec3, Vec4};

use super::accessor::{Accessors, Table};
use super::morphs::{Morphs, Targets, target_names};
use super::schema::{Document, Primitive, item};
use super::skin::{self, WeightSet};
use super::{draco, material};
use crate::files::error::damaged;
use crate::files::vertices::{Weights, mend_normals};
use crate::files::{Cause, limits};
use crate::{Joint, JointId, MaterialId, Mesh, SkinId};

const TRIANGLES: u32 = 4;
const TRIANGLE_STRIP: u32 = 5;
const TRIANGLE_FAN: u32 = 6;

/// A vertex's position, normal, texture coordinates and four influences.
const VERTEX_BYTES: usize = 64;

pub(super) struct Reader<'a> {
    document: &'a Document,
    accessors: &'a Accessors<'a>,
    morphs: Morphs<'a>,
    /// By mesh.
    target_names: Vec<Vec<String>>,
    warnings: &'a mut Vec<String>,
    /// By material.
    uv_sets: Vec<u32>,
}

/// One primitive at one node.
struct Placed<'a> {
    name: &'a str,
    primitive: &'a Primitive,
    holder: JointId,
    /// With its number of joints.
    skin: Option<(SkinId, usize)>,
    morph_weights: &'a [f32],
    /// The place of its mesh in the document.
    mesh: usize,
}

/// A primitive's attributes, whether they are compressed or not.
struct Attributes<'a> {
    accessors: &'a Accessors<'a>,
    primitive: &'a Primitive,
    compressed: draco::Decoded<'a>,
}

impl Attributes<'_> {
    /// The attribute, which must have at least `rows` rows.
    fn table(&self, name: &str, columns: &[usize], rows: usize) -> Result<Option<Table>, Cause> {
        let table = match (self.compressed.attributes.get(name), self.primitive.attributes.get(name)) {
            (Some(table), _) => table.clone(),
            (None, Some(&index)) => self.accessors.table(index, columns).map_err(|cause| cause.within(name))?,
            (None, None) => return Ok(None),
        };
        if table.rows < rows {
            return Err(damaged!("it has {rows} vertices but {} of {name}", table.rows));
        }
        Ok(Some(table))
    }

    fn weight_sets(&self, rows: usize) -> Result<Vec<WeightSet>, Cause> {
        let mut sets = Vec::new();
        loop {
            let table = |kind: &str| self.table(&format!("{kind}_{}", sets.len()), &[4], rows);
            let (Some(slots), Some(weights)) = (table("JOINTS")?, table("WEIGHTS")?) else { return Ok(sets) };
            sets.push(WeightSet { slots, weights });
        }
    }
}

impl<'a> Reader<'a> {
    pub fn new(
        document: &'a Document,
        accessors: &'a Accessors<'a>,
        morphs: Morphs<'a>,
        warnings: &'a mut Vec<String>,
    ) -> Self {
        Self {
            document,
            accessors,
            morphs,
            target_names: document.meshes.iter().map(target_names).collect(),
            warnings,
            uv_sets: document.materials.iter().map(material::uv_set).collect(),
        }
    }

    pub fn read(
        &mut self,
        joints: &[Joint],
        skin_ids: &[Option<SkinId>],
        mut progress: impl FnMut(f32),
    ) -> Result<Vec<Mesh>, Cause> {
        let parts = self.find_parts(joints, skin_ids)?;
        let mut meshes = Vec::new();
        for (done, part) in parts.iter().enumerate() {
            progress(done as f32 / parts.len() as f32);
            meshes.extend(self.read_part(part).map_err(|cause| cause.within(format!("mesh {:?}", part.name)))?);
        }
        Ok(meshes)
    }

    fn find_parts(&self, joints: &[Joint], skin_ids: &[Option<SkinId>]) -> Result<Vec<Placed<'a>>, Cause> {
        let document = self.document;
        let mut parts = Vec::new();
        for (holder, joint) in joints.iter().enumerate() {
            let node = &document.nodes[joint.source_index];
            let Some(index) = node.mesh else { continue };
            let mesh = item(&document.meshes, index, "mesh")?;
            let skin = match node.skin {
                Some(skin) => item(skin_ids, skin, "skin")?.map(|id| (id, document.skins[skin.value()].joints.len())),
                None => None,
            };
            let name = [&node.name, &mesh.name].into_iter().flatten().find(|name| !name.is_empty());
            // The name is copied into every part, so its length is bounded.
            let name = name.map_or("", |name| &name[..name.floor_char_boundary(256)]);
            let morph_weights = node.weights.as_ref().unwrap_or(&mesh.weights);
            let holder = JointId(holder);
            limits::check_count(parts.len() + mesh.primitives.len(), limits::MESH_PARTS, "mesh parts")?;
            parts.extend(mesh.primitives.iter().map(|primitive| Placed {
                name,
                primitive,
                holder,
                skin,
                morph_weights,
                mesh: node.mesh.map_or(0, |mesh| mesh.value()),
            }));
        }
        Ok(parts)
    }

    fn read_part(&mut self, part: &Placed) -> Result<Option<Mesh>, Cause> {
        let (primitive, accessors, budget) = (part.primitive, self.accessors, self.accessors.budget);
        if primitive.mode.is_some_and(|mode| mode < TRIANGLES) {
            self.warn(part, "has points or lines, which are not drawn");
            return Ok(None);
        }
        let mut compressed = draco::decode(self.document, accessors, primitive)?;
        let compressed_indices = compressed.indices.take();
        let attributes = Attributes { accessors, primitive, compressed };
        let Some(positions) = attributes.table("POSITION", &[3], 0)? else { return Ok(None) };
        let rows = positions.rows;
        let mut triangles = self.read_triangles(primitive, compressed_indices, rows)?;
        let normals = attributes.table("NORMAL", &[3], rows)?;
        // Without normals glTF asks for flat shading, and so no vertex is shared.
        budget.spend(rows, size_of::<u32>())?;
        let vertices = if normals.is_some() { keep_used(&mut triangles, rows) } else { unshare(&mut triangles) };
        if vertices.is_empty() {
            return Ok(None);
        }
        budget.spend(vertices.len(), VERTEX_BYTES)?;

        let mut positions = gather(&positions, &vertices, Vec3::from_array);
        let mut normals = normals.map(|normals| gather(&normals, &vertices, Vec3::from_array)).unwrap_or_default();
        let targets = Targets {
            targets: &primitive.targets,
            rest_weights: part.morph_weights,
            names: &self.target_names[part.mesh],
            rows,
            vertices: &vertices,
        };
        targets.apply_at_rest(accessors, &mut positions, &mut normals)?;
        let mut morphs = Vec::new();
        let read = [true, false].map(|animated| self.morphs.read(part.holder, &targets, animated));
        for (read, lack) in
            read.into_iter().zip(["is shown without its morph animation", "lacks sliders for its morphs"])
        {
            match read {
                Ok(more) => morphs.extend(more),
                Err(cause) => self.warn(part, &format!("{lack}: {}", cause.fault())),
            }
        }
        if let Some(place) = positions.iter().position(|position| !limits::in_range(&position.to_array())) {
            return Err(damaged!("the position of vertex {} is NaN or absurdly large", vertices[place]));
        }
        mend_normals(&mut normals, &positions, &triangles);

        let uv_set = primitive.material.map_or(Ok(&0), |index| item(&self.uv_sets, index, "material"))?;
        let uvs = attributes.table(&format!("TEXCOORD_{uv_set}"), &[2], rows)?;
        let uvs =
            uvs.map(|uvs| gather(&uvs, &vertices, |uv| Vec2::from(if limits::in_range(&uv) { uv } else { [0.0; 2] })));
        let is_colored =
            primitive.material.is_none_or(|index| material::takes_vertex_colors(self.document, index.value()));
        let colors = if is_colored { self.read_colors(&attributes, rows, &vertices)? } else { Vec::new() };
        let weights = self.read_weights(part, &attributes, rows, &vertices)?;
        Ok(Some(Mesh {
            name: part.name.to_owned(),
            holder: part.holder,
            skin: part.skin.filter(|_| weights.per_vertex > 0).map(|(id, _)| id),
            material: primitive.material.map(|index| MaterialId(index.value())),
            positions,
            normals,
            uvs: uvs.unwrap_or_default(),
            colors,
            triangles,
            influences_per_vertex: weights.per_vertex,
            influences: weights.influences,
            morphs,
        }))
    }

    fn read_triangles(
        &self,
        primitive: &Primitive,
        compressed: Option<Vec<u32>>,
        rows: usize,
    ) -> Result<Vec<[u32; 3]>, Cause> {
        let mode = primitive.mode.filter(|_| compressed.is_none()).unwrap_or(TRIANGLES);
        let pay = |count| self.accessors.budget.spend(count, if mode == TRIANGLES { 8 } else { 24 });
        let indices = match (compressed, primitive.indices) {
            (Some(indices), _) => indices,
            (None, Some(index)) => {
                let table = self.accessors.table(index, &[1])?;
                pay(table.rows).and_then(|()| table.indices())?
            }
            (None, None) => pay(rows).map(|()| (0..rows as u32).collect())?,
        };
        if let Some(index) = indices.iter().find(|&&index| index as usize >= rows) {
            return Err(damaged!("a triangle uses vertex {index}, but there are {rows}"));
        }
        let strip = |(place, v): (usize, &[u32])| if place % 2 == 0 { [v[0], v[1], v[2]] } else { [v[0], v[2], v[1]] };
        match mode {
            TRIANGLES => Ok(indices.as_chunks().0.to_vec()),
            TRIANGLE_STRIP => Ok(indices.windows(3).enumerate().map(strip).collect()),
            TRIANGLE_FAN => Ok(indices.windows(3).map(|v| [v[1], v[2], indices[0]]).collect()),
            _ => Err(damaged!("{mode} is not a drawing mode that glTF has")),
        }
    }

    fn read_colors(&self, attributes: &Attributes, rows: usize, vertices: &[u32]) -> Result<Vec<Vec4>, Cause> {
        let Some(colors) = attributes.table("COLOR_0", &[4, 3], rows)? else { return Ok(Vec::new()) };
        self.accessors.budget.spend(vertices.len(), size_of::<Vec4>())?;
        Ok(gather(&colors, vertices, |[r, g, b, a]| {
            let color = Vec4::new(r, g, b, if colors.columns == 4 { a } else { 1.0 });
            if color.is_finite() { color.clamp(Vec4::ZERO, Vec4::ONE) } else { Vec4::ONE }
        }))
    }

    fn read_weights(
        &mut self,
        part: &Placed,
        attributes: &Attributes,
        rows: usize,
        vertices: &[u32],
    ) -> Result<Weights, Cause> {
        let Some((_, slot_count)) = part.skin else { return Ok(Weights::default()) };
        let sets = attributes.weight_sets(rows)?;
        if sets.is_empty() {
            self.warn(part, "has a skin but no weights, so it does not bend");
            return Ok(Weights::default());
        }
        self.accessors.budget.spend(vertices.len().max(16), (sets.len() - 1) * VERTEX_BYTES / 2)?;
        let weights = skin::read_weights(&sets, vertices, slot_count)?;
        weights.faults().for_each(|fault| self.warn(part, fault));
        Ok(weights)
    }

    fn warn(&mut self, part: &Placed, what: &str) {
        self.warnings.push(format!("Mesh {:?} {what}.", part.name));
    }
}

fn gather<const N: usize, T>(table: &Table, vertices: &[u32], convert: impl Fn([f32; N]) -> T) -> Vec<T> {
    vertices.iter().map(|&vertex| convert(table.row(vertex as usize))).collect()
}

/// The vertices in use, in their order; `triangles` then count within those. Primitives often share one vertex list.
fn keep_used(triangles: &mut [[u32; 3]], rows: usize) -> Vec<u32> {
    let mut place = vec![0; rows];
    triangles.as_flattened().iter().for_each(|&vertex| place[vertex as usize] = 1);
    let used: Vec<u32> = (0..rows as u32).filter(|&vertex| place[vertex as usize] == 1).collect();
    if used.len() < rows {
        used.iter().zip(0..).for_each(|(&vertex, new)| place[vertex as usize] = new);
        triangles.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = place[*vertex as usize]);
    }
    used
}

/// The vertex of every corner; `triangles` then count the corners.
fn unshare(triangles: &mut [[u32; 3]]) -> Vec<u32> {
    triangles.as_flattened_mut().iter_mut().zip(0..).map(|(vertex, corner)| std::mem::replace(vertex, corner)).collect()
}
