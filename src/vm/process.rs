//! The commands that concern the process and others like it: LOCK, JOB, HANG, HALT, BREAK, ZGOTO and ZSYSTEM.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::time::{Duration, Instant};

use smallvec::SmallVec;

use super::{Kind, Machine};
use crate::compile::{ABSENT, Actual, CallSite, Callee, Entry, Fragment, Place, Slot};
use crate::device::{Parameter, process};
use crate::fault::{Code, Fault, Result, code};
use crate::meter::WAIT_SLICE;
use crate::mode::Charset;
use crate::store::Key;
use crate::value::notation::write_value;
use crate::value::{Name, Root};

pub static HALTED: Code = Code::own("HALTED", "HALT");

/// A transaction that has made other writers wait keeps them waiting through a HANG of this length, and no longer one.
const LONGEST_HANG_IN_TURN: Duration = Duration::from_secs(2);

impl Machine {
    /// For before a wait or a return to the host: passes on the output, and any writes that the store has kept back.
    #[inline(always)]
    pub(super) fn publish(&mut self) -> Result<()> {
        self.globals.pause(&self.context.meter)?;
        self.with_devices(|devices, scope| devices.flush(scope))
    }

    fn lock_key(&self, place: &Place) -> Result<Key> {
        let Name { root, subscripts } = self.name(place)?;
        let name = match root {
            Root::Local(slot) => self.symbols.name(slot).unwrap_or_default().to_vec(),
            Root::Global { name, environment } => {
                environment.iter().flatten().take(1).try_for_each(|name| self.check_environment(name))?;
                [b"^", &*name.text()].concat()
            }
            _ => return Err(code::LKNAMEXPECTED.because("expected a name to lock")),
        };
        Key::of(&name, &subscripts)
    }

