//! Aims a limb, and chooses where its elbow or knee goes on the circle round that aim.
//!
//! No choice can be continuous for every direction. Swivel is measured in a frame that is carried from one *pole* along
//! great circles, so the only singular direction is the opposite one, through the torso.

use glam::{Quat, Vec2, Vec3A};

use super::stance::LimbStance;
use crate::PropertyId::{LimbsElbowFollowsHand, LimbsKneeFollowsFoot};
use crate::math::{across, angle_about, arc, atan2, ease, exp, fold, lerp, ramp, sin_cos, wrap};
use crate::solve::request::Request;

/// Within this many metres of the limb's axis an elbow or knee goal shows no side, and its say fades.
const NEAR_AXIS: f32 = 0.05;

/// How far the elbow of an arm held out to the side hangs below pointing back, in radians.
const ELBOW_DROOP: f32 = 0.9;
/// How far a fully bent knee turns out, in radians.
const KNEE_SPLAY: f32 = 0.3;
/// A knee follows its foot up to the first of these angles, and not at all past the second, which no hip can do.
const TURNOUT: [f32; 2] = [1.5, 2.4];
/// The share of an unusual swivel that a bent elbow gives up far from the stance. A straight one gives up all.
const BENT_ELBOW_LETS_GO: f32 = 0.2;
/// The same for a knee: with a free foot, and with one that it follows.
const KNEE_LETS_GO: [f32; 2] = [0.2, 0.7];
/// The metres that a hand, and a foot, has moved when half of that is given up.
const LETTING_GO: [f32; 2] = [0.14, 0.15];

/// For the left side, in the trunk's left, up and forward: the pole, and where the elbow or knee points at swivel 0.
const ARM_POLE: [Vec3A; 2] = [Vec3A::new(0.957_826, 0.229_878, 0.172_409), Vec3A::new(0.177_153, 0.0, -0.984_183)];
const LEG_POLE: [Vec3A; 2] = [Vec3A::new(0.148_34, -0.988_936, 0.0), Vec3A::Z];

pub(super) struct Compass<'a> {
    limb: &'a LimbStance,
    pole: Vec3A,
    /// Where the joint points at a swivel of 0 and of 90°, with the limb along the pole.
    dial: [Vec3A; 2],
}

/// The hand's or foot's attitude that is asked for, and how firmly.
#[derive(Clone, Copy)]
pub(super) struct Cue {
    pub turn: Quat,
    pub hold: f32,
}

impl<'a> Compass<'a> {
    pub fn new(limb: &'a LimbStance) -> Self {
        let mirror = Vec3A::new(limb.side, 1.0, 1.0);
        let [pole, zero] =
            if limb.limb.is_arm() { ARM_POLE } else { LEG_POLE }.map(|axis| limb.parent_attitude * (axis * mirror));
        Self { limb, pole, dial: [zero, zero.cross(pole) * limb.side] }
    }

    /// The turn from one direction to another that keeps the swivel.
    pub fn carry(&self, from: Vec3A, to: Vec3A) -> Quat {
        arc(self.pole, to) * arc(from, self.pole)
    }

    /// The turn that takes the limb from `from` to `to`, each a direction and a fold, and swivels it as a person would.
    /// `moved` is how far its tip goes.
    pub fn aim(&self, request: &Request, from: (Vec3A, f32), to: (Vec3A, f32), moved: f32, cue: Cue) -> Quat {
        let limb = self.limb;
        let (to_pole, from_pole) = (arc(from.0, self.pole), arc(self.pole, to.0));
        let follows =
            cue.hold * request.number(if limb.limb.is_arm() { LimbsElbowFollowsHand } else { LimbsKneeFollowsFoot });
        let before = self.natural(from, to_pole, limb.end_attitude, follows);
        let after = self.natural(to, from_pole.conjugate(), cue.turn * limb.end_attitude, follows);

        // What is unusual in the stance's swivel is kept near the stance, and partly let go far from it.
        let pointing = self.on_dial(to_pole * from.0.cross(limb.hinge.bends_about) * limb.bend_sign);
        let unusual = fold(wrap(atan2(pointing.y, pointing.x) - before), 1.9);
        let (let_go, near) = if limb.limb.is_arm() {
            (lerp(lerp(1.0, BENT_ELBOW_LETS_GO, limb.hinge.clarity), 1.0, follows * follows), LETTING_GO[0])
        } else {
            (lerp(KNEE_LETS_GO[0], KNEE_LETS_GO[1], follows), LETTING_GO[1])
        };
        let swivel = after - before - unusual * let_go * (moved * moved / (moved * moved + near * near));
        from_pole * exp(self.pole * (-limb.side * wrap(swivel))) * to_pole
    }

