//! The log's index: where each key's latest value is, and which of the base's keys have been removed.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::base::Base;
use super::header::Header;
use super::log::Log;
use super::member::Member;
use crate::fault::Result;
use crate::store::backend::Change;
use crate::store::key::AFTER_EVERY_KEY;
use crate::store::tree::{Pages, Ranges, Tree, Words};
use crate::system::mapping::{GRANULE, Mapping};
use crate::value::{Direction, Value};

const FIRST_PAGES: usize = 16;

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
    }

    #[inline]
    pub fn get(&mut self, base: &mut Base, log: &mut Log, key: &[u8]) -> Result<Option<Value>> {
        if let Some(record) = self.values.get(&self.pages, key) {
            return log.value(record as usize).map(Some);
        }
        if self.hidden.contains(&self.pages, key) { Ok(None) } else { base.value(key) }
    }

    #[inline]
    pub fn seek(&mut self, base: &mut Base, bound: &[u8], direction: Direction, found: &mut Vec<u8>) -> Result<bool> {
        let is_in_base = self.seek_in_base(base, bound, direction, found)?;
        let Some(logged) = self.values.seek(&self.pages, bound, direction) else { return Ok(is_in_base) };
        if !is_in_base || logged.compare(found).is_lt() == (direction == Direction::Forward) {
            logged.copy_key(found);
        }
        Ok(true)
    }

    /// Searches the keys of the base that have not been removed.
    #[inline]
    fn seek_in_base(
        &mut self,
        base: &mut Base,
        bound: &[u8],
        direction: Direction,
        found: &mut Vec<u8>,
    ) -> Result<bool> {
        if let Some(exit) = self.hidden.skip(&self.pages, bound, direction) {
            exit.copy_key(found);
            return Ok(match direction {
                Direction::Forward => found != AFTER_EVERY_KEY,
                Direction::Backward => found.pop().is_some(),
            });
        }
        let Some(key) = base.nearest(bound, direction)? else { return Ok(false) };
        key.clone_into(found);
        Ok(true)
    }

    /// Takes in a change whose record starts at a word of the log.
    #[inline]
    pub fn apply(&mut self, base: &mut Base, change: Change, record: usize) -> Result<()> {
        match change {
            Change::Set(key, _) => self.values.insert(&mut self.pages, key, record as u64).map(drop),
            Change::Remove(from, until) => {
                self.values.remove(&self.pages, from, until, |_| {});
                let mut bounds = std::mem::take(&mut self.bounds);
                let hidden = self.hide(base, from, until, &mut bounds);
                self.bounds = bounds;
                hidden
            }
        }
    }

    fn hide(&mut self, base: &mut Base, from: &[u8], until: &[u8], [start, end]: &mut [Vec<u8>; 2]) -> Result<()> {
        if !self.seek_in_base(base, from, Direction::Forward, start)? || **start >= *until {
            return Ok(());
        }
        if self.seek_in_base(base, from, Direction::Backward, start)? {
            start.push(0);
        } else {
            start.clear();
        }
        if !self.seek_in_base(base, until, Direction::Forward, end)? {
            AFTER_EVERY_KEY.clone_into(end);
        }
        self.hidden.add(&mut self.pages, start, end)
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
