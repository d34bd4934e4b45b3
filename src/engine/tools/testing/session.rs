//! One suite's run. Each step is a run of the engine, so a HALT or a time limit ends only that step.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Outcome, Verdict};
use crate::compile::Fragment;
use crate::engine::{Engine, Error};
use crate::fault::{Code, Fault};
use crate::mode::Dialect;
use crate::system::clock::Instant;
use crate::system::files::{self, ReadFrom};
use crate::value::Value;
use crate::vm::{Ending, HALTED, Note, Report};

static LEFTOPEN: Code = Code::own("LEFTOPEN", "TRANSACTION");

/// The most bytes that are kept of one test's output.
const KEPT: usize = 64 << 10;

#[derive(Default)]
struct Tail {
    bytes: VecDeque<u8>,
    dropped: usize,
}

/// Takes an engine's output, and keeps the end of it.
#[derive(Clone, Default)]
pub struct Transcript(Arc<Mutex<Tail>>);

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut tail = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        tail.bytes.extend(bytes);
        let excess = tail.bytes.len().saturating_sub(KEPT);
        tail.bytes.drain(..excess);
        tail.dropped += excess;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Transcript {
    fn take(&self) -> String {
        let Tail { bytes, dropped } = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        let text = String::from_utf8_lossy(&Vec::from(bytes)).into_owned();
        if dropped == 0 { text } else { format!("({dropped} bytes are left out)\n{text}") }
    }
}

pub(super) struct Session<'a> {
    pub engine: &'a mut Engine,
    transcript: &'a Transcript,
    report: &'a mut dyn FnMut(Outcome) -> ControlFlow<()>,
    /// Of the test in hand.
    pub outcome: Outcome,
    start: Instant,
    /// The bytes that commands have written, and that have been taken.
    relayed: u64,
    /// Whether the caller wants no more tests run.
    pub is_stopped: bool,
}

/// Without the frames of the library that called the test; and for an assertion, without those that made it.
fn error_of(report: &Report, is_assertion: bool) -> Error {
    let mut traces = report.traces.clone();
    let is_users: Vec<bool> = traces.iter().map(|trace| trace.code.source.path.is_some()).collect();
    if let Some(first) = is_users.iter().position(|&is_users| is_users) {
        if is_assertion {
            traces.truncate(is_users.iter().rposition(|&is_users| is_users).unwrap_or(first) + 1);
        }
        traces.drain(..first);
    } else {
        // The library's own lines would tell the person nothing.
        for trace in &mut traces {
            trace.level = -1;
        }
    }
    Error::from_report(&Report { fault: report.fault.clone(), traces })
}

