//! Expressions as values.
//!
//! A local variable is its own operand, and is read only when the operator runs. So it is copied first if something
//! evaluated in between could change it.

use super::{ABSENT, Compiled, Compiler, Fragment, Instruction, Operation, Relation, Slot, THIS, push};
use crate::fault::{Result, code};
use crate::syntax::ast::{Actual, ExpressionId, ExpressionKind, Operator, Pattern, Root, Span, Step};
use crate::syntax::preprocess::PREPROCESSOR;
use crate::syntax::string_value;
use crate::text::pattern;
use crate::value::{Value, number};

/// The most operands of one [`Instruction::Join`].
const MOST_JOINED: usize = 16;

pub(super) fn relation(operator: Operator) -> Option<Relation> {
    Some(match operator {
        Operator::Equals => Relation::Equals,
        Operator::Less => Relation::Less,
        Operator::Greater => Relation::Greater,
        Operator::Contains => Relation::Contains,
        Operator::Follows => Relation::Follows,
        Operator::SortsAfter => Relation::SortsAfter,
        Operator::And | Operator::AndThen => Relation::And,
        Operator::Or | Operator::OrElse => Relation::Or,
        _ => return None,
    })
}

pub(super) fn concatenated(step: &Step) -> Option<ExpressionId> {
    match *step {
        Step::Binary { operator: Operator::Concatenate, operand, .. } => Some(operand),
        _ => None,
    }
}

