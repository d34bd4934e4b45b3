//! What happens on an error: `$ETRAP`, GT.M's `$ZTRAP`, a device's EXCEPTION, TRY, and ObjectScript's `$ZTRAP`.

use super::errors::repeated;
use super::frames::{Frame, Scoped, Trap};
use super::{Control, Kind};
use crate::compile::{ABSENT, Fragment};
use crate::fault::{Code, Fault, Result, code};
use crate::mode::Dialect;
use crate::syntax::Keyword;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::Destination;

static ZTRAP: Code = Code::own("ZTRAP", "ZTRAP");

/// ObjectScript's `$ZTRAP` at one level.
struct Handler {
    frame: usize,
    entry: Value,
    /// An error in the handler goes to the next one.
    is_running: bool,
}

/// What ObjectScript has to take an error, by its index: among a code's TRY blocks, or among the handlers.
#[derive(Clone, Copy)]
enum Catcher {
    Try(usize),
    Handler(usize),
}

#[derive(Default)]
pub(super) struct Traps {
    current: Trap,
    handlers: Vec<Handler>,
    is_dispatching: bool,
}

impl Traps {
    /// A trap may go beyond the limit on depth, or it could not take that error.
    pub fn is_dispatching(&self) -> bool {
        self.is_dispatching
    }

    /// Takes `$ETRAP` or GT.M's `$ZTRAP` away, until [`Traps::restore`].
    pub fn suspend(&mut self) -> Trap {
        std::mem::take(&mut self.current)
    }

    pub fn restore(&mut self, trap: Trap) {
        self.current = trap;
    }

    pub fn drop_handler(&mut self) {
        self.handlers.pop();
    }

    pub fn heap_size(&self, measure: &mut dyn FnMut(&Value) -> usize) -> usize {
        self.handlers.iter().map(|handler| measure(&handler.entry)).sum()
    }
}

impl Control {
    pub fn has_trap(&self) -> bool {
        !self.traps.current.text.text().is_empty() || !self.traps.handlers.is_empty()
    }

    /// `$ETRAP` or GT.M's `$ZTRAP`.
    pub fn trap(&self, is_ztrap: bool) -> Value {
        let trap = &self.traps.current;
        if trap.is_ztrap == is_ztrap { trap.text.to_text() } else { Value::EMPTY }
    }

    pub fn set_trap(&mut self, text: Value, is_ztrap: bool, dialect: Dialect) {
        let old = &self.traps.current;
        // The trap that is displaced comes back when this level ends.
        if old.is_ztrap != is_ztrap && !old.text.text().is_empty() && !text.is_empty() {
            self.scope(Scoped::Trap(old.clone()));
        }
        self.traps.current = Trap { text, is_ztrap, dialect, level: self.level() };
    }

    pub fn hide_trap(&mut self, is_ztrap: bool) {
        self.scope(Scoped::Trap(self.traps.current.clone()));
        if is_ztrap || self.traps.current.is_ztrap {
            self.traps.current = Trap { is_ztrap, ..Trap::default() };
        }
    }

    /// ObjectScript's `$ZTRAP`.
    pub fn handler(&self) -> Value {
        self.traps.handlers.last().map_or(Value::EMPTY, |handler| handler.entry.clone())
    }

    pub fn set_handler(&mut self, entry: Value) {
        let frame = self.level_index();
        let replaced = self.traps.handlers.pop_if(|handler| handler.frame == frame);
        if replaced.is_none() {
            self.scope(Scoped::Handler);
        }
        self.traps.handlers.push(Handler { frame, entry, is_running: false });
    }

    /// ObjectScript's ZTRAP command. With `passes`, the last error goes on to the next handler.
    pub fn ztrap(&mut self, name: &Value, passes: bool) -> Fault {
        if passes && self.errors.last.is_some() {
            let frame = self.level_index();
            for handler in &mut self.traps.handlers {
                handler.is_running |= handler.frame == frame;
            }
            return repeated();
        }
        let mut fault = ZTRAP.because("the program raised this error with ZTRAP");
        fault.name = Some(format!("Z{}", name.to_string().chars().take(4).collect::<String>()));
        fault
    }
}

