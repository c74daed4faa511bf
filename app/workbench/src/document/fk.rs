//! Forward kinematics: joints and hands that the user poses in the stance, under the IK.

use std::collections::BTreeMap;

use glam::{Affine3A, Quat, Vec3};
use ik_core::{NodeId, Side};
use limber_rig::{JointId, RotationOrder, WorldPose};

use super::track::{Track, TrackEdit};
use super::{Model, Scene, hand};

/// X, then Y, then Z, as Maya and Blender do by default.
const ORDER: RotationOrder = RotationOrder::Xyz;

/// What is posed by three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    /// Curl, spread and fist.
    Hand(Side),
    /// Degrees from the stance, about the joint's own axes.
    Joint(JointId),
}

/// Those that are posed or keyed, with hands first and parents before their children.
pub type Controls = BTreeMap<Control, Track>;

pub fn rotation_of(degrees: Vec3) -> Quat {
    ORDER.rotation(degrees.as_dvec3()).as_quat()
}

/// Of the many sets of degrees that make `rotation`, the nearest to `near`, so that keys blend the short way.
pub fn degrees_near(rotation: Quat, near: Vec3) -> Vec3 {
    ORDER.degrees_near(rotation.as_dquat(), near.as_dvec3()).as_vec3()
}

/// A joint's world rotation; identity for one that is scaled to nothing.
pub fn joint_rotation(pose: &WorldPose, joint: JointId) -> Quat {
    Some(pose[joint].to_scale_rotation_translation().1.normalize()).filter(|turn| turn.is_finite()).unwrap_or_default()
}

impl Scene {
    /// A control's numbers at the scene's time.
    pub fn control(&self, control: Control) -> Vec3 {
        self.controls.get(&control).map_or(Vec3::ZERO, |track| track.at(self.time))
    }

    pub(super) fn edit_control(&mut self, control: Control, edit: TrackEdit) {
        self.controls.entry(control).or_default().apply(edit, self.time);
        self.controls.retain(|_, track| *track != Track::default());
    }

    /// `stance` with the controls as they are at `time`.
    pub(super) fn posed(&self, model: &Model, mut stance: WorldPose, time: f32) -> WorldPose {
        for (&control, track) in &self.controls {
            match (control, track.at(time)) {
                (_, Vec3::ZERO) => {}
                (Control::Hand(side), shape) => hand::pose(model, side, shape, &mut stance),
                (Control::Joint(joint), degrees) => {
                    let axes = joint_rotation(&stance, joint);
                    turn_branch(model, joint, axes * rotation_of(degrees) * axes.conjugate(), &mut stance);
                }
            }
        }
        stance
    }

    /// Finds the turned joints again, by name, in a model that was exported anew. Says what is gone.
    pub(super) fn carry_controls(&mut self, old: &Model, new: &Model) -> Vec<String> {
        let mut gone = Vec::new();
        let carry = |(control, track)| {
            let Control::Joint(joint) = control else { return Some((control, track)) };
            let found = new.same_joint(old, joint);
            if found.is_none() {
                let name = &old.rig.joint(joint).name;
                gone.push(format!("{} no longer has the joint {name:?}, so its turn is dropped.", new.name));
            }
            Some((Control::Joint(found?), track))
        };
        self.controls = std::mem::take(&mut self.controls).into_iter().filter_map(carry).collect();
        gone
    }
}

/// Turns a joint about its own place with all that hangs from it, in the file or in the body: a Rigify forearm is not
/// its upper arm's child.
pub(super) fn turn_branch(model: &Model, joint: JointId, turn: Quat, pose: &mut WorldPose) {
    let pivot = pose.position(joint);
    let change = Affine3A::from_rotation_translation(turn.normalize(), pivot - turn * pivot);
    let in_body = model.humanoid().and_then(|humanoid| Some((humanoid, humanoid.node(joint)?)));
    let hangs_in_body = |other: JointId| {
        in_body.is_some_and(|(humanoid, node)| {
            std::iter::successors(humanoid.carrier(other), |at: &NodeId| at.parent()).any(|at| at == node)
        })
    };
    let mut turns = Vec::with_capacity(model.rig.joints.len());
    for other in model.rig.joint_ids() {
        let has_turned_parent = model.rig.joint(other).parent.is_some_and(|parent| turns[parent.0]);
        turns.push(other == joint || has_turned_parent || hangs_in_body(other));
    }
    for (transform, _) in pose.0.iter_mut().zip(turns).filter(|&(_, turns)| turns) {
        *transform = change * *transform;
    }
}
