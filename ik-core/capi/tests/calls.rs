//! The library as C calls it.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use ik_core::glam::{Quat, Vec3};
use ik_core::{PropertyId, Transform};
use ik_core_capi::*;

mod support;

use support::*;

#[test]
fn a_wrist_reaches_unless_its_step_is_off() {
    let scene = Scene::new();
    let Scene { character, state, effectors, properties, report, wrist } = scene;
    let goal = Vec3::new(0.5, 1.3, 0.2);
    unsafe {
        ok(ik_effectors_set_transform(effectors, wrist, &Transform::from_translation(goal).into()));
        ok(ik_effectors_set_weight(effectors, wrist, IK_WEIGHT_REACH_TRANSLATION, 1.0));
        for (steps, held_by) in [(0, IkHeldBy::StepOff), (IK_STEP_ALL, IkHeldBy::Nothing)] {
            ok(ik_effectors_set_steps(effectors, steps));
            ok(ik_solve(character, state, effectors, properties, report));
            let outcome = result(|out| ik_report_get(report, wrist, out));
            assert_eq!((outcome.active, outcome.held_by), (true, held_by));
        }
        let hand = result(|out| ik_state_get_world(state, node(c"LeftHand"), out));
        assert!(goal.distance(hand.translation.into()) < 1e-4);
        assert!(!result(|out| ik_report_get(report, IkEffector { index: 0 }, out)).active);
    }
}

#[test]
fn both_spaces_of_nodes_and_of_effectors() {
    let (scene, copy) = (Scene::new(), Scene::new());
    let Scene { character, state, effectors, properties, wrist, .. } = scene;
    unsafe {
        let mut hips = result(|out| ik_state_get_local(state, node(c"Hips"), out));
        hips.translation[1] += 1.0;
        ok(ik_state_set_local(state, node(c"Hips"), &hips));
        ok(ik_state_copy(copy.state, state));
        ok(ik_state_copy(state, state));
        ok(ik_effectors_match_state(effectors, character, copy.state, properties));
        let normalized = Transform::from(result(|out| ik_effectors_get_transform(effectors, wrist, out)));
        assert!(normalized.translation.abs_diff_eq(Vec3::new(0.75, 2.45, 0.0), 1e-5));
        assert!(normalized.rotation.abs_diff_eq(Quat::IDENTITY, 1e-5));
        let joint = result(|out| ik_effectors_get_joint_transform(effectors, character, wrist, out));
        assert!(Quat::from_array(joint.rotation).abs_diff_eq(quarter_turn(), 1e-5));
        ok(ik_effectors_set_joint_transform(effectors, character, wrist, &Transform::IDENTITY.into()));
        let turned = result(|out| ik_effectors_get_transform(effectors, wrist, out)).rotation;
        assert!(Quat::from_array(turned).abs_diff_eq(quarter_turn().inverse(), 1e-5));
    }
}

#[test]
fn a_character_is_made_from_joints_and_its_errors_name_them() {
    let scene = Scene::new();
    unsafe {
        let count = result(|out| ik_character_joint_count(scene.character, out));
        let mut joints: Vec<_> =
            (0..count).map(|i| result(|out| ik_character_joint(scene.character, i, out))).collect();
        assert_eq!((count, CStr::from_ptr(joints[0].name)), (15, c"rig:Hips"));
        let mut made = result(|out| ik_character_new(joints.as_ptr(), 15, 1.75, out));
        assert_eq!(result(|out| ik_character_height(made, out)), 1.75);
        let status = ik_solve(made, scene.state, scene.effectors, scene.properties, null_mut());
        fails(status, IkStatus::WrongCharacter, "another character");
        ik_character_free(made);
        fails(ik_character_new(joints[1..].as_ptr(), 14, 0.0, &mut made), IkStatus::BadCharacter, "Hips");
        joints[0].t_stance.translation[0] = f32::NAN;
        fails(ik_character_new(joints.as_ptr(), 15, 0.0, &mut made), IkStatus::BadCharacter, "rig:Hips");
    }
}

