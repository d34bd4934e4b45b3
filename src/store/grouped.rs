//! Gathers single writes into groups, for a store to which each call is dear and which nobody else changes.

use std::time::Duration;

use super::backend::{Backend, Batch, Change, Check, Lookup};
use super::overlay::Overlay;
use crate::fault::Result;
use crate::meter::Meter;
use crate::system::clock::Instant;
use crate::value::{Direction, Value};

/// How long a busy script keeps its writes to itself.
const INTERVAL: Duration = Duration::from_millis(4);
const LARGEST_GROUP: usize = 32 << 20;

pub trait BatchStore: Lookup + Send {
    /// Makes all the changes or none.
    fn write(&mut self, batch: Batch, meter: &Meter) -> Result<()>;
}

pub struct Grouped<S> {
    store: S,
    group: Overlay,
    first_tick: Option<Instant>,
}

impl<S: BatchStore> Grouped<S> {
    pub fn new(store: S) -> Grouped<S> {
        Grouped { store, group: Overlay::default(), first_tick: None }
    }
}

impl<S: BatchStore> Lookup for Grouped<S> {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        match self.group.get(key) {
            Some(known) => Ok(known),
            None => self.store.get(key, meter),
        }
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.group.seek(&mut self.store, bound, direction, found, meter)
    }
}

impl<S: BatchStore> Backend for Grouped<S> {
    fn write(&mut self, change: Change, meter: &Meter) -> Result<()> {
        self.group.record(change)?;
        if self.group.heap_size() > LARGEST_GROUP { self.flush(meter) } else { Ok(()) }
    }

    fn commit(&mut self, check: Check, batch: Batch, meter: &Meter) -> Result<bool> {
        self.flush(meter)?;
        if !check(self)? {
            return Ok(false);
        }
        self.store.write(batch, meter)?;
        Ok(true)
    }

    fn inspect(&mut self, check: Check, _: &Meter) -> Result<bool> {
        check(self)
    }

    /// A group that the store refuses is dropped, and the error says so.
    fn flush(&mut self, meter: &Meter) -> Result<()> {
        if self.group.is_empty() {
            return Ok(());
        }
        let written = self.store.write(&mut |apply| self.group.replay(apply), meter);
        self.group.clear();
        self.first_tick = None;
        written
    }

    fn tick(&mut self, meter: &Meter) -> Result<()> {
        if self.group.is_empty() || self.first_tick.get_or_insert_with(Instant::now).elapsed() < INTERVAL {
            return Ok(());
        }
        self.flush(meter)
    }

    fn pause(&mut self, meter: &Meter) -> Result<()> {
        self.flush(meter)
    }

    fn heap_size(&self) -> usize {
        self.group.heap_size()
    }
}
