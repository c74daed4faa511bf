//! Closed forms stretched over cross-sections, as a turner would cut them.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Vec2, Vec3, vec2};

use crate::curve::spline;
use crate::surface::{Surface, Vertex};
use crate::wood;

/// A place along the axis, then the section's least and greatest extent across it and in depth.
pub type Section = [f32; 5];

#[derive(Clone, Copy)]
pub struct Loft {
    pub origin: Vec3,
    pub along: Vec3,
    pub across: Vec3,
    pub depth: Vec3,
    /// The length over which each end is rounded off.
    pub caps: [f32; 2],
    /// 2 gives elliptic sections, and more gives squarer ones.
    pub squareness: f32,
    /// Above 0 the vertices of a ring crowd toward the greatest depth, where a face needs them.
    pub crowding: f32,
    pub sides: usize,
    pub rings: usize,
    pub cap_rings: usize,
}

impl Loft {
    pub const UPRIGHT: Self = Self {
        origin: Vec3::ZERO,
        along: Vec3::Y,
        across: Vec3::X,
        depth: Vec3::Z,
        caps: [0.02; 2],
        squareness: 2.0,
        crowding: 0.0,
        sides: 20,
        rings: 12,
        cap_rings: 3,
    };

    pub fn through(self, sections: &[Section]) -> Surface {
        let (start, end) = (sections[0][0], sections[sections.len() - 1][0]);
        let mut points = vec![self.point(sections, start, Vec2::ZERO)];
        for (at, size) in self.ring_places(start, end) {
            points.extend((0..self.sides).map(|side| self.point(sections, at, self.outline(side) * size)));
        }
        points.push(self.point(sections, end, Vec2::ZERO));

        let vertex = |local: Vec3| Vertex {
            position: self.origin + self.across * local.x + self.along * local.y + self.depth * local.z,
            uv: wood::grain_uv(local - Vec3::Y * start),
            weights: Vec::new(),
        };
        Surface { triangles: self.triangles(points.len()), vertices: points.into_iter().map(vertex).collect() }
    }

    /// Each ring's place along the axis, and its size as a share of the section there.
    fn ring_places(self, start: f32, end: f32) -> Vec<(f32, f32)> {
        let (from, to) = (start + self.caps[0], end - self.caps[1]);
        let quarter = (1..self.cap_rings).map(|ring| (FRAC_PI_2 * ring as f32 / self.cap_rings as f32).sin_cos());
        let opening = quarter.clone().map(|(size, out)| (from - self.caps[0] * out, size));
        let middle = (0..=self.rings).map(|ring| (from + (to - from) * ring as f32 / self.rings.max(1) as f32, 1.0));
        let closing = quarter.rev().map(|(size, out)| (to + self.caps[1] * out, size));
        opening.chain(middle).chain(closing).collect()
    }

    /// A point of the unit superellipse.
    fn outline(self, side: usize) -> Vec2 {
        let even = TAU * side as f32 / self.sides as f32;
        let (x, y) = (even - self.crowding * even.sin()).sin_cos();
        vec2(x, y) / (x.abs().powf(self.squareness) + y.abs().powf(self.squareness)).powf(self.squareness.recip())
    }

    fn point(self, sections: &[Section], at: f32, outline: Vec2) -> Vec3 {
        let [_, left, right, back, front] = spline(sections, at);
        let point = (vec2(left + right, back + front) + outline * vec2(right - left, front - back)) / 2.0;
        Vec3::new(point.x, at, point.y)
    }

    fn triangles(self, vertices: usize) -> Vec<[usize; 3]> {
        let rings = (vertices - 2) / self.sides;
        let at = |ring: usize, side: usize| 1 + ring * self.sides + side % self.sides;
        let mut triangles = Vec::new();
        for side in 0..self.sides {
            triangles.push([0, at(0, side + 1), at(0, side)]);
            triangles.push([vertices - 1, at(rings - 1, side), at(rings - 1, side + 1)]);
        }
        for ring in 0..rings - 1 {
            for side in 0..self.sides {
                let [a, b, c, d] = [at(ring, side), at(ring, side + 1), at(ring + 1, side + 1), at(ring + 1, side)];
                // Mirrored diagonals keep a symmetric form symmetric.
                triangles.extend(if side < self.sides / 2 { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] });
            }
        }
        if self.across.cross(self.along).dot(self.depth) < 0.0 {
            triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        triangles
    }
}

pub fn round(at: f32, radius: f32) -> Section {
    [at, -radius, radius, -radius, radius]
}

pub fn ball(centre: Vec3, radius: f32, sides: usize) -> Surface {
    Loft { origin: centre, caps: [radius; 2], sides, rings: 0, cap_rings: sides / 4, ..Loft::UPRIGHT }
        .through(&[round(-radius, radius), round(radius, radius)])
}
