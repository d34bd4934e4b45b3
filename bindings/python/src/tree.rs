//! Dicts and lists as trees of nodes.

use mlite::{Context, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyMapping, PyString, PyTuple};

use crate::access::Access;
use crate::convert::{Object, from_value, node_class, to_value, variable};

/// More than a variable has subscripts, which ends a dict that holds itself.
const DEEPEST: usize = 256;

/// What a dict or a list comes to, taken out of Python so that it can be stored without the GIL.
pub enum Tree {
    Leaf(Value),
    Branch(Vec<(Value, Tree)>),
}

impl Tree {
    pub fn of(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<Tree> {
        // To ask whether something is a mapping takes longer than to store it.
        if object.is_instance_of::<PyString>() || object.is_instance_of::<PyInt>() {
            return to_value(object).map(Tree::Leaf);
        }
        let pairs: Vec<(Value, Bound<'_, PyAny>)> = if let Ok(mapping) = object.cast::<PyMapping>() {
            // As a mapping, a node leaves out its own value.
            if object.is_instance(node_class(object.py())?)? {
                return Tree::of(&object.call_method0("tree")?, depth);
            }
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
        } else if depth > 0 && object.is_instance_of::<Object>() {
            return Err(PyTypeError::new_err(
                "an object cannot be stored as part of a dict or a list: set its node alone",
            ));
        } else {
            return to_value(object).map(Tree::Leaf);
        };
        if depth == DEEPEST {
            return Err(PyValueError::new_err("the value nests deeper than a variable has subscripts"));
        }
        let present = pairs.into_iter().filter(|(_, child)| !child.is_none());
        present.map(|(key, child)| Ok((key, Tree::of(&child, depth + 1)?))).collect::<PyResult<_>>().map(Tree::Branch)
    }

    /// A node with children has its own value under the key `""`. The caller holds a snapshot.
    pub fn read(context: &mut Context<'_>, name: &str, path: &mut Vec<Value>) -> mlite::Result<Tree> {
        let mut node = variable(context, name, path);
        let (value, children) = (node.get()?, node.children()?);
        let mut pairs: Vec<_> = value.map(|value| (Value::default(), Tree::Leaf(value))).into_iter().collect();
        for subscript in children {
            path.push(subscript.clone());
            pairs.push(match Tree::read(context, name, path)? {
                Tree::Branch(mut only) if only.len() == 1 && only[0].0 == "" => (subscript, only.remove(0).1),
                child => (subscript, child),
            });
            path.pop();
        }
        Ok(Tree::Branch(pairs))
    }

    pub fn to_python(&self, python: Python<'_>, access: &Access) -> PyResult<Py<PyAny>> {
        let pairs = match self {
            Tree::Leaf(value) => return from_value(python, access, value),
            Tree::Branch(pairs) => pairs,
        };
        let dict = PyDict::new(python);
        pairs.iter().try_for_each(|(key, child)| {
            dict.set_item(from_value(python, access, key)?, child.to_python(python, access)?)
        })?;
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
