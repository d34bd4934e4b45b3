//! A routine's own lines: `$TEXT` and ZPRINT.

use super::CodeId;
use super::entries::Parts;
use crate::compile::{ABSENT, Code, Entry, Label, Slot};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::Value;
use crate::value::number::narrow;
use crate::vm::Machine;
use crate::vm::variables::Listing;

/// GT.M gives a blank for each tab that starts the commands, and for an empty line.
fn with_blanks(line: &[u8]) -> Value {
    if line.is_empty() {
        return Value::byte(b' ');
    }
    let label_end = line.iter().position(|byte| matches!(byte, b' ' | b'\t' | b';')).unwrap_or(line.len());
    let width = line[label_end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let indent = label_end..label_end + width;
    if line[indent.clone()].iter().all(|&byte| byte == b' ') {
        return Value::string(line);
    }
    let mut text = line.to_vec();
    text[indent].fill(b' ');
    text.into()
}

impl Machine {
    /// The code and the line, from 1, of an entry as seen from `here`; `None` if its label or routine is missing.
    fn source_line(&mut self, entry: Entry, here: CodeId) -> Result<Option<(CodeId, i64)>> {
        let Parts { label, offset, routine } = self.parts(entry)?;
        let id = match &routine {
            Some(name) => self.try_routine(&name.text())?,
            None if self.routines.code(here).is_fragment => None,
            None => Some(here),
        };
        let Some(id) = id else { return Ok(None) };
        let (code, name) = (self.routines.code(id), label.text());
        if name.is_empty() {
            return match offset.unwrap_or(1) {
                ..0 if self.is_objectscript() => Err(code::TEXTARG.because("the offset of a line is negative")),
                ..0 => Ok(None),
                line => Ok(Some((id, line))),
            };
        }
        let label = match code.label(&name) {
            Some(index) => Some(&code.labels[index as usize]),
            // ObjectScript finds the labels inside procedures too.
            None if self.is_objectscript() => code.labels.iter().find(|inner| code.label_name(inner) == &*name),
            None => None,
        };
        let Some(label) = label else { return Ok(None) };
        if label.is_private && routine.is_some() && code.source.dialect == Dialect::Gtm {
            return Ok(None);
        }
        let line = i64::from(label.line) + 1;
        Ok(Some((id, line.saturating_add(offset.unwrap_or(0)))))
    }

    pub(in crate::vm) fn text(&mut self, entry: Entry) -> Result<Value> {
        let Some((id, line)) = self.source_line(entry, self.control.routine())? else { return Ok(Value::EMPTY) };
        let source = &self.routines.code(id).source;
        if line == 0 {
            return Ok(source.name.as_str().into());
        }
        if line > 0
            && let Some(text) = source.line(narrow(line) as usize - 1)
        {
            return Ok(with_blanks(text));
        }
        Ok(Value::EMPTY)
    }

    /// `$TEXT` of a label that the compiler has found.
    #[inline(never)]
    pub(in crate::vm) fn line_of_own(&self, code: &Code, label: &Label, offset: Slot) -> Result<Value> {
        let line = i64::from(label.line).saturating_add(self.optional_integer(offset)?.unwrap_or(0));
        let text = usize::try_from(line).ok().map(|line| code.source.line(line));
        Ok(match text {
            Some(Some(text)) => with_blanks(text),
            None if line == -1 => code.source.name.as_str().into(),
            _ => Value::EMPTY,
        })
    }

    fn printed_line(&mut self, entry: Entry, here: CodeId) -> Result<(CodeId, i64)> {
        self.source_line(entry, here)?.ok_or_else(|| code::ZPRTLABNOTFND.because("ZPRINT's label does not exist"))
    }

    /// ZPRINT.
    pub(in crate::vm) fn print(&mut self, from: Option<Entry>, until: Option<Entry>) -> Result<()> {
        let (mut id, mut first, mut last) = (self.control.routine(), 1, i64::MAX);
        if let Some(from) = from {
            if let Some(name) = self.optional(from.routine)?.cloned() {
                self.routine(&name.text())?;
            }
            (id, first) = self.printed_line(from, id)?;
            if from.label != ABSENT || from.offset != ABSENT {
                last = first;
            }
        }
        if let Some(until) = until {
            (_, last) = self.printed_line(until, id)?;
        }
        let source = self.routines.code(id).source.clone();
        for line in first.max(1)..=last {
            let Some(text) = source.line(narrow(line) as usize - 1) else { break };
            self.list_line(&mut Listing::default(), text)?;
        }
        Ok(())
    }
}
