//! mlite as a C library.
//!
//! # Safety
//! Every function has the same contract. A pointer to an engine, a builder, a program, a call or an interrupt is null
//! or one that this library gave and that has not been freed. Any other pointer is valid for its length, or if it has
//! none is null or a NUL-terminated string. One thread at a time uses an engine, and never from within its callbacks.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use mlite::tools::system::paths;
use mlite::{Argument, Builder, Charset, Dialect, Engine, ErrorKind, Interrupt, Permission, Program, Value, Variable};

/// The call succeeded.
pub const MLITE_OK: c_int = 0;
/// The variable has no value, or no more children. This is no error.
pub const MLITE_UNDEFINED: c_int = 1;
/// An M error that the script did not trap.
pub const MLITE_ERROR: c_int = 2;
/// Code that does not parse.
pub const MLITE_SYNTAX: c_int = 3;
/// A limit was passed.
pub const MLITE_LIMIT: c_int = 4;
/// `mlite_interrupt` was called.
pub const MLITE_INTERRUPTED: c_int = 5;
/// The script tried what it was not granted.
pub const MLITE_PERMISSION: c_int = 6;
/// A null pointer, a name that is not UTF-8, or an unknown option.
pub const MLITE_MISUSE: c_int = 7;
/// A fault in mlite itself. Free the engine.
pub const MLITE_INTERNAL: c_int = 8;

/// Bytes, which need not end in NUL. Those that an engine gives last until its next call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mlite_bytes {
    pub data: *const c_char,
    pub length: usize,
}

/// One M process.
pub struct mlite_engine {
    engine: Option<Engine>,
    result: Vec<u8>,
    /// The code, the message and the report of the last error.
    error: [CString; 3],
}

/// The settings of an engine to be.
pub struct mlite_builder(Builder);

/// Compiled text, which engines on any threads may share.
pub struct mlite_program(Program);

/// Stops an engine from another thread or a signal handler. It may outlive the engine.
pub struct mlite_interrupt_handle(Interrupt);

/// One call of a host function.
pub struct mlite_reply(Vec<u8>);

/// A host function. It passes its value to `mlite_return` and gives 0; or it passes a message and gives anything else.
pub type mlite_function = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        arguments: *const mlite_bytes,
        count: usize,
        reply: *mut mlite_reply,
    ) -> c_int,
>;

enum Failure {
    M(mlite::Error),
    Misuse,
}

impl From<mlite::Error> for Failure {
    fn from(error: mlite::Error) -> Failure {
        Failure::M(error)
    }
}

impl mlite_bytes {
    fn of(bytes: &[u8]) -> mlite_bytes {
        mlite_bytes { data: bytes.as_ptr().cast(), length: bytes.len() }
    }

    unsafe fn get<'a>(self) -> Result<&'a [u8], Failure> {
        // SAFETY: the caller's contract.
        unsafe { slice(self.data.cast(), self.length) }
    }
}

unsafe fn slice<'a, T>(start: *const T, length: usize) -> Result<&'a [T], Failure> {
    match (length, start.is_null()) {
        (0, _) => Ok(&[]),
        (_, true) => Err(Failure::Misuse),
        // SAFETY: the caller's contract.
        _ => Ok(unsafe { std::slice::from_raw_parts(start, length) }),
    }
}

unsafe fn bytes<'a>(text: *const c_char) -> Result<&'a [u8], Failure> {
    // SAFETY: the caller's contract.
    if text.is_null() { Err(Failure::Misuse) } else { Ok(unsafe { CStr::from_ptr(text) }.to_bytes()) }
}

unsafe fn name<'a>(text: *const c_char) -> Result<&'a str, Failure> {
    // SAFETY: the caller's contract.
    str::from_utf8(unsafe { bytes(text) }?).map_err(|_| Failure::Misuse)
}

unsafe fn variable<'a>(
    engine: &'a mut Engine,
    root: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
) -> Result<Variable<'a>, Failure> {
    // SAFETY: the caller's contract.
    unsafe {
        slice(subscripts, count)?
            .iter()
            .try_fold(engine.variable(name(root)?), |node, subscript| Ok(node.at(subscript.get()?)))
    }
}

unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the caller's contract. Nothing may unwind into C.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(unsafe { Box::from_raw(pointer) })));
    }
}

