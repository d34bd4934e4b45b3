//! For a person: each test that goes wrong in full, a line for each suite, and the totals.

use std::io::{self, Write};

use mlite::tools::testing::{Outcome, Suite, Verdict};

use super::report::{Reporter, Tally, printable};

const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;

pub struct Human<Output> {
    output: Output,
    is_coloured: bool,
    /// Of the suite in hand.
    tally: Tally,
}

impl<Output> Human<Output> {
    pub fn new(output: Output, is_coloured: bool) -> Human<Output> {
        Human { output, is_coloured, tally: Tally::default() }
    }

    fn painted(&self, text: &str, colour: u8) -> String {
        if self.is_coloured { format!("\x1b[1;{colour}m{text}\x1b[0m") } else { text.into() }
    }

    fn counts(&self, tally: &Tally) -> String {
        let errors = if tally.errors == 1 { "error" } else { "errors" };
        let mut parts = Vec::new();
        for (count, word, colour) in [
            (tally.passed, "passed", GREEN),
            (tally.failed, "failed", RED),
            (tally.errors, errors, RED),
            (tally.skipped, "skipped", YELLOW),
        ] {
            if count > 0 {
                parts.push(self.painted(&format!("{count} {word}"), colour));
            }
        }
        parts.join(", ")
    }
}

impl<Output: Write> Reporter for Human<Output> {
    fn test(&mut self, suite: &Suite, outcome: Outcome) -> io::Result<()> {
        self.tally.add(&outcome);
        let word = match outcome.verdict {
            Verdict::Passed => return Ok(()),
            Verdict::Skipped => self.painted("SKIPPED", YELLOW),
            Verdict::Failed => self.painted("FAILED", RED),
            Verdict::Error => self.painted("ERROR", RED),
        };
        let name = printable(&suite.full_name(&outcome.test));
        if outcome.problems.is_empty() {
            return writeln!(self.output, "{word} {name}: {}", printable(&outcome.message.unwrap_or_default()));
        }
        writeln!(self.output, "{word} {name}")?;
        for problem in &outcome.problems {
            writeln!(self.output, "{}\n", problem.report(self.is_coloured))?;
        }
        if !outcome.output.trim().is_empty() {
            writeln!(self.output, "It wrote:")?;
            for line in printable(&outcome.output).trim_matches('\n').lines() {
                writeln!(self.output, "{}", format!("  {line}").trim_end())?;
            }
            writeln!(self.output)?;
        }
        self.output.flush()
    }

    fn end_suite(&mut self, suite: &Suite) -> io::Result<()> {
        let tally = std::mem::take(&mut self.tally);
        writeln!(self.output, "{}: {}", printable(&suite.name), self.counts(&tally))?;
        self.output.flush()
    }

    fn end(&mut self, tally: &Tally) -> io::Result<()> {
        writeln!(self.output, "in all: {}", self.counts(tally))?;
        self.output.flush()
    }
}
