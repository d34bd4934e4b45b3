//! Compiled code: instructions, and the lists that they index.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Entry, Index, Instruction, Operation, Slot, Target};
use crate::builtins::{Function, Setter};
use crate::fault::Fault;
use crate::syntax::Source;
use crate::syntax::ast::Span;
use crate::text::pattern::Pattern;
use crate::value::Value;

#[derive(Default)]
pub struct Code {
    pub source: Arc<Source>,
    /// Whether this is XECUTE, indirection or the host's text, and not a routine.
    pub is_fragment: bool,
    /// Whether the first label has a formal list and only comments before it, so that `^routine` means that label.
    pub opens_with_formals: bool,
    pub instructions: Vec<Instruction>,
    /// What each instruction was compiled from.
    pub spans: Vec<Span>,
    /// The slots that are this code's alone: its constants, and with no value its procedures' private variables.
    pub own_slots: Vec<(Slot, Value)>,
    /// Of a template: the literals whose values decided nothing in the compiling, and that have a slot each.
    pub literals: Vec<Literal>,
    /// The most temporaries that are in use at once.
    pub temporaries: u32,
    pub operands: Vec<Slot>,
    pub places: Vec<Place>,
    pub functions: Vec<Site<Function>>,
    pub updates: Vec<Site<Setter>>,
    pub calls: Vec<CallSite>,
    pub properties: Vec<PropertySite>,
    pub patterns: Vec<Pattern>,
    pub operations: Vec<Operation>,
    /// What `check` reports, and what [`Instruction::Raise`] raises.
    pub faults: Vec<Diagnostic>,
    /// Inner ones come first.
    pub handlers: Vec<Handler>,
    /// In the order of the text.
    pub labels: Vec<Label>,
    /// The labels outside procedures.
    pub by_name: HashMap<Box<[u8]>, Index>,
    pub lines: Vec<LineStart>,
    /// Where the body of each loop starts, outer ones first.
    pub loops: Vec<Target>,
}

pub struct Literal {
    pub span: Span,
    pub slot: Slot,
}

/// Where a line starts, in the text and among the instructions.
pub struct LineStart {
    pub start: u32,
    pub target: Target,
    pub has_commands: bool,
}

pub struct Diagnostic {
    pub span: Span,
    pub fault: Fault,
    pub is_warning: bool,
}

/// A reference to a variable.
#[derive(Clone, Debug)]
pub struct Place {
    pub root: Root,
    pub subscripts: Box<[Slot]>,
}

