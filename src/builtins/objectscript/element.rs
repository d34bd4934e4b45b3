//! The bytes of a list: for each element a length, a type and a payload.
//!
//! A list is read in place, as the characters that hold its bytes, so that a walk by `$LISTNEXT` is linear. A long
//! one remembers its length and where its last element was found, so that a loop over its positions is linear too.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::octets::{exact_integer, push_octets};
use crate::builtins::Context;
use crate::fault::{Code, Fault, Result};
use crate::mode::Unit;
use crate::text::characters;
use crate::value::{Cursors, Value, View, number};

static BADLIST: Code = Code::own("BADLIST", "LIST");

const NARROW: u8 = 1;
const WIDE: u8 = 2;
const POSITIVE: u8 = 4;
const NEGATIVE: u8 = 5;
const POSITIVE_DECIMAL: u8 = 6;
const NEGATIVE_DECIMAL: u8 = 7;
const FLOAT: u8 = 8;
const DOUBLE: u8 = 9;

/// What an omitted element is.
pub const OMITTED: &[u8] = b"\x01";

fn malformed() -> Fault {
    BADLIST.because("the value is not a list")
}

/// Adds an element. An undefined value is an omitted one.
pub fn push(list: &mut Vec<u8>, value: &Value, unit: Unit) {
    let (kind, payload) = match value.view() {
        View::Undefined => return list.extend_from_slice(OMITTED),
        View::Integer(whole) => {
            return push_number(list, if whole < 0 { NEGATIVE } else { POSITIVE }, &[], whole, unit);
        }
        View::Decimal { significand, exponent } => {
            let scale = exponent.min(i8::MAX.into());
            let significand = significand.saturating_mul(10i64.saturating_pow((exponent - scale) as u32));
            let kind = if significand < 0 { NEGATIVE_DECIMAL } else { POSITIVE_DECIMAL };
            return push_number(list, kind, &[scale as u8], significand, unit);
        }
        View::Double(double) if f64::from(double as f32) == double => {
            (FLOAT, (double as f32).to_le_bytes().into_iter().skip_while(|&byte| byte == 0).collect())
        }
        View::Double(double) => (DOUBLE, double.to_le_bytes().to_vec()),
        _ => {
            let text = value.text();
            let codes = characters::codes(&text, if unit == Unit::Byte { unit } else { Unit::Utf16 })
                .map(|code| code % characters::STRAY);
            match value.is_ascii() || unit == Unit::Byte {
                true => return push_header(list, NARROW, text.len(), unit).extend_from_slice(&text),
                false if codes.clone().all(|code| code <= 0xff) => (NARROW, codes.map(|code| code as u8).collect()),
                false => (WIDE, codes.flat_map(|code| (code as u16).to_le_bytes()).collect()),
            }
        }
    };
    push_octets(push_header(list, kind, payload.len(), unit), &payload, unit);
}

fn push_number(list: &mut Vec<u8>, kind: u8, scale: &[u8], integer: i64, unit: Unit) {
    let length = 8 - (if integer < 0 { integer.leading_ones() } else { integer.leading_zeros() }) as usize / 8;
    push_header(list, kind, scale.len() + length, unit);
    push_octets(list, scale, unit);
    push_octets(list, &integer.to_le_bytes()[..length], unit);
}

fn push_header(list: &mut Vec<u8>, kind: u8, length: usize, unit: Unit) -> &mut Vec<u8> {
    let [first, second, third, fourth] = (length as u32 + 1).to_le_bytes();
    match length {
        ..=253 => push_octets(list, &[first + 1, kind], unit),
        254..0xffff => push_octets(list, &[0, first, second, kind], unit),
        _ => push_octets(list, &[0, 0, 0, first, second, third, fourth, kind], unit),
    }
    list
}

pub struct Element<'a> {
    /// Its place in the list's text.
    pub whole: Range<usize>,
    /// `None` if it is omitted.
    kind: Option<u8>,
    payload: &'a [u8],
}

