//! One glTF animation in the making.

use glam::{Quat, Vec3};
use serde_json::{Map, Value, json};

use super::glb::Glb;
use crate::{Curve, Interpolation, ValueChannel};

pub(super) struct ClipWriter<'a> {
    pub glb: &'a mut Glb,
    pub channels: Vec<Value>,
    pub samplers: Vec<Value>,
    /// What the animation has beside its name, channels and samplers.
    pub other_members: Map<String, Value>,
    /// The accessor of the clip's own times.
    pub times: usize,
    /// The times that were last written, and their accessor. Curves in a row mostly share theirs.
    last_times: (Vec<f32>, usize),
}

/// What glTF calls the property that a curve moves.
pub(super) fn path_of(curve: &Curve) -> &'static str {
    match curve {
        Curve::Translation(_) => "translation",
        Curve::Rotation(_) => "rotation",
        Curve::Scale(_) => "scale",
    }
}

impl<'a> ClipWriter<'a> {
    pub fn new(glb: &'a mut Glb, times: &[f32]) -> Self {
        let (accessor, (channels, samplers, other_members)) = (glb.push_times(times), Default::default());
        Self { glb, channels, samplers, other_members, times: accessor, last_times: (times.to_vec(), accessor) }
    }

    /// Linear keys at the clip's times.
    pub fn vectors(&mut self, node: usize, path: &str, values: impl Iterator<Item = Vec3>) {
        let output = self.glb.push_floats(&values.map(|value| value.to_array()).collect::<Vec<_>>());
        self.node_channel(node, path, [self.times, output], Interpolation::Linear);
    }

    /// Linear keys at the clip's times.
    pub fn rotations(&mut self, node: usize, values: impl Iterator<Item = Quat>) {
        let output = self.glb.push_floats(&with_near_signs(values));
        self.node_channel(node, "rotation", [self.times, output], Interpolation::Linear);
    }

    /// With its own times and interpolation.
    pub fn curve(&mut self, node: usize, curve: &Curve) {
        if self.last_times.0 != curve.times() {
            self.last_times = (curve.times().to_vec(), self.glb.push_times(curve.times()));
        }
        let (output, interpolation) = match curve {
            Curve::Translation(keys) | Curve::Scale(keys) => {
                (self.glb.push_floats::<3>(bytemuck::cast_slice(&keys.values)), keys.interpolation)
            }
            Curve::Rotation(keys) if keys.interpolation == Interpolation::Cubic => {
                (self.glb.push_floats::<4>(bytemuck::cast_slice(&keys.values)), keys.interpolation)
            }
            Curve::Rotation(keys) => {
                (self.glb.push_floats(&with_near_signs(keys.values.iter().copied())), keys.interpolation)
            }
        };
        self.node_channel(node, path_of(curve), [self.last_times.1, output], interpolation);
    }

    /// At the times of the weight that has most keys.
    pub fn morph_weights(&mut self, channel: &ValueChannel) {
        let times = channel.components.iter().map(|keys| &keys.times).max_by_key(|times| times.len());
        let Some((morphed, times)) = channel.morphed.zip(times) else { return };
        let weights: Vec<f32> = times.iter().flat_map(|&time| channel.sample(time)).collect();
        let accessors = [self.glb.push_times(times), self.glb.push_floats::<1>(weights.as_chunks().0)];
        self.node_channel(morphed.holder.0, "weights", accessors, Interpolation::Linear);
    }

    fn node_channel(&mut self, node: usize, path: &str, [input, output]: [usize; 2], interpolation: Interpolation) {
        let interpolation = match interpolation {
            Interpolation::Step => "STEP",
            Interpolation::Linear => "LINEAR",
            Interpolation::Cubic => "CUBICSPLINE",
        };
        self.channels.push(json!({"sampler": self.samplers.len(), "target": {"node": node, "path": path}}));
        self.samplers.push(json!({"input": input, "output": output, "interpolation": interpolation}));
    }

    pub fn finish(self, name: &str) {
        let mut animation = Value::Object(self.other_members);
        animation["name"] = name.into();
        animation["channels"] = self.channels.into();
        animation["samplers"] = self.samplers.into();
        self.glb.push("animations", animation);
    }
}

/// Each takes the sign nearer to the key before it, for players that blend the four numbers as they are.
fn with_near_signs(values: impl Iterator<Item = Quat>) -> Vec<[f32; 4]> {
    let mut earlier = Quat::IDENTITY;
    let nearer = |value: Quat| {
        earlier = if value.dot(earlier) < 0.0 { -value } else { value };
        earlier.to_array()
    };
    values.map(nearer).collect()
}
