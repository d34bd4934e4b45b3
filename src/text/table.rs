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
        self.run(input, None, output)
    }

    /// The same, but a byte is deleted only where it repeats the one before.
    pub fn squeeze(&self, input: &[u8], output: &mut [u8]) -> usize {
        let Some((&first, rest)) = input.split_first() else { return 0 };
        output[0] = first;
        1 + self.run(rest, Some(&input[..rest.len()]), &mut output[1..])
    }

    /// Applies the table to the ASCII at the start of `input` if there is enough to be worth it, and gives its length.
    #[inline]
    pub fn append_ascii(&self, input: &[u8], output: &mut Vec<u8>) -> usize {
        if !input.first_chunk::<16>().is_some_and(|start| start.is_ascii()) {
            return 0;
        }
        let (run, start) = (bstr::ByteSlice::find_non_ascii_byte(input).unwrap_or(input.len()), output.len());
        output.resize(start + run, 0);
        let length = self.apply(&input[..run], &mut output[start..]);
        output.truncate(start + length);
        run
    }

    /// With `before`, a byte is deleted only if it equals the one at its offset there.
    #[inline]
    fn run(&self, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
        assert!(output.len() >= input.len());
        #[cfg(target_arch = "x86_64")]
        {
            if x86::has_avx512() {
                // SAFETY: the processor has the instructions, and the output has room for the input.
                return unsafe { x86::with_avx512(self, input, before, output) };
            }
            if input.len() >= 32 && x86::has_avx2() {
                // SAFETY: as above.
                return unsafe { x86::with_avx2(self, input, before, output) };
            }
        }
        self.run_scalar(input, before, output)
    }

    fn run_scalar(&self, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
        let mut length = 0;
        for (&byte, &other) in input.iter().zip(before.unwrap_or(input)) {
            output[length] = self.replacements[usize::from(byte)];
            length += usize::from((self.deletions[usize::from(byte)] == 0) | (byte != other));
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
    pub unsafe fn with_avx512(table: &ByteTable, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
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
        for (index, chunk) in input.chunks(64).enumerate() {
            let present = u64::MAX >> (64 - chunk.len());
            // SAFETY: the mask holds the load to the chunk.
            let bytes = unsafe { _mm512_maskz_loadu_epi8(present, chunk.as_ptr().cast()) };
            let (mut result, mut kept) = (look_up(replacements, bytes), present);
            if table.deletes {
                let mut deleted = _mm512_movepi8_mask(look_up(deletions, bytes));
                if let Some(before) = before {
                    let before = &before[index * 64..][..chunk.len()];
                    // SAFETY: the slice is as long as the chunk.
                    deleted &= _mm512_cmpeq_epi8_mask(bytes, unsafe {
                        _mm512_maskz_loadu_epi8(present, before.as_ptr().cast())
                    });
                }
                kept &= !deleted;
                result = _mm512_maskz_compress_epi8(kept, result);
            }
            // A load soon after a masked store has to wait for it, so a whole vector is stored where there is room.
            match output[length..].first_chunk_mut::<64>() {
                // SAFETY: the array is one vector long.
                Some(room) => unsafe { _mm512_storeu_si512(room.as_mut_ptr().cast(), result) },
                // SAFETY: the mask holds the store to the chunk's length, and `length` is at most the chunk's offset.
                None => unsafe { _mm512_mask_storeu_epi8(output.as_mut_ptr().add(length).cast(), present, result) },
            }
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
    pub unsafe fn with_avx2(table: &ByteTable, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
        let row = |bytes: &[u8; 256], row: usize| {
            // SAFETY: the slice is one half vector long.
            _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(bytes[row * 16..][..16].as_ptr().cast()) })
        };
        let ((chunks, rest), mut length) = (input.as_chunks::<32>(), 0);
        for (number, chunk) in chunks.iter().enumerate() {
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
            if let Some(before) = before {
                // SAFETY: the slice is one vector long.
                let before = unsafe { _mm256_loadu_si256(before[number * 32..][..32].as_ptr().cast()) };
                deleted = _mm256_and_si256(deleted, _mm256_cmpeq_epi8(bytes, before));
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
        length + table.run_scalar(rest, before.map(|before| &before[chunks.len() * 32..]), &mut output[length..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Kernel = fn(&ByteTable, &[u8], Option<&[u8]>, &mut [u8]) -> usize;

    #[test]
    fn every_kernel_agrees_with_its_scalar_twin() {
        let mut kernels: Vec<Kernel> = vec![ByteTable::run];
        #[cfg(target_arch = "x86_64")]
        if x86::has_avx2() {
            // SAFETY: the processor has the instructions, and each output below is as long as its input.
            kernels.push(|table, input, before, output| unsafe { x86::with_avx2(table, input, before, output) });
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
            let before = random.bool().then(|| input.iter().map(|byte| byte ^ random.u8(..2)).collect::<Vec<_>>());
            let run = |kernel: Kernel| {
                let mut output = vec![0; input.len()];
                let length = kernel(&table, &input, before.as_deref(), &mut output);
                output[..length].to_vec()
            };
            assert!(kernels.iter().all(|&kernel| run(kernel) == run(ByteTable::run_scalar)));
        }
    }
}
