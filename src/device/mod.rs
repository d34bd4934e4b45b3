//! The world outside the engine: terminal, files, pipes and processes, behind the host's permission.
#![allow(unused_variables)]

use std::ffi::OsString;
use std::io::{BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::fault::{Code, Result, code};
use crate::meter::Meter;
use crate::mode::{Charset, Dialect};
use crate::value::Value;

/// Whoever read the principal device's output has gone. The command line ends quietly on this.
pub static OUTPUTCLOSED: Code = Code::own("OUTPUTCLOSED", "WRITE");

#[derive(Clone, Copy, Debug, Default)]
pub struct Permissions {
    pub files: bool,
    pub processes: bool,
    pub environment: bool,
}

/// What the host has granted, and the engine's own view of the operating system.
#[derive(Default)]
pub struct Host {
    pub permissions: Permissions,
}

/// A process for JOB to start.
pub struct Job<'a> {
    pub program: &'a Path,
    /// The words of the CMDLINE parameter are added after these.
    pub arguments: &'a [OsString],
    /// Added to the environment that the process inherits.
    pub environment: &'a [(OsString, OsString)],
    /// The routine, after which the default output and error files are named.
    pub routine: &'a str,
    pub parameters: &'a [(JobParameter, Value)],
}

fn pending<T>() -> Result<T> {
    Err(code::UNIMPLOP.because("this operation on devices is not supported"))
}

impl Host {
    /// `$ZDIRECTORY`.
    pub fn directory(&self) -> Result<Value> {
        pending()
    }

    pub fn set_directory(&self, name: &[u8]) -> Result<()> {
        pending()
    }

    /// The path that `name` means, seen from the engine's directory. Asks for no permission.
    pub fn resolve(&self, name: &[u8]) -> PathBuf {
        PathBuf::from(String::from_utf8_lossy(name).into_owned())
    }

    /// ZSYSTEM. Returns the value for `$ZSYSTEM`. Flush the devices first.
    pub fn run_shell(&self, command: &[u8], meter: &Meter) -> Result<i64> {
        pending()
    }

    /// Starts a detached process and returns its id.
    pub fn start_job(&self, job: &Job<'_>) -> Result<u32> {
        pending()
    }
}

/// The engine's settings that an operation on a device depends on.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub host: &'a Host,
    pub meter: &'a Meter,
    pub charset: Charset,
    pub dialect: Dialect,
    /// The most bytes that one READ may give.
    pub max_string: usize,
}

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
    /// Kept for [`Devices::take_output`].
    Captured,
    Writer(Box<dyn Write + Send>),
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Command {
    Open,
    Use,
    Close,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Parameter {
    /// In ObjectScript, a value that its place in the list gives a meaning. One left out is undefined.
    Positional,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum JobParameter {
    Input,
}

/// GT.M's device parameter `word`.
pub fn parameter(command: Command, word: &[u8], has_value: bool) -> Result<Parameter> {
    Ok(Parameter::Positional)
}

/// ObjectScript's device parameter `/word`.
pub fn keyword_parameter(command: Command, word: &[u8], has_value: bool) -> Result<Parameter> {
    Ok(Parameter::Positional)
}

/// JOB's parameter `word`.
pub fn job_parameter(word: &[u8], has_value: bool) -> Result<JobParameter> {
    Ok(JobParameter::Input)
}

/// What a READ asks for.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Reading {
    Line,
    /// `READ x#n`; the count is checked here.
    Count(i64),
    /// `READ *x`.
    Code,
}

pub struct Received {
    pub value: Value,
    pub timed_out: bool,
}

/// The special variables that describe devices.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Variable {
    X,
    Y,
    Io,
    Principal,
    Zio,
    Zpin,
    Zpout,
    Key,
    Device,
    Za,
    Zb,
    Zeof,
    Zkey,
    Zclose,
}

/// The open devices of an engine.
#[derive(Default)]
pub struct Devices {
    input: Input,
    output: Output,
    buffer: Vec<u8>,
    x: usize,
    y: usize,
}

impl Devices {
    pub fn new(input: Input, output: Output) -> Devices {
        Devices { input, output, ..Devices::default() }
    }

