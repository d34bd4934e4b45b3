//! Reads literals and names. Whatever is accepted has the meaning that it would have as M code.

use smallvec::SmallVec;

use crate::mode::{Dialect, Unit};
use crate::text::characters;
use crate::value::{Value, number};

/// A local or global name whose subscripts were all literals.
#[derive(Debug)]
pub struct ParsedName<'a> {
    pub global: bool,
    /// The operands of an extended reference. ObjectScript's `^||x` reads as its other spelling, `^|"^"|x`.
    pub environment: Vec<Value>,
    /// As written, at any length, and without the caret.
    pub name: &'a [u8],
    /// In the form of [`Value::to_subscript`].
    pub subscripts: SmallVec<[Value; 4]>,
}

/// The literal at the start of `text`, as [`super::write_value`] writes one, and the bytes that it takes.
pub fn read_value(text: &[u8], unit: Unit, dialect: Dialect) -> Option<(Value, usize)> {
    match text.first()? {
        b'"' => read_plain_string(text).or_else(|| read_string(text, unit)),
        b'$' => read_string(text, unit).or_else(|| read_double(text, dialect)),
        _ => read_number(text, dialect),
    }
}

/// The name at the start of `text`, and the bytes that it takes. `None` if a subscript is anything but a literal.
pub fn read_name(text: &[u8], unit: Unit, dialect: Dialect) -> Option<(ParsedName<'_>, usize)> {
    let global = text.first() == Some(&b'^');
    let mut start = usize::from(global);
    let mut environment = Vec::new();
    match text.get(start..)? {
        [b'|', b'|', ..] if global => {
            environment.push(Value::from("^"));
            start += 2;
        }
        [opening @ (b'|' | b'['), ..] if global => {
            let closing = if *opening == b'[' { b']' } else { b'|' };
            start = read_list(text, start, closing, unit, dialect, |operand| environment.push(operand))?;
            if environment.len() > 2 {
                return None;
            }
        }
        _ => {}
    }
    let mut end = start + name_length(&text[start..], global && dialect == Dialect::ObjectScript)?;
    let name = &text[start..end];
    let mut subscripts = SmallVec::new();
    if text.get(end) == Some(&b'(') {
        end = read_list(text, end, b')', unit, dialect, |value| {
            subscripts.push(if value.is_plainly_subscript() { value } else { value.to_subscript(dialect) })
        })?;
    }
    Some((ParsedName { global, environment, name, subscripts }, end))
}

/// Adds to `string` the one quoted run, `$C()` or `$ZCH()` that starts `text`, and returns the bytes that it takes.
pub fn read_string_part(text: &[u8], unit: Unit, string: &mut Vec<u8>) -> Option<usize> {
    if text.starts_with(b"\"") {
        return read_quoted(text, unit, string);
    }
    let opens =
        |opening: &str| text.get(..opening.len()).is_some_and(|start| start.eq_ignore_ascii_case(opening.as_bytes()));
    let calls = [("$C(", unit), ("$CHAR(", unit), ("$ZCH(", Unit::Byte), ("$ZCHAR(", Unit::Byte)];
    let (opening, unit) = calls.into_iter().find(|call| opens(call.0))?;
    read_codes(text, opening.len(), unit, string)
}

fn name_length(text: &[u8], allows_dots: bool) -> Option<usize> {
    let (first, rest) = text.split_first()?;
    let mut length =
        rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || allows_dots && byte == b'.').count();
    while text[length] == b'.' && length > 0 {
        length -= 1;
    }
    (first.is_ascii_alphabetic() || *first == b'%').then_some(length + 1)
}

/// Reads the literals between the bracket at `offset` and `closing`, and returns the offset after that.
#[inline]
fn read_list(
    text: &[u8],
    mut offset: usize,
    closing: u8,
    unit: Unit,
    dialect: Dialect,
    mut take: impl FnMut(Value),
) -> Option<usize> {
    loop {
        let (value, length) = read_value(&text[offset + 1..], unit, dialect)?;
        take(value);
        offset += 1 + length;
        match *text.get(offset)? {
            b',' => {}
            byte => return (byte == closing).then_some(offset + 1),
        }
    }
}

#[inline]
fn read_number(text: &[u8], dialect: Dialect) -> Option<(Value, usize)> {
    // Up to 18 digits are exact in both dialects.
    let (mut integer, mut digits) = (0, 0);
    while let (Some(&digit @ b'0'..=b'9'), ..18) = (text.get(digits), digits) {
        integer = integer * 10 + i64::from(digit - b'0');
        digits += 1;
    }
    if digits > 0 && (digits == 1 || text[0] != b'0') && !matches!(text.get(digits), Some(b'.' | b'0'..=b'9')) {
        return Some((Value::integer(integer), digits));
    }
    let sign = usize::from(text[0] == b'-');
    let length = sign + text[sign..].iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
    Some((number::from_canonical(&text[..length], dialect)?, length))
}

fn read_double(text: &[u8], dialect: Dialect) -> Option<(Value, usize)> {
    const OPENING: &[u8] = b"$double(";
    let rest = text.strip_prefix(OPENING).filter(|_| dialect == Dialect::ObjectScript)?;
    let operand = &rest[..memchr::memchr(b')', rest)?];
    let double = match operand {
        b"\"INF\"" => f64::INFINITY,
        b"\"-INF\"" => f64::NEG_INFINITY,
        b"\"NAN\"" => f64::NAN,
        _ => str::from_utf8(operand).ok()?.parse().ok().filter(|double: &f64| double.is_finite())?,
    };
    Some((Value::double(double), OPENING.len() + operand.len() + 1))
}

/// The usual string, which needs no buffer: one quoted run with no quote in it.
#[inline]
fn read_plain_string(text: &[u8]) -> Option<(Value, usize)> {
    let near = text[1..].iter().take(16).position(|&byte| byte == b'"');
    let end = 1 + near.or_else(|| memchr::memchr(b'"', &text[1..]))?;
    (!matches!(text.get(end + 1), Some(b'"' | b'_'))).then(|| (Value::string(&text[1..end]), end + 1))
}

fn read_string(text: &[u8], unit: Unit) -> Option<(Value, usize)> {
    let mut string = Vec::new();
    let mut offset = read_string_part(text, unit, &mut string)?;
    while text.get(offset) == Some(&b'_') {
        offset += 1 + read_string_part(&text[offset + 1..], unit, &mut string)?;
    }
    Some((Value::string(&string), offset))
}

fn read_quoted(text: &[u8], unit: Unit, string: &mut Vec<u8>) -> Option<usize> {
    let mut offset = 1;
    loop {
        let end = offset + memchr::memchr(b'"', &text[offset..])?;
        characters::append(string, &text[offset..end], unit);
        if text.get(end + 1) != Some(&b'"') {
            return Some(end + 1);
        }
        string.push(b'"');
        offset = end + 2;
    }
}

fn read_codes(text: &[u8], mut offset: usize, unit: Unit, string: &mut Vec<u8>) -> Option<usize> {
    loop {
        let digits = text[offset..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let code = str::from_utf8(&text[offset..offset + digits]).ok()?.parse().ok()?;
        characters::append(string, &characters::from_code(code, unit)?, unit);
        offset += digits + 1;
        match text.get(offset - 1)? {
            b',' => {}
            b')' => return Some(offset),
            _ => return None,
        }
    }
}
