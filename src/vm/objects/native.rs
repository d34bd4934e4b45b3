//! Calls from M of what is written in Rust.

use super::classes::ClassId;
use super::natives::{Arguments, Native};
use crate::builtins::{Call, objectscript};
use crate::compile::ABSENT;
use crate::fault::Result;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::control::{Invocation, no_value};

impl Machine {
    /// Calls a method of a class whose objects are Rust's, and tells whether it has that one. Its others are in `library/`.
    pub(super) fn call_built_in(&mut self, receiver: &Value, name: &[u8], invocation: Invocation) -> Result<bool> {
        let Some(class) = objectscript::built_in_class(receiver) else { return Ok(false) };
        match self.with_actuals(invocation, |call| objectscript::call_method(receiver, class, name, call)) {
            Some(result) => self.finish_native(invocation, result).map(|()| true),
            None => Ok(false),
        }
    }

    pub(super) fn call_native_method(
        &mut self,
        native: Native,
        class: ClassId,
        this: Value,
        invocation: Invocation,
    ) -> Result<()> {
        match native {
            Native::New => self.new_instance(class, invocation),
            Native::Builtin(function) => self.call_native(invocation, function),
            Native::Machine(function) => {
                let actuals =
                    self.locals.actuals(invocation.base).map(|(value, array)| (value.clone(), array)).collect();
                let result = function(self, &Arguments { this, class, actuals });
                self.finish_native(invocation, result)
            }
        }
    }

    pub(super) fn call_native(
        &mut self,
        invocation: Invocation,
        function: impl FnOnce(&mut Call) -> Result<Value>,
    ) -> Result<()> {
        let result = self.with_actuals(invocation, function);
        self.finish_native(invocation, result)
    }

    /// Lends the actuals. Those passed by reference are the call's variables as well.
    fn with_actuals<T>(&mut self, invocation: Invocation, function: impl FnOnce(&mut Call) -> T) -> T {
        let mut values = Vec::new();
        let mut lent = Vec::new();
        for (index, (value, array)) in self.locals.actuals(invocation.base).enumerate() {
            self.context.note_scan(value);
            values.push(value.clone());
            if let Some(array) = array {
                lent.push((index, array));
            }
        }
        let mut variables: Vec<_> =
            lent.iter().map(|&(index, array)| (index, self.locals.node_mut(array).take())).collect();
        let arguments: Vec<&Value> = values.iter().collect();
        let result = function(&mut Call {
            variables: &mut variables,
            discarded: invocation.to == ABSENT,
            ..Call::new(&self.context, &arguments)
        });
        // An array that was passed twice was lent the first time, so that one goes back last.
        for ((_, array), (_, node)) in lent.into_iter().zip(variables).rev() {
            *self.locals.node_mut(array) = node;
        }
        result
    }

    pub(super) fn finish_native(&mut self, invocation: Invocation, result: Result<Value>) -> Result<()> {
        self.locals.drop_actuals(invocation.base);
        let written = self.context.output.take();
        if !written.is_empty() {
            self.write_value(written.into())?;
        }
        let value = self.context.checked(result?)?;
        if invocation.to != ABSENT {
            if !value.is_defined() && !self.control.is_host_calling() {
                return Err(no_value());
            }
            self.locals.store(invocation.to, value);
        }
        self.take_long_step()
    }
}
