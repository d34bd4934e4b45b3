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

pub fn error(parts: &[&Value], context: &Context) -> Result<Value> {
    Ok(Value::concatenation(b"0 ", &from_values([&from_values(parts.iter().copied(), context)?], context)?.text()))
}

/// The code and arguments of each error.
fn errors(status: &Value, context: &Context) -> Result<Vec<Vec<Value>>> {
    match status.text().strip_prefix(b"0 ").map(|list| to_values(&Value::string(list), context)) {
        _ if number::is_true(status, context.dialect)? => Ok(Vec::new()),
        Some(Ok(errors)) => errors
            .iter()
            .map(|error| {
                to_values(error, context).map(|parts| if parts.is_empty() { vec![Value::EMPTY] } else { parts })
            })
            .collect(),
        _ => Ok(vec![vec![5001i64.into(), "the status is not valid".into()]]),
    }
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
    let known = TEXTS.iter().find(|known| error[0].equals(&known.0.into())).map(|known| known.1.into());
    let template = known.unwrap_or_else(|| {
        format!("Unknown status code: {} (%1)", error[0]).replace(" (%1)", if error.len() > 1 { " (%1)" } else { "" })
    });
    Ok(Value::concatenation(
        format!("ERROR #{}: ", error[0]).as_bytes(),
        &fill(template.as_bytes(), &error[1..], context)?,
    ))
}

pub fn text(status: &Value, context: &Context) -> Result<Value> {
    let texts = errors(status, context)?
        .iter()
        .map(|error| error_text(error, context).map(|text| text.text().to_vec()))
        .collect::<Result<Vec<_>>>()?;
    Ok(texts.join(&b"\r\n"[..]).into())
}

/// The code and the text of the first error.
pub fn first_error(status: &Value, context: &Context) -> Result<(Value, Value)> {
    errors(status, context)?
        .first()
        .map_or(Ok((Value::EMPTY, Value::EMPTY)), |error| Ok((error[0].clone(), error_text(error, context)?)))
}

fn append(call: &Call) -> Result<Value> {
    Ok(match (call.is_true(0)? || call.value(0).is_empty(), call.is_true(1)? || call.value(1).is_empty()) {
        (true, _) => call.value(1).clone(),
        (_, true) => call.value(0).clone(),
        _ => Value::concatenation(&call.text(0), call.text(1).get(2..).unwrap_or_default()),
    })
}

fn decompose(call: &mut Call) -> Result<Value> {
    let (context, all) = (call.context, errors(call.value(0), call.context)?);
    let Some(list) = call.variable(1) else { return Ok(true.into()) };
    for error in all {
        let (count, mut node) = (
            Value::integer(number::to_integer(&list.value, context.dialect)?.saturating_add(1)),
            Node::leaf(error_text(&error, context)?),
        );
        node.child_or_insert(&"code".into()).value = error[0].clone();
        let arguments = node.child_or_insert(&"param".into());
        arguments.value = (error.len() - 1).into();
        error
            .iter()
            .enumerate()
            .skip(1)
            .for_each(|(index, argument)| arguments.child_or_insert(&index.into()).value = argument.to_text());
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
