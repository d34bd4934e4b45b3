//! The syntax of regexes.

use regex_syntax::hir::{ClassUnicode, Look};

use super::tree::{Aside, Tree};
use super::{Options, class};
use crate::mode::Unit;
use crate::text::{MAX_NESTING, characters};

/// The longest regex, in bytes.
const LONGEST: usize = 32_767;
/// The most ranges in all its classes. One `\w` has 800, and ignoring case counts one for every four characters.
const MOST_RANGES: usize = 2_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Invalid {
    /// The character being read, from 1; one more than the length at the end.
    pub position: usize,
    pub reason: &'static str,
}

type Parsed<T> = Result<T, Invalid>;

/// The tree, and the number of its groups.
pub fn parse(source: &[u8], mut options: Options, unit: Unit) -> Parsed<(Tree, usize)> {
    if source.len() > LONGEST {
        return Err(Invalid { position: 1, reason: "it is longer than the limit of 32,767 bytes" });
    }
    let unit = if unit == Unit::Byte { unit } else { Unit::CodePoint };
    let source = characters::codes(source, unit).map(|code| char::from_u32(code).unwrap_or('\u{fffd}')).collect();
    options.whole |= options.xml_schema;
    let mut parser = Parser { source, index: 0, options, names: Vec::new(), depth: 0, ranges: 0, quoting: false };
    let mut tree = parser.alternatives()?;
    if parser.index < parser.source.len() {
        return parser.fail("a parenthesis closes that was never opened");
    }
    if options.whole {
        tree = Tree::Sequence(vec![Tree::Look(Look::Start), tree, Tree::Look(Look::End)]);
    }
    Ok((tree, parser.names.len()))
}

struct Parser {
    source: Vec<char>,
    index: usize,
    options: Options,
    /// The name of each group so far, or an empty one.
    names: Vec<String>,
    depth: usize,
    ranges: usize,
    /// Between `\Q` and `\E`.
    quoting: bool,
}

/// What an escape or a character in brackets stands for.
enum Member {
    One(char),
    Set(ClassUnicode),
    /// Such as `\w`, which has both cases of its letters.
    Caseless(ClassUnicode),
}

impl Parser {
    fn fail<T>(&self, reason: &'static str) -> Parsed<T> {
        Err(Invalid { position: self.index + 1, reason })
    }

    fn peek(&self) -> Option<char> {
        self.source.get(self.index).copied()
    }

    fn next(&mut self, reason: &'static str) -> Parsed<char> {
        let Some(next) = self.peek() else { return self.fail(reason) };
        self.index += 1;
        Ok(next)
    }

