//! An object of a built-in class, as values see it: an identity and a state that only its class understands.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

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

    /// Does something with the state, if it is a `State`. `action` must not come back to this object.
    pub fn with<State: Any, T>(&self, action: impl FnOnce(&mut State) -> T) -> Option<T> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).downcast_mut().map(action)
    }
}
