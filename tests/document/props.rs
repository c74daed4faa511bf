//! Props: their shapes, their edits, what follows them and what they hang from.

use glam::{Quat, Vec3, vec3};
use ik_core::EffectorId::{Hips, LeftWrist, RightWrist};
use ik_core::Transform;
use limber_workbench::document::{Document, Edit, Geometry, Leader, Prop, PropEdit, PropId, Shape, cast_at_props};

use crate::{assert_near, assert_same_turn, blank, handle, open_text, reached, reopened, walking};

const FIRST: PropId = PropId(0);

fn add(document: &mut Document, shape: Shape, translation: Vec3, scale: Vec3) {
    let place = Transform { translation, rotation: Quat::IDENTITY, scale };
    document.apply(PropEdit::Add(Box::new(Prop::new(shape.title(), Geometry::of(shape), place))).into());
}

fn place(document: &Document) -> Transform {
    document.prop_place(FIRST).unwrap()
}

/// The height and the normal of the props at (x, z).
fn top(document: &Document, x: f32, z: f32) -> Option<(f32, Vec3)> {
    cast_at_props(document.placed_props(), vec3(x, 9.0, z), Vec3::NEG_Y, 20.0).map(|hit| (hit.point.y, hit.normal))
}

#[test]
fn each_shape_fills_its_size() {
    let on = |shape, x, z| {
        let mut document = blank();
        add(&mut document, shape, vec3(0.0, 0.5, 2.0), vec3(2.0, 1.0, 4.0));
        top(&document, x, z)
    };
    let cases = [
        (Shape::Box, 0.1, 1.0, Vec3::Y),
        (Shape::Ramp, 1.0, 0.25, vec3(0.0, 4.0, -1.0).normalize()),
        (Shape::Stairs { steps: 4 }, 0.9, 0.25, Vec3::Y),
        (Shape::Stairs { steps: 4 }, 2.1, 0.75, Vec3::Y),
        (Shape::Cylinder, 2.0, 1.0, Vec3::Y),
    ];
    for (shape, z, height, normal) in cases {
        let found = on(shape, 0.9, z).unwrap();
        assert!((found.0 - height).abs() < 1e-4, "{found:?} at {z}");
        assert_near(found.1, normal);
    }
    assert_eq!([on(Shape::Box, 1.1, 2.0), on(Shape::Cylinder, 0.9, 0.3)], [None; 2]);
    let [rim, one, other] =
        [(1, 0.001), (1, 2.1), (2, 2.1)].map(|(seed, z)| on(Shape::Terrain { seed }, 0.1, z).unwrap().0);
    assert!(rim < 0.01 && one != other && (0.0..=1.0).contains(&one));
}

#[test]
fn a_new_prop_stands_on_the_floor_and_undo_takes_it_away() {
    let mut document = blank();
    assert!(!document.scene_text().contains("\"props\""));
    document.add_prop(Geometry::of(Shape::Box));
    document.add_prop(Geometry::of(Shape::Box));
    assert_eq!(document.scene().props.iter().map(|prop| &*prop.name).collect::<Vec<_>>(), ["Box", "Box 2"]);
    assert!((place(&document).translation.y - place(&document).scale.y / 2.0).abs() < 1e-5);
    document.undo();
    assert_eq!((document.scene().props.len(), document.selected_prop()), (1, None));

    document.apply(PropEdit::Place(FIRST, Transform { scale: Vec3::ZERO, ..Transform::IDENTITY }).into());
    assert!(document.take_notices()[0].contains("cannot be used"));
}