impl Machine {
    /// Sets things up to go on in a handler, and tells whether there is one.
    pub(super) fn catch(&mut self, mut fault: Fault) -> bool {
        loop {
            let exception = self.devices.exception_for(&fault);
            if !fault.is(&code::REPEATERROR) || self.control.errors.last.is_none() {
                let is_overflow = fault.is(&code::STACKCRIT);
                let report = self.note_report(fault);
                self.control.errors.record(&report, self.context.dialect);
                self.note_if_lack(&report);
                if self.watch.has_observer() {
                    self.observe_error(&report, exception.is_some() || self.has_handler());
                }
                if exception.is_none() {
                    self.leave_failed_trap(is_overflow);
                }
            }
            self.control.traps.is_dispatching = true;
            let dispatched = self.dispatch(exception);
            self.control.traps.is_dispatching = false;
            match dispatched {
                Ok(is_caught) => return is_caught,
                Err(second) => fault = second,
            }
            self.unwind(self.control.level_index());
        }
    }

    /// Whether any level has code for an error, which may yet pass it on.
    fn has_handler(&self) -> bool {
        let is_trap = |scoped: &Scoped| matches!(scoped, Scoped::Trap(trap) if !trap.text.text().is_empty());
        !self.control.traps.current.text.text().is_empty()
            || self.control.scoped.iter().any(|(_, scoped)| is_trap(scoped))
            || self.find_catcher().is_some()
    }

    /// An error while another is being handled ends the level that was handling it.
    fn leave_failed_trap(&mut self, is_overflow: bool) {
        let Some(index) = self.failed_level(is_overflow).filter(|&index| index >= self.control.floor) else { return };
        if self.find_try().is_some_and(|(frame, _)| frame >= index) {
            return;
        }
        // A lock that cannot be given up stays held, and the error in hand matters more.
        let _ = self.roll_back(0);
        self.unwind(index);
    }

    fn failed_level(&mut self, is_overflow: bool) -> Option<usize> {
        let Control { frames, traps, errors, .. } = &mut self.control;
        let kind = frames.iter().rfind(|frame| frame.kind != Kind::Indirect)?.kind;
        match kind {
            Kind::Interrupt => errors.blame(&code::ERRWZINTR, "$ZINTERRUPT's own code failed"),
            Kind::Action => errors.blame(&code::ERRWZBRK, "the action of ZBREAK or ZSTEP failed"),
            _ => {}
        }
        if !kind.is_trap() {
            return frames.iter().rposition(|frame| frame.is_in_error);
        }
        errors.blame_trap(kind, is_overflow);
        // `$ETRAP` is tried again a level down, and a `$ZTRAP` that fails is given up.
        if kind == Kind::Ztrap
            && traps.current.is_ztrap
            && let Some(origin) = frames.iter().position(|frame| frame.level >= traps.current.level)
        {
            return Some(origin);
        }
        Some(self.control.level_index())
    }

    /// The innermost frame that is in a TRY.
    fn find_try(&self) -> Option<(usize, Catcher)> {
        for (index, frame) in self.control.frames.iter().enumerate().rev() {
            let running = frame.next.wrapping_sub(1);
            let blocks = &self.routines.code(frame.code).handlers;
            if let Some(block) = blocks.iter().position(|block| block.body.contains(&running)) {
                return Some((index, Catcher::Try(block)));
            }
        }
        None
    }

    /// The innermost frame that has a TRY or a handler. At one level, TRY comes first.
    fn find_catcher(&self) -> Option<(usize, Catcher)> {
        let (tried, handlers) = (self.find_try(), &self.control.traps.handlers);
        match handlers.iter().rposition(|handler| !handler.is_running && !handler.entry.is_empty()) {
            Some(index) if tried.is_none_or(|(frame, _)| frame < handlers[index].frame) => {
                Some((handlers[index].frame, Catcher::Handler(index)))
            }
            _ => tried,
        }
    }

