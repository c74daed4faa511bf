//! The joints, placed as in an adult 1.8 m tall and named after the solver's nodes.

use glam::{Quat, Vec3, vec3};

pub const SHOULDER: Vec3 = vec3(0.182, 1.452, -0.012);
pub const ELBOW: Vec3 = vec3(0.474, SHOULDER.y, SHOULDER.z);
pub const WRIST: Vec3 = vec3(0.732, SHOULDER.y, SHOULDER.z);
pub const HIP: Vec3 = vec3(0.09, 0.935, 0.0);
pub const KNEE: Vec3 = vec3(HIP.x, 0.505, 0.0);
pub const ANKLE: Vec3 = vec3(HIP.x, 0.082, 0.0);
pub const TOE_BASE: Vec3 = vec3(HIP.x, 0.022, 0.132);

/// The places of the leaf roll bones, as shares of their segment's length.
pub const FOREARM_LEAVES: [f32; 3] = [0.3, 0.6, 0.9];
pub const SHIN_LEAVES: [f32; 2] = [0.45, 0.9];

/// A finger or a toe.
pub struct Digit {
    pub name: &'static str,
    /// The first joint, from the wrist or the toe base.
    pub root: Vec3,
    pub direction: Vec3,
    /// The joint at the end of the last bone is the tip.
    pub bones: &'static [f32],
    pub radius: f32,
}

const fn digit(name: &'static str, root: Vec3, direction: Vec3, bones: &'static [f32], radius: f32) -> Digit {
    Digit { name, root, direction, bones, radius }
}

pub const FINGERS: [Digit; 5] = [
    digit("Thumb", vec3(0.026, -0.008, 0.02), vec3(0.74, -0.2, 0.64), &[0.046, 0.033, 0.029], 0.0118),
    digit("Index", vec3(0.098, 0.0, 0.031), vec3(1.0, 0.0, 0.07), &[0.04, 0.025, 0.023], 0.0098),
    digit("Middle", vec3(0.101, 0.002, 0.01), Vec3::X, &[0.044, 0.028, 0.024], 0.01),
    digit("Ring", vec3(0.098, 0.001, -0.0105), vec3(1.0, 0.0, -0.06), &[0.041, 0.026, 0.023], 0.0095),
    digit("Pinky", vec3(0.091, -0.002, -0.0295), vec3(1.0, 0.0, -0.14), &[0.032, 0.02, 0.021], 0.0086),
];

pub const TOES: [Digit; 5] = [
    digit("Thumb", vec3(-0.028, -0.0075, 0.018), Vec3::Z, &[0.028, 0.027], 0.0145),
    digit("Index", vec3(-0.0045, -0.0118, 0.022), Vec3::Z, &[0.026, 0.022], 0.0102),
    digit("Middle", vec3(0.0125, -0.0124, 0.019), Vec3::Z, &[0.024, 0.02], 0.0096),
    digit("Ring", vec3(0.028, -0.0129, 0.014), Vec3::Z, &[0.021, 0.019], 0.0091),
    digit("Pinky", vec3(0.0415, -0.0134, 0.006), Vec3::Z, &[0.018, 0.017], 0.0086),
];

impl Digit {
    /// Each joint's distance from the first.
    pub fn stations(&self) -> Vec<f32> {
        (0..=self.bones.len()).map(|joint| self.bones[..joint].iter().sum()).collect()
    }
}

/// A place in [`Skeleton::joints`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JointId(pub usize);

/// At rest, in world space. The joint's Y axis runs along its bone.
#[derive(Clone)]
pub struct Joint {
    pub name: String,
    pub parent: Option<JointId>,
    pub position: Vec3,
    pub rotation: Quat,
}

/// Parents come before their children.
pub struct Skeleton {
    pub joints: Vec<Joint>,
}

impl Skeleton {
    pub fn build() -> Self {
        let mut skeleton = Self { joints: Vec::new() };
        skeleton.add_trunk();
        let trunk_joints = skeleton.joints.len();
        skeleton.add_left_arm();
        skeleton.add_left_leg();
        for left in trunk_joints..skeleton.joints.len() {
            let Joint { name, parent, position, rotation } = skeleton.joints[left].clone();
            skeleton.joints.push(Joint {
                name: name.replace("Left", "Right"),
                parent: parent.map(|parent| skeleton.opposite(parent)),
                position: mirror_point(position),
                rotation: mirror_rotation(rotation),
            });
        }
        skeleton
    }

