//! LOCK between members: who may have a name, who is woken when it is given up, and who goes first.
//!
//! To hold a name is to have it *whole* and each of its ancestors *in part*. Two members conflict over a name unless
//! both have it in part, or both share it. So the work of a LOCK grows with its subscripts, and not with the locks that
//! are held.

use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use foldhash::HashMap;
use smallvec::SmallVec;
use twox_hash::XxHash3_64;

use super::header::Waiter;
use super::lock_table::{Head, Node, Table};
use super::member::Member;
use crate::fault::Result;
use crate::meter::{Meter, WAIT_SLICE};
use crate::store::Claim;
use crate::system::clock::{self, Instant};
use crate::system::threads;

// A node's modes. Those that its owner only wants are shifted up.
const PART: u32 = 1;
const WHOLE: u32 = 2;
const SHARED_PART: u32 = 4;
const SHARED_WHOLE: u32 = 8;
const ANY: u32 = PART | WHOLE | SHARED_PART | SHARED_WHOLE;
const HELD: u32 = 0;
const WANTED: u32 = 4;

// A waiter's bell.
const SILENT: u32 = 0;
const RUNG: u32 = 1;
const RUNG_WITH_PRECEDENCE: u32 = 2;

/// A waiter that is younger than this takes its chance with those who are running, which saves most task switches.
const SENIORITY: u64 = 1000;
/// The least time for which later comers stand back, in microseconds. It grows with the wait, and always ends, since
/// the waiter may itself be waiting for one of them.
const LEAST_PRECEDENCE: u64 = 100_000;
const MOST_PRECEDENCE: u64 = 2_000_000;
/// Nobody rings for a holder who has died, so a waiter looks this often.
const VIGIL: Duration = Duration::from_millis(100);

/// A name's hash, and the mode in which it is needed.
type Need = (u64, u32);
type Needs = SmallVec<[Need; 8]>;

fn add_needs(claim: &Claim, needs: &mut Needs) {
    let bytes = claim.name.as_bytes();
    let (whole, part) = if claim.is_shared { (SHARED_WHOLE, SHARED_PART) } else { (WHOLE, PART) };
    for (index, &byte) in bytes.iter().enumerate() {
        if byte == 0 {
            needs.push((XxHash3_64::oneshot(&bytes[..=index]), if index + 1 == bytes.len() { whole } else { part }));
        }
    }
}

fn modes(node: &Node, shift: u32) -> u32 {
    node.modes.load(Relaxed) >> shift & ANY
}

fn conflict(first: u32, second: u32) -> bool {
    let excludes =
        |one: u32, other: u32| one & WHOLE != 0 && other != 0 || one & SHARED_WHOLE != 0 && other & PART != 0;
    excludes(first, second) || excludes(second, first)
}

fn now() -> u64 {
    clock::unix_microseconds().max(0) as u64
}

/// Also false if the clock has been set back.
fn has_precedence(waiter: &Waiter) -> bool {
    let until = waiter.precedence_until.load(Relaxed);
    until != 0 && (1..=MOST_PRECEDENCE).contains(&until.wrapping_sub(now()))
}

/// Who stands in the way, and at which name.
#[derive(Clone, Copy)]
struct Obstacle {
    ticket: u32,
    hash: u64,
    is_holder: bool,
}

/// This member's node for a hash, and how many of its names need each mode.
struct Stake {
    node: u32,
    counts: [u32; 8],
}

pub struct Claims {
    member: Arc<Member>,
    head: Arc<Head>,
    book: Book,
}

/// What is done under the latch.
struct Book {
    member: Arc<Member>,
    table: Table,
    stakes: HashMap<u64, Stake>,
    /// What the table says that this member is waiting for.
    wanted: Needs,
}

impl Claims {
    pub fn open(member: Arc<Member>, meter: &Meter) -> Result<Claims> {
        let head = Arc::new(Head::open(&member, meter)?);
        let table = Table::new(member.clone(), head.clone());
        let book = Book { member: member.clone(), table, stakes: HashMap::default(), wanted: Needs::new() };
        Ok(Claims { member, head, book })
    }

    pub fn heap_size(&self) -> usize {
        self.book.stakes.len() * 2 * size_of::<(u64, Stake)>()
    }

    pub fn require_uncut(&self) -> Result<()> {
        self.book.table.require_uncut()
    }

    #[inline(always)]
    fn latched<T>(&mut self, meter: &Meter, work: impl FnOnce(&mut Book) -> Result<T>) -> Result<T> {
        let _latch = self.head.latch(&self.member, meter)?;
        self.book.table.catch_up()?;
        work(&mut self.book)
    }

