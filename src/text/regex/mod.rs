//! Regular expressions in Perl's and XML Schema's syntax.
//!
//! The `regex` crate does the matching wherever it can. A walk of our own takes over for look-around and back
//! references, for text that is not UTF-8, when every match of a repeated group is wanted, and for a search that
//! could outlast a limit.

mod class;
mod parse;
mod tree;
mod walk;

use std::ops::Range;
use std::sync::OnceLock;

pub use parse::Invalid;
use walk::Program;

use crate::fault::{Code, Result};
use crate::meter::Meter;
use crate::mode::Unit;

pub static INVALIDREGEX: Code = Code::own("INVALIDREGEX", "REGULAR EXPRESSION");
pub static REGEXLIMIT: Code = Code::own("REGEXLIMIT", "REGULAR EXPRESSION");

/// The crate cannot be stopped, and at worst takes some nanoseconds for each step of the regex and byte of the text.
const LONGEST_UNWATCHED: usize = 1 << 21;
/// The crate would take long to refuse a larger regex.
const HEAVIEST_PLAIN: usize = 16 << 20;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub ignore_case: bool,
    pub dot_all: bool,
    pub multi_line: bool,
    /// Blanks and `#` comments in the regex mean nothing.
    pub extended: bool,
    pub xml_schema: bool,
    /// A match must take the whole text.
    pub whole: bool,
}

pub struct Regex {
    tree: tree::Tree,
    program: Program,
    groups: usize,
    unit: Unit,
    plain: OnceLock<Option<regex::bytes::Regex>>,
}

/// What each group matched, in order; group 0 is the whole match.
pub struct Captures(Vec<(usize, Range<usize>)>);

impl Captures {
    /// Every match of a group on the path that succeeded.
    pub fn all(&self, group: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
        self.0.iter().filter(move |capture| capture.0 == group).map(|capture| capture.1.clone())
    }

    pub fn last(&self, group: usize) -> Option<Range<usize>> {
        self.all(group).next_back()
    }

    pub fn heap_size(&self) -> usize {
        self.0.capacity() * size_of::<(usize, Range<usize>)>()
    }

    pub fn whole(&self) -> Range<usize> {
        self.last(0).unwrap_or_default()
    }
}

/// A regex and the text that it is matched against, perhaps many times.
pub struct Search<'a> {
    regex: &'a Regex,
    text: &'a [u8],
    plain: Option<&'a regex::bytes::Regex>,
    meter: &'a Meter,
}

impl Regex {
    pub fn new(source: &[u8], options: Options, unit: Unit) -> Result<Regex, Invalid> {
        let (tree, groups) = parse::parse(source, options, unit)?;
        let program =
            Program::new(&tree).ok_or(Invalid { position: 1, reason: "its repeat counts make it too large" })?;
        Ok(Regex { tree, program, groups, unit, plain: OnceLock::new() })
    }

    /// About the bytes that it takes.
    pub fn weight(&self) -> usize {
        self.program.own_weight() + self.program.plain_weight().min(HEAVIEST_PLAIN)
    }

    /// The number of capturing groups.
    pub fn groups(&self) -> usize {
        self.groups
    }

    pub fn search<'a>(&'a self, text: &'a [u8], is_ascii: bool, meter: &'a Meter) -> Search<'a> {
        let is_readable = is_ascii || self.unit != Unit::Byte && str::from_utf8(text).is_ok();
        // Perl's `$` also matches before a last line end, and the crate's does not.
        let is_plain = is_readable && !(self.program.has_dollar && matches!(text.last(), Some(b'\n' | b'\r')));
        let is_plain =
            is_plain && !(self.program.size().saturating_mul(text.len()) > LONGEST_UNWATCHED && meter.is_watched());
        let build = || {
            let source = (self.program.plain_weight() < HEAVIEST_PLAIN).then(|| self.tree.to_plain())??.to_string();
            let levels = source.matches('(').count().min(super::MAX_NESTING);
            crate::stack::with_room(levels, || regex::bytes::Regex::new(&source).ok())
        };
        let plain = if is_plain { self.plain.get_or_init(build).as_ref() } else { None };
        Search { regex: self, text, plain, meter }
    }
}

