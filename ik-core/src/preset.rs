//! Tuning that carries over from one character to another.

use crate::effector::EFFECTOR_COUNT;
use crate::{EffectorId, EffectorSet, PropertySet, SolvingSteps, Weights};

/// Properties, solving steps and effector weights. With the `serde` feature it reads and writes Limber's preset JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    /// Pass these to [`solve`](crate::solve()).
    pub properties: PropertySet,
    /// [`Preset::apply_to`] puts these in an effector set.
    pub steps: SolvingSteps,
    weights: [Weights; EFFECTOR_COUNT],
}

impl Preset {
    /// An effector's weights.
    pub fn weights(&self, effector: EffectorId) -> Weights {
        self.weights[effector.index()]
    }

    /// Sets an effector's weights.
    pub fn set_weights(&mut self, effector: EffectorId, weights: Weights) {
        self.weights[effector.index()] = weights;
    }

    /// Gives `effectors` this preset's steps and weights, and leaves their places alone.
    pub fn apply_to(&self, effectors: &mut EffectorSet) {
        effectors.set_steps(self.steps);
        for &effector in EffectorId::ALL {
            effectors.set_weights(effector, self.weights(effector));
        }
    }
}

impl Default for Preset {
    fn default() -> Self {
        Self {
            properties: PropertySet::new(),
            steps: SolvingSteps::all(),
            weights: [Weights::default(); EFFECTOR_COUNT],
        }
    }
}
