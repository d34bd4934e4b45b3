//! Ranges of keys that are known whole, with their nodes.

use crate::fault::Result;
use crate::store::backend::{Change, Search};
use crate::store::key::{AFTER_EVERY_KEY, after_all, just_after};
use crate::store::tree::{HeapPages, Map, Ranges};
use crate::value::{Direction, Value};

/// Beyond this it is emptied.
const LARGEST: usize = 32 << 20;

pub struct Cache {
    pages: HeapPages,
    /// A long value that has not been fetched is undefined.
    nodes: Map,
    known: Ranges,
}

impl Default for Cache {
    fn default() -> Cache {
        Cache { pages: HeapPages::default(), nodes: Map::new(0), known: Ranges::new(1) }
    }
}

/// The bound beyond which a search has no use for a key.
pub fn limit_of(search: &Search) -> smallvec::SmallVec<[u8; 64]> {
    match search.direction {
        Direction::Backward => search.within.into(),
        Direction::Forward if search.within.is_empty() => AFTER_EVERY_KEY.into(),
        Direction::Forward => after_all(search.within),
    }
}

impl Cache {
    pub fn make_room(&mut self) {
        if self.pages.heap_size() + self.nodes.heap_size() > LARGEST {
            *self = Cache::default();
        }
    }

    /// `None` if it is not known.
    #[inline]
    pub fn get(&mut self, key: &[u8]) -> Option<Option<Value>> {
        match self.nodes.get(&self.pages, key) {
            Some(value) => value.is_defined().then(|| Some(value.clone())),
            None => self.known.contains(&self.pages, key).then_some(None),
        }
    }

    /// As `Lookup::seek_within`. If that is not known, it gives `None` and leaves in `found` where to read on from.
    #[inline]
    pub fn seek(&mut self, search: &Search, found: &mut Vec<u8>) -> Option<bool> {
        let is_forward = search.direction == Direction::Forward;
        let edge = self.known.skip(&self.pages, search.bound, search.direction);
        if let Some(edge) = edge
            && let Some(nearest) = self.nodes.seek(&self.pages, search.bound, search.direction)
        {
            nearest.copy_key(found);
            if edge.compare(found).is_gt() == is_forward {
                return Some(found.starts_with(search.within));
            }
        }
        match edge {
            Some(edge) => edge.copy_key(found),
            None => search.bound.clone_into(found),
        }
        let limit = limit_of(search);
        let is_past_limit = if is_forward { found[..] >= limit[..] } else { found[..] <= limit[..] };
        is_past_limit.then_some(false)
    }

    pub fn forget(&mut self, from: &[u8], until: &[u8]) -> Result<()> {
        self.nodes.remove(&self.pages, from, until, |_, _| {});
        self.known.subtract(&mut self.pages, from, until)
    }

    /// For a range whose nodes have all been given to [`Cache::put`].
    pub fn complete(&mut self, from: &[u8], until: &[u8]) -> Result<()> {
        self.known.add(&mut self.pages, from, until)
    }

    #[inline]
    pub fn put(&mut self, key: &[u8], value: Value) -> Result<()> {
        if value.is_defined() || self.nodes.get(&self.pages, key).is_none() {
            self.nodes.insert(&mut self.pages, key, value)?;
        }
        Ok(())
    }

    pub fn apply(&mut self, change: Change) -> Result<()> {
        match change {
            Change::Set(key, value) => self.put(key, value.clone()).and_then(|()| self.complete(key, &just_after(key))),
            Change::Remove(from, until) => self.forget(from, until).and_then(|()| self.complete(from, until)),
        }
    }
}
