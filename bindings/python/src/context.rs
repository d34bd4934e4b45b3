//! What can be done with an engine from anywhere: outside it, in a transaction, or in a host function.

use std::sync::Mutex;

use mlite::{ErrorKind, Value};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::access::Access;
use crate::convert::{from_value, from_values, node_class, to_arguments, to_duration, to_value, to_values, variable};
use crate::errors::is_final;
use crate::handles::{Entries, Lock, Snapshot};
use crate::tree::Tree;

/// Text that has been compiled once. Any engine may run it.
#[pyclass(frozen, module = "mlite")]
pub struct Program(pub mlite::Program);

/// An engine's variables and code. An `Engine` is one, and a host function may ask for one.
#[pyclass(frozen, subclass, module = "mlite")]
pub struct Context {
    pub access: Access,
}

impl Context {
    fn value_of(
        &self,
        python: Python<'_>,
        action: impl FnOnce(&mut mlite::Context<'_>) -> mlite::Result<Value> + Send,
    ) -> PyResult<Py<PyAny>> {
        from_value(python, &self.access, &self.access.with(python, action)?)
    }

    fn walk(
        &self,
        name: &str,
        subscripts: &Bound<'_, PyTuple>,
        is_deep: bool,
        is_reversed: bool,
        start: Vec<Value>,
    ) -> PyResult<Entries> {
        let (python, subscripts) = (subscripts.py(), to_values(subscripts)?);
        let cursor = self.access.with(python, |context| {
            let node = variable(context, name, &subscripts);
            let mut entries = if is_deep { node.descendants() } else { node.entries() };
            if is_reversed {
                entries = entries.reversed();
            }
            if !start.is_empty() {
                entries = entries.starting_at(start);
            }
            Ok(entries.detach())
        })?;
        Ok(Entries { access: self.access.clone_ref(python), cursor: Mutex::new(cursor), has_paths: is_deep })
    }
}

#[pymethods]
impl Context {
    /// The value of an expression.
    fn eval(&self, python: Python<'_>, expression: &str) -> PyResult<Py<PyAny>> {
        self.value_of(python, |context| context.eval(expression))
    }

    /// Runs commands.
    fn exec(&self, python: Python<'_>, commands: &str) -> PyResult<()> {
        self.access.with(python, |context| context.exec(commands))
    }

    /// Runs a program.
    fn run(&self, python: Python<'_>, program: &Program) -> PyResult<Py<PyAny>> {
        self.value_of(python, |context| context.run(&program.0))
    }

    /// Calls `label^routine` or `Package.Class.Method`.
    #[pyo3(signature = (entry, *arguments))]
    fn call(&self, python: Python<'_>, entry: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        let arguments = to_arguments(arguments)?;
        self.value_of(python, |context| context.call(entry, &arguments))
    }

    /// Makes an object with its class's `%New`.
    #[pyo3(name = "new", signature = (class_name, *arguments))]
    fn make(&self, python: Python<'_>, class_name: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        let (entry, arguments) = (format!("{class_name}.%New"), to_arguments(arguments)?);
        self.value_of(python, |context| {
            let made = context.call(&entry, &arguments)?;
            if made.class().is_none() {
                return Err(mlite::Error::host(format!("{entry} gave no object")));
            }
            Ok(made)
        })
    }

    /// The same engine, with these limits in place of its own for each call.
    #[pyo3(signature = (*, timeout=None, max_steps=None, max_memory=None, max_depth=None))]
    fn with_limits(
        &self,
        python: Python<'_>,
        timeout: Option<f64>,
        max_steps: Option<u64>,
        max_memory: Option<usize>,
        max_depth: Option<usize>,
    ) -> PyResult<Context> {
        let mut limits = self.access.limits.unwrap_or_default();
        if let Some(timeout) = to_duration(timeout)? {
            limits = limits.timeout(timeout);
        }
        if let Some(steps) = max_steps {
            limits = limits.max_steps(steps);
        }
        if let Some(bytes) = max_memory {
            limits = limits.max_memory(bytes);
        }
        if let Some(levels) = max_depth {
            limits = limits.max_depth(levels);
        }
        Ok(Context { access: Access { limits: Some(limits), ..self.access.clone_ref(python) } })
    }

    /// A variable, or a node of one, as a mapping.
    #[pyo3(signature = (name, *subscripts))]
    fn node(this: &Bound<'_, Context>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        Ok(node_class(this.py())?.call1((this, name, subscripts))?.unbind())
    }

