//! The lexer: logos's words, and the context that decides which set of them applies and where arguments end.

mod infix;
mod operand;
mod words;

pub(super) use operand::embedded_length;
use smallvec::SmallVec;

use super::ast::Span;
use super::form::Form;
use super::layout;
use super::nesting::too_deep;
use super::token::Token;
use crate::fault::Fault;
use crate::mode::Dialect;
use crate::text::{MAX_NESTING, pattern};

/// What can come next.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Expect {
    Start,
    /// The first operand of an argument, where a parenthesis may open a list.
    Argument,
    Operand,
    Infix,
    /// After `!` or `#`, which end an argument unless another format follows.
    Format,
    Label,
    Routine,
    Pattern,
    /// A parameter of a device, JOB or TSTART.
    Parameter,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Inside {
    Nothing,
    Parentheses,
    Parameters,
    /// `$CASE` under DO or GOTO, whose results are entry references.
    Entries,
    Bits,
    Environment,
    Json,
}

#[derive(Clone, Copy)]
struct Bracket {
    inside: Inside,
    closing: u8,
    /// Whether a `$$` with indirection is waiting for its caret or parenthesis.
    in_extrinsic: bool,
    /// Whether its label or routine is itself an indirect variable, which may have subscripts.
    is_twice_indirect: bool,
}

impl Bracket {
    fn new(inside: Inside, closing: u8) -> Bracket {
        Bracket { inside, closing, in_extrinsic: false, is_twice_indirect: false }
    }
}

pub struct Lexer<'text> {
    text: &'text [u8],
    pub offset: usize,
    objectscript: bool,
    form: Form,
    /// A postconditional ends at its first blank, in ObjectScript too.
    is_condition: bool,
    expect: Expect,
    /// What was expected where the last token, or the end, was found.
    pub expected: Expect,
    bracket: Bracket,
    outer: SmallVec<[Bracket; 16]>,
    /// The colons so far in this argument, outside brackets; for CONVERT, its words; for SET and FOR, its `=`.
    pub separators: usize,
}

impl<'text> Lexer<'text> {
    pub fn new(text: &'text [u8], offset: usize, dialect: Dialect, form: Form, is_condition: bool) -> Lexer<'text> {
        Lexer {
            text,
            offset,
            objectscript: dialect == Dialect::ObjectScript,
            form,
            is_condition,
            expect: Expect::Start,
            expected: Expect::Start,
            bracket: Bracket::new(Inside::Nothing, 0),
            outer: SmallVec::new(),
            separators: 0,
        }
    }

    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    #[inline]
    fn rest(&self) -> &'text [u8] {
        &self.text[self.offset..]
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.get(self.offset) == Some(&byte);
        self.offset += usize::from(found);
        found
    }

    /// Goes on to `end`, and gives the span from `start`.
    #[inline]
    fn take(&mut self, start: usize, end: usize) -> Span {
        self.offset = end;
        Span { start: start as u32, end: end as u32 }
    }

    #[inline]
    fn then(&mut self, expect: Expect, token: Token) -> Token {
        self.expect = expect;
        token
    }

    #[inline]
    fn open(&mut self, inside: Inside, closing: u8, token: Token) -> Token {
        self.outer.push(std::mem::replace(&mut self.bracket, Bracket::new(inside, closing)));
        self.then(if inside == Inside::Parameters { Expect::Parameter } else { Expect::Operand }, token)
    }

    /// One token for a name alone, and another for a name and its parenthesis.
    #[inline]
    fn named(&mut self, name: Span, alone: fn(Span) -> Token, opening: fn(Span) -> Token) -> Token {
        if self.eat(b'(') {
            self.open(Inside::Parentheses, b')', opening(name))
        } else {
            self.then(Expect::Infix, alone(name))
        }
    }

    fn start_argument(&mut self) {
        self.separators = 0;
        self.expect = match self.form {
            Form::Breakpoint | Form::Entry | Form::Job | Form::Print | Form::Transfer => Expect::Label,
            Form::Step => Expect::Parameter,
            _ => Expect::Argument,
        };
    }

    /// ObjectScript's blanks, comments and line breaks end the arguments only where the arguments can end.
    fn skip_layout(&mut self) {
        let after = layout::skip_layout(self.text, self.offset, true);
        let may_end = self.depth() == 0 && matches!(self.expect, Expect::Infix | Expect::Format);
        let goes_on = match self.text[after..] {
            _ if self.depth() == 0 && self.is_condition => false,
            _ if !may_end => true,
            [b',', ..] => true,
            [b'&', ref rest @ ..] => embedded_length(rest).is_none(),
            [b'#', next, ..] if self.text[self.offset..after].contains(&b'\n') => {
                !(next == b'#' || next.is_ascii_alphabetic())
            }
            [next, ..] => self.expect == Expect::Infix && b"+-*/\\#_=<>[]!'?:|".contains(&next),
            [] => false,
        };
        if goes_on {
            self.offset = after;
        }
    }

    fn is_at_end(&self) -> bool {
        match self.rest() {
            [] | [b' ' | b'\t' | b'\n', ..] => true,
            _ if self.depth() > 0 => false,
            _ if self.form == Form::Formals => self.expect == Expect::Infix,
            [b';', ..] => true,
            [b'{', ..] => self.objectscript && matches!(self.expect, Expect::Infix | Expect::Format),
            [b'}', ..] | [b'/', b'/' | b'*', ..] => self.objectscript,
            _ => false,
        }
    }

