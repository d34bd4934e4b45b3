//! Exception objects, and the faults that they stand for.

use std::sync::Arc;

use super::instance::{Found, new_object};
use super::status;
use crate::builtins::{Call, Context};
use crate::fault::{Code, Fault, Result};
use crate::value::{Object, Value};

pub static THROW: Code = Code::own("THROW", "THROW");

pub const GENERAL: &str = "%Exception.General";
pub const SYSTEM: &str = "%Exception.SystemException";
pub const STATUS: &str = "%Exception.StatusException";

const FIELDS: [&[u8]; 6] = [b"Name", b"Code", b"Location", b"Data", b"InnerException", b"Status"];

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

pub struct Exception {
    pub fields: [Value; FIELDS.len()],
    /// What a system exception was raised for.
    fault: Option<Fault>,
}

impl Exception {
    /// The bytes of its fault's texts, which may quote a value.
    pub fn fault_size(&self) -> usize {
        self.fault.as_ref().map_or(0, |fault| fault.message.len() + fault.subject.as_ref().map_or(0, String::len))
    }
}

/// A chain of inner exceptions may be far longer than the stack is deep.
impl Drop for Exception {
    fn drop(&mut self) {
        if self.fields.iter().any(|field| field.as_object().is_some()) {
            crate::stack::deeper(|| self.fields.fill(Value::EMPTY));
        }
    }
}

fn new(class: &'static str, given: &[Value], fault: Option<Fault>, context: &Context) -> Value {
    new_object(
        class,
        Exception { fields: std::array::from_fn(|index| given.get(index).cloned().unwrap_or(Value::EMPTY)), fault },
        context,
    )
}

/// What the library throws.
pub fn general(name: &str, code: i64, location: &str, data: &str, context: &Context) -> Fault {
    exception_fault(&new(GENERAL, &[name.into(), code.into(), location.into(), data.into()], None, context))
}

/// `$ZERROR`.
pub fn error_text(fault: &Fault, place: &str) -> String {
    format!(
        "<{}>{place}{}",
        fault.name(),
        fault.subject.as_ref().map_or(String::new(), |subject| format!(" {subject}"))
    )
}

pub fn thrown(fault: &Fault) -> Option<Value> {
    fault.thrown.as_ref()?.downcast_ref::<Value>().cloned()
}

/// What CATCH receives: the object that was thrown, or else a new system exception.
pub fn exception(fault: &Fault, place: &str, context: &Context) -> Value {
    if let Some(thrown) = thrown(fault) {
        return thrown;
    }
    let name = format!("<{}>", fault.name());
    let code = CODES.iter().find(|known| known.0 == fault.name()).map_or(0, |known| known.1);
    let data = fault.subject.as_deref().unwrap_or_default().trim_start_matches('*');
    new(SYSTEM, &[name.into(), code.into(), place.into(), data.into()], Some(fault.clone()), context)
}

/// What `THROW exception` raises.
pub fn exception_fault(exception: &Value) -> Fault {
    let of = |state: &mut Exception| {
        let [name, code, _, data, ..] = &state.fields;
        let subject = format!("*{} {name} {code} {data}", exception.as_object().map_or("", |object| object.class));
        state.fault.clone().unwrap_or_else(|| {
            THROW
                .because(format!("nothing caught the exception {name} {data}").trim_end().to_owned())
                .with_subject(subject.trim_end())
        })
    };
    let Some(mut fault) = exception.as_object().and_then(|object| object.with(of)) else {
        return THROW.because("THROW needs an exception object");
    };
    fault.thrown = Some(Arc::new(exception.clone()));
    fault
}

fn from_status(value: &Value, context: &Context) -> Result<Value> {
    let (code, text) = status::first_error(value, context)?;
    Ok(new(STATUS, &[text, code, Value::EMPTY, Value::EMPTY, Value::EMPTY, value.clone()], None, context))
}

pub fn class_method(class: &'static str, name: &[u8], call: &mut Call) -> Found {
    Some(match (class, name) {
        (_, b"%New") => Ok(new(class, &[0, 1, 2, 3, 4].map(|index| call.value(index).clone()), None, call.context)),
        (STATUS, b"CreateFromStatus") => from_status(call.value(0), call.context),
        (STATUS, b"ThrowIfError") => call.is_true(0).and_then(|is_ok| {
            if is_ok { Ok(Value::UNDEFINED) } else { Err(exception_fault(&from_status(call.value(0), call.context)?)) }
        }),
        _ => return None,
    })
}

pub fn property(object: &Object, name: &[u8], new: Option<&Value>) -> Found {
    let index = FIELDS.iter().position(|field| *field == name)?;
    object.with(|state: &mut Exception| {
        let field = &mut state.fields[index];
        match new {
            Some(new) => Ok(std::mem::replace(field, new.clone())),
            None => Ok(field.clone()),
        }
    })
}

pub fn method(object: &Object, name: &[u8], call: &mut Call) -> Found {
    let ([title, code, location, data, _, status], fault) =
        object.with(|state: &mut Exception| (state.fields.clone(), state.fault.clone()))?;
    let system_error = || {
        fault.as_ref().map_or_else(|| format!("{title}{location}"), |fault| error_text(fault, &location.to_string()))
    };
    let display = || match object.class {
        STATUS => status::text(&status, call.context),
        _ => Ok([&title, &code, &location, &data]
            .map(Value::to_string)
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
            .into()),
    };
    Some(match (name, object.class) {
        (b"AsSystemError", SYSTEM) => Ok(system_error().into()),
        (b"AsStatus", STATUS) => Ok(status.clone()),
        (b"AsStatus", SYSTEM) => status::error(&[&5002i64.into(), &system_error().into()], call.context),
        (b"AsStatus", _) => status::error(&[&5035i64.into(), &title, &code, &data], call.context),
        (b"DisplayString", _) => display(),
        (b"OutputToDevice", _) => display().map(|text| call.context.write(&text)),
        _ => return None,
    })
}

/// Makes an exception let go of what its fields hold.
pub fn release(object: &Object) {
    object.with(|exception: &mut Exception| std::mem::take(&mut exception.fields));
}