    /// The value of a local or a global, or `None`.
    #[pyo3(signature = (name, *subscripts))]
    fn get(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Option<Py<PyAny>>> {
        let subscripts = to_values(subscripts)?;
        let value = self.access.with(python, |context| variable(context, name, &subscripts).get())?;
        value.map(|value| from_value(python, &self.access, &value)).transpose()
    }

    /// Gives a value to a variable, or to its node `at` subscripts. A dict or a list replaces the node and all below it.
    #[pyo3(signature = (name, value, *, at=Vec::new()))]
    fn set(&self, python: Python<'_>, name: &str, value: &Bound<'_, PyAny>, at: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let (subscripts, tree) = (to_values(at)?, Tree::of(value, 0)?);
        self.access.with(python, |context| match &tree {
            Tree::Leaf(value) => variable(context, name, &subscripts).set(value),
            branch => variable(context, name, &subscripts).write(branch),
        })
    }

    /// Removes a node and all below it.
    #[pyo3(signature = (name, *subscripts))]
    fn kill(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<()> {
        let subscripts = to_values(subscripts)?;
        self.access.with(python, |context| variable(context, name, &subscripts).kill())
    }

    /// `$DATA`: 1 if the node has a value, plus 10 if it has children.
    #[pyo3(signature = (name, *subscripts))]
    fn data(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<u8> {
        let subscripts = to_values(subscripts)?;
        self.access.with(python, |context| variable(context, name, &subscripts).data())
    }

    /// `$INCREMENT`: adds to a node in one step, whatever other processes do, and gives the sum.
    #[pyo3(signature = (name, *subscripts, by=None))]
    fn increment(
        &self,
        python: Python<'_>,
        name: &str,
        subscripts: &Bound<'_, PyTuple>,
        by: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        let subscripts = to_values(subscripts)?;
        let amount = by.as_ref().map_or(Ok(Value::from(1)), to_value)?;
        self.value_of(python, |context| variable(context, name, &subscripts).increment(amount))
    }

    /// The subscripts of a node's children, in M's order.
    #[pyo3(signature = (name, *subscripts))]
    fn children(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Vec<Py<PyAny>>> {
        let subscripts = to_values(subscripts)?;
        let children = self.access.with(python, |context| variable(context, name, &subscripts).children())?;
        from_values(python, &self.access, &children)
    }

    /// A node and all below it, from one state of the database, as a dict. A node that has children has its own value
    /// under the key `""`.
    #[pyo3(signature = (name, *subscripts))]
    fn tree(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        let subscripts = to_values(subscripts)?;
        let tree = self.access.with(python, |context| {
            context.in_one_state(name, |context| Tree::read(context, name, &mut subscripts.clone()))
        })?;
        tree.to_python(python, &self.access)
    }

    /// Each child's subscript and its value or `None`, lazily; from `start`, or the next on the way.
    #[pyo3(signature = (name, *subscripts, reverse=false, start=None))]
    fn entries(
        &self,
        name: &str,
        subscripts: &Bound<'_, PyTuple>,
        reverse: bool,
        start: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Entries> {
        self.walk(name, subscripts, false, reverse, to_values(start)?)
    }

    /// The subscripts below this node, and the value, of each descendant that has one: lazily, in `$QUERY`'s order.
    #[pyo3(signature = (name, *subscripts, reverse=false, start=Vec::new()))]
    fn descendants(
        &self,
        name: &str,
        subscripts: &Bound<'_, PyTuple>,
        reverse: bool,
        start: Vec<Bound<'_, PyAny>>,
    ) -> PyResult<Entries> {
        self.walk(name, subscripts, true, reverse, to_values(start)?)
    }

    /// M's lock of this name, for a `with` block. It raises `TimeoutError` if it cannot be had in `timeout` seconds.
    #[pyo3(signature = (name, *subscripts, timeout=None))]
    fn lock(
        &self,
        python: Python<'_>,
        name: String,
        subscripts: &Bound<'_, PyTuple>,
        timeout: Option<f64>,
    ) -> PyResult<Lock> {
        Ok(Lock {
            access: self.access.clone_ref(python),
            name,
            subscripts: to_values(subscripts)?,
            timeout: to_duration(timeout)?,
        })
    }

    /// For a `with` block in which all reads of globals see one state and hold no writer up. A write there is an error.
    fn snapshot(&self, python: Python<'_>) -> Snapshot {
        Snapshot { access: self.access.clone_ref(python) }
    }

    /// Calls `function`, commits, waits for the disk and gives its value; or rolls back if it raises. After a conflict
    /// with another process it is called again, four times at most, so it should change nothing but globals.
    #[pyo3(signature = (function, /, *arguments, **keywords))]
    fn transaction(
        &self,
        python: Python<'_>,
        function: Py<PyAny>,
        arguments: Py<PyTuple>,
        keywords: Option<Py<PyDict>>,
    ) -> PyResult<Py<PyAny>> {
        let core = self.access.core.get();
        let mut raised: Option<PyErr> = None;
        let attempt = |context: &mut mlite::Context<'_>, raised: &mut Option<PyErr>| {
            Python::attach(|python| {
                if let Some(earlier) = raised.take_if(|error| is_final(python, error)) {
                    return Err(mlite::Error::host(raised.insert(earlier)));
                }
                *raised = None;
                let call =
                    || function.call(python, arguments.bind(python), keywords.as_ref().map(|all| all.bind(python)));
                core.lend(python, context, call).map_err(|thrown| {
                    *raised = Some(thrown.exception);
                    thrown.error
                })
            })
        };
        let mut has_lost = false;
        let outcome = self.access.with(python, |context| {
            let outcome = context.transaction(|context| attempt(context, &mut raised));
            has_lost = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Conflict);
            outcome
        });
        match (outcome, raised) {
            // What a try that was lost raised may have come of its conflict.
            (Err(error), Some(raised)) if is_final(python, &raised) || !(has_lost || is_final(python, &error)) => {
                core.pass_on(python, &error, &raised);
                Err(raised)
            }
            (outcome, _) => outcome,
        }
    }

    /// Waits until all that has been written is on disk. Without it, that takes up to a second.
    fn sync(&self, python: Python<'_>) -> PyResult<()> {
        self.access.with(python, |context| context.sync())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.access.core)
    }
}
