//! Finding one text in another, never in the middle of a character.

use super::characters::is_boundary;
use super::marks::Marks;
use crate::mode::Unit;

/// Below this many bytes a plain loop ends before a vector search has started.
const NEAR: usize = 16;
/// Within this many bytes it is quicker to try each place of a short needle's first byte than to prepare a search.
const NEAR_SEQUENCE: usize = 128;
const SHORT_NEEDLE: usize = 32;

/// The offset of the first `needle`, which is not empty, at or after `from`.
#[inline(always)]
pub fn find(text: &[u8], needle: &[u8], from: usize, unit: Unit) -> Option<usize> {
    match *needle {
        [byte] if byte.is_ascii() => find_byte(text.get(from..)?, byte).map(|offset| from + offset),
        _ if unit == Unit::Byte => find_plain_sequence(text, needle, from),
        _ => find_sequence(text, needle, from, unit),
    }
}

#[inline(always)]
fn find_byte(text: &[u8], wanted: u8) -> Option<usize> {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let mut passed = 0;
    while let Some(&word) = text[passed..].first_chunk() {
        // The lowest byte that is zero is the lowest to borrow its own high bit.
        let difference = u64::from_le_bytes(word) ^ (ONES * u64::from(wanted));
        let zeros = difference.wrapping_sub(ONES) & !difference & ONES << 7;
        if zeros != 0 {
            return Some(passed + zeros.trailing_zeros() as usize / 8);
        }
        passed += 8;
        if passed == NEAR {
            return memchr::memchr(wanted, &text[NEAR..]).map(|offset| NEAR + offset);
        }
    }
    text[passed..].iter().position(|&byte| byte == wanted).map(|offset| passed + offset)
}

/// Whether `needle`, whose first byte is at `start`, is all there.
#[inline(always)]
fn rest_follows(text: &[u8], start: usize, needle: &[u8]) -> bool {
    let Some(own) = text.get(start..start + needle.len()) else { return false };
    match (own.split_first_chunk::<4>(), needle.split_first_chunk::<4>()) {
        (Some((first, _)), Some((wanted, _))) if needle.len() <= 8 => {
            first == wanted && own.last_chunk::<4>() == needle.last_chunk::<4>()
        }
        _ => (1..needle.len()).all(|index| own[index] == needle[index]),
    }
}

/// The offset of the first `needle` at or after `from`, be it in the middle of a character or not.
#[inline(always)]
fn find_bytes(text: &[u8], needle: &[u8], mut from: usize) -> Option<usize> {
    let first = *needle.first()?;
    let follows = |start| rest_follows(text, start, needle);
    if text.len() < 16 {
        return (from..text.len()).find(|&start| text[start] == first && follows(start));
    }
    if needle.len() <= SHORT_NEEDLE {
        let near = &text[..text.len().min(from + NEAR_SEQUENCE)];
        for start in Marks::in_long(near, from.min(near.len()), first) {
            if follows(start) {
                return Some(start);
            }
        }
        from = near.len();
    }
    let far = text.get(from..).filter(|far| far.len() >= needle.len())?;
    memchr::memmem::find(far, needle).map(|offset| from + offset)
}

#[inline(never)]
fn find_plain_sequence(text: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    find_bytes(text, needle, from)
}

fn find_sequence(text: &[u8], needle: &[u8], mut from: usize, unit: Unit) -> Option<usize> {
    loop {
        let start = find_bytes(text, needle, from)?;
        if is_boundary(text, start, unit) && is_boundary(text, start + needle.len(), unit) {
            return Some(start);
        }
        from = start + 1;
    }
}

/// The offsets of the occurrences of `needle` that do not overlap.
pub fn occurrences(text: &[u8], needle: &[u8], unit: Unit) -> impl Iterator<Item = usize> {
    let first = if needle.is_empty() { None } else { find(text, needle, 0, unit) };
    std::iter::successors(first, move |start| find(text, needle, start + needle.len(), unit))
}

/// Passes up to `wanted` occurrences of `needle` from an offset on. Gives the offset after the last, and their count.
#[inline(always)]
pub fn pass(text: &[u8], needle: &[u8], mut offset: usize, wanted: usize, unit: Unit) -> (usize, usize) {
    let mut passed = 0;
    // One sweep for the first byte serves them all. No ASCII is part of a longer character.
    if wanted > 1 && text.len() >= 16 && needle.len() <= SHORT_NEEDLE {
        let is_plain = unit == Unit::Byte || needle.is_ascii();
        let is_whole = |start| is_boundary(text, start, unit) && is_boundary(text, start + needle.len(), unit);
        for start in Marks::in_long(text, offset, needle[0]) {
            if start >= offset && rest_follows(text, start, needle) && (is_plain || is_whole(start)) {
                (offset, passed) = (start + needle.len(), passed + 1);
                if passed == wanted {
                    break;
                }
            }
        }
        return (offset, passed);
    }
    while passed < wanted
        && let Some(found) = find(text, needle, offset, unit)
    {
        (offset, passed) = (found + needle.len(), passed + 1);
    }
    (offset, passed)
}

pub fn count(text: &[u8], needle: &[u8], unit: Unit) -> usize {
    match *needle {
        [byte] if byte.is_ascii() && (16..48).contains(&text.len()) => Marks::in_long(text, 0, byte).count(),
        [byte] if byte.is_ascii() => memchr::memchr_iter(byte, text).count(),
        [] => 0,
        _ => pass(text, needle, 0, usize::MAX, unit).1,
    }
}

/// M's `[`.
#[inline]
pub fn contains(text: &[u8], needle: &[u8], unit: Unit) -> bool {
    needle.is_empty() || find(text, needle, 0, unit).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::samples::{self, UNITS};

    #[test]
    fn a_search_agrees_with_trying_every_place() {
        let mut random = fastrand::Rng::with_seed(2);
        for unit in UNITS.into_iter().cycle().take(3000) {
            let longest = [12, 60, 300][random.usize(..3)];
            let (text, needle) = (samples::text(&mut random, longest, unit), samples::text(&mut random, 3, unit));
            let from = random.usize(..text.len() / 2 + 3);
            let is_there = |&start: &usize| {
                text[start..].starts_with(&needle)
                    && is_boundary(&text, start, unit)
                    && is_boundary(&text, start + needle.len(), unit)
            };
            if !needle.is_empty() {
                assert_eq!(find(&text, &needle, from, unit), (from..text.len()).find(is_there));
                let wanted = random.usize(..6);
                let ends = occurrences(&text, &needle, unit).take(wanted).map(|start| start + needle.len());
                assert_eq!(pass(&text, &needle, 0, wanted, unit), ends.zip(1..).last().unwrap_or((0, 0)));
            }
        }
    }
}
