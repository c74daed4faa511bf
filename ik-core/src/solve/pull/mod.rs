//! Pull: moves the trunk so that limbs can reach their goals.
//!
//! The body is solved with each effector either pulling fully or not at all. A fractional Pull blends those answers, so
//! it moves the body exactly that share of the way.

mod carry;
mod freedom;
mod mobility;
mod relax;
mod resist;
mod step;
mod ties;

use glam::Vec3A;

use super::collar;
use super::goals::Goals;
use super::limb::LimbStance;
use super::request::Request;
use super::trunk::{Body, Trunk};
use crate::EffectorId::{self, ChestEnd, Hips};
use crate::Limb;
use crate::PropertyId::*;
use crate::math::lerp;
use carry::{accept_splits, carry};
use freedom::{Freedom, freedom, swinging};
use relax::{Effort, relax};
use ties::{Anchor, MAX_TIES, Rank, Tie, Ties};

/// A body with no planted foot leans for at most this many metres of a shortfall, and floats after the rest.
const LEAN_ALLOWANCE: f32 = 0.3;
/// For a chain that reaches without Pull, which `pull.iterations` does not govern.
const CHAIN_EFFORT: Effort = Effort { iterations: 10, tolerance: 4e-5, least_give: 2e-3 };
/// The least damping of a tie on the trunk: with hips and hands held; with free hips, which make a longer chain to
/// straighten; and with free arms, which magnify each turn of the chest.
const TRUNK_GIVE: [f32; 3] = [1e-4, 2e-3, 0.04];
/// The miss, in metres, that Pull may leave.
const TOLERANCE: f32 = 3e-4;

#[derive(Clone, Copy)]
struct Scene<'a> {
    request: &'a Request<'a>,
    trunk: &'a Trunk,
    limbs: &'a [LimbStance; 4],
    goals: &'a Goals,
    effort: Effort,
}

/// Returns the stretch that each limb spent before it pulled.
pub(super) fn pull(
    request: &Request,
    trunk: &Trunk,
    limbs: &[LimbStance; 4],
    goals: &Goals,
    body: &mut Body,
) -> [f32; 4] {
    if goals.pull == 0.0 {
        return [1.0; 4];
    }
    let least_give = lerp(lerp(TRUNK_GIVE[1], TRUNK_GIVE[0], goals[Hips].pull), TRUNK_GIVE[2], swinging(goals));
    let effort = Effort { iterations: request.number(PullIterations) as usize, tolerance: TOLERANCE, least_give };
    let scene = Scene { request, trunk, limbs, goals, effort };
    let mut ties = Ties::new();
    let stretches = ties.gather(request, trunk, limbs, goals, body);
    if next_level(&scene, &ties, 1.0) == 0.0 {
        pull_fully(&scene, &mut ties, 1.0, body);
    } else {
        pull_by_levels(&scene, &mut ties, body);
    }
    stretches
}

/// Bends only the spine toward the `ChestEnd` goal, or only the neck toward the `Head` goal.
pub(super) fn reach_alone(request: &Request, trunk: &Trunk, effector: EffectorId, goals: &Goals, body: &mut Body) {
    let mut ties = Ties::new();
    ties.push(Tie::on_trunk(trunk, effector, goals));
    let freedom = if effector == ChestEnd {
        Freedom { spine: 1.5, ..Freedom::LOCKED }
    } else {
        Freedom { neck: 1.5, ..Freedom::LOCKED }
    };
    relax(request, trunk, &ties, Freedom { swinging: swinging(goals), ..freedom }, CHAIN_EFFORT, body);
}

/// The greatest Pull under `level`; 0 if there is none.
fn next_level(scene: &Scene, ties: &Ties, level: f32) -> f32 {
    let hips = &scene.goals[Hips];
    let pulls = ties.iter().map(|tie| tie.pull).chain([hips.pull, hips.turn_pull]);
    pulls.filter(|&pull| pull < level).fold(0.0, f32::max)
}

