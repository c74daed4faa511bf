//! The rig as it moves under a preset: through sweeps of our own, and through its clips.

mod clips;
mod collapse;
mod exercise;
mod footfalls;
mod sweeps;
mod tears;
mod trials;

use std::ops::ControlFlow;

use super::finding::Worst;
use super::subject::Subject;
use super::{Finding, Progress};

pub fn check(subject: &Subject, progress: Progress) -> ControlFlow<(), Vec<Finding>> {
    let (sweeps, names) = (sweeps::all(subject), subject.model.clip_names());
    let steps = (sweeps.len() + names.len() + 1) as f32;
    let mut worst = Worst::default();
    for (done, sweep) in sweeps.iter().enumerate() {
        progress("Sweeping the limbs", done as f32 / steps)?;
        exercise::run(subject, sweep, &mut worst);
    }
    let mut played = clips::Played::default();
    for (clip, name) in names.iter().enumerate() {
        progress(&format!("Playing {name}"), (sweeps.len() + clip) as f32 / steps)?;
        played.play(subject, clip, name);
    }
    progress("Measuring the skin", (steps - 1.0) / steps)?;
    trials::run(subject, played.hardest_poses(), &mut worst);
    played.report(subject, &mut worst);
    ControlFlow::Continue(worst.into_findings().collect())
}
