//! The `**` operator.

use super::decimal::fit;
use super::transcendental::{self, Function};
use super::{Decimal, Number, divide, division_by_zero, double, multiply, overflow, round};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::system::arithmetic;
use crate::value::Value;

/// GT.M multiplies out whole exponents below this, and holds numbers below it with three decimals in a form of their own.
const GTM_SMALL: i64 = 1_000_000;

pub fn power(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    let (base, exponent) = match (Number::of(left, dialect)?, Number::of(right, dialect)?) {
        (Number::Decimal(base), Number::Decimal(exponent)) => (base, exponent),
        (base, exponent) => {
            return double::operate(base, exponent, |base, exponent| Ok(arithmetic::power(base, exponent)));
        }
    };
    match (base.significand.signum(), exponent.significand.signum(), dialect) {
        (0, 0.., Dialect::ObjectScript) | (0, 1, _) => return Ok(Value::integer(0)),
        (0, -1, Dialect::ObjectScript) => return Err(code::NEGFRACPWR.because("zero has no negative power")),
        (0, -1, _) => return Err(division_by_zero()),
        (-1, _, _) if exponent.exponent < 0 => return Err(complex()),
        _ => {}
    }
    let count = exponent.to_integer();
    let is_small = exponent.exponent >= 0 && count.unsigned_abs() < GTM_SMALL as u64;
    if dialect == Dialect::ObjectScript {
        let exact = u32::try_from(count).ok().filter(|_| is_small).and_then(|count| {
            (base.significand.unsigned_abs() as u128).checked_pow(count).filter(|&power| power < 1 << 126)
        });
        return match exact {
            Some(magnitude) => {
                fit(base.significand < 0 && count % 2 == 1, magnitude, base.exponent * count as i32, dialect)
            }
            None => transcendental::apply(Function::Power(exponent), base, dialect),
        };
    }
    match (is_small, count < 0) {
        (true, false) => multiply_out(base.to_value(dialect)?, count.unsigned_abs()),
        (true, true) => multiply_out(divide(&Value::integer(1), left, dialect)?, count.unsigned_abs()),
        (false, _) => through_binary(base, exponent),
    }
}

fn complex() -> Fault {
    code::NEGFRACPWR.because("a negative number has no fractional power")
}

fn multiply_out(mut square: Value, mut count: u64) -> Result<Value> {
    let mut product = Value::integer(1);
    loop {
        if count % 2 == 1 {
            product = multiply(&product, &square, Dialect::Gtm)?;
        }
        count /= 2;
        if count == 0 {
            return Ok(product);
        }
        square = multiply(&square, &square, Dialect::Gtm)?;
    }
}

/// GT.M's other powers are binary ones, whose last three digits show how they were scaled. The steps here and in
/// the two conversions below are fitted to its answers.
fn through_binary(base: Decimal, exponent: Decimal) -> Result<Value> {
    let negative = base.significand < 0 && exponent.exponent == 0 && exponent.significand % 2 != 0;
    let result = from_binary(negative, arithmetic::power(to_binary(base).abs(), to_binary(exponent)))?;
    // A short root of a small number is exact, as in `1000**(1/3)`.
    let degree = 1.0 / to_binary(exponent);
    if base.to_integer() <= GTM_SMALL && (2.0..64.0).contains(&degree.round()) && (degree - degree.round()).abs() < 1e-9
    {
        let root = round(&result, 3, Dialect::Gtm)?;
        if multiply_out(root.clone(), degree.round() as u64)?.identical(&base.to_value(Dialect::Gtm)?) {
            return Ok(root);
        }
    }
    Ok(result)
}

fn to_binary(number: Decimal) -> f64 {
    if number.exponent >= -3 && number.to_integer().unsigned_abs() < GTM_SMALL as u64 {
        return double::from_decimal(number);
    }
    let length = number.significand.unsigned_abs().ilog10() + 1;
    let digits = (u128::from(number.significand.unsigned_abs()) * 10u128.pow(18) / 10u128.pow(length)) as u64;
    let scaled = |half: u64, mut power: i32| {
        let mut binary = half as f64;
        while power != 0 {
            let step = power.clamp(-9, 9);
            let factor = f64::from(10u32.pow(step.unsigned_abs()));
            (binary, power) = (if step > 0 { binary * factor } else { binary / factor }, power - step);
        }
        binary
    };
    let power = number.exponent + length as i32;
    (scaled(digits / 1_000_000_000, power - 9) + scaled(digits % 1_000_000_000, power - 18))
        .copysign(number.significand as f64)
}

fn from_binary(negative: bool, mut binary: f64) -> Result<Value> {
    if binary >= 1e47 {
        return Err(overflow(Dialect::Gtm));
    }
    if binary < 1e-44 {
        return Ok(Value::integer(0));
    }
    let mut exponent = -9;
    while binary < 10.0 {
        (binary, exponent) = (binary * 1e5, exponent - 5);
    }
    while binary >= 1e16 {
        (binary, exponent) = (binary * 1e-5, exponent + 5);
    }
    while binary >= 1e9 {
        (binary, exponent) = (binary * 0.1, exponent + 1);
    }
    while binary < 1e8 {
        (binary, exponent) = (binary * 10.0, exponent - 1);
    }
    fit(negative, binary as u128 * 1_000_000_000 + (binary.fract() * 1e9) as u128, exponent, Dialect::Gtm)
}
