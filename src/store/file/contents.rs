//! The base, the log and the index as one map: how a commit changes them, and how a checkpoint makes them one again.
//!
//! All but a glance is for the holder of the latch, after [`Contents::catch_up`].

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::fence;

use super::base::{Base, Format};
use super::header::Progress;
use super::index::Index;
use super::log::Log;
use super::member::Member;
use super::paths::foreign;
use super::record::{Replay, Tail, WORD};
use crate::fault::Result;
use crate::meter::Meter;
use crate::store::backend::{Batch, Change, Data, Lookup, RangeVisitor, Search};
use crate::store::counts::Space;
use crate::value::{Direction, Value};

/// The words of log that are worth a checkpoint.
const CHECKPOINT_AT: u64 = (16 << 20) / WORD as u64;
/// How many more to wait for if a snapshot stands in its way.
const POSTPONEMENT: u64 = (1 << 20) / WORD as u64;
/// No settled sequence is odd.
const UNSEEN: u64 = u64::MAX;

pub struct Contents {
    member: Arc<Member>,
    base: Base,
    log: Log,
    index: Index,
    /// The sequence at which all three were last known to be ready for reading.
    seen: u64,
}

/// Tells readers that the index is being changed, and the next holder of the latch too if this one dies.
#[inline(always)]
fn unsettle(progress: &Progress) {
    progress.sequence.store(progress.sequence.load(Relaxed) | 1, Relaxed);
    fence(Release);
}

impl Contents {
    pub fn new(member: Arc<Member>, base: Base) -> Contents {
        Contents { log: Log::new(member.clone()), index: Index::new(member.clone()), member, base, seen: UNSEEN }
    }

    pub fn space(&self) -> Result<Space> {
        self.base.space()
    }

    pub fn require_uncut(&self) -> Result<()> {
        self.index.require_uncut()?;
        self.log.require_uncut()?;
        self.base.require_uncut()
    }

    /// Begins a read without the latch, and gives the sequence; unless a writer is at work, or has left work to do.
    #[inline(always)]
    pub fn begin_glance(&mut self) -> Option<u64> {
        self.member.seat().reading.store(self.base.commit(), SeqCst);
        let sequence = self.member.header().progress.sequence.load(SeqCst);
        if sequence == self.seen || self.follow(sequence) {
            return Some(sequence);
        }
        self.member.seat().reading.store(0, Release);
        None
    }

    /// Tells whether what has been read is good, which it is not if a writer got in the way.
    #[inline(always)]
    pub fn end_glance(&mut self, sequence: u64) -> bool {
        fence(Acquire);
        let is_good = self.member.header().progress.sequence.load(Relaxed) == sequence;
        if !is_good {
            self.index.forget_places();
        }
        self.member.seat().reading.store(0, Release);
        is_good
    }

    /// Gets ready to read what others have written, unless that takes the latch.
    #[inline]
    fn follow(&mut self, sequence: u64) -> bool {
        let is_ready = sequence.is_multiple_of(2)
            && self.member.header().progress.base.load(SeqCst) == self.base.commit()
            && self.log.catch_up().is_ok()
            && self.index.catch_up().is_ok();
        if is_ready {
            self.seen = sequence;
        }
        is_ready
    }

    /// Gets ready to read and write, and finishes what a holder of the latch has left undone.
    #[inline(always)]
    pub fn catch_up(&mut self) -> Result<()> {
        let progress = &self.member.header().progress;
        let sequence = progress.sequence.load(Relaxed);
        if progress.is_checkpointing.load(Relaxed) == 0 && (sequence == self.seen || self.follow(sequence)) {
            return Ok(());
        }
        self.recover()
    }

    #[cold]
    fn recover(&mut self) -> Result<()> {
        let member = self.member.clone();
        let progress = &member.header().progress;
        self.seen = UNSEEN;
        self.log.catch_up()?;
        self.index.catch_up()?;
        if self.base.commit() != self.base.newest()? {
            self.base.renew()?;
        }
        let has_moved = self.base.commit() != progress.base.load(Relaxed);
        if has_moved {
            // The log is about to be written over, and whoever made the commit may not have seen it onto the disk.
            self.base.sync()?;
            let disk = &member.header().disk;
            disk.synced.fetch_max(progress.position.load(Relaxed) + 1, SeqCst);
            disk.has_failed.store(0, SeqCst);
        }
        if has_moved || !progress.sequence.load(Relaxed).is_multiple_of(2) {
            self.rebuild(&member)?;
        }
        progress.is_checkpointing.store(0, Release);
        self.seen = progress.sequence.load(Relaxed);
        Ok(())
    }

