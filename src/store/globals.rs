//! M's operations on globals.
#![allow(unused_variables)]

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};
use std::path::Path;

use super::key::{first_part, first_subscript};
use super::{Key, Locks, Store};
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::value::{Direction, Value};

/// How a TCOMMIT ended.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[must_use]
pub enum Outcome {
    Committed,
    /// Something that the transaction read has changed. It is still open: call [`Globals::restart`] or roll it back.
    Conflict,
}

/// One engine's globals. The default is in memory, and allocates nothing. Empty subscripts are the caller's to refuse.
#[derive(Default)]
pub struct Globals {
    nodes: BTreeMap<Key, Value>,
    saved: Vec<BTreeMap<Key, Value>>,
}

impl Globals {
    /// Opens the database at `path`, or creates it.
    pub fn open(path: &Path) -> Result<Globals> {
        Err(code::UNIMPLOP.because("databases are not available"))
    }

    pub fn with_store(store: Box<dyn Store>) -> Globals {
        Globals::default()
    }

    /// A holder of locks, which contends with the database's other users if there is a database.
    pub fn new_locks(&self) -> Locks {
        Locks::default()
    }

    pub fn get(&mut self, key: &Key) -> Result<Option<Value>> {
        Ok(self.nodes.get(key).cloned())
    }

    pub fn set(&mut self, key: &Key, value: &Value) -> Result<()> {
        self.nodes.insert(key.clone(), value.clone());
        Ok(())
    }

    pub fn kill(&mut self, key: &Key) -> Result<()> {
        self.nodes.retain(|other, _| !key.contains(other));
        Ok(())
    }

    /// ZKILL.
    pub fn kill_value(&mut self, key: &Key) -> Result<()> {
        self.nodes.remove(key);
        Ok(())
    }

    /// `$DATA`: 0, 1, 10 or 11.
    pub fn data(&mut self, key: &Key) -> Result<u8> {
        let below = self.query(key, Direction::Forward)?.is_some_and(|next| key.contains(&next));
        Ok(u8::from(self.nodes.contains_key(key)) + 10 * u8::from(below))
    }

    /// `$ORDER`: the neighbouring subscript or, for a key with none, the neighbouring name without its caret.
    pub fn order(&mut self, key: &Key, direction: Direction) -> Result<Option<Value>> {
        let parent = key.parent();
        let sibling = |other: &&Key| other.as_bytes().starts_with(parent) && other.as_bytes() != parent;
        let found = match direction {
            Direction::Forward => self.nodes.range(key..).map(|node| node.0).find(|other| !key.contains(other)),
            _ if key.ends_with_empty() => self.nodes.keys().rfind(sibling),
            _ => self.nodes.range(..key).next_back().map(|node| node.0),
        };
        let rest = found.filter(sibling).map(|other| &other.as_bytes()[parent.len()..]);
        Ok(rest.map(|rest| if parent.is_empty() { Value::string(first_part(rest)) } else { first_subscript(rest) }))
    }

    /// `$QUERY`: the neighbouring node with a value in the same global.
    pub fn query(&mut self, key: &Key, direction: Direction) -> Result<Option<Key>> {
        let found = match direction {
            Direction::Forward => self.nodes.range((Excluded(key), Unbounded)).next(),
            _ => self.nodes.range(..key).next_back(),
        };
        Ok(found.map(|node| node.0.clone()).filter(|other| other.name() == key.name()))
    }

    /// Walks `root` and its descendants, for MERGE and ZWRITE: moves `cursor`, which starts empty, to the next node
    /// that has a value, and returns the value. The globals may change between two calls.
    pub fn walk(&mut self, root: &Key, cursor: &mut Key) -> Result<Option<Value>> {
        let found = self.nodes.range(root.max(cursor)..).find(|node| node.0 != cursor);
        Ok(found.filter(|node| root.contains(node.0)).map(|(key, value)| {
            cursor.clone_from(key);
            value.clone()
        }))
    }

    /// `$INCREMENT`: replaces a value with what `add` makes of it, atomically. `add` may be called more than once.
    pub fn increment(&mut self, key: &Key, mut add: impl FnMut(Option<Value>) -> Result<Value>) -> Result<Value> {
        let sum = add(self.get(key)?)?;
        self.set(key, &sum)?;
        Ok(sum)
    }

    /// The bytes of heap that the data and the unwritten changes take. Costs no walk.
    pub fn heap_size(&self) -> usize {
        self.nodes.len() * 64
    }

    /// For a busy loop to call often: commits a group of writes that is old enough, and looks at others' commits.
    pub fn tick(&mut self) -> Result<()> {
        Ok(())
    }

    /// For before any wait: commits the open group and lets go of the snapshot, so the next read sees all commits.
    pub fn synchronize(&mut self) -> Result<()> {
        Ok(())
    }

    /// `$TLEVEL`.
    pub fn level(&self) -> usize {
        self.saved.len()
    }

    /// TSTART. The caller limits the depth.
    pub fn begin(&mut self) -> Result<()> {
        self.saved.push(self.nodes.clone());
        Ok(())
    }

    /// TCOMMIT. Only the outermost one can meet a conflict. After an error the transaction is still open.
    pub fn commit(&mut self) -> Result<Outcome> {
        self.saved.pop();
        Ok(Outcome::Committed)
    }

    /// Undoes the levels above `level`.
    pub fn rollback(&mut self, level: usize) {
        if let Some(nodes) = self.saved.drain(level.min(self.saved.len())..).next() {
            self.nodes = nodes;
        }
    }

    /// Undoes the whole transaction and begins it again, at level 1. One that keeps losing is given precedence.
    pub fn restart(&mut self) -> Result<()> {
        self.rollback(0);
        self.begin()
    }

    /// Whether the transaction is known to have read what has since changed, so that it cannot commit. An error that
    /// it raises then may come from reading two states, and calls for a restart and not a trap.
    pub fn is_doomed(&self) -> bool {
        false
    }
}
