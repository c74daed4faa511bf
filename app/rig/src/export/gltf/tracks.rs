//! World poses as each joint's local keys.

use glam::DAffine3;

use crate::export::shear::{self, Stretch, parent_from_joint};
use crate::{JointId, Rig, Trs, WorldPose};

/// One joint on every key.
pub(super) struct Track {
    pub locals: Vec<Trs>,
    /// What must come between the joint and its parent; empty if nothing must.
    pub stretches: Vec<Stretch>,
}

impl Track {
    pub fn new(rig: &Rig, joint: JointId, poses: &[WorldPose]) -> Self {
        let rest = rig.joint(joint).rest;
        let matrices: Vec<DAffine3> = poses.iter().map(|pose| parent_from_joint(rig, joint, pose)).collect();
        let Some(&first_sheared) = matrices.iter().find(|local| shear::is_sheared(local.matrix3)) else {
            let locals = matrices.into_iter().map(|local| shear::to_trs(local, rest)).collect();
            return Self { locals, stretches: Vec::new() };
        };
        // Keys before the first stretched one take its axes, so that the stretch sets in along them.
        let (mut earlier, _) = shear::split(first_sheared, rest, Stretch::NONE);
        let split = |local| {
            let (stretch, within) = shear::split(local, rest, earlier);
            earlier = stretch;
            (within, stretch)
        };
        let (locals, stretches) = matrices.into_iter().map(split).unzip();
        Self { locals, stretches }
    }
}
