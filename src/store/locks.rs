//! M's LOCK. A name is held alone, and each of its ancestors is shared, which gives M's hierarchy.

use std::collections::BTreeMap;
use std::time::Duration;

use foldhash::HashMap;

use super::Key;
use super::latches::{FIRST_NAME, Latches, Mode, persist};
use crate::fault::{Result, code};
use crate::meter::Meter;

const MOST_REPEATS: u32 = 511;

/// Part of the database's format: all who share one must map a name to the same byte.
static HASH: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);

/// The names held at one moment, with their counts and when each was last taken. A global's has its caret: `^a` and `a` are different locks.
#[derive(Clone, Debug, Default)]
pub struct Held(BTreeMap<Key, (u32, u64)>);

impl Held {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn heap_size(&self) -> usize {
        self.0.keys().map(|name| name.as_bytes().len() + 64).sum()
    }

    pub fn count(&self, name: &Key) -> u32 {
        self.0.get(name).map_or(0, |held| held.0)
    }
}

/// One engine's locks. Call `Globals::exchange` before releasing one and after taking one.
pub struct Locks {
    held: Held,
    latches: Option<Latches>,
    /// For each byte in use: how many held names share it, and how many need it alone.
    uses: HashMap<i64, [u32; 2]>,
    /// How many names have been granted, and how many requests have timed out.
    pub outcomes: [u64; 2],
}

fn bytes_of(name: &Key) -> impl Iterator<Item = (i64, bool)> {
    let key = name.as_bytes();
    memchr::memchr_iter(0, key)
        .map(|end| (FIRST_NAME + (HASH.checksum(&key[..=end]) >> 2) as i64, end + 1 == key.len()))
}

impl Locks {
    pub(super) fn new(latches: Option<Latches>) -> Locks {
        Locks { held: Held::default(), latches, uses: HashMap::default(), outcomes: [0; 2] }
    }

    /// Counts one use more or less of a byte, and tells whether the others allow it.
    fn adjust(&mut self, (byte, is_alone): (i64, bool), by: i32) -> Result<bool> {
        let Some(latches) = &mut self.latches else { return Ok(true) };
        let mode = |uses: [u32; 2]| {
            if uses[1] > 0 {
                Mode::Exclusive
            } else if uses[0] > 0 {
                Mode::Shared
            } else {
                Mode::Free
            }
        };
        let old = self.uses.get(&byte).copied().unwrap_or_default();
        let mut new = old;
        new[usize::from(is_alone)] = new[usize::from(is_alone)].saturating_add_signed(by);
        let is_allowed = mode(old) == mode(new) || latches.set(byte, mode(new))?;
        if is_allowed && new == [0, 0] {
            self.uses.remove(&byte);
        } else if is_allowed {
            self.uses.insert(byte, new);
        }
        Ok(is_allowed)
    }

    fn try_all(&mut self, bytes: &[(i64, bool)]) -> Result<bool> {
        for (index, &byte) in bytes.iter().enumerate() {
            if !self.adjust(byte, 1)? {
                return bytes[..index].iter().try_for_each(|&taken| self.adjust(taken, -1).map(drop)).map(|()| false);
            }
        }
        Ok(true)
    }

    /// Adds one to the count of every name, or of none if the time runs out.
    pub fn acquire(&mut self, names: &[Key], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        if names.iter().any(|name| self.count(name) >= MOST_REPEATS) {
            return Err(code::LOCKINCR2HIGH.because("the lock is already held the limit of 511 times"));
        }
        let bytes: Vec<_> = names.iter().flat_map(bytes_of).collect();
        let is_held = self.try_all(&bytes)?
            || timeout != Some(Duration::ZERO)
                && persist(timeout, || meter.check().and_then(|()| self.try_all(&bytes)))?;
        for name in names.iter().filter(|_| is_held) {
            crate::value::note_allocation(name.as_bytes().len() + 64);
            self.outcomes[0] += 1;
            let count = self.count(name) + 1;
            self.held.0.insert(name.clone(), (count, self.outcomes[0]));
        }
        self.outcomes[1] += u64::from(!is_held);
        Ok(is_held)
    }

    /// Takes one from a name's count, if it is held.
    pub fn release(&mut self, name: &Key) -> Result<()> {
        match self.held.0.get_mut(name) {
            None => return Ok(()),
            Some((1, _)) => drop(self.held.0.remove(name)),
            Some((count, _)) => *count -= 1,
        }
        bytes_of(name).try_for_each(|byte| self.adjust(byte, -1).map(drop))
    }

    pub fn release_all(&mut self) -> Result<()> {
        self.restore(&Held::default())
    }

    /// Gives up whatever has been acquired since the snapshot.
    pub fn restore(&mut self, snapshot: &Held) -> Result<()> {
        self.snapshot()
            .0
            .iter()
            .try_for_each(|(name, &(count, _))| (snapshot.count(name)..count).try_for_each(|_| self.release(name)))
    }

    pub fn count(&self, name: &Key) -> u32 {
        self.held.count(name)
    }

    /// The names and their counts, the newest first.
    pub fn list(&self) -> Vec<(&Key, u32)> {
        let mut all: Vec<_> = self.held.0.iter().collect();
        all.sort_by_key(|(_, (_, taken))| std::cmp::Reverse(*taken));
        all.into_iter().map(|(name, &(count, _))| (name, count)).collect()
    }

    pub fn snapshot(&self) -> Held {
        crate::value::note_allocation(self.heap_size());
        self.held.clone()
    }

    pub fn heap_size(&self) -> usize {
        self.held.heap_size()
    }
}
