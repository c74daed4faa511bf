//! How a rig was understood, be it a humanoid or not.

use std::collections::BTreeMap;

use glam::Vec3;
use ik_core::NodeId;

use super::bind_pose::bind_pose;
use super::binding::Binding;
use super::character::Humanoid;
use super::doubt::{self, Doubt};
use super::hints::Role;
use super::mapping::{self, Detected, Mapping};
use super::setup::{JointName, Setup, StanceSource};
use super::stance::{self, StanceChange};
use super::survey::{JointKind, Survey};
use super::{assignment, fit, listed, stand_in};
use crate::{JointId, LocalPose, Rig, Warning, WorldPose};

/// Of a motion file, in search of one that shows its shape. Fewer miss a short stretch; more take longer.
const FRAMES_TRIED: u8 = 16;

/// What fills a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Its name agrees, or the user or the file said so.
    Found(JointId),
    /// By the skeleton's shape alone, or with a [`Doubt`].
    Guessed(JointId),
    /// The rig has no such joint, and a point that rides on another stands in.
    Virtual,
    Missing,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    pub humanoid: Option<Humanoid>,
    /// Why there is no `humanoid`, and what to do.
    pub problem: Option<String>,
    pub warnings: Vec<Warning>,
    /// A label for each character in the file.
    pub characters: Vec<String>,
    /// The poses that a T-stance can be made from.
    pub sources: Vec<StanceSource>,
    /// The one that it was made from.
    pub source: StanceSource,
    pub changes: Vec<StanceChange>,
    setup: Setup,
    slots: BTreeMap<NodeId, Slot>,
    doubts: BTreeMap<NodeId, Doubt>,
}

impl Slot {
    pub fn joint(self) -> Option<JointId> {
        match self {
            Self::Found(joint) | Self::Guessed(joint) => Some(joint),
            Self::Virtual | Self::Missing => None,
        }
    }
}

impl Analysis {
    pub fn new(rig: &Rig, setup: &Setup) -> Self {
        let rest = LocalPose::rest(rig).to_world(rig);
        let survey = Survey::new(rig, &rest);
        let poses = poses_of(&survey, rest);
        // A bind pose is the likeliest to be even and unbent.
        let mut telling: Vec<_> = poses.iter().collect();
        telling.sort_by_key(|(source, _)| *source != StanceSource::Bind);
        let widest = widest_frame(&survey);
        let telling: Vec<&WorldPose> = telling.into_iter().map(|(_, pose)| pose).chain(&widest).collect();

        let characters = mapping::detect(&survey, &telling);
        let detected = characters.get(setup.character).unwrap_or(&characters[0]);
        let shape_pose = telling[detected.pose];
        let assigned = assignment::apply(&survey, shape_pose, detected, setup);
        let stand_ins = stand_in::place(&survey, shape_pose, &assigned.mapping);

        let mut slots: BTreeMap<_, _> = stand_ins.keys().map(|&node| (node, Slot::Virtual)).collect();
        for (&node, &joint) in &assigned.mapping {
            let is_sure = assigned.certain.contains(&node)
                || mapping::is_named_as(&survey, joint, node)
                || (node == NodeId::Hips && carries_named_legs(&survey, &assigned.mapping, joint));
            slots.insert(node, if is_sure { Slot::Found(joint) } else { Slot::Guessed(joint) });
        }
        let mut analysis = Self {
            humanoid: None,
            problem: None,
            warnings: assigned.warnings.into_iter().map(Warning::Mapping).collect(),
            characters: labels(&survey, &characters),
            sources: poses
                .iter()
                .map(|(source, _)| *source)
                .chain(survey.is_motion_only().then_some(StanceSource::Motion))
                .collect(),
            source: StanceSource::Rest,
            changes: Vec::new(),
            setup: setup.clone(),
            slots,
            doubts: BTreeMap::new(),
        };
        if NodeId::REQUIRED.iter().all(|node| assigned.mapping.get(node) == detected.mapping.get(node)) {
            analysis.warnings.extend(detected.warnings.iter().cloned().map(Warning::Mapping));
        }
        analysis.warn_of_choice();
        if !analysis.missing().is_empty() {
            analysis.problem = Some(analysis.explain_missing(rig));
            return analysis;
        }
        analysis.warn_of_stand_ins();
        let binding = Binding::new(&survey, shape_pose, &assigned.mapping, stand_ins);
        analysis.doubts = doubt::find(&survey, &binding, shape_pose);
        analysis.doubts.retain(|node, _| !assigned.certain.contains(node));
        analysis.slots.extend(analysis.doubts.keys().map(|node| (*node, Slot::Guessed(assigned.mapping[node]))));
        let stance = stance::build(&survey, &binding, &poses, setup);
        let fit = fit::measure(&survey, &binding, &stance);
        (analysis.source, analysis.changes) = (stance.source, stance.changes.clone());
        analysis.warnings.extend(stance.warnings.iter().cloned().map(Warning::Reference));
        analysis.accept(Humanoid::new(rig, binding, stance, fit, setup));
        analysis
    }

