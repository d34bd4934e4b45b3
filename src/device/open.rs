//! Opening and closing files and pipes.

use std::fs::{self, File, OpenOptions};
use std::io::{self, SeekFrom};
use std::os::fd::OwnedFd;
use std::os::unix::fs::OpenOptionsExt;
use std::process::Stdio;
use std::time::Duration;

use bstr::BStr;

use super::channel::Channel;
use super::host::system_fault;
use super::settings::unsupported;
use super::{Command, Device, Parameter, Parameters, Scope, paths, process};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Value, number};

pub(super) fn value_of(parameters: &Parameters, wanted: Parameter) -> Option<&Value> {
    parameters.iter().rfind(|pair| pair.0 == wanted).map(|pair| &pair.1)
}

/// The device, and after it any that reads its standard error.
pub fn open(name: &Value, parameters: &Parameters, space: &[u8], scope: &Scope) -> Result<Vec<Device>> {
    let parameters = &with_modes(parameters, scope)?;
    if let Some(&(Parameter::Unsupported(what), _)) =
        parameters.iter().find(|pair| matches!(pair.0, Parameter::Unsupported(_)))
    {
        return Err(unsupported(what));
    }
    let mut devices = match &*space.to_ascii_uppercase() {
        b"" if *name.text() == *b"/dev/null" => vec![Device::new(name.clone(), Channel::Null)],
        b"" => vec![open_file(name, parameters, scope)?],
        b"PIPE" => open_pipe(name, parameters, scope)?,
        b"SOCKET" => return Err(unsupported("a socket")),
        _ => {
            return Err(
                code::INVMNEMCSPC.because(format!("{} is no kind of device: the only one is PIPE", BStr::new(space)))
            );
        }
    };
    devices[0].configure(Command::Open, parameters, scope)?;
    Ok(devices)
}

/// The parameters, with ObjectScript's letters, as in `"WNS"`, spelled out as GT.M's.
fn with_modes(parameters: &Parameters, scope: &Scope) -> Result<Vec<(Parameter, Value)>> {
    let mut all = parameters.to_vec();
    let mut positional = parameters.iter().filter(|pair| pair.0 == Parameter::Positional).map(|pair| &pair.1);
    let modes = positional.next().map(|modes| modes.text().to_ascii_uppercase()).unwrap_or_default();
    all.extend(positional.next().filter(|size| size.is_defined()).map(|size| (Parameter::RecordSize, size.clone())));
    let mut parts = modes.split(|&byte| byte == b'\\');
    for letter in parts.next().unwrap_or_default() {
        all.push(match letter {
            b'W' | b'E' => (Parameter::Create, Value::EMPTY),
            b'N' | b'T' => (Parameter::NewVersion, Value::EMPTY),
            b'A' => (Parameter::Append, Value::EMPTY),
            b'F' => (Parameter::Fixed(true), Value::EMPTY),
            b'K' => (Parameter::Charset, Value::string(parts.next().unwrap_or_default())),
            b'R' | b'S' | b'V' => continue,
            _ => return Err(unsupported(&format!("the file mode {}", letter.escape_ascii()))),
        });
    }
    let writes = all.iter().any(|pair| matches!(pair.0, Parameter::Create | Parameter::NewVersion | Parameter::Append));
    if scope.dialect == Dialect::ObjectScript {
        all.push((Parameter::ReadOnly(!writes), Value::EMPTY));
    }
    Ok(all)
}

