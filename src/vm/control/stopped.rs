//! The calls of a program that a debugger has stopped, and running code as one of them would.

use std::sync::Arc;
use std::time::Duration;

use super::{Argument, Ending, Invocation, Kind};
use crate::compile::{Code, Fragment, Slot, Target};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::value::Value;
use crate::vm::Machine;

/// So that a loop in a watched expression does not hang the debugger.
const PATIENCE: Duration = Duration::from_secs(5);

/// A frame, together with the dot blocks and the indirection that it is in.
#[derive(Clone)]
pub struct Activation {
    pub code: Arc<Code>,
    /// The one that is running, or about to.
    pub instruction: Target,
    pub kind: Kind,
    frame: usize,
    /// The mark of the hidden variables when it made its call; none for the innermost.
    mark: Option<usize>,
}

impl Activation {
    /// The variables that only its procedure sees.
    pub fn privates(&self) -> Vec<Slot> {
        let Some(label) = self.code.procedure_at(self.instruction) else { return Vec::new() };
        let label = &self.code.labels[label as usize];
        let mut slots = label.formals.as_deref().unwrap_or_default().to_vec();
        slots.extend(label.procedure.iter().flat_map(|procedure| &procedure.privates));
        slots.retain(|slot| self.code.own_slots.iter().any(|(own, _)| own == slot));
        slots
    }
}

impl Machine {
    /// Grows with each call, XECUTE and trap, but not with a dot block.
    pub fn call_depth(&self) -> usize {
        self.control.call_depth()
    }

    /// Whether the top frame runs an XECUTE or a trap on behalf of a routine that has a file.
    pub fn is_in_users_fragment(&self) -> bool {
        let frame = self.control.top();
        frame.kind != Kind::Indirect && self.routines.code(frame.routine).source.path.is_some()
    }

    /// Innermost first. `is_before` tells that the top frame has yet to begin its instruction.
    pub fn activations(&self, is_before: bool) -> Vec<Activation> {
        let frames = &self.control.frames;
        let mut all: Vec<Activation> = Vec::new();
        for (index, frame) in frames.iter().enumerate() {
            let has_begun = !(self.watch.has_paused(index) || is_before && index + 1 == frames.len());
            let instruction = frame.next.saturating_sub(has_begun.into());
            let code = self.routines.code(frame.code).clone();
            let activation = Activation { code, instruction, kind: frame.kind, frame: index, mark: None };
            match (frame.kind, all.last_mut()) {
                (Kind::Indirect, _) => {}
                (Kind::Block, Some(last)) => *last = Activation { kind: last.kind, ..activation },
                (_, last) => {
                    if let Some(last) = last {
                        last.mark.get_or_insert(frame.hidden as usize);
                    }
                    if frame.kind != Kind::Barrier && frame.level >= 0 {
                        all.push(activation);
                    }
                }
            }
        }
        all.reverse();
        all
    }

    /// Does something for a debugger with the variables as a call sees them. The program's limits start anew after it.
    pub fn within<T>(&mut self, activation: &Activation, work: impl FnOnce(&mut Machine) -> T) -> T {
        let dialect = std::mem::replace(&mut self.context.dialect, activation.code.source.dialect);
        let attention = self.context.meter.attention.take();
        let lifted = self.locals.lift(activation.mark.unwrap_or(usize::MAX));
        self.context.meter.start(None, Some(PATIENCE));
        self.host.enter(Vec::new());
        let outcome = work(self);
        // Neither a HALT nor a limit that the debugger's code has met ends the program.
        self.host.leave();
        self.context.meter.start(self.limits.steps, self.limits.time);
        self.locals.lower(lifted);
        self.context.meter.attention = attention;
        self.context.dialect = dialect;
        outcome
    }

    /// For inside [`Machine::within`]: runs text that sees a call's labels, private variables and error.
    pub fn run_within(&mut self, activation: &Activation, text: &[u8], fragment: Fragment) -> Ending {
        let (errors, dialect) = (self.control.errors.clone(), self.dialect());
        self.call_back(Vec::new(), dialect, |machine, invocation| {
            machine.control.errors = errors;
            machine.enter_beside(activation, (text, fragment, dialect), invocation)
        })
    }

    fn enter_beside(
        &mut self,
        activation: &Activation,
        (text, fragment, dialect): (&[u8], Fragment, Dialect),
        invocation: Invocation,
    ) -> Result<()> {
        let code = self.fragment(text, fragment, dialect);
        self.push_frame(Kind::Xecute, code, 0, 0, invocation.to)?;
        self.control.top_mut().routine = self.control.frames[activation.frame].routine;
        // A fragment knows only public names, so each private variable is passed by reference to its public namesake.
        let (base, mut namesakes) = (self.locals.mark(), Vec::new());
        for private in activation.privates() {
            let name = self.locals.name(private).to_vec();
            namesakes.push(self.locals.variable(&name));
            self.locals.push_reference(private);
        }
        self.locals.bind_formals(base, &namesakes);
        Ok(())
    }

    /// For inside [`Machine::within`].
    pub(in crate::vm) fn set_member(&mut self, object: &Value, key: &Value, value: Value) -> Result<()> {
        match self.run_method(object.clone(), b"%Set", vec![Argument::Value(key.clone()), Argument::Value(value)]) {
            Ending::Failed(report) => Err(report.fault.clone()),
            _ => Ok(()),
        }
    }
}