impl mlite_engine {
    fn fail(&mut self, failure: Option<Failure>) -> c_int {
        let (status, texts) = match failure {
            None => (MLITE_INTERNAL, ["INTERNAL", "mlite failed", "mlite failed"].map(String::from)),
            Some(Failure::Misuse) => {
                (MLITE_MISUSE, ["MISUSE", "an argument is not valid", "an argument is not valid"].map(String::from))
            }
            Some(Failure::M(error)) => {
                let status = match error.kind() {
                    ErrorKind::Syntax => MLITE_SYNTAX,
                    ErrorKind::Limit => MLITE_LIMIT,
                    ErrorKind::Interrupted => MLITE_INTERRUPTED,
                    ErrorKind::Permission => MLITE_PERMISSION,
                    _ => MLITE_ERROR,
                };
                (status, [error.code().into(), error.to_string(), error.report(false)])
            }
        };
        self.error = texts.map(|text| CString::new(text.replace('\0', " ")).unwrap_or_default());
        status
    }
}

/// Runs `action`, and points `result`, unless it is null, at the bytes that it gives.
unsafe fn guard(
    engine: *mut mlite_engine,
    result: *mut mlite_bytes,
    action: impl FnOnce(&mut Engine) -> Result<Option<Value>, Failure>,
) -> c_int {
    // SAFETY: the caller's contract.
    let Some(handle) = (unsafe { engine.as_mut() }) else { return MLITE_MISUSE };
    let Some(engine) = &mut handle.engine else { return MLITE_MISUSE };
    let (status, value) = match catch_unwind(AssertUnwindSafe(|| action(engine))) {
        Ok(Ok(value)) => (if value.is_some() { MLITE_OK } else { MLITE_UNDEFINED }, value),
        Ok(Err(failure)) => (handle.fail(Some(failure)), None),
        Err(_) => (handle.fail(None), None),
    };
    // The old bytes go only now, since an argument may have been among them.
    handle.result = value.unwrap_or_default().bytes().into_owned();
    // SAFETY: the caller's contract.
    if let Some(result) = unsafe { result.as_mut() } {
        *result = mlite_bytes::of(&handle.result);
    }
    status
}

fn done<T>(outcome: mlite::Result<T>) -> Result<Option<Value>, Failure> {
    Ok(outcome.map(|_| Some(Value::default()))?)
}

/// The bytes of a NUL-terminated string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_text(text: *const c_char) -> mlite_bytes {
    mlite_bytes::of(unsafe { bytes(text) }.unwrap_or_default())
}

/// An engine for the gtm dialect, with globals in memory. It writes to standard output, and is granted nothing.
#[unsafe(no_mangle)]
pub extern "C" fn mlite_new() -> *mut mlite_engine {
    Box::into_raw(Box::new(mlite_engine { engine: Some(Engine::new()), result: Vec::new(), error: Default::default() }))
}

/// Rolls back an open transaction, releases locks and closes files.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_free(engine: *mut mlite_engine) {
    unsafe { free(engine) }
}

/// Settings for `mlite_build`.
#[unsafe(no_mangle)]
pub extern "C" fn mlite_builder_new() -> *mut mlite_builder {
    Box::into_raw(Box::new(mlite_builder(Engine::builder())))
}

/// Sets an option: `dialect` (`gtm` or `objectscript`), `charset` (`utf8` or `bytes`), `grant` (`files`, `processes`,
/// `environment` or `network`), `routines` and `database` (a path), `output` (`captured`), `timeout` (seconds),
/// `max_steps`, `max_memory` and `max_string` (bytes), or `max_depth`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_builder_set(
    builder: *mut mlite_builder,
    option: *const c_char,
    value: *const c_char,
) -> c_int {
    let (Some(mlite_builder(builder)), Ok(option), Ok(value)) =
        (unsafe { (builder.as_mut(), name(option), bytes(value)) })
    else {
        return MLITE_MISUSE;
    };
    let text = str::from_utf8(value).unwrap_or_default();
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let mut old = || std::mem::take(builder);
    *builder = match (option, text, text.parse::<usize>(), seconds) {
        ("dialect", "gtm", ..) => old().dialect(Dialect::Gtm),
        ("dialect", "objectscript", ..) => old().dialect(Dialect::ObjectScript),
        ("charset", "utf8", ..) => old().charset(Charset::Utf8),
        ("charset", "bytes", ..) => old().charset(Charset::Bytes),
        ("grant", "files", ..) => old().grant(Permission::Files),
        ("grant", "processes", ..) => old().grant(Permission::Processes),
        ("grant", "network", ..) => old().grant(Permission::Network),
        ("grant", "environment", ..) => old().grant(Permission::Environment),
        ("routines", ..) => old().routines(paths::from_bytes(value)),
        ("database", ..) => old().database(paths::from_bytes(value)),
        ("output", "captured", ..) => old().capture_output(),
        ("timeout", .., Some(timeout)) => old().timeout(timeout),
        ("max_steps", _, Ok(steps), _) => old().max_steps(steps as u64),
        ("max_memory", _, Ok(bytes), _) => old().max_memory(bytes),
        ("max_string", _, Ok(bytes), _) => old().max_string(bytes),
        ("max_depth", _, Ok(levels), _) => old().max_depth(levels),
        _ => return MLITE_MISUSE,
    };
    MLITE_OK
}

