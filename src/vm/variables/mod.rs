//! Variables: locals, globals, and references to either.
//!
//! [`Locals`] offers the slots that operands index, NEW, and the passing of parameters. The machine offers the reading
//! of operands, and each operation on a [`Place`](crate::compile::Place): locate it, then get, set, kill, walk, merge,
//! alias or list it.

mod access;
mod aliases;
mod cursors;
mod elements;
mod host;
#[cfg(feature = "cli")]
mod items;
mod listing;
mod locals;
mod locate;
mod names;
mod operands;
mod rules;
mod trees;
mod walks;

pub use cursors::Walk;
#[cfg(feature = "cli")]
pub use items::Item;
pub use listing::Listing;
pub use locals::{Locals, Spared};
pub use rules::{EmptySubscripts, Rules};

use crate::compile::Slot;
use crate::store::{Encodings, Key};
use crate::value::Value;

/// A variable that has been located. Its subscripts stay in [`References`] until the next one is.
#[derive(Clone, Copy)]
pub enum Variable {
    Local(Slot),
    Global,
    Special(u8),
}

#[derive(Default)]
pub struct References {
    /// The subscripts of the reference in hand, if it is to a local.
    path: Vec<Value>,
    /// The last global reference, whole. It is the naked indicator too.
    key: Key,
    /// Where the next is built, so that one that is given up leaves the indicator alone.
    spare: Key,
    encodings: Option<Box<Encodings>>,
    names: names::Recent,
    rules: Rules,
}

impl References {
    /// The subscripts of the local that was located last.
    pub fn path(&self) -> &[Value] {
        &self.path
    }

    pub fn last_global(&self) -> &Key {
        &self.key
    }

    pub fn restore_last_global(&mut self, key: Key) {
        self.key = key;
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    pub fn rules_mut(&mut self) -> &mut Rules {
        &mut self.rules
    }
}

fn not_a_variable<T>() -> crate::fault::Result<T> {
    Err(crate::fault::code::VAREXPECTED.because("expected a variable, but found a special variable"))
}
