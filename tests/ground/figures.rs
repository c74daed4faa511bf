//! The figures of `docs/ground.md`, each held to its bound.

use ik_core::glam::{Vec2, vec2};
use ik_core::{NodeId, Preset};

use crate::clips;
use crate::terrain::{Shape, Terrain};
use crate::walk::{Measures, Reading, play};

/// The tangent of 15°.
const SLOPE: f32 = 0.268;
/// Metres by which a terrain is moved between runs of a clip.
const PHASES: [f32; 6] = [0.03, 0.08, 0.13, 0.18, 0.23, 0.28];

struct Column {
    name: &'static str,
    readings: fn(&Measures) -> &[Reading],
    /// Centimetres, and the share of the readings that may be over them.
    bound: f32,
    spared: f32,
}

const COLUMNS: [Column; 8] = [
    Column { name: "Depth", readings: |all| &all.depth, bound: 1.5, spared: 0.0 },
    Column { name: "Clearance", readings: |all| &all.clearance_error, bound: 3.0, spared: 0.1 },
    Column { name: "Slide", readings: |all| &all.slide, bound: 1.0, spared: 0.0 },
    Column { name: "Overhang", readings: |all| &all.overhang, bound: 2.0, spared: 0.0 },
    Column { name: "Hips", readings: |all| &all.hips_jerk, bound: 1.0, spared: 0.0 },
    Column { name: "Feet", readings: |all| &all.foot_jerk, bound: 3.0, spared: 0.0 },
    // The one jump in the corpus is of 17 to 19 cm, and taking it back is the most that a foot should do.
    Column { name: "Feet at a jump", readings: |all| &all.jump_jerk, bound: 16.0, spared: 0.0 },
    // Only reported, as no frame shows it.
    Column { name: "Toe between frames", readings: |all| &all.toe_depth, bound: 1.5, spared: 1.0 },
];

/// Prints a row of the table, and gives a line for each reading of a column that fails.
fn row(name: &str, shape: Shape, is_run: bool, phases: [f32; 6]) -> Vec<String> {
    let clips = clips::all().iter().filter(|clip| clip.is_run == is_run);
    let plays = clips.flat_map(|clip| phases.map(|phase| (clip, phase, Measures::of(clip, Terrain { shape, phase }))));
    let (plays, mut cells, mut failures) = (plays.collect::<Vec<_>>(), Vec::new(), Vec::new());
    let count = |readings: fn(&Measures) -> &[Reading]| plays.iter().map(|play| readings(&play.2).len()).sum::<usize>();
    assert!(is_run || count(|all| &all.clearance_error) > 500, "{name}: too few planted frames to judge");
    assert!(count(|all| &all.jump_jerk) <= count(|all| &all.foot_jerk) / 1000, "{name}: too much is taken for a jump");
    for Column { name: measure, readings, bound, spared } in COLUMNS {
        let (mut worst, mut over) = (0.0_f32, Vec::new());
        for (clip, phase, all) in &plays {
            for Reading { cm, node, frame } in readings(all) {
                worst = worst.max(*cm);
                if cm.is_nan() || *cm >= bound {
                    over.push(format!("{name}: {measure} of {cm:.2} cm, {} at {phase}, {node}, {frame}", clip.name));
                }
            }
        }
        cells.push(format!("{worst:.2} ({} of {})", over.len(), count(readings)));
        if over.len() as f32 > spared * count(readings) as f32 {
            failures.extend(over);
        }
    }
    println!("| {name}, {} | {} |", if is_run { "runs" } else { "walks" }, cells.join(" | "));
    failures
}

fn table(terrains: &[(&str, Shape)], phases: [f32; 6]) -> Vec<String> {
    println!("| Ground | {} |", COLUMNS.map(|column| column.name).join(" | "));
    let rows = terrains.iter().flat_map(|&(name, shape)| [false, true].map(|is_run| row(name, shape, is_run, phases)));
    rows.flatten().collect()
}

fn check(terrains: &[(&str, Shape)]) {
    let failures = table(terrains, PHASES);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn on_slopes() {
    let slopes = [("Up 15°", Vec2::Y), ("Down 15°", Vec2::NEG_Y), ("Across 15°", Vec2::X)];
    check(&slopes.map(|(name, uphill)| (name, Shape::Slope(uphill * SLOPE))));
}

#[test]
fn on_rough_ground() {
    check(&[("Rough", Shape::Rough)]);
}

#[test]
fn on_stairs() {
    check(&[("Up stairs", Shape::Stairs(Vec2::Y)), ("Down stairs", Shape::Stairs(Vec2::NEG_Y))]);
}

#[test]
fn on_stairs_at_an_angle() {
    let up = vec2(0.5, 0.866);
    check(&[("Up stairs at 30°", Shape::Stairs(up)), ("Down stairs at 30°", Shape::Stairs(-up))]);
}

#[test]
#[ignore = "it only reports, on offsets and angles that no constant was tuned on"]
fn on_other_ground() {
    let [slight, sharp] = [-17.0_f32, 52.0].map(|degrees| Vec2::Y.rotate(Vec2::from_angle(-degrees.to_radians())));
    let terrains = [
        ("Up 15° at 52°", Shape::Slope(sharp * SLOPE)),
        ("Down 15° at 52°", Shape::Slope(-sharp * SLOPE)),
        ("Rough", Shape::Rough),
        ("Up stairs", Shape::Stairs(Vec2::Y)),
        ("Down stairs", Shape::Stairs(Vec2::NEG_Y)),
        ("Up stairs at -17°", Shape::Stairs(slight)),
        ("Down stairs at -17°", Shape::Stairs(-slight)),
        ("Up stairs at 52°", Shape::Stairs(sharp)),
        ("Down stairs at 52°", Shape::Stairs(-sharp)),
    ];
    println!("{}", table(&terrains, [0.014, 0.061, 0.102, 0.159, 0.196, 0.262]).join("\n"));
}

#[test]
fn flat_ground_gives_every_frame_back_bit_for_bit() {
    for clip in clips::all() {
        let posed = play(clip, Terrain { shape: Shape::Flat, phase: 0.0 }, None);
        assert_eq!(posed.iter().zip(&clip.frames).position(|(posed, flat)| posed != flat), None, "{}", clip.name);
    }
}

#[test]
fn the_natural_preset_leaves_a_climb_as_it_is() {
    let natural: Preset = serde_json::from_str(include_str!("../../assets/presets/natural.json")).unwrap();
    for clip in clips::all() {
        let stairs = Terrain { shape: Shape::Stairs(Vec2::Y), phase: 0.0 };
        let [plain, natural] = [None, Some(&natural.properties)].map(|set| play(clip, stairs, set));
        for (plain, natural) in plain.iter().zip(&natural) {
            for node in [NodeId::Hips, NodeId::LeftFoot, NodeId::RightFoot] {
                let [one, other] = [plain, natural].map(|state| state.world(node).unwrap().translation);
                assert!(one.distance(other) < 1e-3 * clip.metre(), "{}: {node}", clip.name);
            }
        }
    }
}
