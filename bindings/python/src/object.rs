//! An object's properties and methods as attributes.

use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::convert::{Object, from_value, to_arguments, to_value};

/// The code of the error for a property that is not there.
const NO_PROPERTY: &str = "NOPROPERTY";

fn member_name(attribute: &str) -> String {
    match attribute.strip_prefix('_') {
        Some(rest) => format!("%{rest}"),
        None => attribute.to_owned(),
    }
}

impl Object {
    fn lacks(&self, attribute: &str) -> PyErr {
        PyAttributeError::new_err(format!("{} has no member {attribute:?}", self.value.class().unwrap_or_default()))
    }

    /// Uses a property, and raises what Python expects if there is none.
    fn with_property<T: Send>(
        &self,
        python: Python<'_>,
        attribute: &str,
        action: impl FnOnce(&mut mlite::Object<'_>, &str) -> mlite::Result<T> + Send,
    ) -> PyResult<T> {
        let name = member_name(attribute);
        let outcome = self.access.with(python, |context| match action(&mut context.object(&self.value), &name) {
            // One that has a place arose inside an accessor.
            Err(error) if error.code() == NO_PROPERTY && error.stack().iter().all(|place| place.entry().is_none()) => {
                Ok(None)
            }
            outcome => outcome.map(Some),
        })?;
        outcome.ok_or_else(|| self.lacks(attribute))
    }
}

#[pymethods]
impl Object {
    fn __getattr__(this: &Bound<'_, Object>, attribute: &str) -> PyResult<Py<PyAny>> {
        let (python, object) = (this.py(), this.get());
        if attribute.starts_with("__") {
            return Err(object.lacks(attribute));
        }
        let name = member_name(attribute);
        if object.access.with(python, |context| context.object(&object.value).names_method(&name))? {
            return Method { receiver: this.clone().unbind(), name }.into_py_any(python);
        }
        let value = object.with_property(python, attribute, |object, name| object.get(name))?;
        from_value(python, &object.access, &value)
    }

    fn __setattr__(&self, python: Python<'_>, attribute: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let value = to_value(value)?;
        self.with_property(python, attribute, |object, name| object.set(name, value))
    }

    /// As in M, an object equals its text.
    fn __eq__(&self, other: &Bound<'_, PyAny>) -> bool {
        match other.cast::<Object>() {
            Ok(other) => self.access.core.is(&other.get().access.core) && self.value == other.get().value,
            Err(_) => other.extract::<String>().is_ok_and(|text| text == self.value.to_string()),
        }
    }

    fn __hash__(&self, python: Python<'_>) -> PyResult<isize> {
        self.value.to_string().into_pyobject(python)?.hash()
    }

    fn __str__(&self) -> String {
        self.value.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<mlite.Object {}>", self.value)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.access.core)
    }
}

/// A method that is bound to its object.
#[pyclass(frozen, module = "mlite")]
struct Method {
    receiver: Py<Object>,
    name: String,
}

#[pymethods]
impl Method {
    #[pyo3(signature = (*arguments))]
    fn __call__(&self, python: Python<'_>, arguments: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        let (Object { access, value }, arguments) = (self.receiver.get(), to_arguments(arguments)?);
        from_value(python, access, &access.with(python, |context| context.object(value).call(&self.name, &arguments))?)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.receiver)
    }
}
