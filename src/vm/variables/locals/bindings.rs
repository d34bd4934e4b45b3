//! NEW and parameters: the stack of bindings that are hidden for a time.
//!
//! A call's actuals are pushed on that stack, and then change places with the formals that they hide.

use super::Locals;
use crate::compile::{ABSENT, Slot};
use crate::value::{Node, Value, note_allocation};

/// The slot is absent for an exclusive NEW, and for an actual that has no formal yet.
pub(super) struct Hidden {
    slot: Slot,
    node: Node,
}

impl Locals {
    /// The height of the stack, to [`Locals::restore`] it to, or where the next call's actuals start.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    /// The bytes of the stack itself.
    pub fn stack_size(&self) -> usize {
        self.hidden.len() * size_of::<Hidden>()
    }

    pub(super) fn hidden_nodes(&self) -> impl Iterator<Item = &Node> {
        self.hidden.iter().map(|hidden| &hidden.node)
    }

    pub fn hidden_since(&self, mark: usize) -> impl Iterator<Item = Slot> {
        self.hidden[mark..].iter().map(|hidden| hidden.slot)
    }

    /// NEW.
    #[inline(always)]
    pub fn hide(&mut self, slot: Slot) {
        let node = &mut self.nodes[slot as usize];
        push_in_place(&mut self.hidden, || Hidden { slot, node: node.take() });
    }

    /// Exclusive NEW. `spared` is sorted.
    pub fn hide_except(&mut self, spared: Box<[Slot]>) {
        for slot in self.bound_except(&spared) {
            self.hide(slot);
        }
        note_allocation(size_of_val(&*spared));
        self.hidden.push(Hidden { slot: ABSENT, node: Node::default() });
        self.exclusions.push(spared);
    }

    /// Brings back all that has been hidden since `mark`.
    #[inline(always)]
    pub fn restore(&mut self, mark: usize) {
        while self.hidden.len() > mark
            && let Some(last) = self.hidden.last_mut()
        {
            let (slot, node) = (last.slot, last.node.take());
            std::mem::forget(self.hidden.pop());
            if slot == ABSENT {
                self.end_exclusion();
            } else {
                self.bind(slot, node);
            }
        }
    }

    #[cold]
    fn end_exclusion(&mut self) {
        let spared = self.exclusions.pop().unwrap_or_default();
        for slot in self.bound_except(&spared) {
            self.bind(slot, Node::default());
        }
    }

    #[inline(always)]
    pub fn push_actual(&mut self, value: Value) {
        push_in_place(&mut self.hidden, || Hidden { slot: ABSENT, node: Node::leaf(value) });
    }

    /// Puts one more before those from `base` on.
    pub fn insert_actual(&mut self, base: usize, value: Value) {
        self.hidden.insert(base, Hidden { slot: ABSENT, node: Node::leaf(value) });
    }

    #[inline]
    pub fn push_reference(&mut self, slot: Slot) {
        let link = self.link_to(slot);
        self.push_actual(link);
    }

    /// Gives the actuals from `base` on to the formals, and hides those that are left over.
    #[inline(always)]
    pub fn bind_formals(&mut self, base: usize, formals: &[Slot]) {
        for (index, &formal) in formals.iter().enumerate() {
            match self.hidden.get_mut(base + index) {
                Some(actual) => {
                    actual.slot = formal;
                    std::mem::swap(&mut actual.node, &mut self.nodes[formal as usize]);
                }
                None => self.hide(formal),
            }
        }
    }

    /// The value of each actual from `base` on, and for one passed by reference the slot of its array.
    pub fn actuals(&self, base: usize) -> impl Iterator<Item = (&Value, Option<Slot>)> {
        self.hidden[base..].iter().map(|actual| match actual.node.value.as_link() {
            Some(cell) => (&self.nodes[cell].value, Some(cell as Slot)),
            None => (&actual.node.value, None),
        })
    }

    /// Makes one array of the actuals from `first` on, for a formal written `name...`.
    #[inline(never)]
    pub fn gather_actuals(&mut self, first: usize) {
        if self.hidden.len() <= first {
            return;
        }
        let mut array = Node::leaf((self.hidden.len() - first).into());
        for (index, (value, _)) in self.actuals(first).enumerate() {
            if value.is_defined() {
                array.child_or_insert(&(index + 1).into()).value = value.clone();
            }
        }
        self.drop_actuals(first);
        self.hidden.push(Hidden { slot: ABSENT, node: array });
    }

    #[cold]
    pub fn drop_actuals(&mut self, base: usize) {
        while self.hidden.len() > base
            && let Some(actual) = self.hidden.pop()
        {
            self.discard(actual.node);
        }
    }
}

/// Unlike `push`, this builds the entry where it goes. A copy of words that were just stored would stall.
#[inline(always)]
fn push_in_place(stack: &mut Vec<Hidden>, build: impl FnOnce() -> Hidden) {
    stack.extend(std::iter::once_with(build));
}
