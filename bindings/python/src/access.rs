//! Who may use an engine, and when.
//!
//! A call takes the engine out of its slot, works without the GIL, and puts it back. Whoever finds the slot empty is
//! refused: waiting could never end if that were one of the engine's own callbacks. A callback that may use the engine
//! finds a loan in the slot, which only its thread can take, and which is withdrawn when it returns.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use mlite::{Context, Engine, ErrorKind, Interrupt, Limits};
use pyo3::exceptions::{PyBaseException, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::callbacks::{Callbacks, lock};
use crate::errors::{self, closed};

struct Loan {
    thread: ThreadId,
    context: NonNull<Context<'static>>,
}

// SAFETY: only the thread that it names follows the pointer.
unsafe impl Send for Loan {}

enum Slot {
    Idle(Engine),
    Lent(Loan),
    Busy,
    Closed,
    Broken,
}

/// What has been taken from the slot, until it is dropped.
struct Turn<'a> {
    core: &'a Core,
    taken: Slot,
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let taken = std::mem::replace(&mut self.taken, Slot::Busy);
        *lock(&self.core.slot) = if thread::panicking() { Slot::Broken } else { taken };
    }
}

/// Withdraws a loan when it is dropped.
struct Lending<'a>(&'a Core);

impl Drop for Lending<'_> {
    fn drop(&mut self) {
        *lock(&self.0.slot) = Slot::Busy;
    }
}

/// A callback's exception, and the M error that stands for it.
pub struct Thrown {
    pub exception: PyErr,
    pub error: mlite::Error,
}

impl From<PyErr> for Thrown {
    fn from(exception: PyErr) -> Thrown {
        Thrown { error: mlite::Error::host(&exception), exception }
    }
}

/// What an engine shares with its contexts, nodes, iterators and objects.
#[pyclass(frozen, weakref, module = "mlite")]
pub struct Core {
    slot: Mutex<Slot>,
    pub callbacks: Arc<Callbacks>,
    pub interrupt: Interrupt,
    /// The number of the innermost call of a host function that has a context, or 0.
    call: AtomicU64,
    calls_made: AtomicU64,
    /// The last exception that was raised in a callback for an M error. If the callback passes it on, M gets that error.
    last_error: Mutex<Option<(Py<PyBaseException>, mlite::Error)>>,
}

fn in_use() -> PyErr {
    PyRuntimeError::new_err("the engine is in use")
}

impl Core {
    pub fn new(engine: Engine, callbacks: Arc<Callbacks>) -> Core {
        Core {
            interrupt: engine.interrupt_handle(),
            slot: Mutex::new(Slot::Idle(engine)),
            callbacks,
            call: AtomicU64::new(0),
            calls_made: AtomicU64::new(0),
            last_error: Mutex::new(None),
        }
    }

