//! Definitions, states, the two spaces, and the files.

use ik_core::glam::{Quat, Vec3};
use ik_core::{Character, CharacterError, EffectorId, EffectorSet, Limb, NodeId, Transform};

use crate::support::{Case, Random, Rig};

#[test]
fn the_nodes_are_a_tree_in_depth_first_order_with_two_like_sides() {
    for &node in &NodeId::ALL[1..] {
        let (previous, parent) = (NodeId::ALL[node.index() - 1], node.parent().unwrap());
        assert!(std::iter::successors(Some(previous), |at| at.parent()).any(|at| at == parent), "{node}");
        assert_eq!(node.mirrored().name().replace("Right", "Left"), node.name().replace("Right", "Left"));
        assert_eq!(node.mirrored().parent(), Some(parent.mirrored()));
    }
    assert_eq!((NodeId::ALL.len(), EffectorId::ALL.len(), EffectorId::body().len()), (212, 44, 20));
    assert_eq!(NodeId::LeftInHandThumb.parent(), Some(NodeId::LeftHand));
    assert_eq!(EffectorId::RightFootPinky.mirrored(), EffectorId::LeftFootPinky);
    assert_eq!(EffectorId::RightFootPinky.limb(), Some(Limb::RightLeg));
}

#[test]
fn a_bad_definition_is_refused_with_the_joint_s_name() {
    let sound = Rig::plain().definition;
    let at = |node| Rig::plain().character.t_stance().world(node).unwrap();
    let with = |node, transform| {
        let mut definition = sound.clone();
        definition.set_node(node, "odd:joint", transform);
        Character::new(&definition).unwrap_err().to_string()
    };
    assert!(with(NodeId::LeftLeg, at(NodeId::LeftFoot)).contains("\"odd:joint\" (LeftLeg) has no length"));
    assert!(with(NodeId::Neck, Transform::from_translation(Vec3::NAN)).contains("\"odd:joint\" (Neck)"));
    assert!(with(NodeId::Head, Transform::from_translation(Vec3::NEG_Y)).contains("\"odd:joint\" (Head) is not where"));
    let mut headless = sound.clone();
    headless.remove_node(NodeId::Head);
    assert_eq!(Character::new(&headless).unwrap_err(), CharacterError::MissingNodes(vec![NodeId::Head]));
}

#[test]
fn bones_of_the_trunk_may_have_no_length() {
    let mut rig = Rig::plain();
    let stance = rig.character.t_stance().clone();
    for (node, on) in [
        (NodeId::Spine, NodeId::Hips),
        (NodeId::Neck, NodeId::Spine2),
        (NodeId::LeftShoulder, NodeId::LeftArm),
        (NodeId::LeftFingerBase, NodeId::LeftHand),
    ] {
        rig.definition.set_node(node, node.name(), stance.world(on).unwrap());
    }
    rig.character = Character::new(&rig.definition).unwrap();
    for &effector in EffectorId::body() {
        let pose = Case::new(&rig).shift(effector, Vec3::splat(0.5)).pull(effector, 1.0).solve();
        assert!(pose.miss(effector) < 1e-3, "{effector}");
    }
}

#[test]
fn parent_space_and_world_space_agree() {
    let rig = Rig::generated(2);
    let posed = Case::in_random_stance(&rig, &mut Random(2)).stance;
    let (mut at_once, mut one_by_one) = (rig.character.t_stance().clone(), rig.character.t_stance().clone());
    at_once.set_locals(|node| posed.local(node).unwrap());
    rig.nodes.iter().rev().for_each(|&node| one_by_one.set_local(node, posed.local(node).unwrap()));
    for (state, &node) in rig.nodes.iter().flat_map(|node| [(&at_once, node), (&one_by_one, node)]) {
        assert!(
            state.world(node).unwrap().translation.abs_diff_eq(posed.world(node).unwrap().translation, 1e-4 * rig.size),
            "{node}"
        );
    }
}

#[test]
fn a_child_of_a_mirrored_parent_is_placed_as_its_matrix_would_be() {
    let mut state = Rig::plain().character.t_stance().clone();
    let parent =
        Transform { translation: Vec3::Y, rotation: Quat::from_rotation_y(0.4), scale: Vec3::new(-2.0, 2.0, 2.0) };
    let child = Transform { translation: Vec3::ONE, rotation: Quat::from_rotation_z(0.7), scale: Vec3::ONE };
    state.set_local(NodeId::Hips, parent);
    state.set_local(NodeId::Spine, child);
    let matrix =
        |of: Transform| ik_core::glam::Mat4::from_scale_rotation_translation(of.scale, of.rotation, of.translation);
    assert!(matrix(state.world(NodeId::Spine).unwrap()).abs_diff_eq(matrix(parent) * matrix(child), 1e-5));
}

#[test]
fn normalized_space_is_identity_in_the_t_stance_and_joint_space_is_the_joint_s_own() {
    let rig = Rig::generated(6);
    let (matched, wrist) = (Case::new(&rig).effectors, EffectorId::LeftWrist);
    assert!(
        matched.transform(wrist).rotation.abs_diff_eq(Quat::IDENTITY, 1e-6)
            && matched.transform(wrist).scale == Vec3::ONE
    );
    let joint = rig.character.t_stance().world(NodeId::LeftHand).unwrap();
    assert!(matched.joint_transform(&rig.character, wrist).rotation.abs_diff_eq(joint.rotation, 1e-6));
    let (mut effectors, turn) = (EffectorSet::new(), Quat::from_rotation_z(0.8));
    effectors.set_joint_transform(&rig.character, wrist, Transform { rotation: turn * joint.rotation, ..joint });
    assert!(effectors.transform(wrist).rotation.abs_diff_eq(turn, 1e-6));
}

#[cfg(feature = "serde")]
#[test]
fn presets_and_definitions_come_back_whole_and_newer_ones_are_refused() {
    use ik_core::{Definition, Preset, PropertyId, SolvingSteps, Weights};

    let mut preset = Preset::default();
    preset.properties.set(PropertyId::FloorFeetType, "hoof").unwrap();
    preset.properties.set(PropertyId::FloorFeetBack, 3.3).unwrap();
    preset.steps -= SolvingSteps::SPINE;
    preset.set_weights(EffectorId::Head, Weights::new(0.1, 0.2, 0.3, 0.4));
    assert_eq!(serde_json::from_str::<Preset>(&serde_json::to_string(&preset).unwrap()).unwrap(), preset);
    let definition = Rig::generated(1).definition;
    assert_eq!(serde_json::from_str::<Definition>(&serde_json::to_string(&definition).unwrap()).unwrap(), definition);
    let error = serde_json::from_str::<Preset>(r#"{"version": 2}"#).unwrap_err();
    assert!(error.to_string().contains("limber-preset version 2"));
}
