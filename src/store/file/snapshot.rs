//! A database read from outside: through its files alone, with no seat and no write to any of them.
//!
//! It pins a commit of the data file, and keeps the log's changes since then in its own memory.

use std::io::ErrorKind;
use std::time::Duration;

use super::base::{self, Base, Format};
use super::paths::{LOG, Paths, unusable};
use super::presence::Presence;
use super::record::{Replay, Tail};
use super::upgrade::keep_out_earlier_releases;
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::store::Claim;
use crate::store::backend::{Backend, Batch, Change, Check, Lookup};
use crate::store::counts::Space;
use crate::store::memory::Memory;
use crate::store::overlay::Overlay;
use crate::system::clock::Instant;
use crate::system::files::File;
use crate::value::{Direction, Value};

/// How long a busy script goes without seeing what others have written.
const INTERVAL: Duration = Duration::from_millis(1);

struct Source {
    presence: Presence,
    base: Base,
    pinned: Option<u64>,
    /// How much of the log is in the overlay, and the commit that it follows on from.
    replayed: Option<(u64, Tail)>,
    guard: Option<File>,
}

pub struct Snapshot {
    paths: Paths,
    /// None until the database has been created.
    source: Option<Source>,
    overlay: Overlay,
    /// When it last looked at the files, unless it must look again before the next read.
    refreshed: Option<Instant>,
    /// Whether it is an export's, which never changes but by writes that go no further than the overlay.
    is_fixed: bool,
    has_turn: bool,
    lock_count: usize,
}

impl Source {
    fn open(paths: &Paths) -> Result<Option<Source>> {
        let Some(presence) = Presence::for_reading(paths)? else { return Ok(None) };
        if base::is_unborn(paths, presence.file()?)? {
            return Ok(None);
        }
        Ok(Some(Source { base: Base::open(paths, false)?, presence, pinned: None, replayed: None, guard: None }))
    }

    fn unpin(&mut self) -> Result<()> {
        self.pinned.take().map_or(Ok(()), |commit| self.presence.unpin(commit))
    }

    /// A pin is in time if its commit is still the latest afterwards: the next but one is the first to take its pages.
    fn pin_newest(&mut self) -> Result<()> {
        self.base.require_uncut()?;
        loop {
            let commit = self.base.newest()?;
            if self.pinned != Some(commit) {
                self.unpin()?;
                self.presence.pin(commit)?;
                self.pinned = Some(commit);
            } else if self.base.commit() == commit && commit != 0 {
                return Ok(());
            } else {
                let renewed = self.base.renew();
                if self.base.newest()? == commit && (renewed.is_err() || self.base.commit() == commit) {
                    return renewed;
                }
                // The next commit was being described, and ARM may show its number before its roots.
                self.base.give_up();
            }
        }
    }

    fn replay(&mut self, paths: &Paths, overlay: &mut Overlay, meter: &Meter) -> Result<()> {
        let salt = match self.base.format() {
            Format::Blank => return Ok(()),
            Format::WithoutLog if self.guard.is_some() => return Ok(()),
            Format::WithoutLog => return keep_out_earlier_releases(paths).map(|guard| self.guard = guard),
            Format::WithLog { salt } => salt,
        };
        let tail = match self.replayed.take() {
            Some((commit, tail)) if commit == self.base.commit() => tail,
            _ => {
                overlay.clear();
                Tail { words: 0, chain: salt }
            }
        };
        let path = paths.beside(LOG);
        let tail = match File::open_plain(&path, false) {
            Ok(log) => {
                let mut replay = Replay::new(&log, tail);
                while replay.next_commit().map_err(|error| unusable(&path, error))? {
                    replay.each(|change, _| overlay.record(change))?;
                    meter.spend(1)?;
                }
                replay.tail
            }
            Err(error) if error.kind() == ErrorKind::NotFound => tail,
            Err(error) => return Err(unusable(&path, error)),
        };
        self.replayed = Some((self.base.commit(), tail));
        Ok(())
    }

    /// Comes to a state that has every write that was made before this call.
    fn refresh(&mut self, paths: &Paths, overlay: &mut Overlay, meter: &Meter) -> Result<()> {
        self.pin_newest()?;
        self.replay(paths, overlay, meter)?;
        // A checkpoint may have had the log written over meanwhile. Its commit then has all those writes by itself.
        if self.base.newest()? != self.base.commit() {
            self.pin_newest()?;
            self.replay(paths, overlay, meter)?;
        }
        Ok(())
    }
}