impl Place {
    /// The slot, if this is a local without subscripts.
    pub fn bare_local(&self) -> Option<Slot> {
        match self.root {
            Root::Local(slot) if self.subscripts.is_empty() => Some(slot),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Root {
    Local(Slot),
    Global {
        name: Value,
        environment: Box<[Slot]>,
    },
    Naked,
    /// The temporary holds a [`crate::value::Name`].
    Indirect(Slot),
    Special(u8),
}

/// A call of a builtin.
pub struct Site<Implementation> {
    pub name: &'static str,
    pub implementation: Implementation,
    pub arguments: Box<[Slot]>,
    /// The position and place of each argument that is a variable.
    pub variables: Box<[(usize, Index)]>,
    pub from_end: u32,
}

#[derive(Debug)]
pub struct CallSite {
    pub callee: Callee,
    /// `None` if there are no parentheses.
    pub actuals: Option<Box<[Actual]>>,
    pub wants_value: bool,
    /// Where an entry or a method that never varies led the last time, in the evaluator's own form; or zero.
    pub resolved: AtomicU64,
    /// The evaluator fills it once it knows the callee, if the call is of a kind that can have one.
    pub shortcut: OnceLock<Option<Box<Shortcut>>>,
}

/// All that one site's call of one callee does, worked out and checked beforehand.
#[derive(Debug)]
pub struct Shortcut {
    /// It holds until a routine or a class is replaced, which changes the evaluator's count of this name.
    pub epoch: u64,
    pub code: u32,
    pub target: Target,
    pub is_procedure: bool,
    /// Each formal that is given something. No actual is a formal that comes before it.
    pub passed: Box<[Passed]>,
    /// The other formals, and a procedure's private variables.
    pub hidden: Box<[Slot]>,
    pub receiver: Receiver,
}

#[derive(Debug)]
pub struct Passed {
    pub formal: Slot,
    pub actual: Slot,
    pub is_reference: bool,
}

/// What a call is made on, and so what `$THIS` becomes.
#[derive(Debug)]
pub enum Receiver {
    /// It is the call of a label.
    None,
    /// The slot must hold an instance whose shape is at this address.
    Instance { slot: Slot, shape: usize },
    /// Likewise, or else the class's name; and `$THIS` is the name. The slot is absent if the class is a constant.
    Class { slot: Slot, shape: usize, name: Value },
}

/// The slots hold names.
#[derive(Debug)]
pub enum Callee {
    Label(Index),
    Entry(Entry),
    /// An unknown parameter is an error only if its name is fixed, as in `..#NAME`.
    Parameter(MethodCall),
    Method(MethodCall),
    Host(Slot),
    Xecute(Slot),
    /// A builtin whose arguments are spread from an array.
    Function(Function),
}

#[derive(Clone, Copy, Debug)]
pub enum Actual {
    /// Absent if it was left out.
    Value(Slot),
    Reference(Index),
    Spread(Index),
}

#[derive(Clone, Copy, Debug)]
pub struct MethodCall {
    /// It holds an object, or the name of a class.
    pub receiver: Slot,
    pub name: Slot,
    pub via: Via,
    /// Whether the name is a constant.
    pub is_fixed: bool,
}

/// How a method's receiver is written.
#[derive(Clone, Copy, Debug)]
pub enum Via {
    /// It must be an object.
    Object,
    /// A class's name, which is a constant.
    Named,
    /// `$CLASSMETHOD`'s, which may be either.
    Class,
    This,
    Super,
    /// An object, as one of the class whose name this slot holds.
    Cast(Slot),
}

#[derive(Default)]
pub struct PropertySite {
    pub receiver: Slot,
    pub name: Slot,
    /// Of a SET.
    pub subscripts: Box<[Slot]>,
    pub access: Access,
    /// Whether the name is a constant.
    pub is_fixed: bool,
    /// The temporaries to save if an accessor is called.
    pub live: u32,
    /// The address of the last object's shape, if the property was plain in that; and its place among the object's slots.
    pub shape: AtomicUsize,
    pub field: AtomicU32,
}

#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub enum Access {
    /// `object.name`.
    #[default]
    Outside,
    /// `..name`.
    Inside,
    /// `i%name`, which passes any accessor by.
    Storage,
    /// `i%name(subscripts)`, which of a collection are its elements.
    Elements,
}

impl PropertySite {
    /// The same property for another instruction, which has a memory of its own.
    pub(super) fn again(&self) -> PropertySite {
        let PropertySite { receiver, name, access, is_fixed, .. } = *self;
        PropertySite { receiver, name, access, is_fixed, ..PropertySite::default() }
    }
}

/// A TRY block.
pub struct Handler {
    pub body: Range<Target>,
    pub target: Target,
    /// The temporary that gets the exception.
    pub exception: Slot,
}

#[derive(Default)]
pub struct Label {
    pub name: Span,
    /// In the text, from 0.
    pub line: u32,
    pub target: Target,
    pub is_private: bool,
    pub formals: Option<Box<[Slot]>>,
    /// Whether the last formal takes all the remaining actuals.
    pub is_variadic: bool,
    pub procedure: Option<Procedure>,
    /// The procedure that the label is inside.
    pub owner: Option<Index>,
}

#[derive(Default)]
pub struct Procedure {
    /// Those that are not formals.
    pub privates: Box<[Slot]>,
    pub end: Target,
}

impl Code {
    pub fn label_name(&self, label: &Label) -> &[u8] {
        crate::syntax::significant(label.name.of(&self.source.text))
    }

    pub fn label(&self, name: &[u8]) -> Option<Index> {
        self.by_name.get(crate::syntax::significant(name)).copied()
    }

    /// The first instruction of a line of the text, counted from 0, and any label that the line has.
    pub fn line_entry(&self, line: usize) -> Option<(Target, Option<Index>)> {
        let start = self.source.line_start(line)?;
        let label = self.labels.binary_search_by_key(&start, |label| label.name.start).ok();
        let line = self.lines.get(self.lines.partition_point(|line| line.start < start))?;
        Some((line.target, label.map(|index| index as Index)))
    }

    /// The line, counted from 0, that the routine's name alone leads to.
    pub fn opening_line(&self) -> usize {
        if self.opens_with_formals { self.source.line_of(self.labels[0].name.start) } else { 0 }
    }

    /// The line of the text, counted from 0, whose commands begin with this instruction.
    pub fn line_begun_at(&self, instruction: Target) -> Option<usize> {
        let index = self.lines.partition_point(|line| line.target <= instruction).checked_sub(1)?;
        let line = &self.lines[index];
        if line.target != instruction || !line.has_commands {
            return None;
        }
        // The inside of a block may start on the line that the block does.
        let number = self.source.line_of(line.start);
        let mut earlier =
            self.lines[..index].iter().rev().take_while(|other| self.source.line_of(other.start) == number);
        let has_begun = earlier.any(|other| other.has_commands && other.target < instruction);
        if has_begun { None } else { Some(number) }
    }

    /// The procedure that holds an instruction.
    pub fn procedure_at(&self, instruction: Target) -> Option<Index> {
        let holds = |label: &Label| {
            label.procedure.as_ref().is_some_and(|body| (label.target..body.end).contains(&instruction))
        };
        self.labels.iter().position(holds).map(|index| index as Index)
    }

    /// `label+offset^routine` for an offset in the text.
    pub fn entry_reference(&self, offset: u32) -> String {
        let line = self.source.line_of(offset);
        let label = self.labels[..self.labels.partition_point(|label| label.name.start <= offset)].last();
        let (name, distance) = match label {
            Some(label) => {
                (String::from_utf8_lossy(self.label_name(label)), line - self.source.line_of(label.name.start))
            }
            None => (Default::default(), line + 1),
        };
        let distance = if distance > 0 { format!("+{distance}") } else { String::new() };
        format!("{name}{distance}^{}", self.source.name)
    }
}
