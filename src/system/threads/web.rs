//! There is one thread, so nothing changes a word while it sleeps.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use crate::system::clock;
use crate::system::host::lacking;

pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    if word.load(Ordering::Relaxed) == seen {
        clock::sleep(longest);
    }
}

pub fn wake(_: &AtomicU32, _most: u32) {}

pub fn without_signals<T>(_spawn: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    Err(lacking("threads"))
}
