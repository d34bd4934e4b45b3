//! Other processes: the shell, waiting for one, and signals.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::faults::system_fault;
use super::host::Host;
use crate::fault::Result;
use crate::meter::{CtrlC, Meter, WAIT_SLICE};
use crate::system::clock::{self, Instant};
use crate::system::processes::{self, Child, Launch};
use crate::system::{errors, paths, signals, terminal};
use crate::value::Value;

/// A line for a shell to run in the engine's folder.
pub(super) fn shell(host: &Host, shell: Option<&Value>, line: &[u8]) -> Result<Launch> {
    host.require_processes()?;
    let shell = shell.map(|shell| paths::word(&shell.text()));
    let mut launch = Launch::shell(shell.as_deref(), &paths::word(line), &host.resolve(b"."));
    if let Some(file) = &host.children_output {
        let copy = || file.duplicate().map_err(|error| system_fault(&error, "starting the shell"));
        launch.set_input(None);
        launch.set_output(copy()?);
        launch.set_errors(copy()?);
    }
    Ok(launch)
}

/// The exit status, or `None` if the process is still running when patience ends. A limit's end is the process's too.
pub(super) fn wait(host: &Host, mut child: Child, patience: Option<Duration>, meter: &Meter) -> Result<Option<i64>> {
    let start = Instant::now();
    loop {
        if let Some(status) = child.status().map_err(|error| system_fault(&error, "waiting for a process"))? {
            return Ok(Some(status.into()));
        }
        if let Err(fault) = meter.check() {
            child.kill();
            host.adopt(child);
            return Err(fault);
        }
        if patience.is_some_and(|patience| start.elapsed() >= patience) {
            host.adopt(child);
            return Ok(None);
        }
        clock::sleep((start.elapsed() / 4).clamp(Duration::from_micros(200), WAIT_SLICE));
    }
}

/// ZSYSTEM. Returns the value for `$ZSYSTEM`. Flush the devices first.
pub fn run_shell(host: &Host, line: &[u8], meter: &Meter) -> Result<i64> {
    let launch = shell(host, None, line)?;
    let _loan = terminal::lend();
    let child = launch.start().map_err(|error| system_fault(&error, "starting the shell"))?;
    // Ctrl-C is the command's to answer. As in a shell's script, it stops this program only by ending the command.
    let answer = meter.ctrl_c();
    meter.set_ctrl_c(CtrlC::Ignored);
    let status = wait(host, child, None, meter);
    let was_typed = meter.set_ctrl_c(answer);
    let status = status?.unwrap_or_default();
    if was_typed && answer == CtrlC::Stops && status == signals::CTRL_C {
        meter.interrupt_flag().store(true, Ordering::Relaxed);
        meter.check()?;
    }
    Ok(status)
}

/// The system's id for what a script calls `id`. This engine's `$JOB` may differ from it.
fn system_id(host: &Host, id: i64) -> i64 {
    if host.job == Some(id) { processes::id().into() } else { id }
}

pub fn is_alive(host: &Host, id: i64) -> Result<bool> {
    let id = system_id(host, id);
    if id == i64::from(processes::id()) {
        return Ok(true);
    }
    host.require_processes()?;
    host.reap();
    Ok(processes::is_alive(id))
}

/// Gives 0, or the system's error number.
pub fn signal(host: &Host, id: i64, number: i64) -> Result<i64> {
    host.require_processes()?;
    match signals::send(system_id(host, id), number) {
        Ok(()) => Ok(0),
        Err(error) => errors::number(&error).map(i64::from).ok_or_else(|| system_fault(&error, "sending a signal")),
    }
}
