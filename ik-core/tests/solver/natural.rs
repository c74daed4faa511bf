//! What the `natural` preset makes of one dragged effector, on planted feet.

use ik_core::EffectorId::*;
use ik_core::glam::{Vec3, vec3};
use ik_core::{EffectorId, HeldBy, Limb, NodeId};

use crate::assert_under;
use crate::support::{Case, Pose, Rig};

fn dragged<'a>(rig: &'a Rig, effector: EffectorId, to: Vec3) -> Case<'a> {
    let case = Case::relaxed(rig).natural().planted().weigh(effector, |weights| weights.reach_rotation = 0.0);
    case.reach(effector, to).pull(effector, 1.0)
}

/// Degrees between a node's own up and the world's.
fn tilt(pose: &Pose, node: NodeId) -> f32 {
    (pose.turn(node) * Vec3::Y).angle_between(Vec3::Y).to_degrees()
}

fn overhang(case: &Case) -> f32 {
    case.rig.character.balance(&case.solve().state, &case.effectors, &case.properties).unwrap().overhang()
}

#[test]
fn an_elbow_passes_in_front_to_the_other_hip() {
    let rig = Rig::plain();
    let pose = dragged(&rig, RightWrist, vec3(0.2, 1.0, 0.12)).solve();
    assert_under!(pose.miss(RightWrist), 0.01);
    assert_under!(0.1, pose.at(NodeId::RightForeArm).z - pose.at(NodeId::Hips).z);
    assert_under!(0.05, pose.at(NodeId::RightArm).z - pose.at(NodeId::LeftArm).z);
}

#[test]
fn a_goal_inside_the_trunk_is_given_up() {
    let rig = Rig::plain();
    let pose = Case::relaxed(&rig).natural().planted().reach(RightWrist, vec3(0.0, 1.15, 0.04)).solve();
    assert_eq!(pose.held_by(RightWrist), Some(HeldBy::SelfCollision));
}

#[test]
fn the_free_arm_hangs_in_a_reach_to_the_floor() {
    let rig = Rig::plain();
    let pose = dragged(&rig, RightWrist, vec3(-0.15, 0.12, 0.45)).solve();
    let [shoulder, elbow, _] = pose.line(Limb::LeftArm);
    assert_under!(pose.miss(RightWrist), 0.01);
    assert_under!((elbow - shoulder).angle_between(Vec3::NEG_Y).to_degrees(), 35.0);
}

#[test]
fn the_head_stays_up_and_the_hips_back_in_a_far_reach() {
    let rig = Rig::plain();
    let pose = dragged(&rig, RightWrist, vec3(-0.2, 1.1, 1.0)).solve();
    assert_under!(pose.miss(RightWrist), 0.01);
    assert_under!(tilt(&pose, NodeId::Head), 40.0);
    assert_under!(pose.at(NodeId::Hips).z, 0.05);
}

#[test]
fn a_squat_leans_over_the_feet() {
    let rig = Rig::plain();
    let case = dragged(&rig, Hips, Case::relaxed(&rig).place(Hips) - Vec3::Y * 0.55);
    let pose = case.solve();
    assert_under!(0.12, pose.at(NodeId::Head).z - pose.at(NodeId::Hips).z);
    assert_eq!(overhang(&case), 0.0);
}

#[test]
fn a_raised_leg_tilts_the_pelvis_over_the_other_foot() {
    let rig = Rig::plain();
    for goal in [vec3(-0.1, 1.2, 0.7), vec3(-0.7, 0.6, 0.0)] {
        let case = dragged(&rig, RightAnkle, goal);
        assert_under!(8.0, tilt(&case.solve(), NodeId::Hips), "for {goal}");
        assert_eq!(overhang(&case), 0.0, "for {goal}");
    }
}

#[test]
fn a_low_hand_waits_at_its_own_side_where_the_ways_round_the_trunk_meet() {
    let rig = Rig::plain();
    let at = |step: u16| dragged(&rig, RightWrist, vec3(0.45, 0.8, 0.2 - f32::from(step) * 1e-3)).solve();
    let poses: Vec<Pose> = (0..500).map(at).collect();
    for pair in poses.windows(2) {
        assert_under!(pair[0].at(NodeId::RightHand).distance(pair[1].at(NodeId::RightHand)), 0.02);
    }
    assert_under!(poses[0].miss(RightWrist), 0.01);
    assert_under!(poses[290].at(NodeId::RightHand).x, 0.0);
    assert_eq!(poses[290].held_by(RightWrist), Some(HeldBy::SelfCollision));
}
