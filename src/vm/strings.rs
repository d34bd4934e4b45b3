//! The string operations that are instructions. Each takes a quick way for ASCII, and else the general one.

use super::Machine;
use crate::builtins::strings::{pieces, positions};
use crate::compile::Slot;
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::characters;
use crate::value::{Value, number};

/// Joins of up to this many bytes are made on the stack.
const SHORT_JOIN: usize = 112;

impl Machine {
    /// The byte at a position, or `None` inside if the string ends before it. Both operands must be plain.
    #[inline(always)]
    pub(super) fn byte_at(&self, string: Slot, position: Slot) -> Option<Option<u8>> {
        let index = (self.raw(position).as_integer()? as usize).wrapping_sub(1);
        Some(self.raw(string).as_ascii()?.get(index).copied())
    }

    #[inline(never)]
    pub(super) fn ascii(&self, string: Slot, position: Slot) -> Result<i64> {
        let (string, position) = (self.value(string)?, self.integer(position)?);
        Ok(positions::ascii(string, position, self.context.unit_for(string)?))
    }

    #[inline(never)]
    pub(super) fn character(&self, code: Slot) -> Result<Value> {
        positions::character(self.integer(code)?, self.context.unit(), &self.context)
    }

    #[inline(never)]
    pub(super) fn extract(&self, string: Slot, from: Slot, until: Slot) -> Result<Value> {
        let (string, from, until) = (self.value(string)?, self.integer(from)?, self.integer(until)?);
        Ok(self.counted(positions::extract(string, from, until, self.context.unit_for(string)?)))
    }

    #[inline(never)]
    pub(super) fn length(&self, string: Slot) -> Result<usize> {
        let string = self.value(string)?;
        Ok(positions::length(string, self.context.unit_for(string)?))
    }

    #[inline(never)]
    pub(super) fn piece_by_byte(&self, string: Slot, delimiter: Slot, from: Slot, until: Slot) -> Option<Value> {
        let (string, byte) = (self.raw(string), self.raw(delimiter).as_ascii_byte()?);
        let (from, until) = (self.raw(from).as_integer()?, self.raw(until).as_integer()?);
        if from < 1 || until < from || self.context.reject_stray_bytes {
            return None;
        }
        self.note_scan(string);
        pieces::piece_by_byte(string, byte, from, until)
    }

    #[inline(never)]
    pub(super) fn piece(&self, [string, delimiter, from, until]: [Slot; 4]) -> Result<Value> {
        let (string, delimiter) = (self.value(string)?, self.value(delimiter)?.text());
        let (from, until, unit) = (self.integer(from)?, self.integer(until)?, self.context.unit_for(string)?);
        self.note_scan(string);
        Ok(pieces::piece(string, &delimiter, from, until, unit))
    }

    #[inline(never)]
    pub(super) fn set_piece(&mut self, variable: Slot, delimiter: Slot, position: Slot, from: Slot) -> Result<()> {
        if let (Some(byte), Some(position @ 1..)) =
            (self.raw(delimiter).as_ascii_byte(), self.raw(position).as_integer())
            && let Ok([target, new]) = self.slots.get_disjoint_mut([variable as usize, from as usize])
            && pieces::add_piece(&mut target.value, byte, position, &new.value, self.context.string_limit())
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
        let (new, home) = (self.value(from)?.clone(), self.home(variable));
        let target = &mut self.slots[home].value;
        let unit = self.context.unit_for(target)?;
        pieces::set_piece(target, &delimiter.text(), (position, position), &new.text(), unit, &self.context)
    }

    #[inline(never)]
    pub(super) fn join_short(&self, operands: &[Slot]) -> Option<Value> {
        // A short result stays in registers: loading what several stores have just written would stall.
        let (mut joined, mut length, mut rest) = (0, 0, operands);
        while let [operand, after @ ..] = rest
            && let part = self.raw(*operand)
            && let Some((text, more)) = part.as_short().or_else(|| number::small_text(part.as_integer()?))
            && length + more < 16
        {
            (joined, length, rest) = (joined | text << (8 * length), length + more, after);
        }
        let start = Value::short(length, joined);
        let mut is_ascii = start.is_ascii();
        if rest.is_empty() && is_ascii && length <= self.context.string_limit() {
            return Some(start);
        }
        // A short part is stored as all its 16 bytes, and the next overwrites what is too much.
        let mut buffer = [0; SHORT_JOIN + 16];
        buffer[..16].copy_from_slice(&joined.to_le_bytes());
        for &operand in rest {
            let part = self.raw(operand);
            match part.as_short().or_else(|| number::small_text(part.as_integer()?)) {
                Some((text, more)) => {
                    *buffer.get_mut(length..)?.first_chunk_mut()? = text.to_le_bytes();
                    length += more;
                }
                None => {
                    let text = part.as_bytes()?;
                    buffer.get_mut(length..length + text.len())?.copy_from_slice(text);
                    length += text.len();
                }
            }
            is_ascii &= part.is_ascii();
        }
        let is_simple = (is_ascii || !self.is_objectscript()) && length <= self.context.string_limit();
        is_simple.then(|| Value::of_text(&buffer[..length], is_ascii))
    }

    #[inline(never)]
    pub(super) fn join(&mut self, operands: &[Slot]) -> Result<Value> {
        if let (&[left, right], false) = (operands, self.is_objectscript()) {
            let (left, right) = (self.value(left)?, self.value(right)?);
            let (is_ascii, left, right) = (left.is_ascii() && right.is_ascii(), left.text(), right.text());
            self.context.reserve(left.len() + right.len())?;
            return Ok(Value::concatenation_of(&left, &right, is_ascii));
        }
        let (mut joined, unit, mut is_ascii) = (std::mem::take(&mut self.scratch), self.context.unit(), true);
        joined.clear();
        for &operand in operands {
            let part = self.value(operand)?;
            let text = part.text();
            self.context.check_length(joined.len() + text.len())?;
            characters::append(&mut joined, &text, unit);
            is_ascii &= part.is_ascii();
        }
        self.context.meter.spend_bytes(joined.len())?;
        let value = Value::of_text(&joined, is_ascii);
        self.scratch = joined;
        self.context.checked(value)
    }

    #[inline(always)]
    pub(super) fn append(&mut self, to: Slot, left: Slot, right: Slot) -> Result<()> {
        if to == left
            && let Some(more) = self.raw(right).as_short()
            && self.slots[to as usize].value.append_short(more, self.context.string_limit())
        {
            return Ok(());
        }
        self.append_any(to, left, right)
    }

    #[inline(never)]
    fn append_any(&mut self, to: Slot, left: Slot, right: Slot) -> Result<()> {
        self.value(left)?;
        let (more, home) = (self.value(right)?.clone(), self.home(to));
        let (more, old) = (more.text(), &self.slots[home].value);
        let length = old.as_bytes().filter(|_| old.identical(&self.node(left).value)).map(|old| old.len() + more.len());
        let may_join_surrogates = self.context.unit() == Unit::Utf16 && more.first() == Some(&0xed);
        if length.is_none_or(|length| length > self.context.string_limit()) || may_join_surrogates {
            return self
                .join_short(&[left, right])
                .map_or_else(|| self.join(&[left, right]), Ok)
                .map(|joined| self.store(to, joined));
        }
        if left != to {
            self.slots[left as usize].value = Value::UNDEFINED;
        }
        self.slots[home].value.append(&more);
        self.context.meter.spend_bytes(more.len())
    }
}
