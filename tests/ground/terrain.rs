//! Grounds as height fields, in metres of a character 1.8 m tall that travels along +Z.

use ik_core::glam::{Vec2, Vec3, Vec3Swizzles};

const RISER: f32 = 0.17;
pub const TREAD: f32 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Flat,
    /// The rise for each metre along X and Z.
    Slope(Vec2),
    /// The unit direction in which they climb.
    Stairs(Vec2),
    /// Bumps of up to 10 cm either way, from 0.45 m to 2 m long.
    Rough,
}

#[derive(Clone, Copy, Debug)]
pub struct Terrain {
    pub shape: Shape,
    /// Metres by which it is moved along the way, so that feet meet it differently.
    pub phase: f32,
}

impl Terrain {
    pub fn height(&self, point: Vec3) -> f32 {
        let (x, z) = (point.x, point.z + self.phase);
        match self.shape {
            Shape::Flat => 0.0,
            Shape::Slope(gradient) => gradient.dot(point.xz()),
            Shape::Stairs(up) => RISER * (up.dot(Vec2::new(x, z)) / TREAD).floor(),
            Shape::Rough => {
                let z = z + 10.0 * self.phase;
                0.06 * (3.1 * z + 1.3 * x).sin()
                    + 0.03 * (6.7 * z - 4.1 * x + 1.0).sin()
                    + 0.01 * (9.0 * z + 10.7 * x + 2.0).sin()
            }
        }
    }

    pub fn normal(&self, point: Vec3) -> Vec3 {
        let slope = |axis: Vec3| (self.height(point + axis * 0.005) - self.height(point - axis * 0.005)) / 0.01;
        match self.shape {
            Shape::Stairs(_) => Vec3::Y,
            _ => Vec3::new(-slope(Vec3::X), 1.0, -slope(Vec3::Z)).normalize(),
        }
    }

    /// How far `point` is from the open air; negative above the ground.
    pub fn depth(&self, point: Vec3) -> f32 {
        let under_top = self.height(point) - point.y;
        let Shape::Stairs(up) = self.shape else { return under_top };
        // Rounded as `height` is, so that a point on a riser is not taken for one a whole tread behind it.
        let behind_riser = TREAD * (up.dot(Vec2::new(point.x, point.z + self.phase)) / TREAD).rem_euclid(1.0);
        under_top.min(behind_riser.hypot((under_top - RISER).max(0.0)))
    }
}
