//! Ground following on generated rigs: what it does, what each property changes, and bad input.

use std::f32::consts::{PI, TAU};

use ik_core::PropertyId::*;
use ik_core::glam::{Quat, Vec3, vec3};
use ik_core::{
    CharacterState, EffectorId, Ground, GroundAdjustment, GroundFollower, Limb, NodeId, Plane, Refusal, Transform,
};

use crate::support::{Case, Random, Rig};

const STEP: f32 = 1.0 / 60.0;
const LEGS: [Limb; 2] = [Limb::LeftLeg, Limb::RightLeg];

fn standing(rig: &Rig) -> Case<'_> {
    Case::relaxed(rig).with(GroundEnabled, true)
}

/// On all fours, with the palms near the floor.
fn crawling(rig: &Rig) -> Case<'_> {
    let pitch = Quat::from_rotation_x;
    let mut case = Case::new(rig).with(GroundEnabled, true);
    for (arm, leg, side) in [(Limb::LeftArm, Limb::LeftLeg, 1.0), (Limb::RightArm, Limb::RightLeg, -1.0)] {
        let [shoulder, hip] = [arm, leg].map(|limb| NodeId::segment(limb, ik_core::Segment::Upper));
        case = case.flexed(arm, 0.5).posed(shoulder, Quat::from_rotation_y(-1.3 * side));
        case = case.posed(NodeId::end(arm), pitch(-1.5)).flexed(leg, 1.5).posed(hip, pitch(-1.5));
    }
    let case = case.posed(NodeId::Hips, pitch(1.5));
    let lowest = clearance(&case, &case.stance, Limb::LeftArm, |_| 0.0);
    moved(case, Vec3::Y * -lowest)
}

fn moved(mut case: Case<'_>, offset: Vec3) -> Case<'_> {
    for node in case.rig.character.nodes() {
        let before = case.stance.world(node).unwrap();
        let translation = case.rig.to_world(case.rig.to_body(before.translation) + offset);
        case.stance.set_world(node, Transform { translation, ..before });
    }
    case.matched()
}

/// A height field, in the body's terms.
fn field(rig: &Rig, height: impl Fn(Vec3) -> f32) -> impl Ground {
    move |origin: Vec3, direction: Vec3, max_distance: f32| {
        let from = rig.to_body(origin);
        // Of the slopes to either side the gentler, so that a tread is level up to its edge.
        let slope = |axis: Vec3| {
            let [ahead, behind] = [0.01, -0.01].map(|step| (height(from + axis * step) - height(from)) / step);
            if ahead.abs() < behind.abs() { ahead } else { behind }
        };
        let distance = (from.y - height(from)) * rig.size;
        let normal = rig.facing * vec3(-slope(Vec3::X), 1.0, -slope(Vec3::Z));
        (0.0..=max_distance).contains(&distance).then_some(Plane { point: origin + direction * distance, normal })
    }
}

fn update(follower: &mut GroundFollower, case: &Case, ground: &dyn Ground, step: f32) -> GroundAdjustment {
    let floor = case.rig.to_world(Vec3::ZERO);
    follower.update(&case.rig.character, &case.stance, &case.properties, ground, floor, step).unwrap()
}

fn applied<'a>(case: &Case<'a>, adjustment: &GroundAdjustment) -> Case<'a> {
    let mut case = case.clone();
    adjustment.apply(&case.rig.character, &mut case.stance).unwrap();
    adjustment.set_floors(&mut case.effectors);
    case.matched()
}

/// After a second on the ground.
fn settled<'a>(case: &Case<'a>, height: impl Fn(Vec3) -> f32) -> (Case<'a>, GroundAdjustment) {
    let (mut follower, ground) = (GroundFollower::new(), field(case.rig, height));
    let adjustment = (0..60).fold(GroundAdjustment::default(), |_, _| update(&mut follower, case, &ground, STEP));
    (applied(case, &adjustment), adjustment)
}

fn markers(case: &Case, state: &CharacterState, limb: Limb) -> Vec<Vec3> {
    case.rig.character.contact_markers(state, &case.properties, limb).map(|at| case.rig.to_body(at)).collect()
}

fn clearance(case: &Case, state: &CharacterState, limb: Limb, height: impl Fn(Vec3) -> f32) -> f32 {
    markers(case, state, limb).into_iter().map(|at| at.y - height(at)).fold(f32::MAX, f32::min)
}

fn uphill(point: Vec3) -> f32 {
    0.3 + 0.25 * point.z + 0.1 * point.x
}

