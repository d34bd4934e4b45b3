//! What befalls a test while it runs: failed assertions, errors, and whatever it reaches that mlite lacks.
//!
//! Only a host that runs tests keeps a journal.

use std::sync::Arc;

use super::Report;
use crate::builtins::objectscript::{NOCLASS, NOMETHOD, NOPARAMETER, NOPROPERTY};
use crate::fault::{Code, Fault, code};
use crate::syntax::MACRO;
use crate::vm::Machine;
use crate::vm::routines::is_vendors;

pub static ASSERTION: Code = Code::own("ASSERTION", "ASSERTION");

/// A test that fails in a loop must not fill the memory.
const MOST_OF_A_KIND: usize = 20;

pub enum Note {
    /// An assertion, and what it says of the values.
    Failure(Arc<Report>, String),
    Error(Arc<Report>),
    /// An error that IRIS or GT.M might not have raised, whether it was caught or not.
    Lack(Arc<Report>),
    Skip(String),
}

impl Machine {
    /// Starts a new journal, and gives the old one.
    pub fn turn_journal(&mut self) -> Vec<Note> {
        self.control.journal.replace(Vec::new()).unwrap_or_default()
    }

    /// Tells whether a journal is kept.
    pub(in crate::vm) fn note(&mut self, note: Note) -> bool {
        let Some(journal) = &mut self.control.journal else { return false };
        let kind = std::mem::discriminant(&note);
        if journal.iter().filter(|other| std::mem::discriminant(*other) == kind).count() < MOST_OF_A_KIND {
            journal.push(note);
        }
        true
    }

    pub(in crate::vm) fn note_failure(&mut self, fault: Fault, values: String) -> bool {
        self.note(Note::Failure(Arc::new(Report { fault, traces: self.traces() }), values))
    }

    /// The error that has just been caught.
    pub(in crate::vm) fn note_last_error(&mut self) {
        if let Some(report) = self.control.errors.last.clone() {
            self.note(Note::Error(report));
        }
    }

    pub(super) fn note_if_lack(&mut self, report: &Arc<Report>) {
        if self.control.journal.is_some() && self.is_lack(report) {
            self.note(Note::Lack(report.clone()));
        }
    }

    fn is_lack(&self, Report { fault, traces }: &Report) -> bool {
        // One that is thrown again was noted when it was first raised.
        if fault.thrown.is_some() {
            return false;
        }
        if fault.is_lack || fault.is(&code::UNIMPLOP) || fault.is(&MACRO) {
            return true;
        }
        let subject = fault.subject.as_deref().unwrap_or_default().trim_start_matches('*');
        if fault.is(&NOCLASS) {
            return is_vendors(subject);
        }
        if fault.is(&NOMETHOD) || fault.is(&NOPROPERTY) || fault.is(&NOPARAMETER) {
            let (member, class) = subject.rsplit_once(',').unwrap_or_default();
            let is_own = self.routines.library().known_class(class.as_bytes()).is_some_and(|file| file.path.is_some());
            // Any class may inherit a `%` member from the vendor's. `%New` is refused for the reasons that IRIS has.
            return member != "%New" && (member.starts_with('%') || class.starts_with('%') && !is_own);
        }
        // IRIS compiles no class that has bad syntax, so no test can mean to reach any.
        traces.last().is_some_and(|trace| {
            let is_found = |found: &Fault| found.is(fault.code) && found.message == fault.message;
            let is_syntax = fault.code.name == "SYNTAX" && trace.code.source.class.is_some();
            is_syntax && trace.code.faults.iter().any(|found| is_found(&found.fault))
        })
    }
}
