//! Every value as text, and the conversions from Rust's types.

use std::fmt;
use std::ops::Deref;

use bstr::BStr;

use super::{Value, View, number};

/// The bytes of a value: its own if it is a string, otherwise those that it is written as.
pub enum Text<'a> {
    Borrowed(&'a [u8]),
    Written(Value),
}

impl Deref for Text<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Text::Borrowed(bytes) => bytes,
            Text::Written(string) => string.as_bytes().unwrap_or_default(),
        }
    }
}

impl Value {
    /// The value's text. Numbers are canonical, and undefined is empty.
    #[inline(always)]
    pub fn text(&self) -> Text<'_> {
        match self.as_bytes() {
            Some(bytes) => Text::Borrowed(bytes),
            None => Text::Written(self.written()),
        }
    }

    /// The value's text, as a string value.
    #[inline(always)]
    pub fn to_text(&self) -> Value {
        if self.as_bytes().is_some() { self.clone() } else { self.written() }
    }

    fn written(&self) -> Value {
        match self.view() {
            View::String(_) => self.clone(),
            View::Undefined => Value::EMPTY,
            View::Object(object) => Value::from(format!("{}@{}", object.id, object.class())),
            View::Integer(_) | View::Decimal { .. } | View::Double(_) => number::to_text(self),
        }
    }
}

impl Default for Value {
    #[inline(always)]
    fn default() -> Value {
        Value::UNDEFINED
    }
}

impl From<i64> for Value {
    #[inline(always)]
    fn from(integer: i64) -> Value {
        Value::integer(integer)
    }
}

impl From<usize> for Value {
    #[inline(always)]
    fn from(count: usize) -> Value {
        Value::integer(count as i64)
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Value {
        Value::integer(truth.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::string(text.as_bytes())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::string(text.as_bytes())
    }
}

impl From<Vec<u8>> for Value {
    fn from(bytes: Vec<u8>) -> Value {
        Value::string(&bytes)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(BStr::new(&*self.text()), formatter)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            View::Undefined => formatter.write_str("undefined"),
            View::String(bytes) => fmt::Debug::fmt(BStr::new(bytes), formatter),
            _ => fmt::Display::fmt(self, formatter),
        }
    }
}
