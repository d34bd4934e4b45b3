//! Values, trees and errors, between Python and M.

use mlite::{Engine, ErrorKind, IntoValue, Value, Variable};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};

/// More than a variable has subscripts, which ends a dict that holds itself.
const DEEPEST: usize = 256;

fn decimal(python: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    python.import("decimal")?.getattr("Decimal")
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
    } else if let Ok(integer) = object.extract::<i64>() {
        Ok(integer.into())
    } else if object.is_instance_of::<PyInt>() || object.is_instance(&decimal(object.py())?)? {
        Value::decimal(&object.str()?.to_cow()?)
    } else {
        return Err(PyTypeError::new_err(format!("an M value cannot be a {}", object.get_type().name()?)));
    };
    converted.map_err(|error| PyValueError::new_err(error.message().to_owned()))
}

pub fn to_values<'a>(objects: impl IntoIterator<Item = Bound<'a, PyAny>>) -> PyResult<Vec<Value>> {
    objects.into_iter().map(|object| to_value(&object)).collect()
}

pub fn from_value(python: Python<'_>, value: &Value) -> PyResult<Py<PyAny>> {
    match (value.is_number(), value.to::<String>()) {
        (true, Ok(text)) if text.contains(['.', 'N']) => decimal(python)?.call1((text,))?.into_py_any(python),
        (true, Ok(text)) => python.get_type::<PyInt>().call1((text,))?.into_py_any(python),
        (_, Ok(text)) => text.into_py_any(python),
        _ => PyBytes::new(python, &value.bytes()).into_py_any(python),
    }
}

pub fn node<'a>(engine: &'a mut Engine, name: &'a str, subscripts: &[Value]) -> Variable<'a> {
    subscripts.iter().fold(engine.variable(name), |node, subscript| node.at(subscript))
}

/// What a dict or a list comes to, taken out of Python so that it can be stored without the GIL.
pub enum Tree {
    Leaf(Value),
    Branch(Vec<(Value, Tree)>),
}

impl Tree {
    pub fn of(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<Tree> {
        let pairs: Vec<(Value, Bound<'_, PyAny>)> = if let Ok(mapping) = object.cast::<PyMapping>() {
            mapping
                .items()?
                .iter()
                .map(|item| Ok((to_value(&item.get_item(0)?)?, item.get_item(1)?)))
                .collect::<PyResult<_>>()?
        } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            object
                .try_iter()?
                .enumerate()
                .map(|(index, item)| Ok(((index + 1).into(), item?)))
                .collect::<PyResult<_>>()?
        } else {
            return to_value(object).map(Tree::Leaf);
        };
        if depth == DEEPEST {
            return Err(PyValueError::new_err("the value nests deeper than a variable has subscripts"));
        }
        let present = pairs.into_iter().filter(|(_, child)| !child.is_none());
        present.map(|(key, child)| Ok((key, Tree::of(&child, depth + 1)?))).collect::<PyResult<_>>().map(Tree::Branch)
    }

    /// A node with children has its own value under the key `""`.
    pub fn read(engine: &mut Engine, name: &str, path: &mut Vec<Value>) -> mlite::Result<Tree> {
        let mut node = node(engine, name, path);
        let (value, children) = (node.get()?, node.children()?);
        let mut pairs: Vec<_> = value.map(|value| (Value::default(), Tree::Leaf(value))).into_iter().collect();
        for subscript in children {
            path.push(subscript.clone());
            pairs.push(match Tree::read(engine, name, path)? {
                Tree::Branch(mut only) if only.len() == 1 && only[0].0 == "" => (subscript, only.remove(0).1),
                child => (subscript, child),
            });
            path.pop();
        }
        Ok(Tree::Branch(pairs))
    }

    pub fn to_python(&self, python: Python<'_>) -> PyResult<Py<PyAny>> {
        let pairs = match self {
            Tree::Leaf(value) => return from_value(python, value),
            Tree::Branch(pairs) => pairs,
        };
        let dict = PyDict::new(python);
        pairs.iter().try_for_each(|(key, child)| dict.set_item(from_value(python, key)?, child.to_python(python)?))?;
        dict.into_py_any(python)
    }
}

impl serde::Serialize for Tree {
    fn serialize<Serializer: serde::Serializer>(
        &self,
        serializer: Serializer,
    ) -> Result<Serializer::Ok, Serializer::Error> {
        match self {
            Tree::Leaf(value) => value.serialize(serializer),
            Tree::Branch(pairs) => serializer.collect_map(pairs.iter().map(|(key, child)| (key, child))),
        }
    }
}

pub fn exception(python: Python<'_>, error: &mlite::Error) -> PyResult<PyErr> {
    let class = match error.kind() {
        ErrorKind::Limit | ErrorKind::Interrupted => "LimitError",
        ErrorKind::Permission => "PermissionDenied",
        _ => "Error",
    };
    let exception = python.import("mlite._errors")?.getattr(class)?.call1((error.to_string(),))?;
    exception.setattr("kind", format!("{:?}", error.kind()))?;
    exception.setattr("code", error.code())?;
    exception.setattr("message", error.message())?;
    exception.setattr("place", error.stack().iter().find_map(mlite::Place::entry))?;
    exception.setattr("line", error.place().map(mlite::Place::line))?;
    exception.setattr("column", error.place().map(mlite::Place::column))?;
    exception.setattr("stack", error.stack().iter().map(ToString::to_string).collect::<Vec<_>>())?;
    exception.setattr("report", error.report(false))?;
    Ok(PyErr::from_value(exception))
}
