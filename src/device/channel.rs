//! Where a device's bytes come from and go to. Every wait here ends in time to look at the engine's limits.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::process::Child;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::FileType;

use super::host::system_fault;
use crate::fault::{Code, Result};
use crate::meter::{Meter, WAIT_SLICE};
use crate::value::note_allocation;

/// Whoever read the principal device's output has gone. The command line ends quietly on this.
pub static OUTPUTCLOSED: Code = Code::own("OUTPUTCLOSED", "WRITE");

/// What a pipe that is ready takes without blocking.
const PIPE_ROOM: usize = 4096;

/// Where the principal device reads.
#[derive(Default)]
pub enum Input {
    /// Always at its end.
    #[default]
    Empty,
    Standard,
    Reader(Box<dyn Read + Send>),
}

/// Where the principal device writes.
#[derive(Default)]
pub enum Output {
    #[default]
    Standard,
    Captured(Vec<u8>),
    Writer(Box<dyn Write + Send>),
}

pub enum Channel {
    Principal { input: Input, output: Output },
    Null,
    File(File),
    Pipe { child: Option<Child>, reader: Option<File>, writer: Option<File> },
}

/// Tells whether the descriptor became ready before the deadline.
fn wait(descriptor: BorrowedFd, event: PollFlags, deadline: Option<Instant>, meter: &Meter) -> Result<bool> {
    let since = Instant::now();
    loop {
        let left = deadline.map_or(WAIT_SLICE, |deadline| deadline.saturating_duration_since(Instant::now()));
        let slice = Timespec::try_from(left.min(WAIT_SLICE)).ok();
        match poll(&mut [PollFd::new(&descriptor, event)], slice.as_ref()) {
            Ok(0) if left.is_zero() => return Ok(false),
            Ok(0) | Err(rustix::io::Errno::INTR) => meter.check_wait(since)?,
            _ => return Ok(true),
        }
    }
}

/// Writes to what may fill up, such as a pipe, no more at a time than it will take at once.
fn send_watched(output: &mut (impl Write + AsFd), bytes: &[u8], meter: &Meter) -> Result<io::Result<()>> {
    for chunk in bytes.chunks(PIPE_ROOM) {
        wait(output.as_fd(), PollFlags::OUT, None, meter)?;
        if let Err(error) = output.write_all(chunk).and_then(|()| output.flush()) {
            return Ok(Err(error));
        }
    }
    Ok(Ok(()))
}

/// Whether a write could block when something may have to stop the script.
fn needs_watching(output: impl AsFd, meter: &Meter) -> bool {
    meter.is_watched() && rustix::fs::fstat(output).is_ok_and(|about| !FileType::from_raw_mode(about.st_mode).is_file())
}

impl Channel {
    /// The number of bytes read, which is zero at the end; or `None` if the deadline passed.
    pub fn receive(&mut self, buffer: &mut [u8], deadline: Option<Instant>, meter: &Meter) -> Result<Option<usize>> {
        let descriptor = match self {
            Channel::Principal { input: Input::Standard, .. } => rustix::stdio::stdin(),
            Channel::Principal { input: Input::Reader(reader), .. } => {
                return reader.read(buffer).map(Some).map_err(|error| system_fault(&error, "reading the input"));
            }
            Channel::File(file) | Channel::Pipe { reader: Some(file), .. } => (*file).as_fd(),
            _ => return Ok(Some(0)),
        };
        if !wait(descriptor, PollFlags::IN, deadline, meter)? {
            return Ok(None);
        }
        let read = rustix::io::retry_on_intr(|| rustix::io::read(descriptor, &mut *buffer));
        read.map(Some).map_err(|error| system_fault(&error.into(), "reading the device"))
    }

    pub fn send(&mut self, bytes: &[u8], meter: &Meter) -> Result<()> {
        let is_principal = matches!(self, Channel::Principal { .. });
        let sent = match self {
            Channel::Principal { output: Output::Standard, .. } if needs_watching(io::stdout(), meter) => {
                send_watched(&mut io::stdout().lock(), bytes, meter)?
            }
            Channel::Principal { output: Output::Standard, .. } => {
                let mut output = io::stdout().lock();
                output.write_all(bytes).and_then(|()| output.flush())
            }
            Channel::Principal { output: Output::Writer(writer), .. } => {
                writer.write_all(bytes).and_then(|()| writer.flush())
            }
            Channel::Principal { output: Output::Captured(captured), .. } => {
                note_allocation(bytes.len());
                captured.write_all(bytes)
            }
            Channel::Null => Ok(()),
            Channel::File(file) if needs_watching(&*file, meter) => send_watched(file, bytes, meter)?,
            Channel::File(file) => file.write_all(bytes),
            Channel::Pipe { writer: Some(pipe), .. } => send_watched(pipe, bytes, meter)?,
            Channel::Pipe { .. } => Err(rustix::io::Errno::BADF.into()),
        };
        sent.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe if is_principal => OUTPUTCLOSED.because("the output was closed"),
            _ => system_fault(&error, "writing to the device"),
        })
    }

    pub fn reads_terminal(&self) -> bool {
        matches!(self, Channel::Principal { input: Input::Standard, .. })
            && rustix::termios::isatty(rustix::stdio::stdin())
    }

    pub fn writes_terminal(&self) -> bool {
        matches!(self, Channel::Principal { output: Output::Standard, .. })
            && rustix::termios::isatty(rustix::stdio::stdout())
    }
}
