//! Reading and checking numbers, and doubles.

use super::illegal;
use crate::builtins::Parameter::{Optional, Value as Plain};
use crate::builtins::{Builtin, Call, bad_argument};
use crate::fault::Result;
use crate::mode::Dialect::{self, ObjectScript};
use crate::value::number::{self, Digits, Number};
use crate::value::{Value, View};

pub const ROWS: &[Builtin] = &[
    Builtin::new("NUMBER", "(text[,format[,least[,most]]])", validate).or(&["NUM"]).taking(&[Plain, Optional]).about(
        "The number that the text spells, or the empty string. The format has the decimal mark, the decimals to round to, \
         and I for integers only.",
        &[(r#"write $number("1.234,50",",")"#, "1234.5")],
    ),
    Builtin::new("INUMBER", "(text,codes[,fallback])", unformat).or(&["IN"]).about("Undoes $FNUMBER.", &[(r#"write $inumber("(1,200)",",P")"#, "-1200")]),
    Builtin::new("NORMALIZE", "(number,decimals)", |call| scaled(call.value(0), call.integer(1)?, call.context.dialect))
        .about("The number rounded, or with -1 cut to a whole one.", &[("write $normalize(2.345,2)", "2.35")]),
    Builtin::new("ISVALIDNUM", "(text[,decimals[,least[,most]]])", |call| is_valid(call, false)).taking(&[Plain, Optional]).about(
        "Whether all of the text is a number, within the range once it is rounded.",
        &[(r#"write $isvalidnum("1.5"),$isvalidnum("1x")"#, "10")],
    ),
    Builtin::new("ISVALIDDOUBLE", "(text[,decimals[,least[,most]]])", |call| is_valid(call, true)).taking(&[Plain, Optional]).about(
        "$ISVALIDNUM, which also takes INF and NAN.",
        &[(r#"write $isvaliddouble("INF")"#, "1")],
    ),
    Builtin::new("DOUBLE", "(number)", double).about("The nearest IEEE double. Arithmetic with a double gives a double.", &[("write $double(.1)", ".10000000000000000556")]),
    Builtin::new("DECIMAL", "(number[,digits])", decimal).about("A double as a decimal, or as text with so many digits.", &[("write $decimal($double(2)/3,4)", ".6667")]),
];

fn special(text: &[u8]) -> Option<f64> {
    let word = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text).to_ascii_uppercase();
    let infinity = if text.starts_with(b"-") { f64::NEG_INFINITY } else { f64::INFINITY };
    match word.get(..3)? {
        b"INF" => Some(infinity),
        b"NAN" => Some(f64::NAN),
        _ => None,
    }
}

fn double(call: &mut Call) -> Result<Value> {
    let text = call.text(0);
    if let Some(special) = special(&text) {
        return Ok(Value::double(special));
    }
    // Text may have more digits than a decimal keeps.
    if !call.value(0).is_number()
        && is_numeral(&text)
        && let Ok(exact) = String::from_utf8_lossy(&text).parse()
    {
        return Ok(Value::double(exact));
    }
    Ok(Value::double(number::to_double(call.value(0), ObjectScript)?))
}

fn decimal(call: &mut Call) -> Result<Value> {
    let (number, dialect) = (Number::of(call.value(0), call.context.dialect)?, call.context.dialect);
    match (call.optional(1).map(|_| call.integer(1)).transpose()?, number, Digits::of(number)) {
        (None, Number::Double(double), _) => number::to_decimal(double, dialect),
        (None, ..) | (_, _, None) => number::from_value(call.value(0), dialect),
        (Some(0), _, Some(digits)) => Ok(digits.shortened().to_text()),
        (Some(count @ 1..=38), _, Some(digits)) => Ok(digits.clone().round(count - digits.point).to_text()),
        _ => Err(illegal("$DECIMAL takes from 0 to 38 digits")),
    }
}

/// Whether all of the text is a number with at most one sign.
pub fn is_numeral(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_digit) && str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}

fn scaled(value: &Value, decimals: i64, dialect: Dialect) -> Result<Value> {
    match decimals {
        ..-1 => Err(bad_argument("the number of decimals is below -1")),
        -1 => number::integer_divide(value, &Value::integer(1), dialect),
        _ => number::round(value, decimals, dialect),
    }
}

fn is_in_range(call: &Call, value: &Value) -> Result<bool> {
    let order = |index| {
        call.optional(index)
            .filter(|bound| !bound.is_empty())
            .map(|bound| number::compare(value, bound, call.context.dialect))
            .transpose()
    };
    Ok(!order(2)?.flatten().is_some_and(|order| order.is_lt())
        && !order(3)?.flatten().is_some_and(|order| order.is_gt()))
}

fn is_valid(call: &Call, allows_special: bool) -> Result<Value> {
    let (text, dialect) = (call.text(0), call.context.dialect);
    let value = match special(&text).filter(|_| allows_special || matches!(call.value(0).view(), View::Double(_))) {
        Some(double) => Value::double(double),
        None if is_numeral(&text) && number::from_text(&text, dialect).is_ok() => call.value(0).clone(),
        None => return Ok(false.into()),
    };
    let value = if call.value(1).is_empty() { value } else { scaled(&value, call.integer(1)?, dialect)? };
    is_in_range(call, &value).map(Value::from)
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    None,
    Leading(u8),
    Trailing(u8),
    Parentheses,
}

/// The sign of a number as people write it, and the rest with a point for its decimal mark and commas between groups.
fn split(text: &[u8], is_european: bool) -> (Sign, Vec<u8>) {
    let (sign, rest) = match text {
        [b'(', rest @ .., b')'] => (Sign::Parentheses, rest),
        [sign @ (b'+' | b'-'), rest @ ..] => (Sign::Leading(*sign), rest),
        [rest @ .., sign @ (b'+' | b'-')] => (Sign::Trailing(*sign), rest),
        _ => (Sign::None, text),
    };
    let swap = |&byte: &u8| if is_european && matches!(byte, b'.' | b',') { b'.' + b',' - byte } else { byte };
    (sign, rest.iter().map(swap).collect())
}

fn read(sign: Sign, mut digits: Vec<u8>, dialect: Dialect) -> Option<Value> {
    let is_negative = matches!(sign, Sign::Parentheses | Sign::Leading(b'-') | Sign::Trailing(b'-'));
    digits.retain(|&byte| byte != b',');
    digits.insert(0, if is_negative { b'-' } else { b'+' });
    if !is_numeral(&digits) {
        return None;
    }
    number::from_text(&digits.to_ascii_uppercase(), dialect).ok()
}

fn validate(call: &mut Call) -> Result<Value> {
    let (format, dialect) = (call.text(1).to_ascii_uppercase(), call.context.dialect);
    let (sign, digits) = split(&call.text(0), format.contains(&b',') && !call.value(0).is_number());
    if format.contains(&b'I') && digits.contains(&b'.') {
        return Ok(Value::EMPTY);
    }
    let Some(mut value) = read(sign, digits, dialect) else { return Ok(Value::EMPTY) };
    let places: Vec<u8> = format.iter().copied().filter(|byte| matches!(byte, b'-' | b'0'..=b'9')).collect();
    if !places.is_empty() {
        value = number::round(&value, number::to_integer(&places.into(), dialect)?, dialect)?;
    }
    Ok(if is_in_range(call, &value)? { value } else { Value::EMPTY })
}

fn unformat(call: &mut Call) -> Result<Value> {
    let (codes, text) = (call.text(1).to_ascii_uppercase(), call.text(0));
    let has = |code| codes.contains(&code);
    if codes.iter().any(|code| !b"+-PLT,.NODEG".contains(code))
        || has(b'P') && (has(b'+') || has(b'-') || has(b'L') || has(b'T'))
    {
        return Err(bad_argument("$INUMBER's codes are unknown, or ask for the sign in two ways"));
    }
    let (sign, digits) = split(if has(b'P') || has(b'T') { text.trim_ascii() } else { &text }, has(b'.'));
    let sign_fits = match sign {
        Sign::None => !has(b'+'),
        Sign::Parentheses => has(b'P') || codes.is_empty(),
        Sign::Leading(mark) => !(has(b'T') || has(b'P') || has(b'-') && mark == b'-'),
        Sign::Trailing(mark) => !(has(b'L') || has(b'P') || has(b'-') && mark == b'-'),
    };
    let whole = digits.split(|&byte| byte == b'.').next().unwrap_or_default();
    let (groups, is_strict): (Vec<usize>, _) =
        (whole.split(|&byte| byte == b',').map(<[u8]>::len).collect(), has(b',') || has(b'.'));
    let groups_fit = match groups[..] {
        [only] => !is_strict || only <= 3 || has(b'N'),
        [first, ref rest @ ..] if is_strict => (1..=3).contains(&first) && rest.iter().all(|&length| length == 3),
        _ => !has(b'N') && !groups.contains(&0),
    };
    let fraction = digits.get(whole.len() + 1..).unwrap_or_default();
    let is_loose = !is_strict && !has(b'N') && fraction.split(|&byte| byte == b',').all(|group| !group.is_empty());
    let is_valid = sign_fits && groups_fit && (is_loose || !fraction.contains(&b','));
    if text.is_empty() {
        return Ok(Value::integer(0));
    }
    if is_valid && let Some(value) = read(sign, digits, call.context.dialect) {
        return Ok(value);
    }
    call.optional(2).cloned().ok_or_else(|| illegal("the text is not a number in that format"))
}
