//! What ground following adds to one frame of a clip, and how it is put on the pose.

use glam::{Quat, Vec3A};

use super::Frame;
use super::body::{BodyFollower, following};
use super::limb::LimbFollower;
use super::probe::Space;
use super::sole::SolePose;
use crate::character::LimbShape;
use crate::math::{exp, lerp, reject};
use crate::solve::two_bone::{BendRange, TwoBones};
use crate::{Character, CharacterState, EffectorSet, Limb, NodeId, Plane, Refusal, Transform};

/// The share of the trunk's lean that the neck takes back. Too low, and a climber stares at the ground; too high, and
/// the neck cranes.
const LEVEL_HEAD: f32 = 0.6;
/// The share of its length that a limb which cannot reach still hangs down. Too low, and it snaps up to the horizontal;
/// too high, and it is dragged along the ground.
const MIN_HANG: f32 = 0.5;
/// Metres or radians that count as no change, so that flat ground gives the stance back bit for bit.
const UNMOVED: f32 = 1e-5;
/// How far the squared length of a rotation may be from 1, as an engine's compressed ones are.
const UNIT_ROTATION: f32 = 0.01;

/// What to add to one frame of a clip so that it stands on the ground. The default changes nothing.
///
/// It holds offsets and not a pose, so adjustments may be cached at a fixed rate, [blended](Self::lerp), and applied to
/// the clip at any time between.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GroundAdjustment {
    /// In world space, as are the rotation vectors of the body about the hips and of the spine on the pelvis.
    shift: Vec3A,
    pitch: Vec3A,
    lean: Vec3A,
    limbs: [Option<LimbAdjustment>; 4],
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct LimbAdjustment {
    /// Of the ankle or wrist, in world space.
    shift: Vec3A,
    tilt: Vec3A,
    /// At 0 the limb goes with the body.
    weight: f32,
    contact: GroundContact,
}

/// How a foot or hand stands to the ground. Lengths are in the character's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroundContact {
    /// Whether the clip has it near its floor and nearly still.
    pub is_planted: bool,
    /// The height of its lowest marker over the ground, if the limb reaches; negative in the ground.
    pub clearance: f32,
    /// The same in the clip, over its flat floor.
    pub flat_clearance: f32,
    /// Where the clip's floor now is for this limb: the surface under a planted foot, and in a swing a plane that
    /// carries it to the next.
    pub floor: Plane,
}

impl GroundAdjustment {
    pub(super) fn new(
        frame: &Frame,
        space: &Space,
        body: &BodyFollower,
        soles: &[Option<SolePose>; 4],
        limbs: &[Option<LimbFollower>; 4],
    ) -> Self {
        let significant = |vector: Vec3A| if vector.abs().max_element() < UNMOVED { Vec3A::ZERO } else { vector };
        let (shift, turn) =
            (|shift| space.to_world(significant(shift)), |turn| space.world_from_ground * significant(turn));
        let limb = |limb: Limb| {
            let (sole, follower) = (soles[limb as usize].as_ref()?, limbs[limb as usize].as_ref()?);
            let weight = following(frame, limb, sole);
            let contact = GroundContact {
                is_planted: follower.gait.is_planted,
                clearance: follower.clearance * space.metre,
                flat_clearance: (sole.centre.y - frame.floor) * space.metre,
                floor: Plane {
                    point: space.to_world(sole.centre.with_y(0.0) + follower.offset).into(),
                    normal: (space.world_from_ground * (Vec3A::Y - follower.gradient.value).normalize()).into(),
                },
            };
            let added = follower.displacement(frame, sole, follower.offset);
            Some(LimbAdjustment { shift: shift(added), tilt: turn(follower.tilt), weight, contact })
        };
        Self {
            shift: shift(body.pelvis.shift.with_y(body.pelvis.level - frame.floor)),
            pitch: turn(body.pitch.value),
            lean: turn(body.lean),
            limbs: Limb::ALL.map(limb),
        }
    }

