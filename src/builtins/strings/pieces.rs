//! Pieces between delimiters. A long string remembers where its last piece began, so that a loop over it is linear.

use std::sync::atomic::Ordering::Relaxed;

use crate::builtins::Context;
use crate::builtins::positions::splice;
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::marks::{self, Marks};
use crate::text::{characters, search};
use crate::value::{Value, number};

/// A cursor holds the delimiter's length, how many were passed, and the offset after the last, in 4, 30 and 30 bits.
/// The delimiter itself is the text before that offset.
const FIELD: u64 = (1 << 30) - 1;

/// The offset after `count` delimiters, or after the last if there are fewer; and how many were passed.
#[inline(always)]
fn skip(value: &Value, text: &[u8], delimiter: &[u8], count: usize, unit: Unit) -> (usize, usize) {
    let (mut offset, mut passed) = (0, 0);
    let is_whole = || delimiter.is_ascii() || characters::first_stray(delimiter, Unit::CodePoint).is_none();
    let cursor = value.cursors().filter(|_| count > 0 && delimiter.len() < 16 && is_whole()).map(|all| &all.piece);
    if let Some(word) = cursor.map(|cursor| cursor.load(Relaxed))
        && let (known, place) = ((word >> 30 & FIELD) as usize, (word & FIELD) as usize)
        && word >> 60 == delimiter.len() as u64
        && text.get(place.wrapping_sub(delimiter.len())..place) == Some(delimiter)
    {
        if known <= count {
            (offset, passed) = (place, known);
        } else if let ([byte], true) = (delimiter, count > known / 2) {
            let earlier = memchr::memrchr_iter(*byte, &text[..place]).nth(known - count);
            (offset, passed) = earlier.map_or((0, 0), |found| (found + 1, count));
        }
    }
    let (offset, more) = search::pass(text, delimiter, offset, count - passed, unit);
    passed += more;
    if let Some(cursor) = cursor.filter(|_| passed > 0 && offset as u64 <= FIELD) {
        cursor.store((delimiter.len() as u64) << 60 | (passed as u64) << 30 | offset as u64, Relaxed);
    }
    (offset, passed)
}

/// Where the pieces end that start at `offset` and take in `more` delimiters.
#[inline(always)]
fn end(text: &[u8], delimiter: &[u8], mut offset: usize, mut more: i64, unit: Unit) -> usize {
    loop {
        match search::find(text, delimiter, offset, unit) {
            Some(found) if more > 0 => (offset, more) = (found + delimiter.len(), more - 1),
            found => return found.unwrap_or(text.len()),
        }
    }
}

/// [`skip`] for a delimiter that is one ASCII byte, with the delimiters that follow. `None` if the value is no string,
/// or if it would be quicker to go backwards.
#[inline(always)]
fn skip_by_byte(value: &Value, byte: u8, count: usize) -> Option<(usize, usize, Marks<'_>)> {
    let (mut offset, mut passed, cursor) = (0, 0, value.cursors().map(|all| &all.piece));
    let mut marks = match cursor {
        None => value.as_short().map(|(text, length)| Marks::in_short(text, length, byte))?,
        Some(cursor) => {
            let (text, word) = (value.as_bytes()?, cursor.load(Relaxed));
            let (known, place) = ((word >> 30 & FIELD) as usize, (word & FIELD) as usize);
            if word >> 60 == 1 && text.get(place.wrapping_sub(1)) == Some(&byte) {
                match known <= count {
                    true => (offset, passed) = (place, known),
                    false if count > 32 => return None,
                    false => {}
                }
            }
            Marks::in_long(text, offset, byte)
        }
    };
    while passed < count
        && let Some(found) = marks.next()
    {
        (offset, passed) = (found + 1, passed + 1);
    }
    Some((offset, passed, marks))
}

/// Notes the offset after so many delimiters of one byte. With none passed, no byte precedes it, so it is ignored.
#[inline(always)]
fn remember(value: &Value, offset: usize, passed: usize) {
    if let Some(cursors) = value.cursors() {
        cursors.piece.store(1 << 60 | (passed as u64) << 30 | offset as u64, Relaxed);
    }
}

/// `$PIECE` for one ASCII byte and positions in order from 1, unless the value's text is long.
#[inline(never)]
pub fn piece_of_short(value: &Value, byte: u8, from: i64, to: i64) -> Option<Value> {
    let (text, length) = number::short_text(value)?;
    // A bit for where each piece ends.
    let (mut ends, mut start) = (marks::in_short(text, length, byte) | 1 << length, 0);
    for _ in 1..from {
        (start, ends) = (ends.trailing_zeros() as usize + 1, ends & (ends - 1));
        if ends == 0 {
            return Some(Value::EMPTY);
        }
    }
    for _ in from..to {
        match ends & (ends - 1) {
            0 => break,
            later => ends = later,
        }
    }
    Some(Value::short_part(text, start, ends.trailing_zeros() as usize - start))
}

/// The same for a long string, unless [`skip_by_byte`] declines.
#[inline(never)]
pub fn piece_of_long(value: &Value, byte: u8, from: i64, to: i64) -> Option<Value> {
    value.cursors()?;
    let (start, mut passed, mut marks) = skip_by_byte(value, byte, number::narrow(from) as usize - 1)?;
    let mut after = start;
    if passed < number::narrow(from) as usize - 1 {
        remember(value, after, passed);
        return Some(Value::EMPTY);
    }
    let end = loop {
        let Some(found) = marks.next() else { break value.as_bytes()?.len() };
        (after, passed) = (found + 1, passed + 1);
        if passed == number::narrow(to) as usize {
            break found;
        }
    };
    remember(value, after, passed);
    value.part(start, end)
}

