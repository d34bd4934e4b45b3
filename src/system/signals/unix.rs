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
