//! Makes a mesh's weights and normals what a [`Mesh`](crate::Mesh) promises.

use glam::Vec3;

use crate::Influence;

#[derive(Default)]
pub(super) struct Weights {
    pub per_vertex: usize,
    pub influences: Vec<Influence>,
    /// Whether some vertex had more influences than are kept.
    were_cut: bool,
    /// Whether some vertex's weights were clearly not 1 in sum.
    were_rescaled: bool,
}

impl Weights {
    /// For `vertices` of which none has more than `most` influences.
    pub fn new(most: usize, vertices: usize) -> Self {
        let per_vertex = if most > 4 { 8 } else { 4 };
        Self { per_vertex, influences: Vec::with_capacity(vertices * per_vertex), ..Self::default() }
    }

    /// Adds the next vertex, with its heaviest influences first and summing to 1.
    pub fn push(&mut self, found: &mut Vec<Influence>) {
        found.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let total = |influences: &[Influence]| influences.iter().map(|influence| influence.weight).sum::<f32>();
        self.were_rescaled |= !found.is_empty() && (total(found) - 1.0).abs() > 0.02;
        self.were_cut |= found.len() > self.per_vertex;
        found.truncate(self.per_vertex);
        let kept = total(found);
        found.iter_mut().for_each(|influence| influence.weight /= kept);
        found.resize(self.per_vertex, Influence::default());
        self.influences.extend_from_slice(found);
    }

    /// What was mended, each to follow the mesh's name.
    pub fn faults(&self) -> impl Iterator<Item = &'static str> {
        let cut = self.were_cut.then_some("has more than 8 weights on a vertex; the 8 heaviest are used");
        let rescaled = "has weights that do not sum to 1; they are scaled so that they do";
        cut.into_iter().chain(self.were_rescaled.then_some(rescaled))
    }
}

/// Gives every normal unit length. One that is absent, zero or NaN becomes that of a triangle at its vertex.
pub(super) fn mend_normals(normals: &mut Vec<Vec3>, positions: &[Vec3], triangles: &[[u32; 3]]) {
    normals.resize(positions.len(), Vec3::ZERO);
    normals.iter_mut().for_each(|normal| *normal = normal.normalize_or_zero());
    if !normals.contains(&Vec3::ZERO) {
        return;
    }
    for triangle in triangles {
        let [a, b, c] = triangle.map(|vertex| positions[vertex as usize]);
        let facing = (b - a).cross(c - a).normalize_or(Vec3::Y);
        for &vertex in triangle {
            if normals[vertex as usize] == Vec3::ZERO {
                normals[vertex as usize] = facing;
            }
        }
    }
}
