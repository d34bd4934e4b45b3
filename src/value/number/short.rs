//! Numbers whose text is at most 15 bytes, written without a loop and in the form of [`Value::as_short`].

use super::Decimal;
use super::decimal::scaled;
use crate::value::Value;

const ZEROS: u64 = 0x3030_3030_3030_3030;
const EIGHT_DIGITS: u64 = 100_000_000;

/// A byte for each digit, the first lowest. All are worked out at once, in the lanes of one word.
#[inline(always)]
fn eight_digits(integer: u64) -> u64 {
    let fours = (integer / 10_000) | (integer % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

/// The text of a short string, or of a decimal number if it is as short.
#[inline(always)]
pub fn short_text(value: &Value) -> Option<(u128, usize)> {
    match value.as_integer().map(|integer| integer as u64) {
        None if value.is_short() => value.as_short(),
        Some(digit @ ..10) => Some(((digit | 0x30).into(), 1)),
        Some(integer @ ..EIGHT_DIGITS) => {
            let digits = eight_digits(integer);
            let zeros = digits.trailing_zeros() as usize / 8;
            Some((((digits | ZEROS) >> (8 * zeros)).into(), 8 - zeros))
        }
        _ => canonical(Decimal::of(value)?)?.as_short(),
    }
}

#[inline(never)]
fn canonical(number: Decimal) -> Option<Value> {
    fixed_point(number, usize::try_from(-number.exponent).ok()?, false)
}

/// A number with so many decimals, which are no fewer than it has. `zero` puts one before the point of a fraction.
#[inline(always)]
pub fn fixed_point(number: Decimal, places: usize, zero: bool) -> Option<Value> {
    let places = Some(places).filter(|&places| places < 15)?;
    let magnitude = scaled(number.significand, number.exponent + places as i32)?.unsigned_abs();
    if magnitude < EIGHT_DIGITS / 10 && (1..7).contains(&places) {
        let (text, length) = in_one_word(magnitude, places, zero);
        let signed = (u128::from(text) << 8 | u128::from(b'-'), length + 1);
        let (text, length) = if number.significand < 0 { signed } else { (text.into(), length) };
        return Some(Value::short(length, text));
    }
    let high = Some(magnitude / EIGHT_DIGITS).filter(|&high| high < EIGHT_DIGITS)?;
    let high = if high == 0 { 0 } else { eight_digits(high) };
    let digits = u128::from(high) | u128::from(eight_digits(magnitude % EIGHT_DIGITS)) << 64;
    let count = (16 - digits.trailing_zeros() as usize / 8).max(places + usize::from(zero || places == 0));
    let length = count + usize::from(places > 0) + usize::from(number.significand < 0);
    if length > 15 {
        return None;
    }
    let mut text = (digits | u128::from(ZEROS) << 64 | u128::from(ZEROS)) >> (8 * (16 - count));
    if places > 0 {
        let point = 8 * (count - places);
        let fraction = text & u128::MAX << point;
        text = (text ^ fraction) | u128::from(b'.') << point | fraction << 8;
    }
    Some(Value::short(length, if number.significand < 0 { text << 8 | u128::from(b'-') } else { text }))
}

/// [`fixed_point`] for up to seven digits, which with the point fit one word and need no shift across two.
#[inline(always)]
fn in_one_word(magnitude: u64, places: usize, zero: bool) -> (u64, usize) {
    let digits = eight_digits(magnitude);
    let length = 1 + (8 - digits.trailing_zeros() as usize / 8).max(places + usize::from(zero));
    let point = 8 * (8 - places);
    let fraction = (digits | ZEROS) & u64::MAX << point;
    let whole = (digits | ZEROS) ^ fraction;
    ((whole >> 8 | u64::from(b'.') << (point - 8) | fraction) >> (8 * (8 - length)), length)
}
