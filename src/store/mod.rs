//! Globals: an ordered map of keys, in memory or on disk.

mod globals;
mod interface;
mod key;
mod locks;
pub mod zwr;

pub use globals::{Globals, Outcome};
pub use interface::Store;
pub use key::Key;
pub use locks::{Claim, Held, Locks};
