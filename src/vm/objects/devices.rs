//! The native methods that need the devices, or the process.

use std::io::SeekFrom;

use super::natives::{Arguments, Native};
use crate::builtins::bad_argument;
use crate::device::process;
use crate::fault::Result;
use crate::value::{Value, number};
use crate::vm::Machine;

pub(super) fn find(class: &str, method: &str) -> Option<Native> {
    Some(Native::Machine(match (class, method) {
        ("%Core.Functions", "ZSEEK") => seek,
        ("%Core.System", "Halt") => halt,
        ("%Core.System", "Shell") => shell,
        ("%Library.Device", "GetMnemonicRoutine") => mnemonic_routine,
        ("%Library.Device", "ReDirectIO") => redirect,
        ("%SYSTEM.Process", "IODollarTest") => set_test,
        _ => return None,
    }))
}

fn integer(machine: &Machine, arguments: &Arguments, index: usize) -> Result<i64> {
    number::to_integer(&arguments.value(index), machine.dialect())
}

fn redirect(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let is_on = integer(machine, arguments, 0)? != 0;
    let redirection = &mut machine.devices.current().redirection;
    let was_on = redirection.is_on;
    if !arguments.value(0).is_empty() {
        redirection.is_on = is_on;
    }
    Ok(was_on.into())
}

fn mnemonic_routine(machine: &mut Machine, _: &Arguments) -> Result<Value> {
    Ok(machine.devices.current().redirection.routine.clone())
}

fn set_test(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    machine.set_redirected_test(integer(machine, arguments, 0)? != 0);
    Ok(Value::EMPTY)
}

fn seek(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let offset = integer(machine, arguments, 0)?;
    let to = match integer(machine, arguments, 1)? {
        _ if arguments.value(0).is_empty() => SeekFrom::Current(0),
        0 if offset >= 0 => SeekFrom::Start(offset as u64),
        1 => SeekFrom::Current(offset),
        2 => SeekFrom::End(offset),
        _ => return Err(bad_argument("$ZSEEK counts on from the start (0), from here (1), or from the end (2)")),
    };
    match machine.with_devices(|devices, scope| devices.with_current(|device| device.go_to(to, scope)))? {
        Some(position) => Ok(Value::integer(position as i64)),
        None => Err(bad_argument("$ZSEEK needs the current device to be a file")),
    }
}

fn shell(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    machine.publish()?;
    Ok(process::run_shell(&machine.context.host, &arguments.value(0).text(), &machine.context.meter)?.into())
}

fn halt(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    Err(machine.halt(integer(machine, arguments, 0)?))
}