fn pull_by_levels(scene: &Scene, ties: &mut Ties, body: &mut Body) {
    let (trunk, start) = (scene.trunk, body.clone());
    let mut shortfalls = [(Vec3A::ZERO, 0.0); MAX_TIES];
    let mut level = 1.0;
    while level > 0.0 {
        let below = next_level(scene, ties, level);
        let (mut pulling, mut pulled) = (ties.clone(), start.clone());
        pulling.retain(|tie| tie.pull >= level);
        pull_fully(scene, &mut pulling, level, &mut pulled);
        let joints = trunk.joints(&pulled);
        for (tie, (vector, length)) in ties.iter().zip(&mut shortfalls) {
            let at = ties.point(trunk, &pulled, &joints, tie).at;
            *vector += tie.shortfall(at) * (level - below);
            *length += tie.excess(at) * (level - below);
        }
        trunk.blend(body, &pulled, (level - below) / (1.0 - below));
        level = below;
    }

    // Blended rotations do not blend positions exactly, so each tie is brought back to its blended shortfall.
    let freedom = freedom(scene, ties, body, |pull| pull);
    for (tie, (vector, length)) in ties.iter_mut().zip(shortfalls) {
        tie.accept(vector, length);
        tie.strength = (tie.pull * tie.pull).max(1e-6);
    }
    relax(scene.request, trunk, ties, freedom, scene.effort, body);
    if freedom.shift > 0.0 {
        ties.retain(|tie| tie.rank == Rank::Foot && tie.pull == 1.0);
        carry(trunk, ties, 0.0, body);
    }
}

/// Pulls with all of `ties`, and with the hips locked if their Pull is at least `level`.
fn pull_fully(scene: &Scene, ties: &mut Ties, level: f32, body: &mut Body) {
    let Scene { request, trunk, limbs, goals, effort } = *scene;
    let freedom = freedom(scene, ties, body, |pull| f32::from(pull >= level));
    let moves_hips = |tie: &Tie| match tie.end_of {
        Some(Limb::LeftArm) => request.properties.flag(PullLeftHandHips),
        Some(Limb::RightArm) => request.properties.flag(PullRightHandHips),
        _ => true,
    };
    if !ties.iter().all(moves_hips) {
        return lean_only(scene, ties, moves_hips, freedom, level, body);
    }
    if freedom.shift > 0.0 {
        carry(trunk, ties, LEAN_ALLOWANCE, body);
        accept_splits(ties, body);
        ties.keep_standing(request.character.frame.up, freedom.balance, body);
    } else if freedom.tilt + freedom.heading == 0.0 {
        ties.retain(|tie| tie.anchor != Anchor::Pelvis);
    }
    if goals[ChestEnd].pull >= level {
        // A chest that is held in place and rotation outranks all that hangs from it, so those need not be asked.
        let say = 1.0 - goals[ChestEnd].turn_hold;
        ties.iter_mut().filter(|tie| matches!(tie.anchor, Anchor::Collar(_))).for_each(|tie| tie.strength = say);
        ties.retain(|tie| tie.strength > 1e-6);
    }
    let chest = trunk.joint(body, trunk.chest);
    body.collars = [0, 1].map(|side| collar::assumed_by_pull(request, trunk, body, chest, &limbs[side], goals));

    let start = body.clone();
    relax(request, trunk, ties, freedom, effort, body);
    resist::resist(scene, ties, freedom, &start, body);
    if freedom.shift > 0.0 {
        carry(trunk, ties, 0.0, body);
    }
}

/// First the ties that may move the hips pull; then all of them bend what is above the hips.
#[cold]
fn lean_only(
    scene: &Scene,
    ties: &mut Ties,
    moves_hips: impl Fn(&Tie) -> bool,
    freedom: Freedom,
    level: f32,
    body: &mut Body,
) {
    let mut moving = ties.clone();
    moving.retain(moves_hips);
    pull_fully(scene, &mut moving, level, body);
    ties.retain(|tie| tie.anchor != Anchor::Pelvis);
    let (upper_body, start) = (Freedom { shift: 0.0, tilt: 0.0, heading: 0.0, ..freedom }, body.clone());
    relax(scene.request, scene.trunk, ties, upper_body, scene.effort, body);
    resist::resist(scene, ties, upper_body, &start, body);
}
