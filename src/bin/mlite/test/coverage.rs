//! `--coverage`: the file in LCOV, and the summary.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mlite::tools::system::files::File;
use mlite::tools::system::streams::standard_error;
use mlite::tools::system::{environment, paths};
use mlite::tools::watching::Coverage;

use super::report::printable;
use crate::arguments::Options;
use crate::failure::{Failure, Outcome};
use crate::sources;

/// The summary names only so many files, those with the most lines that were not reached.
const MOST_ROWS: usize = 40;

type Lines = BTreeMap<usize, u64>;

fn reached(lines: &Lines) -> usize {
    lines.values().filter(|&&count| count > 0).count()
}

fn lcov(files: &BTreeMap<PathBuf, Lines>) -> Vec<u8> {
    let mut text = Vec::new();
    for (path, lines) in files {
        text.extend([b"TN:\nSF:", &paths::to_bytes(path)[..], b"\n"].concat());
        for (line, count) in lines {
            text.extend(format!("DA:{line},{count}\n").bytes());
        }
        text.extend(format!("LF:{}\nLH:{}\nend_of_record\n", lines.len(), reached(lines)).bytes());
    }
    text
}

fn row(output: &mut impl Write, reached: usize, all: usize, name: &str) -> io::Result<()> {
    // Rounded down, so that 100% means all.
    let tenths = (reached * 1000).checked_div(all).unwrap_or(0);
    writeln!(output, "{:>5}.{}% {:>13}  {name}", tenths / 10, tenths % 10, format!("{reached}/{all}"))
}

fn summarize(files: &BTreeMap<PathBuf, Lines>, output: &mut impl Write) -> io::Result<()> {
    let here = environment::current_folder().and_then(|folder| paths::canonical(&folder)).unwrap_or_default();
    let mut rows: Vec<_> = files.iter().map(|(path, lines)| (path, reached(lines), lines.len())).collect();
    let (total_reached, total) = rows.iter().fold((0, 0), |sum, row| (sum.0 + row.1, sum.1 + row.2));
    rows.sort_by_key(|&(_, reached, all)| std::cmp::Reverse(all - reached));
    rows.truncate(MOST_ROWS);
    rows.sort();
    writeln!(output, "\nLines reached:")?;
    for (path, reached, all) in rows {
        row(output, reached, all, &printable(&path.strip_prefix(&here).unwrap_or(path).to_string_lossy()))?;
    }
    row(output, total_reached, total, &format!("in {}", sources::count(files.len(), "file")))
}

/// Files under `roots` count even if no test has come near them.
pub fn report(coverage: &Coverage, roots: &[PathBuf], target: &Path, options: &Options) -> Outcome {
    let (sources, folders) = sources::under(roots)?;
    let mut engine = folders.iter().fold(options.builder(None), |builder, folder| builder.routines(folder)).build()?;
    for source in sources {
        if let Err(error) = coverage.include(&mut engine, &source) {
            writeln!(standard_error(), "warning: {} is not counted: {}", source.display(), error.message())?;
        }
    }
    let files = coverage.take();
    File::create(target)
        .and_then(|mut file| file.write_all(&lcov(&files)))
        .map_err(|error| Failure::Other(format!("cannot write {}: {error}", target.display())))?;
    Ok(summarize(&files, &mut standard_error())?)
}