    /// The analysis for another `setup`. It is quick if only the height, the markers or the volumes differ.
    pub fn updated(&self, rig: &Rig, setup: &Setup) -> Self {
        let Setup { height, markers, volumes, .. } = setup.clone();
        let only_fit_differs = Setup { height, markers, volumes, ..self.setup.clone() } == *setup;
        let Some(humanoid) = self.humanoid.as_ref().filter(|_| only_fit_differs) else { return Self::new(rig, setup) };
        let mut updated = Self { setup: setup.clone(), ..self.clone() };
        updated.accept(humanoid.refitted(setup));
        updated
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn slot(&self, node: NodeId) -> Slot {
        self.slots.get(&node).copied().unwrap_or(Slot::Missing)
    }

    pub fn doubt(&self, node: NodeId) -> Option<Doubt> {
        self.doubts.get(&node).copied()
    }

    /// Each node that a joint fills, parents first.
    pub fn joints(&self) -> impl Iterator<Item = (NodeId, JointId)> {
        self.slots.iter().filter_map(|(&node, slot)| Some((node, slot.joint()?)))
    }

    /// The required nodes that nothing fills.
    pub fn missing(&self) -> Vec<NodeId> {
        NodeId::REQUIRED.iter().copied().filter(|&node| self.slot(node) == Slot::Missing).collect()
    }

    fn accept(&mut self, humanoid: Result<Humanoid, ik_core::CharacterError>) {
        self.problem = humanoid.as_ref().err().map(|error| format!("It cannot be solved: {error}."));
        self.humanoid = humanoid.ok();
    }

    fn explain_missing(&self, rig: &Rig) -> String {
        let missing = self.missing();
        if !rig.joints.iter().any(|joint| joint.is_bone) && missing.len() == NodeId::REQUIRED.len() {
            return "It cannot be solved: the file has no skeleton. Export the character with its armature and skin."
                .to_owned();
        }
        let lack = match missing.len() == NodeId::REQUIRED.len() {
            true => "no two arms and two legs were found on an upright trunk".to_owned(),
            false => format!("it has no joint for {}", listed(&missing)),
        };
        format!(
            "It cannot be solved: {lack}. If the joints are there, assign them in the Rig tab or in a definition file; \
             if not, add them to the rig and export it again."
        )
    }

    fn warn_of_choice(&mut self) {
        let (count, asked) = (self.characters.len(), self.setup.character);
        if asked > 0 && asked >= count {
            self.warnings.push(Warning::Mapping(format!(
                "The definition asks for character {}, which the file lacks.",
                asked + 1
            )));
        }
        if count > 1 {
            let used = self.characters.get(asked).unwrap_or(&self.characters[0]).escape_debug();
            self.warnings.push(Warning::Mapping(format!(
                "The file holds {count} characters, of which \"{used}\" is used. Choose another in the Rig tab, or \
                 with \"character\" in a definition file."
            )));
        }
    }

    fn warn_of_stand_ins(&mut self) {
        let nodes: Vec<NodeId> =
            self.slots.iter().filter(|(_, slot)| **slot == Slot::Virtual).map(|(&node, _)| node).collect();
        if !nodes.is_empty() {
            self.warnings.push(Warning::VirtualNodes(nodes));
        }
    }
}

/// The joint between two thighs that carries them both is the hips, be it called `root`, `Body` or `spine`.
fn carries_named_legs(survey: &Survey, mapping: &Mapping, joint: JointId) -> bool {
    let is_carried = |leg: &NodeId| {
        mapping
            .get(leg)
            .is_some_and(|&thigh| survey.subtree_contains(joint, thigh) && mapping::is_named_as(survey, thigh, *leg))
    };
    !matches!(survey[joint].hint.role, Role::Tip | Role::Twist)
        && [NodeId::LeftUpLeg, NodeId::RightUpLeg].iter().all(is_carried)
}

/// The nodes' own pose, then any other that a T-stance may be made from.
fn poses_of(survey: &Survey, rest: WorldPose) -> Vec<(StanceSource, WorldPose)> {
    let rig = survey.rig;
    let bind = bind_pose(survey, &rest).map(|pose| (StanceSource::Bind, pose));
    let first_frame =
        rig.clips.first().filter(|_| rig.meshes.is_empty()).map(|clip| clip.sample(rig, 0.0).to_world(rig));
    [(StanceSource::Rest, rest)]
        .into_iter()
        .chain(bind)
        .chain(first_frame.map(|pose| (StanceSource::FirstFrame, pose)))
        .collect()
}

/// The frame of a motion file in which the joints are furthest apart. It shows the body's shape where the offsets are no
/// pose and the clip starts curled up.
fn widest_frame(survey: &Survey) -> Option<WorldPose> {
    let clip = survey.rig.clips.first().filter(|_| survey.is_motion_only())?;
    let spread = |pose: &WorldPose| {
        let points = survey.rig.joint_ids().filter(|&joint| survey[joint].kind == JointKind::Bone);
        let points: Vec<Vec3> = points.map(|joint| pose.position(joint)).collect();
        let centre = points.iter().sum::<Vec3>() / points.len() as f32;
        points.iter().map(|point| point.distance_squared(centre)).sum::<f32>()
    };
    let time = |frame: u8| clip.duration * f32::from(frame) / f32::from(FRAMES_TRIED);
    let frames = (1..=FRAMES_TRIED).map(|frame| clip.sample(survey.rig, time(frame)).to_world(survey.rig));
    let measured = frames.map(|pose| (spread(&pose), pose)).filter(|(spread, _)| spread.is_finite());
    measured.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pose)| pose)
}

/// Each character goes by its topmost node that is not another's too.
fn labels(survey: &Survey, characters: &[Detected]) -> Vec<String> {
    let roots: Vec<JointId> = characters.iter().filter_map(|found| found.mapping.values().next().copied()).collect();
    let label = |&root: &JointId| {
        let is_own =
            |joint: &JointId| roots.iter().all(|&other| other == root || !survey.subtree_contains(*joint, other));
        JointName::of(survey.rig, survey.path_to_root(root).take_while(is_own).last().unwrap_or(root)).to_string()
    };
    roots.iter().map(label).collect()
}
