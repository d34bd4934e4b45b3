//! Numbers laid out for people, and random ones.

use crate::builtins::{Builtin, Call, bad_argument, positions};
use crate::fault::{Code, Result, code};
use crate::mode::Dialect;
use crate::text::marks;
use crate::value::number::{self, Digits, Number, narrow};
use crate::value::{Builder, Text, Value};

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

/// The first argument, rounded to the decimals in the third if there is one. `zero` puts one before the point of a
/// fraction. `None` for INF and NAN.
#[inline(always)]
fn fixed_point(call: &Call, zero: bool) -> Result<Option<Value>> {
    if let Some(decimal) = number::plain(call.value(0))
        && let Some(places @ 0..) = match call.optional(2) {
            Some(places) => places.as_integer(),
            None => call.value(0).is_number().then_some(-i64::from(decimal.exponent)),
        }
        && let Some(short) = number::fixed_point(decimal.round(places), narrow(places) as usize, zero)
    {
        return Ok(Some(short));
    }
    any_fixed_point(call, zero)
}

#[inline(never)]
fn any_fixed_point(call: &Call, zero: bool) -> Result<Option<Value>> {
    let number = Number::of(call.value(0), call.context.dialect)?;
    if call.optional(2).is_none() {
        return Ok(Digits::of(number).map(Digits::shortened).map(|digits| digits.fixed_point(digits.places(), zero)));
    }
    let places = call.integer(2)?;
    let shown =
        usize::try_from(narrow(places)).map_err(|_| code::JUSTFRACT.because("the number of decimals is negative"))?;
    call.context.reserve(shown)?;
    Ok(match number {
        Number::Decimal(decimal) => Some(Digits::of_decimal(decimal.round(places)).fixed_point(shown, zero)),
        Number::Double(_) => Digits::of(number).map(|digits| digits.round(places).fixed_point(shown, zero)),
    })
}

pub fn justify<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    static BLANKS: [u8; 256] = [b' '; 256];
    let rounded = if call.optional(2).is_some() { fixed_point(call, true)? } else { None };
    let value = rounded.as_ref().unwrap_or(call.value(0));
    let (width, text) = (call.integer(1)?, value.text());
    let length =
        if value.is_ascii() { text.len() } else { positions::length(value, positions::unit::<BYTES>(call, value)?) };
    let padding = usize::try_from(narrow(width)).unwrap_or(0).saturating_sub(length);
    if padding == 0 {
        return Ok(match text {
            Text::Borrowed(_) => value.clone(),
            Text::Written(written) => written,
        });
    }
    call.context.reserve(padding.saturating_add(text.len()))?;
    Ok(match BLANKS.get(..padding) {
        Some(blanks) => Value::concatenation_of(blanks, &text, value.is_ascii()),
        None => Value::written_by(padding + text.len(), value.is_ascii(), |result| {
            result[..padding].fill(b' ');
            result[padding..].copy_from_slice(&text);
            result.len()
        }),
    })
}

/// A set of `$FNUMBER`'s codes.
#[derive(Clone, Copy)]
struct Codes(u64);

impl Codes {
    /// Each code is one of the 64 characters from the blank on.
    #[inline(always)]
    const fn of(mut letters: &[u8]) -> Codes {
        let mut bits = 0;
        while let [letter, rest @ ..] = letters {
            bits |= 1 << (*letter - b' ');
            letters = rest;
        }
        Codes(bits)
    }

    #[inline(always)]
    fn has(self, any: &[u8]) -> bool {
        self.0 & Codes::of(any).0 != 0
    }

    #[inline(always)]
    fn read(text: &[u8], dialect: Dialect) -> Result<Codes> {
        let known = if dialect == Dialect::Gtm { Codes::of(b"+-,TP") } else { Codes::of(b"+-,TP.NOLDEG") };
        let mut codes = Codes(0);
        for letter in text.iter().map(u8::to_ascii_uppercase) {
            if !matches!(letter, b' '..=b'Z') || !known.has(&[letter]) {
                return Err(code::FNUMARG.because(format!("$FNUMBER has no code {}", letter.escape_ascii())));
            }
            codes.0 |= Codes::of(&[letter]).0;
        }
        if codes.has(b"P") && codes.has(b"+-TL") || codes.has(b"L") && codes.has(b"T") {
            return Err(SIGN_CLASH.because("$FNUMBER's codes ask for the sign in two ways"));
        }
        if codes.has(b"E") && codes.has(b"G") {
            return Err(bad_argument("$FNUMBER's codes E and G do not go together"));
        }
        if codes.has(b",") && codes.has(b".N") {
            return Err(bad_argument("$FNUMBER's code , goes with neither . nor N"));
        }
        Ok(codes)
    }
}

