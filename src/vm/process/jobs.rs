//! JOB and ZSYSTEM.

use std::ffi::OsString;
use std::path::Path;

use bstr::ByteSlice;

use crate::compile::{ABSENT, Actual, CallSite, Callee, Code, Fragment, Slot};
use crate::device::job::{Job, Legacy};
use crate::device::{Parameter, process};
use crate::fault::{Result, code};
use crate::mode::{Charset, Dialect};
use crate::syntax::Keyword;
use crate::system::paths;
use crate::value::Value;
use crate::value::notation::write_value;
use crate::vm::Machine;
use crate::vm::routines::Destination;
use crate::vm::variables::Listing;

/// What ZWRITE calls an array that has no name, before its number; and the local that stands in for it in a job.
const UNNAMED: &str = "$ZWRTAC";
const STAND_IN: &str = "%mliteUnnamed";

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
        let command = self.job_command(&code);
        self.publish()?;
        let parameters = self.parameters(parameters)?;
        let mut locals = Vec::new();
        for (parameter, value) in &parameters {
            match parameter {
                Parameter::GlobalDirectory => self.check_environment(value)?,
                Parameter::PassLocals => locals = self.locals_for_job()?,
                _ => {}
            }
        }
        let password = self.process.job_password.clone();
        let job = Job {
            command,
            password,
            call: &call,
            routine: code.source.name.as_bytes(),
            parameters: &parameters,
            locals,
        };
        let id = self.with_devices(|devices, scope| devices.start_job(job, scope))?;
        self.process.last_job = id.into();
        if self.seconds(timeout)?.is_some() {
            self.control.set_test(true);
        }
        Ok(())
    }

    fn locals_for_job(&mut self) -> Result<Vec<u8>> {
        let mut listing = Listing::for_array();
        self.show_locals(&mut listing, None).map_err(|fault| match fault.is(&code::MAXSTRLEN) {
            true => code::JOBLVN2LONG.because("a local variable is too long to be passed to a job"),
            false => fault,
        })?;
        let mut text = Vec::new();
        for line in listing.into_lines() {
            text.extend_from_slice(&line.text());
            text.push(b'\n');
        }
        Ok(text)
    }

    /// Takes up what a JOB has left for this process, and runs its STARTUP.
    pub fn become_job(&mut self, socket: Option<&[u8]>, legacy: Option<&Path>, startup: Option<&[u8]>) -> Result<()> {
        self.process.is_job = true;
        let legacy = legacy.map(Legacy::collect).transpose()?.unwrap_or_default();
        if let Some(handle) = socket {
            self.with_devices(|devices, scope| devices.inherit_socket(Value::string(handle), &legacy, scope));
        }
        if let Some(line) = startup
            && process::run_shell(&self.context.host, line, &self.context.meter)? != 0
        {
            return Err(code::JOBFAIL.because(format!("the job's STARTUP, {}, has failed", line.as_bstr())));
        }
        self.restore_locals(&legacy.locals)
    }

    /// Each line of a ZWRITE is an argument for SET, but for its notes and its arrays that have no name.
    fn restore_locals(&mut self, listing: &[u8]) -> Result<()> {
        let mut stand_ins = Vec::new();
        for line in listing.lines() {
            let mut line = line.strip_suffix(b" ;*").unwrap_or(line).to_vec();
            if line.starts_with(b"*")
                && let Some((start, array)) = line.rsplit_once_str("=")
                && let Some(number) = array.strip_prefix(UNNAMED.as_bytes())
            {
                let name = [STAND_IN.as_bytes(), number].concat();
                line = [start, b"=", &name].concat();
                stand_ins.push(name);
            }
            match line.strip_prefix(b"*").unwrap_or(&line).strip_prefix(UNNAMED.as_bytes()) {
                Some([b'=', ..]) => continue,
                Some(_) => line = line.replacen(UNNAMED, STAND_IN, 1),
                None => {}
            }
            self.evaluate(&line, Fragment::Arguments(Keyword::Set), Dialect::Gtm)?;
        }
        for name in stand_ins {
            self.evaluate(&[b"*", &*name].concat(), Fragment::Arguments(Keyword::Kill), Dialect::Gtm)?;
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
    fn job_command(&self, code: &Code) -> Vec<OsString> {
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
        command.push("job".into());
        command
    }

    pub(in crate::vm) fn shell(&mut self, command: Slot) -> Result<()> {
        let command = self.value(command)?.clone();
        self.publish()?;
        self.process.shell_status = process::run_shell(&self.context.host, &command.text(), &self.context.meter)?;
        Ok(())
    }
}
