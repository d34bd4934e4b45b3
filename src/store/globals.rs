//! M's operations on globals, with transactions and group commit. docs/database.md explains both.

use std::path::Path;
use std::time::{Duration, Instant};

use foldhash::HashSet;

use super::backend::Observation;
use super::changes::Changes;
use super::disk::Disk;
use super::key::{after_all, first_part, first_subscript};
use super::latches::Latches;
use super::memory::Memory;
use super::{Backend, Batch, Change, Key, Locks, Lookup};
use crate::fault::Result;
use crate::meter::Meter;
use crate::value::{Direction, Value, View, note_allocation};

/// How long a busy script keeps its writes, and its view of others', to itself.
const GROUP_INTERVAL: Duration = Duration::from_millis(4);
/// The same for its writes while nobody else has the database open.
const SOLITARY_INTERVAL: Duration = Duration::from_millis(100);
const LARGEST_GROUP: usize = 32 << 20;
/// A transaction that has lost this often asks the others to wait.
const PATIENCE: u32 = 3;

/// How a TCOMMIT ended.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[must_use]
pub enum Outcome {
    Committed,
    /// Something that the transaction read has changed. It is still open: call [`Globals::restart`] or roll it back.
    Conflict,
}

/// One engine's globals. The default is in memory. Empty subscripts are the caller's to refuse.
pub struct Globals {
    backend: Box<dyn Backend>,
    latches: Option<Latches>,
    changes: Changes,
    level: usize,
    observations: HashSet<Observation>,
    observed_bytes: usize,
    /// The version of the store that the observations are known to hold for.
    version: Option<usize>,
    is_doomed: bool,
    losses: u32,
    /// When the open group began, and when the store was last looked at anew.
    group_start: Option<Instant>,
    view_start: Option<Instant>,
    /// The last key that a search found, and the bound that it started from.
    found: Key,
    bound: Vec<u8>,
}

impl Default for Globals {
    fn default() -> Globals {
        Globals::new(Box::<Memory>::default())
    }
}

impl Globals {
    pub fn new(backend: Box<dyn Backend>) -> Globals {
        let (changes, observations, found, bound) = Default::default();
        Globals {
            latches: backend.latches(),
            backend,
            changes,
            level: 0,
            observations,
            observed_bytes: 0,
            version: None,
            is_doomed: false,
            losses: 0,
            group_start: None,
            view_start: None,
            found,
            bound,
        }
    }

    /// Opens the database at `path`, or creates it.
    pub fn open(path: &Path) -> Result<Globals> {
        let mut globals = Globals::new(Box::new(Disk::open(path)?));
        globals.latches.as_mut().map_or(Ok(()), Latches::arrive)?;
        Ok(globals)
    }

    /// A holder of locks, which contends with the database's other users if there is a database.
    pub fn new_locks(&self) -> Locks {
        Locks::new(self.backend.latches())
    }

    /// Whether what is read now must be checked at TCOMMIT. Checks what has been read so far, if the store has moved on.
    #[inline]
    fn is_observing(&mut self) -> Result<bool> {
        if self.level == 0 || self.latches.is_none() {
            return Ok(false);
        }
        let version = Some(self.backend.version()?);
        if std::mem::replace(&mut self.version, version) != version && !self.is_doomed {
            self.is_doomed = !all_hold(&self.observations, &mut *self.backend)?;
        }
        Ok(true)
    }

    pub fn get(&mut self, key: &Key) -> Result<Option<Value>> {
        if let Some(known) = (!self.changes.is_empty()).then(|| self.changes.get(key.as_bytes())).flatten() {
            return Ok(known);
        }
        let (is_observing, value) = (self.is_observing()?, self.backend.get(key.as_bytes())?);
        if is_observing {
            let observation =
                Observation::Value(key.as_bytes().into(), value.as_ref().map(|value| (*value.text()).into()));
            self.observed_bytes += observe(&mut self.observations, observation);
        }
        Ok(value)
    }

