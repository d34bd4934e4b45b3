#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod kernel;

use std::ffi::OsStr;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::{TimeVal, TimeValLike};
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};

use super::Times;
use crate::system::signals;

pub const SHELL: &str = "/bin/sh";

pub fn give_line(shell: &mut Command, line: &OsStr) {
    shell.arg("-c").arg(line);
}

pub fn detach(command: &mut Command) {
    command.process_group(0);
}

pub fn status_number(status: ExitStatus) -> i32 {
    status.code().or(status.signal().map(signals::unix::number)).unwrap_or(-1)
}

pub fn is_alive(id: i64) -> bool {
    let Ok(id @ 1..) = i32::try_from(id) else { return false };
    let Some(pid) = Pid::from_raw(id) else { return false };
    if test_kill_process(pid) == Err(Errno::SRCH) {
        return false;
    }
    !kernel::is_zombie(id)
}

pub fn times() -> Times {
    let (user, system) = usage(UsageWho::RUSAGE_SELF);
    let (children_user, children_system) = usage(UsageWho::RUSAGE_CHILDREN);
    Times { user, system, children_user, children_system }
}

fn usage(whose: UsageWho) -> (Duration, Duration) {
    let Ok(usage) = getrusage(whose) else { return Default::default() };
    let duration = |time: TimeVal| Duration::from_micros(time.num_microseconds() as u64);
    (duration(usage.user_time()), duration(usage.system_time()))
}
