//! Characters by position. A long string remembers where the last look at it ended, so that a loop over it is linear.

use std::sync::atomic::Ordering::Relaxed;

use super::{Call, Context};
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::{characters, search};
use crate::value::Value;
use crate::value::number::narrow;

/// The unit in which to count the first argument.
#[inline]
pub fn unit<const BYTES: bool>(call: &Call, value: &Value) -> Result<Unit> {
    if BYTES { Ok(Unit::Byte) } else { call.context.unit_for(value) }
}

/// A cursor's top two bits name the unit that it was counted in.
fn stamp(unit: Unit) -> u64 {
    (unit as u64) << 62
}

/// The place after `count` characters of `text`, which is that of `value`, or its end; and the characters before it.
#[inline(always)]
pub fn locate(value: &Value, text: &[u8], count: usize, unit: Unit) -> (usize, usize) {
    if unit == Unit::Byte { (count.min(text.len()), count.min(text.len())) } else { seek(value, text, count, unit) }
}

/// The offset at which the last look at a string's characters ended.
#[inline(always)]
pub fn cursor(value: &Value) -> usize {
    value.cursors().map_or(0, |cursors| cursors.character.load(Relaxed) as u32 as usize)
}

fn seek(value: &Value, text: &[u8], count: usize, unit: Unit) -> (usize, usize) {
    let Some(cursors) = value.cursors() else { return characters::advance(text, 0, count, unit) };
    let word = cursors.character.load(Relaxed) ^ stamp(unit);
    let (known, place) = if word >> 62 == 0 { ((word >> 32) as usize, word as u32 as usize) } else { (0, 0) };
    let (place, passed) = if count >= known {
        let (place, passed) = characters::advance(text, place, count - known, unit);
        (place, known + passed)
    } else if count > known / 2 {
        (characters::retreat(text, place, known - count, unit), count)
    } else {
        characters::advance(text, 0, count, unit)
    };
    cursors.character.store(stamp(unit) | (passed as u64) << 32 | place as u64, Relaxed);
    (place, passed)
}

#[inline]
pub fn length(value: &Value, unit: Unit) -> usize {
    let text = value.text();
    let Some(cursors) = value.cursors().filter(|_| unit != Unit::Byte) else { return characters::count(&text, unit) };
    let word = cursors.count.load(Relaxed) ^ stamp(unit);
    if word >> 62 == 0 {
        return word as usize;
    }
    let count = seek(value, &text, usize::MAX, unit).1;
    cursors.count.store(stamp(unit) | count as u64, Relaxed);
    count
}

/// `$EXTRACT`.
#[inline(always)]
pub fn extract(value: &Value, from: i64, to: i64, unit: Unit) -> Value {
    let (from, text) = (from.max(1), value.text());
    if to < from {
        return Value::EMPTY;
    }
    if from == to && unit == Unit::Byte {
        return text.get(narrow(from) as usize - 1).map_or(Value::EMPTY, |&byte| Value::byte(byte));
    }
    let start = locate(value, &text, narrow(from) as usize - 1, unit).0;
    let end = characters::advance(&text, start, narrow(to - from) as usize + 1, unit).0;
    match unit {
        Unit::Byte if let Some(part) = value.part(start, end) => part,
        Unit::Utf16 => value.substring(&characters::slice(&text, start..end, unit)),
        _ => value.substring(&text[start..end]),
    }
}

/// `$ASCII`.
#[inline(always)]
pub fn ascii(value: &Value, position: i64, unit: Unit) -> i64 {
    let text = value.text();
    match (position > 0).then(|| locate(value, &text, narrow(position) as usize - 1, unit).0) {
        Some(place) if place < text.len() => match characters::next(&text, place, unit).0 {
            characters::STRAY.. => -1,
            code => code.into(),
        },
        _ => -1,
    }
}

/// `$CHAR` of one code.
#[inline(always)]
pub fn character(code: i64, unit: Unit, context: &Context) -> Result<Value> {
    match characters::from_code(code, unit) {
        _ if (0..128).contains(&code) => Ok(Value::byte(code as u8)),
        Some(encoded) => Ok(Value::string(&encoded)),
        None if code >= 0 && context.reject_stray_bytes && unit == Unit::CodePoint => {
            Err(crate::fault::code::INVDLRCVAL.because(format!("{code} is not the code of a character")))
        }
        None => Ok(Value::EMPTY),
    }
}

/// `$FIND`.
pub fn find(value: &Value, needle: &[u8], from: i64, unit: Unit) -> i64 {
    let (from, text) = (from.max(1), value.text());
    if needle.is_empty() {
        return from;
    }
    let (start, passed) = locate(value, &text, narrow(from) as usize - 1, unit);
    search::find(&text, needle, start, unit)
        .map_or(0, |found| passed + characters::advance(&text[..found + needle.len()], start, usize::MAX, unit).1 + 1)
        as i64
}

/// Replaces the bytes between two places with `padding` copies of `filler` and then `new`.
pub fn splice(
    target: &mut Value,
    places: std::ops::Range<usize>,
    (filler, padding): (&[u8], usize),
    new: &[u8],
    context: &Context,
) -> Result<()> {
    let (old, unit) = (target.text(), context.unit());
    let length = (old.len() - places.len() + new.len()).saturating_add(filler.len().saturating_mul(padding));
    if places.start == old.len() && target.as_bytes().is_some() && padding < 16 {
        context.check_length(length)?;
        match *filler {
            [byte] if padding > 1 => target.append(&[byte; 16][..padding]),
            _ => (0..padding).for_each(|_| target.append(filler)),
        }
        target.append(new);
        return Ok(());
    }
    context.reserve(length)?;
    let is_ascii = target.is_ascii() && new.is_ascii() && filler.is_ascii();
    if is_ascii || unit != Unit::Utf16 {
        *target = Value::written_by(length, is_ascii, |buffer| {
            let (before, rest) = buffer.split_at_mut(places.start);
            let (filling, rest) = rest.split_at_mut(filler.len() * padding);
            let (middle, after) = rest.split_at_mut(new.len());
            before.copy_from_slice(&old[..places.start]);
            match *filler {
                _ if filling.is_empty() => {}
                [byte] => filling.fill(byte),
                _ => filling.chunks_mut(filler.len()).for_each(|copy| copy.copy_from_slice(filler)),
            }
            middle.copy_from_slice(new);
            after.copy_from_slice(&old[places.end..]);
            length
        });
        return Ok(());
    }
    let mut result = Vec::with_capacity(length);
    result.extend_from_slice(&characters::slice(&old, 0..places.start, unit));
    (0..padding).for_each(|_| result.extend_from_slice(filler));
    characters::append(&mut result, new, unit);
    characters::append(&mut result, &characters::slice(&old, places.end..old.len(), unit), unit);
    *target = result.into();
    Ok(())
}

/// `SET $EXTRACT`.
pub fn set_extract(target: &mut Value, from: i64, to: i64, new: &[u8], unit: Unit, context: &Context) -> Result<()> {
    let (from, text) = (from.max(1), target.text());
    if to < from {
        return Ok(());
    }
    let (start, passed) = locate(target, &text, narrow(from) as usize - 1, unit);
    let end = characters::advance(&text, start, narrow(to - from) as usize + 1, unit).0;
    if end - start == new.len() && start < end && target.overwrite(start, new) {
        return Ok(());
    }
    splice(target, start..end, (b" ", narrow(from) as usize - 1 - passed), new, context)
}
