//! What globals need of the place where they are kept.

use super::latches::Latches;
use crate::fault::Result;
use crate::value::{Direction, Value};

#[derive(Clone, Copy)]
pub enum Change<'a> {
    Set(&'a [u8], &'a Value),
    Remove(&'a [u8]),
    /// Removes every key that starts with this one.
    RemoveAll(&'a [u8]),
}

/// Something that a transaction learnt from the store, and that must still be so when it commits.
#[derive(Eq, Hash, PartialEq)]
pub enum Observation {
    Value(Box<[u8]>, Option<Box<[u8]>>),
    /// The nearest key from a bound, in a direction.
    Neighbour(Box<[u8]>, bool, Option<Box<[u8]>>),
}

/// Passes each change in turn to its argument. It may be asked to more than once.
pub type Batch<'a> = &'a mut dyn FnMut(&mut dyn FnMut(Change) -> Result<()>) -> Result<()>;

/// Reading an ordered map from keys to values.
pub trait Lookup {
    fn get(&mut self, key: &[u8]) -> Result<Option<Value>>;

    /// The first key that is not below `bound`, or going backward the last that is.
    fn seek(&mut self, bound: &[u8], direction: Direction) -> Result<Option<&[u8]>>;
}

pub trait Backend: Lookup + Send {
    /// Makes all the changes or none. Gives false, having made none, if `check` does.
    fn commit(&mut self, check: &mut dyn FnMut(&mut dyn Lookup) -> Result<bool>, batch: Batch) -> Result<bool>;

    /// For a store that takes single changes cheaply, and that nobody else changes: makes one, and gives true.
    fn write_through(&mut self, _change: Change) -> bool {
        false
    }

    /// Prepares for a commit of about so many bytes.
    fn reserve(&mut self, _bytes: usize) -> Result<()> {
        Ok(())
    }

    /// Lets go of what is being read, so that the next read sees all that has been committed.
    fn release(&mut self) {}

    /// Changes whenever what is being read does.
    fn version(&mut self) -> Result<usize> {
        Ok(0)
    }

    /// For a store that other processes may share, a new way to signal to them.
    fn latches(&self) -> Option<Latches> {
        None
    }

    fn heap_size(&self) -> usize {
        0
    }
}

impl Observation {
    pub fn holds(&self, backend: &mut dyn Lookup) -> Result<bool> {
        Ok(match self {
            Observation::Value(key, value) => {
                backend.get(key)?.as_ref().map(Value::text).as_deref() == value.as_deref()
            }
            Observation::Neighbour(bound, is_forward, key) => {
                backend.seek(bound, if *is_forward { Direction::Forward } else { Direction::Backward })?
                    == key.as_deref()
            }
        })
    }
}
