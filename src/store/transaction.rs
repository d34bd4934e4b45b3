//! An open transaction: its writes, which wait in memory, and what it must not have misread.

use super::backend::{Backend, Change, Lookup, Search, Update};
use super::key::{AFTER_EVERY_KEY, just_after};
use super::overlay::Overlay;
use super::reads::Reads;
use super::words::starts_with;
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::value::{Direction, Value};

/// So many of the others' writes are worth comparing with what searches have passed over.
const WRITES_WORTH_READING: usize = 1 << 16;

#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub enum Isolation {
    /// GT.M's: as if no other process ran meanwhile, or else a conflict.
    #[default]
    Serialisable,
    /// IRIS's: the program's own LOCKs keep others away, and nothing conflicts.
    Locked,
}

/// What the outermost TSTART asks for.
#[derive(Clone, Copy, Default)]
pub struct Terms {
    pub isolation: Isolation,
    /// Whether a read that finds a conflict raises TPRETRY, so that no code runs on two states of the store.
    pub can_restart: bool,
    pub waits_for_disk: bool,
}

/// It is kept from one transaction to the next, for the sake of its allocations.
#[derive(Default)]
pub struct Transaction {
    pub terms: Terms,
    pub changes: Overlay,
    reads: Reads,
    is_observing: bool,
    /// The version of the store that all the reads are known to hold for.
    version: u64,
    is_doomed: bool,
}

/// A store as one search sees it: only the keys that start with `within`, and each answer noted.
struct Observed<'a> {
    store: &'a mut dyn Backend,
    reads: Option<&'a mut Reads>,
    within: &'a [u8],
}

impl Lookup for Observed<'_> {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        let value = self.store.get(key, meter)?;
        if let Some(reads) = &mut self.reads {
            reads.saw_value(key, value.as_ref());
        }
        Ok(value)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        let is_found = self.store.seek_within(&Search { bound, direction, within: self.within }, found, meter)?;
        if let Some(reads) = &mut self.reads {
            reads.saw_neighbour(bound, direction, self.within, is_found.then_some(found));
        }
        Ok(is_found)
    }
}

impl Transaction {
    /// Begins, or begins again.
    pub fn begin(&mut self, store: &dyn Backend) {
        self.is_observing = self.terms.isolation == Isolation::Serialisable && store.is_shared();
        self.version = store.version();
    }

    pub fn clear(&mut self) {
        self.changes.clear();
        self.reads.clear();
        self.is_doomed = false;
    }

    /// Whether something that it read has since changed, so that it cannot commit.
    pub fn is_doomed(&self) -> bool {
        self.is_doomed
    }

    pub fn heap_size(&self) -> usize {
        self.changes.heap_size() + self.reads.heap_size()
    }

    /// Takes account of what others have written. Done before and after each read, it keeps all the reads in one state.
    #[inline]
    pub fn catch_up(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<()> {
        if store.version() == self.version { Ok(()) } else { self.review(store, meter) }
    }

    #[inline(never)]
    fn review(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<()> {
        // Where a search was observed, nobody can add a key without a conflict.
        let has_stake = if self.is_observing { !self.reads.is_empty() } else { self.changes.has_gaps() };
        if !has_stake {
            self.version = store.version();
            return Ok(());
        }
        let mut check = |store: &mut dyn Lookup| {
            let holds = !self.is_observing || self.reads.hold(store, self.version, meter)?;
            if !self.is_observing || !holds {
                let mut reopen = |from: &[u8], until: &[u8]| self.changes.store_changed(from, until);
                if !store.written_since(self.version, WRITES_WORTH_READING, &mut reopen)? {
                    reopen(&[], AFTER_EVERY_KEY)?;
                }
            }
            self.version = store.version();
            Ok(holds)
        };
        if store.inspect(&mut check, meter)? {
            return Ok(());
        }
        self.doom();
        if self.terms.can_restart { Err(code::TPRETRY.because("the transaction must restart")) } else { Ok(()) }
    }

    pub fn doom(&mut self) {
        self.is_doomed = true;
        self.is_observing = false;
    }

    pub fn get(&mut self, store: &mut dyn Backend, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        if let Some(known) = self.changes.get(key) {
            return Ok(known);
        }
        if !self.is_observing {
            return store.get(key, meter);
        }
        self.catch_up(store, meter)?;
        let value = Observed { store, reads: Some(&mut self.reads), within: &[] }.get(key, meter)?;
        self.catch_up(store, meter)?;
        Ok(value)
    }

    /// As [`Lookup::seek_within`].
    pub fn seek(
        &mut self,
        store: &mut dyn Backend,
        search: &Search,
        found: &mut Vec<u8>,
        meter: &Meter,
    ) -> Result<bool> {
        let &Search { bound, direction, within } = search;
        self.catch_up(store, meter)?;
        loop {
            let (version, may_jump) = (self.version, !self.is_observing && self.changes.has_gaps());
            let mut observed = Observed { store, reads: self.is_observing.then_some(&mut self.reads), within };
            let is_found = self.changes.seek(&mut observed, bound, direction, found, meter)?;
            self.catch_up(store, meter)?;
            // A server tells of a key in a gap only after the search has jumped that.
            if !may_jump || self.version == version || !store.is_remote() {
                return Ok(is_found && starts_with(found, within));
            }
        }
    }

    /// `$INCREMENT`. In IRIS it takes effect at once, and no rollback takes it back.
    pub fn update(&mut self, store: &mut dyn Backend, key: &[u8], update: Update, meter: &Meter) -> Result<Value> {
        if self.terms.isolation == Isolation::Locked && self.changes.get(key).is_none() {
            self.changes.store_changed(key, &just_after(key))?;
            return store.update(key, update, meter);
        }
        let value = update(self.get(store, key, meter)?)?;
        self.changes.record(Change::Set(key, &value))?;
        Ok(value)
    }

    /// Tells whether it could. One that only read needs no check: all that it read held at one moment.
    pub fn commit(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<bool> {
        if !self.is_doomed && !self.changes.is_empty() {
            let mut check = |store: &mut dyn Lookup| self.reads.hold(store, self.version, meter);
            if !store.commit(&mut check, &mut |apply| self.changes.replay(apply), meter)? {
                self.doom();
            }
        }
        Ok(!self.is_doomed)
    }
}
