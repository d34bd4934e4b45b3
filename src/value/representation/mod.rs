//! The two machine words of a [`Value`], and the only code that knows their layout.
//!
//! ```text
//!                head: byte 0   bytes 1-3   bytes 4-7      tail
//! integer              0x01     0           0              i64
//! decimal              0x02     0           exponent       significand
//! double               0x03     0           0              f64
//! undefined            0x04     0           0              0
//! short string         0x1n     n bytes of text, then zeros ..........
//! link                 0x20     0           0              slot index
//! long string          0x40     flags       length         *Header, with the bytes after it
//! object               0x41     0           0              Arc<Object>
//! name                 0x42     0           0              Arc<Name>
//! ```
//!
//! Two plain words, unlike an enum, travel in registers and compare without a `match`. Each value has one form: a
//! string of up to 15 bytes is always short, and a whole number that fits an `i64` is always an integer.
#![allow(unsafe_code)]

mod buffers;
pub mod name;

use std::mem::ManuallyDrop;
use std::num::NonZeroU64;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering, fence};
use std::{ptr, slice};

use name::Name;

use super::{Object, note_allocation};

const _: () = assert!(cfg!(target_endian = "little"), "short strings rely on little-endian words");

const INTEGER: u64 = 0x01;
const DECIMAL: u64 = 0x02;
const DOUBLE: u64 = 0x03;
const UNDEFINED: u64 = 0x04;
const SHORT: u64 = 0x10;
const LINK: u64 = 0x20;
/// Set in every tag whose tail is a counted pointer.
const COUNTED: u64 = 0x40;
const LONG: u64 = 0x40;
const OBJECT: u64 = 0x41;
const NAME: u64 = 0x42;

const ASCII_FLAG: u64 = 0x100;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;
const SHORT_CAPACITY: usize = 15;

/// An M value, or the absence of one.
#[repr(C)]
pub struct Value {
    head: NonZeroU64,
    tail: u64,
}

