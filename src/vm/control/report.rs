//! Where execution is, or was at an error: for `$STACK()`, `$ZPOSITION`, ZSHOW and messages.

use std::sync::Arc;

use super::Kind;
use super::frames::Frame;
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
    fn trace(&self, frame: &Frame) -> Trace {
        let code = self.routines.code(frame.code);
        let span = code.spans.get(frame.next.saturating_sub(1) as usize).copied().unwrap_or_default();
        Trace { code: code.clone(), span, kind: frame.kind, level: frame.level }
    }

    pub(super) fn traces(&self) -> Vec<Trace> {
        self.context.meter.charge(self.control.frames.len() / 4);
        self.control.frames.iter().map(|frame| self.trace(frame)).collect()
    }

    pub(super) fn trace_of_level(&self, level: i64) -> Option<Trace> {
        let frame =
            self.control.frames.iter().find(|frame| frame.kind.is_level() && i64::from(frame.level) == level)?;
        Some(self.trace(frame))
    }

    /// `$ZPOSITION`.
    pub(in crate::vm) fn position(&self) -> String {
        self.control.frames.iter().rev().find_map(|frame| self.trace(frame).entry_reference()).unwrap_or_default()
    }

    /// A line for each level, innermost first, as ZSHOW has them.
    pub(in crate::vm) fn describe_stack(&self) -> Vec<Vec<u8>> {
        let mut lines = Vec::new();
        for level in self.traces().chunk_by(|_, next| !next.kind.is_level()).rev() {
            if level[0].level < 0 {
                continue;
            }
            let mut line = level[0].entry_reference().unwrap_or_else(|| "        Indirection".into());
            if level.iter().any(|trace| trace.kind.is_trap()) {
                line.push_str("    ($ZTRAP)");
            }
            lines.push(line.into_bytes());
        }
        lines
    }
}
