//! Removing characters by class or by name: `$ZSTRIP` and `$STRIP`.

use std::ops::Range;

use super::characters::{self, codes};
use super::classes::{self, Classes};
use super::table::ByteTable;
use crate::mode::Unit;

/// What is left when at most `limits` characters that are `unwanted` go from the start and from the end.
pub fn trim(text: &[u8], limits: [usize; 2], unit: Unit, unwanted: impl Fn(u32) -> bool) -> Range<usize> {
    let (mut start, mut end) = (0, text.len());
    for _ in 0..limits[0] {
        match (start < end).then(|| characters::next(text, start, unit)) {
            Some((code, after)) if unwanted(code) => start = after,
            _ => break,
        }
    }
    for _ in 0..limits[1] {
        match (start < end).then(|| characters::previous(text, end, unit)) {
            Some((code, before)) if unwanted(code) => end = before,
            _ => break,
        }
    }
    start..end
}

fn sorted_codes(text: &[u8], unit: Unit) -> Vec<u32> {
    let mut codes: Vec<u32> = codes(text, unit).collect();
    codes.sort_unstable();
    codes
}

/// The mask `W`, beside the classes of pattern codes.
const WHITESPACE: Classes = 128;

/// The action, remchar and keepchar of `$ZSTRIP`.
pub struct Action {
    everywhere: bool,
    ends: [usize; 2],
    repeats: bool,
    selection: Selection,
    /// Deletes the selected characters that are one byte.
    table: ByteTable,
}

struct Selection {
    masks: Classes,
    negated: Classes,
    removed: Vec<u32>,
    kept: Vec<u32>,
    unit: Unit,
}

impl Selection {
    fn has(&self, code: u32) -> bool {
        let classes = classes::of(code, Unit::Utf16) | if matches!(code, 9 | 32 | 160) { WHITESPACE } else { 0 };
        self.removed.binary_search(&code).is_ok()
            || classes & self.masks != 0 && classes & self.negated == 0 && self.kept.binary_search(&code).is_err()
    }
}

impl Action {
    /// The error says what is wrong with `action`.
    pub fn new(action: &[u8], removed: &[u8], kept: &[u8], unit: Unit) -> Result<Action, String> {
        let (actions, masks) = action.split_at(action.iter().take_while(|byte| b"*<>=".contains(byte)).count());
        if actions.is_empty() {
            return Err("has no action code: it must start with *, or with any of <, > and =".into());
        }
        if actions.len() > 1 && actions.contains(&b'*') {
            return Err("mixes * with another action code".into());
        }
        let (removed, kept) = (sorted_codes(removed, unit), sorted_codes(kept, unit));
        let mut selection = Selection { masks: 0, negated: 0, removed, kept, unit };
        let mut masks = masks.iter();
        while let Some(&first) = masks.next() {
            let is_negated = first == b'\'';
            let letter = if is_negated { *masks.next().ok_or("ends with ' and no mask after it")? } else { first };
            let classes = classes::named(letter).or(letter.eq_ignore_ascii_case(&b'W').then_some(WHITESPACE));
            let classes = classes.ok_or_else(|| {
                format!("has the unknown mask {}: the masks are E, A, P, C, N, L, U and W", letter.escape_ascii())
            })?;
            match (is_negated, selection.masks, selection.negated) {
                (true, 0, _) => return Err("starts with a negated mask: a plain one must come first".into()),
                (true, _, _) => selection.negated |= classes,
                (false, _, 0) => selection.masks |= classes,
                (false, _, _) => return Err("has a negated mask before a plain one: negated masks come last".into()),
            }
        }
        let table = ByteTable::new(|byte| {
            (!(byte.is_ascii() || unit == Unit::Byte) || !selection.has(byte.into())).then_some(byte)
        });
        let ends = [b'<', b'>'].map(|end| if actions.contains(&end) { usize::MAX } else { 0 });
        Ok(Action { everywhere: actions == b"*", ends, repeats: actions.contains(&b'='), selection, table })
    }

    #[inline]
    fn selects(&self, code: u32) -> bool {
        if code < 0x80 { self.table.fate(code as u8).is_none() } else { self.selection.has(code) }
    }

    /// The table that does the whole work, if one does.
    pub fn table(&self, is_ascii: bool) -> Option<&ByteTable> {
        (self.everywhere && (is_ascii || self.selection.unit == Unit::Byte)).then_some(&self.table)
    }

