//! What a command line, a prompt or an editor needs beyond running code.
//!
//! The texts that these give are for people, and their wording and layout may change.

mod prompt;
mod reference;

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

pub use prompt::{Prompt, highlight, is_incomplete};
pub use reference::{Topic, reference};

use super::{Engine, Error, Result};
use crate::compile::{self, Symbols};
use crate::fault::code;
use crate::syntax::ast::Goal;
use crate::syntax::file::Kind;
pub use crate::syntax::highlight::Role;
use crate::text::lines::LineReader;
use crate::{syntax, vm};

/// Every error and warning in a file of routines or a class, found without running it.
///
/// The engine gives the character set, the folders of include files, and the dialect of a file whose name does not.
pub fn check(engine: &mut Engine, path: impl AsRef<Path>) -> Result<Vec<Error>> {
    let (path, machine, mut all) = (path.as_ref(), &mut engine.machine, Vec::new());
    for document in vm::read_documents(path, machine.context.charset, engine.dialect)? {
        let source = Arc::new(machine.library.source(document, Some(path), machine.context.charset));
        let tree = syntax::parse(&source.text, source.dialect, Goal::Routine);
        all.extend(Error::all_in(&compile::compile(&source, &tree, None, machine.options, &mut Symbols::default())));
    }
    Ok(all)
}

/// Whether a file in a folder is one for [`check`]: by its extension, and for XML by its being an export of routines.
pub fn is_source_file(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    let is_export = || std::fs::read(path).is_ok_and(|text| bstr::ByteSlice::contains_str(&*text, "<Routine "));
    Kind::of_path(path).is_some()
        && (!path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) || is_export())
}

/// Runs what JOB has asked of the program named by [`crate::Builder::job_program`].
pub fn run_job(engine: &mut Engine, entry: impl AsRef<[u8]>, command_line: impl AsRef<[u8]>) -> Result<()> {
    engine.machine.state.is_job = true;
    engine.run_entry(entry, command_line)
}

/// [`Engine::close`] for a process that is about to exit, which need not spend time freeing memory.
pub fn close_for_exit(mut engine: Engine) -> Result<()> {
    let closed = engine.end();
    std::mem::forget(engine);
    closed
}

/// The lines of a text as people save it: with any line end, a byte-order mark, in UTF-16 or in Windows-1252.
pub struct Lines<'a>(LineReader<'a>);

fn unreadable(error: std::io::Error) -> Error {
    code::IOERROR.because(crate::device::describe(&error)).into()
}

impl<'a> Lines<'a> {
    /// The engine gives the character set, and its limit on strings is that on lines.
    pub fn new(engine: &Engine, input: impl Read + 'a) -> Result<Lines<'a>> {
        LineReader::new(input, engine.machine.context.charset, engine.machine.context.string_limit())
            .map(Lines)
            .map_err(unreadable)
    }

    /// The next line, without its end.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<&[u8]>> {
        self.0.next_line().map_err(unreadable)
    }

    /// Whether the next line can be had without waiting for input.
    #[inline]
    pub fn is_ready(&self) -> bool {
        self.0.has_buffered_line()
    }
}
