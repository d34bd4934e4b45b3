//! Between faults and exception objects, which are instances of the library's classes or of a user's.

use std::sync::Arc;

use crate::builtins::objectscript::{self, Described, THROW};
use crate::fault::{Fault, Result};
use crate::value::{Object, Value};
use crate::vm::Machine;

const ABSTRACT: &str = "%Exception.AbstractException";
/// A system exception keeps its fault here, so that throwing it again raises the very same.
const FAULT: &[u8] = b"%Fault";
const FIELDS: [&[u8]; 4] = [b"Name", b"Code", b"Location", b"Data"];

impl Machine {
    fn exception_of(&mut self, Described { class, fields }: &Described) -> Result<Value> {
        let class = self.class(class.as_bytes())?;
        let exception = self.instantiate(class)?;
        for (name, value) in FIELDS.iter().zip(fields) {
            if let Some(slot) = self.storage(&exception, name) {
                self.locals.store(slot, value.clone());
            }
        }
        Ok(exception)
    }

    /// The exception that a fault was thrown with, if it was.
    pub(in crate::vm) fn thrown(&mut self, fault: &Fault) -> Result<Option<Value>> {
        let Some(thrown) = &fault.thrown else { return Ok(None) };
        match thrown.downcast_ref::<Described>() {
            Some(described) => self.exception_of(described).map(Some),
            None => Ok(thrown.downcast_ref::<Value>().cloned()),
        }
    }

    /// What CATCH receives: the object that was thrown, or else a new system exception.
    pub(in crate::vm) fn caught(&mut self, fault: &Fault, place: &str) -> Result<Value> {
        if let Some(thrown) = self.thrown(fault)? {
            return Ok(thrown);
        }
        let exception = self.exception_of(&objectscript::describe_fault(fault, place))?;
        if let Some(slot) = self.storage(&exception, FAULT) {
            self.context.objects.set(self.context.objects.get() + 1);
            let holder = Object::new(self.context.objects.get(), "%Fault", self.context.holders.maker(), fault.clone());
            self.locals.store(slot, Value::object(holder));
        }
        Ok(exception)
    }

    /// What `THROW exception` raises.
    pub(in crate::vm) fn fault_for(&self, exception: &Value) -> Fault {
        let instance = exception.as_object().and_then(Object::as_instance);
        let class = instance.and_then(|instance| self.objects.class_of(instance).ok());
        let Some(class) = class.filter(|&class| self.objects.extends_named(class, ABSTRACT)) else {
            return THROW.because("THROW needs an exception object");
        };
        let field =
            |name| self.storage(exception, name).map_or(Value::EMPTY, |slot| self.locals.node(slot).value.clone());
        let original = field(FAULT).as_object().and_then(|holder| holder.with(|fault: &mut Fault| fault.clone()));
        let mut fault = original
            .unwrap_or_else(|| objectscript::uncaught(&self.objects.class(class).shape.name, &FIELDS.map(field)));
        fault.thrown = Some(Arc::new(exception.clone()));
        fault
    }
}
