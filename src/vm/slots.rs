//! Reading and writing operands. The common case is inline, and a link or an undefined variable is not.

use bstr::BStr;

use super::Machine;
use crate::compile::{ABSENT, Slot};
use crate::fault::{Fault, Result, code};
use crate::value::notation::write_subscripts;
use crate::value::{Node, Value, number};

static EMPTY: Value = Value::EMPTY;
const LONGEST_SHOWN: usize = 1024;

/// The machine's slots, which the quick ways have without the machine.
pub trait Slots {
    fn raw(&self, slot: Slot) -> &Value;
    fn node(&self, slot: Slot) -> &Node;
    fn node_mut(&mut self, slot: Slot) -> &mut Node;
    fn store(&mut self, slot: Slot, value: Value);

    #[inline(always)]
    fn integers(&self, left: Slot, right: Slot) -> Option<(i64, i64)> {
        Some((self.raw(left).as_integer()?, self.raw(right).as_integer()?))
    }
}

impl Slots for [Node] {
    /// What the slot itself holds, which may be a link.
    #[inline(always)]
    fn raw(&self, slot: Slot) -> &Value {
        &self[slot as usize].value
    }

    #[inline(always)]
    fn node(&self, slot: Slot) -> &Node {
        let node = &self[slot as usize];
        node.value.as_link().map_or(node, |cell| &self[cell])
    }

    #[inline(always)]
    fn node_mut(&mut self, slot: Slot) -> &mut Node {
        &mut self[self.raw(slot).as_link().unwrap_or(slot as usize)]
    }

    #[inline(always)]
    fn store(&mut self, slot: Slot, value: Value) {
        let old = &mut self[slot as usize].value;
        if old.is_plain() {
            std::mem::forget(std::mem::replace(old, value))
        } else {
            store_elsewhere(self, slot, value)
        }
    }
}

#[inline(never)]
fn store_elsewhere(slots: &mut [Node], slot: Slot, value: Value) {
    slots.node_mut(slot).value = value;
}

impl Machine {
    #[inline(always)]
    pub(super) fn raw(&self, slot: Slot) -> &Value {
        self.slots.raw(slot)
    }

    /// The slot where a variable's data is.
    #[inline(always)]
    pub(super) fn home(&self, slot: Slot) -> usize {
        self.raw(slot).as_link().unwrap_or(slot as usize)
    }

    #[inline(always)]
    pub(super) fn node(&self, slot: Slot) -> &Node {
        self.slots.node(slot)
    }

    #[inline(always)]
    pub(super) fn node_mut(&mut self, slot: Slot) -> &mut Node {
        self.slots.node_mut(slot)
    }

    /// An operand's value. Only a temporary or an absent operand can give none.
    #[inline(always)]
    pub(super) fn value(&self, slot: Slot) -> Result<&Value> {
        let value = self.raw(slot);
        if value.is_present() { Ok(value) } else { self.value_elsewhere(slot) }
    }

    #[inline(never)]
    fn value_elsewhere(&self, slot: Slot) -> Result<&Value> {
        match &self.node(slot).value {
            value if value.is_defined() || self.symbols.name(slot).is_none() => Ok(value),
            _ => self.undefined(slot, &[]),
        }
    }

    /// An operand's value, which the caller may read all of.
    #[inline(always)]
    pub(super) fn scanned(&self, slot: Slot) -> Result<&Value> {
        self.value(slot).inspect(|value| self.context.note_scan(value))
    }

    /// What reading a local that has no value comes to.
    #[cold]
    pub(super) fn undefined(&self, slot: Slot, path: &[Value]) -> Result<&'static Value> {
        if self.view.undefined_is_empty {
            return Ok(&EMPTY);
        }
        let (name, reference) = (self.symbols.name(slot).unwrap_or_default(), self.local_name(slot, path));
        let reference = BStr::new(&reference);
        if name.starts_with(b"^") {
            return Err(code::GVUNDEF
                .because(format!("the global {reference} has no value"))
                .with_subject(reference.to_string()));
        }
        let fault =
            code::UNDEF.because(format!("the variable {reference} has no value")).with_subject(format!("*{reference}"));
        Err(self.with_near_variable(fault, slot, name))
    }

    fn with_near_variable(&self, fault: Fault, slot: Slot, name: &[u8]) -> Fault {
        // A program that traps errors may raise them in a loop, and will not read hints.
        if !self.node(slot).is_vacant() || self.traps.is_set() {
            return fault;
        }
        fault
            .suggesting(name, self.symbols.named().filter(|&(_, slot)| !self.node(slot).is_vacant()).map(|pair| pair.0))
    }

    /// For a message, so a long subscript is cut short.
    pub(super) fn local_name(&self, slot: Slot, path: &[Value]) -> Vec<u8> {
        let mut name = self.symbols.name(slot).unwrap_or_default().to_vec();
        let shown = |subscript: &Value| subscript.part(0, LONGEST_SHOWN).unwrap_or_else(|| subscript.clone());
        let path = &path.iter().map(shown).collect::<Vec<_>>();
        write_subscripts(&mut name, path, self.context.unit(), self.dialect());
        name
    }

    pub(super) fn optional(&self, slot: Slot) -> Result<Option<&Value>> {
        if slot == ABSENT { Ok(None) } else { self.value(slot).map(Some) }
    }

    #[inline(always)]
    pub(super) fn integer(&self, slot: Slot) -> Result<i64> {
        self.raw(slot).as_integer().map_or_else(|| self.integer_elsewhere(slot), Ok)
    }

    #[inline(never)]
    fn integer_elsewhere(&self, slot: Slot) -> Result<i64> {
        number::to_integer(self.scanned(slot)?, self.dialect())
    }

    #[inline(never)]
    pub(super) fn truth(&self, slot: Slot) -> Result<bool> {
        number::is_true(self.scanned(slot)?, self.dialect())
    }

    /// Stores what may have been costly to make.
    #[inline(never)]
    pub(super) fn store_long(&mut self, slot: Slot, value: Value) -> Result<()> {
        self.node_mut(slot).value = value;
        self.keep_house_if_due()
    }

    #[inline(always)]
    pub(super) fn store(&mut self, slot: Slot, value: Value) {
        self.slots.store(slot, value);
    }
}

/// A node's value as a program reads it: an alias container is the empty string.
#[inline(always)]
pub(super) fn readable(value: &Value) -> Value {
    if value.is_plain() || value.as_name().is_none() { value.clone() } else { Value::EMPTY }
}
