//! What a transaction has learnt from a shared store, all of which must still be so when it commits.

use foldhash::HashSet;

use super::backend::{Lookup, Search};
use super::key::{AFTER_EVERY_KEY, after_all, just_after};
use super::tree::{HeapPages, Ranges};
use crate::fault::Result;
use crate::meter::Meter;
use crate::value::{Direction, Value, note_allocation};

/// So many observations are quicker to make again than to compare with what others have written.
const FEW: usize = 8;
/// About how many of the others' writes can be compared in the time of making one observation again.
const WRITES_PER_READ: usize = 4;
/// Repeats are weeded out of more bytes than this, each time that they have grown fourfold.
const SMALL: usize = 64 << 10;

// An observation's first byte.
const IS_FOUND: u8 = 1;
const IS_FORWARD: u8 = 2;
const IS_BACKWARD: u8 = 4;
/// That byte, and the lengths of the three parts.
const HEAD: usize = 9;

/// The value of a key, or the nearest key from a bound among those that start with `within`.
struct Observation<'a> {
    key: &'a [u8],
    direction: Option<Direction>,
    within: &'a [u8],
    answer: Option<&'a [u8]>,
}

impl<'a> Observation<'a> {
    #[inline(always)]
    fn write(&self, bytes: &mut Vec<u8>) {
        let answer = self.answer.unwrap_or_default();
        let mut head = [0; HEAD];
        head[0] = match self.direction {
            None => 0,
            Some(Direction::Forward) => IS_FORWARD,
            Some(Direction::Backward) => IS_BACKWARD,
        };
        head[0] |= if self.answer.is_some() { IS_FOUND } else { 0 };
        head[1..3].copy_from_slice(&(self.key.len() as u16).to_le_bytes());
        head[3..5].copy_from_slice(&(self.within.len() as u16).to_le_bytes());
        head[5..].copy_from_slice(&(answer.len() as u32).to_le_bytes());
        for part in [&head, self.key, self.within, answer] {
            bytes.extend_from_slice(part);
        }
    }

    /// Takes one from the start of `bytes`.
    fn read(bytes: &mut &'a [u8]) -> Option<Observation<'a>> {
        let (head, rest) = bytes.split_first_chunk::<HEAD>()?;
        let (key, rest) = rest.split_at(u16::from_le_bytes([head[1], head[2]]).into());
        let (within, rest) = rest.split_at(u16::from_le_bytes([head[3], head[4]]).into());
        let (answer, rest) = rest.split_at(u32::from_le_bytes([head[5], head[6], head[7], head[8]]) as usize);
        *bytes = rest;
        let direction = match head[0] & !IS_FOUND {
            IS_FORWARD => Some(Direction::Forward),
            IS_BACKWARD => Some(Direction::Backward),
            _ => None,
        };
        Some(Observation { key, direction, within, answer: (head[0] & IS_FOUND != 0).then_some(answer) })
    }

    fn holds(&self, store: &mut dyn Lookup, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        let Some(direction) = self.direction else {
            return Ok(store.get(self.key, meter)?.as_ref().map(Value::text).as_deref() == self.answer);
        };
        let is_found = store.seek_within(&Search { bound: self.key, direction, within: self.within }, found, meter)?;
        Ok(is_found.then_some(&found[..]) == self.answer)
    }

    /// Adds the keys whose change could make this untrue.
    fn watch(&self, watched: &mut Ranges, pages: &mut HeapPages) -> Result<()> {
        match (self.direction, self.answer) {
            (None, _) => watched.add(pages, self.key, &just_after(self.key)),
            (Some(Direction::Backward), found) => watched.add(pages, found.unwrap_or(self.within), self.key),
            (Some(Direction::Forward), Some(found)) => watched.add(pages, self.key, &just_after(found)),
            (Some(Direction::Forward), None) if self.within.is_empty() => watched.add(pages, self.key, AFTER_EVERY_KEY),
            (Some(Direction::Forward), None) => watched.add(pages, self.key, &after_all(self.within)),
        }
    }
}

pub struct Reads {
    observations: Vec<u8>,
    count: usize,
    weed_at: usize,
    /// The keys that the observations in the first `watched_length` bytes depend on.
    watched: Ranges,
    watched_length: usize,
    pages: HeapPages,
    found: Vec<u8>,
}

impl Default for Reads {
    fn default() -> Reads {
        Reads {
            observations: Vec::new(),
            count: 0,
            weed_at: SMALL,
            watched: Ranges::new(0),
            watched_length: 0,
            pages: HeapPages::default(),
            found: Vec::new(),
        }
    }
}

impl Reads {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn heap_size(&self) -> usize {
        self.observations.len() + self.pages.heap_size()
    }

    pub fn clear(&mut self) {
        self.observations.clear();
        self.observations.shrink_to(2 * SMALL);
        (self.count, self.weed_at, self.watched_length) = (0, SMALL, 0);
        if !self.watched.is_empty(&self.pages) {
            self.pages.clear_and_shrink();
        }
    }

    pub fn saw_value(&mut self, key: &[u8], value: Option<&Value>) {
        self.add(Observation { key, direction: None, within: &[], answer: value.map(Value::text).as_deref() });
    }

    pub fn saw_neighbour(&mut self, bound: &[u8], direction: Direction, within: &[u8], key: Option<&[u8]>) {
        self.add(Observation { key: bound, direction: Some(direction), within, answer: key });
    }

    #[inline(always)]
    fn add(&mut self, observation: Observation) {
        let before = self.observations.len();
        observation.write(&mut self.observations);
        note_allocation(self.observations.len() - before);
        self.count += 1;
        if self.observations.len() > self.weed_at {
            self.weed();
        }
    }

    #[cold]
    fn weed(&mut self) {
        let all = std::mem::take(&mut self.observations);
        let mut seen = HashSet::with_capacity_and_hasher(self.count, Default::default());
        let (mut rest, mut start) = (&all[..], 0);
        while Observation::read(&mut rest).is_some() {
            let bytes = &all[start..all.len() - rest.len()];
            if seen.insert(bytes) {
                self.observations.extend_from_slice(bytes);
            }
            start += bytes.len();
        }
        (self.count, self.weed_at, self.watched_length) = (seen.len(), SMALL.max(4 * self.observations.len()), 0);
    }

    /// Whether all is still so, given that it was at `version`. Nobody may change the store meanwhile.
    pub fn hold(&mut self, store: &mut dyn Lookup, version: u64, meter: &Meter) -> Result<bool> {
        if store.version() == version || self.count > FEW && self.is_untouched(store, version)? {
            return Ok(true);
        }
        let mut rest = &self.observations[..];
        while let Some(observation) = Observation::read(&mut rest) {
            if !observation.holds(store, &mut self.found, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether nobody is known to have written where the transaction has looked.
    fn is_untouched(&mut self, store: &mut dyn Lookup, version: u64) -> Result<bool> {
        let mut rest = &self.observations[self.watched_length..];
        while let Some(observation) = Observation::read(&mut rest) {
            observation.watch(&mut self.watched, &mut self.pages)?;
        }
        self.watched_length = self.observations.len();
        let mut is_touched = false;
        let is_known = store.written_since(version, WRITES_PER_READ * self.count, &mut |from, until| {
            is_touched = is_touched || self.watched.overlaps(&self.pages, from, until);
            Ok(())
        })?;
        Ok(is_known && !is_touched)
    }
}
