//! NEW and parameters: the stack of bindings that are hidden for a time.
//!
//! A call's actuals are pushed on that stack, and then change places with the formals that they hide.

use super::{Locals, Spared};
use crate::compile::{ABSENT, Passed, Slot};
use crate::value::{Node, Value, note_allocation};

/// The slot is absent for an exclusive NEW, and for an actual that has no formal yet.
pub(super) struct Hidden {
    pub slot: Slot,
    pub node: Node,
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
        if self.is_asleep(slot) {
            self.wake(slot);
        }
        let node = &mut self.nodes[slot as usize];
        push_in_place(&mut self.hidden, || Hidden { slot, node: node.take() });
    }

    #[inline(never)]
    pub fn hide_all(&mut self, slots: &[Slot]) {
        for &slot in slots {
            self.hide(slot);
        }
    }

    /// NEW of a variable that is awake, which then gets a value.
    #[inline(always)]
    pub fn hide_behind(&mut self, slot: Slot, value: Value) {
        let node = &mut self.nodes[slot as usize];
        push_in_place(&mut self.hidden, || Hidden { slot, node: node.take() });
        std::mem::forget(std::mem::replace(&mut node.value, value));
    }

    /// Hides a formal behind its actual, and tells whether it has: it does not if that is a variable without a value.
    #[inline(always)]
    pub fn pass(&mut self, &Passed { formal, actual, is_reference }: &Passed) -> bool {
        let value = self.raw(actual);
        let value = if value.is_present() && !is_reference {
            value.clone()
        } else {
            let Some(value) = self.unusual_actual(actual, is_reference) else { return false };
            value
        };
        if self.is_asleep(formal) {
            self.wake(formal);
        }
        self.hide_behind(formal, value);
        true
    }

    #[inline(never)]
    fn unusual_actual(&mut self, actual: Slot, is_reference: bool) -> Option<Value> {
        if is_reference {
            return Some(self.link_to(actual));
        }
        let value = &self.node(actual).value;
        (value.is_defined() || actual == ABSENT).then(|| value.clone())
    }

    /// Exclusive NEW, after [`Locals::prepare_exclusion`].
    pub fn hide_except(&mut self, spared: Spared) {
        for &slot in self.symbols.awake() {
            let node = &mut self.nodes[slot as usize];
            if !node.is_vacant() && spared.binary_search(&slot).is_err() {
                push_in_place(&mut self.hidden, || Hidden { slot, node: node.take() });
            }
        }
        note_allocation(size_of::<Spared>() + size_of_val(&*spared));
        self.hidden.push(Hidden { slot: ABSENT, node: Node::default() });
        self.exclusions.push(spared);
    }

    /// Brings back all that has been hidden since `mark`.
    #[inline(always)]
    pub fn restore(&mut self, mark: usize) {
        while self.hidden.len() > mark
            && let Some(last) = self.hidden.last_mut()
        {
            let node = &mut self.nodes[last.slot as usize];
            if last.slot == ABSENT || node.value.as_link().is_some() || node.has_children() {
                self.restore_last();
                continue;
            }
            let old = node.value.take();
            std::mem::forget(std::mem::replace(node, last.node.take()));
            std::mem::forget(self.hidden.pop());
            drop(old);
        }
    }

    #[inline(never)]
    fn restore_last(&mut self) {
        match self.hidden.pop() {
            Some(Hidden { slot: ABSENT, .. }) => self.end_exclusion(),
            Some(Hidden { slot, node }) => self.bind(slot, node),
            None => {}
        }
    }

    fn end_exclusion(&mut self) {
        let spared = self.exclusions.pop().unwrap_or_default();
        for index in 0..self.symbols.awake().len() {
            let slot = self.symbols.awake()[index];
            if !self.nodes[slot as usize].is_vacant() && spared.binary_search(&slot).is_err() {
                self.unbind(slot);
            }
        }
        if self.exclusions.is_empty() {
            self.return_displaced();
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
            if self.is_asleep(formal) {
                self.wake(formal);
            }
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

    pub(super) fn push_node(&mut self, node: Node) {
        self.hidden.push(Hidden { slot: ABSENT, node });
    }

    /// Removes the actuals from `base` on. The caller answers for the links among them.
    pub(super) fn take_actuals(&mut self, base: usize) -> Vec<Node> {
        self.hidden.drain(base..).map(|actual| actual.node).collect()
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
