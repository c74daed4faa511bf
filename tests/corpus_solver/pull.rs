//! Pull and Resist.

use glam::Vec3;
use ik_core::EffectorId::{self, *};
use ik_core::{Limb, Weights};

use crate::case::*;

#[test]
fn each_effector_alone_pulls_the_body_to_its_goal() {
    for case in in_every_stance() {
        for (&effector, direction) in EffectorId::body().iter().zip(directions(7).cycle()) {
            let case = case.moved(effector, PULL, 2.0 * direction);
            case.assert_at_most("the miss", case.solve().miss(effector), MM);
        }
    }
}

#[test]
fn half_a_pull_makes_up_half_of_the_shortfall() {
    for case in in_every_stance() {
        for direction in directions(6) {
            let [none, half] =
                [0.0, 0.5].map(|pull| case.moved(LeftWrist, Weights::new(1.0, 0.0, pull, 0.0), 2.5 * direction));
            let share = half.solve().miss(LeftWrist) / none.solve().miss(LeftWrist);
            half.assert_at_most("the share's error", (share - 0.5).abs(), 0.05);
        }
    }
}

#[test]
fn planted_feet_never_slide() {
    for case in in_every_stance() {
        let stance = case.stance();
        for (direction, distance) in directions(12).zip([0.4, 1.0, 5.0].into_iter().cycle()) {
            for (effector, weights) in [(RightWrist, PULL), (Head, PULL), (Hips, REACH)] {
                let case = case.planted().moved(effector, weights, direction * distance);
                let pose = case.solve();
                for leg in [Limb::LeftLeg, Limb::RightLeg] {
                    let ([hip, _, foot], [thigh, shin]) = (joints(leg), stance.bones(leg));
                    // A backward knee may miss by 1 mm while it crosses forward.
                    let is_backward = thigh.cross(shin).dot(stance.turn(hip) * Vec3::X) < -1e-4;
                    let bound = if is_backward { MM } else { 0.1 * MM };
                    case.assert_at_most("the slide", pose.at(foot).distance(stance.at(foot)), bound);
                }
            }
        }
    }
}

#[test]
fn what_is_nearer_the_hips_wins() {
    for case in in_every_stance() {
        for (stronger, direction) in [Hips, LeftKnee, ChestEnd].into_iter().cycle().zip(directions(9)) {
            let case = case.with(stronger, PULL).moved(LeftWrist, PULL, 2.0 * direction);
            case.assert_at_most("the stronger one's miss", case.solve().miss(stronger), MM);
        }
    }
}

#[test]
fn full_resist_keeps_the_angle_of_an_elbow_or_knee() {
    for case in in_every_stance() {
        let stance = case.stance();
        for (limb, direction) in Limb::ALL.into_iter().cycle().zip(directions(12)) {
            let [middle, end] = effectors(limb);
            let goal = stance.at(joints(limb)[0]) + direction * (2.0 * stance.length(limb));
            let case = case.placed(end, PULL, goal).with(middle, Weights::new(0.0, 0.0, 0.0, 1.0));
            let pose = case.solve();
            case.assert_at_most("the change of angle", (pose.bend(limb) - stance.bend(limb)).abs(), 1.0);
            case.assert_at_most("the miss", pose.miss(end), MM);
        }
    }
}

#[test]
fn the_classic_example_goes_half_way_and_spares_the_elbow() {
    for case in in_every_stance() {
        let (stance, offset) = (case.stance(), Vec3::new(0.0, 0.5, 4.0));
        let hand = case.character().effector_node(RightHand).unwrap();
        let free = case.moved(RightHand, Weights::new(0.5, 0.0, 1.0, 0.0), offset);
        let case = free.with(RightElbow, Weights::new(0.0, 0.0, 0.0, 0.75));
        let pose = case.solve();
        case.assert_at_most("the miss", pose.at(hand).distance(stance.at(hand) + 0.5 * offset), MM);
        let lost = |pose: &Pose| (pose.bend(Limb::RightArm) - stance.bend(Limb::RightArm)).abs();
        case.assert_at_most("the angle lost", lost(&pose), 0.5 * lost(&free.solve()) + 1.0);
    }
}
