//! One command: its word, its postconditional, its arguments, and in ObjectScript its blocks.

use super::ast::*;
use super::build::Parsed;
use super::form::Form;
use super::lexer::embedded_length;
use super::lines::{Mistake, Parser};
use super::{Keyword, layout, mistakes};
use crate::fault::code;

impl Parser<'_> {
    pub(super) fn command(&mut self) -> Result<Command, Mistake> {
        let start = self.offset;
        if self.is_objectscript()
            && let Some(command) = self.unavailable_command()
        {
            return Ok(command);
        }
        self.offset = layout::skip(self.text, start, |byte| byte.is_ascii_alphabetic());
        if self.offset == start {
            return Err(self.expected(&code::CMD, "a command"));
        }
        let word = &self.text[start..self.offset];
        let Some(keyword) = Keyword::find(word, self.dialect) else { return self.unknown_command(start) };
        let takes_condition =
            !matches!(keyword, Keyword::If | Keyword::Else | Keyword::For | Keyword::While | Keyword::Try);
        let condition = if takes_condition { self.condition()? } else { None };
        if let Some(kind) = self.argumentless_block(keyword)? {
            return Ok(Command {
                span: Span { start: start as u32, end: (start + word.len()) as u32 },
                condition,
                kind,
            });
        }
        let mut kind = if self.has_arguments(keyword)? {
            self.arguments(keyword)
        } else if keyword.needs_arguments() || keyword == Keyword::Hang && word.len() > 1 {
            let code = if keyword == Keyword::Set { &code::VAREXPECTED } else { &code::EXPR };
            Err(self.expected(code, "an argument"))
        } else if keyword == Keyword::For {
            Ok(CommandKind::For { variable: None, ranges: Vec::new(), body: None })
        } else {
            // H is HANG with an argument, and HALT without.
            let keyword = if keyword == Keyword::Hang { Keyword::Halt } else { keyword };
            Ok(CommandKind::Simple { keyword, arguments: Vec::new() })
        };
        // As in GT.M, another vendor's device parameters can wait behind a postconditional.
        if condition.is_some()
            && let Err(mistake) = &kind
            && mistake.fault.is(&code::DEVPARUNK)
        {
            self.offset = layout::arguments_end(self.text, self.offset);
            return Ok(self.invalid(mistake.clone(), condition));
        }
        let span = self.since(start);
        if self.is_objectscript() {
            kind = self.with_block(kind?);
        }
        Ok(Command { span, condition, kind: kind? })
    }

    fn condition(&mut self) -> Result<Option<ExpressionId>, Mistake> {
        if self.eat(b':')
            && let Parsed::Expression(condition) = self.run(Form::Expression, true)?
        {
            return Ok(Some(condition));
        }
        Ok(None)
    }

    fn unknown_command(&mut self, start: usize) -> Result<Command, Mistake> {
        let mistake = Mistake::new(mistakes::unknown_command(&self.text[start..self.offset], self.dialect), start);
        let Ok(condition @ Some(_)) = self.condition() else { return Err(mistake) };
        self.eat(b' ');
        self.offset = layout::arguments_end(self.text, self.offset);
        Ok(self.invalid(mistake, condition))
    }

    /// A macro that is not defined, or another language, in the place of a command.
    fn unavailable_command(&mut self) -> Option<Command> {
        let start = self.offset;
        self.offset = match self.text[start..] {
            [b'&', ref rest @ ..] => start + 1 + embedded_length(rest)?,
            [b'$', b'$', b'$', ..] => {
                let end = layout::skip(self.text, start + 3, |byte| byte.is_ascii_alphanumeric() || byte == b'%');
                layout::parentheses_end(self.text, end).unwrap_or(end)
            }
            _ => return None,
        };
        let span = self.since(start);
        let target = self.builder.add(span.start, span.end, self.builder.unavailable(span));
        let arguments = vec![Argument { span, kind: ArgumentKind::Transfer { target, condition: None } }];
        Some(Command { span, condition: None, kind: CommandKind::Simple { keyword: Keyword::Do, arguments } })
    }

    /// Goes to the arguments, if there are any.
    fn has_arguments(&mut self, keyword: Keyword) -> Result<bool, Mistake> {
        let is_end = |parser: &Parser, offset: usize| match parser.text.get(offset) {
            None | Some(b'\n' | b';') => true,
            Some(&byte) => {
                parser.is_objectscript() && (byte == b'}' || layout::comment_end(parser.text, offset).is_some())
            }
        };
        let after = layout::skip(self.text, self.offset, layout::is_blank);
        let blanks = after - self.offset;
        if is_end(self, after) {
            return Ok(false);
        }
        if blanks == 0 && !(self.is_objectscript() && matches!(self.peek(), Some(b'(' | b'$' | b'"' | b'\''))) {
            return Err(self.expected(&code::SPOREOL, "a blank after the command"));
        }
        // No command starts with anything but a letter, so ObjectScript can be generous about what follows two blanks.
        let next = self.text[after];
        let is_argument = keyword.needs_arguments()
            || !(next.is_ascii_alphabetic() || next == b'&' || self.text[after..].starts_with(b"$$$"));
        let has_arguments = blanks < 2 || self.is_objectscript() && is_argument;
        if keyword.form(self.dialect).is_none() && keyword != Keyword::Unsupported && self.is_objectscript() {
            return Ok(false);
        }
        if has_arguments {
            self.offset = after;
        }
        Ok(has_arguments)
    }

    pub(super) fn arguments(&mut self, keyword: Keyword) -> Result<CommandKind, Mistake> {
        let Some(form) = keyword.form(self.dialect) else {
            if keyword != Keyword::Unsupported {
                return Err(Mistake::new(
                    code::SPOREOL.because(format!("{} takes no argument", keyword.name())),
                    self.offset,
                ));
            }
            self.offset = layout::arguments_end(self.text, self.offset);
            return Ok(CommandKind::Simple { keyword, arguments: Vec::new() });
        };
        let start = self.offset;
        let arguments = match self.run(form, false)? {
            Parsed::For(variable, ranges) => {
                return Ok(CommandKind::For { variable: Some(variable), ranges, body: None });
            }
            Parsed::Arguments(arguments) => arguments,
            _ => Vec::new(),
        };
        let takes_one = matches!(keyword, Keyword::Quit | Keyword::Return | Keyword::Throw | Keyword::Tstart);
        let suits = |argument: &Argument| match argument.kind {
            ArgumentKind::Star(_) => matches!(keyword, Keyword::Write | Keyword::Kill | Keyword::Quit),
            ArgumentKind::Value(_) | ArgumentKind::Indirect { .. } => true,
            _ => form != Form::Values || keyword == Keyword::Write,
        };
        let offset = match (arguments.iter().find(|argument| !suits(argument)), arguments.get(1)) {
            (Some(argument), _) => argument.span.start as usize,
            (_, Some(second)) if takes_one => {
                let fault = code::QUITARGLST.because(format!("{} takes one argument", keyword.name()));
                return Err(Mistake::new(fault, second.span.start as usize));
            }
            _ => return Ok(CommandKind::Simple { keyword, arguments }),
        };
        self.offset = start;
        Err(Mistake::new(mistakes::expected(&code::EXPR, "an expression", self.text, offset, self.dialect), offset))
    }

    /// Goes past `word` if it is next, on this line or a later one.
    fn eat_word(&mut self, spellings: &[&str]) -> bool {
        let start = layout::skip_layout(self.text, self.offset, true);
        let end = layout::name_end(self.text, start, false);
        let found = spellings.iter().any(|word| self.text[start..end].eq_ignore_ascii_case(word.as_bytes()));
        if found {
            self.offset = layout::skip_layout(self.text, end, true);
        }
        found
    }

    fn required_block(&mut self) -> Result<Block, Mistake> {
        self.block()?.ok_or_else(|| self.expected(&code::SPOREOL, "a block in braces"))
    }

    fn conditions(&mut self) -> Result<Vec<ExpressionId>, Mistake> {
        let kind = self.arguments(Keyword::While)?;
        Ok(self.values(kind))
    }

    fn values(&mut self, kind: CommandKind) -> Vec<ExpressionId> {
        let CommandKind::Simple { arguments, .. } = kind else { return Vec::new() };
        let value = |Argument { span, kind }| match kind {
            ArgumentKind::Value(value) => Some(value),
            ArgumentKind::Indirect { atom, .. } => {
                let variable = ExpressionKind::Variable { root: Root::Indirect(atom), subscripts: Vec::new() };
                Some(self.builder.add(span.start, span.end, variable))
            }
            _ => None,
        };
        arguments.into_iter().filter_map(value).collect()
    }

    fn argumentless_block(&mut self, keyword: Keyword) -> Result<Option<CommandKind>, Mistake> {
        if keyword == Keyword::Try {
            return self.try_and_catch().map(Some);
        }
        // `DO {}.Method()` starts with an empty object, and not with a block.
        let is_object = || self.text[self.offset..].trim_ascii_start().starts_with(b"{}.");
        if !self.is_objectscript() || !matches!(keyword, Keyword::For | Keyword::Do) || is_object() {
            return Ok(None);
        }
        Ok(match self.block()? {
            Some(body) if keyword == Keyword::For => {
                Some(CommandKind::For { variable: None, ranges: Vec::new(), body: Some(body) })
            }
            Some(body) if self.eat_word(&["WHILE"]) => {
                Some(CommandKind::DoWhile { body, conditions: self.conditions()? })
            }
            Some(_) => return Err(self.expected(&code::SPOREOL, "WHILE after the block of a DO")),
            None => None,
        })
    }

    fn try_and_catch(&mut self) -> Result<CommandKind, Mistake> {
        let body = self.required_block()?;
        if !self.eat_word(&["CATCH"]) {
            return Err(self.expected(&code::SPOREOL, "CATCH after the block of a TRY").unfinished());
        }
        let mut exception = None;
        if self.peek() != Some(b'{')
            && let Parsed::Expression(variable) = self.run(Form::Expression, false)?
        {
            exception = Some(match self.builder.expressions[variable.0 as usize].kind {
                ExpressionKind::Group(inside) => inside,
                _ => variable,
            });
        }
        Ok(CommandKind::Try { body, exception, handler: self.required_block()? })
    }

    /// The block form of a command whose arguments have been read, if a block follows.
    fn with_block(&mut self, kind: CommandKind) -> Result<CommandKind, Mistake> {
        Ok(match kind {
            CommandKind::For { variable, ranges, .. } => CommandKind::For { variable, ranges, body: self.block()? },
            CommandKind::Simple { keyword: Keyword::While, .. } => {
                CommandKind::While { conditions: self.values(kind), body: self.required_block()? }
            }
            CommandKind::Simple { keyword: Keyword::If, .. } => {
                let Some(block) = self.block()? else { return Ok(kind) };
                let mut branches = vec![(self.values(kind), block)];
                while self.eat_word(&["ELSEIF"]) {
                    branches.push((self.conditions()?, self.required_block()?));
                }
                let end = self.offset;
                let otherwise = if self.eat_word(&["ELSE", "E"]) { self.block()? } else { None };
                if otherwise.is_none() {
                    self.offset = end;
                }
                CommandKind::If { branches, otherwise }
            }
            _ => kind,
        })
    }
}
