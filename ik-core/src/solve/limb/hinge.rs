//! Bends two bones to a length, by the law of cosines.
//!
//! A bend is measured by its *fold*, the sine of half its angle. The square of the fold is linear in the square of the
//! limb's length, and keeps its precision when the limb is nearly straight.

use glam::{Quat, Vec3A};

use crate::math::{across, arc, atan2, ease, lerp, quat, ramp, soft_sqrt, split};

/// A change of length under this many metres is rounding. On a straight leg even that would move the knee 2 mm.
const ROUNDING: f32 = 1e-5;
/// Short of folding flat, where a limb has no direction.
pub(super) const FLATTEST: f32 = 0.999;
/// At softness 1 the easing starts at this squared fold, a bend of 26°.
const SOFT_ZONE: f32 = 0.05;
/// Between these folds (8° and 23°) the stance's own bend takes over from the anatomical direction.
const SLIGHT_BEND: f32 = 0.07;
const CLEAR_BEND: f32 = 0.2;

/// The deepest fold (152°) to which a joint is turned by an angle, and not bent to a length.
pub(super) const DEEPEST_TURN: f32 = 0.97;

/// The angle of a bend with this fold.
pub(super) fn angle_of(fold: f32) -> f32 {
    2.0 * atan2(fold, (1.0 - fold * fold).max(0.0).sqrt())
}

/// Two bones in the stance.
#[derive(Clone, Copy)]
pub(crate) struct Hinge {
    pub upper_length: f32,
    pub lower_length: f32,
    /// From root to tip.
    pub length: f32,
    /// From root to tip.
    pub axis: Vec3A,
    /// The joint bends further by a positive turn about this.
    pub bends_about: Vec3A,
    pub fold: f32,
    /// 0 for a straight limb, 1 for one whose bend shows which way it goes.
    pub clarity: f32,
    upper: Vec3A,
    /// Where the lower bone goes as the joint bends further; square to `upper`.
    forward: Vec3A,
    /// The fold times the direction in which the lower bone leaves the upper's line.
    bend: Vec3A,
}

/// How far a joint may bend.
#[derive(Clone, Copy)]
pub(crate) struct Range {
    pub least_fold: f32,
    pub most_fold: f32,
    pub softness: f32,
}

impl Range {
    pub const FREE: Self = Self { least_fold: 0.0, most_fold: 1.0, softness: 0.0 };
}

pub(crate) struct Bent {
    /// The lower bone's turn, relative to the upper.
    pub turn: Quat,
    /// From root to tip, with the upper bone as it was.
    pub tip: Vec3A,
    pub fold: f32,
}

impl Hinge {
    /// `anatomical` is the axis that the joint bends about, as the T-stance shows it.
    pub fn new(upper: Vec3A, lower: Vec3A, anatomical: Vec3A) -> Self {
        let (upper_direction, upper_length) = split(upper, Vec3A::X);
        let (lower_direction, lower_length) = split(lower, upper_direction);
        let (axis, length) = split(upper + lower, upper_direction);
        let bend = across(lower_direction, upper_direction) / (lower_direction + upper_direction).length().max(1e-4);
        let fold = bend.length().min(1.0);
        let mut forward = anatomical.cross(upper_direction).normalize_or(upper_direction.any_orthonormal_vector());
        let mut clarity = ease(SLIGHT_BEND, CLEAR_BEND, fold);
        if clarity > 0.0 {
            clarity *= ease(-0.9, -0.3, bend.dot(forward) / fold);
            forward = forward.lerp(bend / fold, clarity).normalize_or(forward);
        }
        let [upper_length, lower_length] = [upper_length, lower_length].map(|length| length.max(1e-6));
        let bends_about = upper_direction.cross(forward);
        Self {
            upper_length,
            lower_length,
            length,
            axis,
            bends_about,
            fold,
            clarity,
            upper: upper_direction,
            forward,
            bend,
        }
    }

