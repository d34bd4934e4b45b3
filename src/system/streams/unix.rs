#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod kernel;

use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::time::Duration;

pub use kernel::{PIPE_ROOM, without_pipe_signal};
use rustix::event::Timespec;
use rustix::fs::{FileType, fstat};
use rustix::io::Errno;
use rustix::stdio::{dup2_stderr, dup2_stdin, dup2_stdout, stdin, stdout};

use super::{Pipe, StandardInput, StandardOutput, Transfer, Waited};
use crate::system::files::File;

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
    match kernel::count_ready(source.descriptor(), transfer, Timespec::try_from(longest).ok().as_ref()) {
        Ok(0) => Waited::TimedOut,
        Err(Errno::INTR) => Waited::Interrupted,
        _ => Waited::Ready,
    }
}

/// Whether a write would not block. A handler of a signal may ask.
pub fn has_room(file: &std::fs::File) -> bool {
    kernel::count_ready(file.as_fd(), Transfer::Write, Some(&Timespec::default())) == Ok(1)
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

pub fn take_standard_streams(elsewhere: &File) -> io::Result<(File, File)> {
    let taken = (File(stdin().try_clone_to_owned()?.into()), File(stdout().try_clone_to_owned()?.into()));
    dup2_stdin(std::fs::File::open("/dev/null")?)?;
    dup2_stdout(&elsewhere.0)?;
    dup2_stderr(&elsewhere.0)?;
    Ok(taken)
}
