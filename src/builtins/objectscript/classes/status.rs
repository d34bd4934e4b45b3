//! `%Status`: 1, or `0 ` and a list of errors, each a list of its code and its arguments.

use super::instance::Found;
use crate::builtins::objectscript::lists::{from_values, to_values};
use crate::builtins::{Call, Context};
use crate::fault::Result;
use crate::value::{Node, Value, number};

/// The texts of the errors that the library itself makes.
const TEXTS: [(i64, &str); 4] = [
    (5001, "%1"),
    (5002, "ObjectScript error: %1"),
    (5003, "Not implemented"),
    (5035, "General exception Name '%1' Code '%2' Data '%3'"),
];

fn error(parts: &[&Value], context: &Context) -> Result<Value> {
    Ok(Value::concatenation(b"0 ", &from_values([&from_values(parts.iter().copied(), context)?], context)?.text()))
}

/// The code and arguments of each error.
fn errors(status: &Value, context: &Context) -> Result<Vec<Vec<Value>>> {
    if number::is_true(status, context.dialect)? {
        return Ok(Vec::new());
    }
    let list = status.text().strip_prefix(b"0 ").map(|list| to_values(&Value::string(list), context));
    let Some(Ok(list)) = list else { return Ok(vec![vec![5001i64.into(), "the status is not valid".into()]]) };
    let mut errors = Vec::new();
    for error in &list {
        let mut parts = to_values(error, context)?;
        if parts.is_empty() {
            parts.push(Value::EMPTY);
        }
        errors.push(parts);
    }
    Ok(errors)
}

/// `template` with each of `%1` to `%9` replaced.
fn fill(template: &[u8], arguments: &[Value], context: &Context) -> Result<Vec<u8>> {
    let mut parts = template.split(|&byte| byte == b'%');
    let mut text = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        match *part {
            [digit @ b'1'..=b'9', ref rest @ ..] => {
                text.extend_from_slice(&arguments.get(usize::from(digit - b'1')).unwrap_or(&Value::EMPTY).text());
                text.extend_from_slice(rest);
            }
            _ => text.extend(b"%".iter().chain(part)),
        }
        context.check_length(text.len())?;
    }
    Ok(text)
}

fn error_text(error: &[Value], context: &Context) -> Result<Value> {
    let (code, arguments) = (&error[0], &error[1..]);
    let template = match TEXTS.iter().find(|known| code.equals(&known.0.into())) {
        Some((_, text)) => text.to_string(),
        None if arguments.is_empty() => format!("Unknown status code: {code}"),
        None => format!("Unknown status code: {code} (%1)"),
    };
    let message = fill(template.as_bytes(), arguments, context)?;
    Ok(Value::concatenation(format!("ERROR #{code}: ").as_bytes(), &message))
}

fn text(status: &Value, context: &Context) -> Result<Value> {
    let texts = errors(status, context)?
        .iter()
        .map(|error| error_text(error, context).map(|text| text.text().to_vec()))
        .collect::<Result<Vec<_>>>()?;
    Ok(texts.join(&b"\r\n"[..]).into())
}

/// The code and the text of the first error.
fn first_error(status: &Value, context: &Context) -> Result<(Value, Value)> {
    match errors(status, context)?.first() {
        Some(error) => Ok((error[0].clone(), error_text(error, context)?)),
        None => Ok((Value::EMPTY, Value::EMPTY)),
    }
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

fn decompose(call: &mut Call) -> Result<Value> {
    let (context, all) = (call.context, errors(call.value(0), call.context)?);
    let Some(list) = call.variable(1) else { return Ok(true.into()) };
    for error in all {
        let count = Value::integer(number::to_integer(&list.value, context.dialect)?.saturating_add(1));
        let mut node = Node::leaf(error_text(&error, context)?);
        node.child_or_insert(&"code".into()).value = error[0].clone();
        let arguments = node.child_or_insert(&"param".into());
        arguments.value = (error.len() - 1).into();
        for (index, argument) in error.iter().enumerate().skip(1) {
            arguments.child_or_insert(&index.into()).value = argument.to_text();
        }
        *list.child_or_insert(&count) = node;
        list.value = count;
    }
    Ok(true.into())
}

pub fn class_method(name: &[u8], call: &mut Call) -> Found {
    let (status, context) = (call.value(0), call.context);
    Some(match name {
        b"OK" => Ok(true.into()),
        b"Error" => error(call.arguments, context),
        b"IsOK" => call.is_true(0).map(Value::from),
        b"IsError" => call.is_true(0).map(|is_ok| (!is_ok).into()),
        b"GetErrorText" => text(status, context),
        b"GetOneErrorText" => first_error(status, context).map(|(_, text)| text),
        b"GetErrorCodes" => errors(status, context)
            .map(|all| all.iter().map(|error| error[0].to_string()).collect::<Vec<_>>().join(",").into()),
        b"DisplayError" => text(status, context)
            .map(|text| context.write(&Value::concatenation(if text.is_empty() { b"" } else { b"\n" }, &text.text()))),
        b"AppendStatus" => append(call),
        b"DecomposeStatus" => decompose(call),
        b"FormatText" => fill(
            &call.text(0),
            &call.arguments.iter().skip(1).map(|&argument| argument.clone()).collect::<Vec<_>>(),
            context,
        )
        .map(Value::from),
        _ => return None,
    })
}
