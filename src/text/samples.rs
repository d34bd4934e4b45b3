//! Awkward text for property tests.

use fastrand::Rng;

use super::characters;
use crate::mode::Unit;

pub const UNITS: [Unit; 3] = [Unit::Byte, Unit::CodePoint, Unit::Utf16];

/// Up to `longest` fragments: mostly a few ASCII characters, and sequences of every length, whole and broken.
pub fn text(random: &mut Rng, longest: usize, unit: Unit) -> Vec<u8> {
    const PLAIN: &[u8] = b"aaabB1 ,^";
    const WIDE: [&str; 7] = ["é", "É", "ö", "\u{a0}", "名", "😀", "\u{ffff}"];
    const BROKEN: [&[u8]; 5] = [b"\xc3", b"\xa9", b"\xff", b"\xed\xa0\xbd", b"\xed\xb8\x80"];
    let (mut text, plainness) = (Vec::new(), [1, 4, 40][random.usize(..3)]);
    for _ in 0..random.usize(..=longest) {
        let fragment = match random.usize(..3 + plainness) {
            0 => BROKEN[random.usize(..BROKEN.len())],
            1 | 2 => WIDE[random.usize(..WIDE.len())].as_bytes(),
            _ => &PLAIN[random.usize(..PLAIN.len())..][..1],
        };
        characters::append(&mut text, fragment, unit);
    }
    text
}
