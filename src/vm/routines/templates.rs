//! One compiled fragment for many texts that differ only in their literals.
//!
//! Programs put data into code: `IF @("$DATA(^x("_id_"))")` is a new text each time. Such texts have one outline, which
//! is the text with its digits and strings blanked. The second to have an outline is compiled as a template, and later
//! ones just put their literals into its slots and their text in the place of its own. A text that keeps coming is
//! compiled after all, since finding that is quicker still.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use crate::compile::{Code, Fragment};
use crate::mode::Dialect;
use crate::value::{Value, number};
use crate::vm::variables::Locals;

const LONGEST: usize = 256;
/// How many texts are remembered as having been seen.
const RECENT: usize = 1024;
/// A text is compiled for itself when it has been seen so many times, by when refilling has cost about as much.
const FAMILIAR: u8 = 24;

#[derive(Default)]
pub(super) struct Templates {
    /// The id of each one's code. An outline that has been seen once has none yet.
    by_outline: HashMap<Outline, Option<u32>>,
    /// Part of a text's hash, and how often it has come.
    recent: Vec<(u16, u8)>,
}

/// A hash stands for the blanked text, since a template is compared with each text before it is used for it.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) struct Outline(u64, Fragment, Dialect);

impl Outline {
    /// `None` for a text that is long or has no literal.
    fn of(text: &[u8], fragment: Fragment, dialect: Dialect) -> Option<Outline> {
        let mut buffer = [0; LONGEST];
        let blanked = buffer.get_mut(..text.len())?;
        let mut is_quoted = false;
        for (blank, &byte) in blanked.iter_mut().zip(text) {
            is_quoted ^= byte == b'"';
            if byte == b'"' || !is_quoted && !byte.is_ascii_digit() {
                *blank = byte;
            }
        }
        (blanked != text).then(|| Outline(FixedState::default().hash_one(&*blanked), fragment, dialect))
    }
}

/// What to do with a text that has not been compiled.
pub(super) enum Plan {
    Compile,
    MakeTemplate(Outline),
    Reuse(u32),
}

impl Templates {
    pub fn plan(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> Plan {
        let Some(outline) = Outline::of(text, fragment, dialect) else { return Plan::Compile };
        let Some(&template) = self.by_outline.get(&outline) else {
            self.by_outline.insert(outline, None);
            return Plan::Compile;
        };
        match template {
            _ if self.is_familiar(text) => Plan::Compile,
            Some(id) => Plan::Reuse(id),
            None => Plan::MakeTemplate(outline),
        }
    }

    fn is_familiar(&mut self, text: &[u8]) -> bool {
        self.recent.resize(RECENT, (0, 0));
        let hash = FixedState::default().hash_one(text);
        let (seen, count) = &mut self.recent[hash as usize % RECENT];
        let mark = (hash >> 48) as u16;
        *count = if *seen == mark { count.saturating_add(1) } else { 1 };
        *seen = mark;
        *count >= FAMILIAR
    }

    pub fn add(&mut self, outline: Outline, id: u32) {
        self.by_outline.insert(outline, Some(id));
    }

    pub fn count(&self) -> usize {
        self.by_outline.len()
    }

    pub fn drain(&mut self) -> impl Iterator<Item = u32> {
        self.by_outline.drain().filter_map(|(_, id)| id)
    }
}

/// Makes a template that no frame is in stand for `text`, and tells whether it could.
pub(super) fn refill(template: &mut Arc<Code>, text: &[u8], locals: &mut Locals) -> bool {
    // The record of an error may still be showing its text.
    let Some(Code { source, literals, faults, .. }) = Arc::get_mut(template) else { return false };
    let Some(source) = Arc::get_mut(source) else { return false };
    if source.text.len() != text.len() || !faults.is_empty() {
        return false;
    }
    // Text and slots change together, so that the template stays whole if the rest turns out to differ.
    for literal in literals {
        let range = literal.span.start as usize..literal.span.end as usize;
        let Some(value) = value_in_place_of(&source.text[range.clone()], &text[range.clone()], source.dialect) else {
            continue;
        };
        // A literal that was compiled twice has two slots, so one that looks unchanged is stored too.
        locals.store(literal.slot, value);
        source.text[range.clone()].copy_from_slice(&text[range]);
    }
    source.text == text
}

/// The value of `new`, if it is read as the same kind of token as `old`.
fn value_in_place_of(old: &[u8], new: &[u8], dialect: Dialect) -> Option<Value> {
    if let ([b'"', was @ .., b'"'], [b'"', inside @ .., b'"']) = (old, new) {
        let is_plain = |text: &[u8]| text.iter().all(|&byte| matches!(byte, b' '..=b'~') && byte != b'"');
        return (is_plain(was) && is_plain(inside)).then(|| Value::string(inside));
    }
    let is_alike = |(old, new): (&u8, &u8)| match old {
        b'0'..=b'9' => new.is_ascii_digit(),
        _ => old == new && matches!(old, b'.' | b'-' | b'+'),
    };
    if old.iter().zip(new).all(is_alike) { number::from_text(new, dialect).ok() } else { None }
}
