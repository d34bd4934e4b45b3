//! M's operations on globals, with transactions and LOCK. docs/database.md says what they promise.

use std::time::Duration;

use super::backend::{Backend, Batch, Change, Search, Update};
use super::counts::{Counts, Space};
use super::frozen::Frozen;
use super::key::{Bound, first_part, first_subscript};
use super::memory::Memory;
use super::transaction::{Isolation, Terms, Transaction};
use super::{Claim, Key, Locks};
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::value::{Direction, Value, View};

/// A transaction that has lost this often makes the other writers wait.
const PATIENCE: u32 = 3;
/// How often the host tries one: the last time, they wait.
pub const TRIES: u32 = PATIENCE + 1;

/// How a TCOMMIT ended.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[must_use]
pub enum Outcome {
    Committed,
    /// Something that the transaction read has changed. It is still open: call [`Globals::restart`] or roll it back.
    Conflict,
}

/// One engine's globals and locks. The default is in memory. Empty subscripts are the caller's to refuse.
pub struct Globals {
    backend: Box<dyn Backend>,
    /// Whether the backend has no use for ticks and pauses.
    is_in_memory: bool,
    locks: Locks,
    level: usize,
    transaction: Option<Box<Transaction>>,
    losses: u32,
    has_turn: bool,
    /// How many of the host's snapshots are open, and whether the open transaction was begun in one.
    snapshots: usize,
    is_transaction_in_snapshot: bool,
    /// The last key that a search found.
    found: Key,
    bound: Bound,
    counts: Counts,
}

impl Default for Globals {
    fn default() -> Globals {
        Globals { is_in_memory: true, ..Globals::new(Box::<Memory>::default()) }
    }
}

