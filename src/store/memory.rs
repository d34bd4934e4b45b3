//! Globals in memory.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included, Unbounded};

use super::key::{Stored, after_all};
use super::{Backend, Batch, Change, Lookup};
use crate::fault::Result;
use crate::value::{Direction, Value, note_allocation};

#[derive(Default)]
pub struct Memory {
    nodes: BTreeMap<Stored, Value>,
    bytes: usize,
}

/// The tree's nodes are about half full.
pub(super) fn size_of_entry(key: &[u8], value: &Value) -> usize {
    2 * size_of::<(Stored, Value)>() + key.len() + value.as_bytes().map_or(0, <[u8]>::len)
}

impl Lookup for Memory {
    fn get(&mut self, key: &[u8]) -> Result<Option<Value>> {
        Ok(self.nodes.get(&Stored::new(key)).cloned())
    }

    fn seek(&mut self, bound: &[u8], direction: Direction) -> Result<Option<&[u8]>> {
        let found = match direction {
            Direction::Forward => self.nodes.range((Included(Stored::new(bound)), Unbounded)).next(),
            Direction::Backward => self.nodes.range((Unbounded, Excluded(Stored::new(bound)))).next_back(),
        };
        Ok(found.map(|(key, _)| &**key))
    }
}

impl Backend for Memory {
    fn commit(&mut self, _: &mut dyn FnMut(&mut dyn Lookup) -> Result<bool>, batch: Batch) -> Result<bool> {
        batch(&mut |change| {
            self.write_through(change);
            Ok(())
        })
        .map(|()| true)
    }

    fn write_through(&mut self, change: Change) -> bool {
        let freed = match change {
            Change::Set(key, value) => {
                self.bytes += size_of_entry(key, value);
                note_allocation(size_of_entry(key, value));
                self.nodes.insert(Stored::new(key), value.clone()).map_or(0, |old| size_of_entry(key, &old))
            }
            Change::Remove(key) => self.nodes.remove(&Stored::new(key)).map_or(0, |old| size_of_entry(key, &old)),
            Change::RemoveAll(root) => self
                .nodes
                .extract_if(Stored::new(root)..Stored::new(&after_all(root)), |_, _| true)
                .map(|(key, old)| size_of_entry(&key, &old))
                .sum(),
        };
        self.bytes -= freed;
        true
    }

    fn heap_size(&self) -> usize {
        self.bytes
    }
}
