//! What a game puts on a character's entity, and reads from it.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use bevy_ecs::prelude::*;
use bevy_math::{Quat, Vec3};
use bevy_transform::components::Transform;
use ik_core::{Character, CharacterError, Definition, EffectorId, Preset, SkeletonError, SolveReport, Weights};

use crate::binding::Binding;

/// A character, on an ancestor of its joints. That entity's space is the character file's, and its scale must be even.
///
/// Clones share their data. Insert it anew to bind again, or to forget the ground after a cut.
#[derive(Component, Clone, Debug)]
#[require(Transform, IkPreset, IkEffectors, IkStatus, Binding)]
pub struct IkCharacter {
    pub(crate) character: Arc<Character>,
    pub(crate) definition: Arc<Definition>,
}

impl IkCharacter {
    /// From a definition that Limber exported for an engine.
    ///
    /// # Errors
    /// If the definition is not a whole humanoid.
    pub fn new(definition: Definition) -> Result<Self, CharacterError> {
        Ok(Self { character: Character::new(&definition)?.into(), definition: definition.into() })
    }

    /// The solver's character.
    pub fn character(&self) -> &Character {
        &self.character
    }
}

/// A character's properties, solving steps and weights.
#[derive(Component, Clone, Debug, Default)]
pub struct IkPreset(pub Preset);

/// One effector, in world space. What is `None` is the animated pose's, or for the weights the preset's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct IkEffector {
    /// Where the point that it drives should be.
    pub translation: Option<Vec3>,
    /// The turn from the character file's T-stance, whatever the rig's joint axes.
    pub rotation: Option<Quat>,
    /// Its Reach, Pull and Resist.
    pub weights: Option<Weights>,
}

/// A character's effectors, indexed by [`EffectorId`].
#[derive(Component, Clone, Debug, PartialEq)]
pub struct IkEffectors([IkEffector; EffectorId::ALL.len()]);

impl Default for IkEffectors {
    fn default() -> Self {
        Self([IkEffector::default(); EffectorId::ALL.len()])
    }
}

impl Index<EffectorId> for IkEffectors {
    type Output = IkEffector;
    fn index(&self, effector: EffectorId) -> &IkEffector {
        &self.0[effector.index()]
    }
}

impl IndexMut<EffectorId> for IkEffectors {
    fn index_mut(&mut self, effector: EffectorId) -> &mut IkEffector {
        &mut self.0[effector.index()]
    }
}

/// How a character fared on the last frame.
#[derive(Component, Clone, Debug, Default)]
#[non_exhaustive]
pub struct IkStatus {
    /// Why its joints were left alone. While its scene is still loading, that is a missing joint.
    pub error: Option<SkeletonError>,
    /// Its lengths are the world's, divided by the entity's scale.
    pub report: SolveReport,
}