/// Where a search starts, or a removal ends, beside some key.
#[derive(Clone, Copy)]
enum Edge<'a> {
    At(&'a [u8]),
    /// Before the node's descendants.
    JustAfter(&'a [u8]),
    /// After them.
    AfterAll(&'a [u8]),
}

impl<'a> Edge<'a> {
    #[inline(always)]
    fn bytes(self, room: &'a mut Bound) -> &'a [u8] {
        match self {
            Edge::At(key) => key,
            Edge::JustAfter(key) => room.just_after(key),
            Edge::AfterAll(root) => room.after_all(root),
        }
    }
}

/// The transaction, if one is open.
#[inline(always)]
fn open(transaction: &mut Option<Box<Transaction>>, level: usize) -> Option<&mut Transaction> {
    if level == 0 { None } else { transaction.as_deref_mut() }
}

impl Globals {
    pub fn new(backend: Box<dyn Backend>) -> Globals {
        Globals {
            backend,
            is_in_memory: false,
            locks: Locks::default(),
            level: 0,
            transaction: None,
            losses: 0,
            has_turn: false,
            snapshots: 0,
            is_transaction_in_snapshot: false,
            found: Key::default(),
            bound: Bound::default(),
            counts: Counts::default(),
        }
    }

    #[inline]
    pub fn get(&mut self, key: &Key, meter: &Meter) -> Result<Option<Value>> {
        self.counts.gets += 1;
        match open(&mut self.transaction, self.level) {
            Some(transaction) => transaction.get(&mut *self.backend, key.as_bytes(), meter),
            None => self.backend.get(key.as_bytes(), meter),
        }
    }

    /// Finds the nearest key from an edge, and tells whether there is one that starts with `within`.
    #[inline(always)]
    fn seek(&mut self, from: Edge, direction: Direction, within: &[u8], meter: &Meter) -> Result<bool> {
        let bound = from.bytes(&mut self.bound);
        let (search, found) = (&Search { bound, direction, within }, self.found.buffer());
        match open(&mut self.transaction, self.level) {
            Some(transaction) => transaction.seek(&mut *self.backend, search, found, meter),
            None => self.backend.seek_within(search, found, meter),
        }
    }

    #[inline]
    fn change(&mut self, change: Change, meter: &Meter) -> Result<()> {
        match open(&mut self.transaction, self.level) {
            Some(transaction) => {
                self.backend.require_writable()?;
                transaction.changes.record(change)
            }
            None => self.backend.write(change, meter),
        }
    }

    pub fn set(&mut self, key: &Key, value: &Value, meter: &Meter) -> Result<()> {
        self.counts.sets += 1;
        match value.view() {
            View::Object(_) | View::Undefined => self.change(Change::Set(key.as_bytes(), &value.to_text()), meter),
            _ => self.change(Change::Set(key.as_bytes(), value), meter),
        }
    }

    fn remove(&mut self, key: &Key, until: Edge, meter: &Meter) -> Result<()> {
        self.counts.kills += 1;
        let mut room = std::mem::take(&mut self.bound);
        let removed = self.change(Change::Remove(key.as_bytes(), until.bytes(&mut room)), meter);
        self.bound = room;
        removed
    }

    pub fn kill(&mut self, key: &Key, meter: &Meter) -> Result<()> {
        self.remove(key, Edge::AfterAll(key.as_bytes()), meter)
    }

    /// ZKILL.
    pub fn kill_value(&mut self, key: &Key, meter: &Meter) -> Result<()> {
        self.remove(key, Edge::JustAfter(key.as_bytes()), meter)
    }

    /// `$DATA`: 0, 1, 10 or 11.
    pub fn data(&mut self, key: &Key, meter: &Meter) -> Result<u8> {
        self.counts.data += 1;
        let key = key.as_bytes();
        if self.level == 0
            && let Some(data) = self.backend.data(key, meter)?
        {
            return Ok(u8::from(data.has_value) + 10 * u8::from(data.has_descendants));
        }
        if !self.seek(Edge::At(key), Direction::Forward, key, meter)? {
            return Ok(0);
        }
        if self.found.as_bytes().len() > key.len() {
            return Ok(10);
        }
        Ok(if self.seek(Edge::JustAfter(key), Direction::Forward, key, meter)? { 11 } else { 1 })
    }

    /// Searches backward from a key, whose empty last subscript stands for the end of its level.
    fn seek_before(&mut self, key: &Key, within: &[u8], meter: &Meter) -> Result<bool> {
        if key.ends_with_empty() {
            self.seek(Edge::AfterAll(key.parent()), Direction::Backward, within, meter)
        } else {
            self.seek(Edge::At(key.as_bytes()), Direction::Backward, within, meter)
        }
    }

    /// `$ORDER`: the neighbouring subscript or, for a key with none, the neighbouring name without its caret.
    pub fn order(&mut self, key: &Key, direction: Direction, meter: &Meter) -> Result<Option<Value>> {
        match direction {
            Direction::Forward => self.counts.orders += 1,
            Direction::Backward => self.counts.reverse_orders += 1,
        }
        let parent = key.parent();
        let is_found = match direction {
            Direction::Forward => self.seek(Edge::AfterAll(key.as_bytes()), direction, parent, meter)?,
            Direction::Backward => self.seek_before(key, parent, meter)?,
        };
        if !is_found || self.found.as_bytes().len() == parent.len() {
            return Ok(None);
        }
        let rest = &self.found.as_bytes()[parent.len()..];
        Ok(Some(if parent.is_empty() { Value::string(first_part(rest)) } else { first_subscript(rest) }))
    }

    /// `$QUERY`: the neighbouring node with a value in the same global.
    pub fn query(&mut self, key: &Key, direction: Direction, meter: &Meter) -> Result<Option<&Key>> {
        self.counts.queries += 1;
        let global = &key.as_bytes()[..=key.name().len()];
        let is_found = match direction {
            Direction::Forward => self.seek(Edge::JustAfter(key.as_bytes()), direction, global, meter)?,
            Direction::Backward => self.seek_before(key, global, meter)?,
        };
        Ok((is_found && self.found.as_bytes().len() > global.len()).then_some(&self.found))
    }

    /// Walks `root` and its descendants, for MERGE and ZWRITE: moves `cursor`, which starts empty, to the next node
    /// that has a value, and returns the value. The globals may change between two calls.
    pub fn walk(&mut self, root: &Key, cursor: &mut Key, meter: &Meter) -> Result<Option<Value>> {
        loop {
            let is_found = if cursor.is_empty() {
                self.seek(Edge::At(root.as_bytes()), Direction::Forward, root.as_bytes(), meter)?
            } else {
                self.seek(Edge::JustAfter(cursor.as_bytes()), Direction::Forward, root.as_bytes(), meter)?
            };
            if !is_found {
                return Ok(None);
            }
            std::mem::swap(cursor, &mut self.found);
            // Another process may have just removed it.
            if let Some(value) = self.get(cursor, meter)? {
                return Ok(Some(value));
            }
        }
    }

    /// `$INCREMENT`: replaces a value with what `add` makes of it, atomically.
    pub fn increment(&mut self, key: &Key, add: Update, meter: &Meter) -> Result<Value> {
        self.counts.sets += 1;
        match open(&mut self.transaction, self.level) {
            Some(transaction) => {
                self.backend.require_writable()?;
                transaction.update(&mut *self.backend, key.as_bytes(), add, meter)
            }
            None => self.backend.update(key.as_bytes(), add, meter),
        }
    }

    /// Makes a batch of changes of about so many bytes, which may be too many for memory; all of them or none.
    pub fn load(&mut self, batch: Batch, bytes: usize, meter: &Meter) -> Result<()> {
        if self.level > 0 {
            return batch(&mut |change| self.change(change, meter));
        }
        self.backend.load(batch, bytes, meter)
    }

    /// Does some reading, all of which sees one state of the globals, and holds no writer up.
    pub fn in_snapshot<T>(&mut self, meter: &Meter, read: impl FnOnce(&mut Globals) -> Result<T>) -> Result<T> {
        let Some(mut snapshot) = self.backend.snapshot(meter)? else { return read(self) };
        if let Some(transaction) = open(&mut self.transaction, self.level) {
            transaction.changes.replay(&mut |change| snapshot.write(change, meter))?;
        }
        read(&mut Globals::new(snapshot))
    }

    /// Has every read see one state, and refuses every write, until [`Globals::end_snapshot`]. They nest.
    pub fn begin_snapshot(&mut self, meter: &Meter) -> Result<()> {
        if self.snapshots == 0 {
            let terms = open(&mut self.transaction, self.level).map(|transaction| transaction.terms);
            if terms.is_some_and(|terms| terms.isolation == Isolation::Locked) {
                return Err(code::UNIMPLOP.because("a snapshot cannot begin inside an ObjectScript transaction"));
            }
            Frozen::cover(&mut self.backend, self.level > 0, meter)?;
        }
        self.snapshots += 1;
        Ok(())
    }

    pub fn end_snapshot(&mut self) {
        self.snapshots = self.snapshots.saturating_sub(1);
        if self.snapshots == 0
            && let Some(live) = self.backend.thaw()
        {
            self.backend = live;
        }
    }

    pub fn snapshots(&self) -> usize {
        self.snapshots
    }

    pub fn is_transaction_in_snapshot(&self) -> bool {
        self.level > 0 && self.is_transaction_in_snapshot
    }

    /// The bytes of heap that the data, the unwritten changes and the locks take. Costs no walk.
    pub fn heap_size(&self) -> usize {
        let transaction = self.transaction.as_ref().map_or(0, |transaction| transaction.heap_size());
        self.backend.heap_size() + transaction + self.locks.heap_size()
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    pub fn reset_counts(&mut self) {
        self.counts = Counts::default();
    }

    pub fn space(&mut self, meter: &Meter) -> Result<Space> {
        let heap = Space { total: self.backend.heap_size() as u64, free: 0 };
        Ok(self.backend.space(meter)?.unwrap_or(heap))
    }

    /// How many engines have the store open.
    pub fn users(&mut self) -> Result<usize> {
        self.backend.users()
    }

    /// `$JOB`, if it is the store's to say.
    pub fn job(&self) -> Option<i64> {
        self.backend.job()
    }

    /// For a busy script to call often.
    #[inline]
    pub fn tick(&mut self, meter: &Meter) -> Result<()> {
        if self.is_in_memory { Ok(()) } else { self.backend.tick(meter) }
    }

    /// For before any wait, and before a return to the host.
    #[inline(always)]
    pub fn pause(&mut self, meter: &Meter) -> Result<()> {
        if self.is_in_memory { Ok(()) } else { self.backend.pause(meter) }
    }

    /// For before another process is told anything, since it may then look.
    pub fn share_writes(&mut self, meter: &Meter) -> Result<()> {
        self.backend.share_writes(meter)
    }

    /// For after a wait.
    pub fn notice_lost_locks(&mut self) -> Result<()> {
        self.backend.notice_lost_locks()
    }

    /// Waits until all that has been written outside an open transaction is on disk.
    pub fn flush(&mut self, meter: &Meter) -> Result<()> {
        self.backend.flush(meter)
    }

    /// The same, with a checkpoint.
    pub fn settle(&mut self, meter: &Meter) -> Result<()> {
        self.backend.settle(meter)
    }

    /// Rolls back any transaction, releases the locks and leaves the store. Only the first call does anything.
    pub fn close(&mut self, meter: &Meter) -> Result<()> {
        if self.is_in_memory {
            return Ok(());
        }
        // The locks go with the engine in any case. Releasing them wakes those who wait.
        self.locks.disown_all();
        let _ = self.rollback(0, meter).and_then(|()| self.unlock_all(meter));
        let closed = self.backend.close(meter);
        *self = Globals::default();
        closed
    }

    pub fn locks(&self) -> &Locks {
        &self.locks
    }

    pub fn locks_mut(&mut self) -> &mut Locks {
        &mut self.locks
    }

    /// Gives up what scripts have locked since [`Locks::begin_run`].
    pub fn unlock_since_run_began(&mut self, meter: &Meter) -> Result<()> {
        self.locks.release_since_run_began(&mut *self.backend, meter)
    }

    /// Takes all the names if nobody stands in the way, and tells whether it did.
    pub fn try_lock(&mut self, names: &[Claim], meter: &Meter) -> Result<bool> {
        self.locks.acquire(&mut *self.backend, names, Some(Duration::ZERO), meter)
    }

    /// Waits for the names after [`Globals::try_lock`] has failed, and tells whether they came in time.
    pub fn wait_for_lock(&mut self, names: &[Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        let mut is_held = false;
        if timeout != Some(Duration::ZERO) {
            // Whoever has the lock may need to write before giving it up.
            if self.has_turn {
                self.backend.end_turn();
            }
            let acquired = self.locks.acquire(&mut *self.backend, names, timeout, meter);
            if self.has_turn {
                self.backend.take_turn(meter)?;
            }
            is_held = acquired?;
        }
        self.locks.timed_out += u64::from(!is_held);
        Ok(is_held)
    }

    /// Takes one from a name's count, if it is held.
    pub fn unlock(&mut self, name: &Claim, meter: &Meter) -> Result<()> {
        self.locks.release(&mut *self.backend, name, 1, meter)
    }

    /// The same, without waiting for the end of the transaction. But a name that may guard writes which others cannot
    /// see yet is kept until they can.
    pub fn unlock_at_once(&mut self, name: &Claim, meter: &Meter) -> Result<()> {
        self.unlock(name, meter)?;
        if name.is_shared || self.transaction.as_ref().is_none_or(|transaction| transaction.changes.is_empty()) {
            self.locks.stop_keeping(&mut *self.backend, name, meter)?;
        }
        Ok(())
    }

    pub fn unlock_all(&mut self, meter: &Meter) -> Result<()> {
        self.locks.release_all(&mut *self.backend, meter)
    }

    /// Gives up the locks that the open transaction has taken.
    pub fn restore_locks(&mut self, meter: &Meter) -> Result<()> {
        self.locks.restore(&mut *self.backend, meter)
    }

    /// `$TLEVEL`.
    #[inline]
    pub fn level(&self) -> usize {
        self.level
    }

    /// Has the open transaction not wait for the disk, unless it is inside another.
    pub fn commit_without_waiting(&mut self) {
        if let Some(transaction) = self.transaction.as_mut().filter(|_| self.level == 1) {
            transaction.terms.waits_for_disk = false;
        }
    }

    /// TSTART. Only the outermost one's terms count. The caller limits the depth.
    pub fn begin(&mut self, terms: Terms, meter: &Meter) -> Result<()> {
        let transaction = self.transaction.get_or_insert_default();
        if self.level > 0 {
            transaction.changes.mark();
        } else {
            if self.backend.has_free_turns() {
                self.backend.take_turn(meter)?;
                self.has_turn = true;
            }
            self.is_transaction_in_snapshot = self.snapshots > 0;
            transaction.terms = terms;
            transaction.begin(&*self.backend);
            self.locks.begin_transaction(terms.isolation);
        }
        self.level += 1;
        Ok(())
    }

    /// The open transaction has lost the place that it would restart from.
    pub fn forbid_restart(&mut self) {
        if let Some(transaction) = &mut self.transaction {
            transaction.terms.can_restart = false;
        }
    }

    /// TCOMMIT. Only the outermost one can meet a conflict. After an error, the level tells whether it is still open.
    pub fn commit(&mut self, meter: &Meter) -> Result<Outcome> {
        let Some(transaction) = open(&mut self.transaction, self.level) else { return Ok(Outcome::Committed) };
        if self.level > 1 {
            transaction.changes.unmark();
            self.level -= 1;
            return Ok(Outcome::Committed);
        }
        match transaction.commit(&mut *self.backend, meter) {
            Ok(true) => {}
            Ok(false) => return Ok(Outcome::Conflict),
            // It may have been committed all the same, and must not be so twice.
            Err(fault) if self.backend.is_remote() => {
                let _ = self.end_transaction(meter);
                return Err(fault);
            }
            Err(fault) => return Err(fault),
        }
        let must_flush = transaction.terms.waits_for_disk && !transaction.changes.is_empty();
        // Others need not wait for the disk as well: what they write next cannot get there first.
        self.end_transaction(meter)?;
        if must_flush {
            self.backend.flush(meter)?;
        }
        Ok(Outcome::Committed)
    }

    /// Undoes the levels above `level`.
    pub fn rollback(&mut self, level: usize, meter: &Meter) -> Result<()> {
        match &mut self.transaction {
            Some(_) if level == 0 && self.level > 0 => self.end_transaction(meter),
            Some(transaction) if level < self.level => {
                self.level = level;
                transaction.changes.undo_from(level - 1)
            }
            _ => Ok(()),
        }
    }

    fn end_transaction(&mut self, meter: &Meter) -> Result<()> {
        if let Some(transaction) = &mut self.transaction {
            transaction.clear();
        }
        self.level = 0;
        self.losses = 0;
        if std::mem::take(&mut self.has_turn) {
            self.backend.end_turn();
        }
        self.locks.end_transaction(&mut *self.backend, meter)
    }

    /// Undoes the whole transaction, with its locks, and begins it again at level 1.
    pub fn restart(&mut self, meter: &Meter) -> Result<()> {
        let Some(transaction) = open(&mut self.transaction, self.level) else { return Ok(()) };
        self.losses += u32::from(transaction.is_doomed());
        self.level = 1;
        transaction.clear();
        transaction.begin(&*self.backend);
        self.locks.restore(&mut *self.backend, meter)?;
        if self.losses >= PATIENCE {
            self.backend.take_turn(meter)?;
            self.has_turn = true;
        }
        Ok(())
    }

    /// Has the open transaction end as after a conflict.
    pub fn doom(&mut self) {
        if let Some(transaction) = open(&mut self.transaction, self.level) {
            transaction.doom();
        }
    }

    /// Whether the transaction is known to have read what has since changed, so that it cannot commit.
    pub fn is_doomed(&self) -> bool {
        self.transaction.as_ref().is_some_and(|transaction| transaction.is_doomed())
    }
}
