//! Decimal arithmetic on values. Each function reads a string operand as M does, in the given dialect.
#![allow(unused_variables)]

use std::cmp::Ordering;

use super::Value;
use crate::fault::Result;
use crate::mode::Dialect;

/// The numeric interpretation: unary plus.
pub fn from_value(value: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
/// The number at the start of `text`.
pub fn from_text(text: &[u8], dialect: Dialect) -> Result<Value> {
    todo!()
}
/// The number of which `text` is the canonical form.
pub fn from_canonical(text: &[u8], dialect: Dialect) -> Option<Value> {
    None
}
/// The canonical form of a number, as a string value.
pub fn to_text(number: &Value) -> Value {
    Value::from(itoa::Buffer::new().format(number.as_integer().unwrap_or(0)))
}
/// The integer interpretation, held to the range of an `i64`.
pub fn to_integer(value: &Value, dialect: Dialect) -> Result<i64> {
    Ok(value.as_integer().unwrap_or(0))
}
pub fn to_double(value: &Value, dialect: Dialect) -> Result<f64> {
    todo!()
}
pub fn is_true(value: &Value, dialect: Dialect) -> Result<bool> {
    todo!()
}
pub fn negate(value: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn add(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn subtract(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn multiply(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn divide(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn integer_divide(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn modulo(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
pub fn power(left: &Value, right: &Value, dialect: Dialect) -> Result<Value> {
    todo!()
}
/// `None` when an operand is NAN.
pub fn compare(left: &Value, right: &Value, dialect: Dialect) -> Result<Option<Ordering>> {
    todo!()
}
