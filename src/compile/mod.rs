//! Syntax tree to bytecode.
//!
//! Compiling never fails: what is wrong becomes an instruction that raises the fault when it is reached.

mod analysis;
mod assignment;
mod call;
mod code;
mod command;
mod condition;
mod control;
mod expression;
mod finish;
mod function;
mod input_output;
mod instruction;
mod listing;
mod member;
mod operation;
mod place;
mod routine;
mod symbols;

use std::sync::Arc;

use analysis::Facts;
pub use code::{
    Access, Actual, CallSite, Callee, Code, Diagnostic, Label, Literal, MethodCall, Passed, Place, PropertySite,
    Receiver, Root, Shortcut, Site, Via,
};
use foldhash::HashMap;
pub use instruction::{ABSENT, Fragment, Index, Instruction, Relation, Slot, Target, Tests};
pub use listing::listing;
pub use operation::{Entry, Names, Operation, Restart, Selection, Selector, Stride};
pub use symbols::{Symbols, THIS};

use crate::fault::Fault;
use crate::mode::{Charset, Dialect, Unit};
use crate::syntax::ast::{ExpressionId, Goal, Span, Tree};
use crate::syntax::{self, Source};
use crate::text::MAX_NESTING;
use crate::value::{Value, View};

/// The engine's settings that code depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub charset: Charset,
    /// Whether `&` and `!` skip an operand even if it has side effects.
    pub short_circuit: bool,
    /// Whether the code is to serve for other texts too, which differ in [`Code::literals`] alone.
    pub is_template: bool,
}

impl Fragment {
    pub fn goal(self) -> Goal {
        match self {
            Fragment::Commands => Goal::Commands,
            Fragment::Arguments(keyword) => Goal::Arguments(keyword),
            Fragment::Value | Fragment::Name => Goal::Expression,
            Fragment::Text => Goal::TextArgument,
        }
    }
}

/// Compiles the tree of `source`: a routine, unless it is a `fragment`.
pub fn compile(
    source: &Arc<Source>,
    tree: &Tree,
    fragment: Option<Fragment>,
    options: Options,
    symbols: &mut Symbols,
) -> Code {
    let mut compiler = Compiler {
        tree,
        text: &source.text,
        dialect: source.dialect,
        options,
        fragment,
        facts: analysis::analyse(tree, &source.text, source.dialect),
        symbols,
        code: Code { source: source.clone(), is_fragment: fragment.is_some(), ..Code::default() },
        constants: HashMap::default(),
        marks: Vec::new(),
        last_marked: 0,
        live: 0,
        span: Span::default(),
        depth: 0,
        repeated: 0,
        scope: routine::Scope::default(),
    };
    compiler.routine();
    compiler.finish()
}

/// A place in the instructions that may not be known yet. Jumps hold these until the end.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
struct Mark(u32);

const UNPLACED: Target = Target::MAX;

/// A fault that spoils its whole command, as bad syntax does, and where it is.
type Mistake = (Fault, Span);
type Compiled<T = ()> = Result<T, Mistake>;

struct Compiler<'a> {
    tree: &'a Tree,
    text: &'a [u8],
    dialect: Dialect,
    options: Options,
    fragment: Option<Fragment>,
    facts: Vec<Facts>,
    symbols: &'a mut Symbols,
    code: Code,
    constants: HashMap<Constant<'a>, Slot>,
    marks: Vec<Target>,
    /// The last place that a jump may lead to, or that a command starts at.
    last_marked: Target,
    /// The temporaries in use. They are taken and given back as a stack.
    live: u32,
    /// What is being compiled.
    span: Span,
    depth: usize,
    /// How many expressions have been compiled once more.
    repeated: usize,
    scope: routine::Scope<'a>,
}

#[derive(Eq, Hash, PartialEq)]
enum Constant<'a> {
    Integer(i64),
    Text(std::borrow::Cow<'a, [u8]>),
}

impl<'a> Compiler<'a> {
    fn is_objectscript(&self) -> bool {
        self.dialect == Dialect::ObjectScript
    }

    fn unit(&self) -> Unit {
        Unit::of(self.options.charset, self.dialect)
    }

    fn facts(&self, id: ExpressionId) -> Facts {
        self.facts[id.0 as usize]
    }

    fn here(&self) -> Target {
        self.code.instructions.len() as Target
    }

