//! The tokens that follow a value.

use super::words::{self, Infix};
use super::{Expect, Inside, Lexer};
use crate::syntax::ast::Operator;
use crate::syntax::form::Form;
use crate::syntax::layout;
use crate::syntax::token::Token;

impl Lexer<'_> {
    pub(super) fn infix(&mut self) -> Token {
        let first = self.text[self.offset];
        let in_target = self.form == Form::Convert && self.separators == 2 && self.depth() == 0;
        if in_target && matches!(first, b'<' | b'[') {
            self.offset += 1;
            let (closing, token) = if first == b'<' { (b'>', Token::AngleOpen) } else { (b']', Token::SquareOpen) };
            return self.open(Inside::Parentheses, closing, token);
        }
        let Some((word, length)) = words::first(self.rest()) else { return Token::Stray };
        if first == b'^' && self.bracket.inside != Inside::Bits {
            return self.caret();
        }
        self.offset += length;
        let in_extrinsic = std::mem::take(&mut self.bracket.in_extrinsic);
        let token = match (word, first) {
            (Infix::Plain(Operator::AndThen | Operator::OrElse), _) if !self.objectscript => Token::Stray,
            (Infix::Plain(operator), _) => Token::Operator((operator, false)),
            (Infix::Negated(operator), _) => Token::Operator((operator, true)),
            (Infix::Match(negated), _) => return self.then(Expect::Pattern, Token::Match(negated)),
            (Infix::Subscripts, _) if in_extrinsic && self.bracket.is_twice_indirect => {
                self.bracket.in_extrinsic = true;
                self.bracket.is_twice_indirect = false;
                return self.open(Inside::Parentheses, b')', Token::ExtrinsicSubscripts);
            }
            (Infix::Subscripts, _) => return self.open(Inside::Parentheses, b')', Token::IndirectOpen),
            (Infix::Spread, _) if self.objectscript => return Token::Spread,
            (_, b'(') if in_extrinsic => return self.open(Inside::Parentheses, b')', Token::ExtrinsicOpen),
            (_, b'(') => return self.open(Inside::Parentheses, b')', Token::ArgumentsOpen),
            (_, b'.') if self.objectscript => return self.member(),
            (_, b'=') => {
                self.separators += usize::from(self.depth() == 0 && matches!(self.form, Form::Set | Form::For));
                Token::Equals
            }
            (_, b'+') => Token::Plus,
            (_, b'#') => Token::Hash,
            (_, b'|') if self.bracket.inside == Inside::Bits => Token::Operator((Operator::BitOr, false)),
            (_, b'^') => Token::Operator((Operator::BitXor, false)),
            _ => Token::Stray,
        };
        self.then(Expect::Operand, token)
    }

    /// After the dot.
    fn member(&mut self) -> Token {
        let is_parameter = self.eat(b'#');
        let start = self.offset;
        let end = if self.eat(b'"') { self.string_end(start) } else { layout::name_end(self.text, start, false) };
        match self.take(start, end) {
            _ if start == end => Token::Stray,
            name if is_parameter => Token::Parameter(name),
            name => self.named(name, Token::Member, Token::MemberOpen),
        }
    }

    /// CONVERT's TO or IN, with the blanks around it.
    pub(super) fn convert_word(&mut self) -> Option<Token> {
        let (word, token) = [(b"TO", Token::To), (b"IN", Token::In)].get(self.separators).copied()?;
        let start = layout::skip(self.text, self.offset, layout::is_blank);
        let end = layout::name_end(self.text, start, false);
        if self.depth() > 0 || start == self.offset || !self.text[start..end].eq_ignore_ascii_case(word) {
            return None;
        }
        self.offset = layout::skip(self.text, end, layout::is_blank);
        self.separators += 1;
        Some(self.then(Expect::Operand, token))
    }
}
