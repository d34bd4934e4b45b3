//! Values, between Python and M.

use std::time::Duration;

use mlite::{Argument, Context, IntoValue, Value, Variable};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyString, PyTuple, PyType};

use crate::access::Access;

/// An ObjectScript object. Its properties and methods are attributes, with `_` for a leading `%`.
#[pyclass(frozen, module = "mlite")]
pub struct Object {
    pub access: Access,
    pub value: Value,
}

/// An argument of `Engine.call` that passes the local variable of this name by reference.
#[pyclass(frozen, module = "mlite")]
pub struct Reference(String);

#[pymethods]
impl Reference {
    #[new]
    fn new(name: String) -> Reference {
        Reference(name)
    }
}

fn decimal(python: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    DECIMAL.import(python, "decimal", "Decimal")
}

pub fn node_class(python: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static NODE: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    NODE.import(python, "mlite._node", "Node")
}

pub fn to_value(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    let converted = if let Ok(text) = object.cast::<PyString>() {
        Ok(Value::from(&*text.to_cow()?))
    } else if let Ok(bytes) = object.cast::<PyBytes>() {
        Ok(bytes.as_bytes().into())
    } else if let Ok(truth) = object.cast::<PyBool>() {
        Ok(truth.is_true().into())
    } else if let Ok(float) = object.cast::<PyFloat>() {
        float.value().into_value()
    } else if let Ok(object) = object.cast::<Object>() {
        Ok(object.get().value.clone())
    } else if let Ok(integer) = object.extract::<i64>() {
        Ok(integer.into())
    } else if object.is_instance_of::<PyInt>() || object.is_instance(decimal(object.py())?)? {
        Value::decimal(&object.str()?.to_cow()?)
    } else {
        return Err(PyTypeError::new_err(format!("an M value cannot be a {}", object.get_type().name()?)));
    };
    converted.map_err(|error| PyValueError::new_err(error.message().to_owned()))
}

pub fn to_values<'a>(objects: impl IntoIterator<Item = Bound<'a, PyAny>>) -> PyResult<Vec<Value>> {
    objects.into_iter().map(|object| to_value(&object)).collect()
}

pub fn to_arguments(objects: &Bound<'_, PyTuple>) -> PyResult<Vec<Argument>> {
    let argument = |object: Bound<'_, PyAny>| match object.cast::<Reference>() {
        Ok(reference) => Ok(Argument::Reference(reference.get().0.clone())),
        Err(_) => to_value(&object).map(Argument::Value),
    };
    objects.iter().map(argument).collect()
}

pub fn to_duration(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    let duration = seconds.map(Duration::try_from_secs_f64).transpose();
    duration.map_err(|_| PyValueError::new_err("the timeout is not a number of seconds"))
}

pub fn from_value(python: Python<'_>, access: &Access, value: &Value) -> PyResult<Py<PyAny>> {
    if value.class().is_some() {
        // It outlives the call, and the limits, that it came from.
        return Object { access: Access::to(access.core.clone_ref(python)), value: value.clone() }.into_py_any(python);
    }
    let bytes = value.bytes();
    let Ok(text) = str::from_utf8(&bytes) else { return PyBytes::new(python, &bytes).into_py_any(python) };
    if !value.is_number() {
        text.into_py_any(python)
    } else if let Ok(integer) = text.parse::<i64>() {
        integer.into_py_any(python)
    } else if text.contains(['.', 'N']) {
        decimal(python)?.call1((text,))?.into_py_any(python)
    } else {
        python.get_type::<PyInt>().call1((text,))?.into_py_any(python)
    }
}

pub fn from_values(python: Python<'_>, access: &Access, values: &[Value]) -> PyResult<Vec<Py<PyAny>>> {
    values.iter().map(|value| from_value(python, access, value)).collect()
}

pub fn variable<'a>(context: &'a mut Context<'_>, name: &'a str, subscripts: &[Value]) -> Variable<'a> {
    subscripts.iter().fold(context.variable(name), |node, subscript| node.at(subscript))
}
