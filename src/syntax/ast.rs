//! The syntax tree of both dialects.
//!
//! Names and literals are spans of the parsed text. The grammar knows shapes only: whether a function exists, how
//! many arguments it takes and whether an expression can be assigned to are for the compiler to say, since such a
//! fault must wait behind a postconditional or a `$SELECT` until execution reaches it.

use std::ops::Index;

use super::Keyword;
use crate::fault::Fault;

/// A range of bytes in the parsed text.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }
}

/// What a text is to be parsed as.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Goal {
    /// Lines with labels.
    Routine,
    /// Commands with no label or leading blank, as XECUTE and the REPL take them. ObjectScript's may open with a
    /// formal list, which gives the first line a label with an empty name.
    Commands,
    /// The arguments of one command, for argument indirection: one line of one command.
    Arguments(Keyword),
    /// One expression: one line, of a QUIT with that value.
    Expression,
    /// The argument of `$TEXT`: one line, of a QUIT whose value is the [`ExpressionKind::Text`].
    TextArgument,
}

/// A parsed text. Parsing always gives one: bad syntax is in it, as [`CommandKind::Invalid`].
#[derive(Debug, Default)]
pub struct Tree {
    pub lines: Vec<Line>,
    pub expressions: Vec<Expression>,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct ExpressionId(pub u32);

impl Index<ExpressionId> for Tree {
    type Output = Expression;

