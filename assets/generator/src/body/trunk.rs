//! Pelvis, waist, ribcage, neck and head. Sections give height, right, left, back and front.

use glam::Vec3;

use super::Body;
use crate::curve::ease;
use crate::loft::{Loft, Section};
use crate::skeleton::Skeleton;
use crate::surface::Surface;

pub fn carve(skeleton: &Skeleton, body: &mut Body) {
    let id = |name| skeleton.id(name);
    let spine =
        [(1.02, id("Hips")), (1.115, id("Spine")), (1.2, id("Spine1")), (1.3, id("Spine2")), (1.41, id("Spine3"))];
    let collar_share = |side: f32| move |at: Vec3| 0.85 * ease(0.03, 0.17, side * at.x) * ease(1.3, 1.45, at.y);

    body.forms.add(pelvis().bind_along(Vec3::Y, &spine));
    body.joints.add(waist().bind_along(Vec3::Y, &spine));
    body.forms.add(
        ribcage()
            .bind_along(Vec3::Y, &spine)
            .bind_partly(id("LeftShoulder"), collar_share(1.0))
            .bind_partly(id("RightShoulder"), collar_share(-1.0)),
    );
    body.joints.add(neck().bind_along(Vec3::Y, &[(1.49, id("Spine3")), (1.565, id("Neck")), (1.645, id("Head"))]));
    body.forms.add(head().bind(id("Head")));
}

fn section(height: f32, half_width: f32, back: f32, front: f32) -> Section {
    [height, -half_width, half_width, back, front]
}

fn pelvis() -> Surface {
    Loft { caps: [0.03, 0.016], squareness: 2.25, sides: 36, rings: 13, ..Loft::UPRIGHT }
        .through(&[
            section(0.852, 0.03, -0.06, 0.045),
            section(0.89, 0.062, -0.088, 0.064),
            section(0.94, 0.122, -0.106, 0.082),
            section(0.99, 0.158, -0.102, 0.092),
            section(1.04, 0.146, -0.087, 0.095),
            section(1.1, 0.122, -0.073, 0.092),
        ])
        // Buttocks, and the dip of the belt line in front.
        .push_both([0.062, 0.935, -0.095], [0.055, 0.065, 0.06], [0.012, -0.012, -0.014])
        .push([0.0, 1.095, 0.09], [0.09, 0.06, 0.08], [0.0, -0.03, 0.0])
}

fn waist() -> Surface {
    Loft { squareness: 2.15, sides: 28, rings: 9, cap_rings: 2, ..Loft::UPRIGHT }.through(&[
        section(1.01, 0.108, -0.06, 0.07),
        section(1.07, 0.114, -0.066, 0.084),
        section(1.13, 0.109, -0.069, 0.092),
        section(1.2, 0.11, -0.072, 0.093),
        section(1.29, 0.1, -0.07, 0.08),
    ])
}

fn ribcage() -> Surface {
    Loft { caps: [0.016, 0.014], squareness: 2.25, sides: 44, rings: 30, ..Loft::UPRIGHT }
        .through(&[
            section(1.145, 0.117, -0.074, 0.096),
            section(1.21, 0.131, -0.093, 0.108),
            section(1.29, 0.151, -0.112, 0.113),
            section(1.37, 0.166, -0.122, 0.105),
            section(1.44, 0.174, -0.115, 0.08),
            section(1.485, 0.171, -0.101, 0.053),
            section(1.514, 0.122, -0.088, 0.034),
            section(1.55, 0.05, -0.074, 0.02),
        ])
        // The arch of the ribs, the chest muscles, the shoulder blades, the groove of the spine, the pit of the neck.
        .push([0.0, 1.15, 0.1], [0.07, 0.075, 0.08], [0.0, 0.058, 0.004])
        .push_both([0.076, 1.365, 0.1], [0.062, 0.05, 0.06], [0.0, -0.004, 0.013])
        .push_both([0.08, 1.305, 0.105], [0.06, 0.018, 0.05], [0.0, 0.0, -0.003])
        .push_both([0.085, 1.395, -0.115], [0.045, 0.06, 0.05], [0.0, 0.0, -0.01])
        .push([0.0, 1.3, -0.11], [0.02, 0.16, 0.06], [0.0, 0.0, 0.008])
        .push([0.0, 1.535, 0.03], [0.06, 0.04, 0.04], [0.0, -0.014, 0.0])
}

fn neck() -> Surface {
    Loft { rings: 7, cap_rings: 2, ..Loft::UPRIGHT }.through(&[
        section(1.46, 0.056, -0.078, 0.03),
        section(1.53, 0.05, -0.068, 0.034),
        section(1.58, 0.046, -0.056, 0.042),
        section(1.67, 0.049, -0.052, 0.054),
    ])
}

fn head() -> Surface {
    Loft { caps: [0.016, 0.078], squareness: 2.12, crowding: 0.5, sides: 48, rings: 28, cap_rings: 8, ..Loft::UPRIGHT }
        .through(&[
            section(1.566, 0.026, 0.03, 0.094),
            section(1.585, 0.045, -0.008, 0.1),
            section(1.61, 0.059, -0.044, 0.104),
            section(1.645, 0.069, -0.074, 0.104),
            section(1.685, 0.075, -0.093, 0.102),
            section(1.725, 0.078, -0.1, 0.101),
            section(1.8, 0.076, -0.098, 0.094),
        ])
        // Eye sockets, brows, cheekbones, and the bridge and tip of the nose.
        .push_both([0.032, 1.683, 0.095], [0.022, 0.016, 0.04], [0.0, 0.0, -0.008])
        .push_both([0.03, 1.704, 0.095], [0.03, 0.012, 0.04], [0.0, 0.0, 0.002])
        .push_both([0.05, 1.655, 0.07], [0.02, 0.018, 0.03], [0.002, 0.0, 0.003])
        .push([0.0, 1.668, 0.104], [0.01, 0.024, 0.04], [0.0, 0.0, 0.01])
        .push([0.0, 1.649, 0.11], [0.014, 0.014, 0.04], [0.0, -0.001, 0.011])
}
