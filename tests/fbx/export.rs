//! Exports, read back by Limber. `sdk` has other programs read them.

use std::path::{Path, PathBuf};

use glam::{Affine3A, DVec3, Quat, Vec3};
use limber_rig::export::{BaseClip, Format, Frames, bvh, fbx_with_take, glb_with_clip};
use limber_rig::files::{LoadedFile, Source, mannequin};
use limber_rig::{RotationOrder, WorldPose};
use limber_workbench::document::{
    Document, LoadOptions, Model, Sampling, export_format, export_motion, export_notes, open, solve,
};
use serde_json::json;

use crate::features::talkers_points;
use crate::poses::{Random, bent, stretched};
use crate::sketch::*;
use crate::{assert_near, corpus, error_mm, played, reopen, rest, sample, samples};

const WHOLE_CLIP: BaseClip = BaseClip { index: 0, still_at: None, solved: Vec::new() };

fn own_frames(loaded: &LoadedFile) -> Vec<WorldPose> {
    (0..=10_u8).map(|frame| played(&loaded.rig, f32::from(frame) / 24.0)).collect()
}

/// A sketch's own take, written again.
pub fn baked(loaded: &LoadedFile) -> Vec<u8> {
    let frames = Frames { rate: 24.0, poses: &own_frames(loaded) };
    fbx_with_take(&loaded.rig, &loaded.source, &[], "Baked", &frames, Some(&WHOLE_CLIP)).unwrap()
}

pub fn sketches() -> Vec<Sketch> {
    let arms = [[2.0; 3], [2.0, 3.0, 1.0]].into_iter().flat_map(|scale| [0, 1, 2].map(|mode| scaled_arm(mode, scale)));
    let left_handed = Sketch {
        settings: "CoordAxis 0; CoordAxisSign -1; UpAxis 1; FrontAxis 2; TimeMode 11".into(),
        ..awkward_chain()
    };
    [awkward_chain(), talker(), left_handed].into_iter().chain(arms).collect()
}

/// The mannequin, the FBX samples, and rigs of the other formats.
pub fn sources() -> Vec<PathBuf> {
    let others = [
        "rigs/mixamo_Soldier.glb",
        "rigs/khronos_CesiumMan.glb",
        "rigs/kaykit_Knight.glb",
        "rigs/vrm1_human_male.vrm",
        "../cases/morph_clip.glb",
    ];
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/mannequin.glb");
    [own].into_iter().chain(samples()).chain(others.into_iter().filter_map(corpus::path)).collect()
}

/// A hand that is keyed out of reach and stretches for it, over the character's first clip if that is short.
pub fn reaching(path: &Path) -> Document {
    let model = Model::load(path, &LoadOptions::default(), |_| {}).unwrap();
    let far = Vec3::new(-0.6, 0.8, 0.3) * model.humanoid().unwrap().height();
    let keys = json!([{"time": 0, "translation": far * 0.5}, {"time": 0.5, "translation": far}]);
    let mut scene = json!({
        "format": "limber-scene", "version": 1, "character": std::path::absolute(path).unwrap(),
        "properties": {"stretch.arms.amount": 1},
        "effectors": {"RightWrist": {"reach_translation": 1, "pull": 0.3, "keys": keys}},
    });
    if model.rig.clips.first().is_some_and(|clip| clip.duration < 4.0) {
        scene["stance"] = json!({"clip": 0});
    }
    let (file, mut document) = (tempfile::Builder::new().suffix(".json").tempfile().unwrap(), Document::start(model));
    std::fs::write(&file, scene.to_string()).unwrap();
    document.accept(open(file.path(), &LoadOptions::default(), |_| {}).unwrap()).unwrap();
    document
}

/// A node's keys for one property, as the file has them.
fn curves(file: &[u8], node: &str, property: &str) -> [Vec<(f64, f64)>; 3] {
    let scene = ufbx::load_memory(file, Default::default()).unwrap();
    let keyed = scene.anim_layers[0].find_anim_prop(&scene.find_node(node).unwrap().element, property).unwrap();
    keyed
        .anim_value
        .curves
        .each_ref()
        .map(|curve| curve.as_ref().unwrap().keyframes.iter().map(|key| (key.time, key.value)).collect())
}

#[test]
fn a_take_written_again_has_the_sources_own_numbers_and_frames() {
    let file = baked(&reopen(awkward_chain().bytes()));
    for order in 0..6 {
        let name = format!("rig:Bone{order}");
        for (keys, (from, to)) in
            curves(&file, &name, "Lcl Rotation").iter().zip([(0.0, 400.0), (20.0, 130.0), (0.0, -50.0)])
        {
            assert_eq!(keys.len(), 11);
            for (&(time, degrees), frame) in keys.iter().zip(0..) {
                let wanted = from + (to - from) * f64::from(frame) / 10.0;
                assert!(
                    (time * 24.0 - 5.0 - f64::from(frame)).abs() < 1e-6 && (degrees - wanted).abs() < 0.01,
                    "{name}: {keys:?}"
                );
            }
        }
        assert_eq!(curves(&file, &name, "Lcl Translation").map(|keys| keys[1].1), [9.0, 2.0, 5.0]);
    }
}

