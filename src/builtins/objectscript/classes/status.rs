//! The making of a `%Status`, which is 1, or `0 ` and a list of errors. The library's `%SYSTEM.Status` takes one apart.
//!
//! An error is a list of its code, up to eight arguments, the place where it was made, and an embedded status.

use super::NativeRow;
use super::instance::Found;
use crate::builtins::Call;
use crate::builtins::objectscript::lists::from_values;
use crate::fault::Result;
use crate::value::Value;

const MOST_ARGUMENTS: usize = 8;

/// Each number there has its text in the comment above it.
const ERRORS: &str = include_str!("../../../../library/_occErrors.inc");

pub const NATIVES: &[NativeRow] =
    &[("%Library.MessageDictionary", "FormatText", format_text), ("%SYSTEM.Status", "SystemText", system_text)];

fn error(call: &Call) -> Result<Value> {
    let error = from_values(call.arguments.iter().copied().take(1 + MOST_ARGUMENTS), call.context)?;
    Ok(Value::concatenation(b"0 ", &from_values([&error], call.context)?.text()))
}

fn append(call: &Call) -> Result<Value> {
    let first_is_clear = call.is_true(0)? || call.value(0).is_empty();
    let second_is_clear = call.is_true(1)? || call.value(1).is_empty();
    if first_is_clear {
        return Ok(call.value(1).clone());
    }
    if second_is_clear {
        return Ok(call.value(0).clone());
    }
    Ok(Value::concatenation(&call.text(0), call.text(1).get(2..).unwrap_or_default()))
}

/// The first argument, with the others in the places of `%1` to `%9`.
fn format_text(call: &mut Call) -> Result<Value> {
    let template = call.text(0);
    let mut parts = template.split(|&byte| byte == b'%');
    let mut text = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        if let [digit @ b'1'..=b'9', rest @ ..] = part {
            text.extend_from_slice(&call.text(usize::from(digit - b'0')));
            text.extend_from_slice(rest);
        } else {
            text.push(b'%');
            text.extend_from_slice(part);
        }
        call.context.check_length(text.len())?;
    }
    Ok(text.into())
}

fn system_text(call: &mut Call) -> Result<Value> {
    let code = call.text(0);
    for (above, line) in ERRORS.lines().zip(ERRORS.lines().skip(1)) {
        let number = line.strip_prefix("#define ").and_then(|definition| definition.split(' ').nth(1));
        if number.is_some_and(|number| *number.as_bytes() == *code) {
            return Ok(above.trim_start_matches("#; ").into());
        }
    }
    Ok(Value::EMPTY)
}

/// These need no class to be compiled, since nearly every program calls them.
pub fn class_method(name: &[u8], call: &mut Call) -> Found {
    Some(match name {
        b"OK" => Ok(true.into()),
        b"Error" => error(call),
        b"IsOK" => call.is_true(0).map(Value::from),
        b"IsError" => call.is_true(0).map(|is_ok| (!is_ok).into()),
        b"AppendStatus" => append(call),
        _ => return None,
    })
}
