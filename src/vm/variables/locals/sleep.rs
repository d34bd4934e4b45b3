//! Searches of all the variables, at a cost that does not grow with the names that are not in use.
//!
//! Instructions store straight into slots, so nothing records which names have data. Instead a search puts the names
//! that have none to sleep, and later searches pass them by. A sleeping slot holds a link to the slot that is always
//! undefined: it reads as having no value, and since every write looks out for links, the next one wakes it.
//!
//! While exclusive NEWs come often, names that have data sleep too, and their data is parked. That is in sight only
//! when no exclusive NEW is in force, so the outermost one hides it all at no cost.

use foldhash::HashMap;

use super::Locals;
use crate::compile::{ABSENT, Slot};
use crate::value::{Node, Value};

pub(super) const ASLEEP: usize = ABSENT as usize;

/// So many names are left awake, since they are likely to be used again.
const MOST_IDLE: usize = 32;
/// Parking costs about as much as hiding this many times.
const OFTEN: u32 = 8;

#[derive(Default)]
pub(super) struct Parking {
    nodes: HashMap<Slot, Node>,
    /// The names that have been woken, for other data, while their own is parked out of sight.
    displaced: Vec<Slot>,
    /// The outermost exclusive NEWs since the last housekeeping.
    exclusions: u32,
}

impl Parking {
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.nodes.values()
    }
}

impl Locals {
    #[inline(always)]
    pub(super) fn is_asleep(&self, slot: Slot) -> bool {
        self.raw(slot).as_link() == Some(ASLEEP)
    }

    /// What a sleeping name reads as.
    #[cold]
    #[inline(never)]
    pub(super) fn sleeper(&self, slot: Slot) -> &Node {
        match self.parking.nodes.get(&slot) {
            Some(node) if self.exclusions.is_empty() => node,
            _ => &self.nodes[ASLEEP],
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn wake(&mut self, slot: Slot) {
        let mut node = Node::default();
        if self.exclusions.is_empty() {
            node = self.parking.nodes.remove(&slot).unwrap_or_default();
        } else if self.parking.nodes.contains_key(&slot) {
            self.parking.displaced.push(slot);
        }
        self.nodes[slot as usize] = node;
        self.symbols.awake_mut().push(slot);
    }

    /// For before an exclusive NEW. Gives the steps that it counts as.
    pub fn prepare_exclusion(&mut self, spared: &[Slot], may_park: bool) -> usize {
        let steps = self.let_idle_names_sleep();
        if !self.exclusions.is_empty() {
            return steps;
        }
        self.parking.exclusions += 1;
        if may_park && self.parking.exclusions >= OFTEN && self.symbols.awake().len() > MOST_IDLE + spared.len() {
            self.park();
        }
        for &slot in spared {
            if self.is_asleep(slot) {
                self.wake(slot);
            }
        }
        steps
    }

    /// An alias stays awake, since its array's other names must find it.
    fn park(&mut self) {
        for slot in std::mem::take(self.symbols.awake_mut()) {
            if self.raw(slot).as_link().is_some() {
                self.symbols.awake_mut().push(slot);
                continue;
            }
            let node = std::mem::replace(&mut self.nodes[slot as usize], Node::leaf(Value::link(ASLEEP)));
            if !node.is_vacant() {
                self.parking.nodes.insert(slot, node);
            }
        }
    }

    /// For when the outermost exclusive NEW has ended.
    pub(super) fn return_displaced(&mut self) {
        while let Some(slot) = self.parking.displaced.pop() {
            if let Some(node) = self.parking.nodes.remove(&slot) {
                self.bind(slot, node);
            }
        }
    }

    /// Parked data is slower to read, so housekeeping brings it back once exclusive NEWs have stopped.
    pub fn review_parking(&mut self) {
        if std::mem::take(&mut self.parking.exclusions) == 0 {
            self.unpark();
        }
    }

    fn unpark(&mut self) {
        if !self.exclusions.is_empty() || self.parking.nodes.is_empty() {
            return;
        }
        for (slot, node) in self.parking.nodes.drain() {
            self.nodes[slot as usize] = node;
            self.symbols.awake_mut().push(slot);
        }
    }

    /// For before any other search. Gives the steps that it counts as.
    pub fn prepare_search(&mut self) -> usize {
        self.unpark();
        self.let_idle_names_sleep()
    }

    fn let_idle_names_sleep(&mut self) -> usize {
        let (nodes, awake) = (&mut self.nodes, self.symbols.awake_mut());
        let steps = awake.len() / 16;
        if awake.len() > MOST_IDLE && awake.iter().filter(|&&slot| nodes[slot as usize].is_vacant()).count() > MOST_IDLE
        {
            for slot in std::mem::take(awake) {
                match &mut nodes[slot as usize] {
                    node if node.is_vacant() => node.value = Value::link(ASLEEP),
                    _ => awake.push(slot),
                }
            }
        }
        steps
    }

    /// The public locals that may be bound, in no order.
    pub fn candidates(&self) -> impl Iterator<Item = (&[u8], Slot)> {
        let parked = self.exclusions.is_empty().then(|| self.parking.nodes.keys());
        self.symbols.awake().iter().chain(parked.into_iter().flatten()).map(|&slot| (self.name(slot), slot))
    }

    /// Those that are bound, but for those in `spared`, which is sorted.
    pub fn bound_except(&self, spared: &[Slot]) -> Vec<Slot> {
        let mut chosen = Vec::new();
        for (_, slot) in self.candidates() {
            if self.is_bound(slot) && spared.binary_search(&slot).is_err() {
                chosen.push(slot);
            }
        }
        chosen
    }

    /// Those that have data.
    pub fn defined(&self) -> impl Iterator<Item = (&[u8], Slot)> {
        self.candidates().filter(|&(_, slot)| !self.node(slot).is_vacant())
    }
}
