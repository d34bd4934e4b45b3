//! BREAK, and the lines that are typed until ZCONTINUE.

use super::Kind;
use crate::compile::{ABSENT, Fragment};
use crate::fault::Result;
use crate::vm::Machine;

impl Machine {
    pub(in crate::vm) fn break_to_prompt(&mut self, live: u32) -> Result<()> {
        if let Some(outcome) = self.observe_break() {
            return outcome;
        }
        if self.watch.announces_break() && self.devices.principal().writes_terminal() {
            let notice = format!("Paused at {}. ZCONTINUE goes on, and ZSTEP runs a line.", self.position());
            self.with_devices(|devices, scope| {
                devices.principal().end_line(scope)?;
                devices.principal().write(notice.as_bytes(), false, scope)
            })?;
        }
        // This frame keeps the temporaries for as long as the prompt lasts. Its code is never run.
        self.run_fragment(Kind::Prompt, b"", Fragment::Commands, live, ABSENT)?;
        self.read_at_prompt()
    }

    pub(super) fn read_at_prompt(&mut self) -> Result<()> {
        let prompt = self.process.memo("ZPROMPT");
        self.globals.pause(&self.context.meter)?;
        let line = self.with_devices(|devices, scope| {
            let device = devices.principal();
            device.end_line(scope)?;
            device.write(&prompt.text(), false, scope)?;
            let line = device.read_command(scope)?;
            device.new_line(scope).map(|()| line)
        })?;
        let Some(line) = line else { return Err(self.halt(0)) };
        self.run_fragment(Kind::Prompt, &line.text(), Fragment::Commands, 0, ABSENT)
    }

    /// The frame of the typed line that is running.
    fn typed_line(&self) -> Option<usize> {
        self.control
            .frames
            .iter()
            .rposition(|frame| frame.kind == Kind::Prompt)
            .filter(|&index| index > self.control.floor)
    }

    /// After an error in a typed line.
    pub(super) fn prompt_again(&mut self) -> Result<()> {
        self.unwind(self.typed_line().unwrap_or(0));
        let message = self.control.errors.last.as_ref().map(|report| report.fault.to_string()).unwrap_or_default();
        self.with_devices(|devices, scope| devices.principal().write(message.as_bytes(), false, scope))?;
        self.control.clear_ecode();
        self.read_at_prompt()
    }

    /// ZCONTINUE, which outside a BREAK does nothing.
    pub(in crate::vm) fn resume(&mut self) {
        if let Some(index) = self.typed_line() {
            self.unwind(index.saturating_sub(1).max(1));
        }
    }
}
