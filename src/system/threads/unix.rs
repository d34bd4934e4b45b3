use std::io;
use std::sync::atomic::AtomicU32;
use std::time::Duration;

use nix::sys::signal::{SigSet, SigmaskHow};
use rustix::thread::futex;

pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    let timeout = futex::Timespec::try_from(longest).ok();
    let _ = futex::wait(word, futex::Flags::empty(), seen, timeout.as_ref());
}

pub fn wake(word: &AtomicU32, most: u32) {
    let _ = futex::wake(word, futex::Flags::empty(), most);
}

/// A new thread starts with the mask of the one that made it.
pub fn without_signals<T>(spawn: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let thread = spawn();
    mask.thread_set_mask()?;
    thread
}
