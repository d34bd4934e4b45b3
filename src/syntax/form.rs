//! Which of the grammar's rules a text is to follow.

/// The shape of what is to be parsed: mostly, that of one family of commands' arguments.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Form {
    Breakpoint,
    Colons,
    Convert,
    Device,
    Entry,
    Expression,
    For,
    Formals,
    Job,
    Lock,
    Names,
    Print,
    Read,
    Selection,
    Set,
    Step,
    Transaction,
    Transfer,
    Unwind,
    Values,
}
