//! Skinned triangles, and the ways to sculpt and weight them.

use glam::{Vec2, Vec3};

use crate::skeleton::{JointId, Skeleton, mirror_point};

#[derive(Clone)]
pub struct Vertex {
    pub position: Vec3,
    pub uv: Vec2,
    /// At most four, summing to 1.
    pub weights: Vec<(JointId, f32)>,
}

#[derive(Clone, Default)]
pub struct Surface {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[usize; 3]>,
}

impl Surface {
    /// Moves the surface at `centre` by `by`, and its surroundings less, fading over the distances `reach`.
    pub fn push(mut self, centre: [f32; 3], reach: [f32; 3], by: [f32; 3]) -> Self {
        for vertex in &mut self.vertices {
            vertex.position += Vec3::from(by) * falloff(vertex.position, centre, reach);
        }
        self
    }

    /// [`Self::push`] on the left, and its mirror image on the right.
    pub fn push_both(mut self, centre: [f32; 3], reach: [f32; 3], by: [f32; 3]) -> Self {
        for Vertex { position, .. } in &mut self.vertices {
            *position += Vec3::from(by) * falloff(*position, centre, reach)
                + mirror_point(by.into()) * falloff(mirror_point(*position), centre, reach);
        }
        self
    }

    pub fn bind(self, joint: JointId) -> Self {
        self.bind_along(Vec3::Y, &[(0.0, joint)])
    }

    /// Blends from joint to joint along `axis`. Each stop is the rising coordinate at which a joint has all the weight.
    pub fn bind_along(mut self, axis: Vec3, stops: &[(f32, JointId)]) -> Self {
        for vertex in &mut self.vertices {
            let at = vertex.position.dot(axis);
            vertex.weights = match stops.partition_point(|stop| stop.0 <= at) {
                0 => vec![(stops[0].1, 1.0)],
                next if next == stops.len() || stops[next - 1].1 == stops[next].1 => vec![(stops[next - 1].1, 1.0)],
                next => {
                    let ((from, before), (to, after)) = (stops[next - 1], stops[next]);
                    let share = (at - from) / (to - from);
                    vec![(before, 1.0 - share), (after, share)]
                }
            };
        }
        self
    }

    /// Hands `share(position)` of each vertex over to `joint`.
    pub fn bind_partly(mut self, joint: JointId, share: impl Fn(Vec3) -> f32) -> Self {
        for vertex in &mut self.vertices {
            let share = share(vertex.position);
            if share > 0.0 {
                vertex.weights.iter_mut().for_each(|(_, weight)| *weight *= 1.0 - share);
                vertex.weights.push((joint, share));
            }
        }
        self
    }

    pub fn add(&mut self, other: Self) {
        let first = self.vertices.len();
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|corner| first + corner)));
        self.vertices.extend(other.vertices);
    }

    pub fn mirrored(&self, skeleton: &Skeleton) -> Self {
        let mirror = |vertex: &Vertex| Vertex {
            position: mirror_point(vertex.position),
            // The two sides are cut from different parts of the log.
            uv: vertex.uv + 0.37,
            weights: vertex.weights.iter().map(|&(joint, weight)| (skeleton.opposite(joint), weight)).collect(),
        };
        Self {
            vertices: self.vertices.iter().map(mirror).collect(),
            triangles: self.triangles.iter().map(|&[a, b, c]| [a, c, b]).collect(),
        }
    }

    /// Weighted by each triangle's angle at the vertex, so that the way a quad is split does not show.
    pub fn normals(&self) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; self.vertices.len()];
        for &[a, b, c] in &self.triangles {
            for [corner, next, previous] in [[a, b, c], [b, c, a], [c, a, b]] {
                let edge = |to: usize| (self.vertices[to].position - self.vertices[corner].position).normalize();
                let across = edge(next).cross(edge(previous));
                sums[corner] += across.normalize_or_zero() * across.length().atan2(edge(next).dot(edge(previous)));
            }
        }
        sums.into_iter().map(Vec3::normalize).collect()
    }
}

fn falloff(point: Vec3, centre: [f32; 3], reach: [f32; 3]) -> f32 {
    (-((point - Vec3::from(centre)) / Vec3::from(reach)).length_squared()).exp()
}
