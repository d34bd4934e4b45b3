#![allow(unsafe_code)]

use std::os::fd::{AsRawFd, BorrowedFd};

use nix::libc;
use rustix::event::{FdSetElement, Timespec, fd_set_insert, fd_set_num_elements, select};
use smallvec::{SmallVec, smallvec};

use crate::system::files::File;
use crate::system::streams::Transfer;

pub const PIPE_ROOM: usize = 512;

/// The system refuses a wait of some years.
const MOST_SECONDS: i64 = 100_000_000;

/// Gives 1 once the stream is ready, or 0 when the time has passed. `poll` does not work on devices, such as terminals.
pub fn count_ready(stream: BorrowedFd, transfer: Transfer, timeout: Option<&Timespec>) -> rustix::io::Result<usize> {
    let timeout = timeout.filter(|timeout| timeout.tv_sec < MOST_SECONDS);
    let bound = stream.as_raw_fd() + 1;
    // A handler of a signal comes here, and must not allocate. There is room for 16,384 descriptors without.
    let mut set: SmallVec<[FdSetElement; 512]> = smallvec![FdSetElement::default(); fd_set_num_elements(1, bound)];
    fd_set_insert(&mut set, stream.as_raw_fd());
    let (to_read, to_write) = match transfer {
        Transfer::Read => (Some(&mut set[..]), None),
        Transfer::Write => (None, Some(&mut set[..])),
    };
    // SAFETY: the one descriptor in the set is open.
    let count = unsafe { select(bound, to_read, to_write, None, timeout) }?;
    Ok(count as usize)
}

/// The signal would go to any thread of the process, so the pipe itself is told to raise none.
pub fn without_pipe_signal<T>(pipe: &mut File, write: impl FnOnce(&mut File) -> T) -> T {
    // SAFETY: the descriptor is open, and the command takes an integer.
    unsafe { libc::fcntl(pipe.0.as_raw_fd(), libc::F_SETNOSIGPIPE, 1) };
    write(pipe)
}
