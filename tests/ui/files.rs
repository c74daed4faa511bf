//! Opening, importing and exporting.

use std::fs;
use std::path::Path;

use eframe::egui::{Key, Modifiers};
use glam::Vec3;
use ik_core::{EffectorId, NodeId};
use limber::ui::FileKind;
use limber::ui::widgets::Tone;
use limber_workbench::document::{LoadOptions, Model, Stance};

use crate::corpus;
use crate::driver::{Window, character_in};

#[test]
fn a_character_opens_by_argument_dialog_drop_and_from_the_recent_files() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["first.glb", "second é.glb"].map(|name| character_in(folder.path(), name));
    let mut window = Window::on(&[&first]);
    assert_eq!(window.document().model().name, "first.glb");

    window.choose(&["File", "Open…", "second é.glb", "Open"]);
    assert_eq!(window.document().model().name, "second é.glb");

    window.choose(&["File", "Open recent", "first.glb"]);
    assert_eq!(window.document().model().name, "first.glb");

    window.choose(&["File", "New scene"]);
    window.drop_files(&[&second]);
    assert_eq!(window.document().model().name, "second é.glb");
    window.click("Play on the mannequin");
    assert!(window.document().model().path.is_none() && window.document().model().clips().count() == 6);
}

#[test]
fn a_preset_survives_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::new();
    window.make_an_edit();
    window.type_in("Follow value", "0.35");
    window.choose(&["Solving steps", "Roll extraction", "Export"]);
    window.give_path(&folder.path().join("mine"));

    let mut restarted = Window::new();
    restarted.click("Import");
    restarted.give_path(&folder.path().join("mine.json"));
    assert_eq!(restarted.document().scene().preset(), window.document().scene().preset());
    assert!(restarted.has_the_edit() && restarted.has("1 off") && restarted.has("1 changed"));
}

#[test]
fn a_preset_named_before_its_character_still_applies_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let preset = folder.path().join("preset.json");
    fs::write(&preset, r#"{"format": "limber-preset", "effectors": {"RightWrist": {"pull": 0.4}}}"#).unwrap();
    let window = Window::on(&[&preset, &character_in(folder.path(), "hero.glb")]);
    assert!(window.has_the_edit() && window.document().model().name == "hero.glb");
}

#[test]
fn a_bad_file_is_named_with_its_cause_and_what_was_open_stays() {
    let folder = tempfile::tempdir().unwrap();
    let bad_preset = r#"{"format": "limber-preset", "properties": {"limbs.softness": 9}}"#;
    let cases =
        [("cut.glb", "glTF", "cut.glb"), ("hero.blend", "BLENDER", "glTF"), ("bad.json", bad_preset, "limbs.softness")];
    let mut window = Window::new();
    window.make_an_edit();
    for (name, content, cause) in cases {
        fs::write(folder.path().join(name), content).unwrap();
        window.drop_files(&[&folder.path().join(name)]);
        let error = window.said(Tone::Error);
        assert!(error.contains(name) && error.contains(cause), "{error}");
        assert!(window.shows(&error) && window.has_the_edit() && !window.has("Don't save"));
    }
}

#[test]
fn an_unknown_key_in_a_preset_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("typo.json");
    fs::write(&path, r#"{"format": "limber-preset", "properties": {"limbs.softnes": 1}}"#).unwrap();
    let mut window = Window::on(&[&path]);
    assert!(window.said(Tone::Warning).contains("limbs.softness"));
}

#[test]
fn the_dialog_says_when_a_path_is_wrong_and_asks_before_replacing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("taken.json");
    let mut window = Window::new();
    window.click("Import");
    window.give_path(&path);
    assert!(window.shows("There is no file"));
    window.click("Cancel");

    fs::write(&path, "precious").unwrap();
    window.click("Export");
    window.give_path(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    window.click("Replace");
    assert!(fs::read_to_string(&path).unwrap().contains("limber-preset"));
}

#[test]
fn a_dropped_file_with_clips_plays_as_motion_or_opens_as_a_character() {
    let folder = tempfile::tempdir().unwrap();
    let [hero, dancer] = ["hero.glb", "dancer.glb"].map(|name| character_in(folder.path(), name));
    let mut window = Window::on(&[&hero]);
    let own_clips = window.document().model().clips().count();
    window.drop_files(&[&dancer]);
    window.click("Play its motion");
    assert_eq!(window.document().model().name, "hero.glb");
    assert_eq!(window.document().scene().stance, Stance::Clip(own_clips));
    assert!(window.document().playback.playing);

    window.drop_files(&[&dancer]);
    window.choose(&["Open as character", "Don't save"]);
    assert_eq!(window.document().model().name, "dancer.glb");
}

