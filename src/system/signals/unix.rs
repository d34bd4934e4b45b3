use std::io;

use rustix::io::Errno;
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

/// The signals for which macOS has other numbers than Linux, and Linux's.
const NUMBERS: [(Signal, i32); 10] = [
    (Signal::BUS, 7),
    (Signal::USR1, 10),
    (Signal::USR2, 12),
    (Signal::CHILD, 17),
    (Signal::CONT, 18),
    (Signal::STOP, 19),
    (Signal::TSTP, 20),
    (Signal::URG, 23),
    (Signal::IO, 29),
    (Signal::SYS, 31),
];

/// Linux's number for a signal that has this one here.
pub fn number(own: i32) -> i32 {
    match NUMBERS.iter().find(|(signal, _)| signal.as_raw() == own) {
        Some(&(_, number)) => number,
        None => own,
    }
}

fn numbered(wanted: i32) -> Option<Signal> {
    match NUMBERS.iter().find(|&&(_, number)| number == wanted) {
        Some(&(signal, _)) => Some(signal),
        // Where Linux has a signal that this system lacks, the number may be another's.
        None => Signal::from_named_raw(wanted).filter(|_| number(wanted) == wanted),
    }
}

pub fn send(process: i64, number: i64) -> io::Result<()> {
    let (Ok(process @ 1..), Ok(number)) = (i32::try_from(process), i32::try_from(number)) else {
        return Err(Errno::INVAL.into());
    };
    let process = Pid::from_raw(process).ok_or(Errno::INVAL)?;
    if number == 0 {
        return Ok(test_kill_process(process)?);
    }
    let signal = numbered(number).ok_or(Errno::INVAL)?;
    Ok(kill_process(process, signal)?)
}

#[cfg(feature = "cli")]
pub fn on_job_interrupt(flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> io::Result<()> {
    signal_hook::flag::register(signal_hook::consts::SIGUSR1, flag).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signal_has_the_number_that_linux_gives_it() {
        for wanted in (1..=31).filter(|number| ![16, 30].contains(number)) {
            let own = numbered(wanted).unwrap().as_raw();
            assert_eq!(number(own), wanted);
            if cfg!(target_os = "linux") {
                assert_eq!(own, wanted);
            }
        }
    }
}
