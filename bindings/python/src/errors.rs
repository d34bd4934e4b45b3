//! M's errors as Python's exceptions.

use mlite::{ErrorKind, Place};
use pyo3::exceptions::{PyException, PyRuntimeError};
use pyo3::prelude::*;

pub fn closed() -> PyErr {
    PyRuntimeError::new_err("the engine is closed")
}

/// Whether it is such as `KeyboardInterrupt` or `SystemExit`, which no M trap and no retry may swallow.
pub fn is_final(python: Python<'_>, error: &PyErr) -> bool {
    !error.is_instance_of::<PyException>(python)
}

pub fn exception(python: Python<'_>, error: &mlite::Error) -> PyResult<PyErr> {
    let class = match error.kind() {
        ErrorKind::Limit | ErrorKind::Interrupted => "LimitError",
        ErrorKind::Permission => "PermissionDenied",
        ErrorKind::Conflict => "ConflictError",
        _ => "Error",
    };
    let exception = python.import("mlite._errors")?.getattr(class)?.call1((error.to_string(),))?;
    exception.setattr("kind", format!("{:?}", error.kind()))?;
    exception.setattr("code", error.code())?;
    exception.setattr("message", error.message())?;
    exception.setattr("place", error.stack().iter().find_map(Place::entry))?;
    exception.setattr("hint", error.hint())?;
    exception.setattr("is_warning", error.is_warning())?;
    exception.setattr("file", error.place().and_then(Place::file))?;
    exception.setattr("line", error.place().map(Place::line))?;
    exception.setattr("column", error.place().map(Place::column))?;
    exception.setattr("stack", error.stack().iter().map(ToString::to_string).collect::<Vec<_>>())?;
    exception.setattr("report", error.report(false))?;
    Ok(PyErr::from_value(exception))
}
