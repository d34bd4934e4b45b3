//! Roots, powers, logarithms and trigonometry.

use crate::builtins::{Builtin, Call};
use crate::fault::Result;
use crate::value::number::transcendental::{Function, Function::*, evaluate};
use crate::value::{Value, number};

macro_rules! row {
    ($name:literal, $function:expr, $summary:literal, $example:literal, $result:literal) => {
        Builtin::new($name, "(number)", |call| apply($function, call)).about($summary, &[($example, $result)])
    };
}

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZABS", "(number)", absolute).about("The absolute value.", &[("write $zabs(-2.5)", "2.5")]),
    Builtin::new("ZPOWER", "(number,exponent)", |call| {
        number::power(call.value(0), call.value(1), call.context.dialect)
    })
    .about("The same as **.", &[("write $zpower(2,10)", "1024")]),
    row!("ZSQR", SquareRoot, "The square root.", "write $zsqr(144)", "12"),
    row!("ZEXP", Exponential, "e to a power.", "write $zexp(1)", "2.71828182845904523"),
    row!("ZLN", NaturalLogarithm, "The natural logarithm.", "write $zln(1)", "0"),
    row!("ZLOG", CommonLogarithm, "The logarithm to base 10.", "write $zlog(1000)", "3"),
    row!("ZSIN", Sine, "The sine of radians.", "write $justify($zsin(1),0,4)", "0.8415"),
    row!("ZCOS", Cosine, "The cosine of radians.", "write $zcos(0)", "1"),
    row!("ZTAN", Tangent, "The tangent of radians.", "write $justify($ztan(1),0,4)", "1.5574"),
    row!("ZCOT", Cotangent, "The cotangent of radians.", "write $justify($zcot(1),0,4)", "0.6421"),
    row!("ZSEC", Secant, "The secant of radians.", "write $zsec(0)", "1"),
    row!("ZCSC", Cosecant, "The cosecant of radians.", "write $justify($zcsc(1),0,4)", "1.1884"),
    row!("ZARCSIN", ArcSine, "The angle of a sine, in radians.", "write $justify($zarcsin(1),0,4)", "1.5708"),
    row!("ZARCCOS", ArcCosine, "The angle of a cosine, in radians.", "write $zarccos(1)", "0"),
    row!("ZARCTAN", ArcTangent, "The angle of a tangent, in radians.", "write $justify($zarctan(1),0,4)", "0.7854"),
];

fn apply(function: Function, call: &Call) -> Result<Value> {
    call.context.meter.spend(256)?;
    evaluate(function, call.value(0), call.context.dialect)
}

pub fn absolute(call: &mut Call) -> Result<Value> {
    let (value, dialect) = (call.value(0), call.context.dialect);
    if number::to_double(value, dialect)?.is_sign_negative() {
        number::negate(value, dialect)
    } else {
        number::from_value(value, dialect)
    }
}

/// The whole number next to the argument: below it for a `side` of -1, and above it for 1.
pub fn whole(call: &Call, side: i64) -> Result<Value> {
    let (value, dialect) = (call.value(0), call.context.dialect);
    let cut = number::integer_divide(value, &Value::integer(1), dialect)?;
    match number::compare(value, &cut, dialect)? {
        _ if value.is_empty() => Ok(Value::EMPTY),
        order if order == Some(side.cmp(&0)) => number::add(&cut, &side.into(), dialect),
        _ => Ok(cut),
    }
}
