//! An engine's settings, and what can be done with it only while it is doing nothing else.

use std::path::PathBuf;
use std::sync::Arc;

use mlite::{Charset, Dialect, Permission};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyWeakrefReference};

use crate::access::{Access, Core};
use crate::callbacks::{Callbacks, Role};
use crate::context::{Context, Program};
use crate::convert::{from_value, to_duration, to_value};
use crate::errors::exception;
use crate::functions::Function;
use crate::streams::read_method;

const DIALECTS: [(&str, Dialect); 2] = [("gtm", Dialect::Gtm), ("objectscript", Dialect::ObjectScript)];
const CHARSETS: [(&str, Charset); 2] = [("utf8", Charset::Utf8), ("bytes", Charset::Bytes)];
const PERMISSIONS: [(&str, Permission); 4] = [
    ("files", Permission::Files),
    ("processes", Permission::Processes),
    ("environment", Permission::Environment),
    ("network", Permission::Network),
];

fn choice<T: Copy>(word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let unknown = || {
        PyValueError::new_err(format!(
            "{word:?} is none of {:?}",
            choices.iter().map(|choice| choice.0).collect::<Vec<_>>()
        ))
    };
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(unknown)
}

fn at_most_one(names: &str, first: bool, second: bool) -> PyResult<()> {
    if first && second { Err(PyValueError::new_err(format!("give {names}, and not both"))) } else { Ok(()) }
}

/// Stops an engine from another thread.
#[pyclass(frozen, module = "mlite")]
pub struct Interrupt(mlite::Interrupt);

#[pymethods]
impl Interrupt {
    /// Ends the script that is running, or else the next one.
    fn interrupt(&self) {
        self.0.interrupt();
    }
}

/// One M process. It can reach no file, process, socket or environment variable that it is not granted.
#[pyclass(frozen, extends = Context, module = "mlite")]
pub struct Engine;

fn access<'a>(engine: &'a Bound<'_, Engine>) -> &'a Access {
    &engine.as_super().get().access
}

fn at_rest<T: Send>(
    engine: &Bound<'_, Engine>,
    action: impl FnOnce(&mut mlite::Engine) -> mlite::Result<T> + Send,
) -> PyResult<T> {
    access(engine).core.get().at_rest(engine.py(), action)
}

