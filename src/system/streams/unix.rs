use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::time::Duration;

use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use nix::sys::signalfd::{SfdFlags, SignalFd};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{FileType, fstat};
use rustix::io::Errno;
use rustix::stdio::stdin;

use super::{Pipe, StandardInput, StandardOutput, Transfer, Waited};
use crate::system::files::File;

pub const PIPE_ROOM: usize = 4096;

/// What the system knows a stream by.
pub trait Source {
    /// Its descriptor.
    fn descriptor(&self) -> BorrowedFd<'_>;
}

impl Source for File {
    fn descriptor(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl Source for StandardInput {
    fn descriptor(&self) -> BorrowedFd<'_> {
        stdin()
    }
}

impl Source for StandardOutput {
    fn descriptor(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

pub fn wait(source: &(impl Source + ?Sized), transfer: Transfer, longest: Duration) -> Waited {
    let event = match transfer {
        Transfer::Read => PollFlags::IN,
        Transfer::Write => PollFlags::OUT,
    };
    let timeout = Timespec::try_from(longest).ok();
    match poll(&mut [PollFd::from_borrowed_fd(source.descriptor(), event)], timeout.as_ref()) {
        Ok(0) => Waited::TimedOut,
        Err(Errno::INTR) => Waited::Interrupted,
        _ => Waited::Ready,
    }
}

pub fn may_block(source: &(impl Source + ?Sized)) -> bool {
    fstat(source.descriptor()).is_ok_and(|about| !FileType::from_raw_mode(about.st_mode).is_file())
}

pub fn read_standard_input(buffer: &mut [u8]) -> io::Result<usize> {
    Ok(rustix::io::read(stdin(), buffer)?)
}

pub fn pipe() -> io::Result<Pipe> {
    let (reader, writer) = io::pipe()?;
    Ok(Pipe { reader: File(OwnedFd::from(reader).into()), writer: File(OwnedFd::from(writer).into()) })
}

/// The signal goes to the thread that wrote, so it can be held back and taken here.
pub fn without_pipe_signal<T>(write: impl FnOnce() -> T) -> T {
    let signal = SigSet::from(Signal::SIGPIPE);
    let Ok(mask) = signal.thread_swap_mask(SigmaskHow::SIG_BLOCK) else { return write() };
    let written = write();
    if !mask.contains(Signal::SIGPIPE) {
        if let Ok(pending) = SignalFd::with_flags(&signal, SfdFlags::SFD_NONBLOCK | SfdFlags::SFD_CLOEXEC) {
            let _ = pending.read_signal();
        }
        let _ = mask.thread_set_mask();
    }
    written
}
