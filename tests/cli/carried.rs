//! What an export holds beside the solved joints, and the form that it takes.

use glam::{Quat, Vec3, vec3};
use limber_rig::files::load;
use limber_rig::{Rig, WorldPose};
use serde_json::{Value, json};

use crate::{Workspace, corpus, position};

/// A skeleton 1.8 m tall with Y up: each joint's name, parent and offset.
fn joints() -> Vec<(String, usize, Vec3)> {
    let trunk = [
        ("root", 0, 0.0),
        ("Hips", 0, 1.0),
        ("Spine", 1, 0.1),
        ("Spine1", 2, 0.2),
        ("Neck", 3, 0.2),
        ("Head", 4, 0.1),
        ("HeadTop_End", 5, 0.2),
    ];
    let mut joints: Vec<_> = trunk.map(|(name, parent, y)| (name.to_owned(), parent, Vec3::Y * y)).into();
    let arm = [
        ("Shoulder", vec3(0.05, 0.15, 0.0)),
        ("Arm", Vec3::X * 0.15),
        ("ForeArm", Vec3::X * 0.3),
        ("Hand", Vec3::X * 0.25),
    ];
    let leg = [
        ("UpLeg", vec3(0.1, -0.05, 0.0)),
        ("Leg", Vec3::Y * -0.45),
        ("Foot", Vec3::Y * -0.42),
        ("ToeBase", vec3(0.0, -0.08, 0.14)),
    ];
    for (side, sign) in [("Left", 1.0), ("Right", -1.0)] {
        for (mut parent, limb) in [(3, arm), (1, leg)] {
            for (name, offset) in limb {
                joints.push((format!("{side}{name}"), parent, offset * vec3(sign, 1.0, 1.0)));
                parent = joints.len() - 1;
            }
        }
    }
    joints
}

fn index_of(name: &str) -> usize {
    joints().iter().position(|(own, ..)| own == name).unwrap()
}

fn children_of(joint: usize) -> Vec<usize> {
    (1..joints().len()).filter(|&child| joints()[child].1 == joint).collect()
}

fn gltf(scale: f32) -> Value {
    let node = |(index, (name, _, offset)): (usize, (String, usize, Vec3))| json!({"name": name, "translation": offset * scale, "children": children_of(index)});
    let nodes: Vec<Value> = joints().into_iter().enumerate().map(node).collect();
    json!({"asset": {"version": "2.0"}, "skins": [{"joints": Vec::from_iter(0..nodes.len())}], "nodes": nodes})
}

fn add_node(file: &mut Value, parent: &str, node: Value) {
    let index = file["nodes"].as_array().unwrap().len();
    file["nodes"].as_array_mut().unwrap().push(node);
    file["nodes"][index_of(parent)]["children"].as_array_mut().unwrap().push(index.into());
}

/// In its one second the root goes 2 m forward and turns a quarter round.
fn walker() -> Value {
    use base64::Engine;
    let turned = Quat::from_rotation_y(std::f32::consts::FRAC_PI_2).to_array();
    let numbers = [&[0., 1., 0., 0., 0., 0., 0., 2., 0., 0., 0., 1.][..], &turned].concat();
    let data = base64::prelude::BASE64_STANDARD.encode(bytemuck::cast_slice(&numbers));
    let accessor = |start: usize, shape: &str| json!({"bufferView": 0, "byteOffset": start, "componentType": 5126, "count": 2, "type": shape});
    let channel = |sampler: usize, path: &str| json!({"sampler": sampler, "target": {"node": 0, "path": path}});
    let mut file = gltf(1.0);
    file["buffers"] = json!([{"uri": format!("data:;base64,{data}"), "byteLength": 64}]);
    file["bufferViews"] = json!([{"buffer": 0, "byteLength": 64}]);
    file["accessors"] = json!([accessor(0, "SCALAR"), accessor(8, "VEC3"), accessor(32, "VEC4")]);
    file["animations"] = json!([{
        "channels": [channel(0, "translation"), channel(1, "rotation")],
        "samplers": [{"input": 0, "output": 1}, {"input": 0, "output": 2}],
    }]);
    file
}

/// Runs a command that writes `out.glb`, and plays that.
struct Export(Rig);

