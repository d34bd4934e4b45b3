//! The kernels for AVX-512 and AVX2.

use std::arch::x86_64::*;

use super::{ByteTable, GATHER};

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
                deleted &=
                    _mm512_cmpeq_epi8_mask(bytes, unsafe { _mm512_maskz_loadu_epi8(present, before.as_ptr().cast()) });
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
        let (columns, rows) = (_mm256_and_si256(bytes, nibble), _mm256_and_si256(_mm256_srli_epi16(bytes, 4), nibble));
        let (mut result, mut deleted, mut remaining) = (bytes, _mm256_setzero_si256(), table.rows);
        while remaining != 0 {
            let index = remaining.trailing_zeros() as usize;
            let in_row = _mm256_cmpeq_epi8(rows, _mm256_set1_epi8(index as i8));
            result = _mm256_blendv_epi8(result, _mm256_shuffle_epi8(row(&table.replacements, index), columns), in_row);
            deleted = _mm256_blendv_epi8(deleted, _mm256_shuffle_epi8(row(&table.deletions, index), columns), in_row);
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
