//! The ways out of a frame: QUIT, the end of a fragment, GOTO, ZGOTO and HALT.

use super::Kind;
use super::errors::repeated;
use super::frames::Frame;
use crate::compile::{ABSENT, CallSite, Callee, Entry, Slot};
use crate::fault::{Code, Fault, Result, code};
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::Destination;

pub static HALTED: Code = Code::own("HALTED", "HALT");

pub fn no_value() -> Fault {
    code::QUITARGREQD.because("the function ended without a value: its QUIT needs one")
}

impl Machine {
    /// The value that a frame ends with. It is moved out of a temporary, since sharing costs two atomic operations.
    #[inline]
    pub(super) fn result(&mut self, from: Slot) -> Result<Value> {
        if !self.locals.raw(from).is_plain() && self.locals.symbols().temporaries().first() == Some(&from) {
            return Ok(self.locals.take(from));
        }
        self.value(from).cloned()
    }

    /// With `returns`, it is ObjectScript's RETURN.
    #[inline(never)]
    pub(in crate::vm) fn quit_in_general(&mut self, from: Slot, returns: bool) -> Result<()> {
        let value = self.optional(from)?.cloned();
        self.quit_with(value, returns)
    }

    #[inline(never)]
    fn quit_with(&mut self, mut value: Option<Value>, returns: bool) -> Result<()> {
        let is_left = |frame: &Frame| frame.kind.is_level() && !(returns && frame.kind == Kind::Block);
        let index = self.control.frames.iter().rposition(is_left).unwrap_or(0);
        let Frame { kind, level, needs_tidying, .. } = self.control.frames[index];
        // The host takes a value or none from what it calls.
        let is_lenient = kind == Kind::Host || level == 0 || index == self.control.floor;
        if self.process.quits_anyway() && !is_lenient {
            value = (kind == Kind::Extrinsic).then(|| value.unwrap_or(Value::EMPTY));
        }
        if value.is_some() && kind != Kind::Extrinsic && !is_lenient && !self.is_objectscript() {
            return Err(code::NOTEXTRINSIC.because("QUIT has a value, but this was not called as a function, with $$"));
        }
        if needs_tidying
            && kind != Kind::Host
            && self.globals.level() > 0
            && !self.is_objectscript()
            && self.control.transaction.first_begun_in(index).is_some()
        {
            return Err(code::TPQUIT.because("QUIT would leave the level that began the open transaction"));
        }
        self.unwind(index + 1);
        if kind == Kind::Host {
            self.control.result = value.clone().unwrap_or_default();
            self.keep_bindings();
        }
        let frame = self.pop_frame();
        if frame.is_in_error && self.control.errors.is_standing() {
            return Err(repeated());
        }
        if frame.to != ABSENT {
            if value.is_none() && !is_lenient {
                return Err(no_value());
            }
            self.locals.store(frame.to, value.unwrap_or_default());
        }
        self.settle(Some((frame.live, frame.to)))
    }

    /// At a prompt, a NEW lasts beyond its line.
    fn keep_bindings(&mut self) {
        if self.control.is_interactive {
            self.control.top_mut().hidden = self.locals.mark() as u32;
            self.control.scoped.clear();
        }
    }

    /// The end of a fragment.
    #[inline]
    pub(in crate::vm) fn end(&mut self, from: Slot) -> Result<()> {
        match self.control.top().kind {
            Kind::Host if from != ABSENT && !self.control.top().is_in_error => {
                self.control.result = self.result(from)?;
                self.keep_bindings();
                self.pop_frame();
            }
            Kind::Indirect => {
                let value = self.result(from)?;
                let to = self.pop_frame().to;
                if to != ABSENT {
                    self.locals.store(to, value);
                }
            }
            Kind::Action => {
                self.pop_frame();
            }
            Kind::Etrap => self.end_etrap()?,
            Kind::Ztrap => self.retry_line(),
            Kind::Prompt => {
                self.pop_frame();
                self.read_at_prompt()?;
            }
            _ => self.quit(from, self.control.top().next)?,
        }
        Ok(())
    }

    fn end_etrap(&mut self) -> Result<()> {
        // As in GT.M, the level's own transactions end with it.
        if !self.is_objectscript()
            && let Some(level) = self.control.transaction.first_begun_in(self.control.level_index())
        {
            self.trollback(Some(level as i64))?;
        }
        let value = self.control.wants_value().then_some(Value::EMPTY);
        self.quit_with(value, false)
    }

    fn retry_line(&mut self) {
        self.pop_frame();
        let frame = self.control.top_mut();
        let lines = &self.routines.code(frame.code).lines;
        let begun = &lines[..lines.partition_point(|line| line.target < frame.next)];
        frame.next = begun.last().map_or(0, |line| line.target);
    }

    pub(in crate::vm) fn goto(&mut self, site: &CallSite) -> Result<()> {
        if let Callee::Entry(entry) = site.callee {
            let destination = self.resolve_site(site, entry)?;
            self.go_to(destination);
        }
        Ok(())
    }

    pub(super) fn go_to(&mut self, destination: Destination) {
        self.unwind(self.control.level_index() + 1);
        let frame = self.control.top_mut();
        frame.code = destination.code;
        frame.routine = destination.code;
        frame.next = destination.target;
    }

    pub(in crate::vm) fn zgoto(&mut self, level: Option<i64>, entry: Option<Entry>) -> Result<()> {
        let current = i64::from(self.control.level()) + 1;
        let mut level = level.unwrap_or(if entry.is_some() { current } else { 1 });
        // A negative level counts down from this one.
        if level < 0 {
            level += current;
        }
        if level < 0 {
            return Err(
                code::ZGOTOLTZERO.because(format!("ZGOTO cannot leave more than the {current} levels there are"))
            );
        }
        if level > current {
            return Err(code::ZGOTOTOOBIG.because(format!("ZGOTO's level is above $ZLEVEL, which is {current}")));
        }
        let destination = entry.map(|entry| self.resolve(entry)).transpose()?;
        if level == 0 && destination.is_none() {
            return Err(self.halt(0));
        }
        let stays = |frame: &Frame| frame.kind.is_level() && i64::from(frame.level) < level.max(1);
        let index = self.control.frames.iter().rposition(stays).unwrap_or(0);
        if index < self.control.floor {
            return Err(code::UNIMPLOP.because("ZGOTO cannot leave code that the system has called, such as %OnClose"));
        }
        // An extrinsic that is cut short gives the empty string.
        let to = self.control.frames.get(index + 1).map_or(ABSENT, |frame| frame.to);
        self.unwind(index + 1);
        if let Some(destination) = destination {
            self.go_to(destination);
        } else if to != ABSENT {
            self.locals.store(to, Value::EMPTY);
        }
        Ok(())
    }

    pub(in crate::vm) fn halt(&mut self, status: i64) -> Fault {
        // A status is one byte, and no failure may come out as success.
        self.control.exit_status = if status != 0 && status as u8 == 0 { u8::MAX } else { status as u8 };
        HALTED.because("the script halted")
    }
}