/// Makes an engine, and frees the builder. After a failure `*engine` serves only to ask for the error, and to be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_build(builder: *mut mlite_builder, engine: *mut *mut mlite_engine) -> c_int {
    if builder.is_null() || engine.is_null() {
        return MLITE_MISUSE;
    }
    let mut handle = Box::new(mlite_engine { engine: None, result: Vec::new(), error: Default::default() });
    let status = match catch_unwind(AssertUnwindSafe(|| unsafe { Box::from_raw(builder) }.0.build())) {
        Ok(Ok(built)) => {
            handle.engine = Some(built);
            MLITE_OK
        }
        failed => handle.fail(failed.ok().and_then(Result::err).map(Failure::M)),
    };
    unsafe { engine.write(Box::into_raw(handle)) };
    status
}

/// The value of an expression. `result` may be null, here and everywhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_eval(
    engine: *mut mlite_engine,
    expression: mlite_bytes,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { guard(engine, result, |engine| Ok(Some(engine.eval(expression.get()?)?))) }
}

/// Runs commands.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_exec(engine: *mut mlite_engine, commands: mlite_bytes) -> c_int {
    unsafe { guard(engine, std::ptr::null_mut(), |engine| done(engine.exec(commands.get()?))) }
}

/// Checks an expression or commands, for `mlite_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_compile(
    engine: *mut mlite_engine,
    source: mlite_bytes,
    program: *mut *mut mlite_program,
) -> c_int {
    let compile = |engine: &mut Engine| {
        let (target, source) = unsafe { (program.as_mut().ok_or(Failure::Misuse)?, source.get()?) };
        *target = std::ptr::null_mut();
        done(engine.compile(source).map(|compiled| *target = Box::into_raw(Box::new(mlite_program(compiled)))))
    };
    unsafe { guard(engine, std::ptr::null_mut(), compile) }
}

/// Runs a program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_run(
    engine: *mut mlite_engine,
    program: *const mlite_program,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { guard(engine, result, |engine| Ok(Some(engine.run(&program.as_ref().ok_or(Failure::Misuse)?.0)?))) }
}

/// Frees a program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_program_free(program: *mut mlite_program) {
    unsafe { free(program) }
}

/// Adds a routine. Its name may end in `.m`, `.mac`, `.inc` or `.cls`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_load(engine: *mut mlite_engine, routine: *const c_char, source: mlite_bytes) -> c_int {
    unsafe { guard(engine, std::ptr::null_mut(), |engine| done(engine.load(name(routine)?, source.get()?))) }
}

/// Calls `label^routine`. An argument whose bit is set in `references` is the name of a local, passed by reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_call(
    engine: *mut mlite_engine,
    entry: *const c_char,
    arguments: *const mlite_bytes,
    count: usize,
    references: u64,
    result: *mut mlite_bytes,
) -> c_int {
    let argument = |(index, argument): (usize, &mlite_bytes)| {
        let bytes = unsafe { argument.get() }?;
        Ok(if index < 64 && references >> index & 1 == 1 {
            Argument::Reference(String::from_utf8_lossy(bytes).into())
        } else {
            bytes.into()
        })
    };
    unsafe {
        guard(engine, result, |engine| {
            let arguments =
                slice(arguments, count)?.iter().enumerate().map(argument).collect::<Result<Vec<_>, Failure>>()?;
            Ok(Some(engine.call(name(entry)?, &arguments)?))
        })
    }
}

