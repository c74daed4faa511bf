//! Which parts of the trunk a pull may move, given the steps, the properties and the other effectors.

use super::Scene;
use super::ties::{Anchor, Rank, Ties};
use crate::EffectorId::{ChestEnd, Hips, LeftWrist, RightWrist};
use crate::PropertyId::{PullBalance, PullFollow, PullLeftHandChest, PullRightHandChest};
use crate::SolvingSteps;
use crate::math::TINY;
use crate::solve::goals::Goals;
use crate::solve::trunk::Body;

/// A factor on each part's mobility; 0 locks it.
#[derive(Clone, Copy)]
pub(super) struct Freedom {
    pub shift: f32,
    /// The pelvis's pitch and roll.
    pub tilt: f32,
    pub heading: f32,
    pub spine: f32,
    pub neck: f32,
    /// 1 if the body stands on planted feet, 0 if it floats.
    pub planted: f32,
    pub balance: f32,
    /// 1 if joints stiffen as they bend, so that others take over.
    pub stiffening: f32,
    /// 1 if the pelvis's place is only a guess, and so gives before the spine does.
    pub follow: f32,
    /// 1 if free arms swing with the chest, and magnify its every turn.
    pub swinging: f32,
}

impl Freedom {
    pub const LOCKED: Self = Self {
        shift: 0.0,
        tilt: 0.0,
        heading: 0.0,
        spine: 0.0,
        neck: 0.0,
        planted: 0.0,
        balance: 0.0,
        stiffening: 0.0,
        follow: 0.0,
        swinging: 0.0,
    };
}

/// `counts` says how fully a Pull counts, from 0 to 1.
pub(super) fn freedom(scene: &Scene, ties: &Ties, body: &Body, counts: impl Fn(f32) -> f32) -> Freedom {
    let Scene { request, goals, .. } = *scene;
    let hips_step = f32::from(request.runs(SolvingSteps::HIPS));
    let shift = hips_step * (1.0 - counts(goals[Hips].pull));
    // Under a chest that holds its rotation, a turning pelvis would only kink the spine.
    let turning = hips_step * (1.0 - counts(goals[Hips].turn_pull)) * (1.0 - 0.8 * goals[ChestEnd].turn_hold);
    Freedom {
        shift,
        tilt: turning,
        heading: turning,
        spine: chest_share(scene, ties, body, &counts),
        neck: 1.0,
        planted: ties.iter().filter(|tie| tie.rank == Rank::Foot).map(|tie| counts(tie.pull)).fold(0.0, f32::max),
        balance: request.number(PullBalance),
        stiffening: 1.0,
        follow: request.number(PullFollow) * shift,
        swinging: swinging(goals),
    }
}

/// See [`Freedom::swinging`].
pub(super) fn swinging(goals: &Goals) -> f32 {
    1.0 - goals[LeftWrist].hold.min(goals[RightWrist].hold).max(goals[ChestEnd].turn_hold)
}

/// How far the spine bends: each hand has its own share, and the one that is shorter of its goal has more say.
fn chest_share(scene: &Scene, ties: &Ties, body: &Body, counts: impl Fn(f32) -> f32) -> f32 {
    let shares = [PullLeftHandChest, PullRightHandChest].map(|key| scene.request.number(key));
    if shares == [1.0; 2] {
        return 1.0;
    }
    let joints = scene.trunk.joints(body);
    let (mut sum, mut says) = (TINY, TINY);
    for tie in ties.iter().filter(|tie| tie.anchor != Anchor::Pelvis) {
        let say = (tie.excess(ties.point(scene.trunk, body, &joints, tie).at).abs() + 0.01) * counts(tie.pull);
        sum += say
            * match (tie.rank, tie.anchor) {
                (Rank::Hand, Anchor::Collar(side)) => shares[side],
                _ => 1.0,
            };
        says += say;
    }
    sum / says
}
