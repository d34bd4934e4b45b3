//! Reading one commit's table of globals, straight from LMDB's pages.
//!
//! Those pages never change, so a place in them stays good. LMDB's cursors could remember only a few, and a program
//! goes back to many. Whatever gives `None` here has met a damaged page.

use std::cmp::Ordering;
use std::ops::Range;

use super::layout::{
    BODY, FLAGS, IS_BRANCH, IS_ELSEWHERE, IS_LEAF, KEY, KEY_LENGTH, LOWER, NODE_FLAGS, child, long, short, word,
};
use crate::store::words::{Family, PLACES, compare, hash_of};

/// No sound tree is nearly so deep.
const DEEPEST: usize = 64;
const HINTS: usize = 4096;
/// Hints take memory, so they start after so many searches from the root.
const DESCENTS_WITHOUT_HINTS: usize = 64;

/// A key and what goes with it, by its offset in the file.
#[derive(Clone, Copy, Default)]
pub struct Node {
    /// 0 stands for none, beyond either end of the table.
    offset: usize,
    key_length: usize,
}

impl Node {
    #[inline(always)]
    pub fn exists(self) -> bool {
        self.offset != 0
    }

    #[inline(always)]
    pub fn key(self, file: &[u8]) -> Option<&[u8]> {
        let start = self.offset + KEY;
        file.get(start..start + self.key_length)
    }
}

/// A leaf or a branch, by its offset in the file.
#[derive(Clone, Copy, Default)]
struct Page {
    offset: usize,
    count: usize,
}

impl Page {
    #[inline(always)]
    fn at(file: &[u8], offset: usize) -> Option<Page> {
        let count = usize::from(short(file, offset + LOWER)?).checked_sub(BODY)? / 2;
        (count > 0).then_some(Page { offset, count })
    }

    #[inline(always)]
    fn is_leaf(self, file: &[u8]) -> Option<bool> {
        match short(file, self.offset + FLAGS)? & (IS_BRANCH | IS_LEAF) {
            IS_BRANCH => Some(false),
            IS_LEAF => Some(true),
            _ => None,
        }
    }

    #[inline(always)]
    fn node(self, file: &[u8], index: usize) -> Option<Node> {
        let offset = self.offset + usize::from(short(file, self.offset + BODY + 2 * index)?);
        Some(Node { offset, key_length: short(file, offset + KEY_LENGTH)?.into() })
    }

    #[inline(always)]
    fn compare(self, file: &[u8], index: usize, bound: &[u8]) -> Option<Ordering> {
        Some(compare(self.node(file, index)?.key(file)?, bound))
    }

    /// The first of the indexes whose key is not below `bound`, or else their end; and whether that key is `bound`.
    fn search(self, file: &[u8], Range { mut start, mut end }: Range<usize>, bound: &[u8]) -> Option<(usize, bool)> {
        while start < end {
            let middle = (start + end) / 2;
            match self.compare(file, middle, bound)? {
                Ordering::Less => start = middle + 1,
                Ordering::Equal => return Some((middle, true)),
                Ordering::Greater => end = middle,
            }
        }
        Some((start, false))
    }

    /// The gap before a key of a leaf, unless it is the first.
    #[inline(always)]
    fn gap(self, file: &[u8], index: usize, is_exact: bool) -> Option<Gap> {
        if !(1..self.count).contains(&index) {
            return None;
        }
        Some(Gap { before: self.node(file, index - 1)?, after: self.node(file, index)?, is_exact, leaf: self, index })
    }

    /// The same, if `bound` is in it.
    #[inline(always)]
    fn gap_around(self, file: &[u8], index: usize, bound: &[u8]) -> Option<Gap> {
        let mut gap = self.gap(file, index, false)?;
        gap.admit(file, bound)?.is_eq().then_some(gap)
    }
}

/// Two neighbouring keys. A bound is in the gap if it is above the first and not above the second.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub before: Node,
    pub after: Node,
    /// Whether the last bound that was found here is the key of `after`.
    pub is_exact: bool,
    /// Where `after` is, or would be. Offset 0 stands for no gap.
    leaf: Page,
    index: usize,
}

impl Gap {
    /// Which side of `bound` the gap is on. `Equal` if it has the bound, and then `is_exact` speaks of that.
    #[inline(always)]
    fn admit(&mut self, file: &[u8], bound: &[u8]) -> Option<Ordering> {
        let order = if self.after.exists() { compare(self.after.key(file)?, bound) } else { Ordering::Greater };
        self.is_exact = order.is_eq();
        if order.is_gt() && (!self.before.exists() || compare(self.before.key(file)?, bound).is_lt()) {
            return Some(Ordering::Equal);
        }
        Some(order)
    }

    /// The node that follows `after`, if that is in the same leaf.
    #[inline(always)]
    pub fn next(&self, file: &[u8]) -> Option<Node> {
        if self.index + 1 < self.leaf.count { self.leaf.node(file, self.index + 1) } else { None }
    }
}

/// Where a bound with some hash was last found.
#[derive(Clone, Copy, Default)]
struct Hint {
    leaf: usize,
    index: u32,
    /// More of the hash. It is never 0.
    tag: u32,
}

pub struct Table {
    /// The number of the top page.
    root: u64,
    page_size: usize,
    /// Where the last search in each global ended.
    gaps: [Gap; PLACES],
    hints: Vec<Hint>,
    descents: usize,
}

