//! An engine's settings.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use super::store::Adapter;
use super::{Engine, Result, Store, database};
use crate::builtins::Context;
use crate::compile::Options;
use crate::device::{Devices, Input, Output, Permissions};
use crate::fault::code;
use crate::mode::{Charset, Dialect};
use crate::store::{Globals, Grouped};
use crate::system::paths;
use crate::value::Value;
use crate::vm::{self, Limits, Machine, Resolver};

/// Something outside the engine that a script may be allowed to use.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Permission {
    /// OPEN of files, `$ZPARSE`, `$ZSEARCH`, `$ZDIRECTORY`, ZLINK of a path, and SET of `$ZROUTINES`.
    ///
    /// It gives every file that the process's user may read or write: keys, the database's own files, and programs and
    /// profiles that will be run later. Only a process's environment and memory under `/proc` need more.
    Files,
    /// ZSYSTEM, PIPE devices, JOB, `$ZSIGPROC` and `$ZGETJPI`, and `/proc/PID/mem`.
    ///
    /// It implies everything: a shell can do all that the other permissions allow, and a job has files and the
    /// environment even if its parent has not.
    Processes,
    /// `$ZTRNLNM`, `$variable` in the names of files, and `/proc/PID/environ`.
    Environment,
    /// SOCKET devices: connecting to any host, and listening. A LOCAL socket needs [`Permission::Files`] too.
    Network,
}

/// The settings of an [`Engine`] to be. Each limit on a run starts anew at each call of the engine.
///
/// ```
/// use std::time::Duration;
///
/// let mut m = mlite::Engine::builder().timeout(Duration::from_millis(20)).max_memory(1 << 20).build()?;
/// let error = m.exec(r#"set $etrap="set $ecode=""""" for  set x=1"#).unwrap_err();
/// assert_eq!(error.kind(), mlite::ErrorKind::Limit);
/// # Ok::<(), mlite::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Builder {
    dialect: Dialect,
    options: Options,
    limits: Limits,
    max_string: Option<usize>,
    permissions: Permissions,
    input: Input,
    output: Output,
    routines: Vec<PathBuf>,
    resolver: Option<Resolver>,
    database: Option<PathBuf>,
    is_read_only: bool,
    store: Option<Box<dyn Store>>,
    job_program: Option<PathBuf>,
    watch: Option<Box<dyn Fn() -> bool + Send>>,
}

impl Builder {
    /// The dialect of the host's own text. The default is [`Dialect::Gtm`].
    pub fn dialect(self, dialect: Dialect) -> Builder {
        Builder { dialect, ..self }
    }

    /// What a character is. The default is [`Charset::Utf8`].
    pub fn charset(mut self, charset: Charset) -> Builder {
        self.options.charset = charset;
        self
    }

    /// Whether `&` and `!` skip an operand that has side effects, as GT.M does by default and the standard does not.
    pub fn short_circuit(mut self, is_on: bool) -> Builder {
        self.options.short_circuit = is_on;
        self
    }

    /// Lets scripts use something outside the engine.
    pub fn grant(mut self, permission: Permission) -> Builder {
        match permission {
            Permission::Files => self.permissions.files = true,
            Permission::Processes => self.permissions.processes = true,
            Permission::Environment => self.permissions.environment = true,
            Permission::Network => self.permissions.network = true,
        }
        self
    }

    /// Looks for routines, classes and include files in a folder, or in a `%RO` or XML archive, after any added before.
    /// ObjectScript that is not where its name says is found anywhere under the folder, by the name that it declares.
    pub fn routines(mut self, path: impl Into<PathBuf>) -> Builder {
        self.routines.push(path.into());
        self
    }

    /// The same for the source folders of a list in the form of GT.M's `$ZROUTINES`.
    pub fn search_path(mut self, list: impl AsRef<[u8]>) -> Builder {
        for folder in vm::parse_search_path(list.as_ref()) {
            self.routines.push(paths::from_bytes(folder));
        }
        self
    }

    /// Asks the host for source before any folder. It is given names such as `DEMO.m`, `Demo.mac`, `Demo.inc` and
    /// `Package.Name.cls`, and answers `None` for those that it lacks.
    pub fn resolver(self, resolver: impl FnMut(&str) -> Option<String> + Send + 'static) -> Builder {
        Builder { resolver: Some(Box::new(resolver)), ..self }
    }

    /// Keeps globals in a database file, which is created if need be, and which other engines and processes may share.
    ///
    /// A URL that starts with `postgres://` or `postgresql://` keeps them in PostgreSQL, if the feature `postgres` is on.
    /// It has libpq's form, and nothing is taken from the environment.
    pub fn database(self, path: impl Into<PathBuf>) -> Builder {
        Builder { database: Some(path.into()), store: None, ..self }
    }

