//! The world outside the engine: terminal, files, pipes and processes, behind the host's permission.

mod channel;
mod host;
mod open;
mod parameter;
pub mod paths;
pub mod process;
mod read;
mod settings;
mod stream;
mod terminal;

use std::time::{Duration, Instant};

use bstr::BStr;
use channel::Channel;
pub use channel::{Input, OUTPUTCLOSED, Output};
pub use host::{Host, Permissions, describe, system_fault};
pub use parameter::{Command, Parameter, keyword_parameter, parameter};
pub use read::{Reading, Received};
pub use stream::Device;

use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::mode::{Charset, Dialect};
use crate::value::{Value, number};

/// The longest that a busy script's output waits in a buffer.
const FLUSH_INTERVAL: Duration = Duration::from_millis(50);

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

pub type Parameters = [(Parameter, Value)];

/// The open devices of an engine.
pub struct Devices {
    principal: Device,
    others: Vec<Device>,
    /// An index in `others`, or `None` for the principal device.
    current: Option<usize>,
    /// The EXCEPTION code of the device whose operation has just failed.
    exception: Option<Value>,
    /// `$ZCLOSE`.
    pipe_status: i64,
    waiting_since: Option<Instant>,
}

impl Devices {
    pub fn new(input: Input, output: Output) -> Devices {
        let principal = Device::new(Value::integer(0), Channel::Principal { input, output });
        Devices { principal, others: Vec::new(), current: None, exception: None, pipe_status: 0, waiting_since: None }
    }

    #[inline]
    fn at(&mut self, index: Option<usize>) -> &mut Device {
        index.map_or(&mut self.principal, |index| &mut self.others[index])
    }

    pub fn principal(&mut self) -> &mut Device {
        &mut self.principal
    }

    /// Does something to the current device.
    #[inline]
    pub fn with_current<T>(&mut self, operation: impl FnOnce(&mut Device) -> Result<T>) -> Result<T> {
        self.with(self.current, operation)
    }

    #[inline]
    fn with<T>(&mut self, index: Option<usize>, operation: impl FnOnce(&mut Device) -> Result<T>) -> Result<T> {
        operation(self.at(index)).inspect_err(|_| self.exception = self.at(index).settings.exception.clone())
    }

    /// `Some(None)` is the principal device.
    fn find(&self, name: &[u8]) -> Option<Option<usize>> {
        if matches!(name, b"" | b"0" | b"0< /" | b"0> /") {
            return Some(None);
        }
        self.others.iter().position(|device| *device.name.text() == *name).map(Some)
    }

    /// Returns false if the timeout passed.
    pub fn open(
        &mut self,
        name: &Value,
        parameters: &Parameters,
        timeout: Option<Duration>,
        space: &[u8],
        scope: &Scope,
    ) -> Result<bool> {
        if let Some(index) = self.find(&name.text()) {
            return self.with(index, |device| device.configure(Command::Open, parameters, scope)).map(|()| true);
        }
        match open::open(name, parameters, space, scope) {
            Ok(devices) => self.others.extend(devices),
            Err(fault) if scope.dialect == Dialect::ObjectScript && timeout.is_some() && host::is_system(&fault) => {
                return Ok(false);
            }
            Err(fault) => {
                self.exception =
                    parameters.iter().rfind(|pair| pair.0 == Parameter::Exception).map(|pair| pair.1.clone());
                return Err(fault);
            }
        }
        Ok(true)
    }

    /// USE.
    pub fn select(&mut self, name: &[u8], parameters: &Parameters, scope: &Scope) -> Result<()> {
        let not_open = || code::IONOTOPEN.because(format!("the device {} is not open", BStr::new(name)));
        let index = self.find(name).ok_or_else(not_open)?;
        self.with(index, |device| device.configure(Command::Use, parameters, scope))?;
        self.current = index;
        Ok(())
    }

