//! What globals need of the place where they are kept: memory, a file, a host's store, or a server.
//!
//! Whatever may wait is given the meter, so that the wait ends with the script's limits.

use std::time::Duration;

use super::Claim;
use super::counts::Space;
use super::words::starts_with;
use crate::fault::Result;
use crate::meter::Meter;
use crate::value::{Direction, Value};

/// Is added to a process's id to make its `$JOB`, until no other process has that. No system has an id so large.
pub const JOB_STRIDE: u32 = 10_000_000;

#[derive(Clone, Copy)]
pub enum Change<'a> {
    Set(&'a [u8], &'a Value),
    /// Removes the keys from the first bound up to, and not including, the second.
    Remove(&'a [u8], &'a [u8]),
}

/// Passes each change in turn to its argument. It may be asked to more than once.
pub type Batch<'a> = &'a mut dyn FnMut(&mut dyn FnMut(Change) -> Result<()>) -> Result<()>;

/// Asks a question of a store that nobody changes meanwhile.
pub type Check<'a> = &'a mut dyn FnMut(&mut dyn Lookup) -> Result<bool>;

/// Adds an amount to a value, where none counts as zero. It may be asked to more than once.
pub type Update<'a> = &'a mut dyn FnMut(Option<Value>) -> Result<Value>;

/// Is shown a range of keys, from one bound up to another.
pub type RangeVisitor<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<()>;

/// A search for the nearest key from a bound, by a caller that has no use for one unless it starts with `within`.
pub struct Search<'a> {
    pub bound: &'a [u8],
    pub direction: Direction,
    /// A node's key, or nothing. The search does not start short of that node's keys.
    pub within: &'a [u8],
}

/// What `$DATA` tells of a node.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub struct Data {
    pub has_value: bool,
    pub has_descendants: bool,
}

/// Reading an ordered map from keys to values.
pub trait Lookup {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>>;

    /// Finds the first key that is not below `bound`, or going backward the last that is, and tells whether it could.
    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool>;

    /// The same among the descendants of one node.
    fn seek_within(&mut self, search: &Search, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        Ok(self.seek(search.bound, search.direction, found, meter)? && starts_with(found, search.within))
    }

    /// Gives nothing if it has no quicker way to tell than by searches.
    fn data(&mut self, _key: &[u8], _meter: &Meter) -> Result<Option<Data>> {
        Ok(None)
    }

    /// Differs after any change, in a store that others may change.
    fn version(&self) -> u64 {
        0
    }

    /// During a [`Check`], visits what has been written since a version. Gives false if that is no longer known, or
    /// is more than about `most` changes.
    fn written_since(&mut self, _version: u64, _most: usize, _visit: RangeVisitor) -> Result<bool> {
        Ok(false)
    }
}

pub trait Backend: Lookup + Send {
    fn write(&mut self, change: Change, meter: &Meter) -> Result<()>;

    /// Makes all the changes or none. Gives false, having made none, if `check` does.
    fn commit(&mut self, check: Check, batch: Batch, meter: &Meter) -> Result<bool>;

    /// Runs a check with no commit.
    fn inspect(&mut self, check: Check, meter: &Meter) -> Result<bool>;

    /// Replaces a value, with no other write between the read and the write.
    fn update(&mut self, key: &[u8], update: Update, meter: &Meter) -> Result<Value> {
        let value = update(self.get(key, meter)?)?;
        self.write(Change::Set(key, &value), meter)?;
        Ok(value)
    }

    /// A commit of about so many bytes, which may be too many for memory.
    fn load(&mut self, batch: Batch, _bytes: usize, meter: &Meter) -> Result<()> {
        self.commit(&mut |_| Ok(true), batch, meter)?;
        self.flush(meter)
    }

    /// Fails if no write is allowed.
    fn require_writable(&self) -> Result<()> {
        Ok(())
    }

    /// Waits until what has been written would outlast a power cut.
    fn flush(&mut self, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    /// Does the same, and puts what has been written in its final place if it can.
    fn settle(&mut self, meter: &Meter) -> Result<()> {
        self.flush(meter)
    }

    /// Lets others see what has been written, in a store where they do not at once.
    fn share_writes(&mut self, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    /// Fails, once, if locks have been taken away. It is called after a wait.
    fn notice_lost_locks(&mut self) -> Result<()> {
        Ok(())
    }

    /// Fails for as long as the engine counts on such locks.
    fn require_locks(&mut self, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    /// Is called often while a script is busy.
    fn tick(&mut self, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    /// Is called before the engine waits or returns to the host.
    fn pause(&mut self, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    /// Is the last call.
    fn close(&mut self, meter: &Meter) -> Result<()> {
        self.pause(meter)
    }

    fn heap_size(&self) -> usize {
        0
    }

    /// The room that the store takes, unless that is its heap.
    fn space(&mut self, _meter: &Meter) -> Result<Option<Space>> {
        Ok(None)
    }

    /// How many engines have the store open.
    fn users(&mut self) -> Result<usize> {
        Ok(1)
    }

    /// Whether others may change the store while a transaction reads it.
    fn is_shared(&self) -> bool {
        false
    }

    /// Whether a commit can fail without its being known that nothing was done.
    fn is_remote(&self) -> bool {
        false
    }

    /// Keeps what is read from changing until [`Backend::end_turn`], or until the ticks stop for long.
    fn take_turn(&mut self, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    fn end_turn(&mut self) {}

    /// Whether that holds nobody up, so that every transaction may do it.
    fn has_free_turns(&self) -> bool {
        false
    }

    /// A store that stays as this one is now, if others may change this one.
    fn snapshot(&mut self, _meter: &Meter) -> Result<Option<Box<dyn Backend>>> {
        Ok(None)
    }

    /// Gives back the store that this one has covered for the time of a snapshot.
    fn thaw(&mut self) -> Option<Box<dyn Backend>> {
        None
    }

    /// Takes LOCK names that this engine does not hold from the store's other users: all, or none if time runs out.
    fn claim(&mut self, _names: &[&Claim], _timeout: Option<Duration>, _meter: &Meter) -> Result<bool> {
        Ok(true)
    }

    fn unclaim(&mut self, _name: &Claim, _meter: &Meter) -> Result<()> {
        Ok(())
    }

    /// A `$JOB` that no other process has, if the process's id might not be one.
    fn job(&self) -> Option<i64> {
        None
    }
}
