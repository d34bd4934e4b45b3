//! `mlite map`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::time::Instant;

use mlite::{Engine, tools};

use crate::arguments::Options;
use crate::{Failure, Outcome, name_of, open};

pub fn run(engine: &mut Engine, expression: &OsStr, files: &[PathBuf], options: &Options) -> Outcome {
    let (program, standard, start) = (engine.compile(expression.as_bytes())?, [PathBuf::from("-")], Instant::now());
    for path in if files.is_empty() { &standard } else { files } {
        let name = name_of(path);
        // The engine's own limit starts anew with each file.
        if options.timeout.is_some_and(|timeout| start.elapsed() > timeout) {
            return Err(Failure::Other(format!("TIMELIMIT: the run passed its --timeout before {name}")));
        }
        tools::map(engine, &program, &name, open(path)?)?;
        if engine.exit_status().is_some() {
            break;
        }
    }
    Ok(())
}
