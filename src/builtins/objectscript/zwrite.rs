//! Values as ObjectScript's ZWRITE shows them: lists as `$lb(…)`, and dynamic objects as JSON.

use super::classes::json;
use super::element::Elements;
use crate::builtins::Context;
use crate::fault::Result;
use crate::mode::Dialect;
use crate::value::{Object, Value, notation, number};

/// Lists inside more lists than this are shown as plain strings.
const DEEPEST: usize = 32;

pub fn write_value(out: &mut Vec<u8>, value: &Value, context: &Context) -> Result<()> {
    write_nested(out, value, context, 0)
}

fn write_nested(out: &mut Vec<u8>, value: &Value, context: &Context, depth: usize) -> Result<()> {
    if let Some(object) = value.as_object() {
        out.extend_from_slice(describe(value, object, context).as_bytes());
        return Ok(());
    }
    let text = value.text();
    if let Some(errors) = text.strip_prefix(b"0 ").filter(|errors| !errors.is_empty() && depth <= DEEPEST) {
        let list = Value::string(errors);
        if Elements::new(&list, errors, context).total().is_ok() {
            // A status that is an error.
            out.extend_from_slice(b"\"0 \"_");
            return write_nested(out, &list, context, depth + 1);
        }
    }
    let elements = Elements::new(value, &text, context);
    if value.is_number() || text.is_empty() || depth > DEEPEST || elements.clone().total().is_err() {
        // Inside a list, a number and its text differ.
        let is_quoted =
            depth > 0 && !value.is_number() && number::from_canonical(&text, Dialect::ObjectScript).is_some();
        let quote: &[u8] = if is_quoted { b"\"" } else { b"" };
        out.extend_from_slice(quote);
        notation::write_value(out, value, context.unit(), Dialect::ObjectScript);
        out.extend_from_slice(quote);
        return Ok(());
    }
    out.extend_from_slice(b"$lb(");
    for (index, element) in elements.enumerate() {
        if index > 0 {
            out.push(b',');
        }
        let element = element?.value(context)?;
        if element.is_defined() {
            write_nested(out, &element, context, depth + 1)?;
        }
    }
    out.push(b')');
    Ok(())
}

fn describe(reference: &Value, object: &Object, context: &Context) -> String {
    match json::to_json(reference, context) {
        Ok(json) => {
            let kind = object.class().trim_start_matches("%Library.Dynamic").to_uppercase();
            format!("{json}  ; <DYNAMIC {kind}>")
        }
        Err(_) => format!("<OBJECT REFERENCE>[{reference}]"),
    }
}
