//! Signals: sending one to a process, and for the command line alone, hearing Ctrl-C.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
}

use std::io;

/// Sends the signal that has this number. With 0 it only finds out whether one could be sent.
///
/// It never reaches more than one process: an id below 1 is an error.
pub fn send(process: i64, number: i64) -> io::Result<()> {
    platform::send(process, number)
}

/// Has Ctrl-C call `handler`, on another thread, and not end the process.
///
/// That is a choice for the whole process, so the library never makes it.
#[cfg(feature = "cli")]
pub fn on_interrupt(handler: impl FnMut() + Send + 'static) -> io::Result<()> {
    ctrlc::set_handler(handler).map_err(io::Error::other)
}

/// Has the signal with which one process interrupts another, SIGUSR1, set `flag` and not end the process.
#[cfg(feature = "cli")]
pub fn on_job_interrupt(flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> io::Result<()> {
    platform::on_job_interrupt(flag)
}
