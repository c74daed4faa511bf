//! Reach without Pull.

use glam::Vec3;
use ik_core::{EffectorId, HeldBy, Limb, NodeId, PropertyId, PropertyValue, SolvingSteps, Weights};

use crate::case::*;

#[test]
fn no_reach_or_no_steps_returns_the_same_bits() {
    for case in in_every_stance() {
        let no_reach = case.moved(EffectorId::LeftWrist, Weights::new(0.0, 0.0, 1.0, 1.0), Vec3::ONE);
        let mut no_steps = case.planted().moved(EffectorId::LeftWrist, Weights::PINNED, Vec3::ONE);
        no_steps.effectors.set_steps(SolvingSteps::empty());
        for case in [no_reach, no_steps] {
            assert!(case.solve().state == case.stance().state, "{case}");
        }
    }
}

#[test]
fn matched_effectors_change_nothing() {
    for case in in_every_stance() {
        let each = EffectorId::ALL.iter().map(|&effector| case.with(effector, Weights::PINNED));
        let all = EffectorId::ALL.iter().fold(case.clone(), |case, &effector| case.with(effector, Weights::PINNED));
        let limited = all.clone().set(PropertyId::LimitsEnabled, PropertyValue::Bool(true));
        for case in each.chain([all, limited]) {
            case.assert_at_most("the change", case.solve().distance(&case.stance()), 0.1 * MM);
        }
    }
}

#[test]
fn a_goal_in_reach_is_met_by_its_own_limb_whatever_the_elbow_asks() {
    for case in in_every_stance() {
        let stance = case.stance();
        for (limb, direction) in Limb::ALL.into_iter().flat_map(|limb| directions(12).map(move |way| (limb, way))) {
            let ([root, _, tip], [middle, end]) = (joints(limb), effectors(limb));
            let goal = stance.at(root) + direction * (0.8 * stance.length(limb));
            let case = case.placed(end, HOLD, goal).turned(end, direction, 70.0).moved(middle, REACH, 0.2 * Vec3::ONE);
            let pose = case.solve();
            case.assert_at_most("the miss", pose.at(tip).distance(goal), 0.1 * MM);
            let turned = pose.character.normalized(&pose.state, tip).unwrap().rotation;
            let rotation_miss = degrees_between(turned, case.effectors.transform(end).rotation);
            case.assert_at_most("the rotation's miss", rotation_miss, 0.05);
            case.assert_at_most("the head's move", pose.at(NodeId::Head).distance(stance.at(NodeId::Head)), 0.01 * MM);
        }
    }
}

#[test]
fn a_short_limb_straightens_and_keeps_its_length() {
    for case in in_every_stance() {
        let stance = case.stance();
        for (limb, direction) in Limb::ALL.into_iter().flat_map(|limb| directions(6).map(move |way| (limb, way))) {
            let [_, end] = effectors(limb);
            let case = case.placed(end, REACH, stance.at(joints(limb)[0]) + direction * (2.0 * stance.length(limb)));
            let pose = case.solve();
            case.assert_at_most("the bend", pose.bend(limb), 1.0);
            case.assert_at_most("the change of length", (pose.length(limb) - stance.length(limb)).abs(), 0.1 * MM);
            assert_eq!(pose.report.effector(end).unwrap().held_by, Some(HeldBy::LimbLength), "{case}");
        }
    }
}

#[test]
fn no_target_gives_a_pose_that_is_not_finite() {
    for case in in_every_stance() {
        let stance = case.stance();
        for limb in Limb::ALL {
            let (root, length) = (stance.at(joints(limb)[0]), stance.length(limb));
            let offsets = [0.0, 0.01, length.next_down(), length, length.next_up(), 3e30, f32::NAN];
            for offset in offsets {
                let case = case.planted().placed(effectors(limb)[1], Weights::PINNED, root + Vec3::Z * offset);
                let pose = case.solve();
                let is_finite = |node| pose.at(node).is_finite() && pose.turn(node).is_finite();
                assert!(pose.character.nodes().all(is_finite), "{case}");
            }
        }
    }
}
