//! A set of keys, kept as the bounds of its ranges. Ranges that touch are one.

use super::{Entry, Pages, Tree};
use crate::fault::Result;
use crate::store::key::just_after;
use crate::value::Direction;

// A bound's number. The two alternate.
const CLOSES: u64 = 0;
const OPENS: u64 = 1;

pub struct Ranges(Tree);

fn is_inside(bound_before: Option<Entry>) -> bool {
    bound_before.is_some_and(|bound| bound.number() == OPENS)
}

impl Ranges {
    pub const fn new(id: usize) -> Ranges {
        Ranges(Tree::new(id))
    }

    #[inline(always)]
    pub fn is_empty(&self, pages: &impl Pages) -> bool {
        self.0.is_empty(pages)
    }

    pub fn forget_places(&mut self) {
        self.0.forget_places();
    }

    #[inline]
    pub fn contains(&mut self, pages: &impl Pages, key: &[u8]) -> bool {
        !self.is_empty(pages) && is_inside(self.0.around(pages, key).0)
    }

    pub fn overlaps(&mut self, pages: &impl Pages, from: &[u8], until: &[u8]) -> bool {
        let (before, after) = self.0.around(pages, from);
        is_inside(before) || after.is_some_and(|bound| bound.compare(until).is_lt())
    }

    /// If `key` is in a range, the bound from which a search in that direction is past the range.
    #[inline]
    pub fn exit<'a>(&mut self, pages: &'a impl Pages, key: &[u8], direction: Direction) -> Option<Entry<'a>> {
        let (before, after) = self.0.around(pages, key);
        match direction {
            _ if !is_inside(before) => None,
            Direction::Forward => after,
            Direction::Backward => before,
        }
    }

    /// The same for a search that would begin in a range, as one going backward does from that range's end.
    #[inline]
    pub fn skip<'a>(&mut self, pages: &'a impl Pages, bound: &[u8], direction: Direction) -> Option<Entry<'a>> {
        match direction {
            Direction::Forward => self.exit(pages, bound, direction),
            Direction::Backward => self.0.seek(pages, bound, direction).filter(|before| before.number() == OPENS),
        }
    }

    pub fn add(&mut self, pages: &mut impl Pages, from: &[u8], until: &[u8]) -> Result<()> {
        self.paint(pages, from, until, true)
    }

    pub fn subtract(&mut self, pages: &mut impl Pages, from: &[u8], until: &[u8]) -> Result<()> {
        if self.is_empty(pages) { Ok(()) } else { self.paint(pages, from, until, false) }
    }

    fn paint(&mut self, pages: &mut impl Pages, from: &[u8], until: &[u8], is_in: bool) -> Result<()> {
        if from >= until {
            return Ok(());
        }
        let is_in_before = is_inside(self.0.seek(pages, from, Direction::Backward));
        let mut is_in_after = is_in_before;
        self.0.remove(pages, from, &just_after(until), |bound| is_in_after = bound.number() == OPENS);
        if is_in_before != is_in {
            self.0.insert(pages, from, if is_in { OPENS } else { CLOSES })?;
        }
        if is_in_after != is_in {
            self.0.insert(pages, until, if is_in { CLOSES } else { OPENS })?;
        }
        Ok(())
    }

    /// The ranges that have a key between two bounds.
    pub fn overlapping(&mut self, pages: &impl Pages, from: &[u8], until: &[u8]) -> Vec<(Vec<u8>, Vec<u8>)> {
        let mut found = Vec::new();
        let (before, after) = self.0.around(pages, from);
        let mut opening = if is_inside(before) { before } else { after };
        while let Some(bound) = opening.filter(|bound| bound.compare(until).is_lt()) {
            let (mut start, mut end) = (Vec::new(), Vec::new());
            bound.copy_key(&mut start);
            let Some(closing) = self.0.around(pages, &start).1 else { break };
            closing.copy_key(&mut end);
            opening = self.0.around(pages, &end).1;
            found.push((start, end));
        }
        found
    }

    /// Visits each range, in order.
    pub fn each(&self, pages: &impl Pages, mut visit: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
        let (mut from, mut until) = (Vec::new(), Vec::new());
        for bound in self.0.entries(pages) {
            if bound.number() == OPENS {
                bound.copy_key(&mut from);
            } else {
                bound.copy_key(&mut until);
                visit(&from, &until)?;
            }
        }
        Ok(())
    }
}
