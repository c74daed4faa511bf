//! BVH: the bones and their motion.
//!
//! A BVH has no rest rotation and no scale. So an offset is a bone in the rest pose along the world's axes, a rotation is
//! the turn from that pose, and whatever else moves a joint goes into position channels.

use std::fmt::Write;

use glam::{DQuat, DVec3};
use ik_core::Transform;

use super::{ExportError, Frames};
use crate::files::Source;
use crate::{JointId, LocalPose, Rig, RotationOrder, WorldPose};

/// A BVH lists them the other way round.
const ORDER: RotationOrder = RotationOrder::Yxz;
/// A joint that strays less from its offset, as a share of the skeleton's size, gets no position channels.
const ROUNDING: f64 = 4e-6;

struct Bone {
    /// `None` for the root that joins several skeletons.
    joint: Option<JointId>,
    /// A place in the list of bones.
    parent: Option<usize>,
}

struct Skeleton<'a> {
    rig: &'a Rig,
    rest: WorldPose,
    bones: Vec<Bone>,
    /// The file's units in one of the rig's.
    scale: f64,
}

/// In centimetres, or in the unit of a source that is a BVH too. The `mapped` joints count as bones.
pub fn bvh(rig: &Rig, source: &Source, mapped: &[JointId], frames: &Frames) -> Result<Vec<u8>, ExportError> {
    frames.check(rig)?;
    let scale = if matches!(source, Source::Bvh) { 1.0 } else { 100.0 };
    let skeleton = Skeleton { rig, rest: LocalPose::rest(rig).to_world(rig), bones: bones(rig, mapped), scale };
    let size = f64::from(skeleton.rest.longest_side(skeleton.bones.iter().filter_map(|bone| bone.joint))) * scale;
    let moves = |bone: &Bone| {
        let offset = skeleton.local(bone, &skeleton.rest).0;
        bone.parent.is_none()
            || frames.poses.iter().any(|pose| skeleton.local(bone, pose).0.distance(offset) > ROUNDING * size)
    };
    let has_position: Vec<bool> = skeleton.bones.iter().map(moves).collect();
    let decimals = (7.0 - size.max(1e-6).log10()).clamp(0.0, 12.0) as usize;
    let lengths = |vector: DVec3| format!("{:.decimals$} {:.decimals$} {:.decimals$}", vector.x, vector.y, vector.z);

    let mut text = skeleton.hierarchy(&has_position, lengths);
    write!(text, "MOTION\nFrames: {}\nFrame Time: {:.9}\n", frames.poses.len(), frames.rate.recip()).ok();
    let mut degrees = vec![DVec3::ZERO; skeleton.bones.len()];
    for pose in frames.poses {
        for ((bone, &has_position), degrees) in skeleton.bones.iter().zip(&has_position).zip(&mut degrees) {
            let (position, rotation) = skeleton.local(bone, pose);
            if has_position {
                text += &(lengths(position) + " ");
            }
            *degrees = ORDER.degrees_near(rotation, *degrees);
            write!(text, "{:.5} {:.5} {:.5} ", degrees.z, degrees.x, degrees.y).ok();
        }
        text.pop();
        text.push('\n');
    }
    Ok(text.into_bytes())
}

/// The bones and what joins them, under one root, as most programs read no more.
fn bones(rig: &Rig, mapped: &[JointId]) -> Vec<Bone> {
    let takes_all = mapped.is_empty() && !rig.joints.iter().any(|joint| joint.is_bone);
    let is_bone = |joint: JointId| takes_all || rig.joint(joint).is_bone || mapped.contains(&joint);
    let (mut branches, mut trees) = (vec![0; rig.joints.len()], 0);
    for joint in rig.joint_ids().rev() {
        let leads_to_bone = is_bone(joint) || branches[joint.0] > 0;
        *rig.joint(joint).parent.map_or(&mut trees, |parent| &mut branches[parent.0]) += usize::from(leads_to_bone);
    }
    let mut bones = Vec::from_iter((trees > 1).then_some(Bone { joint: None, parent: None }));
    let mut places = vec![None; rig.joints.len()];
    for joint in rig.joint_ids() {
        let parent = rig.joint(joint).parent.and_then(|parent| places[parent.0]);
        if is_bone(joint) || branches[joint.0] > usize::from(parent.is_none()) {
            places[joint.0] = Some(bones.len());
            bones.push(Bone { joint: Some(joint), parent: parent.or((trees > 1).then_some(0)) });
        }
    }
    bones
}

impl Skeleton<'_> {
    /// Its place and its turn from the rest pose, in world space.
    fn world(&self, joint: Option<JointId>, pose: &WorldPose) -> (DVec3, DQuat) {
        let Some(joint) = joint else { return (DVec3::ZERO, DQuat::IDENTITY) };
        let [now, rest] =
            [pose, &self.rest].map(|pose| Transform::from_affine(pose[joint]).rotation.as_dquat().normalize());
        (pose.position(joint).as_dvec3() * self.scale, now * rest.conjugate())
    }

    fn local(&self, bone: &Bone, pose: &WorldPose) -> (DVec3, DQuat) {
        let (origin, parent_turn) = self.world(bone.parent.and_then(|parent| self.bones[parent].joint), pose);
        let (position, turn) = self.world(bone.joint, pose);
        (parent_turn.conjugate() * (position - origin), parent_turn.conjugate() * turn)
    }

    fn hierarchy(&self, has_position: &[bool], lengths: impl Fn(DVec3) -> String) -> String {
        const DEEPEST_INDENT: usize = 64;
        let mut text = "HIERARCHY\n".to_owned();
        let mut add = |depth: usize, lines: &[&str]| {
            lines.iter().for_each(|line| text += &format!("{}{line}\n", "\t".repeat(depth.min(DEEPEST_INDENT))));
        };
        let mut open = Vec::new();
        for (place, bone) in self.bones.iter().enumerate() {
            // Some programs add a root's offset to its channels, and some do not.
            let (kind, offset) =
                if bone.parent.is_some() { ("JOINT", self.local(bone, &self.rest).0) } else { ("ROOT", DVec3::ZERO) };
            let channels = if has_position[place] { "6 Xposition Yposition Zposition" } else { "3" };
            add(open.len(), &[&format!("{kind} {}", self.name(bone)), "{"]);
            open.push(place);
            add(
                open.len(),
                &[
                    &format!("OFFSET {}", lengths(offset)),
                    &format!("CHANNELS {channels} Zrotation Xrotation Yrotation"),
                ],
            );
            let next_parent = self.bones.get(place + 1).and_then(|next| next.parent);
            if next_parent != Some(place) {
                add(open.len(), &["End Site", "{", &format!("\tOFFSET {}", lengths(self.end_site(bone))), "}"]);
            }
            while open.last().copied() != next_parent {
                open.pop();
                add(open.len(), &["}"]);
            }
        }
        text
    }

    /// At the last bone's first child, which is no bone; else at the bone itself.
    fn end_site(&self, bone: &Bone) -> DVec3 {
        let is_child = |next: &JointId| self.rig.joints.get(next.0).is_some_and(|next| next.parent == bone.joint);
        let end = bone.joint.map(|joint| JointId(joint.0 + 1)).filter(is_child).or(bone.joint);
        self.world(end, &self.rest).0 - self.world(bone.joint, &self.rest).0
    }

    /// One word, as most programs read no more.
    fn name(&self, bone: &Bone) -> String {
        let Some(joint) = bone.joint else { return "LimberRoot".to_owned() };
        super::name_of(self.rig, joint).replace(|letter: char| letter.is_whitespace() || "{}".contains(letter), "_")
    }
}
