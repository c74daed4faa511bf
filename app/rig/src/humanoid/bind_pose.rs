//! The pose in which the skin was bound, in world space. It inverts the inverse bind matrices, and ties each skin's
//! mesh space to the world at its root joint.

use glam::{Affine3A, Mat3A, Vec3A};

use super::survey::Survey;
use crate::{JointId, WorldPose};

// Within these the bind pose is the nodes' own. Too low, and rounding makes a second pose; too high, and a slightly
// posed rig has no bind pose.
/// As a share of the joint's scale.
const AXIS_TOLERANCE: f32 = 2e-3;
/// As a share of the joint's distance from the origin, which counts as at least `LEAST_DISTANCE` of its scale.
const POSITION_TOLERANCE: f32 = 1e-3;
const LEAST_DISTANCE: f32 = 1e-2;

/// Per component of a unit axis, so about 12°: a root that is turned further places the character. Too low, and a
/// root's pose is kept; too high, and the character loses its heading.
const MOST_ROOT_POSE: f32 = 0.2;
/// As a share of the root's distance from its armature: how far unposing may move it. Too low, and a crouch is kept;
/// too high, and a quantized mesh's offset moves the character.
const MOST_ROOT_SHIFT: f32 = 0.5;

// The fit of two frames is the trace of the rotation between them, 1 + 2 cos(angle).
/// By how much the world must fit better than the armature, so that rounding does not choose.
const WORLD_FIT_MARGIN: f32 = 1e-3;
/// The fit at 60°, over which the axes are not swapped. Too low, and a Z-up mesh lies down; too high, and a posed root
/// is taken for other axes.
const LEAST_UNSWAPPED_FIT: f32 = 2.0;
/// Enough to beat any swap.
const UNSWAPPED_BONUS: f32 = 1.0;

/// `None` if there is no skin, or the nodes hold that very pose.
pub fn bind_pose(survey: &Survey, rest: &WorldPose) -> Option<WorldPose> {
    let rig = survey.rig;
    // For each joint: the skins that bind it, and where.
    let mut bindings: Vec<Vec<(usize, Affine3A)>> = vec![Vec::new(); rig.joints.len()];
    for (place, skin) in rig.skins.iter().enumerate() {
        for (&joint, &joint_from_mesh) in skin.joints.iter().zip(&skin.joint_from_mesh) {
            // Exporters fill in an identity for a joint that was never bound.
            let is_filler = joint_from_mesh == Affine3A::IDENTITY && survey[joint].skin.area == 0.0;
            if !is_filler && joint_from_mesh.inverse().is_finite() {
                bindings[joint.0].push((place, joint_from_mesh));
            }
        }
    }
    let as_at_rest = place_joints(survey, &bindings, |joint, _| rest[joint]);
    let same = |(one, other): (&Affine3A, &Affine3A)| {
        let scale = one.matrix3.x_axis.length();
        one.matrix3.abs_diff_eq(other.matrix3, AXIS_TOLERANCE * scale)
            && one.translation.distance(other.translation)
                <= POSITION_TOLERANCE * one.translation.length().max(LEAST_DISTANCE * scale)
    };
    if as_at_rest.0.iter().zip(&rest.0).all(same) {
        return None;
    }
    let pose = place_joints(survey, &bindings, |joint, joint_from_mesh| {
        let armature = survey.parent(joint).map_or(Affine3A::IDENTITY, |parent| rest[parent]);
        let squared = unposed(rest[joint], joint_from_mesh, armature);
        // A root that moves no skin and is turned well round is placing the character, not posing it.
        let is_turned = !unit_axes(squared.matrix3).abs_diff_eq(unit_axes(rest[joint].matrix3), MOST_ROOT_POSE);
        let only_places = survey[joint].skin.area == 0.0 && survey[joint].hint.parts.is_empty();
        if is_turned && only_places { rest[joint] } else { squared }
    });
    pose.0.iter().all(Affine3A::is_finite).then_some(pose)
}