    /// Passes what is left of `text` to `take`.
    pub fn apply<T>(&self, text: &[u8], is_ascii: bool, take: impl FnOnce(&[u8]) -> T) -> T {
        let unit = self.selection.unit;
        let text = characters::slice(text, trim(text, self.ends, unit, |code| self.selects(code)), unit);
        if !self.everywhere && !self.repeats {
            return take(&text);
        }
        if self.repeats && (is_ascii || unit == Unit::Byte) {
            let mut result = vec![0; text.len()];
            let length = self.table.squeeze(&text, &mut result);
            return take(&result[..length]);
        }
        let (mut result, mut previous, mut offset) = (Vec::with_capacity(text.len()), None, 0);
        while offset < text.len() {
            let code;
            (code, offset) = characters::next(&text, offset, unit);
            if !((self.everywhere || previous == Some(code)) && self.selects(code)) {
                characters::push(&mut result, code, unit);
            }
            previous = Some(code);
            if self.everywhere {
                offset += self.table.append_ascii(&text[offset..], &mut result);
            }
        }
        take(&result)
    }
}

/// The operands of NetView's PIPE STRIP: `[BOTH|LEADING|TRAILING] [TO|NOT] [BLANK|/charset/] [limit]`.
pub struct Operands {
    limits: [usize; 2],
    set: Vec<u32>,
    inverted: bool,
    unit: Unit,
}

impl Operands {
    /// The error says what is wrong with `text`.
    pub fn new(text: &[u8], unit: Unit) -> Result<Operands, String> {
        let mut rest = text.trim_ascii();
        let mut keyword = |choices: &[&str]| {
            let (word, after) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
            let index = choices.iter().position(|choice| word.eq_ignore_ascii_case(choice.as_bytes()))?;
            rest = after.trim_ascii_start();
            Some(index)
        };
        let side = keyword(&["BOTH", "LEADING", "TRAILING"]).unwrap_or(0);
        let inverted = keyword(&["TO", "NOT"]).is_some();
        let mut set = vec![u32::from(b' ')];
        if keyword(&["BLANK"]).is_none() && !rest.iter().all(u8::is_ascii_digit) {
            let (delimiter, inside) = rest.split_at(characters::decode(rest, unit).1);
            let end = super::search::find(inside, delimiter, 0, unit).ok_or_else(|| {
                format!("open a character set with {} and never close it", bstr::BStr::new(delimiter))
            })?;
            set = sorted_codes(&inside[..end], unit);
            rest = inside[end + delimiter.len()..].trim_ascii_start();
        }
        if !rest.iter().all(u8::is_ascii_digit) {
            return Err(format!("end with {}, where only a whole number may stand", bstr::BStr::new(rest)));
        }
        let limit = String::from_utf8_lossy(rest).parse().unwrap_or(usize::MAX);
        Ok(Operands { limits: [[limit, limit], [limit, 0], [0, limit]][side], set, inverted, unit })
    }

    /// The places between which `text` is kept.
    pub fn apply(&self, text: &[u8]) -> Range<usize> {
        trim(text, self.limits, self.unit, |code| self.set.binary_search(&code).is_ok() != self.inverted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::samples::{self, UNITS};

    #[test]
    fn an_action_agrees_with_looking_at_each_character() {
        let mut random = fastrand::Rng::with_seed(8);
        for unit in UNITS.into_iter().cycle().take(900) {
            let ascii: Vec<u8> = (0..random.usize(..150)).map(|_| b"a  1"[random.usize(..4)]).collect();
            let text = [samples::text(&mut random, 3, unit), ascii, samples::text(&mut random, 3, unit)].concat();
            for (action, is_everywhere) in [(b"*WN", true), (b"=WN", false)] {
                let (action, all) =
                    (Action::new(action, b"", b"", unit).unwrap(), codes(&text, unit).collect::<Vec<_>>());
                let goes = |index: usize| {
                    action.selection.has(all[index]) && (is_everywhere || all[..index].ends_with(&[all[index]]))
                };
                let mut expected = Vec::new();
                (0..all.len())
                    .filter(|&index| !goes(index))
                    .for_each(|index| characters::push(&mut expected, all[index], unit));
                assert_eq!(action.apply(&text, text.is_ascii(), <[u8]>::to_vec), expected);
            }
        }
    }
}
