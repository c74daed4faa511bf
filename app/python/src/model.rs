//! The commands, on one loaded character.

use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Result, ensure};
use ik_core::Preset;
use limber_rig::storage::{JsonFile, save_atomically};
use limber_workbench::check::{self, report};
use limber_workbench::document::builtin::{self, Builtin};
use limber_workbench::document::formats::read_preset;
use limber_workbench::document::{self, LoadOptions, Sampling, Scene, export_format, export_motion, export_notes};
use limber_workbench::scripting::{Inputs, Inspection, SolveResult, add_course, printable};
use pyo3::prelude::*;

use crate::solver::Solver;
use crate::{FileWarning, error};

type Warn<'a> = &'a mut dyn FnMut(String);

/// A scene or a preset.
#[derive(FromPyObject)]
enum Source {
    Text((String,)),
    /// Or a built-in one's name.
    File(PathBuf),
}

impl Source {
    /// With the folder that its paths count from.
    fn read(&self, kind: &str, builtins: &[Builtin]) -> Result<(JsonFile, &Path)> {
        Ok(match self {
            Self::Text((text,)) => (JsonFile::parse(kind, text)?, Path::new("")),
            Self::File(path) => (builtin::read_file_or(builtins, path)?, path.parent().unwrap_or(path)),
        })
    }
}

#[pyclass(frozen, module = "limber")]
pub struct Model {
    model: Arc<document::Model>,
    /// As the caller named it.
    file: String,
    /// It keeps the files that the last scene named.
    inputs: Mutex<Inputs>,
}

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, path: Option<PathBuf>, definition: Option<PathBuf>) -> PyResult<Self> {
        run(py, |_| {
            let options = LoadOptions { definition };
            let model = document::Model::load_or_mannequin(path.as_deref(), &options, |_| {})?;
            let file = path.map_or_else(|| model.name.clone(), |path| path.display().to_string());
            Ok(Self { inputs: Inputs::new(Some(model.clone()), options).into(), model: model.into(), file })
        })
    }

    fn inspect(&self, py: Python) -> PyResult<String> {
        run(py, |_| json(&Inspection::new(&self.model)))
    }

    fn solve(&self, py: Python, scene: Source, preset: Option<Source>) -> PyResult<String> {
        run(py, |warn| {
            let (model, scene) = self.scene(&scene, preset, warn)?;
            json(&SolveResult::new(&model, &scene)?)
        })
    }

    fn bake(&self, py: Python, scene: Source, out: PathBuf, preset: Option<Source>, fps: Option<f32>) -> PyResult<()> {
        run(py, |warn| {
            ensure!(fps.is_none_or(|rate| (1.0..=1000.0).contains(&rate)), "fps: give a number from 1 to 1000");
            let (model, scene) = self.scene(&scene, preset, warn)?;
            let format = export_format(&model, &scene, &out)?;
            save_atomically(
                &out,
                &export_motion(&model, &scene, format, fps.map_or(Sampling::Exact, Sampling::Rate))?,
            )?;
            export_notes(&model, &scene, format).into_iter().for_each(warn);
            Ok(())
        })
    }

    fn check(&self, py: Python, preset: Option<Source>, course: bool) -> PyResult<String> {
        run(py, |warn| {
            let preset = preset_of(preset, warn)?.unwrap_or_default();
            let mut findings = check::run(&self.model, &preset);
            if course {
                add_course(&mut findings, &self.model, &preset);
            }
            json(&report::Json::new([(self.file.as_str(), &findings[..])]))
        })
    }

    fn solver(&self, py: Python, preset: Option<Source>) -> PyResult<Solver> {
        run(py, |warn| Solver::new(self.model.clone(), preset_of(preset, warn)?.unwrap_or_default()))
    }
}

impl Model {
    fn scene(&self, scene: &Source, preset: Option<Source>, warn: Warn) -> Result<(Arc<document::Model>, Scene)> {
        let mut inputs = self.inputs.lock().unwrap_or_else(PoisonError::into_inner);
        inputs.preset = preset_of(preset, warn)?;
        let (file, folder) = scene.read("scene", builtin::SCENES)?;
        inputs.scene(&file, folder, warn)
    }
}

fn preset_of(source: Option<Source>, warn: Warn) -> Result<Option<Preset>> {
    let Some(source) = source else { return Ok(None) };
    let (file, _) = source.read("preset", builtin::PRESETS)?;
    let preset = read_preset(&file)?;
    file.warnings().into_iter().for_each(warn);
    Ok(Some(preset))
}

fn json(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string(value)?)
}

/// Runs `work` without the GIL, and then raises its warnings at the line that called the package.
fn run<T: Send>(py: Python, work: impl FnOnce(Warn) -> Result<T> + Send) -> PyResult<T> {
    let mut warnings = Vec::new();
    let result = py.detach(|| work(&mut |warning| warnings.push(warning)));
    for warning in warnings {
        PyErr::warn(py, &py.get_type::<FileWarning>(), &CString::new(printable(&warning))?, 2)?;
    }
    result.map_err(error)
}
