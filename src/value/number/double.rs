//! ObjectScript's `$DOUBLE` numbers, and where they meet decimals.

use std::cmp::Ordering;

use super::{Decimal, Digits, Number, division_by_zero, overflow};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Value, View};

pub fn from_decimal(Decimal { significand, exponent }: Decimal) -> f64 {
    match exponent {
        0 => significand as f64,
        // Both are exact as doubles, so their quotient is rounded once.
        -18..0 if significand.unsigned_abs() < 1 << 53 => {
            significand as f64 / 10i64.pow(exponent.unsigned_abs()) as f64
        }
        _ => format!("{significand}e{exponent}").parse().unwrap_or(f64::NAN),
    }
}

/// The decimal nearest to a double.
pub fn to_decimal(double: f64, dialect: Dialect) -> Result<Value> {
    if double.is_nan() {
        return Err(code::NEGFRACPWR.because("NAN has no decimal value"));
    }
    let digits = Digits::of(Number::Double(double)).ok_or_else(|| overflow(dialect))?;
    let value = digits.to_value(dialect)?;
    if matches!(value.view(), View::Double(_)) { Err(overflow(dialect)) } else { Ok(value) }
}

#[cold]
pub fn operate(left: Number, right: Number, operator: fn(f64, f64) -> Result<f64>) -> Result<Value> {
    let (left, right) = (left.to_double(), right.to_double());
    let result = operator(left, right)?;
    if result.is_infinite() && left.is_finite() && right.is_finite() {
        return Err(code::NUMOFLOW.because("the number is too large for a double"));
    }
    Ok(Value::double(result))
}

pub fn divide(left: f64, right: f64) -> Result<f64> {
    if right == 0.0 { Err(division_by_zero()) } else { Ok(left / right) }
}

pub fn modulo(left: f64, right: f64) -> Result<f64> {
    divide(left, right)?;
    let rest = left % right;
    Ok(if rest != 0.0 && (rest < 0.0) != (right < 0.0) { rest + right } else { rest })
}

/// Exact, so that `$DOUBLE(.1)` is greater than `.1`.
pub fn compare(double: f64, decimal: Decimal) -> Option<Ordering> {
    let order = double.partial_cmp(&from_decimal(decimal))?;
    Some(order.then_with(|| {
        let (left, right) = (Digits::of_double(double), Digits::of_decimal(decimal));
        let order = (left.point, &left.digits).cmp(&(right.point, &right.digits));
        if left.negative { order.reverse() } else { order }
    }))
}
