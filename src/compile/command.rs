//! Commands, and the arguments of those that have no file of their own.

use bstr::BStr;

use super::{ABSENT, Callee, Compiled, Compiler, Fragment, Instruction, Operation, Restart, Root, Slot, Stride};
use crate::builtins::special::{self, Special};
use crate::fault::code;
use crate::syntax::ast::{self, Argument, ArgumentKind, Command, CommandKind, ExpressionId, ExpressionKind};
use crate::syntax::{Keyword, is_spelling};

impl<'a> Compiler<'a> {
    pub(super) fn commands(&mut self, commands: &'a [Command]) {
        let mut is_spoiled = false;
        for (index, command) in commands.iter().enumerate() {
            self.span = command.span;
            if let Some(span) = self.whole(|compiler| compiler.command(command, &commands[index + 1..])) {
                is_spoiled |= command.condition.is_none_or(|condition| span.start < self.tree[condition].span.end);
            }
            if is_spoiled && !self.is_objectscript() || matches!(command.kind, CommandKind::For { body: None, .. }) {
                break;
            }
        }
    }

    fn command(&mut self, command: &'a Command, rest: &'a [Command]) -> Compiled {
        match &command.kind {
            CommandKind::Simple { keyword: keyword @ (Keyword::If | Keyword::Else), arguments } => {
                self.line_condition(*keyword, arguments)
            }
            CommandKind::Simple {
                keyword: keyword @ (Keyword::Quit | Keyword::Return | Keyword::Continue),
                arguments,
            } => self.leave(*keyword, command.condition, arguments.first()),
            CommandKind::For { variable, ranges, body } => self.for_loop(*variable, ranges, body.as_ref(), rest),
            kind => self.provided(command.condition, |compiler| match kind {
                CommandKind::Simple { keyword, arguments } if arguments.is_empty() => compiler.argumentless(*keyword),
                CommandKind::Simple { keyword, arguments } => {
                    for argument in arguments {
                        compiler.argument(*keyword, argument)?;
                    }
                    if arguments.iter().any(|argument| compiler.may_let_go(*keyword, argument)) {
                        compiler.settle(compiler.live);
                    }
                    Ok(())
                }
                CommandKind::Invalid(fault) => {
                    // As in GT.M, another vendor's command may wait behind a postconditional.
                    let is_guarded =
                        command.condition.is_some() && fault.is(&code::INVCMD) && !compiler.is_objectscript();
                    compiler.raise((fault.clone(), command.span), is_guarded);
                    Ok(())
                }
                _ => compiler.structured(kind),
            }),
        }
    }

    /// KILL, and SET to the empty string, are how a program lets go of an object.
    fn may_let_go(&self, keyword: Keyword, argument: &Argument) -> bool {
        match argument.kind {
            ArgumentKind::Assign { value, .. } | ArgumentKind::AssignList { value, .. } => {
                self.tree[value].span.of(self.text) == b"\"\""
            }
            _ => matches!(keyword, Keyword::Kill | Keyword::Zkill),
        }
    }

    fn argumentless(&mut self, keyword: Keyword) -> Compiled {
        let operation = match keyword {
            Keyword::Do => {
                self.scope.has_block_call = true;
                if let Some(block) = self.scope.block {
                    self.emit(Instruction::Block { live: self.live, target: block.0 });
                }
                return Ok(());
            }
            Keyword::Kill => {
                if let Some(label) = self.procedure_label() {
                    self.perform(Operation::KillPrivates(label));
                }
                Operation::KillExcept(Box::default())
            }
            Keyword::Break => Operation::Break { live: self.live },
            Keyword::Halt | Keyword::Zhalt => Operation::Halt(ABSENT),
            Keyword::Lock | Keyword::Zdeallocate => {
                Operation::Lock { sign: None, names: Box::default(), kind: ABSENT, timeout: ABSENT }
            }
            Keyword::New => Operation::NewExcept(Box::default()),
            Keyword::Tcommit => Operation::Tcommit,
            Keyword::Throw => Operation::Throw(ABSENT),
            Keyword::Trestart => Operation::Trestart,
            Keyword::Trollback => Operation::Trollback(ABSENT),
            Keyword::Tstart => Operation::Tstart { restart: Restart::Never, id: ABSENT, live: self.live },
            Keyword::Write if !self.is_objectscript() => {
                return Err((
                    code::EXPR.because("WRITE needs an argument").with_hint("ZWRITE lists the variables"),
                    self.span,
                ));
            }
            Keyword::Write | Keyword::Zwrite => Operation::Show(None),
            Keyword::Zzwrite => return Ok(()),
            Keyword::Zcontinue => Operation::Continue,
            Keyword::Zgoto => Operation::Unwind { level: ABSENT, entry: None },
            Keyword::Zlink => Operation::Link(ABSENT),
            Keyword::Zprint => Operation::Print { from: None, until: None },
            Keyword::Zshow => Operation::Zshow { codes: self.string(&b"S"[..]), to: None },
            Keyword::Zstep => Operation::Step { stride: Stride::Over, action: ABSENT },
            Keyword::Zsystem => Operation::Shell(self.string(&b""[..])),
            Keyword::Ztrap => Operation::Trap { name: self.string(&b"TRAP"[..]), passes: false },
            _ => {
                let word = self.span.of(self.text).split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
                self.raise(
                    (code::UNIMPLOP.because(format!("the command {} is not supported", BStr::new(word))), self.span),
                    true,
                );
                return Ok(());
            }
        };
        self.perform(operation);
        if keyword == Keyword::Kill {
            self.settle(self.live);
        }
        Ok(())
    }

