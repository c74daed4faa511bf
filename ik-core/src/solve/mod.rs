//! One solve, stage by stage. Each stage's module states its method; `docs/solver.md` gives the reasons and lists the
//! sources that are cited here by author and year.
//!
//! The *stance* is the pose that comes in. A *turn* is a rotation from it, so that
//! `solved world rotation = turn * stance world rotation`.
//!
//! # Spaces
//!
//! | Space | Origin | Axes | Unit |
//! |---|---|---|---|
//! | World | The caller's | The caller's | The character's |
//! | Solve | The stance's hips | The world's | Metres of a character 1.8 m tall |
//! | Limb | The posed shoulder or hip joint | The world's, turned with the chest or pelvis | As solve space |
//!
//! Points and vectors are in solve space unless they say otherwise. A rotation named `world_from_x` is that of part `x`
//! in the stance, whatever the rig's joint axes: it takes X, Y and Z to the part's own left, up and forward, which are
//! the body's in the T-stance.

mod balance;
mod collar;
mod digits;
mod dls;
mod end_goal;
mod floor;
mod footing;
mod goals;
mod habits;
mod limb;
mod limb_stance;
mod limits;
mod outcome;
mod posture;
mod pull;
mod request;
mod roll;
mod trunk;
pub(crate) mod two_bone;
mod volume;
mod write;

use glam::Vec3A;

use crate::{
    Character, CharacterState, EffectorId, EffectorSet, HeldBy, Limb, PropertySet, Refusal, SolveReport, SolvingSteps,
};
use footing::Footing;
use goals::Goals;
use limb_stance::LimbStance;
use outcome::Obstacles;
use request::Request;
use trunk::Trunk;

/// How often the hips rise to bring the knees above the floor. Too few leave them under; more cost time when kneeling.
const KNEELING_ROUNDS: usize = 3;

#[derive(Clone, Copy)]
struct PosedLimb {
    mount: collar::Mount,
    pose: limb::LimbPose,
}

/// `state` is `character`'s, and `effectors` hold the points that they drive: pivots and leaders are applied before.
pub fn solve(
    character: &Character,
    state: &mut CharacterState,
    effectors: &EffectorSet,
    properties: &PropertySet,
) -> SolveReport {
    let mut report = SolveReport::default();
    let world = &mut state.world[..];
    let request = &Request::new(character, world, effectors, properties);
    if request.is_idle() {
        return report;
    }
    if !Limb::ALL.into_iter().all(|limb| LimbStance::can_measure(request, world, limb)) {
        return SolveReport::refused(Refusal::NotFinite);
    }
    let mut trunk = Trunk::measure(request, world);
    if !trunk.is_finite() {
        return SolveReport::refused(Refusal::NotFinite);
    }
    // Written out, as `map` would copy each limb twice.
    let measure = |limb| LimbStance::measure(request, world, limb);
    let mut limbs = [measure(Limb::LeftArm), measure(Limb::RightArm), measure(Limb::LeftLeg), measure(Limb::RightLeg)];
    let mut obstacles = Obstacles::default();

    let mut goals = Goals::new();
    goals.gather(request, world, &mut report);
    end_goal::merge(request, world, &mut limbs, &mut goals);
    let limbs = &limbs;
    floor::lift_goals(request, world, limbs, &mut goals, &mut obstacles);

    let footings = request.needs_footing().then(|| Footing::measure(request, limbs, &goals));
    if let Some([_, footing]) = footings.as_ref().filter(|_| request.has_smooth_limits()) {
        goals.standing = footing.standing(&goals);
    }
    let mut trunk_pose =
        posture::before_pull(request, &mut trunk, limbs, &mut goals, footings.as_ref(), &mut obstacles);
    let body = match &footings {
        Some(footings) if request.has_volume() || request.has_balance() => {
            Some(&volume::Body::measure(request, world, &trunk, *footings))
        }
        _ => None,
    };
    let solid = body.filter(|_| request.has_volume());
    if let Some(body) = solid {
        volume::make_room(request, &trunk, &limbs[..2], body, &mut goals, &mut trunk_pose);
    }
    let stretches = pull::pull(request, &trunk, limbs, &goals, body, &mut trunk_pose);
    let head_turn = posture::after_pull(request, &trunk, &goals, &mut trunk_pose, &mut obstacles);

    let mut rounds_left = if request.runs(SolvingSteps::HIPS) { KNEELING_ROUNDS } else { 0 };
    let mut posed = loop {
        let joints = trunk.forward_kinematics(&trunk_pose);
        let mut posed = limbs.each_ref().map(|limb| {
            let mount = collar::mount(request, &trunk, &trunk_pose, &joints, limb, &goals, &mut obstacles);
            PosedLimb {
                pose: limb::pose(request, limb, &mount, &goals, stretches[limb.limb as usize], &mut obstacles),
                mount,
            }
        });
        let Some(body) = solid else { break posed };
        let rise = volume::separate(
            request,
            (&trunk, &trunk_pose, &joints, head_turn),
            limbs,
            &goals,
            body,
            &mut posed,
            &mut obstacles,
        );
        if rise == Vec3A::ZERO || rounds_left == 0 {
            break posed;
        }
        (trunk_pose.hips, rounds_left) = (trunk_pose.hips + rise, rounds_left - 1);
        obstacles
            .note(&[EffectorId::Hips, EffectorId::ChestOrigin, EffectorId::ChestEnd, EffectorId::Head], HeldBy::Floor);
    };

    for (limb, PosedLimb { mount, pose }) in limbs.iter().zip(&mut posed) {
        floor::settle(request, world, limb, mount, pose, &mut obstacles);
        write::limb(request, world, limb, mount, pose);
        digits::curl(request, world, limb, &goals, &mut obstacles);
        roll::extract(request, world, limb, mount, pose);
    }
    write::trunk(request, world, &trunk, &trunk_pose, head_turn);

    outcome::fill(request, world, &goals, &obstacles, &mut report);
    report
}
