//! What the host starts, and how it ends.

use std::sync::Arc;

use super::transaction::Restarted;
use super::{HALTED, Invocation, Report};
use crate::compile::{ABSENT, Fragment, Slot};
use crate::device::OUTPUTCLOSED;
use crate::fault::{Fault, Result, code};
use crate::meter;
use crate::mode::Dialect;
use crate::syntax::ast::Tree;
use crate::syntax::{Keyword, Source};
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::{CodeId, Destination};

pub enum Ending {
    Finished(Option<Value>),
    Halted(u8),
    Failed(Arc<Report>),
}

pub enum Argument {
    Value(Value),
    /// A local variable.
    Reference(Slot),
}

impl Machine {
    /// From now on a NEW in the host's own commands lasts beyond them.
    pub fn become_interactive(&mut self) {
        self.control.is_interactive = true;
    }

    /// Starts the count towards the limits.
    #[inline]
    pub fn begin(&mut self, dialect: Dialect) {
        self.context.dialect = dialect;
        self.context.meter.start(self.limits.steps, self.limits.time);
        self.census.resume();
        self.globals.locks_mut().begin_run();
    }

    /// Runs commands, or gives the value of an expression.
    pub fn run_text(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> Ending {
        if self.host.is_called() {
            return self.call_back_code(dialect, |machine| machine.fragment(text, fragment, dialect));
        }
        self.begin(dialect);
        let code = self.fragment(text, fragment, dialect);
        self.push_host_frame(code, if fragment == Fragment::Arguments(Keyword::Do) { -1 } else { 0 });
        self.run(Ok(()))
    }

    /// The same where only a value or a fault matters.
    pub(in crate::vm) fn evaluate(
        &mut self,
        text: &[u8],
        fragment: Fragment,
        dialect: Dialect,
    ) -> Result<Option<Value>> {
        match self.run_text(text, fragment, dialect) {
            Ending::Finished(value) => Ok(value),
            Ending::Halted(_) => Ok(None),
            Ending::Failed(report) => Err(report.fault.clone()),
        }
    }

    #[inline]
    pub fn run_program(&mut self, source: &Arc<Source>, tree: &Tree, fragment: Fragment) -> Ending {
        if self.host.is_called() {
            return self.call_back_code(source.dialect, |machine| machine.program(source, tree, fragment));
        }
        self.begin(source.dialect);
        let code = self.program(source, tree, fragment);
        self.push_host_frame(code, 0);
        self.run(Ok(()))
    }

    /// Begins a run in which what the host calls is level 0.
    fn begin_call(&mut self, dialect: Dialect) {
        self.begin(dialect);
        let code = self.fragment(b"", Fragment::Commands, dialect);
        self.push_host_frame(code, -1);
    }

    /// Runs a routine from its first line.
    pub fn run_routine(&mut self, id: CodeId) -> Ending {
        self.begin_call(self.routines.code(id).source.dialect);
        self.control.test = !self.is_objectscript();
        let code = self.routines.code(id);
        let destination = match code.line_entry(code.opening_line()) {
            Some((_, Some(label))) => Destination::at(id, code, label),
            _ => Destination { code: id, target: 0, label: None },
        };
        let invocation = Invocation { base: self.locals.mark(), has_actuals: false, live: 0, to: ABSENT };
        let entered = self.enter_code(destination, invocation);
        self.run(entered)
    }

    /// Calls `label^routine` or `Package.Class.Method`, and gives its value if it has one.
    pub fn run_call(&mut self, entry: &[u8], arguments: Vec<Argument>, dialect: Dialect) -> Ending {
        self.run_entered(arguments, dialect, |machine, invocation| machine.enter_named(entry, invocation))
    }

    /// The same for a method of an object, or of a class that a text names.
    pub fn run_method(&mut self, receiver: Value, name: &[u8], arguments: Vec<Argument>) -> Ending {
        self.run_entered(arguments, Dialect::ObjectScript, |machine, invocation| {
            machine.enter_method(receiver, name, invocation)
        })
    }

    pub(in crate::vm) fn run_entered(
        &mut self,
        arguments: Vec<Argument>,
        dialect: Dialect,
        enter: impl FnOnce(&mut Machine, Invocation) -> Result<()>,
    ) -> Ending {
        if self.host.is_called() {
            return self.call_back(arguments, dialect, enter);
        }
        self.begin_call(dialect);
        let to = self.locals.variable(b"$result");
        let invocation = self.push_arguments(arguments, to);
        let entered = self.context.meter.check_interrupt().and_then(|()| enter(self, invocation));
        if entered.is_err() {
            self.locals.drop_actuals(invocation.base);
        }
        let ending = self.run(entered);
        let value = self.locals.take(to);
        match ending {
            Ending::Finished(_) => Ending::Finished(Some(value).filter(Value::is_defined)),
            other => other,
        }
    }

    pub(super) fn push_arguments(&mut self, arguments: Vec<Argument>, to: Slot) -> Invocation {
        let invocation = Invocation { base: self.locals.mark(), has_actuals: !arguments.is_empty(), live: 0, to };
        for argument in arguments {
            match argument {
                Argument::Value(value) => self.locals.push_actual(value),
                Argument::Reference(slot) => self.locals.push_reference(slot),
            }
        }
        invocation
    }

    fn enter_named(&mut self, entry: &[u8], invocation: Invocation) -> Result<()> {
        let destination = if let Some(caret) = memchr::memchr(b'^', entry) {
            self.find_line(&entry[..caret], None, Some(&entry[caret + 1..]))?
        } else if let Some(dot) = memchr::memrchr(b'.', entry) {
            return self.enter_method(Value::string(&entry[..dot]), &entry[dot + 1..], invocation);
        } else {
            self.find_line(entry, None, None)?
        };
        self.enter_code(destination, invocation)
    }

    #[inline(always)]
    fn run(&mut self, start: Result<()>) -> Ending {
        let start = start.and_then(|()| self.context.meter.check_interrupt());
        if let Some(ending) = self.run_to_end(start) {
            return self.abandon(ending);
        }
        let result = self.control.result.take();
        if let Err(fault) = self.settle(Some((0, ABSENT)))
            && let Some(ending) = self.recover(fault)
        {
            return self.abandon(ending);
        }
        self.census.update();
        self.devices.give_terminals_back();
        match self.publish() {
            Ok(()) => Ending::Finished(Some(result).filter(Value::is_defined)),
            Err(fault) => Ending::Failed(self.note_report(fault)),
        }
    }

    /// Gives how the run ended, unless it finished.
    #[inline(always)]
    pub(super) fn run_to_end(&mut self, start: Result<()>) -> Option<Ending> {
        match start.and_then(|()| self.run_frames()) {
            Ok(()) => None,
            Err(fault) => self.recover(fault),
        }
    }

    /// Goes on after a fault for as long as traps take each one.
    #[cold]
    fn recover(&mut self, mut fault: Fault) -> Option<Ending> {
        loop {
            // No trap may catch these.
            if fault.is(&HALTED) {
                return Some(Ending::Halted(self.control.exit_status));
            }
            if meter::is_final(&fault) || fault.is(&OUTPUTCLOSED) || fault.is(&code::NOPRINCIO) {
                return Some(Ending::Failed(self.note_report(fault)));
            }
            let resumed = match self.restart_if_doomed() {
                Restarted::Here(restarted) => restarted,
                Restarted::ByCaller => return Some(Ending::Failed(self.note_report(fault))),
                Restarted::No if self.catch(fault) => self.context.meter.spend(16),
                Restarted::No => return self.control.errors.last.take().map(Ending::Failed),
            };
            match resumed.and_then(|()| self.run_frames()) {
                Ok(()) => return None,
                Err(next) => fault = next,
            }
        }
    }

    /// Leaves the engine ready for another run, after one that halted or failed.
    #[cold]
    pub(super) fn abandon(&mut self, ending: Ending) -> Ending {
        self.unwind(0);
        self.control.result = Value::UNDEFINED;
        self.control.errors.clear();
        self.devices.give_terminals_back();
        self.context.meter.clear_interrupt();
        self.context.meter.wind_up(self.limits.time);
        let host_writes = self.check_host_writes();
        self.host.has_lost_writes = host_writes.is_err() && matches!(ending, Ending::Failed(_));
        let mut rolled_back = self.roll_back(0);
        // It had no chance to unlock. At a prompt, the person has.
        if matches!(&ending, Ending::Failed(report) if meter::is_limit(&report.fault)) && !self.control.is_interactive {
            rolled_back = rolled_back.and(self.globals.unlock_since_run_began(&self.context.meter));
        }
        self.census.update();
        match (self.publish().and(rolled_back).and(host_writes), ending) {
            (Err(fault), Ending::Halted(_)) => Ending::Failed(self.note_report(fault)),
            (_, ending) => ending,
        }
    }

    /// At exit: rolls back any transaction, stores any trace, releases the locks, and closes the database and the devices.
    pub fn close(&mut self) -> Result<()> {
        self.context.meter.wind_up(self.limits.time);
        let host_writes = self.check_host_writes();
        let traced = self.roll_back(0).and_then(|()| self.end_trace());
        let closed = self.globals.close(&self.context.meter);
        self.context.host.remove_temporaries();
        host_writes.and(traced).and(closed).and(self.with_devices(|devices, scope| devices.finish(scope)))
    }
}
