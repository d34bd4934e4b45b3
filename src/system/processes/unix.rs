use std::ffi::OsStr;
use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};

use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use rustix::time::{ClockId, clock_gettime};

use super::Times;

pub const SHELL: &str = "/bin/sh";

/// In `/proc/PID/stat`, the place of the first time among the fields after the program's name.
const FIRST_TIME: usize = 11;

pub fn give_line(shell: &mut Command, line: &OsStr) {
    shell.arg("-c").arg(line);
}

pub fn detach(command: &mut Command) {
    command.process_group(0);
}

pub fn status_number(status: ExitStatus) -> i32 {
    status.code().or(status.signal()).unwrap_or(-1)
}

pub fn is_alive(id: i64) -> bool {
    let Ok(id @ 1..) = i32::try_from(id) else { return false };
    let Some(pid) = Pid::from_raw(id) else { return false };
    if test_kill_process(pid) == Err(Errno::SRCH) {
        return false;
    }
    let is_zombie = fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|status| status.contains(") Z "));
    !is_zombie
}

pub fn times() -> Times {
    detailed_times().unwrap_or_else(|| {
        let whole = clock_gettime(ClockId::ProcessCPUTime);
        Times { user: whole.tv_sec * 100 + whole.tv_nsec / 10_000_000, ..Times::default() }
    })
}

fn detailed_times() -> Option<Times> {
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let (_, after_name) = status.rsplit_once(") ")?;
    let mut fields = after_name.split(' ').skip(FIRST_TIME);
    let mut next = || fields.next()?.parse().ok();
    Some(Times { user: next()?, system: next()?, children_user: next()?, children_system: next()? })
}
