//! The `mlite` command.

mod allocator;
mod arguments;
mod check;
mod editor;
mod help;
mod map;
mod repl;
mod transfer;

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Options, Verb};
use clap::CommandFactory;
use mlite::{Engine, ErrorKind, tools};

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator::new();

/// What ends a run early.
enum Failure {
    M(mlite::Error),
    Other(String),
    /// The messages have been given.
    Reported,
    /// Nobody reads the output any more.
    OutputClosed,
}

impl From<mlite::Error> for Failure {
    fn from(error: mlite::Error) -> Failure {
        if error.kind() == ErrorKind::OutputClosed { Failure::OutputClosed } else { Failure::M(error) }
    }
}

/// An error in writing to standard output.
impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        if error.kind() == std::io::ErrorKind::BrokenPipe {
            Failure::OutputClosed
        } else {
            Failure::Other(format!("cannot write the output: {error}"))
        }
    }
}

type Outcome = Result<(), Failure>;

fn is_coloured(stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !is_set("NO_COLOR") && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

fn complain(failure: &Failure) {
    let mut errors = std::io::stderr();
    // There is nowhere to report that this fails.
    let _ = match failure {
        Failure::M(error) => writeln!(errors, "{}", error.report(is_coloured(&errors))),
        Failure::Other(message) => writeln!(errors, "error: {message}"),
        Failure::Reported | Failure::OutputClosed => Ok(()),
    };
}

/// The file, or for `-` standard input.
fn open(path: &Path) -> Result<Box<dyn std::io::Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(std::io::stdin()));
    }
    let file = std::fs::File::open(path)
        .and_then(|file| if path.is_dir() { Err(std::io::ErrorKind::IsADirectory.into()) } else { Ok(file) });
    Ok(Box::new(file.map_err(|error| Failure::Other(format!("cannot read {}: {error}", path.display())))?))
}

/// What a message calls the file that [`open`] opens.
fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// A target is a file if there is one, or if it is spelled as only a file can be.
fn is_file(target: &Path) -> bool {
    let is_entry = |text: &str| {
        text.contains('^') && !text.contains('/')
            || text.chars().all(|mark| mark.is_ascii_alphanumeric() || mark == '%')
    };
    target.is_file() || !target.to_str().is_some_and(is_entry)
}

fn run(engine: &mut Engine, verb: Option<Verb>, options: &Options) -> Outcome {
    let line = |words: &[OsString]| words.iter().map(|word| word.as_bytes()).collect::<Vec<_>>().join(&b' ');
    match verb {
        None => repl::run(engine)?,
        Some(Verb::Run { target, arguments }) if is_file(&target) => engine.run_file(target, line(&arguments))?,
        Some(Verb::Run { target, arguments }) => engine.run_entry(target.as_os_str().as_bytes(), line(&arguments))?,
        Some(Verb::Job { entry, arguments }) => tools::run_job(engine, entry.as_bytes(), line(&arguments))?,
        Some(Verb::Exec { commands }) => engine.exec(commands.as_bytes())?,
        Some(Verb::Eval { expression }) => match engine.eval(expression.as_bytes()) {
            Err(error) if error.kind() == ErrorKind::Halted => {}
            value => {
                engine.set("%mliteValue", value?).and_then(|()| engine.exec("use $principal write %mliteValue,!"))?
            }
        },
        Some(Verb::Map { expression, files }) => map::run(engine, &expression, &files, options)?,
        Some(Verb::Check { paths, format }) => check::run(&paths, format, options)?,
        Some(Verb::Import { files }) => transfer::import(engine, &files)?,
        Some(Verb::Export { globals }) => {
            _ = engine.export(&globals.iter().map(String::as_str).collect::<Vec<_>>(), std::io::stdout().lock())?
        }
        Some(Verb::Reference { topic }) => help::print(topic.as_deref(), engine.dialect())?,
        Some(Verb::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "mlite", &mut script);
            std::io::stdout().write_all(&script)?;
        }
        Some(Verb::Manual) => clap_mangen::Man::new(Arguments::command()).render(&mut std::io::stdout())?,
    }
    Ok(())
}

fn start(Arguments { verb, options }: Arguments) -> Result<u8, Failure> {
    let script = if let Some(Verb::Run { target, .. }) = &verb {
        Some(&**target).filter(|target| is_file(target))
    } else {
        None
    };
    let mut builder = options.builder(script.and_then(Path::parent));
    if !matches!(verb, Some(Verb::Map { .. })) {
        builder = builder.standard_input();
    }
    if let Some(path) = options.db.as_ref().filter(|_| !matches!(verb, Some(Verb::Check { .. }))) {
        let is_read_only = options.read_only || matches!(verb, Some(Verb::Export { .. }));
        if is_read_only && !path.exists() {
            return Err(Failure::Other(format!("there is no database {}", path.display())));
        }
        builder = builder.database(path).read_only(is_read_only);
        if let Ok(program) = std::env::current_exe() {
            builder = builder.job_program(program);
        }
    }
    let mut engine = builder.build()?;
    let (outcome, status) = (run(&mut engine, verb, &options), engine.exit_status());
    let closed = tools::close_for_exit(engine);
    outcome.and(closed.map_err(Failure::from)).map(|()| status.unwrap_or(0))
}

fn main() -> ExitCode {
    match start(Arguments::from_command_line()) {
        Ok(status) => status.into(),
        Err(Failure::OutputClosed) => ExitCode::SUCCESS,
        Err(failure) => {
            complain(&failure);
            ExitCode::FAILURE
        }
    }
}
