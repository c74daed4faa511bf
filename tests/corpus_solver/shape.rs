//! Knees, floor contact, stretch, roll and limits.

use glam::Vec3;
use ik_core::EffectorId::{Hips, LeftAnkle, LeftWrist};
use ik_core::Limb::{LeftArm, LeftLeg};
use ik_core::PropertyValue::{Bool, Number};
use ik_core::{NodeId, Plane, PropertyId, SolvingSteps};

use crate::case::*;

/// Degrees between straight ahead and where the left knee points, seen from above.
fn knee_heading(pose: &Pose) -> f32 {
    let [thigh, shin] = pose.bones(LeftLeg);
    let pointing = thigh.reject_from(thigh + shin);
    pointing.x.atan2(pointing.z).to_degrees().abs()
}

#[test]
fn a_straight_knee_bends_forward() {
    for case in in_the_t_stance() {
        for share in [0.01, 0.05, 0.3] {
            let case = case.moved(LeftAnkle, REACH, Vec3::Y * (share * case.stance().length(LeftLeg)));
            case.assert_at_most("the knee's heading", knee_heading(&case.solve()), 20.0);
        }
    }
}

#[test]
fn knees_follow_planted_feet_more_than_a_turned_pelvis() {
    for case in in_the_t_stance() {
        for degrees in [-45.0, 45.0] {
            let lowered = Vec3::NEG_Y * (0.3 * case.stance().length(LeftLeg));
            let case = case.planted().moved(Hips, HOLD, lowered).turned(Hips, Vec3::Y, degrees);
            case.assert_at_most("the knee's heading", knee_heading(&case.solve()), 22.5);
        }
    }
}

#[test]
fn a_foot_pushed_into_a_slope_keeps_its_markers_above_it() {
    for case in in_the_t_stance() {
        let stance = case.stance();
        let case = case
            .set(PropertyId::FloorFeetEnabled, Bool(true))
            .set(PropertyId::FloorFeetBottom, Number(8.0))
            .set(PropertyId::FloorFeetBack, Number(5.0))
            .set(PropertyId::FloorFeetMiddle, Number(10.0));
        for direction in directions(12) {
            let (point, normal) = (stance.at(NodeId::LeftFoot), (Vec3::Y + 0.2 * direction).normalize());
            let mut case = case.with(LeftAnkle, HOLD).turned(LeftAnkle, direction, 35.0);
            let floor = Plane { point: case.to_world(point), normal: case.to_world(normal).normalize() };
            case.effectors.set_floor(LeftLeg, Some(floor));
            let pose = case.solve();
            for heel_or_ball in [Vec3::new(0.0, -0.08, -0.05), Vec3::new(0.0, -0.08, 0.1)] {
                let marker = pose.at(NodeId::LeftFoot) + pose.turn(NodeId::LeftFoot) * heel_or_ball;
                case.assert_at_most("the depth", (point - marker).dot(normal), MM);
            }
        }
    }
}

#[test]
fn an_arm_stretches_up_to_its_limit_and_leaves_the_hand_its_size() {
    for case in in_every_stance() {
        let (stance, case) = (case.stance(), case.set(PropertyId::StretchArmsAmount, Number(1.0)));
        let (shoulder, length) = (stance.at(NodeId::LeftArm), stance.length(LeftArm));
        let scale = |pose: &Pose| pose.character.normalized(&pose.state, NodeId::LeftHand).unwrap().scale;
        for direction in directions(6) {
            let [near, far] =
                [1.3, 3.0].map(|share| case.placed(LeftWrist, REACH, shoulder + direction * share * length));
            near.assert_at_most("the miss", near.solve().miss(LeftWrist), 0.1 * MM);
            let pose = far.solve();
            far.assert_at_most("the error of length", (pose.length(LeftArm) - 1.5 * length).abs(), 0.1 * MM);
            far.assert_at_most("the hand's change of scale", scale(&pose).distance(scale(&stance)), 1e-3);
        }
    }
}

#[test]
fn roll_turns_the_roll_bones_and_leaves_the_hand() {
    for case in in_every_stance() {
        let case = case.with(LeftWrist, HOLD).turned(LeftWrist, case.stance().bones(LeftArm)[1], 120.0);
        let mut unrolled = case.clone();
        unrolled.effectors.set_steps(SolvingSteps::all() - SolvingSteps::ROLL_EXTRACTION);
        let (with, without) = (case.solve(), unrolled.solve());
        let turned = |node| degrees_between(with.turn(node), without.turn(node));
        case.assert_at_most("the hand's turn", turned(NodeId::LeftHand), 0.05);
        case.assert_at_most(
            "the hand's move",
            with.at(NodeId::LeftHand).distance(without.at(NodeId::LeftHand)),
            0.1 * MM,
        );
        if with.state.world(NodeId::LeftForeArmRoll).is_some() {
            assert!(turned(NodeId::LeftForeArmRoll) > 10.0, "{case}");
        }
    }
}

#[test]
fn a_limited_elbow_folds_no_further_than_its_range_or_its_stance() {
    for case in in_every_stance() {
        let (stance, case) = (case.stance(), case.set(PropertyId::LimitsEnabled, Bool(true)));
        for direction in directions(6) {
            let case = case.placed(LeftWrist, REACH, stance.at(NodeId::LeftArm) + 0.05 * direction);
            case.assert_at_most("the bend", case.solve().bend(LeftArm), stance.bend(LeftArm).max(150.0) + 0.1);
        }
    }
}
