//! Lines: labels, dots, and the commands that follow, with recovery from bad syntax.

use lalrpop_util::ParseError;

use super::ast::*;
use super::build::{Builder, Parsed};
use super::form::Form;
use super::grammar::StartParser;
use super::lexer::Lexer;
use super::token::Token;
use super::{Keyword, layout, mistakes, too_deep};
use crate::fault::{Code, Fault, code};
use crate::mode::Dialect;
use crate::text::MAX_NESTING;

/// The longest line, in bytes.
const LONGEST_LINE: usize = 1 << 20;
static LINETOOLONG: Code = Code::own("LINETOOLONG", "SYNTAX");

/// A fault, and the offset where it was found.
#[derive(Clone)]
pub(super) struct Mistake {
    pub fault: Fault,
    pub offset: usize,
    /// See [`Line::is_unfinished`].
    is_unfinished: bool,
}

impl Mistake {
    pub fn new(fault: Fault, offset: usize) -> Mistake {
        Mistake { fault, offset, is_unfinished: false }
    }

    /// Marks this as a lack that further lines could make good.
    pub fn unfinished(self) -> Mistake {
        Mistake { is_unfinished: true, ..self }
    }
}

pub(super) struct Parser<'text> {
    pub text: &'text [u8],
    pub offset: usize,
    pub dialect: Dialect,
    pub builder: Builder<'text>,
    /// The braces that are open.
    pub depth: usize,
    has_labels: bool,
    tokens: Option<&'text mut Vec<(Span, Token)>>,
}

/// Parses `text`, whose lines end in LF. Bad syntax is in the tree, as [`CommandKind::Invalid`].
pub fn parse(text: &[u8], dialect: Dialect, goal: Goal) -> Tree {
    parse_noting(text, dialect, goal, None)
}

/// The same, noting each token that the grammar is given.
pub(super) fn parse_noting(text: &[u8], dialect: Dialect, goal: Goal, tokens: Option<&mut Vec<(Span, Token)>>) -> Tree {
    let builder = Builder { text, expressions: Vec::with_capacity(text.len() / 8) };
    let mut parser = Parser { text, offset: 0, dialect, builder, depth: 0, has_labels: goal == Goal::Routine, tokens };
    let lines = match goal {
        Goal::Routine | Goal::Commands => parser.lines(),
        Goal::Arguments(keyword) => parser.fragment(keyword, None),
        Goal::Expression => parser.fragment(Keyword::Quit, Some(Form::Expression)),
        Goal::TextArgument => parser.fragment(Keyword::Quit, Some(Form::Entry)),
    };
    Tree { lines, expressions: parser.builder.expressions }
}

