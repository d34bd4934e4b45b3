//! Finding one text in another, never in the middle of a character.

use super::characters::is_boundary;
use crate::mode::Unit;

/// Below this many bytes a plain loop ends before a vector search has started.
const NEAR: usize = 16;

/// The offset of the first `needle`, which is not empty, at or after `from`.
#[inline(always)]
pub fn find(text: &[u8], needle: &[u8], from: usize, unit: Unit) -> Option<usize> {
    match *needle {
        [byte] if byte.is_ascii() => find_byte(text.get(from..)?, byte).map(|offset| from + offset),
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

fn find_sequence(text: &[u8], needle: &[u8], mut from: usize, unit: Unit) -> Option<usize> {
    loop {
        let rest = text.get(from..)?;
        let near = rest.windows(needle.len()).take(NEAR).position(|window| window[0] == needle[0] && window == needle);
        let start =
            from + near.or_else(|| memchr::memmem::find(rest.get(NEAR..)?, needle).map(|offset| NEAR + offset))?;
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

pub fn count(text: &[u8], needle: &[u8], unit: Unit) -> usize {
    match *needle {
        [byte] if byte.is_ascii() => memchr::memchr_iter(byte, text).count(),
        _ => occurrences(text, needle, unit).count(),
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
            let (text, needle) = (samples::text(&mut random, 60, unit), samples::text(&mut random, 2, unit));
            let is_there = |&start: &usize| {
                text[start..].starts_with(&needle)
                    && is_boundary(&text, start, unit)
                    && is_boundary(&text, start + needle.len(), unit)
            };
            if !needle.is_empty() {
                assert_eq!(find(&text, &needle, 0, unit), (0..text.len()).find(is_there));
            }
        }
    }
}
