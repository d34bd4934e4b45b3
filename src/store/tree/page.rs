//! One page of a tree: keys in order, each with a number.
//!
//! ```text
//! word 0      1          slots →                  ← keys   511
//!      layout neighbours [offset, length, number]…    …[big-endian words, padded with zeros]
//! ```
//!
//! A reader may meet a page that another process is changing. It then gets a wrong answer, which it throws away, but
//! every read stays inside the page and every loop ends.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::store::words::first_word;

pub const WORDS: usize = 512;
const LAYOUT: usize = 0;
const NEIGHBOURS: usize = 1;
const FIRST_SLOT: usize = 2;
const ROOM: usize = WORDS - FIRST_SLOT;

pub type Words = [AtomicU64; WORDS];

/// A key that is being looked for, ready to be compared a word at a time.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    whole_words: &'a [[u8; 8]],
    last_word: u64,
    length: usize,
}

impl<'a> Probe<'a> {
    #[inline(always)]
    pub fn new(key: &'a [u8]) -> Probe<'a> {
        let (whole_words, rest) = key.as_chunks();
        let last_word = match key.last_chunk() {
            Some(&end) => u64::from_be_bytes(end).unbounded_shl(64 - 8 * rest.len() as u32),
            None => first_word(key).swap_bytes(),
        };
        Probe { whole_words, last_word, length: key.len() }
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        match self.whole_words.get(index) {
            Some(&word) => u64::from_be_bytes(word),
            None => self.last_word,
        }
    }

    /// The words that it takes in a page, with its slot.
    fn size(&self) -> usize {
        self.length.div_ceil(8) + 1
    }
}

/// 9 bits of a key's offset in its page, 11 of its length in bytes, and 44 of its number.
#[derive(Clone, Copy, Default)]
pub struct Slot(u64);

impl Slot {
    fn new(offset: usize, length: usize, number: u64) -> Slot {
        Slot(offset as u64 | (length as u64) << 9 | number << 20)
    }

    fn offset(self) -> usize {
        self.0 as usize % WORDS
    }

    fn length(self) -> usize {
        (self.0 >> 9) as usize % 2048
    }

    fn key_words(self) -> usize {
        self.length().div_ceil(8)
    }

    pub fn number(self) -> u64 {
        self.0 >> 20
    }
}

#[derive(Clone, Copy)]
struct Layout {
    /// The word of the first slot. It moves up as a queue is drained, so that the others need not move down.
    first: usize,
    count: usize,
    /// The lowest word that keys have taken. Those of removed keys are won back by packing.
    keys: usize,
    /// The index after that of the latest insertion.
    next: usize,
    is_branch: bool,
}

/// Where a key is, or would go.
#[derive(Clone, Copy)]
pub struct Position {
    pub index: usize,
    pub is_exact: bool,
}

#[derive(Clone, Copy)]
pub struct Page<'a>(pub &'a Words);

