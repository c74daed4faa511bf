//! What `limber inspect` prints.

use std::collections::BTreeMap;
use std::fmt;

use ik_core::NodeId;
use limber_rig::humanoid::Slot;
use serde::Serialize;

use crate::document::Model;

#[derive(Serialize)]
pub struct Inspection<'a> {
    #[serde(skip)]
    model: &'a Model,
    humanoid: bool,
    height: Option<f32>,
    /// `None` for a virtual node.
    nodes: BTreeMap<NodeId, Option<&'a str>>,
    /// For joints whose names are empty or repeated.
    node_indices: BTreeMap<NodeId, usize>,
    guessed: Vec<NodeId>,
    /// What speaks against a guessed joint.
    doubts: BTreeMap<NodeId, String>,
    missing: Vec<NodeId>,
    clips: Vec<String>,
    characters: &'a [String],
    warnings: Vec<String>,
}

impl<'a> Inspection<'a> {
    pub fn new(model: &'a Model) -> Self {
        let slots = || NodeId::ALL.iter().map(|&node| (node, model.analysis.slot(node)));
        let joints = || {
            slots().filter_map(|(node, slot)| match slot {
                Slot::Found(joint) | Slot::Guessed(joint) => Some((node, Some(model.rig.joint(joint)))),
                Slot::Virtual => Some((node, None)),
                Slot::Missing => None,
            })
        };
        Self {
            model,
            humanoid: model.humanoid().is_some(),
            height: model.humanoid().map(|humanoid| humanoid.height()),
            nodes: joints().map(|(node, joint)| (node, joint.map(|joint| joint.name.as_str()))).collect(),
            node_indices: joints().filter_map(|(node, joint)| Some((node, joint?.source_index))).collect(),
            guessed: slots().filter(|(_, slot)| matches!(slot, Slot::Guessed(_))).map(|(node, _)| node).collect(),
            doubts: slots().filter_map(|(node, _)| Some((node, model.analysis.doubt(node)?.to_string()))).collect(),
            missing: model.analysis.missing(),
            clips: model.clip_names(),
            characters: &model.analysis.characters,
            warnings: model
                .problem()
                .map(str::to_owned)
                .into_iter()
                .chain(model.warnings().map(|it| it.to_string()))
                .collect(),
        }
    }
}

impl fmt::Display for Inspection<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.height {
            Some(height) => {
                write!(out, "{}: a humanoid, {height:.3} tall, with {} nodes", self.model.name, self.nodes.len())?
            }
            None => write!(out, "{}: not a humanoid", self.model.name)?,
        }
        let node_line = |(node, joint): (&NodeId, &Option<&str>)| {
            let joint = match joint {
                None => "(virtual)".to_owned(),
                Some("") => format!("(unnamed node {})", self.node_indices[node]),
                Some(name) => (*name).to_owned(),
            };
            match self.doubts.get(node) {
                Some(doubt) => format!("{node:<24} {joint}  (guessed: {doubt})"),
                None => format!("{node:<24} {joint}{}", if self.guessed.contains(node) { "  (guessed)" } else { "" }),
            }
        };
        let numbered = |(index, name): (usize, &String)| format!("{:>3}  {name}", index + 1);
        let clips = self
            .model
            .clips()
            .enumerate()
            .map(|(index, clip)| format!("{index:>3}  {} ({:.2} s)", clip.name, clip.duration));
        let sections: [(&str, Vec<String>); 5] = [
            ("Nodes", self.nodes.iter().map(node_line).collect()),
            ("Missing", self.missing.iter().map(NodeId::to_string).collect()),
            ("Clips", clips.collect()),
            (
                "Characters",
                self.characters.iter().enumerate().filter(|_| self.characters.len() > 1).map(numbered).collect(),
            ),
            ("Warnings", self.warnings.clone()),
        ];
        for (title, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
            write!(out, "\n\n{title}\n  {}", lines.join("\n  "))?;
        }
        Ok(())
    }
}
