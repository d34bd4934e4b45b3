//! Looking at a key's bytes a word at a time. Keys are short, so a call of the C library would cost more than the work.

use std::cmp::Ordering;
use std::hash::BuildHasher;

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// How many places a tree remembers, so that walks of several globals at once each keep their own.
pub const PLACES: usize = 64;

/// Up to the first eight bytes, as a little-endian number.
#[inline(always)]
pub fn first_word(bytes: &[u8]) -> u64 {
    if let Some(&word) = bytes.first_chunk() {
        return u64::from_le_bytes(word);
    }
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return u64::from(u32::from_le_bytes(first)) | u64::from(u32::from_le_bytes(last)) << (8 * (bytes.len() - 4));
    }
    let byte = |index: usize| bytes.get(index).map_or(0, |&byte| u64::from(byte) << (8 * index));
    byte(0) | byte(1) | byte(2)
}

/// How many of a little-endian word's bytes come before the first that is below `limit`, which is at most 128.
#[inline(always)]
pub fn count_before_below(word: u64, limit: u8) -> usize {
    let below = word.wrapping_sub(LOW_BITS * u64::from(limit)) & !word & HIGH_BITS;
    below.trailing_zeros() as usize / 8
}

/// The order of two keys.
#[inline(always)]
pub fn compare(left: &[u8], right: &[u8]) -> Ordering {
    let common = left.len().min(right.len());
    let (left_part, right_part) = (&left[..common], &right[..common]);
    let (left_words, right_words) = (left_part.as_chunks().0, right_part.as_chunks().0);
    for index in 0..common / 8 {
        let (one, other) = (left_words[index], right_words[index]);
        if one != other {
            return u64::from_be_bytes(one).cmp(&u64::from_be_bytes(other));
        }
    }
    // The last word overlaps those that have been found equal.
    let (one, other) = match (left_part.last_chunk(), right_part.last_chunk()) {
        (Some(&one), Some(&other)) => (u64::from_be_bytes(one), u64::from_be_bytes(other)),
        _ => (first_word(left_part).swap_bytes(), first_word(right_part).swap_bytes()),
    };
    if one == other { left.len().cmp(&right.len()) } else { one.cmp(&other) }
}

#[inline(always)]
pub fn starts_with(key: &[u8], prefix: &[u8]) -> bool {
    key.get(..prefix.len()).is_some_and(|start| compare(start, prefix).is_eq())
}

/// A number for a whole key, by which to remember where it was found.
#[inline(always)]
pub fn hash_of(key: &[u8]) -> u64 {
    foldhash::fast::FixedState::default().hash_one(key)
}

/// The global that a key or a bound is in, as far as eight bytes of its name tell.
#[derive(Clone, Copy, Eq, PartialEq)]
pub struct Family(u64);

impl Family {
    #[inline(always)]
    pub fn of(key: &[u8]) -> Family {
        // A name ends in 0, or in a bound after all its keys in 1.
        let word = first_word(key);
        Family(word & !u64::MAX.unbounded_shl(8 * count_before_below(word, 2) as u32))
    }

    /// A number below `count`, which is a power of two.
    #[inline(always)]
    pub fn index(self, count: usize) -> usize {
        (self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - count.ilog2())) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_compare_as_bytes_do() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..20_000 {
            let left: Vec<u8> = (0..random.usize(..30)).map(|_| [0, 1, 2, 0x80, 0xff][random.usize(..5)]).collect();
            let mut right = left[..random.usize(..=left.len())].to_vec();
            right.extend((0..random.usize(..4)).map(|_| [0, 1, 0xff][random.usize(..3)]));
            assert_eq!(compare(&left, &right), left.cmp(&right));
            assert_eq!(compare(&right, &left), right.cmp(&left));
            assert_eq!(starts_with(&left, &right), left.starts_with(&right));
            let name = left.split(|&byte| byte < 2).next().unwrap();
            assert!(Family::of(&left) == Family(first_word(name)));
        }
    }
}
