//! JUnit's XML, which is written at the end since it starts with the totals.

use std::io::{self, Write};

use mlite::tools::testing::{Outcome, Suite, Verdict};
use quick_xml::escape::escape;

use super::report::{Reporter, Tally, printable};

pub struct Junit<Output> {
    output: Output,
    suites: String,
    /// Of the suite in hand.
    cases: String,
    tally: Tally,
}

impl<Output> Junit<Output> {
    pub fn new(output: Output) -> Junit<Output> {
        Junit { output, suites: String::new(), cases: String::new(), tally: Tally::default() }
    }
}

fn text(raw: &str) -> String {
    escape(printable(raw)).into_owned()
}

/// A reader would turn a bare line end or tab into a blank.
fn attribute(raw: &str) -> String {
    text(raw).replace('\n', "&#10;").replace('\t', "&#9;")
}

fn totals(Tally { passed, failed, errors, skipped, duration }: &Tally) -> String {
    let (tests, time) = (passed + failed + errors + skipped, duration.as_secs_f64());
    format!(r#"tests="{tests}" failures="{failed}" errors="{errors}" skipped="{skipped}" time="{time:.3}""#)
}

impl<Output: Write> Reporter for Junit<Output> {
    fn test(&mut self, suite: &Suite, outcome: Outcome) -> io::Result<()> {
        self.tally.add(&outcome);
        let (class, name, time) = (attribute(&suite.name), attribute(&outcome.test), outcome.duration.as_secs_f64());
        self.cases += &format!(r#"    <testcase classname="{class}" name="{name}" time="{time:.3}""#);
        if let Some((file, line)) = &outcome.place {
            self.cases += &format!(r#" file="{}" line="{line}""#, attribute(&file.to_string_lossy()));
        }
        let tag = match outcome.verdict {
            Verdict::Passed => {
                self.cases += "/>\n";
                return Ok(());
            }
            Verdict::Skipped => "skipped",
            Verdict::Failed => "failure",
            Verdict::Error => "error",
        };
        let message = attribute(outcome.message.as_deref().unwrap_or_default());
        let reports: Vec<String> = outcome.problems.iter().map(|problem| text(&problem.report(false))).collect();
        self.cases += &format!(">\n      <{tag} message=\"{message}\">{}</{tag}>\n", reports.join("\n\n"));
        if outcome.verdict >= Verdict::Failed && !outcome.output.is_empty() {
            self.cases += &format!("      <system-out>{}</system-out>\n", text(&outcome.output));
        }
        self.cases += "    </testcase>\n";
        Ok(())
    }

    fn end_suite(&mut self, suite: &Suite) -> io::Result<()> {
        let (name, totals) = (attribute(&suite.name), totals(&std::mem::take(&mut self.tally)));
        let cases = std::mem::take(&mut self.cases);
        self.suites += &format!("  <testsuite name=\"{name}\" {totals}>\n{cases}  </testsuite>\n");
        Ok(())
    }

    fn end(&mut self, tally: &Tally) -> io::Result<()> {
        writeln!(self.output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(self.output, "<testsuites {}>\n{}</testsuites>", totals(tally), self.suites)?;
        self.output.flush()
    }
}
