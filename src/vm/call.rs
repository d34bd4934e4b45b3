//! DO, `$$`, GOTO and `$TEXT`: finding a line, and passing parameters.
//!
//! Actuals are pushed on the saved stack, and then change places with the formals that they hide.

use std::sync::atomic::Ordering::Relaxed;

use bstr::BStr;

use super::{Kind, Machine, Saved, Variable};
use crate::builtins::MAX_ARGUMENTS;
use crate::compile::{ABSENT, Actual, CallSite, Callee, Code, Entry, Index, Slot, Target};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::value::{Node, Value, number};

/// A line that can be entered.
#[derive(Clone, Copy)]
pub struct Destination {
    pub code: u32,
    pub target: Target,
    pub label: Option<Index>,
}

/// How a call is made, apart from where it goes.
#[derive(Clone, Copy)]
pub struct Invocation {
    /// Where its actuals start on the saved stack.
    pub base: usize,
    pub has_actuals: bool,
    pub live: u32,
    pub to: Slot,
}

impl Machine {
    #[inline(always)]
    pub(super) fn call(&mut self, code: &Code, site: &CallSite, live: u32, to: Slot) -> Result<()> {
        let invocation = Invocation { base: self.saved.len(), has_actuals: site.actuals.is_some(), live, to };
        let called =
            self.push_actuals(code, site.actuals.as_deref().unwrap_or_default()).and_then(|()| match site.callee {
                Callee::Label(label) => {
                    let destination = Destination {
                        code: self.top().code,
                        target: code.labels[label as usize].target,
                        label: Some(label),
                    };
                    self.enter(code, destination, invocation)
                }
                _ => self.call_elsewhere(site, invocation),
            });
        called.inspect_err(|_| self.drop_actuals(invocation.base))
    }

    #[inline(never)]
    fn call_elsewhere(&mut self, site: &CallSite, invocation: Invocation) -> Result<()> {
        match site.callee {
            Callee::Entry(entry) => {
                self.resolve_site(site, entry).and_then(|destination| self.enter_code(destination, invocation))
            }
            _ => self.call_member(&site.callee, invocation),
        }
    }

    #[inline(always)]
    pub(super) fn push_actual(&mut self, value: Value) {
        // Unlike `push`, this builds the entry in place. A copy of words just stored would stall.
        self.saved.extend(std::iter::once_with(|| Saved { slot: ABSENT, node: Node::leaf(value) }));
    }

