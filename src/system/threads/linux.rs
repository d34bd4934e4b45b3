use std::sync::atomic::AtomicU32;
use std::time::Duration;

use rustix::thread::futex;

pub fn sleep_on(word: &AtomicU32, seen: u32, longest: Duration) {
    let timeout = futex::Timespec::try_from(longest).ok();
    let _ = futex::wait(word, futex::Flags::empty(), seen, timeout.as_ref());
}

pub fn wake(word: &AtomicU32, most: u32) {
    let _ = futex::wake(word, futex::Flags::empty(), most);
}
