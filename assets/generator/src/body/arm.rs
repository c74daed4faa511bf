//! The left arm and hand. Sections give the distance from the joint, then back, front, bottom and top.

use glam::Vec3;

use super::Body;
use crate::loft::{Loft, ball, round};
use crate::skeleton::{Digit, ELBOW, FINGERS, FOREARM_LEAVES, SHOULDER, Skeleton, WRIST};
use crate::surface::Surface;

const OUTWARD: Loft = Loft { along: Vec3::X, across: Vec3::Z, depth: Vec3::Y, ..Loft::UPRIGHT };

pub fn carve(skeleton: &Skeleton, body: &mut Body) {
    let id = |name| skeleton.id(name);
    let upper_stops = [(SHOULDER.x + 0.04, id("LeftArm")), (ELBOW.x - 0.07, id("LeftArmRoll"))];
    let mut lower_stops = vec![(ELBOW.x + 0.015, id("LeftForeArm"))];
    for (index, &share) in FOREARM_LEAVES.iter().enumerate() {
        lower_stops.push((ELBOW.lerp(WRIST, share).x, skeleton.id(&format!("LeafLeftForeArmRoll{}", index + 1))));
    }
    lower_stops.push((WRIST.x + 0.014, id("LeftHand")));

    body.joints.add(ball(SHOULDER, 0.051, 24).bind(id("LeftArm")));
    body.forms.add(upper_arm().bind_along(Vec3::X, &upper_stops));
    body.joints.add(ball(ELBOW, 0.0355, 16).bind(id("LeftForeArm")));
    body.forms.add(forearm().bind_along(Vec3::X, &lower_stops));
    body.joints.add(wrist().bind_along(Vec3::X, &lower_stops));
    body.forms.add(palm().bind(id("LeftHand")));
    FINGERS.iter().for_each(|digit| finger(skeleton, digit, body));
}

fn upper_arm() -> Surface {
    Loft { origin: SHOULDER, caps: [0.03, 0.012], rings: 10, cap_rings: 4, ..OUTWARD }.through(&[
        [0.0, -0.054, 0.054, -0.04, 0.06],
        [0.06, -0.054, 0.054, -0.045, 0.06],
        [0.12, -0.05, 0.049, -0.045, 0.045],
        [0.18, -0.046, 0.051, -0.042, 0.04],
        [0.235, -0.039, 0.04, -0.037, 0.036],
        [0.279, -0.034, 0.031, -0.034, 0.033],
    ])
}

fn forearm() -> Surface {
    Loft { origin: ELBOW, caps: [0.012, 0.008], rings: 13, ..OUTWARD }.through(&[
        [0.013, -0.035, 0.032, -0.034, 0.034],
        [0.065, -0.043, 0.044, -0.04, 0.04],
        [0.12, -0.039, 0.04, -0.035, 0.035],
        [0.19, -0.03, 0.031, -0.025, 0.025],
        [0.246, -0.028, 0.028, -0.021, 0.021],
    ])
}

fn wrist() -> Surface {
    Loft { origin: WRIST, caps: [0.01; 2], sides: 16, rings: 8, cap_rings: 2, ..OUTWARD }.through(&[
        [-0.035, -0.019, 0.019, -0.013, 0.013],
        [-0.015, -0.023, 0.023, -0.017, 0.017],
        [0.0, -0.0265, 0.0265, -0.02, 0.02],
        [0.015, -0.022, 0.022, -0.015, 0.015],
        [0.032, -0.016, 0.016, -0.01, 0.01],
    ])
}

fn palm() -> Surface {
    let near = |x: f32, y: f32, z: f32| (WRIST + Vec3::new(x, y, z)).to_array();
    Loft { origin: WRIST, caps: [0.009, 0.01], squareness: 2.8, rings: 7, ..OUTWARD }
        .through(&[
            [0.008, -0.027, 0.027, -0.019, 0.018],
            [0.035, -0.038, 0.036, -0.02, 0.017],
            [0.07, -0.041, 0.042, -0.014, 0.015],
            [0.1, -0.039, 0.042, -0.011, 0.012],
        ])
        // The line of the knuckles, and the hollow of the palm.
        .push(near(0.1, 0.0, -0.04), [0.03, 0.05, 0.022], [-0.01, -0.002, 0.0])
        .push(near(0.06, -0.016, 0.0), [0.025, 0.012, 0.02], [0.0, 0.005, 0.0])
}

fn finger(skeleton: &Skeleton, digit: &Digit, body: &mut Body) {
    let along = digit.direction.normalize();
    let across = along.cross(Vec3::Y).normalize();
    let radius_at = |joint: usize| match (digit.name, joint) {
        ("Thumb", 0) => 0.019,
        _ => digit.radius * (1.0 - 0.075 * joint as f32),
    };
    for (bone, (&length, station)) in digit.bones.iter().zip(digit.stations()).enumerate() {
        let joint = skeleton.id(&format!("LeftHand{}{}", digit.name, bone + 1));
        let origin = WRIST + digit.root + along * station;
        let (near, far) = (radius_at(bone), radius_at(bone + 1));
        let (start, start_cap) = if near > digit.radius { (-0.012, 0.02) } else { (0.0015, 0.005) };
        let (end, end_cap) = if bone + 1 == digit.bones.len() { (length, 0.01) } else { (length - 0.0015, 0.005) };
        let (depth, caps) = (across.cross(along), [start_cap, end_cap]);
        let loft = Loft { origin, along, across, depth, caps, sides: 10, rings: 1, cap_rings: 3, ..OUTWARD };
        body.forms.add(loft.through(&[round(start, near), round(end, far)]).bind(joint));
        if start > 0.0 {
            body.joints.add(ball(origin, near * 0.93, 8).bind(joint));
        }
    }
}
