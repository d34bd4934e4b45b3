//! What ObjectScript says of a fault. The exception objects themselves are instances of the library's classes.

use std::sync::Arc;

use crate::fault::{Code, Fault};
use crate::value::Value;

pub static THROW: Code = Code::own("THROW", "THROW");

/// IRIS's numbers for the commonest errors.
const CODES: [(&str, i64); 12] = [
    ("SYNTAX", 2),
    ("NOLINE", 3),
    ("MAXSTRING", 5),
    ("UNDEFINED", 9),
    ("MAXNUMBER", 14),
    ("SUBSCRIPT", 16),
    ("DIVIDE", 18),
    ("COMMAND", 19),
    ("FUNCTION", 21),
    ("NOROUTINE", 33),
    ("LIST", 109),
    ("INVALID OREF", 192),
];

/// An exception that is made only if something catches it.
pub struct Described {
    pub class: &'static str,
    /// Name, Code, Location and Data.
    pub fields: [Value; 4],
}

/// What a builtin throws.
pub fn general(name: &str, code: i64, location: &str, data: &str) -> Fault {
    let described =
        Described { class: "%Exception.General", fields: [name.into(), code.into(), location.into(), data.into()] };
    let mut fault = uncaught(described.class, &described.fields);
    if !location.is_empty() {
        fault.message = format!("{}, at {location}", fault.message).into();
    }
    fault.thrown = Some(Arc::new(described));
    fault
}

/// The system exception for a fault at a place.
pub fn describe_fault(fault: &Fault, place: &str) -> Described {
    let code = CODES.iter().find(|(name, _)| *name == fault.name()).map_or(0, |(_, code)| *code);
    let data = fault.subject.as_deref().unwrap_or_default().trim_start_matches('*');
    let fields = [format!("<{}>", fault.name()).into(), code.into(), place.into(), data.into()];
    Described { class: "%Exception.SystemException", fields }
}

/// The error that an exception is if nothing catches it.
pub fn uncaught(class: &str, [name, code, _, data]: &[Value; 4]) -> Fault {
    // A status's arguments are a `$LIST`, and its name has them in words.
    let is_in_name = class == "%Exception.StatusException" || data.text().iter().any(|&byte| byte < b'\t');
    let data = if is_in_name { &Value::EMPTY } else { data };
    let subject = format!("*{class} {name} {code} {data}");
    let message = format!("nothing caught the exception {name} {data}");
    THROW.because(message.trim_end().to_owned()).with_subject(subject.trim_end())
}

/// `$ZERROR`.
pub fn error_text(fault: &Fault, place: &str) -> String {
    match &fault.subject {
        Some(subject) => format!("<{}>{place} {subject}", fault.name()),
        None => format!("<{}>{place}", fault.name()),
    }
}
