//! OPEN, USE and CLOSE of a SOCKET device, and a socket as the principal device.

use std::io;
use std::path::Path;

use crate::device::channel::{Channel, Input, Output};
use crate::device::parameter::{Command, Parameter, Parameters, has, value_of};
use crate::device::scope::Scope;
use crate::device::socket::{self, Options, Socket, SocketParameter, Sockets};
use crate::device::stream::Device;
use crate::fault::{Result, code};
use crate::system::clock::Instant;
use crate::system::files::{self, Rights};
use crate::text::encoding::Utf16;
use crate::value::Value;

/// What ZSHOW calls the pool of detached sockets.
pub const POOL_NAME: &str = "YGTMSOCKETPOOL";
const WIDTH: usize = 255;

/// With no socket yet.
pub fn new_device(name: &Value) -> Device {
    let mut device = Device::new(name.clone(), Channel::Null);
    device.sockets = Some(Box::default());
    device.settings.set_width(WIDTH);
    device
}

pub fn is_for_sockets(parameters: &Parameters) -> bool {
    parameters.iter().any(|(parameter, _)| matches!(parameter, Parameter::Socket(_)))
}

fn given(parameters: &Parameters, wanted: SocketParameter) -> Option<&Value> {
    value_of(parameters, Parameter::Socket(wanted))
}

fn with_parameters(mut options: Options, parameters: &Parameters, scope: &Scope) -> Result<Options> {
    for (parameter, value) in parameters {
        if let Parameter::Socket(parameter) = *parameter {
            options.set(parameter, value, scope.dialect)?;
        }
    }
    Ok(options)
}

fn protect(path: &Path, parameters: &Parameters) -> io::Result<()> {
    for (parameter, letters) in parameters {
        if let Parameter::Protection(users) = *parameter {
            files::set_rights(path, users, Rights::from_letters(&letters.text()))?;
        }
    }
    Ok(())
}

impl Device {
    /// Makes the principal device a SOCKET device, if its input is a socket.
    ///
    /// Many programs give their children local sockets where others give pipes, so one counts only if it `is_meant`.
    pub fn take_standard_socket(&mut self, is_meant: bool, scope: &Scope) {
        let Channel::Principal { input: Input::Standard, output } = &self.channel else { return };
        if self.sockets.is_some() {
            return;
        }
        let Some(mut socket) = Socket::standard_input() else { return };
        if socket.is_local() && !is_meant {
            return;
        }
        socket.handle = scope.host.new_handle();
        socket.inherit(&self.inbox[self.consumed..]);
        self.consumed = self.inbox.len();
        self.key = socket.first_key();
        self.status = Value::integer(0);
        self.settings.width = WIDTH;
        let mut sockets = Box::<Sockets>::default();
        sockets.take_writes = matches!(output, Output::Standard) && socket.is_standard_output();
        sockets.add(socket);
        self.is_writing &= !sockets.take_writes;
        self.sockets = Some(sockets);
    }

    /// What OPEN or USE does to the sockets, if there are any. Gives false if one that it should make was not made.
    pub(in crate::device) fn configure_sockets(
        &mut self,
        command: Command,
        parameters: &Parameters,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<bool> {
        let Some(sockets) = &mut self.sockets else { return Ok(true) };
        if given(parameters, SocketParameter::Connect).or(given(parameters, SocketParameter::Listen)).is_some() {
            return self.establish(parameters, deadline, scope);
        }
        if !is_for_sockets(parameters) || command == Command::Open && sockets.is_empty() {
            return Ok(true);
        }
        let handle = given(parameters, SocketParameter::Handle);
        if let Some(handle) = handle {
            sockets.select(&handle.text())?;
        }
        let socket = sockets.current()?;
        socket.set_options(with_parameters(socket.options.clone(), parameters, scope)?)?;
        if handle.is_some() && parameters.len() == 1 && socket.is_listening() {
            self.key = sockets.accept(scope)?.unwrap_or(Value::EMPTY);
        }
        Ok(true)
    }

    fn establish(&mut self, parameters: &Parameters, deadline: Option<Instant>, scope: &Scope) -> Result<bool> {
        let sockets = self.sockets.get_or_insert_default();
        let options = with_parameters(Options::default(), parameters, scope)?;
        let handle = given(parameters, SocketParameter::Attach).map_or_else(|| scope.host.new_handle(), Value::to_text);
        sockets.require_free(&handle.text())?;
        let made = match (given(parameters, SocketParameter::Connect), given(parameters, SocketParameter::Listen)) {
            (Some(place), None) => {
                self.status = Value::integer(0);
                socket::connect(place, handle, options, deadline, scope)?
            }
            (None, Some(place)) => {
                let file = (has(parameters, Parameter::NewVersion), |path: &Path| protect(path, parameters));
                socket::listen(place, handle, options, file, deadline, scope)?
            }
            _ => return Err(code::ABNCOMPTINC.because("one socket cannot both CONNECT and LISTEN")),
        };
        let Some(socket) = made else {
            self.key = Value::EMPTY;
            return Ok(false);
        };
        self.key = socket.first_key();
        sockets.add(socket);
        Ok(true)
    }

    /// USE with ATTACH or DETACH. Gives false if it has neither, or the device has no sockets.
    pub(in crate::device) fn exchange(
        &mut self,
        pool: &mut Option<Box<Sockets>>,
        parameters: &Parameters,
    ) -> Result<bool> {
        let Some(sockets) = &mut self.sockets else { return Ok(false) };
        let attached = given(parameters, SocketParameter::Attach);
        let Some(handle) = attached.or(given(parameters, SocketParameter::Detach)) else { return Ok(false) };
        if parameters.iter().filter(|(parameter, _)| matches!(parameter, Parameter::Socket(_))).count() > 1 {
            return Err(code::ANCOMPTINC.because("USE takes no other parameter of a socket with ATTACH or DETACH"));
        }
        let pool = pool.get_or_insert_default();
        if attached.is_some() {
            pool.move_to(sockets, &handle.text())?;
        } else {
            sockets.move_to(pool, &handle.text())?;
        }
        Ok(true)
    }

    /// CLOSE with SOCKET, which leaves the device open. Gives false if this is no such CLOSE.
    pub(in crate::device) fn close_one_socket(&mut self, parameters: &Parameters) -> Result<bool> {
        match (&mut self.sockets, given(parameters, SocketParameter::Handle)) {
            (Some(sockets), Some(handle)) => sockets.remove(&handle.text()).map(|_| true),
            _ => Ok(false),
        }
    }

    /// Its lines in `ZSHOW "D"`.
    pub(in crate::device) fn describe_sockets(&self, scope: &Scope) -> Option<Vec<Vec<u8>>> {
        let sockets = self.sockets.as_ref()?;
        let name = match self.settings.encoding {
            Some(Utf16::Marked) => "UTF-16",
            Some(Utf16::Big) => "UTF-16BE",
            Some(Utf16::Little) => "UTF-16LE",
            None => "M",
        };
        let is_usual = self.settings.encoding.is_none() && self.unit(scope) == scope.unit();
        let charset = if is_usual { String::new() } else { format!("ICHSET={name} OCHSET={name} ") };
        let flags = if self.settings.wraps { "" } else { "NOWRAP " };
        Some(sockets.describe(&self.name, flags, &charset, scope.unit()))
    }
}
