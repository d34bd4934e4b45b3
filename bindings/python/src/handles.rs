//! What a context hands out to be used later: iterators, locks and snapshots.

use std::sync::Mutex;
use std::time::Duration;

use mlite::{Cursor, Value};
use pyo3::exceptions::PyTimeoutError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::access::Access;
use crate::callbacks::lock;
use crate::convert::{from_value, from_values, variable};

type KeyAndValue = (Py<PyAny>, Option<Py<PyAny>>);

/// An iterator that holds only its place, so the variable may change between steps.
#[pyclass(frozen, module = "mlite")]
pub struct Entries {
    pub access: Access,
    pub cursor: Mutex<Cursor>,
    /// Whether a key is a tuple of subscripts, and not a child's one.
    pub has_paths: bool,
}

#[pymethods]
impl Entries {
    fn __iter__(this: Py<Entries>) -> Py<Entries> {
        this
    }

    fn __next__(&self, python: Python<'_>) -> PyResult<Option<KeyAndValue>> {
        let access = &self.access;
        let Some(entry) = access.with(python, |context| lock(&self.cursor).step(context))? else { return Ok(None) };
        let key = match &entry.subscripts[..] {
            [subscript] if !self.has_paths => from_value(python, access, subscript)?,
            path => PyTuple::new(python, from_values(python, access, path)?)?.into_py_any(python)?,
        };
        Ok(Some((key, entry.value.map(|value| from_value(python, access, &value)).transpose()?)))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.access.core)
    }
}

/// M's lock of a name, held for a `with` block.
#[pyclass(frozen, module = "mlite")]
pub struct Lock {
    pub access: Access,
    pub name: String,
    pub subscripts: Vec<Value>,
    pub timeout: Option<Duration>,
}

#[pymethods]
impl Lock {
    fn __enter__(&self, python: Python<'_>) -> PyResult<()> {
        let is_taken = self.access.with(python, |context| {
            let taken = variable(context, &self.name, &self.subscripts).lock(self.timeout)?;
            Ok(taken.map(mlite::Lock::keep).is_some())
        })?;
        if is_taken {
            return Ok(());
        }
        let mut name = self.name.clone();
        if !self.subscripts.is_empty() {
            let literals: Vec<String> = self.subscripts.iter().map(Value::literal).collect();
            name = format!("{name}({})", literals.join(","));
        }
        Err(PyTimeoutError::new_err(format!("another process holds the lock of {name}")))
    }

    #[pyo3(signature = (*_details))]
    fn __exit__(&self, python: Python<'_>, _details: &Bound<'_, PyTuple>) -> PyResult<()> {
        self.access.with(python, |context| variable(context, &self.name, &self.subscripts).unlock())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.access.core)
    }
}

/// One state of the database, held for a `with` block.
#[pyclass(frozen, module = "mlite")]
pub struct Snapshot {
    pub access: Access,
}

#[pymethods]
impl Snapshot {
    fn __enter__(&self, python: Python<'_>) -> PyResult<()> {
        self.access.with(python, |context| context.begin_snapshot())
    }

    #[pyo3(signature = (*_details))]
    fn __exit__(&self, python: Python<'_>, _details: &Bound<'_, PyTuple>) -> PyResult<()> {
        self.access.with(python, |context| context.end_snapshot())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.access.core)
    }
}
