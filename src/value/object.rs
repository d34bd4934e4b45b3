//! An object, as values see it: an identity, and a state that only its class understands.

use std::any::Any;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

pub struct Object {
    /// The number before the `@` when the reference is printed.
    pub id: u64,
    body: Body,
}

enum Body {
    /// Of a class that is written in Rust.
    Native {
        class: &'static str,
        maker: Maker,
        state: Mutex<Box<dyn Any + Send>>,
    },
    Instance(Instance),
}

/// Stands for an engine, and is told from another's by its address.
#[derive(Clone, Default)]
pub struct Maker(Arc<()>);

/// Of a class that is written in ObjectScript. Its properties are slots of its engine, so they need no lock.
pub struct Instance {
    pub shape: Arc<Shape>,
    /// The slot of the first property.
    pub base: u32,
    /// Whether `%OnClose` has been run for it.
    pub is_closed: bool,
}

/// What the instances of one class in one engine share.
pub struct Shape {
    /// The engine's number for the class.
    pub class: u32,
    pub name: String,
    pub remains: Arc<Remains>,
}

/// An instance that nothing refers to any more, and whose properties are still to be freed.
pub struct Dropped {
    pub id: u64,
    pub class: u32,
    pub base: u32,
    pub is_closed: bool,
}

/// Where an engine finds its dropped instances. Freeing one may drop others, so a chain of any length takes no stack.
#[derive(Default)]
pub struct Remains {
    /// The reasons for the engine to look here, as bits.
    attention: AtomicU8,
    dropped: Mutex<Vec<Dropped>>,
}

const HAS_DROPPED: u8 = 1;
const HAS_CLOSERS: u8 = 2;

impl Remains {
    /// Whether an instance has been dropped, or any is alive that has `%OnClose`.
    #[inline(always)]
    pub fn needs_attention(&self) -> bool {
        self.attention.load(Ordering::Relaxed) != 0
    }

    pub fn set_has_closers(&self, has_closers: bool) {
        if has_closers {
            self.attention.fetch_or(HAS_CLOSERS, Ordering::Relaxed);
        } else {
            self.attention.fetch_and(!HAS_CLOSERS, Ordering::Relaxed);
        }
    }

    /// Moves them to the end of `pending`, so that the first to be dropped is the last there.
    #[inline]
    pub fn collect(&self, pending: &mut Vec<Dropped>) {
        if self.attention.load(Ordering::Relaxed) & HAS_DROPPED != 0 {
            let mut dropped = self.dropped.lock().unwrap_or_else(PoisonError::into_inner);
            self.attention.fetch_and(!HAS_DROPPED, Ordering::Relaxed);
            pending.extend(dropped.drain(..).rev());
        }
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        if let Body::Instance(Instance { shape, base, is_closed }) = &self.body {
            let mut dropped = shape.remains.dropped.lock().unwrap_or_else(PoisonError::into_inner);
            dropped.push(Dropped { id: self.id, class: shape.class, base: *base, is_closed: *is_closed });
            shape.remains.attention.fetch_or(HAS_DROPPED, Ordering::Relaxed);
        }
    }
}

impl Object {
    pub fn new(id: u64, class: &'static str, maker: &Maker, state: impl Any + Send) -> Object {
        Object { id, body: Body::Native { class, maker: maker.clone(), state: Mutex::new(Box::new(state)) } }
    }

    pub fn of(id: u64, instance: Instance) -> Object {
        Object { id, body: Body::Instance(instance) }
    }

    /// The full name, such as `%Library.DynamicObject`.
    #[inline]
    pub fn class(&self) -> &str {
        match &self.body {
            Body::Native { class, .. } => class,
            Body::Instance(instance) => &instance.shape.name,
        }
    }

    /// False for an instance, whose shape tells.
    pub fn is_from(&self, engine: &Maker) -> bool {
        matches!(&self.body, Body::Native { maker, .. } if Arc::ptr_eq(&maker.0, &engine.0))
    }

    /// `None` for an instance.
    #[inline]
    pub fn native_class(&self) -> Option<&'static str> {
        match self.body {
            Body::Native { class, .. } => Some(class),
            Body::Instance(_) => None,
        }
    }

    #[inline(always)]
    pub fn as_instance(&self) -> Option<&Instance> {
        match &self.body {
            Body::Instance(instance) => Some(instance),
            Body::Native { .. } => None,
        }
    }

    /// Does something with a native state, if it is a `State`. `action` must not come back to this object.
    pub fn with<State: Any, T>(&self, action: impl FnOnce(&mut State) -> T) -> Option<T> {
        let Body::Native { state, .. } = &self.body else { return None };
        state.lock().unwrap_or_else(PoisonError::into_inner).downcast_mut().map(action)
    }
}
