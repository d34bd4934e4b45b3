//! The public API.

mod builder;
mod context;
mod database;
mod entries;
mod error;
mod function;
mod lock;
mod object;
mod program;
mod scopes;
mod serde;
mod store;
pub mod tools;
mod value;
mod variable;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use builder::{Builder, Permission};
pub use context::{Argument, Context};
pub use entries::{Cursor, Entries, Entry};
pub use error::{Error, ErrorKind, Place, Result};
pub use function::HostFunction;
pub use lock::Lock;
pub use object::Object;
pub use program::Program;
pub use scopes::Limits;
pub use store::Store;
pub use value::{FromValue, IntoValue, Value};
pub use variable::Variable;

use crate::compile::{self, Fragment, Symbols};
use crate::fault::code;
use crate::mode::Dialect;
use crate::store::zwr::{self, Notation};
use crate::syntax::ast::Goal;
use crate::syntax::file::{Document, Kind};
use crate::syntax::{self, Keyword, is_name};
use crate::text::lines;
use crate::vm::{self, Machine};

/// One M process: its variables, routines, devices and locks.
///
/// An engine is `Send`, and shares nothing with another unless they open the same database. After any error it can go
/// on being used. Dropping it rolls back an open transaction, releases its locks and closes its files.
pub struct Engine {
    machine: Box<Machine>,
    /// The lines of the routine that has been typed at a prompt.
    typed: Vec<u8>,
}

/// Stops an engine from another thread. See [`Engine::interrupt_handle`].
#[derive(Clone, Debug)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Ends the script that is running, or else the next one, with [`ErrorKind::Interrupted`]. A script that fails or
    /// halts before it notices uses the interrupt up all the same, and so does a wait of [`Variable::lock`] that it ends.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Engine").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}

impl Engine {
    /// An engine for the gtm dialect, with globals in memory. It writes to standard output, has no input, and is
    /// granted nothing.
    pub fn new() -> Engine {
        Builder::default().assemble()
    }

    /// For an engine with other settings.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// The dialect of the text given to [`Engine::eval`], [`Engine::exec`] and [`Engine::compile`].
    pub fn dialect(&self) -> Dialect {
        self.machine.host.dialect
    }

