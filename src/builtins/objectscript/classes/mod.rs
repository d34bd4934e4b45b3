//! The built-in classes: which there are, and how a call finds its way to one.

mod dynamic;
mod dynamic_methods;
mod encryption;
pub mod exceptions;
mod instance;
pub mod json;
mod matcher;
pub mod memory;
mod status;

use bstr::BStr;
use dynamic::Dynamic;

use super::arithmetic;
use crate::builtins::{Builtin, Call, Context};
use crate::fault::{Code, Fault, Result};
use crate::value::{Object, Value};

pub static NOCLASS: Code = Code::own("NOCLASS", "CLASS DOES NOT EXIST");
pub static NOMETHOD: Code = Code::own("NOMETHOD", "METHOD DOES NOT EXIST");
pub static NOPARAMETER: Code = Code::own("NOPARAMETER", "PARAMETER DOES NOT EXIST");
static NOPROPERTY: Code = Code::own("NOPROPERTY", "PROPERTY DOES NOT EXIST");
static INVALIDOREF: Code = Code::own("INVALIDOREF", "INVALID OREF");

pub const ROWS: &[Builtin] =
    &[Builtin::new("ISOBJECT", "(value)", |call| Ok(call.value(0).as_object().is_some().into())).about(
        "Whether the value is a reference to an object.",
        &[(r#"write $isobject("1@%Library.DynamicObject")"#, "0")],
    )];

const DYNAMIC: &str = "%Library.DynamicAbstractObject";
const EXCEPTION: &str = "%Exception.AbstractException";

/// Each class and its parent.
static CLASSES: [(&str, &str); 16] = [
    (dynamic::OBJECT, DYNAMIC),
    (dynamic::ARRAY, DYNAMIC),
    (DYNAMIC, ""),
    (dynamic::OBJECT_ITERATOR, ""),
    (dynamic::ARRAY_ITERATOR, ""),
    (exceptions::GENERAL, EXCEPTION),
    (exceptions::SYSTEM, EXCEPTION),
    (exceptions::STATUS, EXCEPTION),
    (EXCEPTION, ""),
    (matcher::CLASS, ""),
    ("%SYSTEM.Status", ""),
    ("%SYSTEM.OBJ", ""),
    ("%SYSTEM.Encryption", ""),
    ("%SYSTEM.SQL", ""),
    ("%SYSTEM.SQL.Functions", ""),
    ("%Library.MessageDictionary", ""),
];

/// `%X` is short for `%Library.X`.
fn find(name: &[u8]) -> Option<(&'static str, &'static str)> {
    let is_named = |full: &str| {
        full.as_bytes().eq_ignore_ascii_case(name)
            || full.strip_prefix("%Library.").is_some_and(|short| name.strip_prefix(b"%") == Some(short.as_bytes()))
    };
    if !name.starts_with(b"%") {
        return None;
    }
    CLASSES.iter().copied().find(|class| is_named(class.0))
}

pub fn is_class(name: &[u8]) -> bool {
    find(name).is_some()
}

pub fn class_name(full: &[u8], is_whole: bool) -> Value {
    Value::string(if is_whole { full } else { full.rsplit(|&byte| byte == b'.').next().unwrap_or(full) })
}

fn object_of<'a>(receiver: &'a Value, name: &[u8]) -> Result<&'a Object> {
    receiver
        .as_object()
        .ok_or_else(|| INVALIDOREF.because(format!("the value before .{} is not an object", BStr::new(name))))
}

fn missing(code: &'static Code, kind: &str, name: &[u8], class: &str) -> Fault {
    let name = BStr::new(name);
    code.because(format!("the class {class} has no {kind} {name}, or mlite lacks it"))
        .with_subject(format!("*{name},{class}"))
}

