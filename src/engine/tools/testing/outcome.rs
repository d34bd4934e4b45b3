//! What came of a test.

use std::path::PathBuf;
use std::time::Duration;

use crate::engine::Error;

/// The worse comes later.
#[derive(Clone, Copy, Debug, Default, Eq, Ord, PartialEq, PartialOrd)]
pub enum Verdict {
    /// It ran, and every assertion held.
    #[default]
    Passed,
    /// It asked to be, or another test asked to be run alone.
    Skipped,
    /// An assertion did not hold.
    Failed,
    /// It did not run to its end, or reached something that mlite lacks.
    Error,
}

/// What came of one test.
#[derive(Clone, Default)]
pub struct Outcome {
    /// The method or the label.
    pub test: String,
    /// The worst that befell it.
    pub verdict: Verdict,
    /// With what runs before and after each test.
    pub duration: Duration,
    /// Why it has that verdict, unless it passed.
    pub message: Option<String>,
    /// The file and the line of that.
    pub place: Option<(PathBuf, usize)>,
    /// Each failure and error, in order.
    pub problems: Vec<Error>,
    /// What it wrote, or the end of that.
    pub output: String,
}

impl Outcome {
    /// The first of the worst gives the message.
    pub(super) fn add(&mut self, verdict: Verdict, message: String, problem: Option<Error>) {
        if verdict > self.verdict {
            self.verdict = verdict;
            self.message = Some(message);
            let mut places = problem.iter().flat_map(Error::stack);
            self.place = places.find_map(|place| Some((place.file()?.into(), place.line())));
        }
        self.problems.extend(problem);
    }

    pub(super) fn add_error(&mut self, error: Error) {
        self.add(Verdict::Error, error.summary(), Some(error));
    }

    pub(super) fn has_gone_wrong(&self) -> bool {
        self.verdict >= Verdict::Failed
    }
}