/// A value taken apart for a `match`.
#[derive(Clone, Copy)]
pub enum View<'a> {
    /// Also what the evaluator's own links and names look like; they never reach M code.
    Undefined,
    Integer(i64),
    /// `significand` times ten to the `exponent`.
    Decimal {
        significand: i64,
        exponent: i32,
    },
    Double(f64),
    String(&'a [u8]),
    Object(&'a Object),
}

#[repr(C)]
struct Header {
    references: AtomicU32,
    capacity: u32,
    cursors: Cursors,
}

/// Where the last scans of a long string stopped, so that a loop over its characters or pieces is linear.
///
/// Each word is valid alone and means "unknown" when zero. Appending keeps `character` and `piece`, which speak of
/// a prefix, unless the new bytes could complete a UTF-8 sequence.
#[derive(Default)]
pub struct Cursors {
    pub character: AtomicU64,
    pub piece: AtomicU64,
    pub count: AtomicU64,
}

impl Value {
    pub const UNDEFINED: Value = Value::raw(UNDEFINED, 0);
    pub const EMPTY: Value = Value::raw(SHORT, 0);
    /// The length that no limit on strings may exceed.
    pub const MAX_LENGTH: usize = 1 << 30;

    #[inline(always)]
    const fn raw(head: u64, tail: u64) -> Value {
        // SAFETY: every caller passes a head with one of the tags, none of which is zero.
        Value { head: unsafe { NonZeroU64::new_unchecked(head) }, tail }
    }

    #[inline(always)]
    fn tag(&self) -> u64 {
        self.head.get() & 0xff
    }

    #[inline(always)]
    pub const fn integer(integer: i64) -> Value {
        Value::raw(INTEGER, integer as u64)
    }

    /// The significand must not end in a zero digit, and the number must not be a whole one that fits an `i64`.
    #[inline(always)]
    pub const fn decimal(significand: i64, exponent: i32) -> Value {
        Value::raw(DECIMAL | (exponent as u32 as u64) << 32, significand as u64)
    }

    pub const fn double(double: f64) -> Value {
        Value::raw(DOUBLE, double.to_bits())
    }

    pub fn object(object: Object) -> Value {
        note_allocation(size_of::<Object>());
        Value::raw(OBJECT, Arc::into_raw(Arc::new(object)).expose_provenance() as u64)
    }

    pub fn name(name: Name) -> Value {
        Value::raw(NAME, Arc::into_raw(Arc::new(name)).expose_provenance() as u64)
    }

    /// What a variable's slot holds when its data lives in another slot, shared by reference.
    #[inline(always)]
    pub const fn link(slot: usize) -> Value {
        Value::raw(LINK, slot as u64)
    }

    #[inline]
    pub fn string(bytes: &[u8]) -> Value {
        if bytes.len() <= SHORT_CAPACITY {
            return Value::short(bytes.len(), pack(bytes));
        }
        Value::joined(bytes, &[], bytes.len(), crate::text::is_ascii(bytes))
    }

    /// The bytes of `left` and then those of `right`.
    #[inline]
    pub fn concatenation(left: &[u8], right: &[u8]) -> Value {
        Value::concatenation_of(left, right, false)
    }

    /// The same, with no scan if both are known to be ASCII.
    #[inline(always)]
    pub fn concatenation_of(left: &[u8], right: &[u8], is_ascii: bool) -> Value {
        let length = left.len() + right.len();
        if length <= SHORT_CAPACITY {
            return Value::short(length, pack(left) | pack(right) << (8 * left.len()));
        }
        Value::joined(left, right, length, is_ascii || left.is_ascii() && right.is_ascii())
    }

    /// Two of [`Value::as_short`] that together are too long to be one.
    #[inline]
    pub fn of_two_short((left, start): (u128, usize), (right, more): (u128, usize)) -> Value {
        let (start, words) = (start & 15, left | right);
        let length = start + (more & 15);
        assert!(length > SHORT_CAPACITY, "a string that can be short is");
        let mut value = Value::joined(&[], &[], buffers::LEAST, false);
        // SAFETY: the buffer is new, and has room for 16 bytes at any offset below 16.
        unsafe {
            value.text_pointer().cast::<u128>().write_unaligned(left);
            value.text_pointer().add(start).cast::<u128>().write_unaligned(right);
        }
        value.set_long_head(length, (words as u64 | (words >> 64) as u64) & HIGH_BITS == 0);
        value
    }

    /// Part of this value's bytes, which is known to be ASCII without a scan if the whole is.
    #[inline]
    pub fn substring(&self, part: &[u8]) -> Value {
        if part.len() <= SHORT_CAPACITY {
            return Value::short(part.len(), pack(part));
        }
        Value::joined(part, &[], part.len(), self.is_ascii() || part.is_ascii())
    }

    /// [`Value::substring`] by offsets. A short result is cut from one load, with no branch on its length.
    #[inline(always)]
    pub fn part(&self, start: usize, end: usize) -> Option<Value> {
        let (text, length) = (self.as_bytes()?, end.checked_sub(start)?);
        if length > SHORT_CAPACITY || end > text.len() {
            return text.get(start..end).map(|part| self.substring(part));
        }
        let base = start.min(text.len().saturating_sub(16));
        let words = match self.as_short() {
            Some((words, _)) => words,
            None => u128::from_le_bytes(*text[base..].first_chunk()?),
        };
        Some(Value::short_part(words, start - base, length))
    }

    /// Up to 15 of the bytes of a little-endian number.
    #[inline(always)]
    pub fn short_part(text: u128, start: usize, length: usize) -> Value {
        static MASKS: [u128; 16] = {
            let (mut masks, mut length) = ([0; 16], 0);
            while length < 16 {
                (masks[length], length) = ((1 << (8 * length)) - 1, length + 1);
            }
            masks
        };
        Value::short(length, text >> (8 * (start & 15)) & MASKS[length & 15])
    }

    /// A string of one byte.
    #[inline(always)]
    pub fn byte(byte: u8) -> Value {
        Value::short(1, byte.into())
    }

    /// A string that is known to be ASCII, or known not to be.
    #[inline(always)]
    pub fn of_text(bytes: &[u8], is_ascii: bool) -> Value {
        if bytes.len() <= SHORT_CAPACITY {
            return Value::short(bytes.len(), pack(bytes));
        }
        Value::joined(bytes, &[], bytes.len(), is_ascii)
    }

    /// The string that `write` puts at the start of so many bytes, giving its length. It is scanned unless `is_ascii`.
    #[inline]
    pub fn written_by(capacity: usize, is_ascii: bool, write: impl FnOnce(&mut [u8]) -> usize) -> Value {
        if capacity <= SHORT_CAPACITY {
            let mut buffer = [0; SHORT_CAPACITY];
            let length = write(&mut buffer[..capacity]);
            return Value::string(&buffer[..length]);
        }
        let mut value = Value::joined(&[], &[], capacity, false);
        // SAFETY: the buffer is new and has this capacity or the least, and it is initialised before it is lent.
        let buffer = unsafe {
            value.text_pointer().write_bytes(0, buffers::LEAST);
            if capacity > buffers::LEAST {
                value.text_pointer().write_bytes(0, capacity);
            }
            slice::from_raw_parts_mut(value.text_pointer(), capacity)
        };
        let length = write(buffer);
        let (text, is_ascii) = (&buffer[..length], is_ascii || buffer[..length].is_ascii());
        if length <= SHORT_CAPACITY.max(capacity / 2) {
            return Value::of_text(text, is_ascii);
        }
        value.set_long_head(length, is_ascii);
        value
    }

    /// Leaves this undefined. It reads word by word, since one wide load of words that were just stored would stall.
    #[inline(always)]
    pub fn take(&mut self) -> Value {
        // SAFETY: both are references to plain words. The count that they may own moves, as they are overwritten.
        let taken = unsafe { Value { head: ptr::read_volatile(&self.head), tail: ptr::read_volatile(&self.tail) } };
        std::mem::forget(std::mem::replace(self, Value::UNDEFINED));
        taken
    }

    /// A number that identical values share.
    #[inline(always)]
    pub fn fingerprint(&self) -> u64 {
        self.head.get() ^ self.tail.rotate_left(29)
    }

    /// Up to 15 bytes, as a little-endian number.
    #[inline(always)]
    pub fn short(length: usize, text: u128) -> Value {
        Value::raw(SHORT | (length & 15) as u64 | (text as u64) << 8, (text >> 56) as u64)
    }

    #[inline]
    fn joined(left: &[u8], right: &[u8], capacity: usize, ascii: bool) -> Value {
        let length = left.len() + right.len();
        assert!(length <= capacity && capacity <= u32::MAX as usize, "string limits are checked before this");
        let capacity = capacity.max(buffers::LEAST);
        note_allocation(capacity);
        let header = buffers::allocate(capacity).cast::<Header>();
        // SAFETY: the buffer has room for the header and `capacity` bytes after it.
        unsafe {
            let references = AtomicU32::new(1);
            header.write(Header { references, capacity: capacity as u32, cursors: Cursors::default() });
            let bytes = header.add(1).cast::<u8>();
            ptr::copy_nonoverlapping(left.as_ptr(), bytes, left.len());
            ptr::copy_nonoverlapping(right.as_ptr(), bytes.add(left.len()), right.len());
            Value::raw(long_head(length, ascii), header.expose_provenance() as u64)
        }
    }

    /// Appends to a string, in place when nothing else shares it. Anything but a string counts as empty.
    #[inline]
    pub fn append(&mut self, more: &[u8]) {
        let Some(header) = self.header() else {
            let old = self.as_bytes().unwrap_or_default();
            *self = match old.len() + more.len() {
                ..=SHORT_CAPACITY => Value::concatenation(old, more),
                length => Value::joined(old, more, length + 112, self.is_ascii() && more.is_ascii()),
            };
            return;
        };
        let (old, ascii) = (self.long_length(), self.head.get() & ASCII_FLAG != 0 && more.is_ascii());
        let length = old + more.len();
        let unique = header.references.load(Ordering::Acquire) == 1;
        if !unique || length > header.capacity as usize {
            let capacity = if unique { length + length / 2 + 32 } else { length + 16 };
            *self = Value::joined(self.as_bytes().unwrap_or_default(), more, capacity, ascii);
            return;
        }
        header.cursors.count.store(0, Ordering::Relaxed);
        if more.first().is_some_and(|&byte| byte & 0xc0 == 0x80) {
            header.cursors.character.store(0, Ordering::Relaxed);
        }
        // SAFETY: this is the only reference to the buffer, so `more` is not in it, and it has room for `length`.
        unsafe {
            let end = self.text_pointer().add(old);
            match more {
                [byte] => end.write(*byte),
                _ => ptr::copy_nonoverlapping(more.as_ptr(), end, more.len()),
            }
        }
        self.set_long_head(length, ascii);
    }

    /// Appends the ASCII of [`Value::as_short`] with one store, if this is a string that nothing else shares and that
    /// has room, and if it stays within `limit`.
    #[inline(always)]
    pub fn append_short(&mut self, (more, count): (u128, usize), limit: usize) -> bool {
        let (Some(header), old) = (self.header(), self.long_length()) else {
            let joined = self
                .as_short()
                .filter(|(_, length)| length + count <= SHORT_CAPACITY.min(limit) && more.to_le_bytes().is_ascii());
            return joined
                .map(|(text, length)| *self = Value::short(length + count, text | more << (8 * length)))
                .is_some();
        };
        let is_ascii = (more as u64 | (more >> 64) as u64) & HIGH_BITS == 0;
        if !is_ascii || old + 16 > limit.min(header.capacity as usize) || header.references.load(Ordering::Acquire) != 1
        {
            return false;
        }
        header.cursors.count.store(0, Ordering::Relaxed);
        // SAFETY: this is the only reference to the buffer, and it has room for 16 bytes more.
        unsafe { self.text_pointer().add(old).cast::<u128>().write_unaligned(more) };
        self.set_long_head(old + (count & 15), self.head.get() & ASCII_FLAG != 0);
        true
    }

    #[inline(always)]
    fn set_long_head(&mut self, length: usize, ascii: bool) {
        self.head = ManuallyDrop::new(Value::raw(long_head(length, ascii), 0)).head;
    }

    /// Where a long string's bytes start.
    #[inline(always)]
    fn text_pointer(&self) -> *mut u8 {
        self.pointer::<Header>().cast_mut().wrapping_add(1).cast()
    }

    /// Replaces as many ASCII bytes at `offset`, if this is a long ASCII string that nothing else shares.
    pub fn overwrite(&mut self, offset: usize, new: &[u8]) -> bool {
        let Some(header) = self.header().filter(|header| header.references.load(Ordering::Acquire) == 1) else {
            return false;
        };
        if !self.is_ascii() || !new.is_ascii() || offset + new.len() > self.long_length() {
            return false;
        }
        header.cursors.piece.store(0, Ordering::Relaxed);
        header.cursors.count.store(0, Ordering::Relaxed);
        // SAFETY: this is the only reference to the buffer, so `new` is not in it, and the range is within its text.
        unsafe {
            let start = self.text_pointer().add(offset);
            ptr::copy_nonoverlapping(new.as_ptr(), start, new.len());
        }
        true
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        match self.tag() {
            INTEGER => View::Integer(self.tail as i64),
            DECIMAL => View::Decimal { significand: self.tail as i64, exponent: (self.head.get() >> 32) as i32 },
            DOUBLE => View::Double(f64::from_bits(self.tail)),
            _ => match (self.as_bytes(), self.as_object()) {
                (Some(bytes), _) => View::String(bytes),
                (_, Some(object)) => View::Object(object),
                _ => View::Undefined,
            },
        }
    }

    #[inline(always)]
    pub fn is_defined(&self) -> bool {
        self.head.get() != UNDEFINED
    }

    /// Whether this is defined, and no link.
    #[inline(always)]
    pub fn is_present(&self) -> bool {
        self.head.get() != UNDEFINED && self.head.get() != LINK
    }

    /// M's `=`, if the two words alone can tell.
    #[inline(always)]
    pub fn equals_at_a_glance(&self, other: &Value) -> Option<bool> {
        if self.head.get() == INTEGER && other.head.get() == INTEGER || self.is_short() && other.is_short() {
            return Some(self.identical(other));
        }
        // A long string is no short one, and a number's text is never empty.
        (other.is_short() && (self.tag() == LONG || other.is_empty() && self.is_present())).then_some(false)
    }

    #[inline(always)]
    pub fn is_number(&self) -> bool {
        self.tag() < UNDEFINED
    }

    /// Whether this is `""`.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.head.get() == SHORT
    }

    /// Whether this is a string of up to 15 bytes, for which [`Value::identical`] is equality.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        self.tag() & 0xf0 == SHORT
    }

    /// Whether the value is complete in its two words: not a link, and with nothing to release.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.head.get() & (COUNTED | LINK) == 0
    }

    /// Whether the value's text is all ASCII. Costs no scan.
    #[inline(always)]
    pub fn is_ascii(&self) -> bool {
        if self.is_short() {
            (self.head.get() | self.tail) & HIGH_BITS == 0
        } else {
            self.tag() != LONG || self.head.get() & ASCII_FLAG != 0
        }
    }

    /// Whether the two words are the same. Equal long strings, and a number and its text, are not identical.
    #[inline(always)]
    pub fn identical(&self, other: &Value) -> bool {
        self.head == other.head && self.tail == other.tail
    }

    #[inline(always)]
    pub fn as_integer(&self) -> Option<i64> {
        (self.head.get() == INTEGER).then_some(self.tail as i64)
    }

    /// The significand and the exponent, if this is an integer or a decimal.
    #[inline(always)]
    pub fn as_decimal(&self) -> Option<(i64, i32)> {
        (self.head.get() as u32 <= DECIMAL as u32).then_some((self.tail as i64, (self.head.get() >> 32) as i32))
    }

    #[inline(always)]
    pub fn as_link(&self) -> Option<usize> {
        (self.head.get() == LINK).then_some(self.tail as usize)
    }

    /// A short string as a number whose order is that of the bytes, and which no other short string has.
    #[inline(always)]
    pub fn as_short_rank(&self) -> Option<u128> {
        let words = u128::from(self.head.get()) | u128::from(self.tail) << 64;
        self.is_short().then(|| words.rotate_right(8).swap_bytes())
    }

    /// A short string's bytes as a little-endian number, and their count.
    #[inline(always)]
    pub fn as_short(&self) -> Option<(u128, usize)> {
        let words = u128::from(self.head.get()) | u128::from(self.tail) << 64;
        self.is_short().then_some((words >> 8, self.tag() as usize & 15))
    }

    /// The byte, if this is a string of one ASCII character.
    #[inline(always)]
    pub fn as_ascii_byte(&self) -> Option<u8> {
        (self.head.get() & !0x7f00 == SHORT | 1).then_some((self.head.get() >> 8) as u8)
    }

    /// The bytes, if this is an ASCII string.
    #[inline(always)]
    pub fn as_ascii(&self) -> Option<&[u8]> {
        self.as_bytes().filter(|_| self.is_ascii())
    }

    /// The bytes, if this is a string.
    #[inline(always)]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if self.is_short() {
            // SAFETY: the struct is 16 initialised bytes in order, and the length after the tag is at most 15.
            Some(unsafe { slice::from_raw_parts(ptr::from_ref(self).cast::<u8>().add(1), self.tag() as usize & 15) })
        } else if self.tag() == LONG {
            // SAFETY: that many bytes are initialised after the header, and only a sole owner writes.
            Some(unsafe { slice::from_raw_parts(self.pointer::<Header>().add(1).cast(), self.long_length()) })
        } else {
            None
        }
    }

    #[inline]
    pub fn as_object(&self) -> Option<&Object> {
        // SAFETY: the tag says that the tail is a live `Arc<Object>`, of which this value owns one count.
        (self.head.get() == OBJECT).then(|| unsafe { &*self.pointer::<Object>() })
    }

    /// Whether this is an instance whose [`Shape`](super::Shape) is at this address.
    #[inline(always)]
    pub fn has_shape(&self, address: usize) -> bool {
        self.as_object().and_then(Object::as_instance).is_some_and(|it| Arc::as_ptr(&it.shape).addr() == address)
    }

    #[inline]
    pub fn as_name(&self) -> Option<&Name> {
        // SAFETY: the tag says that the tail is a live `Arc<Name>`, of which this value owns one count.
        (self.head.get() == NAME).then(|| unsafe { &*self.pointer::<Name>() })
    }

    /// A reference to this value's object that does not keep it alive.
    pub fn downgrade(&self) -> Option<std::sync::Weak<Object>> {
        // SAFETY: the tag says that the tail is a live `Arc<Object>`, and its count is not given up.
        (self.tag() == OBJECT)
            .then(|| unsafe { Arc::downgrade(&ManuallyDrop::new(Arc::from_raw(self.pointer::<Object>()))) })
    }

    /// The reverse, while the object lives.
    pub fn upgrade(object: &std::sync::Weak<Object>) -> Option<Value> {
        Some(Value::raw(OBJECT, Arc::into_raw(object.upgrade()?).expose_provenance() as u64))
    }

    /// How many values share this one's object or name.
    pub fn owners(&self) -> usize {
        // SAFETY: the tag names the type that the live `Arc` in the tail was made with, and the count is not given up.
        unsafe {
            match self.tag() {
                OBJECT => Arc::strong_count(&ManuallyDrop::new(Arc::from_raw(self.pointer::<Object>()))),
                NAME => Arc::strong_count(&ManuallyDrop::new(Arc::from_raw(self.pointer::<Name>()))),
                _ => 1,
            }
        }
    }

    /// The cursors, if this is a long string.
    #[inline]
    pub fn cursors(&self) -> Option<&Cursors> {
        self.header().map(|header| &header.cursors)
    }

    /// This value's share of the heap that its text takes.
    pub fn heap_size(&self) -> usize {
        self.header().map_or(0, |header| {
            (buffers::HEADER + header.capacity as usize).div_ceil(header.references.load(Ordering::Relaxed) as usize)
        })
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        // SAFETY: the tag says that the tail points at a header, of which this value owns one count.
        (self.tag() == LONG).then(|| unsafe { &*self.pointer::<Header>() })
    }

    #[inline(always)]
    fn pointer<T>(&self) -> *const T {
        ptr::with_exposed_provenance(self.tail as usize)
    }

    #[inline(always)]
    fn long_length(&self) -> usize {
        (self.head.get() >> 32) as usize
    }

    /// Takes one more count of what the tail points at, and returns the value that owns it.
    #[inline(never)]
    fn share(&self) -> Value {
        if let Some(header) = self.header() {
            // Far below the point where the count could wrap, further owners get a buffer of their own.
            if header.references.fetch_add(1, Ordering::Relaxed) > u32::MAX / 2 {
                header.references.fetch_sub(1, Ordering::Relaxed);
                return Value::string(self.as_bytes().unwrap_or_default());
            }
        } else {
            // SAFETY: the tag names the type that the live `Arc` in the tail was made with.
            unsafe {
                match self.tag() {
                    OBJECT => Arc::increment_strong_count(self.pointer::<Object>()),
                    _ => Arc::increment_strong_count(self.pointer::<Name>()),
                }
            }
        }
        Value { head: self.head, tail: self.tail }
    }
}