#[test]
fn every_node_of_an_fbx_source_is_written_as_it_was() {
    let describe = |file: &[u8]| {
        let scene = ufbx::load_memory(file, Default::default()).unwrap();
        let mut lines = Vec::from_iter(scene.nodes.iter().filter(|node| !node.is_root).map(|node| {
            let vectors =
                ["Lcl Translation", "Lcl Rotation", "PreRotation", "PostRotation", "RotationPivot"].map(|name| {
                    let property = node
                        .element
                        .props
                        .find_prop(name)
                        .filter(|_| node.use_rotation_space || !name.starts_with('P'));
                    property
                        .map_or(DVec3::ZERO, |it| DVec3::new(it.value_vec4.x, it.value_vec4.y, it.value_vec4.z) + 0.0)
                });
            let parent = &node.parent.as_ref().unwrap().element.name;
            format!(
                "{} in {parent}: {vectors:?} {:?} {:?} {}",
                node.element.name,
                node.rotation_order,
                node.inherit_mode,
                node.bone.is_some()
            )
        }));
        lines.sort();
        let ufbx::SceneSettings { axes, unit_meters, frames_per_second, .. } = scene.settings;
        lines.push(format!("{axes:?} {unit_meters:.9} {frames_per_second:.3}"));
        lines
    };
    for source in
        [awkward_chain().bytes()].into_iter().chain(samples().into_iter().map(|path| std::fs::read(path).unwrap()))
    {
        let loaded = reopen(source.clone());
        let Source::Fbx(fbx) = &loaded.source else { panic!() };
        let frames = Frames { rate: fbx.frame_rate, poses: &[bent(&loaded.rig, 1, 1.0)] };
        let written = describe(&fbx_with_take(&loaded.rig, &loaded.source, &[], "Pose", &frames, None).unwrap());
        assert_eq!(written.len(), describe(&source).len());
        written.iter().zip(describe(&source)).for_each(|(written, source)| assert_eq!(*written, source));
    }
}

#[test]
fn a_sketchs_take_plays_the_same_from_each_format() {
    for (index, sketch) in sketches().into_iter().enumerate() {
        let loaded = reopen(sketch.bytes());
        let (rig, poses, times) =
            (&loaded.rig, own_frames(&loaded), Vec::from_iter((0..=10_u8).map(|frame| f32::from(frame) / 24.0)));
        let glb = reopen(glb_with_clip(rig, &loaded.source, "Baked", &times, &poses, Some(&WHOLE_CLIP)).unwrap());
        let fbx = reopen(baked(&loaded));
        for (other, (&time, pose)) in
            [&glb, &fbx].into_iter().flat_map(|other| times.iter().zip(&poses).map(move |key| (other, key)))
        {
            let same = |(one, other): (&Affine3A, &Affine3A)| one.abs_diff_eq(*other, 2e-5);
            assert!(
                pose.0.iter().zip(&played(&other.rig, time).0[other.rig.joints.len() - rig.joints.len()..]).all(same),
                "{index} at {time}"
            );
        }
        if !rig.meshes.is_empty() {
            for other in [&glb, &fbx] {
                talkers_points(other)
                    .into_iter()
                    .zip(talkers_points(&loaded))
                    .for_each(|(one, other)| assert_near(one, other));
                assert_eq!(other.rig.meshes[0].morphs[1].name, "face.smile");
            }
        }
    }
}

#[test]
fn the_solve_plays_back_from_each_format() {
    for path in sources() {
        let document = reaching(&path);
        let (model, scene) = (document.model(), document.scene());
        for format in [Format::Fbx, Format::Bvh, Format::Glb] {
            let other = reopen(export_motion(model, scene, format, Sampling::Rate(12.0)).unwrap()).rig;
            for time in [0.0, 0.25, 0.5] {
                let mut pose = played(&other, time);
                let metres = if format == Format::Bvh { 0.01 } else { 1.0 };
                pose.0.iter_mut().for_each(|joint| joint.translation *= metres);
                let error = error_mm((&model.rig, &solve(model, scene, time).pose), (&other, &pose));
                assert!(error < 0.1, "{path:?} as {format:?} at {time} s: {error} mm");
            }
            if format == Format::Glb {
                let vertices = |rig: &limber_rig::Rig| {
                    Vec::from_iter(rig.meshes.iter().flat_map(|mesh| mesh.world_positions(rig, &rest(rig))))
                };
                let (before, after) = (vertices(&model.rig), vertices(&other));
                assert!(
                    before.len() == after.len()
                        && before.iter().zip(after).all(|(one, other)| one.distance(other) < 1e-4),
                    "{path:?}"
                );
                assert_eq!(
                    (other.images.len(), other.materials.len()),
                    (model.rig.images.len(), model.rig.materials.len())
                );
            }
        }
    }
}

