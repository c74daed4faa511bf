//! Motion from another file, with the feet held.

use std::sync::Arc;

use glam::Vec3;
use ik_core::{EffectorId, NodeId};
use limber::document::{Document, Edit, LoadOptions, Model, Scene, solve};

use crate::{MANNEQUIN, blank, corpus};

fn load(relative: &str) -> Option<Arc<Model>> {
    Some(Arc::new(Model::load(&corpus::path(relative)?, &LoadOptions::default(), |_| {}).unwrap()))
}

/// A node's path at 60 samples a second, in metres on a character 1.8 m tall.
fn path(model: &Model, scene: &Scene, node: NodeId) -> Vec<Vec3> {
    let at = |frame| solve(model, scene, frame as f32 / 60.0).ik.unwrap().state.world(node).unwrap().translation;
    let scale = 1.8 / model.humanoid().unwrap().height();
    (0..(scene.duration(model).min(6.0) * 60.0) as usize).map(|frame| at(frame) * scale).collect()
}

/// The furthest that the target's ankle goes during any spell in which the source's is slower than 10 cm/s.
fn worst_slide(source: &Arc<Model>, document: &Document) -> f32 {
    let source_scene = Scene { stance: limber::document::Stance::Clip(0), ..Scene::default() };
    let mut slides = Vec::new();
    for node in [NodeId::LeftFoot, NodeId::RightFoot] {
        let (recorded, played) = (path(source, &source_scene, node), path(document.model(), document.scene(), node));
        let is_still = |&frame: &usize| recorded[frame].distance(recorded[frame + 1]) * 60.0 < 0.1;
        let still: Vec<usize> = (0..recorded.len() - 1).filter(is_still).collect();
        for spell in still.chunk_by(|one, next| one + 1 == *next).filter(|spell| spell.len() >= 6) {
            slides.extend(spell.iter().map(|&frame| played[frame].distance(played[spell[0]])));
        }
    }
    slides.into_iter().reduce(f32::max).expect("the clip has a footfall")
}

#[test]
fn a_borrowed_clip_is_one_undo_step_and_holds_the_ankles() {
    let mut document = blank();
    let own_clips = document.model().clips().count();
    document.add_motion(MANNEQUIN.clone()).unwrap();
    assert!(document.model().is_borrowed(document.scene().stance));
    assert_eq!(document.model().clip_names()[own_clips], "Mannequin: Idle");
    let is_held =
        |document: &Document| document.solution().ik.as_ref().unwrap().report.effector(EffectorId::LeftAnkle).is_some();
    assert!(is_held(&document));
    document.apply(Edit::HoldFeet(false));
    assert!(!is_held(&document));
    document.undo();
    document.undo();
    assert_eq!(document.model().clips().count(), own_clips);
}

#[test]
fn feet_slide_under_5_mm_where_the_sources_are_still() {
    let rigs = [
        "rigs/mixamo_Soldier.glb",
        "rigs/kaykit_Knight.glb",
        "rigs/vrm0_cryptovoxels.vrm",
        "rigs/quaternius_knight.glb",
    ];
    let Some(targets) = rigs.into_iter().map(load).collect::<Option<Vec<_>>>() else { return };
    for clip in
        ["cmu_02_01_walk.bvh", "cmu_07_04_slow_walk.bvh", "cmu_10_01_kick_daz.bvh", "cmu_02_04_jump_balance.bvh"]
    {
        let source = load(&format!("mocap/{clip}")).unwrap();
        for target in targets.iter().chain([&*MANNEQUIN]) {
            let mut document = Document::new(target.clone());
            document.add_motion(source.clone()).unwrap();
            let held = worst_slide(&source, &document);
            document.apply(Edit::HoldFeet(false));
            let free = worst_slide(&source, &document);
            println!("{clip} on {}: {:.2} mm held, {:.1} mm free", target.name, held * 1000.0, free * 1000.0);
            assert!(held < 0.005 && held < free, "{clip} on {}: {held} m held, {free} m free", target.name);
        }
    }
}
