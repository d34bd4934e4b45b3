//! Getting the log onto the disk: at once for those who wait, who share their syncs, and soon for the rest.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::Duration;

use super::member::Member;
use super::paths::unusable;
use super::record::WORD;
use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::system::clock::Instant;
use crate::system::threads::{self, Background};
use crate::system::{files, mapping};

/// How long a write that nobody waits for stays off the disk.
const DELAY: Duration = Duration::from_millis(500);
/// How long to wait for another's sync, whose maker may have died or been suspended.
const TRUST: Duration = Duration::from_millis(50);

/// Syncs all that has been committed so far. Gives false if the log is no longer to be trusted on the disk.
pub fn sync(member: &Member) -> Result<bool> {
    let disk = &member.header().disk;
    let position = member.header().progress.position.load(SeqCst);
    if disk.synced.load(SeqCst) >= position {
        return Ok(true);
    }
    if disk.is_folder_synced.load(SeqCst) == 0 {
        files::sync_folder(member.paths.folder()).map_err(|error| unusable(&member.paths.data, error))?;
        disk.is_folder_synced.store(1, SeqCst);
    }
    // If a checkpoint has moved the origin since, it has put all this on the disk.
    let origin = member.header().progress.origin.load(SeqCst);
    let offset_of = |position: u64| position.saturating_sub(origin).saturating_mul(WORD as u64);
    if mapping::sync(&member.log.file, offset_of(disk.synced.load(SeqCst))..offset_of(position)).is_err() {
        disk.has_failed.store(1, SeqCst);
    }
    if disk.has_failed.load(SeqCst) != 0 {
        return Ok(false);
    }
    disk.synced.fetch_max(position, SeqCst);
    Ok(true)
}

/// The same, but one sync serves all who are waiting when it starts.
pub fn sync_together(member: &Member, meter: &Meter) -> Result<bool> {
    let disk = &member.header().disk;
    let (position, since) = (member.header().progress.position.load(SeqCst), Instant::now());
    loop {
        let round = disk.round.load(SeqCst);
        if disk.synced.load(SeqCst) >= position {
            return Ok(true);
        }
        if disk.is_busy.swap(1, SeqCst) == 0 || since.elapsed() > TRUST {
            let synced = sync(member);
            disk.is_busy.store(0, SeqCst);
            disk.round.fetch_add(1, SeqCst);
            if disk.sleepers.swap(0, SeqCst) != 0 {
                threads::wake_all(&disk.round);
            }
            return synced;
        }
        meter.check_wait(since)?;
        disk.sleepers.store(1, SeqCst);
        threads::sleep_on(&disk.round, round, WAIT_SLICE);
    }
}

#[derive(Default)]
struct Signals {
    /// Whether the thread has yet to look at how far the log has come.
    is_pending: AtomicBool,
    is_cancelled: AtomicBool,
}

/// A thread that lives from a write until the sync that follows it, so that an idle engine has none.
#[derive(Default)]
pub struct LateSync {
    signals: Arc<Signals>,
    threads: Vec<Background>,
}

impl LateSync {
    /// For after each write.
    #[inline(always)]
    pub fn request(&mut self, member: &Arc<Member>) {
        if !self.signals.is_pending.load(SeqCst) {
            self.start(member);
        }
    }

    #[cold]
    fn start(&mut self, member: &Arc<Member>) {
        self.threads.retain(|thread| !thread.is_finished());
        self.signals.is_pending.store(true, SeqCst);
        let (signals, its_member) = (self.signals.clone(), member.clone());
        match Background::start("mlite sync", move || sync_after_delay(&its_member, &signals)) {
            Ok(thread) => self.threads.push(thread),
            // Where no thread can be had, each write waits. A failure is noted for the next flush.
            Err(_) => {
                self.signals.is_pending.store(false, SeqCst);
                let _ = sync(member);
            }
        }
    }

    pub fn cancel(&mut self) {
        self.signals.is_cancelled.store(true, SeqCst);
        for thread in self.threads.drain(..) {
            thread.wake_and_join();
        }
    }

    /// For the child of a fork, which has none of the threads.
    pub fn disown(&mut self) {
        std::mem::forget(std::mem::take(&mut self.threads));
    }
}

fn sync_after_delay(member: &Member, signals: &Signals) {
    let since = Instant::now();
    while let Some(left) = DELAY.checked_sub(since.elapsed()) {
        if signals.is_cancelled.load(Relaxed) {
            return;
        }
        threads::nap(left);
    }
    signals.is_pending.store(false, SeqCst);
    // A failure is noted for the next flush.
    let _ = member.require_header().and_then(|()| sync(member));
}
