//! Putting a string together from parts, with no allocation but the result's unless it is long.

use super::Value;

const NEAR: usize = 96;

pub struct Builder {
    near: [u8; NEAR],
    /// How much of `near` is used. Once the text has moved to `far`, all of it.
    length: usize,
    far: Vec<u8>,
}

impl Default for Builder {
    #[inline(always)]
    fn default() -> Builder {
        Builder { near: [0; NEAR], length: 0, far: Vec::new() }
    }
}

impl Builder {
    /// Adds so many bytes, for the caller to fill.
    #[inline(always)]
    fn room(&mut self, count: usize) -> &mut [u8] {
        let start = self.length;
        if count > NEAR - start {
            return self.room_afar(count);
        }
        self.length += count;
        &mut self.near[start..start + count]
    }

    #[cold]
    fn room_afar(&mut self, count: usize) -> &mut [u8] {
        if self.far.is_empty() {
            self.far.extend_from_slice(&self.near[..self.length]);
            self.length = NEAR;
        }
        let start = self.far.len();
        self.far.resize(start + count, 0);
        &mut self.far[start..]
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.room(1)[0] = byte;
    }

    #[inline(always)]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
    }

    #[inline]
    pub fn repeat(&mut self, byte: u8, count: usize) {
        if count > 0 {
            self.room(count).fill(byte);
        }
    }

    #[inline(always)]
    pub fn finish(&self) -> Value {
        Value::string(if self.far.is_empty() { &self.near[..self.length] } else { &self.far })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_keep_their_order_at_any_length() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (mut builder, mut expected) = (Builder::default(), String::new());
            for _ in 0..12 {
                let count = random.usize(..20);
                builder.repeat(b'-', count);
                builder.extend(&b"abcdefghij"[..count / 2]);
                builder.push(b';');
                expected += &format!("{}{};", "-".repeat(count), &"abcdefghij"[..count / 2]);
                assert_eq!(builder.finish().to_string(), expected);
            }
        }
    }
}
