//! A database that is open for writing.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::Duration;

use super::claims::Claims;
use super::contents::Contents;
use super::durability::{self, LateSync};
use super::latch::Latch;
use super::member::Member;
use super::opening;
use super::paths::{Paths, refused};
use super::snapshot::Snapshot;
use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::store::Claim;
use crate::store::backend::{Backend, Batch, Change, Check, Data, Lookup, Search, Update};
use crate::store::counts::Space;
use crate::system::clock::Instant;
use crate::system::threads;
use crate::value::{Direction, Value};

/// How often a read is tried before it waits for the latch.
const GLANCES: usize = 3;
/// How long a turn lasts when its holder shows no sign of work.
const LEASE: Duration = Duration::from_millis(500);
/// An engine that has been away for this long looks whether its files have been cut short meanwhile.
const LONG_PAUSE: Duration = Duration::from_millis(1);
/// So many bytes of an import are worth a checkpoint of their own.
const LARGE_LOAD: usize = 1 << 20;

pub struct Database {
    member: Arc<Member>,
    contents: Contents,
    claims: Option<Claims>,
    late_sync: LateSync,
    job: i64,
    has_written: bool,
    has_turn: bool,
    has_paused: bool,
    files_checked: Instant,
}

impl Database {
    pub fn open(paths: Paths, meter: &Meter) -> Result<Database> {
        let (member, contents) = opening::join(paths, meter)?;
        Ok(Database {
            job: member.seat().job.load(Relaxed) as i64,
            member,
            contents,
            claims: None,
            late_sync: LateSync::default(),
            has_written: false,
            has_turn: false,
            has_paused: false,
            files_checked: Instant::now(),
        })
    }

    /// Comes before any use of the shared memory.
    #[inline(always)]
    fn enter(&mut self) -> Result<()> {
        if self.has_paused || self.member.presence.is_left_behind() { self.return_from_pause() } else { Ok(()) }
    }

    #[inline(never)]
    fn return_from_pause(&mut self) -> Result<()> {
        self.member.presence.file()?;
        if self.files_checked.elapsed() >= LONG_PAUSE {
            self.contents.require_uncut()?;
            self.claims.as_ref().map_or(Ok(()), Claims::require_uncut)?;
            self.files_checked = Instant::now();
        }
        self.has_paused = false;
        Ok(())
    }

    #[inline(always)]
    fn read<T>(&mut self, meter: &Meter, mut read: impl FnMut(&mut Contents) -> Result<T>) -> Result<T> {
        self.enter()?;
        // The result is taken apart here, since to move it whole would stall on the stores that have just made it.
        if let Some(sequence) = self.contents.begin_glance() {
            match read(&mut self.contents) {
                Ok(answer) if self.contents.end_glance(sequence) => return Ok(answer),
                Err(fault) if self.contents.end_glance(sequence) => return Err(fault),
                _ => {}
            }
        }
        self.read_again(meter, &mut read)
    }

    #[inline(never)]
    fn read_again<T>(&mut self, meter: &Meter, read: &mut dyn FnMut(&mut Contents) -> Result<T>) -> Result<T> {
        for _ in 1..GLANCES {
            let Some(sequence) = self.contents.begin_glance() else { continue };
            let result = read(&mut self.contents);
            if self.contents.end_glance(sequence) {
                return result;
            }
        }
        self.read_latched(meter, read)
    }

    #[inline(never)]
    fn read_latched<T>(&mut self, meter: &Meter, read: &mut dyn FnMut(&mut Contents) -> Result<T>) -> Result<T> {
        let _latch = Latch::take(&self.member.header().progress.latch, &self.member, meter)?;
        self.contents.catch_up()?;
        read(&mut self.contents)
    }

    /// Does some work under the latch, at a time when the turn is nobody else's.
    #[inline(always)]
    fn in_turn<T>(&mut self, meter: &Meter, work: impl FnOnce(&mut Contents) -> Result<T>) -> Result<T> {
        self.enter()?;
        let (member, progress) = (&*self.member, &self.member.header().progress);
        loop {
            let latch = Latch::take(&progress.latch, member, meter)?;
            let holder = progress.turn.load(Relaxed);
            if holder == 0 || holder == member.ticket {
                self.contents.catch_up()?;
                return work(&mut self.contents);
            }
            drop(latch);
            wait_for_turn(member, holder, meter)?;
        }
    }

    #[inline(always)]
    fn change<T>(&mut self, meter: &Meter, change: impl FnOnce(&mut Contents) -> Result<T>) -> Result<T> {
        let outcome = self.in_turn(meter, |contents| {
            contents.checkpoint_if_due()?;
            change(contents)
        })?;
        self.has_written = true;
        self.late_sync.request(&self.member);
        Ok(outcome)
    }

    /// Puts the log's commits on the disk in the only way that is left after a sync of the log has failed.
    #[cold]
    fn rescue(&mut self, meter: &Meter) -> Result<()> {
        if self.read_latched(meter, &mut Contents::checkpoint)? {
            return Ok(());
        }
        Err(refused(
            &self.member.log.path,
            "the disk has failed to store it; the latest writes would not survive a crash",
        ))
    }

    fn claims(&mut self, meter: &Meter) -> Result<&mut Claims> {
        self.enter()?;
        match &mut self.claims {
            Some(claims) => Ok(claims),
            none => Ok(none.insert(Claims::open(self.member.clone(), meter)?)),
        }
    }
}