impl Table {
    /// One that has at least one key.
    pub fn new(root: u64, page_size: usize) -> Table {
        Table { root, page_size, gaps: [Gap::default(); PLACES], hints: Vec::new(), descents: 0 }
    }

    /// The gap that has `bound`.
    #[inline(always)]
    pub fn find(&mut self, file: &[u8], bound: &[u8]) -> Option<&Gap> {
        let place = Family::of(bound).index(PLACES);
        let gap = &mut self.gaps[place];
        let side = if gap.leaf.offset == 0 { Ordering::Less } else { gap.admit(file, bound)? };
        if side.is_ne() {
            self.move_to(file, place, side, bound)?;
        }
        Some(&self.gaps[place])
    }

    /// Tries the next gap, as a walk would want; then a hint, the rest of the leaf, and at last the root.
    #[inline(never)]
    fn move_to(&mut self, file: &[u8], place: usize, side: Ordering, bound: &[u8]) -> Option<()> {
        let Gap { leaf, index, .. } = self.gaps[place];
        let next = if side.is_lt() { index + 1 } else { index.saturating_sub(1) };
        if let Some(gap) = leaf.gap_around(file, next, bound) {
            self.gaps[place] = gap;
            return Some(());
        }
        let hash = hash_of(bound);
        let (slot, tag) = (hash as usize % HINTS, (hash >> 32) as u32 | 1);
        if let Some(hint) = self.hints.get(slot)
            && hint.tag == tag
            && let Some(gap) = Page::at(file, hint.leaf)?.gap_around(file, hint.index as usize, bound)
        {
            self.gaps[place] = gap;
            return Some(());
        }
        let gap = match search_leaf(file, leaf, side, next, bound) {
            Some(gap) => gap,
            None => self.descend(file, bound)?,
        };
        if let Some(hint) = self.hints.get_mut(slot) {
            *hint = Hint { leaf: gap.leaf.offset, index: gap.index as u32, tag };
        }
        self.gaps[place] = gap;
        Some(())
    }

    fn page(&self, file: &[u8], number: u64) -> Option<Page> {
        let offset = usize::try_from(number).ok()?.checked_mul(self.page_size)?;
        if offset == 0 || offset >= file.len() { None } else { Page::at(file, offset) }
    }

    fn child(&self, file: &[u8], branch: Page, index: usize) -> Option<Page> {
        self.page(file, child(file, branch.node(file, index)?.offset)?)
    }

    fn descend(&mut self, file: &[u8], bound: &[u8]) -> Option<Gap> {
        self.descents += 1;
        if self.descents == DESCENTS_WITHOUT_HINTS {
            self.hints.resize(HINTS, Hint::default());
        }
        let mut page = self.page(file, self.root)?;
        // The lowest branches with a child on either side of the way down.
        let (mut left, mut right) = (None, None);
        for _ in 0..DEEPEST {
            if page.is_leaf(file)? {
                let (index, is_exact) = page.search(file, 0..page.count, bound)?;
                let mut gap = Gap { is_exact, leaf: page, index, ..Gap::default() };
                if index > 0 {
                    gap.before = page.node(file, index - 1)?;
                } else if let Some(branch) = left {
                    let leaf = self.outermost(file, branch, |page| page.count - 1)?;
                    gap.before = leaf.node(file, leaf.count - 1)?;
                }
                if index < page.count {
                    gap.after = page.node(file, index)?;
                } else if let Some(branch) = right {
                    (gap.leaf, gap.index) = (self.outermost(file, branch, |_| 0)?, 0);
                    gap.after = gap.leaf.node(file, 0)?;
                }
                return Some(gap);
            }
            // A branch's first key bounds nothing.
            let (index, is_exact) = page.search(file, 1..page.count, bound)?;
            let index = if is_exact { index } else { index - 1 };
            if index > 0 {
                left = Some((page, index - 1));
            }
            if index + 1 < page.count {
                right = Some((page, index + 1));
            }
            page = self.child(file, page, index)?;
        }
        None
    }

    /// The leaf at one end of a branch's child.
    fn outermost(&self, file: &[u8], (branch, index): (Page, usize), end: fn(Page) -> usize) -> Option<Page> {
        let mut page = self.child(file, branch, index)?;
        for _ in 0..DEEPEST {
            if page.is_leaf(file)? {
                return Some(page);
            }
            page = self.child(file, page, end(page))?;
        }
        None
    }

    #[inline(always)]
    pub fn value<'a>(&self, file: &'a [u8], node: Node) -> Option<&'a [u8]> {
        let mut start = node.offset + KEY + node.key_length;
        if short(file, node.offset + NODE_FLAGS)? & IS_ELSEWHERE != 0 {
            start = usize::try_from(word(file, start)?).ok()?.checked_mul(self.page_size)?.checked_add(BODY)?;
        }
        file.get(start..)?.get(..long(file, node.offset)? as usize)
    }
}

/// The gap that has `bound`, if it is among the leaf's keys beyond `index`, which is on that side of it.
#[inline(always)]
fn search_leaf(file: &[u8], leaf: Page, side: Ordering, index: usize, bound: &[u8]) -> Option<Gap> {
    let last = leaf.count.checked_sub(1)?;
    let rest = if side.is_lt() {
        (index <= last && leaf.compare(file, last, bound)?.is_ge()).then_some(index..leaf.count)?
    } else {
        (index > 0 && leaf.compare(file, 0, bound)?.is_lt()).then_some(1..index + 1)?
    };
    let (index, is_exact) = leaf.search(file, rest, bound)?;
    leaf.gap(file, index, is_exact)
}