    /// Changes that dialect. A routine keeps its own.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.machine.host.dialect = dialect;
    }

    /// The engine in the form that a host function and a transaction get, so that the same code can serve all three.
    #[inline(always)]
    pub fn context(&mut self) -> Context<'_> {
        Context { machine: &mut self.machine }
    }

    /// The value of an expression.
    ///
    /// ```
    /// assert_eq!(mlite::Engine::new().eval(".1+.2")?, ".3");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn eval(&mut self, expression: impl AsRef<[u8]>) -> Result<Value> {
        self.context().eval(expression)
    }

    /// Runs commands: one line, or several without labels. A HALT is no error here; see [`Engine::exit_status`].
    pub fn exec(&mut self, commands: impl AsRef<[u8]>) -> Result<()> {
        self.context().exec(commands)
    }

    /// Checks the syntax of an expression, or of commands that may end in `QUIT value`, for [`Engine::run`].
    pub fn compile(&self, source: impl AsRef<[u8]>) -> Result<Program> {
        Program::new(source.as_ref().trim_ascii(), self.dialect(), self.machine.routines.options())
    }

    /// Runs a program, which any engine may have compiled. Commands that give no value give the empty string.
    #[inline]
    pub fn run(&mut self, program: &Program) -> Result<Value> {
        self.context().run(program)
    }

    /// Calls `label^routine` or `Package.Class.Method`. One that gives no value gives the empty string.
    ///
    /// ```
    /// use mlite::Argument;
    ///
    /// let mut m = mlite::Engine::new();
    /// m.load("dose", "scale(mg,total) set total=total+mg quit mg*2")?;
    /// m.set("sum", 1)?;
    /// assert_eq!(m.call("scale^dose", &[20.into(), Argument::Reference("sum".into())])?, "40");
    /// assert_eq!(m.get("sum")?.unwrap(), "21");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn call(&mut self, entry: &str, arguments: &[Argument]) -> Result<Value> {
        self.context().call(entry, arguments)
    }

    /// An object that a script or [`Engine::call`] has made, for calling its methods and reaching its properties.
    pub fn object(&mut self, object: &Value) -> Object<'_> {
        Object::new(self.context(), object)
    }

    /// Adds a routine, in the place of any other of that name. Its bad lines raise errors when they are reached.
    ///
    /// `name` may end in `.m`, `.mac`, `.int`, `.inc` or `.cls` to say what the source is. Otherwise it is a routine in
    /// the engine's dialect.
    pub fn load(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<()> {
        let document = self.document(name, source.as_ref())?;
        self.machine.load(document, None);
        Ok(())
    }

    fn document(&self, name: &str, source: &[u8]) -> Result<Document> {
        let typed = name.rsplit_once('.').and_then(|(stem, extension)| {
            Some((stem, Kind::of_extension(extension.as_bytes()).filter(|&kind| kind != Kind::Archive)?))
        });
        let (name, kind) = typed.unwrap_or((name, Kind::of_dialect(self.dialect())));
        if !is_name(name.as_bytes(), true) {
            return Err(code::RTNNAME.because(format!("{name:?} is not the name of a routine")).into());
        }
        Ok(Document::new(name.into(), kind, lines::decode(source.to_vec(), self.machine.context.charset)))
    }

    /// Adds the routine, class or archive in a file. This is the host's act, and needs no permission.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.load_documents(path.as_ref()).map(drop)
    }

    /// Every error and warning in a file of routines or a class, which is neither run nor loaded.
    pub fn check(&mut self, path: impl AsRef<Path>) -> Result<Vec<Error>> {
        let (path, mut all) = (path.as_ref(), Vec::new());
        for document in vm::read_documents(path, self.machine.context.charset, self.dialect())? {
            all.extend(self.check_document(document, Some(path)));
        }
        Ok(all)
    }

    fn check_document(&mut self, document: Document, path: Option<&Path>) -> Vec<Error> {
        Error::all_in(&self.compile_document(document, path))
    }

    /// Code to look at, which cannot be run.
    fn compile_document(&mut self, document: Document, path: Option<&Path>) -> compile::Code {
        let Machine { routines, context, .. } = &mut *self.machine;
        let source = Arc::new(routines.library_mut().source(document, path, context));
        let tree = syntax::parse(&source.text, source.dialect, Goal::Routine);
        compile::compile(&source, &tree, None, routines.options(), &mut Symbols::default())
    }

    /// Gives the code of the first.
    fn load_documents(&mut self, path: &Path) -> Result<Option<u32>> {
        let documents = vm::read_documents(path, self.machine.context.charset, self.dialect())?;
        let mut first = None;
        for document in documents.into_iter().rev() {
            first = self.machine.load(document, Some(path));
        }
        Ok(first)
    }

    /// Loads a file and runs it from its first line, with `command_line` in `$ZCMDLINE`.
    pub fn run_file(&mut self, path: impl AsRef<Path>, command_line: impl AsRef<[u8]>) -> Result<()> {
        let path = path.as_ref();
        let refusal = || {
            code::ZLINKFILE
                .because(format!("{} has no first line to run", path.display()))
                .with_hint("call a class method with: exec 'do ##class(Package.Name).Method()'")
        };
        let id = self.load_documents(path)?.filter(|_| Kind::of_path(path) != Some(Kind::Class)).ok_or_else(refusal)?;
        self.machine.process.announce(&format!("^{}", syntax::file::routine_name(path)), command_line.as_ref());
        let ending = self.machine.run_routine(id);
        self.context().outcome(ending).map(drop)
    }

    /// Runs an entry reference such as `^routine` or `label+1^routine` as level 0, with `command_line` in `$ZCMDLINE`.
    pub fn run_entry(&mut self, entry: impl AsRef<[u8]>, command_line: impl AsRef<[u8]>) -> Result<()> {
        let entry = [if entry.as_ref().contains(&b'^') { &b""[..] } else { b"^" }, entry.as_ref()].concat();
        self.machine.process.announce(&String::from_utf8_lossy(&entry), command_line.as_ref());
        // Only ObjectScript has dots in the name of a routine.
        let dialect = if entry.split(|&byte| byte == b'(').next().is_some_and(|name| name.contains(&b'.')) {
            Dialect::ObjectScript
        } else {
            Dialect::Gtm
        };
        let ending = self.machine.run_text(&entry, Fragment::Arguments(Keyword::Do), dialect);
        self.context().outcome(ending).map(drop)
    }

    /// The status of the HALT or ZHALT that ended the last run, if one did.
    pub fn exit_status(&self) -> Option<u8> {
        self.machine.host.exit_status
    }

    /// The value of a variable without subscripts, local or global; `None` if it has none.
    pub fn get(&mut self, name: &str) -> Result<Option<Value>> {
        self.context().get(name)
    }

    /// Gives a value to a variable without subscripts, local or global. The value is data, and is never run.
    #[inline(always)]
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<()> {
        self.context().set(name, value)
    }

    /// A variable, local or global, to reach by subscripts.
    pub fn variable<'a>(&'a mut self, name: &'a str) -> Variable<'a> {
        Variable::new(&mut self.machine, name)
    }

    /// Makes a closure callable as `$&name(…)`. Its error, or its panic, becomes an M error.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.register("parse", |text: String| u8::from_str_radix(&text, 2));
    /// assert_eq!(m.eval(r#"$&parse("101")"#)?, "5");
    /// assert_eq!(m.eval("$&parse(2)").unwrap_err().code(), "HOSTERROR");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn register<Arguments>(&mut self, name: &str, function: impl HostFunction<Arguments>) {
        self.machine.objects.register(name, function::adapt(name, function));
    }

    /// The same for a function that uses the engine while it runs: see [`Context`]. An argument that was left out is the
    /// empty string. It is `Fn` because what it runs may call it again, to a depth of 200.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.register_with_context("times", |m, arguments| {
    ///     let [count, commands] = arguments else { return Err(mlite::Error::host("it takes a count and commands")) };
    ///     for _ in 0..count.to::<u32>()? {
    ///         m.exec(commands.bytes())?;
    ///     }
    ///     Ok(mlite::Value::default())
    /// });
    /// m.exec(r#"set dose=5 do &times(3,"set dose=dose*2")"#)?;
    /// assert_eq!(m.eval("dose")?, "40");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn register_with_context(
        &mut self,
        name: &str,
        function: impl Fn(&mut Context<'_>, &[Value]) -> Result<Value> + Send + Sync + 'static,
    ) {
        self.machine.objects.register(name, function::adapt_with_context(name, function));
    }

    /// Does `work` whole or not at all, and again after a conflict: see [`Context::transaction`].
    pub fn transaction<T>(&mut self, work: impl FnMut(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.context().transaction(work)
    }

    /// Reads one state of the globals: see [`Context::snapshot`].
    pub fn snapshot<T>(&mut self, read: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.context().snapshot(read)
    }

    /// Makes some calls under other limits: see [`Context::with_limits`].
    pub fn with_limits<T>(&mut self, limits: Limits, work: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.context().with_limits(limits, work)
    }

    /// Waits until what has been written is on disk: see [`Context::sync`].
    pub fn sync(&mut self) -> Result<()> {
        self.context().sync()
    }

    /// A handle for another thread, or a signal handler, to stop this engine with.
    pub fn interrupt_handle(&self) -> Interrupt {
        Interrupt(self.machine.context.meter.interrupt_flag().clone())
    }

    /// What has been written since the last call, if the engine was built with [`Builder::capture_output`].
    pub fn take_output(&mut self) -> Vec<u8> {
        self.machine.devices.principal().take_output()
    }

    fn notation(&mut self) -> Notation {
        self.machine.begin(self.dialect());
        Notation {
            charset: self.machine.context.charset,
            dialect: self.dialect(),
            max_string: self.machine.context.string_limit(),
        }
    }

    /// Stores the nodes of a ZWR or GO file, all of them or none, and counts them. Nothing in it is run.
    /// `name` is what an error calls the file.
    pub fn import(&mut self, name: impl AsRef<Path>, mut input: impl Read) -> Result<u64> {
        let notation = self.notation();
        let name = name.as_ref();
        self.machine.note_host_write();
        zwr::import(&mut self.machine.globals, &mut input, notation, &self.machine.context.meter).map_err(
            |(fault, line)| {
                Error::in_file(fault, name, line).during(format!("nothing of {} was stored", name.display()))
            },
        )
    }

    /// Writes globals in ZWR from one snapshot, and counts their nodes: those named, with or without their carets
    /// and with `*` as a wildcard, or all if none is.
    pub fn export(&mut self, globals: &[&str], mut output: impl Write) -> Result<u64> {
        let (notation, names) =
            (self.notation(), globals.iter().map(|name| name.trim_start_matches('^').as_bytes()).collect::<Vec<_>>());
        if let Some(name) = names.iter().find(|name| {
            name.is_empty() || !name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"%.*?".contains(byte))
        }) {
            return Err(code::GBLNAME
                .because(format!("{:?} is not the name of a global", bstr::BStr::new(name)))
                .into());
        }
        let (globals, meter) = (&mut self.machine.globals, &self.machine.context.meter);
        let count = globals.in_snapshot(meter, |globals| zwr::export(globals, &names, &mut output, notation, meter));
        Ok(globals.pause(meter).and(count)?)
    }

    /// Does what dropping does, and ends an unfinished line of output as GT.M does at exit; but reports a failure.
    ///
    /// It is one, `TPOPEN`, if the host has written to a global in a transaction that a script left open, since that
    /// write is now rolled back.
    pub fn close(mut self) -> Result<()> {
        self.end()
    }

    fn end(&mut self) -> Result<()> {
        let closed = self.machine.close();
        Ok(closed.and(self.machine.with_devices(|devices, scope| devices.principal().end_line(scope)))?)
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        // Whoever wants to hear of a failure calls `close`.
        let _ = self.machine.close();
    }
}
