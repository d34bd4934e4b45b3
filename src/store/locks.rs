//! The names that one engine holds with LOCK, and how often. The backend settles who else may have them.

use std::time::Duration;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::Claim;
use super::backend::Backend;
use super::transaction::Isolation;
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::value::note_allocation;

const MOST_REPEATS: u32 = 511;
/// A table with room for so many names is not worth shrinking.
const SMALL_TABLE: usize = 64;

#[derive(Clone, Copy, Default)]
struct Held {
    /// Zero for a name that has been unlocked, but is kept from others until the transaction ends.
    count: u32,
    /// How many names had been granted when it was last taken.
    taken: u64,
    /// Its count when the open transaction began, if that has changed it.
    at_start: Option<u32>,
    /// How much of the count is the host's, which no script can release.
    by_host: u32,
    /// The rest of it before the run that last took the name.
    before_run: u32,
}

/// A global's name has its caret: `^a` and `a` are different locks.
#[derive(Default)]
pub struct Locks {
    held: HashMap<Claim, Held>,
    bytes: usize,
    transaction: Option<Isolation>,
    /// The names whose counts the open transaction has changed. They stay in `held` until it ends.
    changed: Vec<Claim>,
    was_holding_at_start: bool,
    /// How many names had been granted when the run began.
    run_start: u64,
    pub granted: u64,
    pub timed_out: u64,
}

fn size_of_entry(name: &Claim) -> usize {
    name.name.as_bytes().len() + 2 * size_of::<(Claim, Held)>()
}

impl Locks {
    /// Whether unlocking a name would give up what was taken before the open transaction.
    pub fn is_older_than_transaction(&self, name: &Claim) -> bool {
        let Some(held) = self.held.get(name).filter(|_| self.transaction.is_some()) else { return false };
        held.count > 0 && held.count <= held.at_start.unwrap_or(held.count)
    }

    /// Whether any name was taken before the open transaction.
    pub fn has_older_than_transaction(&self) -> bool {
        self.transaction.is_some() && self.was_holding_at_start
    }

    /// The names and their counts, the newest first.
    pub fn list(&self) -> Vec<(&Claim, u32)> {
        let mut all: Vec<_> = self.held.iter().filter(|(_, held)| held.count > 0).collect();
        all.sort_by_key(|(_, held)| std::cmp::Reverse(held.taken));
        all.into_iter().map(|(name, held)| (name, held.count)).collect()
    }

    #[inline(always)]
    pub fn begin_run(&mut self) {
        self.run_start = self.granted;
    }

    /// Makes one of a name's count the host's.
    pub fn own(&mut self, name: &Claim) {
        if let Some(held) = self.held.get_mut(name) {
            held.by_host += 1;
        }
    }

    /// Undoes that, and tells whether the host had the name.
    pub fn disown(&mut self, name: &Claim) -> bool {
        let Some(held) = self.held.get_mut(name).filter(|held| held.by_host > 0) else { return false };
        held.by_host -= 1;
        true
    }

    pub(super) fn disown_all(&mut self) {
        for held in self.held.values_mut() {
            held.by_host = 0;
        }
    }

    pub(super) fn heap_size(&self) -> usize {
        self.bytes
    }

    /// Whether others are kept from a name that has this entry.
    fn is_claimed(&self, held: &Held) -> bool {
        held.count > 0 || self.transaction == Some(Isolation::Locked)
    }

    /// Adds one to the count of every name, or of none if the time runs out.
    pub(super) fn acquire(
        &mut self,
        store: &mut dyn Backend,
        names: &[Claim],
        timeout: Option<Duration>,
        meter: &Meter,
    ) -> Result<bool> {
        let mut new = SmallVec::<[&Claim; 4]>::new();
        for name in names {
            match self.held.get(name) {
                Some(held) if held.count >= MOST_REPEATS => {
                    return Err(code::LOCKINCR2HIGH.because("the lock is already held the limit of 511 times"));
                }
                Some(held) if self.is_claimed(held) => {}
                _ => new.push(name),
            }
        }
        if new.len() > 1 {
            new.sort();
            new.dedup();
        }
        if new.is_empty() {
            store.require_locks(meter)?;
        } else if !store.claim(&new, timeout, meter)? {
            return Ok(false);
        }
        for name in names {
            self.granted += 1;
            let held = self.held.entry(name.clone()).or_insert_with(|| {
                self.bytes += size_of_entry(name);
                note_allocation(size_of_entry(name));
                Held::default()
            });
            if self.transaction.is_some() && held.at_start.is_none() {
                held.at_start = Some(held.count);
                self.changed.push(name.clone());
            }
            if held.taken <= self.run_start {
                held.before_run = held.count - held.by_host;
            }
            held.count += 1;
            held.taken = self.granted;
        }
        Ok(true)
    }