#[test]
fn a_preset_loads_whole_or_not_at_all() {
    let scene = Scene::new();
    let Scene { effectors, properties, wrist, .. } = scene;
    let load = |json: &str| unsafe { ik_load_preset(json.as_ptr().cast(), json.len(), effectors, properties) };
    ok(load(r#"{"effectors": {"LeftWrist": {"pull": 0.5}}, "steps": ["Spine"], "properties": {"limbs.softness": 1}}"#));
    fails(load(r#"{"steps": [], "properties": {"limbs.softness": 2}}"#), IkStatus::BadJson, "from 0 to 1");
    fails(load(r#"{"version": 99}"#), IkStatus::BadJson, "version 99");
    fails(load("{\n\"steps\""), IkStatus::BadJson, "line 2");
    unsafe {
        assert_eq!(result(|out| ik_effectors_get_weight(effectors, wrist, IK_WEIGHT_PULL, out)), 0.5);
        let dormant = IK_STEP_HABITS | IK_STEP_BALANCE | IK_STEP_SELF_COLLISION;
        assert_eq!(result(|out| ik_effectors_get_steps(effectors, out)), IK_STEP_SPINE | dormant);
        assert_eq!(result(|out| ik_properties_get(properties, c"limbs.softness".as_ptr(), out)).number, 1.0);
    }
}

#[test]
fn every_row_of_the_property_table_can_be_set_as_it_says() {
    let scene = Scene::new();
    let properties = scene.properties;
    assert_eq!(ik_property_count() as usize, PropertyId::ALL.len());
    for index in 0..ik_property_count() {
        unsafe {
            let info = result(|out| ik_property_info(index, out));
            let value = || result(|out| ik_properties_get(properties, info.key, out));
            assert_eq!(CStr::from_ptr(info.help).to_str().unwrap(), PropertyId::ALL[index as usize].info().help);
            assert_eq!(value(), info.default_value);
            match info.kind {
                IkPropertyKind::Bool => ok(ik_properties_set_bool(properties, info.key, true)),
                IkPropertyKind::Choice => {
                    let word = result(|out| ik_property_choice(info.key, info.choice_count - 1, out));
                    ok(ik_properties_set_word(properties, info.key, word));
                    assert_eq!(value().word, word);
                }
                _ => ok(ik_properties_set_number(properties, info.key, info.max)),
            }
            assert_eq!(value().number, info.max);
            assert_eq!(ik_properties_set_number(properties, info.key, info.max + 1.0), IkStatus::OutOfRange);
        }
    }
}

#[test]
fn out_of_range_arguments_are_errors() {
    use IkStatus::{MissingNode, OutOfRange, UnknownName};
    let scene = Scene::new();
    let Scene { character, state, effectors, properties, wrist, .. } = scene;
    let (mut place, nowhere) = (IkTransform::from(Transform::IDENTITY), IkNode { index: u32::MAX });
    let past_the_last = IkEffector { index: ik_effector_count() };
    let floor = |up| IkPlane { point: [0.0; 3], normal: [0.0, up, 0.0] };
    unsafe {
        fails(ik_state_get_world(state, nowhere, &mut place), OutOfRange, "no node 4294967295");
        fails(ik_state_set_world(state, node(c"Neck"), &place), MissingNode, "no Neck");
        fails(ik_state_get_local(state, node(c"Neck"), &mut place), MissingNode, "no Neck");
        fails(ik_effectors_set_transform(effectors, past_the_last, &place), OutOfRange, "no effector 44");
        for bad in [IkTransform { rotation: [0.0; 4], ..place }, IkTransform { translation: [f32::NAN; 3], ..place }] {
            fails(ik_state_set_local(state, node(c"Head"), &bad), OutOfRange, "transform of Head");
        }
        for value in [-0.1, 1.1, f32::NAN] {
            fails(ik_effectors_set_weight(effectors, wrist, IK_WEIGHT_PULL, value), OutOfRange, "0 to 1");
        }
        fails(ik_effectors_set_weight(effectors, wrist, 4, 1.0), OutOfRange, "no weight 4");
        fails(ik_effectors_set_steps(effectors, u32::MAX), OutOfRange, "IK_STEP_ALL");
        fails(ik_effectors_set_floor(effectors, 4, &floor(1.0)), OutOfRange, "no limb 4");
        fails(ik_effectors_set_floor(effectors, IK_LIMB_LEFT_LEG, &floor(0.0)), OutOfRange, "normal");
        fails(ik_character_joint(character, 15, MaybeUninit::uninit().as_mut_ptr()), OutOfRange, "no joint 15");
        fails(ik_property_choice(c"limbs.softness".as_ptr(), 0, &mut null()), OutOfRange, "no choice 0");
        fails(ik_properties_set_bool(properties, c"soft".as_ptr(), true), UnknownName, "no property \"soft\"");
        fails(ik_properties_set_bool(properties, c"\xFF".as_ptr(), true), OutOfRange, "UTF-8");
        fails(ik_load_preset(c"{}".as_ptr(), usize::MAX, effectors, properties), OutOfRange, "long");
    }
}

/// Calls the function once for each argument marked `ptr`, with null in its place.
macro_rules! each_null {
    ($function:ident($($kind:ident $argument:expr),*)) => {
        let pointers = [$(stringify!($kind)),*].iter().filter(|&&kind| kind == "ptr").count();
        for nulled in 0..pointers {
            let mut places = 0..;
            let status = $function($(each_null!(@$kind $argument, places.next() == Some(nulled))),*);
            assert_eq!(status, IkStatus::NullArgument, "{}, pointer {nulled}", stringify!($function));
        }
    };
    (@ptr $argument:expr, $is_nulled:expr) => { if $is_nulled { std::mem::zeroed() } else { $argument } };
    (@val $argument:expr, $is_nulled:expr) => { $argument };
}

#[test]
fn null_in_any_place_is_an_error() {
    let scene = Scene::new();
    let Scene { character, state, effectors, properties, report, wrist } = scene;
    let mut room = [0_u64; 32];
    let out = room.as_mut_ptr();
    let (hips, json, key) = (node(c"Hips"), c"{}".as_ptr(), c"limbs.softness".as_ptr());
    let (place, floor) = (IkTransform::from(Transform::IDENTITY), IkPlane { point: [0.0; 3], normal: [1.0; 3] });
    let joint = IkJoint { node: hips, name: key, t_stance: place };
    let (place, floor, joint) = (&raw const place, &raw const floor, &raw const joint);
    unsafe {
        each_null!(ik_node_from_name(ptr c"Hips".as_ptr(), ptr out.cast()));
        each_null!(ik_node_name(val hips, ptr out.cast()));
        each_null!(ik_effector_from_name(ptr c"Hips".as_ptr(), ptr out.cast()));
        each_null!(ik_effector_name(val wrist, ptr out.cast()));
        each_null!(ik_character_from_json(ptr json, val 2, ptr out.cast()));
        each_null!(ik_character_new(ptr joint, val 1, val 0.0, ptr out.cast()));
        each_null!(ik_character_joint_count(ptr character, ptr out.cast()));
        each_null!(ik_character_joint(ptr character, val 0, ptr out.cast()));
        each_null!(ik_character_height(ptr character, ptr out.cast()));
        each_null!(ik_state_new(ptr character, ptr out.cast()));
        each_null!(ik_state_copy(ptr state, ptr state));
        each_null!(ik_state_set_world(ptr state, val hips, ptr place));
        each_null!(ik_state_set_local(ptr state, val hips, ptr place));
        each_null!(ik_state_get_world(ptr state, val hips, ptr out.cast()));
        each_null!(ik_state_get_local(ptr state, val hips, ptr out.cast()));
        each_null!(ik_effectors_new(ptr out.cast()));
        each_null!(ik_effectors_match_state(ptr effectors, ptr character, ptr state, ptr properties));
        each_null!(ik_effectors_set_transform(ptr effectors, val wrist, ptr place));
        each_null!(ik_effectors_get_transform(ptr effectors, val wrist, ptr out.cast()));
        each_null!(ik_effectors_set_joint_transform(ptr effectors, ptr character, val wrist, ptr place));
        each_null!(ik_effectors_get_joint_transform(ptr effectors, ptr character, val wrist, ptr out.cast()));
        each_null!(ik_effectors_set_weight(ptr effectors, val wrist, val 0, val 0.0));
        each_null!(ik_effectors_get_weight(ptr effectors, val wrist, val 0, ptr out.cast()));
        each_null!(ik_effectors_set_floor(ptr effectors, val 0, ptr floor));
        each_null!(ik_effectors_reset_floor(ptr effectors, val 0));
        each_null!(ik_effectors_set_steps(ptr effectors, val 0));
        each_null!(ik_effectors_get_steps(ptr effectors, ptr out.cast()));
        each_null!(ik_properties_new(ptr out.cast()));
        each_null!(ik_load_preset(ptr json, val 2, ptr effectors, ptr properties));
        each_null!(ik_properties_set_bool(ptr properties, ptr key, val true));
        each_null!(ik_properties_set_number(ptr properties, ptr key, val 0.0));
        each_null!(ik_properties_set_word(ptr properties, ptr key, ptr key));
        each_null!(ik_properties_get(ptr properties, ptr key, ptr out.cast()));
        each_null!(ik_property_info(val 0, ptr out.cast()));
        each_null!(ik_property_choice(ptr key, val 0, ptr out.cast()));
        each_null!(ik_solve(ptr character, ptr state, ptr effectors, ptr properties, val report));
        each_null!(ik_report_new(ptr out.cast()));
        each_null!(ik_report_get(ptr report, val wrist, ptr out.cast()));
        ik_character_free(null_mut());
    }
}

#[test]
fn transforms_and_points_convert_to_an_engines_space_and_back() {
    let in_file = IkTransform { translation: [1.0, 2.0, 3.0], rotation: [0.0, 0.6, 0.0, 0.8], scale: [1.0, 2.0, 1.0] };
    let in_unreal =
        IkTransform { translation: [100.0, 300.0, 200.0], rotation: [0.0, 0.0, -0.6, 0.8], scale: [1.0, 1.0, 2.0] };
    let (mut transforms, mut point) = ([in_file; 2], [1.0, 2.0, 3.0]);
    unsafe {
        ok(ik_transforms_to_engine(ik_space_unreal(), transforms.as_mut_ptr(), 2));
        ok(ik_transforms_from_engine(ik_space_unreal(), transforms.as_mut_ptr(), 1));
        ok(ik_point_from_engine(ik_space_unity(), point.as_mut_ptr()));
        ok(ik_point_to_engine(ik_space_unreal(), point.as_mut_ptr()));
        let flat = IkEngineSpace { axes: [[1.0, 0.0, 0.0]; 3], units: 1.0 };
        fails(ik_point_to_engine(flat, point.as_mut_ptr()), IkStatus::OutOfRange, "three different axes");
    }
    assert_eq!((transforms, point), ([in_file, in_unreal], [-100.0, 300.0, 200.0]));
}
