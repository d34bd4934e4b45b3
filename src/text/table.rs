//! Replacing and deleting bytes by table, with the widest vectors that the processor has.
#![allow(unsafe_code)]

#[derive(Clone)]
pub struct ByteTable {
    replacements: [u8; 256],
    /// 0xff for a byte that is deleted, and otherwise zero.
    deletions: [u8; 256],
    /// A bit for each row of 16 bytes in which any is replaced or deleted.
    rows: u16,
    deletes: bool,
}

impl ByteTable {
    pub fn new(mut fate: impl FnMut(u8) -> Option<u8>) -> ByteTable {
        let mut table = ByteTable { replacements: [0; 256], deletions: [0; 256], rows: 0, deletes: false };
        for byte in 0..=u8::MAX {
            let fate = fate(byte);
            table.replacements[usize::from(byte)] = fate.unwrap_or(byte);
            table.deletions[usize::from(byte)] = if fate.is_some() { 0 } else { 0xff };
            table.rows |= u16::from(fate != Some(byte)) << (byte >> 4);
            table.deletes |= fate.is_none();
        }
        table
    }

    #[inline(always)]
    pub fn fate(&self, byte: u8) -> Option<u8> {
        (self.deletions[usize::from(byte)] == 0).then_some(self.replacements[usize::from(byte)])
    }

    /// Writes the result at the start of `output`, which is no shorter than `input`, and returns its length.
    #[inline]
    pub fn apply(&self, input: &[u8], output: &mut [u8]) -> usize {
        assert!(output.len() >= input.len());
        #[cfg(target_arch = "x86_64")]
        {
            if x86::has_avx512() {
                // SAFETY: the processor has the instructions, and the output has room for the input.
                return unsafe { x86::with_avx512(self, input, output) };
            }
            if input.len() >= 32 && x86::has_avx2() {
                // SAFETY: as above.
                return unsafe { x86::with_avx2(self, input, output) };
            }
        }
        self.apply_scalar(input, output)
    }

    fn apply_scalar(&self, input: &[u8], output: &mut [u8]) -> usize {
        let mut length = 0;
        for &byte in input {
            output[length] = self.replacements[usize::from(byte)];
            length += usize::from(self.deletions[usize::from(byte)] == 0);
        }
        length
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::ByteTable;

    #[inline]
    pub fn has_avx512() -> bool {
        is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512bw")
    }

    #[inline]
    pub fn has_avx2() -> bool {
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")
    }

    /// # Safety
    /// The processor has the features, and `output` is no shorter than `input`.
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
    pub unsafe fn with_avx512(table: &ByteTable, input: &[u8], output: &mut [u8]) -> usize {
        let load = |bytes: &[u8; 256]| {
            // SAFETY: the array is four vectors long.
            unsafe { bytes.as_ptr().cast::<[__m512i; 4]>().read_unaligned() }
        };
        let look_up = |[first, second, third, fourth]: [__m512i; 4], bytes| {
            let (low, high) =
                (_mm512_permutex2var_epi8(first, bytes, second), _mm512_permutex2var_epi8(third, bytes, fourth));
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high)
        };
        let (replacements, deletions, mut length) = (load(&table.replacements), load(&table.deletions), 0);
        for chunk in input.chunks(64) {
            let present = u64::MAX >> (64 - chunk.len());
            // SAFETY: the mask holds the load to the chunk.
            let bytes = unsafe { _mm512_maskz_loadu_epi8(present, chunk.as_ptr().cast()) };
            let (mut result, mut kept) = (look_up(replacements, bytes), present);
            if table.deletes {
                kept &= !_mm512_movepi8_mask(look_up(deletions, bytes));
                result = _mm512_maskz_compress_epi8(kept, result);
            }
            // SAFETY: the mask holds the store to the chunk's length, and `length` is at most the chunk's offset.
            unsafe { _mm512_mask_storeu_epi8(output.as_mut_ptr().add(length).cast(), present, result) };
            length += kept.count_ones() as usize;
        }
        length
    }