    /// Takes all the names, or none if the time runs out.
    pub fn claim(&mut self, names: &[&Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        let mut needs = Needs::new();
        for name in names {
            add_needs(name, &mut needs);
        }
        if timeout == Some(Duration::ZERO) {
            return Ok(self.attempt(&needs, false, meter)?.is_none());
        }
        let waited = self.wait(&needs, timeout, meter);
        if self.book.wanted.is_empty() {
            return waited;
        }
        let withdrawn = self.latched(meter, |book| {
            book.withdraw();
            Ok(())
        });
        waited.and_then(|is_held| withdrawn.map(|()| is_held))
    }

    fn wait(&mut self, needs: &[Need], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        let since = Instant::now();
        while let Some(obstacle) = self.attempt(needs, true, meter)? {
            let left = timeout.map_or(Duration::MAX, |timeout| timeout.saturating_sub(since.elapsed()));
            if left.is_zero() {
                return Ok(false);
            }
            meter.check_idle(since)?;
            let slice = if meter.is_watched() || !obstacle.is_holder { WAIT_SLICE } else { VIGIL };
            threads::sleep_on(&self.member.seat().waiter.bell, SILENT, slice.min(left));
        }
        Ok(true)
    }

    /// Takes the names unless a living member stands in the way.
    #[inline]
    fn attempt(&mut self, needs: &[Need], will_wait: bool, meter: &Meter) -> Result<Option<Obstacle>> {
        loop {
            match self.latched(meter, |book| book.attempt(needs, will_wait))? {
                Some(obstacle) if !self.member.presence.is_alive(obstacle.ticket)? => {
                    self.latched(meter, |book| book.table.purge())?;
                }
                outcome => return Ok(outcome),
            }
        }
    }

    pub fn unclaim(&mut self, name: &Claim, meter: &Meter) -> Result<()> {
        let mut needs = Needs::new();
        add_needs(name, &mut needs);
        self.latched(meter, |book| {
            book.subtract_all(&needs, HELD);
            Ok(())
        })
    }
}

impl Book {
    fn attempt(&mut self, needs: &[Need], will_wait: bool) -> Result<Option<Obstacle>> {
        if !self.wanted.is_empty() && *self.wanted != *needs {
            self.withdraw();
        }
        let Some(obstacle) = self.obstacle(needs) else {
            self.add_all(needs, HELD)?;
            self.withdraw();
            return Ok(None);
        };
        if will_wait {
            self.enqueue(needs, obstacle)?;
        }
        Ok(Some(obstacle))
    }

    /// The wait of a node's owner, if that is still in its seat.
    fn waiter(&self, node: &Node) -> Option<&Waiter> {
        let seat = self.member.header().seats.get(node.seat.load(Relaxed) as usize)?;
        (seat.ticket.load(Relaxed) == node.owner.load(Relaxed)).then_some(&seat.waiter)
    }

    #[inline]
    fn obstacle(&self, needs: &[Need]) -> Option<Obstacle> {
        let mut senior = None;
        for &(hash, mode) in needs {
            for node in self.table.nodes_of(hash) {
                let ticket = node.owner.load(Relaxed);
                if ticket == self.member.ticket {
                    continue;
                }
                if conflict(mode, modes(node, HELD)) {
                    return Some(Obstacle { ticket, hash, is_holder: true });
                }
                if senior.is_none() && conflict(mode, modes(node, WANTED)) && self.must_defer_to(node) {
                    senior = Some(Obstacle { ticket, hash, is_holder: false });
                }
            }
        }
        senior
    }

    /// Nobody stands back for a later comer, or for one that cannot go on until this member has.
    fn must_defer_to(&self, node: &Node) -> bool {
        let Some(waiter) = self.waiter(node).filter(|waiter| has_precedence(waiter)) else { return false };
        if !self.wanted.is_empty() && self.member.seat().waiter.since.load(Relaxed) <= waiter.since.load(Relaxed) {
            return false;
        }
        let hash = waiter.blocked_on.load(Relaxed);
        let Some(mine) = self.stakes.get(&hash).map(|stake| modes(self.table.node(stake.node), HELD)) else {
            return true;
        };
        let owner = node.owner.load(Relaxed);
        !self.table.nodes_of(hash).any(|its| its.owner.load(Relaxed) == owner && conflict(mine, modes(its, WANTED)))
    }

