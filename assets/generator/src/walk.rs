//! A walk in place. A planted foot moves back at one steady speed, as on a treadmill. The left heel lands at phase 0.

use std::f32::consts::PI;

use glam::{Vec3, vec3};

use crate::clips::wave;
use crate::curve::{ease, hermite};
use crate::pose::{Arm, Foot, Pose, Side, turn};
use crate::skeleton::{ANKLE, TOE_BASE};

/// Metres covered by two steps.
const STRIDE: f32 = 1.24;
const SPLAY: f32 = 5.0;
const FOOT_FLAT: f32 = 0.12;
const HEEL_OFF: f32 = 0.27;
const TOE_OFF: f32 = 0.6;
/// The centre of the rounded heel, about which a landing foot rolls.
const HEEL: Vec3 = vec3(ANKLE.x, 0.028, -0.041);

pub fn pose(pose: &mut Pose, phase: f32) {
    let (stride, support) = (wave(phase, 0.0), wave(phase, 0.27));
    let bob = wave(2.0 * phase, 0.53);
    pose.set_trunk(
        vec3(0.018 * support, -0.0228 + 0.0155 * bob, 0.0),
        turn(-5.5 * stride, 3.0, 2.2 * wave(phase, 0.17)),
        turn(4.5 * stride, 5.0 - 0.5 * bob, -0.8 * support),
        turn(0.8 * stride, 2.0 + 0.6 * bob, 0.0),
    );
    for (side, phase) in [(Side::Left, phase), (Side::Right, (phase + 0.5).fract())] {
        pose.set_leg(side, if phase <= TOE_OFF { planted(phase) } else { swinging(phase) });
        let arm = Arm {
            forward: -2.0 + 16.0 * wave(phase, 0.52),
            outward: 9.5,
            turned_in: 12.0,
            elbow: 25.0 + 12.0 * wave(phase, 0.58),
            palm_back: 8.0,
            finger_curl: 23.0,
        };
        pose.set_arm(side, arm);
    }
}

/// Rolls from the heel, lies flat, then peels off about the toe joint while the toes stay down.
fn planted(phase: f32) -> Foot {
    let landing = -17.0 * (1.0 - phase / FOOT_FLAT).max(0.0).powi(2);
    let leaving = 48.0 * ((phase - HEEL_OFF) / (TOE_OFF - HEEL_OFF)).max(0.0).powf(2.3);
    let (pivot, pitch) = if phase < HEEL_OFF { (HEEL, landing) } else { (TOE_BASE, leaving) };
    let rolled = Vec3::Z * HEEL.y * landing.to_radians();
    let from_flat = pivot - ANKLE + rolled + turn(0.0, pitch, 0.0) * (ANKLE - pivot);
    let flat = vec3(0.078, ANKLE.y, 0.285 - STRIDE * phase);
    Foot { ankle: flat + turn(SPLAY, 0.0, 0.0) * from_flat, splay: SPLAY, pitch, toes: leaving }
}

/// Leaves the floor and meets it again at the speeds that the planted foot has there.
fn swinging(phase: f32) -> Foot {
    const STEP: f32 = 0.01;
    let t = (phase - TOE_OFF) / (1.0 - TOE_OFF);
    let fly = |value: fn(Foot) -> f32, landing_speed: f32| {
        let slope = |from: f32| (value(planted(from + STEP)) - value(planted(from))) / STEP * (1.0 - TOE_OFF);
        hermite((value(planted(TOE_OFF)), slope(TOE_OFF - STEP)), (value(planted(0.0)), landing_speed * slope(0.0)), t)
    };
    let arc = (PI * t).sin().powi(2);
    let early_arc = (PI * t.powf(0.6)).sin().powi(2);
    let path = vec3(fly(|foot| foot.ankle.x, 0.0), fly(|foot| foot.ankle.y, 0.3), fly(|foot| foot.ankle.z, 0.7));
    let ankle = path + vec3(0.012 * arc, 0.052 * early_arc, 0.0);
    let pitch = fly(|foot| foot.pitch, 0.0) - 11.0 * arc;
    Foot { ankle, splay: SPLAY, pitch, toes: planted(TOE_OFF).toes * ease(0.5, 0.0, t) + 8.0 * arc }
}
