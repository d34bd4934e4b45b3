//! A borrowed engine, and running code in one.

use std::borrow::Cow;

use super::{Error, IntoValue, Program, Result, Value};
use crate::compile::Fragment;
use crate::mode::Dialect;
use crate::syntax::file::{Document, Kind};
use crate::vm::{self, Ending, Machine};

/// An engine on loan: to a host function, to the work of a transaction, or by [`crate::Engine::context`].
///
/// In a host function, code that it runs sees the caller's variables, though not the private ones of an ObjectScript
/// procedure, and counts towards the caller's limits. An error in that code comes back to the function, and not to the
/// caller's traps. But a limit, an interrupt or a HALT ends the caller too, whatever the function returns.
pub struct Context<'a> {
    pub(super) machine: &'a mut Machine,
}

/// An argument of [`crate::Engine::call`]. Anything that converts to a [`Value`] converts to one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Argument {
    /// A value.
    Value(Value),
    /// The local variable of this name, which the callee may change: M's `.name`.
    Reference(String),
}

impl<T: Into<Value>> From<T> for Argument {
    fn from(value: T) -> Argument {
        Argument::Value(value.into())
    }
}

impl std::fmt::Debug for Context<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Context").finish_non_exhaustive()
    }
}

impl Context<'_> {
    #[inline(always)]
    pub(super) fn reborrow(&mut self) -> Context<'_> {
        Context { machine: self.machine }
    }

    /// The value that a run ended with, if any.
    #[inline(always)]
    pub(super) fn outcome(&mut self, ending: Ending) -> Result<Option<Value>> {
        let host = &mut self.machine.host;
        host.exit_status = if let Ending::Halted(status) = ending { Some(status) } else { None };
        self.machine.context.dialect = host.dialect;
        match ending {
            Ending::Finished(value) => Ok(value.map(Value)),
            Ending::Halted(_) => Ok(None),
            Ending::Failed(report) => Err(self.failure(&report)),
        }
    }

    #[cold]
    fn failure(&mut self, report: &vm::Report) -> Error {
        let error = Error::from_report(report);
        if std::mem::take(&mut self.machine.host.has_lost_writes) {
            return error.during("a script had left a transaction open, and the host's writes went with it".into());
        }
        error
    }

    #[inline(always)]
    pub(super) fn value_of(&mut self, ending: Ending) -> Result<Value> {
        match self.outcome(ending)? {
            None if self.machine.host.exit_status.is_some() => Err(Error::halted()),
            value => Ok(value.unwrap_or_default()),
        }
    }

    /// ObjectScript's commands may use macros.
    pub(super) fn preprocessed<'text>(&mut self, text: &'text [u8]) -> Cow<'text, [u8]> {
        if self.machine.host.dialect == Dialect::Gtm || !bstr::ByteSlice::contains_str(text, "$$$") {
            return text.into();
        }
        let document = Document::new(String::new(), Kind::Routine, text.to_vec());
        self.machine.routines.library_mut().source(document, None, &self.machine.context).text.into()
    }

    pub(super) fn actuals(&mut self, arguments: &[Argument]) -> Result<Vec<vm::Argument>> {
        let mut actuals = Vec::with_capacity(arguments.len());
        for argument in arguments {
            actuals.push(match argument {
                Argument::Value(value) => vm::Argument::Value(self.machine.admit(value.0.clone())?),
                Argument::Reference(name) => vm::Argument::Reference(self.machine.host_local(name.as_bytes())?),
            });
        }
        Ok(actuals)
    }

    /// As [`crate::Engine::eval`].
    pub fn eval(&mut self, expression: impl AsRef<[u8]>) -> Result<Value> {
        let dialect = self.machine.host.dialect;
        let ending = self.machine.run_text(expression.as_ref().trim_ascii(), Fragment::Value, dialect);
        self.value_of(ending)
    }

    /// As [`crate::Engine::exec`].
    pub fn exec(&mut self, commands: impl AsRef<[u8]>) -> Result<()> {
        let commands = self.preprocessed(commands.as_ref());
        let ending = self.machine.run_text(&commands, Fragment::Commands, self.machine.host.dialect);
        self.outcome(ending).map(drop)
    }

    /// As [`crate::Engine::run`].
    #[inline]
    pub fn run(&mut self, program: &Program) -> Result<Value> {
        let ending = self.machine.run_program(&program.source, &program.tree, program.fragment);
        self.value_of(ending)
    }

    /// As [`crate::Engine::call`].
    pub fn call(&mut self, entry: &str, arguments: &[Argument]) -> Result<Value> {
        let actuals = self.actuals(arguments)?;
        let ending = self.machine.run_call(entry.as_bytes(), actuals, self.machine.host.dialect);
        self.value_of(ending)
    }

    /// As [`crate::Engine::get`].
    pub fn get(&mut self, name: &str) -> Result<Option<Value>> {
        Ok(self.machine.host_get(name.as_bytes(), &[])?.map(Value))
    }

    /// As [`crate::Engine::set`].
    #[inline(always)]
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<()> {
        Ok(self.machine.host_set(name.as_bytes(), &[], value.into_value()?.0)?)
    }

    /// In a host function, a name for the argument at `index`, from 0, if it was passed by reference.
    ///
    /// Until the function returns, [`Context::variable`] and [`Argument::Reference`] take it as they do any local's.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.register_with_context("sort", |m, _| {
    ///     let name = m.reference(0).ok_or_else(|| mlite::Error::host("pass an array, as .name"))?;
    ///     let mut numbers: Vec<i64> = m.variable(&name).read()?;
    ///     numbers.sort();
    ///     m.variable(&name).write(&numbers)?;
    ///     Ok(numbers.len().into())
    /// });
    /// m.exec("set dose(1)=75,dose(2)=20,count=$&sort(.dose)")?;
    /// assert_eq!(m.eval(r#"count_": "_dose(1)"#)?, "2: 20");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn reference(&self, index: usize) -> Option<String> {
        self.machine.host.reference_name(index)
    }
}
