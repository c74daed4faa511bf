//! Walks the character over the test course, and measures what the ground adds to the clip's own faults.

use std::sync::Arc;

use glam::Vec3;
use ik_core::{Character, CharacterState, Ground, Limb, NodeId, Preset, PropertyId};
use limber_rig::humanoid::{centimetre, limb_nodes, position};

use super::subject::{joint_name, part_name};
use super::{Fault, Finding, Unit};
use crate::document::{Course, FloorId, GROUND_RATE, Model, Scene, SceneGround, Solved, cast_at_props, solve};

/// In centimetres on an adult: what each fault may be before it is a finding.
const PENETRATION_CM: f32 = 1.5;
const SLIDE_CM: f32 = 1.0;
const STRETCH_CM: f32 = 3.0;
const HIPS_POP_CM: f32 = 1.0;
const FOOT_POP_CM: f32 = 3.0;
/// The ground is looked for from this far above a foot, which is over any part of the course.
const PROBE_CM: f32 = 120.0;
/// Heights over a buried point from which a way out is looked for. A toe in a riser may be a little under its tread too.
const LIFTS_CM: [f32; 7] = [0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// How far past a face the air must be open, as two props may meet there.
const OPEN_AIR_CM: f32 = 0.1;
/// In centimetres a second. A foot that is faster in the clip is still landing, or already leaving.
const STILL_SPEED: f32 = 25.0;
/// A leg that spans this share of its length has no more to give.
const STRAIGHT: f32 = 0.985;
const LEGS: [Limb; 2] = [Limb::LeftLeg, Limb::RightLeg];

/// The greatest of a measure, in centimetres, with its node and frame.
#[derive(Clone, Copy)]
struct Peak {
    cm: f32,
    node: NodeId,
    frame: usize,
}

impl Peak {
    const NONE: Self = Self { cm: 0.0, node: NodeId::Hips, frame: 0 };

    fn offer(&mut self, cm: f32, node: NodeId, frame: usize) {
        if cm > self.cm {
            *self = Self { cm, node, frame };
        }
    }
}

/// The same walk over the course and over its flat floor, frame by frame.
struct Walks<'a> {
    course: &'a Course,
    character: &'a Character,
    ground: SceneGround<'a>,
    frames: Vec<[Solved; 2]>,
    up: Vec3,
    cm: f32,
}

/// A note with all four figures, and a warning for each that is too large. None for a rig that cannot be solved.
pub fn run_course(model: &Arc<Model>, preset: &Preset) -> Vec<Finding> {
    let mut tuned = Scene::default();
    tuned.apply_preset(preset);
    match Course::new(model, &tuned) {
        Ok(course) => Walks::new(&course).map(|walks| walks.findings()).unwrap_or_default(),
        Err(_) if model.humanoid().is_none() => Vec::new(),
        Err(error) => vec![Finding::new(Fault::Course, format!("{error:#}"))],
    }
}

impl<'a> Walks<'a> {
    fn new(course: &'a Course) -> Option<Self> {
        let Course { model, scene, .. } = course;
        let humanoid = model.humanoid()?;
        let mut flat = scene.clone();
        flat.properties.set(PropertyId::GroundEnabled, false).ok()?;
        let times = (0..=(scene.duration(model) * GROUND_RATE) as usize).map(|frame| frame as f32 / GROUND_RATE);
        let both = |time| Some([solve(model, scene, time).ik?, solve(model, &flat, time).ik?]);
        let (character, ground) = (humanoid.character(), scene.ground_at(model, 0.0));
        let frames = times.map(both).collect::<Option<_>>()?;
        Some(Self { course, character, ground, frames, up: humanoid.up(), cm: centimetre(character) })
    }

    fn findings(&self) -> Vec<Finding> {
        let ([sunk, short], slide) = (self.clearances(), self.slide());
        let (hips, feet) = (self.pop(&[NodeId::Hips]), self.pop(&LEGS.map(NodeId::end)));
        let summary = format!(
            "Walking the course with {:?}: penetration {:.1} cm, slide {:.1} cm, over-stretch {:.1} cm, and pops of \
             {:.1} cm at the hips and {:.1} cm at the feet.",
            self.course.clip_name(),
            sunk.cm,
            slide.cm,
            short.cm,
            hips.cm,
            feet.cm
        );
        let faults = [
            (Fault::CoursePenetration, sunk, PENETRATION_CM, "is in the ground by"),
            (Fault::CourseSlide, slide, SLIDE_CM, "slides, while it is planted, by"),
            (Fault::CourseOverStretch, short, STRETCH_CM, "falls short of the ground, on a straight leg, by"),
            (Fault::CoursePop, hips, HIPS_POP_CM, "changes its step from one frame to the next by"),
            (Fault::CoursePop, feet, FOOT_POP_CM, "changes its step from one frame to the next by"),
        ];
        let too_large = faults.into_iter().filter(|&(_, peak, allowed, _)| peak.cm > allowed);
        let warnings = too_large.map(|(fault, peak, _, verb)| self.finding(fault, peak, verb));
        warnings.chain([Finding::new(Fault::Course, summary)]).collect()
    }

