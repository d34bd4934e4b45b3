//! Where execution is, or was at an error: for `$STACK()`, `$ZPOSITION` and messages.

use std::sync::Arc;

use super::{Kind, Machine};
use crate::compile::{ABSENT, Code, Slot};
use crate::fault::{Fault, Result, code};
use crate::syntax::ast::Span;
use crate::value::Value;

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

/// The innermost line of a routine.
pub(super) fn position(traces: &[Trace]) -> String {
    traces.iter().rev().find_map(Trace::entry_reference).unwrap_or_default()
}

impl Machine {
    fn trace(&self, index: usize) -> Trace {
        let (frame, code) = (&self.frames[index], self.codes.get(self.frames[index].code));
        let span = code.spans.get(frame.next.saturating_sub(1) as usize).copied().unwrap_or_default();
        Trace { code: code.clone(), span, kind: frame.kind, level: frame.level }
    }

    pub(super) fn traces(&self) -> Vec<Trace> {
        self.context.meter.charge(self.frames.len() / 4);
        (0..self.frames.len()).map(|index| self.trace(index)).collect()
    }

    /// `$ZPOSITION`.
    pub(super) fn position(&self) -> String {
        (0..self.frames.len()).rev().find_map(|index| self.trace(index).entry_reference()).unwrap_or_default()
    }

    /// `$STACK(level[,item])`. While `$ECODE` has an error, the levels are as they were at that error.
    pub(super) fn stack(&self, level: Slot, item: Slot) -> Result<Value> {
        let (level, item) = (
            self.integer(level)?,
            (item != ABSENT).then(|| self.value(item)).transpose()?.map(|item| item.text().to_ascii_uppercase()),
        );
        let is_level = |kind: Kind, other: i32| kind.is_level() && i64::from(other) == level;
        let frozen = self.traps.levels.iter().find(|(trace, _)| i64::from(trace.level) == level);
        let live =
            || self.frames.iter().position(|frame| is_level(frame.kind, frame.level)).map(|index| self.trace(index));
        let trace = frozen.map(|(trace, _)| trace.clone()).or_else(live).filter(|_| level >= 0);
        Ok(match (item.as_deref(), trace) {
            (None, _) if level == -1 => {
                i64::from(self.traps.levels.last().map_or(0, |(trace, _)| trace.level).max(self.top().level)).into()
            }
            (None | Some(b"PLACE" | b"MCODE" | b"ECODE"), None) => Value::EMPTY,
            (None, Some(_)) if level == 0 => self.state.start.clone(),
            (None, Some(Trace { kind: Kind::Extrinsic, .. })) => "$$".into(),
            (None, Some(Trace { kind: Kind::Xecute, .. })) => "XECUTE".into(),
            (None, _) => "DO".into(),
            (Some(b"PLACE"), Some(trace)) => trace.entry_reference().unwrap_or_else(|| "@".into()).into(),
            (Some(b"MCODE"), Some(Trace { code, span, .. })) => {
                Value::string(code.source.line(code.source.line_of(span.start)).unwrap_or_default())
            }
            (Some(b"ECODE"), _) => frozen.map_or(Value::EMPTY, |(_, codes)| Value::string(codes)),
            _ => return Err(code::INVSTACODE.because("$STACK's item is none of PLACE, MCODE and ECODE")),
        })
    }
}
