//! The classes, and the methods of the library's classes, that are written in Rust.

mod base64;
mod buffer;
mod dynamic;
mod dynamic_methods;
mod dynamic_streams;
mod encryption;
pub mod exceptions;
mod files;
mod instance;
pub mod json;
mod matcher;
pub mod memory;
mod parting;
mod status;
mod system;

use bstr::BStr;
use dynamic::Dynamic;
#[cfg(feature = "cli")]
pub use dynamic::dynamic_members;
pub use dynamic_streams::json_buffer;
use instance::{Found, NativeRow};
pub use parting::{copy_from_other_engine, of_other_engine};

use super::arithmetic;
use crate::builtins::{Builtin, Call, Context, Function};
use crate::fault::{Code, Fault, Result};
use crate::value::Value;

pub static NOCLASS: Code = Code::own("NOCLASS", "CLASS DOES NOT EXIST");
pub static NOMETHOD: Code = Code::own("NOMETHOD", "METHOD DOES NOT EXIST");
pub static NOPARAMETER: Code = Code::own("NOPARAMETER", "PARAMETER DOES NOT EXIST");
pub static NOPROPERTY: Code = Code::own("NOPROPERTY", "PROPERTY DOES NOT EXIST");
pub static INVALIDOREF: Code = Code::own("INVALIDOREF", "INVALID OREF");

pub const ROWS: &[Builtin] =
    &[Builtin::new("ISOBJECT", "(value)", |call| Ok(call.value(0).as_object().is_some().into())).about(
        "Whether the value is a reference to an object.",
        &[(r#"write $isobject("1@%Library.DynamicObject")"#, "0")],
    )];

const DYNAMIC: &str = "%Library.DynamicAbstractObject";

/// A call of one of these comes here first, and goes on to any class of that name in `library/`.
static CLASSES: [&str; 11] = [
    dynamic::OBJECT,
    dynamic::ARRAY,
    DYNAMIC,
    dynamic::OBJECT_ITERATOR,
    dynamic::ARRAY_ITERATOR,
    matcher::CLASS,
    "%SYSTEM.Status",
    "%SYSTEM.OBJ",
    "%SYSTEM.Encryption",
    "%SYSTEM.SQL",
    "%SYSTEM.SQL.Functions",
];

/// The rows of each file that has any.
static NATIVE_METHODS: &[&[NativeRow]] = &[
    buffer::NATIVES,
    dynamic_streams::NATIVES,
    encryption::NATIVES,
    files::drafts::NATIVES,
    files::names::NATIVES,
    files::readers::NATIVES,
    system::NATIVES,
    status::NATIVES,
];

pub fn native_method(class: &str, method: &str) -> Option<Function> {
    let mut rows = NATIVE_METHODS.iter().copied().flatten();
    rows.find(|row| row.0 == class && row.1 == method).map(|row| row.2)
}

/// The class of an object, or that a text names, if it is one of these. `%X` is short for `%Library.X`.
#[inline]
pub fn built_in_class(receiver: &Value) -> Option<&'static str> {
    if let Some(object) = receiver.as_object() {
        return object.native_class();
    }
    let name = receiver.as_bytes().filter(|name| name.starts_with(b"%"))?;
    let is_named = |full: &&str| {
        full.as_bytes().eq_ignore_ascii_case(name)
            || full.strip_prefix("%Library.").is_some_and(|short| *short.as_bytes() == name[1..])
    };
    CLASSES.iter().copied().find(is_named)
}

pub fn class_name(full: &[u8], is_whole: bool) -> Value {
    Value::string(if is_whole { full } else { full.rsplit(|&byte| byte == b'.').next().unwrap_or(full) })
}

fn missing(code: &'static Code, kind: &str, name: &[u8], class: &str) -> Fault {
    let name = BStr::new(name);
    code.because(format!("the class {class} has no {kind} {name}, or mlite lacks it"))
        .with_subject(format!("*{name},{class}"))
}

pub fn missing_method(name: &[u8], class: &str) -> Fault {
    missing(&NOMETHOD, "method", name, class)
}

fn class_method(class: &'static str, name: &[u8], call: &mut Call) -> Found {
    match (class, name) {
        (_, b"%ClassName") => Some(call.is_true(0).map(|is_whole| class_name(class.as_bytes(), is_whole))),
        (DYNAMIC | dynamic::OBJECT | dynamic::ARRAY, b"%FromJSON") if call.value(0).as_object().is_none() => {
            Some(json::from_json(&call.text(0), &[], call.context))
        }
        (dynamic::OBJECT | dynamic::ARRAY, b"%New") => {
            Some(Ok(Dynamic::new(class == dynamic::ARRAY).into_value(call.context)))
        }
        (matcher::CLASS, b"%New") => Some(matcher::new(call)),
        ("%SYSTEM.Status", _) => status::class_method(name, call),
        ("%SYSTEM.Encryption", _) => encryption::class_method(name, call),
        ("%SYSTEM.SQL" | "%SYSTEM.SQL.Functions", b"FLOOR") => Some(arithmetic::whole(call, -1)),
        ("%SYSTEM.SQL" | "%SYSTEM.SQL.Functions", b"CEILING") => Some(arithmetic::whole(call, 1)),
        ("%SYSTEM.SQL" | "%SYSTEM.SQL.Functions", b"ABS") => Some(arithmetic::absolute(call)),
        _ => None,
    }
}

/// `receiver.name(…)`, where `class` is the receiver's [`built_in_class`]. The result is undefined if the method has none.
pub fn call_method(receiver: &Value, class: &'static str, name: &[u8], call: &mut Call) -> Found {
    let Some(object) = receiver.as_object() else { return class_method(class, name, call) };
    let found = match class {
        dynamic::OBJECT | dynamic::ARRAY => dynamic_methods::method(receiver, object, name, call),
        dynamic::OBJECT_ITERATOR | dynamic::ARRAY_ITERATOR if name == b"%GetNext" => {
            dynamic_methods::next(object, call)
        }
        matcher::CLASS => matcher::method(object, name, call),
        _ => None,
    };
    found.or_else(|| class_method(class, name, call))
}

/// `receiver.name`, of an object that is no instance.
pub fn get_property(receiver: &Value, name: &[u8], context: &Context) -> Result<Value> {
    let Some(object) = receiver.as_object() else { return Ok(Value::EMPTY) };
    let found = match object.class() {
        dynamic::OBJECT | dynamic::ARRAY => {
            dynamic_methods::method(receiver, object, b"%Get", &mut Call::new(context, &[&Value::string(name)]))
        }
        matcher::CLASS => matcher::property(object, name, &Call::new(context, &[])),
        _ => None,
    };
    found.unwrap_or_else(|| Err(missing(&NOPROPERTY, "property", name, object.class())))
}

/// `SET receiver.name=value`, likewise. No such property has subscripts.
pub fn set_property(
    receiver: &Value,
    name: &[u8],
    subscripts: &[Value],
    value: &Value,
    context: &Context,
) -> Result<()> {
    let Some(object) = receiver.as_object() else { return Ok(()) };
    let found = match object.class() {
        _ if !subscripts.is_empty() => None,
        dynamic::OBJECT | dynamic::ARRAY => {
            dynamic_methods::method(receiver, object, b"%Set", &mut Call::new(context, &[&Value::string(name), value]))
        }
        matcher::CLASS => matcher::set(object, name, value, context),
        _ => None,
    };
    found.unwrap_or_else(|| Err(missing(&NOPROPERTY, "property", name, object.class()))).map(drop)
}
