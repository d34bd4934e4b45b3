//! The start of the index's file: all that a database's users must agree on. None of it need outlast them.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU32, AtomicU64};

use crate::system::mapping::Shared;

/// Changes with the layout of the index's file or the lock table's, so that two releases that differ do not mix.
pub const LAYOUT: u64 = u64::from_le_bytes(*b"mlite\0\0\x02");

pub const MOST_MEMBERS: usize = 4096;

#[repr(C)]
pub struct Header {
    pub roster: Roster,
    pub progress: Progress,
    pub disk: Disk,
    pub seats: [Seat; MOST_MEMBERS],
}

// SAFETY: it is atomic integers, and padding that is never read.
unsafe impl Shared for Header {}

/// What seldom changes.
#[repr(C, align(64))]
pub struct Roster {
    pub layout: AtomicU64,
    /// How much of each file may be mapped. These only grow.
    pub log_words: AtomicU64,
    pub index_pages: AtomicU64,
    /// No seat from this one on has been taken.
    pub seats_used: AtomicU32,
    pub last_ticket: AtomicU32,
    /// The lock table has no file until it is first needed.
    pub has_lock_table: AtomicU32,
    /// Changes while the holder of the turn is at work.
    pub pulse: AtomicU32,
}

/// What writers change, under the latch.
#[repr(C, align(64))]
pub struct Progress {
    pub latch: AtomicU32,
    /// The ticket of the only member who may write, or 0.
    pub turn: AtomicU32,
    /// Odd while the index is being changed. A read is good if this is even, and the same after it.
    pub sequence: AtomicU64,
    /// Where the log ends, in words, counting from `origin`. It never goes back, and so serves as a version.
    pub position: AtomicU64,
    pub origin: AtomicU64,
    /// The checksum that the next record's starts from.
    pub chain: AtomicU64,
    /// The commit of the data file that the log follows on from.
    pub base: AtomicU64,
    /// The length of log, in words, at which to try a checkpoint.
    pub checkpoint_at: AtomicU64,
    /// Whether the data file may have a later commit than `base`.
    pub is_checkpointing: AtomicU32,
}

/// How far the disk has come.
#[repr(C, align(64))]
pub struct Disk {
    /// All before this position would outlast a power cut.
    pub synced: AtomicU64,
    /// Whether somebody is syncing. It is only a hint, since that one may have died.
    pub is_busy: AtomicU32,
    /// Counts the syncs, for those who wait to sleep on.
    pub round: AtomicU32,
    pub sleepers: AtomicU32,
    /// After a sync has failed, a later one proves nothing. Only a checkpoint clears this.
    pub has_failed: AtomicU32,
    pub is_folder_synced: AtomicU32,
}

/// One member's.
#[repr(C, align(64))]
pub struct Seat {
    /// 0 if the seat is free.
    pub ticket: AtomicU32,
    /// The commit of the data file that it is in the middle of reading, or 0.
    pub reading: AtomicU64,
    pub job: AtomicU64,
    /// The same for all the engines of a process, and for no others.
    pub process: AtomicU64,
    pub waiter: Waiter,
}

/// A member's wait for a LOCK. Times are microseconds of the wall clock, the one clock that containers share.
#[repr(C)]
pub struct Waiter {
    pub bell: AtomicU32,
    /// The ticket of the member who stands in its way, and the hash of the name.
    pub blocker: AtomicU32,
    pub blocked_on: AtomicU64,
    pub since: AtomicU64,
    /// Until this time, later comers leave what it wants alone.
    pub precedence_until: AtomicU64,
}
