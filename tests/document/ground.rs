//! Cycles that loop and travel, and the ground that they are carried over.

use std::sync::Arc;

use glam::Vec3;
use ik_core::EffectorId::{Hips, LeftAnkle, RightAnkle};
use ik_core::{Plane, PropertyId, Transform};
use limber_rig::export::Format;
use limber_rig::files::load_bytes;
use limber_workbench::check::{Fault, run_course};
use limber_workbench::document::{
    Cycle, Document, Edit, Geometry, LoadOptions, Model, PropEdit, PropId, Sampling, Shape, Stance, export_motion,
    solve,
};

use crate::{MANNEQUIN, assert_near, blank, corpus, furthest_move, reached, reopened, walking};

/// In metres: what the mannequin's generator gives one loop of its walk.
const STRIDE: f32 = 1.24;

fn travelling(loops: usize) -> Document {
    let mut document = walking();
    document.apply(Edit::Cycle(Cycle { loops, travel: true }));
    document
}

/// Six steps of 17 cm, from 0.54 m to 2.34 m ahead.
fn climbing() -> Document {
    let mut document = travelling(2);
    document.add_prop(Geometry::of(Shape::Stairs { steps: 6 }));
    document
}

fn one_loop(document: &Document) -> f32 {
    document.model().clip(document.scene().stance).unwrap().duration
}

#[test]
fn a_walk_in_place_travels_at_the_speed_of_its_feet() {
    let mut document = travelling(3);
    let period = one_loop(&document);
    assert_eq!(document.scene().duration(document.model()), 3.0 * period);
    let mut at = |loops: f32, effector| {
        document.apply(Edit::Time(loops * period));
        reached(&document, effector)
    };
    assert!((at(2.2, Hips) - at(0.2, Hips)).distance(Vec3::Z * 2.0 * STRIDE) < 0.02);
    // The left foot lies flat from 12% to 27% of the loop.
    assert!(at(2.14, LeftAnkle).distance(at(2.26, LeftAnkle)) < 2e-3);
    assert_eq!(document.model().stride(crate::clip_named(&document, "Idle")).implied, Vec3::ZERO);
    assert!(!walking().scene_text().contains("\"cycle\""));
    reopened(&document);
}

#[test]
fn a_clip_that_travels_already_goes_on_from_where_it_ended() {
    let document = travelling(1);
    let baked = load_bytes(
        "baked",
        export_motion(document.model(), document.scene(), Format::Glb, Sampling::Rate(60.0)).unwrap(),
    );
    let mut again = Document::new(Model::from_file("baked", baked.unwrap(), Default::default()));
    let (last, time) = (Stance::Clip(again.model().rig.clips.len() - 1), 2.5 * one_loop(&document));
    again.apply_all([Edit::Stance(last), Edit::Cycle(Cycle { loops: 3, travel: true }), Edit::Time(time)]);
    let mut wanted = travelling(3);
    wanted.apply(Edit::Time(time));
    assert!(reached(&again, Hips).distance(reached(&wanted, Hips)) < 2e-3);
}

#[test]
fn flat_ground_changes_nothing_and_a_raised_floor_is_ground() {
    let mut document = travelling(2);
    document.apply(Edit::Time(1.5));
    let (flat, hips) = (document.solution().pose.clone(), reached(&document, Hips));
    document.apply(Edit::Property(PropertyId::GroundEnabled, true.into()));
    assert_eq!(document.solution().pose, flat);
    document.apply(Edit::Floor(Plane { point: Vec3::Y * 0.3, normal: Vec3::Y }));
    assert_near(reached(&document, Hips), hips + Vec3::Y * 0.3);
}

#[test]
fn stairs_are_climbed_until_they_are_moved_or_are_no_ground() {
    let mut document = climbing();
    document.apply(Edit::Time(1.5 * one_loop(&document)));
    let lower_ankle = |document: &Document| reached(document, LeftAnkle).y.min(reached(document, RightAnkle).y);
    assert!(lower_ankle(&document) > 0.5);
    let aside = Transform { translation: Vec3::X * 5.0, ..document.prop_place(PropId(0)).unwrap() };
    for edit in [PropEdit::Place(PropId(0), aside), PropEdit::Ground(PropId(0), false)] {
        document.apply(edit.into());
        assert!(lower_ankle(&document) < 0.2);
        document.undo();
        assert!(lower_ankle(&document) > 0.5);
    }
}

#[test]
fn scrubbing_playing_and_baking_agree_on_stairs() {
    let document = climbing();
    let (scene, times) = (document.scene(), [0.31, 0.9, 1.234, 1.7]);
    let fresh = || Arc::new(Model::clone(&MANNEQUIN));
    let (forward, backward) = (fresh(), fresh());
    solve(&backward, scene, 2.0);
    let baked = load_bytes("baked", export_motion(&fresh(), scene, Format::Glb, Sampling::Exact).unwrap()).unwrap().rig;
    for time in times {
        let pose = solve(&forward, scene, time).pose;
        assert_eq!(pose, solve(&backward, scene, time).pose);
        let played = baked.clips.last().unwrap().sample(&baked, time).to_world(&baked);
        assert!(furthest_move(&pose, &played) < 1e-3, "at {time} s");
    }
}

#[test]
fn the_course_is_one_undo_step_and_is_walked_to_its_end() {
    let mut document = blank();
    let before = document.scene().clone();
    assert_eq!(document.start_course().unwrap(), "Walk");
    let (model, scene) = (document.model(), document.scene());
    let hips = |time| solve(model, scene, time).reached(Hips).unwrap().translation;
    let end = scene.duration(model);
    let highest = (0..=end as usize).map(|second| hips(second as f32).y).fold(0.0, f32::max);
    assert!((highest - hips(0.0).y - 0.85).abs() < 0.06, "{highest}");
    assert!(hips(end).z > scene.props.last().unwrap().place.translation.z + 2.0 && hips(end).y < 1.0);
    document.undo();
    assert_eq!((&document.scene().props, document.scene().stance), (&before.props, before.stance));
}

#[test]
fn game_walks_neither_sink_nor_slide_on_the_course() {
    // Between them: toes under the clip's floor, a foot that stops dead, one that skates, and one with no toe joint.
    for file in ["mixamo_Soldier.glb", "mixamo_ninja/ninja.gltf", "kaykit_Knight.glb", "vrm1_human_male.vrm"] {
        let Some(path) = corpus::path(&format!("rigs/{file}")) else { return };
        let model = Arc::new(Model::load(&path, &LoadOptions::default(), |_| {}).unwrap());
        let findings = run_course(&model, &Default::default());
        assert!(findings.iter().any(|finding| finding.fault == Fault::Course), "{file}");
        for finding in findings {
            assert!(!matches!(finding.fault, Fault::CoursePenetration | Fault::CourseSlide), "{}", finding.message);
        }
    }
}
