//! Joints and hands that are posed under the IK, eased keys, the play range and the clipboard.

use glam::{Quat, Vec3, vec3};
use ik_core::EffectorId::*;
use ik_core::{NodeId, Side};
use limber_rig::JointId;
use limber_rig::export::Format;
use limber_workbench::document::{
    Control, Document, Edit, LoadOptions, Model, Sampling, Stance, TrackEdit, WeightKind, degrees_near, export_motion,
    open, rotation_of,
};

use crate::{assert_near, blank, corpus, furthest_move, handle, open_text, reached, reopened, walking};

fn joint(document: &Document, node: NodeId) -> JointId {
    document.model().humanoid().unwrap().joint(node).unwrap()
}

fn at(document: &Document, node: NodeId) -> Vec3 {
    document.solution().pose.position(joint(document, node))
}

fn set(control: Control, value: Vec3) -> Edit {
    Edit::Control(control, TrackEdit::Set(value))
}

fn flipped(point: Vec3) -> Vec3 {
    point * vec3(-1.0, 1.0, 1.0)
}

#[test]
fn a_turned_joint_carries_its_branch_under_the_ik_and_is_saved_and_undone() {
    let mut document = blank();
    let (before, spine) = (document.solution().pose.clone(), Control::Joint(joint(&document, NodeId::Spine)));
    let [head, foot, wrist] = [NodeId::Head, NodeId::LeftFoot, NodeId::LeftHand].map(|node| at(&document, node));
    document.apply(Edit::Move(RightWrist, vec3(-0.3, 1.2, 0.3)));
    document.apply(Edit::Pin(RightWrist));
    document.apply(set(spine, vec3(20.0, 0.0, 0.0)));
    assert!(at(&document, NodeId::Head).distance(head) > 0.15 && at(&document, NodeId::LeftHand).distance(wrist) > 0.1);
    assert_near(at(&document, NodeId::LeftFoot), foot);
    assert_near(reached(&document, RightWrist), vec3(-0.3, 1.2, 0.3));
    assert_eq!(reopened(&document).solution().pose, document.solution().pose);
    (0..3).for_each(|_| document.undo());
    assert_eq!(document.solution().pose, before);
}

#[test]
fn a_keyed_joint_that_the_solver_does_not_use_is_baked() {
    let mut document = walking();
    let model = document.model().clone();
    let unmapped = model.rig.joint_ids().rfind(|&joint| model.humanoid().unwrap().node(joint).is_none()).unwrap();
    let control = Control::Joint(unmapped);
    document.apply_all([
        Edit::Control(control, TrackEdit::SetKey),
        Edit::Time(1.0),
        set(control, vec3(0.0, 80.0, 0.0)),
    ]);
    document.apply(Edit::Time(0.25));
    assert_eq!(reopened(&document).scene().control(control), vec3(0.0, 20.0, 0.0));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("baked.glb");
    std::fs::write(&path, export_motion(&model, document.scene(), Format::Glb, Sampling::Exact).unwrap()).unwrap();
    let baked = Model::load(&path, &LoadOptions::default(), |_| {}).unwrap();
    let played = baked.stance_pose(Stance::Clip(baked.rig.clips.len() - 1), 0.25);
    assert!(furthest_move(&played, &document.solution().pose) < 2e-4);
    assert!(furthest_move(&played, &model.stance_pose(document.scene().stance, 0.25)) > 0.02);
}

#[test]
fn a_foot_that_hangs_from_the_root_in_its_file_turns_with_its_thigh() {
    let Some(path) = corpus::path("rigs/quaternius_knight.glb") else { return };
    let mut document = Document::new(Model::load(&path, &LoadOptions::default(), |_| {}).unwrap());
    let [thigh, shin, foot] = [NodeId::LeftUpLeg, NodeId::LeftLeg, NodeId::LeftFoot].map(|node| joint(&document, node));
    assert_ne!(document.model().rig.joint(foot).parent, Some(shin));
    let leg = |document: &Document| at(document, NodeId::LeftFoot) - at(document, NodeId::LeftUpLeg);
    let before = leg(&document);
    document.apply(set(Control::Joint(thigh), vec3(60.0, 0.0, 0.0)));
    assert!(
        leg(&document).angle_between(before) > 0.9 && (leg(&document).length() / before.length() - 1.0).abs() < 1e-4
    );
}

