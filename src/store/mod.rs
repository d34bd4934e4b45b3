//! Globals: an ordered map of keys, in memory, in a file, in PostgreSQL or in a host's store, with transactions and locks.

mod backend;
mod counts;
mod encodings;
pub mod file;
mod frozen;
mod globals;
mod grouped;
mod key;
mod locks;
mod memory;
mod numbers;
mod overlay;
#[cfg(feature = "postgres")]
pub mod postgres;
mod reads;
#[cfg(test)]
mod tests;
mod transaction;
mod tree;
mod words;
pub mod zwr;

pub use backend::{Batch, Change, Lookup};
pub use counts::Space;
pub use encodings::Encodings;
pub use globals::{Globals, Outcome, TRIES};
pub use grouped::{BatchStore, Grouped};
pub use key::{Claim, Key};
pub use locks::Locks;
pub use transaction::{Isolation, Terms};