    fn token(&mut self, first: u8) -> Token {
        match (first, self.expect) {
            (b',' | b':', _) => self.separator(first),
            _ if first == self.bracket.closing && (first == b')' || self.may_close()) => self.close(),
            _ if self.bracket.inside == Inside::Json => self.json(),
            (_, Expect::Infix) => self.infix(),
            (b'@', _) => {
                self.bracket.is_twice_indirect = self.expect == Expect::Operand;
                self.mark(Expect::Operand, Token::At)
            }
            (_, Expect::Label) => self.label(),
            (_, Expect::Routine) => {
                let end = layout::name_end(self.text, self.offset, self.objectscript);
                self.word(end, Token::Label)
            }
            (_, Expect::Pattern) => self.word(self.offset + pattern::extent(self.rest()), Token::Pattern),
            (b'(', Expect::Parameter) if self.depth() == 0 => {
                self.offset += 1;
                self.open(Inside::Parameters, b')', Token::ListOpen)
            }
            (_, Expect::Parameter) if !self.objectscript => {
                self.word(layout::name_end(self.text, self.offset, false), Token::Keyword)
            }
            _ => self.operand(),
        }
    }

    fn may_close(&self) -> bool {
        self.expect == Expect::Infix || self.bracket.inside == Inside::Json
    }

    fn mark(&mut self, expect: Expect, token: Token) -> Token {
        self.offset += 1;
        self.then(expect, token)
    }

    fn word(&mut self, end: usize, token: Token) -> Token {
        let token = if end > self.offset { token } else { Token::Stray };
        self.offset = end;
        self.then(Expect::Infix, token)
    }

    fn separator(&mut self, byte: u8) -> Token {
        self.bracket.in_extrinsic = false;
        self.mark(Expect::Operand, Token::Stray);
        match (byte, self.bracket.inside) {
            (b',', Inside::Nothing) if self.form != Form::For => self.start_argument(),
            (b':', Inside::Nothing) => {
                self.separators += 1;
                self.expect = match (self.form, self.separators) {
                    (Form::Device | Form::Job | Form::Transaction, 1) => Expect::Parameter,
                    (Form::Unwind | Form::Print, 1) => Expect::Label,
                    _ => Expect::Operand,
                };
            }
            (b':', Inside::Parameters) => self.expect = Expect::Parameter,
            (b':', Inside::Entries) => self.expect = Expect::Label,
            _ => {}
        }
        if byte == b',' { Token::Comma } else { Token::Colon }
    }

    fn close(&mut self) -> Token {
        let closed = self.bracket.inside;
        self.bracket = self.outer.pop().unwrap_or(self.bracket);
        self.offset += 1;
        if closed != Inside::Environment {
            return self.then(Expect::Infix, Token::Close);
        }
        match self.take(self.offset, layout::name_end(self.text, self.offset, self.objectscript)) {
            name if name.start == name.end => Token::Stray,
            name => self.named(name, Token::EnvironmentName, Token::EnvironmentNameOpen),
        }
    }

    fn label(&mut self) -> Token {
        let end = layout::label_end(self.text, self.offset);
        let is_receiver = || {
            let after = layout::parentheses_end(self.text, end).unwrap_or(end);
            self.text.get(after) == Some(&b'.')
        };
        match self.rest() {
            [b'^', ..] => self.caret(),
            [b'+', ..] => self.mark(Expect::Operand, Token::Plus),
            [b'-', ..] if self.form == Form::Breakpoint => self.mark(Expect::Label, Token::Unary),
            [b'*', ..] if self.form == Form::Breakpoint => self.mark(Expect::Infix, Token::Star),
            [b'i', b'%', ..] if self.objectscript => self.operand(),
            _ if end > self.offset && !(self.objectscript && is_receiver()) => self.word(end, Token::Label),
            _ => self.operand(),
        }
    }

    fn caret(&mut self) -> Token {
        self.mark(Expect::Routine, if self.bracket.in_extrinsic { Token::ExtrinsicCaret } else { Token::Caret })
    }

    fn json(&mut self) -> Token {
        let Some((word, length)) = words::first(self.rest()) else { return Token::Stray };
        self.offset += length;
        match word {
            words::Json::Scalar => self.then(Expect::Infix, Token::Json),
            words::Json::Mark => self.opening(self.text[self.offset - 1]),
        }
    }

    fn opening(&mut self, bracket: u8) -> Token {
        match bracket {
            b'(' if self.bracket.inside == Inside::Bits => self.open(Inside::Bits, b')', Token::Open),
            b'(' => self.open(Inside::Parentheses, b')', Token::Open),
            b'{' if self.objectscript => self.open(Inside::Json, b'}', Token::BraceOpen),
            b'[' if self.objectscript => self.open(Inside::Json, b']', Token::SquareOpen),
            _ => Token::Stray,
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(u32, Token, u32), Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let before = self.offset as u32;
        if self.expect == Expect::Start {
            self.start_argument();
            return Some(Ok((before, Token::Start(self.form), before)));
        }
        self.expected = self.expect;
        if self.depth() > MAX_NESTING {
            return Some(Err(too_deep()));
        }
        if self.form == Form::Convert
            && let Some(word) = self.convert_word()
        {
            return Some(Ok((before, word, self.offset as u32)));
        }
        if self.objectscript && (self.form != Form::Formals || self.depth() > 0) {
            self.skip_layout();
        }
        if self.is_at_end() {
            return None;
        }
        let start = self.offset;
        let token = self.token(self.text[start]);
        Some(Ok((start as u32, token, self.offset as u32)))
    }
}