    /// For each set of eight bits, the positions of those that are set.
    static GATHER: [u64; 256] = {
        let (mut table, mut bits) = ([0; 256], 1usize);
        while bits < 256 {
            table[bits] = table[bits & (bits - 1)] << 8 | bits.trailing_zeros() as u64;
            bits += 1;
        }
        table
    };

    /// # Safety
    /// The processor has the features, and `output` is no shorter than `input`.
    #[target_feature(enable = "avx2,popcnt")]
    pub unsafe fn with_avx2(table: &ByteTable, input: &[u8], output: &mut [u8]) -> usize {
        let row = |bytes: &[u8; 256], row: usize| {
            // SAFETY: the slice is one half vector long.
            _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(bytes[row * 16..][..16].as_ptr().cast()) })
        };
        let ((chunks, rest), mut length) = (input.as_chunks::<32>(), 0);
        for chunk in chunks {
            // SAFETY: the chunk is one vector long.
            let bytes = unsafe { _mm256_loadu_si256(chunk.as_ptr().cast()) };
            let nibble = _mm256_set1_epi8(15);
            let (columns, rows) =
                (_mm256_and_si256(bytes, nibble), _mm256_and_si256(_mm256_srli_epi16(bytes, 4), nibble));
            let (mut result, mut deleted, mut remaining) = (bytes, _mm256_setzero_si256(), table.rows);
            while remaining != 0 {
                let index = remaining.trailing_zeros() as usize;
                let in_row = _mm256_cmpeq_epi8(rows, _mm256_set1_epi8(index as i8));
                result =
                    _mm256_blendv_epi8(result, _mm256_shuffle_epi8(row(&table.replacements, index), columns), in_row);
                deleted =
                    _mm256_blendv_epi8(deleted, _mm256_shuffle_epi8(row(&table.deletions, index), columns), in_row);
                remaining &= remaining - 1;
            }
            let kept = !_mm256_movemask_epi8(deleted) as u32;
            if kept == u32::MAX {
                // SAFETY: the slice is one vector long.
                unsafe { _mm256_storeu_si256(output[length..][..32].as_mut_ptr().cast(), result) };
                length += 32;
                continue;
            }
            let (low, high) = (_mm256_castsi256_si128(result), _mm256_extracti128_si256(result, 1));
            let quarters = [low, _mm_srli_si128(low, 8), high, _mm_srli_si128(high, 8)];
            for (quarter, bits) in quarters.into_iter().zip(kept.to_le_bytes()) {
                let gathered = _mm_shuffle_epi8(quarter, _mm_cvtsi64_si128(GATHER[usize::from(bits)] as i64));
                output[length..][..8].copy_from_slice(&_mm_cvtsi128_si64(gathered).to_le_bytes());
                length += bits.count_ones() as usize;
            }
        }
        length + table.apply_scalar(rest, &mut output[length..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Kernel = fn(&ByteTable, &[u8], &mut [u8]) -> usize;

    #[test]
    fn every_kernel_agrees_with_its_scalar_twin() {
        let mut kernels: Vec<Kernel> = vec![ByteTable::apply];
        #[cfg(target_arch = "x86_64")]
        if x86::has_avx2() {
            // SAFETY: the processor has the instructions, and each output below is as long as its input.
            kernels.push(|table, input, output| unsafe { x86::with_avx2(table, input, output) });
        }
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..500 {
            let (rarity, deletes) = ([2, 20, 200][random.usize(..3)], random.bool());
            let table = ByteTable::new(|byte| match random.usize(..rarity * 2) {
                0 if deletes => None,
                1 => Some(random.u8(..)),
                _ => Some(byte),
            });
            let input: Vec<u8> = (0..random.usize(..300)).map(|_| random.u8(..)).collect();
            let run = |kernel: Kernel| {
                let mut output = vec![0; input.len()];
                let length = kernel(&table, &input, &mut output);
                output[..length].to_vec()
            };
            assert!(kernels.iter().all(|&kernel| run(kernel) == run(ByteTable::apply_scalar)));
        }
    }
}
