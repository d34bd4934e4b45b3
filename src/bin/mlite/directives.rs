//! What the REPL does with an entry that starts with a colon.

use std::io::Write;

use clap::ValueEnum;
use mlite::Engine;
use mlite::tools::Prompt;
use mlite::tools::system::clock::Instant;
use mlite::tools::system::streams::standard_output;

use crate::arguments::Dialect;
use crate::failure::{Failure, Outcome};
use crate::help;

pub const DIRECTIVES: [(&str, &str); 8] = [
    (":help", "[NAME]  describe a function or a special variable, such as $ZSTRIP"),
    (":load", "FILE  load a routine, whose labels can then be called without its name"),
    (":vars", " list the local variables"),
    (":dialect", "[gtm|objectscript]  show or change the dialect"),
    (":time", "ENTRY  run an entry, and say how long it took"),
    (":ast", "ENTRY  show an entry's syntax tree"),
    (":bytecode", "ENTRY  show an entry's instructions"),
    (":quit", " leave, as exit, quit, HALT and Ctrl-D do"),
];

const INTRODUCTION: &str = "Type commands, or an expression to see its value. A line that starts with a label defines it.
An empty line ends a dot block or a definition. Tab completes, Ctrl-R searches the history, Ctrl-C stops running code.\n";

fn print(text: &str) -> Outcome {
    Ok(standard_output().write_all(text.as_bytes())?)
}

fn overview() -> String {
    let mut text = String::from(INTRODUCTION);
    for (name, about) in DIRECTIVES {
        text += &format!("  {name} {about}\n");
    }
    text
}

fn set_dialect(engine: &mut Engine, name: &str) -> Outcome {
    let Ok(dialect) = Dialect::from_str(name, true) else {
        return Err(Failure::Other("the dialects are gtm and objectscript".into()));
    };
    engine.set_dialect(dialect.into());
    Ok(())
}

fn time(engine: &mut Engine, entry: &str) -> Outcome {
    let start = Instant::now();
    Prompt::new(engine).enter(entry)?;
    print(&format!("{:.6} s\n", start.elapsed().as_secs_f64()))
}

/// `directive` is what follows the colon.
pub fn run(engine: &mut Engine, directive: &str) -> Outcome {
    let (word, rest) = directive.split_once(char::is_whitespace).unwrap_or((directive, ""));
    match (word, rest.trim()) {
        ("help" | "h" | "?", "") => print(&overview()),
        ("help" | "h" | "?", topic) => help::print(Some(topic), engine.dialect()),
        ("load", file) if !file.is_empty() => Ok(Prompt::new(engine).load(file.trim_matches('"'))?),
        ("vars", "") => Ok(Prompt::new(engine).enter("zwrite ")?),
        ("quit" | "q" | "exit", "") => Ok(Prompt::new(engine).enter("halt ")?),
        ("dialect", "") => print(if engine.dialect() == mlite::Dialect::Gtm { "gtm\n" } else { "objectscript\n" }),
        ("dialect", name) => set_dialect(engine, name),
        ("time", entry) => time(engine, entry),
        ("ast", entry) => print(&Prompt::new(engine).syntax_tree(entry)),
        ("bytecode", entry) => print(&Prompt::new(engine).bytecode(entry)),
        _ => Err(Failure::Other(format!(":{directive} is not a directive of the REPL; :help lists them"))),
    }
}
