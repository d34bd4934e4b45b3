//! The source files that paths on the command line stand for.

use std::path::{Path, PathBuf};

use mlite::tools;
use mlite::tools::system::files::{self, Entry};

use crate::failure::{Failure, Outcome};
use crate::input;

fn collect(folder: &Path, sources: &mut Vec<PathBuf>) -> Outcome {
    let mut entries = files::list(folder).map_err(|error| input::unreadable(folder, error))?;
    entries.sort_by_cached_key(Entry::name);
    for entry in entries {
        if entry.name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        let path = entry.path();
        // A link to a folder is not followed, since it may lead back here.
        if entry.is_folder() {
            collect(&path, sources)?;
        } else if tools::is_source_file(&path) {
            sources.push(path);
        }
    }
    Ok(())
}

/// The files, and those of the paths that are folders.
pub fn under(paths: &[PathBuf]) -> Result<(Vec<PathBuf>, Vec<&Path>), Failure> {
    let mut sources = Vec::new();
    let mut folders = Vec::new();
    for path in paths {
        if files::is_folder(path) {
            folders.push(path.as_path());
            collect(path, &mut sources)?;
        } else {
            sources.push(path.clone());
        }
    }
    Ok((sources, folders))
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
