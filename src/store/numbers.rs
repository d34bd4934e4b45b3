//! Numbers as keys have them: a power of ten, and then pairs of digits. docs/storage.md gives the encoding.

use crate::value::Value;

const ZERO: u8 = 0x80;
// The first byte of a positive number. A negative one has each byte subtracted from 256, and ends in `NEGATIVE_END`.
const TINY: u8 = 0x81;
const NEAR: i32 = 0xbe;
const HUGE: u8 = 0xfb;
const NEGATIVE_END: u8 = 0xff;
/// The largest power of ten, either way, that the first byte holds. Beyond it the power takes two bytes of its own.
const NEAR_POWER: i32 = 60;
const FAR_BIAS: i32 = 255 * 255 / 2;

const POWERS_OF_TEN: [u64; 20] = {
    let (mut powers, mut index) = ([1; 20], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// The four pairs of a number below 100,000,000, as the bytes of a little-endian number.
#[inline(always)]
fn pairs_of(number: u32) -> u32 {
    let halves = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    // This divides both halves by 100 at once.
    let hundreds = (halves * 5243) >> 19 & 0x7f_0000_007f;
    let pairs = hundreds | (halves - 100 * hundreds) << 8;
    (pairs | pairs >> 16) as u32
}

/// What [`encode`] adds and a zero after it, as a little-endian number, and the count of those bytes. Declines a number
/// that is negative, very large or small, or longer than 16 digits.
#[inline(always)]
pub fn encode_short(significand: i64, exponent: i32) -> Option<(u128, usize)> {
    let magnitude = significand as u64;
    if magnitude < 100 && exponent == 0 {
        let (power, pair) = if magnitude < 10 { (1, 10 * magnitude) } else { (2, magnitude) };
        let bytes = (NEAR as u64 + power) | (pair + 1) << 8;
        return Some(if magnitude == 0 { (ZERO.into(), 2) } else { (bytes.into(), 3) });
    }
    encode_several_pairs(magnitude, exponent)
}

#[inline(always)]
fn encode_several_pairs(magnitude: u64, exponent: i32) -> Option<(u128, usize)> {
    if !(1..POWERS_OF_TEN[16]).contains(&magnitude) || !(-NEAR_POWER..NEAR_POWER - 16).contains(&exponent) {
        return None;
    }
    // 1233 / 4096 is just under the logarithm of two.
    let fewest = ((magnitude.ilog2() as usize + 1) * 1233) >> 12;
    let digits = fewest + usize::from(magnitude >= POWERS_OF_TEN[fewest]);
    let pairs = if digits <= 8 {
        u64::from(pairs_of((magnitude * POWERS_OF_TEN[8 - digits]) as u32))
    } else {
        let (all, half) = (magnitude * POWERS_OF_TEN[16 - digits], POWERS_OF_TEN[8]);
        u64::from(pairs_of((all / half) as u32)) | u64::from(pairs_of((all % half) as u32)) << 32
    };
    let unused = pairs.leading_zeros() / 8;
    let pairs = pairs + (0x0101_0101_0101_0101 >> (8 * unused));
    Some((u128::from((NEAR + exponent + digits as i32) as u8) | u128::from(pairs) << 8, 10 - unused as usize))
}

/// Adds any number, without its end.
pub fn encode(significand: i64, exponent: i32, bytes: &mut Vec<u8>) {
    if significand == 0 {
        return bytes.push(ZERO);
    }
    let (start, magnitude) = (bytes.len(), significand.unsigned_abs());
    let pairs = match encode_several_pairs(magnitude, exponent) {
        Some((words, count)) => {
            bytes.extend_from_slice(&words.to_le_bytes());
            bytes.truncate(start + count - 1);
            count - 2
        }
        None => encode_magnitude(magnitude, exponent, bytes),
    };
    if significand < 0 {
        // The pairs go one lower, so that all of them sort before `NEGATIVE_END`.
        let first_pair = bytes.len() - pairs;
        for (index, byte) in bytes.iter_mut().enumerate().skip(start) {
            *byte = byte.wrapping_neg() - u8::from(index >= first_pair);
        }
        bytes.push(NEGATIVE_END);
    }
}

/// Adds any positive number, and tells how many pairs it has.
fn encode_magnitude(magnitude: u64, exponent: i32, bytes: &mut Vec<u8>) -> usize {
    let digits = magnitude.ilog10() as usize + 1;
    let power = exponent.saturating_add(digits as i32);
    if (-NEAR_POWER..=NEAR_POWER).contains(&power) {
        bytes.push((NEAR + power) as u8);
    } else {
        let biased = power.clamp(-FAR_BIAS, FAR_BIAS) + FAR_BIAS;
        bytes.extend([if power < 0 { TINY } else { HUGE }, (biased / 255 + 1) as u8, (biased % 255 + 1) as u8]);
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
    let length = bytes.len() + count;
    bytes.extend_from_slice(&pairs);
    bytes.truncate(length);
    count
}

/// Gives nothing for bytes that encode no number.
#[inline(always)]
pub fn decode(part: &[u8]) -> Option<Value> {
    let (&first, pairs) = part.split_first()?;
    if first == ZERO && pairs.is_empty() {
        return Some(Value::integer(0));
    }
    // Most are whole and positive, with perhaps one digit too many in their pairs.
    let power = usize::from(first.wrapping_sub(NEAR as u8));
    if power <= 16 && (1..=power.div_ceil(2)).contains(&pairs.len()) {
        let mut magnitude = 0;
        for &pair in pairs {
            magnitude = 100 * magnitude + u64::from(pair.wrapping_sub(1));
        }
        let tenfold = magnitude * POWERS_OF_TEN[power + 1 - 2 * pairs.len()];
        if tenfold.is_multiple_of(10) {
            return Some(Value::integer((tenfold / 10) as i64));
        }
    }
    decode_any(part)
}

#[inline(never)]
fn decode_any(part: &[u8]) -> Option<Value> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_ways_agree_with_the_general_ones() {
        let mut random = fastrand::Rng::with_seed(9);
        let near_powers = POWERS_OF_TEN[..19].iter().flat_map(|&power| [-1, 0, 1].map(|step| power as i64 + step));
        let others: Vec<i64> = (0..20_000).map(|_| random.i64(..) >> random.u32(..64)).collect();
        let mut short = 0;
        for significand in (-100..20_000).chain(near_powers).chain(others) {
            for exponent in [0, random.i32(-20..0), random.i32(-80..80)] {
                let mut bytes = Vec::new();
                encode(significand, exponent, &mut bytes);
                if significand == 0 {
                    continue;
                }
                assert_eq!(decode(&bytes).unwrap().as_decimal(), decode_any(&bytes).unwrap().as_decimal());
                if let Some((words, count)) = encode_short(significand, exponent) {
                    let mut general = Vec::new();
                    encode_magnitude(significand as u64, exponent, &mut general);
                    assert_eq!(bytes, general, "{significand}E{exponent}");
                    general.push(0);
                    assert_eq!(words.to_le_bytes()[..count], general, "{significand}E{exponent}");
                    short += 1;
                }
            }
        }
        assert!(short > 50_000);
    }
}
