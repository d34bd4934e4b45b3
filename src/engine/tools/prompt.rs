//! What a prompt does with an entry, which may be commands, an expression, or the definition of labels.

use std::path::Path;

use super::entry::{is_plain_reference, reading};
use crate::compile::Fragment;
use crate::engine::program::further;
use crate::engine::{Engine, Program, Result};
use crate::mode::Dialect;
use crate::syntax;
use crate::syntax::ast::{CommandKind, Goal};
use crate::syntax::file::{self, Document, Kind};

/// The routine that holds the labels typed at a prompt.
const TYPED: &str = "%typed";

/// `$DATA`, if the text is a plain reference to a variable, and else 0.
fn data_of(engine: &mut Engine, text: &[u8]) -> Result<i64> {
    if !is_plain_reference(text) {
        return Ok(0);
    }
    engine.eval([b"$data(", text, b")"].concat())?.to()
}

fn print_tree(engine: &mut Engine, reference: &[u8]) -> Result<()> {
    match reference.strip_suffix(b")") {
        Some(open) if engine.dialect() == Dialect::Gtm => engine.exec([b"zwrite ", open, b",*)"].concat()),
        _ => engine.exec([b"zwrite ", reference].concat()),
    }
}

fn print(engine: &mut Engine, expression: &[u8]) -> Result<()> {
    if data_of(engine, expression.trim_ascii()).is_ok_and(|data| data > 1) {
        return print_tree(engine, expression.trim_ascii());
    }
    let value = engine.eval(expression)?;
    Ok(engine.machine.print_value(&value.0)?)
}

fn has_local(engine: &mut Engine, name: &[u8]) -> bool {
    syntax::is_name(name, false) && engine.machine.host_data(name, &[]).is_ok_and(|data| data > 0)
}

/// An engine at a prompt.
///
/// ```
/// let mut engine = mlite::Engine::builder().capture_output().build()?;
/// let mut prompt = mlite::tools::Prompt::new(&mut engine);
/// prompt.enter("double(n) quit n*2")?;
/// prompt.enter("$$double(21)")?;
/// assert_eq!(engine.take_output(), b"42\n");
/// # Ok::<(), mlite::Error>(())
/// ```
pub struct Prompt<'a>(&'a mut Engine);

impl<'a> Prompt<'a> {
    /// From now on a NEW in the engine lasts beyond its line.
    pub fn new(engine: &'a mut Engine) -> Prompt<'a> {
        engine.machine.become_interactive();
        Prompt(engine)
    }

    /// Runs commands, writes the value of an expression or the tree of an array, or defines labels; and ends the line of output.
    /// Routines whose files have changed are compiled again first.
    pub fn enter(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        let entered = self.run(text.as_ref());
        entered
            .and(self.0.machine.with_devices(|devices, scope| devices.principal().end_line(scope)).map_err(Into::into))
    }

    fn run(&mut self, text: &[u8]) -> Result<()> {
        let (dialect, engine) = (self.0.dialect(), &mut *self.0);
        let (text, options) = (&*engine.context().preprocessed(text), engine.machine.routines.options());
        engine.machine.context.meter.clear_interrupt();
        engine.machine.devices.principal().follow_window();
        engine.machine.refresh();
        let is_variable = has_local(engine, text.trim_ascii());
        match reading(text, dialect, is_variable) {
            (Goal::Routine, _) => self.define(text),
            (Goal::Expression, _) => print(engine, text),
            // What never starts as a command may be a faulty expression.
            (_, tree) => match tree.lines.first().and_then(|first| first.commands.first()).map(|first| &first.kind) {
                Some(CommandKind::Invalid(_)) => {
                    let [as_expression, as_commands] = [Fragment::Value, Fragment::Commands]
                        .map(|kind| Program::of_kind(text.trim_ascii(), kind, dialect, options));
                    match as_expression {
                        Ok(_) => print(engine, text),
                        Err(first) => as_commands.map(drop).map_err(|second| further(first, second)),
                    }
                }
                _ => engine.exec(text),
            },
        }
    }

    fn define(&mut self, text: &[u8]) -> Result<()> {
        let engine = &mut *self.0;
        let mut typed = [text.trim_ascii_end(), b"\n quit\n"].concat();
        let kind = Kind::of_dialect(engine.dialect());
        let document = |text: &[u8]| Document::new(TYPED.into(), kind, text.to_vec());
        let source = std::sync::Arc::new(engine.machine.routines.library_mut().source(
            document(&typed),
            None,
            &engine.machine.context,
        ));
        let tree = syntax::parse(&source.text, engine.dialect(), Goal::Routine);
        let code =
            crate::compile::compile(&source, &tree, None, engine.machine.routines.options(), &mut Default::default());
        // The first of two labels counts, so a new definition goes before the old ones.
        typed.append(&mut engine.typed);
        engine.machine.load(document(&typed), None);
        engine.machine.routines.set_current(TYPED);
        engine.typed = typed;
        crate::Error::all_in(&code).into_iter().find(|error| !error.is_warning()).map_or(Ok(()), Err)
    }

    /// Whether a local variable of this name has a value or descendants.
    pub fn has_local(&mut self, name: &str) -> bool {
        has_local(self.0, name.as_bytes())
    }

    /// Loads a file, whose labels can then be called without its name.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.0.load_file(&path)?;
        self.0.machine.routines.set_current(&file::routine_name(path.as_ref()));
        Ok(())
    }

    /// The next line of the engine's own input, which READ shares; `None` at its end.
    pub fn read_line(&mut self) -> Result<Option<Vec<u8>>> {
        self.0.machine.context.meter.start(None, None);
        let line = self.0.machine.with_devices(|devices, scope| devices.principal().read_command(scope))?;
        Ok(line.map(|line| line.text().strip_suffix(b"\r").unwrap_or(&line.text()).to_vec()))
    }

    /// The names that start with `start`: of locals, or after `^` of globals.
    pub fn variables(&mut self, start: &str) -> Vec<String> {
        let machine = &mut self.0.machine;
        let mut names: Vec<String> = match start.starts_with('^') {
            true => machine.global_names().unwrap_or_default().iter().map(|name| format!("^{name}")).collect(),
            false => machine.local_names().iter().map(|name| String::from_utf8_lossy(name).into()).collect(),
        };
        // No view of the database is kept while a person thinks.
        let _ = machine.globals.pause(&machine.context.meter);
        names.retain(|name| name.starts_with(start));
        names
    }

    /// The routines that can be found.
    pub fn routines(&self) -> Vec<String> {
        self.0.machine.routines.library().routine_names()
    }

    /// The labels of a routine, or with no name those that can be called without one.
    pub fn labels(&mut self, routine: Option<&str>) -> Vec<String> {
        self.0.machine.labels(routine.map(str::as_bytes))
    }

    /// The syntax tree of an entry.
    pub fn syntax_tree(&self, text: impl AsRef<[u8]>) -> String {
        syntax::outline(&reading(text.as_ref(), self.0.dialect(), false).1, text.as_ref())
    }

    /// The instructions that an entry compiles to.
    pub fn bytecode(&mut self, text: impl AsRef<[u8]>) -> String {
        let fragment = match reading(text.as_ref(), self.0.dialect(), false).0 {
            Goal::Routine => None,
            Goal::Expression => Some(Fragment::Value),
            _ => Some(Fragment::Commands),
        };
        self.0.machine.listing(text.as_ref(), fragment, self.0.dialect())
    }
}
