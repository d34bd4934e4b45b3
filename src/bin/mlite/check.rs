//! `mlite check`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use mlite::Error;
use mlite::tools::system::streams::{standard_error, standard_output};
use mlite::tools::system::threads;

use crate::arguments::{Format, Options};
use crate::colour;
use crate::failure::{Failure, Outcome};
use crate::sources::{count, under};

/// What is wrong with one file.
struct Finding {
    /// The file's place in the list.
    index: usize,
    errors: Vec<Error>,
}

/// What is wrong with each file, found on all cores.
fn examine(sources: &[PathBuf], folders: &[&Path], options: &Options) -> Result<Vec<Finding>, Error> {
    let next = AtomicUsize::new(0);
    let work = || -> Result<Vec<Finding>, Error> {
        let mut builder = options.builder(None);
        for folder in folders {
            builder = builder.routines(folder);
        }
        let mut engine = builder.build()?;
        let mut findings = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(source) = sources.get(index) else { return Ok(findings) };
            let errors = engine.check(source).unwrap_or_else(|error| vec![error]);
            findings.push(Finding { index, errors });
        }
    };
    let mut findings = Vec::new();
    for share in threads::on_each_core(sources.len(), work) {
        findings.extend(share?);
    }
    findings.sort_by_key(|finding| finding.index);
    Ok(findings)
}

fn report(output: &mut impl Write, file: &Path, error: &Error, format: Format, is_coloured: bool) -> io::Result<()> {
    let file = file.display();
    let severity = if error.is_warning() { "warning" } else { "error" };
    let (line, column) = error.place().map_or((1, 1), |place| (place.line(), place.column()));
    match format {
        Format::Human => writeln!(output, "{}\n", error.report(is_coloured)),
        Format::Short => writeln!(output, "{file}:{line}:{column}: {severity}: {} [{}]", error.message(), error.code()),
        Format::Json => {
            let object = serde_json::json!({
                "file": file.to_string(),
                "line": line,
                "column": column,
                "severity": severity,
                "code": error.code(),
                "message": error.message(),
                "hint": error.hint(),
            });
            writeln!(output, "{object}")
        }
    }
}

pub fn run(paths: &[PathBuf], format: Format, options: &Options) -> Outcome {
    let (sources, folders) = under(paths)?;
    if sources.is_empty() {
        return Err(Failure::Other("there is no .m, .mac, .int, .inc, .cls or archive file to check".into()));
    }
    let findings = examine(&sources, &folders, options)?;
    let mut output = BufWriter::new(standard_output());
    let is_coloured = colour::suits_output();
    let mut errors = 0;
    let mut warnings = 0;
    for finding in &findings {
        for error in &finding.errors {
            if error.is_warning() {
                warnings += 1;
            } else {
                errors += 1;
            }
            report(&mut output, &sources[finding.index], error, format, is_coloured)?;
        }
    }
    output.flush()?;
    if format == Format::Human {
        let files = count(sources.len(), "file");
        writeln!(standard_error(), "{} and {} in {files}", count(errors, "error"), count(warnings, "warning"))?;
    }
    if errors > 0 { Err(Failure::Reported) } else { Ok(()) }
}
