use std::io;
use std::time::Duration;

use super::{Pipe, StandardInput, StandardOutput, Transfer, Waited};
use crate::system::files::File;
use crate::system::host::lacking;

pub const PIPE_ROOM: usize = 4096;

/// The host knows no stream, so there is nothing to know one by.
pub trait Source {}

impl Source for File {}
impl Source for StandardInput {}
impl Source for StandardOutput {}

pub fn wait(_: &(impl Source + ?Sized), _: Transfer, _longest: Duration) -> Waited {
    Waited::Ready
}

pub fn may_block(_: &(impl Source + ?Sized)) -> bool {
    false
}

pub fn read_standard_input(_: &mut [u8]) -> io::Result<usize> {
    Err(lacking("standard input"))
}

pub fn pipe() -> io::Result<Pipe> {
    Err(lacking("pipes"))
}

pub fn without_pipe_signal<T>(pipe: &mut File, write: impl FnOnce(&mut File) -> T) -> T {
    write(pipe)
}

pub fn take_standard_streams(_: &File) -> io::Result<(File, File)> {
    Err(lacking("standard input"))
}
