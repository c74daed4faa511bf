//! Plays a clip over a terrain as a game would, and measures the posed result.

use ik_core::glam::{Vec3, Vec3Swizzles};
use ik_core::{
    CharacterState, EffectorId, EffectorSet, GroundFollower, NodeId, Plane, PropertyId, PropertySet, Weights, solve,
};

use crate::clips::{Clip, LEGS, RATE};
use crate::terrain::{Shape, TREAD, Terrain};

/// A foot is planted while the lower of its heel and ball is this slow and this low in the clip, in metres.
const STILL_SPEED: f32 = 0.25;
const STILL_HEIGHT: f32 = 0.08;
/// A step of the clip's ankle that is these metres longer than those before and after is a jump in the capture. It comes
/// unannounced, so beside a riser the foot must jerk or go in, and it has these frames to recover.
const JUMP: f32 = 0.08;
const JUMP_FRAMES: usize = 3;

/// The frames of `clip` on `terrain`, each then solved with its ankles pinned if `solver` gives properties.
pub fn play(clip: &Clip, terrain: Terrain, solver: Option<&PropertySet>) -> Vec<CharacterState> {
    let (mut properties, solves) = (solver.cloned().unwrap_or_default(), solver.is_some());
    properties.set(PropertyId::GroundEnabled, true).unwrap();
    let ground = |origin: Vec3, direction: Vec3, max_distance: f32| {
        let from = clip.on_course(origin);
        let distance = (from.y - terrain.height(from)) * clip.metre();
        let hit = Plane { point: origin + direction * distance, normal: clip.world_from_course * terrain.normal(from) };
        (0.0..=max_distance).contains(&distance).then_some(hit)
    };
    let (mut follower, mut effectors) = (GroundFollower::new(), EffectorSet::new());
    for leg in LEGS {
        effectors.set_weights(EffectorId::on(leg).end, Weights::PINNED);
    }
    let frame = |stance: &CharacterState| {
        let (character, mut state) = (&clip.character, stance.clone());
        let adjustment = follower.update(character, stance, &properties, &ground, Vec3::ZERO, 1.0 / RATE).unwrap();
        adjustment.apply(character, &mut state).unwrap();
        if solves {
            adjustment.set_floors(&mut effectors);
            effectors.match_state(character, &state, &properties);
            solve(character, &mut state, &effectors, &properties);
        }
        state
    };
    clip.frames.iter().map(frame).collect()
}

/// One value of a measure, and where it was taken. A footfall's frame is its first.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub cm: f32,
    pub node: NodeId,
    pub frame: usize,
}

/// Each measure has one reading for each frame or footfall.
#[derive(Default)]
pub struct Measures {
    /// Of a foot's deepest marker, beyond the clip's own depth under its floor.
    pub depth: Vec<Reading>,
    /// A planted foot's clearance against that in the clip.
    pub clearance_error: Vec<Reading>,
    /// How far a heel or ball goes while it is planted.
    pub slide: Vec<Reading>,
    /// How far a footfall's heel or tip is past the edge of its tread.
    pub overhang: Vec<Reading>,
    /// The second difference of what is added to the clip.
    pub hips_jerk: Vec<Reading>,
    pub foot_jerk: Vec<Reading>,
    /// The same at a jump in the clip.
    pub jump_jerk: Vec<Reading>,
    /// Of a toe halfway between two frames, where a fast one could cut through a nose unseen.
    pub toe_depth: Vec<Reading>,
}

impl Measures {
    pub fn of(clip: &Clip, terrain: Terrain) -> Self {
        let posed = play(clip, terrain, None);
        let mut measures = Self { hips_jerk: jerks(clip, &posed, NodeId::Hips), ..Self::default() };
        for leg in LEGS {
            let jumps = jumps(clip, NodeId::end(leg));
            for jerk in jerks(clip, &posed, NodeId::end(leg)) {
                let is_at_jump = jumps.iter().any(|&jump| (jump..jump + JUMP_FRAMES).contains(&jerk.frame));
                if is_at_jump { &mut measures.jump_jerk } else { &mut measures.foot_jerk }.push(jerk);
            }
            let markers = |state| {
                clip.character.contact_markers(state, &PropertySet::new(), leg).map(|at| clip.on_course(at)).collect()
            };
            let [flat, moved]: [Vec<Vec<Vec3>>; 2] =
                [&clip.frames, &posed].map(|all| all.iter().map(markers).collect());
            measures.add_foot(terrain, NodeId::end(leg), &flat, &moved);
        }
        measures
    }

