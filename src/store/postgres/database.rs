//! The backend. Single writes wait in a group until the engine waits, unlocks, commits, or has been busy for a while.

use std::sync::Arc;
use std::time::Duration;

use super::address::Address;
use super::checks::{MOVED, Steady};
use super::connection::{Connection, Open, Role};
use super::faults::{COMMITUNKNOWN, IS_UNKNOWN, adding};
use super::reader::Reader;
use super::session::{Effect, Session};
use super::spans::Spans;
use super::{claims, writer};
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::store::backend::{Backend, Batch, Change, Check, Lookup, RangeVisitor, Search, Update};
use crate::store::key::AFTER_EVERY_KEY;
use crate::store::overlay::Overlay;
use crate::store::{Claim, Space};
use crate::system::clock::Instant;
use crate::value::{Direction, Value};

/// How long a busy script keeps its writes to itself.
const INTERVAL: Duration = Duration::from_millis(20);
/// Other writers wait while a group is stored.
const LARGEST_GROUP: usize = 1 << 20;

pub struct Database {
    reader: Reader,
    /// A snapshot's is never sent.
    group: Overlay,
    /// The reader's version that the group's searches have passed over.
    searched: u64,
    first_write: Option<Instant>,
}

/// The reader as one search sees it.
struct Within<'a>(&'a mut Reader, &'a [u8]);

impl Lookup for Within<'_> {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        self.0.get(key, meter)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.0.seek_within(&Search { bound, direction, within: self.1 }, found, meter)
    }
}

impl Database {
    pub fn open(address: Arc<Address>, role: Role, meter: &Meter) -> Result<Database> {
        let mut reader = Reader::new(Session::new(address, role));
        reader.refresh(meter)?;
        Ok(Database { reader, group: Overlay::default(), searched: 0, first_write: None })
    }

    /// The group goes with a connection that breaks, since it may rest on locks that have gone too.
    #[inline]
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Database) -> Result<T>) -> Result<T> {
        work(self).map_err(|fault| {
            if self.reader.session.has_link() || self.first_write.take().is_none() {
                return fault;
            }
            self.group.clear();
            let is_unknown = fault.is(&COMMITUNKNOWN) || fault.message.contains(IS_UNKNOWN);
            if is_unknown { fault } else { adding(fault, "the latest writes, which had not been sent, are not stored") }
        })
    }

    fn send_group(&mut self, release: Option<&Claim>, meter: &Meter) -> Result<()> {
        if self.first_write.is_none() {
            return Ok(());
        }
        self.guarded(|Database { reader, group, .. }| {
            writer::write(reader, &mut |apply| group.replay(apply), (0, &Spans::default()), release, meter)
        })?;
        self.group.clear();
        self.first_write = None;
        Ok(())
    }

    fn seek_under_group(&mut self, search: &Search, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        // Others may have put keys where the group has found the store to have only those that it removes.
        if std::mem::replace(&mut self.searched, self.reader.version()) != self.searched {
            self.group.store_changed(&[], AFTER_EVERY_KEY)?;
        }
        let had_gaps = self.group.has_gaps();
        let mut store = Within(&mut self.reader, search.within);
        let is_found = self.group.seek(&mut store, search.bound, search.direction, found, meter)?;
        if had_gaps && self.searched != self.reader.version() {
            return self.seek_under_group(search, found, meter);
        }
        Ok(is_found && found.starts_with(search.within))
    }
}

impl Lookup for Database {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        self.guarded(|database| match database.group.get(key) {
            Some(known) => database.reader.session.require(meter).map(|()| known),
            None => database.reader.get(key, meter),
        })
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.seek_within(&Search { bound, direction, within: &[] }, found, meter)
    }

    fn seek_within(&mut self, search: &Search, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.guarded(|database| match database.group.is_empty() {
            true => database.reader.seek_within(search, found, meter),
            false => database.seek_under_group(search, found, meter),
        })
    }

    fn version(&self) -> u64 {
        self.reader.version()
    }

    fn written_since(&mut self, version: u64, most: usize, visit: RangeVisitor) -> Result<bool> {
        self.reader.written_since(version, most, visit)
    }
}

impl Backend for Database {
    fn write(&mut self, change: Change, meter: &Meter) -> Result<()> {
        if self.reader.session.role == Role::Snapshot {
            return self.group.record(change);
        }
        self.require_writable()?;
        self.guarded(|database| database.reader.session.require(meter))?;
        self.group.record(change)?;
        self.first_write.get_or_insert_with(Instant::now);
        if self.group.heap_size() > LARGEST_GROUP { self.flush(meter) } else { Ok(()) }
    }

    fn commit(&mut self, check: Check, batch: Batch, meter: &Meter) -> Result<bool> {
        self.require_writable()?;
        self.flush(meter)?;
        writer::commit(&mut self.reader, check, batch, meter)
    }

