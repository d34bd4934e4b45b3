//! The commands for devices.

use crate::compile::Slot;
use crate::device::{Command, Device, Parameter, Reading, Scope};
use crate::fault::Result;
use crate::value::Value;
use crate::vm::Machine;

impl Machine {
    /// For before a wait or a return to the host: passes on the output, and any writes that the store has kept back.
    #[inline(always)]
    pub(in crate::vm) fn publish(&mut self) -> Result<()> {
        self.globals.pause(&self.context.meter)?;
        self.with_devices(|devices, scope| devices.flush(scope))
    }

    /// Does something with the current device.
    #[inline]
    pub(in crate::vm) fn on_device(&mut self, operation: impl FnOnce(&mut Device, &Scope) -> Result<()>) -> Result<()> {
        self.with_devices(|devices, scope| devices.with_current(|device| operation(device, scope)))
    }

    #[inline]
    pub(in crate::vm) fn write(&mut self, from: Slot) -> Result<()> {
        let value = self.scanned(from)?.clone();
        self.on_device(|device, scope| device.write(&value.text(), value.is_ascii(), scope))
    }

    pub(in crate::vm) fn read_device(&mut self, is_code: bool, length: Slot, timeout: Slot) -> Result<Value> {
        let reading = match self.optional_integer(length)? {
            Some(count) => Reading::Count(count),
            None if is_code => Reading::Code,
            None => Reading::Line,
        };
        let timeout = self.seconds(timeout)?;
        if !self.devices.reads_file() {
            self.globals.pause(&self.context.meter)?;
        }
        let received = self.with_devices(|devices, scope| devices.read(reading, timeout, scope))?;
        if timeout.is_some() {
            self.control.set_test(!received.timed_out);
        }
        self.context.note_scan(&received.value);
        Ok(received.value)
    }

    pub(super) fn parameters(&self, parameters: &[(Parameter, Slot)]) -> Result<Vec<(Parameter, Value)>> {
        parameters.iter().map(|&(parameter, slot)| Ok((parameter, self.value(slot)?.clone()))).collect()
    }

    /// OPEN, USE or CLOSE.
    pub(in crate::vm) fn command_device(
        &mut self,
        command: Command,
        name: Slot,
        parameters: &[(Parameter, Slot)],
        timeout: Slot,
        space: Slot,
    ) -> Result<()> {
        let name = self.value(name)?.to_text();
        let parameters = self.parameters(parameters)?;
        let timeout = self.seconds(timeout)?;
        let space = self.value(space)?.clone();
        if command == Command::Open && !space.text().is_empty() {
            self.publish()?;
        }
        let succeeded = self.with_devices(|devices, scope| match command {
            Command::Open => devices.open(&name, &parameters, timeout, &space.text(), scope),
            Command::Use => devices.select(&name.text(), &parameters, scope).map(|()| true),
            _ => devices.close(&name.text(), &parameters, scope).map(|()| true),
        })?;
        if timeout.is_some() {
            self.control.set_test(succeeded);
        }
        Ok(())
    }
}
