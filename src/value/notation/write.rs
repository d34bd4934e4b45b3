//! Writes values as literals.

use crate::mode::{Dialect, Unit};
use crate::text::characters::{self, STRAY};
use crate::text::classes;
use crate::value::{Value, View, number};

/// GT.M starts another `$C(` after this many codes, which keeps each call within its limit on arguments.
const CODES_IN_A_CALL: usize = 256;

/// How a run of characters is spelled.
#[derive(Clone, Copy, PartialEq)]
enum Run {
    Quoted,
    Characters,
    Bytes,
}

impl Run {
    fn of(code: u32, unit: Unit, dialect: Dialect) -> Run {
        let is_hidden = match dialect {
            _ if code >= STRAY => return Run::Bytes,
            Dialect::Gtm => classes::of(code, unit) == classes::CONTROL,
            Dialect::ObjectScript => matches!(code, ..32 | 127..160) || characters::is_surrogate(code),
        };
        if is_hidden { Run::Characters } else { Run::Quoted }
    }

    fn opening(self, dialect: Dialect) -> &'static [u8] {
        match (self, dialect) {
            (Run::Quoted, _) => b"\"",
            (Run::Characters, Dialect::Gtm) => b"$C(",
            (Run::Characters, Dialect::ObjectScript) => b"$c(",
            (Run::Bytes, _) => b"$ZCH(",
        }
    }

    fn closing(self) -> u8 {
        if self == Run::Quoted { b'"' } else { b')' }
    }
}

/// Adds `value` as ZWRITE shows it: a canonical number bare, and anything else quoted, with `$C()` for the unprintable.
pub fn write_value(out: &mut Vec<u8>, value: &Value, unit: Unit, dialect: Dialect) {
    match value.view() {
        View::Integer(integer) => out.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes()),
        View::Decimal { .. } => out.extend_from_slice(&value.text()),
        View::Double(double) if dialect == Dialect::ObjectScript => {
            let quote: &[u8] = if double.is_finite() { b"" } else { b"\"" };
            out.extend_from_slice(&[b"$double(", quote, &value.text(), quote, b")"].concat());
        }
        _ => match value.text() {
            text if number::from_canonical(&text, dialect).is_some() => out.extend_from_slice(&text),
            text => write_string(out, &text, unit, dialect),
        },
    }
}

/// Adds `(1,"a")`, as `$NAME` and `$QUERY` give subscripts, or nothing if there are none.
pub fn write_subscripts(out: &mut Vec<u8>, subscripts: &[Value], unit: Unit, dialect: Dialect) {
    for (index, subscript) in subscripts.iter().enumerate() {
        out.push(if index == 0 { b'(' } else { b',' });
        match subscript.view() {
            View::Double(_) => write_value(out, &subscript.to_subscript(dialect), unit, dialect),
            _ => write_value(out, subscript, unit, dialect),
        }
    }
    if !subscripts.is_empty() {
        out.push(b')');
    }
}

fn write_string(out: &mut Vec<u8>, mut text: &[u8], unit: Unit, dialect: Dialect) {
    let mut open = text.first().map_or(Run::Quoted, |_| Run::of(characters::decode(text, unit).0, unit, dialect));
    out.extend_from_slice(open.opening(dialect));
    // As in GT.M, a change between `$C(` and `$ZCH(` neither counts nor starts the count again.
    let mut codes = 0;
    while !text.is_empty() {
        if open == Run::Quoted {
            let plain = text.iter().take_while(|&&byte| matches!(byte, b' '..=b'~') && byte != b'"').count();
            out.extend_from_slice(&text[..plain]);
            text = &text[plain..];
            if text.is_empty() {
                break;
            }
        }
        let (code, length) = characters::decode(text, unit);
        let run = Run::of(code, unit, dialect);
        let is_full = run == open && codes >= CODES_IN_A_CALL;
        if run != open || is_full {
            out.extend_from_slice(&[open.closing(), b'_']);
            out.extend_from_slice(run.opening(dialect));
            if is_full || run == Run::Quoted || open == Run::Quoted {
                codes = usize::from(run != Run::Quoted);
            }
            open = run;
        } else if run != Run::Quoted {
            out.extend((codes > 0).then_some(b','));
            codes += 1;
        }
        match run {
            Run::Quoted if code == u32::from(b'"') => out.extend_from_slice(b"\"\""),
            Run::Quoted => out.extend_from_slice(&text[..length]),
            _ => out.extend_from_slice(itoa::Buffer::new().format(code % STRAY).as_bytes()),
        }
        text = &text[length..];
    }
    out.push(open.closing());
}