impl Search<'_> {
    /// The first match that starts at or after the offset `from`. Of a repeated group it may keep the last match only.
    pub fn find(&self, from: usize) -> Result<Option<Captures>> {
        let Some(plain) = self.plain else { return self.walk(from..self.text.len()) };
        let captures = plain.captures_at(self.text, from).map(|captures| {
            let groups = captures.iter().enumerate();
            Captures(groups.filter_map(|(group, found)| Some((group, found?.range()))).collect())
        });
        self.meter.spend(
            1 + captures.as_ref().map_or(self.text.len(), |found| found.whole().end).saturating_sub(from) / 16,
        )?;
        Ok(captures)
    }

    /// The first match, with every match of each repeated group.
    pub fn find_with_repeats(&self) -> Result<Option<Captures>> {
        match self.find(0)? {
            Some(found) if self.plain.is_some() && self.regex.program.repeats_a_group => {
                self.find_at(found.whole().start)
            }
            found => Ok(found),
        }
    }

    /// The match that starts at `offset`.
    pub fn find_at(&self, offset: usize) -> Result<Option<Captures>> {
        self.walk(offset..offset)
    }

    /// The matches that do not overlap, from the left.
    pub fn all(&self) -> impl Iterator<Item = Result<Captures>> {
        let mut from = Some(0);
        std::iter::from_fn(move || {
            let found = self.find(from.take()?).transpose()?;
            from = found.as_ref().ok().and_then(|found| self.after(found.whole()));
            Some(found)
        })
    }

    /// Where the search for the next match starts: one character on, if this one is empty.
    pub fn after(&self, found: Range<usize>) -> Option<usize> {
        match &self.text[found.end..] {
            _ if !found.is_empty() => Some(found.end),
            [] => None,
            rest => Some(found.end + super::characters::decode(rest, self.regex.unit).1),
        }
    }

    fn walk(&self, starts: Range<usize>) -> Result<Option<Captures>> {
        Ok(self.regex.program.run(self.text, starts, self.regex.unit, self.meter)?.map(Captures))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_regex(random: &mut fastrand::Rng, depth: usize) -> String {
        let piece = |random: &mut fastrand::Rng| {
            let atom = match random.usize(..if depth > 0 { 8 } else { 5 }) {
                index @ ..5 => ["a", "b", ".", "[^a]", "\\w"][index].to_owned(),
                5 => format!("(a{}|{}b)", random_regex(random, depth - 1), random_regex(random, depth - 1)),
                _ => format!("(.{})", random_regex(random, depth - 1)),
            };
            atom + ["", "", "*", "+", "?", "*?", "{1,2}", "\\b"][random.usize(..8)]
        };
        (0..random.usize(1..3)).map(|_| piece(random)).collect()
    }

    #[test]
    fn the_walk_agrees_with_the_regex_crate() {
        let (mut random, meter) = (fastrand::Rng::with_seed(8), Meter::default());
        for _ in 0..60 {
            let source = random_regex(&mut random, 1);
            let regex = Regex::new(source.as_bytes(), Options::default(), Unit::CodePoint).unwrap();
            for _ in 0..20 {
                let text: String = (0..random.usize(..8)).map(|_| ['a', 'b', ' ', 'é'][random.usize(..4)]).collect();
                let search = regex.search(text.as_bytes(), false, &meter);
                assert!(search.plain.is_some());
                let [plain, walked] = [search.find(0), search.walk(0..text.len())]
                    .map(|found| found.unwrap().map(|found| [0, 1].map(|group| found.last(group))));
                assert_eq!(plain, walked, "{source} {text}");
            }
        }
    }

    #[test]
    fn nested_repetition_does_not_explode() {
        let (text, meter) = ([b'a'; 2000], Meter::default());
        let run = |source: &str| {
            let regex = Regex::new(source.as_bytes(), Options::default(), Unit::Byte).unwrap();
            regex.search(&text, true, &meter).find(0).map(|found| found.is_some()).map_err(|fault| fault.code.mnemonic)
        };
        assert_eq!(run("(?=a)(a+)+b"), Ok(false));
        assert_eq!(run("(a+)+\\1b"), Err("REGEXLIMIT"));
    }
}
