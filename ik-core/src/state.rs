//! A pose: the solver's input and its output.

use crate::character::{Layout, Slot};
use crate::{Character, NodeId, Transform};

/// The transform of each of a character's nodes. Make one with [`Character::t_stance`].
///
/// Getters give `None`, and setters do nothing, for a node that the character lacks.
#[derive(Debug, PartialEq)]
pub struct CharacterState {
    pub(crate) layout: Layout,
    /// `world_from_node`, by slot.
    pub(crate) world: Vec<Transform>,
}

impl CharacterState {
    /// `world_from_node`.
    pub fn world(&self, node: NodeId) -> Option<Transform> {
        self.layout.slot(node).map(|slot| self.world[slot])
    }

    /// Places one node in world space. Its children stay where they are.
    pub fn set_world(&mut self, node: NodeId, world_from_node: Transform) {
        if let Some(slot) = self.layout.slot(node) {
            self.world[slot] = world_from_node;
        }
    }

    /// `parent_from_node`, the parent being [`Character::parent`], or the world if there is none.
    pub fn local(&self, node: NodeId) -> Option<Transform> {
        Some(self.world_from_parent(node).relate(self.world(node)?))
    }

    /// Places one node in its parent's space. Its descendants move with it.
    pub fn set_local(&mut self, node: NodeId, parent_from_node: Transform) {
        let Some(slot) = self.layout.slot(node) else { return };
        self.move_branch(node, slot, self.world_from_parent(node).place(parent_from_node));
    }

    /// Places every node in its parent's space, which is quicker than [`Self::set_local`] on each.
    pub fn set_locals(&mut self, mut parent_from_node: impl FnMut(NodeId) -> Transform) {
        for (slot, node) in self.layout.nodes().enumerate() {
            self.world[slot] = self.world_from_parent(node).place(parent_from_node(node));
        }
    }

    pub(crate) fn belongs_to(&self, character: &Character) -> bool {
        self.layout == character.t_stance().layout
    }

    fn world_from_parent(&self, node: NodeId) -> Transform {
        self.layout.parent(node).and_then(|parent| self.world(parent)).unwrap_or_default()
    }

    fn move_branch(&mut self, node: NodeId, slot: Slot, moved: Transform) {
        let before = std::mem::replace(&mut self.world[slot], moved);
        let layout = self.layout;
        for (child_slot, child) in layout.nodes().enumerate().take(layout.branch(node).end).skip(slot + 1) {
            if layout.parent(child) == Some(node) {
                self.move_branch(child, child_slot, moved.place(before.relate(self.world[child_slot])));
            }
        }
    }
}

impl Clone for CharacterState {
    fn clone(&self) -> Self {
        Self { layout: self.layout, world: self.world.clone() }
    }

    /// Does not allocate between states of one character.
    fn clone_from(&mut self, source: &Self) {
        self.layout = source.layout;
        self.world.clone_from(&source.world);
    }
}
