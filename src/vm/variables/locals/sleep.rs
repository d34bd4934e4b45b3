//! Searches of all the variables, at a cost that does not grow with the names that have ever been seen.
//!
//! Instructions store straight into slots, so nothing records which names have data. Instead a search puts the names
//! that have none to sleep, and later searches pass them by. A sleeping slot holds a link to the slot that is always
//! undefined: it reads as having no value, and since every write looks out for links, the next one wakes it.

use super::Locals;
use crate::compile::{ABSENT, Slot};
use crate::value::Value;

pub(super) const ASLEEP: usize = ABSENT as usize;

/// So many names without data are left awake, since they are likely to get some again.
const MOST_IDLE: usize = 32;

impl Locals {
    #[inline(always)]
    pub(super) fn is_asleep(&self, slot: Slot) -> bool {
        self.raw(slot).as_link() == Some(ASLEEP)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn wake(&mut self, slot: Slot) {
        *self.raw_mut(slot) = Value::UNDEFINED;
        self.symbols.awake_mut().push(slot);
    }

    /// Makes the next search short. Gives the steps that it counts as.
    pub fn prepare_search(&mut self) -> usize {
        let (nodes, awake) = (&mut self.nodes, self.symbols.awake_mut());
        let steps = awake.len() / 16;
        if awake.len() > MOST_IDLE && awake.iter().filter(|&&slot| nodes[slot as usize].is_vacant()).count() > MOST_IDLE
        {
            for slot in awake.extract_if(.., |&mut slot| nodes[slot as usize].is_vacant()).collect::<Vec<_>>() {
                nodes[slot as usize].value = Value::link(ASLEEP);
            }
        }
        steps
    }

    /// The public locals that are bound, but for those in `spared`, which is sorted.
    pub fn bound_except(&self, spared: &[Slot]) -> Vec<Slot> {
        let mut chosen = Vec::new();
        for &slot in self.symbols.awake() {
            if self.is_bound(slot) && spared.binary_search(&slot).is_err() {
                chosen.push(slot);
            }
        }
        chosen
    }

    /// The public locals that are awake, which all that are bound are, in no order.
    pub fn awake(&self) -> impl Iterator<Item = (&[u8], Slot)> {
        self.symbols.awake().iter().map(|&slot| (self.name(slot), slot))
    }

    /// Those that have data.
    pub fn defined(&self) -> impl Iterator<Item = (&[u8], Slot)> {
        self.awake().filter(|&(_, slot)| !self.node(slot).is_vacant())
    }
}
