//! What `limber solve` prints.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result};
use glam::{Quat, Vec3};
use ik_core::{EffectorId, HeldBy, NodeId};
use serde::Serialize;

use super::printable;
use crate::document::{Model, Scene, Weighed, solve};

#[derive(Serialize)]
pub struct SolveResult {
    nodes: BTreeMap<NodeId, NodeResult>,
    effectors: BTreeMap<EffectorId, EffectorResult>,
    /// While `balance.enabled` is on.
    #[serde(skip_serializing_if = "Option::is_none")]
    balance: Option<BalanceResult>,
}

#[derive(Serialize)]
struct BalanceResult {
    centre_of_mass: Vec3,
    support: Vec<Vec3>,
    overhang: f32,
    off_balance: bool,
}

#[derive(Serialize)]
struct NodeResult {
    /// `None` for a virtual node.
    joint: Option<String>,
    translation: Vec3,
    rotation: Quat,
    joint_rotation: Quat,
    scale: Vec3,
}

#[derive(Serialize)]
struct EffectorResult {
    goal: Vec3,
    position: Vec3,
    miss: f32,
    rotation_miss_degrees: f32,
    held_by: Option<&'static str>,
}

impl SolveResult {
    pub fn new(model: &Model, scene: &Scene) -> Result<Self> {
        let humanoid = model.require_humanoid()?;
        let solved = solve(model, scene, scene.time).ik.context("there is nothing to solve")?;
        let node_result = |node| {
            let normalized = humanoid.character().normalized(&solved.state, node)?;
            let result = NodeResult {
                joint: humanoid.joint(node).map(|joint| model.rig.joint(joint).name.clone()),
                translation: normalized.translation,
                rotation: normalized.rotation,
                joint_rotation: solved.state.world(node)?.rotation,
                scale: normalized.scale,
            };
            Some((node, result))
        };
        let effectors = solved.report.iter().map(|(effector, report)| {
            let result = EffectorResult {
                goal: report.goal,
                position: report.position,
                miss: report.miss,
                rotation_miss_degrees: report.rotation_miss.to_degrees(),
                held_by: report.held_by.map(HeldBy::name),
            };
            (effector, result)
        });
        Ok(Self {
            nodes: humanoid.character().nodes().filter_map(node_result).collect(),
            effectors: effectors.collect(),
            balance: solved.weigh(model, scene).map(|Weighed { balance, .. }| BalanceResult {
                centre_of_mass: balance.centre_of_mass(),
                support: balance.support().to_vec(),
                overhang: balance.overhang(),
                off_balance: balance.is_off_balance(),
            }),
        })
    }
}

/// The effectors come last, where a terminal leaves them in view.
impl fmt::Display for SolveResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = |point: Vec3| format!("{:>10.4} {:>10.4} {:>10.4}", point.x, point.y, point.z);
        writeln!(out, "{:<24} {:>10} {:>10} {:>10}  Joint", "Node", "x", "y", "z")?;
        for (node, result) in &self.nodes {
            let joint = result.joint.as_deref().map_or("(virtual)".to_owned(), printable);
            writeln!(out, "{node:<24} {}  {joint}", columns(result.translation))?;
        }
        if let Some(balance) = &self.balance {
            let verdict =
                if balance.off_balance { format!("  off balance by {:.4}", balance.overhang) } else { String::new() };
            writeln!(out, "\n{:<24} {}{verdict}", "Centre of mass", columns(balance.centre_of_mass))?;
        }
        if self.effectors.is_empty() {
            return write!(out, "\nNo effector is active: give one a reach_translation or a reach_rotation above 0.");
        }
        write!(out, "\n{:<24} {:>10} {:>10} {:>10} {:>10}  Held by", "Effector", "x", "y", "z", "Miss")?;
        for (effector, result) in &self.effectors {
            let held_by = result.held_by.map_or("-".to_owned(), |name| name.replace('_', " "));
            write!(out, "\n{effector:<24} {} {:>10.4}  {held_by}", columns(result.position), result.miss)?;
        }
        Ok(())
    }
}
