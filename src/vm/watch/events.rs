//! `$ZINTERRUPT` and `$ZTIMEOUT`: code that runs when something happens outside the program.
//!
//! It runs where a line or a pass of a loop begins, or in the middle of a wait. A wait is broken off for it, and its
//! command is run again afterwards, for the time that is left.

use std::cell::Cell;
use std::time::Duration;

use bstr::ByteSlice;

use super::hook::{Deadline, Turn};
use super::{Moment, Watch};
use crate::compile::Code;
use crate::fault::{Result, code};
use crate::meter::SUMMONED;
use crate::system::clock::Instant;
use crate::value::{Value, number};
use crate::vm::Machine;
use crate::vm::control::Kind;

#[derive(Default)]
pub(super) struct Events {
    /// Whether one has been noticed, and is waiting for a line to begin.
    is_pending: bool,
    /// What `$ZTIMEOUT` runs.
    vector: Vec<u8>,
    has_expired: bool,
    /// Of the wait that is under way.
    deadline: Cell<Option<Deadline>>,
    /// Of the wait that the next instruction goes on with.
    resumed: Cell<Option<Deadline>>,
}

impl Events {
    pub fn is_pending(&self) -> bool {
        self.is_pending
    }

    pub fn resume_wait(&mut self, deadline: Option<Deadline>) {
        self.resumed.set(deadline);
    }

    pub fn forget_wait(&mut self) {
        self.resumed.set(None);
    }
}

impl Watch {
    /// A command's timeout, or what is left of it if the command is being run again.
    pub fn time_to_wait(&self, timeout: Duration) -> Duration {
        if timeout.is_zero() {
            return timeout;
        }
        let now = Instant::now();
        let deadline = self.events.resumed.take().unwrap_or(now + timeout);
        self.events.deadline.set(Some(deadline));
        deadline.saturating_duration_since(now)
    }

    /// `$ZININTERRUPT`.
    pub fn is_in_interrupt(&self) -> bool {
        self.hook.is_in(Kind::Interrupt)
    }
}

impl Machine {
    /// Whether an event has come that the hook does not know of.
    pub(in crate::vm) fn has_new_event(&self) -> bool {
        !self.watch.events.is_pending && self.context.meter.has_event()
    }

    /// The same, and from now on it does know. The loop over instructions must then give way to it.
    pub(in crate::vm) fn notices_event(&mut self) -> bool {
        let is_new = self.has_new_event();
        self.watch.events.is_pending |= is_new;
        self.watch.is_on |= is_new;
        is_new
    }

    /// Starts the code for an event that is due, and tells whether it has.
    pub(super) fn handle_event(&mut self, code: &Code, then: Turn, wait: Option<Deadline>) -> Result<bool> {
        self.watch.events.is_pending = false;
        if self.context.meter.take_signal() && self.interrupt(code, then, wait)? {
            return Ok(true);
        }
        if !self.context.meter.take_alarm() {
            return Ok(false);
        }
        self.watch.events.has_expired = true;
        if self.watch.events.vector.is_empty() {
            return Err(code::ZTIMEOUT.because("the time that $ZTIMEOUT allowed has passed"));
        }
        self.start_action(code, Kind::Xecute, &Value::string(&self.watch.events.vector), then, wait)?;
        Ok(true)
    }

    /// As in GT.M, it is dropped while another is being handled, and so as not to end the program if its code is bad.
    fn interrupt(&mut self, code: &Code, then: Turn, wait: Option<Deadline>) -> Result<bool> {
        let action = self.process.memo("ZINTERRUPT");
        if self.watch.is_in_interrupt() || action.is_empty() || self.check_commands(&action.text()).is_err() {
            return Ok(false);
        }
        self.start_action(code, Kind::Interrupt, &action, then, wait)?;
        Ok(true)
    }

    /// After TCOMMIT or TROLLBACK: `$ZTEXIT` asks for an interrupt when the outermost transaction ends.
    #[inline]
    pub(in crate::vm) fn interrupt_after_transaction(&mut self, code: &Code) -> Result<()> {
        if let Some(condition) = self.process.changed_memo("ZTEXIT")
            && self.globals.level() == 0
            && number::is_true(condition, self.dialect())?
        {
            self.interrupt(code, Turn::Event, None)?;
        }
        Ok(())
    }

    /// Runs an instruction of `code` that may wait, and that can be run again if its wait is broken off.
    #[inline]
    pub(in crate::vm) fn waiting(
        &mut self,
        code: &Code,
        command: impl FnOnce(&mut Machine) -> Result<()>,
    ) -> Result<()> {
        self.watch.events.deadline.set(None);
        self.context.meter.set_summonable(true);
        let outcome = command(self);
        self.context.meter.set_summonable(false);
        match outcome {
            Err(fault) if fault.is(&SUMMONED) => self.break_off_wait(code),
            other => other.and_then(|()| self.globals.notice_lost_locks()),
        }
    }

    #[cold]
    fn break_off_wait(&mut self, code: &Code) -> Result<()> {
        // The device has not failed.
        self.devices.take_exception();
        let Some((_, next)) = self.control.place() else { return Ok(()) };
        let deadline = self.watch.events.deadline.take();
        self.control.note_place(next - 1);
        self.tell_observer(Moment::Wait).inspect_err(|_| self.control.note_place(next))?;
        let is_handled =
            self.handle_event(code, Turn::Done, deadline).inspect_err(|_| self.control.note_place(next))?;
        if !is_handled {
            self.resume_at_once(deadline);
        }
        Ok(())
    }

    /// `$ZTIMEOUT`.
    pub(in crate::vm) fn timeout(&self) -> Result<Value> {
        let Events { vector, has_expired, .. } = &self.watch.events;
        let seconds = match self.context.meter.time_to_alarm() {
            Some(left) => {
                number::Decimal { significand: left.as_millis() as i64, exponent: -3 }.to_value(self.dialect())?
            }
            None => Value::integer(if *has_expired { 0 } else { -1 }),
        };
        if vector.is_empty() { Ok(seconds) } else { Ok([&*seconds.text(), b":", vector].concat().into()) }
    }

    /// `SET $ZTIMEOUT="seconds:commands"`, where either part may be left out.
    pub(in crate::vm) fn set_timeout(&mut self, text: &[u8]) -> Result<()> {
        let mut seconds = text;
        if let Some((before, vector)) = text.split_once_str(":") {
            self.check_commands(vector)?;
            self.watch.events.vector = vector.to_vec();
            seconds = before;
        }
        if !seconds.is_empty() {
            let seconds = number::to_double(&Value::string(seconds), self.dialect())?;
            self.watch.events.has_expired = false;
            self.context.meter.set_alarm(Duration::try_from_secs_f64(seconds.min(1e9)).ok());
        }
        Ok(())
    }
}
