//! The weight of a solved pose.

use glam::Vec3;
use ik_core::{Balance, NodeId, PropertyId};
use limber_rig::humanoid::centimetre;

use super::{Model, Scene, Solved, cast_at_props};

/// Centimetres by which a solve may add to its stance's overhang unremarked. Too low, and rounding raises the alarm in
/// every stride; too high, and a toppling pose passes.
const OVERHANG_SLACK: f32 = 0.5;
/// Centimetres under the hips within which a prop is a seat.
const SEAT_REACH: f32 = 25.0;

pub struct Weighed {
    pub balance: Balance,
    /// Whether it is further off balance than its stance, with no seat. A stride or a leap is off balance, and rightly so.
    pub topples: bool,
}

impl Solved {
    /// `None` while `balance.enabled` is off.
    pub fn weigh(&self, model: &Model, scene: &Scene) -> Option<Weighed> {
        let is_on = scene.properties.get(PropertyId::BalanceEnabled) == true.into();
        let character = model.humanoid().filter(|_| is_on)?.character();
        let weigh = |state| character.balance(state, &self.effectors, &scene.properties);
        let (balance, in_stance) = (weigh(&self.state)?, weigh(&self.stance_state)?);
        let (hips, down) = (self.state.world(NodeId::Hips)?.translation, character.world_from_body() * Vec3::NEG_Y);
        let (ground, cm) = (scene.ground_at(model, scene.time), centimetre(character));
        let topples = balance.overhang() > in_stance.overhang() + OVERHANG_SLACK * cm
            && cast_at_props(ground.props(), hips, down, SEAT_REACH * cm).is_none();
        Some(Weighed { balance, topples })
    }
}
