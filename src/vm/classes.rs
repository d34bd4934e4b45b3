//! Calls of class methods, of the methods of built-in objects, and of the host's functions.

use std::sync::Arc;

use bstr::BStr;
use foldhash::HashMap;

use super::Machine;
use super::call::{Destination, Invocation};
use super::frame::no_value;
use crate::builtins::Call;
use crate::builtins::objectscript::{self, NOCLASS, NOMETHOD, NOPARAMETER};
use crate::compile::{ABSENT, Callee, Code, Fragment, THIS};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::text::MAX_NESTING;
use crate::value::{Node, Value};

/// For the code that names a class and that name: the class's full name, and the code of it and its ancestors.
pub type Cache = HashMap<(u32, Box<[u8]>), Arc<(Value, Vec<u32>)>>;

impl Machine {
    pub(super) fn call_member(&mut self, callee: &Callee, invocation: Invocation) -> Result<()> {
        match *callee {
            Callee::Function(function) => self.call_native(invocation, function),
            Callee::Method { receiver, name } => {
                let (receiver, name) = (self.value(receiver)?.clone(), self.value(name)?.clone());
                self.call_native(invocation, |call| objectscript::call_method(&receiver, &name.text(), call))
            }
            Callee::Host(name) => {
                let (name, mut functions) = (self.value(name)?.clone(), std::mem::take(&mut self.host_functions));
                let called = match functions.get_mut(&*name.text()) {
                    Some(function) => self
                        .with_devices(|devices, scope| devices.flush(scope))
                        .and_then(|()| self.globals.pause(&self.context.meter))
                        .and_then(|()| self.call_native(invocation, |call| function(call.arguments))),
                    None => Err(code::ZCRTENOTF
                        .because(format!("the host has no function {name}"))
                        .suggesting(&name.text(), functions.keys())),
                };
                self.host_functions = functions;
                called
            }
            Callee::Xecute(text) => {
                let text = self.value(text)?.clone();
                let code = self.fragment(&text.text(), Fragment::Commands, Dialect::ObjectScript);
                let start = self.codes.get(code).labels.first().filter(|label| label.name.start == 0);
                let (target, label) = start.map_or((0, None), |label| (label.target, Some(0)));
                self.enter_code(Destination { code, target, label }, invocation)
            }
            Callee::ClassMethod { class, name } => {
                self.call_class(self.class_name(class)?, &self.value(name)?.clone().text(), invocation)
            }
            Callee::Parameter { class, name, required } => {
                let (class, name) = (self.class_name(class)?, self.value(name)?.clone());
                let lineage = if objectscript::is_class(&class.text()) {
                    Arc::new((class, Vec::new()))
                } else {
                    self.class(&class.text())?
                };
                let label = |code: &Code| {
                    code.label(
                        code.source
                            .class
                            .as_ref()?
                            .parameters
                            .iter()
                            .position(|other| other.as_bytes() == &*name.text())?
                            .to_string()
                            .as_bytes(),
                    )
                };
                if !self.enter_member(&lineage, label, invocation)? {
                    if required {
                        return Err(NOPARAMETER
                            .because(format!("the class {} has no parameter {name}", lineage.0))
                            .with_subject(format!("*{name},{}", lineage.0)));
                    }
                    self.call_native(invocation, |_| Ok(Value::EMPTY))?;
                }
                Ok(())
            }
            Callee::Label(_) | Callee::Entry(_) => Ok(()),
        }
    }

    fn class_name(&self, slot: crate::compile::Slot) -> Result<Value> {
        if !self.node(slot).value.is_defined() && self.symbols.name(slot) == Some(THIS) {
            return Err(NOCLASS.because("there is no current class: .. works only inside a class method"));
        }
        self.value(slot).map(|value| value.as_object().map_or_else(|| value.clone(), |object| object.class.into()))
    }

    pub(super) fn call_class(&mut self, class: Value, name: &[u8], invocation: Invocation) -> Result<()> {
        if objectscript::is_class(&class.text()) {
            return self.call_native(invocation, |call| objectscript::call_class_method(&class.text(), name, call));
        }
        let lineage = self.class(&class.text())?;
        if self.enter_member(&lineage, |code| code.label(name).filter(|_| !name[0].is_ascii_digit()), invocation)? {
            return Ok(());
        }
        let (class, method) = (&lineage.0, BStr::new(name));
        if name == b"%ClassName" {
            return self.call_native(invocation, |call| Ok(objectscript::class_name(&class.text(), call.is_true(0)?)));
        }
        let codes = || lineage.1.iter().map(|&id| self.codes.get(id));
        let unsupported = codes()
            .filter_map(|code| code.source.class.as_ref())
            .flat_map(|class| &class.unsupported)
            .find(|member| member.0 == method);
        Err(match unsupported
            .map(|member| member.1)
            .or(name.starts_with(b"%").then_some("for instances or persistence"))
        {
            Some(kind) => code::UNIMPLOP.because(format!(
                "{class}.{method} is {kind}, which is not supported: only class methods in ObjectScript run"
            )),
            None => NOMETHOD
                .because(format!("the class {class} has no method {method}"))
                .suggesting(name, codes().flat_map(|code| code.by_name.keys())),
        }
        .with_subject(format!("*{method},{class}")))
    }

