//! The log's index: where each key's latest value is, and which of the base's keys have been removed.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::base::Base;
use super::header::Header;
use super::log::Log;
use super::member::Member;
use super::record::decode_stored;
use crate::fault::Result;
use crate::store::backend::{Change, Data, Search};
use crate::store::key::AFTER_EVERY_KEY;
use crate::store::tree::{Families, Pages, Ranges, Tree, Words};
use crate::store::words::{Family, starts_with};
use crate::system::mapping::{GRANULE, Mapping};
use crate::value::{Direction, Value};

const FIRST_PAGES: usize = 16;

// Most globals are only read, and a read of one need not look in the trees.
const WITH_VALUES: Families = Families::new(0);
const WITH_HIDDEN_KEYS: Families = Families::new(1);

struct SharedPages {
    member: Arc<Member>,
    pages: Mapping<Words>,
}

impl Pages for SharedPages {
    #[inline(always)]
    fn words(&self, number: u32) -> Option<&Words> {
        self.pages.get(number as usize)
    }

    fn provide(&mut self, number: u32) -> Result<()> {
        if (number as usize) < self.pages.len() {
            return Ok(());
        }
        let (index, count) = (&self.member.index, FIRST_PAGES.max(number as usize * 3 / 2));
        index.checked(index.file.reserve(self.pages.end_of(count)))?;
        index.checked(self.pages.cover(&index.file, count))?;
        self.member.header().roster.index_pages.store(count as u64, Release);
        Ok(())
    }
}

pub struct Index {
    pages: SharedPages,
    /// The word of the log where each key's record starts. These are all later than any removal that covers them.
    values: Tree,
    /// Each range starts just after a key of the base that is still there, and ends at the next such key. So a search
    /// passes all that has been removed in one step, however many removals it took.
    hidden: Ranges,
    /// For the bounds of a new range.
    bounds: [Vec<u8>; 2],
}

impl Index {
    pub fn new(member: Arc<Member>) -> Index {
        let pages = Mapping::at((size_of::<Header>() as u64).next_multiple_of(GRANULE));
        Index {
            pages: SharedPages { member, pages },
            values: Tree::new(0),
            hidden: Ranges::new(1),
            bounds: Default::default(),
        }
    }

    /// Maps as much as others may have written.
    #[inline]
    pub fn catch_up(&mut self) -> Result<()> {
        let SharedPages { member, pages } = &mut self.pages;
        let count = member.header().roster.index_pages.load(Acquire) as usize;
        member.index.checked(pages.cover(&member.index.file, count))
    }

    pub fn require_uncut(&self) -> Result<()> {
        let SharedPages { member, pages } = &self.pages;
        if pages.is_empty() { member.require_header() } else { member.index.require_length(pages.end_of(pages.len())) }
    }

    pub fn forget_places(&mut self) {
        self.values.forget_places();
        self.hidden.forget_places();
    }

    pub fn clear(&mut self) {
        self.pages.clear();
        WITH_VALUES.clear(&self.pages);
        WITH_HIDDEN_KEYS.clear(&self.pages);
    }

    #[inline]
    pub fn get(&mut self, base: &mut Base, log: &mut Log, key: &[u8]) -> Result<Option<Value>> {
        let family = Family::of(key);
        if WITH_VALUES.may_have(&self.pages, family)
            && let Some(record) = self.values.get(&self.pages, key)
        {
            return log.value(record as usize).map(Some);
        }
        let Some(stored) = base.stored(key)? else { return Ok(None) };
        if WITH_HIDDEN_KEYS.may_have(&self.pages, family) && self.hidden.contains(&self.pages, key) {
            return Ok(None);
        }
        decode_stored(stored).map(Some)
    }

    /// As [`Lookup::data`](crate::store::Lookup::data).
    #[inline]
    pub fn data(&mut self, base: &mut Base, key: &[u8]) -> Result<Option<Data>> {
        let family = Family::of(key);
        let Some(mut data) = base.presence(key)? else { return Ok(None) };
        if data != Data::default() && WITH_HIDDEN_KEYS.may_have(&self.pages, family) {
            return Ok(None);
        }
        if WITH_VALUES.may_have(&self.pages, family) {
            let logged = self.values.data(&self.pages, key);
            data.has_value |= logged.has_value;
            data.has_descendants |= logged.has_descendants;
        }
        Ok(Some(data))
    }