/// Gives up one count. It takes the words and not their address, so that dropping leaves a value in registers.
#[inline(never)]
fn release(head: NonZeroU64, tail: u64) {
    let value = ManuallyDrop::new(Value { head, tail });
    // SAFETY: the words are those of a counted value that is being dropped, and its tag names the pointer's type.
    unsafe {
        match value.header() {
            Some(header) => {
                // A sole owner has nobody to race with, and skips the locked instruction.
                let references = &header.references;
                if references.load(Ordering::Relaxed) == 1 || references.fetch_sub(1, Ordering::Release) == 1 {
                    fence(Ordering::Acquire);
                    buffers::free(value.pointer::<u8>().cast_mut(), header.capacity as usize);
                }
            }
            None if value.tag() == OBJECT => Arc::decrement_strong_count(value.pointer::<Object>()),
            None => Arc::decrement_strong_count(value.pointer::<Name>()),
        }
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if self.head.get() & COUNTED != 0 { self.share() } else { Value { head: self.head, tail: self.tail } }
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.head.get() & COUNTED != 0 {
            release(self.head, self.tail);
        }
    }
}

/// `Value` is `Send` and `Sync` by its fields, so what its tail may point at must be too.
const _: fn() = || {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Header, Object, Name)>();
};

const _: () = assert!(size_of::<Header>() == buffers::HEADER && align_of::<Header>() <= buffers::ALIGNMENT);

