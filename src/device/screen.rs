//! The parameters of a terminal: those that set it up, and those that move its cursor.

use super::channel::Channel;
use super::parameter::Drawing;
use super::scope::Scope;
use super::stream::Device;
use super::terminal::Setting;
use crate::fault::Result;
use crate::value::{Value, number};

impl Device {
    /// Any other device ignores these, as in GT.M.
    pub(super) fn set_up_terminal(&mut self, setting: Setting, value: &Value, scope: &Scope) {
        let Some(terminal) = &mut self.terminal else { return };
        terminal.options.set(setting, &value.text());
        terminal.hold(scope.meter);
        if matches!(self.channel, Channel::Principal { .. }) {
            scope.meter.set_ctrl_c(terminal.options.ctrl_c());
        }
    }

    pub(super) fn command_screen(&mut self, action: Drawing, value: &Value, scope: &Scope) -> Result<()> {
        if !self.writes_terminal() {
            return Ok(());
        }
        let place = || number::to_integer(value, scope.dialect).map(|place| place.clamp(0, i32::MAX.into()) as usize);
        let width = self.wrapping_width(scope);
        match action {
            Drawing::Clear => self.put(b"\x1b[J", scope),
            Drawing::EraseLine => self.put(b"\x1b[K", scope),
            Drawing::Column => match place()? {
                x if x > width => self.move_to(x % width, self.y + x / width, scope),
                x => self.move_to(x, self.y, scope),
            },
            Drawing::Row => self.move_to(self.x, place()?, scope),
            Drawing::Down => self.move_to(self.x, self.y + 1, scope),
            Drawing::Up if self.y > 0 => self.move_to(self.x, self.y - 1, scope),
            Drawing::Up => Ok(()),
        }
    }

    /// An unfinished line on a terminal will not be ended at exit.
    pub fn leave_cursor(&mut self) {
        if self.writes_terminal() {
            self.x = 0;
        }
    }

    /// FLUSH, which at a terminal drops what has been typed ahead.
    pub(super) fn discard_type_ahead(&mut self) {
        if let Some(terminal) = &mut self.terminal {
            terminal.port.discard_input();
        }
    }
}
