//! Lets go of a hand on its far side, where the way round the front meets the way round the back, under `pull.smooth`.
//!
//! No pose is near both ways, so the body first stops following the hand, and then the arm goes back to its stance.

use crate::EffectorId::{self, ChestEnd};
use crate::HeldBy;
use crate::math::Interval;
use crate::solve::goals::Goals;
use crate::solve::limb_stance::LimbStance;
use crate::solve::outcome::Obstacles;
use crate::solve::request::Request;
use crate::solve::trunk::{PELVIS, Trunk, TrunkPose};

/// The metres behind the spine at which the two ways meet.
const SEAM: f32 = 0.09;
/// The metres from that plane over which a hand's Pull comes back. Too low, and the trunk whips round; too high, and
/// goals to the side are missed.
const PULLS_AGAIN: Interval = Interval { from: 0.02, to: 0.12 };
/// The same for the arm's reach. Too low, and it darts; too high, and a hand on the other hip is missed.
const REACHES_AGAIN: Interval = Interval { from: 0.0, to: 0.13 };
/// The metres across the body over which Pull is let go. Too low, and it goes with a jerk; too high, and the trunk whips
/// round for a near goal.
const TRUNK_FAR_SIDE: Interval = Interval { from: 0.0, to: 0.3 };
/// The metres across the body over which the arm is let go. Too low, and a hand leaves the belly; too high, and the arm
/// passes through the trunk.
const ARM_FAR_SIDE: Interval = Interval { from: 0.05, to: 0.3 };
/// The same for the metres under the shoulder. Too low, and a raised arm flips on its way down; too high, and a level one
/// passes through the chest.
const UNDER_THE_SHOULDER: Interval = Interval { from: 0.0, to: 0.3 };

/// `pose` has only the hips placed, so that front and back are those of the standing body.
pub fn let_go(
    request: &Request,
    trunk: &Trunk,
    arms: &[LimbStance],
    pose: &TrunkPose,
    goals: &mut Goals,
    obstacles: &mut Obstacles,
) {
    for arm in arms.iter().filter(|_| request.has_smooth_pull()) {
        let effectors = EffectorId::on(arm.limb);
        let (tip, _) = arm.tip_goal(&goals[effectors.end], &goals[effectors.base]);
        let hand = (pose.turns[PELVIS] * trunk.world_from_pelvis).conjugate() * (tip.point - pose.hips);
        let across = -hand.x * arm.side;
        if tip.position_weight == 0.0 || across <= 0.0 {
            continue;
        }
        let shoulder = trunk.world_from_pelvis.conjugate() * (arm.root - trunk.hips);
        let (from_seam, free) = ((hand.z + SEAM).abs(), 1.0 - goals[ChestEnd].rotation_weight);
        let trunk_lets_go = TRUNK_FAR_SIDE.smoothstep(across) * (1.0 - PULLS_AGAIN.smoothstep(from_seam));
        let arm_lets_go = ARM_FAR_SIDE.smoothstep(across)
            * UNDER_THE_SHOULDER.ramp(shoulder.y - hand.y)
            * (1.0 - REACHES_AGAIN.ramp(from_seam));
        for effector in [effectors.end, effectors.base] {
            goals[effector].position_weight *= 1.0 - arm_lets_go * free;
            goals[effector].pull *= (1.0 - arm_lets_go * free) * (1.0 - trunk_lets_go * free);
        }
        if (arm_lets_go + trunk_lets_go) * free > 0.0 {
            obstacles.note(&[effectors.end, effectors.base], HeldBy::SelfCollision);
        }
    }
}
