//! A B+tree from keys to numbers, which serves in this engine's memory and in memory that processes share.
//!
//! It remembers where it has been, so that few searches start from the root. A leaf that becomes empty leaves the tree
//! at once, so no search passes over what has been removed.

mod map;
mod page;
mod pages;
mod places;
mod ranges;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub use map::Map;
pub use page::Words;
use page::{Page, Position, Probe, Slot};
pub use pages::{Families, HeapPages, Pages};
use places::{Finger, Places};
pub use ranges::Ranges;
use smallvec::SmallVec;

use super::backend::Data;
use crate::fault::Result;
use crate::value::Direction;

/// The branches above a leaf, from the root down, and the index that was followed in each.
type Path = SmallVec<[(u32, usize); 8]>;

/// One user's handle on a tree. Every method is given the pages.
pub struct Tree {
    /// Which of the directory's trees this is.
    id: usize,
    places: Option<Box<Places>>,
}

/// A key that is in a tree.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    page: Page<'a>,
    slot: Slot,
}

impl Entry<'_> {
    #[inline(always)]
    pub fn number(self) -> u64 {
        self.slot.number()
    }

    #[inline(always)]
    pub fn copy_key(self, key: &mut Vec<u8>) {
        self.page.copy_key(self.slot, key);
    }

    #[inline(always)]
    pub fn compare(self, key: &[u8]) -> Ordering {
        self.page.compare(self.slot, &Probe::new(key))
    }

    #[inline(always)]
    pub fn starts_with(self, prefix: &[u8]) -> bool {
        self.page.starts_with(self.slot, &Probe::new(prefix))
    }
}

impl Tree {
    pub const fn new(id: usize) -> Tree {
        Tree { id, places: None }
    }

    #[inline(always)]
    pub fn is_empty(&self, pages: &impl Pages) -> bool {
        pages.root(self.id) == 0
    }

    /// For after a read of pages that were being changed.
    pub fn forget_places(&mut self) {
        if let Some(places) = &mut self.places {
            places.forget();
        }
    }

    /// The leaf where a key belongs, and its position there, unless the tree is empty.
    #[inline(always)]
    fn locate(&mut self, pages: &impl Pages, key: &[u8], probe: &Probe) -> Option<(u32, Position)> {
        let root = pages.root(self.id);
        if root == 0 {
            return None;
        }
        Some(self.places.get_or_insert_with(Places::new).locate(pages, root, key, probe))
    }

    fn path_to(&self, pages: &impl Pages, probe: &Probe) -> Path {
        let mut path = Path::new();
        Finger::default().descend(pages, pages.root(self.id), probe, |branch, index| path.push((branch, index)));
        path
    }

    #[inline]
    pub fn get(&mut self, pages: &impl Pages, key: &[u8]) -> Option<u64> {
        let (leaf, position) = self.locate(pages, key, &Probe::new(key))?;
        position.is_exact.then(|| pages.page(leaf).slot(position.index).number())
    }

    #[inline]
    pub fn data(&mut self, pages: &impl Pages, key: &[u8]) -> Data {
        let probe = Probe::new(key);
        let Some((leaf, position)) = self.locate(pages, key, &probe) else { return Data::default() };
        let next = entry_from(pages, pages.page(leaf), position.index + usize::from(position.is_exact));
        let has_descendants = next.is_some_and(|next| next.page.starts_with(next.slot, &probe));
        Data { has_value: position.is_exact, has_descendants }
    }

