//! Changes that lie over a store which has not seen them, and how the two read as one.

use super::backend::{Change, Lookup};
use super::key::just_after;
use super::tree::{HeapPages, Map, Pages, Ranges};
use crate::fault::Result;
use crate::meter::Meter;
use crate::value::{Direction, Value, note_allocation};

/// How many steps of undoing there is room kept for between transactions.
const SPARE_UNDOS: usize = 64;

pub struct Overlay {
    pages: HeapPages,
    /// These are all later than any removal that covers them.
    values: Map,
    removed: Ranges,
    /// Where searches have found the store to have only keys that are removed, so that none passes them twice.
    gaps: Ranges,
    /// How to take back each change since the first mark.
    undo: Vec<Undo>,
    undo_bytes: usize,
    marks: Vec<usize>,
    /// How far a search has come.
    position: Vec<u8>,
}

enum Undo {
    Value(Vec<u8>, Option<Value>),
    Removal { from: Vec<u8>, until: Vec<u8>, removed_before: Vec<(Vec<u8>, Vec<u8>)> },
}

impl Undo {
    fn heap_size(&self) -> usize {
        size_of::<Undo>()
            + match self {
                Undo::Value(key, value) => key.len() + value.as_ref().map_or(0, Value::heap_size),
                Undo::Removal { from, until, removed_before } => {
                    (from.len() + until.len()) * (1 + removed_before.len())
                }
            }
    }
}

impl Default for Overlay {
    fn default() -> Overlay {
        Overlay {
            pages: HeapPages::default(),
            values: Map::new(0),
            removed: Ranges::new(1),
            gaps: Ranges::new(2),
            undo: Vec::new(),
            undo_bytes: 0,
            marks: Vec::new(),
            position: Vec::new(),
        }
    }
}

impl Overlay {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty(&self.pages) && self.removed.is_empty(&self.pages)
    }

    pub fn heap_size(&self) -> usize {
        self.pages.heap_size() + self.values.heap_size() + self.undo_bytes
    }

    pub fn clear(&mut self) {
        if self.pages.shape() != 0 {
            self.pages.clear_and_shrink();
            self.values.forget_values();
        }
        self.marks.clear();
        self.forget_undo();
    }

    fn forget_undo(&mut self) {
        self.undo.clear();
        self.undo.shrink_to(SPARE_UNDOS);
        self.undo_bytes = 0;
    }

    pub fn record(&mut self, change: Change) -> Result<()> {
        let (is_marked, known) = (!self.marks.is_empty(), self.undo.len());
        match change {
            Change::Set(key, value) => {
                let old = self.values.insert(&mut self.pages, key, value.clone())?;
                if is_marked {
                    self.undo.push(Undo::Value(key.into(), old));
                }
            }
            Change::Remove(from, until) => {
                self.values.remove(&self.pages, from, until, |entry, old| {
                    if is_marked {
                        let mut key = Vec::new();
                        entry.copy_key(&mut key);
                        self.undo.push(Undo::Value(key, Some(old)));
                    }
                });
                if is_marked {
                    let removed_before = self.removed.overlapping(&self.pages, from, until);
                    self.undo.push(Undo::Removal { from: from.into(), until: until.into(), removed_before });
                }
                self.removed.add(&mut self.pages, from, until)?;
            }
        }
        for undo in &self.undo[known..] {
            self.undo_bytes += undo.heap_size();
            note_allocation(undo.heap_size());
        }
        Ok(())
    }

    /// What is known here of a key: its value, or that it has none.
    #[inline]
    pub fn get(&mut self, key: &[u8]) -> Option<Option<Value>> {
        if let Some(value) = self.values.get(&self.pages, key) {
            return Some(Some(value.clone()));
        }
        self.removed.contains(&self.pages, key).then_some(None)
    }

    /// As [`Lookup::seek`], in `store` with these changes over it.
    pub fn seek(
        &mut self,
        store: &mut (impl Lookup + ?Sized),
        bound: &[u8],
        direction: Direction,
        found: &mut Vec<u8>,
        meter: &Meter,
    ) -> Result<bool> {
        let is_stored = if self.removed.is_empty(&self.pages) {
            store.seek(bound, direction, found, meter)?
        } else {
            self.seek_unremoved(store, bound, direction, found, meter)?
        };
        let Some(changed) = self.values.seek(&self.pages, bound, direction) else { return Ok(is_stored) };
        if !is_stored || changed.compare(found).is_lt() == (direction == Direction::Forward) {
            changed.copy_key(found);
        }
        Ok(true)
    }

    fn seek_unremoved(
        &mut self,
        store: &mut (impl Lookup + ?Sized),
        bound: &[u8],
        direction: Direction,
        found: &mut Vec<u8>,
        meter: &Meter,
    ) -> Result<bool> {
        self.position.clear();
        self.position.extend_from_slice(bound);
        let mut has_passed_any = false;
        let is_stored = loop {
            if let Some(exit) = self.gaps.skip(&self.pages, &self.position, direction) {
                exit.copy_key(&mut self.position);
            }
            if !store.seek(&self.position, direction, found, meter)? {
                break false;
            }
            let Some(exit) = self.removed.exit(&self.pages, found, direction) else { break true };
            exit.copy_key(&mut self.position);
            has_passed_any = true;
            meter.spend(1)?;
        };
        if has_passed_any {
            match direction {
                Direction::Forward => self.gaps.add(&mut self.pages, bound, &self.position)?,
                Direction::Backward => self.gaps.add(&mut self.pages, &self.position, bound)?,
            }
        }
        Ok(is_stored)
    }

    pub fn has_gaps(&self) -> bool {
        !self.gaps.is_empty(&self.pages)
    }

    /// Must be told of each range in which the store may have gained a key.
    pub fn store_changed(&mut self, from: &[u8], until: &[u8]) -> Result<()> {
        self.gaps.subtract(&mut self.pages, from, until)
    }

    pub fn replay(&mut self, apply: &mut dyn FnMut(Change) -> Result<()>) -> Result<()> {
        self.removed.each(&self.pages, |from, until| apply(Change::Remove(from, until)))?;
        self.values.each(&self.pages, |key, value| apply(Change::Set(key, value)))
    }

    /// Starts a nested level.
    pub fn mark(&mut self) {
        self.marks.push(self.undo.len());
    }

    /// Keeps the changes of the innermost nested level.
    pub fn unmark(&mut self) {
        self.marks.pop();
        if self.marks.is_empty() {
            self.forget_undo();
        }
    }

    /// Takes back the nested levels from the one with this index on.
    pub fn undo_from(&mut self, index: usize) -> Result<()> {
        let Some(length) = self.marks.drain(index..).next() else { return Ok(()) };
        for undo in self.undo.drain(length..).rev() {
            self.undo_bytes -= undo.heap_size();
            match undo {
                Undo::Value(key, Some(old)) => drop(self.values.insert(&mut self.pages, &key, old)?),
                Undo::Value(key, None) => self.values.remove(&self.pages, &key, &just_after(&key), |_, _| {}),
                Undo::Removal { from, until, removed_before } => {
                    self.removed.subtract(&mut self.pages, &from, &until)?;
                    self.gaps.subtract(&mut self.pages, &from, &until)?;
                    for (from, until) in removed_before {
                        self.removed.add(&mut self.pages, &from, &until)?;
                    }
                }
            }
        }
        Ok(())
    }
}
