//! Counting, locating, decoding and encoding characters, for each meaning of the word.
//!
//! A place between characters is a byte offset. With [`Unit::Utf16`], the place between the halves of a surrogate
//! pair is the middle of their four-byte sequence, and only [`slice`] may cut there.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use super::classes;
use crate::mode::Unit;

/// The code of a byte that is part of no character is this plus the byte.
pub const STRAY: u32 = 0x11_0000;

const HIGH_SURROGATES: Range<u32> = 0xd800..0xdc00;
const LOW_SURROGATES: Range<u32> = 0xdc00..0xe000;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Whether GT.M takes `code` for a character. It refuses surrogates, and Unicode's noncharacters too.
#[inline]
pub fn is_character(code: u32) -> bool {
    code < 0xd800 || (0xe000..STRAY).contains(&code) && code & 0xfffe != 0xfffe && !(0xfdd0..0xfdf0).contains(&code)
}

/// The code and length of the sequence that starts `text`, which must not be empty. A surrogate pair is one sequence.
#[inline(always)]
pub fn decode(text: &[u8], unit: Unit) -> (u32, usize) {
    let lead = u32::from(text[0]);
    if lead < 0x80 || unit == Unit::Byte {
        return (lead, 1);
    }
    let bits = |byte: u8| u32::from(byte & 0x3f);
    let (code, length, least) = match *text {
        [0xc0..=0xdf, b @ 0x80..=0xbf, ..] => ((lead & 0x1f) << 6 | bits(b), 2, 0x80),
        [0xe0..=0xef, b @ 0x80..=0xbf, c @ 0x80..=0xbf, ..] => ((lead & 0xf) << 12 | bits(b) << 6 | bits(c), 3, 0x800),
        [0xf0..=0xf7, b @ 0x80..=0xbf, c @ 0x80..=0xbf, d @ 0x80..=0xbf, ..] => {
            ((lead & 7) << 18 | bits(b) << 12 | bits(c) << 6 | bits(d), 4, 0x1_0000)
        }
        _ => return (STRAY + lead, 1),
    };
    let valid = code >= least && (is_character(code) || unit == Unit::Utf16 && code < STRAY);
    if valid { (code, length) } else { (STRAY + lead, 1) }
}

/// The start of the sequence that holds the byte at `offset`, or `offset` itself at the end of the text.
#[inline]
pub fn sequence_start(text: &[u8], offset: usize, unit: Unit) -> usize {
    if unit == Unit::Byte || !text.get(offset).is_some_and(|&byte| is_continuation(byte)) {
        return offset;
    }
    (offset.saturating_sub(3)..offset)
        .rfind(|&start| !is_continuation(text[start]))
        .filter(|&start| start + decode(&text[start..], unit).1 > offset)
        .unwrap_or(offset)
}

/// Whether the text can be cut at `offset` without splitting a sequence.
#[inline]
pub fn is_boundary(text: &[u8], offset: usize, unit: Unit) -> bool {
    sequence_start(text, offset, unit) == offset
}

/// The code of the character at the place `offset`, which is not the end, and the place after it.
#[inline(always)]
pub fn next(text: &[u8], offset: usize, unit: Unit) -> (u32, usize) {
    let (code, length) = decode(&text[offset..], unit);
    if unit == Unit::Utf16 && code > 0xffff { next_half(text, offset, code) } else { (code, offset + length) }
}

fn next_half(text: &[u8], offset: usize, code: u32) -> (u32, usize) {
    if code < STRAY {
        return (surrogates(code).0, offset + 2);
    }
    match sequence_start(text, offset, Unit::Utf16) {
        start if start == offset => (code, offset + 1),
        start => (surrogates(decode(&text[start..], Unit::Utf16).0).1, offset + 2),
    }
}

/// The code of the character before the place `offset`, which is not the start, and the place before it.
#[inline]
pub fn previous(text: &[u8], offset: usize, unit: Unit) -> (u32, usize) {
    let mut start = sequence_start(text, offset - 1, unit);
    if unit == Unit::Utf16 && offset - start == 4 {
        start += 2;
    }
    (next(text, start, unit).0, start)
}

/// The code of each character.
pub fn codes(text: &[u8], unit: Unit) -> impl Iterator<Item = u32> + Clone {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let code;
        (code, offset) = (offset < text.len()).then(|| next(text, offset, unit))?;
        Some(code)
    })
}

