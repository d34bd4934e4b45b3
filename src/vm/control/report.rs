//! Where execution is, or was at an error: for `$STACK()`, `$ZPOSITION`, ZSHOW and messages.

use std::sync::Arc;

use super::Kind;
use crate::compile::Code;
use crate::fault::Fault;
use crate::syntax::ast::Span;
use crate::vm::Machine;

/// An error, and the frames as they were when it was raised, outermost first.
pub struct Report {
    pub fault: Fault,
    pub traces: Vec<Trace>,
}

#[derive(Clone)]
pub struct Trace {
    pub code: Arc<Code>,
    pub span: Span,
    pub kind: Kind,
    pub level: i32,
}

impl Trace {
    /// `label+offset^routine`, unless this is a fragment.
    pub fn entry_reference(&self) -> Option<String> {
        (!self.code.is_fragment).then(|| self.code.entry_reference(self.span.start))
    }
}

impl Report {
    /// The innermost line of a routine.
    pub(super) fn position(&self) -> String {
        self.traces.iter().rev().find_map(Trace::entry_reference).unwrap_or_default()
    }
}

impl Machine {
    fn trace(&self, index: usize) -> Trace {
        let frame = &self.control.frames[index];
        let code = self.routines.code(frame.code);
        // A frame that an action has paused is at the instruction that it has yet to run.
        let instruction = if self.watch.has_paused(index) { frame.next } else { frame.next.saturating_sub(1) };
        let span = code.spans.get(instruction as usize).copied().unwrap_or_default();
        Trace { code: code.clone(), span, kind: frame.kind, level: frame.level }
    }

    pub(super) fn traces(&self) -> Vec<Trace> {
        self.context.meter.charge(self.control.frames.len() / 4);
        let frames = &self.control.frames;
        (0..frames.len()).filter(|&index| frames[index].kind != Kind::Barrier).map(|index| self.trace(index)).collect()
    }

    pub(super) fn trace_of_level(&self, level: i64) -> Option<Trace> {
        let index =
            self.control.frames.iter().position(|frame| frame.kind.is_level() && i64::from(frame.level) == level)?;
        Some(self.trace(index))
    }

    /// `$ZPOSITION`.
    pub(in crate::vm) fn position(&self) -> String {
        (0..self.control.frames.len()).rev().find_map(|index| self.trace(index).entry_reference()).unwrap_or_default()
    }

    /// A line for each level, innermost first, as ZSHOW has them.
    pub(in crate::vm) fn describe_stack(&self) -> Vec<Vec<u8>> {
        let mut lines = Vec::new();
        let mut is_interrupted = false;
        for level in self.traces().chunk_by(|_, next| !next.kind.is_level()).rev() {
            if level[0].level < 0 {
                continue;
            }
            if level[0].kind == Kind::Interrupt {
                is_interrupted = true;
                continue;
            }
            let mut line = level[0].entry_reference().unwrap_or_else(|| "        Indirection".into());
            if level.iter().any(|trace| trace.kind.is_trap()) {
                line.push_str("    ($ZTRAP)");
            } else if level.iter().any(|trace| trace.kind == Kind::Action) {
                line.push_str("    (ZBREAK)");
            } else if std::mem::take(&mut is_interrupted) {
                line.push_str("    ($ZINTERRUPT) ");
            }
            lines.push(line.into_bytes());
        }
        lines
    }
}
