//! mlite as a Python package.

mod convert;

use std::cell::Cell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

use convert::{Tree, from_value, node, to_value, to_values};
use mlite::tools::system::clock::Instant;
use mlite::{Argument, Builder, Charset, Dialect, ErrorKind, Permission, Value};
use pyo3::exceptions::{PyException, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};

/// How often a running script takes the GIL, to let Python see a signal.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// What Python raised while M was running: in a host function, or for a signal.
#[derive(Clone, Default)]
struct Raised(Arc<Mutex<Option<PyErr>>>);

impl Raised {
    fn replace(&self, error: Option<PyErr>) -> Option<PyErr> {
        std::mem::replace(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner), error)
    }
}

/// Text that has been compiled once. Any engine may run it.
#[pyclass(frozen, module = "mlite")]
struct Program(mlite::Program);

/// An argument of `Engine.call` that passes the local variable of this name by reference.
#[pyclass(frozen, module = "mlite")]
struct Reference(String);

#[pymethods]
impl Reference {
    #[new]
    fn new(name: String) -> Reference {
        Reference(name)
    }
}

/// Stops an engine from another thread.
#[pyclass(frozen, module = "mlite")]
struct Interrupt(mlite::Interrupt);

#[pymethods]
impl Interrupt {
    /// Ends the script that is running, or else the next one.
    fn interrupt(&self) {
        self.0.interrupt();
    }
}

/// One M process. It can reach no file, process, socket or environment variable that it is not granted.
#[pyclass(frozen, module = "mlite")]
struct Engine {
    /// `None` once it is closed.
    engine: Mutex<Option<mlite::Engine>>,
    interrupt: mlite::Interrupt,
    raised: Raised,
    /// The host functions, by name. They are here, and not in their closures, for the garbage collector to see.
    functions: Functions,
}

/// Locked only while attached to Python, and never while Python code runs.
#[derive(Clone, Default)]
struct Functions(Arc<Mutex<HashMap<String, Py<PyAny>>>>);

impl Functions {
    fn lock(&self) -> MutexGuard<'_, HashMap<String, Py<PyAny>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, python: Python<'_>, name: &str) -> PyResult<Py<PyAny>> {
        self.lock().get(name).map(|function| function.clone_ref(python)).ok_or_else(closed)
    }
}

fn closed() -> PyErr {
    PyRuntimeError::new_err("the engine is closed")
}

fn choice<T: Copy>(word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let unknown = || {
        PyValueError::new_err(format!(
            "{word:?} is none of {:?}",
            choices.iter().map(|choice| choice.0).collect::<Vec<_>>()
        ))
    };
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(unknown)
}

fn watch_signals(builder: Builder, raised: Raised) -> Builder {
    let last = Cell::new(Instant::now());
    builder.interrupt_when(move || {
        if last.get().elapsed() < SIGNAL_INTERVAL {
            return false;
        }
        last.set(Instant::now());
        let Some(Err(error)) = Python::try_attach(|python| python.check_signals()) else { return false };
        raised.replace(Some(error));
        true
    })
}

impl Engine {
    /// Uses the engine without the GIL.
    fn with<T: Send>(
        &self,
        python: Python<'_>,
        action: impl FnOnce(&mut mlite::Engine) -> mlite::Result<T> + Send,
    ) -> PyResult<T> {
        self.with_slot(python, |slot| slot.as_mut().map(action))
    }

    fn with_slot<T: Send>(
        &self,
        python: Python<'_>,
        action: impl FnOnce(&mut Option<mlite::Engine>) -> Option<mlite::Result<T>> + Send,
    ) -> PyResult<T> {
        // Waiting could never end if the caller is one of the engine's own host functions.
        let outcome = python.detach(|| match self.engine.try_lock() {
            Ok(mut slot) => Ok(action(&mut slot)),
            Err(TryLockError::WouldBlock) => Err("the engine is in use"),
            Err(TryLockError::Poisoned(_)) => Err("the engine has met a fault in mlite itself, and cannot go on"),
        });
        let outcome = outcome.map_err(PyRuntimeError::new_err)?.ok_or_else(closed)?;
        match (outcome, self.raised.replace(None)) {
            (Err(error), Some(raised)) if error.kind() == ErrorKind::Interrupted => Err(raised),
            (_, Some(raised)) if !raised.is_instance_of::<PyException>(python) => Err(raised),
            (Ok(value), _) => Ok(value),
            (Err(error), raised) => {
                let exception = convert::exception(python, &error)?;
                exception.set_cause(python, raised.filter(|_| error.kind() == ErrorKind::Host));
                Err(exception)
            }
        }
    }
}

