//! The decimal type. The gtm dialect keeps 18 digits and cuts the rest off; ObjectScript rounds to what an `i64` holds.

use std::cmp::Ordering;

use super::{Number, division_by_zero, overflow};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::value::Value;

/// Whole numbers of smaller magnitude are exact in both dialects.
pub const EXACT: i64 = 1_000_000_000_000_000_000;

const GTM_DIGITS: u32 = 18;
/// The powers of ten of the first digit of the smallest and largest numbers.
const GTM_POWERS: (i32, i32) = (-43, 46);
/// The range of the power of ten by which ObjectScript scales its significand.
const OBJECTSCRIPT_SCALES: (i32, i32) = (-128, 127);

static POWERS: [u128; 39] = {
    let mut powers = [1; 39];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// `significand` times ten to the `exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    pub significand: i64,
    pub exponent: i32,
}

#[inline(always)]
fn power(exponent: u32) -> u128 {
    POWERS[exponent as usize]
}

#[inline(always)]
fn digit_count(magnitude: u128) -> u32 {
    // 1233/4096 is just above the logarithm of 2.
    let guess = ((128 - magnitude.leading_zeros()) * 1233) >> 12;
    guess + u32::from(magnitude >= power(guess))
}

/// `magnitude` without its last `digits` digits.
#[inline(always)]
fn cut(magnitude: u64, digits: u32) -> u64 {
    if digits > 19 { 0 } else { magnitude / power(digits) as u64 }
}

impl Decimal {
    #[inline(always)]
    fn magnitude(self) -> u64 {
        self.significand.unsigned_abs()
    }

    #[inline(always)]
    fn digits(self) -> u32 {
        digit_count(self.magnitude().into())
    }

    pub fn to_value(self, dialect: Dialect) -> Result<Value> {
        fit(self.significand < 0, self.magnitude().into(), self.exponent, dialect)
    }

    /// The whole part, held to the range of an `i64`.
    pub fn to_integer(self) -> i64 {
        match u32::try_from(self.exponent) {
            Ok(zeros) => self.significand.saturating_mul(10i64.saturating_pow(zeros)),
            Err(_) => cut(self.magnitude(), self.exponent.unsigned_abs()) as i64 * self.significand.signum(),
        }
    }

    #[inline]
    pub fn round(self, places: i64) -> Decimal {
        let excess = (-i64::from(self.exponent)).saturating_sub(places).min(21);
        if excess <= 0 {
            return self;
        }
        let magnitude = ((cut(self.magnitude(), excess as u32 - 1) + 5) / 10) as i64;
        Decimal { significand: magnitude * self.significand.signum(), exponent: self.exponent + excess as i32 }
    }

    #[inline]
    pub fn compare(self, other: Decimal) -> Ordering {
        // A shift of 19 digits already outweighs any significand.
        let scaled =
            |number: Decimal, shift: i32| i128::from(number.significand) * power(shift.clamp(0, 19) as u32) as i128;
        scaled(self, self.exponent - other.exponent).cmp(&scaled(other, other.exponent - self.exponent))
    }
}

/// The value nearest to a number that the dialect can hold.
#[inline(always)]
pub fn fit(negative: bool, magnitude: u128, exponent: i32, dialect: Dialect) -> Result<Value> {
    if magnitude < EXACT as u128 {
        return normalise(negative, magnitude as u64, exponent, dialect);
    }
    let excess = digit_count(magnitude) - GTM_DIGITS;
    if dialect == Dialect::Gtm {
        return normalise(negative, (magnitude / power(excess)) as u64, exponent + excess as i32, dialect);
    }
    let rounded = |digits: u32| (magnitude + power(digits) / 2) / power(digits);
    let excess = excess - u32::from(rounded(excess - 1) <= i64::MAX as u128 + u128::from(negative));
    normalise(negative, rounded(excess) as u64, exponent + excess as i32, dialect)
}

/// Gives a number whose digits fit its one form, and checks its range.
#[inline(always)]
fn normalise(negative: bool, mut magnitude: u64, mut exponent: i32, dialect: Dialect) -> Result<Value> {
    let signed = |magnitude: u64| if negative { (magnitude as i64).wrapping_neg() } else { magnitude as i64 };
    if exponent == 0 || magnitude == 0 {
        return Ok(Value::integer(signed(magnitude)));
    }
    if magnitude.is_multiple_of(10) {
        for (zeros, factor) in [(16, 10u64.pow(16)), (8, 100_000_000), (4, 10_000), (2, 100), (1, 10)] {
            if magnitude.is_multiple_of(factor) {
                magnitude /= factor;
                exponent += zeros;
            }
        }
    }
    if (GTM_POWERS.0..0).contains(&exponent) {
        return Ok(Value::decimal(signed(magnitude), exponent));
    }
    normalise_far(Decimal { significand: signed(magnitude), exponent }, dialect)
}

fn normalise_far(number: Decimal, dialect: Dialect) -> Result<Value> {
    let Decimal { significand, exponent } = number;
    let scaled = |zeros: i32| significand.checked_mul(10i64.checked_pow(zeros.try_into().ok()?)?);
    if let Some(integer) = scaled(exponent) {
        return Ok(Value::integer(integer));
    }
    let first = exponent + number.digits() as i32 - 1;
    let (least, most) = OBJECTSCRIPT_SCALES;
    match dialect {
        Dialect::Gtm if first > GTM_POWERS.1 => Err(overflow(dialect)),
        Dialect::Gtm if first < GTM_POWERS.0 => Ok(Value::integer(0)),
        Dialect::ObjectScript if exponent > most && scaled(exponent - most).is_none() => Err(overflow(dialect)),
        Dialect::ObjectScript if exponent < least => number.round((-least).into()).to_value(dialect),
        _ => Ok(Value::decimal(significand, exponent)),
    }
}

