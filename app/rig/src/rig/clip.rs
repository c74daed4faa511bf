//! Keyed motion, and its value at any time.

use std::ops::{Add, Mul};

use glam::{FloatExt, Quat, Vec3};

use super::{JointId, LocalPose, Mesh, Morph, Rig};

#[derive(Clone, Debug, Default)]
pub struct Clip {
    pub name: String,
    /// Seconds.
    pub duration: f32,
    pub channels: Vec<Channel>,
    pub value_channels: Vec<ValueChannel>,
}

/// A channel of the file that moves no joint: morph weights, a material's colour, a camera in another scene.
#[derive(Clone, Debug)]
pub struct ValueChannel {
    /// Its place among the channels of its animation in the source file.
    pub source_index: usize,
    pub morphed: Option<Morphed>,
    /// The keys of each number in the value. None if they cannot be read.
    pub components: Vec<Keys<f32>>,
}

/// The morph targets whose weights a channel gives: those of the mesh at `holder`, from `first_target` on.
#[derive(Clone, Copy, Debug)]
pub struct Morphed {
    pub holder: JointId,
    pub first_target: usize,
}

#[derive(Clone, Debug)]
pub struct Channel {
    pub joint: JointId,
    pub curve: Curve,
}

#[derive(Clone, Debug)]
pub enum Curve {
    Translation(Keys<Vec3>),
    Rotation(Keys<Quat>),
    Scale(Keys<Vec3>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Step,
    Linear,
    Cubic,
}

#[derive(Clone, Debug)]
pub struct Keys<T> {
    pub interpolation: Interpolation,
    /// Seconds, rising; never empty.
    pub times: Vec<f32>,
    /// One for each time; for cubic keys three: in-tangent, value, out-tangent.
    pub values: Vec<T>,
}

impl Clip {
    /// The pose at `time`, which is held beyond either end. Joints with no channel are at rest.
    pub fn sample(&self, rig: &Rig, time: f32) -> LocalPose {
        let mut pose = LocalPose::rest(rig);
        for channel in &self.channels {
            let local = &mut pose[channel.joint];
            match &channel.curve {
                Curve::Translation(keys) => local.translation = keys.sample(time, Vec3::lerp),
                Curve::Scale(keys) => local.scale = keys.sample(time, Vec3::lerp),
                Curve::Rotation(keys) => {
                    let unit = glam::Vec4::from(keys.sample(time, Quat::slerp)).try_normalize();
                    local.rotation = unit.map_or(local.rotation, Quat::from_vec4);
                }
            }
        }
        pose
    }

    /// The weight at `time` of each of the mesh's morphs.
    pub fn morph_weights(&self, mesh: &Mesh, time: f32) -> Vec<f32> {
        let weight = |morph: &Morph| {
            self.morph_keys(mesh.holder, morph.target).map_or(morph.rest_weight, |keys| keys.sample(time, f32::lerp))
        };
        mesh.morphs.iter().map(weight).collect()
    }

    pub(crate) fn morph_keys(&self, holder: JointId, target: usize) -> Option<&Keys<f32>> {
        self.value_channels.iter().rev().find_map(|channel| {
            let morphed = channel.morphed.filter(|morphed| morphed.holder == holder)?;
            channel.components.get(target.checked_sub(morphed.first_target)?)
        })
    }

    /// The whole frames a second at which its longest curve is evenly keyed, if it is.
    pub fn key_rate(&self) -> Option<f32> {
        let times = self.channels.iter().map(|channel| channel.curve.times()).max_by_key(|times| times.len())?;
        let step = (times[times.len() - 1] - times[0]) / (times.len() - 1) as f32;
        let is_even = times.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.05 * step);
        Some(step.recip().round()).filter(|rate| is_even && (10.0..=1000.0).contains(rate))
    }
}

impl ValueChannel {
    pub fn sample(&self, time: f32) -> Vec<f32> {
        self.components.iter().map(|keys| keys.sample(time, f32::lerp)).collect()
    }
}

impl Curve {
    pub fn times(&self) -> &[f32] {
        match self {
            Self::Translation(keys) | Self::Scale(keys) => &keys.times,
            Self::Rotation(keys) => &keys.times,
        }
    }
}

impl<T: Copy + Add<Output = T> + Mul<f32, Output = T>> Keys<T> {
    pub(crate) fn sample(&self, time: f32, blend: fn(T, T, f32) -> T) -> T {
        let value = |key: usize| match self.interpolation {
            Interpolation::Cubic => self.values[3 * key + 1],
            _ => self.values[key],
        };
        let next = self.times.partition_point(|&key_time| key_time <= time);
        if next == 0 || next == self.times.len() {
            return value(next.saturating_sub(1));
        }
        let span = self.times[next] - self.times[next - 1];
        let t = (time - self.times[next - 1]) / span;
        match self.interpolation {
            Interpolation::Step => value(next - 1),
            Interpolation::Linear => blend(value(next - 1), value(next), t),
            Interpolation::Cubic => {
                let ease = t * t * (3.0 - 2.0 * t);
                let leaving = self.values[3 * next - 1] * (span * t * (1.0 - t) * (1.0 - t));
                let arriving = self.values[3 * next] * (span * t * t * (t - 1.0));
                value(next - 1) * (1.0 - ease) + value(next) * ease + leaving + arriving
            }
        }
    }
}
