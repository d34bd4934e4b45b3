//! A watcher that is written in Rust: the debugger, or coverage.

#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use crate::compile::Code;
use crate::fault::Result;
use crate::vm::{Machine, Report};

#[derive(Clone, Copy)]
pub enum Moment<'a> {
    /// The top frame is about to run an instruction of `code`, which may begin a line of its text or a pass of a loop.
    Instruction { code: &'a Code, line: Option<usize>, begins_pass: bool },
    /// A wait has been broken off. It goes on afterwards.
    Wait,
    /// The program has run BREAK.
    Break,
    /// No frame has ended for it yet.
    Error { report: &'a Report, has_handler: bool },
}

pub trait Observer: Send {
    /// Whether to be told of each instruction of this code, until it is left. `depth` is [`Machine::call_depth`].
    fn cares_about(&mut self, code: &Code, depth: usize) -> bool;

    /// What it has the machine run meanwhile is not observed.
    fn notice(&mut self, machine: &mut Machine, moment: Moment) -> Result<()>;

    /// Whether it stands in for the prompt that BREAK opens.
    fn takes_breaks(&self) -> bool {
        false
    }
}

impl Machine {
    pub fn set_observer(&mut self, observer: Option<Box<dyn Observer>>) {
        self.watch.observer = observer;
        self.watch.is_on = true;
    }

    pub(super) fn is_observed(&mut self, code: &Code) -> bool {
        let Some(observer) = &mut self.watch.observer else { return false };
        observer.cares_about(code, self.control.call_depth())
    }

    /// `None` if no observer takes the BREAK.
    pub(in crate::vm) fn observe_break(&mut self) -> Option<Result<()>> {
        self.watch.observer.as_ref()?.takes_breaks().then(|| self.tell_observer(Moment::Break))
    }

    pub(in crate::vm) fn observe_error(&mut self, report: &Report, has_handler: bool) {
        // An observer that wants the run to end has interrupted it too.
        let _ = self.tell_observer(Moment::Error { report, has_handler });
    }

    #[inline]
    pub(super) fn tell_observer(&mut self, moment: Moment) -> Result<()> {
        let Some(mut observer) = self.watch.observer.take() else { return Ok(()) };
        let outcome = observer.notice(self, moment);
        self.set_observer(Some(observer));
        outcome
    }
}
