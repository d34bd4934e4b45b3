//! Where a device's bytes come from and go to. Every wait here ends in time to look at the engine's limits.

use std::io::{self, Read, Write};

use super::faults::system_fault;
use super::terminal::Terminal;
use crate::fault::{Code, Result};
use crate::meter::{Meter, WAIT_SLICE};
use crate::system::clock::Instant;
use crate::system::errors;
use crate::system::files::File;
use crate::system::processes::Child;
use crate::system::streams::{self, PIPE_ROOM, StandardInput, Stream, Transfer, Waited};
use crate::system::terminal::{self, Port};
use crate::value::note_allocation;

/// Whoever read the principal device's output has gone. The command line ends quietly on this.
pub static OUTPUTCLOSED: Code = Code::own("OUTPUTCLOSED", "WRITE");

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

/// Tells whether the stream became ready before the deadline.
fn wait(stream: &impl Stream, transfer: Transfer, deadline: Option<Instant>, meter: &Meter) -> Result<bool> {
    let since = Instant::now();
    loop {
        let left = deadline.map_or(WAIT_SLICE, |deadline| deadline.saturating_duration_since(Instant::now()));
        match stream.wait(transfer, left.min(WAIT_SLICE)) {
            Waited::Ready => return Ok(true),
            Waited::TimedOut if left.is_zero() => return Ok(false),
            _ if matches!(transfer, Transfer::Read) => meter.check_idle(since)?,
            _ => meter.check_wait(since)?,
        }
    }
}

fn receive_from(
    input: &mut (impl Read + Stream),
    buffer: &mut [u8],
    deadline: Option<Instant>,
    meter: &Meter,
) -> Result<Option<usize>> {
    if !wait(input, Transfer::Read, deadline, meter)? {
        return Ok(None);
    }
    loop {
        match input.read(buffer) {
            Ok(count) => return Ok(Some(count)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(system_fault(&error, "reading the device")),
        }
    }
}

fn send_whole(output: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    output.write_all(bytes)?;
    output.flush()
}

/// Writes to what may fill up, such as a pipe, no more at a time than it will take at once.
fn send_watched(output: &mut (impl Write + Stream), mut bytes: &[u8], meter: &Meter) -> Result<io::Result<()>> {
    let mut full_since = None;
    while !bytes.is_empty() {
        wait(output, Transfer::Write, None, meter)?;
        match output.offer(&bytes[..bytes.len().min(PIPE_ROOM)]) {
            Ok(0) => meter.check_wait(*full_since.get_or_insert_with(Instant::now))?,
            Ok(count) => (bytes, full_since) = (&bytes[count..], None),
            Err(error) => return Ok(Err(error)),
        }
    }
    Ok(Ok(()))
}

/// Watches the write only if it could block when something may have to stop the script.
fn send_to(output: &mut (impl Write + Stream), bytes: &[u8], meter: &Meter) -> Result<io::Result<()>> {
    if (meter.is_watched() || meter.hears_ctrl_c()) && output.may_block() {
        return send_watched(output, bytes, meter);
    }
    Ok(send_whole(output, bytes))
}

impl Channel {
    /// The number of bytes read, which is zero at the end; or `None` if the deadline passed.
    pub fn receive(&mut self, buffer: &mut [u8], deadline: Option<Instant>, meter: &Meter) -> Result<Option<usize>> {
        match self {
            Channel::Principal { input: Input::Standard, .. } => {
                receive_from(&mut StandardInput, buffer, deadline, meter)
            }
            Channel::Principal { input: Input::Reader(reader), .. } => {
                reader.read(buffer).map(Some).map_err(|error| system_fault(&error, "reading the input"))
            }
            Channel::File(file) | Channel::Pipe { reader: Some(file), .. } => {
                receive_from(file, buffer, deadline, meter)
            }
            _ => Ok(Some(0)),
        }
    }

    pub fn send(&mut self, bytes: &[u8], meter: &Meter) -> Result<()> {
        let is_principal = matches!(self, Channel::Principal { .. });
        let sent = match self {
            Channel::Principal { output: Output::Standard, .. } => {
                send_to(&mut streams::standard_output(), bytes, meter)?
            }
            Channel::Principal { output: Output::Writer(writer), .. } => send_whole(writer, bytes),
            Channel::Principal { output: Output::Captured(captured), .. } => {
                note_allocation(bytes.len());
                captured.write_all(bytes)
            }
            Channel::Null => Ok(()),
            Channel::File(file) if file.is_fifo() => {
                streams::without_pipe_signal(file, |file| send_to(file, bytes, meter))?
            }
            Channel::File(file) => send_to(file, bytes, meter)?,
            Channel::Pipe { writer: Some(pipe), .. } => {
                streams::without_pipe_signal(pipe, |pipe| send_watched(pipe, bytes, meter))?
            }
            Channel::Pipe { .. } => Err(errors::not_open()),
        };
        sent.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe if is_principal => OUTPUTCLOSED.because("the output was closed"),
            _ => system_fault(&error, "writing to the device"),
        })
    }

    /// The terminal that it reads from, if any.
    pub fn terminal(&self) -> Option<Box<Terminal>> {
        let (port, is_split) = match self {
            Channel::Principal { input: Input::Standard, .. } => (Port::standard()?, !self.writes_terminal()),
            Channel::File(file) => (Port::of(file)?, false),
            _ => return None,
        };
        Some(Box::new(Terminal::new(port, is_split)))
    }

    pub fn writes_terminal(&self) -> bool {
        matches!(self, Channel::Principal { output: Output::Standard, .. }) && terminal::is_on_output()
    }
}
