//! Globals: an ordered map of keys, in memory or on disk.

mod backend;
mod changes;
mod disk;
mod environment;
mod globals;
mod key;
mod latches;
mod locks;
mod memory;
#[cfg(test)]
mod tests;
pub mod zwr;

pub use backend::{Backend, Batch, Change, Lookup};
pub use globals::{Globals, Outcome};
pub use key::Key;
pub use locks::{Held, Locks};