    pub fn close(&mut self, name: &[u8], parameters: &Parameters, scope: &Scope) -> Result<()> {
        let Some(Some(index)) = self.find(name) else { return Ok(()) };
        let mut device = self.others.remove(index);
        self.current =
            self.current.filter(|&current| current != index).map(|current| current - usize::from(current > index));
        let closed = device
            .configure(Command::Close, parameters, scope)
            .and_then(|()| open::close(&mut device, parameters, scope));
        if let Some(status) = closed.inspect_err(|_| self.exception = device.settings.exception.clone())? {
            self.pipe_status = status;
        }
        device.settings.companion.map_or(Ok(()), |companion| self.close(&companion.text(), &[], scope))
    }

    pub fn read(&mut self, reading: Reading, timeout: Option<Duration>, scope: &Scope) -> Result<Received> {
        if self.at(self.current).channel.reads_terminal() {
            self.others.iter_mut().try_for_each(|device| device.flush(scope))?;
        } else if !self.reads_file() {
            self.flush(scope)?;
        }
        self.with_current(|device| device.read(reading, timeout, scope))
    }

    /// Whether the current device is a file, which a READ never waits for.
    pub fn reads_file(&mut self) -> bool {
        self.at(self.current).is_regular_file
    }

    pub fn get(&mut self, variable: Variable) -> Value {
        let pipe_status = self.pipe_status;
        let device = self.at(self.current);
        match variable {
            Variable::X => device.x.into(),
            Variable::Y => device.y.into(),
            Variable::Io | Variable::Zio => device.name.clone(),
            Variable::Principal => Value::integer(0),
            Variable::Zpin => "0< /".into(),
            Variable::Zpout => "0> /".into(),
            Variable::Key | Variable::Zb => device.key.clone(),
            Variable::Device => device.status.clone(),
            Variable::Za => Value::integer(if device.is_at_end { 9 } else { 0 }),
            Variable::Zeof => device.is_at_end.into(),
            Variable::Zkey => device.position().map_or(Value::EMPTY, |position| Value::integer(position as i64)),
            Variable::Zclose => pipe_status.into(),
        }
    }

    /// SET of `$X`, `$Y`, `$KEY` or `$DEVICE`.
    pub fn set(&mut self, variable: Variable, value: &Value, dialect: Dialect) -> Result<()> {
        let device = self.at(self.current);
        match variable {
            Variable::X => device.x = number::to_integer(value, dialect)?.clamp(0, i32::MAX.into()) as usize,
            Variable::Y => device.y = number::to_integer(value, dialect)?.clamp(0, i32::MAX.into()) as usize,
            Variable::Key => device.key = value.clone(),
            _ => device.status = value.clone(),
        }
        Ok(())
    }

    /// The EXCEPTION code for the fault that an operation here has just returned, if its device has any.
    pub fn take_exception(&mut self) -> Option<Value> {
        self.exception.take().filter(|code| !code.is_empty())
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Device> {
        std::iter::once(&mut self.principal).chain(&mut self.others)
    }

    /// The lines of `ZSHOW "D"`.
    pub fn describe(&mut self) -> Vec<Vec<u8>> {
        self.all().map(|device| device.describe().into_bytes()).collect()
    }

    /// The bytes held in buffers, for the census of memory.
    pub fn heap_size(&mut self) -> usize {
        self.all().map(|device| device.heap_size()).sum()
    }

    /// Sends on what every device has buffered: before HANG, ZSYSTEM, JOB, LOCK and a return to the host.
    #[inline]
    pub fn flush(&mut self, scope: &Scope) -> Result<()> {
        self.waiting_since = None;
        self.all().try_for_each(|device| device.flush(scope))
    }

    /// For the evaluator's housekeeping: flushes output that has waited long enough.
    pub fn tick(&mut self, scope: &Scope) -> Result<()> {
        if self.principal.has_pending()
            && self.waiting_since.get_or_insert_with(Instant::now).elapsed() > FLUSH_INTERVAL
        {
            self.waiting_since = None;
            self.principal.flush(scope)?;
        }
        Ok(())
    }

    /// At exit: closes every other device.
    pub fn finish(&mut self, scope: &Scope) -> Result<()> {
        let mut closed = Ok(());
        while let Some(name) = self.others.first().map(|device| device.name.to_text()) {
            closed = closed.and(self.close(&name.text(), &[], scope));
        }
        closed.and(self.principal.flush(scope))
    }
}
