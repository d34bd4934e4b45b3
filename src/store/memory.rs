//! Globals in memory.

use super::backend::{Backend, Batch, Change, Check, Data, Lookup};
use super::tree::{HeapPages, Map};
use crate::fault::Result;
use crate::meter::Meter;
use crate::value::{Direction, Value};

pub struct Memory {
    pages: HeapPages,
    nodes: Map,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory { pages: HeapPages::default(), nodes: Map::new(0) }
    }
}

impl Lookup for Memory {
    fn get(&mut self, key: &[u8], _: &Meter) -> Result<Option<Value>> {
        Ok(self.nodes.get(&self.pages, key).cloned())
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, _: &Meter) -> Result<bool> {
        let Some(entry) = self.nodes.seek(&self.pages, bound, direction) else { return Ok(false) };
        entry.copy_key(found);
        Ok(true)
    }

    fn data(&mut self, key: &[u8], _: &Meter) -> Result<Option<Data>> {
        Ok(Some(self.nodes.data(&self.pages, key)))
    }
}

impl Backend for Memory {
    fn write(&mut self, change: Change, _: &Meter) -> Result<()> {
        match change {
            Change::Set(key, value) => drop(self.nodes.insert(&mut self.pages, key, value.clone())?),
            Change::Remove(from, until) => self.nodes.remove(&self.pages, from, until, |_, _| {}),
        }
        Ok(())
    }

    fn commit(&mut self, check: Check, batch: Batch, meter: &Meter) -> Result<bool> {
        if !check(self)? {
            return Ok(false);
        }
        batch(&mut |change| self.write(change, meter))?;
        Ok(true)
    }

    fn inspect(&mut self, check: Check, _: &Meter) -> Result<bool> {
        check(self)
    }

    fn heap_size(&self) -> usize {
        self.pages.heap_size() + self.nodes.heap_size()
    }
}
