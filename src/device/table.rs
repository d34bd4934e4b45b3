//! The open devices of an engine, and which of them is current.

use std::time::Duration;

use bstr::BStr;

use super::channel::{Channel, Input, Output};
use super::faults::is_system;
use super::open;
use super::parameter::{Command, Parameter, Parameters, value_of};
use super::read::{Reading, Received};
use super::scope::Scope;
use super::stream::Device;
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::system::clock::Instant;
use crate::value::{Value, number};

/// The longest that a busy script's output waits in a buffer.
const FLUSH_INTERVAL: Duration = Duration::from_millis(50);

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

/// Which device.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Which {
    Principal,
    /// An index in [`Devices::others`].
    Other(usize),
}

pub struct Devices {
    principal: Device,
    others: Vec<Device>,
    current: Which,
    /// The EXCEPTION code of the device whose operation has just failed.
    exception: Option<Value>,
    /// `$ZCLOSE`.
    pipe_status: i64,
    waiting_since: Option<Instant>,
}

impl Devices {
    pub fn new(input: Input, output: Output) -> Devices {
        let principal = Device::new(Value::integer(0), Channel::Principal { input, output });
        Devices {
            principal,
            others: Vec::new(),
            current: Which::Principal,
            exception: None,
            pipe_status: 0,
            waiting_since: None,
        }
    }

    #[inline]
    fn at(&mut self, which: Which) -> &mut Device {
        match which {
            Which::Principal => &mut self.principal,
            Which::Other(index) => &mut self.others[index],
        }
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
    fn with<T>(&mut self, which: Which, operation: impl FnOnce(&mut Device) -> Result<T>) -> Result<T> {
        let result = operation(self.at(which));
        if result.is_err() {
            self.exception = self.at(which).settings.exception.clone();
        }
        result
    }

    fn find(&self, name: &[u8]) -> Option<Which> {
        if matches!(name, b"" | b"0" | b"0< /" | b"0> /") {
            return Some(Which::Principal);
        }
        self.others.iter().position(|device| *device.name.text() == *name).map(Which::Other)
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
        if let Some(which) = self.find(&name.text()) {
            self.with(which, |device| device.configure(Command::Open, parameters, scope))?;
            return Ok(true);
        }
        match open::open(name, parameters, space, scope) {
            Ok(devices) => self.others.extend(devices),
            Err(fault) if scope.dialect == Dialect::ObjectScript && timeout.is_some() && is_system(&fault) => {
                return Ok(false);
            }
            Err(fault) => {
                self.exception = value_of(parameters, Parameter::Exception).cloned();
                return Err(fault);
            }
        }
        Ok(true)
    }

    /// USE.
    pub fn select(&mut self, name: &[u8], parameters: &Parameters, scope: &Scope) -> Result<()> {
        let not_open = || code::IONOTOPEN.because(format!("the device {} is not open", BStr::new(name)));
        let which = self.find(name).ok_or_else(not_open)?;
        self.with(which, |device| device.configure(Command::Use, parameters, scope))?;
        self.current = which;
        Ok(())
    }

    pub fn close(&mut self, name: &[u8], parameters: &Parameters, scope: &Scope) -> Result<()> {
        let Some(Which::Other(index)) = self.find(name) else { return Ok(()) };
        let mut device = self.others.remove(index);
        match self.current {
            Which::Other(current) if current == index => self.current = Which::Principal,
            Which::Other(current) if current > index => self.current = Which::Other(current - 1),
            _ => {}
        }
        match open::close(&mut device, parameters, scope) {
            Ok(Some(status)) => self.pipe_status = status,
            Ok(None) => {}
            Err(fault) => {
                self.exception = device.settings.exception;
                return Err(fault);
            }
        }
        if let Some(companion) = device.settings.companion {
            self.close(&companion.text(), &[], scope)?;
        }
        Ok(())
    }

    pub fn read(&mut self, reading: Reading, timeout: Option<Duration>, scope: &Scope) -> Result<Received> {
        if self.at(self.current).channel.reads_terminal() {
            for device in &mut self.others {
                device.flush(scope)?;
            }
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
        self.principal.flush(scope)?;
        for device in &mut self.others {
            device.flush(scope)?;
        }
        Ok(())
    }

    /// For the evaluator's housekeeping: flushes output that has waited long enough.
    pub fn tick(&mut self, scope: &Scope) -> Result<()> {
        if !self.principal.has_pending() {
            return Ok(());
        }
        let since = self.waiting_since.get_or_insert_with(Instant::now);
        if since.elapsed() > FLUSH_INTERVAL {
            self.waiting_since = None;
            self.principal.flush(scope)?;
        }
        Ok(())
    }

    /// At exit: closes every other device, whatever fails, and gives the first fault.
    pub fn finish(&mut self, scope: &Scope) -> Result<()> {
        let mut closed = Ok(());
        while let Some(name) = self.others.first().map(|device| device.name.to_text()) {
            closed = closed.and(self.close(&name.text(), &[], scope));
        }
        closed.and(self.principal.flush(scope))
    }
}
