//! The memory that objects take.

use std::collections::HashSet;

use super::buffer::Buffer;
use super::dynamic::{Cursor, Dynamic};
use super::files::drafts::Draft;
use super::files::readers::Reader;
use super::matcher::Matcher;
use crate::builtins::holders::Holders;
use crate::fault::Fault;
use crate::value::{Object, Value};

impl Holders {
    /// The bytes that they take, but for the objects in `seen`.
    pub fn heap_size(&self, seen: &mut HashSet<u64>) -> usize {
        self.living().iter().map(|object| heap_size(object, seen)).sum()
    }
}

/// The values that an object holds. Those of an instance are slots, and are counted with them.
pub fn members(object: &Object) -> Vec<Value> {
    object
        .with(|dynamic: &mut Dynamic| dynamic.values())
        .or_else(|| object.with(|iterator: &mut Cursor| vec![iterator.target.clone()]))
        .unwrap_or_default()
}

/// The bytes that an object takes besides its members.
fn own_size(object: &Object) -> usize {
    let more = object.with(|matcher: &mut Matcher| matcher.heap_size());
    160 + more
        .or_else(|| object.with(|buffer: &mut Buffer| buffer.text.capacity()))
        .or_else(|| object.with(|reader: &mut Reader| reader.heap_size()))
        .or_else(|| object.with(|draft: &mut Draft| draft.heap_size()))
        .or_else(|| {
            object.with(|fault: &mut Fault| fault.message.len() + fault.subject.as_ref().map_or(0, String::len))
        })
        .unwrap_or(0)
}

/// The bytes of heap that `object` and those it holds take, leaving out the objects in `seen` and adding to them.
pub fn heap_size(object: &Object, seen: &mut HashSet<u64>) -> usize {
    if !seen.insert(object.id) {
        return 0;
    }
    let mut pending = members(object);
    let mut size = own_size(object);
    while let Some(value) = pending.pop() {
        // The copy in hand is no owner that lasts.
        size += 48 + value.as_bytes().map_or(0, <[u8]>::len).min(2 * value.heap_size());
        if let Some(object) = value.as_object()
            && seen.insert(object.id)
        {
            size += own_size(object);
            pending.extend(members(object));
        }
    }
    size
}
