//! Roots, powers, logarithms and trigonometry, worked out with digits to spare so that all 19 are right.

use astro_float::{BigFloat, Consts, Radix, RoundingMode};

use super::{Decimal, Number, from_text, overflow, to_decimal};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::value::{Value, View};

const BITS: usize = 192;
const ROUNDING: RoundingMode = RoundingMode::ToEven;

#[derive(Clone, Copy)]
pub enum Function {
    SquareRoot,
    Exponential,
    NaturalLogarithm,
    CommonLogarithm,
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Secant,
    Cosecant,
    ArcSine,
    ArcCosine,
    ArcTangent,
    Power(Decimal),
}

/// The function of a double is a double, and that of a decimal a decimal.
pub fn evaluate(function: Function, argument: &Value, dialect: Dialect) -> Result<Value> {
    match Number::of(argument, dialect)? {
        Number::Decimal(decimal) => apply(function, decimal, dialect),
        Number::Double(double) => match in_binary(function, double) {
            result if !result.is_finite() && double.is_finite() => Err(no_result(function, result)),
            result => Ok(Value::double(result)),
        },
    }
}

fn no_result(function: Function, estimate: f64) -> Fault {
    match function {
        Function::Exponential | Function::Power(_) if estimate.is_infinite() => overflow(Dialect::ObjectScript),
        Function::Cotangent | Function::Cosecant => super::division_by_zero(),
        _ => code::NEGFRACPWR.because("the argument is outside the function's domain"),
    }
}

fn in_binary(function: Function, argument: f64) -> f64 {
    match function {
        Function::SquareRoot => argument.sqrt(),
        Function::Exponential => argument.exp(),
        Function::NaturalLogarithm => argument.ln(),
        Function::CommonLogarithm => argument.log10(),
        Function::Sine => argument.sin(),
        Function::Cosine => argument.cos(),
        Function::Tangent => argument.tan(),
        Function::Cotangent => argument.tan().recip(),
        Function::Secant => argument.cos().recip(),
        Function::Cosecant => argument.sin().recip(),
        Function::ArcSine => argument.asin(),
        Function::ArcCosine => argument.acos(),
        Function::ArcTangent => argument.atan(),
        Function::Power(exponent) => argument.powf(Number::Decimal(exponent).to_double()),
    }
}

pub(super) fn apply(function: Function, argument: Decimal, dialect: Dialect) -> Result<Value> {
    // The estimate keeps results that are far out of range, which would take long, from the precise working.
    let estimate = in_binary(function, Number::Decimal(argument).to_double());
    if !estimate.is_finite() {
        return Err(no_result(function, estimate));
    }
    if matches!(function, Function::Exponential | Function::Power(_)) && !(1e-150..1e150).contains(&estimate.abs()) {
        return to_decimal(estimate, dialect);
    }
    let mut constants = Consts::new().map_err(|_| code::MEMORY.because("there is no memory for the calculation"))?;
    let result = precisely(function, argument, &mut constants);
    if result.is_nan() || result.is_inf() {
        return Err(no_result(function, f64::NAN));
    }
    let text = result.format(Radix::Dec, ROUNDING, &mut constants).map_err(|_| no_result(function, f64::NAN))?;
    // Rounding comes first, so that the gtm dialect does not cut 1.999… down.
    let rounded = from_text(text.as_bytes(), Dialect::ObjectScript)?;
    match rounded.view() {
        View::Double(_) => Err(overflow(dialect)),
        _ => from_text(&rounded.text(), dialect),
    }
}

fn precisely(function: Function, argument: Decimal, constants: &mut Consts) -> BigFloat {
    let mut parse = |Decimal { significand, exponent }| {
        BigFloat::parse(&format!("{significand}e{exponent}"), Radix::Dec, BITS, ROUNDING, constants)
    };
    let number = parse(argument);
    match function {
        Function::Power(exponent) => {
            let power = parse(exponent);
            let logarithm = number.abs().ln(BITS, ROUNDING, constants);
            let magnitude = logarithm.mul(&power, BITS, ROUNDING).exp(BITS, ROUNDING, constants);
            let odd = exponent.exponent == 0 && exponent.significand % 2 != 0;
            if odd && argument.significand < 0 { magnitude.neg() } else { magnitude }
        }
        Function::SquareRoot => number.sqrt(BITS, ROUNDING),
        Function::Exponential => number.exp(BITS, ROUNDING, constants),
        Function::NaturalLogarithm => number.ln(BITS, ROUNDING, constants),
        Function::CommonLogarithm => {
            let ten = BigFloat::from_u8(10, BITS).ln(BITS, ROUNDING, constants);
            number.ln(BITS, ROUNDING, constants).div(&ten, BITS, ROUNDING)
        }
        Function::Sine => number.sin(BITS, ROUNDING, constants),
        Function::Cosine => number.cos(BITS, ROUNDING, constants),
        Function::Tangent => number.tan(BITS, ROUNDING, constants),
        Function::Cotangent => number.tan(BITS, ROUNDING, constants).reciprocal(BITS, ROUNDING),
        Function::Secant => number.cos(BITS, ROUNDING, constants).reciprocal(BITS, ROUNDING),
        Function::Cosecant => number.sin(BITS, ROUNDING, constants).reciprocal(BITS, ROUNDING),
        Function::ArcSine => number.asin(BITS, ROUNDING, constants),
        Function::ArcCosine => number.acos(BITS, ROUNDING, constants),
        Function::ArcTangent => number.atan(BITS, ROUNDING, constants),
    }
}