    pub(super) fn lock<'a>(
        &mut self,
        sign: Option<u8>,
        places: impl Iterator<Item = &'a Place>,
        timeout: Slot,
    ) -> Result<()> {
        let names = places.map(|place| self.lock_key(place)).collect::<Result<SmallVec<[Key; 2]>>>()?;
        let (timeout, locks) = (self.seconds(timeout)?, self.globals.locks());
        let releases_older = match sign {
            None => locks.has_older_than_transaction(),
            Some(b'-') => names.iter().any(|name| locks.is_older_than_transaction(name)),
            _ => false,
        };
        if releases_older && !self.is_objectscript() {
            return Err(code::TPLOCK.because("a transaction cannot release a lock that was taken before it began"));
        }
        let meter = &self.context.meter;
        match sign {
            None => self.globals.unlock_all(meter)?,
            Some(b'-') => names.iter().try_for_each(|name| self.globals.unlock(name, meter))?,
            _ => {}
        }
        let mut is_held = sign == Some(b'-') || self.globals.try_lock(&names, meter)?;
        if !is_held {
            if timeout != Some(Duration::ZERO) {
                self.publish()?;
            }
            is_held = self.globals.wait_for_lock(&names, timeout, &self.context.meter)?;
        }
        if timeout.is_some() {
            self.test = is_held;
        }
        Ok(())
    }

    pub(super) fn job(&mut self, site: &CallSite, parameters: &[(Parameter, Slot)], timeout: Slot) -> Result<()> {
        self.context.host.require_processes()?;
        let (Callee::Entry(entry), Some(program)) = (&site.callee, self.job_command.first()) else {
            return Err(code::JOBFAIL
                .because("JOB needs a database to share with the new process")
                .with_hint("give one with --db"));
        };
        let mut command = std::process::Command::new(program);
        let destination = self
            .resolve(*entry)
            .map_err(|fault| code::JOBFAIL.because(format!("the job cannot start: {}", fault.message)))?;
        let code = self.codes.get(destination.code).clone();
        let start = code.lines[..code.lines.partition_point(|line| line.1 <= destination.target)]
            .last()
            .map_or(0, |line| line.0);
        let mut call = code
            .entry_reference(destination.label.map_or(start, |label| code.labels[label as usize].name.start))
            .into_bytes();
        for (index, actual) in site.actuals.iter().flatten().enumerate() {
            call.push(if index == 0 { b'(' } else { b',' });
            match *actual {
                Actual::Value(ABSENT) => {}
                Actual::Value(slot) => {
                    write_value(&mut call, self.value(slot)?, self.context.unit(), crate::mode::Dialect::Gtm)
                }
                _ => return Err(code::JOBACTREF.because("a job cannot be passed a variable by reference")),
            }
        }
        call.extend(site.actuals.as_ref().filter(|actuals| !actuals.is_empty()).map(|_| b')'));
        command
            .args(&self.job_command[1..])
            .args(["--charset", if self.context.charset == Charset::Bytes { "bytes" } else { "utf8" }]);
        command.args(self.options.short_circuit.then_some("--short-circuit"));
        let own_folder =
            code.source.path.as_ref().and_then(|path| std::path::absolute(path).ok()?.parent().map(Into::into));
        for folder in
            own_folder.iter().chain(self.library.folders()).filter_map(|folder| std::path::absolute(folder).ok())
        {
            command.arg("-I").arg(folder);
        }
        command.args(["job", "--"]).arg(OsStr::from_bytes(&call));
        self.publish()?;
        self.state.last_job = process::start_job(
            &self.context.host,
            command,
            code.source.name.as_bytes(),
            &self.parameters(parameters)?,
        )?
        .into();
        self.test |= self.seconds(timeout)?.is_some();
        Ok(())
    }

    pub(super) fn hang(&mut self, duration: Duration) -> Result<()> {
        self.publish()?;
        let start = Instant::now();
        while let Some(left) = duration.checked_sub(start.elapsed()) {
            self.context.meter.check()?;
            if duration <= LONGEST_HANG_IN_TURN {
                self.globals.tick(&self.context.meter)?;
            }
            std::thread::sleep(left.min(WAIT_SLICE));
        }
        Ok(())
    }

    pub(super) fn shell(&mut self, command: &[u8]) -> Result<()> {
        self.publish()?;
        self.state.shell_status = process::run_shell(&self.context.host, command, &self.context.meter)?;
        Ok(())
    }

    pub(super) fn halt(&mut self, status: i64) -> Fault {
        self.state.exit_status = if status != 0 && status as u8 == 0 { u8::MAX } else { status as u8 };
        HALTED.because("the script halted")
    }

    pub(super) fn zgoto(&mut self, level: Option<i64>, entry: Option<Entry>) -> Result<()> {
        let current = i64::from(self.top().level) + 1;
        let level = level.unwrap_or(if entry.is_some() { current } else { 1 });
        if level < 0 {
            return Err(code::ZGOTOLTZERO.because("ZGOTO's level is negative"));
        }
        if level > current {
            return Err(code::ZGOTOTOOBIG.because(format!("ZGOTO's level is above $ZLEVEL, which is {current}")));
        }
        let destination = entry.map(|entry| self.resolve(entry)).transpose()?;
        if level == 0 && destination.is_none() {
            return Err(self.halt(0));
        }
        let index = self
            .frames
            .iter()
            .rposition(|frame| frame.kind.is_level() && i64::from(frame.level) < level.max(1))
            .unwrap_or(0);
        // An extrinsic that is cut short gives the empty string.
        let to = self.frames.get(index + 1).map_or(ABSENT, |frame| frame.to);
        self.unwind(index + 1);
        match destination {
            Some(destination) => self.go_to(destination),
            None if to != ABSENT => self.store(to, crate::value::Value::EMPTY),
            None => {}
        }
        Ok(())
    }

    /// BREAK, with its live temporaries; or without, the prompt after a line. Runs lines until ZCONTINUE.
    pub(super) fn prompt(&mut self, live: Option<u32>) -> Result<()> {
        if let Some(live) = live {
            // This frame keeps the temporaries for as long as the prompt lasts. Its code is never run.
            self.run_fragment(Kind::Prompt, b"", Fragment::Commands, live, ABSENT)?;
        }
        let prompt = self.memo("ZPROMPT");
        self.globals.pause(&self.context.meter)?;
        let line = self.with_devices(|devices, scope| {
            let device = devices.principal();
            device.end_line(scope)?;
            device.write(&prompt.text(), false, scope)?;
            let line = device.read_command(scope)?;
            device.new_line(scope).map(|()| line)
        })?;
        let line = line.ok_or_else(|| self.halt(0))?;
        self.run_fragment(Kind::Prompt, &line.text(), Fragment::Commands, 0, ABSENT)
    }

    /// After an error in a line typed at a BREAK.
    pub(super) fn prompt_again(&mut self) -> Result<()> {
        self.unwind(self.frames.iter().rposition(|frame| frame.kind == Kind::Prompt).unwrap_or(0));
        let message = self.traps.last.as_ref().map(|report| report.fault.to_string()).unwrap_or_default();
        self.with_devices(|devices, scope| devices.principal().write(message.as_bytes(), false, scope))?;
        self.set_ecode(b"")?;
        self.prompt(None)
    }

    /// ZCONTINUE, which outside a BREAK does nothing.
    pub(super) fn resume(&mut self) {
        if let Some(index) = self.frames.iter().rposition(|frame| frame.kind == Kind::Prompt) {
            self.unwind(index.saturating_sub(1).max(1));
        }
    }
}