    /// Finds the nearest key from `bound` that has a value, and tells whether there is one.
    fn seek(&mut self, direction: Direction) -> Result<bool> {
        let (is_observing, is_forward) = (self.is_observing()?, direction == Direction::Forward);
        let changed = if self.changes.is_empty() { None } else { self.changes.seek(&self.bound, direction) };
        let nearest = loop {
            let stored = self.backend.seek(&self.bound, direction)?;
            if is_observing {
                let observation = Observation::Neighbour(self.bound[..].into(), is_forward, stored.map(Into::into));
                self.observed_bytes += observe(&mut self.observations, observation);
            }
            let Some(key) = stored
                .filter(|&key| changed.is_none_or(|changed| if is_forward { key < changed } else { key > changed }))
            else {
                break changed;
            };
            match self.changes.killed_root(key) {
                Some(length) => {
                    self.bound = if is_forward { after_all(&key[..length]).to_vec() } else { key[..length].to_vec() }
                }
                None if !self.changes.is_empty() && self.changes.is_removed(key) => {
                    self.bound = [key, if is_forward { &[0] } else { &[] }].concat()
                }
                None => break Some(key),
            }
        };
        Ok(nearest.map(|key| self.found.assign(key)).is_some())
    }

    /// Searches from `start`, or with a zero after it from just after that key.
    #[inline]
    fn seek_from(&mut self, start: &[u8], more: &[u8], direction: Direction) -> Result<bool> {
        self.bound.clear();
        self.bound.extend_from_slice(start);
        self.bound.extend_from_slice(more);
        self.seek(direction)
    }

    #[inline]
    fn change(&mut self, change: Change) -> Result<()> {
        if self.level > 0 || !self.changes.is_empty() || !self.backend.write_through(change) {
            self.changes.record(change);
        }
        if self.level == 0 && self.changes.bytes > LARGEST_GROUP { self.synchronize() } else { Ok(()) }
    }

    pub fn set(&mut self, key: &Key, value: &Value) -> Result<()> {
        match value.view() {
            View::Object(_) | View::Undefined => self.change(Change::Set(key.as_bytes(), &value.to_text())),
            _ => self.change(Change::Set(key.as_bytes(), value)),
        }
    }

    pub fn kill(&mut self, key: &Key) -> Result<()> {
        self.change(Change::RemoveAll(key.as_bytes()))
    }

    /// ZKILL.
    pub fn kill_value(&mut self, key: &Key) -> Result<()> {
        self.change(Change::Remove(key.as_bytes()))
    }

    /// `$DATA`: 0, 1, 10 or 11.
    pub fn data(&mut self, key: &Key) -> Result<u8> {
        if !self.seek_from(key.as_bytes(), &[], Direction::Forward)? || !key.contains(&self.found) {
            return Ok(0);
        }
        if self.found != *key {
            return Ok(10);
        }
        Ok(if self.seek_from(key.as_bytes(), &[0], Direction::Forward)? && key.contains(&self.found) { 11 } else { 1 })
    }

    /// `$ORDER`: the neighbouring subscript or, for a key with none, the neighbouring name without its caret.
    pub fn order(&mut self, key: &Key, direction: Direction) -> Result<Option<Value>> {
        let parent = key.parent();
        let is_found = match direction {
            Direction::Forward => self.seek_from(&after_all(key.as_bytes()), &[], direction),
            Direction::Backward if key.ends_with_empty() => self.seek_from(&after_all(parent), &[], direction),
            Direction::Backward => self.seek_from(key.as_bytes(), &[], direction),
        }?;
        let rest = self.found.as_bytes().strip_prefix(parent).filter(|rest| is_found && !rest.is_empty());
        Ok(rest.map(|rest| if parent.is_empty() { Value::string(first_part(rest)) } else { first_subscript(rest) }))
    }

