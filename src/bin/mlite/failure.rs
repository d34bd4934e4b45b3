//! What goes wrong, and saying so.

use std::io::Write;

use mlite::ErrorKind;
use mlite::tools::system::streams::standard_error;

use crate::colour;

/// What ends a run early.
pub enum Failure {
    M(mlite::Error),
    Other(String),
    /// The messages have been given.
    Reported,
    /// Nobody reads the output any more.
    OutputClosed,
}

impl From<mlite::Error> for Failure {
    fn from(error: mlite::Error) -> Failure {
        if error.kind() == ErrorKind::OutputClosed { Failure::OutputClosed } else { Failure::M(error) }
    }
}

/// An error in writing to standard output.
impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        if error.kind() == std::io::ErrorKind::BrokenPipe {
            Failure::OutputClosed
        } else {
            Failure::Other(format!("cannot write the output: {error}"))
        }
    }
}

impl Failure {
    /// Empty if there is nothing more to say.
    pub fn describe(&self, is_coloured: bool) -> String {
        match self {
            Failure::M(error) => error.report(is_coloured),
            Failure::Other(message) => format!("error: {message}"),
            Failure::Reported | Failure::OutputClosed => String::new(),
        }
    }
}

pub type Outcome = Result<(), Failure>;

pub fn complain(failure: &Failure) {
    let message = failure.describe(colour::suits_errors());
    if !message.is_empty() {
        // There is nowhere to report that this fails.
        let _ = writeln!(standard_error(), "{message}");
    }
}
