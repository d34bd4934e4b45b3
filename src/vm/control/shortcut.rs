//! The usual call and the usual QUIT, with nothing looked up or checked that could be known beforehand.

use super::Kind;
use super::frames::Frame;
use crate::compile::{ABSENT, Actual, CallSite, Code, Passed, Receiver, Shortcut, Slot, THIS, Target};
use crate::fault::Result;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::Destination;

impl Machine {
    /// `code` is the site's own.
    #[inline(always)]
    pub(in crate::vm) fn offer_shortcut(
        &self,
        (code, site): (&Code, &CallSite),
        destination: Destination,
        receiver: impl FnOnce() -> Receiver,
    ) {
        if site.shortcut.get().is_none() {
            site.shortcut.get_or_init(|| self.work_out_shortcut(code, site, destination, receiver()));
        }
    }

    #[cold]
    fn work_out_shortcut(
        &self,
        code: &Code,
        site: &CallSite,
        destination: Destination,
        receiver: Receiver,
    ) -> Option<Box<Shortcut>> {
        let label = destination.label.map(|label| &self.routines.code(destination.code).labels[label as usize]);
        let (actuals, formals) = match (site.actuals.as_deref(), label.and_then(|label| label.formals.as_deref())) {
            (Some(actuals), Some(formals)) if actuals.len() <= formals.len() && !label?.is_variadic => {
                (actuals, formals)
            }
            (None, None) if !site.wants_value => (&[][..], &[][..]),
            _ => return None,
        };
        let mut passed = Vec::new();
        for (index, (actual, &formal)) in actuals.iter().zip(formals).enumerate() {
            let (actual, is_reference) = match *actual {
                Actual::Value(slot) => (slot, false),
                Actual::Reference(place) => (code.places[place as usize].bare_local()?, true),
                Actual::Spread(_) => return None,
            };
            if formals[..index].contains(&actual) {
                return None;
            }
            passed.push(Passed { formal, actual, is_reference });
        }
        let procedure = label.and_then(|label| label.procedure.as_ref());
        let privates = procedure.map_or(&[][..], |procedure| &procedure.privates);
        Some(Box::new(Shortcut {
            epoch: self.routines.epoch(),
            code: destination.code,
            target: destination.target,
            is_procedure: procedure.is_some(),
            passed: passed.into(),
            hidden: [&formals[actuals.len()..], privates].concat().into(),
            receiver,
        }))
    }

    /// Makes the call, unless that takes the general way. `next` is where the caller goes on.
    #[inline(never)]
    pub(in crate::vm) fn take_shortcut(&mut self, shortcut: &Shortcut, next: Target, live: u32, to: Slot) -> bool {
        if shortcut.epoch != self.routines.epoch() || self.control.frames.len() > self.limits.depth {
            return false;
        }
        let base = self.locals.mark();
        let this = match &shortcut.receiver {
            Receiver::None => None,
            Receiver::Class { slot: THIS, name, .. } if self.locals.raw(THIS).identical(name) => None,
            Receiver::Instance { slot, shape } => match &self.locals.node(*slot).value {
                object if object.has_shape(*shape) => Some(object),
                _ => return false,
            },
            Receiver::Class { slot, shape, name } => match self.locals.raw(*slot) {
                value if value.identical(name) || *slot == ABSENT || value.has_shape(*shape) => Some(name),
                _ => return false,
            },
        };
        let this = match this {
            Some(this) if !this.identical(self.locals.raw(THIS)) => this.clone(),
            _ => Value::UNDEFINED,
        };
        for passed in &shortcut.passed {
            if !self.locals.pass(passed) {
                self.locals.restore(base);
                return false;
            }
        }
        if !shortcut.hidden.is_empty() {
            self.locals.hide_all(&shortcut.hidden);
        }
        if this.is_defined() {
            self.locals.hide_behind(THIS, this);
        }
        self.control.spill(&mut self.locals, live);
        let test = (to != ABSENT || shortcut.is_procedure).then_some(self.control.test);
        let caller = self.control.top_mut();
        caller.next = next;
        let level = caller.level + 1;
        self.control.frames.push(Frame {
            code: shortcut.code,
            routine: shortcut.code,
            next: shortcut.target,
            to,
            live,
            hidden: base as u32,
            level,
            kind: if to == ABSENT { Kind::Do } else { Kind::Extrinsic },
            test,
            is_in_error: false,
            needs_tidying: false,
        });
        true
    }

    /// QUIT. `next` is the instruction after it.
    #[inline(never)]
    pub(in crate::vm) fn quit(&mut self, from: Slot, next: Target) -> Result<()> {
        let frame = self.control.top_mut();
        frame.next = next;
        let is_usual = matches!(frame.kind, Kind::Do | Kind::Extrinsic | Kind::Block | Kind::Xecute);
        if !is_usual || frame.is_in_error || frame.needs_tidying || (from == ABSENT) != (frame.to == ABSENT) {
            return self.quit_in_general(from, false);
        }
        let Frame { to, live, hidden, test, .. } = *frame;
        let value = match self.locals.raw(from) {
            _ if from == ABSENT => Value::UNDEFINED,
            value if value.is_plain() && value.is_defined() => value.clone(),
            _ => self.result(from)?,
        };
        self.control.frames.pop();
        self.control.test = test.unwrap_or(self.control.test);
        self.locals.restore(hidden as usize);
        self.control.unspill(&mut self.locals, live);
        if to != ABSENT {
            self.locals.store(to, value);
        }
        if self.objects.needs_settling() { self.settle(Some((live, to))) } else { Ok(()) }
    }
}
