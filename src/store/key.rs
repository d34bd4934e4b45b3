//! A global reference as bytes whose order is M's collation. docs/database.md gives the encoding.
//!
//! The name and each subscript end in a zero byte and hold no other, so a node's descendants are the keys that begin
//! with its own. A key is as long as GT.M's for the same reference, so the two overflow at the same point.

use std::fmt;

use bstr::BStr;
use smallvec::SmallVec;

use crate::fault::{Fault, Result, code};
use crate::value::{Value, View};

const END: u8 = 0x00;
/// Stands before a zero or one byte of a string, which is then written one higher.
const ESCAPE: u8 = 0x01;

const EMPTY: u8 = 0x01;
const ZERO: u8 = 0x80;
const STRING: u8 = 0xff;

// The first byte of a positive number. A negative one has each byte subtracted from 256, and ends in `NEGATIVE_END`.
const TINY: u8 = 0x81;
const NEAR: i32 = 0xbe;
const HUGE: u8 = 0xfb;
const NEGATIVE_END: u8 = 0xff;
/// The largest power of ten, either way, that the first byte holds. Beyond it the power takes two bytes of its own.
const NEAR_POWER: i32 = 60;
const FAR_BIAS: i32 = 255 * 255 / 2;

/// A global's name and subscripts. Empty until [`Key::start`], which serves as an undefined naked indicator.
#[derive(Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Key {
    bytes: Vec<u8>,
}

/// What LOCK takes. A name that is held both alone and shared is two locks, each with its count.
#[derive(Clone, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Claim {
    pub name: Key,
    pub is_shared: bool,
}

impl Key {
    /// The most bytes in a key, counting a final terminator that is not stored.
    pub const LIMIT: usize = 1019;

    /// The key of a whole global, by its name without the caret.
    pub fn named(name: &[u8]) -> Key {
        let mut key = Key::default();
        key.start(name);
        key
    }

    pub fn of(name: &[u8], subscripts: &[Value]) -> Result<Key> {
        let mut key = Key::named(name);
        subscripts.iter().try_for_each(|subscript| key.push(subscript))?;
        Ok(key)
    }

    /// Starts again from a name.
    #[inline]
    pub fn start(&mut self, name: &[u8]) {
        self.bytes.clear();
        self.bytes.extend_from_slice(name);
        self.bytes.push(END);
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Adds a subscript that is in the form of `Value::to_subscript`. A key that would overflow stays as it was.
    #[inline]
    pub fn push(&mut self, subscript: &Value) -> Result<()> {
        let length = self.bytes.len();
        match subscript.view() {
            View::Integer(integer) => self.push_number(integer, 0),
            View::Decimal { significand, exponent } => self.push_number(significand, exponent),
            _ => self.push_string(&subscript.text()),
        }
        self.bytes.push(END);
        if self.bytes.len() >= Key::LIMIT {
            self.bytes.truncate(length);
            return Err(self.overflow());
        }
        Ok(())
    }

    /// Drops the last subscript, and tells whether there was one.
    #[inline]
    pub fn pop(&mut self) -> bool {
        let parent = self.parent().len();
        if parent > 0 {
            self.bytes.truncate(parent);
        }
        parent > 0
    }

    /// Becomes the key that lies under `to` as `node` lies under `from`.
    pub fn graft(&mut self, to: &Key, from: &Key, node: &Key) -> Result<()> {
        let rest = node.bytes.get(from.bytes.len()..).unwrap_or_default();
        if to.bytes.len() + rest.len() >= Key::LIMIT {
            return Err(to.overflow());
        }
        self.clone_from(to);
        self.bytes.extend_from_slice(rest);
        Ok(())
    }

    pub fn name(&self) -> &[u8] {
        first_part(&self.bytes)
    }

    pub fn subscripts(&self) -> impl Iterator<Item = Value> {
        self.subscripts_below(self.name().len() + 1)
    }

    /// The subscripts that this key has beyond those of `ancestor`.
    pub fn subscripts_under(&self, ancestor: &Key) -> impl Iterator<Item = Value> + use<'_> {
        self.subscripts_below(ancestor.bytes.len())
    }

