//! The places of one byte in a text, found 16 at a time. Starting costs less than a call of `memchr` does.
#![allow(unsafe_code)]

/// A bit for each of the 16 bytes that is `wanted`.
#[inline(always)]
fn compare(chunk: u128, wanted: u8) -> u32 {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 has SSE2, and any 16 bytes are a vector.
        unsafe {
            let chunk = std::mem::transmute::<u128, __m128i>(chunk);
            _mm_movemask_epi8(_mm_cmpeq_epi8(chunk, _mm_set1_epi8(wanted as i8))) as u32
        }
    }
    #[cfg(target_arch = "aarch64")]
    {
        use std::arch::aarch64::*;
        // SAFETY: every ARM of 64 bits has NEON, and any 16 bytes are a vector.
        unsafe {
            let equal = vceqq_u8(std::mem::transmute::<u128, uint8x16_t>(chunk), vdupq_n_u8(wanted));
            // Each byte keeps its own bit, and three sums of neighbours bring each half's together.
            let mut bits = vandq_u8(equal, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
            for _ in 0..3 {
                bits = vpaddq_u8(bits, bits);
            }
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(bits)).into()
        }
    }
    #[cfg(not(any(target_arch = "aarch64", target_arch = "x86_64")))]
    compare_scalar(chunk, wanted)
}

#[cfg(any(test, not(any(target_arch = "aarch64", target_arch = "x86_64"))))]
fn compare_scalar(chunk: u128, wanted: u8) -> u32 {
    chunk.to_le_bytes().iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(byte == wanted))
}

/// A bit for each place in a text of up to 15 bytes, as a little-endian number.
#[inline(always)]
pub fn in_short(text: u128, length: usize, wanted: u8) -> u32 {
    compare(text, wanted) & ((1 << length) - 1)
}

pub struct Marks<'a> {
    /// At least 16 bytes, or none.
    text: &'a [u8],
    wanted: u8,
    /// The offset that the lowest bit stands for.
    base: usize,
    bits: u32,
}

impl<'a> Marks<'a> {
    #[inline(always)]
    pub fn in_short(text: u128, length: usize, wanted: u8) -> Marks<'a> {
        Marks { text: &[], wanted, base: 0, bits: in_short(text, length, wanted) }
    }

    /// For a text of at least 16 bytes, from an offset in it or at its end.
    #[inline(always)]
    pub fn in_long(text: &'a [u8], from: usize, wanted: u8) -> Marks<'a> {
        Marks { text, wanted, base: from.wrapping_sub(16), bits: 0 }
    }
}

impl Iterator for Marks<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            self.base = self.base.wrapping_add(16);
            let rest = self.text.get(self.base..).filter(|rest| !rest.is_empty())?;
            self.bits = match rest.first_chunk() {
                Some(&chunk) => compare(u128::from_le_bytes(chunk), self.wanted),
                None => compare(u128::from_le_bytes(*self.text.last_chunk()?), self.wanted) >> (16 - rest.len()),
            };
        }
        let offset = self.base + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_where_a_plain_loop_finds_them() {
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..2000 {
            let text: Vec<u8> = (0..random.usize(16..70)).map(|_| random.u8(..5)).collect();
            let (from, length, wanted) = (random.usize(..=text.len()), random.usize(..16), random.u8(..5));
            let chunk = u128::from_le_bytes(*text.first_chunk().unwrap());
            let is_wanted = |offset: &usize| text[*offset] == wanted;
            assert_eq!(compare(chunk, wanted), compare_scalar(chunk, wanted));
            assert!(Marks::in_long(&text, from, wanted).eq((from..text.len()).filter(is_wanted)));
            assert!(Marks::in_short(chunk, length, wanted).eq((0..length).filter(is_wanted)));
        }
    }
}
