//! Calls: of labels, methods and the host's functions.

use bstr::BStr;

use super::{
    ABSENT, Actual, CallSite, Callee, Compiled, Compiler, Entry, Fragment, Index, Instruction, Site, Slot, push,
};
use crate::builtins::{Call, Function, MAX_ARGUMENTS};
use crate::fault::{Code, Fault, code};
use crate::syntax::ast::{self, ExpressionId, ExpressionKind, Identifier, MemberName, Receiver, Span};
use crate::syntax::{Keyword, significant};
use crate::value::Value;

/// An entry reference with more actuals, which follow any that it has.
fn add_actuals(call: &mut Call) -> Result<Value, Fault> {
    let (entry, actuals) = (call.text(0), call.text(1));
    Ok(match &*entry {
        [] => return Err(code::VAREXPECTED.because("the entry reference is empty")),
        [open @ .., b')'] => [open, b",", &actuals].concat().into(),
        bare => [bare, b"(", &actuals].concat().into(),
    })
}

impl Compiler<'_> {
    pub(super) fn actual_has_effects(&self, actual: &ast::Actual) -> bool {
        use ast::Actual::*;
        match *actual {
            Value(id) | Reference(id) | Spread(id) | FromEnd(Some(id)) | Pair(None, id) => self.facts(id).has_effects,
            Pair(Some(left), right) => self.facts(left).has_effects || self.facts(right).has_effects,
            Omitted | FromEnd(None) => false,
        }
    }

    fn identifier(&mut self, identifier: Option<Identifier>) -> Compiled<Slot> {
        match identifier {
            None => Ok(ABSENT),
            Some(Identifier::Name(name)) => Ok(self.string(name.of(self.text))),
            Some(Identifier::Indirect(atom)) => self.indirect_text(atom),
        }
    }

    pub(super) fn entry(&mut self, entry: &ast::Entry) -> Compiled<Entry> {
        let is_named = |identifier| matches!(identifier, Some(Identifier::Name(_)));
        let is_fixed =
            is_named(entry.routine) && entry.offset.is_none() && (entry.label.is_none() || is_named(entry.label));
        let (label, literals) = (self.identifier(entry.label)?, self.code.literals.len());
        let offset = self.optional(entry.offset)?;
        // Whether an offset is zero decides whether the entry may have actuals.
        self.code.literals.truncate(literals);
        Ok(Entry { label, offset, routine: self.identifier(entry.routine)?, is_fixed })
    }

    /// The label of an entry that names one of this routine's, outside any procedure.
    pub(super) fn own_label(&self, entry: &ast::Entry) -> Option<Index> {
        match (entry.label, entry.routine, self.fragment) {
            (Some(Identifier::Name(name)), None, None) => self.code.label(name.of(self.text)),
            _ => None,
        }
    }

    fn label_or_entry(&mut self, entry: &ast::Entry, missing: &'static Code) -> Compiled<Callee> {
        if let (Some(Identifier::Name(name)), None, None) = (entry.label, entry.routine, self.fragment) {
            match self.local_label(name.of(self.text)) {
                Some(label) if entry.offset.is_none() => return Ok(Callee::Label(label)),
                Some(_) => {}
                None => {
                    let word = significant(name.of(self.text));
                    let fault = missing.because(format!("this routine has no label {}", BStr::new(word)));
                    let fault = self.with_suggestion(fault, word, self.code.by_name.keys().take(1000));
                    self.raise((fault, name), true);
                }
            }
        }
        self.entry(entry).map(Callee::Entry)
    }

    pub(super) fn actuals(&mut self, actuals: &[ast::Actual]) -> Compiled<Box<[Actual]>> {
        let (span, last_effect) =
            (self.span, actuals.iter().rposition(|actual| self.actual_has_effects(actual)).unwrap_or(0));
        if actuals.len() > MAX_ARGUMENTS {
            return Err((code::MAXACTARG.because("the call has more than the limit of 256 arguments"), span));
        }
        let compile = |(index, actual): (usize, &ast::Actual)| {
            Ok(match *actual {
                ast::Actual::Omitted => Actual::Value(ABSENT),
                ast::Actual::Value(id) => Actual::Value(self.operand(id, index < last_effect)?),
                ast::Actual::Spread(id) => Actual::Spread(self.place(id, index < last_effect)?),
                ast::Actual::Reference(id) => match &self.tree[id].kind {
                    ExpressionKind::Variable {
                        root: ast::Root::Local(_) | ast::Root::Indirect(_) | ast::Root::Storage(_),
                        subscripts,
                    } if subscripts.is_empty() => Actual::Reference(self.place(id, false)?),
                    ExpressionKind::Member { receiver: Receiver::This, arguments: None, .. } => {
                        Actual::Reference(self.place(id, false)?)
                    }
                    // IRIS passes the value of another object's property, dot or no dot.
                    ExpressionKind::Member { .. } => Actual::Value(self.operand(id, index < last_effect)?),
                    _ => {
                        return Err((
                            code::COMMAORRPAREXP.because("only a local name can be passed by reference"),
                            self.tree[id].span,
                        ));
                    }
                },
                _ => return Err((code::COMMAORRPAREXP.because("a call takes values, and names after a dot"), span)),
            })
        };
        actuals.iter().enumerate().map(compile).collect()
    }

    pub(super) fn site(&mut self, callee: Callee, actuals: Option<&[ast::Actual]>) -> Compiled<Index> {
        let actuals = actuals.map(|actuals| self.actuals(actuals)).transpose()?;
        Ok(push(
            &mut self.code.calls,
            CallSite {
                callee,
                actuals,
                wants_value: false,
                resolved: Default::default(),
                shortcut: Default::default(),
            },
        ))
    }

    /// The call of an entry, for JOB and GOTO.
    pub(super) fn entry_site(&mut self, id: ExpressionId) -> Compiled<Index> {
        let (tree, span) = (self.tree, self.tree[id].span);
        match &tree[id].kind {
            ExpressionKind::Call { entry, arguments } => {
                let entry = self.entry(entry)?;
                self.site(Callee::Entry(entry), arguments.as_deref())
            }
            ExpressionKind::Member { receiver, name: MemberName::Name(name), arguments } => {
                self.method_job(*receiver, *name, arguments.as_deref().unwrap_or_default())
            }
            _ if self.is_objectscript() => {
                self.raise((code::UNIMPLOP.because("JOB of a function is not supported"), span), true);
                self.site(Callee::Host(ABSENT), None)
            }
            _ => Err((code::LABELEXPECTED.because("expected a label or a routine"), span)),
        }
    }

    pub(super) fn goto(&mut self, id: ExpressionId) -> Compiled {
        let (tree, span) = (self.tree, self.tree[id].span);
        match &tree[id].kind {
            ExpressionKind::Call { entry, arguments: None } => match self.label_or_entry(entry, &code::LABELNOTFND)? {
                Callee::Label(label) => {
                    self.emit(Instruction::Loop { target: self.code.labels[label as usize].target })
                }
                callee => {
                    let call = self.site(callee, None)?;
                    self.span = span;
                    self.emit(Instruction::Goto { call });
                }
            },
            ExpressionKind::Function { arguments, .. } if self.is_case(id) => self.case(arguments, &mut Self::goto)?,
            _ => return Err((code::LABELEXPECTED.because("GOTO takes a label or a routine, without arguments"), span)),
        }
        Ok(())
    }

    /// `@atom@(actuals)`, which is indirection of an argument that is put together at run time.
    pub(super) fn indirect_with_actuals(&mut self, keyword: Keyword, atom: ExpressionId, actuals: Span) -> Compiled {
        let (live, span) = (self.live, self.span);
        let text = self.indirect_text(atom)?;
        let arguments = [text, self.string(actuals.of(self.text))].into();
        let site: Site<Function> =
            Site { name: "@", implementation: add_actuals, arguments, variables: Box::default(), from_end: 0 };
        let function = push(&mut self.code.functions, site);
        self.span = span;
        self.emit(Instruction::Function { to: text, function });
        self.emit(Instruction::Indirect { fragment: Fragment::Arguments(keyword), live, to: ABSENT, from: text });
        Ok(())
    }

    fn is_case(&self, id: ExpressionId) -> bool {
        self.facts(id).builtin.is_some_and(|builtin| builtin.name == "CASE")
    }

    /// One argument of DO.
    pub(super) fn perform_call(&mut self, id: ExpressionId) -> Compiled {
        let tree = self.tree;
        match &tree[id].kind {
            ExpressionKind::Function { arguments, .. } if self.is_case(id) => {
                self.case(arguments, &mut Self::perform_call)
            }
            ExpressionKind::Call { .. }
            | ExpressionKind::Host { .. }
            | ExpressionKind::Member { .. }
            | ExpressionKind::Super(_) => self.call(id, Some(ABSENT)).map(drop),
            ExpressionKind::Function { .. } if self.is_objectscript() || self.facts(id).has_effects => {
                let is_call = self
                    .facts(id)
                    .builtin
                    .is_some_and(|builtin| matches!(builtin.name, "METHOD" | "CLASSMETHOD" | "XECUTE"));
                self.evaluate(id, is_call.then_some(ABSENT)).map(drop)
            }
            ExpressionKind::Unavailable(_) => self.expression(id).map(drop),
            _ => Err((code::LABELEXPECTED.because("expected a label or a routine"), tree[id].span)),
        }
    }

    /// With `to` absent, the result is not wanted.
    pub(super) fn call(&mut self, id: ExpressionId, to: Option<Slot>) -> Compiled<Slot> {
        let (tree, live, span) = (self.tree, self.live, self.tree[id].span);
        let (callee, actuals) = match &tree[id].kind {
            ExpressionKind::Call { entry, arguments: Some(_) }
                if entry.offset.is_some_and(|offset| tree[offset].span.of(self.text) != b"0") =>
            {
                return Err((code::ACTOFFSET.because("a call with arguments cannot have an offset"), span));
            }
            ExpressionKind::Call { entry, arguments } => {
                (self.label_or_entry(entry, &code::LABELUNKNOWN)?, arguments.as_deref())
            }
            ExpressionKind::Host { name, arguments } => {
                (Callee::Host(self.string(name.of(self.text))), Some(&**arguments))
            }
            ExpressionKind::Member { name: MemberName::Name(_), arguments: None, .. } => {
                return self.read_property(id, to);
            }
            ExpressionKind::Member { receiver, name, arguments } => {
                let arguments = arguments.as_deref();
                (self.member_callee(*receiver, *name, arguments.unwrap_or_default())?, arguments)
            }
            ExpressionKind::Super(arguments) => (self.super_callee(span)?, Some(&**arguments)),
            _ => return self.evaluate(id, to),
        };
        self.emit_call(callee, actuals, (live, span), to)
    }

    pub(super) fn emit_call(
        &mut self,
        callee: Callee,
        actuals: Option<&[ast::Actual]>,
        (live, span): (u32, Span),
        to: Option<Slot>,
    ) -> Compiled<Slot> {
        self.span = span;
        let is_parameter = matches!(callee, Callee::Parameter(_)) && actuals.is_none();
        let call = self.site(callee, actuals)?;
        let to = self.result(live, to);
        self.span = span;
        self.code.calls[call as usize].wants_value = to != ABSENT;
        if is_parameter && to != ABSENT {
            self.emit(Instruction::Parameter { live, to, call });
        } else {
            self.emit(Instruction::Call { live, to, call });
        }
        Ok(to)
    }
}