impl Export {
    fn new(workspace: &Workspace, command: &str, character: &str, scene: &Value) -> Self {
        let outcome = workspace.pipe(&[command, character, "--scene", "-", "--out", "out.glb"], scene.to_string());
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        Self(load(&workspace.path("out.glb"), |_| {}).unwrap().rig)
    }

    fn joint(&self, name: &str, time: f32) -> glam::Affine3A {
        self.joint_in(&self.0.clips.last().unwrap().sample(&self.0, time).to_world(&self.0), name)
    }

    fn joint_in(&self, pose: &WorldPose, name: &str) -> glam::Affine3A {
        pose.0[self.0.joints.iter().position(|joint| joint.name == name).unwrap()]
    }
}

#[track_caller]
fn assert_near(found: impl Into<Vec3>, wanted: impl Into<Vec3>) {
    let (found, wanted) = (found.into(), wanted.into());
    assert!(found.abs_diff_eq(wanted, 1e-3), "{found} is not {wanted}");
}

#[test]
fn another_files_root_motion_stays_on_the_root_and_takes_its_markers_along() {
    let (workspace, mut target) = (Workspace::new(), gltf(0.5));
    add_node(&mut target, "root", json!({"name": "Marker", "translation": [0, 0, 1]}));
    workspace.write("walk.gltf", walker().to_string()).write("small.gltf", target.to_string());
    let scene = json!({"motions": ["walk.gltf"], "stance": {"clip": 0}, "hold_feet": false});
    let export = Export::new(&workspace, "bake", "small.gltf", &scene);
    assert_near(export.joint("root", 1.0).translation, Vec3::Z);
    assert_near(export.joint("Marker", 1.0).translation, vec3(1.0, 0.0, 1.0));
    assert_near(export.joint("Hips", 1.0).translation, vec3(0.0, 0.5, 1.0));
    assert!(
        (export.joint("root", 0.5).inverse() * export.joint("Hips", 0.5))
            .matrix3
            .abs_diff_eq(glam::Mat3A::IDENTITY, 1e-4)
    );
}

#[test]
fn constraints_follow_the_solve_into_an_export() {
    let (workspace, mut file) = (Workspace::new(), gltf(1.0));
    let follower = |name: &str, offset: Vec3, constraint: Value| json!({"name": name, "translation": offset, "extensions": {"VRMC_node_constraint": {"constraint": constraint}}});
    let aim = json!({"aim": {"source": index_of("LeftForeArm"), "aimAxis": "PositiveX"}});
    add_node(&mut file, "LeftShoulder", follower("Sleeve", Vec3::X * 0.15, aim));
    let rotation = json!({"rotation": {"source": index_of("LeftUpLeg")}});
    add_node(&mut file, "Hips", follower("Skirt", vec3(0.1, -0.05, 0.0), rotation));
    workspace.write("dressed.gltf", file.to_string());
    let moved = |offset: Vec3| json!({"offset": offset, "reach_translation": 1});
    let scene =
        json!({"effectors": {"LeftWrist": moved(vec3(-0.4, -0.4, 0.1)), "LeftAnkle": moved(vec3(0.0, 0.4, 0.3))}});
    let export = Export::new(&workspace, "solve", "dressed.gltf", &scene);
    assert!(export.joint("LeftArm", 0.0).x_axis.y < -0.5 && export.joint("LeftUpLeg", 0.0).y_axis.y < 0.8);
    assert_near(export.joint("Sleeve", 0.0).x_axis, export.joint("LeftArm", 0.0).x_axis);
    assert!(export.joint("Skirt", 0.0).abs_diff_eq(export.joint("LeftUpLeg", 0.0), 1e-4));
}

