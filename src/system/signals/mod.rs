//! Signals: sending one to a process, and for the command line alone, taking them.

cfg_select! {
    unix => {
        #[cfg(feature = "cli")]
        mod handlers;
        pub(super) mod unix;
        use unix as platform;
    }
    windows => {
        #[cfg(feature = "cli")]
        mod console_events;
        mod windows;
        #[cfg(feature = "cli")]
        use console_events as handlers;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::io;

/// Sends the signal that has this number on Linux. With 0 it only finds out whether one could be sent.
///
/// It never reaches more than one process: an id below 1 is an error.
pub fn send(process: i64, number: i64) -> io::Result<()> {
    platform::send(process, number)
}

/// The status of a process that Ctrl-C has ended.
pub const CTRL_C: i64 = 2;

/// Has each signal that stops or ends the process give the terminals back first, and takes them again when it goes on.
///
/// That is a choice for the whole process, like those below, so the library never makes it.
#[cfg(feature = "cli")]
pub fn protect_terminals() {
    handlers::protect_terminals();
}

/// Has Ctrl-C set the flag that this gives, and not end the process.
#[cfg(feature = "cli")]
pub fn hear_ctrl_c() -> &'static std::sync::atomic::AtomicBool {
    handlers::hear_ctrl_c()
}

/// Ends the process as Ctrl-C would have, by which a shell knows to leave its own loop too.
#[cfg(feature = "cli")]
pub fn end_by_ctrl_c() {
    handlers::end_by_ctrl_c();
}

/// Has the signal with which one process interrupts another, SIGUSR1, set `flag` and not end the process.
#[cfg(feature = "cli")]
pub fn on_job_interrupt(flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> io::Result<()> {
    platform::on_job_interrupt(flag)
}