impl Snapshot {
    /// One that keeps up with the writers.
    pub fn following(paths: Paths, meter: &Meter) -> Result<Snapshot> {
        let mut snapshot = Snapshot::fixed(paths, meter)?;
        snapshot.is_fixed = false;
        snapshot.pause(meter)?;
        Ok(snapshot)
    }

    pub fn fixed(paths: Paths, meter: &Meter) -> Result<Snapshot> {
        let mut snapshot = Snapshot {
            paths,
            source: None,
            overlay: Overlay::default(),
            refreshed: None,
            is_fixed: true,
            has_turn: false,
            lock_count: 0,
        };
        snapshot.refresh(meter)?;
        Ok(snapshot)
    }

    fn is_frozen(&self) -> bool {
        self.is_fixed || self.has_turn || self.lock_count > 0
    }

    fn refresh(&mut self, meter: &Meter) -> Result<()> {
        self.refreshed = None;
        if self.source.is_none() {
            self.source = Source::open(&self.paths)?;
        }
        if let Some(source) = &mut self.source {
            source.refresh(&self.paths, &mut self.overlay, meter)?;
        }
        self.refreshed = Some(Instant::now());
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, meter: &Meter) -> Result<()> {
        match &self.source {
            Some(source) if source.presence.is_left_behind() => source.presence.file().map(drop),
            _ if self.refreshed.is_none() => self.refresh(meter),
            _ => Ok(()),
        }
    }
}

impl Lookup for Snapshot {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        self.enter(meter)?;
        match (self.overlay.get(key), &mut self.source) {
            (Some(known), _) => Ok(known),
            (None, Some(source)) => source.base.value(key),
            (None, None) => Ok(None),
        }
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.enter(meter)?;
        match &mut self.source {
            Some(source) => self.overlay.seek(&mut source.base, bound, direction, found, meter),
            None => self.overlay.seek(&mut Memory::default(), bound, direction, found, meter),
        }
    }
}

impl Backend for Snapshot {
    fn write(&mut self, change: Change, _: &Meter) -> Result<()> {
        self.require_writable()?;
        self.overlay.record(change)
    }

    fn commit(&mut self, _: Check, batch: Batch, meter: &Meter) -> Result<bool> {
        self.require_writable()?;
        batch(&mut |change| self.write(change, meter)).map(|()| true)
    }

    fn inspect(&mut self, check: Check, _: &Meter) -> Result<bool> {
        check(self)
    }

    fn space(&mut self, meter: &Meter) -> Result<Option<Space>> {
        self.enter(meter)?;
        self.source.as_ref().map(|source| source.base.space()).transpose()
    }

    fn require_writable(&self) -> Result<()> {
        if self.is_fixed {
            return Ok(());
        }
        Err(code::DBPRIVERR.because(format!("the database {} is open only for reading", self.paths.data.display())))
    }

    fn tick(&mut self, meter: &Meter) -> Result<()> {
        if self.refreshed.is_some_and(|refreshed| refreshed.elapsed() >= INTERVAL) { self.pause(meter) } else { Ok(()) }
    }

    fn pause(&mut self, _: &Meter) -> Result<()> {
        if self.is_frozen() {
            return Ok(());
        }
        self.refreshed = None;
        match &mut self.source {
            Some(source) if !source.presence.is_left_behind() => source.unpin(),
            _ => Ok(()),
        }
    }

    fn take_turn(&mut self, meter: &Meter) -> Result<()> {
        self.enter(meter)?;
        self.has_turn = true;
        Ok(())
    }

    fn end_turn(&mut self) {
        self.has_turn = false;
    }

    fn has_free_turns(&self) -> bool {
        true
    }

    /// With no writer about, nobody holds the names; and while they are held, what is read stays as it is.
    fn claim(&mut self, names: &[&Claim], _: Option<Duration>, meter: &Meter) -> Result<bool> {
        if !self.is_frozen() {
            self.refresh(meter)?;
            if let Some(source) = &self.source
                && source.presence.has_company()?
            {
                return Err(code::DBPRIVERR
                    .because("LOCK cannot keep writers out of a database that is open only for reading")
                    .with_hint("a transaction reads one state of it"));
            }
        }
        self.lock_count += names.len();
        Ok(true)
    }

    fn unclaim(&mut self, _: &Claim, _: &Meter) -> Result<()> {
        self.lock_count = self.lock_count.saturating_sub(1);
        Ok(())
    }
}