impl Compiler<'_> {
    /// The slot that holds the value: a variable's own, a constant, or a new temporary.
    pub(super) fn expression(&mut self, id: ExpressionId) -> Compiled<Slot> {
        self.evaluate(id, None)
    }

    pub(super) fn optional(&mut self, id: Option<ExpressionId>) -> Compiled<Slot> {
        id.map_or(Ok(ABSENT), |id| self.operand(id, true))
    }

    /// Only the last instruction writes `to`, so it may be a variable that the expression reads.
    pub(super) fn expression_into(&mut self, id: ExpressionId, to: Slot) -> Compiled {
        let (live, before) = (self.live, self.here());
        let from = self.evaluate(id, Some(to))?;
        if from != to || self.here() == before {
            self.emit(Instruction::Copy { to, from });
        }
        self.live = live;
        Ok(())
    }

    /// The slot itself, or a copy if it is a variable that side effects could change before it is used.
    pub(super) fn captured(&mut self, from: Slot, before_effects: bool) -> Slot {
        if !before_effects || self.symbols.name(from).is_none() {
            return from;
        }
        let to = self.temporary();
        self.emit(Instruction::Copy { to, from });
        to
    }

    pub(super) fn operand(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<Slot> {
        let slot = self.expression(id)?;
        Ok(self.captured(slot, before_effects))
    }

    pub(super) fn operands(&mut self, ids: &[ExpressionId], before_effects: bool) -> Compiled<Vec<Slot>> {
        let last_effect = ids.iter().rposition(|&id| self.facts(id).has_effects).unwrap_or(0);
        ids.iter().enumerate().map(|(index, &id)| self.operand(id, before_effects || index < last_effect)).collect()
    }

    /// `to` is where the result should go if an instruction computes it.
    pub(super) fn evaluate(&mut self, id: ExpressionId, to: Option<Slot>) -> Compiled<Slot> {
        self.span = self.tree[id].span;
        if let Some(slot) = self.plain_variable(id) {
            return Ok(slot);
        }
        match self.tree[id].kind {
            ExpressionKind::String if self.options.is_template => {
                Ok(self.literal(Value::string(&string_value(self.span.of(self.text)))))
            }
            ExpressionKind::String | ExpressionKind::Json => Ok(self.string(string_value(self.span.of(self.text)))),
            _ => match self.number_literal(id) {
                Some(Ok(number)) if self.options.is_template => Ok(self.literal(number)),
                Some(Ok(number)) => Ok(self.constant(number)),
                Some(Err(fault)) => Err((fault, self.span)),
                None => self.nested(|compiler| compiler.compound(id, to)),
            },
        }
    }

    /// The value of a number, with or without a sign.
    pub(super) fn number_literal(&self, id: ExpressionId) -> Option<Result<Value>> {
        let text = self.tree[id].span.of(self.text);
        let is_literal = match self.tree[id].kind {
            ExpressionKind::Unary { operand, .. } => {
                matches!(self.tree[operand].kind, ExpressionKind::Number)
                    && matches!(text, [b'+' | b'-', b'.' | b'0'..=b'9', ..])
            }
            ref kind => matches!(kind, ExpressionKind::Number),
        };
        is_literal.then(|| number::from_text(text, self.dialect))
    }

    fn compound(&mut self, id: ExpressionId, to: Option<Slot>) -> Compiled<Slot> {
        let (tree, live, span) = (self.tree, self.live, self.span);
        match &tree[id].kind {
            ExpressionKind::Variable { root: Root::Indirect(atom), subscripts } if subscripts.is_empty() => {
                self.indirect(Fragment::Value, *atom, to)
            }
            ExpressionKind::Variable { root: Root::Storage(_), .. } => self.read_property(id, to),
            ExpressionKind::Variable { .. } => {
                let place = self.reference(id, false)?;
                let to = self.result(live, to);
                self.get(place, to);
                Ok(to)
            }
            ExpressionKind::Special(_) if self.is_this(id) => Ok(THIS),
            ExpressionKind::Special(name) => {
                let Some(row) = self.special(*name, span) else { return Ok(self.integer(0)) };
                let to = self.result(live, to);
                self.emit(Instruction::Special { row, to });
                Ok(to)
            }
            ExpressionKind::Function { name, arguments } => self.function(id, *name, arguments, to),
            ExpressionKind::Text(entry) => match entry.whole_indirection() {
                Some(atom) => self.indirect(Fragment::Text, atom, to),
                None if let Some(label) = self.own_label(entry) => {
                    let offset = entry.offset.map_or(Ok(ABSENT), |offset| self.expression(offset))?;
                    let to = self.result(live, to);
                    self.span = span;
                    self.emit(Instruction::Line { to, label, offset });
                    Ok(to)
                }
                None => {
                    let entry = self.entry(entry)?;
                    Ok(self.operation_result(live, to, span, Operation::Text(entry)))
                }
            },
            ExpressionKind::Call { .. }
            | ExpressionKind::Host { .. }
            | ExpressionKind::Member { .. }
            | ExpressionKind::Super(_) => self.call(id, to),
            ExpressionKind::Group(inside) => self.evaluate(*inside, to),
            ExpressionKind::Unary { operators, operand } => self.unary(operators.of(self.text), *operand, to),
            ExpressionKind::Chain { first, steps } => self.chain(*first, steps, to),
            ExpressionKind::Unavailable(fault) => Ok(self.raise((fault.clone(), span), !fault.is(&PREPROCESSOR))),
            ExpressionKind::Xecute(_) => Err((code::EXPR.because("only XECUTE takes a list in parentheses"), span)),
            _ => {
                let (mut template, mut parts) = (Vec::new(), Vec::new());
                self.json(id, &mut template, &mut parts);
                let (template, values) = (self.string(template), self.operands(&parts, false)?.into());
                Ok(self.operation_result(live, to, span, Operation::Json { template, values }))
            }
        }
    }

    pub(super) fn operation_result(&mut self, live: u32, to: Option<Slot>, span: Span, operation: Operation) -> Slot {
        let to = self.result(live, to);
        self.span = span;
        self.operate(to, operation);
        to
    }

    /// Writes a literal as JSON, with `()` in the place of each expression.
    fn json(&self, id: ExpressionId, template: &mut Vec<u8>, parts: &mut Vec<ExpressionId>) {
        let (brackets, members): (_, Vec<_>) = match &self.tree[id].kind {
            ExpressionKind::Json => return template.extend_from_slice(self.tree[id].span.of(self.text)),
            ExpressionKind::JsonArray(values) => (b"[]", values.iter().map(|&value| (None, value)).collect()),
            ExpressionKind::JsonObject(pairs) => {
                (b"{}", pairs.iter().map(|&(key, value)| (Some(key), value)).collect())
            }
            _ => {
                parts.push(id);
                return template.extend_from_slice(b"()");
            }
        };
        template.push(brackets[0]);
        for (index, (key, value)) in members.into_iter().enumerate() {
            if index > 0 {
                template.push(b',');
            }
            if let Some(key) = key {
                template.extend_from_slice(self.tree[key].span.of(self.text));
                template.push(b':');
            }
            crate::stack::deeper(|| self.json(value, template, parts));
        }
        template.push(brackets[1]);
    }

    fn unary(&mut self, operators: &[u8], operand: ExpressionId, to: Option<Slot>) -> Compiled<Slot> {
        let (live, span) = (self.live, self.span);
        let rounding = if operators == b"+" { self.rounding(operand) } else { None };
        let mut from = self.expression(rounding.map_or(operand, |(number, _)| number))?;
        self.span = span;
        for (index, operator) in operators.iter().enumerate().rev() {
            let to = self.result(live, to.filter(|_| index == 0));
            self.emit(match (operator, rounding) {
                (_, Some((_, places))) => Instruction::Round { to, from, places },
                (b'+', _) => Instruction::Number { to, from },
                (b'-', _) => Instruction::Negate { to, from },
                _ => Instruction::Truth { negated: true, to, from },
            });
            from = to;
        }
        Ok(from)
    }

    /// The number and the places of `$JUSTIFY(number,0,places)`, which under a plus is M's way to round.
    fn rounding(&self, id: ExpressionId) -> Option<(ExpressionId, u32)> {
        let ExpressionKind::Function { arguments, .. } = &self.tree[id].kind else { return None };
        let [Actual::Value(number), Actual::Value(width), Actual::Value(places)] = **arguments else { return None };
        let [width, places] = [width, places].map(|id| self.number_literal(id)?.ok()?.as_integer());
        (self.facts(id).builtin?.name == "JUSTIFY" && width? == 0 && (0..100).contains(&places?))
            .then_some((number, places? as u32))
    }

    pub(super) fn step_has_effects(&self, step: &Step) -> bool {
        match *step {
            Step::Binary { operand, .. } => self.facts(operand).has_effects,
            Step::Match { pattern, .. } => matches!(pattern, Pattern::Indirect(_)),
        }
    }

    /// The value of the arithmetic on literals that starts a chain, and the steps that are left.
    /// A fault waits until it is reached, but as in GT.M that of a first power spoils its command.
    fn fold<'s>(&self, first: ExpressionId, steps: &'s [Step]) -> Compiled<Option<(Value, &'s [Step])>> {
        let literal = |id| match self.tree[id].kind {
            ExpressionKind::String => Some(Value::string(&string_value(self.tree[id].span.of(self.text)))),
            _ => self.number_literal(id)?.ok(),
        };
        let mut folded: Option<(Value, _)> = None;
        for (index, step) in steps.iter().enumerate() {
            let Step::Binary { operator, operand, .. } = *step else { break };
            let operation = match operator {
                Operator::Add => number::add,
                Operator::Subtract => number::subtract,
                Operator::Multiply => number::multiply,
                Operator::Divide => number::divide,
                Operator::Power => number::power,
                _ => break,
            };
            let left = folded.as_ref().map(|pair| pair.0.clone()).or_else(|| literal(first));
            let spoils = index == 0 && operator == Operator::Power && !self.is_objectscript();
            match left.and_then(|left| Some(operation(&left, &literal(operand)?, self.dialect))) {
                Some(Ok(value)) => folded = Some((value, &steps[index + 1..])),
                Some(Err(fault)) if spoils && !fault.is(&code::DIVZERO) => {
                    return Err((fault, Span { start: self.tree[first].span.start, end: self.tree[operand].span.end }));
                }
                _ => break,
            }
        }
        Ok(folded)
    }

    pub(super) fn chain(&mut self, first: ExpressionId, steps: &[Step], to: Option<Slot>) -> Compiled<Slot> {
        let (live, start) = (self.live, self.tree[first].span.start);
        let (mut left, steps) = match self.fold(first, steps)? {
            Some((value, rest)) => (self.constant(value), rest),
            None => (self.evaluate(first, to.filter(|_| steps.is_empty()))?, steps),
        };
        let (first_skippable, mut index) = (self.first_skippable(steps), 0);
        while let Some(&step) = steps.get(index) {
            let joined: Vec<ExpressionId> =
                steps[index..].iter().map_while(concatenated).take(MOST_JOINED - 1).collect();
            let taken = &steps[index..index + joined.len().max(1)];
            left = self.captured(left, taken.iter().any(|step| self.step_has_effects(step)));
            index += taken.len();
            let to = to.filter(|_| index == steps.len());
            left = match step {
                Step::Match { negated, pattern } => self.pattern_match(negated, pattern, left, live, to)?,
                _ if !joined.is_empty() => self.join(left, &joined, live, to)?,
                Step::Binary { operator, negated, operand } if self.may_skip(operator, index > first_skippable) => {
                    self.short_circuit(left, (operator, negated, operand), live, to)?
                }
                Step::Binary { operator, negated, operand } => {
                    let right = self.expression(operand)?;
                    let to = self.result(live, to);
                    self.span = Span { start, end: self.tree[operand].span.end };
                    let small = self.integer_in(right, operand).and_then(|integer| i32::try_from(integer).ok());
                    self.emit(match (relation(operator), operator) {
                        (_, Operator::Add) if let Some(amount @ 1..) = small => {
                            Instruction::AddSmall { to, left, right, amount }
                        }
                        (_, Operator::Subtract) if let Some(amount @ 1..) = small => {
                            Instruction::AddSmall { to, left, right, amount: -amount }
                        }
                        (Some(relation), _) => Instruction::Relate { relation, negated, to, left, right },
                        (_, Operator::Add) => Instruction::Add { to, left, right },
                        (_, Operator::Subtract) => Instruction::Subtract { to, left, right },
                        (_, Operator::Multiply) => Instruction::Multiply { to, left, right },
                        (_, Operator::Divide) => Instruction::Divide { to, left, right },
                        (_, Operator::IntegerDivide) => Instruction::IntegerDivide { to, left, right },
                        (_, Operator::Modulo) => Instruction::Modulo { to, left, right },
                        _ => Instruction::Power { to, left, right },
                    });
                    to
                }
            };
        }
        Ok(left)
    }

    fn join(&mut self, left: Slot, others: &[ExpressionId], live: u32, to: Option<Slot>) -> Compiled<Slot> {
        let start = self.span.start;
        let others = self.operands(others, false)?;
        let to = self.result(live, to);
        self.span.start = start.min(self.span.start);
        let first = self.code.operands.len() as u32;
        self.code.operands.push(left);
        self.code.operands.extend(&others);
        self.emit(Instruction::Join { count: others.len() as u8 + 1, to, first });
        Ok(to)
    }

    fn pattern_match(
        &mut self,
        negated: bool,
        pattern: Pattern,
        from: Slot,
        live: u32,
        to: Option<Slot>,
    ) -> Compiled<Slot> {
        match pattern {
            Pattern::Indirect(atom) => {
                let text = self.indirect_text(atom)?;
                let to = self.result(live, to);
                self.emit(Instruction::MatchText { negated, to, from, text });
                Ok(to)
            }
            Pattern::Literal(span) => match pattern::Pattern::compile(span.of(self.text), self.unit()) {
                Err(fault) => Ok(self.raise((fault, span), false)),
                Ok(pattern) => {
                    let (pattern, to) = (push(&mut self.code.patterns, pattern), self.result(live, to));
                    self.span.end = span.end;
                    self.emit(Instruction::Match { negated, to, from, pattern });
                    Ok(to)
                }
            },
        }
    }
}
