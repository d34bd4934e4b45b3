//! M's reading of numbers from text.

use super::decimal::{Decimal, fit};
use super::{Digits, to_text};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::value::Value;

/// Later digits can change neither dialect's result.
const ENOUGH: u128 = 10u128.pow(24);

/// The number at the start of `text`.
#[inline]
pub fn from_text(text: &[u8], dialect: Dialect) -> Result<Value> {
    leading_integer(text).map_or_else(|| read_in_full(text, dialect), |integer| Ok(integer.into()))
}

/// A value's numeric interpretation, if it is an integer or a string that plainly starts with one.
#[inline(always)]
pub fn whole(value: &Value) -> Option<i64> {
    value.as_integer().or_else(|| whole_of_other(value))
}

#[inline(never)]
fn whole_of_other(value: &Value) -> Option<i64> {
    match short_decimal(value) {
        Some(Decimal { significand, exponent }) => (exponent == 0).then_some(significand),
        None => leading_integer(value.as_bytes()?),
    }
}

/// A value's numeric interpretation, if it is a decimal number or a short string that plainly starts with one. It may
/// end in zeros.
#[inline(always)]
pub fn plain(value: &Value) -> Option<Decimal> {
    Decimal::of(value).or_else(|| short_decimal(value))
}

/// The number that a short string starts with, unless that has an exponent or any sign but one minus. The zeros that follow the text
/// end the loops.
#[inline(always)]
pub(super) fn short_decimal(value: &Value) -> Option<Decimal> {
    let (mut rest, mut number) = (value.as_short()?.0, Decimal { significand: 0, exponent: 0 });
    let sign = if rest as u8 == b'-' { -1 } else { 1 };
    if sign < 0 {
        rest >>= 8;
    }
    while let digit @ ..10 = (rest as u8).wrapping_sub(b'0') {
        (number.significand, rest) = (number.significand * 10 + i64::from(digit), rest >> 8);
    }
    if rest as u8 == b'.' {
        while let digit @ ..10 = ((rest >> 8) as u8).wrapping_sub(b'0') {
            (number.significand, rest) = (number.significand * 10 + i64::from(digit), rest >> 8);
            number.exponent -= 1;
        }
        rest >>= 8;
    }
    (!matches!(rest as u8, b'E' | b'e' | b'+' | b'-'))
        .then_some(Decimal { significand: sign * number.significand, ..number })
}

#[inline(always)]
fn leading_integer(text: &[u8]) -> Option<i64> {
    let (mut integer, mut digits) = (0, 0);
    while let (Some(&digit @ b'0'..=b'9'), ..18) = (text.get(digits), digits) {
        integer = integer * 10 + i64::from(digit - b'0');
        digits += 1;
    }
    (!matches!(text.get(digits), Some(b'0'..=b'9' | b'.' | b'E' | b'e' | b'+' | b'-'))).then_some(integer)
}

#[inline(never)]
fn read_in_full(text: &[u8], dialect: Dialect) -> Result<Value> {
    let signs = text.iter().take_while(|&&byte| matches!(byte, b'+' | b'-')).count();
    let negative = text[..signs].iter().filter(|&&byte| byte == b'-').count() % 2 == 1;
    let (mut magnitude, mut exponent, mut in_fraction, mut end) = (0u128, 0i64, false, signs);
    while let Some(&byte) = text.get(end) {
        match byte {
            b'0'..=b'9' if magnitude < ENOUGH => {
                magnitude = magnitude * 10 + u128::from(byte - b'0');
                exponent -= i64::from(in_fraction);
            }
            b'0'..=b'9' => exponent += i64::from(!in_fraction),
            b'.' if !in_fraction => in_fraction = true,
            _ => break,
        }
        end += 1;
    }
    let exponent = exponent.saturating_add(read_exponent(&text[end..], dialect)).clamp(-9999, 9999) as i32;
    fit(negative, magnitude, exponent, dialect).or_else(|overflow| {
        // ObjectScript reads as a double what is too large for a decimal.
        let double = format!("{magnitude}e{exponent}").parse().unwrap_or(f64::INFINITY);
        let fits = dialect == Dialect::ObjectScript && double.is_finite();
        if fits { Ok(Value::double(if negative { -double } else { double })) } else { Err(overflow) }
    })
}

fn read_exponent(text: &[u8], dialect: Dialect) -> i64 {
    let (sign, digits) = match text {
        [b'e', ..] if dialect == Dialect::Gtm => return 0,
        [b'E' | b'e', b'-', digits @ ..] => (-1, digits),
        [b'E' | b'e', b'+', digits @ ..] | [b'E' | b'e', digits @ ..] => (1, digits),
        _ => return 0,
    };
    let digits = digits.iter().take_while(|byte| byte.is_ascii_digit());
    sign * digits.fold(0i64, |sum, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()))
}

/// The number of which `text` is the canonical form.
pub fn from_canonical(text: &[u8], dialect: Dialect) -> Option<Value> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    if !matches!(unsigned.first()?, b'.' | b'1'..=b'9') {
        return (text == b"0").then(|| Value::integer(0));
    }
    if unsigned.len() <= 18 {
        return exact_from_canonical(unsigned, unsigned.len() < text.len());
    }
    if text.len() > 160 || !unsigned.iter().all(|byte| matches!(byte, b'.' | b'0'..=b'9')) {
        return None;
    }
    let number = from_text(text, dialect).ok()?;
    let is_double = matches!(number.view(), crate::value::View::Double(_));
    (!is_double && to_text(&number).as_bytes() == Some(text)).then_some(number)
}

/// The same for a text with no sign, no zero first, and no more digits than both dialects keep.
#[inline]
fn exact_from_canonical(text: &[u8], negative: bool) -> Option<Value> {
    let (mut magnitude, mut point) = (0, None);
    for (offset, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => magnitude = magnitude * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(offset),
            _ => return None,
        }
    }
    let significand = if negative { -magnitude } else { magnitude };
    match (point, text.last()) {
        (None, _) => Some(Value::integer(significand)),
        (Some(point), Some(b'1'..=b'9')) => Some(Value::decimal(significand, point as i32 + 1 - text.len() as i32)),
        _ => None,
    }
}

impl Digits {
    pub fn to_value(&self, dialect: Dialect) -> Result<Value> {
        from_text(&self.to_text().text(), dialect)
    }
}