#[test]
fn a_bvh_in_any_unit_and_up_axis_is_exported_in_metres_with_y_up() {
    fn write(joint: usize, file_from_metres: &dyn Fn(Vec3) -> Vec3) -> String {
        let (name, _, offset) = &joints()[joint];
        let Vec3 { x, y, z } = file_from_metres(*offset);
        let below: String = children_of(joint).into_iter().map(|child| write(child, file_from_metres)).collect();
        let channels = if joint == 1 { "CHANNELS 3 Xposition Yposition Zposition\n" } else { "" };
        format!("{} {name}\n{{\nOFFSET {x} {y} {z}\n{channels}{below}}}\n", if joint == 1 { "ROOT" } else { "JOINT" })
    }
    let z_up = Quat::from_rotation_x(std::f32::consts::FRAC_PI_2);
    for (units, turn) in [(100.0, z_up), (1.0 / 0.0254, Quat::IDENTITY), (1000.0, Quat::IDENTITY), (17.0, z_up)] {
        let file_from_metres = |point: Vec3| turn * point * units;
        let frames =
            [Vec3::Y, vec3(0.0, 1.0, 2.0)].map(file_from_metres).map(|at| format!("{} {} {}\n", at.x, at.y, at.z));
        let text =
            format!("HIERARCHY\n{}MOTION\nFrames: 2\nFrame Time: 1\n{}", write(1, &file_from_metres), frames.concat());
        let workspace = Workspace::new();
        let export =
            Export::new(workspace.write("walk.bvh", text), "bake", "walk.bvh", &json!({"stance": {"clip": 0}}));
        assert_near(export.joint("Head", 1.0).translation, vec3(0.0, 1.6, 2.0));
        let own_clip = export.0.clips[0].sample(&export.0, 1.0).to_world(&export.0);
        assert_near(export.joint_in(&own_clip, "Head").translation, vec3(0.0, 1.6, 2.0));
        let rest = limber_rig::LocalPose::rest(&export.0).to_world(&export.0);
        assert_near(export.joint_in(&rest, "Head").translation, vec3(0.0, 1.6, 0.0));
    }
}

#[test]
fn the_name_of_the_output_chooses_its_form() {
    let workspace = Workspace::new();
    let scene = json!({"effectors": {"LeftWrist": {"offset": [-0.2, 0.1, 0.2], "reach_translation": 1}}});
    let solved = workspace.solve(&scene, &["--out", "posed.GLTF"]);
    let text: Value = serde_json::from_slice(&std::fs::read(workspace.path("posed.GLTF")).unwrap()).unwrap();
    assert_eq!(text["animations"][3]["name"], "Limber pose");
    let played = workspace.solve(&json!({"stance": {"clip": 3}}), &["posed.GLTF"]);
    assert_near(position(&played, "LeftHand"), position(&solved, "LeftHand"));

    workspace.write("walk.blend", "the take");
    for command in ["solve", "bake"] {
        workspace
            .pipe(&[command, "--scene", "-", "--out", "walk.blend"], "{}")
            .assert_fails(1, ".glb, .gltf, .fbx or .bvh");
    }
    assert_eq!(std::fs::read(workspace.path("walk.blend")).unwrap(), b"the take");
}

#[test]
fn a_bake_of_a_files_own_clip_keeps_its_morph_weights() {
    let Some(path) = corpus::path("../cases/morph_clip.glb") else { return };
    let scene = json!({"stance": {"clip": 0, "time": 0.5}});
    for (command, time) in [("bake", 0.5), ("solve", 0.0)] {
        let Export(rig) = Export::new(&Workspace::new(), command, path.to_str().unwrap(), &scene);
        let wanted = rig.clips[0].morph_weights(&rig.meshes[0], 0.5);
        assert!(wanted[0] > 0.0 && rig.clips[1].morph_weights(&rig.meshes[0], time) == wanted);
    }
}

#[test]
fn what_is_not_run_or_not_exported_is_named() {
    let (workspace, mut target, mut source) = (Workspace::new(), gltf(1.0), walker());
    let constraint = json!({"rotation": {"source": index_of("RightArm")}});
    target["nodes"][index_of("LeftArm")]["extensions"] = json!({"VRMC_node_constraint": {"constraint": constraint}});
    source["animations"][0]["channels"][1] = json!({"sampler": 0, "target": {"node": 0, "path": "weights"}});
    workspace.write("walk.gltf", source.to_string()).write("hero.gltf", target.to_string());
    let scene = json!({"motions": ["walk.gltf"], "stance": {"clip": 0}});
    let outcome = workspace.pipe(&["bake", "hero.gltf", "--scene", "-", "--out", "out.glb"], scene.to_string());
    let said = ["constraint of node \"LeftArm\" is not run", "morph and material channels of \"Clip 0\""];
    assert!(outcome.status == 0 && said.iter().all(|words| outcome.stderr.contains(words)), "{outcome:?}");
}