    fn dispatch(&mut self, exception: Option<Value>) -> Result<bool> {
        if let Some(code) = exception {
            self.unwind(self.control.level_index() + 1);
            self.run_fragment(Kind::Ztrap, &code.text(), Fragment::Commands, 0, ABSENT)?;
            return Ok(true);
        }
        let catcher = self.find_catcher();
        while let Some(&Frame { level: level @ 0.., .. }) = self.control.frames.last()
            && self.control.frames.len() > self.control.floor
        {
            let trap = self.control.traps.current.clone();
            let has_trap = !trap.text.text().is_empty();
            // A trap comes first only if it was set above the catcher's level, and execution is still there.
            if let Some((frame, catcher)) = catcher
                && (!has_trap || trap.level.min(level) <= self.control.frames[frame].level)
            {
                if frame < self.control.floor {
                    return Ok(false);
                }
                match catcher {
                    Catcher::Try(block) => self.enter_catch(frame, block)?,
                    Catcher::Handler(index) => self.enter_handler(index)?,
                }
                return Ok(true);
            }
            let index = self.control.level_index();
            if self.control.frames[index..].iter().any(|frame| frame.kind == Kind::Prompt) {
                self.prompt_again()?;
                return Ok(true);
            }
            if has_trap {
                self.enter_trap(&trap)?;
                return Ok(true);
            }
            self.unwind(index);
        }
        Ok(false)
    }

    fn enter_trap(&mut self, trap: &Trap) -> Result<()> {
        self.unwind(self.control.level_index() + 1);
        self.control.top_mut().is_in_error = !trap.is_ztrap;
        let code = self.fragment(&trap.text.text(), Fragment::Commands, trap.dialect);
        self.push_frame(if trap.is_ztrap { Kind::Ztrap } else { Kind::Etrap }, code, 0, 0, ABSENT)?;
        // `$ZYERROR` runs before the trap does, but not for an error while another is handled.
        let entry = self.process.changed_memo("ZYERROR").cloned().unwrap_or(Value::EMPTY);
        if entry.is_empty() || self.control.frames.iter().filter(|frame| frame.kind.is_trap()).count() > 1 {
            return Ok(());
        }
        self.run_fragment(Kind::Indirect, &entry.text(), Fragment::Arguments(Keyword::Do), 0, ABSENT)
    }

    fn enter_catch(&mut self, frame: usize, block: usize) -> Result<()> {
        self.unwind(frame + 1);
        let exception = match self.control.errors.last.clone() {
            Some(report) => self.caught(&report.fault, &report.position())?,
            None => Value::EMPTY,
        };
        let block = &self.routines.code(self.control.top().code).handlers[block];
        self.locals.store(block.exception, exception);
        self.control.top_mut().next = block.target;
        self.control.errors.thaw();
        self.settle(None)
    }

    fn enter_handler(&mut self, index: usize) -> Result<()> {
        let handler = &mut self.control.traps.handlers[index];
        handler.is_running = true;
        let (frame, entry) = (handler.frame, handler.entry.clone());
        let Frame { routine, next, .. } = self.control.frames[frame];
        let entry = entry.text();
        // A star asks for the stack to stay as it was at the error.
        let name = match entry.strip_prefix(b"*") {
            Some(name) => name,
            None => {
                self.unwind(frame + 1);
                &entry
            }
        };
        let thrown = match self.control.errors.last.clone() {
            Some(report) => self.thrown(&report.fault)?,
            None => None,
        };
        *self.control.thrown() = thrown.unwrap_or(Value::EMPTY);
        self.control.top_mut().routine = routine;
        let code = self.routines.code(routine);
        let owner = code.procedure_at(next.saturating_sub(1));
        let Some(label) = code.labels.iter().find(|label| label.owner == owner && code.label_name(label) == name)
        else {
            return self.run_fragment(Kind::Indirect, name, Fragment::Arguments(Keyword::Goto), 0, ABSENT);
        };
        self.go_to(Destination { code: routine, target: label.target, label: None });
        Ok(())
    }
}
