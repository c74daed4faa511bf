//! Props in the view: their part of the picture, picking them, and landing an effector on one.

use std::sync::Arc;

use eframe::egui::Pos2;
use glam::{Quat, Vec3};
use ik_core::{EffectorId, NodeId, Segment, Side};
use limber_rig::WorldPose;
use limber_workbench::document::{Document, Edit, Leader, Pivot, Surface, cast_at_props};

use super::gizmo::{Change, GizmoDrag, Part};
use super::grips::Target;
use super::held::Held;
use super::render::{Model, Picture, Shared};
use super::sight::Sight;

/// In heights from the character. The shadow map covers props this far; any further and its own shadow would blur.
const SHADOW_REACH: f32 = 1.5;
/// In heights. A surface further than this from where a drag would put the effector is only in its line of sight.
const SNAP_REACH: f32 = 0.4;
/// In heights, from a joint to the skin: the hips to a seat, and any joint that has no sole or palm.
const SEAT_DEPTH: f32 = 0.06;
const FLESH_DEPTH: f32 = 0.03;

/// The models of the props on show, kept from frame to frame.
#[derive(Default)]
pub struct Models(Vec<Shared<Model>>);

impl Models {
    pub fn update(&mut self, document: &Document) {
        let model = |surface: &Surface| {
            self.of(surface).cloned().unwrap_or_else(|| Shared(Arc::new(Model::new(surface.rig.clone()))))
        };
        self.0 = document.placed_props().map(|prop| model(prop.surface)).collect();
    }

    fn of(&self, surface: &Surface) -> Option<&Shared<Model>> {
        self.0.iter().find(|model| Arc::ptr_eq(&model.rig, &surface.rig))
    }

    pub fn add_to(&self, picture: &mut Picture, sight: Sight) {
        let centre = picture.bounds.centre;
        let reach = Vec3::splat(SHADOW_REACH * sight.view.stage.height);
        for prop in sight.document.placed_props() {
            let Some(model) = self.of(prop.surface) else { continue };
            let world_from_prop = prop.place.to_affine();
            let pose = WorldPose(prop.surface.pose.0.iter().map(|&joint| world_from_prop * joint).collect());
            picture.props.push((model.clone(), picture.palette.0.len()));
            model.append(&pose, &mut picture.palette);
            // Round the same centre, so that the map does not jump as the character passes from prop to prop.
            let near = prop.corners().map(|corner| (corner - centre).max(-reach).min(reach).length());
            picture.bounds.radius = near.into_iter().fold(picture.bounds.radius, f32::max);
        }
    }
}

/// The prop under the pointer.
pub fn at(sight: Sight, pointer: Pos2) -> Option<Target> {
    let ray = sight.view.ray(pointer);
    let props = sight.document.placed_props().filter(|_| !sight.document.picking_joint);
    cast_at_props(props, ray.origin, ray.direction, f32::MAX).map(|hit| Target::Prop(hit.prop))
}

/// The edits that land a freely dragged effector on the prop under the pointer, if one is near.
pub fn snap(sight: Sight, held: &Held, drag: &GizmoDrag, pointer: Pos2) -> Option<Vec<Edit>> {
    let (Held::Effectors(all), Part::Centre, Change::Move(by)) = (held, drag.part, drag.change) else { return None };
    let &[(id, handle)] = &all[..] else { return None };
    let (document, ray, (character, solved)) = (sight.document, sight.view.ray(pointer), sight.solved()?);
    let (scene, height) = (document.scene(), character.height());
    // A prop that the effector carries would run away from it.
    let props = document.placed_props().filter(|prop| scene.can_follow(document.model(), id, Leader::Prop(prop.id)));
    let hit = cast_at_props(props.filter(|_| sight.settings.snap.surfaces), ray.origin, ray.direction, f32::MAX)
        .filter(|hit| hit.point.distance(handle.translation + by) < SNAP_REACH * height)?;

    if id.limb().is_none_or(|limb| EffectorId::on(limb).end != id) {
        let depth = match id {
            EffectorId::Hips => SEAT_DEPTH,
            _ if id.is_digit() => 0.0,
            _ => FLESH_DEPTH,
        };
        return Some(vec![Edit::Move(id, hit.point + hit.normal * depth * height)]);
    }
    // Palms and soles face down in the T-stance.
    let [left, up, forward] = Vec3::AXES.map(|axis| character.world_from_body() * axis);
    let mut rotation =
        (Quat::from_rotation_arc((handle.rotation * up).normalize(), hit.normal) * handle.rotation).normalize();
    if let Some(arm) = id.limb().filter(|limb| limb.is_arm()) {
        // Fingers point on along the arm, and up or forward where it meets the surface head on.
        let along = (hit.point - solved.stance_state.world(NodeId::segment(arm, Segment::Upper))?.translation)
            .normalize_or_zero();
        let wanted = along + (up + 0.5 * forward) * along.dot(hit.normal).powi(2);
        let fingers = rotation * if arm.side() == Side::Left { left } else { -left };
        let angle = hit.normal.dot(fingers.cross(wanted)).atan2(fingers.dot(wanted));
        rotation = (Quat::from_axis_angle(hit.normal, angle) * rotation).normalize();
    }
    let [pivot, palm] = [scene.effectors[id].pivot, Pivot::Palm].map(|pivot| pivot.offset(character, id));
    Some(vec![Edit::Rotate(id, rotation), Edit::Move(id, hit.point + rotation * (pivot - palm))])
}