/// Goes up to `wanted` characters on from the place `offset`. Gives the new place, and how many characters it passed.
#[inline]
pub fn advance(text: &[u8], mut offset: usize, wanted: usize, unit: Unit) -> (usize, usize) {
    if unit == Unit::Byte {
        let passed = wanted.min(text.len() - offset);
        return (offset + passed, passed);
    }
    let mut passed = 0;
    while passed < wanted && offset < text.len() {
        if wanted - passed >= 8
            && let Some(&word) = text[offset..].first_chunk()
            && word[0] < 0x80
        {
            let plain = (u64::from_le_bytes(word) & HIGH_BITS).trailing_zeros() as usize / 8;
            offset += plain;
            passed += plain;
        } else {
            offset = next(text, offset, unit).1;
            passed += 1;
        }
    }
    (offset, passed)
}

/// The place `wanted` characters before the place `offset`, or the start.
pub fn retreat(text: &[u8], mut offset: usize, mut wanted: usize, unit: Unit) -> usize {
    while wanted > 0 && offset > 0 {
        offset = previous(text, offset, unit).1;
        wanted -= 1;
    }
    offset
}

pub fn count(text: &[u8], unit: Unit) -> usize {
    advance(text, 0, usize::MAX, unit).1
}

/// Writes the sequences of `text` in reverse order to `result`, which is as long.
pub fn reverse(mut text: &[u8], result: &mut [u8], unit: Unit) {
    if unit == Unit::Byte
        && let (Some(&first), Some(&last), ..=32) = (text.first_chunk(), text.last_chunk(), text.len())
    {
        let reversed = |block: [u8; 16]| u128::from_le_bytes(block).to_be_bytes();
        result[..16].copy_from_slice(&reversed(last));
        return result[text.len() - 16..].copy_from_slice(&reversed(first));
    }
    if unit == Unit::Byte {
        result.copy_from_slice(text);
        return result.reverse();
    }
    while !text.is_empty() {
        let length = decode(text, unit).1;
        let place = &mut result[text.len() - length..text.len()];
        match (place, text) {
            ([only], [byte, ..]) => *only = *byte,
            ([first, second], [lead, last, ..]) => (*first, *second) = (*lead, *last),
            (place, _) => place.copy_from_slice(&text[..length]),
        }
        text = &text[length..];
    }
}

/// The columns that `text` takes on a terminal.
pub fn columns(text: &[u8], unit: Unit) -> usize {
    if text.is_ascii() {
        // A sum that fits a byte takes a lane of a vector for each.
        let printable = |part: &[u8]| part.iter().map(|byte| u8::from(matches!(byte, b' '..=b'~'))).sum::<u8>();
        return text.chunks(128).map(|part| usize::from(printable(part))).sum();
    }
    let unit = if unit == Unit::Byte { unit } else { Unit::CodePoint };
    codes(text, unit).map(|code| classes::columns(code, unit)).sum()
}

/// The offset of the first byte that is part of no character.
pub fn first_stray(text: &[u8], unit: Unit) -> Option<usize> {
    let mut offset = 0;
    while offset < text.len() {
        let (code, length) = decode(&text[offset..], unit);
        if code >= STRAY {
            return Some(offset);
        }
        offset += length;
    }
    None
}

/// The characters between two places. Half of a surrogate pair becomes a lone surrogate.
#[inline]
pub fn slice(text: &[u8], places: Range<usize>, unit: Unit) -> Cow<'_, [u8]> {
    let Range { mut start, end } = places;
    if unit != Unit::Utf16 || start == end || is_boundary(text, start, unit) && is_boundary(text, end, unit) {
        return Cow::Borrowed(&text[start..end]);
    }
    let mut part = Vec::with_capacity(end - start + 2);
    if !is_boundary(text, start, unit) {
        push(&mut part, next(text, start, unit).0, unit);
        start += 2;
    }
    let whole = sequence_start(text, end, unit);
    part.extend_from_slice(&text[start..whole]);
    if whole < end {
        push(&mut part, next(text, whole, unit).0, unit);
    }
    Cow::Owned(part)
}

/// The bytes of one character.
#[derive(Clone, Copy, Debug)]
pub struct Encoded {
    bytes: [u8; 4],
    length: u8,
}

impl Encoded {
    /// The bytes as a little-endian number, and their count.
    #[inline(always)]
    pub fn as_word(self) -> (u32, usize) {
        (u32::from_le_bytes(self.bytes), self.length.into())
    }
}

impl Deref for Encoded {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }
}

/// The inverse of [`decode`] and [`next`], stray bytes and surrogates included.
#[inline]
pub fn encode(code: u32, unit: Unit) -> Encoded {
    let tail = |shift: u32| 0x80 | (code >> shift & 0x3f) as u8;
    let (bytes, length) = match code {
        _ if !(0x80..STRAY).contains(&code) || unit == Unit::Byte => ([code as u8, 0, 0, 0], 1),
        ..0x800 => ([0xc0 | (code >> 6) as u8, tail(0), 0, 0], 2),
        0x800..0x1_0000 => ([0xe0 | (code >> 12) as u8, tail(6), tail(0), 0], 3),
        _ => ([0xf0 | (code >> 18) as u8, tail(12), tail(6), tail(0)], 4),
    };
    Encoded { bytes, length }
}

