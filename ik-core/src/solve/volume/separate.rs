//! Moves posed limbs out of what they overlap. Points are in solve space.
//!
//! A limb swivels by the least-squares angle `Σ push · lever / (Σ |lever|² + damping)`, which keeps its goal. What is
//! left turns the whole limb about its root, and then moves its end. The counts of steps are fixed, so the result is
//! continuous.

use glam::{Quat, Vec3A};

use super::push::{END_BALL, MIDDLE_BALL, Obstacle, Scene};
use super::{Body, Shape};
use crate::math::{Interval, TINY, direction_and_length, exp, lerp, reject, slerp};
use crate::solve::PosedLimb;
use crate::solve::goals::Goals;
use crate::solve::limb_stance::LimbStance;
use crate::solve::outcome::Obstacles;
use crate::solve::request::Request;
use crate::solve::trunk::{Joints, Trunk, TrunkPose};
use crate::{BodyPart, EffectorId, HeldBy, Limb, SolvingSteps};

/// How many obstacles the last step looks at: an arm that is caught between the trunk and a leg goes into the leg.
const FIRMEST: usize = 2;
/// Too few steps leave an overlap; too many make the limb whip past the middle of what it meets.
const SWIVEL_STEPS: usize = 2;
const SWING_STEPS: usize = 3;
/// Square metres. Too low, and a nearly straight limb spins; too high, and the swivel does not arrive.
const SWIVEL_DAMPING: f32 = 0.02;
/// Square metres. Too low, and a touch near the shoulder flings the hand; too high, and the upper arm stays inside.
const SWING_DAMPING: f32 = 0.02;
/// The metres from the limb's axis over which an elbow or knee comes to swivel. Too low, and a straight limb spins; too
/// high, and a slightly bent one gives up its goal instead.
const CAN_SWIVEL: Interval = Interval { from: 0.02, to: 0.12 };
/// The shares of its length over which a folded limb comes to swivel, as its axis turns fast. Too low, and the elbow
/// whips round; too high, and a bent arm stays in the chest.
const UNFOLDED: Interval = Interval { from: 0.2, to: 0.6 };
/// The most radians of one step. Too low, and a deep overlap stays; too high, and the step overshoots.
const MAX_SWIVEL_STEP: f32 = 0.5;
/// The share of its radius that a limb presses into flesh before it gives up its goal. Too low, and a hand cannot rest
/// on the body; too high, and it sinks in.
const FLESH_GIVE: f32 = 0.45;
/// Metres. An arm that passes this near the trunk's middle has no clear way round.
const CLEAR_WAY: f32 = 0.04;
/// Metres that a foot's goal has moved when it takes half of the way out that is its to take. Too low, and a planted
/// foot is pushed aside; too high, and a dragged one passes through it.
const DRAGGED_FOOT: f32 = 0.05;

/// Returns the move of the hips that would bring the knees above their floors.
pub fn separate(
    request: &Request,
    (trunk, pose, joints, head_turn): (&Trunk, &TrunkPose, &Joints, Quat),
    limbs: &[LimbStance; 4],
    goals: &Goals,
    body: &Body,
    posed: &mut [PosedLimb; 4],
    obstacles: &mut Obstacles,
) -> Vec3A {
    let footings = &body.footings;
    let sole = request.in_metres(request.character.limbs[Limb::LeftLeg as usize].markers.bottom);
    let scene = Scene { request, goals, body, sunk: (sole - footings[0].lowest.min(footings[1].lowest)).max(0.0) };
    let leg_shapes = |posed: &[PosedLimb; 4]| {
        [Limb::LeftLeg, Limb::RightLeg].map(|leg| scene.obstacles(&limbs[leg as usize], &posed[leg as usize]))
    };

    // Each leg leaves the other as it was, so that neither side goes first.
    let (legs, mut rise) = (leg_shapes(posed), Vec3A::ZERO);
    let dragged = [0, 1].map(|side| footings[0].ankles[side].distance(footings[1].ankles[side]).powi(2));
    for side in 0..2 {
        let at = Limb::LeftLeg as usize + side;
        let share = dragged[side] / (dragged[0] + dragged[1] + DRAGGED_FOOT * DRAGGED_FOOT);
        let under = scene.clear(&limbs[at], &mut posed[at], &legs[1 - side], Vec3A::ZERO, share, obstacles);
        rise = if under.length_squared() > rise.length_squared() { under } else { rise };
    }

    // A knee makes way for an arm that has a goal.
    let mut legs = leg_shapes(posed);
    let held = [0, 1].map(|arm| scene.hold(limbs[arm].limb));
    let arms = [0, 1].map(|arm| (held[arm] > 0.0).then(|| scene.obstacles(&limbs[arm], &posed[arm])));
    for (arm, side) in [(0, 0), (1, 1), (0, 1), (1, 0)] {
        if let Some(bones) = arms[arm].as_ref().filter(|bones| scene.are_near(bones, &legs[side])) {
            let leg = Limb::LeftLeg as usize + side;
            scene.swivel(&limbs[leg], &mut posed[leg], bones, Vec3A::ZERO, held[arm], obstacles);
            legs[side] = scene.obstacles(&limbs[leg], &posed[leg]);
        }
    }

    let [[a, b], [c, d]] = legs;
    let [abdomen, chest] = body.posed_trunk(trunk, pose, joints);
    let head_joint = trunk.hips + trunk.bones[..trunk.links].iter().sum::<Vec3A>();
    let head = body.shape(BodyPart::Head).moved(head_joint, joints.head.at, head_turn);
    let part = |posed, part| Obstacle::new(body, part, posed);
    let all = [part(abdomen, BodyPart::Abdomen), part(chest, BodyPart::Chest), part(head, BodyPart::Head), a, b, c, d];
    let spine = Shape { line: chest.point(1.0) - abdomen.start, ..abdomen };
    for (arm, posed) in limbs.iter().zip(posed).take(2) {
        let way = spine.offset_to(posed.mount.root + posed.mount.turn * posed.pose.end_at(arm) * 0.5);
        scene.clear(arm, posed, &all, way / (way.length_squared() + CLEAR_WAY * CLEAR_WAY).sqrt(), 1.0, obstacles);
    }
    rise
}

