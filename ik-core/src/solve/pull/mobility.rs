//! How readily each part of the trunk gives to a pull. This is where a pulled body gets its human look.

use glam::{Mat3A, Vec3A};

use crate::math::across;
use crate::solve::trunk::{Body, Joints, Levered, Motion, Trunk};
use crate::tune::t;

/// A factor on each part's mobility; 0 locks it.
#[derive(Clone, Copy)]
pub(super) struct Freedom {
    pub shift: f32,
    /// The pelvis's pitch and roll.
    pub tilt: f32,
    pub heading: f32,
    pub spine: f32,
    pub neck: f32,
    /// 1 if the body stands on planted feet, 0 if it floats.
    pub planted: f32,
    pub balance: f32,
    /// 1 if joints stiffen as they bend, so that others take over.
    pub stiffening: f32,
}

impl Freedom {
    pub const LOCKED: Self = Self {
        shift: 0.0,
        tilt: 0.0,
        heading: 0.0,
        spine: 0.0,
        neck: 0.0,
        planted: 0.0,
        balance: 0.0,
        stiffening: 0.0,
    };
}

/// Maps forces to motions in coordinates where the least motion is the most natural one.
pub(super) struct Mobility {
    freedom: Freedom,
    /// The pelvis's left, up and forward as the pull starts.
    axes: Mat3A,
    into_axes: Mat3A,
    up: Vec3A,
    /// The square root of each part's mobility: the shift's across and along `up`, the turns' about `axes`.
    shift: [f32; 2],
    turns: [Vec3A; 4],
    /// What each turn has added up to, about `axes`.
    turned: [Vec3A; 4],
    /// For the turns of the pelvis and spine: the lever of the weight that the hips move back to balance.
    counterweight: [Vec3A; 2],
    /// The pelvis's forward pitch for each metre that the hips sink.
    stoop: f32,
}

impl Mobility {
    pub fn new(trunk: &Trunk, body: &Body, up: Vec3A, freedom: Freedom) -> Self {
        let axes = Mat3A::from_quat(body.turns[0] * trunk.pelvis_attitude);
        Self {
            freedom,
            axes,
            into_axes: axes.transpose(),
            up,
            shift: [0.0; 2],
            turns: [Vec3A::ZERO; 4],
            turned: [Vec3A::ZERO; 4],
            counterweight: [Vec3A::ZERO; 2],
            stoop: t(20, 1.3) * freedom.planted * freedom.tilt * freedom.stiffening,
        }
    }

    pub fn update(&mut self, body: &Body, joints: &Joints, iteration: usize) {
        let Freedom { shift, tilt, heading, spine, neck, planted, balance, stiffening } = self.freedom;
        // A person leans first, and shifts the hips for what is still missing.
        let urgency = (1.0 + 0.25 * (iteration * iteration) as f32).min(10.0) * shift;
        self.shift =
            [t(21, 0.04) * (1.0 - 0.8 * balance * planted), t(22, 0.03)].map(|mobility| (mobility * urgency).sqrt());
        let [spine_free, neck_free] = body.clamped.map(|clamped| 1.0 / (1.0 + 60.0 * clamped));
        let fresh = [
            Vec3A::new(t(23, 0.35) * tilt, t(24, 0.5) * heading, t(25, 0.06) * tilt),
            Vec3A::new(t(26, 1.0), t(27, 1.5), t(28, 0.7)) * (spine * spine_free),
            Vec3A::new(t(29, 0.5), 0.0, t(30, 0.3)) * (spine * spine_free),
            Vec3A::new(t(31, 2.0), 0.5, t(32, 1.5)) * (neck * neck_free),
        ];
        // The angles, in radians, at which mobility has halved: forward and to the left, then back and to the right.
        const EASY: [[Vec3A; 2]; 4] = [
            [Vec3A::new(0.9, 0.5, 0.2), Vec3A::new(0.2, 0.5, 0.2)],
            [Vec3A::new(0.6, 0.4, 0.35), Vec3A::new(0.3, 0.4, 0.35)],
            [Vec3A::splat(0.3); 2],
            [Vec3A::splat(0.4); 2],
        ];
        for part in 0..4 {
            let turned = self.turned[part];
            let strain = turned * stiffening / Vec3A::select(turned.cmpgt(Vec3A::ZERO), EASY[part][0], EASY[part][1]);
            self.turns[part] = (fresh[part] / (1.0 + strain * strain)).sqrt();
        }
        self.counterweight = [0, 1].map(|part| joints.chest.levers[part] * (t(33, 0.6) * balance * planted * shift));
    }

    /// How far `point` moves along `direction` for each unit of motion.
    pub fn slope(&self, point: &Levered, direction: Vec3A) -> Motion {
        let level = across(direction, self.up);
        let mut torques = point.levers.map(|lever| lever.cross(direction));
        for (torque, counterweight) in torques.iter_mut().zip(self.counterweight) {
            *torque -= counterweight.cross(level);
        }
        let [whole, bend, sway, neck] = torques.map(|torque| self.into_axes * torque);
        let rise = direction.dot(self.up) - self.stoop * whole.x;
        let shift = level * self.shift[0] + self.up * (rise * self.shift[1]);
        [shift, whole * self.turns[0], bend * self.turns[1], sway * self.turns[2], neck * self.turns[3]]
    }

    /// The trunk's motion for a motion in these coordinates.
    pub fn spend(&mut self, scaled: &Motion) -> Motion {
        let rise = scaled[0].dot(self.up) * self.shift[1];
        let mut turns: [Vec3A; 4] = std::array::from_fn(|part| scaled[part + 1] * self.turns[part]);
        turns[0].x -= self.stoop * rise;
        for (turned, turn) in self.turned.iter_mut().zip(turns) {
            *turned += turn;
        }
        let [whole, bend, sway, neck] = turns.map(|turn| (self.axes * turn).clamp_length_max(1.0));
        let level = scaled[0] * self.shift[0] - whole.cross(self.counterweight[0]) - bend.cross(self.counterweight[1]);
        [across(level, self.up) + self.up * rise, whole, bend, sway, neck]
    }
}
