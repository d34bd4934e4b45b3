//! The flow of control: frames, calls, indirection, traps and transactions.
//!
//! No other room can push, pop or change a frame. [`Control`] lets them see where execution is, and has `$TEST`. The
//! machine offers them whole commands: DO, QUIT, GOTO, XECUTE, TSTART and their like; and the host the start of a run.

mod call;
mod callback;
mod errors;
mod filter;
mod frames;
mod indirection;
mod journal;
mod leave;
mod nested;
mod prompt;
mod report;
mod run;
mod shortcut;
#[cfg(feature = "cli")]
mod stopped;
mod transaction;
mod traps;

pub use call::Invocation;
pub use frames::Kind;
use frames::{Frame, Scoped};
pub use journal::{ASSERTION, Note};
pub use leave::{HALTED, no_value};
pub use report::Report;
pub use run::{Argument, Ending};
#[cfg(feature = "cli")]
pub use stopped::Activation;
pub use transaction::{Attempt, OUTRUN};

use super::routines::CodeId;
use crate::compile::Target;
use crate::mode::Dialect;
use crate::value::Value;

pub struct Control {
    frames: Vec<Frame>,
    /// How many of them are waiting for Rust, which has called M again.
    floor: usize,
    /// The live temporaries of each frame but the top one.
    spilled: Vec<Value>,
    /// What is undone when a level ends, apart from NEW of variables; each with the index of that level's frame.
    scoped: Vec<(usize, Scoped)>,
    /// `$TEST`.
    test: bool,
    /// The level of the last NEW `$ESTACK`.
    estack_base: i32,
    traps: traps::Traps,
    errors: errors::Errors,
    transaction: transaction::Transaction,
    /// What the host's frame has quit with.
    result: Value,
    exit_status: u8,
    /// Whether the host is a prompt, where a NEW lasts beyond its line.
    is_interactive: bool,
    /// What has befallen a test, if the host is running one.
    journal: Option<Vec<Note>>,
}

impl Control {
    pub fn new(dialect: Dialect) -> Control {
        Control {
            frames: Vec::new(),
            floor: 0,
            spilled: Vec::new(),
            scoped: Vec::new(),
            test: dialect == Dialect::Gtm,
            estack_base: 0,
            traps: traps::Traps::default(),
            errors: errors::Errors::default(),
            transaction: transaction::Transaction::default(),
            result: Value::UNDEFINED,
            exit_status: 0,
            is_interactive: false,
            journal: None,
        }
    }

    #[inline(always)]
    fn top(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    #[inline(always)]
    fn top_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The index of the frame that is the current level.
    fn level_index(&self) -> usize {
        self.frames.iter().rposition(|frame| frame.kind.is_level()).unwrap_or(0)
    }

    /// The code to run and its next instruction; `None` once the run has ended.
    #[inline(always)]
    pub fn place(&self) -> Option<(CodeId, Target)> {
        self.frames.last().map(|frame| (frame.code, frame.next))
    }

    /// The same, and `None` too once what Rust has called has ended.
    #[inline(always)]
    pub fn place_above_floor(&self) -> Option<(CodeId, Target)> {
        if self.frames.len() > self.floor { self.place() } else { None }
    }

    /// The loop over instructions keeps its own place, and tells it here before anything else may need it.
    #[inline(always)]
    pub fn note_place(&mut self, next: Target) {
        self.top_mut().next = next;
    }

    /// The code whose labels are in sight.
    #[inline]
    pub fn routine(&self) -> CodeId {
        self.top().routine
    }

    /// `$STACK`. It is -1 where the host calls a label, which is then level 0.
    #[inline]
    pub fn level(&self) -> i32 {
        self.top().level
    }

    pub fn estack(&self) -> i32 {
        self.level() - self.estack_base
    }

    /// `$QUIT`.
    pub fn wants_value(&self) -> bool {
        self.frames[self.level_index()].kind == Kind::Extrinsic
    }

    #[inline(always)]
    pub fn test(&self) -> bool {
        self.test
    }

    #[inline(always)]
    pub fn set_test(&mut self, truth: bool) {
        self.test = truth;
    }

    /// Whether the top frame is that of a DO with an argument, or of `$$`.
    pub fn is_in_call(&self) -> bool {
        matches!(self.top().kind, Kind::Do | Kind::Extrinsic)
    }

    /// Whether the top frame is that of an argumentless DO.
    #[inline(always)]
    pub fn is_in_block(&self) -> bool {
        self.top().kind == Kind::Block
    }

    /// Whether the code that is running is that of an XECUTE or its like.
    pub fn is_in_fragment(&self) -> bool {
        self.top().code != self.top().routine || self.top().kind == Kind::Host
    }

    /// Whether a call made now is Rust's, which takes a value or none.
    pub fn is_host_calling(&self) -> bool {
        self.level() < 0 || self.top().kind == Kind::Barrier
    }

    /// The index of the innermost frame that is neither a dot block nor indirection.
    pub fn call_depth(&self) -> usize {
        self.frames.iter().rposition(|frame| !matches!(frame.kind, Kind::Block | Kind::Indirect)).unwrap_or(0)
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// All the code that execution may come back to.
    pub fn code_in_use(&self) -> impl Iterator<Item = CodeId> {
        self.frames.iter().chain(self.transaction.frames()).flat_map(|frame| [frame.code, frame.routine])
    }

    pub fn heap_size(&self, measure: &mut dyn FnMut(&Value) -> usize) -> usize {
        let mut size = self.transaction.heap_size() + self.traps.heap_size(measure);
        for value in &self.spilled {
            size += size_of::<Value>() + measure(value);
        }
        for (_, scoped) in &self.scoped {
            size += size_of::<Scoped>() + scoped.value().map_or(0, &mut *measure);
        }
        size
    }
}