impl Scene<'_> {
    /// The weight of a limb's goal.
    pub fn hold(&self, limb: Limb) -> f32 {
        let effectors = EffectorId::on(limb);
        self.goals[effectors.end].position_weight.max(self.goals[effectors.base].position_weight)
    }

    /// Turns a held limb about the line to its goal. Says whether it was found clear.
    fn swivel(
        &self,
        limb: &LimbStance,
        posed: &mut PosedLimb,
        others: &[Obstacle],
        outward: Vec3A,
        weight: f32,
        obstacles: &mut Obstacles,
    ) -> bool {
        let weight =
            weight * self.hold(limb.limb) * f32::from(self.request.runs_for(SolvingSteps::LEFT_ARM, limb.limb));
        for _ in 0..if weight > 0.0 { SWIVEL_STEPS } else { 0 } {
            let Some(pushes) = self.with_floor(limb, posed, others, outward, [1.0; 2]) else { return true };
            let (axis, length) = direction_and_length(posed.pose.end_at(limb), limb.bones.axis);
            let (mut torque, mut inertia, mut total) = (0.0, 0.0, TINY);
            for (at, push) in pushes {
                let (lever, weight) = (axis.cross(at), push.length());
                (torque, inertia, total) =
                    (torque + weight * push.dot(lever), inertia + weight * lever.length_squared(), total + weight);
            }
            let angle = (torque / (inertia + SWIVEL_DAMPING * total)).clamp(-MAX_SWIVEL_STEP, MAX_SWIVEL_STEP);
            let can_swivel = CAN_SWIVEL.ramp(reject(posed.pose.middle_at(limb), axis).length())
                * UNFOLDED.ramp(length / limb.longest());
            posed.pose.swing(exp(axis * (angle * can_swivel * weight)));
            obstacles.note(&[EffectorId::on(limb.limb).middle], HeldBy::SelfCollision);
        }
        false
    }

    /// `outward` is an arm's way round the trunk, and `share` how much of the way out a held end takes. Returns the push
    /// of the floor that is left on the elbow or knee.
    fn clear(
        &self,
        limb: &LimbStance,
        posed: &mut PosedLimb,
        others: &[Obstacle],
        outward: Vec3A,
        share: f32,
        obstacles: &mut Obstacles,
    ) -> Vec3A {
        if !self.request.runs_for(SolvingSteps::LEFT_ARM, limb.limb) {
            return Vec3A::ZERO;
        }
        let effectors = EffectorId::on(limb.limb);
        let (end, base) = (&self.goals[effectors.end], &self.goals[effectors.base]);
        let (held, before, limb_from_solve) = (self.hold(limb.limb), posed.pose.lower, posed.mount.turn.conjugate());
        if limb.limb.is_arm() && held < 1.0 {
            let markers = self.request.character.limbs[limb.limb as usize].markers;
            let lift = self.floor_push(limb, posed, END_BALL, self.request.in_metres(markers.middle + markers.front))
                * (1.0 - held);
            if lift != Vec3A::ZERO {
                let target = posed.pose.end_at(limb) + limb_from_solve * lift;
                posed.pose.move_end_to(limb, target, limb.range.max_half_sine);
            }
        }
        let is_clear = self.swivel(limb, posed, others, outward, 1.0, obstacles);
        let (thickness, share) = (1.0 - FLESH_GIVE * held, lerp(1.0, share, held));
        // A held foot keeps its place, and the hips rise instead.
        let floor_weight = if limb.limb.is_arm() { 1.0 } else { 0.0 };
        for step in 0..if is_clear { 0 } else { SWING_STEPS } {
            let others = if step + 1 < SWING_STEPS { others } else { &others[..FIRMEST] };
            let Some(pushes) = self.with_floor(limb, posed, others, outward, [thickness, floor_weight]) else { break };
            let (mut turn, mut total) = (Vec3A::ZERO, TINY);
            for (at, push) in pushes {
                turn += at.cross(push) * (push.length() / (at.length_squared() + SWING_DAMPING));
                total += push.length();
            }
            let ((along, _), (_, end_push)) =
                (direction_and_length(posed.pose.end_at(limb), limb.bones.axis), pushes[END_BALL]);
            posed.pose.swing(exp((turn * (share / total)).clamp_length_max(MAX_SWIVEL_STEP)));
            let shortening = (-end_push.dot(along)).max(0.0) * share * held;
            if shortening > 0.0 {
                let end = posed.pose.end_at(limb);
                posed.pose.move_end_to(limb, end - end.normalize_or_zero() * shortening, limb.range.max_half_sine);
            }
            obstacles.note(&[effectors.middle, effectors.end, effectors.base], HeldBy::SelfCollision);
        }

        // A hand or foot that has no rotation goal keeps its angle to the limb.
        if posed.pose.lower != before {
            let carried = slerp(
                posed.pose.lower * before.conjugate(),
                Quat::IDENTITY,
                end.rotation_weight.max(base.position_weight),
            );
            posed.pose.end = carried * posed.pose.end;
            posed.pose.base = slerp(carried, Quat::IDENTITY, base.rotation_weight) * posed.pose.base;
        }
        self.floor_push(limb, posed, MIDDLE_BALL, self.joint_radius(limb))
    }
}