    /// `$QUERY`: the neighbouring node with a value in the same global.
    pub fn query(&mut self, key: &Key, direction: Direction) -> Result<Option<Key>> {
        let is_found = match direction {
            Direction::Forward => self.seek_from(key.as_bytes(), &[0], direction),
            Direction::Backward if key.ends_with_empty() => self.seek_from(&after_all(key.parent()), &[], direction),
            Direction::Backward => self.seek_from(key.as_bytes(), &[], direction),
        }?;
        Ok((is_found && self.found.name() == key.name() && !self.found.parent().is_empty()).then(|| self.found.clone()))
    }

    /// Walks `root` and its descendants, for MERGE and ZWRITE: moves `cursor`, which starts empty, to the next node
    /// that has a value, and returns the value. The globals may change between two calls.
    pub fn walk(&mut self, root: &Key, cursor: &mut Key) -> Result<Option<Value>> {
        let (start, more): (_, &[u8]) = if cursor.is_empty() { (root, &[]) } else { (&*cursor, &[0]) };
        if !self.seek_from(start.as_bytes(), more, Direction::Forward)? || !root.contains(&self.found) {
            return Ok(None);
        }
        cursor.clone_from(&self.found);
        self.get(cursor)
    }

    /// `$INCREMENT`: replaces a value with what `add` makes of it, atomically. `add` may be called more than once.
    pub fn increment(&mut self, key: &Key, mut add: impl FnMut(Option<Value>) -> Result<Value>) -> Result<Value> {
        if self.level > 0 || self.is_solitary()? {
            let sum = add(self.get(key)?)?;
            return self.set(key, &sum).map(|()| sum);
        }
        // The sum is worked out where observations would be checked: under the store's write lock.
        let (changes, sum) = (std::mem::take(&mut self.changes), std::cell::RefCell::new(Ok(Value::EMPTY)));
        let mut read = |backend: &mut dyn Lookup| {
            *sum.borrow_mut() = add(changes.get(key.as_bytes()).map_or_else(|| backend.get(key.as_bytes()), Ok)?);
            Ok(true)
        };
        self.backend.commit(&mut read, &mut |apply| {
            changes.replay(apply)?;
            sum.borrow().as_ref().map_or(Ok(()), |sum| apply(Change::Set(key.as_bytes(), sum)))
        })?;
        self.synchronize().and(sum.into_inner())
    }

    /// Makes a batch of changes of about so many bytes, which may be too many for memory; all of them or none.
    pub fn load(&mut self, batch: Batch, bytes: usize) -> Result<()> {
        if self.level > 0 {
            return batch(&mut |change| self.change(change));
        }
        self.synchronize()?;
        self.backend.reserve(bytes)?;
        self.backend.commit(&mut |_| Ok(true), batch).map(drop)
    }

    /// The bytes of heap that the data and the unwritten changes take. Costs no walk.
    pub fn heap_size(&self) -> usize {
        self.backend.heap_size() + self.changes.bytes + self.observed_bytes
    }

    /// Whether nobody else can use the database before the open group is committed.
    fn is_solitary(&mut self) -> Result<bool> {
        let Some(latches) = &mut self.latches else { return Ok(true) };
        if !latches.is_keeping_out() && latches.keep_out()? {
            // Somebody may have written, and left, since the view began.
            self.backend.release();
        }
        Ok(latches.is_keeping_out())
    }

    /// For a busy loop to call often: commits a group of writes that is old enough, and looks at others' commits.
    pub fn tick(&mut self) -> Result<()> {
        if self.latches.is_none() && self.changes.is_empty() {
            return Ok(());
        }
        let now = Instant::now();
        let group_age = now - *self.group_start.get_or_insert(now);
        if now - *self.view_start.get_or_insert(now) < GROUP_INTERVAL {
            return Ok(());
        }
        self.view_start = Some(now);
        if group_age < SOLITARY_INTERVAL && self.latches.as_mut().map_or(Ok(false), Latches::is_alone)? {
            self.backend.release();
            return Ok(());
        }
        self.synchronize()
    }

