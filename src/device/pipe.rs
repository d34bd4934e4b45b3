//! PIPE devices: a shell's command, whose input is written and whose output is read.

use std::io;
use std::time::Duration;

use super::channel::Channel;
use super::faults::system_fault;
use super::parameter::{Parameter, Parameters, has, value_of};
use super::process;
use super::scope::Scope;
use super::stream::Device;
use crate::fault::{Result, code};
use crate::system::files::File;
use crate::system::processes::{Child, Launch};
use crate::system::streams;
use crate::value::{Value, number};

/// How many seconds CLOSE waits for the process, unless it has a TIMEOUT.
const PATIENCE: i64 = 2;
/// `$ZCLOSE` for a process that had not ended by then.
const STILL_RUNNING: i64 = -99;

/// The device, and after it any that reads its standard error.
pub fn open(name: &Value, parameters: &Parameters, scope: &Scope) -> Result<Vec<Device>> {
    let Some(line) = value_of(parameters, Parameter::ShellCommand) else {
        return Err(code::DEVOPENFAIL.because("a PIPE device needs a COMMAND parameter"));
    };
    let launch = process::shell(scope.host, value_of(parameters, Parameter::Shell), &line.text())?;
    let (channel, errors) = start(launch, parameters).map_err(|error| system_fault(&error, line))?;
    let mut devices = vec![Device::new(name.clone(), channel)];
    if let Some(companion) = value_of(parameters, Parameter::StandardError) {
        devices[0].settings.companion = Some(companion.clone());
        devices.push(Device::new(companion.clone(), Channel::Pipe { child: None, reader: errors, writer: None }));
    }
    Ok(devices)
}

/// Also gives what reads the process's standard error, if that is kept apart from its output.
fn start(mut launch: Launch, parameters: &Parameters) -> io::Result<(Channel, Option<File>)> {
    let input = streams::pipe()?;
    let output = streams::pipe()?;
    let mut error_reader = None;
    launch.set_input(Some(input.reader));
    if !has(parameters, Parameter::WriteOnly(true)) {
        if has(parameters, Parameter::StandardError) {
            let errors = streams::pipe()?;
            launch.set_errors(errors.writer);
            error_reader = Some(errors.reader);
        } else {
            launch.set_errors(output.writer.duplicate()?);
        }
        launch.set_output(output.writer);
    }
    let child = launch.start()?;
    let channel = Channel::Pipe { child: Some(child), reader: Some(output.reader), writer: Some(input.writer) };
    Ok((channel, error_reader))
}

/// Waits for the process of a device that is being closed, and gives the value for `$ZCLOSE`.
pub fn finish(child: Child, is_independent: bool, parameters: &Parameters, scope: &Scope) -> Result<i64> {
    let seconds = match value_of(parameters, Parameter::Timeout) {
        Some(timeout) => number::to_integer(timeout, scope.dialect)?,
        None => PATIENCE,
    };
    let patience = if is_independent { Duration::ZERO } else { Duration::from_secs(seconds.max(0) as u64) };
    let status = process::wait(scope.host, child, Some(patience), scope.meter)?;
    Ok(status.unwrap_or(STILL_RUNNING))
}
