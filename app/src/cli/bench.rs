//! `limber bench`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use limber_workbench::document::SolverCall;
use serde_json::json;

use super::inputs::InputArgs;
use super::output;
use super::scene_lines::SceneLines;

/// A scene's time is the median over its rounds, so that another process's turn on the core does not count.
const ROUNDS: std::ops::RangeInclusive<usize> = 9..=2001;
/// Rounds past the least go on for this long.
const BUDGET: Duration = Duration::from_millis(300);

#[derive(clap::Args)]
pub struct Args {
    /// One scene a line (- is stdin)
    #[arg(long, value_name = "MANY.jsonl")]
    scenes: PathBuf,
    #[command(flatten)]
    inputs: InputArgs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut inputs = args.inputs.load()?;
    inputs.require_humanoid()?;
    let (mut calls, mut status) = (Vec::new(), ExitCode::SUCCESS);
    SceneLines::open(&args.scenes)?.for_each(&mut inputs, |line| {
        match line {
            Ok((model, scene)) => calls.extend(SolverCall::new(model, &scene)),
            Err(error) => {
                status = ExitCode::FAILURE;
                output::error(format_args!("{error:#}"));
            }
        }
        Ok(())
    })?;
    ensure!(!calls.is_empty(), "{}: there is no scene to time. Give one scene a line.", args.scenes.display());

    // Each round goes through all the scenes, so that none is timed on branches that it has just trained.
    let mut timings = vec![Vec::new(); calls.len()];
    let mut scratch = calls[0].scratch();
    let start = Instant::now();
    while timings[0].len() < *ROUNDS.start() || timings[0].len() < *ROUNDS.end() && start.elapsed() < BUDGET {
        for (call, timings) in calls.iter().zip(&mut timings) {
            timings.push(call.time(&mut scratch));
        }
    }
    let rounds = timings[0].len();
    let mut per_scene: Vec<Duration> = timings.iter_mut().map(|timings| percentile(timings, 0.5)).collect();
    let [median, p99] = [0.5, 0.99].map(|share| percentile(&mut per_scene, share).as_nanos() as f64 / 1000.0);
    if args.json {
        output::json(&json!({"median_us": median, "p99_us": p99, "scenes": calls.len(), "rounds": rounds}))?;
    } else {
        output::line(format_args!(
            "{} scenes, {rounds} rounds: median {median} µs, 99th percentile {p99} µs",
            calls.len()
        ))?;
    }
    Ok(status)
}

/// By nearest rank.
fn percentile(timings: &mut [Duration], share: f64) -> Duration {
    let rank = (share * timings.len() as f64).ceil() as usize;
    *timings.select_nth_unstable(rank.saturating_sub(1)).1
}
