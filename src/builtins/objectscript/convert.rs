//! ObjectScript's `$ZCONVERT`: case, and translation tables.

use std::io::Write;

use bstr::{BStr, ByteSlice};
use unicode_normalization::char::{decompose_canonical, is_combining_mark};

use super::octets::{from_octets, octets};
use crate::builtins::Parameter::{Value as Plain, Variable};
use crate::builtins::strings::convert::with_each_byte;
use crate::builtins::{Builtin, Call, Context, bad_argument};
use crate::fault::Result;
use crate::mode::{Dialect, Unit};
use crate::text::characters::{self, STRAY, codes};
use crate::value::Value;

pub const ROW: Builtin = Builtin::new("ZCONVERT", "(string,mode[,table[,.handle]])", convert)
    .or(&["ZCVT"])
    .only(Dialect::ObjectScript)
    .taking(&[Plain, Plain, Plain, Variable])
    .about(
        "Changes case: U, L, T, W for words, S for sentences; A removes accents. Mode O encodes and I decodes by a table: \
         UTF8, HTML, XML, URL, URI, JSON, JS or RAW.",
        &[(r#"write $zconvert("a<b","O","HTML")"#, "a&lt;b"), (r#"write $zconvert("jane o'neil","W")"#, "Jane O'Neil")],
    );

fn convert(call: &mut Call) -> Result<Value> {
    if call.value(0).is_ascii() && call.variables.is_empty() {
        match &*call.text(1) {
            b"U" | b"u" => return Ok(with_each_byte(call.value(0), u8::to_ascii_uppercase)),
            b"L" | b"l" => return Ok(with_each_byte(call.value(0), u8::to_ascii_lowercase)),
            _ => {}
        }
    }
    let (mode, table, context) = (call.text(1).to_ascii_uppercase(), call.text(2).to_ascii_uppercase(), call.context);
    let held = call.variable(3).map(|handle| handle.value.clone()).unwrap_or_default();
    let text = [&*held.text(), &call.text(0)].concat();
    let (result, rest) = match (&*mode, &*table) {
        (b"I" | b"O", b"" | b"RAW" | b"SAME" | b"BIN") => (text.into(), Vec::new()),
        (b"O", b"UTF8" | b"UTF-8") => (from_octets(&utf8(&text, context), context), Vec::new()),
        (b"I", b"UTF8" | b"UTF-8") => from_utf8(&octets(&text, context)?, call.variable(3).is_some()),
        (b"O", b"HTML" | b"XML" | b"URL" | b"URI" | b"JSON" | b"JS") => {
            (encode(&text, &table, context).into(), Vec::new())
        }
        (b"I", b"HTML" | b"XML" | b"URL" | b"URI" | b"JSON" | b"JS") => (decode(&text, &table, context), Vec::new()),
        (b"I" | b"O", _) => {
            return Err(bad_argument(format!("$ZCONVERT's table {} is not supported", BStr::new(&table))).of_lack());
        }
        (b"U" | b"L" | b"T" | b"W" | b"S" | b"A" | b"AU" | b"AL", _) => {
            (change_case(&text, &mode, context.unit()).into(), Vec::new())
        }
        _ => return Err(bad_argument(format!("$ZCONVERT has no mode {:?}", BStr::new(&mode)))),
    };
    call.assign(3, from_octets(&rest, context));
    Ok(result)
}

fn utf8(text: &[u8], context: &Context) -> Vec<u8> {
    if context.unit() == Unit::Byte {
        text.iter().map(|&byte| char::from(byte)).collect::<String>().into()
    } else {
        text.to_vec()
    }
}

/// The text, with a question mark for what is invalid; and an unfinished end, if that `may_wait` for more.
fn from_utf8(bytes: &[u8], may_wait: bool) -> (Value, Vec<u8>) {
    let (mut text, mut rest) = (Vec::new(), Vec::new());
    for chunk in ByteSlice::utf8_chunks(bytes) {
        text.extend_from_slice(chunk.valid().as_bytes());
        match chunk.invalid() {
            invalid if may_wait && chunk.incomplete() => rest = invalid.to_vec(),
            invalid => text.extend(invalid.first().map(|_| b'?')),
        }
    }
    (text.into(), rest)
}

/// One character stays one.
fn only(mut changed: impl ExactSizeIterator<Item = char>) -> Option<char> {
    changed.next().filter(|_| changed.len() == 0)
}

pub fn change_case(text: &[u8], mode: &[u8], unit: Unit) -> Vec<u8> {
    let (mut result, mut is_start) = (Vec::with_capacity(text.len()), true);
    for code in codes(text, unit) {
        let Some(mut character) = char::from_u32(code) else {
            characters::push(&mut result, code, unit);
            continue;
        };
        if mode[0] == b'A' && character < '\u{250}' {
            decompose_canonical(character, |part| character = if is_combining_mark(part) { character } else { part });
        }
        let changed = match (mode, is_start) {
            (b"A", _) => None,
            (b"U" | b"T" | b"AU", _) | (b"W" | b"S", true) => only(character.to_uppercase()),
            _ => only(character.to_lowercase()),
        };
        characters::push(
            &mut result,
            changed.filter(|&changed| unit != Unit::Byte || changed <= 'ÿ').unwrap_or(character).into(),
            unit,
        );
        is_start = if mode == b"W" {
            matches!(character, ' ' | '\t' | '"' | '\'' | '(')
        } else {
            matches!(character, '.' | '?' | '!') || is_start && !character.is_alphanumeric()
        };
    }
    result
}

pub fn encode(text: &[u8], table: &[u8], context: &Context) -> Vec<u8> {
    let (text, unit) =
        if table == b"URI" { (utf8(text, context), Unit::Byte) } else { (text.to_vec(), context.unit()) };
    let mut result = Vec::with_capacity(text.len());
    for code in codes(&text, unit) {
        if code < 128 && (code as u8).is_ascii_alphanumeric() {
            result.push(code as u8);
            continue;
        }
        let is_in = |set: &str| char::from_u32(code).is_some_and(|character| set.contains(character));
        let named = |names: &[(u32, &'static str)]| names.iter().find(|name| name.0 == code).map(|name| name.1);
        let entity = named(&[
            (34, "&quot;"),
            (38, "&amp;"),
            (39, if table == b"XML" { "&apos;" } else { "&#39;" }),
            (60, "&lt;"),
            (62, "&gt;"),
        ]);
        let escape =
            named(&[(8, "\\b"), (9, "\\t"), (10, "\\n"), (12, "\\f"), (13, "\\r"), (34, "\\\""), (92, "\\\\")]);
        // Writing to a vector cannot fail.
        let _ = match (table, entity, escape) {
            (b"HTML" | b"XML", Some(name), _) | (b"JSON" | b"JS", _, Some(name)) => write!(result, "{name}"),
            (b"HTML", ..) if code == 160 => write!(result, "&nbsp;"),
            (b"URL", ..) if (256..STRAY).contains(&code) => write!(result, "%u{code:04X}"),
            (b"URL" | b"URI", ..)
                if !(33..127).contains(&code)
                    || is_in("\"#%&+,:;<=>?@[\\]^`{|}")
                    || is_in(if table == b"URL" { "~" } else { "!$'()*/" }) =>
            {
                write!(result, "%{:02X}", code % STRAY)
            }
            (b"JS", ..) if is_in("'/") => write!(result, "\\{}", code as u8 as char),
            (b"JS", ..) if code == 11 => write!(result, "\\v"),
            (b"JS", ..) if code < 32 => write!(result, "\\x{code:02X}"),
            (b"JSON", ..) if code < 32 => write!(result, "\\u{code:04X}"),
            // Two surrogates that meet become one sequence again.
            _ => {
                characters::append(&mut result, &characters::encode(code, unit), unit);
                Ok(())
            }
        };
    }
    result
}

/// The character of the escape at the start of `text`, and the bytes that it takes.
fn unescape(text: &[u8], table: &[u8]) -> Option<(u32, usize)> {
    let number = |start: usize, end: usize, radix| {
        Some((
            u32::from_str_radix(text.get(start..end)?.to_str().ok().filter(|digits| !digits.starts_with('+'))?, radix)
                .ok()
                .filter(|&code| code < STRAY)?,
            end,
        ))
    };
    match (table, text) {
        (b"URL" | b"URI", [b'%', b'u', ..]) | (b"JSON" | b"JS", [b'\\', b'u', ..]) => number(2, 6, 16),
        (b"URL" | b"URI", [b'%', ..]) => number(1, 3, 16),
        (b"JS", [b'\\', b'x', ..]) => number(2, 4, 16),
        (b"JSON" | b"JS", [b'\\', letter @ ..128, ..]) => {
            Some((b"btnvfr".find_byte(*letter).map_or((*letter).into(), |index| index as u32 + 8), 2))
        }
        (b"HTML" | b"XML", [b'&', ..]) => {
            let end = text.iter().take(12).position(|&byte| byte == b';')?;
            let names = [("quot", 34), ("amp", 38), ("apos", 39), ("lt", 60), ("gt", 62), ("nbsp", 160)];
            let code = match &text[1..end] {
                [b'#', b'x' | b'X', ..] => number(3, end, 16)?.0,
                [b'#', ..] => number(2, end, 10)?.0,
                name => names.iter().find(|known| known.0.as_bytes() == name)?.1,
            };
            Some((code, end + 1))
        }
        _ => None,
    }
}

pub fn decode(mut text: &[u8], table: &[u8], context: &Context) -> Value {
    let mut result = Vec::with_capacity(text.len());
    while let Some(&first) = text.first() {
        if !matches!(first, b'%' | b'\\' | b'&') {
            result.push(first);
            text = &text[1..];
            continue;
        }
        let (code, length) = unescape(text, table).unwrap_or((STRAY + u32::from(first), 1));
        // A URI's escapes are the bytes of UTF-8, and a character above 255 has no one byte.
        let is_byte = code <= 0xff && (table == b"URI" && length == 3 || context.unit() == Unit::Byte);
        characters::push(&mut result, code, if is_byte { Unit::Byte } else { Unit::Utf16 });
        text = &text[length..];
    }
    result.into()
}
