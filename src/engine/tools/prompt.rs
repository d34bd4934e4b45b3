//! What a prompt does with an entry, which may be commands, an expression, or the definition of labels.

use std::ops::Range;
use std::path::Path;

use super::Role;
use crate::compile::Fragment;
use crate::engine::program::further;
use crate::engine::{Engine, Program, Result};
use crate::mode::Dialect;
use crate::syntax::ast::{CommandKind, Goal, Line, Tree};
use crate::syntax::file::{self, Document, Kind};
use crate::syntax::{self, Keyword, highlight};

/// The routine that holds the labels typed at a prompt.
const TYPED: &str = "%typed";

fn is_clean(lines: &[Line]) -> bool {
    lines.iter().all(|line| {
        !line.commands.iter().any(|command| matches!(command.kind, CommandKind::Invalid(_)))
            && line.blocks().all(is_clean)
    })
}

/// How an entry reads best. A lone word that could be a command is taken for a variable if it `is_variable`.
fn reading(text: &[u8], dialect: Dialect, is_variable: bool) -> (Goal, Tree) {
    let parsed = |goal| (goal, syntax::parse(text, dialect, goal));
    let starts_with_label = |tree: &Tree| {
        let Some(first) = tree.lines.first().filter(|first| first.label.is_some()) else { return false };
        let has_formals = first.label.as_ref().is_some_and(|label| label.formals.is_some());
        tree.lines.len() > 1 || first.span.of(text).contains(&b';') || has_formals && text.contains(&b' ')
    };
    let goals = if is_variable { [Goal::Expression, Goal::Commands] } else { [Goal::Commands, Goal::Expression] };
    let clean = goals.into_iter().map(parsed).find(|(goal, tree)| {
        is_clean(&tree.lines)
            && (*goal == Goal::Expression || tree.lines.first().is_none_or(|first| first.label.is_none()))
    });
    let first_word = &text[..text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()];
    let is_command = Keyword::find(first_word, dialect).is_some() && text.get(first_word.len()) != Some(&b'(');
    let definition = || Some(parsed(Goal::Routine)).filter(|(_, tree)| !is_command && starts_with_label(tree));
    // A routine often starts with a name and a comment, which is an expression too.
    let heading = || definition().filter(|(_, tree)| is_clean(&tree.lines) && tree.lines[0].commands.is_empty());
    heading().or(clean).or_else(definition).unwrap_or_else(|| parsed(Goal::Commands))
}

/// The parts of an entry that have a role, in order, by their offsets in bytes.
pub fn highlight(text: impl AsRef<[u8]>, dialect: Dialect) -> Vec<(Range<usize>, Role)> {
    let goal = reading(text.as_ref(), dialect, false).0;
    highlight::highlight(text.as_ref(), dialect, if text.as_ref().starts_with(b"$") { Goal::Expression } else { goal })
}

/// Whether an entry goes on in another line: it has an open brace, a dot block, or a label whose code has not ended.
/// An empty line ends any but the first.
pub fn is_incomplete(text: impl AsRef<[u8]>, dialect: Dialect) -> bool {
    let text = text.as_ref();
    let (goal, tree) = reading(text, dialect, false);
    let Some(last) = tree.lines.last() else { return false };
    let is = |wanted: &[Keyword], kind: &CommandKind| matches!(kind, CommandKind::Simple { keyword, .. } if wanted.contains(keyword));
    let has = |test: &dyn Fn(&CommandKind) -> bool| last.commands.iter().any(|command| test(&command.kind));
    let wants_more = has(
        &|kind| matches!(kind, CommandKind::Invalid(fault) if fault.message.contains("never closed") || fault.message.starts_with("expected CATCH")),
    );
    if wants_more || text.ends_with(b"\n") {
        return wants_more && !text.ends_with(b"\n\n");
    }
    let opens_block =
        has(&|kind| matches!(kind, CommandKind::Simple { keyword: Keyword::Do, arguments } if arguments.is_empty()));
    let is_conditional =
        has(&|kind| is(&[Keyword::If, Keyword::Else], kind) || matches!(kind, CommandKind::For { body: None, .. }));
    let quits = last
        .commands
        .last()
        .is_some_and(|command| command.condition.is_none() && is(&[Keyword::Quit, Keyword::Return], &command.kind));
    let has_body = last.label.as_ref().is_some_and(|label| label.procedure.is_some());
    opens_block || last.level > 0 || goal == Goal::Routine && !has_body && (!quits || is_conditional)
}

