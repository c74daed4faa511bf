//! Thin commands over the document.

mod bake;
mod bench;
mod check;
mod inputs;
mod inspect;
pub mod output;
mod patterns;
mod scene_lines;
mod solve;
mod window;

use std::process::ExitCode;

use anyhow::Result;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use limber_rig::storage::nearest_name;

/// Test and tune character rigs with full-body IK.
///
/// With no command, Limber opens its window. The commands need no display.
#[derive(Parser)]
#[command(name = "limber", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 done, 1 bad input or a failed check, 2 bad usage.")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Show how a character was understood
    Inspect(inspect::Args),
    /// Solve a scene, or one scene a line, and print the pose
    Solve(solve::Args),
    /// Write the solved motion: into a copy of the character as a new last clip, or as FBX or BVH
    Bake(bake::Args),
    /// Time the solver on one scene a line
    Bench(bench::Args),
    /// Find the faults of rigs, as built and as they move
    Check(check::Args),
}

/// Runs the command that the program was started with.
pub fn run() -> ExitCode {
    match dispatch(Arguments::parse()) {
        Ok(status) => status,
        // The reader has what it wanted, as with `| head`.
        Err(error) if error.is::<output::ClosedPipe>() => ExitCode::SUCCESS,
        Err(error) => {
            output::error(format_args!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(Arguments { command, window: args }: Arguments) -> Result<ExitCode> {
    match command {
        Some(Command::Inspect(args)) => inspect::run(args),
        Some(Command::Solve(args)) => solve::run(args),
        Some(Command::Bake(args)) => bake::run(args),
        Some(Command::Bench(args)) => bench::run(args),
        Some(Command::Check(args)) => check::run(args),
        None => {
            if let Some(word) = args.files.first().filter(|first| is_mistyped_command(first)) {
                refuse_command(&word.to_string_lossy());
            }
            window::run(args)
        }
    }
}

fn is_mistyped_command(word: &std::path::Path) -> bool {
    word.extension().is_none() && word.components().count() == 1 && !word.exists()
}

fn refuse_command(word: &str) -> ! {
    let mut usage = Arguments::command();
    let nearest = nearest_name(word, usage.get_subcommands().map(|command| command.get_name())).unwrap_or_default();
    let message = if nearest == word {
        format!("the command '{word}' must come before its options")
    } else {
        format!("'{word}' is neither a command nor a file. Did you mean '{nearest}'?")
    };
    usage.error(ErrorKind::InvalidSubcommand, message).exit()
}