#[test]
fn a_re_exported_character_reloads_and_a_broken_export_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = character_in(folder.path(), "hero.glb");
    let mut window = Window::on(&[&path]);
    window.make_an_edit();

    fs::write(&path, "half written").unwrap();
    window.wait_until("the broken export is reported", |window| window.said(Tone::Error).contains("hero.glb"));
    assert!(window.has_the_edit());

    let model = window.document().model().clone();
    let draft = folder.path().join("draft.tmp");
    fs::write(
        &draft,
        limber_workbench::document::export_pose(&model, window.document().scene(), limber_rig::export::Format::Glb)
            .unwrap(),
    )
    .unwrap();
    fs::rename(&draft, &path).unwrap();
    window.wait_until("the new clip is there", |window| {
        window.document().model().rig.clips.len() > model.rig.clips.len()
    });
    assert!(window.has_the_edit() && window.document().can_undo());
}

fn hand_in_last_clip(path: &Path) -> (Vec3, f32) {
    let model = Model::load(path, &LoadOptions::default(), |_| {}).unwrap();
    let last = Stance::Clip(model.rig.clips.len() - 1);
    let hand = model.humanoid().unwrap().joint(NodeId::RightHand).unwrap();
    (model.stance_pose(last, 0.0).position(hand), model.clip(last).unwrap().duration)
}

#[test]
fn the_file_menu_exports_the_pose_the_motion_and_the_definition() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::new();
    window.choose(&["Stance", "Walk", "Right wrist effector"]);
    window.type_in("Position Y", "1.3");
    let posed = window.document().solution().reached(EffectorId::RightWrist).unwrap().translation;
    let walk = window.document().scene().duration(window.document().model());
    for (what, format, name, duration) in [
        ("Export pose", "As GLB…", "pose.glb", 0.0),
        ("Export motion", "As GLB…", "walk.glb", walk),
        ("Export motion", "As FBX…", "walk.fbx", walk),
    ] {
        window.choose(&["File", what, format]);
        window.give_path(&folder.path().join(name));
        let (hand, exported) = hand_in_last_clip(&folder.path().join(name));
        assert!(hand.distance(posed) < 1e-4 && (exported - duration).abs() < 1e-3, "{name}");
    }

    window.choose(&["File", "Export engine definition…"]);
    window.give_path(&folder.path().join("engine.json"));
    let definition = serde_json::from_slice(&fs::read(folder.path().join("engine.json")).unwrap()).unwrap();
    assert!((ik_core::Character::new(&definition).unwrap().height() - 1.8).abs() < 0.02);
}

#[test]
fn a_saved_scene_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on(&[&character_in(folder.path(), "hero.glb")]);
    window.make_an_edit();
    window.press(Modifiers::COMMAND, Key::S);
    window.click("Save");
    assert!(!window.document().is_dirty());
    let reopened = Window::on(&[&folder.path().join("hero-scene.json")]);
    assert!(reopened.has_the_edit() && reopened.document().model().name == "hero.glb");
}

#[test]
fn real_files_open_with_their_warnings_and_a_non_humanoid_says_what_to_do() {
    let Some(rigs) = corpus::path("rigs") else { return };
    let named = |stem: &str| {
        let mut paths = fs::read_dir(&rigs).unwrap().map(|entry| entry.unwrap().path());
        let path = paths.find(|path| path.file_stem().unwrap() == stem).unwrap();
        let mut inside = fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path());
        inside.find(|file| FileKind::Motion.matches(file)).unwrap_or(path)
    };
    let mut window = Window::new();
    window.drop_files(&[&named("mixamo_Soldier")]);
    assert!(window.document().model().name.starts_with("mixamo_Soldier") && window.has("Right wrist effector"));

    assert!(Window::on(&[&named("mixamo_ninja")]).said(Tone::Warning).contains("Ch24_1001_Normal.png"));

    let mut window = Window::on(&[&named("kenney_mini_soldier")]);
    assert!(window.shows("cannot be posed") && !window.has("Right wrist effector"));
    window.choose(&["Solver", "Floor", "Check", "A/B"]);
}