/// Each skin may have a space of its own, which the first of its joints ties to the world. A control that moves no skin
/// does not, as a clip may have left it turned any way.
fn place_joints(
    survey: &Survey,
    bindings: &[Vec<(usize, Affine3A)>],
    place_root: impl Fn(JointId, Affine3A) -> Affine3A,
) -> WorldPose {
    let rig = survey.rig;
    let mut world_from_mesh: Vec<Option<Affine3A>> = vec![None; rig.skins.len()];
    let moves_skin = |joint: JointId| survey[joint].branch_area > 0.0;
    let is_worn: Vec<bool> = rig.skins.iter().map(|skin| skin.joints.iter().copied().any(moves_skin)).collect();
    let mut under_bound = vec![false; rig.joints.len()];
    let mut pose = WorldPose(Vec::with_capacity(rig.joints.len()));
    for joint in rig.joint_ids() {
        let (parent, bound) = (survey.parent(joint), &bindings[joint.0]);
        let is_root = !parent.is_some_and(|parent| under_bound[parent.0]);
        under_bound[joint.0] = !is_root || !bound.is_empty();
        let by_skin = bound.iter().find_map(|&(skin, inverse)| Some(world_from_mesh[skin]? * inverse.inverse()));
        let world = by_skin.unwrap_or_else(|| match bound.first() {
            Some(&(_, joint_from_mesh)) if is_root => place_root(joint, joint_from_mesh),
            _ => parent.map_or(Affine3A::IDENTITY, |parent| pose[parent]) * rig.joint(joint).rest.to_affine(),
        });
        for &(skin, joint_from_mesh) in bound.iter().filter(|&&(skin, _)| moves_skin(joint) || !is_worn[skin]) {
            world_from_mesh[skin].get_or_insert(world * joint_from_mesh);
        }
        pose.0.push(world);
    }
    pose
}

/// Takes the pose out of a skin's root: a mesh is modelled square to the world or to its armature.
fn unposed(world_from_joint: Affine3A, joint_from_mesh: Affine3A, armature: Affine3A) -> Affine3A {
    let posed = (world_from_joint * joint_from_mesh).matrix3;
    let (scale, axes) = (posed.determinant().abs().cbrt(), unit_axes(posed));
    let squared = |frame: Affine3A| {
        let frame_axes = unit_axes(frame.matrix3);
        let (swap, fit) = nearest_axis_swap(frame_axes.transpose() * axes);
        let world_from_mesh = Affine3A { matrix3: frame_axes * swap * scale, translation: frame.translation };
        (world_from_mesh * joint_from_mesh.inverse(), fit)
    };
    let (in_armature, in_world) = (squared(armature), squared(Affine3A::IDENTITY));
    let placed = if in_world.1 > in_armature.1 + WORLD_FIT_MARGIN { in_world.0 } else { in_armature.0 };
    // A mesh may also have been moved in its own space, as by quantization; then only the node tells where it stands.
    let from_armature = world_from_joint.translation.distance(armature.translation);
    let plausible = placed.translation.distance(world_from_joint.translation) < MOST_ROOT_SHIFT * from_armature;
    Affine3A { translation: if plausible { placed.translation } else { world_from_joint.translation }, ..placed }
}

fn unit_axes(matrix: Mat3A) -> Mat3A {
    Mat3A::from_cols(matrix.x_axis.normalize(), matrix.y_axis.normalize(), matrix.z_axis.normalize())
}

/// The swap of axes that is nearest `turn`, and how well it fits.
fn nearest_axis_swap(turn: Mat3A) -> (Mat3A, f32) {
    let directions = || Vec3A::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let handedness = turn.determinant().signum();
    let swaps = directions().flat_map(|x| {
        directions().filter(move |y| x.dot(*y) == 0.0).map(move |y| Mat3A::from_cols(x, y, x.cross(y) * handedness))
    });
    let fit = |swap: Mat3A| {
        let trace = (0..3).map(|axis| swap.col(axis).dot(turn.col(axis))).sum::<f32>();
        (swap, if swap == Mat3A::IDENTITY && trace > LEAST_UNSWAPPED_FIT { trace + UNSWAPPED_BONUS } else { trace })
    };
    swaps.map(fit).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((Mat3A::IDENTITY, 0.0))
}
