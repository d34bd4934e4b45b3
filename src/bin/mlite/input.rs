//! The files that a verb reads. `-` is standard input.

use std::io::{self, Read};
use std::path::Path;

use mlite::tools::system::files::{self, File};
use mlite::tools::system::streams::StandardInput;

use crate::failure::Failure;

pub const STANDARD: &str = "-";

pub fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::Other(format!("cannot read {}: {error}", path.display()))
}

pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new(STANDARD) {
        return Ok(Box::new(StandardInput));
    }
    let file = File::open(path).map_err(|error| unreadable(path, error))?;
    if files::is_folder(path) {
        return Err(unreadable(path, io::ErrorKind::IsADirectory.into()));
    }
    Ok(Box::new(file))
}

/// What a message calls the file that [`open`] opens.
pub fn name_of(path: &Path) -> String {
    if path == Path::new(STANDARD) { "standard input".into() } else { path.display().to_string() }
}