    /// Takes so many from a name's count, or all that is not the host's.
    pub(super) fn release(&mut self, store: &mut dyn Backend, name: &Claim, times: u32, meter: &Meter) -> Result<()> {
        let Some(held) = self.held.get_mut(name).filter(|held| held.count > held.by_host) else { return Ok(()) };
        let times = times.min(held.count - held.by_host);
        if held.count <= times && self.transaction != Some(Isolation::Locked) {
            store.unclaim(name, meter)?;
        }
        if self.transaction.is_some() && held.at_start.is_none() {
            held.at_start = Some(held.count);
            self.changed.push(name.clone());
        }
        held.count = held.count.saturating_sub(times);
        if held.count == 0 && self.transaction.is_none() {
            self.forget(name);
        }
        Ok(())
    }

    /// Lets others have a name whose unlocking would wait for the end of the transaction.
    pub(super) fn stop_keeping(&mut self, store: &mut dyn Backend, name: &Claim, meter: &Meter) -> Result<()> {
        if self.held.get(name).is_some_and(|held| held.count == 0 && self.is_claimed(held)) {
            store.unclaim(name, meter)?;
            self.forget(name);
        }
        Ok(())
    }

    fn forget(&mut self, name: &Claim) {
        self.held.remove(name);
        self.bytes -= size_of_entry(name);
        // Going over a table takes as long as it is large, however few names are left in it.
        if self.held.capacity() > SMALL_TABLE.max(8 * self.held.len()) {
            self.held.shrink_to(2 * self.held.len());
        }
    }

    pub(super) fn release_all(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<()> {
        if self.transaction.is_none() && self.held.capacity() <= SMALL_TABLE {
            // Nothing is kept, so the names need no copies. One that could not be given up is still held.
            let mut outcome = Ok(());
            self.held.retain(|name, held| {
                if held.by_host > 0 {
                    held.count = held.by_host;
                    return true;
                }
                if outcome.is_ok() {
                    outcome = store.unclaim(name, meter);
                }
                if outcome.is_ok() {
                    self.bytes -= size_of_entry(name);
                }
                outcome.is_err()
            });
            return outcome;
        }
        let names = self.held.iter().filter(|(_, held)| held.count > 0).map(|(name, _)| name.clone());
        for name in names.collect::<SmallVec<[Claim; 4]>>() {
            self.release(store, &name, u32::MAX, meter)?;
        }
        Ok(())
    }

    pub(super) fn release_since_run_began(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<()> {
        let mut taken = Vec::new();
        for (name, held) in &self.held {
            if held.taken > self.run_start {
                taken.push((name.clone(), (held.count - held.by_host).saturating_sub(held.before_run)));
            }
        }
        for (name, times) in taken {
            self.release(store, &name, times, meter)?;
        }
        Ok(())
    }

    pub(super) fn begin_transaction(&mut self, isolation: Isolation) {
        self.transaction = Some(isolation);
        self.was_holding_at_start = !self.held.is_empty();
    }

    /// Gives up whatever the open transaction has taken.
    pub(super) fn restore(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<()> {
        for name in self.changed.clone() {
            let Some(held) = self.held.get(&name) else { continue };
            let extra = held.count.saturating_sub(held.at_start.unwrap_or(held.count));
            self.release(store, &name, extra, meter)?;
        }
        Ok(())
    }

    /// Lets others have the names whose unlocking waited for this.
    pub(super) fn end_transaction(&mut self, store: &mut dyn Backend, meter: &Meter) -> Result<()> {
        let was_keeping = self.transaction.take() == Some(Isolation::Locked);
        let mut outcome = Ok(());
        while let Some(name) = self.changed.pop() {
            let Some(held) = self.held.get_mut(&name) else { continue };
            held.at_start = None;
            if held.count > 0 {
                continue;
            }
            if was_keeping && outcome.is_ok() {
                outcome = store.unclaim(&name, meter);
            }
            // A name that could not be given up is still held, and says so.
            if outcome.is_ok() {
                self.forget(&name);
            } else {
                held.count = 1;
            }
        }
        outcome
    }
}
