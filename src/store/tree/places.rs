//! Where one user of a tree has been, and the search that starts from there.
//!
//! A finger for each global serves a walk, a queue or a run of insertions. A hint for each key serves a program that
//! comes back to the same nodes in no order.

use std::ops::Range;

use super::page::{Position, Probe, Slot};
use super::pages::Pages;
use crate::store::words::{Family, PLACES, hash_of};

/// Ends a descent through pages that another process is changing. No sound tree is nearly so deep.
const DEEPEST: usize = 64;
const HINTS: usize = 1024;
/// Hints take memory, so they start after so many searches that a finger was no help to.
const SEARCHES_WITHOUT_HINTS: usize = 256;

/// A key of a branch, which bounds a leaf. Page 0 stands for no bound.
#[derive(Clone, Copy, Default)]
struct Fence {
    page: u32,
    slot: Slot,
}

/// Where the last search in a global ended.
#[derive(Clone, Copy, Default)]
pub struct Finger {
    era: u64,
    leaf: u32,
    index: u32,
    low: Fence,
    high: Fence,
}

/// Where a key with some hash was last found.
#[derive(Clone, Copy, Default)]
struct Hint {
    era: u64,
    leaf: u32,
    index: u16,
    /// More of the hash.
    tag: u16,
}

pub struct Places {
    /// With the trees' shape, this makes the era. A finger or a hint is good for the era in which it was made.
    times_forgotten: u64,
    fingers: [Finger; PLACES],
    hints: Vec<Hint>,
    searches: usize,
}

impl Finger {
    /// Whether the probe belongs in this leaf, given that only the keys at some indexes, up to one end, are in doubt.
    #[inline(always)]
    fn covers(&self, pages: &impl Pages, probe: &Probe, rest: &Range<usize>) -> bool {
        let is_below = rest.start == 0;
        let fence = if is_below { self.low } else { self.high };
        fence.page == 0 || pages.page(fence.page).compare(fence.slot, probe).is_le() == is_below
    }

    /// Moves to the probe's leaf from the root. A branch's first key bounds nothing, and is never compared.
    #[inline(always)]
    pub fn descend(&mut self, pages: &impl Pages, root: u32, probe: &Probe, mut pass: impl FnMut(u32, usize)) {
        *self = Finger { leaf: root, ..Finger::default() };
        for _ in 0..DEEPEST {
            let page = pages.page(self.leaf);
            if !page.is_branch() {
                return;
            }
            let position = page.search(probe, 1..page.count());
            let index = if position.is_exact { position.index } else { position.index - 1 };
            if index > 0 {
                self.low = Fence { page: self.leaf, slot: page.slot(index) };
            }
            if index + 1 < page.count() {
                self.high = Fence { page: self.leaf, slot: page.slot(index + 1) };
            }
            pass(self.leaf, index);
            self.leaf = page.slot(index).number() as u32;
        }
    }
}

impl Places {
    #[cold]
    pub fn new() -> Box<Places> {
        Box::new(Places { times_forgotten: 0, fingers: [Finger::default(); PLACES], hints: Vec::new(), searches: 0 })
    }

    pub fn forget(&mut self) {
        self.times_forgotten += 1;
    }

    /// The leaf where a key belongs, and its position there.
    #[inline(always)]
    pub fn locate(&mut self, pages: &impl Pages, root: u32, key: &[u8], probe: &Probe) -> (u32, Position) {
        let (era, place) = (pages.shape().wrapping_add(self.times_forgotten), Family::of(key).index(PLACES));
        let finger = &mut self.fingers[place];
        let mut rest = None;
        if finger.era == era {
            match pages.page(finger.leaf).look_near(finger.index as usize, probe) {
                Ok(position) => {
                    finger.index = position.index as u32;
                    return (finger.leaf, position);
                }
                Err(indexes) if !indexes.is_empty() => rest = Some(indexes),
                Err(end) if finger.covers(pages, probe, &end) => {
                    finger.index = end.start as u32;
                    return (finger.leaf, Position { index: end.start, is_exact: false });
                }
                Err(_) => {}
            }
        }
        self.search(pages, (root, era, place), key, rest)
    }

    /// Tries a hint, then the rest of the finger's leaf, and at last the root.
    #[inline(never)]
    fn search(
        &mut self,
        pages: &impl Pages,
        (root, era, place): (u32, u64, usize),
        key: &[u8],
        rest: Option<Range<usize>>,
    ) -> (u32, Position) {
        let (probe, hash, finger) = (&Probe::new(key), hash_of(key), &mut self.fingers[place]);
        let (slot, tag) = (hash as usize % HINTS, (hash >> 48) as u16);
        if let Some(hint) = self.hints.get(slot)
            && (hint.tag, hint.era) == (tag, era)
            && let Ok(position) = pages.page(hint.leaf).look_near(hint.index.into(), probe)
        {
            if hint.leaf == finger.leaf {
                finger.index = position.index as u32;
            }
            return (hint.leaf, position);
        }
        let rest = rest.filter(|rest| finger.covers(pages, probe, rest)).unwrap_or_else(|| {
            finger.descend(pages, root, probe, |_, _| {});
            finger.era = era;
            0..pages.page(finger.leaf).count()
        });
        let position = pages.page(finger.leaf).search(probe, rest);
        finger.index = position.index as u32;
        if let Some(hint) = self.hints.get_mut(slot) {
            *hint = Hint { era, leaf: finger.leaf, index: position.index as u16, tag };
        } else if self.searches < SEARCHES_WITHOUT_HINTS {
            self.searches += 1;
        } else {
            self.hints.resize(HINTS, Hint::default());
        }
        (finger.leaf, position)
    }
}
