//! A tree whose numbers stand for values in this engine's memory.

use super::{Entry, HeapPages, Tree};
use crate::fault::Result;
use crate::store::backend::Data;
use crate::value::{Direction, Value, note_allocation};

pub struct Map {
    tree: Tree,
    values: Vec<Value>,
    /// The indexes of `values` that no key has.
    vacant: Vec<usize>,
    bytes: usize,
    /// For passing a key on.
    key: Vec<u8>,
}

fn size_of_value(value: &Value) -> usize {
    size_of::<Value>() + value.as_bytes().map_or(0, <[u8]>::len)
}

impl Map {
    /// How many values there is room kept for after a clearing.
    const SPARE: usize = 1024;

    pub const fn new(id: usize) -> Map {
        Map { tree: Tree::new(id), values: Vec::new(), vacant: Vec::new(), bytes: 0, key: Vec::new() }
    }

    #[inline(always)]
    pub fn is_empty(&self, pages: &HeapPages) -> bool {
        self.tree.is_empty(pages)
    }

    /// Without the pages.
    pub fn heap_size(&self) -> usize {
        self.bytes
    }

    #[inline]
    pub fn get(&mut self, pages: &HeapPages, key: &[u8]) -> Option<&Value> {
        self.tree.get(pages, key).map(|index| &self.values[index as usize])
    }

    #[inline]
    pub fn seek<'a>(&mut self, pages: &'a HeapPages, bound: &[u8], direction: Direction) -> Option<Entry<'a>> {
        self.tree.seek(pages, bound, direction)
    }

    #[inline]
    pub fn data(&mut self, pages: &HeapPages, key: &[u8]) -> Data {
        self.tree.data(pages, key)
    }

    /// Gives the value that the key had.
    #[inline]
    pub fn insert(&mut self, pages: &mut HeapPages, key: &[u8], value: Value) -> Result<Option<Value>> {
        self.bytes += size_of_value(&value);
        note_allocation(size_of_value(&value) + key.len());
        let index = self.vacant.pop().unwrap_or(self.values.len());
        match self.values.get_mut(index) {
            Some(vacant) => *vacant = value,
            None => self.values.push(value),
        }
        let Some(old_index) = self.tree.insert(pages, key, index as u64)? else { return Ok(None) };
        let old = self.values[old_index as usize].take();
        self.vacant.push(old_index as usize);
        self.bytes -= size_of_value(&old);
        Ok(Some(old))
    }

    /// Removes the keys from one bound up to another, and hands each to `removed`.
    pub fn remove(&mut self, pages: &HeapPages, from: &[u8], until: &[u8], mut removed: impl FnMut(Entry, Value)) {
        self.tree.remove(pages, from, until, |entry| {
            let value = self.values[entry.number() as usize].take();
            self.vacant.push(entry.number() as usize);
            self.bytes -= size_of_value(&value);
            removed(entry, value);
        });
    }

    /// Visits each key, in order.
    pub fn each(&mut self, pages: &HeapPages, mut visit: impl FnMut(&[u8], &Value) -> Result<()>) -> Result<()> {
        for entry in self.tree.entries(pages) {
            entry.copy_key(&mut self.key);
            visit(&self.key, &self.values[entry.number() as usize])?;
        }
        Ok(())
    }

    /// Goes with clearing the pages.
    pub fn forget_values(&mut self) {
        self.values.clear();
        self.values.shrink_to(Map::SPARE);
        self.vacant.clear();
        self.vacant.shrink_to(Map::SPARE);
        self.bytes = 0;
    }
}
