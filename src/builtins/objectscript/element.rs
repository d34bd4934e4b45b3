//! The bytes of a list: for each element a length, a type and a payload.
//!
//! A list is read in place, as the characters that hold its bytes, so that a walk by `$LISTNEXT` is linear.

use std::ops::Range;

use super::octets::{exact_integer, push_octets};
use crate::builtins::Context;
use crate::fault::{Code, Fault, Result};
use crate::mode::Unit;
use crate::text::characters;
use crate::value::{Value, View, number};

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
    let integer = |prefix: &[u8], integer: i64| {
        let length = 8 - (if integer < 0 { integer.leading_ones() } else { integer.leading_zeros() }) as usize / 8;
        [prefix, &integer.to_le_bytes()[..length]].concat()
    };
    let (kind, payload) = match value.view() {
        View::Undefined => return list.extend_from_slice(OMITTED),
        View::Integer(whole) => (if whole < 0 { NEGATIVE } else { POSITIVE }, integer(&[], whole)),
        View::Decimal { significand, exponent } => {
            let scale = exponent.min(i8::MAX.into());
            let significand = significand.saturating_mul(10i64.saturating_pow((exponent - scale) as u32));
            (if significand < 0 { NEGATIVE_DECIMAL } else { POSITIVE_DECIMAL }, integer(&[scale as u8], significand))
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

#[derive(Clone)]
pub struct Elements<'a> {
    text: &'a [u8],
    pub offset: usize,
    unit: Unit,
}

impl<'a> Elements<'a> {
    pub fn new(list: &Value, text: &'a [u8], context: &Context) -> Elements<'a> {
        Elements { text, offset: 0, unit: if list.is_ascii() { Unit::Byte } else { context.unit() } }
    }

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

    pub fn total(self) -> Result<usize> {
        let mut count = 0;
        for element in self {
            element?;
            count += 1;
        }
        Ok(count)
    }

    /// The element with so many before it. Those must be valid too.
    pub fn after(&mut self, count: usize) -> Result<Option<Element<'a>>> {
        for element in self.by_ref().take(count) {
            element?;
        }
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
