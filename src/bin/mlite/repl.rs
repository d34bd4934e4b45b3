//! The REPL, at a terminal or on a stream of lines.

use std::cell::RefCell;
use std::io::Write;
use std::path::PathBuf;

use mlite::Engine;
use mlite::tools::system::streams::standard_output;
use mlite::tools::system::{environment, files, terminal};
use mlite::tools::{Prompt, is_incomplete};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::editor::Helper;
use crate::failure::{Failure, Outcome, complain};
use crate::{directives, keyboard};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The directive that a newcomer means by a bare word.
fn meant_directive(engine: &mut Engine, entry: &[u8]) -> Option<String> {
    let entry = str::from_utf8(entry).ok()?;
    let typed = entry.trim().trim_end_matches("()");
    let (word, topic) = typed.split_once(' ').unwrap_or((typed, ""));
    let directive = match (&*word.to_ascii_lowercase(), topic.trim()) {
        ("help", "") => "help".into(),
        ("help", topic) if topic.chars().all(|mark| mark.is_ascii_alphanumeric() || mark == '$') => {
            format!("help {topic}")
        }
        ("exit", "") => "quit".into(),
        // Indented or in capitals, it is more likely a line of a routine that has been pasted.
        ("quit", "") if entry.starts_with("quit") => "quit".into(),
        _ => return None,
    };
    (!Prompt::new(engine).has_local(word)).then_some(directive)
}

fn enter(engine: &mut Engine, entry: &[u8]) -> Outcome {
    if let Some(directive) = meant_directive(engine, entry) {
        return directives::run(engine, &directive);
    }
    match entry.trim_ascii().strip_prefix(b":") {
        Some(directive) => directives::run(engine, &String::from_utf8_lossy(directive)),
        None => Ok(Prompt::new(engine).enter(entry)?),
    }
}

/// Runs an entry, and tells whether it went well.
fn attempt(engine: &mut Engine, entry: &[u8]) -> Result<bool, Failure> {
    match enter(engine, entry) {
        Err(Failure::OutputClosed) => Err(Failure::OutputClosed),
        Err(failure) => {
            complain(&failure);
            Ok(false)
        }
        Ok(()) => Ok(true),
    }
}

fn run_stream(engine: &mut Engine) -> Outcome {
    let mut entry = Vec::new();
    let mut all_went_well = true;
    let mut is_first = true;
    while engine.exit_status().is_none() {
        let line = Prompt::new(engine).read_line()?;
        let is_last = line.is_none();
        let mut line = line.as_deref().unwrap_or_default();
        if is_first {
            line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
            is_first = false;
        }
        if !entry.is_empty() {
            entry.push(b'\n');
        }
        entry.extend_from_slice(line);
        if is_last || !is_incomplete(&entry, engine.dialect()) {
            all_went_well &= attempt(engine, &entry)?;
            entry.clear();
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
    let folder = environment::state_folder()?.join("mlite");
    files::create_folders(&folder).ok()?;
    Some(folder.join("history"))
}

fn run_terminal(engine: &mut Engine) -> Outcome {
    let broken = |error: ReadlineError| Failure::Other(format!("cannot read the terminal: {error}"));
    keyboard::hear_ctrl_c(engine);
    let config =
        Config::builder().completion_type(CompletionType::List).max_history_size(10_000).map_err(broken)?.build();
    let engine = RefCell::new(engine);
    let history = history_file();
    let mut editor = Editor::<Helper, FileHistory>::with_config(config).map_err(broken)?;
    editor.set_helper(Some(Helper::new(&engine)));
    // Without its history the REPL still works.
    if let Some(file) = &history {
        let _ = editor.load_history(file);
    }
    writeln!(standard_output(), "mlite {}. Type :help for help, and Ctrl-D to leave.", env!("CARGO_PKG_VERSION"))?;
    while engine.borrow().exit_status().is_none() {
        let prompt = if engine.borrow().dialect() == mlite::Dialect::Gtm { "mlite> " } else { "mlite:os> " };
        let guard = keyboard::guard_editor();
        let typed = editor.readline(prompt);
        drop(guard);
        match typed {
            Ok(entry) => {
                editor.add_history_entry(entry.trim_end()).map_err(broken)?;
                if let Some(file) = &history {
                    let _ = editor.append_history(file);
                }
                let _hold = keyboard::hold();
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
    if terminal::is_on_input() { run_terminal(engine) } else { run_stream(engine) }
}