/// A list's cursors are those of pieces and of the count of characters, under marks that neither uses.
///
/// The first holds the unit, how many elements were passed and the offset after them, in 2, 28 and 30 bits.
const PLACE_FIELD: u64 = (1 << 30) - 1;
const PASSED_FIELD: u64 = (1 << 28) - 1;
const TOTAL_MARK: u64 = 3 << 62;

#[derive(Clone)]
pub struct Elements<'a> {
    text: &'a [u8],
    pub offset: usize,
    unit: Unit,
    cursors: Option<&'a Cursors>,
}

impl<'a> Elements<'a> {
    pub fn new(list: &'a Value, text: &'a [u8], context: &Context) -> Elements<'a> {
        let unit = if list.is_ascii() { Unit::Byte } else { context.unit() };
        Elements { text, offset: 0, unit, cursors: list.cursors() }
    }

    fn stamp(&self) -> u64 {
        (self.unit as u64) << 58
    }

    /// From the start, passes so many elements, or all if there are fewer. Tells how many.
    pub fn pass(&mut self, count: usize) -> Result<usize> {
        let mut passed = 0;
        if let Some(cursors) = self.cursors {
            let word = cursors.piece.load(Relaxed) ^ self.stamp();
            let (known, place) = ((word >> 30 & PASSED_FIELD) as usize, (word & PLACE_FIELD) as usize);
            // Bytes that were appended since may have completed the character before the place.
            let is_whole = self.text.get(place).is_none_or(|&byte| !characters::is_continuation(byte));
            if word >> 58 == 0 && known <= count && is_whole {
                (passed, self.offset) = (known, place);
            }
        }
        // The place before the last element passed serves both that one and those after it.
        let mut last = None;
        while passed < count
            && let Some(element) = self.next()
        {
            last = Some((passed as u64, element?.whole.start as u64));
            passed += 1;
        }
        if let (Some(cursors), Some((before @ ..=PASSED_FIELD, place @ ..=PLACE_FIELD))) = (self.cursors, last) {
            cursors.piece.store(self.stamp() | before << 30 | place, Relaxed);
        }
        Ok(passed)
    }

    #[inline(always)]
    fn number(&mut self, bytes: usize) -> Option<usize> {
        let mut number = 0;
        for index in 0..bytes {
            let rest = self.text.get(self.offset..).filter(|rest| !rest.is_empty())?;
            let (code, length) = characters::decode(rest, self.unit);
            self.offset += length;
            let byte = u8::try_from(code % characters::STRAY).ok()?;
            number |= usize::from(byte) << (8 * index);
        }
        Some(number)
    }

    #[inline(always)]
    fn read(&mut self) -> Option<Element<'a>> {
        let start = self.offset;
        let length = match self.number(1)? {
            0 => match self.number(2)? {
                0 => self.number(4).filter(|&length| length > 0)?,
                length => length,
            },
            length => length - 1,
        };
        let kind = if length == 0 {
            None
        } else {
            Some(self.number(1).filter(|kind| matches!(kind, 1 | 2 | 4..=9 | 12 | 13))? as u8)
        };
        let (end, passed) = characters::advance(self.text, self.offset, length.saturating_sub(1), self.unit);
        let fits = match kind {
            Some(WIDE) => passed % 2 == 0,
            Some(POSITIVE | NEGATIVE | DOUBLE) => passed <= 8,
            Some(POSITIVE_DECIMAL | NEGATIVE_DECIMAL) => (1..=9).contains(&passed),
            Some(FLOAT) => passed <= 4 || passed == 8,
            _ => true,
        };
        if !fits || passed != length.saturating_sub(1) {
            return None;
        }
        let payload = &self.text[self.offset..end];
        self.offset = end;
        Some(Element { whole: start..end, kind, payload })
    }

    pub fn total(mut self) -> Result<usize> {
        let Some(cursors) = self.cursors else { return self.pass(usize::MAX) };
        let word = cursors.count.load(Relaxed) ^ TOTAL_MARK ^ self.stamp();
        if word >> 58 == 0 {
            return Ok(word as usize);
        }
        let total = self.pass(usize::MAX)?;
        cursors.count.store(TOTAL_MARK | self.stamp() | total as u64, Relaxed);
        Ok(total)
    }

    /// The element with so many before it. Those must be valid too.
    pub fn after(&mut self, count: usize) -> Result<Option<Element<'a>>> {
        self.pass(count)?;
        self.next().transpose()
    }
}

