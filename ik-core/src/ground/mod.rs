//! Ground following: carries a clip that was made on a flat floor over uneven ground. `docs/ground.md` gives the method.
//!
//! Everything here is in *ground space* unless it says otherwise: the world's origin, the body's axes in the T-stance
//! (so Y is up), and metres of a character 1.8 m tall. A *level* is the height at which the clip's floor is put for one
//! part of the body. A *gradient* is a horizontal vector that points uphill, and whose length is the rise per metre.

mod adjustment;
mod body;
mod edge;
mod foothold;
mod gait;
mod limb;
mod limit;
mod obstacle;
mod path;
mod pelvis;
mod probe;
mod reach;
mod sole;
mod steering;
mod tracker;

use glam::{Vec3, Vec3A};

pub use adjustment::{GroundAdjustment, GroundContact};
pub use probe::Ground;

use crate::{Character, CharacterState, Limb, PropertyId, PropertySet, Refusal};
use body::{BodyFollower, BodyStance};
use limb::LimbFollower;
use probe::{Probe, Space};
use sole::SolePose;

/// Seconds. After a longer step the past says nothing, and the follower starts again. Too low, and a slow game never
/// smooths; too high, and it steers by stale speeds.
const LONGEST_STEP: f32 = 0.25;
/// Seconds. A shorter step is a pause: speeds worked out over it would be rounding error.
const SHORTEST_STEP: f32 = 1e-4;
/// Hips that go further than this many metres in a step, plus this speed's worth, were put there. Too low, and a sprint
/// loses its smoothing; too high, and the feet trail after a clip that loops.
const TELEPORT_DISTANCE: f32 = 0.4;
const TELEPORT_SPEED: f32 = 15.0;
/// Metres from the origin beyond which a stance is refused, as its squares would overflow.
const FARTHEST: f32 = 1e9;

/// What ground following remembers from one frame to the next. Keep one for each character in the game.
///
/// Each frame, [`update`](Self::update) it with the clip's pose, [`apply`](GroundAdjustment::apply) the result to that
/// pose, and go on as with any stance: place effectors, and solve. It uses only the past, and never allocates.
///
/// ```
/// use ik_core::glam::Vec3;
/// use ik_core::{Character, CharacterState, EffectorSet, GroundFollower, Plane, PropertySet, Refusal, solve};
///
/// /// `state` holds this frame of the clip, and `properties` have `ground.enabled` on.
/// fn frame(
///     character: &Character,
///     follower: &mut GroundFollower,
///     state: &mut CharacterState,
///     effectors: &mut EffectorSet,
///     properties: &PropertySet,
/// ) -> Result<(), Refusal> {
///     let hill = Plane { point: Vec3::ZERO, normal: Vec3::new(0.0, 1.0, -0.25) };
///     let adjustment = follower.update(character, state, properties, &hill, Vec3::ZERO, 1.0 / 60.0)?;
///     adjustment.apply(character, state)?;
///     adjustment.set_floors(effectors);
///     effectors.match_state(character, state, properties);
///     solve(character, state, effectors, properties);
///     Ok(())
/// }
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GroundFollower {
    body: Option<BodyFollower>,
    limbs: [Option<LimbFollower>; 4],
    last: GroundAdjustment,
}

/// What the parts of one update share.
struct Frame<'a> {
    probe: Probe<'a>,
    /// The height of the clip's floor.
    floor: f32,
    /// The time step.
    seconds: f32,
    locks: bool,
    /// The steepest gradient that a sole takes.
    max_gradient: f32,
}

impl GroundFollower {
    /// A follower with no past. Its first update puts the character straight on the highest ground under its crown.
    /// Take a new one after a cut or a teleport.
    pub fn new() -> Self {
        Self::default()
    }

