//! `mlite map`.

use std::ffi::OsStr;
use std::io::{BufWriter, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use mlite::tools::Lines;
use mlite::{Engine, ErrorKind};

use crate::arguments::Options;
use crate::{Failure, Outcome, name_of, open};

pub fn run(engine: &mut Engine, expression: &OsStr, files: &[PathBuf], options: &Options) -> Outcome {
    let program = engine.compile(expression.as_bytes())?;
    let (mut output, standard, start) =
        (BufWriter::with_capacity(1 << 16, std::io::stdout().lock()), [PathBuf::from("-")], std::time::Instant::now());
    for path in if files.is_empty() { &standard } else { files } {
        let name = name_of(path);
        let failure = |error, number: u64| Failure::M(error, Some(format!("on line {number} of {name}")));
        let mut lines = Lines::new(engine, open(path)?).map_err(|error| failure(error, 1))?;
        for number in 1.. {
            // Whoever feeds lines one at a time gets each answer at once.
            if !lines.is_ready() {
                output.flush()?;
                if options.timeout.is_some_and(|timeout| start.elapsed() > timeout) {
                    return Err(Failure::Other(format!(
                        "TIMELIMIT: the run passed its --timeout on line {number} of {name}"
                    )));
                }
            }
            let Some(line) = lines.next_line().map_err(|error| failure(error, number))? else { break };
            let value = engine.set("line", line).and_then(|()| engine.run(&program));
            output.write_all(&engine.take_output())?;
            match value {
                Ok(value) => output.write_all(&value.bytes()).and_then(|()| output.write_all(b"\n"))?,
                Err(error) if error.kind() == ErrorKind::Halted => return Ok(output.flush()?),
                Err(error) => return Err(failure(error, number)),
            }
        }
    }
    Ok(output.flush()?)
}
