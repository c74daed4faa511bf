//! Takes a joint's local matrix apart into what a file can key.
//!
//! A stretched limb is scaled along its bone, and the next joint does not inherit that. Seen from the limb, that joint
//! is then sheared, which a translation, a rotation and a scale cannot say. But every matrix is a stretch along three
//! axes after a rotation (its polar decomposition), and such a stretch is two more nodes: one that turns to the axes and
//! scales, and one that turns back. Where no node may be added, the limb gives up its scale instead.

use glam::{DAffine3, DMat3, DQuat, DVec3, Quat, Vec3};

use crate::{JointId, LocalPose, Rig, Trs, WorldPose};

/// A scale along the axes of `axes`.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub axes: Quat,
    pub scale: Vec3,
}

impl Stretch {
    pub const NONE: Self = Self { axes: Quat::IDENTITY, scale: Vec3::ONE };
}

pub(super) fn parent_from_joint(rig: &Rig, joint: JointId, pose: &WorldPose) -> DAffine3 {
    within(
        rig.joint(joint).parent.map(|parent| pose[parent].as_daffine3()),
        pose[joint].as_daffine3(),
        rig.joint(joint).rest,
    )
}

fn within(parent: Option<DAffine3>, world: DAffine3, rest: Trs) -> DAffine3 {
    let Some(parent) = parent else { return world };
    // Under a parent that is scaled to nothing, any transform gives the same pose.
    let local = (parent.matrix3.determinant() != 0.0).then(|| parent.inverse() * world);
    local.filter(|local| local.as_affine3a().is_finite()).unwrap_or_else(|| rest.to_affine().as_daffine3())
}

/// `poses` with each joint where it was and turned as it was. One whose uneven scale would shear a joint below it takes
/// its rest scale, so that its bone lengthens by translation alone.
pub(super) fn locals_without_shear(rig: &Rig, poses: &[WorldPose]) -> Vec<LocalPose> {
    let mut shears = vec![false; rig.joints.len()];
    for joint in rig.joint_ids().rev() {
        shears[joint.0] =
            shears[joint.0] || poses.iter().any(|pose| is_sheared(parent_from_joint(rig, joint, pose).matrix3));
        if let Some(parent) = rig.joint(joint).parent {
            shears[parent.0] |= shears[joint.0];
        }
    }
    let locals = |pose: &WorldPose| {
        let mut played: Vec<DAffine3> = Vec::with_capacity(rig.joints.len());
        let local = |id: JointId| {
            let (parent, rest) = (rig.joint(id).parent.map(|parent| played[parent.0]), rig.joint(id).rest);
            let matrix = within(parent, pose[id].as_daffine3(), rest);
            let mut local = to_trs(matrix, rest);
            let growth = local.scale / rest.scale;
            if is_sheared(matrix.matrix3) || shears[id.0] && growth.max_element() > growth.min_element() * (1.0 + 1e-5)
            {
                (local.rotation, local.scale) = (split(matrix, rest, Stretch::NONE).1.rotation, rest.scale);
            }
            played.push(parent.unwrap_or_default() * local.to_affine().as_daffine3());
            local
        };
        LocalPose(rig.joint_ids().map(local).collect())
    };
    poses.iter().map(locals).collect()
}

/// Whether the axes are further from square than rounding leaves them: by more than 0.01 mm in a metre.
pub(super) fn is_sheared(matrix: DMat3) -> bool {
    let [x, y, z] = [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(DVec3::normalize_or_zero);
    DVec3::new(x.dot(y), y.dot(z), z.dot(x)).abs().max_element() > 1e-5
}

/// For a matrix with no shear. A mirrored joint keeps the signs of `rest`'s scale.
pub(super) fn to_trs(local: DAffine3, rest: Trs) -> Trs {
    let matrix = local.matrix3;
    let lengths = DVec3::new(matrix.x_axis.length(), matrix.y_axis.length(), matrix.z_axis.length());
    let scale = lengths * signs(matrix, rest);
    let turn = matrix * DMat3::from_diagonal(scale.recip());
    let rotation = if turn.is_finite() { DQuat::from_mat3(&turn).normalize().as_quat() } else { rest.rotation };
    Trs { translation: local.translation.as_vec3(), rotation, scale: scale.as_vec3() }
}

/// `local` as a stretch in the parent's space, and the joint's transform within that. The stretch's axes are the
/// nearest to `earlier`'s, so that keys blend well.
pub(super) fn split(local: DAffine3, rest: Trs, earlier: Stretch) -> (Stretch, Trs) {
    let own_scale = rest.scale.as_dvec3().abs().map(|size| if size > 0.0 { size } else { 1.0 });
    let own_scale = own_scale * signs(local.matrix3, rest);
    let matrix = local.matrix3 * DMat3::from_diagonal(own_scale.recip());
    let (axes, squares) = principal_axes(matrix * matrix.transpose(), earlier.axes.as_dquat().normalize());
    if squares.min_element() <= 1e-12 * squares.max_element() {
        return (Stretch { scale: Vec3::ONE, ..earlier }, to_trs(local, rest));
    }
    let (frame, scale) = (DMat3::from_quat(axes), squares.map(f64::sqrt));
    let unstretch = frame * DMat3::from_diagonal(scale.recip()) * frame.transpose();
    let joint = Trs {
        translation: (unstretch * local.translation).as_vec3(),
        rotation: DQuat::from_mat3(&(unstretch * matrix)).normalize().as_quat(),
        scale: own_scale.as_vec3(),
    };
    (Stretch { axes: axes.as_quat(), scale: scale.as_vec3() }, joint)
}

/// The signs that leave `matrix` a rotation.
fn signs(matrix: DMat3, rest: Trs) -> DVec3 {
    let signs = rest.scale.as_dvec3().signum();
    if matrix.determinant() * signs.element_product() < 0.0 { signs.with_x(-signs.x) } else { signs }
}

/// The eigenvectors and eigenvalues of a symmetric matrix, by Jacobi's method from `axes` on.
fn principal_axes(symmetric: DMat3, mut axes: DQuat) -> (DQuat, DVec3) {
    const STEPS: usize = 24;
    let seen_from = |axes: DQuat| DMat3::from_quat(axes.conjugate()) * symmetric * DMat3::from_quat(axes);
    for step in 0..STEPS {
        let [p, q, about] = [step, step + 1, step + 2].map(|axis| axis % 3);
        let matrix = seen_from(axes);
        let (first, second, across) = (matrix.col(p)[p], matrix.col(q)[q], matrix.col(p)[q]);
        // Where two scales are equal any axes will do, and rounding is not to spin them.
        if across.abs() > 1e-6 * (first * second).abs().sqrt() {
            axes *= DQuat::from_axis_angle(DVec3::AXES[about], 0.5 * (2.0 * across / (first - second)).atan());
        }
    }
    let matrix = seen_from(axes);
    (axes, DVec3::new(matrix.x_axis.x, matrix.y_axis.y, matrix.z_axis.z))
}
