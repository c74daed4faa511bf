//! Moves the trunk until its ties are met: damped Newton steps of least motion.
//!
//! A tie's force is capped, as its damping grows with its shortfall. So a goal 5 m away pulls no harder than one just
//! out of reach, and the steps cannot overshoot and shake.

use glam::Vec3A;

use super::mobility::{Freedom, Mobility};
use super::step::{Program, Row};
use super::ties::{RANKS, Rank, Ties};
use crate::math::split;
use crate::solve::request::Request;
use crate::solve::trunk::{Body, Trunk};
use crate::tune::t;

/// A shortfall under this many metres ends the iterations.
const CLOSE_ENOUGH: f32 = 6e-5;

pub(super) fn relax(
    request: &Request,
    trunk: &Trunk,
    ties: &Ties,
    freedom: Freedom,
    iterations: usize,
    body: &mut Body,
) {
    let mut workspace = None;
    for iteration in 0..iterations {
        let joints = trunk.joints(body);
        let mut shortfalls = [0.0f32; RANKS];
        let mut worst = 0.0f32;
        for tie in ties.iter() {
            let shortfall = tie.shortfall(ties.point(trunk, body, &joints, tie).at).length() * tie.strength;
            shortfalls[tie.rank as usize] = shortfalls[tie.rank as usize].max(shortfall);
            worst = worst.max(shortfall);
        }
        if worst < CLOSE_ENOUGH {
            return;
        }
        let (mobility, program) = workspace
            .get_or_insert_with(|| (Mobility::new(trunk, body, request.character.frame.up, freedom), Program::new()));
        mobility.update(body, &joints, iteration);
        let gives = gives(shortfalls);
        program.clear();
        for tie in ties.iter() {
            let point = ties.point(trunk, body, &joints, tie);
            let (offset, give) = (tie.goal - point.at, gives[tie.rank as usize] / (tie.strength * tie.strength));
            if let Some([least, most]) = tie.span {
                let (toward, distance) = split(offset, Vec3A::ZERO);
                let nearest = if least > 0.0 { distance - least } else { f32::MAX };
                program.push(Row {
                    slope: mobility.slope(&point, toward),
                    least: distance - most,
                    most: nearest,
                    give,
                });
            } else {
                for axis in Vec3A::AXES {
                    let along = offset.dot(axis);
                    program.push(Row { slope: mobility.slope(&point, axis), least: along, most: along, give });
                }
            }
        }
        trunk.advance(body, &mobility.spend(&program.solve()));
        trunk.clamp(request, body);
    }
}

/// Each rank's damping. A rank may use more force than all weaker ones together, so it wins; equals have the same
/// damping, so they share a miss.
fn gives(shortfalls: [f32; RANKS]) -> [f32; RANKS] {
    let (mut gives, mut opposed) = ([0.0; RANKS], 0.0f32);
    for rank in (0..RANKS).rev() {
        let (shortfall, force) = (shortfalls[rank], t(34, 1.6) + 4.0 * opposed.min(6.0));
        let least = if rank >= Rank::Elbow as usize { t(35, 1e-3) } else { t(36, 1e-4) };
        gives[rank] = least + shortfall / force;
        opposed += force * shortfall / (shortfall + 0.02);
    }
    gives
}