    pub(super) fn argument(&mut self, keyword: Keyword, argument: &Argument) -> Compiled {
        let (live, span) = (self.live, argument.span);
        self.span = span;
        match (keyword, &argument.kind) {
            (_, &ArgumentKind::Indirect { atom, condition }) => self.provided(condition, |compiler| {
                compiler.indirect(Fragment::Arguments(keyword), atom, Some(ABSENT)).map(drop)
            }),
            (_, &ArgumentKind::IndirectWithActuals { atom, actuals, condition }) => {
                self.provided(condition, |compiler| compiler.indirect_with_actuals(keyword, atom, actuals))
            }
            (Keyword::Set, kind) => self.set_argument(kind, span),
            (Keyword::Merge, kind) => self.merge(kind, span),
            (_, ArgumentKind::Convert(convert)) => self.convert(convert, span),
            (Keyword::Do, &ArgumentKind::Transfer { target, condition }) => {
                self.provided(condition, |compiler| compiler.perform_call(target))
            }
            (_, &ArgumentKind::Transfer { target, condition }) => {
                self.provided(condition, |compiler| compiler.goto(target))
            }
            (Keyword::Kill | Keyword::Zkill | Keyword::New, &ArgumentKind::Value(variable)) => {
                self.kill_or_new(keyword, variable)
            }
            (
                Keyword::Write | Keyword::Read | Keyword::Open | Keyword::Use | Keyword::Close | Keyword::Zwrite,
                kind,
            ) => self.input_output(keyword, kind),
            (Keyword::Znspace | Keyword::Zzdump | Keyword::Zzwrite, &ArgumentKind::Value(value)) => {
                self.library_command(keyword, value)
            }
            (Keyword::Xecute | Keyword::Break, ArgumentKind::Colons(parts)) => self.xecute(keyword, parts),
            (_, ArgumentKind::Unwind { level, entry, condition }) => self.provided(*condition, |compiler| {
                let (level, entry) =
                    (compiler.optional(*level)?, entry.as_deref().map(|entry| compiler.entry(entry)).transpose()?);
                compiler.operation_result(live, Some(ABSENT), span, Operation::Unwind { level, entry });
                Ok(())
            }),
            (_, kind) => self.operation(keyword, kind).map(|operation| {
                self.operation_result(live, Some(ABSENT), span, operation);
            }),
        }?;
        self.live = live;
        Ok(())
    }

    fn xecute(&mut self, keyword: Keyword, parts: &[Option<ExpressionId>]) -> Compiled {
        let (live, span) = (self.live, self.span);
        let (code, condition) = match *parts {
            [Some(code)] => (code, None),
            [Some(code), condition] => (code, condition),
            _ => {
                let message = format!("{} takes one value and one condition", keyword.name());
                return Err((code::SPOREOL.because(message), span));
            }
        };
        self.provided(condition, |compiler| {
            if let ExpressionKind::Xecute(actuals) = &compiler.tree[code].kind {
                let [ast::Actual::Value(text), ref actuals @ ..] = **actuals else {
                    return Err((code::EXPR.because("XECUTE's list starts with the code to run"), span));
                };
                let callee = Callee::Xecute(compiler.operand(text, true)?);
                return compiler.emit_call(callee, Some(actuals), (live, span), Some(ABSENT)).map(drop);
            }
            let from = compiler.expression(code)?;
            compiler.span = span;
            compiler.emit(Instruction::Xecute { live, from });
            if keyword == Keyword::Break {
                compiler.perform(Operation::Break { live });
            }
            Ok(())
        })
    }