    /// The number of subscripts.
    pub fn depth(&self) -> usize {
        self.bytes.iter().filter(|&&byte| byte == END).count().saturating_sub(1)
    }

    /// Whether `other` is this node or one of its descendants.
    pub fn contains(&self, other: &Key) -> bool {
        other.bytes.starts_with(&self.bytes)
    }

    /// Whether the last subscript is `""`.
    #[inline]
    pub fn ends_with_empty(&self) -> bool {
        self.bytes.ends_with(&[END, EMPTY, END])
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// For a search to put what it finds in.
    #[inline]
    pub(super) fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    /// The bytes before the last subscript, or none if there is only a name.
    #[inline]
    pub(super) fn parent(&self) -> &[u8] {
        let open = &self.bytes[..self.bytes.len().saturating_sub(1)];
        &open[..open.iter().rposition(|&byte| byte == END).map_or(0, |end| end + 1)]
    }

    fn subscripts_below(&self, length: usize) -> impl Iterator<Item = Value> {
        self.bytes.get(length..).unwrap_or_default().split_inclusive(|&byte| byte == END).map(first_subscript)
    }

    #[inline]
    fn push_string(&mut self, text: &[u8]) {
        // Cutting the text loses nothing: the key overflows anyway.
        let text = &text[..text.len().min(Key::LIMIT)];
        self.bytes.push(if text.is_empty() { EMPTY } else { STRING });
        if text.iter().all(|&byte| byte > ESCAPE) {
            return self.bytes.extend_from_slice(text);
        }
        for &byte in text {
            match byte {
                END | ESCAPE => self.bytes.extend_from_slice(&[ESCAPE, byte + 1]),
                _ => self.bytes.push(byte),
            }
        }
    }

    #[inline]
    fn push_number(&mut self, significand: i64, exponent: i32) {
        if significand == 0 {
            return self.bytes.push(ZERO);
        }
        let start = self.bytes.len();
        let magnitude = significand.unsigned_abs();
        let digits = magnitude.ilog10() as usize + 1;
        let power = exponent.saturating_add(digits as i32);
        if (-NEAR_POWER..=NEAR_POWER).contains(&power) {
            self.bytes.push((NEAR + power) as u8);
        } else {
            let biased = power.clamp(-FAR_BIAS, FAR_BIAS) + FAR_BIAS;
            self.bytes.extend([
                if power < 0 { TINY } else { HUGE },
                (biased / 255 + 1) as u8,
                (biased % 255 + 1) as u8,
            ]);
        }
        // Digits pair off from the left, so an odd one out is the last.
        let mut pairs = [1; 10];
        let mut rest = magnitude;
        if digits % 2 == 1 {
            pairs[digits / 2] = (rest % 10) as u8 * 10 + 1;
            rest /= 10;
        }
        for pair in pairs[..digits / 2].iter_mut().rev() {
            *pair = (rest % 100) as u8 + 1;
            rest /= 100;
        }
        let mut count = digits.div_ceil(2);
        while pairs[count - 1] == 1 {
            count -= 1;
        }
        let length = self.bytes.len() + count;
        self.bytes.extend_from_slice(&pairs);
        self.bytes.truncate(length);
        if significand < 0 {
            // The pairs go one lower, so that all of them sort before `NEGATIVE_END`.
            self.bytes[start..].iter_mut().for_each(|byte| *byte = byte.wrapping_neg());
            self.bytes[length - count..].iter_mut().for_each(|byte| *byte -= 1);
            self.bytes.push(NEGATIVE_END);
        }
    }

    #[cold]
    fn overflow(&self) -> Fault {
        let name = BStr::new(self.name());
        code::GVSUBOFLOW.because(format!("the subscripts of ^{name} pass the limit of 1,019 bytes for a key"))
    }
}

impl Clone for Key {
    fn clone(&self) -> Key {
        Key { bytes: self.bytes.clone() }
    }

