//! A pipe cannot be waited for, so it is looked at again and again, with pauses that grow.
#![allow(unsafe_code)]

use std::fs;
use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, IntoRawHandle, RawHandle};
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_CHAR, FILE_TYPE_DISK, FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Console::{STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle};
use windows_sys::Win32::System::Pipes::{CreatePipe, PIPE_NOWAIT, PeekNamedPipe, SetNamedPipeHandleState};

use super::{Pipe, StandardInput, StandardOutput, Transfer, Waited};
use crate::system::files::File;
use crate::system::win32::{check, console, own};

pub const PIPE_ROOM: usize = 4096;
/// As on Linux, so that a program may write as much to a filter before it reads.
const PIPE_SIZE: u32 = 1 << 16;
const SHORTEST_PAUSE: Duration = Duration::from_micros(100);

/// What the system knows a stream by.
pub trait Source {
    /// It is null for a standard stream that the process does not have.
    fn handle(&self) -> RawHandle;
}

impl Source for File {
    fn handle(&self) -> RawHandle {
        self.0.as_raw_handle()
    }
}

impl Source for StandardInput {
    fn handle(&self) -> RawHandle {
        io::stdin().as_raw_handle()
    }
}

impl Source for StandardOutput {
    fn handle(&self) -> RawHandle {
        io::stdout().as_raw_handle()
    }
}

fn kind_of(handle: RawHandle) -> u32 {
    // SAFETY: the call refuses what is no handle.
    unsafe { GetFileType(handle) }
}

/// After a failure, the read will tell what it was.
fn has_input(handle: RawHandle) -> bool {
    match kind_of(handle) {
        FILE_TYPE_PIPE => {
            let mut count = 0;
            // SAFETY: only the count is asked for.
            let is_open = unsafe { PeekNamedPipe(handle, null_mut(), 0, null_mut(), &mut count, null_mut()) };
            is_open == 0 || count > 0
        }
        FILE_TYPE_CHAR => console::mode(handle).is_none_or(|mode| console::has_input(handle, mode).unwrap_or(true)),
        _ => true,
    }
}

/// Nothing tells whether a pipe has room, but [`offer`] finds out.
pub fn wait(source: &(impl Source + ?Sized), transfer: Transfer, longest: Duration) -> Waited {
    let since = Instant::now();
    while matches!(transfer, Transfer::Read) && !has_input(source.handle()) {
        let Some(left) = longest.checked_sub(since.elapsed()) else { return Waited::TimedOut };
        std::thread::sleep(since.elapsed().max(SHORTEST_PAUSE).min(left));
    }
    Waited::Ready
}

/// The pipe is this process's own end, so nobody else minds that it no longer waits.
pub fn offer(pipe: &mut File, bytes: &[u8]) -> io::Result<usize> {
    // SAFETY: the file is open, and the call refuses one that is no pipe.
    unsafe { SetNamedPipeHandleState(pipe.handle(), &PIPE_NOWAIT, null(), null()) };
    let count = pipe.write(bytes)?;
    if count == 0 {
        std::thread::sleep(SHORTEST_PAUSE);
    }
    Ok(count)
}

pub fn may_block(source: &(impl Source + ?Sized)) -> bool {
    kind_of(source.handle()) != FILE_TYPE_DISK
}

pub fn read_standard_input(buffer: &mut [u8]) -> io::Result<usize> {
    let handle = StandardInput.handle();
    if handle.is_null() {
        return Ok(0);
    }
    if let Some(mode) = console::mode(handle) {
        return console::read(handle, mode, buffer);
    }
    // SAFETY: the handle is the process's, and is not closed here.
    ManuallyDrop::new(unsafe { fs::File::from_raw_handle(handle) }).read(buffer)
}

/// The standard library would refuse to show bytes that are not UTF-8.
pub struct Screened<W> {
    stream: W,
    is_console: bool,
}

pub fn screened<W: AsRawHandle>(stream: W) -> Screened<W> {
    Screened { is_console: console::mode(stream.as_raw_handle()).is_some(), stream }
}

impl<W: AsRawHandle + Write> Write for Screened<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_console {
            return self.stream.write(bytes);
        }
        self.stream.flush()?;
        console::write(self.stream.as_raw_handle(), bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

pub fn pipe() -> io::Result<Pipe> {
    let (mut reader, mut writer) = (null_mut(), null_mut());
    // SAFETY: the call makes both handles or neither.
    unsafe {
        check(CreatePipe(&mut reader, &mut writer, null(), PIPE_SIZE))?;
        Ok(Pipe { reader: File(own(reader)?.into()), writer: File(own(writer)?.into()) })
    }
}

pub fn without_pipe_signal<T>(pipe: &mut File, write: impl FnOnce(&mut File) -> T) -> T {
    write(pipe)
}

pub fn take_standard_streams(elsewhere: &File) -> io::Result<(File, File)> {
    let input = File(io::stdin().as_handle().try_clone_to_owned()?.into());
    let output = File(io::stdout().as_handle().try_clone_to_owned()?.into());
    let replacements = [
        (STD_INPUT_HANDLE, fs::File::open("NUL")?),
        (STD_OUTPUT_HANDLE, elsewhere.0.try_clone()?),
        (STD_ERROR_HANDLE, elsewhere.0.try_clone()?),
    ];
    for (stream, file) in replacements {
        // SAFETY: the handle is open, and is never closed.
        check(unsafe { SetStdHandle(stream, file.into_raw_handle()) })?;
    }
    Ok((input, output))
}
