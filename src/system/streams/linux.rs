use std::os::fd::BorrowedFd;

use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use nix::sys::signalfd::{SfdFlags, SignalFd};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::system::files::File;
use crate::system::streams::Transfer;

pub const PIPE_ROOM: usize = 4096;

/// Gives 1 once the stream is ready, or 0 when the time has passed.
pub fn count_ready(stream: BorrowedFd, transfer: Transfer, timeout: Option<&Timespec>) -> rustix::io::Result<usize> {
    let event = match transfer {
        Transfer::Read => PollFlags::IN,
        Transfer::Write => PollFlags::OUT,
    };
    poll(&mut [PollFd::from_borrowed_fd(stream, event)], timeout)
}

/// The signal goes to the thread that wrote, so it can be held back and taken here.
pub fn without_pipe_signal<T>(pipe: &mut File, write: impl FnOnce(&mut File) -> T) -> T {
    let signal = SigSet::from(Signal::SIGPIPE);
    let Ok(mask) = signal.thread_swap_mask(SigmaskHow::SIG_BLOCK) else { return write(pipe) };
    let written = write(pipe);
    if !mask.contains(Signal::SIGPIPE) {
        if let Ok(pending) = SignalFd::with_flags(&signal, SfdFlags::SFD_NONBLOCK | SfdFlags::SFD_CLOEXEC) {
            let _ = pending.read_signal();
        }
        let _ = mask.thread_set_mask();
    }
    written
}
