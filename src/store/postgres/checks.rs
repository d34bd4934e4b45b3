//! The store as a transaction's check sees it.

use super::cache::limit_of;
use super::spans::Spans;
use crate::fault::{Code, Result};
use crate::meter::Meter;
use crate::store::backend::{Lookup, RangeVisitor, Search};
use crate::store::key::just_after;
use crate::value::{Direction, Value};

/// A check has had to read, and so has learnt of a change. No script sees this.
pub static MOVED: Code = Code::own("DBMOVED", "DATABASE");

/// Fails with [`MOVED`] sooner than give answers of two versions.
pub struct Steady<'a> {
    store: &'a mut dyn Lookup,
    version: u64,
    /// If there are any, every read is made anew, and the keys that its answer depends on are noted here.
    reads: Option<&'a mut Spans>,
}

impl<'a> Steady<'a> {
    pub fn new(store: &'a mut dyn Lookup, reads: Option<&'a mut Spans>) -> Steady<'a> {
        Steady { version: store.version(), store, reads }
    }

    fn note(&mut self, low: &[u8], high: &[u8]) -> Result<()> {
        match &mut self.reads {
            // The first answer may be of any version.
            Some(reads) if reads.is_empty() => self.version = self.store.version(),
            _ if self.store.version() != self.version => return Err(MOVED.because("the database has changed")),
            _ => {}
        }
        if let Some(reads) = &mut self.reads {
            reads.push(low, high);
        }
        Ok(())
    }
}

impl Lookup for Steady<'_> {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        let value = self.store.get(key, meter)?;
        self.note(key, &just_after(key)).map(|()| value)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.seek_within(&Search { bound, direction, within: &[] }, found, meter)
    }

    fn seek_within(&mut self, search: &Search, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        let is_found = self.store.seek_within(search, found, meter)?;
        match (search.direction, is_found) {
            (Direction::Forward, true) => self.note(search.bound, &just_after(found))?,
            (Direction::Forward, false) => self.note(search.bound, &limit_of(search))?,
            (Direction::Backward, true) => self.note(found, search.bound)?,
            (Direction::Backward, false) => self.note(search.within, search.bound)?,
        }
        Ok(is_found)
    }

    fn version(&self) -> u64 {
        if self.reads.is_some() { u64::MAX } else { self.version }
    }

    fn written_since(&mut self, version: u64, most: usize, visit: RangeVisitor) -> Result<bool> {
        if self.reads.is_some() { Ok(false) } else { self.store.written_since(version, most, visit) }
    }
}