#[test]
fn a_sheared_pose_keeps_its_places_and_turns_without_its_stretch() {
    let loaded = mannequin();
    let frames = Frames { rate: 30.0, poses: &[stretched(&loaded.rig, 3, 1.0)] };
    let other = reopen(fbx_with_take(&loaded.rig, &loaded.source, &[], "Pose", &frames, None).unwrap()).rig;
    assert!(
        bent(&loaded.rig, 3, 1.0).0.iter().zip(played(&other, 0.0).0).all(|(one, other)| one.abs_diff_eq(other, 1e-4))
    );
    let document = reaching(&sources()[0]);
    assert!(export_notes(document.model(), document.scene(), Format::Fbx).concat().contains("stretched limb"));
}

#[test]
fn a_take_has_its_sources_frame_rate_and_a_bvh_its_unit() {
    let Some(path) = corpus::path("mocap/cmu_02_01_walk.bvh") else { return };
    let document = reaching(&path);
    let (model, scene) = (document.model(), document.scene());
    let other = reopen(export_motion(model, scene, Format::Bvh, Sampling::Exact).unwrap()).rig;
    assert_eq!(
        (other.clips[0].key_rate(), other.joints.len()),
        (model.rig.clips[0].key_rate(), model.rig.joints.len())
    );
    assert!(error_mm((&model.rig, &solve(model, scene, 0.5).pose), (&other, &played(&other, 0.5))) < 0.1);
    let fbx = reopen(export_motion(model, scene, Format::Fbx, Sampling::Exact).unwrap()).rig;
    assert!((1.5..1.9).contains(&rest(&fbx).longest_side(fbx.joint_ids())));

    let document = reaching(&sample("ufbx_maya_kenney_character.fbx").unwrap());
    let file = export_motion(document.model(), document.scene(), Format::Fbx, Sampling::Exact).unwrap();
    let frames =
        curves(&file, "RightArm", "Lcl Rotation")[0].iter().map(|(time, _)| (time * 24.0) as f32).collect::<Vec<_>>();
    assert_eq!(frames, Vec::from_iter((0..=20_u8).map(f32::from)));
}

#[test]
fn odd_names_and_several_skeletons_make_a_bvh_of_one_root() {
    let mut sketch = Sketch::new();
    ["left {a} b", ""].into_iter().for_each(|name| _ = sketch.bone(name, ROOT, "Lcl Translation 1,2,3"));
    let loaded = reopen(sketch.bytes());
    let rig =
        reopen(bvh(&loaded.rig, &loaded.source, &[], &Frames { rate: 30.0, poses: &[rest(&loaded.rig)] }).unwrap()).rig;
    let bones = rig.joints.iter().filter(|joint| joint.is_bone).map(|joint| joint.name.as_str());
    assert_eq!(Vec::from_iter(bones), ["LimberRoot", "left__a__b", "Node1"]);
}

#[test]
fn a_skeleton_is_not_written_over_the_file_that_it_came_from() {
    let folder = tempfile::tempdir().unwrap();
    let (path, document) = (folder.path().join("hero.fbx"), reaching(&sources()[0]));
    std::fs::write(&path, export_motion(document.model(), document.scene(), Format::Fbx, Sampling::Exact).unwrap())
        .unwrap();
    assert_eq!(export_format(document.model(), document.scene(), &path).unwrap(), Format::Fbx);
    let document = reaching(&path);
    let error = export_format(document.model(), document.scene(), &folder.path().join("./hero.fbx")).unwrap_err();
    assert!(error.to_string().contains("Choose another name"), "{error}");
}

#[test]
fn angles_give_their_rotation_back_and_stay_near_through_gimbal_lock() {
    let mut random = Random::new(1);
    for (order, round) in RotationOrder::ALL.into_iter().flat_map(|order| (0..200).map(move |round| (order, round))) {
        let mut degrees = DVec3::from([(); 3].map(|()| random.below(1441) as f64 - 720.0));
        if round % 4 == 0 {
            degrees[order.axes()[1]] = 90.0;
        }
        let rotation: Quat = order.rotation(degrees).as_quat();
        let found = order.degrees_near(rotation.as_dquat(), degrees);
        assert!(found.distance(degrees) < 0.01, "{order:?}: {found} for {degrees}");
    }
}
