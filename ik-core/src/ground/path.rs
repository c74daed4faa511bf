//! Where a foot is bound for, and the straight way there.
//!
//! In each step of a swing the path closes the same share of its gap to the foothold as the foot covers of its way
//! there. So on a plane it is exact, however wrong the guess of the landing.

use glam::Vec3A;

use super::body::{BodyFollower, TRAVELLING};
use super::edge::{Edge, Edges};
use super::foothold::{Foothold, NEAR_EDGE};
use super::gait::Gait;
use super::probe::Sample;
use super::sole::SolePose;
use super::{Frame, horizontal};
use crate::math::{Interval, TINY, lerp};

/// Metres: the furthest that a planted foot is held from the clip's. Too low, and it is dragged off its tread; too high,
/// and a deliberate slide does the splits.
const MAX_SHIFT: f32 = 0.5;
/// Metres from its foothold within which a planted foot has arrived, and is moved no more. Too low, and it slides the
/// last of the way; too high, and it stands over the edge.
const ARRIVED: f32 = 0.006;
/// Metres by which a landing may move away from a foothold at an edge before that follows: early in a swing, and at its
/// end. Too low, and a foot changes treads as it lands; too high, and it keeps to one that was a bad guess.
const LOYALTY: Interval = Interval { from: 0.02, to: 0.56 };
/// The share of its swing that this is never more than. Too high, and a short step lands where it left.
const MOST_LOYAL: f32 = 0.4;
/// Metres from its landing over which a foot goes from the one to the other.
const COMMITTING: Interval = Interval { from: 0.1, to: 0.42 };
/// How many times nearer its landing a foot must be to keep to a foothold that is too far ahead, which strains the leg.
const OVERREACH_CAUTION: f32 = 1.7;
/// Metres, for each unit of gradient, by which a foot lands further uphill than the clip's. Too low, and the pelvis sinks
/// to reach the lower foot; too high, and the knee comes up to the chest.
const UPHILL_BIAS: f32 = 0.28;
/// Metres ahead of or behind its hip over which a foot is in a stride. Too low, and a stand is shifted uphill.
const STRIDING: Interval = Interval { from: 0.15, to: 0.25 };
/// Seconds of its travel by which a foot at an edge runs ahead of the clip's, so that it is over its tread before it is
/// put down; going down, it has a riser to drop as well. Too low, and it slides into place; too high, and it stops short
/// in the air.
const EARLY_ARRIVAL: f32 = 0.03;
const EARLY_ARRIVAL_DOWN: f32 = 0.06;
/// Metres that are added to that lead, and the metres a second past which it grows no more.
const EARLY_DISTANCE: f32 = 0.02;
const FASTEST: f32 = 4.5;
/// Seconds of its travel by which a foot aims past a foothold down a step. Too low, and its heel is late over the nose.
const OVERSHOOT: f32 = 0.007;
/// The cosine between the heading and the way out of a riser over which the foot is going down that step.
const FACING_DOWN: f32 = 0.3;
/// How far from a foot its foothold may be: these metres, and these for each that the clip's has still to go. Too low,
/// and it lands a tread short; too high, and it slides the last of the way.
const LAST_STRETCH: f32 = 0.07;
const STRETCH: f32 = 1.3;
/// The steepest that the path is believed to run, against the foot's travel. Anything faster is a new guess, not a speed.
const STEEPEST: f32 = 1.5;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Path {
    pub foothold: Foothold,
    pub edges: Edges,
    /// Whether the last update found ground.
    pub has_ground: bool,
    /// The horizontal shift from the clip, and in Y the level.
    pub offset: Vec3A,
    /// The speed of the level.
    pub rise: f32,
    pub gradient: Vec3A,
    /// The offset that a swing ends with, and the share of the way to it that this step goes.
    pub goal: Vec3A,
    pub share: f32,
    /// Whether the foot is planted, and has come to its foothold.
    pub has_arrived: bool,
    /// Whether the foothold has a riser behind it.
    pub steps_down: bool,
    /// Where a foot at an edge is to stop.
    pub aim: Vec3A,
}

impl Path {
    pub fn new(sole: &SolePose, level: f32) -> Self {
        let rest = Sample { point: sole.centre.with_y(level), gradient: Vec3A::ZERO };
        Self {
            foothold: Foothold { rest, is_at_edge: false },
            edges: Edges::default(),
            has_ground: false,
            offset: Vec3A::Y * level,
            rise: 0.0,
            gradient: Vec3A::ZERO,
            goal: Vec3A::Y * level,
            share: 1.0,
            has_arrived: false,
            steps_down: false,
            aim: rest.point,
        }
    }