/// As in GT.M, the digits of the smaller operand that lie beyond the larger one's 18 take no part.
#[inline(always)]
pub fn add(left: Decimal, right: Decimal, subtract: bool, dialect: Dialect) -> Result<Value> {
    let (mut high, mut low) = ((left, left.significand < 0), (right, (right.significand < 0) != subtract));
    if high.0.exponent < low.0.exponent {
        (high, low) = (low, high);
    }
    let gap = high.0.exponent.abs_diff(low.0.exponent);
    let (mut shift, mut lesser) = (gap.min(19), low.0.magnitude());
    let mut greater = u128::from(high.0.magnitude()) * u128::from(power(shift) as u64);
    if greater == 0 {
        shift = gap;
    } else if dialect == Dialect::Gtm && (greater >= EXACT as u128 || lesser >= EXACT as u64) {
        return add_wide(high, low);
    } else if shift < gap {
        shift = gap.min(38 - high.0.digits());
        greater = u128::from(high.0.magnitude()) * power(shift);
        lesser = cut(lesser, gap - shift);
    }
    let (lesser, exponent) = (u128::from(lesser), high.0.exponent - shift as i32);
    let magnitude = if high.1 == low.1 { greater + lesser } else { greater.abs_diff(lesser) };
    fit(if greater > lesser { high.1 } else { low.1 }, magnitude, exponent, dialect)
}

#[inline]
fn add_wide(left: (Decimal, bool), right: (Decimal, bool)) -> Result<Value> {
    let top =
        |number: Decimal| if number.significand == 0 { i32::MIN } else { number.exponent + number.digits() as i32 };
    let exponent = top(left.0).max(top(right.0)) - GTM_DIGITS as i32;
    let aligned = |(number, negative): (Decimal, bool)| {
        let magnitude = match number.exponent - exponent {
            shift @ 0.. => number.magnitude() * power(shift.min(18) as u32) as u64,
            shift => cut(number.magnitude(), shift.unsigned_abs()),
        };
        if negative { -(magnitude as i64) } else { magnitude as i64 }
    };
    let sum = aligned(left) + aligned(right);
    let carry = sum.abs() >= EXACT;
    let magnitude = if carry { sum.unsigned_abs() / 10 } else { sum.unsigned_abs() };
    normalise(sum < 0, magnitude, exponent + i32::from(carry), Dialect::Gtm)
}

#[inline(always)]
pub fn multiply(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let magnitude = u128::from(left.magnitude()) * u128::from(right.magnitude());
    fit((left.significand ^ right.significand) < 0, magnitude, left.exponent + right.exponent, dialect)
}

/// The magnitude of a quotient, cut off after more digits than the dialect needs, and its exponent.
#[inline(always)]
fn quotient(left: Decimal, right: Decimal, dialect: Dialect) -> Result<(u128, i32)> {
    if right.significand == 0 {
        return Err(division_by_zero());
    }
    let shift = GTM_DIGITS + right.digits() - left.digits();
    let (dividend, divisor) = (u128::from(left.magnitude()) * power(shift), u128::from(right.magnitude()));
    let (whole, exponent) = (dividend / divisor, left.exponent - right.exponent - shift as i32);
    if dialect == Dialect::Gtm {
        let long = whole >= EXACT as u128;
        return Ok((if long { whole as u64 / 10 } else { whole as u64 }.into(), exponent + i32::from(long)));
    }
    Ok((whole * 100 + (dividend - whole * divisor) * 100 / divisor, exponent - 2))
}

#[inline(always)]
pub fn divide(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let (magnitude, exponent) = quotient(left, right, dialect)?;
    fit((left.significand ^ right.significand) < 0, magnitude, exponent, dialect)
}

pub fn integer_divide(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let (magnitude, exponent) = quotient(left, right, dialect)?;
    let whole = magnitude / power((-exponent).clamp(0, 38) as u32);
    fit((left.significand ^ right.significand) < 0, whole, exponent.max(0), dialect)
}

/// GT.M works out `left-(right*floor(left/right))` step by step, and each step loses what 18 digits cannot hold.
pub fn modulo(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let gap = left.exponent - right.exponent;
    if dialect == Dialect::ObjectScript && right.significand != 0 && gap >= -19 {
        let divisor = i128::from(right.significand) * power((-gap).max(0) as u32) as i128;
        let rest = (0..gap).fold(i128::from(left.significand) % divisor, |rest, _| rest * 10 % divisor);
        let rest = if rest != 0 && (rest < 0) != (divisor < 0) { rest + divisor } else { rest };
        return fit(rest < 0, rest.unsigned_abs(), left.exponent.min(right.exponent), dialect);
    }
    let decimal = |value: Value| match Number::of(&value, dialect)? {
        Number::Decimal(decimal) => Ok(decimal),
        Number::Double(_) => Err(overflow(dialect)),
    };
    let ratio = decimal(divide(left, right, dialect)?)?;
    let mut floor = decimal(integer_divide(left, right, dialect)?)?;
    if ratio.significand < 0 && ratio.exponent < 0 {
        floor = decimal(add(floor, Decimal { significand: 1, exponent: 0 }, true, dialect)?)?;
    }
    add(left, decimal(multiply(floor, right, dialect)?)?, true, dialect)
}
