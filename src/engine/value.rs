//! Values as the host sees them, and conversions that lose nothing.

use std::borrow::Cow;
use std::fmt;

use super::error::{CONVERSION, HOSTERROR};
use super::{Error, Result};
use crate::mode::{Dialect, Unit};
use crate::value::{self, View, notation, number};

/// An M value: a string of bytes, which may spell a number. It is cheap to clone.
///
/// Two values are equal if their texts are, as with M's `=`. It displays as its text, with U+FFFD for a byte that is
/// not UTF-8.
///
/// ```
/// let value = mlite::Engine::new().eval("7/2")?;
/// assert_eq!(value.to::<f64>()?, 3.5);
/// assert!(value.to::<i64>().is_err());
/// # Ok::<(), mlite::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(pub(super) value::Value);

impl Value {
    /// The text, exactly.
    #[inline]
    pub fn bytes(&self) -> Cow<'_, [u8]> {
        self.0.as_bytes().map_or_else(|| self.0.text().to_vec().into(), Cow::Borrowed)
    }

    /// Whether it came from arithmetic or a numeric literal. M cannot tell such a value from its text; ObjectScript can.
    pub fn is_number(&self) -> bool {
        self.0.is_number()
    }

    /// The full name of its class, if it is an [object](crate::Object).
    pub fn class(&self) -> Option<&str> {
        self.0.as_object().map(value::Object::class)
    }

    /// The value as a Rust type, or an error if that would lose digits or bytes.
    pub fn to<T: FromValue>(&self) -> Result<T> {
        T::from_value(self)
    }

    /// The value as an M literal, as ZWRITE shows it.
    pub fn literal(&self) -> String {
        let mut text = Vec::new();
        notation::write_value(&mut text, &self.0, Unit::CodePoint, Dialect::Gtm);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// The number that a decimal such as `-1.50` or `2E3` spells; or its canonical text, if it has more than 18 digits.
    pub fn decimal(text: &str) -> Result<Value> {
        let digits = parse_decimal(text.as_bytes()).ok_or_else(|| unfit(&text.into(), "a decimal number"))?;
        Ok(Value(digits.to_text().to_subscript(Dialect::Gtm)))
    }
}

fn unfit(value: &Value, what: &str) -> Error {
    let literal: String = value.literal().chars().take(60).collect();
    CONVERSION.because(format!("{literal} is not {what}")).into()
}

/// All the digits of a text that is a number and no more.
fn parse_decimal(text: &[u8]) -> Option<number::Digits> {
    let text = str::from_utf8(text)
        .ok()
        .filter(|text| text.parse::<f64>().is_ok() && text.contains(|digit: char| digit.is_ascii_digit()))?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (all, whole) =
        (mantissa.replace(['+', '-', '.'], ""), mantissa.trim_start_matches(['+', '-']).split('.').next()?.len());
    let point = i64::from(exponent.parse::<i16>().ok()?) + whole as i64
        - (all.len() - all.trim_start_matches('0').len()) as i64;
    let digits: smallvec::SmallVec<_> = all.trim_matches('0').bytes().collect();
    Some(number::Digits {
        negative: text.starts_with('-') && !digits.is_empty(),
        point: if digits.is_empty() { 0 } else { point },
        digits,
    })
}

/// The empty string.
impl Default for Value {
    fn default() -> Value {
        Value(value::Value::EMPTY)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.literal())
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.0.equals(&other.0)
    }
}

impl PartialEq<&str> for Value {
    fn eq(&self, other: &&str) -> bool {
        *self.0.text() == *other.as_bytes()
    }
}

/// A Rust value that can become an M value: whatever [`Value`] is `From`, a finite float, `()` and `None` as the empty
/// string, and a `Result`, whose error becomes an M error.
pub trait IntoValue {
    /// Makes the value.
    fn into_value(self) -> Result<Value>;
}

