//! The memory that objects take. They are counted references, so a cycle of them outlives its last variable.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, Weak};

use super::dynamic::{Cursor, Dynamic};
use super::exceptions::Exception;
use super::matcher::Matcher;
use crate::value::{Object, Value};

/// The objects that were given another after they were made. Every cycle has one of them.
#[derive(Default)]
pub struct Holders {
    by_id: RefCell<BTreeMap<u64, Weak<Object>>>,
    /// How many were alive at the last sweep.
    alive: std::cell::Cell<usize>,
}

impl Holders {
    pub(super) fn note(&self, holder: &Value, member: &Value) {
        let (Some(object), Some(weak)) = (holder.as_object(), member.as_object().and_then(|_| holder.downgrade()))
        else {
            return;
        };
        let mut by_id = self.by_id.borrow_mut();
        by_id.insert(object.id, weak);
        if by_id.len() > 2 * self.alive.get() + 64 {
            by_id.retain(|_, weak| weak.strong_count() > 0);
            self.alive.set(by_id.len());
        }
    }

    fn living(&self) -> Vec<Arc<Object>> {
        self.by_id.borrow().values().filter_map(Weak::upgrade).collect()
    }

    /// The bytes that they take, but for the objects in `seen`.
    pub fn heap_size(&self, seen: &mut HashSet<u64>) -> usize {
        self.living().iter().map(|object| heap_size(object, seen)).sum()
    }
}

/// The cycles end with their engine.
impl Drop for Holders {
    fn drop(&mut self) {
        for object in self.living() {
            object.with(Dynamic::take_objects);
            object.with(|exception: &mut Exception| std::mem::take(&mut exception.fields));
        }
    }
}

/// The values that an object holds.
fn members(object: &Object) -> Vec<Value> {
    let held = object
        .with(|dynamic: &mut Dynamic| dynamic.values())
        .or_else(|| object.with(|exception: &mut Exception| exception.fields.to_vec()));
    held.or_else(|| object.with(|iterator: &mut Cursor| vec![iterator.target.clone()])).unwrap_or_default()
}

/// The bytes that an object takes besides its members.
fn own_size(object: &Object) -> usize {
    let more = object.with(|matcher: &mut Matcher| matcher.heap_size());
    160 + more.or_else(|| object.with(|exception: &mut Exception| exception.fault_size())).unwrap_or(0)
}

/// The bytes of heap that `object` and those it holds take, leaving out the objects in `seen` and adding to them.
pub fn heap_size(object: &Object, seen: &mut HashSet<u64>) -> usize {
    let (mut pending, mut size) = (if seen.insert(object.id) { members(object) } else { return 0 }, own_size(object));
    while let Some(value) = pending.pop() {
        // The copy in hand is no owner that lasts.
        size += 48 + value.as_bytes().map_or(0, <[u8]>::len).min(2 * value.heap_size());
        if let Some(object) = value.as_object().filter(|object| seen.insert(object.id)) {
            size += own_size(object);
            pending.extend(members(object));
        }
    }
    size
}
