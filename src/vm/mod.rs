//! The evaluator. M's frames are on the heap, so no M program can overflow the Rust stack.
//!
//! It has rooms. Each owns its state in a struct whose fields no other room can reach, and says in its first comment
//! what it offers them. Work that needs several rooms is a method of [`Machine`], in the room whose state it changes:
//! `pub(super)` for that room alone, `pub(in crate::vm)` for the other rooms, and `pub` for the engine.

mod control;
mod execute;
mod host;
mod limits;
mod objects;
mod process;
mod routines;
mod variables;
mod watch;

use control::Control;
pub use control::{ASSERTION, Argument, Attempt, Ending, HALTED, Kind, Note, OUTRUN, Report};
use host::Host;
use limits::Census;
pub use limits::Limits;
pub use objects::HostFunction;
use objects::Objects;
use process::Process;
use routines::Routines;
pub use routines::{Found, Resolver, TestClass, index, parse_search_path, read_documents};
#[cfg(feature = "cli")]
pub use routines::{built_in_names, documents_in};
pub use variables::Walk;
use variables::{Locals, References};
use watch::Watch;
#[cfg(feature = "cli")]
pub use {
    control::Activation,
    variables::Item,
    watch::{Moment, Observer},
};

use crate::builtins::Context;
use crate::compile::Options;
use crate::device::{Devices, Scope};
use crate::mode::Dialect;
use crate::store::Globals;

pub struct Machine {
    // The layers below.
    pub devices: Devices,
    pub globals: Globals,
    // The rooms.
    locals: Locals,
    references: References,
    pub routines: Routines,
    control: Control,
    pub objects: Objects,
    pub process: Process,
    watch: Watch,
    pub host: Host,
    pub limits: Limits,
    census: Census,
    /// For building a string. It holds nothing between two operations.
    scratch: Vec<u8>,
    /// Last, so that when it is dropped and frees the cycles of objects, no variable holds one.
    pub context: Context,
}

impl Machine {
    pub fn new(context: Context, options: Options, devices: Devices) -> Machine {
        Machine {
            control: Control::new(context.dialect),
            host: Host::new(context.dialect),
            context,
            devices,
            globals: Globals::default(),
            locals: Locals::default(),
            references: References::default(),
            routines: Routines::new(options),
            objects: Objects::default(),
            process: Process::default(),
            watch: Watch::default(),
            limits: Limits::default(),
            census: Census::default(),
            scratch: Vec::new(),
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
        let Context { host, meter, charset, dialect, .. } = &self.context;
        let scope =
            Scope { host, meter, charset: *charset, dialect: *dialect, max_string: self.context.string_limit() };
        operation(&mut self.devices, &scope)
    }
}