/// The first argument as codes E and G have it, and its exponent if it needs one.
#[cold]
fn scientific(call: &Call, codes: Codes) -> Result<(Value, Option<i64>)> {
    let Some(exact) = Digits::of(Number::of(call.value(0), call.context.dialect)?) else {
        return Ok((call.value(0).to_text(), None));
    };
    let wanted = call.integer_or(2, 6)?;
    // Either way it has one digit more than the decimals asked for. G needs an exponent only if that is too few.
    let places = wanted + 1 - exact.point;
    let rounded = exact.round(places);
    let power = if rounded.digits.is_empty() { 0 } else { rounded.point - 1 };
    if codes.has(b"E") || power > wanted || power < -4 {
        return Ok((Digits { point: 1, ..rounded }.fixed_point(narrow(wanted) as usize, true), Some(power)));
    }
    Ok((rounded.fixed_point(rounded.places(), true), None))
}

fn format(call: &mut Call) -> Result<Value> {
    let codes = Codes::read(&call.text(1), call.context.dialect)?;
    let zero = call.optional(2).is_some() || call.context.dialect != Dialect::Gtm && codes.has(b"+-,TP.NO");
    let Some(plain) = fixed_point(call, zero)? else { return Ok(call.value(0).to_text()) };
    if codes.0 == 0 {
        return Ok(plain);
    }
    if codes.0 == Codes::of(b",").0
        && let Some(grouped) = with_commas(&plain)
    {
        return Ok(grouped);
    }
    let (plain, exponent) = if codes.has(b"EG") { scientific(call, codes)? } else { (plain, None) };
    let plain = plain.text();
    let is_negative = plain.first() == Some(&b'-');
    let digits = &plain[usize::from(is_negative)..];
    let sign = match is_negative {
        true => (!codes.has(b"-")).then_some(b'-'),
        false => (codes.has(b"+") && digits.iter().any(|&digit| digit > b'0')).then_some(b'+'),
    };
    let (before, after) = match (codes.has(b"P"), codes.has(b"T")) {
        (true, _) if is_negative => (Some(b'('), Some(b')')),
        (true, _) => (Some(b' '), Some(b' ')),
        (_, true) => (None, sign.or(Some(b' '))),
        _ => (sign, None),
    };
    let (group, point) = match (codes.has(b"."), codes.has(b"NO")) {
        (true, false) => (Some(b'.'), b','),
        (true, true) => (None, if codes.has(b"O") { b'.' } else { b',' }),
        (false, _) => (codes.has(b",").then_some(b','), b'.'),
    };
    let mut text = Builder::default();
    if let Some(before) = before {
        text.push(before);
    }
    write_with_marks(&mut text, digits, group, point);
    if let Some(exponent) = exponent {
        let mark = if call.text(1).iter().any(|code| b"eg".contains(code)) { 'e' } else { 'E' };
        text.extend(format!("{mark}{exponent:+03}").as_bytes());
    }
    if let Some(after) = after {
        text.push(after);
    }
    Ok(text.finish())
}

/// The commonest format, worked out in registers if the result is short.
#[inline(always)]
fn with_commas(plain: &Value) -> Option<Value> {
    let (mut text, mut length) = plain.as_short()?;
    let first_digit = usize::from(text as u8 == b'-');
    let mut place = (marks::in_short(text, length, b'.').trailing_zeros() as usize).min(length);
    while place > first_digit + 3 {
        place -= 3;
        length += 1;
        let after = text >> (8 * place);
        text ^= (after ^ (after << 8 | u128::from(b','))) << (8 * place);
    }
    (length < 16).then(|| Value::short(length, text))
}

/// Adds a number that has no sign, with a mark between its thousands and another for its point.
#[inline(always)]
fn write_with_marks(text: &mut Builder, digits: &[u8], group: Option<u8>, point: u8) {
    let (whole, fraction) = digits.split_at(digits.iter().position(|&byte| byte == b'.').unwrap_or(digits.len()));
    let (first, thousands) = whole.split_at(whole.len() - whole.len().saturating_sub(1) / 3 * 3);
    for &digit in first {
        text.push(digit);
    }
    for three in thousands.as_chunks::<3>().0 {
        if let Some(group) = group {
            text.push(group);
        }
        text.extend(three);
    }
    if let [_, decimals @ ..] = fraction {
        text.push(point);
        text.extend(decimals);
    }
}

fn random(call: &mut Call) -> Result<Value> {
    let range = call.integer(0)?.min(number::EXACT);
    if range < 1 {
        return Err(code::RANDARGNEG.because("$RANDOM needs a range of at least 1"));
    }
    Ok(call
        .context
        .random
        .borrow_mut()
        .get_or_insert_with(crate::system::environment::random_numbers)
        .i64(0..range)
        .into())
}
