//! What the machine knows of its host: its dialect, and which of its functions are running.

use super::Machine;
use crate::compile::Slot;
use crate::fault::Fault;
use crate::mode::Dialect;

/// For each argument of a host function, the variable that stands for it if it was passed by reference.
pub type References = Vec<Option<Slot>>;

pub struct Host {
    /// That of its own text.
    pub dialect: Dialect,
    /// Of the HALT that ended the last run.
    pub exit_status: Option<u8>,
    /// Whether a run that failed has rolled back writes of the host's own, and it has yet to be told.
    pub has_lost_writes: bool,
    /// Its functions that have the machine in hand, the innermost last.
    calls: Vec<References>,
    /// A limit or a HALT that the innermost has met. That ends its caller too, whatever it returns.
    stop: Option<Fault>,
}

impl Host {
    pub fn new(dialect: Dialect) -> Host {
        Host { dialect, exit_status: None, has_lost_writes: false, calls: Vec::new(), stop: None }
    }

    /// Whether it acts from inside a run, whose limits then hold for what it does.
    #[inline(always)]
    pub fn is_called(&self) -> bool {
        !self.calls.is_empty()
    }

    pub(super) fn depth(&self) -> usize {
        self.calls.len()
    }

    pub(super) fn enter(&mut self, references: References) {
        self.calls.push(references);
    }

    /// Gives the fault that must end the caller, if there is one.
    pub(super) fn leave(&mut self) -> Option<Fault> {
        self.calls.pop();
        self.stop.take()
    }

    pub(super) fn stop(&self) -> Option<&Fault> {
        self.stop.as_ref()
    }

    pub(super) fn stop_with(&mut self, fault: Fault) {
        self.stop = Some(fault);
    }

    /// The name, from `.1` on, for an argument of the innermost function that was passed by reference.
    pub fn reference_name(&self, index: usize) -> Option<String> {
        self.calls.last()?.get(index)?.map(|_| format!(".{}", index + 1))
    }

    /// The variable that such a name means.
    pub(super) fn reference(&self, name: &[u8]) -> Option<Slot> {
        let number: usize = str::from_utf8(name.strip_prefix(b".")?).ok()?.parse().ok()?;
        *self.calls.last()?.get(number.checked_sub(1)?)?
    }
}

impl Machine {
    /// Comes before work of the host's own. Outside a run only its waits have a limit.
    #[inline]
    pub(super) fn start_errand(&mut self) {
        if !self.host.is_called() {
            self.context.meter.start_errand(self.limits.time);
        }
    }
}
