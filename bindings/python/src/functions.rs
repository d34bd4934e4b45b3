//! Python functions that M calls.

use mlite::Value;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyWeakrefReference};

use crate::access::{Access, Core, Thrown};
use crate::callbacks::Role;
use crate::context::Context;
use crate::convert::{from_value, from_values, node_class, to_value};
use crate::errors::is_final;

pub struct Function {
    /// Weak, since the core owns this.
    pub core: Py<PyWeakrefReference>,
    pub role: Role,
    pub takes_context: bool,
}

impl Function {
    pub fn call(&self, context: &mut mlite::Context<'_>, values: &[Value]) -> mlite::Result<Value> {
        let mut must_stop = false;
        let outcome = Python::try_attach(|python| {
            let core = self.core.bind(python).upgrade_as::<Core>().ok()??;
            let outcome = if self.takes_context {
                self.call_with_context(&core, context, values)
            } else {
                self.call_plainly(&core, values).map_err(Thrown::from)
            };
            Some(outcome.map_err(|Thrown { exception, error }| {
                must_stop = is_final(python, &exception);
                if must_stop {
                    core.get().callbacks.stop_with(exception);
                    core.get().interrupt.interrupt();
                } else {
                    core.get().callbacks.note_cause(exception);
                }
                error
            }))
        });
        if must_stop {
            // An interrupt that is met here ends the calling script at once, past all its traps.
            context.exec("")?;
        }
        outcome.flatten().unwrap_or_else(|| Err(mlite::Error::host("the engine is closing")))
    }

    fn invoke(&self, core: &Bound<'_, Core>, arguments: Vec<Py<PyAny>>) -> PyResult<Value> {
        let python = core.py();
        let result = core.get().callbacks.get(python, &self.role)?.call1(PyTuple::new(python, arguments)?)?;
        if result.is_none() { Ok(Value::default()) } else { to_value(&result) }
    }

    fn call_plainly(&self, core: &Bound<'_, Core>, values: &[Value]) -> PyResult<Value> {
        self.invoke(core, from_values(core.py(), &Access::to(core.clone().unbind()), values)?)
    }

    fn call_with_context(
        &self,
        core: &Bound<'_, Core>,
        context: &mut mlite::Context<'_>,
        values: &[Value],
    ) -> Result<Value, Thrown> {
        let python = core.py();
        core.get().numbering(|call| {
            let access = Access { call: Some(call), ..Access::to(core.clone().unbind()) };
            let given = Py::new(python, Context { access })?;
            let mut arguments = vec![given.clone_ref(python).into_any()];
            for (index, value) in values.iter().enumerate() {
                arguments.push(match context.reference(index) {
                    Some(name) => node_class(python)?.call1((&given, name))?.unbind(),
                    None => from_value(python, &given.get().access, value)?,
                });
            }
            core.get().lend(python, context, || self.invoke(core, arguments))
        })
    }
}