    fn add_foot(&mut self, terrain: Terrain, node: NodeId, flat: &[Vec<Vec3>], moved: &[Vec<Vec3>]) {
        let reading = |frame: usize, metres: f32| Reading { cm: 100.0 * metres, node, frame };
        let pair = |markers: &[Vec3], pair: usize| markers[2 * pair].midpoint(markers[2 * pair + 1]);
        let mut supports = vec![None];
        for frame in 0..flat.len() {
            let flat_clearance = least(flat[frame].iter().map(|marker| marker.y));
            let depth = -least(moved[frame].iter().map(|&marker| -terrain.depth(marker)));
            self.depth.push(reading(frame, depth + flat_clearance.min(0.0)));
            let Some(before) = frame.checked_sub(1) else { continue };
            let toe = |all: &[Vec<Vec3>]| pair(&all[before], 2).midpoint(pair(&all[frame], 2));
            let lowest = flat_clearance.min(least(flat[before].iter().map(|marker| marker.y)));
            self.toe_depth.push(reading(frame, terrain.depth(toe(moved)) + lowest.min(0.0)));
            let lower = usize::from(pair(&flat[frame], 1).y < pair(&flat[frame], 0).y);
            let speed = (pair(&flat[frame], lower) - pair(&flat[before], lower)).length() * RATE;
            let is_planted = speed < STILL_SPEED && flat_clearance < STILL_HEIGHT;
            supports.push(is_planted.then_some(lower));
            if is_planted {
                // A toe that the clip has under its floor may reach into a riser, which `depth` answers for.
                let clearance = least(moved[frame].iter().map(|&at| {
                    let height = at.y - terrain.height(at);
                    if height < 0.0 { -terrain.depth(at) } else { height }
                }));
                self.clearance_error.push(reading(frame, (clearance - flat_clearance).abs()));
            }
        }
        let frames: Vec<usize> = (0..flat.len()).collect();
        for spell in frames.chunk_by(|&a, &b| supports[a].is_some() == supports[b].is_some()) {
            if supports[spell[0]].is_none() || spell.len() < 3 {
                continue;
            }
            // The steps of whichever point bears the foot are added up, so that rolling over it is no slide.
            let slide = |all: &[Vec<Vec3>]| {
                let steps = spell[1..].iter().map(|&at| {
                    let support = supports[at].unwrap();
                    (pair(&all[at], support) - pair(&all[at - 1], support)).xz()
                });
                let travel = steps.scan(Vec3::ZERO.xz(), |sum, step| {
                    *sum += step;
                    Some(sum.length())
                });
                reading(spell[0], travel.fold(0.0, f32::max))
            };
            self.slide.push(slide(moved));
            if let Shape::Stairs(_) = terrain.shape {
                let markers = &moved[spell[spell.len() / 2]];
                let (heel, tip) = (pair(markers, 0), pair(markers, 2));
                let tread = terrain.height(heel.midpoint(tip));
                let off = (0..100).filter(|&at| terrain.height(heel.lerp(tip, at as f32 / 99.0)) != tread).count();
                let length = heel.distance(tip);
                self.overhang.push(reading(spell[0], off as f32 / 100.0 * length - (length - TREAD).max(0.0)));
            }
        }
    }
}

fn least(values: impl Iterator<Item = f32>) -> f32 {
    values.fold(f32::MAX, f32::min)
}

fn jumps(clip: &Clip, node: NodeId) -> Vec<usize> {
    let at = |frame: usize| clip.frames[frame].world(node).unwrap().translation / clip.metre();
    let step = |frame: usize| at(frame).distance(at(frame - 1));
    (2..clip.frames.len() - 1).filter(|&frame| step(frame) > step(frame - 1).max(step(frame + 1)) + JUMP).collect()
}

fn jerks(clip: &Clip, posed: &[CharacterState], node: NodeId) -> Vec<Reading> {
    let at = |state: &CharacterState| state.world(node).unwrap().translation / clip.metre();
    let added: Vec<Vec3> = posed.iter().zip(&clip.frames).map(|(posed, flat)| at(posed) - at(flat)).collect();
    let cm = |frame: usize| 100.0 * (added[frame - 2] - 2.0 * added[frame - 1] + added[frame]).length();
    (2..added.len()).map(|frame| Reading { cm: cm(frame), node, frame }).collect()
}
