//! Arithmetic on values. Each function reads a string operand as M does, in the given dialect.

mod decimal;
mod double;
mod power;
mod read;
mod short;
#[cfg(test)]
mod tests;
pub mod transcendental;
mod write;

use std::cmp::Ordering;

pub use decimal::{Decimal, EXACT};
pub use double::to_decimal;
pub use power::power;
pub use read::{from_canonical, from_text, plain, whole};
pub use short::{fixed_point, short_text};
pub use write::{Digits, to_text};

use super::{Value, View};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;

/// A value's numeric interpretation, taken apart.
#[derive(Clone, Copy)]
pub enum Number {
    Decimal(Decimal),
    Double(f64),
}

impl Number {
    #[inline(always)]
    pub fn of(value: &Value, dialect: Dialect) -> Result<Number> {
        Decimal::of(value).map_or_else(|| Number::of_other(value, dialect), |decimal| Ok(Number::Decimal(decimal)))
    }

    fn of_other(value: &Value, dialect: Dialect) -> Result<Number> {
        match value.view() {
            View::Double(double) => Ok(Number::Double(double)),
            _ => Number::of(&from_other(value, dialect)?, dialect),
        }
    }

    pub fn to_double(self) -> f64 {
        match self {
            Number::Decimal(decimal) => double::from_decimal(decimal),
            Number::Double(double) => double,
        }
    }
}

/// The numeric interpretation: unary plus.
#[inline]
pub fn from_value(value: &Value, dialect: Dialect) -> Result<Value> {
    if value.is_number() { Ok(value.clone()) } else { from_other(value, dialect) }
}

#[inline(never)]
fn from_other(value: &Value, dialect: Dialect) -> Result<Value> {
    match read::short_decimal(value) {
        Some(Decimal { significand, exponent }) => decimal::fit_word(significand, exponent, dialect),
        None => from_text(&value.text(), dialect),
    }
}

/// The integer interpretation, held to the range of an `i64`.
#[inline]
pub fn to_integer(value: &Value, dialect: Dialect) -> Result<i64> {
    value.as_integer().map_or_else(|| truncate(value, dialect), Ok)
}

/// A script's position or count, held to the range of an `isize`. A cast would wrap it on a machine of 32 bits.
#[inline(always)]
pub fn narrow(integer: i64) -> isize {
    integer.clamp(isize::MIN as i64, isize::MAX as i64) as isize
}

fn truncate(value: &Value, dialect: Dialect) -> Result<i64> {
    if let Some(integer) = whole(value) {
        return Ok(integer);
    }
    Ok(match Number::of(value, dialect)? {
        Number::Decimal(decimal) => decimal.to_integer(),
        Number::Double(double) => double as i64,
    })
}

pub fn to_double(value: &Value, dialect: Dialect) -> Result<f64> {
    Number::of(value, dialect).map(Number::to_double)
}

#[inline]
pub fn is_true(value: &Value, dialect: Dialect) -> Result<bool> {
    if let Some(decimal) = plain(value) {
        return Ok(decimal.significand != 0);
    }
    Ok(match Number::of(value, dialect)? {
        Number::Decimal(decimal) => decimal.significand != 0,
        Number::Double(double) => double != 0.0,
    })
}

pub fn negate(value: &Value, dialect: Dialect) -> Result<Value> {
    match Number::of(value, dialect)? {
        Number::Decimal(Decimal { significand, exponent }) => {
            decimal::fit(significand > 0, significand.unsigned_abs().into(), exponent, dialect)
        }
        Number::Double(double) => Ok(Value::double(-double)),
    }
}

type DecimalOperator = fn(Decimal, Decimal, Dialect) -> Result<Value>;
type DoubleOperator = fn(f64, f64) -> Result<f64>;

/// Applies one of two forms of an operator: the binary one as soon as either operand is a double.
#[inline(always)]
fn operate(
    left: &Value,
    right: &Value,
    dialect: Dialect,
    decimal: DecimalOperator,
    binary: DoubleOperator,
) -> Result<Value> {
    match (Decimal::of(left), Decimal::of(right)) {
        (Some(left), Some(right)) => decimal(left, right, dialect),
        _ => convert_and_operate(left, right, dialect, decimal, binary),
    }
}

#[inline(never)]
fn convert_and_operate(
    left: &Value,
    right: &Value,
    dialect: Dialect,
    decimal: DecimalOperator,
    binary: DoubleOperator,
) -> Result<Value> {
    match (Number::of(left, dialect)?, Number::of(right, dialect)?) {
        (Number::Decimal(left), Number::Decimal(right)) => decimal(left, right, dialect),
        (left, right) => double::operate(left, right, binary),
    }
}

pub fn add(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    operate(left, right, dialect, decimal::add::<false>, |left, right| Ok(left + right))
}

pub fn subtract(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    operate(left, right, dialect, decimal::add::<true>, |left, right| Ok(left - right))
}

pub fn multiply(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    operate(left, right, dialect, decimal::multiply, |left, right| Ok(left * right))
}

pub fn divide(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    operate(left, right, dialect, decimal::divide, double::divide)
}

pub fn integer_divide(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    operate(left, right, dialect, decimal::integer_divide, |left, right| Ok(double::divide(left, right)?.trunc()))
}

pub fn modulo(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    operate(left, right, dialect, decimal::modulo, double::modulo)
}

/// `None` when an operand is NAN.
pub fn compare(left: &Value, right: &Value, dialect: Dialect) -> Result<Option<Ordering>> {
    Ok(match (Number::of(left, dialect)?, Number::of(right, dialect)?) {
        (Number::Decimal(left), Number::Decimal(right)) => Some(left.compare(right)),
        (Number::Double(left), Number::Double(right)) => left.partial_cmp(&right),
        (Number::Double(left), Number::Decimal(right)) => double::compare(left, right),
        (Number::Decimal(left), Number::Double(right)) => double::compare(right, left).map(Ordering::reverse),
    })
}

/// The number rounded half away from zero to `places` decimals, which may be negative.
pub fn round(value: &Value, places: i64, dialect: Dialect) -> Result<Value> {
    match Number::of(value, dialect)? {
        Number::Decimal(decimal) => decimal.round(places).to_value(dialect),
        Number::Double(double) if !double.is_finite() => Ok(Value::double(double)),
        Number::Double(double) => Digits::of_double(double).round(places).to_value(dialect),
    }
}

#[cold]
fn division_by_zero() -> Fault {
    code::DIVZERO.because("division by zero")
}

#[cold]
fn overflow(dialect: Dialect) -> Fault {
    let limit = if dialect == Dialect::Gtm { "1E47" } else { "9.22E145" };
    code::NUMOFLOW.because(format!("the number is too large: the limit is {limit}"))
}
