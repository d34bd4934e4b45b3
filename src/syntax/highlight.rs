//! What each part of a text is, as the parser sees it.

use super::ast::{CommandKind, Goal, Line, Span};
use super::token::Token;
use super::{layout, lines};
use crate::mode::Dialect;

/// What a part of a text is.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// A command word.
    Command,
    /// A comment.
    Comment,
    /// A function or a special variable.
    Function,
    /// A global's name.
    Global,
    /// A label, a routine or a class.
    Label,
    /// A macro.
    Macro,
    /// A number.
    Number,
    /// A string or a pattern.
    String,
    /// A local variable's name.
    Variable,
}

pub fn highlight(text: &[u8], dialect: Dialect, goal: Goal) -> Vec<(std::ops::Range<usize>, Role)> {
    let mut tokens = Vec::new();
    let tree = lines::parse_noting(text, dialect, goal, Some(&mut tokens));
    let mut parts: Vec<(Span, Role)> = tokens.iter().filter_map(|&(span, token)| of_token(span, token)).collect();
    add_words(&tree.lines, text, &mut parts);
    parts.sort_by_key(|part| part.0.start);
    // Comments are what the parser skipped.
    let (mut all, mut offset) = (Vec::new(), 0);
    for (start, end, role) in parts
        .into_iter()
        .map(|(span, role)| (span.start as usize, span.end as usize, Some(role)))
        .chain([(text.len(), text.len(), None)])
    {
        while offset < start {
            let comment =
                layout::comment_end(text, offset).filter(|_| dialect == Dialect::ObjectScript || text[offset] == b';');
            all.extend(comment.map(|end| (offset..end, Role::Comment)));
            offset = comment.unwrap_or(offset + 1);
        }
        if let Some(role) = role
            && offset == start
            && start < end
        {
            all.push((start..end, role));
            offset = end;
        }
    }
    all
}

fn of_token(span: Span, token: Token) -> Option<(Span, Role)> {
    use Token::*;
    let (end, role) = match token {
        Number => (span.end, Role::Number),
        String | Json | Pattern => (span.end, Role::String),
        Name(name) | NameOpen(name) => (name.end, Role::Variable),
        Global(name) | GlobalOpen(name) => (name.end, Role::Global),
        Special(name) | FunctionOpen(name) | Host(name) | HostOpen(name) | System(name) => (name.end, Role::Function),
        TextOpen => (span.end - 1, Role::Function),
        Call(name) | CallOpen(name) => (name.end, Role::Label),
        Label | Class(_) => (span.end, Role::Label),
        _ => return None,
    };
    Some((Span { end, ..span }, role))
}

fn add_words(lines: &[Line], text: &[u8], parts: &mut Vec<(Span, Role)>) {
    for line in lines {
        parts.extend(line.label.as_ref().map(|label| (label.name, Role::Label)));
        for command in line.commands.iter().filter(|command| !matches!(command.kind, CommandKind::Invalid(_))) {
            let end = layout::skip(text, command.span.start as usize, |byte| byte.is_ascii_alphabetic()) as u32;
            parts.push((Span { end, ..command.span }, Role::Command));
        }
        for block in line.blocks() {
            add_words(block, text, parts);
        }
    }
}