    fn on_dial(&self, direction: Vec3A) -> Vec2 {
        Vec2::new(direction.dot(self.dial[0]), direction.dot(self.dial[1]))
    }

    /// The swivel that people choose for this direction and fold, and this attitude of the hand or foot.
    fn natural(&self, (direction, limb_fold): (Vec3A, f32), to_pole: Quat, end: Quat, follows: f32) -> f32 {
        let limb = self.limb;
        let local = limb.parent_attitude.conjugate() * direction * Vec3A::new(limb.side, 1.0, 1.0);
        // Near the singular direction the frame itself turns as fast as is bearable, so nothing may add to that.
        let calm = ease(-0.93, -0.55, direction.dot(self.pole));
        let usual =
            if limb.limb.is_arm() { usual_elbow(local, limb_fold, calm) } else { calm * KNEE_SPLAY * limb_fold };
        if follows == 0.0 {
            return usual;
        }
        let (sine, cosine) = sin_cos(usual);
        let from_usual = |hint: Vec3A| Vec2::new(cosine, -sine).rotate(self.on_dial(to_pole * hint));
        let turned = if limb.limb.is_arm() {
            // A wrist is easiest straight, so the elbow goes opposite the fingers, and a little opposite the thumb.
            let hint = from_usual(end * Vec3A::new(-limb.side * limb.bend_sign, 0.0, -0.15 * limb_fold));
            // Fingers that point along the arm, or at the elbow, show no side.
            atan2(hint.y, hint.x.max(0.12 + 0.7 * limb_fold))
        } else {
            // The knee goes square to the foot's width, which serves on pointed toes too.
            let width = end * Vec3A::X;
            let hint = from_usual(direction.cross(width) + end * Vec3A::new(0.0, 0.0, 0.15));
            knee_over_foot(hint, width.dot(direction) * limb.side * limb.bend_sign, limb_fold)
        };
        usual + turned * follows * calm
    }
}

/// The elbow's swivel for a left hand in this direction from the shoulder, in the chest's left, up and forward.
fn usual_elbow(hand: Vec3A, fold: f32, calm: f32) -> f32 {
    let (above, below) = (hand.max(Vec3A::ZERO), hand.min(Vec3A::ZERO));
    let with_height = hand.y * (0.28 + 0.8 * fold) + above.y * fold;
    let before_the_face = -below.x * above.z * (1.0 + hand.y);
    let behind_the_back = -3.5 * below.y * below.z;
    // Close to the shoulder a small move is a large change of direction.
    let is_clear = (3.2 * (1.0 - fold * fold)).min(1.0);
    ELBOW_DROOP + calm * is_clear * (with_height + before_the_face + behind_the_back + 0.33 * hand.z - 0.2 * fold)
}

/// The knee's swivel for a foot that heads toward `hint`, and whose width tilts along the leg by `roll`.
fn knee_over_foot(hint: Vec2, roll: f32, fold: f32) -> f32 {
    let (heading, clarity) = (atan2(hint.y, hint.x), hint.length());
    // An ankle hardly rolls, so a bent knee also keeps the shin in the foot's plane. A straight one would have to spin.
    let most = (8.0 * fold * fold).min(0.8);
    let sine = (roll * (1.0 - fold * fold).sqrt() / (fold.max(0.01) * clarity.max(0.5))).max(-most).min(most);
    (heading + sine * (1.0 + 0.3 * sine * sine)) * ramp(TURNOUT[1], TURNOUT[0], heading.abs()) * ramp(0.0, 0.6, clarity)
}

/// The swivel about `axis` that takes the joint from `at` toward `goal`. `pointing` is where it would bend to.
pub(super) fn toward_goal(axis: Vec3A, at: Vec3A, pointing: Vec3A, goal: Vec3A) -> f32 {
    let (at, goal) = (across(at, axis), across(goal, axis));
    let radius = at.length();
    // A nearly straight joint's own offset is noise; it turns only for a goal that is clearly elsewhere.
    let shown = at + pointing * (2.0 * (0.4 * NEAR_AXIS - radius).max(0.0));
    let is_bent = ramp(0.4 * NEAR_AXIS, NEAR_AXIS, radius);
    let is_elsewhere = ramp(0.0, NEAR_AXIS, goal.distance(at));
    let (shown, toward) = (shown.normalize_or_zero(), goal.normalize_or_zero());
    // Nor does a straight knee spin round for a goal behind it.
    let is_sure = is_bent.max(is_elsewhere * ramp(-0.9, 0.0, shown.dot(toward)));
    let say = ramp(0.0, NEAR_AXIS, goal.length()).min(is_sure);
    // Fading the angle would jump wherever it wraps; fading the direction is singular at one distance only.
    angle_about(axis, shown, shown.lerp(toward, say))
}
