//! How some recent subscripts are encoded. A program uses the same few again and again, such as `$JOB` and its literals.

use super::key::{Key, encode_short};
use crate::mode::Dialect;
use crate::value::Value;

const COUNT: usize = 256;

#[derive(Clone)]
struct Encoding {
    /// One that is complete in its two words.
    value: Value,
    /// The last of them says how many of the others there are.
    bytes: [u8; 16],
}

impl Encoding {
    /// A short string is a canonical number in both dialects or in neither.
    #[inline(always)]
    fn of(value: &Value) -> Option<Encoding> {
        let (bytes, count) = if value.is_short() && !value.is_plainly_subscript() {
            encode_short(&value.to_subscript(Dialect::Gtm))?
        } else {
            encode_short(value)?
        };
        (count < 16).then(|| Encoding { value: value.clone(), bytes: (bytes | (count as u128) << 120).to_le_bytes() })
    }
}

pub struct Encodings([Encoding; COUNT]);

impl Encodings {
    #[cold]
    pub fn new() -> Box<Encodings> {
        let zero = Encoding::of(&Value::integer(0)).expect("zero is short");
        Box::new(Encodings(std::array::from_fn(|_| zero.clone())))
    }

    /// Adds a value to a key if it is a short subscript that is not empty, and fits. Tells whether it did.
    #[inline(always)]
    pub fn push(&mut self, key: &mut Key, value: &Value) -> bool {
        let hash = value.fingerprint().wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let known = &mut self.0[(hash >> (64 - COUNT.ilog2())) as usize];
        if known.value.identical(value) {
            return key.push_encoded(&known.bytes, known.bytes[15].into());
        }
        let Some(new) = Encoding::of(value) else { return false };
        let is_pushed = key.push_encoded(&new.bytes, new.bytes[15].into());
        *known = new;
        is_pushed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_remembered_is_what_either_dialect_would_make() {
        let texts = ["1", "01", "-1", ".5", "1.50", "1E2", "a", "\x01", "", "123456789012345", ".00000000000001"];
        let mut values = texts.map(Value::from).to_vec();
        values.extend((1..17).map(|length| Value::from(vec![b'x'; length])));
        values.extend((0..600).map(|number| Value::integer(number * 37)));
        let (mut encodings, mut pushed) = (Encodings::new(), 0);
        for value in values.iter().flat_map(|value| [value; 2]) {
            let mut key = Key::named(b"g");
            if encodings.push(&mut key, value) {
                for dialect in [Dialect::Gtm, Dialect::ObjectScript] {
                    assert_eq!(key, Key::of(b"g", &[value.to_subscript(dialect)]).unwrap());
                }
                pushed += 1;
            }
        }
        assert!(pushed > 1200);
    }
}