#[pymethods]
impl Engine {
    #[new]
    #[pyo3(signature = (
        *, dialect="gtm", charset="utf8", short_circuit=false, grant=Vec::new(), routines=Vec::new(), search_path=None,
        resolver=None, database=None, read_only=false, store=None, job_program=None, input=None, standard_input=false,
        output=None, capture_output=false, timeout=None, interrupt_when=None, max_steps=None, max_memory=None,
        max_string=None, max_depth=None
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        python: Python<'_>,
        dialect: &str,
        charset: &str,
        short_circuit: bool,
        grant: Vec<String>,
        routines: Vec<PathBuf>,
        search_path: Option<&str>,
        resolver: Option<Py<PyAny>>,
        database: Option<PathBuf>,
        read_only: bool,
        store: Option<Py<PyAny>>,
        job_program: Option<PathBuf>,
        input: Option<Bound<'_, PyAny>>,
        standard_input: bool,
        output: Option<Py<PyAny>>,
        capture_output: bool,
        timeout: Option<f64>,
        interrupt_when: Option<Py<PyAny>>,
        max_steps: Option<u64>,
        max_memory: Option<usize>,
        max_string: Option<usize>,
        max_depth: Option<usize>,
    ) -> PyResult<PyClassInitializer<Engine>> {
        at_most_one("database or store", database.is_some(), store.is_some())?;
        at_most_one("input or standard_input", input.is_some(), standard_input)?;
        at_most_one("output or capture_output", output.is_some(), capture_output)?;
        let callbacks = Arc::new(Callbacks::default());
        let mut builder = mlite::Engine::builder()
            .dialect(choice(dialect, &DIALECTS)?)
            .charset(choice(charset, &CHARSETS)?)
            .short_circuit(short_circuit)
            .read_only(read_only)
            .interrupt_when(callbacks.clone().watcher(interrupt_when.is_some()));
        if let Some(condition) = interrupt_when {
            callbacks.keep(Role::Condition, condition);
        }
        for word in grant {
            builder = builder.grant(choice(&word, &PERMISSIONS)?);
        }
        for path in routines {
            builder = builder.routines(path);
        }
        if let Some(resolver) = resolver {
            let resolver = callbacks.keep(Role::Resolver, resolver);
            builder =
                builder.resolver(move |name| resolver.invoke(|resolve| resolve.call1((name,))?.extract()).ok()?);
        }
        if let Some(input) = input {
            builder = if input.hasattr("read")? {
                builder.input(callbacks.keep(Role::Input, read_method(&input)?))
            } else {
                builder.input(std::io::Cursor::new(to_value(&input)?.bytes().into_owned()))
            };
        }
        if let Some(list) = search_path {
            builder = builder.search_path(list);
        }
        if let Some(path) = database {
            builder = builder.database(path);
        }
        if let Some(store) = store {
            builder = builder.store(callbacks.keep(Role::Store, store));
        }
        if let Some(path) = job_program {
            builder = builder.job_program(path);
        }
        if let Some(output) = output {
            builder = builder.output(callbacks.keep(Role::Output, output));
        }
        if let Some(timeout) = to_duration(timeout)? {
            builder = builder.timeout(timeout);
        }
        if let Some(steps) = max_steps {
            builder = builder.max_steps(steps);
        }
        if let Some(bytes) = max_memory {
            builder = builder.max_memory(bytes);
        }
        if let Some(bytes) = max_string {
            builder = builder.max_string(bytes);
        }
        if let Some(levels) = max_depth {
            builder = builder.max_depth(levels);
        }

        if standard_input {
            builder = builder.standard_input();
        }
        if capture_output {
            builder = builder.capture_output();
        }
        let built = python.detach(|| builder.build());
        if let Some(whole) = callbacks.take_raised().whole {
            return Err(whole);
        }
        let core = match built {
            Ok(engine) => Py::new(python, Core::new(engine, callbacks))?,
            Err(error) => return Err(exception(python, &error)?),
        };
        Ok(PyClassInitializer::from(Context { access: Access::to(core) }).add_subclass(Engine))
    }

    /// The dialect of the text given to `eval`, `exec` and `compile`. A routine keeps its own.
    #[getter]
    fn dialect(this: &Bound<'_, Engine>) -> PyResult<Option<&'static str>> {
        let dialect = at_rest(this, |engine| Ok(engine.dialect()))?;
        Ok(DIALECTS.iter().find(|known| known.1 == dialect).map(|known| known.0))
    }

    #[setter]
    fn set_dialect(this: &Bound<'_, Engine>, dialect: &str) -> PyResult<()> {
        let dialect = choice(dialect, &DIALECTS)?;
        at_rest(this, |engine| {
            engine.set_dialect(dialect);
            Ok(())
        })
    }

    /// The status of the HALT or ZHALT that ended the last run, if one did.
    #[getter]
    fn exit_status(this: &Bound<'_, Engine>) -> PyResult<Option<u8>> {
        at_rest(this, |engine| Ok(engine.exit_status()))
    }

    /// Checks an expression or commands, for `run`.
    fn compile(this: &Bound<'_, Engine>, source: &str) -> PyResult<Program> {
        at_rest(this, |engine| engine.compile(source)).map(Program)
    }

    /// Adds a routine. Its name may end in `.m`, `.mac`, `.inc` or `.cls`.
    fn load(this: &Bound<'_, Engine>, name: &str, source: &str) -> PyResult<()> {
        at_rest(this, |engine| engine.load(name, source))
    }

    /// Adds the routine, class or archive in a file. It needs no permission.
    fn load_file(this: &Bound<'_, Engine>, path: PathBuf) -> PyResult<()> {
        at_rest(this, |engine| engine.load_file(path))
    }

    /// Loads a file and runs it from its first line, with `command_line` in `$ZCMDLINE`.
    #[pyo3(signature = (path, command_line=""))]
    fn run_file(this: &Bound<'_, Engine>, path: PathBuf, command_line: &str) -> PyResult<()> {
        at_rest(this, |engine| engine.run_file(path, command_line))
    }

    /// Runs an entry reference such as `label+1^routine` as level 0, with `command_line` in `$ZCMDLINE`.
    #[pyo3(signature = (entry, command_line=""))]
    fn run_entry(this: &Bound<'_, Engine>, entry: &str, command_line: &str) -> PyResult<()> {
        at_rest(this, |engine| engine.run_entry(entry, command_line))
    }

    /// Every error and warning in a file of routines or a class, which is neither run nor loaded.
    fn check(this: &Bound<'_, Engine>, path: PathBuf) -> PyResult<Vec<PyErr>> {
        at_rest(this, |engine| engine.check(path))?.iter().map(|error| exception(this.py(), error)).collect()
    }

    /// Stores the nodes of a binary file in ZWR or GO, all of them or none, and counts them.
    fn import_globals(this: &Bound<'_, Engine>, file: &Bound<'_, PyAny>) -> PyResult<u64> {
        let name: PathBuf = file.getattr("name").and_then(|name| name.extract()).unwrap_or_else(|_| "input".into());
        let (callbacks, read) = (&access(this).core.get().callbacks, read_method(file)?);
        at_rest(this, |engine| engine.import(name, callbacks.passing(read)))
    }

    /// Writes globals to a binary file in ZWR, from one snapshot, and counts their nodes: those named, with `*` as a
    /// wildcard, or all if none is.
    #[pyo3(signature = (file, *names))]
    fn export_globals(this: &Bound<'_, Engine>, file: &Bound<'_, PyAny>, names: Vec<String>) -> PyResult<u64> {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let (callbacks, write) = (&access(this).core.get().callbacks, file.getattr("write")?.unbind());
        at_rest(this, |engine| engine.export(&names, callbacks.passing(write)))
    }

    /// Makes a callable available as `$&name(…)`. Its exception becomes an M error.
    ///
    /// With `context`, its first argument is a `Context` that lasts for the call, and `.array` comes as a `Node`.
    #[pyo3(signature = (name, function, *, context=false))]
    fn register(this: &Bound<'_, Engine>, name: &str, function: Py<PyAny>, context: bool) -> PyResult<()> {
        let (core, role) = (access(this).core.bind(this.py()), Role::Function(name.to_owned()));
        let adapter =
            Function { core: PyWeakrefReference::new(core)?.unbind(), role: role.clone(), takes_context: context };
        at_rest(this, |engine| {
            engine.register_with_context(name, move |context, values| adapter.call(context, values));
            Ok(())
        })?;
        core.get().callbacks.keep(role, function);
        Ok(())
    }

    /// What has been written since the last call, with `capture_output`.
    fn take_output(this: &Bound<'_, Engine>) -> PyResult<Py<PyAny>> {
        from_value(this.py(), access(this), &at_rest(this, |engine| Ok(engine.take_output()))?.into())
    }

    /// A handle for another thread to stop this engine with.
    fn interrupt_handle(this: &Bound<'_, Engine>) -> Interrupt {
        Interrupt(access(this).core.get().interrupt.clone())
    }

    /// Rolls back an open transaction, releases locks and closes files.
    fn close(this: &Bound<'_, Engine>) -> PyResult<()> {
        access(this).core.get().close(this.py())
    }

    fn __enter__(this: Py<Engine>) -> Py<Engine> {
        this
    }

    #[pyo3(signature = (*_details))]
    fn __exit__(this: &Bound<'_, Engine>, _details: &Bound<'_, PyTuple>) -> PyResult<()> {
        Engine::close(this)
    }
}
