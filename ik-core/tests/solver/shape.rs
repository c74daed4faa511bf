//! Squash 'n' Stretch, roll extraction and joint limits.

use ik_core::EffectorId::*;
use ik_core::PropertyId::*;
use ik_core::glam::{Quat, Vec3, vec3};
use ik_core::{EffectorId, HeldBy, Limb, NodeId, PropertyValue, SolvingSteps};

use crate::assert_under;
use crate::support::{Build, Case, Pose, Random, Rig};

fn arm_length(pose: &Pose) -> f32 {
    let [shoulder, elbow, wrist] = pose.line(Limb::LeftArm);
    shoulder.distance(elbow) + elbow.distance(wrist)
}

#[test]
fn an_arm_makes_up_its_share_of_a_shortfall_before_pull_takes_the_rest() {
    let rig = Rig::plain();
    let case = Case::new(&rig).with(LimbsCollarLift, 0.0).shift(LeftWrist, Vec3::X * 0.2).with(StretchArmsAmount, 0.5);
    assert_under!((arm_length(&case.solve()) - 0.64).abs(), 1e-4);
    let pulled = case.clone().pull(LeftWrist, 1.0).solve();
    assert!((arm_length(&pulled) - 0.64).abs() < 1e-3 && pulled.miss(LeftWrist) < 1e-3);
    assert_under!((arm_length(&case.shift(LeftWrist, Vec3::X * 5.0).solve()) - 1.5 * 0.54).abs(), 1e-4);
}

#[test]
fn a_stretched_segment_keeps_its_volume_and_the_hand_its_shape() {
    let rig = Rig::plain();
    let case =
        Case::new(&rig).with(LimbsCollarLift, 0.0).shift(LeftWrist, Vec3::X * 0.54 * 0.44).with(StretchArmsAmount, 1.0);
    let scale = |case: &Case, node| case.solve().state.world(node).unwrap().scale;
    assert!(scale(&case, NodeId::LeftForeArm).abs_diff_eq(vec3(1.44, 1.0 / 1.2, 1.0 / 1.2), 1e-4));
    assert_eq!((scale(&case, NodeId::LeftHand), scale(&case, NodeId::LeftHandIndex1)), (Vec3::ONE, Vec3::ONE));
    assert!(scale(&case.with(StretchVolume, 0.0), NodeId::LeftArm).abs_diff_eq(vec3(1.44, 1.0, 1.0), 1e-4));

    let oblique = Rig::scrambled(Build::PLAIN, &mut Random(1));
    let case = Case::new(&oblique).shift(LeftAnkle, Vec3::Y * -0.3).with(StretchLegsAmount, 1.0);
    assert_under!(((scale(&case, NodeId::LeftLeg) / oblique.size).element_product() - 1.0).abs(), 1e-3);
    assert_under!(case.solve().miss(LeftAnkle), 1e-4);
}

#[test]
fn the_spine_and_neck_squash_and_stretch() {
    let rig = Rig::plain();
    for (effector, amount, travel) in [(ChestEnd, StretchSpineAmount, 0.1), (Head, StretchNeckAmount, 0.03)] {
        for rise in [travel, -travel] {
            let pose = Case::new(&rig).with(amount, 1.0).shift(effector, Vec3::Y * rise).solve();
            assert_under!(pose.miss(effector), 1e-4, "for {effector}");
            assert_eq!(pose.state.world(NodeId::Head).unwrap().scale, Vec3::ONE);
        }
    }
}

#[test]
fn roll_bones_take_their_share_of_added_twist() {
    let rig = Rig::scrambled(Build { in_line_rolls: true, leaf_rolls: 2, ..Build::PLAIN }, &mut Random(3));
    let twists = |pose: Pose, nodes: [NodeId; 5]| nodes.map(|node| pose.degrees(NodeId::Hips, node).round());
    let forearm = [
        NodeId::LeftForeArm,
        NodeId::LeafLeftForeArmRoll1,
        NodeId::LeftForeArmRoll,
        NodeId::LeafLeftForeArmRoll2,
        NodeId::LeftHand,
    ];
    for degrees in [150f32, -150.0] {
        let case = Case::new(&rig).turn(LeftWrist, Quat::from_rotation_x(degrees.to_radians()));
        assert_eq!(twists(case.solve(), forearm), [0.0, 50.0, 90.0, 100.0, 150.0]);
        assert_eq!(twists(case.without(SolvingSteps::ROLL_EXTRACTION).solve(), forearm), [0.0, 0.0, 0.0, 0.0, 150.0]);
    }
    let upper =
        [NodeId::LeftArm, NodeId::LeafLeftArmRoll1, NodeId::LeafLeftArmRoll2, NodeId::LeftArmRoll, NodeId::LeftHand];
    let case = Case::new(&rig).turn(LeftShoulder, Quat::from_rotation_x(90f32.to_radians()));
    assert_eq!(twists(case.solve(), upper), [36.0, 30.0, 60.0, 90.0, 90.0]);
    assert_eq!(case.solve().held_by(LeftShoulder), None);

    let animated = Case::new(&rig).posed(NodeId::LeftHand, Quat::from_rotation_x(1.0)).pin(LeftWrist);
    assert_under!(animated.solve().most_turned_from(&animated.unsolved()).1, 0.01);
}

