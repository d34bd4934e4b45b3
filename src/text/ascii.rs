//! Telling whether a text is ASCII.

/// As the standard library's, but with few branches on the length, which is hard to predict.
#[inline]
pub fn is_ascii(text: &[u8]) -> bool {
    let (Some(last), ..256) = (text.len().checked_sub(16), text.len()) else { return text.is_ascii() };
    let (mut all, mut start) = ([0; 16], 0);
    while start < text.len() {
        for offset in [0, 16, 32, 48] {
            let chunk = &text[last.min(start + offset)..][..16];
            all.iter_mut().zip(chunk).for_each(|(all, byte)| *all |= byte);
        }
        start += 64;
    }
    u128::from_ne_bytes(all) & u128::from_ne_bytes([0x80; 16]) == 0
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_high_byte_is_found_anywhere() {
        for length in 0..270 {
            let mut text = vec![0x7f; length];
            assert!(super::is_ascii(&text));
            for place in 0..length {
                text[place] = 0x80;
                assert!(!super::is_ascii(&text));
                text[place] = 0x7f;
            }
        }
    }
}
