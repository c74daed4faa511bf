//! Rotations as three angles.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec3};

/// Under this cosine of the middle angle the outer two share an axis, and rounding would pick how they split the turn.
const GIMBAL_LOCK: f64 = 2e-6;

/// The parent's axes in the order in which a joint turns about them, as Maya and FBX name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RotationOrder {
    #[default]
    Xyz,
    Xzy,
    Yzx,
    Yxz,
    Zxy,
    Zyx,
}

impl RotationOrder {
    /// As FBX numbers them.
    pub const ALL: [Self; 6] = [Self::Xyz, Self::Xzy, Self::Yzx, Self::Yxz, Self::Zxy, Self::Zyx];

    pub fn axes(self) -> [usize; 3] {
        [[0, 1, 2], [0, 2, 1], [1, 2, 0], [1, 0, 2], [2, 0, 1], [2, 1, 0]][self as usize]
    }

    /// `degrees` are about X, Y and Z, whatever the order.
    pub fn rotation(self, degrees: DVec3) -> DQuat {
        let [first, middle, last] = self.axes().map(|axis| about(axis, degrees[axis].to_radians()));
        last * middle * first
    }

    /// Of the many sets of degrees that make `rotation`, the nearest to `near`, so that keys blend the short way.
    pub fn degrees_near(self, rotation: DQuat, near: DVec3) -> DVec3 {
        let ([i, j, k], near, rotation) = (self.axes(), near.map(f64::to_radians), rotation.normalize());
        let sign = if (i + 1) % 3 == j { 1.0 } else { -1.0 };
        // The first turn leaves its own axis alone, so where that axis ends up tells the other two.
        let turned = rotation * DVec3::AXES[i];
        let cosine = turned[i].hypot(turned[j]);
        let middle = (-sign * turned[k]).atan2(cosine);
        let last = if cosine < GIMBAL_LOCK { near[k] } else { (sign * turned[j]).atan2(turned[i]) };
        let left = (about(k, last) * about(j, middle)).conjugate() * rotation;
        let first = 2.0 * left.xyz()[i].atan2(left.w);

        let [one, other] = [[first, middle, last], [first + PI, PI - middle, last + PI]].map(|angles| {
            let mut radians = DVec3::ZERO;
            [radians[i], radians[j], radians[k]] = angles;
            radians + ((near - radians) / TAU).round() * TAU
        });
        (if one.distance(near) <= other.distance(near) { one } else { other }).map(f64::to_degrees)
    }
}

fn about(axis: usize, radians: f64) -> DQuat {
    DQuat::from_axis_angle(DVec3::AXES[axis], radians)
}
