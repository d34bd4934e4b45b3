//! The string operations that are instructions. Their quick ways are in `quick`.

use super::quick;
use crate::builtins::positions;
use crate::builtins::strings::pieces;
use crate::compile::{Place, Slot};
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::characters;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::variables::Variable;

impl Machine {
    /// Finds characters in a string, and counts the steps by how far its cursor has to move.
    #[inline(always)]
    fn seeking<T>(&self, string: &Value, find: impl FnOnce(Unit) -> T) -> Result<T> {
        let (unit, before) = (self.context.unit_for(string)?, positions::cursor(string));
        let found = find(unit);
        self.context.meter.charge(positions::cursor(string).abs_diff(before) / 64);
        Ok(found)
    }

    #[inline(never)]
    pub(super) fn ascii(&self, string: Slot, position: Slot) -> Result<i64> {
        let (string, position) = (self.value(string)?, self.integer(position)?);
        self.seeking(string, |unit| positions::ascii(string, position, unit))
    }

    #[inline(never)]
    pub(super) fn character(&self, code: Slot) -> Result<Value> {
        positions::character(self.integer(code)?, self.context.unit(), &self.context)
    }

    #[inline(never)]
    pub(super) fn extract(&self, string: Slot, from: Slot, until: Slot) -> Result<Value> {
        let (string, from, until) = (self.value(string)?, self.integer(from)?, self.integer(until)?);
        let part = self.seeking(string, |unit| positions::extract(string, from, until, unit))?;
        self.context.note_scan(&part);
        Ok(part)
    }

    #[inline(never)]
    pub(super) fn length(&self, string: Slot) -> Result<usize> {
        let string = self.value(string)?;
        self.seeking(string, |unit| positions::length(string, unit))
    }

    #[inline(never)]
    pub(super) fn piece(&self, string: Slot, delimiter: Slot, from: Slot, until: Slot) -> Result<Value> {
        let (string, delimiter) = (self.scanned(string)?, self.scanned(delimiter)?.text());
        let first = self.integer(from)?;
        let last = if until == from { first } else { self.integer(until)? };
        Ok(pieces::piece(string, &delimiter, first, last, self.context.unit_for(string)?))
    }

    #[inline(never)]
    pub(super) fn set_piece(&mut self, variable: Slot, delimiter: Slot, position: Slot, from: Slot) -> Result<()> {
        if let (Some(byte), Some(position @ 1..)) =
            (self.locals.raw(delimiter).as_ascii_byte(), self.locals.raw(position).as_integer())
            && let Some((target, new)) = self.locals.raw_mut_beside(variable, from)
            && pieces::add_piece(target, byte, position, new, self.context.string_limit())
        {
            return Ok(());
        }
        self.set_any_piece(variable, delimiter, position, from)
    }

    #[inline(never)]
    fn set_any_piece(&mut self, variable: Slot, delimiter: Slot, position: Slot, from: Slot) -> Result<()> {
        let (delimiter, position) = (self.value(delimiter)?.clone(), self.integer(position)?);
        if position < 1 {
            return Ok(());
        }
        let new = self.value(from)?.clone();
        let target = &mut self.locals.node_mut(variable).value;
        let unit = self.context.unit_for(target)?;
        pieces::set_piece(target, &delimiter.text(), (position, position), &new.text(), unit, &self.context)
    }

    #[inline(never)]
    pub(super) fn join(&mut self, operands: &[Slot]) -> Result<Value> {
        if let &[left, right] = operands
            && !self.is_objectscript()
        {
            let (left, right) = (self.value(left)?, self.value(right)?);
            let (is_ascii, left, right) = (left.is_ascii() && right.is_ascii(), left.text(), right.text());
            self.context.reserve(left.len() + right.len())?;
            return Ok(Value::concatenation_of(&left, &right, is_ascii));
        }
        let mut joined = std::mem::take(&mut self.scratch);
        let mut is_ascii = true;
        joined.clear();
        for &operand in operands {
            let part = self.value(operand)?;
            let text = part.text();
            self.context.check_length(joined.len() + text.len())?;
            characters::append(&mut joined, &text, self.context.unit());
            is_ascii &= part.is_ascii();
        }
        self.context.meter.spend_bytes(joined.len())?;
        let value = Value::of_text(&joined, is_ascii);
        self.scratch = joined;
        self.context.checked(value)
    }

    #[inline(never)]
    pub(super) fn append(&mut self, to: Slot, left: Slot, right: Slot) -> Result<()> {
        self.value(left)?;
        let more = self.value(right)?.clone();
        let more = more.text();
        if !self.can_append_in_place(to, left, &more) {
            let joined = match quick::strings::join(&self.locals, &[left, right], &self.context) {
                Some(joined) => joined,
                None => self.join(&[left, right])?,
            };
            self.locals.store(to, joined);
            return Ok(());
        }
        // The copy would make the string shared, and so be copied whole.
        if left != to {
            self.locals.take(left);
        }
        self.locals.node_mut(to).value.append(&more);
        self.context.meter.spend_bytes(more.len())
    }

    /// `left` is a temporary.
    #[inline(never)]
    pub(super) fn append_to(&mut self, place: &Place, left: Slot, right: Slot) -> Result<()> {
        self.value(right)?;
        let variable = self.locate(place)?;
        // If the node holds the same string, it lets go for a moment, so that the temporary is the only owner.
        let lends = !self.locals.raw(left).is_plain()
            && matches!(variable, Variable::Local(slot)
            if self.located(slot).is_some_and(|node| node.value.identical(self.locals.raw(left))));
        if lends {
            self.assign(variable, Value::EMPTY)?;
        }
        let mut appended = Ok(());
        if quick::strings::append(&mut self.locals, left, right, &self.context).is_none() {
            appended = self.append(left, left, right);
        }
        let value = self.locals.take(left);
        if appended.is_ok() || lends {
            self.assign(variable, value)?;
        }
        appended
    }

    #[inline]
    fn can_append_in_place(&self, to: Slot, left: Slot, more: &[u8]) -> bool {
        let old = &self.locals.node(to).value;
        let Some(text) = old.as_bytes() else { return false };
        let may_join_surrogates = self.context.unit() == Unit::Utf16 && more.first() == Some(&0xed);
        old.identical(&self.locals.node(left).value)
            && text.len() + more.len() <= self.context.string_limit()
            && !may_join_surrogates
    }
}
