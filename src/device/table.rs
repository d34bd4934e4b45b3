//! The open devices of an engine, and which of them is current.

use std::collections::BTreeMap;
use std::time::Duration;

use bstr::BStr;

use super::channel::{Channel, Input, Output};
use super::faults::{is_system, unsupported};
use super::network::{self, Controlled, POOL_NAME};
use super::open;
use super::parameter::{Command, Parameter, Parameters, has, value_of};
use super::read::{Reading, Received};
use super::scope::Scope;
use super::settings::Settings;
use super::socket::Sockets;
use super::stream::Device;
use super::waiting::deadline_after;
use crate::fault::{Fault, Result, code};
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
    /// The sockets that are detached.
    pub(super) pool: Option<Box<Sockets>>,
    /// SOCKET devices that are closed keep their settings for the next OPEN, unless DESTROY has said otherwise.
    closed: BTreeMap<Vec<u8>, Settings>,
}

impl Devices {
    pub fn new(input: Input, output: Output) -> Devices {
        let mut principal = Device::new(Value::integer(0), Channel::Principal { input, output });
        if let Some(name) = principal.terminal.as_ref().and_then(|terminal| terminal.port.name()) {
            principal.name = name.into();
        }
        Devices {
            principal,
            others: Vec::new(),
            current: Which::Principal,
            exception: None,
            pipe_status: 0,
            waiting_since: None,
            pool: None,
            closed: BTreeMap::new(),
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

    #[inline]
    pub fn current(&mut self) -> &mut Device {
        self.at(self.current)
    }

    /// Names the routine that an open device's I/O can be redirected to.
    pub fn set_routine(&mut self, name: &[u8], routine: &[u8]) -> Result<()> {
        let which = self.find_open(name)?;
        self.at(which).redirection.routine = Value::string(routine);
        Ok(())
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
        if self.principal.terminal.is_some()
            && let Some(b"" | b"< /" | b"> /") = name.strip_prefix(&*self.principal.name.text())
        {
            return Some(Which::Principal);
        }
        self.others.iter().position(|device| *device.name.text() == *name).map(Which::Other)
    }

    fn find_open(&self, name: &[u8]) -> Result<Which> {
        self.find(name).ok_or_else(|| code::IONOTOPEN.because(format!("the device {} is not open", BStr::new(name))))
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
        let deadline = deadline_after(timeout);
        if let Some(which) = self.find(&name.text()) {
            return self.with(which, |device| open::reopen(device, parameters, deadline, scope));
        }
        if *name.text() == *POOL_NAME.as_bytes() {
            return Err(code::DEVNAMERESERVED.because(format!("{name} is the name of the pool of detached sockets")));
        }
        let opened = match self.closed.remove(&*name.text()) {
            Some(settings) if space.is_empty() || space.eq_ignore_ascii_case(b"SOCKET") => {
                self.revive(name, settings, parameters, deadline, scope)
            }
            _ => open::open(name, parameters, deadline, space, scope),
        };
        match opened {
            Ok(devices) if devices.is_empty() => return Ok(false),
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

    /// OPEN of a SOCKET device that has been closed. It stays so unless that succeeds.
    fn revive(
        &mut self,
        name: &Value,
        settings: Settings,
        parameters: &Parameters,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<Vec<Device>> {
        let mut device = network::new_device(name);
        device.settings = settings;
        let opened = open::reopen(&mut device, parameters, deadline, scope);
        if let Ok(true) = opened {
            return Ok(vec![device]);
        }
        self.closed.insert(name.text().to_vec(), device.settings);
        opened.map(|_| Vec::new())
    }

    /// The same as [`Devices::with`], for what needs the pool too.
    fn with_pool<T>(
        &mut self,
        which: Which,
        operation: impl FnOnce(&mut Device, &mut Option<Box<Sockets>>) -> Result<T>,
    ) -> Result<T> {
        let mut pool = self.pool.take();
        let result = self.with(which, |device| operation(device, &mut pool));
        self.pool = pool;
        result
    }

    /// USE.
    pub fn select(&mut self, name: &[u8], parameters: &Parameters, scope: &Scope) -> Result<()> {
        let which = self.find_open(name)?;
        if which == Which::Principal && network::is_for_sockets(parameters) {
            self.principal.flush(scope)?;
            self.principal.take_standard_socket(true, scope);
        }
        self.with_pool(which, |device, pool| {
            if device.sockets.is_some() && !device.exchange(pool, parameters)? {
                device.configure_sockets(Command::Use, parameters, Some(Instant::now()), scope)?;
            }
            device.configure(Command::Use, parameters, scope)
        })?;
        self.current = which;
        Ok(())
    }

    pub fn close(&mut self, name: &[u8], parameters: &Parameters, scope: &Scope) -> Result<()> {
        let Some(which) = self.find(name) else { return Ok(()) };
        if self.at(which).sockets.is_none() && has(parameters, Parameter::Destroy(false)) {
            return Err(unsupported("NODESTROY of anything but a SOCKET device"));
        }
        if self.at(which).sockets.is_some() && self.current == which {
            self.current = Which::Principal;
        }
        if self.with(which, |device| device.close_one_socket(parameters))? {
            return Ok(());
        }
        let Which::Other(index) = which else { return Ok(()) };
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
        if device.sockets.is_some() && !has(parameters, Parameter::Destroy(true)) {
            self.closed.insert(name.to_vec(), device.settings);
        } else if let Some(companion) = device.settings.companion {
            self.close(&companion.text(), &[], scope)?;
        }
        Ok(())
    }

    pub fn read(&mut self, reading: Reading, timeout: Option<Duration>, scope: &Scope) -> Result<Received> {
        if self.current == Which::Principal && self.principal.terminal.is_some() {
            for device in &mut self.others {
                device.flush(scope)?;
            }
        } else if !self.reads_file() {
            self.flush(scope)?;
        }
        self.with_current(|device| match device.sockets {
            Some(_) => device.read_socket(reading, timeout, scope),
            None => device.read(reading, timeout, scope),
        })
    }

    /// `WRITE /word(arguments)`. An argument is `None` if it was left out.
    pub fn control(
        &mut self,
        word: &[u8],
        arguments: &[Option<Value>],
        timeout: Option<Duration>,
        scope: &Scope,
    ) -> Result<Controlled> {
        self.with_pool(self.current, |device, pool| device.control(word, arguments, timeout, pool, scope))
    }

    /// `$ZSOCKET`. An argument is `None` if it was left out.
    pub fn socket_item(&mut self, arguments: &[Option<Value>], scope: &Scope) -> Result<Value> {
        let argument = |index: usize| arguments.get(index).and_then(Option::as_ref);
        let sockets = match argument(0) {
            None => self.pool.get_or_insert_default(),
            Some(name) => {
                let which = if name.is_empty() { self.current } else { self.find_open(&name.text())? };
                let device = self.at(which);
                let is_none = || code::ZSOCKETNOTSOCK.because(format!("{} is not a SOCKET device", device.name));
                device.sockets.as_ref().ok_or_else(is_none)?
            }
        };
        sockets.item(argument(1).unwrap_or(&Value::EMPTY), argument(2), argument(3), scope)
    }

    /// Whether the current device is a file, which a READ never waits for.
    pub fn reads_file(&mut self) -> bool {
        self.at(self.current).is_regular_file
    }

    pub fn get(&mut self, variable: Variable) -> Value {
        if matches!(variable, Variable::Zpin | Variable::Zpout) && self.principal.writes_socket() {
            return self.principal.name.clone();
        }
        let pipe_status = self.pipe_status;
        let device = self.at(self.current);
        match (variable, &device.sockets) {
            (Variable::Za, Some(sockets)) => return Value::integer(if sockets.has_failed { 9 } else { 0 }),
            (Variable::Zb, Some(sockets)) => return sockets.delimiter.clone(),
            (Variable::Zkey, Some(sockets)) => return sockets.ready_keys(),
            _ => {}
        }
        match variable {
            Variable::X => device.x.into(),
            Variable::Y => device.y.into(),
            Variable::Io | Variable::Zio => device.name.clone(),
            Variable::Principal => self.principal.name.clone(),
            Variable::Zpin => self.name_of_side("< /"),
            Variable::Zpout => self.name_of_side("> /"),
            Variable::Key | Variable::Zb => device.key.clone(),
            Variable::Device => device.status.clone(),
            Variable::Za => match &device.terminal {
                Some(terminal) => terminal.status.into(),
                None => Value::integer(if device.is_at_end { 9 } else { 0 }),
            },
            Variable::Zeof => device.is_at_end.into(),
            Variable::Zkey => device.position().map_or(Value::EMPTY, |position| Value::integer(position as i64)),
            Variable::Zclose => pipe_status.into(),
        }
    }

    /// `$ZPIN` or `$ZPOUT`. A terminal that takes the output too has only one side.
    fn name_of_side(&self, side: &str) -> Value {
        match &self.principal.terminal {
            Some(terminal) if !terminal.is_split => self.principal.name.clone(),
            _ => format!("{}{side}", self.principal.name).into(),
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

    /// The same for a fault that is about to be trapped. Ctrl-C is the principal device's, whatever it interrupted.
    pub fn exception_for(&mut self, fault: &Fault) -> Option<Value> {
        if let Some(terminal) = &mut self.principal.terminal {
            terminal.unfinished = None;
            if fault.is(&code::CTRAP) && self.exception.is_none() {
                self.exception = self.principal.settings.exception.clone();
            }
        }
        self.take_exception()
    }

    /// For a return to the host: leaves every terminal as it was found.
    #[inline]
    pub fn give_terminals_back(&mut self) {
        for device in self.others.iter_mut().rev().chain([&mut self.principal]) {
            if let Some(terminal) = &mut device.terminal {
                terminal.give_back();
            }
        }
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Device> {
        std::iter::once(&mut self.principal).chain(&mut self.others)
    }

    /// The lines of `ZSHOW "D"`: the principal device's, and then the others' in the order of their names.
    pub fn describe(&mut self, scope: &Scope) -> Vec<Vec<u8>> {
        let lines_of =
            |device: &Device| device.describe_sockets(scope).unwrap_or_else(|| vec![device.describe().into()]);
        let mut named = BTreeMap::new();
        for device in &self.others {
            named.insert(device.name.text().to_vec(), lines_of(device));
        }
        for name in self.closed.keys() {
            named.insert(name.clone(), vec![[name, &b" CLOSED "[..]].concat()]);
        }
        if let Some(pool) = &self.pool {
            named.insert(POOL_NAME.into(), pool.describe(&POOL_NAME.into(), "", "", scope.unit()));
        }
        lines_of(&self.principal).into_iter().chain(named.into_values().flatten()).collect()
    }

    /// The bytes held in buffers, for the census of memory.
    pub fn heap_size(&mut self) -> usize {
        let pool = self.pool.as_ref().map_or(0, |pool| pool.heap_size());
        let closed: usize = self.closed.keys().map(|name| name.len() + size_of::<Settings>()).sum();
        pool + closed + self.all().map(|device| device.heap_size()).sum::<usize>()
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

    /// For the evaluator's housekeeping: whether output that someone may be waiting for has waited long enough.
    pub fn is_output_due(&mut self) -> bool {
        (self.principal.has_pending() || self.others.iter().any(Device::is_awaited))
            && self.waiting_since.get_or_insert_with(Instant::now).elapsed() > FLUSH_INTERVAL
    }

    pub fn send_due_output(&mut self, scope: &Scope) -> Result<()> {
        self.waiting_since = None;
        self.principal.flush(scope)?;
        for device in self.others.iter_mut().filter(|device| device.is_awaited()) {
            device.flush(scope)?;
        }
        Ok(())
    }

    /// At exit: closes every other device, whatever fails, and gives the first fault.
    pub fn finish(&mut self, scope: &Scope) -> Result<()> {
        self.pool = None;
        let mut closed = Ok(());
        while let Some(name) = self.others.first().map(|device| device.name.to_text()) {
            closed = closed.and(self.close(&name.text(), &[], scope));
        }
        self.give_terminals_back();
        closed.and(self.principal.flush(scope))
    }
}