    /// Whether the database is opened only for reading. It must then exist, none of its files is written, and a write
    /// to a global raises `DBPRIVERR`.
    pub fn read_only(self, is_read_only: bool) -> Builder {
        Builder { is_read_only, ..self }
    }

    /// Keeps globals in a store of the host's.
    pub fn store(self, store: impl Store + 'static) -> Builder {
        Builder { database: None, store: Some(Box::new(store)), ..self }
    }

    /// The `mlite` program that JOB starts. JOB also needs a database and [`Permission::Processes`].
    pub fn job_program(self, path: impl Into<PathBuf>) -> Builder {
        Builder { job_program: Some(path.into()), ..self }
    }

    /// Where READ reads. The engine's limits cannot end a `read` that blocks.
    pub fn input(self, reader: impl Read + Send + 'static) -> Builder {
        Builder { input: Input::Reader(Box::new(reader)), ..self }
    }

    /// Lets READ read the process's standard input, with timeouts, and key by key if it is a terminal. If it is
    /// a TCP connection, as under inetd, the principal device is a SOCKET device.
    pub fn standard_input(self) -> Builder {
        Builder { input: Input::Standard, ..self }
    }

    /// Where WRITE writes, in the place of standard output. It is flushed before each return to the host.
    pub fn output(self, writer: impl Write + Send + 'static) -> Builder {
        Builder { output: Output::Writer(Box::new(writer)), ..self }
    }

    /// Keeps what is written for [`Engine::take_output`].
    pub fn capture_output(self) -> Builder {
        Builder { output: Output::Captured(Vec::new()), ..self }
    }

    /// The longest that a run may take, and outside a run the longest wait for another process.
    pub fn timeout(mut self, timeout: Duration) -> Builder {
        self.limits.time = Some(timeout);
        self
    }

    /// Interrupts a script when `condition` gives true. It is asked on the script's own thread, every few thousand
    /// steps and every few milliseconds of a wait, so it must be quick.
    pub fn interrupt_when(self, condition: impl Fn() -> bool + Send + 'static) -> Builder {
        Builder { watch: Some(Box::new(condition)), ..self }
    }

    /// The most steps of a run. A step is a pass of a loop, a call, or about as much work in a builtin.
    pub fn max_steps(mut self, steps: u64) -> Builder {
        self.limits.steps = Some(steps);
        self
    }

    /// The most bytes that variables, globals in memory, compiled code and captured output may take.
    pub fn max_memory(mut self, bytes: usize) -> Builder {
        self.limits.memory = Some(bytes);
        self
    }

    /// The most bytes in a string, up to 1 GiB. The default is each dialect's own limit.
    pub fn max_string(self, bytes: usize) -> Builder {
        Builder { max_string: Some(bytes.min(Value::MAX_LENGTH - 1)), ..self }
    }

    /// The most levels of DO, XECUTE and `$$`. The default is 10,000.
    pub fn max_depth(mut self, levels: usize) -> Builder {
        self.limits.depth = levels.min(Limits::DEEPEST);
        self
    }

    /// Fails if the database or an archive cannot be opened.
    pub fn build(mut self) -> Result<Engine> {
        let routines = std::mem::take(&mut self.routines);
        let database = self.database.take();
        let program = self.job_program.take();
        let store = self.store.take();
        let is_read_only = self.is_read_only;
        let mut engine = self.assemble();
        let machine = &mut engine.machine;
        machine.context.meter.start_errand(machine.limits.time);
        match (database, store) {
            (Some(place), _) => database::attach(machine, &place, is_read_only, program)?,
            _ if is_read_only => return Err(code::DBPRIVERR.because("only a database can be opened read-only").into()),
            (None, Some(store)) => machine.globals = Globals::new(Box::new(Grouped::new(Adapter(store)))),
            (None, None) => {}
        }
        for path in routines {
            machine.routines.library_mut().add(&path, machine.context.charset)?;
        }
        Ok(engine)
    }

    pub(super) fn assemble(self) -> Engine {
        let mut context = Context::new(self.options.charset, self.dialect);
        context.max_string = self.max_string;
        context.host.permissions = self.permissions;
        context.meter.watch = self.watch;
        let has_standard_input = matches!(self.input, Input::Standard);
        let mut machine = Box::new(Machine::new(context, self.options, Devices::new(self.input, self.output)));
        if has_standard_input {
            machine.with_devices(|devices, scope| devices.principal().take_standard_socket(false, scope));
        }
        machine.limits = self.limits;
        machine.routines.library_mut().set_resolver(self.resolver);
        Engine { machine, typed: Vec::new() }
    }
}