    #[inline]
    fn index(&self, id: ExpressionId) -> &Expression {
        &self.expressions[id.0 as usize]
    }
}

/// The scope of a line-oriented IF, ELSE or FOR. In M every line of text is one, comments and empty ones too. In
/// ObjectScript it runs on over line breaks inside a command, a block or a comment.
#[derive(Debug)]
pub struct Line {
    /// Starts in column 1, or just after the `{` for the first line of a block; ends before the line break.
    pub span: Span,
    pub label: Option<Box<Label>>,
    /// The number of dots.
    pub level: u32,
    pub commands: Vec<Command>,
    /// Whether it ends in a brace that is never closed or a TRY with no CATCH, which further lines could mend.
    pub is_unfinished: bool,
}

impl Line {
    /// The body of its procedure, and the blocks of its commands.
    pub fn blocks(&self) -> impl Iterator<Item = &[Line]> {
        let body = self.label.as_ref().and_then(|label| label.procedure.as_ref()).map(|procedure| &procedure.body[..]);
        body.into_iter().chain(self.commands.iter().flat_map(|command| command.kind.blocks()))
    }
}

/// The lines between braces.
pub type Block = Vec<Line>;

#[derive(Debug)]
pub struct Label {
    pub name: Span,
    /// Written `name:`, which hides it from other routines; or a procedure that is not PUBLIC.
    pub private: bool,
    pub formals: Option<Vec<Formal>>,
    pub procedure: Option<Procedure>,
}

#[derive(Debug)]
pub struct Formal {
    pub name: Span,
    pub default: Option<ExpressionId>,
    /// Written `name...`.
    pub variadic: bool,
}

#[derive(Debug)]
pub struct Procedure {
    /// The public list. `None` makes every variable public, as in a method with `ProcedureBlock = 0`.
    pub publics: Option<Vec<Span>>,
    pub body: Block,
}

#[derive(Debug)]
pub struct Command {
    /// From the command word to the end of the arguments, without any block.
    pub span: Span,
    pub condition: Option<ExpressionId>,
    pub kind: CommandKind,
}

#[derive(Debug)]
pub enum CommandKind {
    Simple {
        keyword: Keyword,
        arguments: Vec<Argument>,
    },
    /// `variable` is absent in an argumentless FOR. Without a block, the body is the rest of the line.
    For {
        variable: Option<ExpressionId>,
        ranges: Vec<Range>,
        body: Option<Block>,
    },
    If {
        branches: Vec<(Vec<ExpressionId>, Block)>,
        otherwise: Option<Block>,
    },
    While {
        conditions: Vec<ExpressionId>,
        body: Block,
    },
    DoWhile {
        body: Block,
        conditions: Vec<ExpressionId>,
    },
    Try {
        body: Block,
        exception: Option<ExpressionId>,
        handler: Block,
    },
    /// Raised when reached, marking the command's span. With a condition, the line goes on when that is false.
    Invalid(Fault),
}

impl CommandKind {
    pub fn blocks(&self) -> Vec<&[Line]> {
        match self {
            CommandKind::For { body, .. } => body.as_deref().into_iter().collect(),
            CommandKind::If { branches, otherwise } => {
                branches.iter().map(|branch| &*branch.1).chain(otherwise.as_deref()).collect()
            }
            CommandKind::While { body, .. } | CommandKind::DoWhile { body, .. } => vec![body],
            CommandKind::Try { body, handler, .. } => vec![body, handler],
            CommandKind::Simple { .. } | CommandKind::Invalid(_) => Vec::new(),
        }
    }
}

/// One of FOR's comma-separated parameters: `start[:step[:limit]]`.
#[derive(Debug)]
pub struct Range {
    pub start: ExpressionId,
    pub step: Option<ExpressionId>,
    pub limit: Option<ExpressionId>,
}

#[derive(Debug)]
pub struct Argument {
    pub span: Span,
    pub kind: ArgumentKind,
}

#[derive(Debug)]
pub enum ArgumentKind {
    /// `@atom` standing for whole arguments; only DO, GOTO and XECUTE may add a condition. Holds the atom.
    Indirect {
        atom: ExpressionId,
        condition: Option<ExpressionId>,
    },
    /// `@atom@(actuals)`, of DO or JOB. The text of the actuals, up to and with the `)`, is added to the atom's value.
    IndirectWithActuals {
        atom: ExpressionId,
        actuals: Span,
        condition: Option<ExpressionId>,
    },
    /// A lone expression: a value for IF, WRITE, QUIT or HANG, a prompt for READ, a variable for KILL or NEW.
    Value(ExpressionId),
    /// `target=value`, of SET or MERGE.
    Assign {
        target: ExpressionId,
        value: ExpressionId,
    },
    /// `(a,b)=value`.
    AssignList {
        targets: Vec<ExpressionId>,
        value: ExpressionId,
    },
    /// `SET *target=source`.
    Alias {
        target: ExpressionId,
        source: ExpressionId,
    },
    /// `*operand` after WRITE, KILL or QUIT. Only KILL may leave the operand out.
    Star(Option<ExpressionId>),
    /// `(a,b)` after KILL or NEW.
    Except(Vec<ExpressionId>),
    /// `!`. In WRITE and READ, each part of a format such as `!!?5` is an argument of its own.
    NewLine,
    /// `#`.
    FormFeed,
    /// `?column`.
    Tab(ExpressionId),
    /// `/name(arguments)`.
    Mnemonic {
        name: Span,
        arguments: Vec<Actual>,
    },
    /// `[*]target[#length][:timeout]`.
    Read {
        target: ExpressionId,
        star: bool,
        length: Option<ExpressionId>,
        timeout: Option<ExpressionId>,
    },
    /// Of DO or GOTO. `target` is an [`ExpressionKind::Call`], or a function, method or host call.
    Transfer {
        target: ExpressionId,
        condition: Option<ExpressionId>,
    },
    /// Expressions between colons, any of which may be absent: XECUTE, VIEW, BREAK, ZSHOW, ZMESSAGE, ZLINK.
    Colons(Vec<Option<ExpressionId>>),
    /// Of OPEN, USE or CLOSE.
    Device(Box<Device>),
    /// `sign` is `+`, `-` or neither.
    Lock {
        sign: Option<u8>,
        names: Vec<ExpressionId>,
        /// ObjectScript's `#"S"`.
        kind: Option<ExpressionId>,
        timeout: Option<ExpressionId>,
    },
    /// `target` is an [`ExpressionKind::Call`] or a method call.
    Job {
        target: ExpressionId,
        parameters: Vec<Parameter>,
        timeout: Option<ExpressionId>,
    },
    /// Of TSTART.
    Transaction {
        restart: Restart,
        parameters: Vec<Parameter>,
    },
    /// `ZGOTO [level][:entry[:condition]]`.
    Unwind {
        level: Option<ExpressionId>,
        entry: Option<Box<Entry>>,
        condition: Option<ExpressionId>,
    },
    /// `ZBREAK entry[:action[:count]]`.
    Breakpoint {
        entry: Box<Entry>,
        action: Option<ExpressionId>,
        count: Option<ExpressionId>,
    },
    /// `ZBREAK -entry` or `ZBREAK -*`.
    NoBreakpoint(Option<Box<Entry>>),
    /// `ZSTEP keyword[:action]`.
    Step {
        keyword: Span,
        action: Option<ExpressionId>,
    },
    /// `ZPRINT from[:to]`.
    Print {
        from: Box<Entry>,
        to: Option<Box<Entry>>,
    },
    /// An argument of GT.M's ZWRITE that has subscripts or a pattern.
    Selection(Box<Selection>),
    Convert(Box<Convert>),
}

#[derive(Debug)]
pub struct Device {
    pub name: ExpressionId,
    pub parameters: Vec<Parameter>,
    pub timeout: Option<ExpressionId>,
    /// The mnemonic space, such as `"PIPE"`.
    pub space: Option<ExpressionId>,
}

/// `keyword[=value]`. In ObjectScript a keyword is written `/keyword`, and a parameter may go by position alone.
#[derive(Debug)]
pub struct Parameter {
    pub keyword: Option<Span>,
    pub value: Option<ExpressionId>,
}

/// The local variables that a restart restores.
#[derive(Debug)]
pub enum Restart {
    /// No restart argument, so TRESTART is refused.
    Never,
    All,
    Variables(Vec<ExpressionId>),
}

#[derive(Debug)]
pub struct Selection {
    pub name: NameSelector,
    pub subscripts: Vec<Selector>,
}

#[derive(Debug)]
pub enum NameSelector {
    Root(Root),
    Pattern { global: bool, pattern: Pattern },
}

#[derive(Debug)]
pub enum Selector {
    Equal(ExpressionId),
    /// An empty subscript is a range with neither end.
    Range(Option<ExpressionId>, Option<ExpressionId>),
    Pattern(Pattern),
    /// `*`: this level and all below it.
    Rest,
}

/// `CONVERT from TO to IN target<indices>[start,length]`.
#[derive(Debug)]
pub struct Convert {
    pub from: ExpressionId,
    pub to: ExpressionId,
    pub target: ExpressionId,
    pub indices: Vec<ExpressionId>,
    pub substring: Option<(ExpressionId, ExpressionId)>,
}

#[derive(Debug)]
pub struct Expression {
    pub span: Span,
    pub kind: ExpressionKind,
}

#[derive(Debug)]
pub enum ExpressionKind {
    /// The span is the literal.
    Number,
    /// The span is the literal with its quotes.
    String,
    Variable {
        root: Root,
        subscripts: Vec<ExpressionId>,
    },
    /// `$name`; the span is that of the name without the `$`.
    Special(Span),
    /// `$name(…)`.
    Function {
        name: Span,
        arguments: Vec<Actual>,
    },
    /// `(code,actuals)`, as the argument of ObjectScript's XECUTE.
    Xecute(Vec<Actual>),
    /// `$TEXT(entry)`.
    Text(Box<Entry>),
    /// `$$entry(…)`, or the same without `$$` as an argument of DO, GOTO or JOB.
    Call {
        entry: Box<Entry>,
        arguments: Option<Vec<Actual>>,
    },
    /// `$&name(…)`; the name includes any package, as in `package.name`.
    Host {
        name: Span,
        arguments: Vec<Actual>,
    },
    /// `(expression)`.
    Group(ExpressionId),
    /// The span is that of the run of `+`, `-` and `'`, which may hold blanks. A run of any length is one node.
    Unary {
        operators: Span,
        operand: ExpressionId,
    },
    /// Operators apply strictly left to right, so a chain of any length is one node.
    Chain {
        first: ExpressionId,
        steps: Vec<Step>,
    },
    /// `object.name` or `object.name(…)`.
    Member {
        receiver: Receiver,
        name: MemberName,
        arguments: Option<Box<[Actual]>>,
    },
    /// `##super(…)`.
    Super(Vec<Actual>),
    /// `{"key":value}`. The keys are [`ExpressionKind::Json`] strings.
    JsonObject(Vec<(ExpressionId, ExpressionId)>),
    JsonArray(Vec<ExpressionId>),
    /// Inside a JSON literal: the span is a JSON string, number, `true`, `false` or `null`.
    Json,
    /// Valid ObjectScript that cannot run here, such as embedded SQL, or a macro that is not defined. Raised when
    /// reached, and no more than a warning ahead of time.
    Unavailable(Fault),
}

#[derive(Debug)]
pub enum Root {
    Local(Span),
    /// `^name`, or with one or two expressions of an environment, `^|a|name` or `^[a,b]name`.
    Global {
        name: Span,
        environment: Box<[ExpressionId]>,
    },
    /// `i%name`, the storage of a property; the span is without `i%`.
    Storage(Span),
    /// `^||name`.
    Private(Span),
    /// `^(…)`.
    Naked,
    /// `@atom`, or with subscripts `@atom@(…)`.
    Indirect(ExpressionId),
    /// `^$name`.
    Structured,
}

/// `label+offset^routine`, with any part left out.
#[derive(Debug, Default)]
pub struct Entry {
    pub label: Option<Identifier>,
    pub offset: Option<ExpressionId>,
    pub routine: Option<Identifier>,
}

impl Entry {
    /// The atom, if this is `@atom` and no more, which may then stand for all the parts.
    pub fn whole_indirection(&self) -> Option<ExpressionId> {
        match *self {
            Entry { label: Some(Identifier::Indirect(atom)), offset: None, routine: None } => Some(atom),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Identifier {
    Name(Span),
    /// `@atom`.
    Indirect(ExpressionId),
}

/// One argument of a function or a call.
#[derive(Clone, Copy, Debug)]
pub enum Actual {
    Omitted,
    Value(ExpressionId),
    /// `.variable`.
    Reference(ExpressionId),
    /// `variable...`.
    Spread(ExpressionId),
    /// `left:right`, of `$SELECT`, `$CASE` and `$LISTUPDATE`. `$CASE`'s default has no left side. Under DO and
    /// GOTO, the right sides of `$CASE` are [`ExpressionKind::Call`]s.
    Pair(Option<ExpressionId>, ExpressionId),
    /// `*`, or `*` and a signed offset such as `*-1`, where the expression includes the sign.
    FromEnd(Option<ExpressionId>),
}

#[derive(Clone, Copy, Debug)]
pub enum Receiver {
    Object(ExpressionId),
    /// `##class(Name)`.
    Class(Span),
    /// `$SYSTEM.Name`; the span is what follows `$SYSTEM.`, without the method.
    System(Span),
    /// `..`
    This,
    /// `##class(Name)object`.
    Cast {
        class: Span,
        object: ExpressionId,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum MemberName {
    /// A plain name, or a string literal with its quotes.
    Name(Span),
    /// `#NAME`; the span is without the `#`.
    Parameter(Span),
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// `<=` is a negated `>`, and `>=` a negated `<`.
    Binary {
        operator: Operator,
        negated: bool,
        operand: ExpressionId,
    },
    Match {
        negated: bool,
        pattern: Pattern,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Pattern {
    /// The text after the `?`. The lexer finds where it ends, and `text::pattern` what it means.
    Literal(Span),
    Indirect(ExpressionId),
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo,
    Power,
    Concatenate,
    Equals,
    Less,
    Greater,
    Contains,
    Follows,
    SortsAfter,
    And,
    Or,
    /// `&&`.
    AndThen,
    /// `||`.
    OrElse,
    /// `|` and `^` inside `$BITLOGIC`, where `~` is also a unary operator.
    BitOr,
    BitXor,
}
