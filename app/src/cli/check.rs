//! `limber check`: the rig check on many files at once.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Result, bail};
use ik_core::Preset;
use indicatif::{ProgressBar, ProgressStyle};
use limber_rig::files::EXTENSIONS;
use limber_rig::storage::{has_extension, save_atomically};
use limber_workbench::check::report::{self, Chapter};
use limber_workbench::check::{self, Fault, Finding, Severity};
use limber_workbench::document::formats::load_preset;
use limber_workbench::document::{LoadOptions, Model};
use limber_workbench::scripting::add_course;
use rayon::prelude::*;

use super::{output, patterns};

/// The progress bar's steps for one file.
const TICKS: u64 = 100;

#[derive(clap::Args)]
pub struct Args {
    /// The .glb, .gltf, .vrm, .fbx or .bvh files to check, or patterns such as characters/*.glb
    #[arg(value_name = "CHARACTER", required = true)]
    characters: Vec<PathBuf>,
    /// A preset file, or a built-in preset's name, to move the characters with
    #[arg(long, value_name = "P.json")]
    preset: Option<PathBuf>,
    /// A definition (JSON or HumanIK XML) to use in place of the one beside each character
    #[arg(long, value_name = "FILE")]
    definition: Option<PathBuf>,
    /// Also walk each character over slopes, stairs and rubble, and report penetration, slide, over-stretch and pops
    #[arg(long)]
    course: bool,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    /// Also write one self-contained page, with a picture of each finding
    #[arg(long, value_name = "REPORT.html")]
    html: Option<PathBuf>,
    /// Fail on warnings as well as on errors
    #[arg(long)]
    strict: bool,
}

struct Checked {
    file: String,
    findings: Vec<Finding>,
    chapter: Option<Chapter>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let args = Args { characters: patterns::expand(args.characters), ..args };
    // `--html *.glb` would take the first character for the report.
    if let Some(path) = args.html.as_deref().filter(|path| has_extension(path, EXTENSIONS)) {
        bail!("{}: the report would overwrite a character. Give --html a name such as report.html.", path.display());
    }
    let (preset, warnings) = args.preset.as_deref().map(load_preset).transpose()?.unwrap_or_default();
    warnings.into_iter().for_each(output::warning);

    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}")?;
    let bar = ProgressBar::new(TICKS * args.characters.len() as u64).with_style(style);
    let checked: Vec<_> =
        args.characters.par_iter().with_max_len(1).map(|path| check_file(path, &args, &preset, &bar)).collect();
    bar.finish_and_clear();
    if !std::io::stdout().is_terminal() {
        let unreadable = checked.iter().flat_map(|file| &file.findings).filter(|it| it.fault == Fault::Unreadable);
        unreadable.for_each(|finding| output::error(&finding.message));
    }

    let saved = args.html.as_deref().map_or(Ok(()), |path| {
        let preset = args.preset.as_ref().map(|path| format!("the preset {}", path.display()));
        let chapters = checked.iter().filter_map(|file| file.chapter.as_ref());
        save_atomically(path, report::page(chapters, preset.as_deref().unwrap_or("the default preset")).as_bytes())
    });
    let printed = if args.json {
        output::json(&report::Json::new(checked.iter().map(|it| (it.file.as_str(), &it.findings[..]))))
    } else {
        checked.iter().try_for_each(print)
    };
    saved?;
    // A reader that stops early must not turn a failed check into a passed one.
    printed.or_else(|error| if error.is::<output::ClosedPipe>() { Ok(()) } else { Err(error) })?;

    let failing = if args.strict { Severity::Warning } else { Severity::Error };
    let failed = checked.iter().flat_map(|file| &file.findings).any(|finding| finding.severity <= failing);
    Ok(if failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn check_file(path: &Path, args: &Args, preset: &Preset, bar: &ProgressBar) -> Checked {
    let file = path.display().to_string();
    bar.set_message(output::printable(&file));
    let model = Model::load(path, &LoadOptions { definition: args.definition.clone() }, |_| {}).map(Arc::new);
    let mut ticks = 0;
    let mut advance = |_: &str, done: f32| {
        let now = ((done * TICKS as f32) as u64).max(ticks);
        bar.inc(now - std::mem::replace(&mut ticks, now));
        ControlFlow::Continue(())
    };
    let mut findings = match &model {
        Ok(model) => check::run_with_progress(model, preset, &mut advance).continue_value().unwrap_or_default(),
        Err(error) => vec![Finding::new(Fault::Unreadable, format!("{error:#}"))],
    };
    if let Some(model) = model.as_ref().ok().filter(|_| args.course) {
        add_course(&mut findings, model, preset);
    }
    let chapter = args.html.is_some().then(|| Chapter::new(&file, model.as_deref().ok(), &findings));
    // Hundreds of files must not each keep their poses and heat maps.
    findings.iter_mut().for_each(Finding::drop_poses);
    bar.inc(TICKS - ticks);
    Checked { file, findings, chapter }
}

fn print(Checked { file, findings, .. }: &Checked) -> Result<()> {
    let mut text = format!("{file}: {}", check::summary(findings));
    for finding in findings {
        let joints: Vec<_> = finding.joints().collect();
        let joint = if joints.is_empty() { String::new() } else { format!(" at {}", joints.join(" and ")) };
        text += &format!("\n  {}: {}{joint}", finding.severity.name(), finding.fault.id());
        text += &format!("\n    {}", finding.message);
        text.extend(finding.other_clips.iter().map(|other| format!("\n      {other}")));
        text += &format!("\n    {}", finding.fault.advice());
    }
    output::line(output::printable(&text))
}