fn print(engine: &mut Engine, expression: &[u8]) -> Result<()> {
    let value = engine.eval(expression)?;
    Ok(engine.machine.print_value(&value.0)?)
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
        engine.machine.state.is_interactive = true;
        Prompt(engine)
    }

    /// Runs commands, writes the value of an expression, or defines labels; and ends the line of output.
    /// Routines whose files have changed are compiled again first.
    pub fn enter(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        let entered = self.run(text.as_ref());
        entered
            .and(self.0.machine.with_devices(|devices, scope| devices.principal().end_line(scope)).map_err(Into::into))
    }

    fn run(&mut self, text: &[u8]) -> Result<()> {
        let (dialect, engine) = (self.0.dialect, &mut *self.0);
        let (text, options) = (&*engine.preprocessed(text), engine.machine.options);
        engine.machine.context.meter.clear_interrupt();
        engine.machine.refresh();
        let is_variable = syntax::is_name(text.trim_ascii(), false)
            && engine.machine.host_get(text.trim_ascii(), &[]).is_ok_and(|value| value.is_some());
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
        let document = |text: &[u8]| Document::new(TYPED.into(), Kind::of_dialect(engine.dialect), text.to_vec());
        let source =
            std::sync::Arc::new(engine.machine.library.source(document(&typed), None, engine.machine.context.charset));
        let tree = syntax::parse(&source.text, engine.dialect, Goal::Routine);
        let code = crate::compile::compile(&source, &tree, None, engine.machine.options, &mut Default::default());
        // The first of two labels counts, so a new definition goes before the old ones.
        typed.append(&mut engine.typed);
        engine.machine.load(document(&typed), None);
        (engine.typed, engine.machine.library.current) = (typed, Some(TYPED.as_bytes().into()));
        crate::Error::all_in(&code).into_iter().find(|error| !error.is_warning()).map_or(Ok(()), Err)
    }

    /// Loads a file, whose labels can then be called without its name.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.0.load_file(&path)?;
        self.0.machine.library.current = Some(file::routine_name(path.as_ref()).as_bytes().into());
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
            false => machine.defined_locals().iter().map(|local| String::from_utf8_lossy(local.0).into()).collect(),
        };
        // No view of the database is kept while a person thinks.
        let _ = machine.globals.pause(&machine.context.meter);
        names.retain(|name| name.starts_with(start));
        names
    }

    /// The routines that can be found.
    pub fn routines(&self) -> Vec<String> {
        self.0.machine.library.routine_names()
    }

    /// The labels of a routine, or with no name those that can be called without one.
    pub fn labels(&mut self, routine: Option<&str>) -> Vec<String> {
        let current = self.0.machine.library.current.clone();
        routine.map(str::as_bytes).or(current.as_deref()).map(|name| self.0.machine.labels(name)).unwrap_or_default()
    }

    /// The syntax tree of an entry.
    pub fn syntax_tree(&self, text: impl AsRef<[u8]>) -> String {
        syntax::outline(&reading(text.as_ref(), self.0.dialect, false).1, text.as_ref())
    }

    /// The instructions that an entry compiles to.
    pub fn bytecode(&mut self, text: impl AsRef<[u8]>) -> String {
        let fragment = match reading(text.as_ref(), self.0.dialect, false).0 {
            Goal::Routine => None,
            Goal::Expression => Some(Fragment::Value),
            _ => Some(Fragment::Commands),
        };
        self.0.machine.listing(text.as_ref(), fragment, self.0.dialect)
    }
}
