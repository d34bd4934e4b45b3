//! What the `mlite` command needs beyond running code.
//!
//! It is public only because a binary is a crate of its own. It is no part of the API, and may change in any release.

pub mod editing;
mod entry;
mod prompt;
mod reference;
pub mod testing;
#[cfg(feature = "cli")]
#[allow(missing_docs)]
pub mod watching;
#[cfg(feature = "cli")]
#[allow(missing_docs)]
pub mod workspace;

use std::io::Read;
use std::path::Path;

pub use entry::{highlight, is_incomplete};
pub use prompt::Prompt;
pub use reference::{Topic, reference};

use super::{Engine, Error, Program, Result};
use crate::fault::code;
use crate::syntax::archive;
use crate::syntax::file::Kind;
pub use crate::syntax::highlight::Role;
use crate::system::{errors, files};
use crate::text::lines::LineReader;

/// The way to the operating system, for the command line and the bindings as for the library.
pub mod system {
    pub use crate::system::{clock, environment, files, paths, signals, streams, terminal, threads};
}

/// Whether a file in a folder is one for [`Engine::check`]: by its extension, and for XML by its being an export of code.
pub fn is_source_file(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    if Kind::of_path(path).is_none() {
        return false;
    }
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
        return files::read(path, u64::MAX).is_ok_and(|text| archive::has_code(&text));
    }
    true
}

/// If a database is named by a URL: that, with what libpq would take from the environment and the home folder.
pub fn completed_url(database: &Path) -> Result<Option<String>> {
    let url = super::database::url_in(database);
    #[cfg(feature = "postgres")]
    let url = url.as_deref().map(crate::store::postgres::with_defaults).transpose()?;
    Ok(url)
}

/// What a JOB gives its process, besides the entry and `$ZCMDLINE`.
pub struct Inheritance<'a> {
    /// The handle of the socket that is its input.
    pub socket: Option<Vec<u8>>,
    /// The file that has its locals, and what has been received from that socket.
    pub legacy: Option<&'a Path>,
    /// A line for the shell to run first.
    pub startup: Option<Vec<u8>>,
}

/// Runs what JOB has asked of the program named by [`crate::Builder::job_program`].
pub fn run_job(
    engine: &mut Engine,
    entry: impl AsRef<[u8]>,
    command_line: impl AsRef<[u8]>,
    inheritance: &Inheritance,
) -> Result<()> {
    let Inheritance { socket, legacy, startup } = inheritance;
    engine.machine.become_job(socket.as_deref(), *legacy, startup.as_deref())?;
    engine.run_entry(entry, command_line)
}

/// Setting this has the engine run `$ZINTERRUPT`.
pub fn job_interrupt_flag(engine: &Engine) -> std::sync::Arc<std::sync::atomic::AtomicBool> {
    engine.machine.context.meter.signal_flag().clone()
}

/// Has the engine answer Ctrl-C, as its program's CENABLE and CTRAP say, whenever `flag` is set.
pub fn hear_ctrl_c(engine: &mut Engine, flag: &'static std::sync::atomic::AtomicBool) {
    engine.machine.context.meter.ctrl_c_flag = Some(flag);
}

/// Has a terminal's cursor stay at exit where the program has left it, as in GT.M.
pub fn leave_cursor(engine: &mut Engine) {
    engine.machine.devices.principal().leave_cursor();
}

/// [`Engine::close`] for a process that is about to exit, which need not spend time freeing memory.
pub fn close_for_exit(mut engine: Engine) -> Result<()> {
    let closed = engine.end();
    std::mem::forget(engine);
    closed
}

/// Writes a program's value for each line of `input`, which is in the variable `line`, until the end or a HALT.
///
/// The text may have any line end or a byte-order mark, and be in UTF-16 or Windows-1252. The limits count all its
/// lines as one run. `name` is what an error calls it.
pub fn map(engine: &mut Engine, program: &Program, name: &str, input: impl Read) -> Result<()> {
    let context = &engine.machine.context;
    let within = |error: Error, line: u64| error.during(format!("on line {line} of {name}"));
    let mut lines = LineReader::new(input, context.charset, context.string_limit())
        .map_err(|error| within(code::IOERROR.because(errors::describe(&error)).into(), 1))?;
    let ending = engine.machine.run_filter(&program.source, &program.tree, program.fragment, &mut lines);
    engine.context().outcome(ending).map(drop).map_err(|error| within(error, lines.number))
}
