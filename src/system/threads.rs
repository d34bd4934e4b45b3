//! Sleeping until another process changes a word, and threads that stay out of the host's way.

use std::io;
use std::sync::atomic::AtomicU32;
use std::thread::JoinHandle;
use std::time::Duration;

use nix::sys::signal::{SigSet, SigmaskHow};
use rustix::thread::futex;

/// Sleeps while a word of shared memory has the value `seen`, for at most `longest`. It may return early.
pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    let timeout = futex::Timespec::try_from(longest).ok();
    let _ = futex::wait(word, futex::Flags::empty(), seen, timeout.as_ref());
}

pub fn wake_one(word: &AtomicU32) {
    let _ = futex::wake(word, futex::Flags::empty(), 1);
}

pub fn wake_all(word: &AtomicU32) {
    let _ = futex::wake(word, futex::Flags::empty(), i32::MAX as u32);
}

/// Starts a small thread to which none of the host's signals is delivered.
pub fn spawn_deaf(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    let mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let thread = std::thread::Builder::new().name(name.into()).stack_size(128 << 10).spawn(work);
    mask.thread_set_mask()?;
    thread
}
