//! Pieces between delimiters. A long string remembers where its last piece began, so that a loop over it is linear.

use std::sync::atomic::Ordering::Relaxed;

use super::positions::splice;
use crate::builtins::Context;
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::{characters, search};
use crate::value::Value;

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
        && text[place - delimiter.len()..place].iter().eq(delimiter)
    {
        if known <= count {
            (offset, passed) = (place, known);
        } else if let ([byte], true) = (delimiter, count > known / 2) {
            let earlier = memchr::memrchr_iter(*byte, &text[..place]).nth(known - count);
            (offset, passed) = earlier.map_or((0, 0), |found| (found + 1, count));
        }
    }
    while passed < count
        && let Some(found) = search::find(text, delimiter, offset, unit)
    {
        (offset, passed) = (found + delimiter.len(), passed + 1);
    }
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

/// `$PIECE`.
#[inline]
pub fn piece(value: &Value, delimiter: &[u8], from: i64, to: i64, unit: Unit) -> Value {
    let (from, text) = (from.max(1), value.text());
    if to < from || delimiter.is_empty() {
        return Value::EMPTY;
    }
    match skip(value, &text, delimiter, from as usize - 1, unit) {
        (_, passed) if passed < from as usize - 1 => Value::EMPTY,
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
    let wanted = from as usize - 1;
    let (places, padding) = if delimiter.is_empty() {
        (if wanted == 0 { 0 } else { text.len() }..text.len(), 0)
    } else {
        match skip(target, &text, delimiter, wanted, unit) {
            (_, passed) if passed < wanted => (text.len()..text.len(), wanted - passed),
            (start, _) => (start..end(&text, delimiter, start, to - from, unit), 0),
        }
    };
    splice(target, places, (delimiter, padding), new, context)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtins::strings::positions;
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
                used.append(&samples::text(&mut random, 1, unit));
            }
        }
    }
}
