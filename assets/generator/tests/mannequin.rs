//! The committed file is the generator's, and the figure stands and moves as promised.

use glam::Vec3;
use mannequin_generator::pose::Pose;
use mannequin_generator::skeleton::{JointId, Skeleton};
use mannequin_generator::{body, clips, glb};
use serde_json::Value;

/// Sines and powers differ in their last bits between platforms, and normals magnify that.
const TOLERANCE: f64 = 1e-3;

fn chunks(glb: &[u8]) -> (Value, &[u8]) {
    let length = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
    (serde_json::from_slice(&glb[20..20 + length]).unwrap(), &glb[28 + length..])
}

fn alike(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < TOLERANCE,
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| alike(a, b)),
        (Value::Object(a), Value::Object(b)) => a.keys().eq(b.keys()) && a.iter().all(|(key, a)| alike(a, &b[key])),
        _ => a == b,
    }
}

#[test]
fn the_committed_file_matches_the_generator() {
    const ADVICE: &str = "run `cargo run -p mannequin-generator`";
    let generated = glb();
    let (document, bytes) = chunks(&generated);
    let (committed_document, committed_bytes) = chunks(include_bytes!("../../mannequin.glb"));
    assert!(alike(&document, &committed_document), "the JSON differs: {ADVICE}");

    let accessors = document["accessors"].as_array().unwrap();
    for (index, view) in document["bufferViews"].as_array().unwrap().iter().enumerate() {
        let [start, length] = ["byteOffset", "byteLength"].map(|key| view[key].as_u64().unwrap() as usize);
        let (ours, theirs) = (&bytes[start..][..length], &committed_bytes[start..][..length]);
        let float = |word: &[u8]| f64::from(f32::from_le_bytes(word.try_into().unwrap()));
        let same = if accessors.iter().any(|it| it["bufferView"] == index && it["componentType"] == 5126) {
            ours.chunks(4).zip(theirs.chunks(4)).all(|(a, b)| (float(a) - float(b)).abs() < TOLERANCE)
        } else {
            ours == theirs
        };
        assert!(same, "buffer view {index} differs: {ADVICE}");
    }
}

#[test]
fn inverse_bind_matrices_are_exactly_affine() {
    let (document, bytes) = chunks(include_bytes!("../../mannequin.glb"));
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let accessor = &document["accessors"][number(&document["skins"][0]["inverseBindMatrices"])];
    let view = &document["bufferViews"][number(&accessor["bufferView"])];
    for matrix in bytes[number(&view["byteOffset"])..][..number(&view["byteLength"])].chunks(64) {
        let last_row = [12, 28, 44, 60].map(|at| f32::from_le_bytes(matrix[at..at + 4].try_into().unwrap()));
        assert_eq!(last_row, [0.0, 0.0, 0.0, 1.0]);
    }
}

fn skin(skeleton: &Skeleton, body: &body::Body, pose: &Pose) -> Vec<Vec3> {
    let world: Vec<_> = (0..skeleton.joints.len()).map(|joint| pose.world(JointId(joint))).collect();
    let carry = |point: Vec3, JointId(at)| world[at].0 + world[at].1 * (point - skeleton.joints[at].position);
    (body.forms.vertices.iter())
        .map(|vertex| vertex.weights.iter().map(|&(joint, weight)| carry(vertex.position, joint) * weight).sum())
        .collect()
}

fn lowest(points: &[Vec3]) -> f32 {
    points.iter().map(|point| point.y).fold(f32::MAX, f32::min)
}

#[test]
fn it_stands_on_the_floor_and_is_180_cm_tall() {
    let skeleton = Skeleton::build();
    let points = skin(&skeleton, &body::carve(&skeleton), &Pose::t_stance(&skeleton));
    assert!(lowest(&points).abs() < 1e-5);
    assert!((points.iter().map(|point| point.y).fold(0.0, f32::max) - 1.8).abs() < 1e-4);
}

#[test]
fn clips_loop_with_a_foot_on_the_floor_and_none_under_it() {
    let skeleton = Skeleton::build();
    let body = body::carve(&skeleton);
    for clip in clips::animate(&skeleton) {
        let frames: Vec<_> = clip.frames.iter().map(|pose| skin(&skeleton, &body, pose)).collect();
        assert!(frames.first() == frames.last(), "{} does not loop", clip.name);
        for (frame, points) in frames.iter().enumerate() {
            assert!(lowest(points).abs() < 0.001, "{} frame {frame}: {}", clip.name, lowest(points));
        }
    }
}

#[test]
fn whatever_touches_the_floor_moves_with_it() {
    let skeleton = Skeleton::build();
    let body = body::carve(&skeleton);
    for clip in clips::animate(&skeleton) {
        let frames: Vec<_> = clip.frames.iter().map(|pose| skin(&skeleton, &body, pose)).collect();
        let floor_step = if clip.name == "Walk" { Vec3::NEG_Z * 1.24 / (frames.len() - 1) as f32 } else { Vec3::ZERO };
        for (frame, pair) in frames.windows(2).enumerate() {
            let touching = pair[0].iter().zip(&pair[1]).filter(|(from, to)| from.y.max(to.y) < 0.0002);
            let slide = touching.map(|(from, to)| (to - from).distance(floor_step)).fold(0.0, f32::max);
            assert!(slide < 0.002, "{} frame {frame} slides {slide} m", clip.name);
        }
    }
}
