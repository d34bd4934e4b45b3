//! Loops, blocks, and the ways out of them.

use super::code::Handler;
use super::condition::Branch;
use super::routine::Scope;
use super::{ABSENT, Compiled, Compiler, Fragment, Instruction, Mark, Operation, Place, Root, Slot, Tests};
use crate::fault::code;
use crate::syntax::Keyword;
use crate::syntax::ast::{Argument, ArgumentKind, Block, Command, CommandKind, ExpressionId, Range};

impl<'a> Compiler<'a> {
    /// Compiles a loop's body, in which QUIT goes to `exit`, and CONTINUE and a false IF to its end.
    fn loop_body(&mut self, exit: Mark, block: Option<&'a Block>, rest: &'a [Command]) -> Compiled {
        self.code.loops.push(self.here());
        let next = self.mark();
        let outer_exit = self.scope.exit.replace(exit);
        let outer_next_pass = self.scope.next_pass.replace(next);
        let outer_line_end = self.scope.line_end.replace(next);
        let was_in_try = std::mem::take(&mut self.scope.is_in_try);
        let compiled = match block {
            Some(block) => self.block(block),
            None => self.nested(|compiler| {
                compiler.commands(rest);
                Ok(())
            }),
        };
        self.scope.exit = outer_exit;
        self.scope.next_pass = outer_next_pass;
        self.scope.line_end = outer_line_end;
        self.scope.is_in_try = was_in_try;
        self.place_mark(next);
        compiled
    }

    fn block(&mut self, block: &'a Block) -> Compiled {
        let Scope { block: dot_block, has_block_call, .. } = self.scope;
        let span = self.span;
        self.nested(|compiler| {
            compiler.lines(block);
            Ok(())
        })?;
        self.scope.block = dot_block;
        self.scope.has_block_call = has_block_call;
        self.span = span;
        Ok(())
    }

    /// A FOR's parameter as a number that the body cannot change.
    fn fixed_number(&mut self, id: Option<ExpressionId>) -> Compiled<Slot> {
        let Some(id) = id else { return Ok(ABSENT) };
        let (live, from) = (self.live, self.expression(id)?);
        if self.number_literal(id).is_some() {
            return Ok(from);
        }
        let to = self.result(live, None);
        self.emit(Instruction::Number { to, from });
        Ok(to)
    }

    pub(super) fn for_loop(
        &mut self,
        variable: Option<ExpressionId>,
        ranges: &[Range],
        block: Option<&'a Block>,
        rest: &'a [Command],
    ) -> Compiled {
        let (span, exit) = (self.span, self.mark());
        let Some(variable) = variable else {
            let top = self.mark_here();
            self.loop_body(exit, block, rest)?;
            self.emit(Instruction::Loop { target: top.0 });
            self.place_mark(exit);
            return Ok(());
        };
        let place = self.reference(variable, true)?;
        if matches!(place.root, Root::Global { .. } | Root::Naked) && !self.is_objectscript() {
            return Err((code::VAREXPECTED.because("FOR needs a local variable"), self.tree[variable].span));
        }
        // With several parameters the body is a subroutine, and `caller` says which of them to go back to.
        let (body, caller) = (self.mark(), if ranges.len() > 1 { self.temporary() } else { ABSENT });
        let (live, mut most_live, mut returns) = (self.live, self.live, Vec::new());
        for (index, range) in ranges.iter().enumerate() {
            let (done, again) = (self.mark(), self.mark());
            let (step, limit) = self.start_range(range, &place, done)?;
            most_live = most_live.max(self.live);
            self.place_mark(again);
            if caller == ABSENT {
                self.loop_body(exit, block, rest)?;
            } else {
                let from = self.integer(index as i64);
                self.emit(Instruction::Copy { to: caller, from });
                self.jump(body);
                returns.push((from, self.mark_here()));
            }
            self.span = span;
            if step != ABSENT {
                self.repeat(&place, step, limit, again, done);
            }
            self.place_mark(done);
            self.live = live;
        }
        if caller != ABSENT {
            self.jump(exit);
            self.place_mark(body);
            self.live = most_live;
            self.loop_body(exit, block, rest)?;
            for (right, target) in returns {
                self.emit(Instruction::JumpIfEqual {
                    when: true,
                    tests: Tests::Never,
                    left: caller,
                    right,
                    target: target.0,
                });
            }
        }
        self.place_mark(exit);
        Ok(())
    }

    /// Gives the variable its first value, and gives the slots of the step and the limit.
    fn start_range(&mut self, range: &Range, place: &Place, done: Mark) -> Compiled<(Slot, Slot)> {
        let start =
            if range.step.is_some() { self.fixed_number(Some(range.start)) } else { self.expression(range.start) }?;
        let (step, limit) = (self.fixed_number(range.step)?, self.fixed_number(range.limit)?);
        self.set(place.clone(), start);
        if limit != ABSENT {
            self.emit(Instruction::JumpIfPast { from: start, step, limit, target: done.0 });
        }
        Ok((step, limit))
    }

    fn repeat(&mut self, place: &Place, step: Slot, limit: Slot, again: Mark, done: Mark) {
        if let (Root::Local(variable), []) = (&place.root, &*place.subscripts) {
            let (variable, target) = (*variable, again.0);
            if step == self.integer(1) {
                return self.emit(Instruction::Count { variable, step, limit, target });
            }
            return self.emit(Instruction::Repeat { variable, step, limit, target });
        }
        let next = self.temporary();
        self.get(place.clone(), next);
        self.emit(Instruction::Add { to: next, left: next, right: step });
        if limit != ABSENT {
            self.emit(Instruction::JumpIfPast { from: next, step, limit, target: done.0 });
        }
        self.set(place.clone(), next);
        self.emit(Instruction::Loop { target: again.0 });
    }