#[test]
fn angles_go_on_past_a_quarter_turn() {
    for degrees in [vec3(10.0, 120.0, -20.0), vec3(200.0, 30.0, 0.0), vec3(0.0, -400.0, 15.0)] {
        assert!(degrees_near(rotation_of(degrees), degrees + 8.0).distance(degrees) < 0.01, "{degrees}");
    }
}

#[test]
fn fingers_curl_spread_and_close_alike_on_both_hands() {
    let shaped = |shape| {
        let mut document = blank();
        document.mirror = true;
        document.apply(set(Control::Hand(Side::Left), shape));
        let [index, pinky, right] = [LeftHandIndex, LeftHandPinky, RightHandIndex].map(|tip| reached(&document, tip));
        assert!(flipped(right).distance(index) < 1e-3);
        assert_eq!(reopened(&document).solution().pose, document.solution().pose);
        (index - reached(&document, LeftWrist), index.distance(pinky))
    };
    let [open, curled, spread, fist] = [Vec3::ZERO, Vec3::X * 0.5, Vec3::Y, Vec3::Z].map(shaped);
    assert!(curled.0.y < open.0.y - 0.03);
    assert!(spread.1 > open.1 + 0.03);
    assert!(fist.0.length() < 0.6 * open.0.length() && fist.0.y < open.0.y);
}

#[test]
fn a_joint_that_the_character_lacks_is_named_in_the_error() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pose.json");
    std::fs::write(&path, r#"{"joints": [{"joint": "Haed", "angles": [0, 10, 0]}]}"#).unwrap();
    let error = blank().accept(open(&path, &LoadOptions::default(), |_| {}).unwrap()).unwrap_err().to_string();
    assert!(error.contains("pose.json") && error.contains("Did you mean \"Head\""), "{error}");
}

