//! The translate, rotate and scale gizmos: their shape on screen, and which part is under the pointer.

mod drag;
mod paint;

use std::f32::consts::TAU;

use eframe::egui::Pos2;
use glam::{Quat, Vec3};

pub use drag::{Change, GizmoDrag, Steps};

use super::settings::Tool;
use super::view::{View, distance_to_segment};

/// Sizes in screen points.
const ARM: f32 = 84.0;
const RING: f32 = 66.0;
const VIEW_RING: f32 = 80.0;
const CENTRE: f32 = 13.0;
const GRAB: f32 = 7.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Moves in the view plane.
    Centre,
    Arrow(usize),
    /// Moves in the plane across this axis.
    Plane(usize),
    Ring(usize),
    ViewRing,
    /// Inside the rings: rolls like a trackball.
    Ball,
    ScaleArm(usize),
    ScaleAll,
}

#[derive(Clone, Copy, Debug)]
pub struct Gizmo {
    pub tool: Tool,
    pub origin: Vec3,
    pub world_from_gizmo: Quat,
}

impl Gizmo {
    pub fn part_at(&self, view: &View, pointer: Pos2) -> Option<Part> {
        let from_centre = view.project(self.origin)?.distance(pointer);
        let nearest = |distances: &mut dyn Iterator<Item = (Part, f32)>| {
            distances.filter(|(_, distance)| *distance < GRAB).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(part, _)| part)
        };
        let arm = |part: fn(usize) -> Part| {
            nearest(
                &mut (0..3).filter_map(|axis| Some((part(axis), distance_to_segment(pointer, self.arm(view, axis)?)))),
            )
        };
        match self.tool {
            Tool::Select => None,
            Tool::Translate if from_centre < CENTRE => Some(Part::Centre),
            Tool::Translate => (0..3)
                .find(|&axis| self.plane(view, axis).is_some_and(|corners| encloses(corners, pointer)))
                .map(Part::Plane)
                .or_else(|| arm(Part::Arrow)),
            Tool::Scale if from_centre < CENTRE => Some(Part::ScaleAll),
            Tool::Scale => arm(Part::ScaleArm),
            Tool::Rotate => {
                let to_ring = |axis| {
                    let points = self.ring(view, axis);
                    let distances = points.windows(2).map(|ends| distance_to_segment(pointer, [ends[0], ends[1]]));
                    (Part::Ring(axis), distances.fold(f32::MAX, f32::min))
                };
                nearest(&mut (0..3).map(to_ring).chain([(Part::ViewRing, (from_centre - VIEW_RING).abs())]))
                    .or((from_centre < RING).then_some(Part::Ball))
            }
        }
    }

    fn axis(&self, axis: usize) -> Vec3 {
        self.world_from_gizmo * Vec3::AXES[axis % 3]
    }

    /// Where `offset`, a world direction with a length in screen points, ends on screen.
    fn place(&self, view: &View, offset: Vec3) -> Option<Pos2> {
        view.project(self.origin + offset * view.units_per_point(self.origin))
    }

    /// `None` for an arm that points at the eye, which could not be dragged with any precision.
    fn arm(&self, view: &View, axis: usize) -> Option<[Pos2; 2]> {
        let ends = [self.place(view, Vec3::ZERO)?, self.place(view, self.axis(axis) * ARM)?];
        let length = ends[0].distance(ends[1]);
        (length > 1.6 * CENTRE).then(|| [ends[0].lerp(ends[1], CENTRE / length), ends[1]])
    }

    /// The corners of a plane's square; `None` when it is nearly edge-on.
    fn plane(&self, view: &View, axis: usize) -> Option<[Pos2; 4]> {
        if self.axis(axis).dot(view.toward_eye(self.origin)).abs() < 0.25 {
            return None;
        }
        let corner = |u: f32, v: f32| self.place(view, (self.axis(axis + 1) * u + self.axis(axis + 2) * v) * ARM);
        Some([corner(0.34, 0.34)?, corner(0.52, 0.34)?, corner(0.52, 0.52)?, corner(0.34, 0.52)?])
    }

    /// The near half of a ring, or all of one that faces the eye.
    fn ring(&self, view: &View, axis: usize) -> Vec<Pos2> {
        const SEGMENTS: usize = 48;
        let (normal, toward_eye) = (self.axis(axis), view.toward_eye(self.origin));
        let nearest = toward_eye.reject_from_normalized(normal).normalize_or(self.axis(axis + 1));
        let sweep = if normal.dot(toward_eye).abs() > 0.97 { TAU } else { 0.53 * TAU };
        let spoke = |step| Quat::from_axis_angle(normal, sweep * (step as f32 / SEGMENTS as f32 - 0.5)) * nearest;
        (0..=SEGMENTS).filter_map(|step| self.place(view, spoke(step) * RING)).collect()
    }
}

fn encloses(corners: [Pos2; 4], point: Pos2) -> bool {
    let side = |corner: usize| (corners[(corner + 1) % 4] - corners[corner]).rot90().dot(point - corners[corner]) > 0.0;
    (1..4).all(|corner| side(corner) == side(0))
}
