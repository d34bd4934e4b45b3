//! Reading through the cache, all of which is of one version of the database.

use std::collections::VecDeque;
use std::time::Duration;

use super::ahead::{self, Walks};
use super::cache::Cache;
use super::connection::{KEPT_VERSIONS, Role};
use super::link::Pending;
use super::reading::{Node, Reading, Window};
use super::session::{Effect, Session};
use super::spans::Spans;
use crate::fault::Result;
use crate::meter::Meter;
use crate::store::backend::{Batch, Lookup, RangeVisitor, Search};
use crate::store::file::decode;
use crate::store::key::{AFTER_EVERY_KEY, just_after};
use crate::system::clock::Instant;
use crate::value::{Direction, Value};

/// How long a busy script goes on reading the cache before it asks what has changed.
const FRESHNESS: Duration = Duration::from_millis(10);
/// A read that was sent early, and has lain for longer than this, says nothing of the present.
const OLDEST_EARLY: Duration = Duration::from_millis(50);
/// How many of the latest reports of changes are kept for transactions to compare with what they have read.
const MOST_NEWS: usize = 16;

/// A read that has been sent before it is needed. No other request may pass it.
struct Early {
    window: Window,
    pending: Option<Pending<Reading>>,
    /// When it was sent, unless the engine has since waited.
    sent: Option<Instant>,
}

pub struct Reader {
    pub session: Session,
    cache: Cache,
    /// The server's version that the cache is of, and the count of the connection that told it.
    seen: i64,
    connection: u64,
    /// When that was the latest, unless it must be asked again.
    confirmed: Option<Instant>,
    /// Grows whenever others are found to have written. Unlike the server's, it never goes back.
    version: u64,
    /// What they wrote, for the latest of those versions.
    news: VecDeque<Spans>,
    walks: Walks,
    early: Option<Early>,
}

impl Reader {
    pub fn new(session: Session) -> Reader {
        Reader {
            session,
            cache: Cache::default(),
            seen: 0,
            connection: 0,
            confirmed: None,
            version: 0,
            news: VecDeque::new(),
            walks: Walks::default(),
            early: None,
        }
    }

    pub fn seen(&self) -> i64 {
        self.seen
    }

    #[inline]
    fn is_fresh(&self) -> bool {
        self.confirmed.is_some() && self.session.is_sound() && self.connection == self.session.connections
    }

    /// The next read asks the server.
    pub fn doubt(&mut self) {
        if self.session.role == Role::Snapshot {
            return;
        }
        self.confirmed = None;
        if let Some(early) = &mut self.early {
            early.sent = None;
        }
    }

    pub fn doubt_if_old(&mut self) {
        if self.session.role != Role::Snapshot && self.confirmed.is_some_and(|time| time.elapsed() > FRESHNESS) {
            self.confirmed = None;
        }
    }

    /// For before any other request. After it, there is a connection.
    pub fn settle(&mut self, meter: &Meter) -> Result<()> {
        self.take_early(false, meter)
    }

    fn take_early(&mut self, reads_on: bool, meter: &Meter) -> Result<()> {
        let early =
            self.early.take().filter(|_| self.session.has_link() && self.connection == self.session.connections);
        self.session.require(meter)?;
        let Some(Early { window, pending, sent }) = early else { return Ok(()) };
        let reading = self.session.wait(pending, Effect::None, meter)?;
        self.absorb(&window, &reading, sent.filter(|sent| sent.elapsed() < OLDEST_EARLY), reads_on)
    }

    fn send(&self, window: &Window) -> Option<Pending<Reading>> {
        // A new connection has nothing to catch up with.
        let seen = if self.connection == self.session.connections { self.seen } else { i64::MAX };
        let window = window.clone();
        self.session.send(move |connection| connection.read(seen, &window))
    }

    fn read(&mut self, window: &Window, meter: &Meter) -> Result<()> {
        let sent = Instant::now();
        let reading = self.session.wait(self.send(window), Effect::None, meter)?;
        self.absorb(window, &reading, Some(sent), window.most == ahead::MOST)
    }

    /// Brings the cache up to the latest version.
    pub fn refresh(&mut self, meter: &Meter) -> Result<()> {
        self.settle(meter)?;
        self.read(&Window { bound: Vec::new(), direction: Direction::Forward, most: 0 }, meter)
    }

    /// Reads something, for a caller that wants what is at `bound` and will then look again.
    #[inline(never)]
    fn fetch(&mut self, bound: &[u8], direction: Direction, meter: &Meter) -> Result<()> {
        if let Some(Early { window, .. }) = &self.early {
            let reads_on = window.direction == direction && self.walks.lead_to(bound, direction);
            return self.take_early(reads_on, meter);
        }
        self.session.require(meter)?;
        let window = self.walks.window(bound, direction);
        self.read(&window, meter)
    }

