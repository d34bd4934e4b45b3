//! Files as devices: opening one, and removing or renaming it when it is closed.

use std::io::{self, SeekFrom};
use std::path::Path;

use super::channel::Channel;
use super::faults::system_fault;
use super::fifo;
use super::host::Host;
use super::parameter::{Parameter, Parameters, has};
use super::paths::expand_variables;
use super::scope::Scope;
use super::stream::Device;
use crate::fault::{Result, code};
use crate::system::clock::Instant;
use crate::system::errors;
use crate::system::files::{self, Access, File};
use crate::value::Value;

/// Gives `None` if the deadline passes before a FIFO has a reader.
pub fn open(name: &Value, parameters: &Parameters, deadline: Option<Instant>, scope: &Scope) -> Result<Option<Device>> {
    scope.host.require_files()?;
    let path = scope.host.resolve(&expand_variables(scope.host, &name.text()));
    if files::is_folder(&path) {
        return Err(code::GTMEISDIR.because(format!("{name} is a folder")));
    }
    if has(parameters, Parameter::Fifo) {
        fifo::create(&path, name)?;
    }
    let file = if has(parameters, Parameter::WriteOnly(true)) && files::is_fifo(&path) {
        let Some(file) = fifo::open_to_write(&path, name, deadline, scope)? else { return Ok(None) };
        file
    } else {
        open_at_once(&path, parameters).map_err(|error| system_fault(&error, name))?
    };
    scope.host.require_for(&file)?;
    let mut device = Device::new(name.clone(), Channel::File(file));
    device.settings.path = Some(path);
    if has(parameters, Parameter::Append) && device.position().is_some() {
        device.seek(SeekFrom::End(0))?;
    }
    Ok(Some(device))
}

/// The system's wait for a named pipe's other end would be beyond the reach of any limit.
fn open_at_once(path: &Path, parameters: &Parameters) -> io::Result<File> {
    let mut access = Access { reads: true, writes: true, empties: has(parameters, Parameter::NewVersion) };
    for (parameter, _) in parameters {
        if let Parameter::ReadOnly(is_read_only) = parameter {
            access.writes = !is_read_only;
        }
    }
    let opened = File::open_at_once(path, access);
    if opened.is_err() && has(parameters, Parameter::Append) {
        return File::open_at_once(path, Access { reads: false, writes: true, ..access });
    }
    opened
}

/// Does what CLOSE asks with the file of a device that has been closed, if it has one.
pub fn dispose(device: &Device, parameters: &Parameters, scope: &Scope) -> Result<()> {
    let Some(path) = &device.settings.path else { return Ok(()) };
    let deletion = [(Parameter::Delete, Value::EMPTY)];
    let parameters = if device.settings.is_deleted_on_close && parameters.is_empty() { &deletion } else { parameters };
    remove_or_rename(path, parameters, scope.host).map_err(|error| system_fault(&error, &device.name))
}

fn remove_or_rename(path: &Path, parameters: &Parameters, host: &Host) -> io::Result<()> {
    // ObjectScript has "D", or "R" and then the new name.
    let mode = match parameters.first() {
        Some((Parameter::Positional, mode)) => mode.text().to_ascii_uppercase(),
        _ => Vec::new(),
    };
    for (index, (parameter, value)) in parameters.iter().enumerate() {
        let target = || host.resolve(&value.text());
        match parameter {
            Parameter::Delete => files::remove(path)?,
            Parameter::Rename { replace: false } if files::exists(&target()) => return Err(errors::already_exists()),
            Parameter::Rename { .. } => files::rename(path, &target())?,
            Parameter::Positional if index == 0 && mode == b"D" => files::remove(path)?,
            Parameter::Positional if index == 1 && mode == b"R" => files::rename(path, &target())?,
            _ => {}
        }
    }
    Ok(())
}