    /// The first key that is not below `bound`, or going backward the last that is.
    #[inline]
    pub fn seek<'a>(&mut self, pages: &'a impl Pages, bound: &[u8], direction: Direction) -> Option<Entry<'a>> {
        let (leaf, Position { index, .. }) = self.locate(pages, bound, &Probe::new(bound))?;
        let page = pages.page(leaf);
        match direction {
            Direction::Forward => entry_from(pages, page, index),
            Direction::Backward => entry_before(pages, page, index),
        }
    }

    /// The last key that is not above `key`, and the first that is.
    #[inline]
    pub fn around<'a>(&mut self, pages: &'a impl Pages, key: &[u8]) -> (Option<Entry<'a>>, Option<Entry<'a>>) {
        let Some((leaf, position)) = self.locate(pages, key, &Probe::new(key)) else { return (None, None) };
        let (page, index) = (pages.page(leaf), position.index + usize::from(position.is_exact));
        (entry_before(pages, page, index), entry_from(pages, page, index))
    }

    /// All the keys, in order.
    pub fn entries<'a, P: Pages>(&self, pages: &'a P) -> impl Iterator<Item = Entry<'a>> + use<'a, P> {
        let mut leaf = pages.root(self.id);
        while leaf != 0 && pages.page(leaf).is_branch() {
            leaf = pages.page(leaf).slot(0).number() as u32;
        }
        let mut index = 0;
        std::iter::from_fn(move || {
            if leaf != 0 && index == pages.page(leaf).count() {
                (leaf, index) = (pages.page(leaf).next(), 0);
            }
            if leaf == 0 {
                return None;
            }
            let page = pages.page(leaf);
            index += 1;
            Some(Entry { page, slot: page.slot(index - 1) })
        })
    }

    /// Gives the number that the key had.
    #[inline]
    pub fn insert(&mut self, pages: &mut impl Pages, key: &[u8], number: u64) -> Result<Option<u64>> {
        let probe = Probe::new(key);
        let Some((leaf, position)) = self.locate(pages, key, &probe) else {
            let root = pages.allocate(false)?;
            pages.page(root).insert(0, &probe, number);
            pages.set_root(self.id, root);
            return Ok(None);
        };
        let page = pages.page(leaf);
        if position.is_exact {
            let old = page.slot(position.index).number();
            page.set_number(position.index, number);
            return Ok(Some(old));
        }
        if !page.insert(position.index, &probe, number) {
            self.split(pages, leaf, position.index, key, number)?;
        }
        Ok(None)
    }

    /// Inserts into a full leaf, and then into as many branches above it as are full in their turn.
    #[inline(never)]
    fn split(&mut self, pages: &mut impl Pages, leaf: u32, index: usize, key: &[u8], number: u64) -> Result<()> {
        let mut path = self.path_to(pages, &Probe::new(key));
        let (mut full, mut index, mut key, mut number) = (leaf, index, key.to_vec(), number);
        loop {
            let new = pages.allocate(full != leaf)?;
            let (left, right) = (pages.page(full), pages.page(new));
            left.split(right, index, &Probe::new(&key), number);
            if full == leaf {
                link(pages, new, left.next());
                link(pages, full, new);
            }
            right.copy_key(right.slot(0), &mut key);
            number = new.into();
            let Some((parent, child)) = path.pop() else { break };
            if pages.page(parent).insert(child + 1, &Probe::new(&key), number) {
                return Ok(());
            }
            (full, index) = (parent, child + 1);
        }
        let root = pages.allocate(true)?;
        pages.page(root).insert(0, &Probe::new(&[]), full.into());
        pages.page(root).insert(1, &Probe::new(&key), number);
        pages.set_root(self.id, root);
        Ok(())
    }

    /// Removes the keys from one bound up to another, and shows each to `removed` first.
    pub fn remove(&mut self, pages: &impl Pages, from: &[u8], until: &[u8], mut removed: impl FnMut(Entry)) {
        let (start_probe, end_probe) = (Probe::new(from), Probe::new(until));
        let Some((mut leaf, Position { index: mut start, .. })) = self.locate(pages, from, &start_probe) else {
            return;
        };
        while leaf != 0 {
            let page = pages.page(leaf);
            let (count, next) = (page.count(), page.next());
            let mut end = start;
            while end < count && page.compare(page.slot(end), &end_probe).is_lt() {
                removed(Entry { page, slot: page.slot(end) });
                end += 1;
            }
            if end - start == count {
                self.unlink(pages, leaf);
            } else if end > start {
                page.remove(start..end);
            }
            if end < count {
                return;
            }
            (leaf, start) = (next, 0);
        }
    }

    /// Takes a leaf out of the tree, with each branch that has no other child.
    fn unlink(&mut self, pages: &impl Pages, leaf: u32) {
        let page = pages.page(leaf);
        let mut path = Path::new();
        if pages.root(self.id) != leaf {
            let mut key = Vec::new();
            page.copy_key(page.slot(0), &mut key);
            path = self.path_to(pages, &Probe::new(&key));
        }
        link(pages, page.previous(), page.next());
        pages.free(leaf);
        loop {
            let Some((branch, index)) = path.pop() else { return pages.set_root(self.id, 0) };
            if pages.page(branch).count() > 1 {
                pages.page(branch).remove(index..index + 1);
                break;
            }
            pages.free(branch);
        }
        let mut root = pages.root(self.id);
        while pages.page(root).is_branch() && pages.page(root).count() == 1 {
            let child = pages.page(root).slot(0).number() as u32;
            pages.free(root);
            root = child;
        }
        pages.set_root(self.id, root);
    }
}

#[inline(always)]
fn entry_from<'a>(pages: &'a impl Pages, page: Page<'a>, index: usize) -> Option<Entry<'a>> {
    if index < page.count() {
        return Some(Entry { page, slot: page.slot(index) });
    }
    if page.next() == 0 {
        return None;
    }
    let page = pages.page(page.next());
    Some(Entry { page, slot: page.slot(0) })
}

#[inline(always)]
fn entry_before<'a>(pages: &'a impl Pages, page: Page<'a>, index: usize) -> Option<Entry<'a>> {
    if index > 0 {
        return Some(Entry { page, slot: page.slot(index - 1) });
    }
    if page.previous() == 0 {
        return None;
    }
    let page = pages.page(page.previous());
    Some(Entry { page, slot: page.slot(page.count().saturating_sub(1)) })
}

/// Makes two leaves neighbours. Either may be 0, for none.
fn link(pages: &impl Pages, left: u32, right: u32) {
    if left != 0 {
        pages.page(left).set_neighbours(pages.page(left).previous(), right);
    }
    if right != 0 {
        pages.page(right).set_neighbours(left, pages.page(right).next());
    }
}