fn open_file(name: &Value, parameters: &Parameters, scope: &Scope) -> Result<Device> {
    scope.host.require_files()?;
    let has = |parameter| value_of(parameters, parameter).is_some();
    let is_read_only = parameters
        .iter()
        .rfind(|pair| matches!(pair.0, Parameter::ReadOnly(_)))
        .is_some_and(|pair| pair.0 == Parameter::ReadOnly(true));
    let path = scope.host.resolve(&paths::expand_variables(scope.host, &name.text()));
    if path.is_dir() {
        return Err(code::GTMEISDIR.because(format!("{name} is a folder")));
    }
    // Opening a named pipe would otherwise wait, beyond the reach of any limit, for its other end.
    let attempt = |reads: bool, writes: bool| {
        let mut options = OpenOptions::new();
        options.read(reads).write(writes).create(writes).truncate(writes && has(Parameter::NewVersion));
        let file = options.custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32).open(&path)?;
        rustix::fs::fcntl_setfl(&file, rustix::fs::OFlags::empty())?;
        io::Result::Ok(file)
    };
    let file = attempt(true, !is_read_only)
        .or_else(|error| if has(Parameter::Append) { attempt(false, true) } else { Err(error) });
    let mut device = Device::new(name.clone(), Channel::File(file.map_err(|error| system_fault(&error, name))?));
    device.settings.path = Some(path);
    if has(Parameter::Append) && device.position().is_some() {
        device.seek(SeekFrom::End(0))?;
    }
    Ok(device)
}

fn open_pipe(name: &Value, parameters: &Parameters, scope: &Scope) -> Result<Vec<Device>> {
    let text = value_of(parameters, Parameter::ShellCommand);
    let text = text.ok_or_else(|| code::DEVOPENFAIL.because("a PIPE device needs a COMMAND parameter"))?;
    let mut command = process::shell(scope.host, value_of(parameters, Parameter::Shell), &text.text())?;
    let companion = value_of(parameters, Parameter::StandardError);
    let as_file = |end: OwnedFd| File::from(end);
    let mut start = || {
        let (reader, output) = io::pipe()?;
        let errors = if companion.is_some() { Stdio::piped() } else { output.try_clone()?.into() };
        if value_of(parameters, Parameter::WriteOnly(true)).is_none() {
            command.stdout(output).stderr(errors);
        }
        let mut child = command.stdin(Stdio::piped()).spawn()?;
        let (writer, errors) =
            (child.stdin.take().map(|end| as_file(end.into())), child.stderr.take().map(|end| as_file(end.into())));
        io::Result::Ok((Channel::Pipe { child: Some(child), reader: Some(as_file(reader.into())), writer }, errors))
    };
    let (channel, errors) = start().map_err(|error| system_fault(&error, text))?;
    let mut device = Device::new(name.clone(), channel);
    device.settings.companion = companion.cloned();
    let second =
        companion.map(|name| Device::new(name.clone(), Channel::Pipe { child: None, reader: errors, writer: None }));
    Ok(std::iter::once(device).chain(second).collect())
}

/// Gives the exit status of a pipe's process.
pub fn close(device: &mut Device, parameters: &Parameters, scope: &Scope) -> Result<Option<i64>> {
    if scope.dialect == Dialect::Gtm { device.end_line(scope) } else { device.flush(scope) }?;
    if let Channel::Pipe { child: Some(child), .. } = std::mem::replace(&mut device.channel, Channel::Null) {
        let seconds = value_of(parameters, Parameter::Timeout)
            .map_or(Ok(2), |timeout| number::to_integer(timeout, scope.dialect))?;
        let patience = Duration::from_secs(if device.settings.is_independent { 0 } else { seconds.max(0) as u64 });
        return process::wait(scope.host, child, Some(patience), scope.meter).map(|status| Some(status.unwrap_or(-99)));
    }
    let Some(path) = &device.settings.path else { return Ok(None) };
    let first = value_of(&parameters[..parameters.len().min(1)], Parameter::Positional)
        .map(|mode| mode.text().to_ascii_uppercase());
    let mut done = Ok(());
    for (index, (parameter, value)) in parameters.iter().enumerate() {
        let target = || scope.host.resolve(&value.text());
        done = done.and_then(|()| match (parameter, first.as_deref(), index) {
            (Parameter::Delete, ..) | (Parameter::Positional, Some(b"D"), 0) => fs::remove_file(path),
            (Parameter::Rename { replace: false }, ..) if target().exists() => Err(rustix::io::Errno::EXIST.into()),
            (Parameter::Rename { .. }, ..) | (Parameter::Positional, Some(b"R"), 1) => fs::rename(path, target()),
            _ => Ok(()),
        });
    }
    done.map(|()| None).map_err(|error| system_fault(&error, &device.name))
}