impl Page<'_> {
    #[inline(always)]
    pub fn word(self, index: usize) -> u64 {
        self.0[index % WORDS].load(Relaxed)
    }

    #[inline(always)]
    pub fn set_word(self, index: usize, word: u64) {
        self.0[index % WORDS].store(word, Relaxed);
    }

    #[inline(always)]
    fn layout(self) -> Layout {
        let word = self.word(LAYOUT);
        let field = |index: u32| (word >> (12 * index)) as usize % 4096;
        Layout { first: field(0), count: field(1), keys: field(2), next: field(3), is_branch: field(4) != 0 }
    }

    #[inline(always)]
    fn set_layout(self, Layout { first, count, keys, next, is_branch }: Layout) {
        let numbers = first as u64 | (count as u64) << 12 | (keys as u64) << 24 | (next as u64) << 36;
        self.set_word(LAYOUT, numbers | u64::from(is_branch) << 48);
    }

    pub fn start(self, is_branch: bool) {
        self.set_layout(Layout { first: FIRST_SLOT, count: 0, keys: WORDS, next: 0, is_branch });
        self.set_neighbours(0, 0);
    }

    #[inline(always)]
    pub fn is_branch(self) -> bool {
        self.layout().is_branch
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.layout().count
    }

    /// The leaf before this one, or 0.
    pub fn previous(self) -> u32 {
        self.word(NEIGHBOURS) as u32
    }

    /// The leaf after this one, or 0.
    pub fn next(self) -> u32 {
        (self.word(NEIGHBOURS) >> 32) as u32
    }

    pub fn set_neighbours(self, previous: u32, next: u32) {
        self.set_word(NEIGHBOURS, u64::from(previous) | u64::from(next) << 32);
    }

    #[inline(always)]
    pub fn slot(self, index: usize) -> Slot {
        Slot(self.word(self.layout().first + index))
    }

    #[inline(always)]
    pub fn set_number(self, index: usize, number: u64) {
        let slot = self.slot(index);
        self.set_word(self.layout().first + index, Slot::new(slot.offset(), slot.length(), number).0);
    }

    /// How a slot's key compares with the probe.
    #[inline(always)]
    pub fn compare(self, slot: Slot, probe: &Probe) -> Ordering {
        // What lies beyond a short key's end is compared too, so that the loop is the same for each key of a search.
        for (index, &wanted) in probe.whole_words.iter().enumerate() {
            let (stored, wanted) = (self.word(slot.offset() + index), u64::from_be_bytes(wanted));
            if stored != wanted {
                return if 8 * index < slot.length() { stored.cmp(&wanted) } else { Ordering::Less };
            }
        }
        let index = probe.whole_words.len();
        let stored = self.word(slot.offset() + index);
        if stored != probe.last_word && 8 * index < slot.length() {
            return stored.cmp(&probe.last_word);
        }
        slot.length().cmp(&probe.length)
    }

    /// Whether a slot's key starts with the probe.
    #[inline(always)]
    pub fn starts_with(self, slot: Slot, probe: &Probe) -> bool {
        for (index, &wanted) in probe.whole_words.iter().enumerate() {
            if self.word(slot.offset() + index) != u64::from_be_bytes(wanted) {
                return false;
            }
        }
        let rest = !(u64::MAX >> (8 * (probe.length % 8)));
        slot.length() >= probe.length && self.word(slot.offset() + probe.whole_words.len()) & rest == probe.last_word
    }

    /// The probe's position if it is at an index or beside it, or else the indexes that are left to search.
    #[inline(always)]
    pub fn look_near(self, index: usize, probe: &Probe) -> Result<Position, Range<usize>> {
        let Layout { first, count, .. } = self.layout();
        let index = index.min(count.saturating_sub(1));
        match self.compare(Slot(self.word(first + index)), probe) {
            Ordering::Equal => Ok(Position { index, is_exact: true }),
            Ordering::Less if index + 1 >= count => Err(index + 1..index + 1),
            Ordering::Less => match self.compare(Slot(self.word(first + index + 1)), probe) {
                Ordering::Less => Err(index + 2..count),
                order => Ok(Position { index: index + 1, is_exact: order.is_eq() }),
            },
            Ordering::Greater if index == 0 => Err(0..0),
            Ordering::Greater => match self.compare(Slot(self.word(first + index - 1)), probe) {
                Ordering::Less => Ok(Position { index, is_exact: false }),
                Ordering::Equal => Ok(Position { index: index - 1, is_exact: true }),
                Ordering::Greater => Err(0..index - 1),
            },
        }
    }

    #[inline]
    pub fn copy_key(self, slot: Slot, key: &mut Vec<u8>) {
        key.clear();
        key.extend((0..slot.key_words()).flat_map(|index| self.word(slot.offset() + index).to_be_bytes()));
        key.truncate(slot.length());
    }

    /// The first of the indexes whose key is not below the probe, or else their end.
    #[inline]
    pub fn search(self, probe: &Probe, Range { mut start, mut end }: Range<usize>) -> Position {
        let first = self.layout().first;
        while start < end {
            let middle = (start + end) / 2;
            match self.compare(Slot(self.word(first + middle)), probe) {
                Ordering::Less => start = middle + 1,
                Ordering::Equal => return Position { index: middle, is_exact: true },
                Ordering::Greater => end = middle,
            }
        }
        Position { index: start, is_exact: false }
    }

    /// Tells whether there was room.
    #[inline]
    pub fn insert(self, index: usize, probe: &Probe, number: u64) -> bool {
        let mut layout = self.layout();
        if layout.first + layout.count + probe.size() > layout.keys {
            // Packing for the sake of a few words would soon have to be done again.
            if self.size_of(0..layout.count) + probe.size() > ROOM - ROOM / 8 {
                return false;
            }
            self.pack();
            layout = self.layout();
        }
        layout.keys -= probe.size() - 1;
        for word in 0..probe.size() - 1 {
            self.set_word(layout.keys + word, probe.word(word));
        }
        let mut moving = Slot::new(layout.keys, probe.length, number).0;
        for word in self.0.get(layout.first + index..layout.first + layout.count + 1).unwrap_or_default() {
            let next = word.load(Relaxed);
            word.store(moving, Relaxed);
            moving = next;
        }
        self.set_layout(Layout { count: layout.count + 1, next: index + 1, ..layout });
        true
    }

    pub fn remove(self, indexes: Range<usize>) {
        let mut layout = self.layout();
        if indexes.start == 0 {
            layout.first += indexes.len();
        } else {
            for word in layout.first + indexes.end..layout.first + layout.count {
                self.set_word(word - indexes.len(), self.word(word));
            }
        }
        self.set_layout(Layout { count: layout.count - indexes.len(), ..layout });
    }

    /// Shares this full page's keys, and a new one, with an empty page that is to follow it.
    pub fn split(self, right: Page, index: usize, probe: &Probe, number: u64) {
        let layout = self.layout();
        // Keys that come in order leave full pages behind them.
        let is_in_order = index == layout.next && index > 0;
        let at = if is_in_order { index } else { self.middle() };
        let goes_left = if is_in_order { self.size_of(0..at) <= self.size_of(at..layout.count) } else { index <= at };
        right.fill(&self.copy(), layout.first + at..layout.first + layout.count);
        self.remove(at..layout.count);
        self.pack();
        let is_inserted =
            if goes_left { self.insert(index, probe, number) } else { right.insert(index - at, probe, number) };
        debug_assert!(is_inserted, "a key takes a quarter of a page at most");
    }

    /// The index that parts the page's words most evenly.
    fn middle(self) -> usize {
        let half = self.size_of(0..self.count()) / 2;
        let mut size = 0;
        for index in 0..self.count() {
            let more = self.slot(index).key_words() + 1;
            if size + more / 2 >= half {
                return index.max(1);
            }
            size += more;
        }
        self.count() - 1
    }

    fn size_of(self, indexes: Range<usize>) -> usize {
        indexes.map(|index| self.slot(index).key_words() + 1).sum()
    }

    fn copy(self) -> [u64; WORDS] {
        std::array::from_fn(|index| self.word(index))
    }

    fn pack(self) {
        let layout = self.layout();
        self.fill(&self.copy(), layout.first..layout.first + layout.count);
    }

    /// Replaces the keys by those whose slots are at these words of a copied page.
    fn fill(self, source: &[u64; WORDS], slots: Range<usize>) {
        let (count, mut keys) = (slots.len(), WORDS);
        for (index, word) in slots.enumerate() {
            let slot = Slot(source[word % WORDS]);
            keys -= slot.key_words();
            for word in 0..slot.key_words() {
                self.set_word(keys + word, source[(slot.offset() + word) % WORDS]);
            }
            self.set_word(FIRST_SLOT + index, Slot::new(keys, slot.length(), slot.number()).0);
        }
        self.set_layout(Layout { first: FIRST_SLOT, count, keys, ..self.layout() });
    }
}
