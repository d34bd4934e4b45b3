//! Objects are counted references, so a cycle of them outlives its last variable. This keeps such cycles within reach.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use crate::value::{Maker, Object, Value};

/// The objects that were given another after they were made. Every cycle has one of them.
#[derive(Default)]
pub struct Holders {
    by_id: RefCell<BTreeMap<u64, Weak<Object>>>,
    /// How many were alive at the last sweep.
    alive: Cell<usize>,
    maker: OnceCell<Maker>,
}

impl Holders {
    /// What tells this engine's objects from another's.
    pub fn maker(&self) -> &Maker {
        self.maker.get_or_init(Maker::default)
    }

    pub(super) fn note(&self, holder: &Value, member: &Value) {
        if member.as_object().is_none() {
            return;
        }
        let (Some(object), Some(weak)) = (holder.as_object(), holder.downgrade()) else { return };
        let mut by_id = self.by_id.borrow_mut();
        by_id.insert(object.id, weak);
        if by_id.len() > 2 * self.alive.get() + 64 {
            by_id.retain(|_, weak| weak.strong_count() > 0);
            self.alive.set(by_id.len());
        }
    }

    pub(super) fn living(&self) -> Vec<Arc<Object>> {
        self.by_id.borrow().values().filter_map(Weak::upgrade).collect()
    }
}
