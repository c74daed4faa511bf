//! The three looping clips.

use std::f32::consts::TAU;

use glam::vec3;

use crate::pose::{Arm, Foot, Pose, Side, turn};
use crate::skeleton::{ANKLE, Skeleton};
use crate::walk;

pub struct Clip<'a> {
    pub name: &'static str,
    pub seconds: f32,
    /// Evenly spaced; the last repeats the first.
    pub frames: Vec<Pose<'a>>,
}

pub fn animate(skeleton: &Skeleton) -> Vec<Clip<'_>> {
    let clip = |name, seconds, frames: usize, pose_at: fn(&mut Pose, f32)| {
        let frame = |index: usize| {
            let mut pose = Pose::t_stance(skeleton);
            pose_at(&mut pose, (index % frames) as f32 / frames as f32);
            pose
        };
        Clip { name, seconds, frames: (0..=frames).map(frame).collect() }
    };
    vec![clip("Idle", 4.0, 40, idle), clip("Walk", 1.1, 66, walk::pose), clip("Crouch", 3.0, 60, crouch)]
}

/// A cosine over the loop that peaks at the phase `peak`.
pub(crate) fn wave(phase: f32, peak: f32) -> f32 {
    (TAU * (phase - peak)).cos()
}

fn flat_foot(outward: f32, forward: f32, splay: f32) -> Foot {
    Foot { ankle: vec3(outward, ANKLE.y, forward), splay, pitch: 0.0, toes: 0.0 }
}

/// Breathes, and shifts the weight from foot to foot.
fn idle(pose: &mut Pose, phase: f32) {
    let (sway, breath) = (wave(phase, 0.15), wave(phase, 0.4));
    pose.set_trunk(
        vec3(0.016 * sway, -0.009, 0.018),
        turn(sway, 1.0, 1.4 * sway),
        turn(-0.8 * sway, -0.5 - breath, -sway),
        turn(4.0 * wave(phase, 0.3), 1.5 - 0.6 * breath, 0.5 * sway),
    );
    for (side, lead) in [(Side::Left, 1.0), (Side::Right, -1.0)] {
        pose.set_leg(side, flat_foot(0.115, 0.012 * lead, 8.0));
        let arm = Arm {
            forward: -3.0 + 1.2 * lead * wave(phase, 0.25),
            outward: 9.5 + 0.6 * breath,
            turned_in: 14.0,
            elbow: 17.0 + 1.5 * wave(phase, 0.5),
            palm_back: 10.0,
            finger_curl: 20.0 + 1.5 * breath,
        };
        pose.set_arm(side, arm);
    }
}

/// Sinks from a half squat into a deep one, and rises again, with the weight over the feet.
fn crouch(pose: &mut Pose, phase: f32) {
    let depth = 0.5 + 0.5 * wave(phase, 0.5);
    let between = |high: f32, low: f32| high + (low - high) * depth;
    pose.set_trunk(
        vec3(0.0, between(-0.22, -0.39), between(-0.12, -0.175)),
        turn(0.0, between(22.0, 27.0), 0.0),
        turn(0.0, between(30.0, 44.0), 0.0),
        turn(5.0 * wave(phase, 0.25), between(6.0, 12.0), 0.0),
    );
    for side in [Side::Left, Side::Right] {
        pose.set_leg(side, flat_foot(0.16, 0.0, 15.0));
        let arm = Arm {
            forward: between(38.0, 66.0),
            outward: 14.0,
            turned_in: 24.0,
            elbow: between(52.0, 62.0),
            palm_back: 22.0,
            finger_curl: 23.0,
        };
        pose.set_arm(side, arm);
    }
}
