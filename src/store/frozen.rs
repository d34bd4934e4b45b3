//! A store that is only read for a time, and then as it was at one moment.

use std::time::Duration;

use super::Claim;
use super::backend::{Backend, Batch, Change, Check, Lookup};
use super::counts::Space;
use super::memory::Memory;
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::value::{Direction, Value};

/// All but the reads and writes, such as LOCK, goes on to the live store.
pub struct Frozen {
    live: Box<dyn Backend>,
    /// `None` where nobody else changes the live store, or a turn or a transaction keeps its reads in one state.
    state: Option<Box<dyn Backend>>,
    has_turn: bool,
}

fn take(store: &mut Box<dyn Backend>) -> Box<dyn Backend> {
    let empty: Box<dyn Backend> = Box::<Memory>::default();
    std::mem::replace(store, empty)
}

impl Frozen {
    /// Puts one in the place of `store`, until [`Backend::thaw`].
    pub fn cover(store: &mut Box<dyn Backend>, is_in_transaction: bool, meter: &Meter) -> Result<()> {
        let state = if is_in_transaction { None } else { store.snapshot(meter)? };
        let has_turn = !is_in_transaction && store.has_free_turns();
        if has_turn {
            store.take_turn(meter)?;
        }
        *store = Box::new(Frozen { live: take(store), state, has_turn });
        Ok(())
    }

    fn source(&mut self) -> &mut dyn Backend {
        &mut **self.state.as_mut().unwrap_or(&mut self.live)
    }
}

impl Lookup for Frozen {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        self.source().get(key, meter)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.source().seek(bound, direction, found, meter)
    }

    fn version(&self) -> u64 {
        self.state.as_ref().unwrap_or(&self.live).version()
    }
}

impl Backend for Frozen {
    fn write(&mut self, _: Change, _: &Meter) -> Result<()> {
        self.require_writable()
    }

    fn commit(&mut self, _: Check, _: Batch, _: &Meter) -> Result<bool> {
        self.require_writable().map(|()| false)
    }

    fn inspect(&mut self, check: Check, meter: &Meter) -> Result<bool> {
        self.source().inspect(check, meter)
    }

    fn require_writable(&self) -> Result<()> {
        Err(code::DBPRIVERR.because("a global cannot be written while a snapshot is being read"))
    }

    fn flush(&mut self, meter: &Meter) -> Result<()> {
        self.live.flush(meter)
    }

    fn tick(&mut self, meter: &Meter) -> Result<()> {
        self.live.tick(meter)
    }

    fn notice_lost_locks(&mut self) -> Result<()> {
        self.live.notice_lost_locks()
    }

    fn require_locks(&mut self, meter: &Meter) -> Result<()> {
        self.live.require_locks(meter)
    }

    fn pause(&mut self, meter: &Meter) -> Result<()> {
        self.live.pause(meter)
    }

    fn close(&mut self, meter: &Meter) -> Result<()> {
        self.state = None;
        self.live.close(meter)
    }

    fn heap_size(&self) -> usize {
        self.live.heap_size()
    }

    fn space(&mut self, meter: &Meter) -> Result<Option<Space>> {
        self.live.space(meter)
    }

    fn users(&mut self) -> Result<usize> {
        self.live.users()
    }

    fn is_shared(&self) -> bool {
        self.state.is_none() && self.live.is_shared()
    }

    fn take_turn(&mut self, meter: &Meter) -> Result<()> {
        self.source().take_turn(meter)
    }

    fn end_turn(&mut self) {
        if !self.has_turn {
            self.source().end_turn();
        }
    }

    fn thaw(&mut self) -> Option<Box<dyn Backend>> {
        if self.has_turn {
            self.live.end_turn();
        }
        Some(take(&mut self.live))
    }

    fn claim(&mut self, names: &[&Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        self.live.claim(names, timeout, meter)
    }

    fn unclaim(&mut self, name: &Claim, meter: &Meter) -> Result<()> {
        self.live.unclaim(name, meter)
    }
}