    /// For LOCK: as [`Globals::synchronize`], unless there is nobody to tell.
    pub fn exchange(&mut self) -> Result<()> {
        if self.is_solitary()? { Ok(()) } else { self.synchronize() }
    }

    /// For before any wait: commits the open group and lets go of the view, so that the next read sees all commits.
    #[inline(always)]
    pub fn synchronize(&mut self) -> Result<()> {
        if self.latches.is_none() && self.changes.is_empty() { Ok(()) } else { self.end_group() }
    }

    fn end_group(&mut self) -> Result<()> {
        let committed = if self.level == 0 { self.commit_changes().map(drop) } else { Ok(()) };
        self.backend.release();
        (self.group_start, self.view_start) = (None, None);
        committed.and(self.latches.as_mut().map_or(Ok(()), Latches::let_in))
    }

    /// A group that the store refuses is dropped, and the error says so; a transaction stays open.
    fn commit_changes(&mut self) -> Result<bool> {
        if self.changes.is_empty() {
            return Ok(true);
        }
        self.latches.as_mut().map_or(Ok(()), Latches::give_way)?;
        let (changes, observations) = (&self.changes, &self.observations);
        let committed =
            self.backend.commit(&mut |backend| all_hold(observations, backend), &mut |apply| changes.replay(apply));
        if self.level == 0 {
            self.changes = Changes::default();
        }
        committed
    }

    /// `$TLEVEL`.
    #[inline]
    pub fn level(&self) -> usize {
        self.level
    }

    /// TSTART. The caller limits the depth.
    pub fn begin(&mut self) -> Result<()> {
        if self.level == 0 {
            self.synchronize()?
        } else {
            self.changes.mark()
        }
        self.level += 1;
        Ok(())
    }

    /// TCOMMIT. Only the outermost one can meet a conflict. After an error the transaction is still open.
    pub fn commit(&mut self) -> Result<Outcome> {
        if self.level > 1 {
            self.changes.unmark();
            self.level -= 1;
        } else if !self.is_doomed && self.commit_changes()? {
            self.rollback(0);
        } else {
            return Ok(Outcome::Conflict);
        }
        Ok(Outcome::Committed)
    }

    /// Undoes the levels above `level`.
    pub fn rollback(&mut self, level: usize) {
        match level {
            _ if level >= self.level => return,
            0 => {
                self.forget();
                self.losses = 0;
                self.latches.iter_mut().for_each(Latches::end_turn);
            }
            _ => self.changes.undo_from(level - 1),
        }
        self.level = level;
    }

    fn forget(&mut self) {
        (self.changes, self.observations, self.observed_bytes, self.version, self.is_doomed) = Default::default();
        self.backend.release();
    }

    /// Undoes the whole transaction and begins it again, at level 1. One that keeps losing is given precedence.
    pub fn restart(&mut self, meter: &Meter) -> Result<()> {
        self.forget();
        (self.level, self.losses) = (1, self.losses + 1);
        self.latches.as_mut().filter(|_| self.losses >= PATIENCE).map_or(Ok(()), |latches| latches.take_turn(meter))
    }

    /// Whether the transaction is known to have read what has since changed, so that it cannot commit. An error that
    /// it raises then may come from reading two states, and calls for a restart and not a trap.
    pub fn is_doomed(&self) -> bool {
        self.is_doomed
    }
}

/// Gives the bytes that this adds.
fn observe(observations: &mut HashSet<Observation>, observation: Observation) -> usize {
    let (Observation::Value(key, found) | Observation::Neighbour(key, _, found)) = &observation;
    let bytes = 2 * size_of::<Observation>() + key.len() + found.as_ref().map_or(0, |found| found.len());
    note_allocation(bytes);
    if observations.insert(observation) { bytes } else { 0 }
}

fn all_hold(observations: &HashSet<Observation>, backend: &mut dyn Lookup) -> Result<bool> {
    observations.iter().try_fold(true, |all, observation| Ok(all && observation.holds(backend)?))
}
