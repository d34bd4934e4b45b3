//! The classes of characters that pattern codes and `$ZSTRIP`'s masks name, and the columns that characters take.

use unicode_general_category::{GeneralCategory as Category, get_general_category};
use unicode_width::UnicodeWidthChar;

use crate::mode::Unit;

/// A set of classes, a bit for each. Every character is in exactly one.
pub type Classes = u8;

pub const CONTROL: Classes = 1;
pub const DIGIT: Classes = 2;
pub const PUNCTUATION: Classes = 4;
pub const LOWER: Classes = 8;
pub const UPPER: Classes = 16;
/// Alphabetic, and of neither case.
pub const CASELESS: Classes = 32;
/// What only `E` matches.
pub const OTHER: Classes = 64;
pub const ALPHABETIC: Classes = LOWER | UPPER | CASELESS;
pub const EVERYTHING: Classes = 127;

/// The classes of a pattern code, in either case.
pub fn named(letter: u8) -> Option<Classes> {
    Some(match letter.to_ascii_uppercase() {
        b'A' => ALPHABETIC,
        b'C' => CONTROL,
        b'E' => EVERYTHING,
        b'L' => LOWER,
        b'N' => DIGIT,
        b'P' => PUNCTUATION,
        b'U' => UPPER,
        _ => return None,
    })
}

/// As GT.M sees bytes. The first 128 are of the same class in every unit.
static BYTES: [Classes; 256] = {
    let mut table = [CONTROL; 256];
    let mut byte = b' ';
    while byte < 255 {
        // Beyond ASCII, GT.M's built-in table follows the DEC Multinational Character Set.
        table[byte as usize] = match byte {
            b'0'..=b'9' => DIGIT,
            b'A'..=b'Z' | 192..=207 | 209..=221 => UPPER,
            b'a'..=b'z' | 170 | 186 | 223..=239 | 241..=253 => LOWER,
            127..160 => CONTROL,
            _ => PUNCTUATION,
        };
        byte += 1;
    }
    table
};

/// The class of a character, as GT.M sees bytes and code points and as ObjectScript sees its 16-bit units.
#[inline]
pub fn of(code: u32, unit: Unit) -> Classes {
    match unit {
        _ if code < 128 => of_byte(code as u8),
        Unit::Byte => u8::try_from(code).map_or(CONTROL, of_byte),
        Unit::CodePoint => of_code_point(code),
        Unit::Utf16 => in_objectscript(code),
    }
}

#[inline(always)]
pub fn of_byte(byte: u8) -> Classes {
    BYTES[usize::from(byte)]
}

fn of_code_point(code: u32) -> Classes {
    use Category::*;
    match char::from_u32(code).map_or(Unassigned, get_general_category) {
        LowercaseLetter => LOWER,
        UppercaseLetter => UPPER,
        TitlecaseLetter | ModifierLetter | OtherLetter | DecimalNumber | LetterNumber | OtherNumber => CASELESS,
        Control | Format | Unassigned | PrivateUse | Surrogate | LineSeparator | ParagraphSeparator => CONTROL,
        _ => PUNCTUATION,
    }
}

/// Above Latin-1, only letters have a class.
fn in_objectscript(code: u32) -> Classes {
    use Category::*;
    match code {
        ..160 => CONTROL,
        170 | 186 => LOWER,
        178 | 179 | 185 | 188..=190 => OTHER,
        _ => match char::from_u32(code).map_or(Unassigned, get_general_category) {
            LowercaseLetter => LOWER,
            UppercaseLetter => UPPER,
            TitlecaseLetter | ModifierLetter | OtherLetter => CASELESS,
            _ if code < 256 => PUNCTUATION,
            _ => OTHER,
        },
    }
}

/// The columns that GT.M counts for a character.
#[inline]
pub fn columns(code: u32, unit: Unit) -> usize {
    if code < 128 || unit == Unit::Byte { usize::from(of(code, unit) != CONTROL) } else { columns_of_code_point(code) }
}

fn columns_of_code_point(code: u32) -> usize {
    use Category::*;
    let Some(character) = char::from_u32(code) else { return 0 };
    match (code, get_general_category(character)) {
        // The soft hyphen, and a Khmer letter that `unicode_width` measures by its glyph.
        (0xad | 0x17a4, _) => 1,
        // Hangul's vowels and final consonants join the syllable before them.
        (0x1160..=0x11ff | 0xd7b0..=0xd7ff, _) => 0,
        // East Asian wide characters that `unicode_width` counts as nothing.
        (0x302e | 0x302f | 0x3164 | 0x16ff0 | 0x16ff1, _) => 2,
        // Trigrams, hexagrams and counting rods were narrow before Unicode 16.
        (0x2630..=0x2637 | 0x268a..=0x268f | 0x4dc0..=0x4dff | 0x1d300..=0x1d356 | 0x1d360..=0x1d376, _) => 1,
        (_, NonspacingMark | EnclosingMark) => 0,
        (_, Control | Format | Unassigned | PrivateUse | LineSeparator | ParagraphSeparator) => 0,
        _ if character.width() == Some(2) => 2,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::samples::UNITS;

    #[test]
    fn each_unit_has_its_own_classes_outside_ascii() {
        let classes = |code: u32| UNITS.map(|unit| of(code, unit));
        assert_eq!(classes(170), [LOWER, CASELESS, LOWER]);
        assert_eq!(classes(178), [PUNCTUATION, CASELESS, OTHER]);
        assert_eq!(classes(215), [UPPER, PUNCTUATION, PUNCTUATION]);
        assert_eq!(classes(255), [CONTROL, LOWER, LOWER]);
        assert_eq!(classes('“'.into())[1..], [PUNCTUATION, OTHER]);
    }
}
