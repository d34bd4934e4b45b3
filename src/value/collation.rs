//! M's order of subscripts: the empty string, then canonical numbers by value, then strings by their bytes.

use std::cmp::Ordering;

use super::number::Decimal;
use super::{Value, View, number};
use crate::mode::Dialect;

impl Value {
    /// The one form that arrays and keys take a subscript in: a number if its text is canonical, else a string.
    ///
    /// A decimal number stays one even if only the other dialect has its digits, so that `$ORDER` in either dialect
    /// can walk any array. A double or an object stands for its text.
    #[inline(always)]
    pub fn to_subscript(&self, dialect: Dialect) -> Value {
        if self.is_plainly_subscript() { self.clone() } else { self.converted_to_subscript(dialect) }
    }

    /// Whether a glance shows that [`Value::to_subscript`] would change nothing, which spares a caller the copy.
    #[inline(always)]
    pub fn is_plainly_subscript(&self) -> bool {
        self.as_integer().is_some() || self.as_bytes().is_some_and(|text| !starts_as_number(text))
    }

    fn converted_to_subscript(&self, dialect: Dialect) -> Value {
        match self.view() {
            View::Integer(_) | View::Decimal { .. } => self.clone(),
            _ => number::from_canonical(&self.text(), dialect).unwrap_or_else(|| self.to_text()),
        }
    }

    /// M's `=`: whether the two texts are the same.
    #[inline(always)]
    pub fn equals(&self, other: &Value) -> bool {
        self.equals_at_a_glance(other).unwrap_or_else(|| self.equals_slowly(other))
    }

    fn equals_slowly(&self, other: &Value) -> bool {
        use View::{Decimal, Integer, String};
        match (self.view(), other.view()) {
            (String(left), String(right)) => left == right,
            (View::Double(left), View::Double(right)) => left == right,
            (Integer(_) | Decimal { .. }, Integer(_) | Decimal { .. }) => self.identical(other),
            (Integer(_) | Decimal { .. }, String(text)) | (String(text), Integer(_) | Decimal { .. })
                if !starts_as_number(text) =>
            {
                false
            }
            _ => match (number::short_text(self), number::short_text(other)) {
                (Some(left), Some(right)) => left == right,
                _ => *self.text() == *other.text(),
            },
        }
    }
}

#[inline(always)]
fn starts_as_number(text: &[u8]) -> bool {
    matches!(text.first(), Some(b'-' | b'.' | b'0'..=b'9'))
}

/// Compares two values that are in the form of [`Value::to_subscript`].
#[inline]
pub fn collate(left: &Value, right: &Value) -> Ordering {
    if let (Some(left), Some(right)) = (left.as_integer(), right.as_integer()) {
        return left.cmp(&right);
    }
    if let (Some(left), Some(right)) = (left.as_short_rank(), right.as_short_rank()) {
        return left.cmp(&right);
    }
    if let (Some(left), Some(right)) = (Decimal::of(left), Decimal::of(right)) {
        return left.compare(right);
    }
    collate_slowly(left, right)
}

/// At least one of the two is a string.
fn collate_slowly(left: &Value, right: &Value) -> Ordering {
    let against_a_number = |text: &[u8]| if text.is_empty() { Ordering::Less } else { Ordering::Greater };
    match (left.as_bytes(), right.as_bytes()) {
        (Some(left), Some(right)) => left.cmp(right),
        (Some(left), None) => against_a_number(left),
        (None, right) => right.map_or(Ordering::Equal, against_a_number).reverse(),
    }
}

/// M's `]]`.
#[inline]
pub fn sorts_after(left: &Value, right: &Value, dialect: Dialect) -> bool {
    collate(&left.to_subscript(dialect), &right.to_subscript(dialect)).is_gt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_empty_string_then_numbers_then_strings() {
        let ordered = [
            Value::EMPTY,
            Value::decimal(-1, 30),
            Value::integer(i64::MIN),
            Value::integer(-10),
            Value::decimal(-95, -1),
            Value::decimal(-1, -40),
            Value::integer(0),
            Value::decimal(1, -40),
            Value::decimal(15, -1),
            Value::integer(2),
            Value::integer(i64::MAX),
            Value::decimal(1, 19),
            Value::from("\0"),
            Value::from("01"),
            Value::from("a string that is not short"),
            Value::from("b"),
        ];
        for (first, left) in ordered.iter().enumerate() {
            for (second, right) in ordered.iter().enumerate() {
                assert_eq!(collate(left, right), first.cmp(&second), "{left:?} {right:?}");
                assert_eq!(sorts_after(left, right, Dialect::Gtm), first > second, "{left:?} {right:?}");
                assert_eq!(left.equals(right), first == second, "{left:?} {right:?}");
            }
        }
    }

    #[test]
    fn a_number_equals_its_text_and_no_other() {
        let equal = ["-12", "-12.0", "", "x"].map(|text| Value::integer(-12).equals(&Value::from(text)));
        assert_eq!(equal, [true, false, false, false]);
    }
}
