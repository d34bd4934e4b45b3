//! M's order of subscripts: the empty string, then canonical numbers by value, then strings by their bytes.

use std::cmp::Ordering;

use super::{Value, number};
use crate::mode::Dialect;

impl Value {
    /// The one form that arrays and keys take a subscript in: a number if its text is canonical, else a string.
    pub fn to_subscript(&self, dialect: Dialect) -> Value {
        self.as_bytes().and_then(|bytes| number::from_canonical(bytes, dialect)).unwrap_or_else(|| self.clone())
    }

    /// M's `=`.
    pub fn equals(&self, other: &Value) -> bool {
        *self.text() == *other.text()
    }
}

/// Compares two values that are in the form of [`Value::to_subscript`].
pub fn collate(left: &Value, right: &Value) -> Ordering {
    left.text().cmp(&right.text())
}
