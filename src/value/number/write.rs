//! Numbers as text.

use smallvec::SmallVec;

use super::{Decimal, Number, short_text};
use crate::value::{Builder, Value, View};

/// The significant digits that a double is written with.
const DOUBLE_DIGITS: usize = 20;

/// The canonical form of a number, as a string value.
#[inline]
pub fn to_text(number: &Value) -> Value {
    short_text(number).map_or_else(|| long_text(number), |(text, length)| Value::short(length, text))
}

fn long_text(number: &Value) -> Value {
    match number.view() {
        View::Integer(integer) => Value::string(itoa::Buffer::new().format(integer).as_bytes()),
        View::Decimal { significand, exponent } => Digits::of_decimal(Decimal { significand, exponent }).to_text(),
        View::Double(double) if double.is_nan() => Value::from("NAN"),
        View::Double(double) if double.is_infinite() => Value::from(if double < 0.0 { "-INF" } else { "INF" }),
        View::Double(double) => Digits::of_double(double).shortened().to_text(),
        _ => Value::EMPTY,
    }
}

/// A finite number of any precision, for formatting.
#[derive(Clone, Debug)]
pub struct Digits {
    pub negative: bool,
    /// In ASCII, with no zero at either end: none at all for zero.
    pub digits: SmallVec<[u8; 24]>,
    /// How many digits stand before the decimal point. It may be negative, or more than there are.
    pub point: i64,
}

impl Digits {
    /// `None` for INF and NAN.
    pub fn of(number: Number) -> Option<Digits> {
        match number {
            Number::Decimal(decimal) => Some(Digits::of_decimal(decimal)),
            Number::Double(double) => double.is_finite().then(|| Digits::of_double(double)),
        }
    }

    #[inline]
    pub fn of_decimal(decimal: Decimal) -> Digits {
        let digits = SmallVec::from_slice(itoa::Buffer::new().format(decimal.significand.unsigned_abs()).as_bytes());
        let point = digits.len() as i64 + i64::from(decimal.exponent);
        Digits { negative: decimal.significand < 0, digits, point }.trimmed()
    }

    /// Exact: no double has more than 767 significant digits.
    pub fn of_double(double: f64) -> Digits {
        let text = format!("{:.766e}", double.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).collect();
        Digits { negative: double < 0.0, digits, point: exponent.parse().unwrap_or(0) + 1 }.trimmed()
    }

    #[inline]
    fn trimmed(mut self) -> Digits {
        while self.digits.last() == Some(&b'0') {
            self.digits.pop();
        }
        if self.digits.is_empty() {
            (self.negative, self.point) = (false, 0);
        }
        self
    }

    /// Cut to the digits of a double. A last 0 or 5 goes up by one, so that rounding the result again is right.
    pub fn shortened(mut self) -> Digits {
        if self.digits.len() > DOUBLE_DIGITS {
            self.digits.truncate(DOUBLE_DIGITS);
            let last = &mut self.digits[DOUBLE_DIGITS - 1];
            *last += u8::from(matches!(*last, b'0' | b'5'));
        }
        self
    }

    /// Rounded half away from zero to `places` decimals.
    pub fn round(mut self, places: i64) -> Digits {
        let kept = self.point.saturating_add(places);
        let up = usize::try_from(kept).is_ok_and(|kept| self.digits.get(kept) >= Some(&b'5'));
        self.digits.truncate(super::narrow(kept.max(0)) as usize);
        if up {
            while self.digits.last() == Some(&b'9') {
                self.digits.pop();
            }
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.digits.push(b'1');
                    self.point += 1;
                }
            }
        }
        self.trimmed()
    }

    /// How many decimals the number has.
    #[inline]
    pub fn places(&self) -> usize {
        (self.digits.len() as i64 - self.point).max(0) as usize
    }

    pub fn to_text(&self) -> Value {
        self.fixed_point(self.places(), false)
    }

    /// With so many decimals, which are no fewer than it has. `zero` puts one before the point of a fraction.
    pub fn fixed_point(&self, places: usize, zero: bool) -> Value {
        let mut text = Builder::default();
        if self.negative {
            text.push(b'-');
        }
        let before_point = self.point.max(0) as usize;
        let (whole, fraction) = self.digits.split_at(before_point.min(self.digits.len()));
        text.extend(whole);
        text.repeat(b'0', before_point - whole.len());
        if before_point == 0 && (zero || places == 0) {
            text.push(b'0');
        }
        if places > 0 {
            text.push(b'.');
            text.repeat(b'0', self.places() - fraction.len());
            text.extend(fraction);
            text.repeat(b'0', places.saturating_sub(self.places()));
        }
        text.finish()
    }
}
