//! How readily each part of the trunk gives to a pull. This is where a pulled body gets its human look.

use glam::{Mat3A, Vec3A, Vec4, vec4};

use super::freedom::Freedom;
use crate::math::{across, ramp};
use crate::solve::trunk::{Body, Joints, Lanes, Levered, Motion, Trunk};

/// Radians for each unit of torque, about the pelvis's left, up and forward.
const TURNS: Lanes = Lanes { x: vec4(0.55, 0.85, 1.0, 1.2), y: vec4(0.5, 1.2, 0.0, 0.5), z: vec4(0.12, 0.7, 0.5, 1.2) };
/// Metres of the hips for each unit of force: level, and upright.
const SHIFT: [f32; 2] = [0.035, 0.02];
/// What `pull.follow` adds to the pelvis's mobility, and the share that it takes from the spine's and neck's.
const FOLLOWING_PELVIS: Vec3A = Vec3A::new(0.5, 1.0, 0.5);
const FOLLOWING_SPARES_SPINE: f32 = 0.7;
/// The share of a leaning chest's travel that the hips move back at balance 1.
const COUNTERWEIGHT: f32 = 0.6;
/// The pelvis's forward pitch, in radians, for each metre that the hips sink.
const STOOP: f32 = 1.0;
/// The angles, in radians, at which a turn's mobility has halved: forward and to the left.
const EASY: Lanes = Lanes { x: vec4(0.9, 0.6, 0.3, 0.4), y: vec4(0.5, 0.4, 0.3, 0.4), z: vec4(0.2, 0.35, 0.3, 0.4) };
/// People bend back less than forward.
const EASY_BACKWARD: Vec4 = vec4(0.2, 0.3, 0.3, 0.4);

/// Maps forces to motions in coordinates where the least motion is the most natural one.
pub(super) struct Mobility {
    /// The pelvis's left, up and forward as the pull starts.
    axes: Mat3A,
    up: Vec3A,
    stiffening: f32,
    /// The square roots of the mobilities before any step: the shift's level and upright, and the turns' about `axes`.
    fresh_shift: [f32; 2],
    /// Under a light load, and under a heavy one, which would shake a following pelvis.
    fresh_turns: [Lanes; 2],
    /// The same for this step.
    shift: [f32; 2],
    turns: Lanes,
    /// What each turn has added up to, about `axes`.
    turned: Lanes,
    /// For each turn, the share of the chest's travel that the hips move back, to stay in balance.
    balancing: Vec4,
    counterweight: Lanes,
    fresh_stoop: f32,
    stoop: f32,
}

impl Mobility {
    pub fn new(trunk: &Trunk, body: &Body, up: Vec3A, freedom: Freedom) -> Self {
        let Freedom { shift, tilt, heading, spine, neck, planted, balance, stiffening, follow, swinging } = freedom;
        // Swaying a nearly straight spine turns the chest fast, and free arms would flail.
        let upper = vec4(0.0, spine, spine * (1.0 - swinging), neck) * (1.0 - FOLLOWING_SPARES_SPINE * follow);
        let free = Lanes { x: upper.with_x(tilt), y: upper.with_x(heading), z: upper.with_x(tilt) };
        let turns = [TURNS + Lanes::spread(FOLLOWING_PELVIS * follow, Vec4::X), TURNS].map(|turns| turns * free);
        Self {
            axes: Mat3A::from_quat(body.turns[0] * trunk.pelvis_attitude),
            up,
            stiffening,
            fresh_shift: [SHIFT[0] * (1.0 - 0.8 * balance * planted), SHIFT[1]]
                .map(|mobility| (mobility * shift).sqrt()),
            fresh_turns: turns.map(|turns| turns.map(Vec4::sqrt)),
            shift: [0.0; 2],
            turns: Lanes::ZERO,
            turned: Lanes::ZERO,
            balancing: vec4(1.0, 1.0, 0.0, 0.0) * (COUNTERWEIGHT * balance * planted * shift),
            counterweight: Lanes::ZERO,
            stoop: 0.0,
            fresh_stoop: STOOP * planted * tilt * (stiffening - follow),
        }
    }

    pub fn update(&mut self, body: &Body, joints: &Joints, iteration: usize, load: f32) {
        // A person leans first, and for what is still missing shifts and turns the hips, and strains.
        let urgency = 1.0 + 0.4 * (iteration * iteration) as f32;
        // Hips that shift too freely under a heavy load swing past the feet like a pendulum.
        let urgency = (urgency / (1.0 + (urgency - 1.0) * load * 0.03)).sqrt();
        // Stooping suits a goal ahead, and must not keep one behind out of reach.
        self.stoop = self.fresh_stoop / (1.0 + (iteration as f32 / 5.0).powi(4));
        self.shift = self.fresh_shift.map(|mobility| mobility * urgency);
        let [spine, neck] = body.clamped.map(|clamped| 1.0 + 60.0 * clamped);
        let easy = Lanes { x: Vec4::select(self.turned.x.cmpgt(Vec4::ZERO), EASY.x, EASY_BACKWARD), ..EASY };
        let strain = self.turned.zip(easy, |turned, easy| turned * (self.stiffening / urgency.sqrt()) / easy);
        let stiffness = Lanes::splat(vec4(1.0, spine, spine, neck)) + strain * strain;
        let [light, heavy] = self.fresh_turns;
        let fresh = light.zip(heavy, |light, heavy| light.lerp(heavy, ramp(0.3, 0.7, load * urgency)));
        self.turns = fresh.zip(stiffness, |fresh, stiffness| fresh / stiffness.sqrt());
        self.turns.y *= vec4(urgency.sqrt(), 1.0, 1.0, 1.0);
        self.counterweight = joints.chest.levers * Lanes::splat(self.balancing);
    }

    /// How far `point` moves along `direction` for each unit of motion.
    #[inline]
    pub fn slope(&self, point: &Levered, direction: Vec3A) -> Motion {
        let rise = direction.dot(self.up);
        let level = direction - self.up * rise;
        let [along, along_level] = [direction, level].map(|vector| Lanes::spread(vector, Vec4::ONE));
        let torques = (point.levers.cross(along) - self.counterweight.cross(along_level)).along(&self.axes);
        let shift = level * self.shift[0] + self.up * ((rise - self.stoop * torques.x.x) * self.shift[1]);
        Motion { shift, turns: torques * self.turns }
    }

    /// The trunk's motion for a motion in these coordinates.
    pub fn spend(&mut self, scaled: &Motion) -> Motion {
        let rise = scaled.shift.dot(self.up) * self.shift[1];
        let mut turns = scaled.turns * self.turns;
        turns.x -= Vec4::X * (self.stoop * rise);
        self.turned = self.turned + turns;
        // No step turns by more than a radian, past which its slopes mean nothing.
        let turns = turns.along(&self.axes.transpose()) * Lanes::splat(turns.dot(turns).max(Vec4::ONE).sqrt().recip());
        let [whole, bend, ..] = turns.cross(self.counterweight).to_array();
        Motion { shift: across(scaled.shift * self.shift[0] - whole - bend, self.up) + self.up * rise, turns }
    }
}