/// `##class(class).name(…)`, of a class that [`is_class`].
pub fn call_class_method(class: &[u8], name: &[u8], call: &mut Call) -> Result<Value> {
    let (class, parent) = find(class).unwrap_or_default();
    let found = match (class, parent, name) {
        (.., b"%ClassName") => Some(call.is_true(0).map(|is_whole| class_name(class.as_bytes(), is_whole))),
        (.., b"%IsA" | b"%Extends") => {
            Some(Ok(find(&call.text(0)).is_some_and(|other| other.0 == class || other.0 == parent).into()))
        }
        (DYNAMIC, _, b"%FromJSON") | (_, DYNAMIC, b"%FromJSON") => {
            Some(json::from_json(&call.text(0), &[], call.context))
        }
        (_, DYNAMIC, b"%New") => Some(Ok(Dynamic::new(class == dynamic::ARRAY).into_value(call.context))),
        (_, EXCEPTION, _) => exceptions::class_method(class, name, call),
        (matcher::CLASS, _, b"%New") => Some(matcher::new(call)),
        ("%SYSTEM.Status" | "%SYSTEM.OBJ" | "%Library.MessageDictionary", ..) => status::class_method(name, call),
        ("%SYSTEM.Encryption", ..) => encryption::class_method(name, call),
        ("%SYSTEM.SQL" | "%SYSTEM.SQL.Functions", _, b"FLOOR") => Some(arithmetic::whole(call, -1)),
        ("%SYSTEM.SQL" | "%SYSTEM.SQL.Functions", _, b"CEILING") => Some(arithmetic::whole(call, 1)),
        ("%SYSTEM.SQL" | "%SYSTEM.SQL.Functions", _, b"ABS") => Some(arithmetic::absolute(call)),
        _ => None,
    };
    found.unwrap_or_else(|| Err(missing(&NOMETHOD, "method", name, class)))
}

/// `receiver.name(…)`. The result is undefined when the method has none.
pub fn call_method(receiver: &Value, name: &[u8], call: &mut Call) -> Result<Value> {
    let object = object_of(receiver, name)?;
    let found = match object.class {
        dynamic::OBJECT | dynamic::ARRAY => dynamic_methods::method(receiver, object, name, call),
        dynamic::OBJECT_ITERATOR | dynamic::ARRAY_ITERATOR => {
            (name == b"%GetNext").then(|| dynamic_methods::next(object, call))
        }
        matcher::CLASS => matcher::method(object, name, call),
        _ => exceptions::method(object, name, call),
    };
    found.unwrap_or_else(|| call_class_method(object.class.as_bytes(), name, call))
}

/// `receiver.name`.
pub fn get_property(receiver: &Value, name: &[u8], context: &Context) -> Result<Value> {
    let (object, key) = (object_of(receiver, name)?, Value::string(name));
    let found = match object.class {
        dynamic::OBJECT | dynamic::ARRAY => {
            dynamic_methods::method(receiver, object, b"%Get", &mut Call::new(context, &[&key]))
        }
        matcher::CLASS => matcher::property(object, name, &Call::new(context, &[])),
        _ => exceptions::property(object, name, None),
    };
    found.unwrap_or_else(|| Err(missing(&NOPROPERTY, "property", name, object.class)))
}

/// `SET receiver.name=value`. No built-in property has `indices`.
pub fn set_property(receiver: &Value, name: &[u8], indices: &[Value], value: &Value, context: &Context) -> Result<()> {
    let (object, key) = (object_of(receiver, name)?, Value::string(name));
    let found = match object.class {
        _ if !indices.is_empty() => None,
        dynamic::OBJECT | dynamic::ARRAY => {
            dynamic_methods::method(receiver, object, b"%Set", &mut Call::new(context, &[&key, value]))
        }
        matcher::CLASS => matcher::set(object, name, value, context),
        _ => {
            context.holders.note(receiver, value, exceptions::release);
            exceptions::property(object, name, Some(value))
        }
    };
    found.unwrap_or_else(|| Err(missing(&NOPROPERTY, "property", name, object.class))).map(drop)
}
