//! A stopped program, and what can be asked of it.

use std::path::PathBuf;
use std::sync::Arc;

use super::super::entry::{is_plain_reference, reading};
use super::lines::{file_line, file_of};
use crate::compile::Fragment;
use crate::engine::{Error, Result};
use crate::fault::code;
use crate::syntax::Source;
use crate::syntax::ast::Goal;
use crate::syntax::file::{self, Document};
use crate::value::{Value, number};
use crate::vm::{Activation, Ending, Item, Kind, Machine};

/// How many nodes and members are listed at once.
const PAGE: usize = 500;
const SPECIALS: [&str; 8] = ["$ECODE", "$ETRAP", "$IO", "$REFERENCE", "$STACK", "$TEST", "$TLEVEL", "$ZSTATUS"];

pub struct Frame {
    pub name: String,
    /// If there is none, the line is one of [`Stop::text`].
    pub file: Option<PathBuf>,
    /// Both from 1. The column is in UTF-16.
    pub line: usize,
    pub column: usize,
}

#[derive(Clone)]
pub struct Variable {
    item: Item,
    frame: usize,
    /// As ZWRITE shows it, if it has one.
    pub value: Option<String>,
}

/// Where a listing goes on.
#[derive(Clone, Default)]
pub struct Page {
    members: usize,
    after: Option<Value>,
}

impl Variable {
    pub fn name(&self) -> &str {
        &self.item.name
    }

    pub fn class(&self) -> Option<&str> {
        self.item.value.as_object().map(|object| object.class())
    }

    pub fn has_children(&self) -> bool {
        self.item.has_subscripts || self.class().is_some()
    }
}

/// A frame is given by its index in [`Stop::frames`].
pub struct Stop<'a> {
    machine: &'a mut Machine,
    activations: Vec<Activation>,
}

fn name_of(Activation { code, kind, .. }: &Activation, offset: u32) -> String {
    if !code.is_fragment {
        let entry = code.entry_reference(offset);
        return match (&code.source.class, entry.split(['+', '^']).next()) {
            (Some(_), Some(method)) => format!("{}.{method}", code.source.name),
            _ => entry,
        };
    }
    let name = match kind {
        Kind::Etrap => "$ETRAP",
        Kind::Ztrap => "$ZTRAP",
        Kind::Interrupt => "$ZINTERRUPT",
        Kind::Action => "ZBREAK",
        _ => "XECUTE",
    };
    name.into()
}

fn run(machine: &mut Machine, activation: &Activation, text: &str, fragment: Fragment) -> Result<Option<Value>> {
    let mut text = Vec::from(if fragment == Fragment::Value { text.trim() } else { text.trim_start() });
    if bstr::ByteSlice::contains_str(&text[..], "$$$") {
        let document = Document::new(String::new(), file::Kind::Routine, text);
        text = machine.routines.library_mut().source(document, None, &machine.context).text.trim_ascii().to_vec();
    }
    match machine.run_within(activation, &text, fragment) {
        Ending::Finished(value) => Ok(value),
        Ending::Halted(_) => Ok(None),
        Ending::Failed(report) => Err(report.fault.clone().into()),
    }
}

/// A node is an item even with no value, if it has descendants.
fn evaluate(machine: &mut Machine, activation: &Activation, text: &str) -> Result<Item> {
    if is_plain_reference(text.trim().as_bytes())
        && let Ok(Some(name)) = run(machine, activation, &format!("$name({})", text.trim()), Fragment::Value)
        && let Some(item) = machine.named_item(&activation.privates(), &name)?
        && (item.has_subscripts || item.value.is_defined())
    {
        return Ok(item);
    }
    Ok(Item::of_value(text.into(), run(machine, activation, text, Fragment::Value)?.unwrap_or(Value::EMPTY)))
}

