//! The line that `label+offset^routine` means.

use std::sync::atomic::Ordering::Relaxed;

use bstr::BStr;

use super::{CodeId, Routines};
use crate::compile::{CallSite, Code, Entry, Index, Target};
use crate::fault::{Fault, Result, code};
use crate::value::Value;
use crate::vm::Machine;

/// A line that can be entered.
#[derive(Clone, Copy)]
pub struct Destination {
    pub code: CodeId,
    pub target: Target,
    pub label: Option<Index>,
}

impl Destination {
    #[inline(always)]
    pub fn at(id: CodeId, code: &Code, label: Index) -> Destination {
        Destination { code: id, target: code.labels[label as usize].target, label: Some(label) }
    }
}

/// An entry with its operands read.
pub(super) struct Parts {
    pub label: Value,
    pub offset: Option<i64>,
    pub routine: Option<Value>,
}

/// A site remembers where it led in one word: the low bits of the epoch, the code, and two more than the label's index or else
/// one, in 16, 24 and 24 bits. So the word is never zero.
const FIELD: u64 = (1 << 24) - 1;

impl Routines {
    #[inline(always)]
    fn recall(&self, site: &CallSite) -> Option<Destination> {
        let known = site.resolved.load(Relaxed);
        if known == 0 || known >> 48 != u64::from(self.epoch() as u16) {
            return None;
        }
        let id = (known >> 24 & FIELD) as CodeId;
        Some(match ((known & FIELD) as Index).checked_sub(2) {
            Some(label) => Destination::at(id, self.code(id), label),
            None => Destination { code: id, target: 0, label: None },
        })
    }

    fn remember(&self, site: &CallSite, destination: Destination) {
        let labels = &self.code(destination.code).labels;
        let is_private = destination.label.is_some_and(|label| labels[label as usize].is_private);
        let (id, label) = (u64::from(destination.code), destination.label.map_or(1, |label| u64::from(label) + 2));
        if !is_private && id.max(label) <= FIELD {
            site.resolved.store(u64::from(self.epoch() as u16) << 48 | id << 24 | label, Relaxed);
        }
    }

    /// Where `name` or `name^routine` leads, if that is all the text is and the routine has been loaded.
    pub fn plain_entry(&self, text: &[u8], here: CodeId) -> Option<Destination> {
        let (label, id) = match text.iter().position(|&byte| byte == b'^') {
            Some(caret) if !text.contains(&b'.') => (&text[..caret], self.codes.routine(&text[caret + 1..])?),
            _ => (text, here),
        };
        let code = self.code(id);
        let index = *code.by_name.get(label)?;
        if code.labels[index as usize].is_private { None } else { Some(Destination::at(id, code, index)) }
    }
}

impl Machine {
    #[inline(always)]
    pub(in crate::vm) fn resolve_site(&mut self, site: &CallSite, entry: Entry) -> Result<Destination> {
        match self.routines.recall(site) {
            Some(known) => Ok(known),
            None => self.resolve_anew(site, entry),
        }
    }

    #[inline(never)]
    fn resolve_anew(&mut self, site: &CallSite, entry: Entry) -> Result<Destination> {
        let destination = self.resolve(entry)?;
        if entry.is_fixed {
            self.routines.remember(site, destination);
        }
        Ok(destination)
    }

    pub(super) fn parts(&self, entry: Entry) -> Result<Parts> {
        let offset = self.optional_integer(entry.offset)?;
        Ok(Parts { label: self.scanned(entry.label)?.clone(), offset, routine: self.optional(entry.routine)?.cloned() })
    }

    pub(in crate::vm) fn resolve(&mut self, entry: Entry) -> Result<Destination> {
        let Parts { label, offset, routine } = self.parts(entry)?;
        self.find_line(&label.text(), offset, routine.as_ref().map(Value::text).as_deref())
    }

    pub(in crate::vm) fn find_line(
        &mut self,
        label: &[u8],
        offset: Option<i64>,
        routine: Option<&[u8]>,
    ) -> Result<Destination> {
        let here = self.control.routine();
        let id = match routine {
            Some(name) => self.routine(name)?,
            None => here,
        };
        let (code, offset) = (self.routines.code(id), offset.unwrap_or(0));
        let index = code.label(label).filter(|&index| id == here || !code.labels[index as usize].is_private);
        let line = match index {
            Some(index) if offset == 0 => return Ok(Destination::at(id, code, index)),
            Some(index) => i64::from(code.labels[index as usize].line).saturating_add(offset),
            None if !label.is_empty() => return Err(missing_label(code, label)),
            None if offset != 0 => offset.saturating_sub(1),
            None if code.lines.is_empty() => return Ok(Destination { code: id, target: 0, label: None }),
            None => code.opening_line() as i64,
        };
        // A procedure can be entered only at a label.
        if let Ok(line) = usize::try_from(line)
            && let Some((target, label)) = code.line_entry(line)
            && (label.is_some() || code.procedure_at(target).is_none())
        {
            return Ok(Destination { code: id, target, label });
        }
        let (label, routine) = (BStr::new(label), &code.source.name);
        Err(code::OFFSETINV.because(format!("{label}+{offset} is outside the routine {routine}")))
    }
}

#[cold]
fn missing_label(code: &Code, label: &[u8]) -> Fault {
    let (name, routine) = (BStr::new(label), &code.source.name);
    let message = match code.label(label) {
        Some(_) => format!("the label {name} is private to the routine {routine}"),
        None if code.is_fragment => format!("there is no current routine to have the label {name}"),
        None => format!("the routine {routine} has no label {name}"),
    };
    code::LABELMISSING
        .because(message)
        .with_subject(format!("*{name}"))
        .suggesting(label, code.by_name.keys().take(1000))
}
