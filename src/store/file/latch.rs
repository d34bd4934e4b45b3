//! A short lock on a word of shared memory, which is taken from a holder who has died.
//!
//! The word has its holder's ticket. Whatever the latch guards must show by itself whether it was left half changed.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, SeqCst};

use super::member::Member;
use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::system::clock::Instant;
use crate::system::threads;

const FREE: u32 = 0;
const HAS_SLEEPERS: u32 = 1 << 31;
/// The pauses between looks grow, so that a busy holder keeps the word in its own cache for a while.
const PAUSES: [u32; 6] = [16, 32, 64, 128, 256, 256];

#[must_use]
pub struct Latch<'a>(&'a AtomicU32);

impl<'a> Latch<'a> {
    #[inline(always)]
    pub fn take(word: &'a AtomicU32, member: &Member, meter: &Meter) -> Result<Latch<'a>> {
        if word.compare_exchange(FREE, member.ticket, Acquire, Relaxed).is_err() {
            wait(word, member, meter)?;
        }
        Ok(Latch(word))
    }
}

impl Drop for Latch<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.swap(FREE, SeqCst) & HAS_SLEEPERS != 0 {
            threads::wake_one(self.0);
        }
    }
}

fn spin_for(word: &AtomicU32, mine: u32) -> bool {
    for pauses in PAUSES {
        for _ in 0..pauses {
            std::hint::spin_loop();
        }
        if word.load(Relaxed) == FREE && word.compare_exchange(FREE, mine, Acquire, Relaxed).is_ok() {
            return true;
        }
    }
    false
}

#[cold]
fn wait(word: &AtomicU32, member: &Member, meter: &Meter) -> Result<()> {
    if spin_for(word, member.ticket) {
        return Ok(());
    }
    // One who has slept cannot know that no other is asleep.
    let (mine, since) = (member.ticket | HAS_SLEEPERS, Instant::now());
    loop {
        let seen = word.load(Relaxed);
        if seen == FREE || !member.presence.is_alive(seen & !HAS_SLEEPERS)? {
            if word.compare_exchange(seen, mine, Acquire, Relaxed).is_ok() {
                return Ok(());
            }
        } else if word.compare_exchange(seen, seen | HAS_SLEEPERS, Relaxed, Relaxed).is_ok() {
            meter.check_wait(since)?;
            threads::sleep_on(word, seen | HAS_SLEEPERS, WAIT_SLICE);
        }
        if spin_for(word, mine) {
            return Ok(());
        }
    }
}