/// `SET $PIECE` of the piece after the last, in place, if the new one is a string. Tells whether it was that.
#[inline(always)]
pub fn add_piece(target: &mut Value, byte: u8, position: i64, new: &Value, limit: usize) -> bool {
    let (Some(old), Some(text)) = (target.as_bytes().map(<[u8]>::len), new.as_bytes()) else { return false };
    let is_next = |(_, passed, _)| passed as i64 == position - 2;
    if old + text.len() >= limit
        || text.len() > 512
        || !skip_by_byte(target, byte, number::narrow(position) as usize - 1).is_some_and(is_next)
    {
        return false;
    }
    let short = new.as_short().filter(|&(_, length)| length < 15);
    if !short.is_some_and(|(text, length)| target.append_short((text << 8 | u128::from(byte), length + 1), limit)) {
        target.append(&[byte]);
        target.append(text);
    }
    remember(target, old + 1, number::narrow(position) as usize - 1);
    true
}

/// `$PIECE`.
#[inline]
pub fn piece(value: &Value, delimiter: &[u8], from: i64, to: i64, unit: Unit) -> Value {
    let (from, text) = (from.max(1), value.text());
    if to < from || delimiter.is_empty() {
        return Value::EMPTY;
    }
    if let &[byte @ ..0x80] = delimiter
        && let Some(piece) = piece_of_long(value, byte, from, to)
    {
        return piece;
    }
    match skip(value, &text, delimiter, number::narrow(from) as usize - 1, unit) {
        (_, passed) if passed < number::narrow(from) as usize - 1 => Value::EMPTY,
        (start, _) => value.substring(&text[start..end(&text, delimiter, start, to - from, unit)]),
    }
}

/// `$LENGTH` with a delimiter.
pub fn count(text: &[u8], delimiter: &[u8], unit: Unit) -> usize {
    if delimiter.is_empty() { 0 } else { search::count(text, delimiter, unit) + 1 }
}

/// `SET $PIECE`.
pub fn set_piece(
    target: &mut Value,
    delimiter: &[u8],
    (from, to): (i64, i64),
    new: &[u8],
    unit: Unit,
    context: &Context,
) -> Result<()> {
    let (from, text) = (from.max(1), target.text());
    if to < from {
        return Ok(());
    }
    let wanted = number::narrow(from) as usize - 1;
    let (places, padding) = if delimiter.is_empty() {
        (if wanted == 0 { 0 } else { text.len() }..text.len(), 0)
    } else if let &[byte @ ..0x80] = delimiter
        && let Some((start, passed, mut marks)) = skip_by_byte(target, byte, wanted)
    {
        if passed < wanted {
            remember(target, start, passed);
            (text.len()..text.len(), wanted - passed)
        } else {
            (start..marks.nth(number::narrow(to - from) as usize).unwrap_or(text.len()), 0)
        }
    } else {
        match skip(target, &text, delimiter, wanted, unit) {
            (_, passed) if passed < wanted => (text.len()..text.len(), wanted - passed),
            (start, _) => (start..end(&text, delimiter, start, to - from, unit), 0),
        }
    };
    let start = places.start;
    splice(target, places, (delimiter, padding), new, context)?;
    // What came before the piece is as it was.
    if matches!(delimiter, [..0x80]) && padding == 0 {
        remember(target, start, wanted);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtins::positions;
    use crate::mode::{Charset, Dialect};
    use crate::text::samples::{self, UNITS};

    #[test]
    fn cursors_change_no_result() {
        let mut random = fastrand::Rng::with_seed(9);
        for unit in UNITS.into_iter().cycle().take(300) {
            let mut used = Value::from(samples::text(&mut random, 60, unit));
            for _ in 0..30 {
                let (fresh, delimiter) = (Value::string(&used.text()), samples::text(&mut random, 2, unit));
                let (from, to) = (random.i64(-1..12), random.i64(0..14));
                let results = |value: &Value| {
                    let part = positions::extract(value, from * 3, to * 3, unit);
                    format!(
                        "{:?} {part:?} {}",
                        piece(value, &delimiter, from, to, unit),
                        positions::length(value, unit)
                    )
                };
                assert_eq!(results(&used), results(&fresh));
                if let [byte @ ..0x80] = *delimiter {
                    let (text, wanted) = (used.text(), from.max(1)..=to);
                    let plain = (1..).zip(text.split(|&other| other == byte)).filter(|part| wanted.contains(&part.0));
                    let plain = plain.map(|part| part.1).collect::<Vec<_>>().join(&byte);
                    assert_eq!(*piece(&used, &delimiter, from, to, unit).text(), plain);
                }
                if random.usize(..4) == 0 {
                    let (context, new) =
                        (Context::new(Charset::Utf8, Dialect::Gtm), samples::text(&mut random, 2, unit));
                    let mut fresh = Value::string(&used.text());
                    for value in [&mut used, &mut fresh] {
                        set_piece(value, &delimiter, (from, to), &new, unit, &context).unwrap();
                    }
                    assert_eq!(*used.text(), *fresh.text());
                }
                used.append(&samples::text(&mut random, 1, unit));
            }
        }
    }
}
