//! Strings that are ASCII, or short enough to be worked on in registers.

use crate::builtins::Context;
use crate::builtins::strings::pieces;
use crate::compile::Slot;
use crate::mode::Dialect;
use crate::value::{Node, Value, number};
use crate::vm::slots::Slots;

/// Joins of up to this many bytes are made on the stack.
const SHORT_JOIN: usize = 112;

/// The byte at a position, or `None` inside if the string ends before it.
#[inline(always)]
pub fn byte_at(slots: &[Node], string: Slot, position: Slot) -> Option<Option<u8>> {
    let index = (slots.raw(position).as_integer()? as usize).wrapping_sub(1);
    Some(slots.raw(string).as_ascii()?.get(index).copied())
}

#[inline(always)]
pub fn append(slots: &mut [Node], to: Slot, more: Slot, context: &Context) -> Option<()> {
    let more = slots.raw(more).as_short()?;
    slots[to as usize].value.append_short(more, context.string_limit()).then_some(())
}

#[inline(always)]
pub fn extract(slots: &[Node], string: Slot, from: Slot, until: Slot, context: &Context) -> Option<Value> {
    match (from == until).then(|| byte_at(slots, string, from)).flatten() {
        Some(byte) => Some(byte.map_or(Value::EMPTY, Value::byte)),
        None => part(slots.raw(string), slots.integers(from, until)?, context),
    }
}

#[inline(never)]
fn part(string: &Value, (from, until): (i64, i64), context: &Context) -> Option<Value> {
    let (start, end) = (usize::try_from(from).ok()?.checked_sub(1)?, usize::try_from(until).ok()?);
    if !string.is_ascii() {
        return None;
    }
    match number::short_text(string) {
        Some((text, length)) => Some(Value::short_part(text, start, end.min(length).saturating_sub(start))),
        None => string.part(start, end.min(string.as_bytes()?.len())).inspect(|part| context.note_scan(part)),
    }
}

#[inline(always)]
pub fn piece(slots: &[Node], [string, delimiter, from, until]: [Slot; 4], context: &Context) -> Option<Value> {
    let (string, byte) = (slots.raw(string), slots.raw(delimiter).as_ascii_byte()?);
    let (from, until) = slots.integers(from, until).filter(|&(from, until)| 1 <= from && from <= until)?;
    if context.reject_stray_bytes {
        return None;
    }
    if string.cursors().is_none() {
        return pieces::piece_of_short(string, byte, from, until);
    }
    context.note_scan(string);
    pieces::piece_of_long(string, byte, from, until)
}

/// A short result stays in registers: loading what several stores have just written would stall.
#[inline(never)]
pub fn join(slots: &[Node], operands: &[Slot], context: &Context) -> Option<Value> {
    let (mut joined, mut length, mut rest) = (0, 0, operands);
    while let [operand, after @ ..] = rest {
        match number::short_text(slots.raw(*operand)) {
            Some((text, more)) if length + more < 16 => {
                (joined, length, rest) = (joined | text << (8 * (length & 15)), length + more, after)
            }
            _ => return join_on_stack(slots, Value::short(length, joined), rest, context),
        }
    }
    let joined = Value::short(length, joined);
    is_simple(length, joined.is_ascii(), context).then_some(joined)
}

#[inline(never)]
fn join_on_stack(slots: &[Node], start: Value, operands: &[Slot], context: &Context) -> Option<Value> {
    // A short part is stored as all its 16 bytes, and the next overwrites what is too much.
    let (mut buffer, (text, mut length), mut is_ascii) = ([0; SHORT_JOIN + 16], start.as_short()?, start.is_ascii());
    buffer[..16].copy_from_slice(&text.to_le_bytes());
    for &operand in operands {
        let part = slots.raw(operand);
        match number::short_text(part) {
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
    is_simple(length, is_ascii, context).then(|| Value::of_text(&buffer[..length], is_ascii))
}

/// Whether a join is no more than its parts' bytes. In ObjectScript two surrogates that meet become one sequence.
#[inline(always)]
fn is_simple(length: usize, is_ascii: bool, context: &Context) -> bool {
    (is_ascii || context.dialect == Dialect::Gtm) && length <= context.string_limit()
}
