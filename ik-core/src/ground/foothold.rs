//! Lays a footprint on the ground, and moves one that lies across an edge onto one tread.

use glam::Vec3A;

use super::edge::{Edges, is_break};
use super::probe::Sample;
use super::sole::Footprint;
use super::{Frame, horizontal};

/// Metres that a footprint keeps from a riser (`true`) or from a drop, in rising order of priority: on a tread shorter
/// than the foot, one end hangs over the nose. Too low, and a foot that turns touches the riser; too high, and it hangs
/// over a tread that it would fit.
const MARGINS: [(bool, f32); 3] = [(true, 0.04), (false, 0.012), (true, 0.004)];
/// Metres that a climbing heel keeps from the nose instead. Too high, and the toe has no room to leave the riser.
const HEEL_MARGIN: f32 = 0.003;
/// The cosine between a foot and the way into a riser over which it faces up the step.
const FACING_UP: f32 = 0.5;
/// Metres from a footprint within which an edge decides where it goes. Too low, and a small error in the landing moves
/// the foot late; too high, and strides on open ground are cut short.
pub(super) const NEAR_EDGE: f32 = 0.1;
/// Metres. A sole narrower or shorter than twice this reads no slope that way.
const MIN_HALF_SIZE: f32 = 0.008;

/// Where a sole rests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Foothold {
    /// The middle of the footprint on the sole's plane, and that plane's slope.
    pub rest: Sample,
    pub is_at_edge: bool,
}

/// The ground under a footprint.
struct Patch {
    middle: Sample,
    /// The heel and the tip on one side, then on the other; `None` off the middle's tread.
    corners: [Option<Vec3A>; 4],
}

impl Patch {
    /// A middle over a hole is level with the highest corner. `None` if those are over it too.
    fn read(frame: &Frame, edges: &mut Edges, print: &Footprint, centre: Vec3A, known: Vec3A) -> Option<Self> {
        let (along, across) = (print.ahead * print.half_length, print.across * print.half_width);
        let range = frame.probe.range(horizontal(centre - known).length() + print.half_length);
        let under = |place: Vec3A| frame.probe.around(place.with_y(known.y), range);
        let corners = [-across - along, -across + along, across - along, across + along].map(|to| under(centre + to));
        let middle = under(centre).or_else(|| {
            let highest = corners.iter().flatten().map(|corner| corner.point.y).reduce(f32::max)?;
            Some(Sample { point: centre.with_y(highest), gradient: Vec3A::ZERO })
        })?;
        corners.iter().flatten().for_each(|corner| edges.look(&frame.probe, &middle, corner));
        let corners = corners.map(|corner| corner.filter(|corner| !is_break(&middle, corner)).map(|it| it.point));
        Some(Self { middle, corners })
    }

    /// The plane through the corners, or across an edge that of the middle, raised until nothing pokes through it.
    fn foothold(&self, frame: &Frame, edges: &Edges, print: &Footprint) -> Foothold {
        let gradient = if let [Some(a), Some(b), Some(c), Some(d)] = self.corners {
            let slope = |rise: f32, half: f32| if half > MIN_HALF_SIZE { rise / (4.0 * half) } else { 0.0 };
            print.ahead * slope(b.y - a.y + (d.y - c.y), print.half_length)
                + print.across * slope(c.y - a.y + (d.y - b.y), print.half_width)
        } else {
            self.middle.gradient
        };
        let (centre, gradient) = (self.middle.point, gradient.clamp_length_max(frame.max_gradient));
        let under_centre = |&point: &Vec3A| Sample { point, gradient }.height_at(centre);
        let level = self.corners.iter().flatten().map(under_centre).fold(centre.y, f32::max);
        Foothold {
            rest: Sample { point: centre.with_y(level), gradient },
            is_at_edge: edges.iter().any(|edge| edge.inside(centre).abs() < print.extent(edge.inward) + NEAR_EDGE),
        }
    }
}

impl Foothold {
    /// For a foot that stays at `place`. `known` is a point of the ground nearby.
    pub fn under(frame: &Frame, edges: &mut Edges, print: &Footprint, place: Vec3A, known: Vec3A) -> Option<Self> {
        Some(Patch::read(frame, edges, print, place, known)?.foothold(frame, edges, print))
    }

    /// The nearest to `place` that lies wholly on the tread there.
    pub fn near(frame: &Frame, edges: &mut Edges, print: &Footprint, place: Vec3A, known: Vec3A) -> Option<Self> {
        let patch = Patch::read(frame, edges, print, place, known)?;
        let mut moved = place;
        for (of_riser, margin) in MARGINS {
            for edge in edges.iter().filter(|edge| edge.bounds(&patch.middle) != of_riser) {
                let away = if of_riser { -1.0 } else { 1.0 };
                if away * edge.inside(place) > -NEAR_EDGE.min(print.half_width) {
                    let is_at_heel = !of_riser && edge.inward.dot(print.ahead) > FACING_UP;
                    let margin = if is_at_heel { HEEL_MARGIN } else { margin };
                    let short = print.extent(edge.inward) + margin - away * edge.inside(moved);
                    moved += edge.inward * (away * short.max(0.0));
                }
            }
        }
        if moved == place {
            return Some(patch.foothold(frame, edges, print));
        }
        Self::under(frame, edges, print, moved, patch.middle.point)
    }
}
