//! The tests of an M-Unit routine.
//!
//! Our `%ut` tells the journal of each failure. A project's own only counts them, in `%ut("FAIL")`, and prints them.

use std::collections::BTreeSet;
use std::path::Path;

use super::munit::Outline;
use super::session::{Placer, Session};
use super::{Plan, Suite, Verdict};
use crate::compile::Fragment;
use crate::engine::{Engine, Error};
use crate::fault::{Fault, code};
use crate::mode::Dialect;
use crate::syntax::file::Kind;
use crate::syntax::{Keyword, is_name};
use crate::vm::index::Family;
use crate::vm::{ASSERTION, Found};

pub(super) struct TestRoutine {
    found: Found,
    outline: Outline,
}

impl TestRoutine {
    fn error_at(&self, fault: Fault, line: usize) -> Error {
        Error::at_line(fault, &self.found.document, self.found.path.as_deref(), line)
    }

    fn placer(&self, label: &str) -> impl Fn(Fault) -> Error + use<'_> {
        let line = self.outline.line_of(label).or(self.outline.line_of("XTENT")).unwrap_or(0);
        move |fault| self.error_at(fault, line)
    }
}

/// The routine if it has tests, and those that its XTROU leads to and that have not been `seen`.
pub(super) fn find(engine: &mut Engine, name: &str, root: &Path, seen: &mut BTreeSet<(Family, String)>) -> Vec<Suite> {
    let mut suites = Vec::new();
    // Each with the error that it is if it is not there.
    let mut waiting = vec![(name.to_string(), None)];
    while let Some((name, absence)) = waiting.pop() {
        let library = engine.machine.routines.library_mut();
        let found = match library.find(name.as_bytes(), &[Kind::M, Kind::Routine], &engine.machine.context) {
            Ok(Some(found)) => found,
            Ok(None) => {
                suites.extend(absence.map(|error| Suite::broken(&name, root, error)));
                continue;
            }
            Err(fault) => {
                suites.push(Suite::broken(&name, root, fault.into()));
                continue;
            }
        };
        let routine = TestRoutine { outline: Outline::read(&found.document.text), found };
        for (other, line) in routine.outline.routines.iter().rev() {
            if seen.insert((Family::Routine, other.clone())) {
                let fault = code::ZLINKFILE.because(format!("XTROU names the routine {other}, which is not there"));
                waiting.push((other.clone(), Some(routine.error_at(fault, *line))));
            }
        }
        let tests = routine.outline.tests.clone();
        if !tests.is_empty() {
            suites.push(Suite { name, tests, root: root.into(), plan: Plan::Routine(routine) });
        }
    }
    suites
}

struct Run<'a, 'b> {
    session: &'a mut Session<'b>,
    name: &'a str,
    routine: &'a TestRoutine,
}

pub(super) fn run(session: &mut Session, suite: &Suite, routine: &TestRoutine) {
    let mut run = Run { session, name: &suite.name, routine };
    run.session.begin("STARTUP");
    let is_ready = run.call_if_there("STARTUP");
    let opening = run.session.end();
    if !is_ready {
        run.session.share(&suite.tests, opening);
    } else {
        if opening.has_gone_wrong() {
            run.session.report(opening);
        }
        for test in &suite.tests {
            if !run.session.is_stopped {
                run.test(test);
            }
        }
    }
    run.session.begin("SHUTDOWN");
    run.call_if_there("SHUTDOWN");
    run.session.close_transactions(0, &routine.placer("SHUTDOWN"));
    let closing = run.session.end();
    if is_ready && closing.has_gone_wrong() {
        run.session.report(closing);
    }
}

impl Run<'_, '_> {
    fn test(&mut self, test: &str) {
        let level = self.session.engine.machine.globals.level();
        let chosen = &self.routine.outline.chosen;
        self.session.begin(test);
        if chosen.is_empty() || chosen.iter().any(|label| label == test) {
            if self.call_if_there("SETUP") {
                self.call(test);
            }
            self.call_if_there("TEARDOWN");
            self.session.close_transactions(level, &self.routine.placer(test));
        } else {
            self.session.outcome.add(Verdict::Skipped, format!("{} is marked !TEST", chosen[0]), None);
        }
        let outcome = self.session.end();
        self.session.report(outcome);
    }

    fn call_if_there(&mut self, label: &str) -> bool {
        self.routine.outline.line_of(label).is_none() || self.call(label)
    }

    /// Tells whether it got to its end.
    fn call(&mut self, label: &str) -> bool {
        let here: Placer = &self.routine.placer(label);
        if !is_name(label.as_bytes(), false) && !label.bytes().all(|byte| byte.is_ascii_digit()) {
            self.session
                .outcome
                .add_error(here(code::LABELEXPECTED.because(format!("XTENT has {label}, which is no label"))));
            return false;
        }
        let entry = format!("{label}^{}", self.name);
        let dialect = if self.routine.found.document.kind == Kind::M { Dialect::Gtm } else { Dialect::ObjectScript };
        self.session.step(&format!("do begin^%mliteUnit(\"{entry}\")"), Fragment::Commands, Dialect::Gtm, here);
        let has_ended = self.session.step(&entry, Fragment::Arguments(Keyword::Do), dialect, here).is_some();
        let output = self.session.take_output();
        let count = self.session.step("$$unreported^%mliteUnit()", Fragment::Value, Dialect::Gtm, here);
        if count.is_some_and(|count| *count.text() != *b"0") {
            // It starts each complaint with the test's name.
            let said = output.lines().find_map(|line| line.strip_prefix(&entry)).unwrap_or_default();
            let said = said.trim_start_matches([' ', '-']);
            let message = if said.is_empty() { "the project's %ut counted a failure" } else { said }.to_string();
            self.session.outcome.add(Verdict::Failed, message.clone(), Some(here(ASSERTION.because(message))));
        }
        has_ended
    }
}
