//! Replacing and deleting characters one for one: `$TRANSLATE` and CONVERT.

use std::hint::select_unpredictable;

use foldhash::HashMap;

use super::characters::{self, codes};
use super::marks;
use super::table::ByteTable;
use crate::mode::Unit;

pub struct Translation {
    unit: Unit,
    /// For the characters that are one byte and become at most one. It keeps any other byte.
    narrow: ByteTable,
    /// The fate of each character that `from` names.
    fates: HashMap<u32, Option<u32>>,
    /// A bit for the low byte of each of those codes, which spares most characters the look-up.
    filter: [u64; 4],
    /// Whether `narrow` is the whole story: for ASCII text, and for any text.
    covers_ascii: bool,
    covers_all: bool,
    is_to_ascii: bool,
}

/// As in GT.M, lists with no character of several bytes apply to bytes, even to those inside a character.
fn unit_of_lists(from: &[u8], to: &[u8], unit: Unit) -> Unit {
    let is_bytes = |list: &[u8]| characters::count(list, unit) == list.len();
    if unit == Unit::CodePoint && is_bytes(from) && is_bytes(to) { Unit::Byte } else { unit }
}

/// Translates bytes by two lists of up to 15, each a little-endian number and its length. That takes no table, so it
/// suits a short text, and lists that change. Gives the length of what it wrote to `result`.
#[inline(always)]
pub fn by_short_lists(text: &[u8], from: (u128, usize), to: (u128, usize), result: &mut [u8]) -> usize {
    let (replacements, mut length) = (to.0.to_le_bytes(), 0);
    for &byte in text {
        let places = marks::in_short(from.0, from.1, byte);
        let index = places.trailing_zeros() as usize;
        result[length] = select_unpredictable(places == 0, byte, replacements[index % 16]);
        length += usize::from((places == 0) | (index < to.1));
    }
    length
}

impl Translation {
    pub fn new(from: &[u8], to: &[u8], unit: Unit) -> Translation {
        let unit = unit_of_lists(from, to, unit);
        let (mut fates, mut filter, mut replacements) = (HashMap::default(), [0; 4], codes(to, unit));
        for code in codes(from, unit) {
            fates.entry(code).or_insert(replacements.clone().next());
            replacements.next();
            filter[code as usize >> 6 & 3] |= 1 << (code & 63);
        }
        let is_narrow = |code: u32| code < 0x80 || unit == Unit::Byte;
        let mut bytes: [Option<u8>; 256] = std::array::from_fn(|byte| Some(byte as u8));
        let (mut covers_ascii, mut covers_all) = (true, true);
        for (&code, &fate) in &fates {
            if is_narrow(code) && fate.is_none_or(is_narrow) {
                bytes[code as usize] = fate.map(|fate| fate as u8);
            } else {
                (covers_ascii, covers_all) = (covers_ascii && !is_narrow(code), false);
            }
        }
        let narrow = ByteTable::new(|byte| bytes[usize::from(byte)]);
        Translation { unit, narrow, fates, filter, covers_ascii, covers_all, is_to_ascii: to.is_ascii() }
    }

    /// Whether ASCII text stays so.
    pub fn keeps_ascii(&self) -> bool {
        self.is_to_ascii
    }

    /// The table that does the whole work, if one does.
    #[inline]
    pub fn table(&self, is_ascii: bool) -> Option<&ByteTable> {
        (self.covers_all || is_ascii && self.covers_ascii).then_some(&self.narrow)
    }

    pub fn apply(&self, text: &[u8]) -> Vec<u8> {
        let mut result = Vec::with_capacity(text.len());
        self.append(&mut result, text, 0..text.len());
        result
    }

    /// Translates only the runs of named characters at the start and at the end.
    pub fn apply_at_ends(&self, text: &[u8], leading: bool, trailing: bool) -> Vec<u8> {
        let limits = [leading, trailing].map(|chosen| if chosen { usize::MAX } else { 0 });
        let middle = super::strip::trim(text, limits, self.unit, |code| self.fates.contains_key(&code));
        let mut result = Vec::with_capacity(text.len());
        self.append(&mut result, text, 0..middle.start);
        characters::append(&mut result, &characters::slice(text, middle.clone(), self.unit), self.unit);
        self.append(&mut result, text, middle.end..text.len());
        result
    }

    fn append(&self, result: &mut Vec<u8>, text: &[u8], places: std::ops::Range<usize>) {
        let mut offset = places.start;
        while offset < places.end {
            let code;
            (code, offset) = characters::next(text, offset, self.unit);
            let may_be_named = self.filter[code as usize >> 6 & 3] >> (code & 63) & 1 != 0;
            if let Some(code) =
                if may_be_named { self.fates.get(&code).map_or(Some(code), |&fate| fate) } else { Some(code) }
            {
                characters::push(result, code, self.unit);
            }
            if self.covers_ascii && offset + 16 < places.end {
                offset += self.narrow.append_ascii(&text[offset..places.end], result);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::samples::{self, UNITS};

    #[test]
    fn a_translation_agrees_with_looking_up_each_character() {
        let mut random = fastrand::Rng::with_seed(5);
        for unit in UNITS.into_iter().cycle().take(1500) {
            let [text, from, to] = [90, 4, 3].map(|longest| samples::text(&mut random, longest, unit));
            let text = [&b"0, and a long run of ASCII"[..random.usize(..2) * 26], &text].concat();
            let translation = Translation::new(&from, &to, unit);
            let (unit, mut expected) = (unit_of_lists(&from, &to, unit), Vec::new());
            for code in codes(&text, unit) {
                let named = codes(&from, unit).position(|other| other == code);
                if let Some(code) = named.map_or(Some(code), |index| codes(&to, unit).nth(index)) {
                    characters::push(&mut expected, code, unit);
                }
            }
            assert_eq!(translation.apply(&text), expected);
            if unit == Unit::Byte && from.len().max(to.len()) < 16 {
                let short =
                    |list: &[u8]| (list.iter().rfold(0, |word, &byte| word << 8 | u128::from(byte)), list.len());
                let mut result = text.clone();
                let length = by_short_lists(&text, short(&from), short(&to), &mut result);
                assert_eq!(result[..length], expected);
            }
            if let Some(table) = translation.table(text.is_ascii()).filter(|_| unit != Unit::Utf16) {
                let mut result = text.clone();
                let length = table.apply(&text, &mut result);
                assert_eq!(result[..length], expected);
            }
        }
    }
}