#[test]
fn limited_joints_stay_in_their_cones_and_arcs() {
    for seed in 0..300 {
        let (rig, mut random) = (Rig::of(Build { neck: 2, ..Build::PLAIN }), Random(seed));
        let mut case = Case::relaxed(&rig).with(LimitsEnabled, true);
        for &effector in EffectorId::body() {
            if random.below(4) == 0 {
                case = case
                    .shift(effector, random.in_cube(0.6))
                    .turn(effector, random.turn(2.5))
                    .pull(effector, random.below(2) as f32);
            }
        }
        let pose = case.solve();
        for node in [
            NodeId::Spine2,
            NodeId::Neck1,
            NodeId::Head,
            NodeId::LeftShoulder,
            NodeId::LeftArm,
            NodeId::LeftForeArm,
            NodeId::LeftHand,
            NodeId::RightUpLeg,
            NodeId::RightLeg,
            NodeId::RightFoot,
        ] {
            let limit = rig.character.joint_limit(node).unwrap();
            let PropertyValue::Number(widest) = case.properties.get(limit.swing) else { panic!("{node}") };
            let swing = (pose.turn(node) * limit.bone).angle_between(pose.turn(limit.parent) * limit.centre);
            assert_under!(swing.to_degrees(), widest + 0.1, "for {node} with seed {seed}");
        }
    }
}

#[test]
fn default_limits_allow_what_people_do_every_day() {
    let rig = Rig::plain();
    let places = [
        vec3(-0.07, 1.41, 0.32),
        vec3(0.05, 1.55, 0.2),
        vec3(0.2, 1.95, 0.05),
        vec3(0.2, 1.0, 0.0),
        vec3(0.03, 1.1, -0.17),
        vec3(0.05, 1.65, -0.12),
    ];
    for (case, place) in places.into_iter().flat_map(|place| [(Case::new(&rig), place), (Case::relaxed(&rig), place)]) {
        assert_under!(
            case.with(LimitsEnabled, true).reach(LeftWrist, place).solve().miss(LeftWrist),
            1e-4,
            "at {place}"
        );
    }
    let squat = Case::new(&rig).with(LimitsEnabled, true).planted().shift(Hips, vec3(0.0, -0.4, -0.2)).solve();
    assert!(squat.report.iter().all(|(_, report)| report.held_by.is_none()));
}

#[test]
fn other_joints_make_up_for_a_limited_one() {
    let rig = Rig::plain();
    let case = Case::relaxed(&rig)
        .with(LimitsEnabled, true)
        .planted()
        .reach(LeftWrist, vec3(0.2, 1.1, 0.9))
        .pull(LeftWrist, 1.0);
    let stiff_back = case.with(LimitsSpineSwing, 20.0).with(LimitsSpineTwistMin, -2.0).with(LimitsSpineTwistMax, 2.0);
    assert_under!(stiff_back.solve().miss(LeftWrist), 1e-3);

    let near =
        Case::new(&rig).with(LimitsEnabled, true).with(LimitsLeftElbowBend, 60.0).reach(LeftWrist, vec3(0.3, 1.4, 0.3));
    assert_eq!(near.solve().held_by(LeftWrist), Some(HeldBy::JointLimit));
    assert_under!(near.pull(LeftWrist, 1.0).solve().miss(LeftWrist), 1e-3);
}

#[test]
fn a_limit_leaves_a_stance_that_is_already_past_it() {
    let rig = Rig::plain();
    let case = Case::new(&rig).flexed(Limb::LeftArm, 2.0).posed(NodeId::LeftHand, Quat::from_rotation_z(1.0));
    let case =
        case.with(LimitsEnabled, true).with(LimitsLeftElbowBend, 30.0).with(LimitsLeftWristSwing, 5.0).pin(LeftWrist);
    assert_under!(case.solve().most_turned_from(&case.unsolved()).1, 0.01);
}
