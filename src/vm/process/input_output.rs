//! The commands for devices.

use crate::compile::{ABSENT, Slot};
use crate::device::{Command, Control, Device, Parameter, Reading, Scope};
use crate::fault::Result;
use crate::value::Value;
use crate::vm::Machine;

const LONGEST_LINE_END: usize = 4;

impl Machine {
    /// For before a wait or a return to the host: passes on the output, and any writes that the store has kept back.
    #[inline(always)]
    pub fn publish(&mut self) -> Result<()> {
        self.globals.pause(&self.context.meter)?;
        self.with_devices(|devices, scope| devices.flush(scope))
    }

    /// Writes about so many bytes to the current device. Whoever gets them may look for the globals that were set before.
    #[inline]
    pub(in crate::vm) fn write_on_device(
        &mut self,
        length: usize,
        write: impl FnOnce(&mut Device, &Scope) -> Result<()>,
    ) -> Result<()> {
        if self.devices.current().may_send(length + LONGEST_LINE_END) {
            self.globals.share_writes(&self.context.meter)?;
        }
        self.with_devices(|devices, scope| devices.with_current(|device| write(device, scope)))
    }

    #[inline]
    pub(in crate::vm) fn write(&mut self, from: Slot) -> Result<()> {
        let value = self.scanned(from)?.clone();
        self.write_value(value)
    }

    #[inline(always)]
    pub(in crate::vm) fn write_value(&mut self, value: Value) -> Result<()> {
        if self.is_redirected() {
            return self.redirect("wstr", &[value]).map(drop);
        }
        let text = value.text();
        self.write_on_device(text.len(), |device, scope| device.write(&text, value.is_ascii(), scope))
    }

    #[inline(always)]
    pub(in crate::vm) fn is_redirected(&mut self) -> bool {
        self.devices.current().redirection.is_on
    }

    /// `WRITE !`.
    #[inline]
    pub(in crate::vm) fn new_line(&mut self) -> Result<()> {
        if self.is_redirected() {
            return self.redirect("wnl", &[]).map(drop);
        }
        self.write_on_device(0, |device, scope| device.new_line(scope))
    }

    /// `WRITE #`.
    pub(in crate::vm) fn form_feed(&mut self) -> Result<()> {
        if self.is_redirected() {
            return self.redirect("wff", &[]).map(drop);
        }
        self.write_on_device(0, Device::form_feed)
    }

    /// `WRITE ?column`.
    pub(in crate::vm) fn tab(&mut self, column: i64) -> Result<()> {
        if self.is_redirected() {
            return self.redirect("wtab", &[column.into()]).map(drop);
        }
        self.write_on_device(column.clamp(0, 1 << 20) as usize, |device, scope| device.tab(column, scope))
    }

    /// `WRITE *code`.
    pub(in crate::vm) fn write_code(&mut self, code: i64) -> Result<()> {
        if self.is_redirected() {
            return self.redirect("wchr", &[code.into()]).map(drop);
        }
        self.write_on_device(0, |device, scope| device.write_code(code, scope))
    }

    pub(in crate::vm) fn read_device(&mut self, is_code: bool, length: Slot, timeout: Slot) -> Result<Value> {
        let reading = match self.optional_integer(length)? {
            Some(count) => Reading::Count(count),
            None if is_code => Reading::Code,
            None => Reading::Line,
        };
        if self.is_redirected() {
            return self.read_redirected(reading, self.optional(timeout)?.cloned());
        }
        let timeout = self.seconds(timeout)?;
        if !self.devices.reads_file() {
            self.globals.pause(&self.context.meter)?;
        }
        // Memory is counted between commands, so one READ must not take more than there may be in all.
        let most = self.limits.memory.unwrap_or(usize::MAX);
        let received = self.with_devices(|devices, scope| {
            devices.read(reading, timeout, &Scope { max_string: scope.max_string.min(most), ..*scope })
        })?;
        if timeout.is_some() {
            self.control.set_test(!received.timed_out);
        }
        self.context.note_scan(&received.value);
        Ok(received.value)
    }

    fn optional_values(&self, slots: &[Slot]) -> Result<Vec<Option<Value>>> {
        slots.iter().map(|&slot| Ok(self.optional(slot)?.cloned())).collect()
    }

    /// `WRITE /word(arguments)`. The handles that /ACCEPT has received go `to` a slot.
    pub(in crate::vm) fn control_device(&mut self, word: Slot, arguments: &[Slot], to: Slot) -> Result<()> {
        let word = self.value(word)?.clone();
        let values = self.optional_values(arguments)?;
        let timeout_index = Control::named(&word.text()).and_then(Control::timeout_index);
        let timeout = self.seconds(timeout_index.and_then(|index| arguments.get(index).copied()).unwrap_or(ABSENT))?;
        if timeout_index.is_some() {
            self.publish()?;
        }
        let outcome = self.with_devices(|devices, scope| devices.control(&word.text(), &values, timeout, scope))?;
        if timeout.is_some() {
            self.control.set_test(!outcome.timed_out);
        }
        if to != ABSENT {
            self.locals.store(to, outcome.handles.unwrap_or_default());
        }
        Ok(())
    }

    /// `$ZSOCKET`.
    pub(in crate::vm) fn socket_item(&mut self, arguments: &[Slot]) -> Result<Value> {
        let values = self.optional_values(arguments)?;
        self.with_devices(|devices, scope| devices.socket_item(&values, scope))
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
        // USE has no timeout, so its mnemonic space comes third.
        let (timeout, space) = if command == Command::Use { (ABSENT, timeout) } else { (timeout, space) };
        let timeout = self.seconds(timeout)?;
        let mut space = self.value(space)?.clone();
        let mut routine = None;
        if self.is_objectscript() && space.text().starts_with(b"^") {
            routine = Some(std::mem::replace(&mut space, Value::EMPTY));
        }
        let may_wait = |(parameter, _): &(Parameter, Value)| parameter.may_wait();
        if command == Command::Open && !space.text().is_empty() || parameters.iter().any(may_wait) {
            self.publish()?;
        }
        let succeeded = self.with_devices(|devices, scope| match command {
            Command::Open => devices.open(&name, &parameters, timeout, &space.text(), scope),
            Command::Use => devices.select(&name.text(), &parameters, scope).map(|()| true),
            _ => devices.close(&name.text(), &parameters, scope).map(|()| true),
        })?;
        if succeeded && let Some(routine) = routine {
            self.devices.set_routine(&name.text(), &routine.text()[1..])?;
        }
        if timeout.is_some() {
            self.control.set_test(succeeded);
        }
        Ok(())
    }
}
