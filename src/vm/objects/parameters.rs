//! A class's parameters.

use super::classes::ClassId;
use crate::builtins::objectscript::{self, NOPARAMETER};
use crate::compile::{ABSENT, Slot};
use crate::fault::Result;
use crate::syntax::class::MemberKind;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::control::Invocation;

impl Machine {
    /// An unknown one is empty, unless it is `required`.
    pub(super) fn read_parameter(
        &mut self,
        class: Slot,
        name: Slot,
        required: bool,
        invocation: Invocation,
    ) -> Result<()> {
        let (receiver, name) = (self.receiver(class)?, self.value(name)?.clone());
        let class = match objectscript::built_in_class(&receiver) {
            Some(built_in) => self.find_class(None, built_in.as_bytes())?,
            None => Some(self.class_for(&receiver)?),
        };
        let value = match class {
            Some(class) => self.parameter(class, &name.text())?,
            None => None,
        };
        if value.is_none() && required {
            let incomplete = class.and_then(|class| self.incomplete(class, "parameter", &name.text()));
            let class = class.map_or(receiver, |class| self.objects.class(class).name.clone());
            let fault =
                incomplete.unwrap_or_else(|| NOPARAMETER.because(format!("the class {class} has no parameter {name}")));
            return Err(fault.with_subject(format!("*{name},{class}")));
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
