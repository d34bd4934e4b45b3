//! ObjectScript's library.
#![allow(unused_variables)]

pub mod convert;
use std::collections::HashSet;

use super::{Call, Context, Family};
use crate::fault::{Fault, Result, code};
use crate::value::{Object, Value};

pub const FAMILIES: &[Family] = &[];

fn absent() -> Fault {
    code::UNIMPLOP.because("this part of ObjectScript's library is not there")
}

/// `receiver.name(…)`. The result is undefined when the method has none.
pub fn call_method(receiver: &Value, name: &[u8], call: &mut Call) -> Result<Value> {
    Err(absent())
}

/// `receiver.name`.
pub fn get_property(receiver: &Value, name: &[u8], context: &Context) -> Result<Value> {
    Err(absent())
}

/// `SET receiver.name(indices)=value`.
pub fn set_property(receiver: &Value, name: &[u8], indices: &[&Value], value: &Value, context: &Context) -> Result<()> {
    Err(absent())
}

/// `##class(class).name(…)`, or `None` if no built-in class has that name.
pub fn call_class_method(class: &[u8], name: &[u8], call: &mut Call) -> Option<Result<Value>> {
    None
}

/// The object or array that a literal makes. `template` is JSON with `()` in the place of each of `values`.
pub fn json_literal(template: &[u8], values: &[&Value], context: &Context) -> Result<Value> {
    Err(absent())
}

/// What CATCH receives for `fault`: the object that was thrown, or else a new `%Exception.SystemException`.
pub fn system_exception(fault: &Fault, location: &[u8], context: &Context) -> Value {
    Value::EMPTY
}

/// What `THROW exception` raises.
pub fn exception_fault(exception: &Value) -> Fault {
    absent()
}

/// Writes a value as ObjectScript's ZWRITE does.
pub fn write_value(out: &mut Vec<u8>, value: &Value, context: &Context) {
    out.extend_from_slice(&value.text());
}

/// The elements of a list, undefined where one is omitted.
pub fn list_elements(list: &Value, context: &Context) -> Result<Vec<Value>> {
    Err(absent())
}

/// One operator of `$BITLOGIC`: `&`, `|`, `^`, `~` (of `left`), or `=` for `left` alone.
pub fn bit_logic(operator: u8, left: &Value, right: &Value, length: Option<i64>, context: &Context) -> Result<Value> {
    Err(absent())
}

/// The bytes of heap that `object` and those it holds take, leaving out the objects in `seen` and adding to them.
pub fn heap_size(object: &Object, seen: &mut HashSet<u64>) -> usize {
    0
}
pub fn is_absent(word: &[u8]) -> bool {
    false
}
