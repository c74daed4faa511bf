//! The limits that the ground puts on a foot's move.
//!
//! A foot misses a step if some plane through the nose has all of it on the free side, and it can stop before that
//! plane. An upright plane makes it wait at the riser, a level one holds it over the tread, and those between take it
//! round the nose.

use std::f32::consts::FRAC_1_SQRT_2;

use glam::{Mat3A, Quat, Vec3A};

use super::edge::{Edge, Edges};
use super::limit::{Budget, Limit, Limits, braking_room};
use super::probe::Sample;
use super::sole::SolePose;
use super::{Frame, horizontal};

/// Metres in the ground at which a foot is to stop. Too low, and rounding lifts it off a flat floor.
const SOFT_DEPTH: f32 = 0.002;
/// Metres in a tread or a riser past which it is taken out at once, however that jerks. In both at once, it is under
/// 1.5 cm from the open air.
const MAX_DEPTH: f32 = 0.0103;
/// The sines of the angles by which the planes through a nose lean back from the riser, 15° apart. Read backward, they
/// are the cosines.
const LEANS: [f32; 7] = [0.0, 0.258_819, 0.5, FRAC_1_SQRT_2, 0.866_025_4, 0.965_925_8, 1.0];
/// How much more it counts against a plane that it cannot be met at all, than that it is in the way.
const INFEASIBLE: f32 = 10.0;

/// A sole's markers in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Markers {
    /// Raised by as much as the clip has them under its own floor, which the ground need not make up.
    pub posed: [Vec3A; 6],
    /// As if the clip had each on its floor. A foot that the clip is putting down will stop there unaided.
    lowered: [Vec3A; 6],
}

impl Markers {
    pub fn new(frame: &Frame, sole: &SolePose, turn: Quat, offset: Vec3A) -> Self {
        let (turn, level) = (Mat3A::from_quat(turn), horizontal(sole.centre) + offset);
        let centre = level + Vec3A::Y * (sole.centre.y - frame.floor).max(0.0);
        let posed = sole.markers.map(|marker| centre + turn * (marker - sole.centre));
        Self { posed, lowered: sole.markers.map(|marker| level + turn * horizontal(marker - sole.centre)) }
    }
}

/// One step of a foot, as it would be with nothing in the way.
pub(super) struct Step<'a> {
    pub before: &'a Markers,
    pub after: Markers,
    pub velocity: Vec3A,
    pub budget: Budget,
    pub seconds: f32,
}

/// What a foot should keep to so as to stop in time, and what it must keep to in this step.
pub(super) struct Obstacles {
    pub braking: Limits,
    pub contact: Limits,
    /// The one of `braking` that is not from an edge.
    pub braking_over_ground: Limit,
    /// Under each marker.
    ground: [Option<Sample>; 6],
}

impl Obstacles {
    /// `known` is the middle of the footprint, at the foot's level.
    pub fn find(frame: &Frame, edges: &mut Edges, step: &Step, known: Vec3A) -> Self {
        let ground = step.after.posed.map(|marker| frame.probe.sample(marker, known));
        for (one, other) in [(0, 1), (0, 2), (1, 3), (2, 4), (3, 5)] {
            if let (Some(one), Some(other)) = (&ground[one], &ground[other]) {
                edges.look(&frame.probe, one, other);
            }
        }
        let mut found = Self { braking: Limits::NONE, contact: Limits::NONE, braking_over_ground: Limit::NONE, ground };
        let highest = ground.iter().flatten().fold(f32::MIN, |highest, ground| highest.max(ground.point.y));
        // A step that is lower again behind its edge is not in the way of a foot that is there.
        let is_in_the_way = |edge: &&Edge| edge.inside(known) < 0.0 || edge.nose.point.y < highest + MAX_DEPTH;
        for (braking, contact) in edges.iter().filter(is_in_the_way).map(|edge| step.round(edge)) {
            found.braking.push(braking);
            found.contact.push(contact);
        }
        let mut on_ground = Limit::NONE;
        for (at, ground) in ground.iter().enumerate() {
            let Some(ground) = ground.filter(|ground| !edges.iter().any(|edge| edge.bounds(ground))) else { continue };
            let (braking, contact) =
                step.before_plane(ground.point, (Vec3A::Y - ground.gradient).normalize(), at..at + 1);
            for (kept, limit) in [(&mut found.braking_over_ground, braking), (&mut on_ground, contact)] {
                if limit.shortfall(step.velocity) > kept.shortfall(step.velocity) {
                    *kept = limit;
                }
            }
        }
        found.braking.push(found.braking_over_ground);
        found.contact.push(on_ground);
        found
    }

    /// The height of the lowest marker over the ground; in a riser, less its depth in that. `None` with no ground.
    pub fn clearance(&self, edges: &Edges, markers: &Markers) -> Option<f32> {
        let clearances = markers.posed.iter().zip(&self.ground).filter_map(|(&marker, ground)| {
            let ground = ground.as_ref()?;
            let risers = edges.iter().filter(|edge| edge.bounds(ground));
            Some(risers.fold(marker.y - ground.height_at(marker), |most, edge| most.max(-edge.inside(marker).max(0.0))))
        });
        clearances.reduce(f32::min)
    }
}

impl Step<'_> {
    /// The limits, for braking and for contact, that keep some of the markers on the free side of a plane.
    fn before_plane(&self, point: Vec3A, normal: Vec3A, markers: std::ops::Range<usize>) -> (Limit, Limit) {
        let gap = |marker: Vec3A| (marker - point).dot(normal);
        let room = |before, after| braking_room(gap(before) + SOFT_DEPTH, gap(after) + SOFT_DEPTH, self.seconds);
        let allowed = MAX_DEPTH * (normal.y + horizontal(normal).length());
        let (mut braking, mut contact) = (f32::MIN, f32::MIN);
        for at in markers {
            let (posed, lowered) = (self.after.posed[at], self.after.lowered[at]);
            braking = braking.max(room(self.before.posed[at], posed).min(room(self.before.lowered[at], lowered)));
            contact = contact.max(-gap(posed) - allowed);
        }
        let limit = |room: f32| Limit { normal, least: normal.dot(self.velocity) + room / self.seconds };
        (limit(braking), limit(contact))
    }

    /// The limits of the planes through a nose that are least in the way.
    fn round(&self, edge: &Edge) -> (Limit, Limit) {
        let cost = |limit: &Limit| {
            let beyond = limit.shortfall(self.budget.coasting) - self.budget.change;
            limit.shortfall(self.velocity) + INFEASIBLE * beyond.max(0.0)
        };
        let easier = |one: Limit, other: Limit| if cost(&other) < cost(&one) { other } else { one };
        let leans = LEANS.into_iter().zip(LEANS.into_iter().rev());
        let normals = leans.map(|(sine, cosine)| Vec3A::Y * sine - edge.inward * cosine);
        normals
            .map(|normal| self.before_plane(edge.nose.point, normal, 0..6))
            .reduce(|one, other| (easier(one.0, other.0), easier(one.1, other.1)))
            .unwrap_or((Limit::NONE, Limit::NONE))
    }
}