    fn enqueue(&mut self, needs: &[Need], obstacle: Obstacle) -> Result<()> {
        let member = self.member.clone();
        let waiter = &member.seat().waiter;
        let was_waiting = !self.wanted.is_empty();
        if !was_waiting {
            waiter.since.store(now(), Relaxed);
            waiter.precedence_until.store(0, Relaxed);
            self.add_all(needs, WANTED)?;
            self.wanted = needs.into();
        }
        waiter.bell.store(SILENT, Relaxed);
        waiter.blocker.store(obstacle.ticket, Relaxed);
        let before = waiter.blocked_on.swap(obstacle.hash, Relaxed);
        if was_waiting && before != obstacle.hash {
            self.ring(before);
        }
        Ok(())
    }

    /// Stops waiting. The next in line is rung in its turn.
    #[inline]
    fn withdraw(&mut self) {
        if !self.wanted.is_empty() {
            let wanted = std::mem::take(&mut self.wanted);
            self.subtract_all(&wanted, WANTED);
        }
    }

    #[inline]
    fn add_all(&mut self, needs: &[Need], shift: u32) -> Result<()> {
        for (index, &(hash, mode)) in needs.iter().enumerate() {
            let stake = match self.stakes.entry(hash) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => match self.table.insert(hash) {
                    Ok(node) => entry.insert(Stake { node, counts: [0; 8] }),
                    Err(fault) => {
                        self.subtract_all(&needs[..index], shift);
                        return Err(fault);
                    }
                },
            };
            stake.counts[(mode << shift).ilog2() as usize] += 1;
            let modes = &self.table.node(stake.node).modes;
            modes.store(modes.load(Relaxed) | mode << shift, Relaxed);
        }
        Ok(())
    }

    #[inline]
    fn subtract_all(&mut self, needs: &[Need], shift: u32) {
        for &(hash, mode) in needs {
            let Entry::Occupied(mut entry) = self.stakes.entry(hash) else { continue };
            let stake = entry.get_mut();
            let count = &mut stake.counts[(mode << shift).ilog2() as usize];
            *count = count.saturating_sub(1);
            if *count > 0 {
                continue;
            }
            let modes = &self.table.node(stake.node).modes;
            modes.store(modes.load(Relaxed) & !(mode << shift), Relaxed);
            if stake.counts == [0; 8] {
                self.table.remove(entry.remove().node);
            }
            if self.table.nodes_of(hash).next().is_some() {
                self.ring(hash);
            }
        }
    }

    fn holder_against(&self, hash: u64, wanting: &Node) -> Option<u32> {
        let (owner, wanted) = (wanting.owner.load(Relaxed), modes(wanting, WANTED));
        let mut holders = self.table.nodes_of(hash).filter(|node| conflict(wanted, modes(node, HELD)));
        holders.find_map(|node| Some(node.owner.load(Relaxed)).filter(|&holder| holder != owner))
    }

    /// This member has given up something of a name. Wakes the oldest waiter who can now have it.
    #[inline(never)]
    fn ring(&self, hash: u64) {
        let mut oldest: Option<&Waiter> = None;
        for node in self.table.nodes_of(hash).filter(|node| modes(node, WANTED) != 0) {
            let Some(waiter) = self.waiter(node).filter(|waiter| waiter.blocked_on.load(Relaxed) == hash) else {
                continue;
            };
            // One that has let its precedence run out, without even waking, has been suspended.
            if waiter.bell.load(Relaxed) == RUNG_WITH_PRECEDENCE && !has_precedence(waiter) {
                continue;
            }
            match self.holder_against(hash, node) {
                None if oldest.is_none_or(|oldest| waiter.since.load(Relaxed) < oldest.since.load(Relaxed)) => {
                    oldest = Some(waiter);
                }
                None => {}
                // Holders of its parts could take turns for ever, unless newcomers stand back.
                Some(holder) => {
                    let was_blocking = waiter.blocker.swap(holder, Relaxed) == self.member.ticket;
                    if was_blocking && holder != self.member.ticket {
                        give_precedence(waiter);
                    }
                }
            }
        }
        let Some(waiter) = oldest else { return };
        let before = waiter.bell.load(Relaxed);
        if before != RUNG_WITH_PRECEDENCE {
            waiter.bell.store(if give_precedence(waiter) { RUNG_WITH_PRECEDENCE } else { RUNG }, Relaxed);
        }
        if before == SILENT {
            threads::wake_one(&waiter.bell);
        }
    }
}

/// Tells whether the waiter is old enough for it.
fn give_precedence(waiter: &Waiter) -> bool {
    let now = now();
    let age = now.wrapping_sub(waiter.since.load(Relaxed));
    if age >= SENIORITY {
        waiter.precedence_until.store(now + age.clamp(LEAST_PRECEDENCE, MOST_PRECEDENCE), Relaxed);
    }
    age >= SENIORITY
}
