//! WRITE, READ, ZWRITE, and the commands on devices.

use super::expression::concatenated;
use super::operation::Parameters;
use super::{ABSENT, Compiled, Compiler, Fragment, Instruction, Names, Operation, Selection, Selector, Slot};
use crate::device::{self, Command, Control};
use crate::fault::code;
use crate::syntax::Keyword;
use crate::syntax::ast::{self, ArgumentKind, ExpressionId, ExpressionKind, NameSelector, Pattern, Span};

impl Compiler<'_> {
    /// As GT.M does, writes the operands of a concatenation one by one, unless they ask where the cursor is.
    fn write(&mut self, id: ExpressionId) -> Compiled {
        let (tree, live) = (self.tree, self.live);
        let is_cursor = |part: u32| match tree[ExpressionId(part)].kind {
            ExpressionKind::Special(name) => matches!(name.of(self.text), b"x" | b"X" | b"y" | b"Y"),
            _ => false,
        };
        let is_whole = self.is_objectscript() || (self.facts(id).first..id.0).any(is_cursor);
        let (from, rest) = match &tree[id].kind {
            ExpressionKind::Group(inside) if !is_whole => return self.nested(|compiler| compiler.write(*inside)),
            ExpressionKind::Chain { first, steps } if !is_whole => {
                let (head, rest) = steps
                    .split_at(steps.iter().rposition(|step| concatenated(step).is_none()).map_or(0, |last| last + 1));
                (self.chain(*first, head, None)?, rest)
            }
            _ => (self.expression(id)?, &[][..]),
        };
        self.emit(Instruction::Write { from });
        self.live = live;
        rest.iter().filter_map(concatenated).try_for_each(|part| self.nested(|compiler| compiler.write(part)))
    }

    pub(super) fn input_output(&mut self, keyword: Keyword, argument: &ArgumentKind) -> Compiled {
        let (live, span) = (self.live, self.span);
        let operation = match *argument {
            ArgumentKind::Value(id) if keyword == Keyword::Zwrite => self.show(id)?,
            ArgumentKind::Value(id) => return self.write(id),
            ArgumentKind::NewLine => {
                self.emit(Instruction::NewLine);
                return Ok(());
            }
            ArgumentKind::FormFeed => Operation::FormFeed,
            ArgumentKind::Tab(column) => Operation::Tab(self.expression(column)?),
            ArgumentKind::Star(Some(code)) => Operation::WriteCode(self.expression(code)?),
            ArgumentKind::Mnemonic { name, ref arguments } => return self.mnemonic(name, arguments),
            ArgumentKind::Read { target, star, length, timeout } => {
                if !matches!(self.tree[target].kind, ExpressionKind::Variable { .. } | ExpressionKind::Member { .. }) {
                    return Err((code::RWARG.because("READ takes variables, literal prompts and formats"), span));
                }
                return self.assign(target, true, |compiler| {
                    let read = Operation::Read {
                        is_code: star,
                        length: compiler.optional(length)?,
                        timeout: compiler.optional(timeout)?,
                    };
                    Ok(compiler.operation_result(compiler.live, None, span, read))
                });
            }
            ArgumentKind::Selection(ref selection) => Operation::Show(Some(self.selection(selection)?)),
            ArgumentKind::Device(ref device) => return self.device(keyword, device),
            _ => return Err((code::EXPR.because("expected an expression"), span)),
        };
        self.operation_result(live, Some(ABSENT), span, operation);
        Ok(())
    }

    /// `/word(arguments)`. Any argument may be left out, and the first of /ACCEPT is a variable after a dot.
    fn mnemonic(&mut self, name: Span, actuals: &[ast::Actual]) -> Compiled {
        let (live, span) = (self.live, self.span);
        let word = name.of(self.text);
        let is_accept = Control::named(word) == Some(Control::Accept);
        let mut target = None;
        let mut arguments = Vec::new();
        for (index, actual) in actuals.iter().enumerate() {
            arguments.push(match *actual {
                ast::Actual::Omitted => ABSENT,
                ast::Actual::Value(id) => self.operand(id, true)?,
                ast::Actual::Reference(id) if is_accept && index == 0 => {
                    target = Some(id);
                    ABSENT
                }
                _ => return Err((code::EXPR.because("expected an expression"), span)),
            });
        }
        let operation = Operation::Mnemonic { word: self.string(word), arguments: arguments.into() };
        let Some(target) = target else {
            self.operation_result(live, Some(ABSENT), span, operation);
            return Ok(());
        };
        let handles = self.operation_result(live, None, span, operation);
        self.assign_if_defined(target, handles)
    }

    fn device(&mut self, keyword: Keyword, device: &ast::Device) -> Compiled {
        let (live, span) = (self.live, self.span);
        let command = [(Keyword::Open, Command::Open), (Keyword::Use, Command::Use)]
            .into_iter()
            .find(|pair| pair.0 == keyword)
            .map_or(Command::Close, |pair| pair.1);
        if command != Command::Open && !self.is_objectscript() && device.timeout.or(device.space).is_some() {
            return Err((
                code::SPOREOL.because(format!("{} takes a device and its parameters, and no more", keyword.name())),
                span,
            ));
        }
        let name = self.operand(device.name, true)?;
        if let [ast::Parameter { keyword: None, value: Some(value) }] = *device.parameters
            && let (ExpressionKind::Variable { root: ast::Root::Indirect(atom), .. }, false) =
                (&self.tree[value].kind, self.is_objectscript())
        {
            return self.indirect_parameters(keyword, name, *atom, device);
        }
        let parameters = self.parameters(command, &device.parameters)?;
        let (timeout, space) = (self.optional(device.timeout)?, self.optional(device.space)?);
        self.operation_result(
            live,
            Some(ABSENT),
            span,
            Operation::Device { command, name, parameters, timeout, space },
        );
        Ok(())
    }

    /// `USE name:@text`, as indirection of an argument that is put together at run time.
    fn indirect_parameters(
        &mut self,
        keyword: Keyword,
        name: Slot,
        atom: ExpressionId,
        device: &ast::Device,
    ) -> Compiled {
        let (live, colon, text) = (self.live, self.string(&b":"[..]), self.temporary());
        self.operate(text, Operation::Literal(name));
        for (index, part) in [Some(atom), device.timeout, device.space]
            .into_iter()
            .enumerate()
            .take(if device.space.is_some() { 3 } else { 1 + usize::from(device.timeout.is_some()) })
        {
            self.emit(Instruction::Append { to: text, left: text, right: colon });
            let Some(part) = part else { continue };
            let mut right = self.expression(part)?;
            if index > 0 {
                right = self.operation_result(self.live, None, self.span, Operation::Literal(right));
            }
            self.emit(Instruction::Append { to: text, left: text, right });
        }
        self.emit(Instruction::Indirect { fragment: Fragment::Arguments(keyword), live, to: ABSENT, from: text });
        Ok(())
    }

    pub(super) fn parameters(&mut self, command: Command, parameters: &[ast::Parameter]) -> Compiled<Parameters> {
        let (text, span) = (self.text, self.span);
        let compile = |&ast::Parameter { keyword, value }: &ast::Parameter| {
            let parameter = match keyword {
                Some(word) if self.is_objectscript() => {
                    Ok(device::keyword_parameter(command, word.of(text), value.is_some()))
                }
                Some(word) => device::parameter(command, word.of(text), value.is_some()),
                None if self.is_objectscript() => Ok(device::Parameter::Positional),
                None => Err(if command == Command::Job { &code::JOBPARUNK } else { &code::DEVPARUNK }
                    .because("expected the name of a parameter")),
            };
            Ok(match parameter {
                Ok(parameter) => (parameter, self.optional(value)?),
                Err(fault) => (device::Parameter::Idle, self.raise((fault, keyword.unwrap_or(span)), false)),
            })
        };
        parameters.iter().map(compile).collect()
    }

    fn show(&mut self, id: ExpressionId) -> Compiled<Operation> {
        Ok(match self.tree[id].kind {
            ExpressionKind::Variable { .. } => Operation::Show(Some(Selection {
                name: Names::One(self.place(id, false)?),
                subscripts: Box::default(),
            })),
            ExpressionKind::Special(name) if !self.is_objectscript() => {
                let root = self.special(name, self.tree[id].span).map_or(super::Root::Naked, super::Root::Special);
                Operation::Show(Some(Selection { name: Names::One(self.bare_place(root)), subscripts: Box::default() }))
            }
            _ => Operation::ShowValue(self.expression(id)?),
        })
    }

    fn pattern_text(&mut self, pattern: Pattern) -> Compiled<Slot> {
        match pattern {
            Pattern::Literal(text) => Ok(self.string(text.of(self.text))),
            Pattern::Indirect(atom) => self.indirect_text(atom),
        }
    }

    fn selection(&mut self, selection: &ast::Selection) -> Compiled<Selection> {
        let name = match &selection.name {
            NameSelector::Pattern { global, pattern } => {
                Names::Matching { global: *global, pattern: self.pattern_text(*pattern)? }
            }
            NameSelector::Root(root) => {
                let root = self.root(root, self.span, true)?;
                Names::One(self.bare_place(root))
            }
        };
        let selector = |selector: &ast::Selector| {
            Ok(match *selector {
                ast::Selector::Equal(subscript) => Selector::Equal(self.operand(subscript, true)?),
                ast::Selector::Range(from, until) => Selector::Range(self.optional(from)?, self.optional(until)?),
                ast::Selector::Pattern(pattern) => Selector::Pattern(self.pattern_text(pattern)?),
                ast::Selector::Rest => Selector::Rest,
            })
        };
        Ok(Selection { name, subscripts: selection.subscripts.iter().map(selector).collect::<Compiled<_>>()? })
    }
}