impl<'a> Stop<'a> {
    pub(super) fn new(machine: &'a mut Machine, is_before: bool) -> Stop<'a> {
        Stop { activations: machine.activations(is_before), machine }
    }

    pub(super) fn source(&self) -> Option<Arc<Source>> {
        self.activations.first().map(|innermost| innermost.code.source.clone())
    }

    pub(super) fn holds(&mut self, condition: &str) -> Result<bool> {
        self.within(0, |machine, activation| {
            let value = run(machine, activation, condition, Fragment::Value)?.unwrap_or(Value::EMPTY);
            Ok(number::is_true(&value, machine.context.dialect)?)
        })
    }

    fn within<T>(&mut self, frame: usize, work: impl FnOnce(&mut Machine, &Activation) -> Result<T>) -> Result<T> {
        let activation = self.activations.get(frame).ok_or_else(|| Error::host("the stack has no such frame"))?;
        self.machine.within(activation, |machine| work(machine, activation))
    }

    fn list(
        &mut self,
        frame: usize,
        find: impl FnOnce(&mut Machine, &Activation) -> Result<Vec<Item>>,
    ) -> Result<Vec<Variable>> {
        self.within(frame, |machine, activation| {
            let mut variables = Vec::new();
            for item in find(machine, activation)? {
                let value = item.value.is_defined().then(|| machine.literal(&item.value));
                variables.push(Variable { item, frame, value });
            }
            Ok(variables)
        })
    }

    /// Innermost first.
    pub fn frames(&self) -> Vec<Frame> {
        let mut frames = Vec::new();
        for activation in &self.activations {
            let source = &activation.code.source;
            let span = activation.code.spans.get(activation.instruction as usize).copied().unwrap_or_default();
            let (file, location) = (file_of(source), source.locate(span));
            let line = source.line_of(span.start);
            frames.push(Frame {
                name: name_of(activation, span.start),
                line: if file.is_some() { file_line(source, line) } else { line + 1 },
                column: String::from_utf8_lossy(&location.text[..location.marked.start]).encode_utf16().count() + 1,
                file,
            });
        }
        frames
    }

    /// The code that a frame runs.
    pub fn text(&self, frame: usize) -> Option<String> {
        self.activations.get(frame).map(|activation| String::from_utf8_lossy(&activation.code.source.text).into())
    }

    pub fn locals(&mut self, frame: usize) -> Result<Vec<Variable>> {
        self.list(frame, |machine, activation| {
            Ok(machine.local_items(&activation.privates(), activation.code.source.class.is_some()))
        })
    }

    pub fn globals(&mut self, frame: usize) -> Result<Vec<Variable>> {
        self.list(frame, |machine, _| Ok(machine.global_items()?))
    }

    /// The special variables that tell most about a program's state.
    pub fn specials(&mut self) -> Result<Vec<Variable>> {
        self.list(0, |machine, activation| {
            let mut items = Vec::new();
            for name in SPECIALS {
                // Asking takes a level.
                let text = if name == "$STACK" { "$STACK-1" } else { name };
                if let Ok(Some(value)) = run(machine, activation, text, Fragment::Value) {
                    items.push(Item::of_value(name.into(), value));
                }
            }
            Ok(items)
        })
    }

    /// Some of an object's members and then of a node's children, and where the rest start.
    pub fn children(&mut self, parent: &Variable, mut page: Page) -> Result<(Vec<Variable>, Option<Page>)> {
        let mut has_more = false;
        let children = self.list(parent.frame, |machine, _| {
            let mut items = machine.member_items(&parent.item.value, page.members, PAGE + 1);
            page.members += items.len().min(PAGE);
            items.extend(machine.child_items(&parent.item, page.after.clone(), PAGE + 1 - items.len())?);
            has_more = items.len() > PAGE;
            items.truncate(PAGE);
            page.after = items.last().and_then(Item::last_subscript).cloned();
            Ok(items)
        })?;
        Ok((children, has_more.then_some(page)))
    }

    pub fn evaluate(&mut self, frame: usize, expression: &str) -> Result<Variable> {
        Ok(self.list(frame, |machine, activation| Ok(vec![evaluate(machine, activation, expression)?]))?.remove(0))
    }

    /// The same for what is typed at a console, which may be commands.
    pub fn enter(&mut self, frame: usize, text: &str) -> Result<Option<Variable>> {
        let is_variable = self.locals(frame)?.iter().any(|local| local.name() == text.trim());
        let dialect = self.activations[frame].code.source.dialect;
        if reading(text.as_bytes(), dialect, is_variable).0 == Goal::Expression || text.starts_with('$') {
            return self.evaluate(frame, text).map(Some);
        }
        self.within(frame, |machine, activation| run(machine, activation, text, Fragment::Commands).map(|_| None))
    }

    /// Gives it the value of an expression.
    pub fn set(&mut self, variable: &Variable, expression: &str) -> Result<Variable> {
        let mut item = variable.item.clone();
        if !item.can_be_set() {
            return Err(code::VAREXPECTED.because(format!("{} cannot be set here", item.name)).into());
        }
        let changed = self.list(variable.frame, |machine, activation| {
            let value = run(machine, activation, expression, Fragment::Value)?.unwrap_or(Value::EMPTY);
            machine.set_item(&mut item, value)?;
            Ok(vec![item])
        });
        Ok(changed?.remove(0))
    }
}