    /// Keeps a planted foot where it is, once it is on its foothold. `foot` is the offset that it has really reached.
    pub fn stand(&mut self, frame: &Frame, sole: &SolePose, gait: &Gait, body: &BodyFollower, foot: Vec3A) {
        let (centre, last, print) = (horizontal(sole.centre), self.foothold, &sole.footprint);
        let held = if frame.locks { gait.velocity * body.unevenness } else { Vec3A::ZERO };
        let still = centre + horizontal(foot - held * frame.seconds).clamp_length_max(MAX_SHIFT);
        let known = last.rest.point;
        self.scan(frame, sole, centre + foot, still);
        let found = if self.has_arrived || !last.is_at_edge {
            Foothold::under(frame, &mut self.edges, print, still, known)
        } else {
            let way = horizontal(known - still);
            let place =
                if way.length() < print.half_width { still } else { still + way.clamp_length_max(LAST_STRETCH) };
            Foothold::near(frame, &mut self.edges, print, place, known)
        };
        self.take(found, still, body);
        let rest = &mut self.foothold.rest;
        self.has_arrived |= horizontal(rest.point - still).length() < ARRIVED;
        if self.has_arrived {
            rest.point = still.with_y(rest.point.y);
        }
        (self.aim, self.steps_down) = (rest.point, false);
        (self.offset, self.gradient) = (rest.point - centre, rest.gradient);
        (self.goal, self.share, self.rise) = (self.offset, 1.0, rest.gradient.dot(gait.velocity - held));
    }

    /// Aims a swinging foot at its next foothold. `foot` is the offset that it has really reached.
    pub fn swing(&mut self, frame: &Frame, sole: &SolePose, gait: &Gait, body: &BodyFollower, foot: Vec3A) {
        let (centre, last, distance) = (horizontal(sole.centre), self.foothold, gait.to_landing.length());
        let (landing, heading) = (centre + gait.to_landing, body.heading);
        // Before the body has a speed, a foot that is far from under its hip tells a stride from a stand.
        let apart = (sole.centre - sole.root).dot(heading).abs();
        let striding = TRAVELLING.ramp(body.velocity.length()).max(STRIDING.ramp(apart));
        let climb = if sole.is_foot { body.ground.gradient.dot(heading) * striding } else { 0.0 };
        let mut place = landing + heading * (UPHILL_BIAS * sole.size() * climb);
        if last.is_at_edge {
            let (here, loyal) = (centre + horizontal(foot), loyalty(last.rest.point - place, heading, distance));
            let loyal = loyal.clamp_length_max(gait.swing_length().map_or(LOYALTY.to, |length| MOST_LOYAL * length));
            place = here + (place + loyal - here).clamp_length_max(LAST_STRETCH + STRETCH * distance);
        }
        self.scan(frame, sole, centre + foot - gait.velocity * frame.seconds, place);
        let found = Foothold::near(frame, &mut self.edges, &sole.footprint, place, centre + self.offset);
        self.take(found, landing, body);

        let (rest, speed) = (self.foothold.rest, gait.velocity.length());
        let is_behind = |edge: &Edge| edge.inside(rest.point) < 0.0 && edge.inward.dot(heading) < -FACING_DOWN;
        self.steps_down = self.foothold.is_at_edge && self.edges.iter().any(is_behind);
        let early = if self.steps_down { EARLY_ARRIVAL_DOWN } else { EARLY_ARRIVAL };
        self.aim = rest.point + gait.velocity * if self.steps_down { OVERSHOOT } else { 0.0 };
        let left = if self.foothold.is_at_edge {
            (distance - early * speed.min(FASTEST) - EARLY_DISTANCE).max(0.0)
        } else {
            distance
        };
        let covered = speed * frame.seconds;
        self.share = (covered + TINY) / (covered + left + TINY);
        self.goal = self.aim - landing + gait.to_landing * ((distance - left) / (distance + TINY));
        let step = (rest.point - landing - self.offset) * ((covered + TINY) / (covered + distance + TINY));
        self.offset += step;
        self.rise = step.y.clamp(-STEEPEST * covered, STEEPEST * covered) / frame.seconds;
        self.gradient += (rest.gradient - self.gradient) * self.share;
        self.has_arrived = false;
    }

    /// Looks for edges from behind the foot to beyond `place`.
    fn scan(&mut self, frame: &Frame, sole: &SolePose, foot: Vec3A, place: Vec3A) {
        let way = horizontal(place - foot);
        let ahead = sole.footprint.ahead * 1f32.copysign(way.dot(sole.footprint.ahead));
        let direction = if way.length() > sole.footprint.half_length { way.normalize() } else { ahead };
        let beyond = direction * (sole.footprint.half_length + NEAR_EDGE);
        self.edges.start_update();
        self.edges.scan(&frame.probe, foot - beyond, place + beyond);
    }

    /// With no ground at `place`, the foot goes level with the body.
    fn take(&mut self, found: Option<Foothold>, place: Vec3A, body: &BodyFollower) {
        let in_the_air = Sample { point: place.with_y(body.ground.point.y), gradient: Vec3A::ZERO };
        self.has_ground = found.is_some();
        self.foothold = found.unwrap_or(Foothold { rest: in_the_air, is_at_edge: false });
    }
}

/// The part of the way `back` to its last foothold that a foot keeps to, at `distance` from its landing.
fn loyalty(back: Vec3A, heading: Vec3A, distance: f32) -> Vec3A {
    let (back, ahead) = (horizontal(back), back.dot(heading));
    let caution = if ahead > 0.0 { OVERREACH_CAUTION } else { 1.0 };
    let most = lerp(LOYALTY.to, LOYALTY.from, COMMITTING.ramp(caution * distance));
    // Sideways a foot follows the clip for longer, as that seldom changes its tread.
    let (along, late) = (heading * ahead, 1.0 - COMMITTING.ramp(distance));
    along.clamp_length_max(most) + (back - along).clamp_length_max(most) * (late * late)
}
