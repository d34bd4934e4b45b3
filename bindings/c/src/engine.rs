//! An engine as C holds it, and the one way in that every call takes.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;
use std::time::Duration;

use mlite::{Context, Engine, Interrupt, Limits, Value};

use crate::raw::{c_string, free, mlite_bytes, put};
use crate::status::{Failure, INVALID, MLITE_BUSY, MLITE_MISUSE, MLITE_OK, MLITE_UNDEFINED};

/// One M process.
#[derive(Default)]
pub struct mlite_engine {
    /// Borrowed for as long as any call is under way. `None` if it is closed or was never built.
    engine: RefCell<Option<Engine>>,
    /// The way in while a callback that may use the engine is running, and is not using it already.
    lent: Cell<Option<NonNull<Context<'static>>>>,
    next_limits: Cell<Option<Limits>>,
    result: Cell<Vec<u8>>,
    /// The last result, if it was an object.
    pub(crate) object: RefCell<Option<Value>>,
    pub(crate) error: RefCell<LastError>,
    /// What failed last in the callback that is running, which may pass it on.
    failure: Cell<Option<Failure>>,
    /// The innermost call of an `mlite_extension`.
    pub(crate) call: RefCell<Option<Call>>,
}

pub(crate) struct Call {
    pub(crate) arguments: Vec<Value>,
    pub(crate) references: Vec<Option<CString>>,
    pub(crate) answer: Option<Value>,
}

#[derive(Default)]
pub(crate) struct LastError {
    pub(crate) code: CString,
    pub(crate) message: CString,
    pub(crate) report: CString,
    pub(crate) hint: CString,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl LastError {
    pub(crate) fn of(error: &mlite::Error) -> LastError {
        LastError {
            code: c_string(error.code()),
            message: c_string(&error.to_string()),
            report: c_string(&error.report(false)),
            hint: c_string(error.hint().unwrap_or_default()),
            line: error.place().map_or(0, mlite::Place::line),
            column: error.place().map_or(0, mlite::Place::column),
        }
    }

    fn plain(code: &str, message: &str) -> LastError {
        LastError { code: c_string(code), message: c_string(message), report: c_string(message), ..Default::default() }
    }
}

/// How a call went that did not fail.
pub(crate) enum Answer {
    Done,
    Value(Value),
    Undefined,
    Busy,
}

impl From<()> for Answer {
    fn from((): ()) -> Answer {
        Answer::Done
    }
}

impl From<Value> for Answer {
    fn from(value: Value) -> Answer {
        Answer::Value(value)
    }
}

impl From<Option<Value>> for Answer {
    fn from(value: Option<Value>) -> Answer {
        value.map_or(Answer::Undefined, Answer::Value)
    }
}

pub(crate) const NO_RESULT: *mut mlite_bytes = std::ptr::null_mut();
const IN_USE: Failure = Failure::Misuse("the engine is in use, and this call cannot be made from its callback");
const CLOSED: Failure = Failure::Misuse("the engine is closed");

impl mlite_engine {
    pub(crate) fn holding(engine: Engine) -> mlite_engine {
        mlite_engine { engine: RefCell::new(Some(engine)), ..Default::default() }
    }

    /// Keeps a failure for `mlite_error_message`, and gives its status.
    pub(crate) fn fail(&self, failure: Failure) -> c_int {
        match &failure {
            Failure::M(error) => *self.error.borrow_mut() = LastError::of(error),
            Failure::Misuse(reason) => *self.error.borrow_mut() = LastError::plain("MISUSE", reason),
            Failure::Panic => *self.error.borrow_mut() = LastError::plain("INTERNAL", "mlite failed"),
            Failure::Callback(_) => {}
        }
        let status = failure.status();
        self.failure.set(Some(failure));
        status
    }

    /// Runs a callback, whose calls of this engine go to `context`. If it returns the status of its last call that
    /// failed, that failure is the callback's too.
    pub(crate) fn lend(&self, context: &mut Context<'_>, callback: impl FnOnce() -> c_int) -> Result<(), Failure> {
        let outer_failure = self.failure.take();
        self.lent.set(Some(NonNull::from(context).cast()));
        let status = callback();
        self.lent.set(None);
        self.next_limits.set(None);
        match self.failure.replace(outer_failure) {
            _ if status == MLITE_OK => Ok(()),
            Some(failure) if failure.status() == status => Err(failure),
            _ => Err(Failure::Callback(status)),
        }
    }

    fn with_engine<T>(&self, action: impl FnOnce(&mut Engine) -> Result<T, Failure>) -> Result<T, Failure> {
        let mut engine = self.engine.try_borrow_mut().map_err(|_| IN_USE)?;
        action(engine.as_mut().ok_or(CLOSED)?)
    }

