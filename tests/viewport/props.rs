//! Picking and dragging props, and landing effectors on them.

use eframe::egui::{Event, Key, Modifiers, PointerButton, vec2};
use glam::{Quat, Vec3, vec3};
use ik_core::EffectorId::LeftWrist;
use ik_core::Transform;
use limber_workbench::document::{Document, Geometry, Prop, PropEdit, PropId, Shape};

use crate::rigging::{Desk, assert_near};

const CENTRE: Vec3 = vec3(0.55, 0.9, 0.0);

/// Seen from the front, with a box under the left hand.
fn beside_a_box() -> Desk {
    let mut desk = Desk::new();
    let place = Transform { translation: CENTRE, rotation: Quat::IDENTITY, scale: Vec3::splat(0.3) };
    let prop = Prop::new("Box", Geometry::of(Shape::Box), place);
    desk.change(|document| document.apply(PropEdit::Add(Box::new(prop)).into()));
    desk.key(Key::Num1);
    desk
}

#[test]
fn a_prop_is_picked_moved_and_sized_and_each_drag_is_one_undo() {
    let mut desk = beside_a_box();
    let place = |desk: &Desk| desk.document().prop_place(PropId(0)).unwrap();
    desk.click(desk.on_screen(CENTRE), Modifiers::NONE);
    assert_eq!(desk.document().selected_prop(), Some(PropId(0)));
    let lower = CENTRE - Vec3::Y * 0.4;
    desk.drag(desk.on_screen(CENTRE), desk.on_screen(lower));
    assert_near(place(&desk).translation, lower);

    desk.key(Key::R);
    let arm = desk.on_screen(lower) + vec2(0.0, -60.0);
    desk.drag(arm, arm + vec2(0.0, -84.0));
    assert_near(place(&desk).scale, vec3(0.3, 0.6, 0.3));
    desk.change(Document::undo);
    desk.change(Document::undo);
    assert_eq!((place(&desk).translation, place(&desk).scale), (CENTRE, Vec3::splat(0.3)));
}

#[test]
fn a_dragged_hand_lies_on_a_prop_and_keeps_nothing_of_one_that_it_passed() {
    let mut desk = beside_a_box();
    let from = desk.handle_on_screen(LeftWrist);
    desk.hold(PointerButton::Primary, Modifiers::NONE, from, desk.on_screen(CENTRE));
    let hand = desk.document().solution().handle(LeftWrist).unwrap();
    assert!((0.15..0.2).contains(&hand.translation.z), "{hand:?}");
    assert_near(hand.rotation * Vec3::Y, Vec3::Z);
    let fingers = hand.rotation * Vec3::X;
    assert!(fingers.x > 0.4 && fingers.y < -0.4, "{fingers} is not away from the shoulder");

    desk.send(Modifiers::NONE, [Event::PointerMoved(from + vec2(-20.0, 20.0))]);
    assert_eq!(desk.document().weights(LeftWrist).reach_rotation, 0.0);
    assert!(desk.handle_on_screen(LeftWrist).distance(from + vec2(-20.0, 20.0)) < 0.5);
}