#[pymethods]
impl Engine {
    #[new]
    #[pyo3(signature = (
        *, dialect="gtm", charset="utf8", grant=Vec::new(), routines=Vec::new(), database=None, input=None,
        capture_output=false, timeout=None, max_steps=None, max_memory=None, max_string=None, max_depth=None
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        python: Python<'_>,
        dialect: &str,
        charset: &str,
        grant: Vec<String>,
        routines: Vec<PathBuf>,
        database: Option<PathBuf>,
        input: Option<Bound<'_, PyAny>>,
        capture_output: bool,
        timeout: Option<f64>,
        max_steps: Option<u64>,
        max_memory: Option<usize>,
        max_string: Option<usize>,
        max_depth: Option<usize>,
    ) -> PyResult<Engine> {
        let raised = Raised::default();
        let mut builder = watch_signals(mlite::Engine::builder(), raised.clone())
            .dialect(choice(dialect, &[("gtm", Dialect::Gtm), ("objectscript", Dialect::ObjectScript)])?)
            .charset(choice(charset, &[("utf8", Charset::Utf8), ("bytes", Charset::Bytes)])?);
        for word in grant {
            builder = builder.grant(choice(
                &word,
                &[
                    ("files", Permission::Files),
                    ("processes", Permission::Processes),
                    ("environment", Permission::Environment),
                    ("network", Permission::Network),
                ],
            )?);
        }
        let timeout = timeout
            .map(Duration::try_from_secs_f64)
            .transpose()
            .map_err(|_| PyValueError::new_err("the timeout is not a number of seconds"))?;
        builder = to_values(input)?
            .iter()
            .fold(builder, |builder, text| builder.input(std::io::Cursor::new(text.bytes().into_owned())));
        builder = database.into_iter().fold(routines.into_iter().fold(builder, Builder::routines), Builder::database);
        builder = max_steps.into_iter().fold(timeout.into_iter().fold(builder, Builder::timeout), Builder::max_steps);
        builder =
            max_string.into_iter().fold(max_memory.into_iter().fold(builder, Builder::max_memory), Builder::max_string);
        builder = max_depth
            .into_iter()
            .fold(if capture_output { builder.capture_output() } else { builder }, Builder::max_depth);
        match python.detach(|| builder.build()) {
            Ok(engine) => Ok(Engine {
                interrupt: engine.interrupt_handle(),
                engine: Mutex::new(Some(engine)),
                raised,
                functions: Functions::default(),
            }),
            Err(error) => Err(convert::exception(python, &error)?),
        }
    }

    /// The value of an expression.
    fn eval(&self, python: Python<'_>, expression: &str) -> PyResult<Py<PyAny>> {
        from_value(python, &self.with(python, |engine| engine.eval(expression))?)
    }

    /// Runs commands.
    fn exec(&self, python: Python<'_>, commands: &str) -> PyResult<()> {
        self.with(python, |engine| engine.exec(commands))
    }

    /// Checks an expression or commands, for `run`.
    fn compile(&self, python: Python<'_>, source: &str) -> PyResult<Program> {
        self.with(python, |engine| engine.compile(source)).map(Program)
    }

    /// Runs a program.
    fn run(&self, python: Python<'_>, program: &Program) -> PyResult<Py<PyAny>> {
        from_value(python, &self.with(python, |engine| engine.run(&program.0))?)
    }

    /// Adds a routine. Its name may end in `.m`, `.mac`, `.inc` or `.cls`.
    fn load(&self, python: Python<'_>, name: &str, source: &str) -> PyResult<()> {
        self.with(python, |engine| engine.load(name, source))
    }

    /// Calls `label^routine` or `Package.Class.Method`.
    #[pyo3(signature = (entry, *arguments))]
    fn call(&self, python: Python<'_>, entry: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        let argument = |object: Bound<'_, PyAny>| match object.cast::<Reference>() {
            Ok(reference) => Ok(Argument::Reference(reference.get().0.clone())),
            Err(_) => to_value(&object).map(Argument::Value),
        };
        let arguments = arguments.iter().map(argument).collect::<PyResult<Vec<_>>>()?;
        from_value(python, &self.with(python, |engine| engine.call(entry, &arguments))?)
    }

    /// The value of a local or a global, or `None`.
    #[pyo3(signature = (name, *subscripts))]
    fn get(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Option<Py<PyAny>>> {
        let subscripts = to_values(subscripts)?;
        self.with(python, |engine| node(engine, name, &subscripts).get())?
            .map(|value| from_value(python, &value))
            .transpose()
    }

    /// Gives a value to a variable, or to its node `at` subscripts. A dict or a list replaces the node and all below it.
    #[pyo3(signature = (name, value, *, at=Vec::new()))]
    fn set(&self, python: Python<'_>, name: &str, value: &Bound<'_, PyAny>, at: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let (subscripts, tree) = (to_values(at)?, Tree::of(value, 0)?);
        self.with(python, |engine| match &tree {
            Tree::Leaf(value) => node(engine, name, &subscripts).set(value),
            branch => node(engine, name, &subscripts).write(branch),
        })
    }

    /// Removes a node and all below it.
    #[pyo3(signature = (name, *subscripts))]
    fn kill(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<()> {
        let subscripts = to_values(subscripts)?;
        self.with(python, |engine| node(engine, name, &subscripts).kill())
    }

    /// The subscripts of a node's children, in M's order.
    #[pyo3(signature = (name, *subscripts))]
    fn children(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Vec<Py<PyAny>>> {
        let subscripts = to_values(subscripts)?;
        self.with(python, |engine| node(engine, name, &subscripts).children())?
            .iter()
            .map(|subscript| from_value(python, subscript))
            .collect()
    }

    /// A node and all below it as a dict. A node that has children has its own value under the key `""`.
    #[pyo3(signature = (name, *subscripts))]
    fn tree(&self, python: Python<'_>, name: &str, subscripts: &Bound<'_, PyTuple>) -> PyResult<Py<PyAny>> {
        let mut subscripts = to_values(subscripts)?;
        self.with(python, |engine| Tree::read(engine, name, &mut subscripts))?.to_python(python)
    }

    /// Makes a callable available as `$&name(…)`. Its exception becomes an M error.
    fn register(&self, python: Python<'_>, name: &str, function: Py<PyAny>) -> PyResult<()> {
        let (raised, interrupt) = (self.raised.clone(), self.interrupt.clone());
        let (functions, key) = (self.functions.clone(), name.to_owned());
        let call = move |python: Python<'_>, values: &[Value]| {
            let arguments = values.iter().map(|value| from_value(python, value)).collect::<PyResult<Vec<_>>>()?;
            let result = functions.get(python, &key)?.into_bound(python).call1(PyTuple::new(python, arguments)?)?;
            (!result.is_none()).then(|| to_value(&result)).transpose()
        };
        let adapted = move |values: &[Value]| {
            Python::attach(|python| {
                call(python, values).map_err(|error| {
                    // No M trap may swallow KeyboardInterrupt or SystemExit.
                    if !error.is_instance_of::<PyException>(python) {
                        interrupt.interrupt();
                    }
                    (error.to_string(), raised.replace(Some(error))).0
                })
            })
        };
        self.with_slot(python, |slot| slot.as_mut().map(|engine| engine.register(name, adapted)).map(Ok))?;
        let replaced = self.functions.lock().insert(name.to_owned(), function);
        drop(replaced);
        Ok(())
    }

    /// What has been written since the last call, with `capture_output`.
    fn take_output(&self, python: Python<'_>) -> PyResult<Py<PyAny>> {
        from_value(python, &self.with(python, |engine| Ok(engine.take_output()))?.into())
    }

    /// A handle for another thread to stop this engine with.
    fn interrupt_handle(&self) -> Interrupt {
        Interrupt(self.interrupt.clone())
    }

    /// Rolls back an open transaction, releases locks and closes files.
    fn close(&self, python: Python<'_>) -> PyResult<()> {
        self.with_slot(python, |slot| Some(slot.take().map_or(Ok(()), mlite::Engine::close))).map(|()| self.__clear__())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        // The collector may not wait for a lock.
        let Ok(functions) = self.functions.0.try_lock() else { return Ok(()) };
        functions.values().try_for_each(|function| visit.call(function))
    }

    fn __clear__(&self) {
        let functions = std::mem::take(&mut *self.functions.lock());
        drop(functions);
    }

    fn __enter__(this: Py<Engine>) -> Py<Engine> {
        this
    }

    #[pyo3(signature = (*_details))]
    fn __exit__(&self, python: Python<'_>, _details: &Bound<'_, PyTuple>) -> PyResult<()> {
        self.close(python)
    }
}

#[pymodule]
mod _mlite {
    #[pymodule_export]
    use super::{Engine, Interrupt, Program, Reference};
}