    fn with_context<T>(&self, action: impl FnOnce(&mut Context<'_>) -> Result<T, Failure>) -> Result<T, Failure> {
        let limits = self.next_limits.take();
        let limited = |context: &mut Context<'_>| match limits {
            Some(limits) => context.with_limits(limits, |context| Ok(action(context)))?,
            None => action(context),
        };
        let Some(mut lent) = self.lent.take() else {
            return self.with_engine(|engine| limited(&mut engine.context()));
        };
        // SAFETY: `lend` holds the context, unused, for as long as the pointer is there; and we have taken the pointer.
        let outcome = limited(unsafe { lent.as_mut() });
        self.lent.set(Some(lent));
        outcome
    }
}

/// Runs `action`, and points `result`, unless it is null, at the bytes that it gives.
pub(crate) unsafe fn guard<T: Into<Answer>>(
    engine: *const mlite_engine,
    result: *mut mlite_bytes,
    action: impl FnOnce(&mlite_engine) -> Result<T, Failure>,
) -> c_int {
    // SAFETY: the caller's contract.
    let Some(handle) = (unsafe { engine.as_ref() }) else { return MLITE_MISUSE };
    // The old bytes go only at the end, since an argument may be among them.
    let _old_result = handle.result.take();
    handle.object.take();
    let outcome = catch_unwind(AssertUnwindSafe(|| action(handle).map(T::into))).unwrap_or(Err(Failure::Panic));
    let (status, value) = match outcome {
        Ok(Answer::Done) => (MLITE_OK, Value::default()),
        Ok(Answer::Value(value)) => (MLITE_OK, value),
        Ok(Answer::Undefined) => (MLITE_UNDEFINED, Value::default()),
        Ok(Answer::Busy) => (MLITE_BUSY, Value::default()),
        Err(failure) => (handle.fail(failure), Value::default()),
    };
    let bytes = value.bytes().into_owned();
    // SAFETY: the caller's contract.
    unsafe { put(result, mlite_bytes::of(&bytes)) };
    handle.result.set(bytes);
    handle.object.replace(value.class().is_some().then_some(value));
    status
}

/// For a call that a transaction's work or an extension may make too.
pub(crate) unsafe fn in_context<T: Into<Answer>>(
    engine: *const mlite_engine,
    result: *mut mlite_bytes,
    action: impl FnOnce(&mut Context<'_>) -> Result<T, Failure>,
) -> c_int {
    // SAFETY: the caller's contract.
    unsafe { guard(engine, result, |handle| handle.with_context(action)) }
}

/// For a call that needs the engine to be doing nothing else.
pub(crate) unsafe fn at_rest<T: Into<Answer>>(
    engine: *const mlite_engine,
    result: *mut mlite_bytes,
    action: impl FnOnce(&mut Engine) -> Result<T, Failure>,
) -> c_int {
    let checked = |handle: &mlite_engine| match handle.next_limits.take() {
        Some(_) => Err(Failure::Misuse("this call cannot have limits of its own")),
        None => handle.with_engine(action),
    };
    // SAFETY: the caller's contract.
    unsafe { guard(engine, result, checked) }
}

/// An engine for the gtm dialect, with globals in memory. It writes to standard output, and is granted nothing.
#[unsafe(no_mangle)]
pub extern "C" fn mlite_new() -> *mut mlite_engine {
    Box::into_raw(Box::new(mlite_engine::holding(Engine::new())))
}

/// Does the work of `mlite_free`, but reports a failure. Then the engine serves only to ask for that, and to be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_close(engine: *mut mlite_engine) -> c_int {
    let close = |handle: &mlite_engine| {
        let mut engine = handle.engine.try_borrow_mut().map_err(|_| IN_USE)?;
        Ok(engine.take().ok_or(CLOSED)?.close()?)
    };
    unsafe { guard(engine, NO_RESULT, close) }
}

/// Rolls back an open transaction, releases locks and closes files. From the engine's own callback it does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_free(engine: *mut mlite_engine) {
    let Some(handle) = (unsafe { engine.as_ref() }) else { return };
    let Ok(mut inner) = handle.engine.try_borrow_mut() else { return };
    // Closing may run callbacks, which must find the handle whole.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(inner.take())));
    drop(inner);
    unsafe { free(engine) }
}

/// Gives the next call these limits in place of the engine's own; 0 leaves a limit as it is. If that call is
/// `mlite_transaction`, they hold for each call in it. An extension cannot change the limits of its caller.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_limit_next_call(
    engine: *mut mlite_engine,
    seconds: f64,
    max_steps: u64,
    max_memory: usize,
    max_depth: usize,
) -> c_int {
    let keep = |handle: &mlite_engine| {
        let mut limits = Limits::new();
        if seconds != 0.0 {
            limits = limits.timeout(Duration::try_from_secs_f64(seconds).map_err(|_| INVALID)?);
        }
        if max_steps != 0 {
            limits = limits.max_steps(max_steps);
        }
        if max_memory != 0 {
            limits = limits.max_memory(max_memory);
        }
        if max_depth != 0 {
            limits = limits.max_depth(max_depth);
        }
        handle.next_limits.set(Some(limits));
        Ok(())
    };
    unsafe { guard(engine, NO_RESULT, keep) }
}

/// Stops an engine from another thread or a signal handler. It may outlive the engine.
pub struct mlite_interrupt_handle(Interrupt);

/// A handle to stop the engine with; or null, from the engine's own callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_interrupt_handle_new(engine: *const mlite_engine) -> *mut mlite_interrupt_handle {
    let Some(handle) = (unsafe { engine.as_ref() }) else { return std::ptr::null_mut() };
    match handle.with_engine(|engine| Ok(engine.interrupt_handle())) {
        Ok(interrupt) => Box::into_raw(Box::new(mlite_interrupt_handle(interrupt))),
        Err(_) => std::ptr::null_mut(),
    }
}

/// Ends the script that is running, or else the next one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_interrupt(handle: *const mlite_interrupt_handle) {
    if let Some(handle) = unsafe { handle.as_ref() } {
        handle.0.interrupt();
    }
}

/// Frees a handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_interrupt_handle_free(handle: *mut mlite_interrupt_handle) {
    unsafe { free(handle) }
}
