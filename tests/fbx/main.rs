//! FBX in, and FBX, GLB and BVH out.

#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../files/poses.rs"]
#[allow(dead_code, reason = "the glTF tests use the rest")]
mod poses;
#[path = "../files/soundness.rs"]
mod soundness;

mod damaged;
mod export;
mod features;
mod samples;
mod sdk;
mod sketch;

use std::path::{Path, PathBuf};

use glam::Vec3;
use limber_rig::files::{LoadedFile, load, load_bytes};
use limber_rig::{Joint, JointId, LocalPose, Rig, WorldPose};

fn sample(name: &str) -> Option<PathBuf> {
    corpus::path("../samples/fbx").map(|folder| folder.join(name))
}

fn samples() -> Vec<PathBuf> {
    let Some(folder) = sample("") else { return Vec::new() };
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == "fbx")).collect();
    paths.sort();
    assert!(paths.len() >= 12);
    paths
}

fn open(path: &Path) -> LoadedFile {
    load(path, |_| {}).inspect(|loaded| soundness::assert_sound(&loaded.rig)).unwrap_or_else(|error| panic!("{error}"))
}

fn reopen(file: Vec<u8>) -> LoadedFile {
    load_bytes("file", file)
        .inspect(|loaded| soundness::assert_sound(&loaded.rig))
        .unwrap_or_else(|error| panic!("{error}"))
}

fn joint(rig: &Rig, name: &str) -> JointId {
    rig.joint_ids().find(|&joint| rig.joint(joint).name == name).unwrap_or_else(|| panic!("there is no {name}"))
}

fn rest(rig: &Rig) -> WorldPose {
    LocalPose::rest(rig).to_world(rig)
}

/// Of the last clip.
fn played(rig: &Rig, time: f32) -> WorldPose {
    rig.clips.last().unwrap().sample(rig, time).to_world(rig)
}

/// The furthest that a joint of `one` is from its namesake in `other`, in mm for a skeleton of 1.8 m. Every bone must have
/// one.
fn error_mm((one, one_pose): (&Rig, &WorldPose), (other, other_pose): (&Rig, &WorldPose)) -> f32 {
    let name = |joint: &Joint| {
        if joint.name.is_empty() { format!("Node{}", joint.source_index) } else { joint.name.replace(' ', "_") }
    };
    let miss = |joint: JointId| {
        let wanted = name(one.joint(joint));
        let namesakes = other.joint_ids().filter(|&it| name(other.joint(it)) == wanted);
        let miss = namesakes.map(|it| other_pose.position(it).distance(one_pose.position(joint))).reduce(f32::min);
        assert!(miss.is_some() || !one.joint(joint).is_bone, "{wanted} is lost");
        miss
    };
    let size = rest(one).longest_side(one.joint_ids().filter(|&joint| one.joint(joint).is_bone));
    one.joint_ids().filter_map(miss).reduce(f32::max).unwrap() * 1800.0 / size
}

#[track_caller]
fn assert_near(one: Vec3, other: Vec3) {
    assert!(one.distance(other) < 1e-5, "{one} is not {other}");
}
