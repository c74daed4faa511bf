//! Takes, with their layers merged and their curves made linear at the file's frames.

use glam::{Quat, Vec3};

use super::keys::{constant, joined, sampled};
use super::nodes::Hierarchy;
use super::parse;
use super::space::{rotation, vector};
use crate::files::Cause;
use crate::files::error::damaged;
use crate::files::limits::{self, Budget};
use crate::{Clip, Keys, Rig, Trs};

/// For a file that states none.
const USUAL_FRAME_RATE: f64 = 30.0;
/// Two keys that are more frames apart are joined by this many straight pieces.
const MOST_PIECES: usize = 1024;

pub(super) struct Take<'a> {
    pub stack: &'a ufbx::AnimStack,
    /// The second of the file's timeline that is the clip's 0.
    pub start: f64,
    pub duration: f64,
    frame_rate: f64,
    /// By place in the hierarchy; `None` for a node with no keys.
    pub motions: Vec<Option<Motion>>,
}

/// A node's transform in its parent, in metres along the file's axes.
#[derive(Clone)]
pub(super) struct Motion {
    pub translation: Keys<Vec3>,
    pub rotation: Keys<Quat>,
    pub scale: Keys<Vec3>,
}

impl Motion {
    pub fn still(at: Trs) -> Self {
        Self { translation: constant(at.translation), rotation: constant(at.rotation), scale: constant(at.scale) }
    }
}

pub(super) fn frame_rate(scene: &ufbx::Scene) -> f64 {
    Some(scene.settings.frames_per_second).filter(|rate| (1.0..=1000.0).contains(rate)).unwrap_or(USUAL_FRAME_RATE)
}

/// Those that have keys.
pub(super) fn read<'a>(scene: &'a ufbx::Scene, hierarchy: &Hierarchy, budget: &Budget) -> Result<Vec<Take<'a>>, Cause> {
    let has_keys = |stack: &&ufbx::AnimStack| {
        let values = stack.layers.iter().flat_map(|layer| &layer.anim_values);
        values.flat_map(|value| value.curves.iter().flatten()).any(|curve| !curve.keyframes.is_empty())
    };
    let read = |stack: &'a ufbx::AnimStack| {
        Take::read(scene, stack, hierarchy, budget)
            .map_err(|cause| cause.within(format!("take {:?}", stack.element.name)))
    };
    scene.anim_stacks.into_iter().filter(has_keys).map(read).collect()
}

impl<'a> Take<'a> {
    fn read(
        scene: &ufbx::Scene,
        stack: &'a ufbx::AnimStack,
        hierarchy: &Hierarchy,
        budget: &Budget,
    ) -> Result<Self, Cause> {
        budget.spend(hierarchy.nodes.len(), size_of::<Motion>())?;
        let frame_rate = frame_rate(scene);
        let options = ufbx::BakeOpts {
            temp_allocator: parse::allocator(budget),
            result_allocator: parse::allocator(budget),
            resample_rate: frame_rate,
            minimum_sample_rate: 0.99 * frame_rate,
            max_keyframe_segments: MOST_PIECES,
            ..Default::default()
        };
        let baked = ufbx::bake_anim(scene, &stack.anim, options).map_err(|error| parse::cause(&error, budget))?;
        budget.spend(baked.metadata.result_memory_used, 1)?;
        let (start, end) = if stack.time_begin < stack.time_end {
            (stack.time_begin, stack.time_end)
        } else {
            (baked.key_time_min, baked.key_time_max.max(baked.key_time_min))
        };
        if !(0.0..=f64::from(limits::CLIP_SECONDS)).contains(&(end - start)) {
            return Err(Cause::OverLimit(format!(
                "it is longer than the limit of {} hours",
                limits::CLIP_SECONDS / 3600.0
            )));
        }
        let mut take =
            Self { stack, start, duration: end - start, frame_rate, motions: vec![None; hierarchy.nodes.len()] };
        for node in &baked.nodes {
            if let Some(place) = hierarchy.place_of(node.typed_id) {
                let name = &hierarchy.nodes[place].source.element.name;
                let motion = take.motion(node, hierarchy, budget);
                take.motions[place] = Some(motion.map_err(|cause| cause.within(format!("node {name:?}")))?);
            }
        }
        Ok(take)
    }

    fn motion(&self, node: &ufbx::BakedNode, hierarchy: &Hierarchy, budget: &Budget) -> Result<Motion, Cause> {
        let vectors = |keys: &[ufbx::BakedVec3], convert: &dyn Fn(ufbx::Vec3) -> Vec3| {
            let value_at = |time| convert(ufbx::evaluate_baked_vec3(keys, self.start + time));
            sampled(self.within(keys.iter().map(|key| key.time)), value_at, budget)
        };
        let turns = &node.rotation_keys;
        if node.translation_keys.is_empty() || turns.is_empty() || node.scale_keys.is_empty() {
            return Err(damaged!("its keys have no times"));
        }
        let turn_at = |time| rotation(ufbx::evaluate_baked_quat(turns, self.start + time));
        let mut motion = Motion {
            translation: vectors(&node.translation_keys, &|point| hierarchy.space.point(point))?,
            rotation: sampled(self.within(turns.iter().map(|key| key.time)), turn_at, budget)?,
            scale: vectors(&node.scale_keys, &|scale| vector(scale).as_vec3())?,
        };
        let numbers = [
            bytemuck::cast_slice(&motion.translation.values),
            bytemuck::cast_slice(&motion.rotation.values),
            bytemuck::cast_slice(&motion.scale.values),
        ];
        if !numbers.into_iter().all(limits::in_range) {
            return Err(damaged!("a key is NaN or absurdly large"));
        }
        // Scales multiply and divide down a chain, which is not linear between keys that are far apart.
        if motion.scale.times.len() > 1 {
            motion.scale = joined(
                [&motion.scale, &self.on_frames(|time| Vec3::splat(time as f32), budget)?],
                |scale, _| scale,
                budget,
            )?;
        }
        Ok(motion)
    }

    /// `value_at` on each frame of the clip, and at its end.
    pub fn on_frames<T: Copy + PartialEq>(
        &self,
        value_at: impl Fn(f64) -> T,
        budget: &Budget,
    ) -> Result<Keys<T>, Cause> {
        let frames = (self.duration * self.frame_rate).ceil() as u32;
        // Paid for first, so that an absurd length is refused at once.
        budget.spend(frames as usize, size_of::<ufbx::BakedVec3>())?;
        sampled((0..=frames).map(|frame| (f64::from(frame) / self.frame_rate).min(self.duration)), value_at, budget)
    }

    /// The clip's two ends, and between them those of the timeline's `times` that it spans.
    fn within(&self, times: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        const SAME_TIME: f64 = 1e-6;
        let inner =
            times.map(|time| time - self.start).filter(|time| (SAME_TIME..self.duration - SAME_TIME).contains(time));
        [0.0].into_iter().chain(inner).chain([self.duration])
    }

    pub fn into_clip(self, hierarchy: &Hierarchy, rig: &Rig, budget: &Budget) -> Result<Clip, Cause> {
        Ok(Clip {
            name: self.stack.element.name.to_string(),
            duration: self.duration as f32,
            channels: hierarchy.channels(self.motions, Some(rig), budget)?,
            value_channels: Vec::new(),
        })
    }
}
