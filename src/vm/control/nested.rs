//! Calling M from Rust in the middle of an instruction, and coming back with its result.
//!
//! A barrier frame stands for the Rust caller. Until the call ends, nothing can end a frame at or below it: an error
//! that no trap above takes is given to the caller, and goes on from there.

use super::errors::repeated;
use super::transaction::Restarted;
use super::{HALTED, Invocation, Kind};
use crate::compile::{ABSENT, Fragment, Slot};
use crate::fault::Result;
use crate::meter;
use crate::value::Value;
use crate::vm::Machine;

impl Machine {
    /// Runs what `enter` enters, with these actuals. The result is undefined if there is none.
    pub(in crate::vm) fn call_nested(
        &mut self,
        actuals: impl IntoIterator<Item = Value>,
        enter: impl FnOnce(&mut Machine, Invocation) -> Result<()>,
    ) -> Result<Value> {
        crate::stack::require_room()?;
        let (dialect, floor, count) = (self.dialect(), self.control.floor, self.control.frames.len());
        let naked = self.references.last_global().clone();
        let nothing = self.fragment(b"", Fragment::Commands, dialect);
        if count == 0 {
            self.push_host_frame(nothing, -1);
        }
        let live = self.routines.code(self.control.top().code).temporaries;
        let mut result = self.push_frame(Kind::Barrier, nothing, 0, live, ABSENT).map(|()| Value::UNDEFINED);
        // The result of an outer call may be waiting there.
        let to = self.locals.variable(b"$nested");
        let waiting = self.locals.take(to);
        if result.is_ok() {
            // It is no level to the program.
            self.control.top_mut().level -= 1;
            self.control.floor = self.control.frames.len();
            result = crate::stack::deeper(|| self.run_above_floor(actuals, to, enter));
        }
        self.control.floor = floor;
        self.unwind(count);
        self.locals.store(to, waiting);
        self.references.restore_last_global(naked);
        self.context.dialect = dialect;
        result
    }

    fn run_above_floor(
        &mut self,
        actuals: impl IntoIterator<Item = Value>,
        to: Slot,
        enter: impl FnOnce(&mut Machine, Invocation) -> Result<()>,
    ) -> Result<Value> {
        let base = self.locals.mark();
        for actual in actuals {
            self.locals.push_actual(actual);
        }
        if let Err(fault) = enter(self, Invocation { base, has_actuals: self.locals.mark() > base, live: 0, to }) {
            self.locals.drop_actuals(base);
            return Err(fault);
        }
        let mut outcome = self.run_frames();
        while let Err(fault) = outcome {
            if fault.is(&HALTED) || meter::is_final(&fault) {
                return Err(fault);
            }
            let resumed = match self.restart_if_doomed() {
                Restarted::Here(restarted) => restarted,
                Restarted::ByCaller => return Err(fault),
                Restarted::No if self.catch(fault) => self.context.meter.spend(16),
                Restarted::No => return Err(repeated()),
            };
            outcome = resumed.and_then(|()| self.run_frames());
        }
        Ok(self.locals.take(to))
    }
}
