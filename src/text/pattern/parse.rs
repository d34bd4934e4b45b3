//! The syntax of patterns.

use super::{Atom, Element};
use crate::fault::{Result, code};
use crate::mode::Unit;
use crate::stack::deeper;
use crate::text::{MAX_NESTING, characters, classes};

/// How many bytes at the start of `text` a pattern takes, be it valid or not.
pub fn extent(text: &[u8]) -> usize {
    let (mut depth, mut quoted, mut after_count) = (0, false, false);
    let is_inside = |&&byte: &&u8| {
        let inside = match byte {
            b'\n' => false,
            _ if quoted => true,
            b'(' => after_count,
            b')' | b',' => depth > 0,
            _ => byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'"'),
        };
        if !quoted {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
        }
        quoted ^= byte == b'"';
        after_count = byte.is_ascii_digit() || byte == b'.';
        inside
    };
    text.iter().take_while(is_inside).count()
}

pub(super) fn parse(text: &[u8], unit: Unit) -> Result<Vec<Atom>> {
    let mut parser = Parser { rest: text, unit };
    let atoms = parser.sequence(0)?;
    // Indirect text may end in blanks or a comment, as a line may.
    if !matches!(parser.rest.trim_ascii_start(), [] | [b';', ..]) {
        return Err(code::INDEXTRACHARS.because("the pattern is followed by text that is not part of it"));
    }
    Ok(atoms)
}

struct Parser<'a> {
    rest: &'a [u8],
    unit: Unit,
}

impl Parser<'_> {
    fn eat(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    fn run(&mut self, belongs: fn(&u8) -> bool) -> &[u8] {
        let run;
        (run, self.rest) = self.rest.split_at(self.rest.iter().take_while(|byte| belongs(byte)).count());
        run
    }

    fn count(&mut self) -> Option<usize> {
        let digits = self.run(u8::is_ascii_digit).iter().map(|digit| usize::from(digit - b'0'));
        digits.reduce(|sum, digit| sum.saturating_mul(10).saturating_add(digit).min(u32::MAX as usize))
    }

    fn sequence(&mut self, depth: usize) -> Result<Vec<Atom>> {
        let mut atoms = Vec::new();
        while matches!(self.rest.first(), Some(b'.' | b'0'..=b'9')) {
            let least = self.count().unwrap_or(0);
            let most = if self.eat(b'.') { self.count().unwrap_or(usize::MAX) } else { least };
            if most < least {
                return Err(code::PATUPPERLIM.because(format!("the repeat count {least}.{most} runs backwards")));
            }
            atoms.push(Atom { least, most, element: self.element(depth)? });
        }
        if atoms.is_empty() {
            return Err(code::PATCODE.because("a pattern starts with a repeat count, such as 1, 2.4 or ."));
        }
        Ok(atoms)
    }

    fn element(&mut self, depth: usize) -> Result<Element> {
        if self.eat(b'(') {
            if depth == MAX_NESTING {
                return Err(code::PATMAXLEN.because("the pattern nests deeper than the limit of 256 levels"));
            }
            let mut alternatives = vec![deeper(|| self.sequence(depth + 1))?];
            while self.eat(b',') {
                alternatives.push(deeper(|| self.sequence(depth + 1))?);
            }
            let closed = self.eat(b')').then_some(Element::Alternatives(alternatives));
            return closed
                .ok_or_else(|| code::PATCODE.because("the pattern's alternatives have no closing parenthesis"));
        }
        if self.eat(b'"') {
            let mut literal = Vec::new();
            loop {
                literal.extend_from_slice(self.run(|&byte| byte != b'"'));
                if !self.eat(b'"') {
                    return Err(code::PATLIT.because("a string in the pattern has no closing quote"));
                }
                if !self.eat(b'"') {
                    return Ok(Element::Literal(characters::codes(&literal, self.unit).collect()));
                }
                literal.push(b'"');
            }
        }
        let hint = "the pattern codes are A, C, E, L, N, P and U";
        let mut all = 0;
        for &letter in self.run(u8::is_ascii_alphabetic) {
            let code = if matches!(letter, b'Y' | b'Z' | b'y' | b'z') { &code::PATCLASS } else { &code::PATNOTFOUND };
            let unknown = || code.because(format!("{} is not a pattern code", char::from(letter))).with_hint(hint);
            all |= classes::named(letter).ok_or_else(unknown)?;
        }
        if all == 0 {
            let message = "a repeat count needs pattern codes, a string or alternatives after it";
            return Err(code::PATCLASS.because(message).with_hint(hint));
        }
        Ok(Element::Classes(all))
    }
}
