//! The seven steps, for each character.
//!
//! They run in world space divided by the entity's scale, so that the character has its file's size and a planted foot
//! stays put as the entity moves.

use bevy_ecs::prelude::*;
use bevy_ecs::system::StaticSystemParam;
use bevy_math::{Dir3, Ray3d};
use bevy_time::Time;
use bevy_transform::components::Transform;
use bevy_transform::helper::TransformHelper;
use ik_core::{Character, EffectorId, EffectorSet, Limb, Plane, Preset, SkeletonError, SolveReport, glam};

use crate::binding::{Binding, Bound};
use crate::convert::*;
use crate::{GroundRays, IkCharacter, IkEffectors, IkPreset, IkStatus};

pub(crate) fn solve<G: GroundRays>(
    mut characters: Query<(Entity, &IkCharacter, &IkPreset, &IkEffectors, &mut Binding, &mut IkStatus)>,
    transforms: Query<&Transform>,
    places: TransformHelper,
    rays: StaticSystemParam<G>,
    time: Option<Res<Time>>,
) {
    for (entity, character, IkPreset(preset), effectors, mut binding, mut status) in &mut characters {
        // Its `GlobalTransform` is still the last frame's.
        let (Some(bound), Ok(place)) = (&mut binding.0, places.compute_global_transform(entity)) else { continue };
        let Transform { translation, rotation, scale } = place.compute_transform();
        let scale = scale.y.abs();
        bound.read(transform_in(Transform::from_translation(translation / scale).with_rotation(rotation)), &transforms);
        let ground = |origin: glam::Vec3, direction, max_distance: f32| {
            let ray = Ray3d::new(vector_out(origin * scale), Dir3::new(vector_out(direction)).ok()?);
            let hit = G::cast(&rays, entity, ray, max_distance * scale)?;
            Some(Plane { point: vector_in(hit.point / scale), normal: vector_in(hit.normal) })
        };
        let seconds = time.as_ref().map_or(0.0, |time| time.delta_secs());
        match bound.solve(&character.character, preset, effectors, scale, &ground, seconds) {
            Ok(report) => *status = IkStatus { error: None, report },
            Err(error) => *status = IkStatus { error: Some(error), report: SolveReport::default() },
        }
    }
}

pub(crate) fn write(characters: Query<(&Binding, &IkStatus)>, mut transforms: Query<&mut Transform>) {
    for bound in
        characters.iter().filter(|(_, status)| status.error.is_none()).filter_map(|(binding, _)| binding.0.as_ref())
    {
        for (&entity, &solved) in bound.entities.iter().zip(&bound.solved).skip(1) {
            if let Ok(mut transform) = transforms.get_mut(entity) {
                transform.set_if_neq(transform_out(solved));
            }
        }
    }
}

impl Bound {
    /// What no animation has overwritten still holds the last solve, and goes back to the stance. Or the pose would creep.
    fn read(&mut self, root: ik_core::Transform, transforms: &Query<&Transform>) {
        fn unsolved<T: PartialEq>(now: T, solved: T, stance: T) -> T {
            if now == solved { stance } else { now }
        }
        self.stance.resize(self.entities.len(), ik_core::Transform::IDENTITY);
        self.solved.resize(self.entities.len(), ik_core::Transform::IDENTITY);
        for ((&entity, stance), solved) in self.entities.iter().zip(&mut self.stance).zip(&self.solved) {
            let now = transforms.get(entity).map_or(*solved, |&now| transform_in(now));
            stance.translation = unsolved(now.translation, solved.translation, stance.translation);
            stance.rotation = unsolved(now.rotation, solved.rotation, stance.rotation);
            stance.scale = unsolved(now.scale, solved.scale, stance.scale);
        }
        self.stance[0] = root;
    }

    fn solve(
        &mut self,
        character: &Character,
        preset: &Preset,
        wanted: &IkEffectors,
        scale: f32,
        ground: &dyn ik_core::Ground,
        seconds: f32,
    ) -> Result<SolveReport, SkeletonError> {
        let (root, state, properties) = (self.stance[0], &mut self.state, &preset.properties);
        self.skeleton.read_locals(&self.stance, state)?;
        let mut effectors = EffectorSet::new();
        preset.apply_to(&mut effectors);
        let Plane { point, normal } = character.default_floor();
        let floor = Plane { point: root.shifted(point).translation, normal: root.rotation * normal };
        Limb::ALL.into_iter().for_each(|limb| effectors.set_floor(limb, Some(floor)));
        // A stance that these refuse, the solve refuses too, and reports.
        if let Ok(adjustment) = self.follower.update(character, state, properties, ground, floor.point, seconds)
            && adjustment.apply(character, state).is_ok()
        {
            adjustment.set_floors(&mut effectors);
        }
        effectors.match_state(character, state, properties);
        for &effector in EffectorId::ALL {
            let (wanted, mut place) = (wanted[effector], effectors.transform(effector));
            place.translation = wanted.translation.map_or(place.translation, |point| vector_in(point / scale));
            place.rotation = wanted.rotation.map_or(place.rotation, rotation_in);
            effectors.set_transform(effector, place);
            effectors.set_weights(effector, wanted.weights.unwrap_or(preset.weights(effector)));
        }
        let report = ik_core::solve(character, state, &effectors, properties);
        self.solved.copy_from_slice(&self.stance);
        self.skeleton.write_locals(state, &mut self.solved)?;
        Ok(report)
    }
}
