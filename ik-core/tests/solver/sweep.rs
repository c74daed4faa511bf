//! Moves a target in 1 mm steps, or a slider in steps of 0.001, and bounds the change of the pose in each.

use ik_core::glam::Vec3;
use ik_core::{Digit, EffectorId, Limb, NodeId, PropertyId, PropertyValue, Segment};

use crate::support::{Case, Pose};

const GREATEST_MOVE: f32 = 0.01;
const GREATEST_MOVE_WHEN_STRAIGHT: f32 = 0.025;
const GREATEST_TURN: f32 = 10.0;
/// An elbow or knee bent less than this many degrees is nearly straight.
const NEARLY_STRAIGHT: f32 = 20.0;

/// Points 1 mm apart along straight lines through `corners`.
pub fn path(corners: &[Vec3]) -> Vec<Vec3> {
    let line = |ends: &[Vec3]| {
        let (from, to) = (ends[0], ends[1]);
        let steps = (from.distance(to) * 1000.0).ceil() as usize;
        (0..steps).map(move |step| from.lerp(to, step as f32 / steps as f32))
    };
    corners.windows(2).flat_map(line).collect()
}

/// Points 1 mm apart on the arc `centre + radii[0] * cos + radii[1] * sin`.
pub fn arc(centre: Vec3, radii: [Vec3; 2], degrees: f32) -> Vec<Vec3> {
    let steps = (degrees.to_radians() * radii[0].length() * 1000.0).ceil() as usize;
    let angles = (0..=steps).map(|step| degrees.to_radians() * step as f32 / steps as f32);
    angles.map(|angle| centre + radii[0] * angle.cos() + radii[1] * angle.sin()).collect()
}

/// What popped in a set of sweeps. It fails the test when dropped, so that one run shows every pop.
#[derive(Default)]
pub struct Sweeps {
    pops: Vec<String>,
    steps: usize,
}

impl Sweeps {
    pub fn drag(&mut self, label: &str, case: &Case, effector: EffectorId, points: &[Vec3]) {
        self.run(label, points.iter().map(|&point| (point, case.clone().reach(effector, point))));
    }

    pub fn slide<'a>(&mut self, label: &str, case_at: impl Fn(f32) -> Case<'a>) {
        self.run(label, (0..=1000).map(|step| step as f32 / 1000.0).map(|value| (value, case_at(value))));
    }

    pub fn run<'a, T: std::fmt::Debug>(&mut self, label: &str, cases: impl Iterator<Item = (T, Case<'a>)>) {
        let (mut before, mut worst): (Option<Pose>, _) = (None, (1.0, String::new()));
        let mut stance = None;
        for (place, case) in cases {
            let pose = case.solve();
            if let Some(before) = before.filter(|_| {
                !is_exempt(&case, &pose, &pose)
                    && !is_exempt(&case, &pose, stance.get_or_insert_with(|| case.unsolved()))
            }) {
                let is_soft = case.properties.get(PropertyId::LimbsSoftness) == PropertyValue::Number(1.0);
                let is_straight = Limb::ALL
                    .map(|limb| !is_soft && pose.bend(limb).abs().min(before.bend(limb).abs()) < NEARLY_STRAIGHT);
                let mut bounds = [GREATEST_MOVE; NodeId::ALL.len()];
                for limb in Limb::ALL.into_iter().filter(|&limb| is_straight[limb as usize]) {
                    bounds[moving_with_the_bend(&case, limb)].fill(GREATEST_MOVE_WHEN_STRAIGHT);
                }
                let bound = |node: NodeId| bounds[node.index()];
                let (moved, excess) = pose.greatest(|node| pose.at(node).distance(before.at(node)) / bound(node));
                let (turned, degrees) = pose.most_turned_from(&before);
                let badness = if excess.is_nan() { f32::MAX } else { excess.max(degrees / GREATEST_TURN) };
                if badness > worst.0 {
                    let millimetres = excess * bound(moved) * 1000.0;
                    worst = (
                        badness,
                        format!(
                            "{label} at {place:.3?}: {moved} moved {millimetres:.1} mm, {turned} turned {degrees:.1}°"
                        ),
                    );
                }
                self.steps += 1;
            }
            before = Some(pose);
        }
        self.pops.extend(Some(worst.1).filter(|pop| !pop.is_empty()));
    }
}

impl Drop for Sweeps {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert!(self.steps > 100, "only {} steps were measured", self.steps);
            assert!(self.pops.is_empty(), "{} sweeps popped:\n{}", self.pops.len(), self.pops.join("\n"));
        }
    }
}

/// The indices of a limb's nodes after its root. A hand that keeps its angle turns with the forearm, and so its
/// fingertips move about half as far as the elbow.
fn moving_with_the_bend(case: &Case, limb: Limb) -> std::ops::RangeInclusive<usize> {
    let is_held = case.effectors.weights(EffectorId::of_limb(limb)[2]).reach_rotation >= 0.25
        && case.properties.get(PropertyId::LimitsEnabled) == false.into();
    let last = if is_held { NodeId::roll(limb, Segment::Lower) } else { NodeId::digit(limb, Digit::Thumb)[4] };
    NodeId::segment(limb, Segment::Upper).index() + 1..=last.index()
}

/// Whether a limb's goal in `pose` is within 15 cm of its root on `body`, or within 25° of its singular direction.
fn is_exempt(case: &Case, pose: &Pose, body: &Pose) -> bool {
    Limb::ALL.into_iter().any(|limb| {
        let [root, ..] = body.line(limb);
        let (trunk, singular) = match limb {
            Limb::LeftArm | Limb::RightArm => {
                (NodeId::spine()[case.rig.build.spine - 1], Vec3::new(-0.958, -0.23, -0.172))
            }
            _ => (NodeId::Hips, Vec3::new(-0.148, 0.989, 0.0)),
        };
        let singular =
            body.turn(trunk) * if limb.side() == ik_core::Side::Left { singular } else { Pose::mirrored(singular) };
        let [_, has_middle, has_end, has_base] =
            EffectorId::of_limb(limb).map(|effector| pose.report.effector(effector));

        has_end.or(has_base).or(has_middle).is_some_and(|report| {
            let goal = case.rig.to_body(report.goal);
            goal.distance(root) < 0.15 || (goal - root).angle_between(singular) < 25f32.to_radians()
        })
    })
}