    #[inline]
    fn clone_from(&mut self, source: &Key) {
        self.bytes.clone_from(&source.bytes);
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "^{}{:?}", BStr::new(self.name()), self.subscripts().collect::<Vec<_>>())
    }
}

/// The least bytes that sort after `root` and all its descendants.
#[inline]
pub(super) fn after_all(root: &[u8]) -> SmallVec<[u8; 64]> {
    let mut bound = SmallVec::from_slice(root);
    if let Some(end) = bound.last_mut() {
        *end = END + 1;
    }
    bound
}

/// The least bytes that sort after `key`, and so before its descendants.
#[inline]
pub(super) fn just_after(key: &[u8]) -> SmallVec<[u8; 64]> {
    let mut bound = SmallVec::from_slice(key);
    bound.push(END);
    bound
}

/// Sorts after every key.
pub(super) const AFTER_EVERY_KEY: &[u8] = &[0xff, 0xff];

/// How many places a tree remembers, so that walks of several globals at once each keep their own.
pub(super) const PLACES: usize = 16;

/// Which of those places serves the global that a key or a bound is in.
#[inline]
pub(super) fn place_of(key: &[u8]) -> usize {
    let mut hash = 0usize;
    for &byte in key {
        if byte <= END + 1 {
            break;
        }
        hash = hash.wrapping_mul(7).wrapping_add(byte.into());
    }
    hash % PLACES
}

/// The name or encoded subscript at the start of `bytes`.
#[inline]
pub(super) fn first_part(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().position(|&byte| byte == END).unwrap_or(bytes.len())]
}

/// Decodes the subscript at the start of `bytes`. Bytes that encode none, from a damaged store, read as a string.
#[inline]
pub(super) fn first_subscript(bytes: &[u8]) -> Value {
    let part = first_part(bytes);
    match part {
        [] | [EMPTY] => Value::EMPTY,
        [ZERO] => Value::integer(0),
        [STRING, text @ ..] if !text.contains(&ESCAPE) => Value::string(text),
        [STRING, text @ ..] => unescape(text),
        _ => decode_number(part).unwrap_or_else(|| Value::string(part)),
    }
}

fn unescape(text: &[u8]) -> Value {
    let mut plain = Vec::with_capacity(text.len());
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        plain.push(if byte == ESCAPE { bytes.next().map_or(byte, |next| next - 1) } else { byte });
    }
    Value::from(plain)
}

fn decode_number(part: &[u8]) -> Option<Value> {
    let negative = part[0] < ZERO;
    let part = if negative { part.strip_suffix(&[NEGATIVE_END])? } else { part };
    let upright = |byte: u8| if negative { byte.wrapping_neg() } else { byte };
    let (power, pairs) = match *part {
        [first, high, low, ref pairs @ ..] if matches!(upright(first), TINY | HUGE) => {
            ((i32::from(upright(high)) - 1) * 255 + i32::from(upright(low)) - 1 - FAR_BIAS, pairs)
        }
        [first, ref pairs @ ..] => (i32::from(upright(first)) - NEAR, pairs),
        [] => return None,
    };
    let pair = |byte: u8| u64::from(if negative { !byte } else { byte }.wrapping_sub(1));
    let (&last, leading) = pairs.split_last()?;
    let mut magnitude = leading.iter().try_fold(0u64, |sum, &byte| sum.checked_mul(100)?.checked_add(pair(byte)))?;
    let mut exponent = power - 2 * leading.len() as i32;
    let (scale, last, digits) = if pair(last) % 10 == 0 { (10, pair(last) / 10, 1) } else { (100, pair(last), 2) };
    magnitude = magnitude.checked_mul(scale)?.checked_add(last)?;
    exponent -= digits;
    let significand = if negative { 0i64.checked_sub_unsigned(magnitude)? } else { i64::try_from(magnitude).ok()? };
    let whole = u32::try_from(exponent).ok().and_then(|zeros| significand.checked_mul(10i64.checked_pow(zeros)?));
    match whole {
        Some(integer) => Some(Value::integer(integer)),
        None => (last % 10 != 0).then(|| Value::decimal(significand, exponent)),
    }
}
