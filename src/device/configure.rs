//! What parameters do to a device that is open.

use std::io::SeekFrom;

use super::channel::Channel;
use super::faults::{system_fault, unsupported};
use super::parameter::{Command, Parameter, Parameters};
use super::scope::Scope;
use super::settings::UNLIMITED;
use super::stream::Device;
use super::terminal::Filter;
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::system::files::{Rights, Users};
use crate::text::encoding::{Utf16, narrowed};
use crate::value::{Value, number};

const LARGEST_RECORD: i64 = 1 << 20;
/// The width that WIDTH=0 leaves a terminal with.
const UNWRAPPED_TERMINAL: usize = 255;

/// Whether one of ObjectScript's keywords, which may have a value, turns its setting on.
pub(super) fn is_on(value: &Value, scope: &Scope) -> Result<bool> {
    Ok(!value.is_defined() || value.is_empty() || number::is_true(value, scope.dialect)?)
}

fn terminators(characters: &Value, has_octets: bool) -> Result<Vec<u8>> {
    if !characters.is_ascii() && !has_octets {
        return Err(unsupported("a terminator beyond ASCII, unless the table is RAW,"));
    }
    let mut bytes = narrowed(&characters.text());
    bytes.sort_unstable();
    bytes.dedup();
    Ok(bytes)
}

impl Device {
    pub(super) fn configure(&mut self, command: Command, parameters: &Parameters, scope: &Scope) -> Result<()> {
        for (parameter, value) in parameters {
            let size = || match number::to_integer(value, scope.dialect)? {
                ..0 => Err(code::DEVPARMNEG.because(format!("the device parameter's value, {value}, is negative"))),
                size @ ..=LARGEST_RECORD => Ok(size as usize),
                _ => Err(code::RMWIDTHTOOBIG.because("the device parameter's value is above the limit of 1,048,576")),
            };
            let can_filter = self.terminal.is_some() || self.sockets.is_some() || matches!(self.channel, Channel::Null);
            let settings = &mut self.settings;
            match *parameter {
                Parameter::Charset
                    if self.terminal.is_some() && Utf16::named(&value.text().to_ascii_uppercase()).is_some() =>
                {
                    return Err(unsupported("UTF-16 at a terminal"));
                }
                Parameter::Charset if scope.dialect == Dialect::ObjectScript => self.translate(value, scope)?,
                Parameter::Translate if !is_on(value, scope)? => self.translate(&Value::EMPTY, scope)?,
                Parameter::Undefined => settings.is_undefined = is_on(value, scope)?,
                Parameter::Terminators => settings.terminators = terminators(value, settings.has_octets)?,
                Parameter::Delete if command == Command::Open => settings.is_deleted_on_close = true,
                Parameter::Charset => settings.set_charset(value)?,
                Parameter::Exception => settings.exception = Some(value.clone()),
                Parameter::Fixed(on) => settings.is_fixed = on,
                Parameter::Independent => settings.is_independent = true,
                Parameter::Length => settings.set_length(size()?),
                Parameter::Pad => settings.pad = size()? as u8,
                Parameter::ReadOnly(on) => settings.is_read_only = on,
                Parameter::Stream(on) => settings.is_stream = on,
                Parameter::Terminal(setting) => self.set_up_terminal(setting, value, scope),
                Parameter::Filter(false) => settings.filter = Filter::default(),
                Parameter::Filter(true) if can_filter => settings.filter.set(&value.text())?,
                Parameter::Truncate(true) if command == Command::Use => self.truncate(scope)?,
                Parameter::Truncate(on) => settings.truncates = on,
                Parameter::RecordSize => settings.set_record_size(size()?),
                Parameter::Width if self.terminal.is_some() && matches!(size(), Ok(0)) => {
                    settings.width = UNWRAPPED_TERMINAL;
                    settings.wraps = false;
                }
                Parameter::Width => settings.set_width(size()?),
                Parameter::Wrap(on) => settings.wraps = on,
                Parameter::WriteOnly(on) => settings.is_write_only = on,
                Parameter::Flush => {
                    self.discard_type_ahead();
                    self.flush(scope)?;
                }
                Parameter::Rewind => self.rewind(scope)?,
                Parameter::Seek => self.reposition(&value.text(), scope)?,
                Parameter::Protection(users) => self.protect(users, &value.text())?,
                Parameter::Screen(action) => self.command_screen(action, value, scope)?,
                Parameter::Positional if command == Command::Use && value.is_defined() && !value.is_empty() => {
                    match self.channel {
                        Channel::File(_) if parameters.len() == 1 => self.reposition(&value.text(), scope)?,
                        _ => return Err(unsupported("a positional parameter of USE other than a file's position")),
                    }
                }
                Parameter::Unsupported(what) => return Err(unsupported(what)),
                // The others act when a device opens or closes.
                _ => {}
            }
        }
        if scope.dialect == Dialect::ObjectScript && !self.settings.is_fixed {
            self.settings.width = UNLIMITED;
        }
        if command == Command::Use && self.terminal.is_some() {
            self.flush(scope)?;
        }
        Ok(())
    }

    /// What has been written so far keeps the old table.
    fn translate(&mut self, table: &Value, scope: &Scope) -> Result<()> {
        self.flush(scope)?;
        self.settings.set_table(table, scope.charset)
    }

    fn rewind(&mut self, scope: &Scope) -> Result<()> {
        self.reposition(b"0", scope)?;
        self.x = 0;
        self.y = 0;
        Ok(())
    }

    /// Goes to an offset, or by one if it has a sign; in records for a FIXED file.
    fn reposition(&mut self, offset: &[u8], scope: &Scope) -> Result<()> {
        if scope.dialect == Dialect::Gtm && self.position().is_some() {
            self.end_line(scope)?;
        }
        self.flush(scope)?;
        let distance = number::to_integer(&Value::string(offset), scope.dialect)?;
        let distance = distance.saturating_mul(if self.settings.is_fixed { self.settings.width as i64 } else { 1 });
        let origin = if matches!(offset.first(), Some(b'+' | b'-')) { self.position().unwrap_or(0) } else { 0 };
        self.seek(SeekFrom::Start(origin.saturating_add_signed(distance)))
    }

    /// Cuts a file off where it has been read or written to.
    fn truncate(&mut self, scope: &Scope) -> Result<()> {
        self.settings.truncates = true;
        self.flush(scope)?;
        self.settle()
    }

    fn protect(&mut self, users: Users, letters: &[u8]) -> Result<()> {
        let Channel::File(file) = &self.channel else { return Ok(()) };
        file.set_rights(users, Rights::from_letters(letters)).map_err(|error| system_fault(&error, &self.name))
    }
}