    fn jump_unless_all(&mut self, conditions: &[ExpressionId], target: Mark) -> Compiled {
        conditions.iter().try_for_each(|&condition| self.jump_unless(condition, target))
    }

    pub(super) fn structured(&mut self, kind: &'a CommandKind) -> Compiled {
        let (top, end) = (self.mark_here(), self.mark());
        match kind {
            CommandKind::If { branches, otherwise } => {
                for (conditions, block) in branches {
                    let next = self.mark();
                    self.jump_unless_all(conditions, next)?;
                    self.block(block)?;
                    self.jump(end);
                    self.place_mark(next);
                }
                if let Some(block) = otherwise {
                    self.block(block)?;
                }
            }
            CommandKind::While { conditions, body } => {
                self.jump_unless_all(conditions, end)?;
                self.loop_body(end, Some(body), &[])?;
                self.emit(Instruction::Loop { target: top.0 });
            }
            CommandKind::DoWhile { body, conditions } => {
                self.loop_body(end, Some(body), &[])?;
                self.jump_unless_all(conditions, end)?;
                self.emit(Instruction::Loop { target: top.0 });
            }
            CommandKind::Try { body, exception, handler } => {
                let outer_exit = self.scope.exit.replace(end);
                let was_in_try = std::mem::replace(&mut self.scope.is_in_try, true);
                let compiled = self.try_and_catch(body, *exception, handler, end);
                self.scope.exit = outer_exit;
                self.scope.is_in_try = was_in_try;
                compiled?;
            }
            _ => {}
        }
        self.place_mark(end);
        Ok(())
    }

    fn try_and_catch(
        &mut self,
        body: &'a Block,
        variable: Option<ExpressionId>,
        handler: &'a Block,
        end: Mark,
    ) -> Compiled {
        let start = self.here();
        self.block(body)?;
        self.jump(end);
        let exception = self.temporary();
        self.code.handlers.push(Handler { body: start..self.here(), target: self.here(), exception });
        variable.map_or(Ok(()), |variable| self.assign(variable, false, |_| Ok(exception)))?;
        self.block(handler)
    }

    /// IF and ELSE, which govern the rest of their line.
    pub(super) fn line_condition(&mut self, keyword: Keyword, arguments: &[Argument]) -> Compiled {
        let target = self.scope.line_end.unwrap_or_else(|| self.mark_here());
        if arguments.is_empty() {
            self.emit(Instruction::JumpIfTest { when: keyword == Keyword::Else, target: target.0 });
        }
        for argument in arguments {
            match argument.kind {
                ArgumentKind::Value(condition) => {
                    self.branch(condition, Branch { when: false, tests: Tests::Always, target })?
                }
                _ => {
                    self.argument(keyword, argument)?;
                    self.emit(Instruction::JumpIfTest { when: false, target: target.0 });
                }
            }
        }
        Ok(())
    }

    /// The value of `QUIT @atom`. In GT.M, an empty text leaves with none.
    fn indirect_result(&mut self, atom: ExpressionId, returns: bool) -> Compiled<Slot> {
        let (live, span) = (self.live, self.span);
        let from = self.expression(atom)?;
        if !self.is_objectscript() {
            let (right, given) = (self.string(&b""[..]), self.mark());
            self.emit(Instruction::JumpIfEqual {
                when: false,
                tests: Tests::Never,
                left: from,
                right,
                target: given.0,
            });
            self.span = span;
            self.emit(Instruction::Quit { returns, from: ABSENT });
            self.place_mark(given);
        }
        let to = self.result(live, None);
        self.span = self.tree[atom].span;
        self.emit(Instruction::Indirect { fragment: Fragment::Value, live, to, from });
        Ok(to)
    }

    /// QUIT, RETURN and CONTINUE.
    pub(super) fn leave(
        &mut self,
        keyword: Keyword,
        condition: Option<ExpressionId>,
        argument: Option<&Argument>,
    ) -> Compiled {
        let (span, returns) = (self.span, keyword == Keyword::Return);
        let mark =
            if keyword == Keyword::Continue { self.scope.next_pass } else { self.scope.exit.filter(|_| !returns) };
        match (mark, argument, condition) {
            (Some(target), None, Some(condition)) => {
                return self.branch(condition, Branch { when: true, tests: Tests::Never, target });
            }
            (Some(target), None, None) => {
                self.jump(target);
                return Ok(());
            }
            (None, ..) if keyword == Keyword::Continue => {
                return Err((code::INVCMD.because("CONTINUE is outside any loop"), span));
            }
            _ => {}
        }
        self.provided(condition, |compiler| {
            if mark.is_some() {
                let place = if compiler.scope.is_in_try { "TRY or CATCH" } else { "a loop" };
                let fault =
                    code::QUITARGUSE.because(format!("inside {place}, QUIT only leaves that, and can have no value"));
                compiler.raise((fault, span), compiler.is_objectscript() && !compiler.scope.is_in_try);
                return Ok(());
            }
            let from = match argument.map(|argument| &argument.kind) {
                Some(&ArgumentKind::Value(value)) => compiler.expression(value)?,
                Some(&ArgumentKind::Indirect { atom, .. }) => compiler.indirect_result(atom, returns)?,
                Some(&ArgumentKind::Star(Some(variable))) => {
                    let place = compiler.place(variable, false)?;
                    compiler.operation_result(compiler.live, None, span, Operation::Container(place))
                }
                _ => ABSENT,
            };
            compiler.span = span;
            compiler.emit(Instruction::Quit { returns, from });
            Ok(())
        })
    }
}
