//! The decimal type. The gtm dialect keeps 18 digits and cuts the rest off; ObjectScript rounds to what an `i64` holds.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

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

/// `significand` with so many zeros after it, if that fits.
#[inline(always)]
pub(super) fn scaled(significand: i64, zeros: i32) -> Option<i64> {
    significand.checked_mul(*POWERS[..19].get(zeros as usize)? as i64)
}

/// The significands at the lower of the two exponents, if neither then has more than 18 digits; and that exponent.
#[inline(always)]
fn aligned(left: Decimal, right: Decimal) -> Option<(i64, i64, i32)> {
    let exponent = left.exponent.min(right.exponent);
    let align = |number: Decimal| {
        scaled(number.significand, number.exponent - exponent).filter(|&whole| -EXACT < whole && whole < EXACT)
    };
    Some((align(left)?, align(right)?, exponent))
}

impl Decimal {
    /// `None` unless the value is an integer or a decimal already.
    #[inline(always)]
    pub fn of(value: &Value) -> Option<Decimal> {
        value.as_decimal().map(|(significand, exponent)| Decimal { significand, exponent })
    }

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
        normalise(negative, magnitude as u64, exponent, dialect)
    } else {
        shorten(negative, magnitude, exponent, dialect)
    }
}

/// [`fit`] for a number that is in one word.
#[inline(always)]
pub(super) fn fit_word(significand: i64, exponent: i32, dialect: Dialect) -> Result<Value> {
    match significand {
        _ if significand <= -EXACT || EXACT <= significand => {
            shorten(significand < 0, significand.unsigned_abs().into(), exponent, dialect)
        }
        _ => one_form(significand, exponent, dialect),
    }
}

#[inline(never)]
fn shorten(negative: bool, magnitude: u128, exponent: i32, dialect: Dialect) -> Result<Value> {
    let excess = digit_count(magnitude) - GTM_DIGITS;
    if dialect == Dialect::Gtm {
        return normalise(negative, (magnitude / power(excess)) as u64, exponent + excess as i32, dialect);
    }
    let rounded = |digits: u32| (magnitude + power(digits) / 2) / power(digits);
    let excess = excess - u32::from(rounded(excess - 1) <= i64::MAX as u128 + u128::from(negative));
    normalise(negative, rounded(excess) as u64, exponent + excess as i32, dialect)
}

#[inline(always)]
fn normalise(negative: bool, magnitude: u64, exponent: i32, dialect: Dialect) -> Result<Value> {
    one_form(if negative { (magnitude as i64).wrapping_neg() } else { magnitude as i64 }, exponent, dialect)
}

/// Gives a number whose digits fit its one form, and checks its range.
#[inline(always)]
fn one_form(significand: i64, exponent: i32, dialect: Dialect) -> Result<Value> {
    if (GTM_POWERS.0..0).contains(&exponent) && significand % 10 != 0 {
        Ok(Value::decimal(significand, exponent))
    } else if exponent == 0 {
        Ok(Value::integer(significand))
    } else {
        without_zeros(significand, exponent, dialect)
    }
}

#[inline(never)]
fn without_zeros(significand: i64, mut exponent: i32, dialect: Dialect) -> Result<Value> {
    // Times the inverse of 5^n, a multiple of 10^n is its quotient with n zero bits after it, and all else is larger.
    const fn step(zeros: u32) -> (u32, u64, u64) {
        (zeros, 0xcccc_cccc_cccc_cccd_u64.wrapping_pow(zeros), u64::MAX / 10u64.pow(zeros))
    }
    let mut magnitude = significand.unsigned_abs();
    let mut strip = |(zeros, inverse, most): (u32, u64, u64)| {
        let quotient = magnitude.wrapping_mul(inverse).rotate_right(zeros);
        exponent += select_unpredictable(quotient <= most, zeros as i32, 0);
        magnitude = select_unpredictable(quotient <= most, quotient, magnitude);
    };
    if significand % 10_000 == 0 {
        const { [step(16), step(8), step(4)] }.into_iter().for_each(&mut strip);
    }
    const { [step(2), step(1)] }.into_iter().for_each(strip);
    let significand = (magnitude as i64).wrapping_mul(significand.signum());
    match scaled(significand, exponent) {
        Some(integer) => Ok(Value::integer(integer)),
        None if significand == 0 => Ok(Value::integer(0)),
        None if (GTM_POWERS.0..0).contains(&exponent) => Ok(Value::decimal(significand, exponent)),
        None => within_range(Decimal { significand, exponent }, dialect),
    }
}

