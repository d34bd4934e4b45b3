//! What the preprocessor needs from outside its text: include files, and code to run.

use std::path::Path;
use std::time::Duration;

use super::{ClassFile, Library, built_in};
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
/// Such code may call a class that has some too, or the very class that is being compiled.
const COMPILE_DEPTH: usize = 4;

impl Library {
    /// Preprocesses a document. Its include files are looked for beside it first.
    pub fn source(&mut self, document: Document, path: Option<&Path>, context: &Context) -> Source {
        match document.kind {
            Kind::M => self.preprocessing(None, context, |environment| document.into_source(path, environment)),
            Kind::Class => {
                let file = ClassFile::read(document, path.map(Path::to_path_buf));
                self.class_source(&file, &file, context)
            }
            _ => self.preprocessing(path, context, |environment| document.into_source(path, environment)),
        }
    }

    /// The code of a class, or of methods that have been generated for one, with the include files of `home`.
    pub(super) fn class_source(&mut self, file: &ClassFile, home: &ClassFile, context: &Context) -> Source {
        self.preprocessing(home.path.as_deref(), context, |environment| {
            let (lineage, _) = environment.library.ancestry(&home.definition, context);
            file.document.clone().into_class_source(file.path.as_deref(), &file.definition, &lineage, environment)
        })
    }

    fn preprocessing(
        &mut self,
        path: Option<&Path>,
        context: &Context,
        run: impl FnOnce(&mut CompileTime) -> Source,
    ) -> Source {
        let run =
            |library: &mut Library| run(&mut CompileTime { library, context, machine: None, spent: Duration::ZERO });
        self.while_preprocessing(path.and_then(Path::parent), run)
    }
}

/// Code that runs at compile time has an engine of its own, which sees the classes and is granted nothing.
struct CompileTime<'a> {
    library: &'a mut Library,
    context: &'a Context,
    machine: Option<Box<Machine>>,
    spent: Duration,
}

fn closed_machine(library: &Library, charset: Charset) -> Box<Machine> {
    let devices = Devices::new(Input::Empty, Output::Writer(Box::new(std::io::sink())));
    let context = Context::new(charset, Dialect::ObjectScript);
    let mut machine = Box::new(Machine::new(context, Options { charset, ..Options::default() }, devices));
    machine.limits.memory = Some(COMPILE_MEMORY);
    machine.routines.library = library.for_compile_time();
    machine
}

impl Environment for CompileTime<'_> {
    fn include(&mut self, name: &[u8]) -> Option<Vec<u8>> {
        let found = self.library.find(name, &[Kind::Include], self.context).ok()??;
        Some(found.document.text)
    }

    fn system_macro(&self, name: &[u8]) -> Option<&'static str> {
        built_in::system_macro(name)
    }

    fn run(&mut self, code: &[u8], is_command: bool) -> Result<Vec<u8>> {
        if self.library.depth >= COMPILE_DEPTH {
            return Err(code::UNIMPLOP.because("code at compile time calls classes that have such code, too deeply"));
        }
        let start = Instant::now();
        let machine = self.machine.get_or_insert_with(|| closed_machine(self.library, self.context.charset));
        machine.limits.time = Some(COMPILE_TIME.saturating_sub(self.spent));
        let fragment = if is_command { Fragment::Commands } else { Fragment::Value };
        machine.routines.library.resolver = self.library.resolver.take();
        let outcome = crate::stack::deeper(|| machine.evaluate(code, fragment, Dialect::ObjectScript));
        self.library.resolver = machine.routines.library.resolver.take();
        self.spent += start.elapsed();
        match outcome {
            Ok(value) => Ok(value.unwrap_or_default().text().to_vec()),
            Err(fault) => {
                Err(code::UNIMPLOP.because(format!("this cannot be worked out at compile time: {}", fault.message)))
            }
        }
    }
}