/// A Rust type that an M value can become.
///
/// A number is read from text that is a number and no more: `"12abc"` is an error here, though M reads it as 12.
/// A `bool` is M's truth. An `Option` is `None` for the empty string, and for an argument that was left out.
pub trait FromValue: Sized {
    /// Converts, or fails with [`crate::ErrorKind::Conversion`].
    fn from_value(value: &Value) -> Result<Self>;

    /// What a host function gets for an argument that was left out, if it may be.
    fn from_nothing() -> Option<Self> {
        None
    }
}

impl<T: Into<Value>> IntoValue for T {
    fn into_value(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl IntoValue for () {
    fn into_value(self) -> Result<Value> {
        Ok(Value::default())
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Result<Value> {
        self.map_or(Ok(Value::default()), T::into_value)
    }
}

impl<T: IntoValue, Failure: fmt::Display> IntoValue for Result<T, Failure> {
    fn into_value(self) -> Result<Value> {
        self.map_err(|failure| HOSTERROR.because(failure.to_string()))?.into_value()
    }
}

macro_rules! texts {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(text: $type) -> Value {
                Value(value::Value::string(text.as_ref()))
            }
        }
    )*};
}

texts!(&str, String, &String, &[u8], Vec<u8>);

impl From<&Value> for Value {
    fn from(value: &Value) -> Value {
        value.clone()
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value(truth.into())
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        /// One with more than 18 digits is kept whole, as text.
        impl From<$type> for Value {
            #[inline]
            fn from(integer: $type) -> Value {
                let exact = i64::try_from(integer).ok().filter(|integer| integer.unsigned_abs() < number::EXACT as u64);
                Value(exact.map_or_else(|| integer.to_string().into(), value::Value::integer))
            }
        }

        impl FromValue for $type {
            #[inline]
            fn from_value(value: &Value) -> Result<$type> {
                let spelled = || parse_decimal(&value.0.text())?.to_text().to_string().parse().ok();
                let integer = value.0.as_integer().map_or_else(spelled, |integer| <$type>::try_from(integer).ok());
                integer.ok_or_else(|| unfit(value, concat!("a whole number that fits ", stringify!($type))))
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! floats {
    ($($type:ty),*) => {$(
        /// The shortest decimal that reads back as the same float, which must be within M's range.
        impl IntoValue for $type {
            fn into_value(self) -> Result<Value> {
                let text = format!("{self:e}");
                Value::decimal(&text).ok().filter(Value::is_number).ok_or_else(|| unfit(&text.into(), "within the range of M's numbers"))
            }
        }

        /// The float must print as the same decimal: `1/3`, with its 18 digits, is an error.
        impl FromValue for $type {
            fn from_value(value: &Value) -> Result<$type> {
                let (text, spelling) = (value.to_string(), |text: &str| parse_decimal(text.as_bytes()).map(|digits| digits.to_text().to_string()));
                match (value.0.view(), text.parse::<$type>()) {
                    (View::Double(double), _) if f64::from(double as $type) == double || double.is_nan() => Ok(double as $type),
                    (_, Ok(float)) if float.is_finite() && spelling(&text) == spelling(&format!("{float:e}")) => Ok(float),
                    _ => Err(unfit(value, concat!("a number whose digits all fit ", stringify!($type)))),
                }
            }
        }
    )*};
}

floats!(f32, f64);

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Value> {
        Ok(value.clone())
    }
}

impl FromValue for bool {
    #[inline]
    fn from_value(value: &Value) -> Result<bool> {
        Ok(number::is_true(&value.0, Dialect::Gtm)?)
    }
}

impl FromValue for Vec<u8> {
    fn from_value(value: &Value) -> Result<Vec<u8>> {
        Ok(value.bytes().into_owned())
    }
}

impl FromValue for String {
    fn from_value(value: &Value) -> Result<String> {
        String::from_utf8(value.bytes().into_owned()).map_err(|_| unfit(value, "UTF-8"))
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Result<Option<T>> {
        (!value.0.is_empty()).then(|| T::from_value(value)).transpose()
    }

    fn from_nothing() -> Option<Option<T>> {
        Some(None)
    }
}
