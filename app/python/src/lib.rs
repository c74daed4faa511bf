//! The native half of the Python module `limber`. `limber/__init__.py` turns its JSON text into dicts.

mod arrays;
mod model;
mod solver;

use pyo3::create_exception;
use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;

create_exception!(limber, Error, PyValueError, "Bad input. The message is the one that the command would print.");
create_exception!(limber, FileWarning, PyUserWarning, "What the command would print as a warning.");

fn error(cause: impl Into<anyhow::Error>) -> PyErr {
    Error::new_err(format!("{:#}", cause.into()))
}

#[pymodule]
mod _limber {
    #[pymodule_export]
    use super::{Error, FileWarning, model::Model, solver::Solver};
}
