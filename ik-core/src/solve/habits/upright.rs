//! Parts that keep their attitude while the chest tilts: a free arm hangs, and the head stays near level.
//!
//! With `level(chest)` the rotation vector that stands the chest upright, such a part turns by
//! `exp(share * level(posed)) * chest * exp(-share * level(stance))`.

use glam::{Mat3A, Quat, Vec3A};

use crate::PropertyId::{HabitsHangArms, HabitsLevelHead};
use crate::math::{Interval, arc, atan2, direction_and_length, exp, ramp, taper_angle};
use crate::solve::limb_stance::LimbStance;
use crate::solve::request::Request;

/// Radians of the chest's tilt past which less is taken back, as upside down has no direction. Too low, and a deep bow
/// is not made up for; too high, and the part whips round in a handstand.
const DEEPEST_TILT: f32 = 2.0;
/// The cosines from straight down between which an upper arm of the stance counts as hanging. Too low, and an arm that
/// is held out droops; too high, and a swinging one rides the chest.
const HANGING: Interval = Interval { from: 0.1, to: 0.55 };
/// The share of its swing that such an arm loses as the chest turns, and the half sine of the turn at which it has. Too
/// low, and a walk's swing stays frozen on a body that bends; too high, and a nudge drops the arm.
const SETTLING: f32 = 0.3;
const SETTLED_AT: f32 = 0.1;
/// The cosines from straight down over which an arm comes to settle. Too low, and a swung arm stays up; too high, and an
/// idle arm is pressed into the hip.
const SWUNG: Interval = Interval { from: 0.9, to: 0.7 };
/// How far a hanging arm may cross the body for each unit that it hangs forward. Too low, and it sticks out in a twisted
/// bow; too high, and it hangs through the trunk.
const ACROSS_PER_FORWARD: f32 = 1.2;
/// The way outward, up and forward in which it then slides along the ribs. Too little of each, and it sinks in there;
/// too much, and it stands off.
const ALONG_THE_RIBS: Vec3A = Vec3A::new(0.7, -0.3, 0.4);

/// The turn of a free arm relative to the chest, whose own turn is `chest`.
pub fn hanging_arm(request: &Request, arm: &LimbStance, chest: Quat) -> Option<Quat> {
    let share = request.habit(HabitsHangArms);
    (share > 0.0 && arm.limb.is_arm()).then(|| {
        let (down, upper) = (-request.character.frame.up, arm.upper / arm.bones.upper_length);
        let hangs = share * HANGING.smoothstep(upper.dot(down));
        let level = levelled(request, arm.world_from_parent, chest, hangs);
        let settles = hangs * SWUNG.ramp(upper.dot(down)) * ramp(0.0, SETTLED_AT, chest.xyz().length());
        let turn = chest.conjugate() * exp((level * upper).cross(down) * (settles * SETTLING)) * level;
        // The upper arm of a sideways bend lies along the ribs, unless it hangs in front of them.
        let [outward, up, forward] = [Vec3A::X * arm.side, Vec3A::Y, Vec3A::Z].map(|axis| arm.world_from_parent * axis);
        let (stance, hung) = (arm.bones.axis, turn * arm.bones.axis);
        let across = (stance - hung).dot(outward) - ACROSS_PER_FORWARD * (hung - stance).dot(forward).max(0.0);
        if across > 0.0 {
            arc(hung, (hung + Mat3A::from_cols(outward, up, forward) * ALONG_THE_RIBS * across).normalize()) * turn
        } else {
            turn
        }
    })
}

/// The turn of a free head, on a chest that has the orientation `world_from_chest` in the stance and turns by `chest`.
pub fn level_head(request: &Request, world_from_chest: Quat, chest: Quat) -> Option<Quat> {
    let share = request.habit(HabitsLevelHead);
    (share > 0.0).then(|| levelled(request, world_from_chest, chest, share))
}

fn levelled(request: &Request, world_from_chest: Quat, chest: Quat, share: f32) -> Quat {
    let (up, stance) = (request.character.frame.up, world_from_chest * Vec3A::Y);
    let level = |chest_up: Vec3A| {
        let (axis, sine) = direction_and_length(chest_up.cross(up), Vec3A::ZERO);
        axis * (taper_angle(atan2(sine, chest_up.dot(up)), DEEPEST_TILT) * share)
    };
    (exp(level(chest * stance)) * chest * exp(-level(stance))).normalize()
}
