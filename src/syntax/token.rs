//! What the lexer hands the grammar, which shows the spelling of each.

use super::ast::{Operator, Span};
use super::form::Form;

/// A span in a token is that of its name alone.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Token {
    Start(Form),
    Number,
    String,
    Json,
    Pattern,
    Name(Span),
    NameOpen(Span),
    /// The span takes in the `||` of a process-private global, and the `$` of a structured system variable.
    Global(Span),
    GlobalOpen(Span),
    NakedOpen,
    EnvironmentOpen,
    EnvironmentName(Span),
    EnvironmentNameOpen(Span),
    Special(Span),
    FunctionOpen(Span),
    TextOpen,
    /// `$$label^routine` with no indirection.
    Call(Span),
    CallOpen(Span),
    Host(Span),
    HostOpen(Span),
    /// The `$$` of a call with indirection. Its caret and parenthesis are tokens of their own, so that a DO or
    /// `$TEXT` around it cannot claim them.
    Extrinsic,
    ExtrinsicCaret,
    ExtrinsicOpen,
    /// The `@(` of `$$@@name@(…)`.
    ExtrinsicSubscripts,
    Class(Span),
    System(Span),
    This,
    Super,
    SuperOpen,
    Cast(Span),
    Member(Span),
    MemberOpen(Span),
    Parameter(Span),
    Mnemonic(Span),
    MnemonicOpen(Span),
    Unavailable,
    /// The name of a label or a routine.
    Label,
    /// The name of a parameter of a device, JOB or TSTART.
    Keyword,
    Unary,
    /// With whether it is negated.
    Operator((Operator, bool)),
    Match(bool),
    GlobalMatch,
    NewLine,
    FormFeed,
    Tab,
    ListOpen,
    ArgumentsOpen,
    Open,
    IndirectOpen,
    BraceOpen,
    SquareOpen,
    AngleOpen,
    /// Whichever bracket closes the last one opened.
    Close,
    At,
    Caret,
    Equals,
    Plus,
    Hash,
    Star,
    Dot,
    Spread,
    Comma,
    Colon,
    To,
    In,
    /// Nothing that can stand here. The grammar takes it nowhere.
    Stray,
}
