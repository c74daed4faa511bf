//! One frame of a clip, and the means to pose it. Limbs are posed as if they were the left one.

use glam::{EulerRot, Mat3, Quat, Vec3};

use crate::skeleton::{ANKLE, FINGERS, FOREARM_LEAVES, HIP, JointId, KNEE, Skeleton, mirror_point, mirror_rotation};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

/// Angles in degrees, from an arm that hangs straight down with its palm to the thigh.
pub struct Arm {
    pub forward: f32,
    pub outward: f32,
    pub turned_in: f32,
    pub elbow: f32,
    pub palm_back: f32,
    pub finger_curl: f32,
}

/// In world space.
#[derive(Clone, Copy)]
pub struct Foot {
    pub ankle: Vec3,
    /// Degrees that the toes point outward.
    pub splay: f32,
    /// Degrees that the heel is raised.
    pub pitch: f32,
    /// Degrees that the toes bend up.
    pub toes: f32,
}

pub struct Pose<'a> {
    skeleton: &'a Skeleton,
    /// How far the hips are from their rest position.
    pub travel: Vec3,
    /// Each joint's turn relative to its parent, about the axes that the world has in the T-stance.
    pub turns: Vec<Quat>,
}

/// Degrees about Y, then X (leaning forward), then Z.
pub fn turn(yaw: f32, pitch: f32, roll: f32) -> Quat {
    Quat::from_euler(EulerRot::YXZ, yaw.to_radians(), pitch.to_radians(), roll.to_radians())
}

impl<'a> Pose<'a> {
    pub fn t_stance(skeleton: &'a Skeleton) -> Self {
        Self { skeleton, travel: Vec3::ZERO, turns: vec![Quat::IDENTITY; skeleton.joints.len()] }
    }

    /// A joint's position, and its whole turn from the T-stance.
    pub fn world(&self, id: JointId) -> (Vec3, Quat) {
        let joint = &self.skeleton.joints[id.0];
        let Some(parent) = joint.parent else { return (joint.position + self.travel, self.turns[id.0]) };
        let (position, rotation) = self.world(parent);
        (position + rotation * (joint.position - self.skeleton.joints[parent.0].position), rotation * self.turns[id.0])
    }

    /// Turns the pelvis, chest and head in world space, and spreads the differences along the spine and neck.
    pub fn set_trunk(&mut self, travel: Vec3, pelvis: Quat, chest: Quat, head: Quat) {
        self.travel = travel;
        self.set(Side::Left, "Hips", pelvis);
        for (chain, from, to) in
            [(&["Spine", "Spine1", "Spine2", "Spine3"][..], pelvis, chest), (&["Neck", "Head"][..], chest, head)]
        {
            let each = Quat::from_scaled_axis((from.inverse() * to).to_scaled_axis() / chain.len() as f32);
            chain.iter().for_each(|name| self.set(Side::Left, name, each));
        }
    }

    pub fn set_arm(&mut self, side: Side, arm: Arm) {
        const COLLAR_DROP: f32 = 7.0;
        let hang = turn(0.0, -arm.forward, arm.outward - 90.0 + COLLAR_DROP);
        self.set(side, "LeftShoulder", turn(-0.12 * arm.forward, 0.0, -COLLAR_DROP));
        self.set(side, "LeftArm", hang * turn(0.0, 0.4 * arm.turned_in, 0.0));
        self.set(side, "LeftArmRoll", turn(0.0, 0.6 * arm.turned_in, 0.0));
        self.set(side, "LeftForeArm", turn(-arm.elbow, 0.0, 0.0));
        for (index, share) in FOREARM_LEAVES.iter().enumerate() {
            self.set(side, &format!("LeafLeftForeArmRoll{}", index + 1), turn(0.0, share * arm.palm_back, 0.0));
        }
        self.set(side, "LeftHand", turn(0.0, arm.palm_back, 0.0) * turn(4.0, 0.0, 3.0));
        self.curl_fingers(side, arm.finger_curl);
    }

    /// A relaxed hand curls more toward the little finger, and rests its thumb beside the index.
    fn curl_fingers(&mut self, side: Side, degrees: f32) {
        for (digit, share) in FINGERS.iter().zip([0.6, 0.75, 1.0, 1.2, 1.4]) {
            let (toward, closing) = match digit.name {
                "Thumb" => (Vec3::new(0.3, -0.6, -0.75), turn(12.0, 22.0, 0.0)),
                _ => (Vec3::NEG_Y, Quat::IDENTITY),
            };
            let hinge = digit.direction.cross(toward).normalize();
            for (index, joint_share) in [0.8, 1.3, 0.7].into_iter().enumerate() {
                let curl = Quat::from_axis_angle(hinge, (degrees * share * joint_share).to_radians());
                let name = format!("LeftHand{}{}", digit.name, index + 1);
                self.set(side, &name, if index == 0 { closing * curl } else { curl });
            }
        }
    }

    /// Bends the leg so that the foot is where asked, with the knee over the toes. Pose the trunk first.
    pub fn set_leg(&mut self, side: Side, foot: Foot) {
        let (mut hip, _) = self.world(self.joint(side, "LeftUpLeg"));
        let (_, mut pelvis) = self.world(self.skeleton.id("Hips"));
        if side == Side::Right {
            (hip, pelvis) = (mirror_point(hip), mirror_rotation(pelvis));
        }
        let (thigh, shin, span) = (HIP.y - KNEE.y, KNEE.y - ANKLE.y, hip.distance(foot.ankle));
        assert!(span < thigh + shin, "the leg is {} m too short", span - thigh - shin);
        let opening = |a: f32, b: f32, facing: f32| ((a * a + b * b - facing * facing) / (2.0 * a * b)).acos();

        let up = (hip - foot.ankle).normalize();
        let hinge = (turn(foot.splay, 0.0, 0.0) * Vec3::X).reject_from(up).normalize();
        let straight = Quat::from_mat3(&Mat3::from_cols(hinge, up, hinge.cross(up)));
        let upper = straight * Quat::from_rotation_x(-opening(thigh, span, shin));
        let knee = Quat::from_rotation_x(std::f32::consts::PI - opening(thigh, shin, span));
        self.set(side, "LeftUpLeg", pelvis.inverse() * upper);
        self.set(side, "LeftLeg", knee);
        self.set(side, "LeftFoot", (upper * knee).inverse() * turn(foot.splay, foot.pitch, 0.0));
        self.set(side, "LeftToeBase", turn(0.0, -foot.toes, 0.0));
    }

    fn joint(&self, side: Side, left_name: &str) -> JointId {
        let left = self.skeleton.id(left_name);
        if side == Side::Left { left } else { self.skeleton.opposite(left) }
    }

    fn set(&mut self, side: Side, left_name: &str, turn: Quat) {
        let joint = self.joint(side, left_name);
        self.turns[joint.0] = if side == Side::Left { turn } else { mirror_rotation(turn) };
    }
}