#[inline(always)]
fn long_head(length: usize, ascii: bool) -> u64 {
    LONG | if ascii { ASCII_FLAG } else { 0 } | (length as u64) << 32
}

/// Up to 15 bytes as a little-endian number, by overlapping loads: a call to `memcpy` would cost more than the rest.
#[inline(always)]
fn pack(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from_le_bytes(first)) | u128::from(u64::from_le_bytes(last)) << (8 * (length - 8))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from(u32::from_le_bytes(first)) | u64::from(u32::from_le_bytes(last)) << (8 * (length - 4)))
    } else if length > 0 {
        let byte = |index: usize| u32::from(bytes[index]) << (8 * index);
        u128::from(byte(0) | byte(length / 2) | byte(length - 1))
    } else {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_and_its_result_are_two_words() {
        assert_eq!(size_of::<Value>(), 16);
        assert_eq!(size_of::<crate::fault::Result<Value>>(), 16);
    }

    #[test]
    fn strings_of_every_length_keep_their_bytes_however_they_are_built() {
        let text: Vec<u8> = (100..140).collect();
        for length in 0..text.len() {
            for split in 0..=length {
                let (left, right) = text[..length].split_at(split);
                let mut appended = Value::string(left);
                appended.append(right);
                for value in [Value::string(&text[..length]), Value::concatenation(left, right), appended] {
                    assert_eq!(value.as_bytes(), Some(&text[..length]));
                    assert_eq!(value.is_ascii(), text[..length].is_ascii());
                    assert_eq!(value.is_short(), length <= 15);
                }
            }
        }
    }

    #[test]
    fn appending_leaves_a_shared_copy_alone() {
        let mut text = Value::string(&[b'a'; 20]);
        text.append(b"b");
        let copy = text.clone();
        text.append(b"c");
        assert!(copy.as_bytes().unwrap().ends_with(b"ab"));
        assert!(text.as_bytes().unwrap().ends_with(b"abc"));
    }

    #[test]
    fn short_ranks_follow_byte_order() {
        let ordered: [&[u8]; 7] = [b"", b"\0", b"a", b"a\0", b"abcdefghijklmno", b"b", b"\xff"];
        let ranks = ordered.map(|bytes| Value::string(bytes).as_short_rank().unwrap());
        assert!(ranks.is_sorted_by(|left, right| left < right));
    }
}