    /// `share` of the way to `other`, for a time between two frames. It is clamped to 0..=1, and NaN counts as 0.
    #[must_use]
    pub fn lerp(&self, other: &Self, share: f32) -> Self {
        if share.is_nan() || share <= 0.0 {
            return *self;
        }
        if share >= 1.0 {
            return *other;
        }
        let limb = |at: usize| match (self.limbs[at], other.limbs[at]) {
            (Some(from), Some(to)) => Some(from.lerp(&to, share)),
            (Some(from), None) => Some(LimbAdjustment { weight: from.weight * (1.0 - share), ..from }),
            (None, to) => to.map(|to| LimbAdjustment { weight: to.weight * share, ..to }),
        };
        Self {
            shift: self.shift.lerp(other.shift, share),
            pitch: self.pitch.lerp(other.pitch, share),
            lean: self.lean.lerp(other.lean, share),
            limbs: std::array::from_fn(limb),
        }
    }

    /// How a limb stands to the ground; `None` for one that does not follow it.
    pub fn contact(&self, limb: Limb) -> Option<GroundContact> {
        self.limbs[limb as usize].map(|limb| limb.contact)
    }

    /// Gives each limb that follows the ground its [floor](GroundContact::floor), so that floor contact, balance and
    /// the volumes work from the ground and not from the clip's floor. Other hands get the lower foot's.
    pub fn set_floors(&self, effectors: &mut EffectorSet) {
        let [Some(left), Some(right)] = [Limb::LeftLeg, Limb::RightLeg].map(|leg| self.contact(leg)) else { return };
        let is_left_lower = (right.floor.point - left.floor.point).dot(left.floor.normal + right.floor.normal) > 0.0;
        let lower = if is_left_lower { left } else { right };
        for limb in Limb::ALL {
            effectors.set_floor(limb, Some(self.contact(limb).unwrap_or(lower).floor));
        }
    }

    /// Moves the body of `stance`, and bends its limbs to put the feet and hands on the ground. No bone changes length.
    /// Do this before matching effectors to it. It does not allocate.
    ///
    /// # Errors
    /// If `stance` is another character's, or is not finite. It is then unchanged.
    pub fn apply(&self, character: &Character, stance: &mut CharacterState) -> Result<(), Refusal> {
        if !stance.belongs_to(character) {
            return Err(Refusal::OtherCharacter);
        }
        if !can_move(character, stance) {
            return Err(Refusal::NotFinite);
        }
        let is_still = |limb: &LimbAdjustment| limb.shift == Vec3A::ZERO && limb.tilt == Vec3A::ZERO;
        if [self.shift, self.pitch, self.lean] == [Vec3A::ZERO; 3] && self.limbs.iter().flatten().all(is_still) {
            return Ok(());
        }
        let world = &mut stance.world[..];
        let ends = character.limbs.each_ref().map(|limb| Vec3A::from(world[limb.end].translation));
        let at = |world: &[Transform], slot: usize| Vec3A::from(world[slot].translation);
        let [.., left, right] = &character.limbs;
        let hips = at(world, left.upper).midpoint(at(world, right.upper));
        if let Some(slot) = character.t_stance().layout.slot(NodeId::HipsTranslation) {
            carry(&mut world[slot..=slot], hips, self.shift, Vec3A::ZERO);
        }
        carry(&mut world[character.hips..], hips, self.shift, self.pitch);
        for (first, turn) in [(character.spine.start, self.lean), (character.neck.start, self.lean * -LEVEL_HEAD)] {
            let pivot = at(world, first);
            carry(&mut world[first..], pivot, Vec3A::ZERO, turn);
        }
        for (limb, adjustment) in Limb::ALL.into_iter().zip(&self.limbs) {
            let Some(adjustment) = adjustment.as_ref().filter(|adjustment| adjustment.weight > 0.0) else { continue };
            let shape = &character.limbs[limb as usize];
            let goal = at(world, shape.end).lerp(ends[limb as usize] + adjustment.shift, adjustment.weight);
            let carried = if limb.is_arm() { self.pitch + self.lean } else { self.pitch };
            reach(character, world, shape, goal, (adjustment.tilt - carried) * adjustment.weight);
        }
        Ok(())
    }
}