/// Waits until a member no longer has the turn, and takes it away from one who has died or stalled.
#[cold]
fn wait_for_turn(member: &Member, holder: u32, meter: &Meter) -> Result<()> {
    let (turn, pulse) = (&member.header().progress.turn, &member.header().roster.pulse);
    let since = Instant::now();
    let (mut last_pulse, mut last_sign) = (pulse.load(Relaxed), since);
    while turn.load(SeqCst) == holder {
        if pulse.load(Relaxed) != last_pulse {
            (last_pulse, last_sign) = (pulse.load(Relaxed), Instant::now());
        }
        if last_sign.elapsed() > LEASE || !member.presence.is_alive(holder)? {
            free_turn(member, holder);
        }
        meter.check_wait(since)?;
        threads::sleep_on(turn, holder, WAIT_SLICE);
    }
    Ok(())
}

fn free_turn(member: &Member, holder: u32) {
    let turn = &member.header().progress.turn;
    if turn.compare_exchange(holder, 0, SeqCst, Relaxed).is_ok() {
        threads::wake_all(turn);
    }
}

impl Lookup for Database {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        self.read(meter, |contents| contents.get(key, meter))
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.seek_within(&Search { bound, direction, within: &[] }, found, meter)
    }

    fn seek_within(&mut self, search: &Search, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.read(meter, |contents| contents.seek_within(search, found, meter))
    }

    fn data(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Data>> {
        self.read(meter, |contents| contents.data(key, meter))
    }

    fn version(&self) -> u64 {
        self.contents.version()
    }
}

impl Backend for Database {
    fn write(&mut self, change: Change, meter: &Meter) -> Result<()> {
        self.change(meter, |contents| contents.commit(|commit| commit.apply(change)))
    }

    fn commit(&mut self, check: Check, batch: Batch, meter: &Meter) -> Result<bool> {
        self.change(meter, |contents| {
            if !check(contents)? {
                return Ok(false);
            }
            contents.commit(|commit| batch(&mut |change| commit.apply(change)))?;
            Ok(true)
        })
    }

    fn inspect(&mut self, check: Check, meter: &Meter) -> Result<bool> {
        self.enter()?;
        self.read_latched(meter, &mut |contents| check(contents))
    }

    fn update(&mut self, key: &[u8], update: Update, meter: &Meter) -> Result<Value> {
        self.change(meter, |contents| {
            let value = update(contents.get(key, meter)?)?;
            contents.commit(|commit| commit.apply(Change::Set(key, &value)))?;
            Ok(value)
        })
    }

    fn load(&mut self, batch: Batch, bytes: usize, meter: &Meter) -> Result<()> {
        if bytes < LARGE_LOAD || !self.in_turn(meter, |contents| contents.checkpoint_with(batch, bytes))? {
            self.commit(&mut |_| Ok(true), batch, meter)?;
        }
        self.flush(meter)
    }

    fn flush(&mut self, meter: &Meter) -> Result<()> {
        self.enter()?;
        if durability::sync_together(&self.member, meter)? { Ok(()) } else { self.rescue(meter) }
    }

    fn settle(&mut self, meter: &Meter) -> Result<()> {
        self.enter()?;
        self.read_latched(meter, &mut Contents::checkpoint)?;
        self.flush(meter)
    }

    fn tick(&mut self, _: &Meter) -> Result<()> {
        if self.has_turn && !self.member.presence.is_left_behind() {
            self.member.header().roster.pulse.fetch_add(1, Relaxed);
        }
        Ok(())
    }

    fn pause(&mut self, _: &Meter) -> Result<()> {
        self.has_paused = true;
        Ok(())
    }

    fn close(&mut self, meter: &Meter) -> Result<()> {
        if self.member.presence.is_left_behind() {
            return Ok(());
        }
        self.late_sync.cancel();
        self.contents.require_uncut()?;
        let is_alone = !self.member.presence.has_company()?;
        // The last to leave has no need of the log, if its checkpoint succeeds.
        if self.has_written && !is_alone && !durability::sync(&self.member)? {
            self.rescue(meter)?;
        }
        let is_tidied = opening::leave(&self.member, &mut self.contents, meter).unwrap_or(false);
        if self.has_written && is_alone && !is_tidied && !durability::sync(&self.member)? {
            return Err(refused(&self.member.log.path, "the disk has failed to store it"));
        }
        Ok(())
    }

    fn heap_size(&self) -> usize {
        self.claims.as_ref().map_or(0, Claims::heap_size)
    }

    fn space(&mut self, meter: &Meter) -> Result<Option<Space>> {
        self.read(meter, |contents| contents.space()).map(Some)
    }

    fn users(&mut self) -> Result<usize> {
        self.enter()?;
        self.member.count_living()
    }

    fn is_shared(&self) -> bool {
        true
    }

    fn take_turn(&mut self, meter: &Meter) -> Result<()> {
        let member = self.member.clone();
        self.in_turn(meter, |_| {
            member.header().progress.turn.store(member.ticket, SeqCst);
            member.header().roster.pulse.fetch_add(1, Relaxed);
            Ok(())
        })?;
        self.has_turn = true;
        Ok(())
    }

    fn end_turn(&mut self) {
        if std::mem::take(&mut self.has_turn) && self.enter().is_ok() {
            free_turn(&self.member, self.member.ticket);
        }
    }

    fn snapshot(&mut self, meter: &Meter) -> Result<Option<Box<dyn Backend>>> {
        self.member.presence.require_in_place()?;
        Ok(Some(Box::new(Snapshot::fixed(self.member.paths.clone(), meter)?)))
    }

    fn claim(&mut self, names: &[&Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        self.claims(meter)?.claim(names, timeout, meter)
    }

    fn unclaim(&mut self, name: &Claim, meter: &Meter) -> Result<()> {
        self.claims(meter)?.unclaim(name, meter)
    }

    fn job(&self) -> Option<i64> {
        Some(self.job)
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if self.member.presence.is_left_behind() { self.late_sync.disown() } else { self.late_sync.cancel() }
    }
}
