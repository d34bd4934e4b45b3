//! Expressions as conditions, and the operands that `&` and `!` skip.
//!
//! GT.M evaluates every operand up to the last that has side effects. It skips the rest once the result is known,
//! but a global that it skips still sets the naked indicator.

use super::{Compiled, Compiler, Instruction, Mark, Operation, Slot, Tests};
use crate::syntax::NESTING;
use crate::syntax::ast::{Actual, ExpressionId, ExpressionKind, Operator, Root, Step};

/// Where to go if a condition's truth is `when`, and whether to set `$TEST` on the way.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub when: bool,
    pub tests: Tests,
    pub target: Mark,
}

fn is_and(operator: Operator) -> bool {
    matches!(operator, Operator::And | Operator::AndThen)
}

impl Compiler<'_> {
    /// The index of the first step after which nothing has side effects.
    pub(super) fn first_skippable(&self, steps: &[Step]) -> usize {
        let must_run = |step: &Step| {
            self.step_has_effects(step)
                || matches!(*step, Step::Binary { operand, .. } if self.facts(operand).has_select)
        };
        steps.iter().rposition(must_run).filter(|_| !self.options.short_circuit).map_or(0, |index| index + 1)
    }

    pub(super) fn may_skip(&self, operator: Operator, is_skippable: bool) -> bool {
        match operator {
            Operator::AndThen | Operator::OrElse => true,
            Operator::And | Operator::Or => is_skippable && !self.is_objectscript(),
            _ => false,
        }
    }

    fn needs_touching(&self, id: ExpressionId) -> bool {
        self.facts(id).has_globals && !self.is_objectscript()
    }

    /// Refers to the globals of an operand that is skipped.
    fn touch_globals(&mut self, id: ExpressionId) -> Compiled {
        let (mut globals, mut next) = (Vec::new(), id.0 + 1);
        while next > self.facts(id).first {
            let part = ExpressionId(next - 1);
            next = match self.tree[part].kind {
                ExpressionKind::Variable { root: Root::Global { .. } | Root::Naked, .. }
                    if !self.facts(part).has_effects =>
                {
                    globals.push(part);
                    self.facts(part).first
                }
                ExpressionKind::Function { .. }
                    if self.facts(part).builtin.is_some_and(|builtin| builtin.name == "NAME") =>
                {
                    self.facts(part).first
                }
                _ => part.0,
            };
        }
        for global in globals.into_iter().rev() {
            let live = self.live;
            // Its subscripts are compiled again, so skips inside them double the code at each level.
            self.repeated += (global.0 - self.facts(global).first) as usize;
            if self.repeated > 4 * self.tree.expressions.len() + 4096 {
                return Err((
                    NESTING.because("the globals that & and ! may skip nest too deep in each other's subscripts"),
                    self.tree[global].span,
                ));
            }
            let place = self.place(global, false)?;
            self.perform(Operation::Touch(place));
            self.live = live;
        }
        Ok(())
    }

    /// The value of `left` and one more operand, which is evaluated only if it matters.
    pub(super) fn short_circuit(
        &mut self,
        left: Slot,
        step: (Operator, bool, ExpressionId),
        live: u32,
        to: Option<Slot>,
    ) -> Compiled<Slot> {
        let ((operator, negated, operand), decided, end) = (step, self.mark(), self.mark());
        self.emit(Instruction::JumpIf { when: !is_and(operator), tests: Tests::Never, from: left, target: decided.0 });
        let from = self.expression(operand)?;
        let to = self.result(live, to);
        self.emit(Instruction::Truth { negated, to, from });
        self.jump(end);
        self.place_mark(decided);
        if self.needs_touching(operand) {
            self.touch_globals(operand)?;
        }
        let from = self.integer((is_and(operator) == negated).into());
        self.emit(Instruction::Copy { to, from });
        self.place_mark(end);
        Ok(to)
    }

    pub(super) fn jump_unless(&mut self, id: ExpressionId, target: Mark) -> Compiled {
        self.branch(id, Branch { when: false, tests: Tests::Never, target })
    }

    /// Runs what `compile` emits only if there is no condition or it is true.
    pub(super) fn provided(
        &mut self,
        condition: Option<ExpressionId>,
        compile: impl FnOnce(&mut Self) -> Compiled,
    ) -> Compiled {
        let Some(condition) = condition else { return compile(self) };
        let (span, skip) = (self.span, self.mark());
        self.jump_unless(condition, skip)?;
        self.span = span;
        compile(self)?;
        self.place_mark(skip);
        Ok(())
    }

    pub(super) fn branch(&mut self, id: ExpressionId, branch: Branch) -> Compiled {
        let (tree, live) = (self.tree, self.live);
        self.nested(|compiler| match &tree[id].kind {
            ExpressionKind::Group(inside) => compiler.branch(*inside, branch),
            ExpressionKind::Unary { operators, operand } if operators.of(compiler.text) == b"'" => {
                compiler.branch(*operand, Branch { when: !branch.when, ..branch })
            }
            ExpressionKind::Chain { first, steps } => {
                compiler.branch_on_chain(*first, steps, compiler.first_skippable(steps), branch)
            }
            _ if let Some(variable) = compiler.variable_of_data(id) => {
                let Branch { when, tests, target } = branch;
                compiler.emit(Instruction::JumpIfData { when, tests, variable, target: target.0 });
                Ok(())
            }
            _ => compiler.expression(id).map(|from| compiler.branch_on_value(from, branch)),
        })?;
        self.live = live;
        Ok(())
    }

    /// The variable of `$DATA(name)`.
    fn variable_of_data(&mut self, id: ExpressionId) -> Option<Slot> {
        let ExpressionKind::Function { arguments, .. } = &self.tree[id].kind else { return None };
        let [Actual::Value(variable)] = **arguments else { return None };
        if self.facts(id).builtin?.name == "DATA" { self.plain_variable(variable) } else { None }
    }

    fn branch_on_value(&mut self, from: Slot, Branch { when, tests, target }: Branch) {
        self.emit(Instruction::JumpIf { when, tests, from, target: target.0 });
    }

    fn branch_on_chain(
        &mut self,
        first: ExpressionId,
        steps: &[Step],
        first_skippable: usize,
        branch: Branch,
    ) -> Compiled {
        let (last, before) = match steps.split_last() {
            None => return self.branch(first, branch),
            Some((&Step::Binary { operator, negated, operand }, before)) => ((operator, negated, operand), before),
            Some(_) => return self.chain(first, steps, None).map(|from| self.branch_on_value(from, branch)),
        };
        let ((operator, negated, operand), Branch { when, tests, target }) = (last, branch);
        let when = when != negated;
        if matches!(
            operator,
            Operator::Equals | Operator::Less | Operator::Greater | Operator::Contains | Operator::Follows
        ) && before.len() < 32
            && !before.iter().any(|step| self.is_boolean(step))
        {
            let left = self.chain(first, before, None)?;
            let left = self.captured(left, self.facts(operand).has_effects);
            let right = self.expression(operand)?;
            self.span.start = self.tree[first].span.start;
            self.emit(match operator {
                Operator::Equals => Instruction::JumpIfEqual { when, tests, left, right, target: target.0 },
                Operator::Less => Instruction::JumpIfLess { when, tests, left, right, target: target.0 },
                Operator::Contains => Instruction::JumpIfContains { when, tests, left, right, target: target.0 },
                Operator::Follows => Instruction::JumpIfFollows { when, tests, left, right, target: target.0 },
                _ => Instruction::JumpIfLess { when, tests, left: right, right: left, target: target.0 },
            });
            return Ok(());
        }
        if !self.may_skip(operator, before.len() >= first_skippable)
            || self.needs_touching(operand)
            || before.len() > 32
        {
            return self.chain(first, steps, None).map(|from| self.branch_on_value(from, branch));
        }
        // `$TEST` is set only once the whole condition is known, since a later operand may read it.
        let (decides, only_taken) = (!is_and(operator), tests.min(Tests::IfTaken));
        if decides == when {
            let early = Branch { when, tests: only_taken, target };
            self.nested(|compiler| compiler.branch_on_chain(first, before, first_skippable, early))?;
            return self.branch(operand, Branch { when, tests, target });
        }
        let passed = self.mark();
        let early = Branch { when: decides, tests: Tests::Never, target: passed };
        self.nested(|compiler| compiler.branch_on_chain(first, before, first_skippable, early))?;
        self.branch(operand, Branch { when, tests: only_taken, target })?;
        self.place_mark(passed);
        if tests == Tests::Always {
            self.emit(Instruction::SetTest { truth: true });
        }
        Ok(())
    }

    fn is_boolean(&self, step: &Step) -> bool {
        matches!(step, Step::Binary { operator: Operator::And | Operator::Or, .. })
    }
}
