//! `mlite map`.

use std::ffi::OsStr;
use std::path::PathBuf;

use mlite::tools::system::clock::Instant;
use mlite::tools::system::paths;
use mlite::{Engine, tools};

use crate::arguments::Options;
use crate::failure::{Failure, Outcome};
use crate::input;

pub fn run(engine: &mut Engine, expression: &OsStr, files: &[PathBuf], options: &Options) -> Outcome {
    let program = engine.compile(paths::to_bytes(expression))?;
    let standard = [PathBuf::from(input::STANDARD)];
    let files = if files.is_empty() { &standard } else { files };
    let start = Instant::now();
    for path in files {
        let name = input::name_of(path);
        // The engine's own limit starts anew with each file.
        if options.timeout.is_some_and(|timeout| start.elapsed() > timeout) {
            return Err(Failure::Other(format!("TIMELIMIT: the run passed its --timeout before {name}")));
        }
        tools::map(engine, &program, &name, input::open(path)?)?;
        if engine.exit_status().is_some() {
            break;
        }
    }
    Ok(())
}
