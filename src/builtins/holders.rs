//! Objects are counted references, so a cycle of them outlives its last variable. This keeps such cycles within reach.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use crate::value::{Object, Value};

/// Makes an object let go of those that it holds. Only its class knows how.
pub type Release = fn(&Object);

/// The objects that were given another after they were made. Every cycle has one of them.
#[derive(Default)]
pub struct Holders {
    by_id: RefCell<BTreeMap<u64, (Weak<Object>, Release)>>,
    /// How many were alive at the last sweep.
    alive: Cell<usize>,
}

impl Holders {
    pub(super) fn note(&self, holder: &Value, member: &Value, release: Release) {
        if member.as_object().is_none() {
            return;
        }
        let (Some(object), Some(weak)) = (holder.as_object(), holder.downgrade()) else { return };
        let mut by_id = self.by_id.borrow_mut();
        by_id.insert(object.id, (weak, release));
        if by_id.len() > 2 * self.alive.get() + 64 {
            by_id.retain(|_, (weak, _)| weak.strong_count() > 0);
            self.alive.set(by_id.len());
        }
    }

    pub(super) fn living(&self) -> Vec<(Arc<Object>, Release)> {
        let mut living = Vec::new();
        for (weak, release) in self.by_id.borrow().values() {
            if let Some(object) = weak.upgrade() {
                living.push((object, *release));
            }
        }
        living
    }
}

/// The cycles end with their engine.
impl Drop for Holders {
    fn drop(&mut self) {
        for (object, release) in self.living() {
            release(&object);
        }
    }
}
