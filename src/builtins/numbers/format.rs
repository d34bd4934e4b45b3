//! Numbers laid out for people, and random ones.

use smallvec::SmallVec;

use crate::builtins::{Builtin, Call, bad_argument, positions};
use crate::fault::{Code, Result, code};
use crate::mode::Dialect;
use crate::value::Value;
use crate::value::number::{self, Digits, Number};

static SIGN_CLASH: Code = Code { name: "SYNTAX", ..code::FNARGINC };

pub const ROWS: &[Builtin] = &[
    Builtin::new("JUSTIFY", "(value,width[,decimals])", justify::<false>).or(&["J"]).about(
        "Pads on the left to a width, after rounding to so many decimals.",
        &[(r#"write "[",$justify(.456,6,2),"]""#, "[  0.46]")],
    ),
    Builtin::new("FNUMBER", "(number[,codes[,decimals]])", format).or(&["FN"]).about(
        "Formats a number. Codes: a comma groups thousands, + shows a plus, - hides a minus, T puts the sign last, P puts \
         a negative number in parentheses. ObjectScript adds a point (European marks), N, O, L, D, E and G.",
        &[(r#"write $fnumber(-1234.5,",P",2)"#, "(1,234.50)")],
    ),
    Builtin::new("RANDOM", "(range)", random)
        .or(&["R"])
        .about("A random integer from 0 to below range. Not for secrets.", &[("write $random(6)<6", "1")]),
];

type Text = SmallVec<[u8; 64]>;

/// The digits of the first argument, rounded to the decimals in the third if there is one; and how many to show.
fn rounded(call: &Call) -> Result<Option<(Digits, usize)>> {
    let number = Number::of(call.value(0), call.context.dialect)?;
    if call.optional(2).is_none() {
        return Ok(Digits::of(number).map(Digits::shortened).map(|digits| (digits.clone(), digits.places())));
    }
    let places = call.integer(2)?;
    let shown = usize::try_from(places).map_err(|_| code::JUSTFRACT.because("the number of decimals is negative"))?;
    call.context.reserve(shown)?;
    Ok(match number {
        Number::Decimal(decimal) => Some((Digits::of_decimal(decimal.round(places)), shown)),
        Number::Double(_) => Digits::of(number).map(|digits| (digits.round(places), shown)),
    })
}

/// Adds the digits without a sign. `zero` puts one before the point of a fraction.
fn write_digits(text: &mut Text, digits: &Digits, places: usize, zero: bool, (group, point): (Option<u8>, u8)) {
    let whole = digits.whole();
    let length = whole.len();
    text.extend((length == 0 && (zero || places == 0)).then_some(b'0'));
    for (index, digit) in whole.enumerate() {
        text.extend(group.filter(|_| index > 0 && (length - index).is_multiple_of(3)));
        text.push(digit);
    }
    if places > 0 {
        text.push(point);
        text.extend(digits.fraction(places));
    }
}

/// The first argument with the decimals that the third asks for.
#[inline(always)]
fn with_decimals(call: &Call) -> Result<Value> {
    if let (Number::Decimal(decimal), places @ 0..) =
        (Number::of(call.value(0), call.context.dialect)?, call.integer(2)?)
        && let Some(short) = number::fixed_point(decimal.round(places), places as usize, true)
    {
        return Ok(short);
    }
    let Some((digits, places)) = rounded(call)? else { return Ok(call.value(0).to_text()) };
    let mut text = Text::from_iter(digits.negative.then_some(b'-'));
    write_digits(&mut text, &digits, places, true, (None, b'.'));
    Ok(Value::string(&text))
}

pub fn justify<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    let value = if call.optional(2).is_some() { with_decimals(call)? } else { call.value(0).to_text() };
    let padding =
        call.integer(1)?.saturating_sub(positions::length(&value, positions::unit::<BYTES>(call, &value)?) as i64);
    if padding <= 0 {
        return Ok(value);
    }
    call.context.reserve((padding as usize).saturating_add(value.text().len()))?;
    Ok(Value::concatenation(&Text::from_elem(b' ', padding as usize), &value.text()))
}

fn format(call: &mut Call) -> Result<Value> {
    let (codes, is_gtm) = (call.text(1).to_ascii_uppercase(), call.context.dialect == Dialect::Gtm);
    let has = |any: &[u8]| codes.iter().any(|code| any.contains(code));
    let known: &[u8] = if is_gtm { b"+-,TP" } else { b"+-,TP.NOLDEG" };
    if let Some(unknown) = codes.iter().find(|code| !known.contains(code)) {
        return Err(code::FNUMARG.because(format!("$FNUMBER has no code {}", unknown.escape_ascii())));
    }
    if has(b"P") && has(b"+-TL") || has(b"L") && has(b"T") {
        return Err(SIGN_CLASH.because("$FNUMBER's codes ask for the sign in two ways"));
    }
    if has(b"E") && has(b"G") {
        return Err(bad_argument("$FNUMBER's codes E and G do not go together"));
    }
    if has(b",") && has(b".N") {
        return Err(bad_argument("$FNUMBER's code , goes with neither . nor N"));
    }
    let Some((mut digits, mut places)) = rounded(call)? else { return Ok(call.value(0).to_text()) };
    let (mut text, mut exponent) = (Text::new(), None);
    if has(b"EG")
        && let Some(exact) = Digits::of(Number::of(call.value(0), call.context.dialect)?)
    {
        let wanted = if call.optional(2).is_some() { places } else { 6 };
        // Either way it has one digit more than the decimals asked for. G needs an exponent only if that is too few.
        let rounded = exact.clone().round(wanted as i64 + 1 - exact.point);
        let power = if rounded.digits.is_empty() { 0 } else { rounded.point - 1 };
        if has(b"E") || power > wanted as i64 || power < -4 {
            exponent = Some(power);
            (digits, places) = (Digits { point: 1, ..rounded }, wanted);
        } else {
            places = rounded.places();
            digits = rounded;
        }
    }
    let sign = match digits.negative {
        true => (!has(b"-")).then_some(b'-'),
        false => (has(b"+") && !digits.digits.is_empty()).then_some(b'+'),
    };
    let (before, after) = match (has(b"P"), has(b"T")) {
        (true, _) if digits.negative => (Some(b'('), Some(b')')),
        (true, _) => (Some(b' '), Some(b' ')),
        (_, true) => (None, sign.or(Some(b' '))),
        _ => (sign, None),
    };
    let marks = match (has(b"."), has(b"NO")) {
        (true, false) => (Some(b'.'), b','),
        (true, true) => (None, if has(b"O") { b'.' } else { b',' }),
        (false, _) => (has(b",").then_some(b','), b'.'),
    };
    text.extend(before);
    write_digits(&mut text, &digits, places, call.optional(2).is_some() || !is_gtm && has(b"+-,TP.NOEG"), marks);
    if let Some(exponent) = exponent {
        let mark = if call.text(1).iter().any(|code| b"eg".contains(code)) { 'e' } else { 'E' };
        text.extend(format!("{mark}{exponent:+03}").into_bytes());
    }
    text.extend(after);
    Ok(Value::string(&text))
}

fn random(call: &mut Call) -> Result<Value> {
    let range = call.integer(0)?.min(number::EXACT);
    if range < 1 {
        return Err(code::RANDARGNEG.because("$RANDOM needs a range of at least 1"));
    }
    Ok(call.context.random.borrow_mut().get_or_insert_with(fastrand::Rng::new).i64(0..range).into())
}
