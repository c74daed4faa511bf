//! Finds the edges of steps near a foot, as straight lines, and keeps them while rays still agree.
//!
//! Two samples have an edge between them if their planes disagree. Bisection between them finds a point of it, and
//! bisection round that point its direction.

use glam::Vec3A;

use super::horizontal;
use super::probe::{Probe, Sample};

/// Metres: the least break in the ground that is an edge. Too low, and feet dodge pebbles; too high, and they stand
/// across a kerb.
const EDGE_HEIGHT: f32 = 0.04;
/// Each halves the doubt over where an edge is, or which way it runs, and costs a ray.
const BISECTIONS: usize = 8;
/// Metres from a point of an edge at which its direction is read. Too low, and it is imprecise; too high, and the next
/// edge is read instead.
const BEARING_RADIUS: f32 = 0.06;
/// Metres by which an edge may be off before it is looked for again. Too low, and that is in every frame.
const TOLERANCE: f32 = 0.004;
/// Metres between rays along a foot's way, and the most gaps between them. Too far apart, and a narrow tread is missed.
const RAY_SPACING: f32 = 0.18;
const MAX_GAPS: usize = 16;
/// Enough for a runner's stride on stairs.
pub(super) const MAX_EDGES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    /// A point of the nose, and the slope of the tread behind it.
    pub nose: Sample,
    /// The horizontal unit vector into the riser.
    pub inward: Vec3A,
}

impl Edge {
    /// How far `point` is past the riser; negative before it.
    pub fn inside(&self, point: Vec3A) -> f32 {
        (point - self.nose.point).dot(self.inward)
    }

    /// Whether `ground` is the tread behind this edge.
    pub fn bounds(&self, ground: &Sample) -> bool {
        self.inside(ground.point) > -2.0 * TOLERANCE
            && (ground.point.y - self.nose.height_at(ground.point)).abs() < 2.0 * TOLERANCE
    }

    fn separates(&self, low: &Sample, high: &Sample) -> bool {
        self.inside(low.point) < TOLERANCE && self.inside(high.point) > -TOLERANCE && !is_break(&self.nose, high)
    }

    fn find(probe: &Probe, mut low: Sample, mut high: Sample) -> Option<Self> {
        let across = horizontal(high.point - low.point).try_normalize()?;
        let is_high = |low: &Sample, middle: &Sample, high: &Sample| rise(low, middle).abs() > rise(middle, high).abs();
        for _ in 0..BISECTIONS {
            let place = low.point.midpoint(high.point);
            let middle = probe.sample(place, place)?;
            *(if is_high(&low, &middle, &high) { &mut high } else { &mut low }) = middle;
            if rise(&low, &high) < EDGE_HEIGHT {
                return None;
            }
        }
        let point = low.point.midpoint(high.point).with_y(high.point.y);
        let (mut bearings, mut along) = ([-across, across], across.cross(Vec3A::Y));
        for _ in 0..BISECTIONS {
            let there = probe.sample(point + along * BEARING_RADIUS, point);
            bearings[usize::from(there.is_some_and(|there| is_high(&low, &there, &high)))] = along;
            along = (bearings[0] + bearings[1]).normalize();
        }
        Some(Self { nose: Sample { point, ..high }, inward: Vec3A::Y.cross(along) })
    }

    /// This edge where it is nearest to `place`, if it is still there.
    fn confirm(&self, probe: &Probe, place: Vec3A) -> Option<Self> {
        let point = (place - self.inward * self.inside(place)).with_y(self.nose.point.y);
        let [low, high] = [-TOLERANCE, TOLERANCE].map(|side| probe.sample(point + self.inward * side, point));
        let (low, high) = (low?, high?);
        (rise(&low, &high) >= EDGE_HEIGHT)
            .then_some(Self { nose: Sample { point: point.with_y(high.point.y), ..high }, ..*self })
    }
}

/// The rise from one sample to another that their slopes do not account for.
fn rise(from: &Sample, to: &Sample) -> f32 {
    let step = to.point - from.point;
    step.y - from.gradient.midpoint(to.gradient).dot(step)
}

pub(super) fn is_break(from: &Sample, to: &Sample) -> bool {
    rise(from, to).abs() >= EDGE_HEIGHT
}

/// The edges that one foot has seen in this update, and those of the last that it has not yet.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Edges {
    seen: [Option<Edge>; MAX_EDGES],
    remembered: [Option<Edge>; MAX_EDGES],
}

impl Edges {
    pub fn start_update(&mut self) {
        self.remembered = std::mem::take(&mut self.seen);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Edge> {
        self.seen.iter().map_while(Option::as_ref)
    }

    /// Notes the edge between two samples, if there is one.
    pub fn look(&mut self, probe: &Probe, one: &Sample, other: &Sample) {
        let (low, high) = if rise(one, other) > 0.0 { (one, other) } else { (other, one) };
        if !is_break(low, high) || self.iter().any(|edge| edge.separates(low, high)) {
            return;
        }
        let Some(free) = self.seen.iter_mut().find(|edge| edge.is_none()) else { return };
        let known = self.remembered.iter().flatten().find(|edge| edge.separates(low, high));
        let known = known.and_then(|edge| edge.confirm(probe, low.point.midpoint(high.point)));
        *free = known.or_else(|| Edge::find(probe, *low, *high));
    }

    /// Notes the edges along a line that starts at the level of known ground.
    pub fn scan(&mut self, probe: &Probe, from: Vec3A, to: Vec3A) {
        let way = horizontal(to - from);
        let gaps = ((way.length() / RAY_SPACING) as usize).min(MAX_GAPS - 1) + 1;
        let mut last: Option<Sample> = None;
        for ray in 0..=gaps {
            let place = from + way * (ray as f32 / gaps as f32);
            let Some(ground) = probe.sample(place, last.map_or(from, |last| last.point)) else { continue };
            if let Some(last) = last.replace(ground) {
                self.look(probe, &last, &ground);
            }
        }
    }
}