    /// The limb's length at `fold`.
    pub fn length_at(&self, fold: f32) -> f32 {
        let change = 4.0 * self.upper_length * self.lower_length * (self.fold - fold) * (self.fold + fold);
        (self.length * self.length + change).max(0.0).sqrt()
    }

    /// How far the joint can turn back about `bends_about` before it is bent further backward than in the stance.
    pub fn forward_fold(&self) -> f32 {
        self.bend.dot(self.forward).max(0.0)
    }

    pub fn bend_to(&self, length: f32, range: Range) -> Bent {
        self.bend_by(length, range, |stance, exact, gained| {
            // A backward joint must pass through straight, so it cannot keep its length meanwhile. It crosses quickly.
            let crossing = 1.0 - ramp(0.0, 0.005 - 0.11 * stance, gained);
            exact + 2.0 * stance * crossing * crossing
        })
    }

    /// For a lower bone that includes the foot or hand, and so may stand far backward: it crosses slowly,
    /// and with `gentleness` (0 to 1) eases into full extension. The tip only comes near `length`.
    pub fn bend_gently_to(&self, length: f32, range: Range, gentleness: f32) -> Bent {
        // The easing is measured from the stance, so that a matched goal changes nothing.
        let zone = SOFT_ZONE * gentleness * gentleness;
        let [stance, wanted] =
            [0.0, self.fold_gained(length)].map(|gained| soft_sqrt(self.fold * self.fold + gained, zone));
        let length = self.length_at((wanted + self.fold - stance).max(0.0));
        self.bend_by(length, range, |stance, exact, gained| lerp(stance, exact, ease(0.0, -2.5 * stance, gained)))
    }

    /// What the squared fold gains as the limb goes to `length`.
    fn fold_gained(&self, length: f32) -> f32 {
        let shortening = self.length - length;
        let shortening = (shortening.abs() - ROUNDING).max(0.0).copysign(shortening);
        shortening * (2.0 * self.length - shortening) / (4.0 * self.upper_length * self.lower_length)
    }

    /// `cross` gives the forward fold of a backward joint from that in the stance, the exact one, and the squared fold
    /// gained.
    fn bend_by(&self, length: f32, range: Range, cross: impl Fn(f32, f32, f32) -> f32) -> Bent {
        let gained = self.fold_gained(length);
        let least = range.least_fold.min(self.fold);
        let wanted = self.fold * self.fold + gained - least * least;
        let eased = soft_sqrt(wanted, SOFT_ZONE * range.softness * range.softness);
        let fold = (eased * eased + least * least).sqrt().min(range.most_fold.min(FLATTEST).max(self.fold));

        let bend = if fold <= self.fold {
            self.bend * (fold / self.fold.max(f32::MIN_POSITIVE))
        } else {
            let (stance, gained) = (self.bend.dot(self.forward), (fold - self.fold) * (fold + self.fold));
            let exact = (stance * stance + gained).sqrt();
            self.bend + self.forward * ((if stance < 0.0 { cross(stance, exact, gained) } else { exact }) - stance)
        };
        let squared = bend.length_squared();
        let cosine = (1.0 - squared).max(0.0).sqrt();
        let stance_turn = quat(self.upper.cross(self.bend), (1.0 - self.fold * self.fold).sqrt());
        Bent {
            turn: quat(self.upper.cross(bend), cosine) * stance_turn.conjugate(),
            tip: self.upper * (self.upper_length + self.lower_length * (1.0 - 2.0 * squared))
                + bend * (2.0 * cosine * self.lower_length),
            fold,
        }
    }

    /// The turn of the upper bone that lays the bent limb along the stance's axis again.
    pub fn realign(&self, bent: &Bent) -> Quat {
        arc(split(bent.tip, self.axis).0, self.axis)
    }

    /// The least change that puts the tip on `target`: the upper bone's turn, and the lower's relative to it.
    pub fn reach(&self, target: Vec3A, range: Range) -> (Quat, Bent) {
        let (toward, distance) = split(target, self.axis);
        let bent = self.bend_to(distance, range);
        (arc(self.axis, toward) * self.realign(&bent), bent)
    }
}
