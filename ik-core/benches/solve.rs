//! The cost of a solve with everything on against one with six effectors, and how a crowd scales.

#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::Instant;

use ik_core::EffectorId::{self, *};
use ik_core::PropertyId::*;
use ik_core::{SolveJob, Weights, solve, solve_batch};
use support::{Build, Case, Random, Rig};

const SIX: &[EffectorId] = &[Hips, Head, LeftWrist, RightWrist, LeftAnkle, RightAnkle];

fn main() {
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let bare = Rig::of(Build { finger_joints: 0, toe_joints: 0, neck: 2, ..Build::PLAIN });
    let full = Rig::of(Build { finger_joints: 3, toe_joints: 1, finger_bases: false, ..Build::PLAIN });
    let six = cases(&bare, SIX);
    let everything = |case| {
        let floored =
            [FloorFeetEnabled, FloorHandsEnabled].into_iter().fold(case, |case: Case, key| case.with(key, true));
        [StretchArmsAmount, StretchLegsAmount, StretchSpineAmount, StretchNeckAmount]
            .into_iter()
            .fold(floored, |case, key| case.with(key, 0.5))
    };
    let all: Vec<_> = cases(&full, EffectorId::ALL).into_iter().map(everything).collect();

    println!("| Request | Median | 99th percentile | Median against six effectors |\n|---|---|---|---|");
    let times = microseconds([&six, &all]);
    for (label, rig, sorted) in
        [("6 effectors", &bare, &times[0]), ("44 effectors, floor and stretch", &full, &times[1])]
    {
        let [median, slow] = [50, 99].map(|percent| sorted[sorted.len() * percent / 100]);
        let (nodes, ratio) = (rig.nodes.len(), median / times[0][sorted.len() / 2]);
        println!("| {label}, {nodes} nodes | {median:.1} µs | {slow:.1} µs ({:.1}x) | {ratio:.1}x |", slow / median);
    }

    println!("\n| Characters | One thread | Batch | Speed-up | Characters in 1 ms |\n|---|---|---|---|---|");
    for count in [1000, 10_000] {
        let [single, batch] = crowd_milliseconds(&six, count);
        println!("| {count} | {single:.2} ms | {batch:.2} ms | {:.2}x | {:.0} |", single / batch, count as f64 / batch);
    }
}

/// From a relaxed stance to effectors matched to another pose, with Reach and Pull 1.
fn cases<'a>(rig: &'a Rig, effectors: &[EffectorId]) -> Vec<Case<'a>> {
    let case = |seed| {
        let (mut case, mut random) = (Case::relaxed(rig), Random(seed));
        let limbs = [LeftWrist, RightWrist, LeftAnkle, RightAnkle];
        let posed = limbs.into_iter().fold(case.clone(), |case, end| case.shift(end, random.in_cube(0.25)));
        let posed = [Hips, ChestEnd, Head].into_iter().fold(posed, |case, part| case.turn(part, random.turn(0.4)));
        let curled = EffectorId::ALL.iter().filter(|effector| effector.is_digit());
        let posed = Case { stance: posed.solve().state, ..case.clone() }.matched();
        let posed = curled.fold(posed, |case, &digit| case.shift(digit, random.in_cube(0.02)));
        case.effectors.match_state(&rig.character, &posed.solve().state, &case.properties);
        effectors.iter().for_each(|&effector| case.effectors.set_weights(effector, Weights::PINNED));
        case
    };
    (0..500).map(case).collect()
}

/// Each case's best time of several, sorted. The sets take turns, so that a busy machine slows them alike.
fn microseconds<const SETS: usize>(sets: [&[Case]; SETS]) -> [Vec<f64>; SETS] {
    let mut best = sets.map(|cases| vec![f64::MAX; cases.len()]);
    for _ in 0..30 {
        for (case, best) in sets.iter().zip(&mut best).flat_map(|(cases, best)| cases.iter().zip(best)) {
            let mut state = case.stance.clone();
            let start = Instant::now();
            black_box(solve(&case.rig.character, &mut state, &case.effectors, &case.properties));
            *best = best.min(start.elapsed().as_secs_f64() * 1e6);
        }
    }
    best.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    best
}

/// The best times of single solves and of a batch.
fn crowd_milliseconds(cases: &[Case], count: usize) -> [f64; 2] {
    let crowd: Vec<_> = cases.iter().cycle().take(count).cloned().collect();
    let mut best = [f64::MAX; 2];
    for way in (0..2).cycle().take(40) {
        let mut states: Vec<_> = crowd.iter().map(|case| case.stance.clone()).collect();
        let members = crowd.iter().zip(&mut states);
        let start = Instant::now();
        if way == 0 {
            for (case, state) in members {
                black_box(solve(&case.rig.character, state, &case.effectors, &case.properties));
            }
        } else {
            let jobs = members
                .map(|(case, state)| SolveJob::new(&case.rig.character, state, &case.effectors, &case.properties));
            solve_batch(&mut jobs.collect::<Vec<_>>());
        }
        best[way] = best[way].min(start.elapsed().as_secs_f64() * 1e3);
    }
    best
}
