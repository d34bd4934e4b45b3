//! What the preprocessor needs from outside its text: include files, and code to run.

use std::path::Path;
use std::time::Duration;

use super::Library;
use crate::builtins::Context;
use crate::compile::{Fragment, Options};
use crate::device::{Devices, Input, Output};
use crate::fault::{Result, code};
use crate::mode::{Charset, Dialect};
use crate::syntax::Source;
use crate::syntax::file::{Document, Kind};
use crate::syntax::preprocess::Environment;
use crate::system::clock::Instant;
use crate::vm::Machine;

/// What the `#if` and `##expression` of one document may take in all.
const COMPILE_TIME: Duration = Duration::from_secs(1);
const COMPILE_MEMORY: usize = 64 << 20;

impl Library {
    /// Preprocesses a document. Its include files are looked for beside it first.
    pub fn source(&mut self, document: Document, path: Option<&Path>, charset: Charset) -> Source {
        let beside = if document.kind == Kind::M { None } else { path.and_then(Path::parent) };
        let preprocess = |library: &mut Library| {
            document.into_source(path, &mut CompileTime { library, charset, machine: None, spent: Duration::ZERO })
        };
        match beside {
            Some(folder) => self.with_first_folder(folder, preprocess),
            None => preprocess(self),
        }
    }
}

/// Code that runs at compile time has an engine of its own, which is granted nothing.
struct CompileTime<'a> {
    library: &'a mut Library,
    charset: Charset,
    machine: Option<Box<Machine>>,
    spent: Duration,
}

fn closed_machine(charset: Charset) -> Box<Machine> {
    let devices = Devices::new(Input::Empty, Output::Writer(Box::new(std::io::sink())));
    let context = Context::new(charset, Dialect::ObjectScript);
    let mut machine = Box::new(Machine::new(context, Options { charset, short_circuit: false }, devices));
    machine.limits.memory = Some(COMPILE_MEMORY);
    machine
}

impl Environment for CompileTime<'_> {
    fn include(&mut self, name: &[u8]) -> Option<Vec<u8>> {
        let found = self.library.find(name, &[Kind::Include], self.charset).ok()??;
        Some(found.document.text)
    }

    fn run(&mut self, code: &[u8], is_command: bool) -> Result<Vec<u8>> {
        let start = Instant::now();
        let machine = self.machine.get_or_insert_with(|| closed_machine(self.charset));
        machine.limits.time = Some(COMPILE_TIME.saturating_sub(self.spent));
        let fragment = if is_command { Fragment::Commands } else { Fragment::Value };
        let outcome = machine.evaluate(code, fragment, Dialect::ObjectScript);
        self.spent += start.elapsed();
        match outcome {
            Ok(value) => Ok(value.unwrap_or_default().text().to_vec()),
            Err(fault) => {
                Err(code::UNIMPLOP.because(format!("this cannot be worked out at compile time: {}", fault.message)))
            }
        }
    }
}