#[test]
fn on_a_slope_each_foot_keeps_its_clearance_and_tilts_and_no_bone_changes_length() {
    for (seed, rig) in Rig::of_each_physique(0..10) {
        let case = standing(&rig);
        let (after, adjustment) = settled(&case, uphill);
        for leg in LEGS {
            let (flat, now) =
                (clearance(&case, &case.stance, leg, |_| 0.0), clearance(&case, &after.stance, leg, uphill));
            assert!((now - flat).abs() < 0.003, "{seed}: {now} against {flat}");
            let contact = adjustment.contact(leg).unwrap();
            assert!(contact.is_planted && (contact.clearance / rig.size - now).abs() < 0.003, "{seed}: {contact:?}");
            let degrees = after.unsolved().degrees_from(&case.unsolved(), NodeId::end(leg));
            assert!((degrees - 15.07).abs() < 0.3, "{seed}: {degrees}");
        }
        assert!(after.unsolved().most_stretched_from(&case.unsolved()).1 < 1e-4, "{seed}");
        assert_eq!(adjustment.contact(Limb::LeftArm), None);
    }
}

#[test]
fn flat_ground_no_ground_and_the_switch_off_change_nothing() {
    for (seed, rig) in Rig::of_each_physique(0..10) {
        for case in [standing(&rig), crawling(&rig).with(GroundHands, true)] {
            assert_eq!(settled(&case, |_| 0.0).0.stance, case.stance, "{seed}");
            assert_eq!(settled(&case, |_| f32::NAN).0.stance, case.stance, "{seed}");
            assert_eq!(settled(&case.clone().with(GroundEnabled, false), uphill).1, GroundAdjustment::default());
        }
    }
}

#[test]
fn the_pelvis_drops_for_the_lower_foot_within_the_highest_step() {
    let rig = Rig::plain();
    let (case, kerb) = (standing(&rig), |at: Vec3| if at.x > 0.0 { 0.0 } else { -0.2 });
    let after = settled(&case, kerb).0;
    let drop = case.unsolved().at(NodeId::Hips).y - after.unsolved().at(NodeId::Hips).y;
    assert!((0.18..0.21).contains(&drop), "{drop}");
    for leg in LEGS {
        assert!(
            (clearance(&case, &after.stance, leg, kerb) - clearance(&case, &case.stance, leg, |_| 0.0)).abs() < 1e-3
        );
    }
    let stiff = settled(&case.clone().with(GroundStepHeight, 5.0), kerb).0;
    assert!(stiff.unsolved().degrees_from(&case.unsolved(), NodeId::LeftLeg) < 1.0);
}

#[test]
fn a_foot_across_an_edge_is_moved_onto_one_tread() {
    let rig = Rig::plain();
    for edge in (-4..18).map(|cm| cm as f32 / 100.0) {
        for rise in [0.17, -0.17] {
            let (case, step) = (standing(&rig), |at: Vec3| if at.z > edge { rise } else { 0.0 });
            let after = settled(&case, step).0;
            let markers = markers(&case, &after.stance, Limb::LeftLeg);
            assert!(markers.iter().all(|&at| step(at) == step(markers[0]) && (at.y - step(at)).abs() < 0.02), "{edge}");
        }
    }
}

#[test]
fn the_trunk_leans_and_the_sole_tilts_as_far_as_their_properties_say() {
    let rig = Rig::plain();
    let case = standing(&rig);
    let degrees = |case: Case, node| settled(&case, |at| 0.25 * at.z).0.unsolved().degrees_from(&case.unsolved(), node);
    assert!(degrees(case.clone().with(GroundLean, 0.0), NodeId::Spine) < 0.1);
    assert!((degrees(case.clone().with(GroundLean, 1.0), NodeId::Spine) - 14.04).abs() < 0.2);
    assert!((degrees(case.clone().with(GroundMaxTilt, 5.0), NodeId::LeftFoot) - 5.0).abs() < 0.2);
    assert!(
        settled(&case, |at| 0.25 * at.z).0.unsolved().at(NodeId::Head).z > case.unsolved().at(NodeId::Head).z + 0.02
    );
}

#[test]
fn a_planted_foot_that_creeps_is_locked() {
    let rig = Rig::plain();
    let creep = |locks: bool| {
        let (case, mut follower) = (standing(&rig).with(GroundLock, locks), GroundFollower::new());
        let ankles = (0..30).map(|frame| {
            let case = moved(case.clone(), Vec3::Z * 0.002 * frame as f32);
            applied(&case, &update(&mut follower, &case, &field(&rig, uphill), STEP)).unsolved().at(NodeId::LeftFoot)
        });
        let ankles: Vec<_> = ankles.collect();
        ankles[0].distance(ankles[29])
    };
    assert!(creep(true) < 0.002 && creep(false) > 0.055, "{} and {}", creep(true), creep(false));
}

