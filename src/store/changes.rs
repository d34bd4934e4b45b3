//! Writes that the store has not seen yet: those of a transaction, or a group of those outside one.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Included, Unbounded};

use super::Change;
use super::key::{Stored, after_all};
use super::memory::size_of_entry;
use crate::fault::Result;
use crate::value::{Direction, Value, note_allocation};

#[derive(Default)]
pub struct Changes {
    /// An undefined value hides the store's. These are all later than any KILL above them.
    values: BTreeMap<Stored, Value>,
    killed: BTreeSet<Stored>,
    /// How to take back each change since the first mark.
    undo: Vec<Undo>,
    marks: Vec<usize>,
    pub bytes: usize,
}

enum Undo {
    Value(Stored, Option<Value>),
    Kill(Stored),
}

impl Changes {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.killed.is_empty()
    }

    pub fn record(&mut self, change: Change) {
        let (Change::Set(key, _) | Change::Remove(key) | Change::RemoveAll(key)) = change;
        let (value, is_marked) =
            (if let Change::Set(_, value) = change { value.clone() } else { Value::UNDEFINED }, !self.marks.is_empty());
        self.bytes += size_of_entry(key, &value);
        note_allocation(size_of_entry(key, &value));
        if let Change::RemoveAll(root) = change {
            let removed = self.values.extract_if(Stored::new(root)..Stored::new(&after_all(root)), |_, _| true);
            self.undo.extend(removed.filter(|_| is_marked).map(|(key, old)| Undo::Value(key, Some(old))));
            self.undo
                .extend((self.killed.insert(Stored::new(root)) && is_marked).then(|| Undo::Kill(Stored::new(root))));
        } else {
            let old = self.values.insert(Stored::new(key), value);
            self.undo.extend(is_marked.then(|| Undo::Value(Stored::new(key), old)));
        }
    }

    /// What is known here of a key: its value, or that it has none.
    #[inline]
    pub fn get(&self, key: &[u8]) -> Option<Option<Value>> {
        match self.values.get(&Stored::new(key)) {
            Some(value) => Some(value.is_defined().then(|| value.clone())),
            None => self.killed_root(key).map(|_| None),
        }
    }

    /// The length of the highest node at or above `key` that has been killed.
    #[inline]
    pub fn killed_root(&self, key: &[u8]) -> Option<usize> {
        if self.killed.is_empty() {
            return None;
        }
        memchr::memchr_iter(0, key)
            .map(|end| end + 1)
            .find(|&length| self.killed.contains(&Stored::new(&key[..length])))
    }

    pub fn is_removed(&self, key: &[u8]) -> bool {
        self.values.get(&Stored::new(key)).is_some_and(|value| !value.is_defined())
    }

    pub fn seek(&self, bound: &[u8], direction: Direction) -> Option<&[u8]> {
        let is_there = |(_, value): &(&Stored, &Value)| value.is_defined();
        let found = match direction {
            Direction::Forward => self.values.range((Included(Stored::new(bound)), Unbounded)).find(is_there),
            Direction::Backward => self.values.range((Unbounded, Excluded(Stored::new(bound)))).rfind(is_there),
        };
        found.map(|(key, _)| &**key)
    }

    pub fn replay(&self, apply: &mut dyn FnMut(Change) -> Result<()>) -> Result<()> {
        self.killed.iter().try_for_each(|root| apply(Change::RemoveAll(root)))?;
        self.values.iter().try_for_each(|(key, value)| {
            apply(if value.is_defined() { Change::Set(key, value) } else { Change::Remove(key) })
        })
    }

    /// Starts a nested level.
    pub fn mark(&mut self) {
        self.marks.push(self.undo.len());
    }

    /// Keeps the changes of the innermost nested level.
    pub fn unmark(&mut self) {
        self.marks.pop();
        if self.marks.is_empty() {
            self.undo.clear();
        }
    }

    /// Takes back the nested levels from the one with this index on.
    pub fn undo_from(&mut self, index: usize) {
        let Some(length) = self.marks.drain(index..).next() else { return };
        for undo in self.undo.drain(length..).rev() {
            match undo {
                Undo::Value(key, Some(old)) => drop(self.values.insert(key, old)),
                Undo::Value(key, None) => drop(self.values.remove(&key)),
                Undo::Kill(root) => drop(self.killed.remove(&root)),
            }
        }
    }
}
