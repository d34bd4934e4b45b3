#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod kernel;

use std::io;

pub use kernel::{sleep_on, wake};
use nix::sys::signal::{SigSet, SigmaskHow};

/// A new thread starts with the mask of the one that made it.
pub fn without_signals<T>(spawn: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let thread = spawn();
    mask.thread_set_mask()?;
    thread
}
