//! On Unix, the handlers that give the terminal back and that hear Ctrl-C. They call only what a handler may.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};

use nix::errno::Errno;
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, raise, sigaction};

use crate::system::terminal;

/// Those that end a process, and that a person, a shell or a limit may send.
const ENDING: [Signal; 9] = {
    use Signal::*;
    [SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGALRM, SIGTERM, SIGUSR2, SIGXCPU, SIGXFSZ]
};

static CTRL_C: AtomicBool = AtomicBool::new(false);

/// Gives the handler that it had.
fn set(signal: Signal, handler: SigHandler) -> Option<SigHandler> {
    // SAFETY: the handlers of this file take no lock that they would wait for, allocate nothing, and do not panic.
    let before = unsafe { sigaction(signal, &SigAction::new(handler, SaFlags::SA_RESTART, SigSet::all())) };
    before.ok().map(|action| action.handler())
}

/// A signal that the parent has left ignored, as `nohup` does, stays so.
fn take(signal: Signal, handler: extern "C" fn(c_int)) {
    if matches!(set(signal, SigHandler::Handler(handler)), Some(SigHandler::SigIgn)) {
        set(signal, SigHandler::SigIgn);
    }
}

/// Has the signal do what it does to a process with no handler.
fn submit(signal: Signal) {
    terminal::give_back_all();
    set(signal, SigHandler::SigDfl);
    let _ = raise(signal);
    let _ = SigSet::from(signal).thread_unblock();
}

extern "C" fn on_end(number: c_int) {
    if let Ok(signal) = Signal::try_from(number) {
        submit(signal);
    }
    // The first process of a container is not ended by a signal that it has no handler for.
    // SAFETY: `_exit` runs none of the process's code.
    unsafe { nix::libc::_exit(128 + number) }
}

extern "C" fn on_stop(_: c_int) {
    let error = Errno::last_raw();
    submit(Signal::SIGTSTP);
    set(Signal::SIGTSTP, SigHandler::Handler(on_stop));
    // With no shell to bring it back, the process has not been stopped, and no SIGCONT comes.
    terminal::take_again_all();
    Errno::set_raw(error);
}

extern "C" fn on_continue(_: c_int) {
    let error = Errno::last_raw();
    terminal::take_again_all();
    Errno::set_raw(error);
}

extern "C" fn on_ctrl_c(_: c_int) {
    CTRL_C.store(true, Ordering::Relaxed);
}

pub fn protect_terminals() {
    for signal in ENDING {
        take(signal, on_end);
    }
    take(Signal::SIGTSTP, on_stop);
    take(Signal::SIGCONT, on_continue);
}

pub fn hear_ctrl_c() -> &'static AtomicBool {
    take(Signal::SIGINT, on_ctrl_c);
    &CTRL_C
}

pub fn end_by_ctrl_c() {
    submit(Signal::SIGINT);
}
