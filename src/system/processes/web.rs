//! There is one process, and the standard library refuses to start another.

use std::ffi::OsStr;
use std::process::{Command, ExitStatus};

use super::Times;
use crate::system::clock;

pub const SHELL: &str = "sh";

pub fn id() -> u32 {
    1
}

pub fn give_line(shell: &mut Command, line: &OsStr) {
    shell.arg("-c").arg(line);
}

pub fn detach(_: &mut Command) {}

pub fn status_number(status: ExitStatus) -> i32 {
    status.code().unwrap_or(-1)
}

pub fn is_alive(process: i64) -> bool {
    process == i64::from(id())
}

/// The host tells only of the time that has passed, which stands for that on the processor.
pub fn times() -> Times {
    Times { user: clock::uptime(), ..Times::default() }
}