    /// Enters the first class of a lineage that has the member, and tells whether one has.
    fn enter_member(
        &mut self,
        lineage: &(Value, Vec<u32>),
        label: impl Fn(&Code) -> Option<u32>,
        invocation: Invocation,
    ) -> Result<bool> {
        let Some((code, label)) = lineage.1.iter().find_map(|&id| Some((id, label(self.codes.get(id))?))) else {
            return Ok(false);
        };
        let target = self.codes.get(code).labels[label as usize].target;
        self.enter_code(Destination { code, target, label: Some(label) }, invocation)?;
        let this = self.variable(THIS);
        self.hide(this);
        self.store(this, lineage.0.clone());
        Ok(true)
    }

    fn class(&mut self, name: &[u8]) -> Result<Arc<(Value, Vec<u32>)>> {
        let key = (self.top().routine, Box::from(name));
        if let Some(lineage) = self.classes.get(&key) {
            return Ok(lineage.clone());
        }
        let missing = || {
            let reason = if name.starts_with(b"%") {
                "is not one that mlite has built in"
            } else {
                "is not in any of the routine folders"
            };
            NOCLASS
                .because(format!("the class {} {reason}", BStr::new(name)))
                .with_subject(format!("*{}", BStr::new(name)))
        };
        let (mut pending, mut codes) = (vec![self.class_seen_from(key.0, name)?.ok_or_else(missing)?], Vec::new());
        while let Some(id) = pending.pop().filter(|_| codes.len() < MAX_NESTING) {
            if !codes.contains(&id) {
                codes.push(id);
                let source = self.codes.get(id).source.clone();
                // An ancestor that is not here, such as %RegisteredObject, has no class methods to give.
                for parent in source.class.iter().flat_map(|class| class.extends.iter().rev()) {
                    pending.extend(self.class_seen_from(id, parent.as_bytes())?);
                }
            }
        }
        let lineage = Arc::new((self.codes.get(codes[0]).source.name.as_str().into(), codes));
        self.classes.insert(key, lineage.clone());
        Ok(lineage)
    }

    /// A name without a package is looked for in that of the code that uses it, in its imports, and in User.
    fn class_seen_from(&mut self, user: u32, name: &[u8]) -> Result<Option<u32>> {
        let source = self.codes.get(user).source.clone();
        let own = source.name.rsplit_once('.').map(|(package, _)| package).filter(|_| source.class.is_some());
        let packages = own
            .into_iter()
            .chain(source.class.iter().flat_map(|class| &class.imports).map(String::as_str))
            .chain(["User"]);
        let qualified =
            packages.filter(|_| !name.contains(&b'.')).map(|package| [package.as_bytes(), b".", name].concat());
        qualified.chain([name.to_vec()]).find_map(|name| self.try_class(&name).transpose()).transpose()
    }

    /// Calls Rust with the actuals. Those passed by reference are its variables as well.
    fn call_native(&mut self, invocation: Invocation, function: impl FnOnce(&mut Call) -> Result<Value>) -> Result<()> {
        let (mut values, mut variables, mut cells) = (Vec::new(), Vec::<(usize, Node)>::new(), Vec::new());
        for (index, actual) in self.saved[invocation.base..].iter().enumerate() {
            let cell = actual.node.value.as_link();
            values.push(cell.map_or(&actual.node, |cell| &self.slots[cell]).value.clone());
            cells.extend(cell.map(|cell| (index, cell)));
        }
        variables.extend(cells.iter().map(|&(index, cell)| (index, std::mem::take(&mut self.slots[cell]))));
        let arguments: Vec<&Value> = values.iter().inspect(|value| self.context.note_scan(value)).collect();
        let mut call = Call {
            variables: &mut variables,
            discarded: invocation.to == ABSENT,
            ..Call::new(&self.context, &arguments)
        };
        let result = function(&mut call).and_then(|value| self.context.checked(value));
        cells.iter().zip(variables).rev().for_each(|(&(_, cell), (_, node))| self.slots[cell] = node);
        self.drop_actuals(invocation.base);
        let written = self.context.output.take();
        if !written.is_empty() {
            self.with_devices(|devices, scope| devices.with_current(|device| device.write(&written, false, scope)))?;
        }
        match result? {
            _ if invocation.to == ABSENT => {}
            value if !value.is_defined() && self.top().level >= 0 => return Err(no_value()),
            value => self.store(invocation.to, value),
        }
        self.take_long_step()
    }
}
