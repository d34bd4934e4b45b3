#![allow(unsafe_code)]

use std::ffi::OsStr;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use windows_sys::Win32::Foundation::{
    FILETIME, HANDLE, HANDLE_FLAG_INHERIT, STATUS_CONTROL_C_EXIT, SetHandleInformation,
};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, GetCurrentProcess, GetProcessTimes,
};

use super::Times;
use crate::system::signals::CTRL_C;
use crate::system::win32::open_process;

pub const SHELL: &str = "cmd.exe";

/// The children's time as user and as system, in Windows's ticks of 100 ns. The system keeps no such sums.
static CHILDREN: [AtomicU64; 2] = [const { AtomicU64::new(0) }; 2];

/// Other shells than cmd, PowerShell among them, take `-c` and the usual quoting.
pub fn give_line(shell: &mut Command, line: &OsStr) {
    if !Path::new(shell.get_program()).file_stem().is_some_and(|name| name.eq_ignore_ascii_case("cmd")) {
        shell.arg("-c").arg(line);
        return;
    }
    // With /s, it takes off the outer quotes and leaves all else as it is.
    let quoted = ["\"".as_ref(), line, "\"".as_ref()].join(OsStr::new(""));
    shell.args(["/d", "/s", "/c"]).raw_arg(quoted);
}

/// It gets a console of its own that has no window.
pub fn detach(command: &mut Command) {
    command.creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_NO_WINDOW);
    // It would inherit these beside its own, and whoever reads our output would wait for its end. A child that is meant
    // to have them is given copies.
    for handle in [io::stdin().as_raw_handle(), io::stdout().as_raw_handle(), io::stderr().as_raw_handle()] {
        // SAFETY: the call refuses what is no handle.
        unsafe { SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0) };
    }
}

pub fn status_number(status: ExitStatus) -> i32 {
    match status.code() {
        Some(STATUS_CONTROL_C_EXIT) => CTRL_C as i32,
        code => code.unwrap_or(-1),
    }
}

pub fn is_alive(id: i64) -> bool {
    match open_process(id, 0) {
        Ok(_) => true,
        Err(error) => error.kind() == io::ErrorKind::PermissionDenied,
    }
}

fn ticks_of(process: HANDLE) -> [u64; 2] {
    let [mut start, mut end, mut system, mut user] = [FILETIME::default(); 4];
    // SAFETY: the call fills these four, or refuses what is no process.
    unsafe { GetProcessTimes(process, &mut start, &mut end, &mut system, &mut user) };
    [user, system].map(|time| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime))
}

/// For a child whose end has just been seen.
pub fn count_time(child: &Child) {
    for (sum, ticks) in CHILDREN.iter().zip(ticks_of(child.as_raw_handle())) {
        sum.fetch_add(ticks, Relaxed);
    }
}

pub fn times() -> Times {
    let duration = |ticks: u64| Duration::from_micros(ticks / 10);
    // SAFETY: the call only gives a constant.
    let [user, system] = ticks_of(unsafe { GetCurrentProcess() }).map(duration);
    let [children_user, children_system] = CHILDREN.each_ref().map(|sum| duration(sum.load(Relaxed)));
    Times { user, system, children_user, children_system }
}