#[test]
fn hands_follow_a_keyed_prop_and_stay_when_it_is_removed() {
    let mut document = blank();
    add(&mut document, Shape::Cylinder, Vec3::X * 5.0, Vec3::ONE);
    add(&mut document, Shape::Box, vec3(0.0, 1.2, 0.3), Vec3::splat(0.3));
    let carried = PropId(1);
    let raised = Transform { translation: vec3(0.0, 1.4, 0.3), rotation: Quat::from_rotation_y(0.2), scale: Vec3::ONE };
    document.apply_all([
        Edit::Move(LeftWrist, vec3(0.2, 1.2, 0.3)),
        Edit::Follow(LeftWrist, Some(Leader::Prop(carried))),
        PropEdit::SetKey(carried).into(),
        Edit::Time(2.0),
        PropEdit::Place(carried, raised).into(),
        Edit::Time(1.0),
    ]);
    let half_way = vec3(0.0, 1.3, 0.3) + Quat::from_rotation_y(0.1) * Vec3::X * 0.2;
    assert_near(reached(&document, LeftWrist), half_way);
    assert_eq!(document.scene().duration(document.model()), 2.0);
    assert_near(reached(&reopened(&document), LeftWrist), half_way);

    document.apply(PropEdit::Remove(FIRST).into());
    assert_eq!(document.scene().effectors[LeftWrist].follow, Some(Leader::Prop(FIRST)));
    document.apply(PropEdit::Remove(FIRST).into());
    assert_eq!(document.scene().effectors[LeftWrist].follow, None);
    assert_near(reached(&document, LeftWrist), half_way);
}

#[test]
fn a_prop_hangs_from_one_hand_and_leads_the_other() {
    let mut document = walking();
    let hand = document.model().joint_named("RightHand");
    document.apply_all([Edit::Move(RightWrist, vec3(-0.15, 1.2, 0.3)), Edit::Move(LeftWrist, vec3(0.15, 1.2, 0.3))]);
    add(&mut document, Shape::Box, vec3(0.0, 1.2, 0.3), Vec3::splat(0.2));
    document.apply_all([PropEdit::Hang(FIRST, hand).into(), Edit::Follow(LeftWrist, Some(Leader::Prop(FIRST)))]);
    assert_near(place(&document).translation, vec3(0.0, 1.2, 0.3));
    assert_same_turn(place(&document).rotation, Quat::IDENTITY);

    document.apply(Edit::Move(RightWrist, vec3(-0.1, 1.3, 0.25)));
    let moved = place(&document);
    assert!(moved.translation.y > 1.25);
    assert_near(handle(&document, LeftWrist), moved.shifted(Vec3::X * 0.15).translation);
    assert_eq!(document.take_notices(), [""; 0]);
    reopened(&document);

    document.apply(Edit::Follow(RightWrist, Some(Leader::Prop(FIRST))));
    document.apply(PropEdit::Hang(FIRST, document.model().joint_named("LeftHand")).into());
    assert_eq!(document.take_notices().iter().filter(|notice| notice.contains("come to rest")).count(), 2);
}

#[test]
fn a_model_is_read_and_a_missing_one_is_kept_with_a_warning() {
    let mannequin = std::path::absolute(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/mannequin.glb")).unwrap();
    let props = serde_json::json!({"props": [
        {"shape": "mesh", "file": mannequin, "translation": [3, 0, 0], "size": [2, 2, 2]},
        {"shape": "mesh", "file": "level.glb"},
    ]});
    let mut document = open_text(blank(), &props.to_string());
    assert!((3.4..3.8).contains(&top(&document, 3.01, 0.01).unwrap().0));
    let notices = document.take_notices();
    assert!(notices.len() == 1 && notices[0].contains("level.glb") && notices[0].contains("stays"), "{notices:?}");
    assert_eq!(reopened(&document).scene().props[1].name, "level");
}

#[test]
fn a_body_that_sits_on_a_prop_is_not_off_balance() {
    let mut document = open_text(
        blank(),
        r#"{"format": "limber-scene", "version": 1, "properties": {"balance.enabled": true},
            "effectors": {"LeftAnkle": {"reach_translation": 1, "pull": 1}, "RightAnkle": {"reach_translation": 1, "pull": 1}}}"#,
    );
    let topples = |document: &Document| {
        document.solution().ik.as_ref().unwrap().weigh(document.model(), document.scene()).unwrap().topples
    };
    document.apply(Edit::Move(Hips, vec3(0.0, 0.56, -0.45)));
    assert!(topples(&document));
    add(&mut document, Shape::Box, vec3(0.0, 0.225, -0.45), Vec3::splat(0.45));
    assert!(!topples(&document));
}