#[test]
fn an_eased_key_comes_to_rest_and_an_old_one_goes_straight_on() {
    let keys = r#"[{"time": 0, "translation": [0, 1, 0]}, {"time": 1, "translation": [1, 1, 0]}]"#;
    let mut document = open_text(blank(), &format!(r#"{{"effectors": {{"LeftWrist": {{"keys": {keys}}}}}}}"#));
    let share_at = |document: &mut Document, time| {
        document.apply(Edit::Time(time));
        handle(document, LeftWrist).x
    };
    assert_eq!(share_at(&mut document, 0.25), 0.25);
    assert!(!document.scene_text().contains("ease"));
    document.apply(Edit::EaseKey(LeftWrist, 0.0, true));
    assert!(share_at(&mut document, 0.01) < 3e-4 && (share_at(&mut document, 0.99) - 0.99).abs() < 3e-4);
    document.apply(Edit::EaseKey(LeftWrist, 1.0, true));
    assert_eq!(share_at(&mut reopened(&document), 0.25), 0.15625);
}

#[test]
fn play_loops_within_its_range() {
    let mut document = blank();
    for (time, is_start) in [(1.0, true), (2.0, false)] {
        document.apply(Edit::Time(time));
        document.set_play_range_end(is_start);
    }
    document.toggle_play();
    assert_eq!(document.scene().time, 1.0);
    document.advance(1.25);
    assert_eq!(document.scene().time, 1.25);
}

#[test]
fn a_mirrored_pose_is_the_mirror_image_and_twice_is_none() {
    let mut document = blank();
    document.apply_all([
        Edit::Move(RightWrist, vec3(0.1, 1.2, 0.4)),
        Edit::Rotate(RightWrist, Quat::from_rotation_y(0.8)),
        Edit::Move(LeftAnkle, vec3(0.2, 0.3, 0.3)),
        Edit::Pin(LeftAnkle),
        Edit::Move(RightAnkle, vec3(-0.2, 0.2, -0.2)),
        Edit::SetKey(RightAnkle),
        Edit::Weight(RightAnkle, WeightKind::Pull, 1.0),
        set(Control::Joint(joint(&document, NodeId::Neck)), vec3(10.0, 30.0, 5.0)),
        set(Control::Joint(joint(&document, NodeId::LeftArm)), vec3(10.0, 30.0, 25.0)),
        set(Control::Hand(Side::Right), vec3(0.3, 0.5, 0.0)),
    ]);
    let nodes: Vec<NodeId> = document.model().humanoid().unwrap().character().nodes().collect();
    let places = |document: &Document| nodes.iter().map(|&node| at(document, node)).collect::<Vec<_>>();
    let before = places(&document);
    document.mirror_pose();
    for (node, &was) in nodes.iter().zip(&before) {
        assert!(at(&document, node.mirrored()).distance(flipped(was)) < 1e-3, "{node}");
    }
    document.mirror_pose();
    assert!(places(&document).iter().zip(&before).all(|(now, was)| now.distance(*was) < 1e-3));
}

#[test]
fn a_pose_and_keys_are_pasted_at_the_playhead() {
    let (mut document, first, second) = (blank(), vec3(0.3, 1.2, 0.3), vec3(0.4, 1.5, 0.2));
    document.selection.select_effector(LeftWrist);
    assert!(!document.copy_keys() && !document.can_paste());
    document.apply_all([Edit::Time(0.5), Edit::Move(LeftWrist, first), Edit::SetKey(LeftWrist)]);
    document.copy_pose();
    document.apply_all([Edit::Time(1.0), Edit::Move(LeftWrist, second), Edit::Time(1.5)]);
    document.paste(false);
    assert_near(handle(&document, LeftWrist), first);

    assert!(document.copy_keys());
    document.apply(Edit::Time(2.0));
    document.paste(true);
    let times =
        |document: &Document, id| document.scene().effectors[id].keys.iter().map(|key| key.time).collect::<Vec<_>>();
    assert_eq!((times(&document, LeftWrist), times(&document, RightWrist)), (vec![0.5, 1.0, 1.5], vec![2.0, 2.5, 3.0]));
    document.apply(Edit::Time(2.5));
    assert_near(reached(&document, RightWrist), flipped(second));
}

#[test]
fn the_selected_joints_weights_are_painted_when_asked_for() {
    let mut document = blank();
    document.selection.select_joint(joint(&document, NodeId::Head));
    assert!(document.shown_heat().is_none());
    document.display.shows_weights = true;
    let (heat, rig) = (document.shown_heat().unwrap(), &document.model().rig);
    let places = rig.meshes.iter().flat_map(|mesh| mesh.world_positions(rig, &document.solution().pose));
    let heights: Vec<f32> = places.zip(heat.concat()).filter(|&(_, weight)| weight > 0.5).map(|(at, _)| at.y).collect();
    assert!(heights.len() > 50 && heights.iter().all(|&height| height > 1.5));
}

#[test]
fn a_morph_that_no_clip_moves_has_its_name_and_a_weight_to_set() {
    let Some(path) = corpus::path("rigs/valid_AIAN_F_1_meshopt.glb") else { return };
    let mut document = Document::new(Model::load(&path, &LoadOptions::default(), |_| {}).unwrap());
    let rig = document.model().rig.clone();
    let moves = |(place, mesh): (usize, &limber_rig::Mesh)| {
        Some((place, mesh.morphs.iter().find(|it| !it.offsets.is_empty())?.name.clone()))
    };
    let (mesh, name) = rig.meshes.iter().enumerate().find_map(moves).unwrap();
    assert!(!name.starts_with("Morph "), "{name}");
    document.display.morphs.insert(name, 1.0);
    assert_ne!(rig.meshes[mesh].morphed(&document.morph_weights()[mesh]).0, rig.meshes[mesh].positions);
}
