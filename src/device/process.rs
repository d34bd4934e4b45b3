//! Other processes: the shell, JOB, and signals.

use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal};

use super::open::value_of;
use super::{Host, Parameter, Parameters, describe};
use crate::fault::{Result, code};
use crate::meter::{Meter, WAIT_SLICE};
use crate::value::Value;

/// A command for a shell to run in the engine's folder.
pub(super) fn shell(host: &Host, shell: Option<&Value>, text: &[u8]) -> Result<Command> {
    host.require_processes()?;
    let mut command = Command::new(OsStr::from_bytes(&shell.unwrap_or(&Value::from("/bin/sh")).text()));
    command
        .current_dir(host.resolve(b"."))
        .args((!text.is_empty()).then_some([OsStr::new("-c"), OsStr::from_bytes(text)]).into_iter().flatten());
    Ok(command)
}

/// The exit status, or `None` if the process is still running when patience ends. A limit's end is the process's too.
pub(super) fn wait(host: &Host, mut child: Child, patience: Option<Duration>, meter: &Meter) -> Result<Option<i64>> {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait().map_err(|error| super::system_fault(&error, "waiting for a process"))? {
            return Ok(Some(status.code().or(status.signal()).unwrap_or(-1).into()));
        }
        let stopped = meter.check().inspect_err(|_| drop(child.kill()));
        if stopped.is_err() || patience.is_some_and(|patience| start.elapsed() >= patience) {
            host.children.borrow_mut().push(child);
            return stopped.map(|()| None);
        }
        std::thread::sleep((start.elapsed() / 4).clamp(Duration::from_micros(200), WAIT_SLICE));
    }
}

/// ZSYSTEM. Returns the value for `$ZSYSTEM`. Flush the devices first.
pub fn run_shell(host: &Host, text: &[u8], meter: &Meter) -> Result<i64> {
    let child = shell(host, None, text)?.spawn().map_err(|error| super::system_fault(&error, "starting the shell"))?;
    wait(host, child, None, meter).map(Option::unwrap_or_default)
}

/// Starts a detached process and returns its id. Its output goes by default to files named after `routine`.
pub fn start_job(host: &Host, mut command: Command, routine: &[u8], parameters: &Parameters) -> Result<u32> {
    host.require_processes()?;
    reap(host);
    for (parameter, value) in parameters {
        match parameter {
            Parameter::Unsupported(what) => return Err(super::settings::unsupported(what)),
            Parameter::Positional if value.is_defined() => {
                return Err(super::settings::unsupported("a positional parameter of JOB"));
            }
            _ => {}
        }
    }
    let text = |parameter| value_of(parameters, parameter).map(|value| value.text().to_vec());
    let folder = host.resolve(&text(Parameter::Directory).unwrap_or_else(|| b".".to_vec()));
    let stem: Vec<u8> = routine.iter().map(|&byte| if byte == b'%' { b'_' } else { byte }).collect();
    let path = |parameter, kind: &[u8]| {
        folder.join(OsStr::from_bytes(&text(parameter).unwrap_or_else(|| [&stem, kind].concat())))
    };
    let (output_path, error_path) = (path(Parameter::StandardOutput, b".mjo"), path(Parameter::StandardError, b".mje"));
    let mut start = || {
        let input =
            text(Parameter::StandardInput).map(|_| File::open(path(Parameter::StandardInput, b""))).transpose()?;
        let output = File::create(&output_path)?;
        let errors = if error_path == output_path { output.try_clone() } else { File::create(&error_path) }?;
        command
            .args(text(Parameter::CommandLine).as_deref().map(OsStr::from_bytes))
            .current_dir(&folder)
            .process_group(0);
        command.stdin(input.map_or_else(Stdio::null, Stdio::from)).stdout(output).stderr(errors).spawn()
    };
    let child =
        start().map_err(|error| code::JOBFAIL.because(format!("the job could not start: {}", describe(&error))))?;
    let id = child.id();
    host.children.borrow_mut().push(child);
    Ok(id)
}

fn reap(host: &Host) {
    host.children.borrow_mut().retain_mut(|child| matches!(child.try_wait(), Ok(None)));
}

fn pid(host: &Host, id: i64) -> Option<Pid> {
    if host.job == Some(id) {
        return Some(rustix::process::getpid());
    }
    Pid::from_raw(i32::try_from(id).ok().filter(|&id| id > 0)?)
}

pub fn is_alive(host: &Host, id: i64) -> Result<bool> {
    if id == i64::from(std::process::id()) || host.job == Some(id) {
        return Ok(true);
    }
    host.require_processes()?;
    reap(host);
    let exists =
        pid(host, id).is_some_and(|pid| rustix::process::test_kill_process(pid) != Err(rustix::io::Errno::SRCH));
    let is_zombie = || std::fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|status| status.contains(") Z "));
    Ok(exists && !is_zombie())
}

/// Gives 0, or the system's error number.
pub fn signal(host: &Host, id: i64, number: i64) -> Result<i64> {
    host.require_processes()?;
    let sent = match (pid(host, id), i32::try_from(number).ok().and_then(Signal::from_named_raw)) {
        (Some(pid), Some(signal)) => rustix::process::kill_process(pid, signal),
        (Some(pid), None) if number == 0 => rustix::process::test_kill_process(pid),
        _ => Err(rustix::io::Errno::INVAL),
    };
    Ok(sent.err().map_or(0, |error| error.raw_os_error().into()))
}

/// This process's user and system time and those of its children, in hundredths of a second.
pub fn times() -> [i64; 4] {
    let status = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let mut fields =
        status.rsplit(") ").next().unwrap_or_default().split(' ').skip(11).map_while(|field| field.parse().ok());
    let whole = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    [whole.tv_sec * 100 + whole.tv_nsec / 10_000_000, 0, 0, 0].map(|otherwise| fields.next().unwrap_or(otherwise))
}
