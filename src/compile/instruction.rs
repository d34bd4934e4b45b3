//! The instruction set.
//!
//! Variables, constants and temporaries are all slots of one array, so an operand is an index and nothing more.
//! Temporaries are shared by all code: an instruction that runs other code says how many of them are `live`, and
//! the evaluator saves those. Every instruction reads all its operands before it writes `to`.

use crate::syntax::Keyword;

pub type Slot = u32;
/// The index of an instruction.
pub type Target = u32;
/// An index in the list of [`super::Code`] that has the field's name.
pub type Index = u32;

/// The slot that is always undefined, for an operand that was left out.
pub const ABSENT: Slot = 0;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Relation {
    Equals,
    Less,
    Greater,
    Contains,
    Follows,
    SortsAfter,
    And,
    Or,
}

/// What a string is compiled as, at run time.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Fragment {
    Commands,
    Arguments(Keyword),
    Value,
    /// A variable, which gives its [`crate::value::Name`].
    Name,
    /// The argument of `$TEXT`.
    Text,
}

/// What a conditional jump does to `$TEST`.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Tests {
    Never,
    /// Clears it if the jump is taken.
    IfTaken,
    /// And sets it if it is not.
    Always,
}

/// A conditional jump is taken if its condition's truth is `when`.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Instruction {
    Copy { to: Slot, from: Slot },
    Add { to: Slot, left: Slot, right: Slot },
    /// Adds `amount`, which is the constant in `right`, or subtracts that if it is its negative.
    AddSmall { to: Slot, left: Slot, right: Slot, amount: i32 },
    Subtract { to: Slot, left: Slot, right: Slot },
    Multiply { to: Slot, left: Slot, right: Slot },
    Divide { to: Slot, left: Slot, right: Slot },
    IntegerDivide { to: Slot, left: Slot, right: Slot },
    Modulo { to: Slot, left: Slot, right: Slot },
    Power { to: Slot, left: Slot, right: Slot },
    Number { to: Slot, from: Slot },
    Negate { to: Slot, from: Slot },
    /// `+$JUSTIFY(from,0,places)`.
    Round { to: Slot, from: Slot, places: u32 },
    Truth { negated: bool, to: Slot, from: Slot },
    Relate { relation: Relation, negated: bool, to: Slot, left: Slot, right: Slot },
    Match { negated: bool, to: Slot, from: Slot, pattern: Index },
    MatchText { negated: bool, to: Slot, from: Slot, text: Slot },
    /// Concatenates the operands from `first` on.
    Join { count: u8, to: Slot, first: Index },
    /// Concatenates, in place if `left` is `to` or a temporary copy of it.
    Append { to: Slot, left: Slot, right: Slot },

    Ascii { to: Slot, string: Slot, position: Slot },
    Char { to: Slot, code: Slot },
    Extract { to: Slot, string: Slot, from: Slot, until: Slot },
    Length { to: Slot, string: Slot },
    Piece { to: Slot, string: Slot, delimiter: Slot, position: Slot },
    /// `$PIECE` of the four operands from `first` on.
    Pieces { to: Slot, first: Index },
    SetPiece { variable: Slot, delimiter: Slot, position: Slot, from: Slot },
    /// `$TEXT` of one of this code's labels.
    Line { to: Slot, label: Index, offset: Slot },
    Function { to: Slot, function: Index },
    /// The same for `$TRANSLATE` with no side, which has a quick way for short ASCII.
    Translate { has_fixed_lists: bool, to: Slot, function: Index },
    /// SET of a function of a variable.
    Update { place: Index, update: Index },
    Special { row: u8, to: Slot },

    /// A local variable with one subscript, which needs no place.
    GetElement { to: Slot, array: Slot, subscript: Slot },
    SetElement { array: Slot, subscript: Slot, from: Slot },
    /// SET of a local's node to a concatenation, in place if `left` is a temporary copy of its value.
    AppendTo { place: Index, left: Slot, right: Slot },
    /// `$GET` and KILL of a local without subscripts.
    GetVariableOr { to: Slot, variable: Slot, default: Slot },
    KillVariable { variable: Slot },
    Get { to: Slot, place: Index },
    /// With no default, `to` is left undefined if the variable is.
    GetOr { to: Slot, place: Index, default: Slot },
    Set { place: Index, from: Slot },
    Data { to: Slot, place: Index },
    Order { to: Slot, place: Index, direction: Slot },
    Increment { to: Slot, place: Index, amount: Slot },
    Kill { place: Index },
    /// NEW of the operands from `first` on.
    New { count: u32, first: Index },
    GetProperty { to: Slot, receiver: Slot, property: Index },
    SetProperty { receiver: Slot, property: Index, from: Slot },
    /// Closes the objects that nothing but a spent temporary refers to.
    Settle { live: u32 },

    Jump { target: Target },
    /// A jump that may go backwards, and so counts a step.
    Loop { target: Target },
    JumpIf { when: bool, tests: Tests, from: Slot, target: Target },
    JumpIfEqual { when: bool, tests: Tests, left: Slot, right: Slot, target: Target },
    JumpIfLess { when: bool, tests: Tests, left: Slot, right: Slot, target: Target },
    JumpIfContains { when: bool, tests: Tests, left: Slot, right: Slot, target: Target },
    JumpIfFollows { when: bool, tests: Tests, left: Slot, right: Slot, target: Target },
    /// On `$DATA` of a local without subscripts.
    JumpIfData { when: bool, tests: Tests, variable: Slot, target: Target },
    JumpIfDefined { when: bool, from: Slot, target: Target },
    JumpIfTest { when: bool, target: Target },
    /// Jumps if the value lies beyond the limit, in the direction of the step.
    JumpIfPast { from: Slot, step: Slot, limit: Slot, target: Target },
    /// Steps a FOR variable and jumps, unless it would pass the limit, which may be absent.
    Repeat { variable: Slot, step: Slot, limit: Slot, target: Target },
    /// The same where the step is 1.
    Count { variable: Slot, step: Slot, limit: Slot, target: Target },
    SetTest { truth: bool },

    /// DO or `$$`. For DO, `to` is absent.
    Call { live: u32, to: Slot, call: Index },
    /// The same for a class's parameter, which has a quick way once its value is known.
    Parameter { live: u32, to: Slot, call: Index },
    /// An argumentless DO.
    Block { live: u32, target: Target },
    Goto { call: Index },
    Xecute { live: u32, from: Slot },
    Indirect { fragment: Fragment, live: u32, to: Slot, from: Slot },
    /// While the text in the temporary starts with `@`, replaces it with the value of the rest.
    Dereference { live: u32, temporary: Slot },
    /// `from` is absent if there is no value. RETURN leaves any dot blocks as well.
    Quit { returns: bool, from: Slot },
    /// The end of a fragment, with its result if it has one.
    End { from: Slot },

    Write { from: Slot },
    NewLine,
    /// All that is too rare or too large to be an instruction.
    Operation { to: Slot, operation: Index },
    Raise { fault: Index },
    /// Never compiled. The evaluator puts it in the place of all that may come next, to run one instruction at a time.
    Pause,
}

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut Target> {
        use Instruction::*;
        match self {
            Jump { target }
            | Loop { target }
            | JumpIf { target, .. }
            | JumpIfEqual { target, .. }
            | JumpIfLess { target, .. }
            | JumpIfContains { target, .. }
            | JumpIfFollows { target, .. }
            | JumpIfData { target, .. }
            | JumpIfDefined { target, .. }
            | JumpIfTest { target, .. }
            | JumpIfPast { target, .. }
            | Count { target, .. }
            | Repeat { target, .. }
            | Block { target, .. } => Some(target),
            _ => None,
        }
    }
}
