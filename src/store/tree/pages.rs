//! Where the pages of a few trees lie. Page 0 is their directory.

use std::sync::atomic::AtomicU64;

use super::page::{Page, WORDS, Words};
use crate::fault::Result;
use crate::store::words::Family;
use crate::value::note_allocation;

// The directory's words. All zeros is a directory of empty trees.
const SHAPE: usize = 0;
const HIGHEST: usize = 1;
const FIRST_FREE: usize = 2;
const IN_USE: usize = 3;
const ROOTS: usize = 4;
const MOST_TREES: usize = 3;
const FAMILIES: usize = 8;
const WORDS_OF_FAMILIES: usize = 32;

/// Stands for a page that is not there.
static BLANK: Words = [const { AtomicU64::new(0) }; WORDS];

pub trait Pages {
    fn words(&self, number: u32) -> Option<&Words>;

    /// Sees to it that the page with this number is there, and all before it.
    fn provide(&mut self, number: u32) -> Result<()>;

    #[inline(always)]
    fn page(&self, number: u32) -> Page<'_> {
        Page(self.words(number).unwrap_or(&BLANK))
    }

    /// Changes whenever a page joins or leaves a tree. It is 0 only until the first does.
    #[inline(always)]
    fn shape(&self) -> u64 {
        self.page(0).word(SHAPE)
    }

    /// A tree's top page, or 0 if it is empty.
    #[inline(always)]
    fn root(&self, tree: usize) -> u32 {
        self.page(0).word(ROOTS + tree) as u32
    }

    fn set_root(&self, tree: usize, number: u32) {
        self.page(0).set_word(ROOTS + tree, number.into());
    }

    fn allocate(&mut self, is_branch: bool) -> Result<u32> {
        let mut number = self.page(0).word(FIRST_FREE) as u32;
        if number == 0 {
            number = self.page(0).word(HIGHEST) as u32 + 1;
            self.provide(number)?;
            self.page(0).set_word(HIGHEST, number.into());
        } else {
            self.page(0).set_word(FIRST_FREE, self.page(number).next().into());
        }
        let directory = self.page(0);
        directory.set_word(IN_USE, directory.word(IN_USE) + 1);
        directory.set_word(SHAPE, self.shape() + 1);
        self.page(number).start(is_branch);
        Ok(number)
    }

    fn free(&self, number: u32) {
        let directory = self.page(0);
        self.page(number).set_neighbours(0, directory.word(FIRST_FREE) as u32);
        directory.set_word(FIRST_FREE, number.into());
        directory.set_word(IN_USE, directory.word(IN_USE) - 1);
        directory.set_word(SHAPE, self.shape() + 1);
    }

    /// Empties all the trees, whatever state they are in.
    fn clear(&self) {
        let Some(directory) = self.words(0).map(Page) else { return };
        for word in HIGHEST..ROOTS + MOST_TREES {
            directory.set_word(word, 0);
        }
        directory.set_word(SHAPE, self.shape() + 1);
    }
}

/// A set of globals, which may seem to have others too: some bits in the directory.
#[derive(Clone, Copy)]
pub struct Families {
    first_word: usize,
}

impl Families {
    pub const fn new(id: usize) -> Families {
        Families { first_word: FAMILIES + id * WORDS_OF_FAMILIES }
    }

    #[inline(always)]
    fn word_and_bit(self, family: Family) -> (usize, u64) {
        let index = family.index(64 * WORDS_OF_FAMILIES);
        (self.first_word + index / 64, 1 << (index % 64))
    }

    #[inline(always)]
    pub fn may_have(self, pages: &impl Pages, family: Family) -> bool {
        let (word, bit) = self.word_and_bit(family);
        pages.page(0).word(word) & bit != 0
    }

    /// For after an insertion, which sees to it that there is a directory.
    #[inline(always)]
    pub fn add(self, pages: &impl Pages, family: Family) {
        let (word, bit) = self.word_and_bit(family);
        // A store that changes nothing would still take the word from other processors' caches.
        if let Some(directory) = pages.words(0).map(Page)
            && directory.word(word) & bit == 0
        {
            directory.set_word(word, directory.word(word) | bit);
        }
    }

    pub fn add_all(self, pages: &impl Pages) {
        self.fill(pages, u64::MAX);
    }

    pub fn clear(self, pages: &impl Pages) {
        self.fill(pages, 0);
    }

    fn fill(self, pages: &impl Pages, bits: u64) {
        let Some(directory) = pages.words(0).map(Page) else { return };
        for word in self.first_word..self.first_word + WORDS_OF_FAMILIES {
            directory.set_word(word, bits);
        }
    }
}

/// Pages of this engine's own.
#[derive(Default)]
pub struct HeapPages(Vec<Box<Words>>);

impl HeapPages {
    /// How many pages are kept for the next use after a clearing.
    const SPARE: usize = 16;

    pub fn heap_size(&self) -> usize {
        self.page(0).word(IN_USE) as usize * size_of::<Words>()
    }

    pub fn clear_and_shrink(&mut self) {
        self.clear();
        self.0.truncate(HeapPages::SPARE);
    }
}

impl Pages for HeapPages {
    #[inline(always)]
    fn words(&self, number: u32) -> Option<&Words> {
        self.0.get(number as usize).map(|page| &**page)
    }

    fn provide(&mut self, number: u32) -> Result<()> {
        while self.0.len() <= number as usize {
            note_allocation(size_of::<Words>());
            self.0.push(Box::new([const { AtomicU64::new(0) }; WORDS]));
        }
        Ok(())
    }
}