impl Parser<'_> {
    pub fn is_objectscript(&self) -> bool {
        self.dialect == Dialect::ObjectScript
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.offset).copied()
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    pub fn since(&self, start: usize) -> Span {
        Span { start: start as u32, end: self.offset as u32 }
    }

    pub fn expected(&self, code: &'static Code, what: &str) -> Mistake {
        Mistake::new(mistakes::expected(code, what, self.text, self.offset, self.dialect), self.offset)
    }

    /// Runs the grammar from here.
    pub fn run(&mut self, form: Form, is_condition: bool) -> Result<Parsed, Mistake> {
        let mut lexer = Lexer::new(self.text, self.offset, self.dialect, form, is_condition);
        let tokens = lexer.by_ref().inspect(|token| {
            if let (Some(tokens), &Ok((start, token, end))) = (&mut self.tokens, token) {
                tokens.push((Span { start, end }, token));
            }
        });
        let offset = match StartParser::new().parse(&mut self.builder, tokens) {
            Ok(parsed) => {
                self.offset = lexer.offset;
                return Ok(parsed);
            }
            Err(ParseError::User { error }) => return Err(Mistake::new(error, lexer.offset)),
            Err(ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token }) => token.0 as usize,
            Err(_) => lexer.offset,
        };
        Err(Mistake::new(mistakes::in_arguments(&lexer, form, self.text, offset, self.dialect), offset))
    }

    pub fn invalid(&self, Mistake { fault, offset, .. }: Mistake, condition: Option<ExpressionId>) -> Command {
        let length = bstr::decode_utf8(&self.text[offset..]).1.min(layout::line_end(self.text, offset) - offset);
        let end = layout::label_end(self.text, offset).max(offset + length);
        Command { span: Span { start: offset as u32, end: end as u32 }, condition, kind: CommandKind::Invalid(fault) }
    }

    /// The whole text as one command's arguments, or as its one value.
    fn fragment(&mut self, keyword: Keyword, value: Option<Form>) -> Vec<Line> {
        // GT.M lets a few commands have empty text for their arguments, as in VistA's `WRITE @IOF`.
        let is_empty = self.text.is_empty() && !self.is_objectscript();
        if is_empty && matches!(keyword, Keyword::Write | Keyword::Xecute | Keyword::Hang | Keyword::Zshow) {
            return Vec::new();
        }
        let parsed = match value.map(|form| self.run(form, false)) {
            Some(Ok(Parsed::Expression(value))) => {
                let argument = Argument { span: self.since(0), kind: ArgumentKind::Value(value) };
                Ok(CommandKind::Simple { keyword, arguments: vec![argument] })
            }
            Some(Err(mistake)) => Err(mistake),
            _ if is_empty && keyword.takes_empty_text_for_no_argument() => {
                Ok(CommandKind::Simple { keyword, arguments: Vec::new() })
            }
            _ => self.arguments(keyword),
        };
        let span = self.since(0);
        self.skip_blanks();
        if self.peek() == Some(b';') {
            self.offset = layout::line_end(self.text, self.offset);
        }
        let command = match parsed {
            Ok(kind) if self.text[self.offset..].trim_ascii().is_empty() => Command { span, condition: None, kind },
            Err(mistake) if !mistake.fault.is(&code::SPOREOL) => self.invalid(mistake, None),
            other => {
                if let Err(mistake) = other {
                    self.offset = mistake.offset;
                }
                self.invalid(self.expected(&code::INDEXTRACHARS, "the end of the text"), None)
            }
        };
        vec![Line { span, label: None, level: 0, commands: vec![command], is_unfinished: false }]
    }

    /// Up to the end of the text, or to the brace that closes this block.
    fn lines(&mut self) -> Vec<Line> {
        let mut lines = Vec::new();
        while self.offset < self.text.len() && !self.is_at_block_end() {
            lines.push(self.line());
            self.eat(b'\n');
        }
        lines
    }

    pub fn is_at_block_end(&self) -> bool {
        self.depth > 0 && self.peek() == Some(b'}')
    }

    /// The block that comes next, on this line or a later one, if one does.
    pub fn block(&mut self) -> Result<Option<Block>, Mistake> {
        if !self.is_objectscript() {
            return Ok(None);
        }
        let brace = layout::skip_layout(self.text, self.offset, true);
        if self.text.get(brace) != Some(&b'{') {
            return Ok(None);
        }
        if self.depth == MAX_NESTING {
            return Err(Mistake::new(too_deep(), brace));
        }
        self.offset = brace + 1;
        self.depth += 1;
        let lines = crate::stack::deeper(|| self.lines());
        self.depth -= 1;
        if !self.eat(b'}') {
            let fault = code::RPARENMISSING.because("this brace is never closed");
            return Err(Mistake::new(fault, brace).unfinished());
        }
        Ok(Some(lines))
    }

    pub fn skip_blanks(&mut self) {
        self.offset = match self.dialect {
            Dialect::Gtm => layout::skip(self.text, self.offset, layout::is_blank),
            Dialect::ObjectScript => layout::skip_layout(self.text, self.offset, false),
        };
    }

    fn line(&mut self) -> Line {
        let start = self.offset;
        let mut line =
            Line { span: self.since(start), label: None, level: 0, commands: Vec::new(), is_unfinished: false };
        let mut command_start = start;
        if let Err(mut mistake) = self.fill(&mut line, &mut command_start) {
            let has_label = line.label.is_some();
            if let Some(hint) = mistakes::hint_from_line(self.text, start, command_start, has_label, self.dialect) {
                mistake.fault = mistake.fault.with_hint(hint);
            }
            line.is_unfinished = mistake.is_unfinished;
            line.commands.push(self.invalid(mistake, None));
            self.recover(command_start);
        }
        line.span = self.since(start);
        line
    }

    fn fill(&mut self, line: &mut Line, command_start: &mut usize) -> Result<(), Mistake> {
        let is_line_start = self.offset == 0 || self.text[self.offset - 1] == b'\n';
        if is_line_start && layout::line_end(self.text, self.offset) - self.offset > LONGEST_LINE {
            return Err(Mistake::new(LINETOOLONG.because("the line is longer than the limit of 1 MiB"), self.offset));
        }
        if self.has_labels && is_line_start || self.is_objectscript() && self.offset == 0 && self.peek() == Some(b'(') {
            self.label(line)?;
        }
        self.skip_blanks();
        while self.eat(b'.') {
            line.level += 1;
            self.skip_blanks();
        }
        while !matches!(self.peek(), None | Some(b'\n' | b';')) && !self.is_at_block_end() {
            *command_start = self.offset;
            line.commands.push(self.command()?);
            self.skip_blanks();
        }
        if self.peek() == Some(b';') {
            self.offset = layout::line_end(self.text, self.offset);
        }
        Ok(())
    }

    /// Skips the rest of a bad line, with any block that it opens, but not a brace that closes an outer one.
    fn recover(&mut self, command_start: usize) {
        if !self.is_objectscript() {
            self.offset = layout::line_end(self.text, self.offset);
            return;
        }
        self.offset = self.offset.max(command_start);
        while !matches!(self.peek(), None | Some(b'\n')) && !self.is_at_block_end() {
            self.offset = match self.text[self.offset] {
                b'"' => layout::string_end(self.text, self.offset),
                b'{' => layout::bracket_end_within(self.text, self.offset, usize::MAX).unwrap_or(self.text.len()),
                _ if layout::is_open_comment(self.text, self.offset) => self.text.len(),
                _ => layout::comment_end(self.text, self.offset).unwrap_or(self.offset + 1),
            };
        }
    }

    fn label(&mut self, line: &mut Line) -> Result<(), Mistake> {
        let start = self.offset;
        self.offset = layout::label_end(self.text, start);
        if self.offset > start || !self.has_labels {
            let name = self.since(start);
            let private = !self.is_objectscript() && self.eat(b':');
            let label = line.label.insert(Box::new(Label { name, private, formals: None, procedure: None }));
            if self.peek() == Some(b'(')
                && let Parsed::Formals(formals) = self.run(Form::Formals, false)?
            {
                label.formals = Some(formals);
                if self.is_objectscript() {
                    return self.procedure(label);
                }
            }
            label.private = private || self.eat(b':');
        }
        match self.peek() {
            None | Some(b' ' | b'\t' | b'\n' | b';') => Ok(()),
            _ if self.is_objectscript() => Ok(()),
            _ => Err(self.expected(&code::LSEXPECTED, "a blank or a tab before the line's commands")),
        }
    }

    /// What may follow a formal list: `[names] PUBLIC { … }`.
    fn procedure(&mut self, label: &mut Label) -> Result<(), Mistake> {
        let start = self.offset;
        self.offset = layout::skip_layout(self.text, start, true);
        let mut publics = Some(Vec::new());
        if self.eat(b'[') {
            if self.eat(b'*') {
                publics = None;
            }
            while !self.eat(b']') {
                let name = layout::skip(self.text, self.offset, |byte| byte.is_ascii_whitespace() || byte == b',');
                let (before, end) = (self.offset, layout::name_end(self.text, name, false));
                self.offset = end;
                if end == before {
                    return Err(self.expected(&code::NAMEEXPECTED, "the names of public variables, and then `]`"));
                }
                if end > name
                    && let Some(publics) = &mut publics
                {
                    publics.push(self.since(name));
                }
            }
            self.offset = layout::skip_layout(self.text, self.offset, true);
        }
        let word = self.text[self.offset..layout::name_end(self.text, self.offset, false)].to_ascii_uppercase();
        let is_access = word == b"PUBLIC" || word == b"PRIVATE";
        let is_on_this_line = !self.text[start..self.offset].contains(&b'\n');
        if is_access {
            self.offset += word.len();
        }
        let after_access = self.offset;
        match self.block()? {
            Some(body) => {
                label.private = word != b"PUBLIC";
                label.procedure = Some(Procedure { publics, body });
            }
            None if is_access && is_on_this_line => {
                label.private = word == b"PRIVATE";
                self.offset = after_access;
            }
            None => self.offset = start,
        }
        Ok(())
    }
}
