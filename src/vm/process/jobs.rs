//! JOB and ZSYSTEM.

use std::ffi::OsString;

use crate::compile::{ABSENT, Actual, CallSite, Callee, Code, Slot};
use crate::device::{Parameter, job, process};
use crate::fault::{Result, code};
use crate::mode::{Charset, Dialect};
use crate::system::paths;
use crate::value::notation::write_value;
use crate::vm::Machine;
use crate::vm::routines::Destination;

/// `label+offset^routine`.
fn entry_reference(code: &Code, destination: Destination) -> String {
    if let Some(label) = destination.label {
        return code.entry_reference(code.labels[label as usize].name.start);
    }
    let begun = &code.lines[..code.lines.partition_point(|line| line.target <= destination.target)];
    code.entry_reference(begun.last().map_or(0, |line| line.start))
}

impl Machine {
    pub(in crate::vm) fn job(
        &mut self,
        site: &CallSite,
        parameters: &[(Parameter, Slot)],
        timeout: Slot,
    ) -> Result<()> {
        self.context.host.require_processes()?;
        let (&Callee::Entry(entry), false) = (&site.callee, self.process.job_command.is_empty()) else {
            return Err(code::JOBFAIL
                .because("JOB needs a database to share with the new process")
                .with_hint("give one with --db"));
        };
        let destination = self
            .resolve(entry)
            .map_err(|fault| code::JOBFAIL.because(format!("the job cannot start: {}", fault.message)))?;
        let code = self.routines.code(destination.code).clone();
        let mut call = entry_reference(&code, destination).into_bytes();
        self.write_actuals(&mut call, site.actuals.as_deref().unwrap_or_default())?;
        let command = self.job_command(&code, &call);
        self.publish()?;
        let parameters = self.parameters(parameters)?;
        let id = job::start(&self.context.host, &command[0], &command[1..], code.source.name.as_bytes(), &parameters)?;
        self.process.last_job = id.into();
        if self.seconds(timeout)?.is_some() {
            self.control.set_test(true);
        }
        Ok(())
    }

    fn write_actuals(&self, call: &mut Vec<u8>, actuals: &[Actual]) -> Result<()> {
        for (index, actual) in actuals.iter().enumerate() {
            call.push(if index == 0 { b'(' } else { b',' });
            match *actual {
                Actual::Value(ABSENT) => {}
                Actual::Value(slot) => write_value(call, self.value(slot)?, self.context.unit(), Dialect::Gtm),
                _ => return Err(code::JOBACTREF.because("a job cannot be passed a variable by reference")),
            }
        }
        if !actuals.is_empty() {
            call.push(b')');
        }
        Ok(())
    }

    /// The program and its arguments, which give the new process this one's settings and routines.
    fn job_command(&self, code: &Code, call: &[u8]) -> Vec<OsString> {
        let mut command = self.process.job_command.clone();
        command.push("--charset".into());
        command.push(if self.context.charset == Charset::Bytes { "bytes" } else { "utf8" }.into());
        if self.routines.options().short_circuit {
            command.push("--short-circuit".into());
        }
        if let Some(path) = &code.source.path
            && let Ok(path) = paths::absolute(path)
            && let Some(own_folder) = path.parent()
        {
            command.extend(["-I".into(), own_folder.into()]);
        }
        for folder in self.routines.library().folders() {
            if let Ok(folder) = paths::absolute(folder) {
                command.extend(["-I".into(), folder.into()]);
            }
        }
        command.extend(["job".into(), "--".into(), paths::word(call)]);
        command
    }

    pub(in crate::vm) fn shell(&mut self, command: Slot) -> Result<()> {
        let command = self.value(command)?.clone();
        self.publish()?;
        self.process.shell_status = process::run_shell(&self.context.host, &command.text(), &self.context.meter)?;
        Ok(())
    }
}
