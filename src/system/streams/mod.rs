//! The standard streams and pipes, and waiting a bounded time until a stream can be read or written.

cfg_select! {
    unix => {
        pub(super) mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::io::{self, Read, Write};
use std::time::Duration;

use super::files::File;

cfg_select! {
    windows => {
        use platform::{Screened, screened};
    }
    _ => {
        use std::convert::identity as screened;
        type Screened<W> = W;
    }
}

/// What a pipe that is ready takes without blocking.
pub const PIPE_ROOM: usize = platform::PIPE_ROOM;

/// Whether other programs end their lines with a CR before the LF.
pub const LINES_END_IN_CR_LF: bool = cfg!(windows);

/// What a wait is for.
#[derive(Clone, Copy)]
pub enum Transfer {
    /// Some bytes, or the end.
    Read,
    /// Room for [`PIPE_ROOM`] bytes.
    Write,
}

/// How a wait ended.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Waited {
    /// The transfer will not block. It may fail.
    Ready,
    /// The time has passed.
    TimedOut,
    /// Something woke the thread early, and nothing is known.
    Interrupted,
}

/// What bytes pass through, and may have to be waited for.
pub trait Stream: platform::Source {
    /// Waits until a transfer would not block, for at most `longest`.
    fn wait(&self, transfer: Transfer, longest: Duration) -> Waited {
        platform::wait(self, transfer, longest)
    }

    /// Whether a transfer could wait for another process or a person. One with a regular file never does.
    fn may_block(&self) -> bool {
        platform::may_block(self)
    }

    /// Writes at most [`PIPE_ROOM`] bytes after a wait, and tells how many were taken.
    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize>
    where
        Self: Write,
    {
        self.write_all(bytes)?;
        self.flush().map(|()| bytes.len())
    }
}

impl Stream for File {
    #[cfg(windows)]
    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize> {
        platform::offer(self, bytes)
    }
}

impl Stream for StandardInput {}
impl Stream for StandardOutput {}

/// Standard input with no buffer, so that a wait sees all that is still to be read.
pub struct StandardInput;

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        platform::read_standard_input(buffer)
    }
}

/// Standard output, which no other thread can write meanwhile. It keeps back an unfinished line until it is flushed.
pub struct StandardOutput(Screened<io::StdoutLock<'static>>);

/// Waits for any other thread that has it.
pub fn standard_output() -> StandardOutput {
    StandardOutput(screened(io::stdout().lock()))
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// It has no buffer.
pub fn standard_error() -> impl Write {
    screened(io::stderr())
}

/// What is written to one end can be read from the other.
pub struct Pipe {
    /// It comes to its end when every writer has been closed.
    pub reader: File,
    /// A write fails when every reader has been closed.
    pub writer: File,
}

/// A new one, with no name.
pub fn pipe() -> io::Result<Pipe> {
    platform::pipe()
}

/// Does some writes to a pipe. One that finds no reader fails, and does not end the process, whatever its host has set.
pub fn without_pipe_signal<T>(pipe: &mut File, write: impl FnOnce(&mut File) -> T) -> T {
    platform::without_pipe_signal(pipe, write)
}

/// Gives standard input and output to the caller alone. From now on the process's own, which its children inherit, read
/// nothing and write to `elsewhere`, as standard error does.
pub fn take_standard_streams(elsewhere: &File) -> io::Result<(File, File)> {
    platform::take_standard_streams(elsewhere)
}
