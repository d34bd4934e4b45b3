//! The REPL, at a terminal or on a stream of lines.

use std::cell::RefCell;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use mlite::Engine;
use mlite::tools::{Prompt, is_incomplete};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::arguments::Dialect;
use crate::editor::Helper;
use crate::{Failure, Outcome, complain, help};

pub const DIRECTIVES: [(&str, &str); 8] = [
    (":help", "[NAME]  describe a function or a special variable, such as $ZSTRIP"),
    (":load", "FILE  load a routine, whose labels can then be called without its name"),
    (":vars", " list the local variables"),
    (":dialect", "[gtm|objectscript]  show or change the dialect"),
    (":time", "ENTRY  run an entry, and say how long it took"),
    (":ast", "ENTRY  show an entry's syntax tree"),
    (":bytecode", "ENTRY  show an entry's instructions"),
    (":quit", " leave, as HALT and Ctrl-D do"),
];

const INTRODUCTION: &str = "Type commands, or an expression to see its value. A line that starts with a label defines it.
An empty line ends a dot block or a definition. Tab completes, Ctrl-R searches the history, Ctrl-C stops running code.\n";

fn enter(engine: &mut Engine, entry: &[u8]) -> Outcome {
    let Some(directive) = entry.trim_ascii().strip_prefix(b":").map(String::from_utf8_lossy) else {
        return Ok(Prompt::new(engine).enter(entry)?);
    };
    let (word, rest) =
        directive.split_once(char::is_whitespace).map_or((&*directive, ""), |(word, rest)| (word, rest.trim()));
    let text = match (word, rest) {
        ("help" | "h" | "?", "") => DIRECTIVES
            .iter()
            .fold(INTRODUCTION.into(), |text: String, (name, about)| format!("{text}  {name} {about}\n")),
        ("help" | "h" | "?", topic) => return help::print(Some(topic), engine.dialect()),
        ("load", file) if !file.is_empty() => return Ok(Prompt::new(engine).load(file.trim_matches('"'))?),
        ("vars", "") => return enter(engine, b"zwrite "),
        ("quit" | "q" | "exit", "") => return enter(engine, b"halt "),
        ("dialect", "") => if engine.dialect() == mlite::Dialect::Gtm { "gtm\n" } else { "objectscript\n" }.into(),
        ("dialect", name) => {
            engine.set_dialect(
                Dialect::from_str(name, true)
                    .map_err(|_| Failure::Other("the dialects are gtm and objectscript".into()))?
                    .into(),
            );
            String::new()
        }
        ("time", entry) => {
            let start = std::time::Instant::now();
            Prompt::new(engine).enter(entry)?;
            format!("{:.6} s\n", start.elapsed().as_secs_f64())
        }
        ("ast", entry) => Prompt::new(engine).syntax_tree(entry),
        ("bytecode", entry) => Prompt::new(engine).bytecode(entry),
        _ => return Err(Failure::Other(format!(":{directive} is not a directive of the REPL; :help lists them"))),
    };
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

/// Runs an entry, and tells whether it went well.
fn attempt(engine: &mut Engine, entry: &[u8]) -> Result<bool, Failure> {
    match enter(engine, entry) {
        Err(Failure::OutputClosed) => Err(Failure::OutputClosed),
        outcome => Ok(outcome.inspect_err(complain).is_ok()),
    }
}

fn run_stream(engine: &mut Engine) -> Outcome {
    let (mut entry, mut all_went_well, mut is_first) = (Vec::new(), true, true);
    while engine.exit_status().is_none() {
        let mut line = Prompt::new(engine).read_line()?;
        if let Some(line) =
            line.as_mut().filter(|line| std::mem::take(&mut is_first) && line.starts_with("\u{feff}".as_bytes()))
        {
            line.drain(..3);
        }
        let is_last = line.is_none();
        entry.extend((!entry.is_empty()).then_some(b'\n').into_iter().chain(line.unwrap_or_default()));
        if is_last || !is_incomplete(&entry, engine.dialect()) {
            all_went_well &= attempt(engine, &std::mem::take(&mut entry))?;
        }
        if is_last {
            break;
        }
    }
    if all_went_well || engine.exit_status().is_some_and(|status| status != 0) {
        Ok(())
    } else {
        Err(Failure::Reported)
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
        .join("mlite");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

fn run_terminal(engine: &mut Engine) -> Outcome {
    let broken = |error: ReadlineError| Failure::Other(format!("cannot read the terminal: {error}"));
    let interrupt = engine.interrupt_handle();
    ctrlc::set_handler(move || interrupt.interrupt())
        .map_err(|error| Failure::Other(format!("cannot handle Ctrl-C: {error}")))?;
    let config =
        Config::builder().completion_type(CompletionType::List).max_history_size(10_000).map_err(broken)?.build();
    let (engine, history) = (RefCell::new(engine), history_file());
    let mut editor = Editor::<Helper, FileHistory>::with_config(config).map_err(broken)?;
    editor.set_helper(Some(Helper::new(&engine)));
    // Without its history the REPL still works.
    history.iter().for_each(|file| drop(editor.load_history(file)));
    writeln!(std::io::stdout(), "mlite {}. Type :help for help, and Ctrl-D to leave.", env!("CARGO_PKG_VERSION"))?;
    while engine.borrow().exit_status().is_none() {
        let prompt = if engine.borrow().dialect() == mlite::Dialect::Gtm { "mlite> " } else { "mlite:os> " };
        match editor.readline(prompt) {
            Ok(entry) => {
                editor.add_history_entry(entry.trim_end()).map_err(broken)?;
                history.iter().for_each(|file| drop(editor.append_history(file)));
                attempt(&mut engine.borrow_mut(), entry.replace("\r\n", "\n").replace('\r', "\n").as_bytes())?;
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => {}
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                complain(&Failure::Other("the terminal sent bytes that are not UTF-8, so the entry was dropped".into()))
            }
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(broken(error)),
        }
    }
    Ok(())
}

pub fn run(engine: &mut Engine) -> Outcome {
    if std::io::stdin().is_terminal() { run_terminal(engine) } else { run_stream(engine) }
}
