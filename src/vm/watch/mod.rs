//! Watching a program: ZBREAK, ZSTEP, VIEW "TRACE", `$ZINTERRUPT`, `$ZTIMEOUT`, the debugger and coverage.
//!
//! Code is compiled with nothing for a watcher. While one cares about the code that is running, the loop over
//! instructions is made to pause after each, and the hook looks at where it has got to. [`Watch`] tells the loop when
//! that is needed. The machine offers the commands and special variables that set a watcher up, and the waits in which
//! an interrupt can be handled.

mod breakpoints;
mod events;
mod examine;
mod hook;
mod observer;
mod steps;
mod trace;

pub use observer::{Moment, Observer};

use super::routines::CodeId;

#[derive(Default)]
pub struct Watch {
    breakpoints: breakpoints::Breakpoints,
    step: Option<steps::Step>,
    trace: Option<Box<trace::Trace>>,
    events: events::Events,
    observer: Option<Box<dyn Observer>>,
    hook: hook::Hook,
    /// How many files `$ZJOBEXAM` has written.
    examinations: u64,
    /// The kinds of BREAK that VIEW "BREAKMSG" has silenced, as bits.
    silenced: i64,
    /// Whether any of the above may need the hook. It is cleared by the hook, once none does.
    is_on: bool,
}

impl Watch {
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn has_observer(&self) -> bool {
        self.observer.is_some()
    }

    fn cares_about_all_code(&self) -> bool {
        self.step.is_some() || self.trace.is_some() || self.events.is_pending() || self.hook.is_resuming()
    }

    fn cares_about(&self, code: CodeId) -> bool {
        self.cares_about_all_code() || self.breakpoints.are_in(code)
    }

    /// VIEW "BREAKMSG".
    pub fn messages(&self) -> i64 {
        !self.silenced & 31
    }

    pub fn set_messages(&mut self, mask: i64) {
        self.silenced = !mask;
    }

    /// Whether a BREAK here says where it is.
    pub fn announces_break(&self) -> bool {
        self.messages() & self.hook.message_bit() != 0
    }
}