#[test]
fn the_hands_of_a_crawl_follow_the_ground_and_those_of_a_stand_do_not() {
    let rig = Rig::plain();
    for gradient in [0.27, -0.27] {
        let (case, slope) = (crawling(&rig), |at: Vec3| gradient * at.z);
        let error = |case: &Case, limb| {
            clearance(case, &settled(case, slope).0.stance, limb, slope) - clearance(case, &case.stance, limb, |_| 0.0)
        };
        assert!(error(&case, Limb::LeftArm).abs() > 0.05);
        let case = case.with(GroundHands, true);
        for limb in Limb::ALL {
            assert!(error(&case, limb).abs() < 0.01, "{limb:?} on {gradient}: {}", error(&case, limb));
        }
        let knee = |case: &Case| case.unsolved().at(NodeId::LeftLeg);
        let after = knee(&settled(&case, slope).0);
        assert!((after.y - slope(after) - knee(&case).y).abs() < 0.03, "{gradient}: {after} against {}", knee(&case));
        let stand = standing(&rig);
        assert_eq!(settled(&stand.clone().with(GroundHands, true), slope).0.stance, settled(&stand, slope).0.stance);
    }
}

/// A frame of a crawl along +Z, and which limbs are down. Diagonal limbs swing together, for a third of each stride.
fn crawl(rig: &Rig, frame: usize) -> (Case<'_>, [bool; 4]) {
    let (stride, strides, swing_share) = (0.3, frame as f32 / 60.0, 0.35);
    let mut case = moved(crawling(rig), Vec3::Z * stride * strides).with(GroundHands, true).pin(EffectorId::Hips);
    let is_down = Limb::ALL.map(|limb| {
        let phase = strides + if matches!(limb, Limb::LeftArm | Limb::RightLeg) { 0.4 } else { 0.9 };
        let swing = (phase.fract() / swing_share).min(1.0);
        let ahead = swing - (TAU * swing).sin() / TAU - phase.fract() - 0.5 * (1.0 - swing_share);
        let (end, lift) = (EffectorId::on(limb).end, 0.06 * (PI * swing).sin());
        case = case.clone().pin(end).shift(end, vec3(0.0, lift, stride * ahead));
        swing == 1.0
    });
    (Case { stance: case.solve().state, ..case }, is_down)
}

#[test]
fn the_hands_of_a_moving_crawl_land_on_the_ground_and_stay_put() {
    let rig = Rig::plain();
    let frames: Vec<_> = (0..360).map(|frame| crawl(&rig, frame)).collect();
    type Height = fn(Vec3) -> f32;
    let grounds: [(&str, Height); 5] = [
        ("up", |at| 0.27 * at.z),
        ("down", |at| -0.27 * at.z),
        ("across", |at| 0.27 * at.x),
        ("bumps", |at| 0.05 * (4.0 * at.z + 2.0 * at.x).sin()),
        ("a kerb", |at| if at.z > 1.3 { 0.1 } else { 0.0 }),
    ];
    for (name, height) in grounds {
        let (mut follower, ground) = (GroundFollower::new(), field(&rig, height));
        let posed: Vec<_> =
            frames.iter().map(|(case, _)| applied(case, &update(&mut follower, case, &ground, STEP))).collect();
        for arm in [Limb::LeftArm, Limb::RightArm] {
            let wrist = |case: &Case| case.unsolved().at(NodeId::end(arm));
            let added = |frame: usize| wrist(&posed[frame]) - wrist(&frames[frame].0);
            let mut landed = None;
            for (frame, (case, is_down)) in frames.iter().enumerate().skip(2) {
                let place = format!("{name}, {arm:?}, frame {frame}");
                let error =
                    clearance(case, &posed[frame].stance, arm, height) - clearance(case, &case.stance, arm, |_| 0.0);
                let jerk = (added(frame - 2) - 2.0 * added(frame - 1) + added(frame)).length();
                // Fingertips may brush the face of the kerb.
                let inset = |at: Vec3| height(at).min(height(at - Vec3::Z * 0.011));
                assert!(clearance(case, &posed[frame].stance, arm, inset) > -0.011, "{place}: in the ground");
                assert!(jerk < 0.03, "{place}: a jerk of {jerk}");
                landed = is_down[arm as usize].then(|| landed.unwrap_or(wrist(&posed[frame])));
                if let Some(landed) = landed {
                    let slide = (wrist(&posed[frame]) - landed).with_y(0.0).length();
                    assert!(error.abs() < 0.03 && slide < 0.01, "{place}: {error} off the ground, {slide} along it");
                }
            }
        }
    }
}

