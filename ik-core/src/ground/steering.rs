//! The velocity that a foot's offset would like: toward its foothold, and over what lies between.

use glam::Vec3A;

use super::body::BodyFollower;
use super::limb::LimbFollower;
use super::sole::SolePose;
use super::tracker::stopping_speed;
use super::{Frame, horizontal};
use crate::math::{TINY, direction_and_length};

/// Metres a second squared that moves are planned with. Too low, and feet land late; too high, and nothing is left for
/// what was not foreseen.
const PLANNED_ACCELERATION: f32 = 82.0;
/// Metres by which a foot aims to pass over a nose. Too low, and it scrapes; too high, and it steps like a horse.
const NOSE_CLEARANCE: f32 = 0.035;
/// Seconds before its heel passes a nose at which a foot starts to drop. Too low, and it lands late.
const DROP_ANTICIPATION: f32 = 0.03;
/// Seconds of its travel for which a toe looks ahead at bumps. Too low, and a fast, low foot is jerked over them.
const BUMP_ANTICIPATION: f32 = 0.05;
/// Metres a second by which a foot is held back from the clip's, within the metres of `HOLDING_ZONE` past a foothold that
/// has a riser behind it. Too low, and it overshoots; too high, and its heel hits the riser if the clip's stops dead.
const HOLDING_SPEED: f32 = 1.0;
const HOLDING_ZONE: f32 = 0.014;
/// A planted foot this many metres behind its hip goes up with a pelvis that climbs at this many metres a second. Too
/// low, and a walker's foot leaves its tread early; too high, and a runner's is snatched off it.
const PUSHING_OFF: f32 = 0.42;
const FAST_CLIMB: f32 = 1.5;
/// Once it is these metres off the ground, it stays off while the climb is this fast. Too high, and it hops.
const LIFTED: f32 = 0.02;
const SLOW_CLIMB: f32 = 0.5;

pub(super) fn wanted_velocity(frame: &Frame, sole: &SolePose, foot: &LimbFollower, body: &BodyFollower) -> Vec3A {
    let (path, gap) = (&foot.path, foot.path.goal - foot.offset);
    let along_path = gap * (path.share / frame.seconds);
    let fastest = stoppable(frame, gap.y.abs()) + if foot.gait.is_planted { path.rise.abs() } else { 0.0 };
    let (sideways, rise) = (horizontal(along_path), along_path.y.max(-fastest).min(fastest));
    if path.has_arrived {
        let (is_trailing, climb) = ((sole.root - sole.centre).dot(body.heading) > PUSHING_OFF, body.pelvis.rise);
        let pushes_off = is_trailing && climb > if -gap.y > LIFTED { SLOW_CLIMB } else { FAST_CLIMB };
        return sideways.with_y(if pushes_off { rise.max(climb) } else { rise });
    }
    let sideways = if path.foothold.is_at_edge {
        onto_tread(frame, sole, foot, body.heading, sideways)
    } else {
        sideways.clamp_length_max(stoppable(frame, horizontal(gap).length()))
    };
    let travel = foot.gait.velocity + sideways;
    let lowest = foot.offset.y + (sole.centre.y - frame.floor).max(0.0);
    let least = if path.edges.iter().next().is_some() {
        rise_over_noses(frame, foot, lowest, travel)
    } else {
        rise_over_bump(frame, sole, foot, lowest, travel)
    };
    sideways.with_y(rise.max(least))
}

fn stoppable(frame: &Frame, distance: f32) -> f32 {
    stopping_speed(distance, PLANNED_ACCELERATION, frame.seconds)
}

/// Slows `sideways` for a foothold that stays where it is, whatever the clip does.
fn onto_tread(frame: &Frame, sole: &SolePose, foot: &LimbFollower, heading: Vec3A, sideways: Vec3A) -> Vec3A {
    let (path, own) = (&foot.path, foot.gait.velocity);
    let place = sole.centre + foot.offset - own * frame.seconds;
    let sideways = (sideways + own).clamp_length_max(stoppable(frame, horizontal(path.aim - place).length())) - own;
    if !path.steps_down {
        return sideways;
    }
    let most = HOLDING_SPEED + stoppable(frame, (place - path.foothold.rest.point).dot(heading) - HOLDING_ZONE);
    sideways - heading * (sideways.dot(heading) + most).min(0.0)
}

/// The slowest rise that takes a sole at the height `lowest` over each nose before its foothold, in a straight line.
fn rise_over_noses(frame: &Frame, foot: &LimbFollower, lowest: f32, travel: Vec3A) -> f32 {
    let mut least = f32::MIN;
    for edge in foot.path.edges.iter() {
        let inside = foot.markers.posed.iter().fold(f32::MIN, |most, &marker| most.max(edge.inside(marker)));
        let (speed, climb) = (travel.dot(edge.inward), edge.nose.point.y + NOSE_CLEARANCE - lowest);
        let leads_up = edge.inside(foot.path.foothold.rest.point) > 0.0;
        let (distance, speed) = match leads_up {
            true if inside < 0.0 || climb > 2.0 * NOSE_CLEARANCE => ((-inside).max(0.0), speed.max(0.0)),
            false if inside > NOSE_CLEARANCE.max(-speed * DROP_ANTICIPATION) => (inside, (-speed).max(0.0)),
            _ => continue,
        };
        let time = distance / (speed + TINY) + frame.seconds;
        least = least.max((climb / time).min(stoppable(frame, climb.abs())));
    }
    least
}

/// The same for the ground a moment ahead of the toe, where it has no edge.
fn rise_over_bump(frame: &Frame, sole: &SolePose, foot: &LimbFollower, lowest: f32, travel: Vec3A) -> f32 {
    let (direction, speed) = direction_and_length(travel, Vec3A::ZERO);
    let time = BUMP_ANTICIPATION.max(frame.seconds);
    if foot.gait.to_landing.length() < speed * time {
        return f32::MIN;
    }
    let (centre, toe) = (horizontal(sole.centre) + foot.offset, direction * sole.footprint.extent(direction));
    let ahead = frame.probe.sample(centre + toe + travel * (time - frame.seconds), centre);
    ahead.map_or(f32::MIN, |ahead| (ahead.point.y - foot.gradient.value.dot(toe) - lowest) / time)
}
