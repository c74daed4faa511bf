//! glTF is in metres with +Y up, and a motion capture file is in whatever its studio used.

use glam::{Affine3A, Mat3A, Quat, Vec3};
use ik_core::NodeId;

use crate::humanoid::Humanoid;
use crate::{Curve, LocalPose, Rig, WorldPose, metres_per_unit};

/// A rig with no meshes, converted, and `poses` with it. Lengths are scaled and the roots are turned, so no node is
/// added and none has a scale. One that is no humanoid is measured by its longest side, and is not turned.
pub fn in_metres_with_y_up(rig: &Rig, humanoid: Option<&Humanoid>, poses: &mut [WorldPose]) -> Rig {
    let rest = LocalPose::rest(rig).to_world(rig);
    let height = humanoid.map_or_else(|| rest.longest_side(rig.joint_ids()), Humanoid::height);
    let scale = Some(metres_per_unit(height)).filter(|scale| scale.is_normal()).unwrap_or(1.0);
    let turn = humanoid.map_or(Quat::IDENTITY, |humanoid| Quat::from_rotation_arc(humanoid.up(), Vec3::Y));

    // A file's offsets may have +Y up although its motion has not.
    let place = |node| Some(rest.position(humanoid?.joint(node)?));
    let trunk = place(NodeId::Head).zip(place(NodeId::Hips)).map_or(Vec3::ZERO, |(head, hips)| head - hips);
    let rest_turn = if trunk.y > (turn * trunk).y.max(0.5 * trunk.length()) { Quat::IDENTITY } else { turn };

    let mut metric = rig.clone();
    for joint in &mut metric.joints {
        let turn = if joint.parent.is_none() { rest_turn } else { Quat::IDENTITY };
        joint.rest.translation = turn * joint.rest.translation * scale;
        joint.rest.rotation = turn * joint.rest.rotation;
    }
    for channel in metric.clips.iter_mut().flat_map(|clip| &mut clip.channels) {
        let turn = if rig.joint(channel.joint).parent.is_none() { turn } else { Quat::IDENTITY };
        match &mut channel.curve {
            Curve::Translation(keys) => keys.values.iter_mut().for_each(|value| *value = turn * *value * scale),
            Curve::Rotation(keys) => keys.values.iter_mut().for_each(|value| *value = turn * *value),
            Curve::Scale(_) => {}
        }
    }
    let turn = Mat3A::from_quat(turn);
    for world in poses.iter_mut().flat_map(|pose| &mut pose.0) {
        *world = Affine3A { matrix3: turn * world.matrix3, translation: turn * world.translation * scale };
    }
    metric
}
