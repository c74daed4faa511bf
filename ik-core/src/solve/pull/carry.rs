//! Shifts the whole body, in closed form, to where its strongest ties can hold.

use glam::Vec3A;

use super::ties::{Rank, Tie, Ties};
use crate::math::{across, soft_sqrt, split};
use crate::solve::trunk::{Body, Trunk};

/// Within this many metres of the splits the hips stop sinking at the exact rate, which is unbounded.
const SPLITS_EASING: f32 = 0.003;
/// A leg that is too short by less than this many metres is only rounding.
const ROUNDING: f32 = 5e-6;

/// Feet are brought within reach exactly. Any other rank is left `allowance` metres short, for the body to lean.
pub(super) fn carry(trunk: &Trunk, ties: &Ties, allowance: f32, body: &mut Body) {
    let Some(strongest) = ties.iter().map(|tie| tie.rank).min() else { return };
    let leaders = || ties.iter().filter(move |tie| tie.rank == strongest);
    if strongest == Rank::Foot && leaders().all(|tie| tie.span.is_some()) {
        let mut reaches = leaders().map(|tie| Ball::of_hips(tie, body));
        if let Some(first) = reaches.next() {
            body.hips = reaches
                .next()
                .map_or_else(|| first.nearest(body.hips), |second| first.nearest_in_both(second, body.hips));
        }
        return;
    }
    let joints = trunk.joints(body);
    let beyond_allowance = |tie: &Tie| {
        let (toward, distance) = split(tie.shortfall(ties.point(trunk, body, &joints, tie).at), Vec3A::ZERO);
        toward * (distance - allowance - ROUNDING).max(0.0)
    };
    body.hips += leaders().map(beyond_allowance).sum::<Vec3A>() / leaders().count() as f32;
}

/// Accepts what the feet miss by now, which only the splits leave. Turning the pelvis for that would shake it.
pub(super) fn accept_splits(ties: &mut Ties, body: &Body) {
    for foot in ties.iter_mut().filter(|tie| tie.rank == Rank::Foot && tie.span.is_some()) {
        let ball = Ball::of_hips(foot, body);
        foot.leeway = (body.hips.distance(ball.centre) - ball.radius).max(0.0);
    }
}

#[derive(Clone, Copy)]
struct Ball {
    centre: Vec3A,
    radius: f32,
}

impl Ball {
    /// Where the hips may be for the leg to reach its foot.
    fn of_hips(foot: &Tie, body: &Body) -> Self {
        Self {
            centre: foot.goal - body.turns[0] * foot.offset,
            radius: foot.span.map_or(0.0, |[_, most]| most) + ROUNDING,
        }
    }

    fn holds(self, point: Vec3A) -> bool {
        point.distance_squared(self.centre) <= self.radius * self.radius
    }

    fn nearest(self, point: Vec3A) -> Vec3A {
        if self.holds(point) { point } else { self.centre + (point - self.centre).normalize() * self.radius }
    }

    /// Balls that do not meet both grow until they do, so the feet share the miss.
    fn nearest_in_both(mut self, mut other: Self, point: Vec3A) -> Vec3A {
        if self.holds(point) && other.holds(point) {
            return point;
        }
        let (axis, apart) = split(other.centre - self.centre, Vec3A::X);
        let overlap = 0.5 * (self.radius + other.radius - apart);
        let eased = if overlap < SPLITS_EASING { soft_sqrt(overlap, SPLITS_EASING).powi(2) } else { overlap };
        self.radius += eased - overlap;
        other.radius += eased - overlap;
        let (in_self, in_other) = (self.nearest(point), other.nearest(point));
        if other.holds(in_self) || apart + self.radius <= other.radius + ROUNDING {
            return in_self;
        }
        if self.holds(in_other) || apart + other.radius <= self.radius + ROUNDING {
            return in_other;
        }
        // How far the rim's plane is inside this ball, in a form that stays exact as the overlap vanishes.
        let depth = 2.0 * eased * (other.radius - eased) / apart;
        let rim = (depth * (2.0 * self.radius - depth)).max(0.0).sqrt();
        self.centre + axis * (self.radius - depth) + across(point - self.centre, axis).normalize_or_zero() * rim
    }
}