#[cold]
fn within_range(number: Decimal, dialect: Dialect) -> Result<Value> {
    let Decimal { significand, exponent } = number;
    let first = exponent + number.digits() as i32 - 1;
    let (least, most) = OBJECTSCRIPT_SCALES;
    match dialect {
        Dialect::Gtm if first > GTM_POWERS.1 => Err(overflow(dialect)),
        Dialect::Gtm if first < GTM_POWERS.0 => Ok(Value::integer(0)),
        Dialect::ObjectScript if exponent > most && scaled(significand, exponent - most).is_none() => {
            Err(overflow(dialect))
        }
        Dialect::ObjectScript if exponent < least => number.round((-least).into()).to_value(dialect),
        _ => Ok(Value::decimal(significand, exponent)),
    }
}

#[inline(always)]
pub fn add<const SUBTRACTS: bool>(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    match aligned(left, right) {
        Some((left, right, exponent)) => {
            fit_word(if SUBTRACTS { left - right } else { left + right }, exponent, dialect)
        }
        None if dialect == Dialect::Gtm => add_and_cut::<SUBTRACTS>(left, right),
        None => add_and_round(left, right, SUBTRACTS),
    }
}

/// As in GT.M, the digits of the smaller operand that lie beyond the larger one's 18 take no part.
#[inline(never)]
fn add_and_cut<const SUBTRACTS: bool>(left: Decimal, right: Decimal) -> Result<Value> {
    let top = |number: Decimal| if number.significand == 0 { -999 } else { number.exponent + number.digits() as i32 };
    let exponent = top(left).max(top(right)) - GTM_DIGITS as i32;
    let [left, right] = [left, right].map(|number| match number.exponent - exponent {
        shift @ 0.. => number.significand * power(shift.min(18) as u32) as i64,
        shift => cut(number.magnitude(), shift.unsigned_abs()) as i64 * number.significand.signum(),
    });
    let sum = if SUBTRACTS { left - right } else { left + right };
    let carries = sum.abs() >= EXACT;
    one_form(if carries { sum / 10 } else { sum }, exponent + i32::from(carries), Dialect::Gtm)
}

#[inline(never)]
fn add_and_round(left: Decimal, right: Decimal, subtracts: bool) -> Result<Value> {
    let (mut high, mut low) = ((left, left.significand < 0), (right, (right.significand < 0) != subtracts));
    if high.0.exponent < low.0.exponent {
        (high, low) = (low, high);
    }
    let gap = high.0.exponent.abs_diff(low.0.exponent);
    let shift = if high.0.significand == 0 { gap } else { gap.min(38 - high.0.digits()) };
    let greater = u128::from(high.0.magnitude()) * power(shift.min(38));
    let lesser = u128::from(cut(low.0.magnitude(), gap - shift));
    let magnitude = if high.1 == low.1 { greater + lesser } else { greater.abs_diff(lesser) };
    fit(if greater > lesser { high.1 } else { low.1 }, magnitude, high.0.exponent - shift as i32, Dialect::ObjectScript)
}

#[inline(always)]
pub fn multiply(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let (product, exponent) =
        (i128::from(left.significand) * i128::from(right.significand), left.exponent + right.exponent);
    match i64::try_from(product) {
        Ok(product) => fit_word(product, exponent, dialect),
        Err(_) => shorten(product < 0, product.unsigned_abs(), exponent, dialect),
    }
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
    let zeros = (right.significand.trailing_zeros()).min(18);
    if right.significand == power(zeros) as i64 {
        return fit_word(left.significand, left.exponent - right.exponent - zeros as i32, dialect);
    }
    divide_in_full(left, right, dialect)
}

#[inline(never)]
fn divide_in_full(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let (magnitude, exponent) = quotient(left, right, dialect)?;
    fit((left.significand ^ right.significand) < 0, magnitude, exponent, dialect)
}

#[inline(always)]
pub fn integer_divide(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    match aligned(left, right) {
        Some((left, right, _)) if right != 0 => Ok(Value::integer(left / right)),
        _ => integer_divide_in_full(left, right, dialect),
    }
}

#[inline(never)]
fn integer_divide_in_full(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    let (magnitude, exponent) = quotient(left, right, dialect)?;
    let whole = magnitude / power((-exponent).clamp(0, 38) as u32);
    fit((left.significand ^ right.significand) < 0, whole, exponent.max(0), dialect)
}

/// GT.M works out `left-(right*floor(left/right))` step by step, and each step loses what 18 digits cannot hold.
pub fn modulo(left: Decimal, right: Decimal, dialect: Dialect) -> Result<Value> {
    // Below this no step loses a digit, whatever the signs.
    const SMALL: i64 = EXACT / 1000;
    match aligned(left, right) {
        Some((left @ 0.., right @ 1.., exponent)) => return one_form(left % right, exponent, dialect),
        Some((left, right, exponent @ -18..=0)) if right != 0 && left.abs().max(right.abs()) < SMALL => {
            return one_form((left % right + right) % right, exponent, dialect);
        }
        _ => {}
    }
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
        floor = decimal(add::<true>(floor, Decimal { significand: 1, exponent: 0 }, dialect)?)?;
    }
    add::<true>(left, decimal(multiply(floor, right, dialect)?)?, dialect)
}