/// The value of a local or a global with `count` subscripts, or `MLITE_UNDEFINED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_get(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { guard(engine, result, |engine| Ok(variable(engine, name, subscripts, count)?.get()?)) }
}

/// Gives a local or a global a value, which is data and is never run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_set(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    value: mlite_bytes,
) -> c_int {
    unsafe {
        guard(engine, std::ptr::null_mut(), |engine| done(variable(engine, name, subscripts, count)?.set(value.get()?)))
    }
}

/// Removes a node and all below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_kill(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
) -> c_int {
    unsafe { guard(engine, std::ptr::null_mut(), |engine| done(variable(engine, name, subscripts, count)?.kill())) }
}

/// The subscript of the node's next child after `previous`, which starts empty; or `MLITE_UNDEFINED` after the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_child_after(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    previous: mlite_bytes,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe {
        guard(engine, result, |engine| Ok(variable(engine, name, subscripts, count)?.child_after(previous.get()?)?))
    }
}

struct Context(*mut c_void);

// SAFETY: whoever moves an engine to another thread answers for its callbacks' contexts.
unsafe impl Send for Context {}

/// Makes `function` callable as `$&name(…)`. It is passed `context`, and must not use the engine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_register(
    engine: *mut mlite_engine,
    function_name: *const c_char,
    function: mlite_function,
    context: *mut c_void,
) -> c_int {
    let register = |engine: &mut Engine| {
        let (function, context) = (function.ok_or(Failure::Misuse)?, Context(context));
        engine.register(unsafe { name(function_name) }?, move |values: &[Value]| {
            let (texts, context): (Vec<_>, _) = (values.iter().map(Value::bytes).collect(), &context);
            let (arguments, mut reply): (Vec<_>, _) =
                (texts.iter().map(|text| mlite_bytes::of(text)).collect(), mlite_reply(Vec::new()));
            let status = unsafe { function(context.0, arguments.as_ptr(), arguments.len(), &mut reply) };
            if status == 0 {
                Ok(reply.0)
            } else {
                Err(format!("{} (status {status})", String::from_utf8_lossy(&reply.0)))
            }
        });
        done(Ok(()))
    };
    unsafe { guard(engine, std::ptr::null_mut(), register) }
}

/// For a host function: copies its value, or its error's message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_return(reply: *mut mlite_reply, value: mlite_bytes) {
    if let (Some(reply), Ok(value)) = unsafe { (reply.as_mut(), value.get()) } {
        reply.0 = value.to_vec();
    }
}

/// What has been written since the last call, if the output is captured.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_take_output(engine: *mut mlite_engine, result: *mut mlite_bytes) -> c_int {
    unsafe { guard(engine, result, |engine| Ok(Some(engine.take_output().into()))) }
}

unsafe fn error_text(engine: *const mlite_engine, index: usize) -> *const c_char {
    unsafe { engine.as_ref() }.map_or(c"".as_ptr(), |engine| engine.error[index].as_ptr())
}

/// The last error's mnemonic, such as `UNDEF`. This text and the next two last until the next error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_code(engine: *const mlite_engine) -> *const c_char {
    unsafe { error_text(engine, 0) }
}

/// The last error in one line, with its place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_message(engine: *const mlite_engine) -> *const c_char {
    unsafe { error_text(engine, 1) }
}

/// The last error with its source marked, and the M stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_error_report(engine: *const mlite_engine) -> *const c_char {
    unsafe { error_text(engine, 2) }
}

/// A handle to stop the engine with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_interrupt_handle_new(engine: *const mlite_engine) -> *mut mlite_interrupt_handle {
    let engine = unsafe { engine.as_ref() }.and_then(|handle| handle.engine.as_ref());
    engine.map_or(std::ptr::null_mut(), |engine| {
        Box::into_raw(Box::new(mlite_interrupt_handle(engine.interrupt_handle())))
    })
}

/// Ends the script that is running, or else the next one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_interrupt(handle: *const mlite_interrupt_handle) {
    unsafe { handle.as_ref() }.into_iter().for_each(|handle| handle.0.interrupt());
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_interrupt_handle_free(handle: *mut mlite_interrupt_handle) {
    unsafe { free(handle) }
}
