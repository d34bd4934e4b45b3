//! The spellings that can stand in each position. M reuses nearly every character, so each position has its own set.

use logos::Logos;

use crate::syntax::ast::Operator;

/// Where a value must start.
#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(utf8 = false)]
pub enum Operand {
    #[regex(r"[%A-Za-z][A-Za-z0-9]*")]
    Name,
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)(E[+-]?[0-9]+)?")]
    Number,
    #[token("\"")]
    Quote,
    #[regex(r"\$[A-Za-z][A-Za-z0-9]*")]
    Intrinsic,
    #[token("$$")]
    Extrinsic,
    #[token("$$$")]
    Macro,
    #[regex(r"\$?&[%A-Za-z][A-Za-z0-9]*(\.[%A-Za-z][A-Za-z0-9]*)*(\^[%A-Za-z][A-Za-z0-9]*)?")]
    Host,
    #[regex(r"\^(\|\||\$)?")]
    Global,
    #[token("^(")]
    Naked,
    #[regex(r"\^[|\[]")]
    Environment,
    #[token("^?")]
    GlobalMatch,
    #[regex(r"##[A-Za-z]+")]
    Directive,
    #[regex(r"/[%A-Za-z][A-Za-z0-9]*")]
    Mnemonic,
    #[regex(r"[-+'~]")]
    Unary,
    #[token("..")]
    This,
    #[regex(r"[.@*!#?(\[{]")]
    Mark,
}

/// After a value.
#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(utf8 = false)]
pub enum Infix {
    #[token("-", |_| Operator::Subtract)]
    #[token("*", |_| Operator::Multiply)]
    #[token("/", |_| Operator::Divide)]
    #[token("\\", |_| Operator::IntegerDivide)]
    #[token("**", |_| Operator::Power)]
    #[token("_", |_| Operator::Concatenate)]
    #[token("<", |_| Operator::Less)]
    #[token(">", |_| Operator::Greater)]
    #[token("[", |_| Operator::Contains)]
    #[token("]", |_| Operator::Follows)]
    #[token("]]", |_| Operator::SortsAfter)]
    #[token("&", |_| Operator::And)]
    #[token("!", |_| Operator::Or)]
    #[token("&&", |_| Operator::AndThen)]
    #[token("||", |_| Operator::OrElse)]
    #[token("'<=", |_| Operator::Greater)]
    #[token("'>=", |_| Operator::Less)]
    Plain(Operator),
    #[token("'=", |_| Operator::Equals)]
    #[token("'<", |_| Operator::Less)]
    #[token(">=", |_| Operator::Less)]
    #[token("'>", |_| Operator::Greater)]
    #[token("<=", |_| Operator::Greater)]
    #[token("'[", |_| Operator::Contains)]
    #[token("']", |_| Operator::Follows)]
    #[token("']]", |_| Operator::SortsAfter)]
    #[token("'&", |_| Operator::And)]
    #[token("'!", |_| Operator::Or)]
    Negated(Operator),
    #[token("?", |_| false)]
    #[token("'?", |_| true)]
    Match(bool),
    #[token("@(")]
    Subscripts,
    #[token("...")]
    Spread,
    #[regex(r"[=+#^(.|]")]
    Mark,
}

/// Inside a JSON literal.
#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(utf8 = false)]
pub enum Json {
    #[regex(r#""((?-u:[^"\\\n])|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?")]
    #[regex("true|false|null")]
    Scalar,
    #[regex(r"[(\[{]")]
    Mark,
}

/// The word at the start of `text`, and its length.
#[inline(always)]
pub fn first<'text, Word: Logos<'text, Source = [u8], Extras = ()>>(text: &'text [u8]) -> Option<(Word, usize)> {
    let mut lexer = Word::lexer(text);
    Some((lexer.next()?.ok()?, lexer.span().end))
}
