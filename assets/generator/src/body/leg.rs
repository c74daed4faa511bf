//! The left leg and foot. A leg's sections give the distance below the joint, then inside, outside, back and front.

use glam::{Vec3, vec3};

use super::Body;
use crate::loft::{Loft, ball, round};
use crate::skeleton::{ANKLE, Digit, HIP, KNEE, SHIN_LEAVES, Skeleton, TOE_BASE, TOES};
use crate::surface::Surface;

const DOWNWARD: Loft = Loft { along: Vec3::NEG_Y, sides: 24, rings: 13, cap_rings: 4, ..Loft::UPRIGHT };
const FORWARD: Loft = Loft { along: Vec3::Z, depth: Vec3::Y, ..Loft::UPRIGHT };

pub fn carve(skeleton: &Skeleton, body: &mut Body) {
    let id = |name| skeleton.id(name);
    let thigh_stops = [(0.06 - HIP.y, id("LeftUpLeg")), (-0.1 - KNEE.y, id("LeftUpLegRoll"))];
    let mut shin_stops = vec![(0.03 - KNEE.y, id("LeftLeg"))];
    for (index, &share) in SHIN_LEAVES.iter().enumerate() {
        shin_stops.push((-KNEE.lerp(ANKLE, share).y, skeleton.id(&format!("LeafLeftLegRoll{}", index + 1))));
    }
    // The blend ends at the hinge: anything ahead of it that followed the foot would sink as the heel lifts.
    let foot_stops = [(TOE_BASE.z - 0.035, id("LeftFoot")), (TOE_BASE.z + 0.002, id("LeftToeBase"))];

    body.joints.add(ball(HIP, 0.071, 20).bind(id("LeftUpLeg")));
    body.forms.add(thigh().bind_along(Vec3::NEG_Y, &thigh_stops));
    body.joints.add(ball(KNEE, 0.05, 20).bind(id("LeftLeg")));
    body.forms.add(shin().bind_along(Vec3::NEG_Y, &shin_stops));
    body.joints.add(ball(ANKLE, 0.034, 16).bind(id("LeftFoot")));
    body.forms.add(foot().bind_along(Vec3::Z, &foot_stops));
    TOES.iter().for_each(|digit| body.forms.add(toe(skeleton, digit)));
}

fn thigh() -> Surface {
    Loft { origin: HIP, caps: [0.026, 0.016], ..DOWNWARD }
        .through(&[
            [0.016, -0.068, 0.076, -0.074, 0.072],
            [0.09, -0.078, 0.084, -0.083, 0.085],
            [0.18, -0.072, 0.078, -0.075, 0.085],
            [0.28, -0.058, 0.063, -0.059, 0.07],
            [0.355, -0.053, 0.051, -0.048, 0.056],
            [0.413, -0.047, 0.045, -0.042, 0.048],
        ])
        // The top follows the fold of the groin.
        .push([HIP.x + 0.08, HIP.y - 0.02, 0.0], [0.06, 0.06, 0.1], [0.0, 0.022, 0.0])
        .push([HIP.x - 0.07, HIP.y - 0.02, 0.0], [0.06, 0.06, 0.1], [0.0, -0.026, 0.0])
}

fn shin() -> Surface {
    Loft { origin: KNEE, caps: [0.016, 0.01], ..DOWNWARD }.through(&[
        [0.018, -0.045, 0.044, -0.043, 0.046],
        [0.07, -0.05, 0.052, -0.06, 0.044],
        [0.135, -0.056, 0.057, -0.076, 0.041],
        [0.21, -0.045, 0.048, -0.061, 0.036],
        [0.3, -0.031, 0.033, -0.039, 0.031],
        [0.36, -0.028, 0.028, -0.032, 0.03],
        [0.41, -0.031, 0.031, -0.033, 0.032],
    ])
}

/// Sections give the distance ahead of the ankle, then inside, outside, sole and top.
fn foot() -> Surface {
    let origin = vec3(ANKLE.x, 0.0, 0.0);
    let mut foot = Loft { origin, caps: [0.03, 0.014], squareness: 2.6, sides: 24, rings: 14, cap_rings: 4, ..FORWARD }
        .through(&[
            [-0.064, -0.029, 0.029, -0.003, 0.058],
            [-0.02, -0.033, 0.034, -0.003, 0.07],
            [0.03, -0.035, 0.039, -0.003, 0.079],
            [0.075, -0.039, 0.046, -0.003, 0.058],
            [0.125, -0.046, 0.052, -0.003, 0.039],
            [0.168, -0.044, 0.049, -0.003, 0.027],
        ])
        // The arch, and the slope toward the little toe.
        .push([ANKLE.x - 0.035, 0.0, 0.045], [0.028, 0.025, 0.04], [0.004, 0.014, 0.0])
        .push([ANKLE.x + 0.045, 0.05, 0.1], [0.035, 0.025, 0.07], [0.0, -0.012, 0.0])
        .push([ANKLE.x + 0.05, 0.015, 0.168], [0.035, 0.05, 0.03], [0.0, 0.0, -0.014]);
    // Planed flat, so that it stands on the floor.
    foot.vertices.iter_mut().for_each(|vertex| vertex.position.y = vertex.position.y.max(0.0));
    foot
}

fn toe(skeleton: &Skeleton, digit: &Digit) -> Surface {
    let joint = |number: usize| skeleton.id(&format!("LeftFoot{}{number}", digit.name));
    let origin = TOE_BASE + digit.root;
    let (knuckle, tip, radius) = (digit.bones[0], digit.bones[0] + digit.bones[1], digit.radius);
    let stops = [(-0.006, skeleton.id("LeftToeBase")), (0.01, joint(1)), (knuckle + 0.006, joint(2))];
    Loft { origin, caps: [0.006, radius * 1.1], sides: 10, rings: 3, cap_rings: 3, ..FORWARD }
        .through(&[round(-0.012, radius * 0.95), round(knuckle * 0.7, radius * 0.93), round(tip, radius)])
        .bind_along(Vec3::Z, &stops.map(|(at, joint)| (origin.z + at, joint)))
}