    fn kill_or_new(&mut self, keyword: Keyword, id: ExpressionId) -> Compiled {
        let span = self.span;
        match (keyword, self.plain_variable(id), &self.tree[id].kind) {
            (Keyword::New, Some(variable), _) => self.new_variable(variable),
            (Keyword::Kill, Some(variable), _) => self.emit(Instruction::KillVariable { variable }),
            (Keyword::New, _, &ExpressionKind::Special(name)) => {
                let Some(row) = self.special(name, span) else { return Ok(()) };
                let special = special::ROWS[usize::from(row)].special;
                if matches!(
                    special,
                    Special::Estack
                        | Special::Etrap
                        | Special::Ztrap
                        | Special::GlobalDirectory
                        | Special::Memo(_)
                        | Special::Namespace
                ) {
                    self.perform(Operation::NewSpecial(row));
                } else {
                    self.raise(
                        (code::SVNONEW.because("NEW cannot take this special variable"), span),
                        self.is_objectscript(),
                    );
                }
            }
            (_, _, ExpressionKind::Unavailable(_)) => _ = self.expression(id)?,
            (Keyword::New, ..) => return Err((code::VAREXPECTED.because("NEW takes names, without subscripts"), span)),
            _ => match (self.place(id, false)?, keyword) {
                (place, Keyword::Kill) => self.emit(Instruction::Kill { place }),
                (place, _) => self.perform(Operation::KillValue(place)),
            },
        }
        Ok(())
    }

    /// Names that follow each other, with no way in between them, share an instruction.
    fn new_variable(&mut self, variable: Slot) {
        let first = super::push(&mut self.code.operands, variable);
        let is_entered = self.last_marked == self.here();
        match self.code.instructions.last_mut() {
            Some(Instruction::New { count, first: start }) if !is_entered && *start + *count == first => *count += 1,
            _ => self.emit(Instruction::New { count: 1, first }),
        }
    }

    fn all(&mut self, ids: &[Option<ExpressionId>]) -> Compiled<Box<[Slot]>> {
        ids.iter().map(|&id| self.optional(id)).collect()
    }

    fn local_names(&mut self, ids: &[ExpressionId]) -> Compiled<Box<[super::Index]>> {
        let is_name = |id: &&ExpressionId| matches!(&self.tree[**id].kind, ExpressionKind::Variable { root: ast::Root::Local(_) | ast::Root::Indirect(_), subscripts } if subscripts.is_empty());
        match ids.iter().find(|id| !is_name(id)) {
            Some(&other) => {
                Err((code::VAREXPECTED.because("expected the name of a local variable"), self.tree[other].span))
            }
            None => self.places(ids),
        }
    }