    fn take_turn(&self) -> PyResult<Turn<'_>> {
        let mut slot = lock(&self.slot);
        match &*slot {
            Slot::Busy => Err(in_use()),
            Slot::Lent(loan) if loan.thread != thread::current().id() => Err(in_use()),
            Slot::Broken => {
                Err(PyRuntimeError::new_err("the engine has met a fault in mlite itself, and cannot go on"))
            }
            _ => Ok(Turn { core: self, taken: std::mem::replace(&mut *slot, Slot::Busy) }),
        }
    }

    fn finish<T>(&self, python: Python<'_>, turn: Turn<'_>, outcome: mlite::Result<T>) -> PyResult<T> {
        let is_in_callback = matches!(turn.taken, Slot::Lent(_));
        let raised = self.callbacks.take_raised();
        drop(turn);
        if let Some(whole) = raised.whole {
            return Err(whole);
        }
        let error = match outcome {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        let exception = errors::exception(python, &error)?;
        exception.set_cause(python, raised.cause.filter(|_| error.kind() == ErrorKind::Host));
        if is_in_callback {
            let replaced = lock(&self.last_error).replace((exception.value(python).clone().unbind(), error));
            drop(replaced);
        }
        Err(exception)
    }

    /// For a call that needs the engine to be doing nothing else.
    pub fn at_rest<T: Send>(
        &self,
        python: Python<'_>,
        action: impl FnOnce(&mut Engine) -> mlite::Result<T> + Send,
    ) -> PyResult<T> {
        let mut turn = self.take_turn()?;
        let outcome = match &mut turn.taken {
            Slot::Idle(engine) => python.detach(|| action(engine)),
            Slot::Closed => return Err(closed()),
            _ => return Err(in_use()),
        };
        self.finish(python, turn, outcome)
    }

    pub fn close(&self, python: Python<'_>) -> PyResult<()> {
        let mut turn = self.take_turn()?;
        if matches!(turn.taken, Slot::Lent(_)) {
            return Err(in_use());
        }
        let Slot::Idle(engine) = std::mem::replace(&mut turn.taken, Slot::Closed) else { return Ok(()) };
        let outcome = python.detach(|| engine.close());
        let finished = self.finish(python, turn, outcome);
        self.callbacks.clear();
        finished
    }

    /// Runs a callback, whose calls of this engine go to `context`.
    pub fn lend<T>(
        &self,
        python: Python<'_>,
        context: &mut Context<'_>,
        callback: impl FnOnce() -> PyResult<T>,
    ) -> Result<T, Thrown> {
        *lock(&self.slot) = Slot::Lent(Loan { thread: thread::current().id(), context: NonNull::from(context).cast() });
        let lending = Lending(self);
        let outcome = callback();
        drop(lending);
        let last_error = lock(&self.last_error).take();
        outcome.map_err(|exception| match last_error {
            Some((raised, error)) if raised.is(exception.value(python)) => Thrown { exception, error },
            _ => exception.into(),
        })
    }

    /// Says that `raised` is raised in the place of `exception`, and stands for the same M error.
    pub fn pass_on(&self, python: Python<'_>, exception: &PyErr, raised: &PyErr) {
        if let Some((last, _)) = &mut *lock(&self.last_error)
            && last.is(exception.value(python))
        {
            *last = raised.value(python).clone().unbind();
        }
    }

    /// Gives a call of a host function its number, which is current until the call ends.
    pub fn numbering<T>(&self, call: impl FnOnce(u64) -> T) -> T {
        let number = self.calls_made.fetch_add(1, Ordering::Relaxed) + 1;
        let outer = self.call.swap(number, Ordering::Relaxed);
        let outcome = call(number);
        self.call.store(outer, Ordering::Relaxed);
        outcome
    }
}

#[pymethods]
impl Core {
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.callbacks.traverse(&visit)
    }

    fn __clear__(&self) {
        self.callbacks.clear();
    }
}

/// A way into an engine.
pub struct Access {
    pub core: Py<Core>,
    /// The call of a host function that it is good for, if it is not good for ever.
    pub call: Option<u64>,
    pub limits: Option<Limits>,
}

impl Access {
    pub fn to(core: Py<Core>) -> Access {
        Access { core, call: None, limits: None }
    }

    pub fn clone_ref(&self, python: Python<'_>) -> Access {
        Access { core: self.core.clone_ref(python), call: self.call, limits: self.limits }
    }

    /// Uses the engine without the GIL.
    pub fn with<T: Send>(
        &self,
        python: Python<'_>,
        action: impl FnOnce(&mut Context<'_>) -> mlite::Result<T> + Send,
    ) -> PyResult<T> {
        let core = self.core.get();
        let mut turn = core.take_turn()?;
        if self.call.is_some_and(|call| call != core.call.load(Ordering::Relaxed)) {
            return Err(PyRuntimeError::new_err("a context can be used only in the call that it was given to"));
        }
        let limited = |context: &mut Context<'_>| match self.limits {
            Some(limits) => context.with_limits(limits, action),
            None => action(context),
        };
        let outcome = match &mut turn.taken {
            Slot::Idle(engine) => python.detach(|| limited(&mut engine.context())),
            Slot::Lent(loan) => {
                // SAFETY: `lend`, further up this thread's stack, holds the context unused, and we have its only loan.
                let context = unsafe { loan.context.as_mut() };
                python.detach(|| limited(context))
            }
            _ => return Err(closed()),
        };
        core.finish(python, turn, outcome)
    }
}
