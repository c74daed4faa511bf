//! Carries the pelvis over the ground, no higher than the legs reach.

use glam::Vec3A;

use super::limb::LimbFollower;
use super::sole::SolePose;
use super::tracker::{closing_speed, smoothing};
use super::{Frame, horizontal};
use crate::math::{Interval, lerp};

/// Metres a second squared: the most that the pelvis's adjustment accelerates. Too low, and a leg cannot reach down a
/// step in time; too high, and the body jolts.
const ACCELERATION: f32 = 32.0;
/// Seconds by which it lags the ground. Too low, and it bobs on rubble; too high, and it is late over a crest.
const LAG: f32 = 0.06;
/// Seconds ahead for which a leg's reach is kept. Too low, and the pelvis drops abruptly; too high, and it crouches.
const REACH_ANTICIPATION: f32 = 0.1;
/// The share of a leg's bend in the clip, by length, that it gives up before the pelvis drops. Too low, and the
/// character walks crouched; too high, and knees snap straight.
const SLACK_SHARE: f32 = 0.42;
/// The share of the last strides' drop that the pelvis keeps between them, and the seconds for which it does. Too low,
/// and it bounces on a slope; too high, and the knees never straighten.
const CROUCH_KEPT: f32 = 0.4;
const CROUCH_MEMORY: f32 = 1.0;
/// The share of the hips' height in the clip that they may lose. Too low, and a long stride on stairs leaves the ground;
/// too high, and the character sits down on them.
const DEEPEST_CROUCH: f32 = 0.55;
/// The share of its range that a swinging leg is not folded into. Too low, and the ankle passes through the hip; too
/// high, and the other foot cannot reach the ground.
const TIGHTEST_FOLD: f32 = 0.22;
/// Metres by which the pelvis may be lower than that, for each that the foot is from under its hip. Too low, and it
/// cannot drop for a landing; too high, and it rises too late.
const HEADROOM_SLOPE: f32 = 0.25;
/// Metres behind its hip, and from its landing, over which a swinging foot comes to follow the pelvis and no longer holds
/// it down. Too low, and it lets go as it lands; too high, and a runner's trailing leg drags the body.
const TRAILING: Interval = Interval { from: -0.2, to: 0.1 };
const FAR_FROM_LANDING: Interval = Interval { from: 0.2, to: 0.5 };
/// Metres by which such a foot lets the pelvis rise past its reach.
const TRAILING_ALLOWANCE: f32 = 0.5;
/// The share of a falling foot's time to its landing in which the pelvis gets down, and the least seconds. Too low, and it
/// drops early; too high, and the foot cannot reach.
const DESCENT_TIME: f32 = 1.1;
const MIN_DESCENT_TIME: f32 = 0.04;
/// Metres a second by which the first rise may differ from the ground's. Too high, and a start in mid stride overshoots.
const MAX_FIRST_RISE: f32 = 1.4;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Pelvis {
    pub level: f32,
    /// The speed of the level.
    pub rise: f32,
    /// Its horizontal shift from the clip.
    pub shift: Vec3A,
    /// How far the legs' reach has lately kept it under the ground's level.
    crouch: f32,
}

/// The ground under the hips.
#[derive(Clone, Copy)]
pub(super) struct Support {
    pub level: f32,
    pub slope: Vec3A,
    /// The speed of that level.
    pub climb: f32,
    /// Of the hips over the clip's floor.
    pub height: f32,
}

impl Pelvis {
    /// The highest level from which a foot or hand is in reach of a hip or shoulder with this horizontal `shift`.
    pub fn ceiling(frame: &Frame, sole: &SolePose, foot: &LimbFollower, shift: Vec3A) -> f32 {
        let (limb, added) = (sole.end - sole.root, foot.displacement(frame, sole, foot.path.offset) - shift);
        let length = limb.length();
        let allowed = length + SLACK_SHARE * (sole.longest - length).max(0.0);
        // Worked from the clip's own drop, so that with nothing added the pelvis is never asked down.
        let gained = (allowed - length) * (allowed + length) - horizontal(added).dot(2.0 * limb + added);
        frame.floor + added.y + limb.y + (limb.y * limb.y + gained).max(0.0).sqrt()
    }

    /// The lowest level that leaves a foot room to swing through under its hip.
    fn headroom(sole: &SolePose, foot: &LimbFollower, slope: Vec3A) -> f32 {
        let folded = lerp(sole.shortest, sole.longest, TIGHTEST_FOLD);
        let to_hip = horizontal(sole.root - sole.end - foot.offset);
        let room = (foot.gait.tightest - folded).max(0.0);
        foot.offset.y + slope.dot(to_hip) - room - HEADROOM_SLOPE * to_hip.length()
    }

    /// `age` counts the updates so far.
    pub fn update(&mut self, frame: &Frame, support: Support, feet: [(&SolePose, &LimbFollower); 2], age: u8) {
        let (seconds, Support { level: ground, slope, climb, height }) = (frame.seconds, support);
        let toward = |level: f32, lag: f32| closing_speed(level - self.level, lag, ACCELERATION, seconds);
        let mut wanted = climb + toward(ground - CROUCH_KEPT * self.crouch - climb * seconds, LAG);
        let (lowest, mut highest) = (ground - DEEPEST_CROUCH * height.max(0.0), ground);
        for (sole, foot) in feet {
            let (path, left) = (&foot.path, foot.gait.to_landing.length());
            let behind = (sole.root - sole.centre).dot(foot.gait.to_landing) / left.max(FAR_FROM_LANDING.from);
            let allowance = TRAILING_ALLOWANCE * TRAILING.ramp(behind) * FAR_FROM_LANDING.ramp(left);
            // From the path, as the foot itself may be held up at a nose and then fall faster than the pelvis can.
            let ceiling = (Self::ceiling(frame, sole, foot, self.shift) + allowance).max(lowest);
            highest = highest.min(ceiling);
            let falling = path.rise.clamp(2.0 * climb.min(0.0), 0.0);
            wanted = wanted.min(falling + toward(ceiling, if ceiling > self.level { REACH_ANTICIPATION } else { 0.0 }));
            let landing = path.foothold.rest.point.y;
            if left > 0.0 && landing < path.offset.y {
                let time = DESCENT_TIME * foot.gait.time_to_landing + MIN_DESCENT_TIME;
                wanted = wanted.min((landing - self.level) / time.max(seconds));
            }
        }
        let swinging = feet.into_iter().filter(|(_, foot)| !foot.gait.is_planted);
        let lowest = swinging.map(|(sole, foot)| Self::headroom(sole, foot, slope)).fold(lowest, f32::max);
        let wanted = wanted.max(climb + toward(lowest, 0.0));
        self.crouch = (self.crouch * (1.0 - smoothing(CROUCH_MEMORY, seconds))).max(ground - highest);
        match age {
            0 => self.level = highest,
            1 => self.rise = wanted.clamp(climb - MAX_FIRST_RISE, climb + MAX_FIRST_RISE),
            _ => self.rise += (wanted - self.rise).clamp(-ACCELERATION * seconds, ACCELERATION * seconds),
        }
        self.level += self.rise * seconds;
    }
}
