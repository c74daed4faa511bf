//! One solve, stage by stage.

use crate::{Character, CharacterState, EffectorId, EffectorReport, EffectorSet, HeldBy, PropertySet, SolveReport};

/// Poses `state` toward `effectors`, and reports how each fared.
pub fn solve(
    character: &Character,
    state: &mut CharacterState,
    effectors: &EffectorSet,
    properties: &PropertySet,
) -> SolveReport {
    let mut report = SolveReport::default();
    for &effector in EffectorId::ALL {
        if (effectors.active & character.effectors) >> effector.index() & 1 == 1 {
            let position = glam::Vec3::from(character.effector_point(effector, &state.world, properties));
            let goal =
                position.lerp(effectors.transform(effector).translation, effectors.weights(effector).reach_translation);
            let miss = goal.distance(position);
            let held_by = (miss > 0.0).then_some(HeldBy::StepOff);
            report.insert(effector, EffectorReport { goal, position, miss, rotation_miss: 0.0, held_by });
        }
    }
    report
}
