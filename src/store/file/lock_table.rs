//! The table of LOCKs that members share: for each name's hash, a node for each member who holds or wants it.
//!
//! Each change takes effect with one store, so a member who dies under the latch leaves at worst a node unused.
#![allow(unsafe_code)]

use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64};

use foldhash::HashMap;

use super::latch::Latch;
use super::member::Member;
use super::paths::{LOCKS, SideFile};
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::system::mapping::{GRANULE, Mapping, Shared};

const BUCKETS: usize = 1 << 18;
const FIRST_NODES: u32 = 2048;
/// Ends a chain. Node 0 is never used.
const NONE: u32 = 0;

#[repr(C)]
pub struct Directory {
    pub latch: AtomicU32,
    /// How many nodes the file has room for, and how many of those have ever been used.
    capacity: AtomicU32,
    used: AtomicU32,
    first_free: AtomicU32,
    buckets: [AtomicU32; BUCKETS],
}

#[repr(C)]
pub struct Node {
    hash: AtomicU64,
    next: AtomicU32,
    /// A ticket. A node that has one is not in the list of free nodes.
    pub owner: AtomicU32,
    pub seat: AtomicU32,
    /// What the owner has or wants, in bits that the table does not look into.
    pub modes: AtomicU32,
}

// SAFETY: both are atomic integers alone.
unsafe impl Shared for Directory {}
// SAFETY: as above.
unsafe impl Shared for Node {}

/// The part of the file that never moves, and so can be latched while the rest is changed.
pub struct Head {
    file: SideFile,
    directory: Mapping<Directory>,
}

impl Head {
    pub fn open(member: &Member, meter: &Meter) -> Result<Head> {
        let (path, exists) = (member.paths.beside(LOCKS), &member.header().roster.has_lock_table);
        let mut directory = Mapping::at(0);
        let _gate = if exists.load(Acquire) == 0 { Some(member.presence.pass_gate(meter)?) } else { None };
        let file = if exists.load(Acquire) == 0 {
            let file = SideFile::create(path, member.presence.file()?)?;
            file.checked(file.file.reserve(directory.end_of(1)))?;
            exists.store(1, Release);
            file
        } else {
            SideFile::open(path)?
        };
        file.checked(directory.cover(&file.file, 1))?;
        Ok(Head { file, directory })
    }

    #[inline(always)]
    fn directory(&self) -> &Directory {
        &self.directory[0]
    }

    #[inline(always)]
    pub fn latch(&self, member: &Member, meter: &Meter) -> Result<Latch<'_>> {
        Latch::take(&self.directory().latch, member, meter)
    }
}

/// Its methods are for the holder of the latch, after [`Table::catch_up`].
pub struct Table {
    member: Arc<Member>,
    head: Arc<Head>,
    nodes: Mapping<Node>,
}

impl Table {
    pub fn new(member: Arc<Member>, head: Arc<Head>) -> Table {
        Table { member, head, nodes: Mapping::at((size_of::<Directory>() as u64).next_multiple_of(GRANULE)) }
    }

    #[inline(always)]
    pub fn catch_up(&mut self) -> Result<()> {
        let (file, capacity) = (&self.head.file, self.head.directory().capacity.load(Relaxed));
        file.checked(self.nodes.cover(&file.file, capacity as usize))
    }

    pub fn require_uncut(&self) -> Result<()> {
        let end =
            if self.nodes.is_empty() { self.head.directory.end_of(1) } else { self.nodes.end_of(self.nodes.len()) };
        self.head.file.require_length(end)
    }

    #[inline(always)]
    fn bucket(&self, hash: u64) -> &AtomicU32 {
        &self.head.directory().buckets[hash as usize % BUCKETS]
    }

    #[inline(always)]
    fn linked(&self, link: &AtomicU32) -> Option<&Node> {
        let number = link.load(Relaxed);
        if number == NONE { None } else { self.nodes.get(number as usize) }
    }

    /// All the members' nodes for a hash.
    #[inline(always)]
    pub fn nodes_of(&self, hash: u64) -> impl Iterator<Item = &Node> {
        let chain = std::iter::successors(self.linked(self.bucket(hash)), |node| self.linked(&node.next));
        chain.filter(move |node| node.hash.load(Relaxed) == hash)
    }

    #[inline(always)]
    pub fn node(&self, number: u32) -> &Node {
        &self.nodes[number as usize]
    }

    /// Gives this member a node, with no modes.
    #[inline]
    pub fn insert(&mut self, hash: u64) -> Result<u32> {
        let number = self.allocate()?;
        let (node, bucket) = (self.node(number), self.bucket(hash));
        node.hash.store(hash, Release);
        node.modes.store(0, Release);
        node.seat.store(self.member.seat_number as u32, Release);
        node.owner.store(self.member.ticket, Release);
        node.next.store(bucket.load(Relaxed), Release);
        bucket.store(number, Release);
        Ok(number)
    }

    #[inline]
    fn allocate(&mut self) -> Result<u32> {
        let directory = self.head.directory();
        if directory.first_free.load(Relaxed) == NONE && directory.used.load(Relaxed) as usize + 1 >= self.nodes.len() {
            self.make_room()?;
        }
        let directory = self.head.directory();
        let number = directory.first_free.load(Relaxed);
        if let Some(free) = self.linked(&directory.first_free) {
            directory.first_free.store(free.next.load(Relaxed), Release);
            return Ok(number);
        }
        let number = directory.used.load(Relaxed) + 1;
        directory.used.store(number, Release);
        Ok(number)
    }

    /// Takes back the nodes of the dead, and doubles the file unless those were many.
    #[cold]
    fn make_room(&mut self) -> Result<()> {
        if self.purge()? > self.nodes.len() / 4 {
            return Ok(());
        }
        let Some(capacity) = (self.nodes.len() as u32).checked_mul(2) else {
            return Err(code::LOCKSPACEFULL.because("the table of locks is full"));
        };
        let (file, capacity) = (&self.head.file, capacity.max(FIRST_NODES));
        file.checked(file.file.reserve(self.nodes.end_of(capacity as usize)))?;
        file.checked(self.nodes.cover(&file.file, capacity as usize))?;
        self.head.directory().capacity.store(capacity, Release);
        Ok(())
    }

    #[inline]
    pub fn remove(&self, number: u32) {
        let (node, first_free) = (self.node(number), &self.head.directory().first_free);
        let mut link = self.bucket(node.hash.load(Relaxed));
        while let Some(next) = self.linked(link) {
            if link.load(Relaxed) == number {
                link.store(node.next.load(Relaxed), Release);
                break;
            }
            link = &next.next;
        }
        node.owner.store(0, Release);
        node.next.store(first_free.load(Relaxed), Release);
        first_free.store(number, Release);
    }

    /// Removes the nodes of all members who have gone, and counts them.
    #[cold]
    pub fn purge(&self) -> Result<usize> {
        let mut is_alive = HashMap::from_iter([(0, true), (self.member.ticket, true)]);
        let mut count = 0;
        for (number, node) in self.nodes.iter().enumerate().take(self.head.directory().used.load(Relaxed) as usize + 1)
        {
            let owner = node.owner.load(Relaxed);
            if let Entry::Vacant(unknown) = is_alive.entry(owner) {
                unknown.insert(self.member.presence.is_alive(owner)?);
            }
            if !is_alive[&owner] {
                self.remove(number as u32);
                count += 1;
            }
        }
        Ok(count)
    }
}