    pub fn id(&self, name: &str) -> JointId {
        JointId(self.joints.iter().position(|joint| joint.name == name).unwrap_or_else(|| panic!("no joint {name}")))
    }

    /// The right-hand twin of a left joint; any other joint itself.
    pub fn opposite(&self, joint: JointId) -> JointId {
        self.id(&self.joints[joint.0].name.replace("Left", "Right"))
    }

    fn add_trunk(&mut self) {
        let trunk = [
            ("Hips", vec3(0.0, 0.985, 0.0)),
            ("Spine", vec3(0.0, 1.07, -0.005)),
            ("Spine1", vec3(0.0, 1.16, -0.008)),
            ("Spine2", vec3(0.0, 1.255, -0.015)),
            ("Spine3", vec3(0.0, 1.36, -0.022)),
            ("Neck", vec3(0.0, 1.515, -0.022)),
            ("Head", vec3(0.0, 1.625, 0.0)),
            ("HeadTop_End", vec3(0.0, 1.8, 0.0)),
        ];
        self.add_chain(None, &trunk);
    }

    fn add_left_arm(&mut self) {
        let arm = [
            ("LeftShoulder", vec3(0.028, SHOULDER.y + 0.006, 0.004)),
            ("LeftArm", SHOULDER),
            ("LeftArmRoll", SHOULDER.lerp(ELBOW, 0.5)),
            ("LeftForeArm", ELBOW),
            ("LeftHand", WRIST),
        ];
        self.add_chain(Some("Spine3"), &arm);
        self.add_leaves("LeftForeArm", WRIST, &FOREARM_LEAVES);
        self.add_digits("LeftHand", "LeftHand", &FINGERS);
    }

    fn add_left_leg(&mut self) {
        let leg = [
            ("LeftUpLeg", HIP),
            ("LeftUpLegRoll", HIP.lerp(KNEE, 0.5)),
            ("LeftLeg", KNEE),
            ("LeftFoot", ANKLE),
            ("LeftToeBase", TOE_BASE),
        ];
        self.add_chain(Some("Hips"), &leg);
        let toe_base = self.id("LeftToeBase");
        self.joints[toe_base.0].rotation = Quat::from_rotation_arc(Vec3::Y, Vec3::Z);
        self.add_leaves("LeftLeg", ANKLE, &SHIN_LEAVES);
        self.add_digits("LeftToeBase", "LeftFoot", &TOES);
    }

    fn add_leaves(&mut self, segment: &str, end: Vec3, shares: &[f32]) {
        let parent = self.id(segment);
        let Joint { position, rotation, .. } = self.joints[parent.0];
        for (index, &share) in shares.iter().enumerate() {
            let name = format!("Leaf{segment}Roll{}", index + 1);
            self.joints.push(Joint { name, parent: Some(parent), position: position.lerp(end, share), rotation });
        }
    }

    fn add_digits(&mut self, parent: &str, prefix: &str, digits: &[Digit]) {
        let origin = self.joints[self.id(parent).0].position;
        for digit in digits {
            let place = |(index, station): (usize, f32)| {
                let position = origin + digit.root + digit.direction.normalize() * station;
                (format!("{prefix}{}{}", digit.name, index + 1), position)
            };
            let chain: Vec<_> = digit.stations().into_iter().enumerate().map(place).collect();
            self.add_chain(Some(parent), &chain);
        }
    }

    fn add_chain(&mut self, parent: Option<&str>, chain: &[(impl ToString, Vec3)]) {
        let mut parent = parent.map(|name| self.id(name));
        for (index, (name, position)) in chain.iter().enumerate() {
            let bone = index.min(chain.len() - 2);
            let along = (chain[bone + 1].1 - chain[bone].1).normalize();
            let rotation = if along == Vec3::NEG_Y {
                Quat::from_xyzw(0.0, 0.0, 1.0, 0.0)
            } else {
                Quat::from_rotation_arc(Vec3::Y, along)
            };
            self.joints.push(Joint { name: name.to_string(), parent, position: *position, rotation });
            parent = Some(JointId(self.joints.len() - 1));
        }
    }
}

pub fn mirror_point(point: Vec3) -> Vec3 {
    vec3(-point.x, point.y, point.z)
}

pub fn mirror_rotation(rotation: Quat) -> Quat {
    Quat::from_xyzw(rotation.x, -rotation.y, -rotation.z, rotation.w)
}