    #[inline(always)]
    pub(super) fn push_actuals(&mut self, code: &Code, actuals: &[Actual]) -> Result<()> {
        for actual in actuals {
            match *actual {
                Actual::Value(slot) => self.push_actual(self.value(slot)?.clone()),
                Actual::Reference(place) => self.push_reference(code, place)?,
                Actual::Spread(place) => self.push_spread(code, place)?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn push_reference(&mut self, code: &Code, place: Index) -> Result<()> {
        let link = self.local_slot(&code.places[place as usize]).map(|slot| self.link_to(slot))?;
        self.push_actual(link);
        Ok(())
    }

    #[inline(never)]
    fn push_spread(&mut self, code: &Code, place: Index) -> Result<()> {
        let Variable::Local(slot) = self.locate(&code.places[place as usize])? else {
            return Err(code::VAREXPECTED.because("only a local array can be spread over arguments"));
        };
        let Some(array) = self.node(slot).descendant(&self.path) else { return Ok(()) };
        let count = number::to_integer(&array.value, self.dialect())?;
        if count > MAX_ARGUMENTS as i64 {
            return Err(code::ACTLSTTOOLONG.because("the call has more than the limit of 256 arguments"));
        }
        let element = |index: i64| array.child(&index.into()).map(|node| node.value.clone()).unwrap_or_default();
        let elements: Vec<Value> = (1..=count).map(element).collect();
        elements.into_iter().for_each(|element| self.push_actual(element));
        Ok(())
    }

    #[cold]
    pub(super) fn drop_actuals(&mut self, base: usize) {
        while self.saved.len() > base
            && let Some(actual) = self.saved.pop()
        {
            self.discard(actual.node);
        }
    }

    pub(super) fn enter_code(&mut self, destination: Destination, invocation: Invocation) -> Result<()> {
        self.enter(&self.codes.get(destination.code).clone(), destination, invocation)
    }

    /// Pushes the frame, and binds the formals. `code` is the destination's.
    #[inline(always)]
    fn enter(
        &mut self,
        code: &Code,
        destination: Destination,
        Invocation { base, has_actuals, live, to }: Invocation,
    ) -> Result<()> {
        let label = destination.label.map(|label| &code.labels[label as usize]);
        let formals = label.and_then(|label| label.formals.as_deref());
        match formals {
            Some(formals) if label.is_some_and(|label| label.is_variadic) => {
                self.gather_actuals(base + formals.len() - 1)
            }
            Some(formals) if self.saved.len() - base <= formals.len() => {}
            None if !has_actuals && (to == ABSENT || self.is_objectscript() || self.top().level < 0) => {}
            None if self.saved.len() == base && code.source.dialect == Dialect::ObjectScript => {}
            _ => return Err(mismatch(code, destination, formals, self.saved.len() - base)),
        }
        self.push_frame(
            if to == ABSENT { Kind::Do } else { Kind::Extrinsic },
            destination.code,
            destination.target,
            live,
            to,
        )?;
        let test = self.test;
        let frame = self.top_mut();
        frame.saved = base as u32;
        if !code.is_fragment {
            frame.routine = destination.code;
        }
        let procedure = label.and_then(|label| label.procedure.as_ref());
        if procedure.is_some() {
            frame.test = Some(test);
        }
        for (index, &formal) in formals.unwrap_or_default().iter().enumerate() {
            match self.saved.get_mut(base + index) {
                Some(actual) => {
                    actual.slot = formal;
                    std::mem::swap(&mut actual.node, &mut self.slots[formal as usize]);
                }
                None => self.hide(formal),
            }
        }
        if let Some(procedure) = procedure {
            procedure.privates.iter().for_each(|&private| self.hide(private));
        }
        Ok(())
    }

    /// Makes one array of the actuals from `first` on, for a formal written `name...`.
    #[inline(never)]
    fn gather_actuals(&mut self, first: usize) {
        if self.saved.len() <= first {
            return;
        }
        let mut array = Node::leaf((self.saved.len() - first).into());
        for (index, actual) in self.saved[first..].iter().enumerate() {
            let node = actual.node.value.as_link().map_or(&actual.node, |cell| &self.slots[cell]);
            if node.value.is_defined() {
                array.child_or_insert(&(index + 1).into()).value = node.value.clone();
            }
        }
        self.drop_actuals(first);
        self.saved.push(Saved { slot: ABSENT, node: array });
    }

    #[inline]
    fn resolve_site(&mut self, site: &CallSite, entry: Entry) -> Result<Destination> {
        // The generation, the code, and two more than the label's index, in 16, 24 and 24 bits.
        const FIELD: u64 = (1 << 24) - 1;
        let known = site.resolved.load(Relaxed);
        if known != 0 && known >> 48 == u64::from(self.codes.generation) {
            let (code, label) = ((known >> 24 & FIELD) as u32, ((known & FIELD) as Index).checked_sub(2));
            return Ok(Destination {
                code,
                target: label.map_or(0, |label| self.codes.get(code).labels[label as usize].target),
                label,
            });
        }
        let destination = self.resolve(entry)?;
        let (code, label) = (u64::from(destination.code), destination.label.map_or(1, |label| u64::from(label) + 2));
        let is_public =
            destination.label.is_none_or(|label| !self.codes.get(destination.code).labels[label as usize].is_private);
        if entry.is_fixed && is_public && code.max(label) <= FIELD {
            site.resolved.store(u64::from(self.codes.generation) << 48 | code << 24 | label, Relaxed);
        }
        Ok(destination)
    }

    /// The label, offset and routine of an entry.
    fn parts(&self, entry: Entry) -> Result<(Value, Option<i64>, Option<Value>)> {
        let offset =
            self.optional(entry.offset)?.map(|offset| number::to_integer(offset, self.dialect())).transpose()?;
        Ok((self.scanned(entry.label)?.clone(), offset, self.optional(entry.routine)?.cloned()))
    }

    pub(super) fn resolve(&mut self, entry: Entry) -> Result<Destination> {
        let (label, offset, routine) = self.parts(entry)?;
        self.find_line(&label.text(), offset, routine.as_ref().map(Value::text).as_deref())
    }

    pub(super) fn find_line(
        &mut self,
        label: &[u8],
        offset: Option<i64>,
        routine: Option<&[u8]>,
    ) -> Result<Destination> {
        let here = self.top().routine;
        let id = routine.map_or(Ok(here), |name| self.routine(name))?;
        let code = self.codes.get(id);
        let index = code.label(label).filter(|&index| id == here || !code.labels[index as usize].is_private);
        let line = match (index, offset) {
            (None, _) if !label.is_empty() => return Err(missing_label(code, label)),
            (Some(index), None | Some(0)) => {
                return Ok(Destination { code: id, target: code.labels[index as usize].target, label: Some(index) });
            }
            (Some(index), Some(offset)) => {
                (code.source.line_of(code.labels[index as usize].name.start) as i64).saturating_add(offset)
            }
            (None, None | Some(0)) if code.lines.is_empty() => {
                return Ok(Destination { code: id, target: 0, label: None });
            }
            (None, None | Some(0)) => 0,
            (None, Some(offset)) => offset.saturating_sub(1),
        };
        let found = usize::try_from(line).ok().and_then(|line| code.line_entry(line));
        let (target, label) =
            found.filter(|found| found.1.is_some() || code.procedure_at(found.0).is_none()).ok_or_else(|| {
                code::OFFSETINV.because(format!(
                    "{}+{} is outside the routine {}",
                    BStr::new(label),
                    offset.unwrap_or(0),
                    code.source.name
                ))
            })?;
        Ok(Destination { code: id, target, label })
    }

    pub(super) fn goto(&mut self, site: &CallSite) -> Result<()> {
        let Callee::Entry(entry) = site.callee else { return Ok(()) };
        self.resolve_site(site, entry).map(|destination| self.go_to(destination))
    }

    pub(super) fn go_to(&mut self, destination: Destination) {
        self.unwind(self.level_index() + 1);
        let frame = self.top_mut();
        (frame.code, frame.routine, frame.next) = (destination.code, destination.code, destination.target);
    }

    /// The code and the line, from 1, of an entry as `$TEXT` and ZPRINT take it; `None` if its label or routine is missing.
    pub(super) fn source_line(&mut self, entry: Entry) -> Result<Option<(u32, i64)>> {
        let (label, offset, routine) = self.parts(entry)?;
        let id = match routine {
            Some(name) => self.try_routine(&name.text())?,
            None => Some(self.top().routine).filter(|&id| !self.codes.get(id).is_fragment),
        };
        let (Some(id), label) = (id, label.text()) else { return Ok(None) };
        let code = self.codes.get(id);
        if label.is_empty() {
            return match offset.unwrap_or(1) {
                ..0 if !self.is_objectscript() => Ok(None),
                ..0 => Err(code::TEXTARG.because("the offset of a line is negative")),
                line => Ok(Some((id, line))),
            };
        }
        let inner = || {
            code.labels.iter().position(|inner| code.label_name(inner) == &*label).filter(|_| self.is_objectscript())
        };
        let line = code
            .label(&label)
            .map(|index| index as usize)
            .or_else(inner)
            .map(|index| code.source.line_of(code.labels[index].name.start));
        Ok(line.map(|line| (id, (line as i64 + 1).saturating_add(offset.unwrap_or(0)))))
    }

    pub(super) fn text(&mut self, entry: Entry) -> Result<Value> {
        let Some((id, line)) = self.source_line(entry)? else { return Ok(Value::EMPTY) };
        let source = &self.codes.get(id).source;
        if line == 0 {
            return Ok(source.name.as_str().into());
        }
        let mut text = usize::try_from(line - 1).ok().and_then(|line| source.line(line)).map(<[u8]>::to_vec);
        // GT.M gives a blank for each tab that starts the commands, and for an empty line.
        if let Some(text) = &mut text {
            let start = text.iter().position(|byte| matches!(byte, b' ' | b'\t' | b';')).unwrap_or(text.len());
            text[start..].iter_mut().take_while(|byte| matches!(byte, b' ' | b'\t')).for_each(|byte| *byte = b' ');
            text.extend(text.is_empty().then_some(b' '));
        }
        Ok(text.unwrap_or_default().into())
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
