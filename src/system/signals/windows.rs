//! Windows has no signals. Those that end a process do so at once, and SIGUSR1 is an event named after the process.
#![allow(unsafe_code)]

use std::io;
use std::os::windows::io::AsRawHandle;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use windows_sys::Win32::System::Threading::{PROCESS_TERMINATE, TerminateProcess};

use crate::system::errors;
use crate::system::win32::{Event, check, lacking, open_process};

const KILL: i64 = 9;
const JOB_INTERRUPT: i64 = 10;
const TERMINATE: i64 = 15;
const LAST: i64 = 64;

static OWN_FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

fn interrupt_name(process: i64) -> String {
    format!("interrupt-{process}")
}

pub fn send(process: i64, number: i64) -> io::Result<()> {
    if process < 1 || !(0..=LAST).contains(&number) {
        return Err(errors::numbered(22));
    }
    match number {
        0 => open_process(process, 0).map(drop),
        KILL | TERMINATE => {
            let process = open_process(process, PROCESS_TERMINATE)?;
            // SAFETY: the handle is open.
            check(unsafe { TerminateProcess(process.as_raw_handle(), number as u32) })
        }
        JOB_INTERRUPT => {
            // As on Unix, a process has had its own signal by the time that the call returns.
            if let Some(flag) = OWN_FLAG.get().filter(|_| process == i64::from(std::process::id())) {
                flag.store(true, Ordering::SeqCst);
                return Ok(());
            }
            open_process(process, 0)?;
            Event::open(&interrupt_name(process)).map(|event| event.ring())
        }
        _ => Err(lacking(&format!("signal {number}; it has 0, KILL, TERM and USR1"))),
    }
}

#[cfg(feature = "cli")]
pub fn on_job_interrupt(flag: Arc<AtomicBool>) -> io::Result<()> {
    OWN_FLAG.get_or_init(|| flag.clone());
    let event = Event::create(&interrupt_name(std::process::id().into()))?;
    crate::system::threads::leave_running("mlite-interrupt", move || {
        while event.wait(None) {
            flag.store(true, Ordering::SeqCst);
        }
    })
}
