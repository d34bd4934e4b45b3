//! `mlite check`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use mlite::{Error, tools};

use crate::arguments::{Format, Options};
use crate::{Failure, Outcome, is_coloured};

fn collect(path: &Path, files: &mut Vec<PathBuf>) -> Outcome {
    let entries = path.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| Failure::Other(format!("cannot read {}: {error}", path.display())))?;
    entries.sort_by_cached_key(std::fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        // A link to a folder is not followed, since it may lead back here.
        match (entry.file_type().is_ok_and(|kind| kind.is_dir()), entry.path()) {
            (true, folder) => collect(&folder, files)?,
            (_, file) => files.extend(tools::is_source_file(&file).then_some(file)),
        }
    }
    Ok(())
}

/// What is wrong with each file, found on all cores.
fn examine(files: &[PathBuf], folders: &[&PathBuf], options: &Options) -> Result<Vec<(usize, Vec<Error>)>, Error> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut engine =
            folders.iter().fold(options.builder(None), |builder, folder| builder.routines(folder)).build()?;
        let indexes =
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&index| index < files.len());
        Ok(indexes
            .map(|index| (index, engine.check(&files[index]).unwrap_or_else(|error| vec![error])))
            .collect::<Vec<_>>())
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from).min(files.len());
    let found: Result<Vec<_>, Error> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    let mut found: Vec<_> = found?.into_iter().flatten().collect();
    found.sort_by_key(|pair| pair.0);
    Ok(found)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn run(paths: &[PathBuf], format: Format, options: &Options) -> Outcome {
    let (mut files, folders) = (Vec::new(), paths.iter().filter(|path| path.is_dir()).collect::<Vec<_>>());
    for path in paths {
        if path.is_dir() { collect(path, &mut files)? } else { files.push(path.clone()) }
    }
    if files.is_empty() {
        return Err(Failure::Other("there is no .m, .mac, .int, .inc, .cls or archive file to check".into()));
    }
    let (mut output, mut totals, is_coloured) =
        (std::io::BufWriter::new(std::io::stdout().lock()), [0, 0], is_coloured(&std::io::stdout()));
    for (file, error) in examine(&files, &folders, options)?
        .iter()
        .flat_map(|(index, errors)| errors.iter().map(|error| (files[*index].display(), error)))
    {
        let (severity, (line, column)) = (
            if error.is_warning() { "warning" } else { "error" },
            error.place().map_or((1, 1), |place| (place.line(), place.column())),
        );
        let (code, message, hint) = (error.code(), error.message(), error.hint());
        totals[usize::from(error.is_warning())] += 1;
        match format {
            Format::Human => writeln!(output, "{}\n", error.report(is_coloured)),
            Format::Short => writeln!(output, "{file}:{line}:{column}: {severity}: {message} [{code}]"),
            Format::Json => {
                let object = serde_json::json!({"file": file.to_string(), "line": line, "column": column, "severity": severity, "code": code, "message": message, "hint": hint});
                writeln!(output, "{object}")
            }
        }?;
    }
    output.flush()?;
    if format == Format::Human {
        writeln!(
            std::io::stderr(),
            "{} and {} in {}",
            count(totals[0], "error"),
            count(totals[1], "warning"),
            count(files.len(), "file")
        )?;
    }
    if totals[0] > 0 { Err(Failure::Reported) } else { Ok(()) }
}
