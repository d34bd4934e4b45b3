//! OPEN and CLOSE: what all kinds of device share, and the choice of a kind.

use bstr::BStr;

use super::channel::Channel;
use super::configure::is_on;
use super::faults::unsupported;
use super::parameter::{Command, Parameter, Parameters, has};
use super::scope::Scope;
use super::stream::Device;
use super::{file, network, pipe};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::system::clock::Instant;
use crate::system::paths;
use crate::value::Value;

/// The device, and after it any that reads its standard error; or none, if the deadline has passed.
pub fn open(
    name: &Value,
    parameters: &Parameters,
    deadline: Option<Instant>,
    space: &[u8],
    scope: &Scope,
) -> Result<Vec<Device>> {
    let parameters = &with_modes(parameters, is_null(name, scope), scope)?;
    for (parameter, _) in parameters {
        if let Parameter::Unsupported(what) = parameter {
            return Err(unsupported(what));
        }
    }
    let mut devices = match &*space.to_ascii_uppercase() {
        b"" if is_null(name, scope) => vec![Device::new(name.clone(), Channel::Null)],
        b"" if scope.dialect == Dialect::ObjectScript && name.text().starts_with(b"|TCP|") => {
            return Err(unsupported("ObjectScript's TCP device"));
        }
        b"" => Vec::from_iter(file::open(name, parameters, deadline, scope)?),
        b"PIPE" => pipe::open(name, parameters, scope)?,
        b"SOCKET" => {
            scope.host.require_network()?;
            vec![network::new_device(name)]
        }
        _ => {
            let message = format!("{} is no kind of device: there are PIPE and SOCKET", BStr::new(space));
            return Err(code::INVMNEMCSPC.because(message));
        }
    };
    if let Some(device) = devices.first_mut()
        && !reopen(device, parameters, deadline, scope)?
    {
        devices.clear();
    }
    Ok(devices)
}

fn is_null(name: &Value, scope: &Scope) -> bool {
    paths::is_null(&name.text()) || scope.dialect == Dialect::ObjectScript && *name.text() == *b"/dev/null/"
}

/// OPEN of a device that exists. Gives false if a socket that it should make was not made.
pub fn reopen(device: &mut Device, parameters: &Parameters, deadline: Option<Instant>, scope: &Scope) -> Result<bool> {
    device.configure(Command::Open, parameters, scope)?;
    device.configure_sockets(Command::Open, parameters, deadline, scope)
}

/// The parameters, with ObjectScript's letters, as in `"WNS"`, spelled out as GT.M's.
fn with_modes(parameters: &Parameters, is_null: bool, scope: &Scope) -> Result<Vec<(Parameter, Value)>> {
    use Parameter::{Append, Create, Delete, Fixed, Modes, NewVersion, Positional, RecordSize, Terminators};
    let mut all = Vec::new();
    let mut places = [Modes, RecordSize, Terminators].into_iter();
    for (parameter, value) in parameters {
        match if *parameter == Positional { places.next() } else { Some(*parameter) } {
            None => return Err(unsupported("a fourth positional parameter of OPEN")),
            Some(Modes) => spell_out(&value.text().to_ascii_uppercase(), &mut all)?,
            Some(_) if *parameter == Positional && !value.is_defined() => {}
            Some(Append | Create | Delete | Fixed(_) | NewVersion) if !is_on(value, scope)? => {}
            Some(parameter) => all.push((parameter, value.clone())),
        }
    }
    if scope.dialect == Dialect::ObjectScript {
        let writes = has(&all, Create) || has(&all, NewVersion) || has(&all, Append) || is_null;
        all.push((Parameter::ReadOnly(!writes), Value::EMPTY));
    }
    Ok(all)
}

fn spell_out(modes: &[u8], all: &mut Vec<(Parameter, Value)>) -> Result<()> {
    // A table's name stands between backslashes.
    let mut parts = modes.split(|&byte| byte == b'\\');
    while let Some(letters) = parts.next() {
        for letter in letters {
            match letter {
                b'W' | b'E' => all.push((Parameter::Create, Value::EMPTY)),
                b'N' | b'T' => all.push((Parameter::NewVersion, Value::EMPTY)),
                b'A' => all.push((Parameter::Append, Value::EMPTY)),
                b'D' => all.push((Parameter::Delete, Value::EMPTY)),
                b'F' => all.push((Parameter::Fixed(true), Value::EMPTY)),
                b'U' => all.push((Parameter::Undefined, Value::EMPTY)),
                b'K' => all.push((Parameter::Charset, Value::string(parts.next().unwrap_or_default()))),
                b'R' | b'S' | b'V' => {}
                _ => return Err(unsupported(&format!("the file mode {}", letter.escape_ascii()))),
            }
        }
    }
    Ok(())
}

/// Gives the exit status of a pipe's process.
pub fn close(device: &mut Device, parameters: &Parameters, scope: &Scope) -> Result<Option<i64>> {
    device.configure(Command::Close, parameters, scope)?;
    if scope.dialect == Dialect::Gtm {
        device.end_line(scope)?;
    } else {
        device.flush(scope)?;
    }
    if let Channel::Pipe { child, writer, .. } = &mut device.channel
        && let Some(child) = child.take()
    {
        // The process must see the end of its input, and may still write without being killed for it.
        *writer = None;
        return pipe::finish(child, device.settings.is_independent, parameters, scope).map(Some);
    }
    device.channel = Channel::Null;
    file::dispose(device, parameters, scope)?;
    Ok(None)
}
