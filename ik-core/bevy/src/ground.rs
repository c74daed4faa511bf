//! The hook through which a game's ray query becomes the ground.

use bevy_ecs::prelude::*;
use bevy_ecs::system::{ReadOnlySystemParam, SystemParamItem};
use bevy_math::{Ray3d, Vec3};

/// Where a ray meets the ground, in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GroundHit {
    /// The point that is hit.
    pub point: Vec3,
    /// Points to the free side.
    pub normal: Vec3,
}

/// A system parameter that casts rays, such as one round a physics engine's query.
pub trait GroundRays: ReadOnlySystemParam + 'static {
    /// The first surface within `max_distance`, leaving out `character`'s own colliders.
    fn cast(rays: &SystemParamItem<Self>, character: Entity, ray: Ray3d, max_distance: f32) -> Option<GroundHit>;
}

/// No ground.
impl GroundRays for () {
    fn cast((): &(), _: Entity, _: Ray3d, _: f32) -> Option<GroundHit> {
        None
    }
}
