//! The one hook: running an instruction at a time, and starting an action where a line begins.
//!
//! An action is M code, so it runs in a frame above the one that it pauses. When that frame ends, the hook goes on with
//! the watchers that have not yet had their turn at that line.

use super::{Moment, Watch};
use crate::compile::{Code, Instruction, Target};
use crate::fault::Result;
use crate::system::clock::Instant;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::control::Kind;
use crate::vm::routines::{CodeId, Shelf};

/// When a wait's timeout ends.
pub(super) type Deadline = Instant;

/// The watchers, in the order of their turns.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Turn {
    Event,
    /// It comes before a breakpoint, so that a ZSTEP in the breakpoint's action ends at a later line.
    Step,
    Breakpoint,
    Trace,
    /// All have had theirs.
    Done,
}

/// A frame that is waiting for an action to end.
#[derive(Clone, Copy)]
struct Pause {
    /// The count of frames up to and with it.
    frames: usize,
    place: (CodeId, Target),
    level: i32,
    kind: Kind,
    /// The turn to go on with.
    then: Turn,
    /// What is left of the wait that it was in.
    wait: Option<Deadline>,
}

#[derive(Default)]
pub(super) struct Hook {
    pauses: Vec<Pause>,
    /// The one whose action has just ended.
    resuming: Option<Pause>,
    /// Nothing but [`Instruction::Pause`], for the loop to find wherever it goes next.
    stops: Vec<Instruction>,
    /// Whether the last instruction went back to the top of a loop in its own line, which does not begin the line anew.
    is_repeating: bool,
}

impl Hook {
    pub fn is_resuming(&self) -> bool {
        self.resuming.is_some()
    }

    pub fn is_in(&self, kind: Kind) -> bool {
        self.pauses.iter().any(|pause| pause.kind == kind)
    }

    /// The level that ZBREAK or ZSTEP has paused, if one has.
    pub fn paused_level(&self) -> Option<i32> {
        self.pauses.iter().rfind(|pause| pause.kind == Kind::Action).map(|pause| pause.level)
    }

    /// VIEW "BREAKMSG" has a bit for a BREAK in the program, in ZBREAK's action and in ZSTEP's.
    pub fn message_bit(&self) -> i64 {
        match self.pauses.last() {
            Some(Pause { then: Turn::Trace, .. }) => 2,
            Some(Pause { then: Turn::Breakpoint, .. }) => 8,
            _ => 1,
        }
    }
}

impl Watch {
    /// Whether the frame at `index` is waiting for an action to end.
    pub fn has_paused(&self, index: usize) -> bool {
        self.hook.pauses.binary_search_by_key(&(index + 1), |pause| pause.frames).is_ok()
    }

    /// A frame that needed tidying has ended, and `frames` are left.
    pub fn note_end(&mut self, frames: usize) {
        if let Some(pause) = self.hook.pauses.pop_if(|pause| pause.frames == frames) {
            self.hook.resuming = Some(pause);
            self.is_on = true;
        }
    }
}

impl Machine {
    /// Runs from `next` for one instruction or, if nothing cares about this code, until it is left.
    #[cold]
    #[inline(never)]
    pub(in crate::vm) fn run_watched(&mut self, shelf: &Shelf, id: CodeId, code: &Code, next: Target) -> Result<()> {
        self.forget_stale_breakpoints();
        self.watch.is_on =
            self.watch.cares_about_all_code() || !self.watch.breakpoints.is_empty() || self.watch.has_observer();
        if !self.watch.cares_about(id) && !self.is_observed(code) {
            return self.execute(shelf, (id, code), next, &code.instructions);
        }
        self.context.dialect = code.source.dialect;
        if self.give_turns(id, code, next)? {
            return Ok(());
        }
        let mut stops = std::mem::take(&mut self.watch.hook.stops);
        if stops.len() < code.instructions.len() {
            stops.resize(code.instructions.len(), Instruction::Pause);
        }
        let executed = self.execute(shelf, (id, code), next, &stops[..code.instructions.len()]);
        self.watch.hook.stops = stops;
        self.watch.events.forget_wait();
        self.watch.hook.is_repeating = executed.is_ok() && self.has_repeated(code, next);
        executed
    }

    fn has_repeated(&self, code: &Code, last: Target) -> bool {
        let (Instruction::Loop { target } | Instruction::Repeat { target, .. } | Instruction::Count { target, .. }) =
            code.instructions[last as usize]
        else {
            return false;
        };
        let line_of = |instruction: Target| code.source.line_of(code.spans[instruction as usize].start);
        self.control.place().is_some_and(|(_, next)| next == target)
            && code.loops.contains(&target)
            && line_of(target) == line_of(last)
    }

    /// Tells whether a watcher has started an action.
    fn give_turns(&mut self, id: CodeId, code: &Code, next: Target) -> Result<bool> {
        let mut first = Turn::Event;
        // The action may have gone elsewhere, by GOTO or an error.
        if let Some(pause) = self.watch.hook.resuming.take()
            && pause.frames == self.control.frame_count()
            && pause.place == (id, next)
        {
            first = pause.then;
            self.watch.events.resume_wait(pause.wait);
        }
        let begins_pass = std::mem::take(&mut self.watch.hook.is_repeating);
        let line = if begins_pass { None } else { code.line_begun_at(next) };
        if first == Turn::Event && self.watch.has_observer() {
            let moment = Moment::Instruction { code, line, begins_pass };
            self.tell_observer(moment).inspect_err(|_| self.control.note_place(next + 1))?;
        }
        if first == Turn::Event && (line.is_some() || code.loops.contains(&next)) {
            let then = if line.is_some() { Turn::Step } else { Turn::Done };
            // An error here is that of the instruction that is about to run.
            if self.handle_event(code, then, None).inspect_err(|_| self.control.note_place(next + 1))? {
                return Ok(true);
            }
        }
        self.follow_step();
        let line = line.filter(|_| !code.is_fragment && first < Turn::Done);
        if line.is_some() {
            if first <= Turn::Step
                && let Some(action) = self.take_step_action()
            {
                self.start_action(code, Kind::Action, &action, Turn::Breakpoint, None)?;
                return Ok(true);
            }
            if first <= Turn::Breakpoint
                && let Some(action) = self.watch.breakpoints.pass(id, next)
            {
                self.start_action(code, Kind::Action, &action, Turn::Trace, None)?;
                return Ok(true);
            }
        }
        self.trace_instruction(id, code, next, line);
        Ok(false)
    }

    /// Has the top frame go on with its wait, as if an action had just ended.
    pub(super) fn resume_at_once(&mut self, wait: Option<Deadline>) {
        self.watch.hook.resuming = self.pause(Kind::Action, Turn::Done, wait);
        self.watch.is_on = true;
    }

    fn pause(&self, kind: Kind, then: Turn, wait: Option<Deadline>) -> Option<Pause> {
        let place = self.control.place()?;
        Some(Pause { frames: self.control.frame_count(), place, level: self.control.level(), kind, then, wait })
    }

    /// Pauses the top frame, whose code this is, before its next instruction.
    pub(super) fn start_action(
        &mut self,
        code: &Code,
        kind: Kind,
        action: &Value,
        then: Turn,
        wait: Option<Deadline>,
    ) -> Result<()> {
        let pause = self.pause(kind, then, wait);
        self.enter_action(kind, &action.text(), code.temporaries)?;
        self.watch.hook.pauses.extend(pause);
        Ok(())
    }
}