    fn inspect(&mut self, check: Check, meter: &Meter) -> Result<bool> {
        loop {
            match check(&mut Steady::new(self, None)) {
                Err(fault) if fault.is(&MOVED) => {}
                outcome => return outcome,
            }
            let begun = self.guarded(|Database { reader, .. }| {
                writer::take_turn(reader, Open::Check, meter)?;
                reader.refresh(meter)
            });
            let outcome = begun.and_then(|()| check(&mut Steady::new(self, None)));
            self.reader.session.send(Connection::end_check);
            self.reader.doubt();
            if !outcome.as_ref().is_err_and(|fault| fault.is(&MOVED)) {
                return outcome;
            }
        }
    }

    fn update(&mut self, key: &[u8], update: Update, meter: &Meter) -> Result<Value> {
        self.require_writable()?;
        self.flush(meter)?;
        writer::increment(&mut self.reader, key, update, meter)
    }

    fn load(&mut self, batch: Batch, _: usize, meter: &Meter) -> Result<()> {
        self.require_writable()?;
        self.flush(meter)?;
        writer::load(&mut self.reader, batch, meter)
    }

    fn require_writable(&self) -> Result<()> {
        match self.reader.session.role {
            Role::Writer => Ok(()),
            _ => Err(code::DBPRIVERR.because("the database is open only for reading")),
        }
    }

    fn flush(&mut self, meter: &Meter) -> Result<()> {
        self.send_group(None, meter)
    }

    fn share_writes(&mut self, meter: &Meter) -> Result<()> {
        self.notice_lost_locks()?;
        self.flush(meter)
    }

    fn notice_lost_locks(&mut self) -> Result<()> {
        self.guarded(|database| database.reader.session.notice_lost_locks())
    }

    fn require_locks(&mut self, meter: &Meter) -> Result<()> {
        self.guarded(|database| database.reader.session.require(meter))
    }

    fn tick(&mut self, meter: &Meter) -> Result<()> {
        self.notice_lost_locks()?;
        self.reader.session.note_work();
        self.reader.doubt_if_old();
        if self.first_write.is_some_and(|time| time.elapsed() > INTERVAL) { self.flush(meter) } else { Ok(()) }
    }

    fn pause(&mut self, meter: &Meter) -> Result<()> {
        let shared = self.share_writes(meter);
        self.reader.doubt();
        shared
    }

    fn close(&mut self, meter: &Meter) -> Result<()> {
        if self.reader.session.is_inherited() {
            return Ok(());
        }
        let flushed = self.flush(meter);
        self.reader.session.close(meter);
        flushed
    }

    /// The cache is not counted, as a file's pages are not.
    fn heap_size(&self) -> usize {
        self.group.heap_size()
    }

    fn space(&mut self, meter: &Meter) -> Result<Option<Space>> {
        let total = self.guarded(|database| database.reader.session.ask(Effect::None, meter, Connection::size))?;
        Ok(Some(Space { total: total as u64, free: 0 }))
    }

    fn users(&mut self) -> Result<usize> {
        let count = self.guarded(|database| {
            database.reader.session.ask(Effect::None, &Meter::default(), Connection::count_writers)
        })?;
        Ok(count.max(1) as usize)
    }

    fn is_shared(&self) -> bool {
        self.reader.session.role != Role::Snapshot
    }

    fn is_remote(&self) -> bool {
        true
    }

    /// One who only reads holds the database still by looking at one moment of it.
    fn take_turn(&mut self, meter: &Meter) -> Result<()> {
        self.flush(meter)?;
        match self.reader.session.role {
            Role::Writer => writer::take_turn(&mut self.reader, Open::Turn, meter),
            Role::Reader => writer::take_turn(&mut self.reader, Open::Moment, meter),
            Role::Snapshot => Ok(()),
        }
    }

    fn end_turn(&mut self) {
        if self.is_shared() {
            writer::end_turn(&self.reader);
            self.reader.doubt();
        }
    }

    fn has_free_turns(&self) -> bool {
        self.reader.session.role == Role::Reader
    }

    fn snapshot(&mut self, meter: &Meter) -> Result<Option<Box<dyn Backend>>> {
        if !self.is_shared() {
            return Ok(None);
        }
        self.flush(meter)?;
        Ok(Some(Box::new(Database::open(self.reader.session.address.clone(), Role::Snapshot, meter)?)))
    }

    fn claim(&mut self, names: &[&Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        self.require_writable()?;
        self.guarded(|database| claims::claim(&mut database.reader, names, timeout, meter))
    }

    /// A lock that has been lost is given up without a word to the server.
    fn unclaim(&mut self, name: &Claim, meter: &Meter) -> Result<()> {
        if self.first_write.is_some() {
            self.send_group(Some(name), meter)?;
        } else if self.reader.session.has_link() {
            let name = name.clone();
            self.reader.session.ask(Effect::Fleeting, meter, move |connection| connection.release(&name))?;
        }
        self.reader.session.count_claims(-1);
        Ok(())
    }

    fn job(&self) -> Option<i64> {
        self.reader.session.job()
    }
}
