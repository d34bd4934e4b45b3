//! The Python objects that an engine calls, and what they raise.

use std::cell::Cell;
use std::collections::HashMap;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use mlite::tools::system::clock::Instant;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::errors::closed;

/// How often a running script takes the GIL, to let Python see a signal.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Eq, Hash, PartialEq)]
pub enum Role {
    Function(String),
    Input,
    Output,
    Resolver,
    Store,
    Condition,
}

/// What Python raised while M was running.
#[derive(Default)]
pub struct Raised {
    /// It ends the script, and the caller gets it as it is.
    pub whole: Option<PyErr>,
    /// A host function's, which became an M error.
    pub cause: Option<PyErr>,
}

/// Its locks are taken only while attached to Python, and never held while Python code runs.
#[derive(Default)]
pub struct Callbacks {
    /// They are here, and not in their closures, for the garbage collector to see.
    objects: Mutex<HashMap<Role, Py<PyAny>>>,
    raised: Mutex<Raised>,
    must_stop: AtomicBool,
}

impl Callbacks {
    pub fn keep(self: &Arc<Self>, role: Role, object: Py<PyAny>) -> Callback {
        let replaced = lock(&self.objects).insert(role.clone(), object);
        drop(replaced);
        Callback { callbacks: self.clone(), target: Target::Kept(role) }
    }

    /// For an object that is needed during one call of the engine only.
    pub fn passing(self: &Arc<Self>, object: Py<PyAny>) -> Callback {
        Callback { callbacks: self.clone(), target: Target::Passing(object) }
    }

    pub fn get<'py>(&self, python: Python<'py>, role: &Role) -> PyResult<Bound<'py, PyAny>> {
        lock(&self.objects).get(role).map(|object| object.bind(python).clone()).ok_or_else(closed)
    }

    /// The first exception is the one that counts.
    pub fn stop_with(&self, error: PyErr) {
        self.must_stop.store(true, Ordering::Relaxed);
        let mut raised = lock(&self.raised);
        if raised.whole.is_none() {
            raised.whole = Some(error);
        }
    }

    pub fn note_cause(&self, error: PyErr) {
        let replaced = lock(&self.raised).cause.replace(error);
        drop(replaced);
    }

    pub fn take_raised(&self) -> Raised {
        self.must_stop.store(false, Ordering::Relaxed);
        std::mem::take(&mut *lock(&self.raised))
    }

    /// The engine's test of whether to stop: for a callback's exception, a signal, or the host's own condition.
    pub fn watcher(self: Arc<Self>, has_condition: bool) -> impl Fn() -> bool + Send {
        let last = Cell::new(Instant::now());
        move || {
            if last.get().elapsed() >= SIGNAL_INTERVAL {
                last.set(Instant::now());
                Python::try_attach(|python| match self.ask_python(python, has_condition) {
                    Ok(false) => {}
                    Ok(true) => self.must_stop.store(true, Ordering::Relaxed),
                    Err(error) => self.stop_with(error),
                });
            }
            // Only once, so that the engine can clean up.
            self.must_stop.swap(false, Ordering::Relaxed)
        }
    }

    fn ask_python(&self, python: Python<'_>, has_condition: bool) -> PyResult<bool> {
        python.check_signals()?;
        Ok(has_condition && self.get(python, &Role::Condition)?.call0()?.is_truthy()?)
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        // The collector may not wait for a lock.
        let Ok(objects) = self.objects.try_lock() else { return Ok(()) };
        objects.values().try_for_each(|object| visit.call(object))
    }

    pub fn clear(&self) {
        let objects = std::mem::take(&mut *lock(&self.objects));
        drop(objects);
    }
}

/// One that is no host function. Its exception ends the script.
pub struct Callback {
    callbacks: Arc<Callbacks>,
    target: Target,
}

enum Target {
    Kept(Role),
    Passing(Py<PyAny>),
}

impl Callback {
    pub fn invoke<T>(&self, action: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> io::Result<T> {
        let outcome = Python::try_attach(|python| {
            let object = match &self.target {
                Target::Kept(role) => self.callbacks.get(python, role),
                Target::Passing(object) => Ok(object.bind(python).clone()),
            };
            object.and_then(|object| action(&object)).map_err(|error| {
                let reason = io::Error::other(error.to_string());
                self.callbacks.stop_with(error);
                reason
            })
        });
        outcome.unwrap_or_else(|| Err(io::Error::other("Python is shutting down")))
    }
}