    /// What the principal device has captured since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.buffer)
    }

    /// The bytes held in buffers, for the census of memory.
    pub fn heap_size(&self) -> usize {
        self.buffer.capacity()
    }

    /// Returns false if the timeout passed.
    pub fn open(
        &mut self,
        name: &[u8],
        parameters: &[(Parameter, Value)],
        timeout: Option<Duration>,
        space: Option<&[u8]>,
        scope: &Scope<'_>,
    ) -> Result<bool> {
        pending()
    }

    /// USE.
    pub fn select(&mut self, name: &[u8], parameters: &[(Parameter, Value)], scope: &Scope<'_>) -> Result<()> {
        Ok(())
    }

    pub fn close(&mut self, name: &[u8], parameters: &[(Parameter, Value)], scope: &Scope<'_>) -> Result<()> {
        Ok(())
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8], scope: &Scope<'_>) -> Result<()> {
        self.buffer.extend_from_slice(bytes);
        self.x += bytes.len();
        Ok(())
    }

    /// `WRITE !`.
    pub fn new_line(&mut self, scope: &Scope<'_>) -> Result<()> {
        self.buffer.push(b'\n');
        (self.x, self.y) = (0, (self.y + 1) % 66);
        Ok(())
    }

    /// `WRITE #`.
    pub fn form_feed(&mut self, scope: &Scope<'_>) -> Result<()> {
        self.buffer.extend_from_slice(if self.x > 0 { b"\n\x0c" } else { b"\x0c" });
        (self.x, self.y) = (0, 0);
        Ok(())
    }

    /// `WRITE ?column`.
    pub fn tab(&mut self, column: i64, scope: &Scope<'_>) -> Result<()> {
        self.write(&b" ".repeat((column.clamp(0, 32767) as usize).saturating_sub(self.x)), scope)
    }

    /// `WRITE *code`.
    pub fn write_code(&mut self, code: i64, scope: &Scope<'_>) -> Result<()> {
        self.write(&[code as u8], scope)
    }

    /// `WRITE /word(arguments)`.
    pub fn write_mnemonic(&mut self, word: &[u8], arguments: &[Value], scope: &Scope<'_>) -> Result<()> {
        pending()
    }

    /// Flushes all output first.
    pub fn read(&mut self, reading: Reading, timeout: Option<Duration>, scope: &Scope<'_>) -> Result<Received> {
        self.flush(scope)?;
        let line = std::io::stdin().lock().lines().next().and_then(|line| line.ok()).unwrap_or_default();
        Ok(Received { value: line.into(), timed_out: false })
    }

    pub fn get(&mut self, variable: Variable, scope: &Scope<'_>) -> Value {
        match variable {
            Variable::X => self.x.into(),
            Variable::Y => self.y.into(),
            _ => Value::integer(0),
        }
    }

    /// SET of `$X`, `$Y`, `$KEY` or `$DEVICE`. The others raise SVNOSET.
    pub fn set(&mut self, variable: Variable, value: &Value, scope: &Scope<'_>) -> Result<()> {
        pending()
    }

    /// The EXCEPTION code for the fault that an operation here has just returned, if its device has any.
    pub fn take_exception(&mut self) -> Option<Value> {
        None
    }

    /// The lines of `ZSHOW "D"`.
    pub fn describe(&mut self, scope: &Scope<'_>) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// Sends on what every device has buffered: before HANG, ZSYSTEM, JOB, LOCK and a return to the host.
    pub fn flush(&mut self, scope: &Scope<'_>) -> Result<()> {
        let written = match &mut self.output {
            Output::Captured => return Ok(()),
            Output::Standard => std::io::stdout().write_all(&self.buffer).and_then(|()| std::io::stdout().flush()),
            Output::Writer(writer) => writer.write_all(&self.buffer),
        };
        self.buffer.clear();
        written.map_err(|_| OUTPUTCLOSED.because("the output was closed"))
    }

    /// For the evaluator's housekeeping: flushes output that has waited long enough.
    pub fn tick(&mut self, scope: &Scope<'_>) -> Result<()> {
        self.flush(scope)
    }

    /// Ends the principal device's line if it is unfinished, flushes it, and gives a terminal its settings back:
    /// before a prompt or a message. Other devices stay open.
    pub fn end_line(&mut self, scope: &Scope<'_>) -> Result<()> {
        if self.x > 0 {
            self.new_line(scope)?;
        }
        self.flush(scope)
    }

    /// At exit: closes every other device, then does [`Devices::end_line`].
    pub fn finish(&mut self, scope: &Scope<'_>) -> Result<()> {
        self.end_line(scope)
    }
}
