//! The `mlite` command.

#![cfg_attr(not(test), deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types))]

mod allocator;
mod arguments;
mod check;
mod colour;
mod debug;
mod directives;
mod editor;
mod failure;
mod help;
mod input;
mod keyboard;
mod lsp;
mod map;
mod protocol;
mod repl;
mod sources;
mod test;
mod transfer;

use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::process::ExitCode;

use arguments::{Arguments, Job, Options, Verb, is_file};
use clap::CommandFactory;
use failure::{Failure, Outcome, complain};
use mlite::tools::system::paths::to_bytes;
use mlite::tools::system::signals;
use mlite::tools::system::streams::standard_output;
use mlite::{Engine, ErrorKind, tools};

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator::new();

/// `$ZCMDLINE`.
fn line(words: &[OsString]) -> Vec<u8> {
    words.iter().map(to_bytes).collect::<Vec<_>>().join(&b' ')
}

fn evaluate(engine: &mut Engine, expression: &OsStr) -> Outcome {
    let value = match engine.eval(to_bytes(expression)) {
        Ok(value) => value,
        Err(error) if error.kind() == ErrorKind::Halted => return Ok(()),
        Err(error) => return Err(error.into()),
    };
    engine.set("%mliteValue", value)?;
    Ok(engine.exec("use $principal write %mliteValue,!")?)
}

fn run_job(engine: &mut Engine, job: Job) -> Outcome {
    let inheritance = tools::Inheritance {
        socket: job.socket.map(to_bytes),
        legacy: job.legacy.as_deref(),
        startup: job.startup.map(to_bytes),
    };
    Ok(tools::run_job(engine, to_bytes(job.entry), line(&job.arguments), &inheritance)?)
}

fn run(engine: &mut Engine, verb: Option<Verb>, options: &Options) -> Outcome {
    match verb {
        None => repl::run(engine)?,
        Some(Verb::Run { target, arguments }) if is_file(&target) => engine.run_file(target, line(&arguments))?,
        Some(Verb::Run { target, arguments }) => engine.run_entry(to_bytes(target), line(&arguments))?,
        Some(Verb::Job(job)) => run_job(engine, job)?,
        Some(Verb::Exec { commands }) => engine.exec(to_bytes(commands))?,
        Some(Verb::Eval { expression }) => evaluate(engine, &expression)?,
        Some(Verb::Map { expression, files }) => map::run(engine, &expression, &files, options)?,
        Some(Verb::Check { paths, format }) => check::run(&paths, format, options)?,
        Some(Verb::Test(request)) => test::run(&request, options)?,
        Some(Verb::Lsp { .. }) => lsp::run(options)?,
        Some(Verb::Debug) => debug::run(options)?,
        Some(Verb::Import { files }) => transfer::import(engine, &files)?,
        Some(Verb::Export { globals }) => transfer::export(engine, &globals)?,
        Some(Verb::Reference { topic }) => help::print(topic.as_deref(), engine.dialect())?,
        Some(Verb::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "mlite", &mut script);
            standard_output().write_all(&script)?;
        }
        Some(Verb::Manual) => clap_mangen::Man::new(Arguments::command()).render(&mut standard_output())?,
    }
    Ok(())
}

fn engine_for(verb: Option<&Verb>, options: &Options) -> Result<Engine, Failure> {
    let script_folder = match verb {
        Some(Verb::Run { target, .. }) if is_file(target) => target.parent(),
        _ => None,
    };
    let mut builder = options.builder(script_folder);
    if !matches!(verb, Some(Verb::Map { .. })) {
        builder = builder.standard_input();
    }
    if !matches!(verb, Some(Verb::Check { .. } | Verb::Test(_) | Verb::Lsp { .. } | Verb::Debug)) {
        builder = options.with_database(builder, matches!(verb, Some(Verb::Export { .. })))?;
    }
    Ok(builder.build()?)
}

/// Gives the exit status.
fn start(Arguments { verb, options }: Arguments) -> Result<u8, Failure> {
    let mut engine = engine_for(verb.as_ref(), &options)?;
    signals::on_job_interrupt(tools::job_interrupt_flag(&engine))?;
    signals::protect_terminals();
    let is_routine = matches!(verb, Some(Verb::Run { .. }));
    let mut _hold = None;
    if is_routine || matches!(verb, Some(Verb::Exec { .. } | Verb::Eval { .. })) {
        keyboard::hear_ctrl_c(&mut engine);
        _hold = keyboard::hold();
    }
    let outcome = run(&mut engine, verb, &options);
    if is_routine && outcome.is_ok() {
        tools::leave_cursor(&mut engine);
    }
    let status = engine.exit_status().unwrap_or(0);
    // The engine is closed after a failure too, and that failure is the one to report.
    let closed = tools::close_for_exit(engine);
    outcome?;
    closed?;
    Ok(status)
}

fn main() -> ExitCode {
    match start(Arguments::from_command_line()) {
        Ok(status) => status.into(),
        Err(Failure::OutputClosed) => ExitCode::SUCCESS,
        Err(failure) => {
            complain(&failure);
            if matches!(&failure, Failure::M(error) if error.kind() == ErrorKind::Interrupted) {
                signals::end_by_ctrl_c();
            }
            ExitCode::FAILURE
        }
    }
}
