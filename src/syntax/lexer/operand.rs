//! The tokens that start a value.

use super::words::{self, Operand};
use super::{Expect, Inside, Lexer};
use crate::syntax::form::Form;
use crate::syntax::layout;
use crate::syntax::token::Token;

/// The length of the `sql(…)` or `html<…>` that follows an ampersand, if that is what `text` starts with.
pub(in crate::syntax) fn embedded_length(text: &[u8]) -> Option<usize> {
    let word = &text[..layout::name_end(text, 0, false)];
    let is = |languages: &[&str]| languages.iter().any(|language| word.eq_ignore_ascii_case(language.as_bytes()));
    match text.get(word.len())? {
        b'(' if is(&["sql"]) => layout::bracket_end(text, word.len()),
        b'<' if is(&["html", "js", "javascript", "xml"]) => layout::bracket_end(text, word.len()),
        _ => None,
    }
}

impl Lexer<'_> {
    pub(super) fn operand(&mut self) -> Token {
        // A formal of ObjectScript's may say that it is meant to be passed by reference, which changes nothing.
        if self.objectscript && self.form == Form::Formals && matches!(self.rest(), [b'&' | b'*', ..]) {
            self.offset += 1;
        }
        let start = self.offset;
        let Some((word, length)) = words::first(self.rest()) else { return Token::Stray };
        let (first, end) = (self.text[start], start + length);
        self.offset = end;
        match word {
            // `i%Name` is a property's storage, and holds the object that IRIS keeps in `r%Name`. It has no `m%Name`.
            Operand::Name if self.objectscript && length == 1 && self.eat(b'%') => {
                let is_quoted = self.rest().starts_with(b"\"");
                self.offset =
                    if is_quoted { self.string_end(end + 1) } else { layout::name_end(self.text, end + 1, false) };
                if !matches!(first, b'i' | b'r') || self.offset == end + 1 {
                    return self.unavailable();
                }
                let name = self.take(start, self.offset);
                self.named(name, Token::Name, Token::NameOpen)
            }
            Operand::Name => {
                let name = self.take(start, end);
                self.named(name, Token::Name, Token::NameOpen)
            }
            Operand::Number => self.number(),
            Operand::Quote => {
                self.offset = self.string_end(start);
                let quotes = self.text[start..self.offset].iter().filter(|&&byte| byte == b'"');
                let is_valid = !self.objectscript || quotes.count().is_multiple_of(2);
                self.then(Expect::Infix, if is_valid { Token::String } else { Token::Stray })
            }
            Operand::Intrinsic => self.intrinsic(start + 1),
            Operand::Extrinsic => self.extrinsic(),
            Operand::Host if first == b'$' || self.expect == Expect::Label => {
                let name = self.take(start + 1 + usize::from(first == b'$'), end);
                self.named(name, Token::Host, Token::HostOpen)
            }
            Operand::Global => match layout::name_end(self.text, end, self.objectscript) {
                name_end if name_end == end => Token::Stray,
                name_end => {
                    let name = self.take(start + 1, name_end);
                    self.named(name, Token::Global, Token::GlobalOpen)
                }
            },
            Operand::Naked => self.open(Inside::Parentheses, b')', Token::NakedOpen),
            Operand::Environment => self.open(
                Inside::Environment,
                if self.text[end - 1] == b'[' { b']' } else { b'|' },
                Token::EnvironmentOpen,
            ),
            Operand::GlobalMatch => self.then(Expect::Pattern, Token::GlobalMatch),
            Operand::Macro if self.objectscript => {
                self.offset = layout::skip(self.text, end, |byte| byte.is_ascii_alphanumeric() || byte == b'%');
                self.unavailable()
            }
            Operand::Directive if self.objectscript => self.directive(start),
            Operand::Mnemonic if self.expect == Expect::Parameter => {
                let name = self.take(start + 1, end);
                self.then(Expect::Infix, Token::Mnemonic(name))
            }
            Operand::Mnemonic => {
                let name = self.take(start + 1, end);
                self.named(name, Token::Mnemonic, Token::MnemonicOpen)
            }
            Operand::Unary => self.unary(start),
            // The second dot is the member's.
            Operand::This if self.objectscript => {
                self.offset -= 1;
                self.then(Expect::Infix, Token::This)
            }
            Operand::Mark => self.operand_mark(first),
            _ => Token::Stray,
        }
    }

    /// The end of the string literal at `start`. As in GT.M, the end of the line closes one.
    pub(super) fn string_end(&self, mut start: usize) -> usize {
        loop {
            start = layout::string_end(self.text, start);
            if self.text.get(start) != Some(&b'"') {
                return start;
            }
        }
    }

    fn number(&mut self) -> Token {
        if let (true, [b'e', b'+' | b'-', b'0'..=b'9', ..] | [b'e', b'0'..=b'9', ..]) = (self.objectscript, self.rest())
        {
            self.offset = layout::skip(self.text, self.offset + 2, |byte| byte.is_ascii_digit());
        }
        self.then(Expect::Infix, Token::Number)
    }

    fn unary(&mut self, start: usize) -> Token {
        if self.form == Form::Lock && self.expect == Expect::Argument {
            return Token::Unary;
        }
        let is_operator =
            |byte| matches!(byte, b'+' | b'-' | b'\'') || byte == b'~' && self.bracket.inside == Inside::Bits;
        self.offset = layout::skip(self.text, start, is_operator);
        self.then(Expect::Operand, if self.offset > start { Token::Unary } else { Token::Stray })
    }

    /// Whether the parenthesis that was just opened holds a list.
    fn has_comma(&self) -> bool {
        let mut offset = self.offset;
        loop {
            offset = match self.text.get(offset) {
                None | Some(b')' | b'\n') => return false,
                Some(b',') => return true,
                Some(b'"') => layout::string_end(self.text, offset),
                Some(b'(') => layout::bracket_end(self.text, offset).unwrap_or(self.text.len()),
                _ => offset + 1,
            };
        }
    }

    fn operand_mark(&mut self, mark: u8) -> Token {
        let opens_list = matches!(self.form, Form::Set | Form::Names | Form::Lock | Form::Transaction | Form::Formals);
        let is_receiver =
            || layout::bracket_end(self.text, self.offset - 1).is_some_and(|end| self.text.get(end) == Some(&b'.'));
        match mark {
            b'(' if self.expect == Expect::Argument && opens_list && !(self.objectscript && is_receiver()) => {
                self.open(Inside::Parentheses, b')', Token::ListOpen)
            }
            b'(' if self.expect == Expect::Argument
                && self.objectscript
                && self.form == Form::Colons
                && self.has_comma() =>
            {
                self.open(Inside::Parentheses, b')', Token::ListOpen)
            }
            b'.' => self.then(Expect::Operand, Token::Dot),
            b'*' => self.then(Expect::Operand, Token::Star),
            b'!' => self.then(Expect::Format, Token::NewLine),
            b'#' => self.then(Expect::Format, Token::FormFeed),
            b'?' if self.form == Form::Selection => self.then(Expect::Pattern, Token::Match(false)),
            b'?' => self.then(Expect::Operand, Token::Tab),
            _ => self.opening(mark),
        }
    }

    fn intrinsic(&mut self, start: usize) -> Token {
        let name = self.take(start, self.offset);
        let is = |word: &str| name.of(self.text).eq_ignore_ascii_case(word.as_bytes());
        if self.objectscript && is("SYSTEM") && self.eat(b'.') {
            let whole = &self.text[self.offset..layout::name_end(self.text, self.offset, true)];
            let length = match self.text.get(self.offset + whole.len()) {
                Some(b'.') => whole.len(),
                _ => whole.iter().rposition(|&byte| byte == b'.').unwrap_or(whole.len()),
            };
            let class = self.take(self.offset, self.offset + length);
            return self.then(Expect::Infix, Token::System(class));
        }
        // `$ZWRTAC1` and so on are the variables of ZWRITE's output for arrays that have no name.
        if matches!(name.of(self.text).strip_prefix(b"ZWRTAC"), Some([b'0'..=b'9', ..])) && !self.objectscript {
            let variable = self.take(start - 1, self.offset);
            return self.named(variable, Token::Name, Token::NameOpen);
        }
        if !self.eat(b'(') {
            return self.then(Expect::Infix, Token::Special(name));
        }
        if is("T") || is("TEXT") {
            self.open(Inside::Parentheses, b')', Token::TextOpen);
            return self.then(Expect::Label, Token::TextOpen);
        }
        let inside = match self.expect {
            Expect::Label if is("CASE") => Inside::Entries,
            _ if is("BITLOGIC") => Inside::Bits,
            _ => Inside::Parentheses,
        };
        self.open(inside, b')', Token::FunctionOpen(name))
    }

    fn extrinsic(&mut self) -> Token {
        let label_end = layout::label_end(self.text, self.offset);
        let end = match self.text[label_end..] {
            [b'^', ..] => {
                Some(layout::name_end(self.text, label_end + 1, self.objectscript)).filter(|&end| end > label_end + 1)
            }
            _ => Some(label_end).filter(|&end| end > self.offset),
        };
        let Some(end) = end else {
            self.bracket.in_extrinsic = true;
            return self.then(Expect::Label, Token::Extrinsic);
        };
        let entry = self.take(self.offset, end);
        self.named(entry, Token::Call, Token::CallOpen)
    }

    fn directive(&mut self, start: usize) -> Token {
        let word = self.text[start..self.offset].to_ascii_lowercase();
        if word == b"##super" {
            let name = self.take(start, self.offset);
            return self.named(name, |_| Token::Super, |_| Token::SuperOpen);
        }
        if word == b"##this" {
            let name = self.take(start + 2, self.offset);
            return self.then(Expect::Infix, Token::Special(name));
        }
        let is_class = word == b"##class" && self.rest().starts_with(b"(");
        let Some(end) = layout::bracket_end(self.text, self.offset).filter(|_| is_class) else {
            return self.unavailable();
        };
        let class = self.take(self.offset + 1, end - 1);
        self.offset = end;
        // `##class(Name)object.Method()` casts an instance.
        if !self.rest().starts_with(b".") {
            return self.then(Expect::Operand, Token::Cast(class));
        }
        self.then(Expect::Infix, Token::Class(class))
    }

    /// Takes in any arguments.
    fn unavailable(&mut self) -> Token {
        if self.rest().starts_with(b"(") {
            self.offset = layout::bracket_end(self.text, self.offset).unwrap_or(self.offset);
        }
        self.then(Expect::Infix, Token::Unavailable)
    }
}
