use std::io;

use rustix::io::Errno;
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

pub fn send(process: i64, number: i64) -> io::Result<()> {
    let (Ok(process @ 1..), Ok(number)) = (i32::try_from(process), i32::try_from(number)) else {
        return Err(Errno::INVAL.into());
    };
    let process = Pid::from_raw(process).ok_or(Errno::INVAL)?;
    if number == 0 {
        return Ok(test_kill_process(process)?);
    }
    let signal = Signal::from_named_raw(number).ok_or(Errno::INVAL)?;
    Ok(kill_process(process, signal)?)
}

#[cfg(feature = "cli")]
pub fn on_job_interrupt(flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> io::Result<()> {
    signal_hook::flag::register(signal_hook::consts::SIGUSR1, flag).map(drop)
}