    /// Advances by `seconds`, and gives what to add to `stance` so that it stands on `ground`.
    ///
    /// `stance` is the clip's pose in world space, travel included, before any adjustment. `floor` is any point of the
    /// flat floor that it stands on: the origin for a clip as it was made, or the root of a character that the game
    /// moves. Up is the character's own.
    ///
    /// With `ground.enabled` off, it forgets the past and gives an adjustment that changes nothing. A step that is zero,
    /// negative or NaN repeats the last adjustment. After a step of over 0.25 s, or a leap of the hips, it starts again.
    ///
    /// # Errors
    /// If `stance` is another character's, or it or `floor` is not finite. The follower is then unchanged.
    pub fn update(
        &mut self,
        character: &Character,
        stance: &CharacterState,
        properties: &PropertySet,
        ground: &dyn Ground,
        floor: Vec3,
        seconds: f32,
    ) -> Result<GroundAdjustment, Refusal> {
        if !stance.belongs_to(character) {
            return Err(Refusal::OtherCharacter);
        }
        if !properties.flag(PropertyId::GroundEnabled) {
            *self = Self::new();
            return Ok(self.last);
        }
        let space = Space::of(character);
        let floor = space.point(floor);
        if !(is_near(floor) && adjustment::can_move(character, stance)) {
            return Err(Refusal::NotFinite);
        }
        let follows = |limb: Limb| !limb.is_arm() || properties.flag(PropertyId::GroundHands);
        let soles =
            Limb::ALL.map(|limb| follows(limb).then(|| SolePose::measure(character, stance, properties, &space, limb)));
        let trunk = BodyStance::measure(character, stance, &space);
        if !(soles.iter().flatten().all(SolePose::is_near) && is_near(trunk.hips) && is_near(trunk.shoulders)) {
            return Err(Refusal::NotFinite);
        }
        let is_paused = seconds.is_nan() || seconds < SHORTEST_STEP;
        if is_paused && self.body.is_some() {
            return Ok(self.last);
        }
        let leap = TELEPORT_DISTANCE + TELEPORT_SPEED * seconds;
        if seconds > LONGEST_STEP || self.body.as_ref().is_some_and(|body| body.distance_to(&trunk) > leap) {
            *self = Self::new();
        }
        let (sine, cosine) = crate::math::sin_cos(properties.number(PropertyId::GroundMaxTilt).to_radians());
        let frame = Frame {
            probe: Probe::new(ground, &space, floor.y, 0.01 * properties.number(PropertyId::GroundStepHeight)),
            floor: floor.y,
            seconds: if is_paused { SHORTEST_STEP } else { seconds.min(LONGEST_STEP) },
            locks: properties.flag(PropertyId::GroundLock),
            max_gradient: sine / cosine,
        };

        let body = self.body.get_or_insert_with(|| BodyFollower::new(&frame, &trunk));
        body.travel(&frame, &trunk);
        let gaits = self.limbs.each_ref().map(|limb| limb.as_ref().map(|limb| limb.gait));
        for (limb, sole) in Limb::ALL.into_iter().zip(&soles) {
            let (follower, other) = (&mut self.limbs[limb as usize], gaits[limb.mirrored() as usize].as_ref());
            match sole {
                Some(sole) => follower
                    .get_or_insert_with(|| LimbFollower::new(&frame, sole, body))
                    .plan(&frame, sole, body, other),
                None => *follower = None,
            }
        }
        body.update(&frame, &trunk, &soles, &mut self.limbs, properties.number(PropertyId::GroundLean));
        for (follower, sole) in self.limbs.iter_mut().zip(&soles) {
            if let (Some(follower), Some(sole)) = (follower, sole) {
                follower.advance(&frame, sole, body);
            }
        }
        self.last = GroundAdjustment::new(&frame, &space, body, &soles, &self.limbs);
        Ok(self.last)
    }
}

fn is_near(point: Vec3A) -> bool {
    point.abs().cmplt(Vec3A::splat(FARTHEST)).all()
}

/// Without its height.
fn horizontal(vector: Vec3A) -> Vec3A {
    vector.with_y(0.0)
}

/// The rotation vector that lays a level plate on this gradient.
fn tilt_of(gradient: Vec3A) -> Vec3A {
    let (uphill, rise) = crate::math::direction_and_length(gradient, Vec3A::ZERO);
    uphill.cross(Vec3A::Y) * crate::math::atan2(rise, 1.0)
}
