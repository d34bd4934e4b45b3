//! The standard's functions on strings. Each is written once, for characters and for the bytes of its `$Z` twin.

use super::pieces;
use crate::builtins::Parameter::{Position, Value as Plain};
use crate::builtins::positions::{self, unit};
use crate::builtins::{Builtin, Call};
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::characters;
use crate::value::{Value, number};

pub const ROWS: &[Builtin] = &[
    Builtin::new("PIECE", "(string,delimiter[,from[,to]])", piece::<false>)
        .or(&["P"])
        .taking(&[Plain, Plain, Position])
        .settable(set_piece::<false>)
        .about(
            "The pieces between delimiters, counted from 1. It can be SET.",
            &[(r#"write $piece("a^b^c","^",2)"#, "b"), (r#"set $piece(x,"-",3)="c" write x"#, "--c")],
        ),
    Builtin::new("EXTRACT", "(string[,from[,to]])", extract::<false>)
        .or(&["E"])
        .taking(&[Plain, Position])
        .settable(set_extract::<false>)
        .about("The characters between two positions. It can be SET.", &[(r#"write $extract("hello",2,4)"#, "ell")]),
    Builtin::new("LENGTH", "(string[,delimiter])", length::<false>)
        .or(&["L"])
        .about("The number of characters, or of pieces.", &[(r#"write $length("né"),$length("a,b,c",",")"#, "23")]),
    Builtin::new("ASCII", "(string[,position])", ascii::<false>)
        .or(&["A"])
        .about("The code of a character, or -1.", &[(r#"write $ascii("AB",2)"#, "66")]),
    Builtin::new("CHAR", "(code...)", char::<false>)
        .or(&["C"])
        .about("The characters that have the codes.", &[("write $char(72,105)", "Hi")]),
    Builtin::new("FIND", "(string,substring[,from])", find::<false>)
        .or(&["F"])
        .about("The position after the first substring, or 0.", &[(r#"write $find("hello","l")"#, "4")]),
    Builtin::new("REVERSE", "(string)", reverse)
        .or(&["RE"])
        .about("The characters in reverse order.", &[(r#"write $reverse("abc")"#, "cba")]),
];

/// The positions `from` and `to` at `index` and after it.
#[inline]
fn range(call: &Call, index: usize, last: impl Fn() -> usize) -> Result<(i64, i64)> {
    let from = call.position_or(index, 1, &last)?;
    Ok((from, call.position_or(index + 1, from, &last)?))
}

pub fn piece<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    let (unit, delimiter) = (unit::<BYTES>(call, call.value(0))?, call.text(1));
    let (from, to) = range(call, 2, || pieces::count(&call.text(0), &delimiter, unit))?;
    Ok(pieces::piece(call.value(0), &delimiter, from, to, unit))
}

pub fn set_piece<const BYTES: bool>(target: &mut Value, call: &Call) -> Result<()> {
    let (unit, delimiter) = (unit::<BYTES>(call, target)?, call.text(1));
    let last = || if target.text().is_empty() { 0 } else { pieces::count(&target.text(), &delimiter, unit) };
    pieces::set_piece(target, &delimiter, range(call, 2, last)?, &call.text(0), unit, call.context)
}

pub fn extract<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    let unit = unit::<BYTES>(call, call.value(0))?;
    let (from, to) = range(call, 1, || positions::length(call.value(0), unit))?;
    Ok(positions::extract(call.value(0), from, to, unit))
}

pub fn set_extract<const BYTES: bool>(target: &mut Value, call: &Call) -> Result<()> {
    let unit = unit::<BYTES>(call, target)?;
    let (from, to) = range(call, 1, || positions::length(target, unit))?;
    positions::set_extract(target, from, to, &call.text(0), unit, call.context)
}

pub fn length<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    let unit = unit::<BYTES>(call, call.value(0))?;
    Ok(Value::from(match call.optional(1) {
        Some(delimiter) => pieces::count(&call.text(0), &delimiter.text(), unit),
        None => positions::length(call.value(0), unit),
    }))
}

pub fn ascii<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    Ok(positions::ascii(call.value(0), call.integer_or(1, 1)?, unit::<BYTES>(call, call.value(0))?).into())
}

/// `$CHAR` of integers that are all codes of whole characters, if those fit a short string.
#[inline(always)]
fn short_from_codes(codes: &[&Value], unit: Unit) -> Option<Value> {
    let (mut text, mut length) = (0, 0);
    for code in codes {
        let code = code.as_integer().filter(|&code| !characters::is_surrogate(code as u32))?;
        let (bytes, count) = characters::from_code(code, unit)?.as_word();
        if length + count > 15 {
            return None;
        }
        text |= u128::from(bytes) << (8 * length);
        length += count;
    }
    Some(Value::short(length, text))
}

pub fn char<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    let unit = if BYTES { Unit::Byte } else { call.context.unit() };
    if let Some(short) = short_from_codes(call.arguments, unit) {
        return Ok(short);
    }
    let mut text = Vec::with_capacity(2 * call.arguments.len());
    for index in 0..call.arguments.len() {
        characters::append(&mut text, &positions::character(call.integer(index)?, unit, call.context)?.text(), unit);
    }
    Ok(text.into())
}

pub fn find<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    Ok(positions::find(call.value(0), &call.text(1), call.integer_or(2, 1)?, unit::<BYTES>(call, call.value(0))?)
        .into())
}

fn reverse(call: &mut Call) -> Result<Value> {
    let (value, unit) = (call.value(0), unit::<false>(call, call.value(0))?);
    if unit == Unit::Byte
        && let Some((text, length @ 1..)) = number::short_text(value)
    {
        return Ok(Value::short(length, text.swap_bytes() >> (8 * (16 - length))));
    }
    let text = value.text();
    // Surrogates part, and may meet others.
    if unit != Unit::Utf16 || text.iter().all(|&byte| byte < 0xed) {
        return Ok(Value::written_by(text.len(), value.is_ascii(), |result| {
            characters::reverse(&text, result, unit);
            text.len()
        }));
    }
    let (mut result, mut place) = (Vec::with_capacity(text.len()), text.len());
    while place > 0 {
        let code;
        (code, place) = characters::previous(&text, place, unit);
        characters::push(&mut result, code, unit);
    }
    Ok(result.into())
}

/// Whether a SET of this function has a range that selects nothing, whatever the variable holds.
pub fn selects_nothing(name: &str, call: &Call) -> Result<bool> {
    let index = match name {
        "PIECE" | "ZPIECE" if call.from_end == 0 => 2,
        "EXTRACT" | "ZEXTRACT" if call.from_end == 0 => 1,
        _ => return Ok(false),
    };
    range(call, index, || 0).map(|(from, to)| to < from.max(1))
}
