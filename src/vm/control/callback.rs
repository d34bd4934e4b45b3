//! What a host function runs, in the middle of the run that called it.
//!
//! It sees that run's variables and shares its limits, but not its traps: an error comes back to the function.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::transaction::left_open;
use super::{Argument, Ending, HALTED, Invocation, Kind};
use crate::fault::{Result, code};
use crate::meter;
use crate::mode::Dialect;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::CodeId;

impl Machine {
    /// Runs commands or an expression, as one more level.
    #[inline(never)]
    pub(super) fn call_back_code(&mut self, dialect: Dialect, code: impl FnOnce(&mut Machine) -> CodeId) -> Ending {
        self.call_back(Vec::new(), dialect, |machine, invocation| {
            let code = code(machine);
            machine.push_frame(Kind::Xecute, code, 0, 0, invocation.to)
        })
    }

    #[inline(never)]
    pub(super) fn call_back(
        &mut self,
        arguments: Vec<Argument>,
        dialect: Dialect,
        enter: impl FnOnce(&mut Machine, Invocation) -> Result<()>,
    ) -> Ending {
        let errors = std::mem::take(&mut self.control.errors);
        let trap = self.control.traps.suspend();
        let level = self.globals.level();
        let floor = self.control.transaction.replace_floor(level);
        let test = self.control.test;
        let (frames_floor, frames) = (self.control.floor, self.control.frames.len());
        // The host's own resolver, writer or store may panic, and the function's caller then goes on.
        let outcome = catch_unwind(AssertUnwindSafe(|| self.enter_callback(arguments, dialect, enter)));
        let (mut result, panic) = match outcome {
            Ok(result) => (result, None),
            Err(panic) => (Ok(Value::UNDEFINED), Some(panic)),
        };
        self.control.floor = frames_floor;
        self.unwind(frames);
        if result.is_ok() && self.globals.level() > level {
            result = Err(left_open("which was rolled back"));
        }
        if result.is_err() {
            // The error in hand matters more than a lock that cannot be given up.
            let _ = self.roll_back(0);
        }
        let ending = self.ending_of(result);
        self.control.test = test;
        self.control.transaction.replace_floor(floor);
        self.control.traps.restore(trap);
        self.control.errors = errors;
        if let Some(panic) = panic {
            resume_unwind(panic);
        }
        ending
    }

    fn enter_callback(
        &mut self,
        arguments: Vec<Argument>,
        dialect: Dialect,
        enter: impl FnOnce(&mut Machine, Invocation) -> Result<()>,
    ) -> Result<Value> {
        if let Some(stop) = self.host.stop() {
            return Err(stop.clone());
        }
        let result = self.call_nested([], |machine, invocation| {
            machine.context.dialect = dialect;
            machine.take_long_step()?;
            let invocation = machine.push_arguments(arguments, invocation.to);
            enter(machine, invocation)
        });
        self.publish().and(result)
    }

    fn ending_of(&mut self, result: Result<Value>) -> Ending {
        let fault = match result {
            Ok(value) => return Ending::Finished(Some(value).filter(Value::is_defined)),
            Err(fault) => fault,
        };
        if fault.is(&HALTED) || meter::is_final(&fault) {
            self.host.stop_with(fault.clone());
        }
        match self.control.errors.last.take() {
            Some(report) if fault.is(&code::REPEATERROR) => Ending::Failed(report),
            _ => Ending::Failed(self.note_report(fault)),
        }
    }
}