#[test]
fn effectors_and_the_natural_preset_work_on_top() {
    let rig = Rig::plain();
    let hollow = |at: Vec3| uphill(at) - 2.0;
    let case = standing(&rig).natural().with(GroundEnabled, true).with(FloorFeetEnabled, true);
    let after = settled(&case, hollow).0.planted();
    assert!(after.solve().farthest_from(&after.unsolved()).1 < 1e-3);
    let pose =
        after.clone().shift(EffectorId::RightWrist, vec3(0.0, 0.3, 0.7)).pull(EffectorId::RightWrist, 1.0).solve();
    assert!(pose.miss(EffectorId::RightWrist) < 0.002 && pose.miss(EffectorId::LeftAnkle) < 0.001);
}

#[test]
fn a_blend_of_two_adjustments_lies_between_them() {
    let rig = Rig::plain();
    let case = standing(&rig);
    let [low, high] = [0.1, 0.3].map(|level| settled(&case, |_| level).1);
    let rise =
        applied(&case, &low.lerp(&high, 0.25)).unsolved().at(NodeId::LeftFoot) - case.unsolved().at(NodeId::LeftFoot);
    assert!(rise.abs_diff_eq(Vec3::Y * 0.15, 1e-4), "{rise}");
    assert_eq!([f32::NAN, -1.0, 2.0].map(|share| low.lerp(&high, share)), [low, low, high]);
}

#[test]
fn a_pause_repeats_the_frame_and_a_long_step_or_a_leap_starts_again() {
    let rig = Rig::plain();
    let (case, ground) = (standing(&rig), field(&rig, uphill));
    for (step, distance) in [(0.3, 0.1), (f32::INFINITY, 0.1), (STEP, 3.0)] {
        let (mut follower, later) = (GroundFollower::new(), moved(case.clone(), Vec3::Z * distance));
        let first = update(&mut follower, &case, &ground, 0.0);
        for pause in [0.0, -1.0, f32::NAN] {
            assert_eq!(update(&mut follower, &later, &ground, pause), first);
        }
        assert_eq!(
            update(&mut follower, &later, &ground, step),
            update(&mut GroundFollower::new(), &later, &ground, STEP)
        );
    }
}

#[test]
fn another_characters_state_and_one_that_is_not_finite_are_refused() {
    let (rig, other) = (Rig::plain(), Rig::generated(1));
    let (mut case, ground, mut follower) = (standing(&rig), field(&rig, uphill), GroundFollower::new());
    let (adjustment, before) = (update(&mut follower, &case, &ground, STEP), follower.clone());
    let mut refusal = |case: &Case, character, floor| {
        follower.update(character, &case.stance, &case.properties, &ground, floor, STEP).unwrap_err()
    };
    assert_eq!(refusal(&case, &other.character, Vec3::ZERO), Refusal::OtherCharacter);
    assert_eq!(refusal(&case, &rig.character, Vec3::NAN), Refusal::NotFinite);
    case.stance.set_world(NodeId::LeftLeg, Transform::from_translation(Vec3::NAN));
    assert_eq!(refusal(&case, &rig.character, Vec3::ZERO), Refusal::NotFinite);
    assert_eq!(adjustment.apply(&rig.character, &mut case.stance), Err(Refusal::NotFinite));
    assert_eq!(adjustment.apply(&other.character, &mut case.stance), Err(Refusal::OtherCharacter));
    assert_eq!(follower, before);
}

#[test]
fn no_ray_pose_or_time_step_gives_a_pose_that_is_not_finite() {
    for seed in 0..30 {
        let (rig, random) = (Rig::generated(seed), std::cell::RefCell::new(Random(seed)));
        let wild = |origin: Vec3, direction: Vec3, max_distance: f32| {
            let random = &mut *random.borrow_mut();
            let odd = [f32::NAN, f32::INFINITY, 0.0, 1e30, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0];
            let distance = random.between(0.0, max_distance.min(rig.size)) * odd[random.below(10)];
            Some(Plane { point: origin + direction * distance, normal: random.direction() * odd[random.below(10)] })
        };
        let (mut follower, mut random) = (GroundFollower::new(), Random(seed + 100));
        for _ in 0..100 {
            let case = Case::in_random_stance(&rig, &mut random).with(GroundEnabled, true).with(GroundHands, true);
            let step = [STEP, STEP, STEP, 1e-4, 1e-30, 0.25, 0.2, f32::MAX][random.below(8)];
            let after = applied(&case, &update(&mut follower, &case, &wild, step)).unsolved();
            assert!(rig.character.nodes().all(|node| after.at(node).length() < 1000.0), "{seed}");
            assert!(after.most_stretched_from(&case.unsolved()).1 < 2e-3, "{seed}");
        }
    }
}
