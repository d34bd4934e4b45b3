//! The host's functions, and objects in its hands.

use std::sync::Arc;

use crate::builtins::objectscript::{self, INVALIDOREF};
use crate::compile::PropertySite;
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Object, Value};
use crate::vm::Machine;
use crate::vm::control::{Ending, Invocation};

/// Each takes the host's own stack, which may be small, and whose use is not known here.
const DEEPEST_CALLS: usize = 200;

type Plain = dyn FnMut(&[&Value]) -> Result<Value> + Send;
type Reentrant = dyn Fn(&mut Machine, Vec<Value>) -> Result<Value> + Send + Sync;

pub enum HostFunction {
    Plain(Box<Plain>),
    /// It is given the machine, and so may be called again before it returns.
    Reentrant(Arc<Reentrant>),
}

impl Machine {
    pub(super) fn call_host(&mut self, name: &Value, invocation: Invocation) -> Result<()> {
        // It may write to the same output, or take long.
        self.publish()?;
        let functions = &mut self.objects.host_functions;
        let actuals = self.locals.actuals(invocation.base).map(|(value, _)| value);
        let actuals: Vec<_> = actuals.inspect(|value| self.context.note_scan(value)).collect();
        let mut result = match functions.get_mut(&*name.text()) {
            Some(HostFunction::Plain(function)) => function(&actuals),
            Some(HostFunction::Reentrant(function)) => {
                let (function, values) = (function.clone(), actuals.into_iter().cloned().collect());
                self.lend_to(&*function, values, invocation.base)
            }
            None => Err(code::ZCRTENOTF
                .because(format!("the host has no function {name}"))
                .suggesting(&name.text(), functions.keys())),
        };
        if let Err(fault) = &mut result {
            // The error may have come from another engine.
            fault.thrown.take_if(|thrown| thrown.downcast_ref().is_some_and(|thrown| self.is_foreign(thrown)));
        }
        let result = result.and_then(|value| self.admit(value));
        self.finish_native(invocation, result)
    }

    fn lend_to(&mut self, function: &Reentrant, values: Vec<Value>, base: usize) -> Result<Value> {
        if self.host.depth() >= DEEPEST_CALLS {
            return Err(code::STACKCRIT.because("host functions nest deeper than the limit of 200 levels"));
        }
        let mark = self.locals.mark();
        let mut references: Vec<_> = self.locals.actuals(base).map(|(_, cell)| cell).collect();
        for (index, reference) in references.iter_mut().enumerate() {
            let Some(cell) = *reference else { continue };
            let formal = self.locals.variable(format!("$argument{}", index + 1).as_bytes());
            self.locals.hide(formal);
            self.locals.bind_to_cell(formal, cell);
            *reference = Some(formal);
        }
        let dialect = std::mem::replace(&mut self.context.dialect, self.host.dialect);
        self.host.enter(references);
        let result = function(self, values);
        let stop = self.host.leave();
        self.context.dialect = dialect;
        self.locals.restore(mark);
        stop.map_or(Ok(()), Err)?;
        // The function may have swallowed a conflict.
        self.check_restart().and(result)
    }

    fn is_foreign(&self, value: &Value) -> bool {
        value.as_object().is_some_and(|object| !self.owns(object))
    }

    fn owns(&self, object: &Object) -> bool {
        match object.as_instance() {
            Some(instance) => self.objects.class_of(instance).is_ok(),
            None => object.is_from(self.context.holders.maker()),
        }
    }

    /// Takes a value from the host. No object is ever shared with another engine.
    #[inline(always)]
    pub fn admit(&self, value: Value) -> Result<Value> {
        if value.as_object().is_some() { self.admit_object(value) } else { self.context.checked(value) }
    }

    #[inline(never)]
    fn admit_object(&self, object: Value) -> Result<Value> {
        if self.is_foreign(&object) { objectscript::copy_from_other_engine(&object, &self.context) } else { Ok(object) }
    }

    /// Fails unless the value is one of this engine's objects.
    pub fn check_receiver_of_host(&self, value: &Value) -> Result<()> {
        match value.as_object() {
            None => Err(INVALIDOREF.because("the value is not an object")),
            Some(object) if !self.owns(object) => Err(objectscript::of_other_engine(object)),
            Some(_) => Ok(()),
        }
    }

    /// Whether a name that is used without parentheses is to be taken for a method's. A built-in object has no list of
    /// its methods, so there it is any name with `%` and any that is no property's.
    pub fn names_method(&mut self, object: &Value, name: &[u8]) -> Result<bool> {
        if objectscript::built_in_class(object).is_some() {
            let property = objectscript::get_property(object, name, &self.context);
            return Ok(name.starts_with(b"%") || property.is_err_and(|fault| fault.is(&objectscript::NOPROPERTY)));
        }
        let class = self.class_for(object)?;
        Ok(self.find_method(class, name)?.is_some())
    }

    /// Reads a property as a script would, through any accessor; or sets it, if a value is given.
    pub fn run_property(&mut self, object: Value, name: &[u8], value: Option<Value>) -> Ending {
        self.run_entered(Vec::new(), Dialect::ObjectScript, |machine, invocation| {
            let is_set = value.is_some();
            let slots = [b"$object", b"$member", b"$stored"].map(|name| machine.locals.variable(name));
            let [receiver, member, stored] = slots;
            machine.locals.store(receiver, object);
            machine.locals.store(member, Value::string(name));
            machine.locals.store(stored, value.unwrap_or_default());
            let site = PropertySite { receiver, name: member, ..PropertySite::default() };
            let entered =
                if is_set { machine.set_property(&site, stored) } else { machine.get_property(&site, invocation.to) };
            for slot in slots {
                machine.locals.kill(slot);
            }
            entered
        })
    }
}
