//! A global reference as bytes whose order is M's collation. docs/storage.md gives the encoding.
//!
//! The name and each subscript end in a zero byte and hold no other, so a node's descendants are the keys that begin
//! with its own. A key is as long as GT.M's for the same reference, so the two overflow at the same point.

use std::fmt;

use bstr::BStr;
use smallvec::SmallVec;

use super::numbers;
use super::words::{count_before_below, first_word};
use crate::fault::{Fault, Result, code};
use crate::value::Value;

const END: u8 = 0x00;
/// Stands before a zero or one byte of a string, which is then written one higher.
const ESCAPE: u8 = 0x01;

const EMPTY: u8 = 0x01;
const STRING: u8 = 0xff;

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

    /// For LOCK, to which a global's name has its caret.
    pub fn with_caret(name: &[u8], subscripts: &[Value]) -> Result<Key> {
        let mut key = Key::with_room();
        key.bytes.push(b'^');
        key.finish(name, subscripts)
    }

    pub fn of(name: &[u8], subscripts: &[Value]) -> Result<Key> {
        Key::with_room().finish(name, subscripts)
    }

    /// An empty one, which few references will outgrow.
    fn with_room() -> Key {
        Key { bytes: Vec::with_capacity(48) }
    }

    fn finish(mut self, name: &[u8], subscripts: &[Value]) -> Result<Key> {
        self.bytes.extend_from_slice(name);
        self.bytes.push(END);
        for subscript in subscripts {
            self.push(subscript)?;
        }
        Ok(self)
    }

    /// Starts again from a name.
    #[inline]
    pub fn start(&mut self, name: &[u8]) {
        self.bytes.clear();
        self.bytes.extend_from_slice(name);
        self.bytes.push(END);
    }

    /// The same from a value, which is most often short.
    #[inline(always)]
    pub fn start_from(&mut self, name: &Value) {
        match name.as_short() {
            Some((text, length)) => {
                self.bytes.clear();
                self.push_encoded(&text.to_le_bytes(), length + 1);
            }
            None => self.start(&name.text()),
        }
    }

    /// Starts again from another key's parent, and tells whether that has one.
    #[inline(always)]
    pub fn start_beside(&mut self, sibling: &Key) -> bool {
        self.bytes.clear();
        self.bytes.extend_from_slice(sibling.parent());
        !self.bytes.is_empty()
    }

    #[inline]
    pub fn has_subscripts(&self) -> bool {
        !self.parent().is_empty()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Adds a subscript that is in the form of `Value::to_subscript`. A key that would overflow stays as it was.
    #[inline]
    pub fn push(&mut self, subscript: &Value) -> Result<()> {
        match encode_short(subscript) {
            Some((bytes, count)) if self.push_encoded(&bytes.to_le_bytes(), count) => Ok(()),
            _ => self.push_any(subscript),
        }
    }

    /// Adds so many of some bytes with one store, unless the key would overflow, and tells whether it did.
    #[inline(always)]
    pub(super) fn push_encoded(&mut self, bytes: &[u8; 16], count: usize) -> bool {
        let length = self.bytes.len() + count;
        if length >= Key::LIMIT {
            return false;
        }
        self.bytes.extend_from_slice(bytes);
        self.bytes.truncate(length);
        true
    }

    #[inline(never)]
    fn push_any(&mut self, subscript: &Value) -> Result<()> {
        let length = self.bytes.len();
        match subscript.as_decimal() {
            Some((significand, exponent)) => numbers::encode(significand, exponent, &mut self.bytes),
            None => self.push_string(&subscript.text()),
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

    /// No less than that. Each subscript takes at least two bytes, so a short key needs no count.
    #[inline]
    pub fn depth_at_most(&self) -> usize {
        if self.bytes.len() < 48 { self.bytes.len() / 2 } else { self.depth() }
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
        let mut length = open.len();
        while let Some(&word) = open[..length].last_chunk() {
            let after_end = count_before_below(u64::from_be_bytes(word), END + 1);
            length -= after_end;
            if after_end < 8 {
                return &open[..length];
            }
        }
        &open[..open[..length].iter().rposition(|&byte| byte == END).map_or(0, |end| end + 1)]
    }

    fn subscripts_below(&self, length: usize) -> impl Iterator<Item = Value> {
        self.bytes.get(length..).unwrap_or_default().split_inclusive(|&byte| byte == END).map(first_subscript)
    }

    #[inline]
    fn push_string(&mut self, text: &[u8]) {
        // Cutting the text loses nothing: the key overflows anyway.
        let text = &text[..text.len().min(Key::LIMIT)];
        self.bytes.push(if text.is_empty() { EMPTY } else { STRING });
        if !has_escapes(text) {
            return self.bytes.extend_from_slice(text);
        }
        for &byte in text {
            match byte {
                END | ESCAPE => self.bytes.extend_from_slice(&[ESCAPE, byte + 1]),
                _ => self.bytes.push(byte),
            }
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

/// Room for those two bounds, where they are made often: one that is returned by value must wait for its own stores.
#[derive(Default)]
pub(super) struct Bound(Vec<u8>);

impl Bound {
    #[inline(always)]
    pub fn after_all(&mut self, root: &[u8]) -> &[u8] {
        self.join(&root[..root.len().saturating_sub(1)], END + 1)
    }

    #[inline(always)]
    pub fn just_after(&mut self, key: &[u8]) -> &[u8] {
        self.join(key, END)
    }

    #[inline(always)]
    fn join(&mut self, start: &[u8], last: u8) -> &[u8] {
        self.0.clear();
        self.0.extend_from_slice(start);
        self.0.push(last);
        &self.0
    }
}

/// Sorts after every key.
pub(super) const AFTER_EVERY_KEY: &[u8] = &[0xff, 0xff];

/// The name or encoded subscript at the start of `bytes`.
#[inline]
pub(super) fn first_part(bytes: &[u8]) -> &[u8] {
    let mut length = 0;
    loop {
        // Beyond the bytes there are zeros.
        let count = count_before_below(first_word(&bytes[length..]), END + 1);
        length += count;
        if count < 8 {
            return &bytes[..length];
        }
    }
}

/// Decodes the subscript at the start of `bytes`. Bytes that encode none, from a damaged store, read as a string.
#[inline]
pub(super) fn first_subscript(bytes: &[u8]) -> Value {
    let part = first_part(bytes);
    match part {
        [] | [EMPTY] => Value::EMPTY,
        [STRING, text @ ..] if !has_escapes(text) => Value::string(text),
        [STRING, text @ ..] => unescape(text),
        _ => numbers::decode(part).unwrap_or_else(|| Value::string(part)),
    }
}

/// Whether any byte is [`END`] or [`ESCAPE`].
#[inline(always)]
fn has_escapes(text: &[u8]) -> bool {
    let Some(&last) = text.last_chunk() else { return count_before_below(first_word(text), ESCAPE + 1) < text.len() };
    let has_one = |word: [u8; 8]| count_before_below(u64::from_le_bytes(word), ESCAPE + 1) < 8;
    has_one(last) || text.as_chunks().0.iter().any(|&word| has_one(word))
}

/// The bytes of a subscript and its end, as a little-endian number, and their count. Declines one that is empty, long
/// or negative, or that needs an escape; and whatever is no subscript.
#[inline(always)]
pub(super) fn encode_short(subscript: &Value) -> Option<(u128, usize)> {
    if let Some((significand, exponent)) = subscript.as_decimal() {
        return numbers::encode_short(significand, exponent);
    }
    let (text, length) = subscript.as_short()?;
    let mut plain = count_before_below(text as u64, ESCAPE + 1);
    if plain == 8 {
        plain += count_before_below((text >> 64) as u64, ESCAPE + 1);
    }
    (plain == length && (1..15).contains(&length)).then_some((text << 8 | u128::from(STRING), length + 2))
}

fn unescape(text: &[u8]) -> Value {
    let mut plain = Vec::with_capacity(text.len());
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        plain.push(if byte == ESCAPE { bytes.next().map_or(byte, |next| next - 1) } else { byte });
    }
    Value::from(plain)
}