impl LimbAdjustment {
    fn lerp(&self, other: &Self, share: f32) -> Self {
        let (from, to) = (self.contact, other.contact);
        let contact = GroundContact {
            is_planted: if share < 0.5 { from.is_planted } else { to.is_planted },
            clearance: lerp(from.clearance, to.clearance, share),
            flat_clearance: lerp(from.flat_clearance, to.flat_clearance, share),
            floor: Plane {
                point: from.floor.point.lerp(to.floor.point, share),
                normal: from.floor.normal.lerp(to.floor.normal, share),
            },
        };
        let (shift, tilt) = (self.shift.lerp(other.shift, share), self.tilt.lerp(other.tilt, share));
        Self { shift, tilt, weight: lerp(self.weight, other.weight, share), contact }
    }
}

/// Whether the nodes that ground following reads are finite, with rotations of unit length.
pub(super) fn can_move(character: &Character, stance: &CharacterState) -> bool {
    let is_sound = |slot: usize| {
        let node = &stance.world[slot];
        super::is_near(Vec3A::from(node.translation) / character.height())
            && (node.rotation.length_squared() - 1.0).abs() < UNIT_ROTATION
    };
    let limb_is_sound = |limb: &LimbShape| {
        [limb.upper, limb.upper_roll.unwrap_or(limb.upper), limb.lower, limb.end].into_iter().all(is_sound)
            && limb.base.clone().next().is_none_or(is_sound)
    };
    [character.hips, character.spine.start, character.neck.start].into_iter().all(is_sound)
        && character.limbs.iter().all(limb_is_sound)
}

/// Turns `nodes` about `pivot` by a rotation vector, and shifts them.
fn carry(nodes: &mut [Transform], pivot: Vec3A, shift: Vec3A, turn: Vec3A) {
    if turn != Vec3A::ZERO {
        move_rigidly(nodes, pivot, pivot + shift, exp(turn).normalize());
    } else if shift != Vec3A::ZERO {
        nodes.iter_mut().for_each(|node| node.translation += glam::Vec3::from(shift));
    }
}

fn move_rigidly(nodes: &mut [Transform], from: Vec3A, to: Vec3A, turn: Quat) {
    for node in nodes {
        node.translation = (to + turn * (Vec3A::from(node.translation) - from)).into();
        node.rotation = turn * node.rotation;
    }
}

/// Bends a limb, by the least change, to put its end on `goal`. The end keeps its rotation but for `tilt`.
fn reach(character: &Character, world: &mut [Transform], limb: &LimbShape, goal: Vec3A, tilt: Vec3A) {
    let [root, middle, end] = [limb.upper, limb.lower, limb.end].map(|slot| Vec3A::from(world[slot].translation));
    let (per_metre, twisted) = (0.01 / character.cm(), limb.upper_roll.unwrap_or(limb.upper));
    let hinge = world[twisted].rotation.normalize() * (character.joint_from_body[twisted] * limb.hinge);
    let bones = TwoBones::new((middle - root) * per_metre, (end - middle) * per_metre, hinge);
    // A limb that is too short hovers over its goal, since falling short along its own line would put it in a riser.
    let (target, up, longest) = ((goal - root) * per_metre, character.frame.up, bones.length_at(0.0));
    let across = reject(target, up);
    let deepest = (longest * longest - across.length_squared()).max(0.0).sqrt().max(MIN_HANG * longest);
    let target = target + up * (-target.dot(up) - deepest).max(0.0);
    let (upper, bent) = bones.reach(target, BendRange::FREE);
    let (upper, lower) = (upper.normalize(), (upper * bent.turn).normalize());
    let new_middle = root + upper * (middle - root);
    move_rigidly(&mut world[limb.upper..limb.lower], root, root, upper);
    move_rigidly(&mut world[limb.lower..limb.end], middle, new_middle, lower);
    carry(&mut world[limb.end..limb.after], end, new_middle + lower * (end - middle) - end, tilt);
}