    #[inline]
    fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
        self.code.spans.push(self.span);
    }

    fn operate(&mut self, to: Slot, operation: Operation) {
        let operation = push(&mut self.code.operations, operation);
        self.emit(Instruction::Operation { to, operation });
    }

    fn perform(&mut self, operation: Operation) {
        self.operate(ABSENT, operation);
    }

    fn report(&mut self, (fault, span): Mistake, is_warning: bool) -> Index {
        push(&mut self.code.faults, Diagnostic { span, fault, is_warning })
    }

    /// Looking for a near name is slow, and of no help in a text with mistakes everywhere.
    fn with_suggestion<Name: AsRef<[u8]>>(
        &self,
        fault: Fault,
        word: &[u8],
        names: impl Iterator<Item = Name>,
    ) -> Fault {
        if self.code.faults.len() < 100 { fault.suggesting(word, names) } else { fault }
    }

    /// Raises a fault only if execution gets to this very point. Gives a slot for the value that never comes.
    fn raise(&mut self, mistake: Mistake, is_warning: bool) -> Slot {
        self.span = mistake.1;
        let fault = self.report(mistake, is_warning);
        self.emit(Instruction::Raise { fault });
        self.integer(0)
    }

    /// Compiles something that a mistake spoils as a whole, and gives where the mistake is if there is one.
    fn whole(&mut self, compile: impl FnOnce(&mut Self) -> Compiled) -> Option<Span> {
        let (start, live, handlers) = (self.code.instructions.len(), self.live, self.code.handlers.len());
        self.last_marked = self.here();
        let compiled = compile(self);
        self.live = live;
        let mistake = compiled.err()?;
        // Whatever leads into it, from a label inside it too, leads to the fault.
        let raise = Instruction::Raise { fault: self.report(mistake.clone(), false) };
        self.emit(raise);
        self.code.instructions[start..].fill(raise);
        self.code.spans[start..].fill(mistake.1);
        self.code.handlers.truncate(handlers);
        Some(mistake.1)
    }

    fn fail(&mut self, fault: Fault) {
        self.perform(Operation::Fail(fault));
    }

    fn mark(&mut self) -> Mark {
        Mark(push(&mut self.marks, UNPLACED))
    }

    fn place_mark(&mut self, mark: Mark) {
        self.last_marked = self.here();
        self.marks[mark.0 as usize] = self.here();
    }

    fn mark_here(&mut self) -> Mark {
        let mark = self.mark();
        self.place_mark(mark);
        mark
    }

    fn jump(&mut self, mark: Mark) {
        self.emit(Instruction::Jump { target: mark.0 });
    }

    fn temporary(&mut self) -> Slot {
        self.live += 1;
        self.code.temporaries = self.code.temporaries.max(self.live);
        self.symbols.temporary(self.live - 1)
    }

    /// Gives back the temporaries taken since there were `live`, and gives the slot for a result.
    fn result(&mut self, live: u32, to: Option<Slot>) -> Slot {
        self.live = live;
        to.unwrap_or_else(|| self.temporary())
    }

    fn own_slot(&mut self, name: Value, value: Value) -> Slot {
        let slot = self.symbols.allocate(name);
        self.code.own_slots.push((slot, value));
        slot
    }

    fn shared_constant(&mut self, key: Constant<'a>) -> Slot {
        *self.constants.entry(key).or_insert_with_key(|key| {
            let slot = self.symbols.allocate(Value::UNDEFINED);
            self.code.own_slots.push(match key {
                Constant::Integer(integer) => (slot, Value::integer(*integer)),
                Constant::Text(text) => (slot, Value::string(text)),
            });
            slot
        })
    }

    fn integer(&mut self, integer: i64) -> Slot {
        self.shared_constant(Constant::Integer(integer))
    }

    fn string(&mut self, text: impl Into<std::borrow::Cow<'a, [u8]>>) -> Slot {
        self.shared_constant(Constant::Text(text.into()))
    }

    fn constant(&mut self, value: Value) -> Slot {
        match value.view() {
            View::Integer(integer) => self.integer(integer),
            _ => self.own_slot(Value::UNDEFINED, value),
        }
    }

    /// The integer in a slot that has just been given for a constant. A template's literals are none.
    fn integer_in(&self, slot: Slot, id: ExpressionId) -> Option<i64> {
        let integer = self.number_literal(id)?.ok()?.as_integer()?;
        (self.constants.get(&Constant::Integer(integer)) == Some(&slot)).then_some(integer)
    }

    /// The literal that is being compiled. In a template its slot may be given another value, so whatever looks at a
    /// literal's value to decide how to compile must take a [`Compiler::constant`] instead.
    fn literal(&mut self, value: Value) -> Slot {
        let slot = self.own_slot(Value::UNDEFINED, value);
        self.code.literals.push(Literal { span: self.span, slot });
        slot
    }

    /// Goes one level deeper, on a stack that grows as it must.
    #[inline]
    fn nested<T>(&mut self, compile: impl FnOnce(&mut Self) -> Compiled<T>) -> Compiled<T> {
        // A bracket of the source can be several levels here.
        if self.depth >= 8 * MAX_NESTING {
            return Err((syntax::too_deep(), self.span));
        }
        crate::stack::require_room().map_err(|fault| (fault, self.span))?;
        self.depth += 1;
        let compiled =
            if self.depth.is_multiple_of(4) { crate::stack::deeper(|| compile(self)) } else { compile(self) };
        self.depth -= 1;
        compiled
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> Index {
    list.push(item);
    list.len() as Index - 1
}
