//! The carved figure: pale wooden forms, on darker joints.

mod arm;
mod leg;
mod trunk;

use crate::skeleton::Skeleton;
use crate::surface::Surface;

#[derive(Default)]
pub struct Body {
    pub forms: Surface,
    pub joints: Surface,
}

pub fn carve(skeleton: &Skeleton) -> Body {
    let mut left = Body::default();
    arm::carve(skeleton, &mut left);
    leg::carve(skeleton, &mut left);

    let mut body = Body::default();
    trunk::carve(skeleton, &mut body);
    for (whole, side) in [(&mut body.forms, left.forms), (&mut body.joints, left.joints)] {
        whole.add(side.mirrored(skeleton));
        whole.add(side);
    }
    body
}
