//! Reading operands. The common case is inline, and a link or an undefined variable is not.

use std::time::Duration;

use bstr::BStr;

use crate::compile::{ABSENT, Slot};
use crate::fault::{Result, code};
use crate::value::{Value, number};
use crate::vm::Machine;

static EMPTY: Value = Value::EMPTY;

impl Machine {
    /// An operand's value. Only a temporary or an absent operand can give none.
    #[inline(always)]
    pub(in crate::vm) fn value(&self, slot: Slot) -> Result<&Value> {
        let value = self.locals.raw(slot);
        if value.is_present() { Ok(value) } else { self.value_elsewhere(slot) }
    }

    #[inline(never)]
    fn value_elsewhere(&self, slot: Slot) -> Result<&Value> {
        let value = &self.locals.node(slot).value;
        if value.is_defined() || self.locals.symbols().name(slot).is_none() {
            return Ok(value);
        }
        self.undefined(slot, &[])
    }

    /// An operand's value, which the caller may read all of.
    #[inline(always)]
    pub(in crate::vm) fn scanned(&self, slot: Slot) -> Result<&Value> {
        let value = self.value(slot)?;
        self.context.note_scan(value);
        Ok(value)
    }

    pub(in crate::vm) fn values(&self, slots: &[Slot]) -> Result<Vec<Value>> {
        slots.iter().map(|&slot| self.value(slot).cloned()).collect()
    }

    pub(in crate::vm) fn optional(&self, slot: Slot) -> Result<Option<&Value>> {
        if slot == ABSENT { Ok(None) } else { self.value(slot).map(Some) }
    }

    #[inline(always)]
    pub(in crate::vm) fn integer(&self, slot: Slot) -> Result<i64> {
        match self.locals.raw(slot).as_integer() {
            Some(integer) => Ok(integer),
            None => self.integer_elsewhere(slot),
        }
    }

    #[inline(never)]
    fn integer_elsewhere(&self, slot: Slot) -> Result<i64> {
        number::to_integer(self.scanned(slot)?, self.dialect())
    }

    pub(in crate::vm) fn optional_integer(&self, slot: Slot) -> Result<Option<i64>> {
        if slot == ABSENT { Ok(None) } else { self.integer(slot).map(Some) }
    }

    /// A timeout, or the length of a HANG.
    pub(in crate::vm) fn seconds(&self, slot: Slot) -> Result<Option<Duration>> {
        let Some(value) = self.optional(slot)? else { return Ok(None) };
        let seconds = number::to_double(value, self.dialect())?.clamp(0.0, 1e9);
        Ok(Some(self.watch.time_to_wait(Duration::try_from_secs_f64(seconds).unwrap_or_default())))
    }

    #[inline(never)]
    pub(in crate::vm) fn truth(&self, slot: Slot) -> Result<bool> {
        number::is_true(self.scanned(slot)?, self.dialect())
    }

    #[inline(always)]
    pub(super) fn subscript(&self, slot: Slot) -> Result<Value> {
        let value = self.locals.raw(slot);
        if value.as_decimal().is_some() || value.is_plain() && value.is_plainly_subscript() {
            Ok(value.clone())
        } else {
            self.converted_subscript(slot)
        }
    }

    #[inline(never)]
    fn converted_subscript(&self, slot: Slot) -> Result<Value> {
        Ok(self.scanned(slot)?.to_subscript(self.dialect()))
    }

    /// Copies any operand. What it replaces may have been the last reference to an object.
    #[inline(never)]
    pub(in crate::vm) fn copy(&mut self, to: Slot, from: Slot) -> Result<()> {
        self.locals.node_mut(to).value = self.value(from)?.clone();
        self.keep_house_if_due()?;
        self.settle(None)
    }

    /// Stores what may have been costly to make.
    #[inline(never)]
    pub(in crate::vm) fn store_long(&mut self, slot: Slot, value: Value) -> Result<()> {
        self.locals.node_mut(slot).value = value;
        self.keep_house_if_due()
    }

    /// What reading a local that has no value comes to.
    #[cold]
    pub(super) fn undefined(&self, slot: Slot, path: &[Value]) -> Result<&'static Value> {
        if self.references.rules.undefined_is_empty {
            return Ok(&EMPTY);
        }
        let reference = self.local_name(slot, path);
        let reference = BStr::new(&reference);
        if reference.starts_with(b"^") {
            let message = format!("the global {reference} has no value");
            return Err(code::GVUNDEF.because(message).with_subject(reference.to_string()));
        }
        let fault =
            code::UNDEF.because(format!("the variable {reference} has no value")).with_subject(format!("*{reference}"));
        // A program that traps errors may raise them in a loop, and will not read hints.
        if !self.locals.node(slot).is_vacant() || self.control.has_trap() {
            return Err(fault);
        }
        let defined = self.locals.symbols().named().filter(|&(_, other)| !self.locals.node(other).is_vacant());
        Err(fault.suggesting(self.locals.name(slot), defined.map(|(name, _)| name)))
    }
}

/// A node's value as a program reads it: an alias container is the empty string.
#[inline(always)]
pub(super) fn readable(value: &Value) -> Value {
    if value.is_plain() || value.as_name().is_none() { value.clone() } else { Value::EMPTY }
}
