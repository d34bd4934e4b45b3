//! What to say about bad syntax: GT.M's mnemonic, a sentence, and a hint for the slips that newcomers make.

use bstr::{BStr, ByteSlice};

use super::form::Form;
use super::hints::{self, IS_OBJECTSCRIPT, TWO_BLANKS};
use super::lexer::{Expect, Lexer};
use super::{COMMANDS, Keyword, layout};
use crate::fault::{Code, Fault, code};
use crate::mode::Dialect;

/// What stands at `offset`, in words.
fn found(text: &[u8], offset: usize) -> String {
    match text[offset..].chars().next() {
        None | Some('\n') => "the end of the line".into(),
        Some(' ' | '\t') => "a blank".into(),
        Some(character) if character.is_control() => format!("the character $CHAR({})", u32::from(character)),
        Some(character) => format!("`{character}`"),
    }
}

pub fn expected(code: &'static Code, what: &str, text: &[u8], offset: usize, dialect: Dialect) -> Fault {
    let fault = code.because(format!("expected {what}, but found {}", found(text, offset)));
    match hint(text, offset, dialect) {
        Some(hint) => fault.with_hint(hint),
        None => fault,
    }
}

/// The fault of arguments that the grammar stopped taking at `offset`.
pub fn in_arguments(lexer: &Lexer, form: Form, text: &[u8], offset: usize, dialect: Dialect) -> Fault {
    let is_closing = text.get(offset) == Some(&b')');
    let (code, what) = match (lexer.expected, form) {
        (_, Form::Formals) => (&code::NAMEEXPECTED, "names between commas, and then `)`"),
        (Expect::Label, _) => (&code::LABELEXPECTED, "a label or a routine"),
        (Expect::Routine, _) => (&code::RTNNAME, "the name of a routine"),
        (Expect::Pattern, _) => (&code::PATCODE, "a pattern"),
        (Expect::Parameter, _) => (&code::DEVPARUNK, "the name of a parameter"),
        (Expect::Argument, Form::Set | Form::Names | Form::For | Form::Selection) => (&code::VAREXPECTED, "a variable"),
        (Expect::Argument, Form::Lock) => (&code::LKNAMEXPECTED, "a name to lock"),
        (Expect::Argument | Expect::Operand, _) if text[offset..].starts_with(b"^") => {
            return expected(&code::GBLNAME, "the name of a global", text, offset + 1, dialect);
        }
        (Expect::Argument | Expect::Operand | Expect::Start, _) => (&code::EXPR, "an expression"),
        _ if lexer.depth() > 0 && !is_closing => (&code::RPARENMISSING, "an operator, a comma or `)`"),
        (_, Form::Set | Form::For) if lexer.separators == 0 => (&code::EQUAL, "`=`"),
        (_, Form::Convert) if lexer.separators < 2 => (&code::SPOREOL, "CONVERT from TO to IN target"),
        _ => (&code::SPOREOL, "an operator, a comma or the end of the command"),
    };
    expected(code, what, text, offset, dialect)
}

pub fn unknown_command(word: &[u8], dialect: Dialect) -> Fault {
    let fault = code::INVCMD.because(format!("{} is not a command", BStr::new(word)));
    if dialect == Dialect::Gtm && Keyword::find(word, Dialect::ObjectScript).is_some() {
        return fault.with_hint(IS_OBJECTSCRIPT);
    }
    let names = COMMANDS.iter().filter(|row| row.2.is_none_or(|only| only == dialect)).map(|row| row.0);
    fault.suggesting(&word.to_ascii_uppercase(), names)
}

fn hint(text: &[u8], offset: usize, dialect: Dialect) -> Option<&'static str> {
    let (before, rest) = (&text[..offset], &text[layout::skip(text, offset, layout::is_blank)..]);
    if rest.chars().next().is_some_and(|character| hints::TYPOGRAPHIC_QUOTES.contains(character)) {
        return Some(hints::TYPOGRAPHIC);
    }
    let marks = ["{", "}", "//", "/*", "&&", "||", "##class", "$$$", ".%", "#define", "#include"];
    if dialect == Dialect::ObjectScript {
        return layout::is_open_comment(text, offset).then_some(hints::OPEN_COMMENT);
    }
    if marks.iter().any(|mark| rest.starts_with(mark.as_bytes()) || before.ends_with(b"/") && rest.starts_with(b"/")) {
        return Some(IS_OBJECTSCRIPT);
    }
    let is_operator = |byte: &u8| hints::OPERATORS.as_bytes().contains(byte);
    let is_after_blank = text.get(offset) == Some(&b' ') || before.ends_with(b" ");
    let is_by_operator =
        rest.first().is_some_and(is_operator) || before.last().is_some_and(is_operator) && !rest.is_empty();
    if is_after_blank && is_by_operator {
        return Some(hints::BLANK_BY_OPERATOR);
    }
    None
}

/// A hint that the words before a fault on its line suggest. `start` is that of the command that failed.
pub fn hint_from_line(
    text: &[u8],
    line_start: usize,
    start: usize,
    has_label: bool,
    dialect: Dialect,
) -> Option<&'static str> {
    let words: Vec<&[u8]> = text[line_start..layout::line_end(text, start)].split(|&byte| byte == b' ').collect();
    let index = text[line_start..start].iter().filter(|&&byte| byte == b' ').count();
    if has_label && index == 1 && Keyword::find(words[0], dialect).is_some() {
        return Some(hints::FIRST_COLUMN);
    }
    let lacks_blank =
        |index: usize| words.get(index..index + 2).is_some_and(|pair| hints::lacks_blank(pair[0], pair[1], dialect));
    if lacks_blank(index) || index >= 2 && lacks_blank(index - 2) {
        return Some(TWO_BLANKS);
    }
    None
}