impl<'a> Iterator for Elements<'a> {
    type Item = Result<Element<'a>>;

    fn next(&mut self) -> Option<Result<Element<'a>>> {
        if self.offset >= self.text.len() {
            return None;
        }
        let Some(element) = self.read() else {
            self.offset = self.text.len();
            return Some(Err(malformed()));
        };
        Some(Ok(element))
    }
}

impl Element<'_> {
    /// Undefined if it is omitted.
    pub fn value(&self, context: &Context) -> Result<Value> {
        let Some(kind) = self.kind else { return Ok(Value::UNDEFINED) };
        if matches!(kind, NARROW | 12 | 13) {
            return Ok(Value::string(self.payload));
        }
        let bytes = super::octets::octets(self.payload, context).map_err(|_| malformed())?;
        let integer = |bytes: &[u8]| bytes.iter().rfold(-i64::from(kind % 2), |sum, &byte| sum << 8 | i64::from(byte));
        // The short forms of a double leave out its low bytes.
        let bits = |width: usize| {
            bytes
                .iter()
                .rfold(0u64, |sum, &byte| sum << 8 | u64::from(byte))
                .checked_shl(8 * width.saturating_sub(bytes.len()) as u32)
                .unwrap_or(0)
        };
        Ok(match (kind, &*bytes) {
            (WIDE, _) => {
                let mut text = Vec::new();
                for &pair in bytes.as_chunks().0 {
                    characters::push(&mut text, u16::from_le_bytes(pair).into(), Unit::Utf16);
                }
                text.into()
            }
            (POSITIVE | NEGATIVE, bytes) => exact_integer(integer(bytes), context),
            (POSITIVE_DECIMAL | NEGATIVE_DECIMAL, [scale, rest @ ..]) => {
                number::Decimal { significand: integer(rest), exponent: (*scale as i8).into() }
                    .to_value(context.dialect)?
            }
            (FLOAT, bytes) if bytes.len() <= 4 => Value::double(f32::from_bits(bits(4) as u32).into()),
            _ => Value::double(f64::from_bits(bits(8))),
        })
    }
}

/// The element at an index from 0, or none.
pub fn list_element(list: &Value, index: usize, context: &Context) -> Result<Value> {
    Elements::new(list, &list.text(), context)
        .after(index)?
        .map_or(Ok(Value::UNDEFINED), |element| element.value(context))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtins::positions;
    use crate::builtins::strings::pieces;
    use crate::mode::{Charset, Dialect};
    use crate::text::samples;

    #[test]
    fn cursors_change_no_result() {
        let mut random = fastrand::Rng::with_seed(12);
        let contexts = [Dialect::Gtm, Dialect::ObjectScript].map(|dialect| Context::new(Charset::Utf8, dialect));
        for _ in 0..200 {
            let mut used = Value::EMPTY;
            for _ in 0..60 {
                let (context, index) = (&contexts[random.usize(..8).min(1)], random.usize(..20));
                let (unit, mut more) = (context.unit(), Vec::new());
                match random.usize(..60) {
                    0 => more = samples::text(&mut random, 1, unit),
                    1 => drop(used.overwrite(random.usize(..20), OMITTED)),
                    2..6 => push(&mut more, &samples::text(&mut random, 3, unit).into(), unit),
                    6..24 => push(&mut more, &Value::integer(random.i64(0..140)), unit),
                    _ => {}
                }
                if !more.is_empty() {
                    used.append(&more);
                }
                let question = random.usize(..6);
                let answer = |list: &Value| match question {
                    0 => format!("{:?}", pieces::piece(list, &[POSITIVE], index as i64, index as i64, unit)),
                    1 => format!("{}", positions::length(list, unit)),
                    2 => format!("{:?}", Elements::new(list, &list.text(), context).total().ok()),
                    _ => format!("{:?}", list_element(list, index, context).ok()),
                };
                assert_eq!(answer(&used), answer(&Value::string(&used.text())));
            }
        }
    }
}
