//! What a transaction has learnt from a shared store, all of which must still be so when it commits.

use indexmap::IndexSet;
use smallvec::SmallVec;

use super::backend::Lookup;
use super::key::{AFTER_EVERY_KEY, after_all, just_after};
use super::tree::{HeapPages, Ranges};
use crate::fault::Result;
use crate::meter::Meter;
use crate::value::{Direction, Value, note_allocation};

/// So many observations are quicker to make again than to compare with what others have written.
const FEW: usize = 8;
/// About how many of the others' writes can be compared in the time of making one observation again.
const WRITES_PER_READ: usize = 4;
/// How many observations there is room kept for between transactions.
const SPARE: usize = 64;

type Bytes = SmallVec<[u8; 32]>;

#[derive(Eq, Hash, PartialEq)]
enum Observation {
    Value {
        key: Bytes,
        text: Option<Bytes>,
    },
    /// The nearest key from a bound, among those that start with `within`.
    Neighbour {
        bound: Bytes,
        is_forward: bool,
        within: Bytes,
        key: Option<Bytes>,
    },
}

impl Observation {
    fn holds(&self, store: &mut dyn Lookup, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        match self {
            Observation::Value { key, text } => {
                let value = store.get(key, meter)?;
                Ok(value.as_ref().map(Value::text).as_deref() == text.as_deref())
            }
            Observation::Neighbour { bound, is_forward, within, key } => {
                let direction = if *is_forward { Direction::Forward } else { Direction::Backward };
                let is_found = store.seek(bound, direction, found, meter)? && found.starts_with(within);
                Ok(is_found.then_some(&found[..]) == key.as_deref())
            }
        }
    }

    /// Adds the keys whose change could make this untrue.
    fn watch(&self, watched: &mut Ranges, pages: &mut HeapPages) -> Result<()> {
        match self {
            Observation::Value { key, .. } => watched.add(pages, key, &just_after(key)),
            Observation::Neighbour { bound, is_forward: false, within, key } => {
                watched.add(pages, key.as_ref().unwrap_or(within), bound)
            }
            Observation::Neighbour { bound, key: Some(key), .. } => watched.add(pages, bound, &just_after(key)),
            Observation::Neighbour { bound, within, .. } if within.is_empty() => {
                watched.add(pages, bound, AFTER_EVERY_KEY)
            }
            Observation::Neighbour { bound, within, .. } => watched.add(pages, bound, &after_all(within)),
        }
    }
}

pub struct Reads {
    observations: IndexSet<Observation, foldhash::fast::RandomState>,
    bytes: usize,
    /// The keys that the first `watched_count` observations depend on.
    watched: Ranges,
    watched_count: usize,
    pages: HeapPages,
    found: Vec<u8>,
}

impl Default for Reads {
    fn default() -> Reads {
        Reads {
            observations: IndexSet::default(),
            bytes: 0,
            watched: Ranges::new(0),
            watched_count: 0,
            pages: HeapPages::default(),
            found: Vec::new(),
        }
    }
}

impl Reads {
    pub fn is_empty(&self) -> bool {
        self.observations.is_empty()
    }

    pub fn heap_size(&self) -> usize {
        self.bytes + self.pages.heap_size()
    }

    pub fn clear(&mut self) {
        self.observations.clear();
        if self.observations.capacity() > 2 * SPARE {
            self.observations.shrink_to(SPARE);
        }
        self.bytes = 0;
        if std::mem::take(&mut self.watched_count) > 0 {
            self.pages.clear_and_shrink();
        }
    }

    pub fn saw_value(&mut self, key: &[u8], value: Option<&Value>) {
        let text = value.map(|value| Bytes::from_slice(&value.text()));
        let length = key.len() + text.as_ref().map_or(0, Bytes::len);
        self.add(Observation::Value { key: Bytes::from_slice(key), text }, length);
    }

    pub fn saw_neighbour(&mut self, bound: &[u8], direction: Direction, within: &[u8], key: Option<&[u8]>) {
        let observation = Observation::Neighbour {
            bound: Bytes::from_slice(bound),
            is_forward: direction == Direction::Forward,
            within: Bytes::from_slice(within),
            key: key.map(Bytes::from_slice),
        };
        self.add(observation, bound.len() + within.len() + key.map_or(0, <[u8]>::len));
    }

    #[inline(always)]
    fn add(&mut self, observation: Observation, length: usize) {
        if self.observations.insert(observation) {
            self.bytes += size_of::<Observation>() + length;
            note_allocation(size_of::<Observation>() + length);
        }
    }

    /// Whether all is still so, given that it was at `version`. Nobody may change the store meanwhile.
    pub fn hold(&mut self, store: &mut dyn Lookup, version: u64, meter: &Meter) -> Result<bool> {
        if store.version() == version || self.observations.len() > FEW && self.is_untouched(store, version)? {
            return Ok(true);
        }
        for observation in &self.observations {
            if !observation.holds(store, &mut self.found, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether nobody is known to have written where the transaction has looked.
    fn is_untouched(&mut self, store: &mut dyn Lookup, version: u64) -> Result<bool> {
        while let Some(observation) = self.observations.get_index(self.watched_count) {
            self.watched_count += 1;
            observation.watch(&mut self.watched, &mut self.pages)?;
        }
        let mut is_touched = false;
        let is_known = store.written_since(version, WRITES_PER_READ * self.watched_count, &mut |from, until| {
            is_touched = is_touched || self.watched.overlaps(&self.pages, from, until);
            Ok(())
        })?;
        Ok(is_known && !is_touched)
    }
}
