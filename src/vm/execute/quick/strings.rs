//! Strings that are ASCII, or short enough to be worked on in registers.

use crate::builtins::Context;
use crate::builtins::strings::{pieces, stripping};
use crate::compile::Slot;
use crate::mode::{Dialect, Unit};
use crate::text::search;
use crate::text::translate::Translation;
use crate::value::{Value, number};
use crate::vm::variables::Locals;

/// Joins of up to this many bytes are made on the stack.
const SHORT_JOIN: usize = 240;
/// And translations of this many.
const SHORT_TRANSLATION: usize = 128;

/// A search of this many costs no step.
const SHORT_SEARCH: usize = 256;

/// The byte at a position, or `None` inside if the string ends before it.
#[inline(always)]
pub fn byte_at(locals: &Locals, string: Slot, position: Slot) -> Option<Option<u8>> {
    let index = (number::narrow(locals.raw(position).as_integer()?) as usize).wrapping_sub(1);
    Some(locals.raw(string).as_ascii()?.get(index).copied())
}

#[inline(always)]
pub fn append(locals: &mut Locals, to: Slot, more: Slot, context: &Context) -> Option<()> {
    let more = locals.raw(more).as_short()?;
    locals.raw_mut(to).append_short(more, context.string_limit()).then_some(())
}

#[inline(always)]
pub fn extract(locals: &Locals, string: Slot, from: Slot, until: Slot, context: &Context) -> Option<Value> {
    if from == until
        && let Some(byte) = byte_at(locals, string, from)
    {
        return Some(byte.map_or(Value::EMPTY, Value::byte));
    }
    part(locals.raw(string), locals.integers(from, until)?, context)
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
pub fn piece(locals: &Locals, [string, delimiter, from, until]: [Slot; 4], context: &Context) -> Option<Value> {
    let (string, byte) = (locals.raw(string), locals.raw(delimiter).as_ascii_byte()?);
    let (from, until) = locals.integers(from, until).filter(|&(from, until)| 1 <= from && from <= until)?;
    if context.reject_stray_bytes {
        return None;
    }
    if string.cursors().is_none() {
        return pieces::piece_of_short(string, byte, from, until);
    }
    context.note_scan(string);
    pieces::piece_of_long(string, byte, from, until)
}

/// Whether one ASCII string has another.
#[inline(never)]
pub fn contains(locals: &Locals, text: Slot, part: Slot) -> Option<bool> {
    let (text, part) = (locals.raw(text), locals.raw(part));
    if let Some(byte @ 1..) = part.as_ascii_byte()
        && text.is_ascii()
        && let Some((words, _)) = number::short_text(text)
    {
        const ONES: u128 = u128::MAX / 0xff;
        let difference = words ^ (ONES * u128::from(byte));
        return Some(difference.wrapping_sub(ONES) & !difference & ONES << 7 != 0);
    }
    let (text, part) = (text.as_ascii().filter(|text| text.len() <= SHORT_SEARCH)?, part.as_ascii()?);
    Some(search::contains(text, part, Unit::Byte))
}

#[inline(always)]
pub fn follows(locals: &Locals, left: Slot, right: Slot) -> Option<bool> {
    let (left, right) = (locals.raw(left), locals.raw(right));
    if right.is_empty() && left.is_present() {
        return Some(!left.is_empty());
    }
    match (left.as_short_rank(), right.as_short_rank()) {
        (Some(left), Some(right)) => Some(left > right),
        _ => Some(left.as_bytes()? > right.as_bytes().filter(|text| text.len() <= SHORT_SEARCH)?),
    }
}

/// A short result stays in registers: loading what several stores have just written would stall.
#[inline(never)]
pub fn join(locals: &Locals, operands: &[Slot], context: &Context) -> Option<Value> {
    let (mut joined, mut length, mut rest) = (0, 0, operands);
    while let [operand, after @ ..] = rest {
        match number::short_text(locals.raw(*operand)) {
            Some((text, more)) if length + more < 16 => {
                joined |= text << (8 * (length & 15));
                length += more;
                rest = after;
            }
            Some(last) if after.is_empty() => {
                let joined = Value::of_two_short((joined, length), last);
                return is_simple(length + last.1, joined.is_ascii(), context).then_some(joined);
            }
            _ => return join_on_stack(locals, Value::short(length, joined), rest, context),
        }
    }
    let joined = Value::short(length, joined);
    is_simple(length, joined.is_ascii(), context).then_some(joined)
}

#[inline(never)]
fn join_on_stack(locals: &Locals, start: Value, operands: &[Slot], context: &Context) -> Option<Value> {
    // A short part is stored as all its 16 bytes, and the next overwrites what is too much.
    let mut buffer = [0; SHORT_JOIN + 16];
    let (text, mut length) = start.as_short()?;
    let mut is_ascii = start.is_ascii();
    buffer[..16].copy_from_slice(&text.to_le_bytes());
    for &operand in operands {
        let part = locals.raw(operand);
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

/// `$TRANSLATE` of a short text, with operands that are all ASCII.
#[inline(never)]
pub fn translate(locals: &Locals, operands: &[Slot], has_fixed_lists: bool, context: &Context) -> Option<Value> {
    static EMPTY: Value = Value::EMPTY;
    let (&[string, from], rest) = operands.split_first_chunk()?;
    let (from, into) = (locals.raw(from), rest.first().map_or(&EMPTY, |&into| locals.raw(into)));
    let is_worth_a_table = !locals.raw(string).is_plain() && (has_fixed_lists || !from.is_plain());
    if !is_worth_a_table && let Some(result) = stripping::translated_without_table(locals.raw(string), from, into) {
        return Some(result);
    }
    let text = locals.raw(string).as_ascii().filter(|text| text.len() <= SHORT_TRANSLATION)?;
    if from.as_ascii()?.len().max(into.as_ascii()?.len()) > 2 * SHORT_TRANSLATION {
        return None;
    }
    let build = |[from, into, _]: [&[u8]; 3]| Ok(Translation::new(from, into, Unit::Byte));
    let apply = |translation: &Translation| {
        let table = translation.table(true)?;
        Some(Value::written_by(text.len(), true, |result| table.apply(text, result)))
    };
    context.cache.with(Unit::Byte, [from, into, &EMPTY], build, apply).ok()?
}

/// Whether a join is no more than its parts' bytes. In ObjectScript two surrogates that meet become one sequence.
#[inline(always)]
fn is_simple(length: usize, is_ascii: bool, context: &Context) -> bool {
    (is_ascii || context.dialect == Dialect::Gtm) && length <= context.string_limit()
}