/// What `$CHAR` makes of `code`: nothing, if no one character has it.
#[inline]
pub fn from_code(code: i64, unit: Unit) -> Option<Encoded> {
    let code = u32::try_from(code).ok()?;
    let exists = match unit {
        Unit::Byte => code <= 0xff,
        Unit::CodePoint => is_character(code),
        Unit::Utf16 => code <= 0xffff,
    };
    exists.then(|| encode(code, unit))
}

/// Adds one character to `text`.
#[inline]
pub fn push(text: &mut Vec<u8>, code: u32, unit: Unit) {
    if code < 0x80 { text.push(code as u8) } else { append(text, &encode(code, unit), unit) }
}

/// Adds `more` to `text`, joining two surrogates that meet.
#[inline]
pub fn append(text: &mut Vec<u8>, mut more: &[u8], unit: Unit) {
    if unit == Unit::Utf16
        && let Some(pair) = join_surrogates(text, more)
    {
        text.truncate(text.len() - 3);
        text.extend_from_slice(&pair);
        more = &more[3..];
    }
    text.extend_from_slice(more);
}

/// If `left` ends in a high surrogate and `right` starts with a low one, the four bytes that replace those six.
#[inline]
pub fn join_surrogates(left: &[u8], right: &[u8]) -> Option<[u8; 4]> {
    let (&[0xed, ..], Some(end @ [0xed, ..])) = (right, left.last_chunk::<3>()) else { return None };
    let (high, low) = (decode(end, Unit::Utf16).0, decode(right, Unit::Utf16).0);
    (HIGH_SURROGATES.contains(&high) && LOW_SURROGATES.contains(&low)).then(|| {
        encode(0x1_0000 + ((high - HIGH_SURROGATES.start) << 10 | (low - LOW_SURROGATES.start)), Unit::Utf16).bytes
    })
}

/// The high and low surrogates of a code above 65535.
pub fn surrogates(code: u32) -> (u32, u32) {
    (HIGH_SURROGATES.start + ((code - 0x1_0000) >> 10), LOW_SURROGATES.start + (code & 0x3ff))
}

pub fn is_surrogate(code: u32) -> bool {
    (HIGH_SURROGATES.start..LOW_SURROGATES.end).contains(&code)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::samples::{self, UNITS};

    #[test]
    fn each_byte_of_a_bad_sequence_is_a_character() {
        for bad in [&b"\xe2\x82"[..], b"\xc0\x80", b"\xed\xa0\x80", b"\xef\xbf\xbf", b"\xf4\x90\x80\x80"] {
            assert_eq!(count(bad, Unit::CodePoint), bad.len());
        }
        assert_eq!(UNITS.map(|unit| count("aé名😀".as_bytes(), unit)), [10, 4, 5]);
    }

    #[test]
    fn a_pair_splits_into_surrogates_that_join_again() {
        let text = "a😀".as_bytes();
        let (middle, _) = advance(text, 0, 2, Unit::Utf16);
        let mut left = slice(text, 0..middle, Unit::Utf16).into_owned();
        assert_eq!(left, b"a\xed\xa0\xbd");
        append(&mut left, &slice(text, middle..text.len(), Unit::Utf16), Unit::Utf16);
        assert_eq!(left, text);
    }

    #[test]
    fn every_walk_agrees_on_where_characters_are() {
        let mut random = fastrand::Rng::with_seed(1);
        for unit in UNITS.into_iter().cycle().take(900) {
            let text = samples::text(&mut random, 24, unit);
            let (mut offset, mut rebuilt) = (0, Vec::new());
            for (index, code) in codes(&text, unit).enumerate() {
                assert_eq!(advance(&text, 0, index, unit), (offset, index));
                let after = next(&text, offset, unit).1;
                assert_eq!(previous(&text, after, unit), (code, offset));
                assert_eq!(*slice(&text, offset..after, unit), *encode(code, unit));
                push(&mut rebuilt, code, unit);
                offset = after;
            }
            assert_eq!(rebuilt, text);
            if unit != Unit::Utf16 {
                let backwards = codes(&text, unit).collect::<Vec<_>>().into_iter().rev();
                reverse(&text, &mut rebuilt, unit);
                assert_eq!(rebuilt, backwards.flat_map(|code| encode(code, unit).to_vec()).collect::<Vec<_>>());
            }
            assert_eq!(count(&text, unit), codes(&text, unit).count());
        }
    }
}
