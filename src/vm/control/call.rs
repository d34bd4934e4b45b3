//! DO and `$$`: passing parameters, and entering a line.

use std::sync::atomic::Ordering::Relaxed;

use super::Kind;
use super::frames::Frame;
use crate::builtins::MAX_ARGUMENTS;
use crate::compile::{ABSENT, Actual, CallSite, Callee, Code, Index, Receiver, Slot, Target};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::value::{Value, number};
use crate::vm::Machine;
use crate::vm::routines::{CodeId, Destination};
use crate::vm::variables::Variable;

/// How a call is made, apart from where it goes.
#[derive(Clone, Copy)]
pub struct Invocation {
    /// The mark at which its actuals start.
    pub base: usize,
    pub has_actuals: bool,
    pub live: u32,
    pub to: Slot,
}

impl Machine {
    /// An argumentless DO.
    #[inline(always)]
    pub(in crate::vm) fn enter_block(&mut self, code: CodeId, target: Target, live: u32) -> Result<()> {
        self.push_frame(Kind::Block, code, target, live, ABSENT)
    }

    #[inline(never)]
    pub(in crate::vm) fn call(&mut self, code: &Code, site: &CallSite, live: u32, to: Slot) -> Result<()> {
        let invocation = Invocation { base: self.locals.mark(), has_actuals: site.actuals.is_some(), live, to };
        let called = self.push_and_enter(code, site, invocation);
        if called.is_err() {
            self.locals.drop_actuals(invocation.base);
        }
        called
    }

    #[inline(always)]
    fn push_and_enter(&mut self, code: &Code, site: &CallSite, invocation: Invocation) -> Result<()> {
        for actual in site.actuals.as_deref().unwrap_or_default() {
            match *actual {
                Actual::Value(slot) => {
                    let value = self.value(slot)?.clone();
                    self.locals.push_actual(value);
                }
                Actual::Reference(place) => self.push_reference(code, place)?,
                Actual::Spread(place) => self.push_spread(code, place)?,
            }
        }
        let (destination, is_fixed) = match site.callee {
            Callee::Label(label) => (Destination::at(self.control.top().code, code, label), true),
            Callee::Entry(entry) => (self.resolve_site(site, entry)?, site.resolved.load(Relaxed) != 0),
            _ => return self.call_member(code, site, invocation),
        };
        if is_fixed && !self.routines.code(destination.code).is_fragment {
            self.offer_shortcut((code, site), destination, || Receiver::None);
        }
        self.enter_code(destination, invocation)
    }

    #[inline(never)]
    fn push_reference(&mut self, code: &Code, place: Index) -> Result<()> {
        let slot = self.local_slot(&code.places[place as usize])?;
        self.locals.push_reference(slot);
        Ok(())
    }

    #[inline(never)]
    fn push_spread(&mut self, code: &Code, place: Index) -> Result<()> {
        let Variable::Local(slot) = self.locate(&code.places[place as usize])? else {
            return Err(code::VAREXPECTED.because("only a local array can be spread over arguments"));
        };
        let Some(array) = self.located(slot) else { return Ok(()) };
        let count = number::to_integer(&array.value, self.dialect())?;
        if count > MAX_ARGUMENTS as i64 {
            return Err(code::ACTLSTTOOLONG.because("the call has more than the limit of 256 arguments"));
        }
        self.push_located_elements(slot, count.max(0) as usize);
        Ok(())
    }

    /// Pushes the frame, and binds the formals.
    #[inline(never)]
    pub(in crate::vm) fn enter_code(&mut self, destination: Destination, invocation: Invocation) -> Result<()> {
        let Invocation { base, has_actuals, live, to } = invocation;
        let code = self.routines.code(destination.code);
        let label = destination.label.map(|label| &code.labels[label as usize]);
        let mut formals = label.and_then(|label| label.formals.as_deref());
        let count = self.locals.mark() - base;
        match formals {
            Some(formals) if label.is_some_and(|label| label.is_variadic) => {
                self.locals.gather_actuals(base + formals.len() - 1)
            }
            // To GT.M, a DO with no actual list passes nothing, so the formals stay the caller's variables.
            Some(_) if !has_actuals && to == ABSENT && code.source.dialect == Dialect::Gtm => formals = None,
            Some(formals) if count <= formals.len() => {}
            None if !has_actuals && (to == ABSENT || self.is_objectscript() || self.control.is_host_calling()) => {}
            None if count == 0 && code.source.dialect == Dialect::ObjectScript => {}
            _ => return Err(mismatch(code, destination, formals, count)),
        }
        self.check_depth()?;
        self.control.spill(&mut self.locals, live);
        let procedure = label.and_then(|label| label.procedure.as_ref());
        let caller = self.control.top();
        let frame = Frame {
            code: destination.code,
            routine: if code.is_fragment { caller.routine } else { destination.code },
            next: destination.target,
            to,
            live,
            hidden: base as u32,
            level: caller.level + 1,
            kind: if to == ABSENT { Kind::Do } else { Kind::Extrinsic },
            test: (to != ABSENT || procedure.is_some()).then_some(self.control.test),
            is_in_error: false,
            needs_tidying: false,
        };
        self.control.frames.push(frame);
        self.locals.bind_formals(base, formals.unwrap_or_default());
        if let Some(procedure) = procedure {
            for &private in &procedure.privates {
                self.locals.hide_behind(private, Value::UNDEFINED);
            }
        }
        Ok(())
    }
}

#[cold]
fn mismatch(code: &Code, destination: Destination, formals: Option<&[Slot]>, count: usize) -> Fault {
    let name = code.entry_reference(destination.label.map_or(0, |label| code.labels[label as usize].name.start));
    match formals {
        Some(formals) => code::ACTLSTTOOLONG
            .because(format!("{name} is given {count} arguments, and has formals for {}", formals.len())),
        None => code::FMLLSTMISSING
            .because(format!("{name} has no formal list, so it can take no arguments and give no value")),
    }
}
