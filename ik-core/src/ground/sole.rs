//! A foot or hand as the clip has it.

use glam::{Mat3A, Vec3A};

use super::probe::Space;
use super::{horizontal, is_near};
use crate::math::{Interval, TINY, direction_and_length};
use crate::sole::Sole;
use crate::{Character, CharacterState, Limb, Markers, PropertySet};

/// Metres of the heel above the ball over which the ball takes over as the point that stands still. Too narrow, and the
/// footprint jumps as the foot rolls; too wide, and it creeps.
const ON_THE_BALL: Interval = Interval { from: -0.02, to: 0.02 };
/// Metres.
const ADULT_LEG: f32 = 0.85;

#[derive(Clone, Copy)]
pub(super) struct SolePose {
    /// The hip or shoulder.
    pub root: Vec3A,
    /// The ankle or wrist.
    pub end: Vec3A,
    /// The limb's length when straight, and when folded flat.
    pub longest: f32,
    pub shortest: f32,
    /// Inner and outer, at the heel, the ball and the tips.
    pub markers: [Vec3A; 6],
    /// The middles of the heel and of the ball, which it rolls over.
    pub supports: [Vec3A; 2],
    /// The middle of the footprint, at the height of the lowest marker. It stands still while the foot rolls from heel
    /// to ball.
    pub centre: Vec3A,
    pub footprint: Footprint,
    pub is_foot: bool,
}

/// The rectangle that a sole covers when it is laid flat.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Footprint {
    /// Horizontal unit vectors.
    pub ahead: Vec3A,
    pub across: Vec3A,
    pub half_length: f32,
    pub half_width: f32,
}

impl Footprint {
    /// How far it reaches from its middle along a unit `direction`.
    pub fn extent(&self, direction: Vec3A) -> f32 {
        self.half_length * self.ahead.dot(direction).abs() + self.half_width * self.across.dot(direction).abs()
    }
}

impl SolePose {
    pub fn measure(
        character: &Character,
        stance: &CharacterState,
        properties: &PropertySet,
        space: &Space,
        limb: Limb,
    ) -> Self {
        let (shape, sole) = (&character.limbs[limb as usize], Sole::new(character, properties, limb));
        let at = |slot: usize| space.point(stance.world[slot].translation);
        let axes = |slot: usize| {
            let joint = &stance.world[slot];
            let scale = character.scale_in_body_axes(slot, joint.scale) * space.per_metre;
            (
                space.ground_from_world
                    * Mat3A::from_quat(joint.rotation.normalize() * character.joint_from_body[slot]),
                scale,
            )
        };
        let (root, middle, end, (turn, scale)) = (at(shape.upper), at(shape.lower), at(shape.end), axes(shape.end));
        let [heel, ball] = sole.rigid.map(|pair| pair.map(|marker| end + turn * (scale * marker)));
        let tips = sole.hinged.map_or(ball, |pair| {
            let (base, (turn, scale)) = (at(shape.base.start), axes(shape.base.start));
            pair.map(|marker| base + turn * (scale * (marker - shape.base_offset)))
        });
        // A foot with no toe joint rolls over its tips, but a bump may still come up under its ball.
        let Markers { back, middle: to_hinge, front, .. } = shape.markers;
        let share = if sole.hinged.is_some() { 1.0 } else { (back + to_hinge) / (back + to_hinge + front).max(TINY) };
        let markers = [heel[0], heel[1], heel[0].lerp(ball[0], share), heel[1].lerp(ball[1], share), tips[0], tips[1]];
        let lowest = markers.iter().fold(f32::MAX, |lowest, marker| lowest.min(marker.y));

        // The heading is read from the sole's hinge, which stays level however far the foot points down.
        let (across, _) = direction_and_length(horizontal(turn * Vec3A::Y.cross(shape.ahead)), Vec3A::X);
        let ahead = across.cross(Vec3A::Y);
        let [rear, fore] = sole.rigid;
        let along = |pair: [Vec3A; 2]| ((pair[0] - rear[0]) * scale).dot(shape.ahead).abs();
        let (to_ball, half_length) = (along(fore), 0.5 * along(sole.hinged.unwrap_or(fore)));
        let half_width = 0.5 * ((rear[0] - rear[1]) * scale).length();
        let [heel, ball] = [heel, ball].map(|[inner, outer]| inner.midpoint(outer));
        let centre = (heel + ahead * half_length)
            .lerp(ball + ahead * (half_length - to_ball), ON_THE_BALL.smoothstep(heel.y - ball.y));
        Self {
            is_foot: !limb.is_arm(),
            root,
            end,
            longest: root.distance(middle) + middle.distance(end),
            shortest: (root.distance(middle) - middle.distance(end)).abs(),
            markers,
            supports: [heel, ball],
            centre: centre.with_y(lowest),
            footprint: Footprint { ahead, across, half_length, half_width },
        }
    }

    /// 1 for an adult's leg, and less for a shorter limb, which takes shorter steps.
    pub fn size(&self) -> f32 {
        (self.longest / ADULT_LEG).min(1.0)
    }

    pub fn is_near(&self) -> bool {
        self.markers.iter().chain([&self.root, &self.centre, &Vec3A::splat(self.longest)]).all(|&point| is_near(point))
    }
}
