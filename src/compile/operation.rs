//! The commands and functions that are too rare or too large to be instructions. An optional slot may be absent.

use super::{Index, Slot};
use crate::device::{Command, Parameter};
use crate::fault::Fault;

pub type Parameters = Box<[(Parameter, Slot)]>;

/// An `Index` here is that of a place.
#[derive(Debug)]
#[rustfmt::skip]
pub enum Operation {
    /// Gives the variable's [`crate::value::Name`].
    Resolve(Index),
    /// The same for a reference that takes effect now: a naked one is made whole, and a global sets the indicator.
    Refer(Index),
    /// Sets the naked indicator, as a reference to the global would.
    Touch(Index),
    Name { place: Index, depth: Slot },
    Next(Index),
    /// The value as a literal.
    Literal(Slot),
    /// `$ORDER` or `$QUERY`. The temporary `value` gets the value of the node that was found, or none.
    Order { place: Index, direction: Slot, value: Slot, keeps_naked: bool },
    Query { place: Index, direction: Slot, value: Slot },
    Text(Entry),
    Stack { level: Slot, item: Slot },
    ViewSetting(Box<[Slot]>),
    /// `$ZJOBEXAM`.
    Examine { file: Slot, codes: Slot },
    SocketItem(Box<[Slot]>),
    Zdata(Index),
    AliasHandle(Index),
    /// `operator` is one of `&`, `|`, `^` and `~`, or `=` for the left operand alone.
    BitLogic { operator: u8, left: Slot, right: Slot, length: Slot },
    /// The element of a list, or none.
    ListElement { list: Slot, index: usize },
    Json { template: Slot, values: Box<[Slot]> },
    /// The [`crate::value::Name`] of a property as a variable. The index is that of a property.
    PropertyVariable(Index),
    ClassName(Slot),

    SetSpecial { row: u8, from: Slot },
    NewSpecial(u8),
    NewExcept(Box<[Index]>),
    KillExcept(Box<[Index]>),
    /// Of the procedure that has the label with this index.
    KillPrivates(Index),
    KillValue(Index),
    Merge { to: Index, from: Index },
    /// `SET *to=from`.
    Alias { to: Index, from: Index },
    /// `SET *to=$$…`, with the call's result.
    AliasResult { to: Index, from: Slot },
    /// What `QUIT *variable` returns.
    Container(Index),
    KillAlias(Option<Index>),
    /// `SET $ZWRTAC=`.
    ForgetUnnamed,

    FormFeed,
    Tab(Slot),
    WriteCode(Slot),
    /// Gives the handles that /ACCEPT has received, or no value.
    Mnemonic { word: Slot, arguments: Box<[Slot]> },
    /// Gives what was read.
    Read { is_code: bool, length: Slot, timeout: Slot },
    Device { command: Command, name: Slot, parameters: Parameters, timeout: Slot, space: Slot },
    /// Of ZWRITE and an argumentless WRITE: every variable, or a selection.
    Show(Option<Selection>),
    ShowValue(Slot),
    Zshow { codes: Slot, to: Option<Index> },
    Print { from: Option<Entry>, until: Option<Entry> },

    /// `kind` is ObjectScript's lock type.
    Lock { sign: Option<u8>, names: Box<[Index]>, kind: Slot, timeout: Slot },
    /// `call` is the index of a call.
    Job { call: Index, parameters: Parameters, timeout: Slot },
    /// `id` is the value of TRANSACTIONID.
    Tstart { restart: Restart, id: Slot, live: u32 },
    Tcommit,
    Trestart,
    Trollback(Slot),

    Break { live: u32 },
    SetBreakpoint { entry: Entry, action: Slot, count: Slot },
    /// With no entry, all of them.
    RemoveBreakpoint(Option<Entry>),
    Step { stride: Stride, action: Slot },
    Continue,
    /// Raises a fault of valid code, which `check` has no reason to report.
    Fail(Fault),
    Halt(Slot),
    Hang(Slot),
    Compile(Slot),
    Link(Slot),
    Message { number: Slot, texts: Box<[Slot]> },
    Shell(Slot),
    Throw(Slot),
    /// ObjectScript's ZTRAP. With `passes`, the last error goes on to the next handler.
    Trap { name: Slot, passes: bool },
    Unwind { level: Slot, entry: Option<Entry> },
    View(Box<[Slot]>),
}

/// `label+offset^routine`; any slot may be absent.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub label: Slot,
    pub offset: Slot,
    pub routine: Slot,
    /// Whether it names the same line whenever and wherever it runs.
    pub is_fixed: bool,
}

/// How far ZSTEP goes.
#[derive(Clone, Copy, Debug)]
pub enum Stride {
    Into,
    Over,
    OutOf,
}

#[derive(Debug)]
pub enum Restart {
    Never,
    All,
    Variables(Box<[Index]>),
}

#[derive(Debug)]
pub struct Selection {
    pub name: Names,
    pub subscripts: Box<[Selector]>,
}

#[derive(Debug)]
pub enum Names {
    /// The variable and, unless there are selectors, all below it.
    One(Index),
    Matching {
        global: bool,
        pattern: Slot,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Selector {
    Equal(Slot),
    Range(Slot, Slot),
    Pattern(Slot),
    Rest,
}
