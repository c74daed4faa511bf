//! Runs `ik-core` in Bevy, after animation and before transforms propagate.
//!
//! Put an [`IkCharacter`] on the entity that a character's scene is spawned under. Its descendants are bound to the
//! definition's joints by their [`Name`](bevy_ecs::name::Name)s.
//!
//! ```no_run
//! use bevy_app::App;
//! use bevy_math::Vec3;
//! use ik_core_bevy::ik_core::{EffectorId, Weights};
//! use ik_core_bevy::{IkCharacter, IkEffectors, IkPlugin, IkPreset};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let definition = serde_json::from_str(&std::fs::read_to_string("hero.definition.json")?)?;
//! let preset = serde_json::from_str(&std::fs::read_to_string("hero.preset.json")?)?;
//! let mut effectors = IkEffectors::default();
//! effectors[EffectorId::RightWrist].translation = Some(Vec3::new(-0.4, 1.2, 0.6));
//! effectors[EffectorId::RightWrist].weights = Some(Weights::new(1.0, 0.0, 1.0, 0.0));
//!
//! let mut app = App::new();
//! app.add_plugins(IkPlugin::new());
//! app.world_mut().spawn((IkCharacter::new(definition)?, IkPreset(preset), effectors /* and its scene */));
//! # Ok(())
//! # }
//! ```
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod binding;
mod components;
mod convert;
mod ground;
mod solve;

use std::marker::PhantomData;

use bevy_app::{AnimationSystems, App, Plugin, PostUpdate};
use bevy_ecs::prelude::*;
use bevy_transform::TransformSystems;

pub use components::{IkCharacter, IkEffector, IkEffectors, IkPreset, IkStatus};
pub use ground::{GroundHit, GroundRays};
pub use ik_core;

/// The plug-in's systems, in [`PostUpdate`].
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct IkSystems;

/// Solves every [`IkCharacter`]. `G` answers the rays of those whose preset has `ground.enabled`.
pub struct IkPlugin<G = ()>(PhantomData<fn() -> G>);

impl IkPlugin {
    /// With no ground: a character keeps to the flat floor at its entity.
    pub fn new() -> Self {
        Self(PhantomData)
    }

    /// With the ground that the system parameter `G` finds.
    pub fn with_ground<G: GroundRays>() -> IkPlugin<G> {
        IkPlugin(PhantomData)
    }
}

impl Default for IkPlugin {
    fn default() -> Self {
        Self::new()
    }
}

impl<G: GroundRays> Plugin for IkPlugin<G> {
    fn build(&self, app: &mut App) {
        app.configure_sets(PostUpdate, IkSystems.after(AnimationSystems).before(TransformSystems::Propagate));
        // Writing is a system of its own, so that `G` may read transforms.
        app.add_systems(PostUpdate, (binding::bind, solve::solve::<G>, solve::write).chain().in_set(IkSystems));
    }
}
