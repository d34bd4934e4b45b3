//! ZBREAK.

use std::sync::Arc;

use crate::compile::{Code, Entry, Slot, Target};
use crate::fault::{Result, code};
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::CodeId;

struct Breakpoint {
    id: CodeId,
    code: Arc<Code>,
    target: Target,
    /// The line as ZBREAK was given it.
    name: Vec<u8>,
    action: Value,
    /// How often it is still to be passed without acting.
    passes: i64,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    /// The revision of the routines at which all were in code that is still linked.
    revision: u64,
}

impl Breakpoints {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn are_in(&self, id: CodeId) -> bool {
        self.all.iter().any(|breakpoint| breakpoint.id == id)
    }

    /// The action that is due where a line begins.
    pub fn pass(&mut self, id: CodeId, target: Target) -> Option<Value> {
        let breakpoint = self.all.iter_mut().find(|breakpoint| breakpoint.id == id && breakpoint.target == target)?;
        if breakpoint.passes > 0 {
            breakpoint.passes -= 1;
            return None;
        }
        Some(breakpoint.action.clone())
    }

    fn remove(&mut self, id: CodeId, target: Target) {
        self.all.retain(|breakpoint| breakpoint.id != id || breakpoint.target != target);
    }
}

impl Machine {
    /// Linking a routine anew drops its breakpoints.
    pub(super) fn forget_stale_breakpoints(&mut self) {
        let breakpoints = &mut self.watch.breakpoints;
        if breakpoints.revision != self.routines.revision() {
            breakpoints.revision = self.routines.revision();
            breakpoints.all.retain(|breakpoint| self.routines.is_linked(&breakpoint.code));
        }
    }

    /// The first line with a command, from the entry on.
    fn breakable_line(&mut self, entry: Entry) -> Result<(CodeId, Target)> {
        let missing = || code::NOPLACE.because("ZBREAK's line does not exist, or has no command at or after it");
        let destination = match self.resolve(entry) {
            Err(fault) if fault.is(&code::LABELMISSING) || fault.is(&code::OFFSETINV) => return Err(missing()),
            other => other?,
        };
        let code = self.routines.code(destination.code);
        let line = code.lines.iter().find(|line| line.has_commands && line.target >= destination.target);
        match line {
            Some(line) if !code.is_fragment => Ok((destination.code, line.target)),
            _ => Err(missing()),
        }
    }

    fn entry_name(&self, entry: Entry, code: &Code) -> Result<Vec<u8>> {
        let mut name = self.value(entry.label)?.text().to_vec();
        if let Some(offset @ 1..) = self.optional_integer(entry.offset)? {
            name.extend_from_slice(format!("+{offset}").as_bytes());
        }
        name.push(b'^');
        name.extend_from_slice(code.source.name.as_bytes());
        Ok(name)
    }

    pub(in crate::vm) fn set_breakpoint(&mut self, entry: Entry, action: Slot, count: Slot) -> Result<()> {
        let action = self.optional(action)?.cloned().unwrap_or_else(|| "B".into());
        let count = self.optional_integer(count)?.unwrap_or(0);
        self.check_commands(&action.text())?;
        let (id, target) = self.breakable_line(entry)?;
        let code = self.routines.code(id).clone();
        let name = self.entry_name(entry, &code)?;
        self.forget_stale_breakpoints();
        self.watch.breakpoints.remove(id, target);
        // As in GT.M, a negative count only removes.
        if count >= 0 {
            self.watch.breakpoints.all.push(Breakpoint { id, code, target, name, action, passes: count - 1 });
            self.watch.is_on = true;
        }
        Ok(())
    }

    /// With no entry, all of them.
    pub(in crate::vm) fn remove_breakpoint(&mut self, entry: Option<Entry>) -> Result<()> {
        match entry {
            Some(entry) => {
                let (id, target) = self.breakable_line(entry)?;
                self.watch.breakpoints.remove(id, target);
            }
            None => self.watch.breakpoints.all.clear(),
        }
        Ok(())
    }

    /// ZSHOW's lines, which go from the end of a routine to its start.
    pub(in crate::vm) fn describe_breakpoints(&mut self) -> Vec<Vec<u8>> {
        self.forget_stale_breakpoints();
        let all = &mut self.watch.breakpoints.all;
        all.sort_by_key(|breakpoint| std::cmp::Reverse((breakpoint.id, breakpoint.target)));
        all.iter().map(|breakpoint| [&breakpoint.name, &b">"[..], &breakpoint.action.text()].concat()).collect()
    }
}
