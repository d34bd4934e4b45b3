//! The evaluator. M's frames are on the heap, so no M program can overflow the Rust stack.

mod alias;
mod call;
mod classes;
mod codes;
mod execute;
mod filter;
mod frame;
mod functions;
mod globals;
mod host;
mod indirection;
mod library;
mod limits;
mod locals;
mod operation;
mod operators;
mod process;
mod quick;
mod report;
mod show;
mod slots;
mod special;
mod strings;
mod transaction;
mod translations;
mod trap;
mod variables;
mod view;

use std::ffi::OsString;

use foldhash::HashMap;
pub use frame::Kind;
use frame::{Frame, Saved, Scoped};
pub use host::{Argument, Ending};
pub use library::{Library, Resolver, read_documents};
pub use limits::Limits;
pub use process::HALTED;
pub use report::Report;
use variables::Variable;

use crate::builtins::Context;
use crate::compile::{Options, Slot, Symbols};
use crate::device::{Devices, Scope};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::store::{Globals, Key};
use crate::value::{Node, Value};

pub type HostFunction = Box<dyn FnMut(&[&Value]) -> Result<Value> + Send>;

pub struct Machine {
    /// Variables, constants and temporaries.
    slots: Vec<Node>,
    frames: Vec<Frame>,
    /// What NEW and formal lists have hidden.
    saved: Vec<Saved>,
    /// The live temporaries of each frame but the top one.
    spilled: Vec<Value>,
    /// `$TEST`.
    test: bool,
    pub context: Context,
    pub symbols: Symbols,
    pub options: Options,
    pub limits: Limits,
    pub library: Library,
    pub globals: Globals,
    pub devices: Devices,
    pub host_functions: HashMap<Box<[u8]>, HostFunction>,
    /// The program that JOB starts, and its first arguments.
    pub job_command: Vec<OsString>,
    pub state: special::State,
    /// The last global reference.
    key: Key,
    /// The subscripts of the local reference in hand.
    path: Vec<Value>,
    /// For building strings.
    scratch: Vec<u8>,
    scoped: Vec<Scoped>,
    cells: alias::Cells,
    codes: codes::Codes,
    names: indirection::Names,
    translations: translations::Translations,
    classes: classes::Cache,
    traps: trap::Traps,
    transaction: transaction::Transaction,
    view: view::Settings,
    census: limits::Census,
}

impl Machine {
    pub fn new(context: Context, options: Options, devices: Devices) -> Machine {
        Machine {
            slots: vec![Node::default()],
            frames: Vec::new(),
            saved: Vec::new(),
            spilled: Vec::new(),
            test: context.dialect == Dialect::Gtm,
            context,
            symbols: Symbols::default(),
            options,
            limits: Limits::default(),
            library: Library::default(),
            globals: Globals::default(),
            devices,
            host_functions: HashMap::default(),
            job_command: Vec::new(),
            state: special::State::default(),
            key: Key::default(),
            path: Vec::new(),
            scratch: Vec::new(),
            scoped: Vec::new(),
            cells: alias::Cells::default(),
            codes: codes::Codes::default(),
            names: indirection::Names::default(),
            translations: translations::Translations::default(),
            classes: classes::Cache::default(),
            traps: trap::Traps::default(),
            transaction: transaction::Transaction::default(),
            view: view::Settings::default(),
            census: limits::Census::default(),
        }
    }

    #[inline(always)]
    fn dialect(&self) -> Dialect {
        self.context.dialect
    }

    #[inline(always)]
    fn is_objectscript(&self) -> bool {
        self.context.dialect == Dialect::ObjectScript
    }

    /// Does something with the devices.
    #[inline]
    pub fn with_devices<T>(&mut self, operation: impl FnOnce(&mut Devices, &Scope) -> T) -> T {
        operation(&mut self.devices, &scope(&self.context))
    }

    /// The slot of a public variable, which may be new.
    pub fn variable(&mut self, name: &[u8]) -> Slot {
        let slot = self.symbols.variable(name);
        self.make_room();
        slot
    }

    /// Gives a node to each slot that has been allocated.
    #[inline]
    fn make_room(&mut self) {
        if self.slots.len() < self.symbols.count() {
            self.slots.resize_with(self.symbols.count(), Node::default);
        }
    }
}

#[inline]
fn scope(context: &Context) -> Scope<'_> {
    let Context { host, meter, charset, dialect, .. } = context;
    Scope { host, meter, charset: *charset, dialect: *dialect, max_string: context.string_limit() }
}
