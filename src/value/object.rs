//! An object of a built-in class, as values see it: an identity and a state that only its class understands.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Object {
    /// The number before the `@` when the reference is printed.
    pub id: u64,
    /// The full name, such as `%Library.DynamicObject`.
    pub class: &'static str,
    state: Mutex<Box<dyn Any + Send>>,
}

impl Object {
    pub fn new(id: u64, class: &'static str, state: impl Any + Send) -> Object {
        Object { id, class, state: Mutex::new(Box::new(state)) }
    }

    /// The state, locked. One engine uses an object, so the lock is only ever held twice by mistake.
    pub fn state(&self) -> MutexGuard<'_, Box<dyn Any + Send>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
