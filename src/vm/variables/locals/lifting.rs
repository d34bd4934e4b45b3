//! Undoing NEWs and parameters for a moment, so that a debugger sees the variables of a caller.

use super::bindings::Hidden;
use super::{Locals, Spared};
use crate::compile::{ABSENT, Slot};
use crate::value::Node;

/// What was in sight before one entry of the stack was lifted.
pub enum Lifted {
    Binding(Slot, Node),
    Exclusion(Spared, Vec<(Slot, Node)>),
}

impl Locals {
    fn exchange(&mut self, slot: Slot, node: Node) -> Node {
        if self.is_asleep(slot) {
            self.wake(slot);
        }
        std::mem::replace(&mut self.nodes[slot as usize], node)
    }

    /// Brings back what has been hidden since `mark`, until [`Locals::lower`]. Nothing may be parked.
    pub fn lift(&mut self, mark: usize) -> Vec<Lifted> {
        let mut lifted = Vec::new();
        while self.hidden.len() > mark
            && let Some(Hidden { slot, node }) = self.hidden.pop()
        {
            if slot != ABSENT {
                lifted.push(Lifted::Binding(slot, self.exchange(slot, node)));
                continue;
            }
            let spared = self.exclusions.pop().unwrap_or_default();
            let mut inner = Vec::new();
            for slot in self.bound_except(&spared) {
                inner.push((slot, self.exchange(slot, Node::default())));
            }
            lifted.push(Lifted::Exclusion(spared, inner));
        }
        lifted
    }

    pub fn lower(&mut self, lifted: Vec<Lifted>) {
        for entry in lifted.into_iter().rev() {
            match entry {
                Lifted::Binding(slot, node) => {
                    let node = self.exchange(slot, node);
                    self.hidden.push(Hidden { slot, node });
                }
                Lifted::Exclusion(spared, inner) => {
                    self.hidden.push(Hidden { slot: ABSENT, node: Node::default() });
                    self.exclusions.push(spared);
                    for (slot, node) in inner {
                        self.bind(slot, node);
                    }
                }
            }
        }
    }
}