    fn is_at(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(offset, wanted)| self.source.get(self.index + offset) == Some(&wanted))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.is_at(text);
        self.index += if found { text.len() } else { 0 };
        found
    }

    fn until(&mut self, end: &str) -> Parsed<String> {
        let mut text = String::new();
        while !self.eat(end) {
            text.push(self.next("a name or comment is never closed")?);
        }
        Ok(text)
    }

    fn number(&mut self, radix: u32, most_digits: usize) -> Option<u32> {
        let digits: Vec<u32> =
            self.source[self.index..].iter().take(most_digits).map_while(|digit| digit.to_digit(radix)).collect();
        self.index += digits.len();
        digits.into_iter().reduce(|sum, digit| sum.saturating_mul(radix).saturating_add(digit))
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return self.fail("it nests deeper than the limit of 256 levels");
        }
        self.depth += 1;
        let parsed = crate::stack::deeper(|| parse(self));
        self.depth -= 1;
        parsed
    }

    fn alternatives(&mut self) -> Parsed<Tree> {
        let mut all = vec![self.sequence()?];
        while self.eat("|") {
            all.push(self.sequence()?);
        }
        Ok(if all.len() == 1 { all.swap_remove(0) } else { Tree::Alternatives(all) })
    }

    fn sequence(&mut self) -> Parsed<Tree> {
        let mut trees = Vec::new();
        loop {
            self.skip_layout();
            if self.peek().is_none_or(|next| matches!(next, '|' | ')') && !self.quoting) {
                return Ok(if trees.len() == 1 { trees.swap_remove(0) } else { Tree::Sequence(trees) });
            }
            let atom = self.atom()?;
            self.skip_layout();
            trees.push(if self.quoting { atom } else { self.repeated(atom)? });
        }
    }

    fn skip_layout(&mut self) {
        loop {
            if self.eat(if self.quoting { "\\E" } else { "\\Q" }) {
                self.quoting = !self.quoting;
                continue;
            }
            match self.peek().filter(|_| self.options.extended && !self.quoting) {
                Some('#') => self.index += self.source[self.index..].iter().take_while(|&&next| next != '\n').count(),
                Some(next) if next.is_whitespace() => self.index += 1,
                _ => return,
            }
        }
    }

    fn repeated(&mut self, body: Tree) -> Parsed<Tree> {
        let start = self.index;
        let (least, most) = match self.peek() {
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some('?') => (0, Some(1)),
            Some('{') => {
                self.index += 1;
                let least = self.number(10, usize::MAX);
                let most = if self.eat(",") { self.number(10, usize::MAX) } else { least };
                match least.filter(|_| self.is_at("}")) {
                    Some(least) if most.is_some_and(|most| most < least) => {
                        return self.fail("a repeat count runs backwards");
                    }
                    Some(least) => (least, most),
                    None => {
                        self.index = start;
                        return Ok(body);
                    }
                }
            }
            _ => return Ok(body),
        };
        self.index += 1;
        let greedy = !self.eat("?");
        let repeat = Tree::Repeat { least, most, greedy, body: Box::new(body) };
        Ok(if greedy && self.eat("+") { Tree::Aside(Aside::Atomic, Box::new(repeat)) } else { repeat })
    }

    fn folded(&mut self, member: Member) -> Parsed<ClassUnicode> {
        let (mut class, folds) = match member {
            Member::One(character) => (class::range(character, character), self.options.ignore_case),
            Member::Set(class) => (class, self.options.ignore_case),
            Member::Caseless(class) => (class, false),
        };
        self.ranges += class.iter().map(|range| 1 + if folds { range.len() / 4 } else { 0 }).sum::<usize>();
        if self.ranges > MOST_RANGES {
            return self.fail("its classes of characters are too large together");
        }
        if folds {
            class.case_fold_simple();
        }
        Ok(class)
    }

    fn atom(&mut self) -> Parsed<Tree> {
        let Options { xml_schema, multi_line, dot_all, .. } = self.options;
        if !self.quoting && matches!(self.peek(), Some('*' | '+' | '?')) {
            return self.fail("there is nothing to repeat");
        }
        Ok(match self.next("it ends too soon")? {
            character if self.quoting => Tree::Class(self.folded(Member::One(character))?),
            '(' => self.nested(Parser::group)?,
            '[' => Tree::Class(self.nested(Parser::brackets)?),
            '.' => Tree::Class(class::dot(dot_all)),
            '^' if !xml_schema => Tree::Look(if multi_line { Look::StartCRLF } else { Look::Start }),
            '$' if !xml_schema && multi_line => Tree::Look(Look::EndCRLF),
            '$' if !xml_schema => Tree::Dollar,
            '\\' => self.escape()?,
            character => Tree::Class(self.folded(Member::One(character))?),
        })
    }

    fn group(&mut self) -> Parsed<Tree> {
        let asides = [
            ("?=", Aside::Ahead { negated: false }),
            ("?!", Aside::Ahead { negated: true }),
            ("?<=", Aside::Behind { negated: false }),
            ("?<!", Aside::Behind { negated: true }),
            ("?>", Aside::Atomic),
        ];
        let (outer, mut number) = (self.options, None);
        let aside = asides.into_iter().find(|(opening, _)| self.eat(opening));
        let is_named = aside.is_none() && (self.eat("?<") || self.eat("?P<"));
        if is_named || aside.is_none() && !self.is_at("?") {
            let name = if is_named { self.until(">")? } else { String::new() };
            self.names.push(name);
            number = Some(self.names.len());
        } else if aside.is_none() && self.eat("?#") {
            return self.until(")").map(|_| Tree::Sequence(Vec::new()));
        } else if aside.is_none() && !self.modes()? {
            return Ok(Tree::Sequence(Vec::new()));
        }
        let body = self.alternatives()?;
        self.next("a parenthesis is never closed")?;
        self.options = outer;
        Ok(match (aside, number) {
            (Some((_, aside)), _) => Tree::Aside(aside, Box::new(body)),
            (_, Some(number)) => Tree::Group(number, Box::new(body)),
            _ => body,
        })
    }

    /// Reads `?i-s:` or `?i-s)`, and tells whether a group follows.
    fn modes(&mut self) -> Parsed<bool> {
        let mut on = self.eat("?");
        loop {
            match self.peek() {
                Some('i') => self.options.ignore_case = on,
                Some('s') => self.options.dot_all = on,
                Some('m') => self.options.multi_line = on,
                Some('x') => self.options.extended = on,
                Some('-') => on = false,
                Some(':' | ')') => return Ok(self.next("")? == ':'),
                _ => return self.fail("this is no kind of group"),
            }
            self.index += 1;
        }
    }

    fn escape(&mut self) -> Parsed<Tree> {
        let tree = match self.peek() {
            Some('b') => Tree::Look(Look::WordUnicode),
            Some('B') => Tree::Look(Look::WordUnicodeNegate),
            Some('A') => Tree::Look(Look::Start),
            Some('z') => Tree::Look(Look::End),
            Some('Z') => Tree::Dollar,
            Some(first @ ('1'..='9' | 'k')) => {
                let group = if self.eat("k<") {
                    let name = self.until(">")?;
                    self.names.iter().position(|other| *other == name).map(|index| index + 1)
                } else {
                    let digits = if self.names.len() < 10 || first == 'k' { 1 } else { 2 };
                    self.number(10, digits).map(|group| group as usize).filter(|&group| group <= self.names.len())
                };
                let Some(group) = group else { return self.fail("a back reference names no group before it") };
                return Ok(Tree::Reference { group, ignore_case: self.options.ignore_case });
            }
            _ => return self.escaped_member().and_then(|member| self.folded(member)).map(Tree::Class),
        };
        self.index += 1;
        Ok(tree)
    }

    fn escaped_member(&mut self) -> Parsed<Member> {
        let letter = self.next("it ends with a backslash")?;
        if let Some(class) = class::escaped(letter, self.options.xml_schema) {
            return Ok(Member::Caseless(class));
        }
        let code = match letter {
            'p' | 'P' => {
                let name = if self.eat("{") { self.until("}")? } else { self.next("a property has no name")?.into() };
                return self.property(&name, letter == 'P');
            }
            'x' if self.eat("{") => self.number(16, 8).filter(|_| self.eat("}")),
            'x' => self.number(16, 2),
            'u' => self.number(16, 4),
            'U' => self.number(16, 8),
            '0' => self.number(8, 3).or(Some(0)),
            'c' => Some(u32::from(self.next("it ends too soon")?) & 31),
            _ if letter.is_ascii_alphanumeric() => {
                "abtnvfr".find(letter).map(|index| index as u32 + 7).or((letter == 'e').then_some(27))
            }
            _ => Some(letter.into()),
        };
        code.and_then(char::from_u32)
            .map(Member::One)
            .ok_or(Invalid { position: self.index, reason: "this is no escape" })
    }

    fn property(&self, name: &str, negated: bool) -> Parsed<Member> {
        let Some(mut class) = class::named(name.trim_start_matches('^')) else {
            return Err(Invalid { position: self.index, reason: "no class of characters has this name" });
        };
        if negated != name.starts_with('^') {
            class.negate();
        }
        Ok(Member::Set(class))
    }

    fn member(&mut self) -> Parsed<Member> {
        if self.eat("[:") {
            let name = self.until(":]")?;
            return self.property(&name, false);
        }
        match self.next("a bracket is never closed")? {
            '\\' => self.escaped_member(),
            character => Ok(Member::One(character)),
        }
    }

    fn brackets(&mut self) -> Parsed<ClassUnicode> {
        let negated = self.eat("^");
        let (start, mut class, mut subtracted) = (self.index, ClassUnicode::empty(), ClassUnicode::empty());
        while self.index == start || !self.eat("]") {
            if self.index > start && (self.options.xml_schema && self.eat("-[") || self.eat("--[")) {
                subtracted.union(&self.nested(Parser::brackets)?);
            } else if self.eat("&&[") {
                class.intersect(&self.nested(Parser::brackets)?);
            } else {
                let mut member = self.member()?;
                if let Member::One(first) = member
                    && !(self.is_at("-]") || self.is_at("--[") || self.options.xml_schema && self.is_at("-["))
                    && self.eat("-")
                {
                    member = match self.member()? {
                        Member::One(last) if first <= last => Member::Set(class::range(first, last)),
                        _ => {
                            return Err(Invalid {
                                position: self.index,
                                reason: "a range of characters runs backwards",
                            });
                        }
                    };
                }
                class.union(&self.folded(member)?);
            }
        }
        if negated {
            class.negate();
        }
        class.difference(&subtracted);
        Ok(class)
    }
}