impl<'a> Session<'a> {
    pub fn new(
        engine: &'a mut Engine,
        transcript: &'a Transcript,
        report: &'a mut dyn FnMut(Outcome) -> ControlFlow<()>,
    ) -> Session<'a> {
        engine.machine.turn_journal();
        // With nowhere to keep it, what a command writes goes to the standard streams.
        engine.machine.context.host.children_output = files::unnamed().ok();
        let outcome = Outcome::default();
        Session { engine, transcript, report, outcome, start: Instant::now(), relayed: 0, is_stopped: false }
    }

    pub fn begin(&mut self, test: &str) {
        self.outcome = Outcome { test: test.into(), ..Outcome::default() };
        self.start = Instant::now();
    }

    /// Runs commands, or with `Fragment::Value` an expression.
    pub fn step(&mut self, text: &str, fragment: Fragment, dialect: Dialect, here: Placer) -> Option<Value> {
        let ending = self.engine.machine.run_text(text.as_bytes(), fragment, dialect);
        self.conclude(ending, here)
    }

    /// Takes in what befell a step, and gives its value if it got to its end.
    pub fn conclude(&mut self, ending: Ending, here: Placer) -> Option<Value> {
        let mut notes = self.engine.machine.turn_journal();
        if let Ending::Failed(report) = &ending {
            notes.push(Note::Error(report.clone()));
        }
        self.read_notes(&notes, here);
        match ending {
            Ending::Finished(value) => return Some(value.unwrap_or(Value::EMPTY)),
            Ending::Halted(_) => self.outcome.add_error(here(HALTED.because("the test ran HALT"))),
            Ending::Failed(_) => {}
        }
        None
    }

    fn read_notes(&mut self, notes: &[Note], here: Placer) {
        let placed = |report: &Report, is_assertion| {
            let error = error_of(report, is_assertion);
            if error.place().is_some() { error } else { here(report.fault.clone()) }
        };
        let mut lacks: Vec<&Fault> = Vec::new();
        let is_same = |one: &Fault, other: &Fault| one.is(other.code) && one.message == other.message;
        for note in notes {
            match note {
                Note::Skip(reason) => self.outcome.add(Verdict::Skipped, reason.clone(), None),
                Note::Failure(report, values) => {
                    let error = placed(report, true).captioned(values.clone());
                    let message = match (error.message(), values.as_str()) {
                        (description, "") => description.into(),
                        (description, values) => format!("{description}: {values}"),
                    };
                    self.outcome.add(Verdict::Failed, message, Some(error));
                }
                Note::Error(report) | Note::Lack(report) if lacks.iter().any(|lack| is_same(lack, &report.fault)) => {}
                Note::Error(report) => self.outcome.add_error(placed(report, false)),
                Note::Lack(report) => {
                    lacks.push(&report.fault);
                    let mut error = placed(report, false);
                    if !notes
                        .iter()
                        .any(|note| matches!(note, Note::Error(last) if is_same(&last.fault, &report.fault)))
                    {
                        error =
                            error.during("this was caught, but it counts: it may be something that mlite lacks".into());
                    }
                    self.outcome.add_error(error);
                }
            }
        }
    }

    /// Rolls back to a `$TLEVEL`. It is an error if that is needed.
    pub fn close_transactions(&mut self, level: usize, here: Placer) {
        if self.engine.machine.globals.level() > level {
            let command = format!("trollback {level}");
            self.outcome.add_error(here(LEFTOPEN.because("a transaction was left open, and has been rolled back")));
            self.step(&command, Fragment::Commands, Dialect::Gtm, here);
        }
    }

    /// What has been written since this was last asked.
    pub fn take_output(&mut self) -> String {
        // Output that cannot be had changes no verdict.
        let _ = self.engine.machine.with_devices(|devices, scope| devices.principal().end_line(scope));
        if let Some(file) = &self.engine.machine.context.host.children_output {
            let end = file.length().unwrap_or(0);
            let start = std::mem::replace(&mut self.relayed, end).max(end.saturating_sub(KEPT as u64));
            let _ = io::copy(&mut ReadFrom(file, start).take(end.saturating_sub(start)), &mut self.transcript.clone());
        }
        let output = self.transcript.take();
        self.outcome.output.push_str(&output);
        output
    }

    /// Ends the test in hand, and leaves no trap or device of its own to the next.
    pub fn end(&mut self) -> Outcome {
        let tidying = r#"use $principal set $etrap="",$ecode="""#;
        self.engine.machine.run_text(tidying.as_bytes(), Fragment::Commands, Dialect::Gtm);
        self.take_output();
        self.outcome.duration = self.start.elapsed();
        std::mem::take(&mut self.outcome)
    }

    pub fn report(&mut self, outcome: Outcome) {
        if !self.is_stopped {
            self.is_stopped = (self.report)(outcome).is_break();
        }
    }

    /// Gives every test the outcome of what kept them all from running. Only the first shows it in full.
    pub fn share(&mut self, tests: &[String], mut cause: Outcome) {
        cause.verdict = Verdict::Error;
        for test in tests {
            let next = Outcome {
                verdict: cause.verdict,
                message: cause.message.clone(),
                place: cause.place.clone(),
                ..Outcome::default()
            };
            self.report(Outcome { test: test.clone(), ..std::mem::replace(&mut cause, next) });
        }
    }

    pub fn refuse(&mut self, tests: &[String], error: &Error) {
        let mut cause = Outcome::default();
        cause.add_error(error.clone());
        self.share(tests, cause);
    }
}

/// Makes an error of a fault, at the line that declares the test or the suite.
pub(super) type Placer<'a> = &'a dyn Fn(Fault) -> Error;