    fn catch_up(&mut self, version: i64, mut changes: Spans) -> Result<()> {
        let is_known =
            self.connection == self.session.connections && (0..=KEPT_VERSIONS).contains(&(version - self.seen));
        if !is_known {
            changes = Spans::default();
            changes.push(&[], AFTER_EVERY_KEY);
        } else if version == self.seen {
            return Ok(());
        }
        for (low, high) in changes.iter() {
            self.cache.forget(low, high)?;
        }
        (self.seen, self.connection) = (version, self.session.connections);
        self.version += 1;
        self.news.truncate(MOST_NEWS - 1);
        self.news.push_front(changes);
        Ok(())
    }

    /// With `reads_on`, the server works on the next part of a long walk while this one is stored and used.
    fn absorb(&mut self, window: &Window, reading: &Reading, sent: Option<Instant>, reads_on: bool) -> Result<()> {
        let parts = reading.version().and_then(|version| Ok((version, reading.changes()?, reading.nodes(window)?)));
        let (version, changes, nodes) = parts.map_err(|failure| self.session.fail(failure, Effect::None))?;
        self.catch_up(version, changes)?;
        self.confirmed = sent;
        if window.most == 0 {
            return Ok(());
        }
        let full = nodes.iter().map(|node| node.key).filter(|_| nodes.len() == window.most);
        let edge = match window.direction {
            Direction::Forward => full.max().map(|last| just_after(last).to_vec()),
            Direction::Backward => full.min().map(|first| first.to_vec()),
        };
        let next = edge.as_ref().map(|edge| self.walks.note(window, edge)).filter(|_| reads_on);
        self.early = next.map(|window| Early { pending: self.send(&window), window, sent: Some(Instant::now()) });
        self.cache.make_room();
        for &Node { key, kind, value } in &nodes {
            self.cache.put(key, value.map_or(Ok(Value::UNDEFINED), |value| decode(kind, value))?)?;
        }
        match window.direction {
            Direction::Forward => self.cache.complete(&window.bound, edge.as_deref().unwrap_or(AFTER_EVERY_KEY)),
            Direction::Backward => self.cache.complete(edge.as_deref().unwrap_or_default(), &window.bound),
        }
    }

    /// The server has said what its version is.
    pub fn note_version(&mut self, version: i64, sent: Instant) {
        self.confirmed = Some(sent).filter(|_| version == self.seen);
    }

    /// This engine's changes have made a version. If others have made any before it, these are learnt of with theirs.
    pub fn note_commit(&mut self, version: i64, sent: Instant, batch: Batch) -> Result<()> {
        self.confirmed = None;
        if version == self.seen + 1 && self.connection == self.session.connections {
            self.cache.make_room();
            batch(&mut |change| self.cache.apply(change))?;
            (self.seen, self.confirmed) = (version, Some(sent));
        }
        Ok(())
    }
}

impl Lookup for Reader {
    fn get(&mut self, key: &[u8], meter: &Meter) -> Result<Option<Value>> {
        self.walks.count_read();
        loop {
            if self.is_fresh()
                && let Some(known) = self.cache.get(key)
            {
                return Ok(known);
            }
            self.fetch(key, Direction::Forward, meter)?;
        }
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.seek_within(&Search { bound, direction, within: &[] }, found, meter)
    }

    fn seek_within(&mut self, search: &Search, found: &mut Vec<u8>, meter: &Meter) -> Result<bool> {
        self.walks.count_read();
        if self.is_fresh() {
            match self.cache.seek(search, found) {
                Some(is_found) => return Ok(is_found),
                None => self.fetch(found, search.direction, meter)?,
            }
        }
        // That read may have brought news of the part that was known, so any other starts from the bound.
        loop {
            if self.is_fresh()
                && let Some(is_found) = self.cache.seek(search, found)
            {
                return Ok(is_found);
            }
            self.fetch(search.bound, search.direction, meter)?;
        }
    }

    fn version(&self) -> u64 {
        self.version
    }

    fn written_since(&mut self, version: u64, _: usize, visit: RangeVisitor) -> Result<bool> {
        let count = self.version.saturating_sub(version) as usize;
        if count > self.news.len() {
            return Ok(false);
        }
        for (low, high) in self.news.iter().take(count).flat_map(Spans::iter) {
            visit(low, high)?;
        }
        Ok(true)
    }
}
