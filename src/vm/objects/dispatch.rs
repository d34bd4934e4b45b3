//! Which code a callee means.

use bstr::BStr;

use super::classes::Lineage;
use crate::builtins::objectscript::{self, NOCLASS, NOMETHOD, NOPARAMETER};
use crate::compile::{Callee, Code, Fragment, Index, Slot, THIS};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::control::Invocation;
use crate::vm::routines::Destination;

impl Machine {
    pub(in crate::vm) fn call_member(&mut self, callee: &Callee, invocation: Invocation) -> Result<()> {
        match *callee {
            Callee::Function(function) => self.call_native(invocation, function),
            Callee::Method { receiver, name } => {
                let (receiver, name) = (self.value(receiver)?.clone(), self.value(name)?.clone());
                self.call_native(invocation, |call| objectscript::call_method(&receiver, &name.text(), call))
            }
            Callee::Host(name) => self.call_host(&self.value(name)?.clone(), invocation),
            Callee::Xecute(text) => self.call_text(&self.value(text)?.clone(), invocation),
            Callee::ClassMethod { class, name } => {
                let (class, name) = (self.class_name(class)?, self.value(name)?.clone());
                self.call_class(class, &name.text(), invocation)
            }
            Callee::Parameter { class, name, required } => {
                let (class, name) = (self.class_name(class)?, self.value(name)?.clone());
                self.call_parameter(class, &name, required, invocation)
            }
            Callee::Label(_) | Callee::Entry(_) => Ok(()),
        }
    }

    /// XECUTE with actuals. The text's formal list, if it has one, is a label without a name.
    fn call_text(&mut self, text: &Value, invocation: Invocation) -> Result<()> {
        let id = self.fragment(&text.text(), Fragment::Commands, Dialect::ObjectScript);
        let code = self.routines.code(id);
        let destination = match code.labels.first() {
            Some(label) if label.name.start == 0 => Destination::at(id, code, 0),
            _ => Destination { code: id, target: 0, label: None },
        };
        self.enter_code(destination, invocation)
    }

    fn class_name(&self, slot: Slot) -> Result<Value> {
        if !self.locals.node(slot).value.is_defined() && self.locals.name(slot) == THIS {
            return Err(NOCLASS.because("there is no current class: .. works only inside a class method"));
        }
        let value = self.value(slot)?;
        match value.as_object() {
            Some(object) => Ok(object.class.into()),
            None => Ok(value.clone()),
        }
    }

    fn call_parameter(&mut self, mut class: Value, name: &Value, required: bool, invocation: Invocation) -> Result<()> {
        if !objectscript::is_class(&class.text()) {
            let lineage = self.class(&class.text())?;
            if let Some(destination) = self.find_member(&lineage, |code| code.parameter(&name.text())) {
                return self.enter_member(&lineage, destination, invocation);
            }
            class = lineage.name.clone();
        }
        if required {
            let message = format!("the class {class} has no parameter {name}");
            return Err(NOPARAMETER.because(message).with_subject(format!("*{name},{class}")));
        }
        self.call_native(invocation, |_| Ok(Value::EMPTY))
    }

    pub(in crate::vm) fn call_class(&mut self, class: Value, name: &[u8], invocation: Invocation) -> Result<()> {
        if objectscript::is_class(&class.text()) {
            return self.call_native(invocation, |call| objectscript::call_class_method(&class.text(), name, call));
        }
        let lineage = self.class(&class.text())?;
        if let Some(destination) = self.find_member(&lineage, |code| code.method(name)) {
            return self.enter_member(&lineage, destination, invocation);
        }
        if name == b"%ClassName" {
            let class = lineage.name.text();
            return self.call_native(invocation, |call| Ok(objectscript::class_name(&class, call.is_true(0)?)));
        }
        let subject = format!("*{},{}", BStr::new(name), lineage.name);
        Err(self.missing_method(&lineage, name).with_subject(subject))
    }

    #[cold]
    fn missing_method(&self, lineage: &Lineage, name: &[u8]) -> Fault {
        let (class, method) = (&lineage.name, BStr::new(name));
        let codes = || lineage.codes.iter().map(|&id| self.routines.code(id));
        let mut unsupported =
            codes().filter_map(|code| code.source.class.as_ref()).flat_map(|class| &class.unsupported);
        let kind = match unsupported.find(|(member, _)| member == method) {
            Some((_, kind)) => kind,
            None if name.starts_with(b"%") => "for instances or persistence",
            None => {
                return NOMETHOD
                    .because(format!("the class {class} has no method {method}"))
                    .suggesting(name, codes().flat_map(|code| code.by_name.keys()));
            }
        };
        code::UNIMPLOP.because(format!(
            "{class}.{method} is {kind}, which is not supported: only class methods in ObjectScript run"
        ))
    }

    /// In the first class of a lineage that has it.
    fn find_member(&self, lineage: &Lineage, find: impl Fn(&Code) -> Option<Index>) -> Option<Destination> {
        for &id in &lineage.codes {
            let code = self.routines.code(id);
            if let Some(label) = find(code) {
                return Some(Destination::at(id, code, label));
            }
        }
        None
    }

    fn enter_member(&mut self, lineage: &Lineage, destination: Destination, invocation: Invocation) -> Result<()> {
        self.enter_code(destination, invocation)?;
        let this = self.locals.variable(THIS);
        self.locals.hide(this);
        self.locals.store(this, lineage.name.clone());
        Ok(())
    }
}
