//! Packs the skeleton, body and clips as binary glTF.

use glam::{Affine3A, Mat4, Quat, Vec3};
use serde_json::{Value, json};

use crate::body::Body;
use crate::clips::Clip;
use crate::skeleton::{Joint, JointId, Skeleton};
use crate::surface::Surface;
use crate::wood;

const UNSIGNED_BYTE: u32 = 5121;
const UNSIGNED_SHORT: u32 = 5123;
const FLOAT: u32 = 5126;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;

pub fn write(skeleton: &Skeleton, body: &Body, clips: &[Clip]) -> Vec<u8> {
    let mut buffer = Buffer::default();
    let primitives = [buffer.primitive(&body.forms, 0), buffer.primitive(&body.joints, 1)];
    // Inverted as an affine map: glTF wants a last row of exactly (0, 0, 0, 1).
    let inverse_bind =
        |joint: &Joint| Mat4::from(Affine3A::from_rotation_translation(joint.rotation, joint.position).inverse());
    let inverse_binds = buffer.floats(skeleton.joints.iter().map(|joint| inverse_bind(joint).to_cols_array()), None);
    let animations: Vec<_> = clips.iter().map(|clip| buffer.animation(skeleton, clip)).collect();
    let grain = buffer.view(&wood::grain_png(), None);

    let joints: Vec<_> = (0..skeleton.joints.len()).collect();
    let mut nodes: Vec<_> = joints.iter().map(|&joint| node(skeleton, JointId(joint))).collect();
    nodes.push(json!({"name": "Mannequin", "mesh": 0, "skin": 0}));
    let document = json!({
        "asset": {"version": "2.0", "generator": "Limber's mannequin generator"},
        "scene": 0,
        "scenes": [{"name": "Mannequin", "nodes": [0, joints.len()]}],
        "nodes": nodes,
        "meshes": [{"name": "Mannequin", "primitives": primitives}],
        "skins": [{"joints": joints, "skeleton": 0, "inverseBindMatrices": inverse_binds}],
        "materials": [material("Maple", [0.7, 0.44, 0.215], 0.44), material("Walnut", [0.17, 0.075, 0.034], 0.4)],
        "textures": [{"source": 0, "sampler": 0}],
        "samplers": [{"magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR}],
        "images": [{"name": "Grain", "bufferView": grain, "mimeType": "image/png"}],
        "animations": animations,
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{"byteLength": buffer.bytes.len()}],
    });

    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let header = [*b"glTF", word(2), word(28 + text.len() + buffer.bytes.len())].concat();
    [&header[..], &word(text.len()), b"JSON", &text, &word(buffer.bytes.len()), b"BIN\0", &buffer.bytes].concat()
}

fn material(name: &str, [red, green, blue]: [f64; 3], roughness: f64) -> Value {
    json!({"name": name, "pbrMetallicRoughness": {
        "baseColorFactor": [red, green, blue, 1.0],
        "baseColorTexture": {"index": 0},
        "metallicFactor": 0.0,
        "roughnessFactor": roughness,
    }})
}

/// A joint's translation and rotation in its parent's space, after `turn` about the world's axes.
fn local(skeleton: &Skeleton, id: JointId, turn: Quat) -> (Vec3, Quat) {
    let joint = &skeleton.joints[id.0];
    let parent = joint.parent.map(|parent| &skeleton.joints[parent.0]);
    let (origin, parent_from_world) =
        parent.map_or((Vec3::ZERO, Quat::IDENTITY), |parent| (parent.position, parent.rotation.inverse()));
    (parent_from_world * (joint.position - origin), (parent_from_world * turn * joint.rotation).normalize())
}

fn node(skeleton: &Skeleton, id: JointId) -> Value {
    let (translation, rotation) = local(skeleton, id, Quat::IDENTITY);
    let short = |number: f32| (f64::from(number) * 1e7).round() / 1e7 + 0.0;
    let mut node = json!({
        "name": skeleton.joints[id.0].name,
        "translation": translation.to_array().map(short),
        "rotation": rotation.to_array().map(short),
    });
    let children: Vec<_> = (0..skeleton.joints.len()).filter(|&at| skeleton.joints[at].parent == Some(id)).collect();
    if !children.is_empty() {
        node["children"] = json!(children);
    }
    node
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Buffer {
    fn primitive(&mut self, surface: &Surface, material: usize) -> Value {
        let target = Some(VERTEX_BUFFER);
        let influences = surface.vertices.iter().map(|vertex| {
            let mut used = vertex.weights.iter().copied().filter(|&(_, weight)| weight > 0.0);
            [(); 4].map(|()| used.next().unwrap_or((JointId(0), 0.0)))
        });
        let joints: Vec<u8> = influences.clone().flatten().map(|(joint, _)| joint.0 as u8).collect();
        let corners: Vec<u8> = surface.triangles.iter().flatten().flat_map(|&at| (at as u16).to_le_bytes()).collect();
        json!({
            "attributes": {
                "POSITION": self.bounded(surface.vertices.iter().map(|vertex| vertex.position.to_array()), target),
                "NORMAL": self.floats(surface.normals().iter().map(Vec3::to_array), target),
                "TEXCOORD_0": self.floats(surface.vertices.iter().map(|vertex| vertex.uv.to_array()), target),
                "JOINTS_0": self.accessor(&joints, UNSIGNED_BYTE, 4, surface.vertices.len(), target),
                "WEIGHTS_0": self.floats(influences.map(|four| four.map(|(_, weight)| weight)), target),
            },
            "indices": self.accessor(&corners, UNSIGNED_SHORT, 1, corners.len() / 2, Some(INDEX_BUFFER)),
            "material": material,
        })
    }

    fn animation(&mut self, skeleton: &Skeleton, clip: &Clip) -> Value {
        let last = (clip.frames.len() - 1) as f32;
        let times = self.bounded((0..clip.frames.len()).map(|frame| [clip.seconds * (frame as f32 / last)]), None);
        let hips = clip.frames.iter().map(|pose| (skeleton.joints[0].position + pose.travel).to_array());
        let mut tracks = vec![(0, "translation", self.floats(hips, None))];
        for joint in 0..skeleton.joints.len() {
            if clip.frames.iter().any(|pose| pose.turns[joint] != Quat::IDENTITY) {
                let keys = clip.frames.iter().map(|pose| local(skeleton, JointId(joint), pose.turns[joint]).1);
                tracks.push((joint, "rotation", self.floats(keys.map(|key| key.to_array()), None)));
            }
        }
        let (samplers, channels): (Vec<_>, Vec<_>) = (tracks.iter().enumerate())
            .map(|(sampler, (node, path, output))| {
                let channel = json!({"sampler": sampler, "target": {"node": node, "path": path}});
                (json!({"input": times, "output": output}), channel)
            })
            .unzip();
        json!({"name": clip.name, "samplers": samplers, "channels": channels})
    }

    /// glTF asks for the bounds of positions and key times.
    fn bounded<const N: usize>(&mut self, rows: impl Iterator<Item = [f32; N]> + Clone, target: Option<u32>) -> usize {
        let accessor = self.floats(rows.clone(), target);
        for (key, pick) in [("min", f32::min as fn(f32, f32) -> f32), ("max", f32::max)] {
            self.accessors[accessor][key] = (0..N).map(|at| rows.clone().map(|row| row[at]).reduce(pick)).collect();
        }
        accessor
    }

    fn floats<const N: usize>(&mut self, rows: impl Iterator<Item = [f32; N]>, target: Option<u32>) -> usize {
        let bytes: Vec<u8> = rows.flatten().flat_map(f32::to_le_bytes).collect();
        self.accessor(&bytes, FLOAT, N, bytes.len() / (4 * N), target)
    }

    fn accessor(&mut self, bytes: &[u8], component: u32, width: usize, count: usize, target: Option<u32>) -> usize {
        let shape = match width {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{width}"),
        };
        let view = self.view(bytes, target);
        self.accessors.push(json!({"bufferView": view, "componentType": component, "type": shape, "count": count}));
        self.accessors.len() - 1
    }

    fn view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view = json!({"buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len()});
        if let Some(target) = target {
            view["target"] = json!(target);
        }
        self.views.push(view);
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }
}