    #[inline]
    pub fn seek(&mut self, base: &mut Base, search: &Search, found: &mut Vec<u8>) -> Result<bool> {
        let &Search { bound, direction, within } = search;
        let is_in_base = self.seek_in_base(base, search, found)?;
        if !within.is_empty() && !WITH_VALUES.may_have(&self.pages, Family::of(within)) {
            return Ok(is_in_base);
        }
        let Some(logged) = self.values.seek(&self.pages, bound, direction) else { return Ok(is_in_base) };
        if is_in_base && logged.compare(found).is_lt() != (direction == Direction::Forward) {
            return Ok(true);
        }
        if !logged.starts_with(within) {
            return Ok(is_in_base);
        }
        logged.copy_key(found);
        Ok(true)
    }

    /// Searches the keys of the base that have not been removed.
    #[inline(always)]
    fn seek_in_base(&mut self, base: &mut Base, search: &Search, found: &mut Vec<u8>) -> Result<bool> {
        let &Search { bound, direction, within } = search;
        let Some(key) = base.nearest(bound, direction)?.filter(|key| starts_with(key, within)) else {
            return Ok(false);
        };
        if (within.is_empty() || WITH_HIDDEN_KEYS.may_have(&self.pages, Family::of(within)))
            && let Some(is_found) = self.pass_hidden(bound, direction, found)
        {
            return Ok(is_found && starts_with(found, within));
        }
        found.clear();
        found.extend_from_slice(key);
        Ok(true)
    }

    /// If a search would begin among removed keys, tells whether there is a key beyond them, and finds it.
    fn pass_hidden(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>) -> Option<bool> {
        self.hidden.skip(&self.pages, bound, direction)?.copy_key(found);
        Some(match direction {
            Direction::Forward => found != AFTER_EVERY_KEY,
            Direction::Backward => found.pop().is_some(),
        })
    }

    /// False if there is no key between two bounds.
    #[inline]
    pub fn may_have_any(&mut self, base: &mut Base, from: &[u8], until: &[u8]) -> Result<bool> {
        let logged = self.values.seek(&self.pages, from, Direction::Forward);
        Ok(logged.is_some_and(|entry| entry.compare(until).is_lt()) || base.has_any(from, until)?)
    }

    /// Takes in a change whose record starts at a word of the log.
    #[inline]
    pub fn apply(&mut self, base: &mut Base, change: Change, record: usize) -> Result<()> {
        match change {
            Change::Set(key, _) => {
                self.values.insert(&mut self.pages, key, record as u64)?;
                WITH_VALUES.add(&self.pages, Family::of(key));
                Ok(())
            }
            Change::Remove(from, until) => {
                self.values.remove(&self.pages, from, until, |_| {});
                if !base.has_any(from, until)? {
                    return Ok(());
                }
                let mut bounds = std::mem::take(&mut self.bounds);
                let hidden = self.hide(base, from, until, &mut bounds);
                self.bounds = bounds;
                hidden
            }
        }
    }

    fn hide(&mut self, base: &mut Base, from: &[u8], until: &[u8], [start, end]: &mut [Vec<u8>; 2]) -> Result<()> {
        let mut seek = |bound: &[u8], direction, found: &mut Vec<u8>| {
            self.seek_in_base(base, &Search { bound, direction, within: &[] }, found)
        };
        if !seek(from, Direction::Forward, start)? || **start >= *until {
            return Ok(());
        }
        if seek(from, Direction::Backward, start)? {
            start.push(0);
        } else {
            start.clear();
        }
        if !seek(until, Direction::Forward, end)? {
            AFTER_EVERY_KEY.clone_into(end);
        }
        self.hidden.add(&mut self.pages, start, end)?;
        if Family::of(from) == Family::of(until) {
            WITH_HIDDEN_KEYS.add(&self.pages, Family::of(from));
        } else {
            WITH_HIDDEN_KEYS.add_all(&self.pages);
        }
        Ok(())
    }

    /// Passes on the changes that would bring the base up to date.
    pub fn replay(&self, log: &mut Log, apply: &mut dyn FnMut(Change) -> Result<()>) -> Result<()> {
        self.hidden.each(&self.pages, |from, until| apply(Change::Remove(from, until)))?;
        let mut key = Vec::new();
        for entry in self.values.entries(&self.pages) {
            entry.copy_key(&mut key);
            apply(Change::Set(&key, &log.value(entry.number() as usize)?))?;
        }
        Ok(())
    }
}
