//! Finds a character's joints among the descendants of its entity.

use bevy_ecs::prelude::*;
use bevy_transform::components::Transform;
use ik_core::{CharacterState, GroundFollower, JointId, Skeleton};

use crate::{IkCharacter, IkStatus};

/// No joint of a file has this name.
const ROOT_NAME: &str = "\0";

#[derive(Component, Default)]
pub(crate) struct Binding(pub Option<Bound>);

pub(crate) struct Bound {
    /// The character's entity, and then its descendants. The lists below go by this.
    pub entities: Vec<Entity>,
    pub skeleton: Skeleton,
    /// The local transforms that the last solve read, and those that it gave. Empty before the first.
    pub stance: Vec<ik_core::Transform>,
    pub solved: Vec<ik_core::Transform>,
    pub state: CharacterState,
    pub follower: GroundFollower,
}

/// It is tried on each frame until it works, as a scene may spawn later than its root.
pub(crate) fn bind(
    mut characters: Query<(Entity, Ref<IkCharacter>, &mut Binding, &mut IkStatus)>,
    nodes: Query<(Option<&Name>, Option<&Children>), With<Transform>>,
) {
    for (root, character, mut binding, mut status) in &mut characters {
        let is_whole = |bound: &Bound| bound.entities.iter().all(|&entity| nodes.contains(entity));
        if !character.is_changed() && binding.0.as_ref().is_some_and(is_whole) {
            continue;
        }
        let (mut entities, mut joints, mut waiting) = (Vec::new(), Vec::new(), vec![(root, None)]);
        while let Some((entity, parent)) = waiting.pop() {
            let Ok((name, children)) = nodes.get(entity) else { continue };
            waiting.extend(children.into_iter().flatten().rev().map(|&child| (child, Some(JointId(entities.len())))));
            joints.push((if entity == root { ROOT_NAME } else { name.map_or(ROOT_NAME, name_in_file) }, parent));
            entities.push(entity);
        }
        let skeleton = Skeleton::new(&character.character, &character.definition, joints);
        status.error = skeleton.as_ref().err().cloned();
        // The joints still hold the last solve, which is no stance.
        let before = binding.0.take().map_or_else(Vec::new, |old| {
            let kept = |entity| old.entities.iter().position(|old| old == entity).filter(|_| !old.stance.is_empty());
            entities
                .iter()
                .map(|entity| kept(entity).map(|at| (old.stance[at], old.solved[at])).unwrap_or_default())
                .collect()
        });
        let ((stance, solved), state) = (before.into_iter().unzip(), character.character.t_stance().clone());
        binding.0 = skeleton.ok().map(|skeleton| Bound {
            entities,
            skeleton,
            stance,
            solved,
            state,
            follower: GroundFollower::new(),
        });
    }
}

/// Bevy's glTF loader makes up a name for a node that has none.
fn name_in_file(name: &Name) -> &str {
    if name.strip_prefix("GltfNode").is_some_and(|index| index.parse::<usize>().is_ok()) { "" } else { name }
}