    fn operation(&mut self, keyword: Keyword, argument: &ArgumentKind) -> Compiled<Operation> {
        let (live, span) = (self.live, self.span);
        Ok(match (keyword, argument) {
            (Keyword::Kill, ArgumentKind::Except(names)) => Operation::KillExcept(self.local_names(names)?),
            (Keyword::New, ArgumentKind::Except(names)) => Operation::NewExcept(self.local_names(names)?),
            (Keyword::Kill, ArgumentKind::Star(variable)) => {
                Operation::KillAlias(variable.map(|id| self.place(id, false)).transpose()?)
            }
            (Keyword::Hang, &ArgumentKind::Value(seconds)) => Operation::Hang(self.expression(seconds)?),
            (Keyword::Throw, &ArgumentKind::Value(exception)) => Operation::Throw(self.expression(exception)?),
            (Keyword::Trollback, &ArgumentKind::Value(level)) => Operation::Trollback(self.expression(level)?),
            (Keyword::Zcompile, &ArgumentKind::Value(files)) => Operation::Compile(self.expression(files)?),
            (Keyword::Zhalt, &ArgumentKind::Value(status)) => Operation::Halt(self.expression(status)?),
            (Keyword::Zsystem, &ArgumentKind::Value(command)) => Operation::Shell(self.expression(command)?),
            (Keyword::Ztrap, &ArgumentKind::Value(name)) => Operation::Trap {
                name: self.expression(name)?,
                passes: matches!(self.tree[name].kind, ExpressionKind::Special(_)),
            },
            (Keyword::View, ArgumentKind::Colons(parts)) => Operation::View(self.all(parts)?),
            (Keyword::Zlink, ArgumentKind::Colons(parts)) => Operation::Link(self.all(parts)?[0]),
            (Keyword::Zmessage, ArgumentKind::Colons(parts)) => {
                Operation::Message { number: self.optional(parts[0])?, texts: self.all(&parts[1..])? }
            }
            (Keyword::Zshow, ArgumentKind::Colons(parts)) => Operation::Zshow {
                codes: self.optional(parts[0])?,
                to: parts.get(1).copied().flatten().map(|id| self.place(id, false)).transpose()?,
            },
            (_, ArgumentKind::Print { from, to }) => Operation::Print {
                from: Some(self.entry(from)?),
                until: to.as_deref().map(|to| self.entry(to)).transpose()?,
            },
            (_, ArgumentKind::Breakpoint { entry, action, count }) => Operation::SetBreakpoint {
                entry: self.entry(entry)?,
                action: self.optional(*action)?,
                count: self.optional(*count)?,
            },
            (_, ArgumentKind::NoBreakpoint(entry)) => {
                Operation::RemoveBreakpoint(entry.as_deref().map(|entry| self.entry(entry)).transpose()?)
            }
            (_, &ArgumentKind::Step { keyword, action }) => {
                Operation::Step { stride: self.stride(keyword)?, action: self.optional(action)? }
            }
            (_, ArgumentKind::Lock { sign, names, kind, timeout }) => {
                if let Some(kind) = kind.filter(|_| !self.is_objectscript()) {
                    self.raise(
                        (code::UNIMPLOP.because("only ObjectScript has lock types"), self.tree[kind].span),
                        true,
                    );
                }
                let sign = match keyword {
                    Keyword::Zallocate => Some(b'+'),
                    Keyword::Zdeallocate => Some(b'-'),
                    _ => *sign,
                };
                let before_effects = timeout.iter().chain(kind).chain(names).any(|&id| self.facts(id).has_effects);
                let names = names.iter().map(|&id| self.lock_name(id, before_effects)).collect::<Compiled<_>>()?;
                Operation::Lock { sign, names, kind: self.optional(*kind)?, timeout: self.optional(*timeout)? }
            }
            (_, ArgumentKind::Job { target, parameters, timeout }) => {
                let (call, parameters) =
                    (self.entry_site(*target)?, self.parameters(crate::device::Command::Job, parameters)?);
                Operation::Job { call, parameters, timeout: self.optional(*timeout)? }
            }
            (_, ArgumentKind::Transaction { restart, parameters }) => {
                let mut id = ABSENT;
                for parameter in parameters {
                    let word = parameter.keyword.map(|word| word.of(self.text).to_ascii_uppercase());
                    if !matches!(word.as_deref(), Some(b"S" | b"SERIAL" | b"T" | b"TRANSACTIONID" | [b'Z', ..])) {
                        return Err((
                            code::TSTRTPARM.because("TSTART's parameters are SERIAL and TRANSACTIONID"),
                            span,
                        ));
                    }
                    let value = self.optional(parameter.value)?;
                    if matches!(word.as_deref(), Some([b'T', ..])) {
                        id = value;
                    }
                }
                let restart = match restart {
                    ast::Restart::Never => Restart::Never,
                    ast::Restart::All => Restart::All,
                    ast::Restart::Variables(names) => Restart::Variables(self.local_names(names)?),
                };
                Operation::Tstart { restart, id, live }
            }
            _ => {
                return Err((code::VAREXPECTED.because(format!("{} cannot take this argument", keyword.name())), span));
            }
        })
    }

    fn stride(&self, keyword: ast::Span) -> Compiled<Stride> {
        match keyword.of(self.text) {
            word if is_spelling(word, "INTO", &["I*"]) => Ok(Stride::Into),
            word if is_spelling(word, "OVER", &["OV*"]) => Ok(Stride::Over),
            word if is_spelling(word, "OUTOF", &["OU*"]) => Ok(Stride::OutOf),
            _ => Err((code::INVZSTEP.because("ZSTEP takes INTO, OVER or OUTOF"), keyword)),
        }
    }

    fn lock_name(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<super::Index> {
        match self.tree[id].kind {
            ExpressionKind::Unavailable(_) => self.expression(id).map(|_| self.bare_place(Root::Naked)),
            ExpressionKind::Variable { root: ast::Root::Naked, .. } => {
                Err((code::LKNAMEXPECTED.because("a naked reference cannot be locked"), self.tree[id].span))
            }
            _ => self.place(id, before_effects),
        }
    }
}
