//! Methods, parameters and properties.

use super::{
    ABSENT, Access, Callee, Compiled, Compiler, Entry, Index, Instruction, MethodCall, Operation, PropertySite, Root,
    Slot, THIS, Via, push,
};
use crate::fault::code;
use crate::syntax::ast::{self, Actual, ExpressionId, ExpressionKind, MemberName, Receiver, Span};
use crate::syntax::{Keyword, string_value};

impl Compiler<'_> {
    fn member_name(&mut self, name: Span) -> Slot {
        let text = name.of(self.text);
        self.string(if text[0] == b'"' { string_value(text) } else { text.into() })
    }

    /// The slot of the object or of the class's name.
    fn receiver(&mut self, receiver: Receiver, before_effects: bool) -> Compiled<(Slot, Via)> {
        Ok(match receiver {
            Receiver::Object(object) if self.is_this(object) => (THIS, Via::This),
            Receiver::Object(object) => (self.operand(object, before_effects)?, Via::Object),
            Receiver::Class(name) => (self.string(name.of(self.text).trim_ascii()), Via::Named),
            Receiver::System(name) => (self.string([b"%SYSTEM.", name.of(self.text)].concat()), Via::Named),
            Receiver::This => (THIS, Via::This),
            Receiver::Cast { class, object } => {
                let class = self.string(class.of(self.text).trim_ascii());
                (self.operand(object, before_effects)?, Via::Cast(class))
            }
        })
    }

    pub(super) fn is_this(&self, id: ExpressionId) -> bool {
        let ExpressionKind::Special(name) = self.tree[id].kind else { return false };
        self.is_objectscript() && name.of(self.text).eq_ignore_ascii_case(b"this")
    }

    /// `receiver.name(…)` or `receiver.#NAME`.
    pub(super) fn member_callee(
        &mut self,
        receiver: Receiver,
        name: MemberName,
        actuals: &[Actual],
    ) -> Compiled<Callee> {
        let before_effects = actuals.iter().any(|actual| self.actual_has_effects(actual));
        let (receiver, via) = self.receiver(receiver, before_effects)?;
        Ok(match name {
            MemberName::Parameter(name) => {
                Callee::Parameter(MethodCall { receiver, name: self.member_name(name), via, is_fixed: true })
            }
            MemberName::Name(name) => {
                Callee::Method(MethodCall { receiver, name: self.member_name(name), via, is_fixed: true })
            }
        })
    }

    /// An argument of a command that is the method of `%Core.Commands` with its name.
    pub(super) fn library_command(&mut self, keyword: Keyword, value: ExpressionId) -> Compiled {
        let (receiver, name) = (self.string(&b"%Core.Commands"[..]), self.string(keyword.name().as_bytes()));
        let callee = Callee::Method(MethodCall { receiver, name, via: Via::Named, is_fixed: true });
        self.emit_call(callee, Some(&[Actual::Value(value)]), (self.live, self.span), Some(ABSENT)).map(drop)
    }

    /// JOB of a class method, which is a JOB of the library's routine that calls one by name.
    pub(super) fn method_job(&mut self, receiver: Receiver, name: Span, actuals: &[Actual]) -> Compiled<Index> {
        let (class, via) = self.receiver(receiver, true)?;
        let class = match via {
            Via::Named => class,
            Via::This => self.operation_result(self.live, None, self.span, Operation::ClassName(THIS)),
            _ => return Err((code::LABELEXPECTED.because("an object cannot go to another process"), self.span)),
        };
        let from = self.code.source.class.as_ref().map(|class| class.name.clone()).unwrap_or_default();
        let leading = [self.string(from.into_bytes()), class, self.member_name(name)];
        let (label, routine) = (self.string(&b"method"[..]), self.string(&b"%mliteJob"[..]));
        let index =
            self.site(Callee::Entry(Entry { label, offset: ABSENT, routine, is_fixed: true }), Some(actuals))?;
        let site = &mut self.code.calls[index as usize];
        let given = site.actuals.take().unwrap_or_default();
        site.actuals = Some(leading.into_iter().map(super::Actual::Value).chain(given).collect());
        Ok(index)
    }

    /// `##super`, which is the ancestors' method of the same name as this one.
    pub(super) fn super_callee(&mut self, span: Span) -> Compiled<Callee> {
        let label = self.procedure_label().map(|label| self.code.label_name(&self.code.labels[label as usize]));
        let members = self.code.source.class.iter().flat_map(|class| &class.members);
        let mut labelled = members.filter(|member| member.label.is_some());
        let Some(method) = labelled.find(|member| member.label.as_deref().map(str::as_bytes) == label) else {
            return Err((code::EXPR.because("##super works only in a method"), span));
        };
        let name = self.string(method.name.clone().into_bytes());
        Ok(Callee::Method(MethodCall { receiver: THIS, name, via: Via::Super, is_fixed: true }))
    }

    fn property_site(&mut self, receiver: Slot, name: Slot, access: Access) -> PropertySite {
        PropertySite { receiver, name, access, is_fixed: true, ..PropertySite::default() }
    }

    /// `i%name`.
    pub(super) fn storage_site(&mut self, name: Span) -> PropertySite {
        let (this, name) = (THIS, self.member_name(name));
        self.property_site(this, name, Access::Storage)
    }

    /// The property that an expression is, with its object evaluated and its subscripts not; `None` if it is none.
    pub(super) fn property(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<Option<PropertySite>> {
        let tree = self.tree;
        Ok(Some(match &tree[id].kind {
            ExpressionKind::Variable { root: ast::Root::Storage(name), subscripts } => {
                let access = if subscripts.is_empty() { Access::Storage } else { Access::Elements };
                PropertySite { access, ..self.storage_site(*name) }
            }
            &ExpressionKind::Member { receiver, name: MemberName::Name(name), .. } => {
                let (receiver, via) = self.receiver(receiver, before_effects)?;
                let access = match via {
                    Via::This => Access::Inside,
                    Via::Named => {
                        let fault = code::EXPR.because("a class has no properties, only its instances do");
                        return Err((fault.with_hint("a method is called with parentheses"), tree[id].span));
                    }
                    _ => Access::Outside,
                };
                let name = self.member_name(name);
                self.property_site(receiver, name, access)
            }
            ExpressionKind::Function { arguments, .. }
                if self.facts(id).builtin.is_some_and(|row| row.name == "PROPERTY") =>
            {
                let &[Actual::Value(object), Actual::Value(name), ..] = &arguments[..] else {
                    return Err((code::EXPR.because("$PROPERTY takes an object and a name"), tree[id].span));
                };
                let access = if self.is_this(object) { Access::Inside } else { Access::Outside };
                let (receiver, name) = (self.operand(object, true)?, self.operand(name, before_effects)?);
                PropertySite { is_fixed: false, ..self.property_site(receiver, name, access) }
            }
            _ => return Ok(None),
        }))
    }

    /// Those of an expression that is a property.
    pub(super) fn property_subscripts(&self, id: ExpressionId) -> Compiled<Vec<ExpressionId>> {
        let actuals = match &self.tree[id].kind {
            ExpressionKind::Variable { subscripts, .. } => return Ok(subscripts.clone()),
            ExpressionKind::Member { arguments: Some(arguments), .. } => arguments,
            ExpressionKind::Function { arguments, .. } => arguments.get(2..).unwrap_or_default(),
            _ => &[],
        };
        let subscript = |actual: &Actual| match *actual {
            Actual::Value(id) => Ok(id),
            _ => Err((code::EXPR.because("a property's subscripts are plain values"), self.tree[id].span)),
        };
        actuals.iter().map(subscript).collect()
    }

    /// Any temporaries that are in use now outlast an accessor.
    fn add_property(&mut self, site: PropertySite) -> Index {
        push(&mut self.code.properties, PropertySite { live: self.live, ..site })
    }

    pub(super) fn get_property(&mut self, site: PropertySite, to: Slot) {
        let (receiver, property) = (site.receiver, self.add_property(site));
        self.emit(Instruction::GetProperty { to, receiver, property });
    }

    pub(super) fn set_property(&mut self, site: PropertySite, from: Slot) {
        let (receiver, property) = (site.receiver, self.add_property(site));
        self.emit(Instruction::SetProperty { receiver, property, from });
    }

    /// The property as the root of a variable.
    pub(super) fn property_root(&mut self, site: PropertySite) -> Root {
        let (name, property) = (self.temporary(), self.add_property(site));
        self.operate(name, Operation::PropertyVariable(property));
        Root::Indirect(name)
    }

    /// The value of an expression that is a property.
    pub(super) fn read_property(&mut self, id: ExpressionId, to: Option<Slot>) -> Compiled<Slot> {
        let (live, span) = (self.live, self.tree[id].span);
        let to = to.filter(|&to| to != ABSENT);
        if !self.property_subscripts(id)?.is_empty() {
            let place = self.reference(id, false)?;
            let to = self.result(live, to);
            self.get(place, to);
            return Ok(to);
        }
        let Some(site) = self.property(id, false)? else { return Ok(ABSENT) };
        let to = self.result(live, to);
        self.span = span;
        self.get_property(site, to);
        Ok(to)
    }

    /// After a command whose purpose may be to let go of an object.
    pub(super) fn settle(&mut self, live: u32) {
        if self.is_objectscript() {
            self.emit(Instruction::Settle { live });
        }
    }
}
