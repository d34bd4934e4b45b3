//! The kernel for ARM, where one instruction looks 16 bytes up in a quarter of a table.

use std::arch::aarch64::*;

use super::{ByteTable, GATHER};

/// The bit that each byte has in its half of a vector.
const WEIGHTS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

#[inline]
#[target_feature(enable = "neon")]
fn load(bytes: &[u8]) -> uint8x16_t {
    // SAFETY: the slice is one vector long.
    unsafe { vld1q_u8(bytes[..16].as_ptr()) }
}

/// What `entries` has for each byte, or else `unchanged` where the byte's quarter of the table has none of `rows`.
#[inline]
#[target_feature(enable = "neon")]
fn look_up(entries: &[u8; 256], rows: u16, bytes: uint8x16_t, unchanged: uint8x16_t) -> uint8x16_t {
    let mut found = unchanged;
    for (number, quarter) in entries.as_chunks::<64>().0.iter().enumerate() {
        if rows >> (4 * number) & 15 != 0 {
            // SAFETY: the quarter is four vectors long.
            let quarter = unsafe { vld1q_u8_x4(quarter.as_ptr()) };
            // A byte of another quarter is out of range, and its lane is left as it is.
            found = vqtbx4q_u8(found, quarter, vsubq_u8(bytes, vdupq_n_u8(64 * number as u8)));
        }
    }
    found
}

/// `output` is no shorter than `input`.
#[target_feature(enable = "neon")]
pub fn run(table: &ByteTable, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
    let (chunks, rest) = input.as_chunks::<16>();
    let mut length = 0;
    for (number, chunk) in chunks.iter().enumerate() {
        let bytes = load(chunk);
        let result = look_up(&table.replacements, table.rows, bytes, bytes);
        let mut deleted = vdupq_n_u8(0);
        if table.deletes {
            deleted = look_up(&table.deletions, table.rows, bytes, deleted);
            if let Some(before) = before {
                deleted = vandq_u8(deleted, vceqq_u8(bytes, load(&before[number * 16..])));
            }
        }
        if !table.deletes || vmaxvq_u8(deleted) == 0 {
            // SAFETY: the slice is one vector long.
            unsafe { vst1q_u8(output[length..][..16].as_mut_ptr(), result) };
            length += 16;
            continue;
        }
        let kept = vbicq_u8(load(&WEIGHTS), deleted);
        for (half, kept) in [(vget_low_u8(result), vget_low_u8(kept)), (vget_high_u8(result), vget_high_u8(kept))] {
            let bits = vaddv_u8(kept);
            let gathered = vtbl1_u8(half, vcreate_u8(GATHER[usize::from(bits)]));
            // SAFETY: the slice is half a vector long.
            unsafe { vst1_u8(output[length..][..8].as_mut_ptr(), gathered) };
            length += bits.count_ones() as usize;
        }
    }
    length + table.run_scalar(rest, before.map(|before| &before[chunks.len() * 16..]), &mut output[length..])
}