    /// Makes the index anew from the log's whole commits, of which a new base has none.
    fn rebuild(&mut self, member: &Member) -> Result<()> {
        let Format::WithLog { salt } = self.base.format() else { return Err(foreign(&member.paths.data)) };
        let progress = &member.header().progress;
        unsettle(progress);
        progress.base.store(self.base.commit(), SeqCst);
        self.index.clear();
        let mut replay = Replay::new(&member.log.file, Tail { words: 0, chain: salt });
        while member.log.checked(replay.next_commit())? {
            replay.each(|change, record| self.index.apply(&mut self.base, change, record))?;
        }
        progress.origin.store(progress.position.load(Relaxed) + 1, Relaxed);
        progress.checkpoint_at.store(CHECKPOINT_AT, Relaxed);
        self.publish(replay.tail);
        Ok(())
    }

    #[inline(always)]
    pub fn tail(&self) -> Tail {
        let progress = &self.member.header().progress;
        let words = progress.position.load(Relaxed).wrapping_sub(progress.origin.load(Relaxed));
        Tail { words: words as usize, chain: progress.chain.load(Relaxed) }
    }

    #[inline(always)]
    fn publish(&mut self, tail: Tail) {
        let progress = &self.member.header().progress;
        progress.chain.store(tail.chain, Relaxed);
        progress.position.store(progress.origin.load(Relaxed) + tail.words as u64, Release);
        self.seen = progress.sequence.load(Relaxed) + 1;
        progress.sequence.store(self.seen, Release);
    }

    /// Makes all the changes that `batch` passes on, or none. After a failure, catching up takes back the others.
    #[inline(always)]
    pub fn commit(&mut self, batch: impl FnOnce(&mut Commit) -> Result<()>) -> Result<()> {
        let start = self.tail();
        let mut commit = Commit { contents: self, tail: start };
        batch(&mut commit)?;
        let tail = commit.tail;
        if tail.words > start.words {
            self.log.seal(tail);
            self.publish(tail);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn checkpoint_if_due(&mut self) -> Result<()> {
        let words = self.tail().words as u64;
        if words >= self.member.header().progress.checkpoint_at.load(Relaxed) && !self.checkpoint()? {
            self.member.header().progress.checkpoint_at.store(words + POSTPONEMENT, Relaxed);
        }
        Ok(())
    }

    /// Moves the log into the data file. Gives false if somebody is still reading pages that this would take.
    #[inline(never)]
    pub fn checkpoint(&mut self) -> Result<bool> {
        if self.tail().words == 0 {
            return Ok(true);
        }
        self.checkpoint_with(&mut |_| Ok(()), 0)
    }

    /// The same, with more changes of about so many bytes, which go straight to the data file.
    pub fn checkpoint_with(&mut self, more: Batch, bytes: usize) -> Result<bool> {
        self.require_uncut()?;
        if !self.member.may_follow(self.base.commit())? {
            return Ok(false);
        }
        self.seen = UNSEEN;
        self.member.header().progress.is_checkpointing.store(1, SeqCst);
        let written = self.base.write(
            &mut |apply| {
                self.index.replay(&mut self.log, apply)?;
                more(apply)
            },
            bytes,
        );
        written.and(self.recover()).map(|()| true)
    }
}

/// A commit that is under way.
pub struct Commit<'a> {
    contents: &'a mut Contents,
    tail: Tail,
}

impl Commit<'_> {
    #[inline(always)]
    pub fn apply(&mut self, change: Change) -> Result<()> {
        let Contents { member, base, log, index, .. } = self.contents;
        // Programs kill much that is not there, and that needs no record.
        if let Change::Remove(from, until) = change
            && !index.may_have_any(base, from, until)?
        {
            return Ok(());
        }
        let record = self.tail.words;
        log.append(change, &mut self.tail)?;
        unsettle(&member.header().progress);
        index.apply(base, change, record)
    }
}

impl Lookup for Contents {
    #[inline]
    fn get(&mut self, key: &[u8], _: &Meter) -> Result<Option<Value>> {
        self.index.get(&mut self.base, &mut self.log, key)
    }

    #[inline]
    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.seek_within(&Search { bound, direction, within: &[] }, found, meter)
    }

    #[inline]
    fn seek_within(&mut self, search: &Search, found: &mut Vec<u8>, _: &Meter) -> Result<bool> {
        self.index.seek(&mut self.base, search, found)
    }

    #[inline]
    fn data(&mut self, key: &[u8], _: &Meter) -> Result<Option<Data>> {
        self.index.data(&mut self.base, key)
    }

    #[inline]
    fn version(&self) -> u64 {
        self.member.header().progress.position.load(Acquire)
    }

    fn written_since(&mut self, version: u64, most: usize, visit: RangeVisitor) -> Result<bool> {
        match version.checked_sub(self.member.header().progress.origin.load(Relaxed)) {
            Some(record) => self.log.changes(record as usize, self.tail().words, most, visit),
            None => Ok(false),
        }
    }
}
