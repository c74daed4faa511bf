//! Moves the trunk until its ties are met: damped Newton steps of least motion.
//!
//! A tie's force is capped, as its damping grows with its shortfall. So a goal 5 m away pulls no harder than one just
//! out of reach, and the steps cannot overshoot and shake.

use glam::Vec3A;

use super::freedom::Freedom;
use super::mobility::Mobility;
use super::step::{Program, Row};
use super::ties::{RANKS, Rank, Ties};
use crate::math::{ramp, split};
use crate::solve::request::Request;
use crate::solve::trunk::{Body, Joints, Motion, Trunk};

/// Extra iterations in which a hopeless rank waits for the stronger ones, so that a conflict leaves those exact.
const SETTLING: usize = 3;
/// The force of a tie that nothing opposes. More would let a step overshoot; less would take more steps.
const GREATEST_FORCE: f32 = 1.5;
const GREATEST_TOTAL_FORCE: f32 = 2.2;
/// The least damping. It bounds how fast a nearly straight body straightens, which exact reach would make endless.
const FOOT_GIVE: f32 = 1e-4;
const ARM_GIVE: f32 = 2e-2;
/// No step moves a point this many times the shortfall that it mends, so a tie with that much slack is left out.
const OUT_OF_PLAY: f32 = 20.0;
/// Enough for the hips, the head, and all hands and feet.
const USUAL_ROWS: usize = 9;
/// Three for each point that can be tied, and one for each distance.
const MOST_ROWS: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub iterations: usize,
    /// A shortfall under this many metres is left. The last step fades in above it, so stopping makes no jump.
    pub tolerance: f32,
    /// The least damping of a tie on the trunk itself.
    pub least_give: f32,
}

pub(super) fn relax(request: &Request, trunk: &Trunk, ties: &Ties, freedom: Freedom, effort: Effort, body: &mut Body) {
    let joints = trunk.joints(body);
    let shortfalls = Shortfalls::measure(trunk, ties, body, &joints);
    if shortfalls.worst <= effort.tolerance {
        return;
    }
    let rows: usize = ties.iter().map(|tie| if tie.span.is_some() { 1 } else { 3 }).sum();
    let iterate = match rows {
        ..=USUAL_ROWS => iterate::<USUAL_ROWS>,
        _ if rows <= 2 * USUAL_ROWS => iterate::<{ 2 * USUAL_ROWS }>,
        _ => iterate::<MOST_ROWS>,
    };
    iterate(request, trunk, ties, freedom, effort, body, (joints, shortfalls));
}

fn iterate<const ROWS: usize>(
    request: &Request,
    trunk: &Trunk,
    ties: &Ties,
    freedom: Freedom,
    Effort { iterations, tolerance, least_give }: Effort,
    body: &mut Body,
    (mut joints, mut shortfalls): (Joints, Shortfalls),
) {
    let mut mobility = Mobility::new(trunk, body, request.character.frame.up, freedom);
    let mut program = Program::<ROWS>::EMPTY;
    for iteration in 0..iterations + SETTLING {
        mobility.update(body, &joints, iteration, shortfalls.load);
        let gives = shortfalls.gives(least_give, iteration >= iterations);
        program.clear();
        for tie in ties.iter() {
            let point = ties.point(trunk, body, &joints, tie);
            let (offset, give) = (tie.gap(point.at), gives[tie.rank as usize] / (tie.strength * tie.strength));
            if let Some([least, most]) = tie.span {
                let (toward, distance) = split(offset, Vec3A::ZERO);
                let nearest = if least > 0.0 { distance - least } else { f32::MAX };
                if nearest.min(most - distance) > OUT_OF_PLAY * shortfalls.worst {
                    continue;
                }
                program.push(Row {
                    slope: mobility.slope(&point, toward),
                    least: distance - most - tie.leeway,
                    most: nearest,
                    give,
                });
            } else {
                for (axis, along) in Vec3A::AXES.into_iter().zip(offset.to_array()) {
                    program.push(Row { slope: mobility.slope(&point, axis), least: along, most: along, give });
                }
            }
        }
        let share = ramp(tolerance, 2.0 * tolerance, shortfalls.worst);
        trunk.advance(body, &mobility.spend(&Motion::NONE.plus(&program.solve(), share)));
        trunk.clamp(request, body);
        if share < 1.0 {
            return;
        }
        joints = trunk.joints(body);
        shortfalls = Shortfalls::measure(trunk, ties, body, &joints);
        if shortfalls.worst <= tolerance {
            return;
        }
    }
}

struct Shortfalls {
    by_rank: [f32; RANKS],
    worst: f32,
    /// About how many ties pull with their full force.
    load: f32,
}

impl Shortfalls {
    fn measure(trunk: &Trunk, ties: &Ties, body: &Body, joints: &Joints) -> Self {
        let mut shortfalls = Self { by_rank: [0.0; RANKS], worst: 0.0, load: 0.0 };
        for tie in ties.iter() {
            let shortfall = tie.excess(ties.point(trunk, body, joints, tie).at).abs() * tie.strength;
            shortfalls.load += shortfall / (shortfall + 0.1);
            for greatest in [&mut shortfalls.by_rank[tie.rank as usize], &mut shortfalls.worst] {
                *greatest = if shortfall > *greatest { shortfall } else { *greatest };
            }
        }
        shortfalls
    }

    /// Each rank's damping. A rank may use more force than all weaker ones together, so it wins; equals have the same
    /// damping, so they share a miss.
    fn gives(&self, least_give: f32, is_settling: bool) -> [f32; RANKS] {
        let mut gives = [least_give; RANKS];
        gives[Rank::Foot as usize] = FOOT_GIVE;
        gives[Rank::Elbow as usize..].fill(ARM_GIVE);
        let (mut force, mut firmness, mut opposed, mut spent) = (GREATEST_FORCE, 1.0, 0.0f32, 0.0);
        let mut cappings = [0.0; RANKS];
        for (rank, &shortfall) in self.by_rank.iter().enumerate().rev() {
            gives[rank] = (gives[rank] * firmness).max(2e-5);
            if shortfall > 0.0 {
                cappings[rank] = shortfall / force;
                let used = force * shortfall / (shortfall + 0.02);
                spent += if rank == Rank::Foot as usize { 0.0 } else { used };
                opposed = (opposed + used).min(6.0);
                (force, firmness) = (GREATEST_FORCE + 4.0 * opposed, 1.0 / (1.0 + 30.0 * opposed.min(1.8).powi(4)));
            }
        }
        // Several ranks that all fall short must not overshoot together.
        let overload = (spent / GREATEST_TOTAL_FORCE).max(1.0);
        gives.iter_mut().zip(cappings).for_each(|(give, capping)| *give += capping * overload);
        if is_settling {
            let mut stronger = 0.0;
            for (give, shortfall) in gives.iter_mut().zip(self.by_rank) {
                *give *= 1.0 + stronger / 1e-4 * ramp(0.02, 0.1, shortfall);
                stronger += shortfall;
            }
        }
        gives
    }
}
