//! Calls of builtins.

use bstr::BStr;

use super::{
    ABSENT, Callee, Compiled, Compiler, Index, Instruction, MethodCall, Operation, Root, Site, Slot, THIS, Tests, Via,
    push,
};
use crate::builtins::{self, Builtin, Implementation, Intrinsic, Parameter};
use crate::fault::{Code, code};
use crate::syntax::ast::{self, Actual, ExpressionId, ExpressionKind, Operator, Span, Step};

static NO_CASE: Code = Code::own("CASEFALSE", "ILLEGAL VALUE");

impl Compiler<'_> {
    fn unknown_function(&mut self, name: Span) -> Slot {
        let (word, dialect) = (name.of(self.text), self.dialect);
        if builtins::is_absent(word, dialect) {
            return self.raise((code::UNIMPLOP.because(format!("${} is not supported", BStr::new(word))), name), true);
        }
        let fault = code::INVFCN.because(format!("there is no function ${}", BStr::new(word)));
        let rows =
            builtins::families().flat_map(|family| family.1).filter(|row| row.only.is_none_or(|only| only == dialect));
        let fault = self.with_suggestion(
            fault,
            &[b"$", &*word.to_ascii_uppercase()].concat(),
            rows.map(|row| format!("${}", row.name)),
        );
        self.raise((fault, Span { start: name.start - 1, ..name }), false)
    }

    fn not_plain<T>(&self, builtin: &Builtin, index: usize, span: Span) -> Compiled<T> {
        self.misuse(&code::EXPR, builtin, &format!("takes a plain value as argument {}", index + 1), span)
    }

    fn misuse<T>(&self, code: &'static Code, builtin: &Builtin, problem: &str, span: Span) -> Compiled<T> {
        Err((
            code.because(format!("${} {problem}", builtin.name))
                .with_hint(format!("the form is ${}{}", builtin.name, builtin.signature)),
            span,
        ))
    }

    pub(super) fn check_count(&self, builtin: &Builtin, count: usize, span: Span) -> Compiled {
        match count {
            _ if count > builtin.most && builtin.name != "SELECT" && builtin.name != "CASE" => {
                self.misuse(&code::RPARENMISSING, builtin, "has too many arguments", span)
            }
            0 if builtin.required > 0 => self.misuse(&code::EXPR, builtin, "has no argument", span),
            _ if count < builtin.required => self.misuse(&code::COMMA, builtin, "has too few arguments", span),
            _ => Ok(()),
        }
    }

    pub(super) fn function(
        &mut self,
        id: ExpressionId,
        name: Span,
        arguments: &[Actual],
        to: Option<Slot>,
    ) -> Compiled<Slot> {
        let (live, span) = (self.live, self.span);
        let Some(builtin) = self.facts(id).builtin else { return Ok(self.unknown_function(name)) };
        let is_spread = arguments.iter().any(|actual| matches!(actual, Actual::Spread(_)));
        self.check_count(builtin, if is_spread { builtin.required } else { arguments.len() }, span)?;
        let function = match builtin.implementation {
            Implementation::Intrinsic(Intrinsic::Property) => return self.read_property(id, to),
            Implementation::Intrinsic(intrinsic) => return self.intrinsic(builtin, intrinsic, arguments, to),
            Implementation::Function(function) if is_spread => {
                return self.emit_call(Callee::Function(function), Some(arguments), (live, span), to);
            }
            Implementation::Function(function) => function,
        };
        if builtin.name == "CHAR"
            && let Some(text) = self.ascii_codes(arguments)
        {
            return Ok(self.string(text));
        }
        let site = self.builtin_site(builtin, function, arguments, 0, false)?;
        let (one, to) = (self.integer(1), self.result(live, to));
        let is_plain = site.from_end == 0 && !site.arguments.contains(&ABSENT);
        self.span = span;
        let instruction = match (builtin.name, &*site.arguments) {
            ("ASCII", &[string]) if is_plain => Instruction::Ascii { to, string, position: one },
            ("ASCII", &[string, position]) if is_plain => Instruction::Ascii { to, string, position },
            ("CHAR", &[code]) if is_plain => Instruction::Char { to, code },
            ("EXTRACT", &[string]) if is_plain => Instruction::Extract { to, string, from: one, until: one },
            ("EXTRACT", &[string, from]) if is_plain => Instruction::Extract { to, string, from, until: from },
            ("EXTRACT", &[string, from, until]) if is_plain => Instruction::Extract { to, string, from, until },
            ("LENGTH", &[string]) if is_plain => Instruction::Length { to, string },
            ("PIECE", &[string, delimiter]) if is_plain => Instruction::Piece { to, string, delimiter, position: one },
            ("PIECE", &[string, delimiter, position]) if is_plain => {
                Instruction::Piece { to, string, delimiter, position }
            }
            ("PIECE", operands) if is_plain => {
                self.code.operands.extend(operands);
                Instruction::Pieces { to, first: self.code.operands.len() as Index - 4 }
            }
            ("TRANSLATE", [_, _] | [_, _, _]) if is_plain => {
                let has_fixed_lists = arguments[1..].iter().all(|actual| self.is_constant(actual));
                Instruction::Translate { has_fixed_lists, to, function: push(&mut self.code.functions, site) }
            }
            _ => Instruction::Function { to, function: push(&mut self.code.functions, site) },
        };
        self.emit(instruction);
        Ok(to)
    }

    /// The arguments of `$CHAR`, if all are literals that mean the same in any charset.
    fn ascii_codes(&self, arguments: &[Actual]) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        for actual in arguments {
            let Actual::Value(id) = *actual else { return None };
            let code = self.number_literal(id)?.ok()?.as_integer()?;
            text.push(u8::try_from(code).ok().filter(u8::is_ascii)?);
        }
        Some(text)
    }

    fn is_constant(&self, actual: &Actual) -> bool {
        let Actual::Value(id) = *actual else { return false };
        match &self.tree[id].kind {
            ExpressionKind::Function { arguments, .. } => self.ascii_codes(arguments).is_some(),
            kind => matches!(kind, ExpressionKind::String | ExpressionKind::Number),
        }
    }

    /// Evaluates the arguments from `first` on. The slots of those before it are left absent.
    pub(super) fn builtin_site<T>(
        &mut self,
        builtin: &Builtin,
        implementation: T,
        arguments: &[Actual],
        first: usize,
        before_effects: bool,
    ) -> Compiled<Site<T>> {
        let (span, last_effect) =
            (self.span, arguments.iter().rposition(|actual| self.actual_has_effects(actual)).unwrap_or(0));
        let (mut slots, mut variables, mut from_end) = (vec![ABSENT; first], Vec::new(), 0);
        for (index, &actual) in arguments.iter().enumerate().skip(first) {
            let (kind, before_effects) = (builtin.parameter(index), before_effects || index < last_effect);
            slots.push(match (actual, kind) {
                (Actual::Omitted, Parameter::Value | Parameter::Position)
                    if !self.is_objectscript() || index < builtin.required =>
                {
                    return self.misuse(&code::EXPR, builtin, "has an argument left out", span);
                }
                (Actual::Omitted, _) => ABSENT,
                (Actual::Value(id) | Actual::Reference(id), Parameter::Variable) => {
                    variables.push((index, self.place(id, before_effects)?));
                    ABSENT
                }
                (Actual::Value(id), Parameter::MaybeUndefined | Parameter::Conditional) => self.maybe_undefined(id)?,
                (Actual::Pair(Some(condition), id), Parameter::Conditional) => {
                    let (to, place) = (self.temporary(), self.bare_place(Root::Local(ABSENT)));
                    self.emit(Instruction::GetOr { to, place, default: ABSENT });
                    self.provided(Some(condition), |compiler| compiler.expression_into(id, to))?;
                    to
                }
                (Actual::Value(id), _) => self.operand(id, before_effects)?,
                (Actual::FromEnd(offset), Parameter::Position)
                    if self.is_objectscript() || builtin.name.starts_with("LIST") =>
                {
                    from_end |= 1 << index;
                    match offset {
                        Some(offset) => self.operand(offset, before_effects)?,
                        None => self.integer(0),
                    }
                }
                _ => return self.not_plain(builtin, index, span),
            });
        }
        Ok(Site { name: builtin.name, implementation, arguments: slots.into(), variables: variables.into(), from_end })
    }

    fn maybe_undefined(&mut self, id: ExpressionId) -> Compiled<Slot> {
        if matches!(self.tree[id].kind, ExpressionKind::Variable { root: ast::Root::Indirect(_), .. })
            || !matches!(self.tree[id].kind, ExpressionKind::Variable { .. })
        {
            return self.operand(id, true);
        }
        let live = self.live;
        let (place, to) = (self.place(id, false)?, self.result(live, None));
        self.emit(Instruction::GetOr { to, place, default: ABSENT });
        Ok(to)
    }

    fn intrinsic(
        &mut self,
        builtin: &Builtin,
        intrinsic: Intrinsic,
        arguments: &[Actual],
        to: Option<Slot>,
    ) -> Compiled<Slot> {
        let (live, span) = (self.live, self.span);
        let named = match intrinsic {
            Intrinsic::Select | Intrinsic::Case => {
                let to = self.result(live, to);
                let mut result = |compiler: &mut Self, id| compiler.expression_into(id, to);
                if intrinsic == Intrinsic::Select {
                    self.select(arguments, &mut result)
                } else {
                    self.case(arguments, &mut result)
                }?;
                return Ok(to);
            }
            Intrinsic::Library => {
                let (receiver, name) = (self.string(&b"%Core.Functions"[..]), self.string(builtin.name.as_bytes()));
                let callee = Callee::Method(MethodCall { receiver, name, via: Via::Named, is_fixed: true });
                return self.emit_call(callee, Some(arguments), (live, span), to);
            }
            Intrinsic::Xecute => 1,
            Intrinsic::ClassMethod | Intrinsic::Method | Intrinsic::Parameter => 2,
            _ => arguments.len(),
        };
        let mut ids = smallvec::SmallVec::<[Option<ExpressionId>; 4]>::new();
        for (index, actual) in arguments.iter().take(named).enumerate() {
            ids.push(match *actual {
                Actual::Value(id) => Some(id),
                Actual::Reference(id) if index + 1 == builtin.most => Some(id),
                Actual::Omitted if intrinsic == Intrinsic::Socket && index != 1 => None,
                Actual::Omitted if self.is_objectscript() && (index > 0 || named == 2) => None,
                _ => return self.not_plain(builtin, index, span),
            });
        }
        let [first, second, third] = [0, 1, 2].map(|index| ids.get(index).copied().flatten());
        let operation = match (intrinsic, first) {
            (Intrinsic::Xecute | Intrinsic::ClassMethod | Intrinsic::Method | Intrinsic::Parameter, _) => {
                let before_effects = arguments.iter().skip(1).any(|actual| self.actual_has_effects(actual));
                let subject = match first {
                    Some(first) => self.operand(first, before_effects)?,
                    None => THIS,
                };
                let name = match second {
                    Some(second) => self.operand(second, before_effects)?,
                    None => ABSENT,
                };
                let method = |via| {
                    let via = if first.is_none_or(|first| self.is_this(first)) { Via::This } else { via };
                    Callee::Method(MethodCall { receiver: subject, name, via, is_fixed: false })
                };
                let callee = match intrinsic {
                    Intrinsic::Xecute => Callee::Xecute(subject),
                    Intrinsic::ClassMethod => method(Via::Class),
                    Intrinsic::Method => method(Via::Object),
                    _ => Callee::Parameter(MethodCall { receiver: subject, name, via: Via::Class, is_fixed: false }),
                };
                return self.emit_call(callee, Some(arguments.get(named..).unwrap_or_default()), (live, span), to);
            }
            (Intrinsic::ClassName, Some(object)) => Operation::ClassName(self.expression(object)?),
            (Intrinsic::ClassName, None) => Operation::ClassName(THIS),
            (Intrinsic::Stack, _) => Operation::Stack { level: self.optional(first)?, item: self.optional(second)? },
            (Intrinsic::Examine, _) => {
                Operation::Examine { file: self.optional(first)?, codes: self.optional(second)? }
            }
            (Intrinsic::Socket, _) => {
                Operation::SocketItem(ids.iter().map(|&id| self.optional(id)).collect::<Compiled<_>>()?)
            }
            (Intrinsic::View, _) => {
                Operation::ViewSetting(ids.iter().map(|&id| self.optional(id)).collect::<Compiled<_>>()?)
            }
            (Intrinsic::BitLogic, Some(first)) => {
                let length = self.optional(second)?;
                Operation::BitLogic { operator: b'=', left: self.bit_logic(first, length)?, right: ABSENT, length }
            }
            (_, Some(variable)) => return self.of_variable(intrinsic, variable, second, third, to),
            _ => return self.misuse(&code::VAREXPECTED, builtin, "needs a variable", span),
        };
        Ok(self.operation_result(live, to, span, operation))
    }

    /// The functions whose first argument is a variable.
    fn of_variable(
        &mut self,
        intrinsic: Intrinsic,
        variable: ExpressionId,
        second: Option<ExpressionId>,
        third: Option<ExpressionId>,
        to: Option<Slot>,
    ) -> Compiled<Slot> {
        let (live, span) = (self.live, self.span);
        let mut place = self.place(variable, second.is_some_and(|second| self.facts(second).has_effects))?;
        let target = if intrinsic == Intrinsic::Data { second } else { third };
        let value = if target.is_some() { self.temporary() } else { ABSENT };
        let is_simple = |compiler: &Self, id| !compiler.facts(id).has_effects && !compiler.facts(id).has_globals;
        if intrinsic == Intrinsic::Get && second.is_some_and(|default| !is_simple(self, default)) {
            let fetched = self.temporary();
            self.emit(Instruction::GetOr { to: fetched, place, default: ABSENT });
            place = self.bare_place(Root::Local(fetched));
        }
        // The naked indicator is left by the direction, which is evaluated last.
        let is_local = matches!(self.code.places[place as usize].root, Root::Local(_));
        let keeps_naked =
            intrinsic == Intrinsic::Order && !is_local && second.is_some_and(|direction| !is_simple(self, direction));
        if keeps_naked {
            let name = self.temporary();
            self.operate(name, Operation::Refer(place));
            place = self.bare_place(Root::Indirect(name));
        }
        let operand = match (second, intrinsic) {
            (Some(second), _) if intrinsic != Intrinsic::Data => self.expression(second)?,
            (_, Intrinsic::Get) => self.string(&b""[..]),
            (_, Intrinsic::Previous) => self.integer(-1),
            (_, Intrinsic::Name) => ABSENT,
            _ => self.integer(1),
        };
        let to = if target.is_some() { self.temporary() } else { self.result(live, to) };
        self.span = span;
        match intrinsic {
            Intrinsic::Get if let Some(variable) = self.code.places[place as usize].bare_local() => {
                self.emit(Instruction::GetVariableOr { to, variable, default: operand })
            }
            Intrinsic::Get => self.emit(Instruction::GetOr { to, place, default: operand }),
            Intrinsic::Data => self.data(to, place, value),
            Intrinsic::Order | Intrinsic::Previous if target.is_none() && !keeps_naked => {
                self.emit(Instruction::Order { to, place, direction: operand })
            }
            Intrinsic::Increment => self.emit(Instruction::Increment { to, place, amount: operand }),
            Intrinsic::Order => self.operate(to, Operation::Order { place, direction: operand, value, keeps_naked }),
            Intrinsic::Query => self.operate(to, Operation::Query { place, direction: operand, value }),
            Intrinsic::Name => self.operate(to, Operation::Name { place, depth: operand }),
            Intrinsic::Next => self.operate(to, Operation::Next(place)),
            Intrinsic::Zdata => self.operate(to, Operation::Zdata(place)),
            _ => self.operate(to, Operation::AliasHandle(place)),
        }
        target.map_or(Ok(()), |target| self.assign_if_defined(target, value))?;
        Ok(to)
    }

    fn data(&mut self, to: Slot, place: Index, value: Slot) {
        self.emit(Instruction::Data { to, place });
        if value != ABSENT {
            self.emit(Instruction::GetOr { to: value, place, default: ABSENT });
        }
    }

    fn select(
        &mut self,
        arguments: &[Actual],
        result: &mut dyn FnMut(&mut Self, ExpressionId) -> Compiled,
    ) -> Compiled {
        let (span, end) = (self.span, self.mark());
        for (index, actual) in arguments.iter().enumerate() {
            let Actual::Pair(Some(condition), value) = *actual else {
                return Err((code::SELECTSYNTAX.because("each argument of $SELECT is condition:value"), span));
            };
            if index + 1 == arguments.len() && self.tree[condition].span.of(self.text) == b"1" {
                result(self, value)?;
                self.place_mark(end);
                return Ok(());
            }
            self.provided(Some(condition), |compiler| {
                result(compiler, value)?;
                compiler.jump(end);
                Ok(())
            })?;
        }
        self.span = span;
        self.fail(code::SELECTFALSE.because("no condition of $SELECT is true"));
        self.place_mark(end);
        Ok(())
    }

    pub(super) fn case(
        &mut self,
        arguments: &[Actual],
        result: &mut dyn FnMut(&mut Self, ExpressionId) -> Compiled,
    ) -> Compiled {
        let (live, span, end) = (self.live, self.span, self.mark());
        let malformed =
            || (code::SELECTSYNTAX.because("$CASE takes a value, then key:result pairs, and last any :default"), span);
        let [Actual::Value(subject), pairs @ ..] = arguments else { return Err(malformed()) };
        let left = self.operand(*subject, true)?;
        for (index, actual) in pairs.iter().enumerate() {
            let (held, next) = (self.live, self.mark());
            let value = match *actual {
                Actual::Pair(None, value) if index + 1 == pairs.len() => value,
                Actual::Pair(Some(key), value) => {
                    let right = self.expression(key)?;
                    self.emit(Instruction::JumpIfEqual {
                        when: false,
                        tests: Tests::Never,
                        left,
                        right,
                        target: next.0,
                    });
                    value
                }
                _ => return Err(malformed()),
            };
            result(self, value)?;
            self.jump(end);
            self.place_mark(next);
            self.live = held;
        }
        self.span = span;
        self.fail(NO_CASE.because("no key of $CASE equals the value"));
        self.place_mark(end);
        self.live = live;
        Ok(())
    }

    fn bit_logic(&mut self, id: ExpressionId, length: Slot) -> Compiled<Slot> {
        let (tree, live, span) = (self.tree, self.live, self.tree[id].span);
        let text = self.text;
        let malformed =
            || (code::EXPR.because("$BITLOGIC takes variables, parentheses, and the operators & | ^ ~"), span);
        let apply = |compiler: &mut Self, operator, left, right| {
            compiler.operation_result(live, None, span, Operation::BitLogic { operator, left, right, length })
        };
        self.nested(|compiler| match &tree[id].kind {
            ExpressionKind::Group(inside) => compiler.bit_logic(*inside, length),
            ExpressionKind::Unary { operators, operand } => {
                let bits = compiler.bit_logic(*operand, length)?;
                let invert = |bits, &operator| {
                    if operator == b'~' { Ok(apply(compiler, b'~', bits, ABSENT)) } else { Err(malformed()) }
                };
                operators.of(text).iter().try_fold(bits, invert)
            }
            ExpressionKind::Chain { first, steps } => {
                steps.iter().try_fold(compiler.bit_logic(*first, length)?, |left, step| {
                    let (operator, operand) = match *step {
                        Step::Binary { operator: Operator::And, negated: false, operand } => (b'&', operand),
                        Step::Binary { operator: Operator::BitOr, operand, .. } => (b'|', operand),
                        Step::Binary { operator: Operator::BitXor, operand, .. } => (b'^', operand),
                        _ => return Err(malformed()),
                    };
                    let right = compiler.bit_logic(operand, length)?;
                    Ok(apply(compiler, operator, left, right))
                })
            }
            _ => compiler.maybe_undefined(id),
        })
    }
}