    fn finding(&self, fault: Fault, Peak { cm, node, frame }: Peak, verb: &str) -> Finding {
        let Course { model, scene, .. } = self.course;
        let at = position(&self.frames[frame][0].state, node);
        let under = cast_at_props(self.ground.props(), at + self.up * PROBE_CM * self.cm, -self.up, f32::MAX);
        let place =
            under.and_then(|hit| scene.prop(hit.prop)).map_or("the floor".into(), |it| format!("{:?}", it.name));
        let part = node.limb().map_or("pelvis".to_owned(), |limb| part_name(limb, "hand", "foot"));
        let message = format!("On {place}, at {:.2} s, the {part} {verb} {cm:.1} cm.", frame as f32 / GROUND_RATE);
        let joint = model.humanoid().and_then(|it| it.joint(node)).map(|joint| joint_name(&model.rig, joint));
        Finding { node: Some(node), joint, ..Finding::new(fault, message) }.measuring(cm, Unit::Cm)
    }

    fn sole(&self, state: &CharacterState, leg: Limb) -> Vec<Vec3> {
        self.character.contact_markers(state, &self.course.scene.properties, leg).collect()
    }

    fn is_planted(&self, frame: usize, leg: Limb) -> bool {
        self.frames[frame][0].ground.and_then(|ground| ground.contact(leg)).is_some_and(|contact| contact.is_planted)
    }

    fn height_over_top(&self, point: Vec3) -> f32 {
        let reach = PROBE_CM * self.cm;
        let top = self.ground.cast(point + self.up * reach, -self.up, 3.0 * reach);
        top.map_or(reach, |top| (point - top.point).dot(self.up))
    }

    /// Negative in the ground. A toe in a riser is as deep as its shortest way out, and not as the step is high.
    fn height_of(&self, point: Vec3) -> f32 {
        let height = self.height_over_top(point);
        if height >= 0.0 {
            return height;
        }
        let way_out = |lift: f32, way: Vec3| {
            let out = self.ground.cast(point + self.up * lift * self.cm, way, -height)?.point;
            (self.height_over_top(out + way * OPEN_AIR_CM * self.cm) >= 0.0).then(|| -out.distance(point))
        };
        let ways = [self.course.heading, -self.course.heading];
        LIFTS_CM.into_iter().flat_map(|lift| ways.map(|way| way_out(lift, way))).flatten().fold(height, f32::max)
    }

    /// How much deeper in the ground a foot is than on the flat, and how much higher over it on a straight leg.
    fn clearances(&self) -> [Peak; 2] {
        let floor = self.course.scene.plane(&self.course.model, FloorId::Shared);
        let [mut sunk, mut short] = [Peak::NONE; 2];
        for ((frame, [over, flat]), leg) in self.frames.iter().enumerate().flat_map(|it| LEGS.map(|leg| (it, leg))) {
            let height = self.sole(&over.state, leg).into_iter().map(|at| self.height_of(at)).fold(f32::MAX, f32::min);
            let on_flat =
                self.sole(&flat.state, leg).into_iter().map(|at| floor.height_of(at)).fold(f32::MAX, f32::min);
            sunk.offer((on_flat.min(0.0) - height) / self.cm, NodeId::end(leg), frame);
            let [hip, knee, ankle] = limb_nodes(leg).map(|node| position(&over.state, node));
            let is_straight = hip.distance(ankle) > STRAIGHT * (hip.distance(knee) + knee.distance(ankle));
            if is_straight && self.is_planted(frame, leg) {
                short.offer((height - on_flat.max(0.0)) / self.cm, NodeId::end(leg), frame);
            }
        }
        [sunk, short]
    }

    /// The level step into `frame` of whichever of heel, ball and tip moves least, as a foot that rolls turns about it.
    fn pivot_step(&self, walk: usize, frame: usize, leg: Limb) -> Vec3 {
        let [from, to] = [frame - 1, frame].map(|at| self.sole(&self.frames[at][walk].state, leg));
        let steps =
            from.chunks(2).zip(to.chunks(2)).map(|(from, to)| to[0].midpoint(to[1]) - from[0].midpoint(from[1]));
        let level = steps.map(|step| step.reject_from_normalized(self.up));
        level.min_by(|one, other| one.length().total_cmp(&other.length())).unwrap_or_default()
    }

    /// How much further than on the flat a foot's point of contact moves in one footfall.
    fn slide(&self) -> Peak {
        let mut peak = Peak::NONE;
        for leg in LEGS {
            let mut slid = [Vec3::ZERO; 2];
            for frame in 1..self.frames.len() {
                let steps @ [_, on_flat] = [0, 1].map(|walk| self.pivot_step(walk, frame, leg));
                let is_still = on_flat.length() * GROUND_RATE < STILL_SPEED * self.cm;
                if !(is_still && self.is_planted(frame - 1, leg) && self.is_planted(frame, leg)) {
                    slid = [Vec3::ZERO; 2];
                    continue;
                }
                slid = [0, 1].map(|walk| slid[walk] + steps[walk]);
                peak.offer((slid[0].length() - slid[1].length()) / self.cm, NodeId::end(leg), frame);
            }
        }
        peak
    }

    /// The second difference of what the ground adds to a node's place.
    fn pop(&self, nodes: &[NodeId]) -> Peak {
        let mut peak = Peak::NONE;
        for (first, three) in self.frames.windows(3).enumerate() {
            for &node in nodes {
                let added = |at: usize| position(&three[at][0].state, node) - position(&three[at][1].state, node);
                peak.offer((added(0) - 2.0 * added(1) + added(2)).length() / self.cm, node, first + 1);
            }
        }
        peak
    }
}
