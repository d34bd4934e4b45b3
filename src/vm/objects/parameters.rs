//! A class's parameters.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::classes::ClassId;
use crate::builtins::objectscript::{self, NOPARAMETER};
use crate::compile::{ABSENT, CallSite, Callee, MethodCall, Via};
use crate::fault::Result;
use crate::syntax::class::MemberKind;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::control::Invocation;

/// A parameter as one class has it, for sites to remember.
pub(super) struct Constant {
    /// The address of the class's shape, and its name: what a receiver is compared with.
    shape: usize,
    class_name: Value,
    value: Value,
}

impl Machine {
    /// What the site gave last time, if its receiver is of the same class.
    #[inline(always)]
    pub(in crate::vm) fn known_parameter(&self, site: &CallSite) -> Option<Value> {
        let Callee::Parameter(call) = &site.callee else { return None };
        let index = (site.resolved.load(Relaxed) as usize).wrapping_sub(1);
        let (_, constant) = self.objects.constants.get_index(index)?;
        let receiver = self.locals.raw(call.receiver);
        let fits = match receiver.as_object() {
            Some(_) => receiver.has_shape(constant.shape),
            None => matches!(call.via, Via::Named) || receiver.identical(&constant.class_name),
        };
        fits.then(|| constant.value.clone())
    }

    fn remember_parameter(&mut self, site: &CallSite, id: ClassId, name: &[u8]) {
        let class = self.objects.class(id);
        let Some(value) = class.parameters.get(name).cloned() else { return };
        let constant = Constant { shape: Arc::as_ptr(&class.shape).addr(), class_name: class.name.clone(), value };
        let (index, _) = self.objects.constants.insert_full((id, name.into()), constant);
        site.resolved.store(index as u64 + 1, Relaxed);
    }

    pub(super) fn read_parameter(&mut self, site: &CallSite, call: MethodCall, invocation: Invocation) -> Result<()> {
        let (receiver, name) = (self.receiver(call.receiver)?, self.value(call.name)?.clone());
        let class = match objectscript::built_in_class(&receiver) {
            Some(built_in) => self.find_class(None, built_in.as_bytes())?,
            None => Some(self.class_for(&receiver)?),
        };
        let value = match class {
            Some(class) => self.parameter(class, &name.text())?,
            None => None,
        };
        if value.is_none() && call.is_fixed {
            let incomplete = class.and_then(|class| self.incomplete(class, "parameter", &name.text()));
            let class = class.map_or(receiver, |class| self.objects.class(class).name.clone());
            let fault =
                incomplete.unwrap_or_else(|| NOPARAMETER.because(format!("the class {class} has no parameter {name}")));
            return Err(fault.with_subject(format!("*{name},{class}")));
        }
        if let Some(class) = class
            && self.may_remember(call, &receiver, false)
        {
            self.remember_parameter(site, class, &name.text());
        }
        self.locals.drop_actuals(invocation.base);
        if invocation.to != ABSENT {
            self.locals.store(invocation.to, value.unwrap_or(Value::EMPTY));
        }
        Ok(())
    }

    pub(super) fn parameter(&mut self, class: ClassId, name: &[u8]) -> Result<Option<Value>> {
        if let Some(known) = self.objects.class(class).parameters.get(name) {
            return Ok(Some(known.clone()));
        }
        let Some((origin, _)) = self.objects.declarations(class, MemberKind::Parameter, name).next() else {
            return Ok(None);
        };
        let definition = self.objects.class(origin).definition().clone();
        let Some(member) = definition.member(MemberKind::Parameter, name) else { return Ok(None) };
        let value = if member.label.is_some() {
            let code = self.class_code(origin);
            let (this, destination) = (self.objects.class(class).name.clone(), self.procedure_of(code, member)?);
            self.call_nested([], |machine, invocation| machine.enter_as(this, destination, invocation))?
        } else {
            // A number stays a number, if it is written as one would be printed.
            Value::from(member.keywords.text("Default").unwrap_or_default()).to_subscript(self.dialect())
        };
        if !member.is_live_expression() {
            self.objects.class_mut(class).parameters.insert(name.into(), value.clone());
        }
        Ok(Some(value))
    }
}
