//! What parameters do to a device that is open.

use std::io::SeekFrom;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use super::channel::Channel;
use super::host::system_fault;
use super::{Command, Device, Parameter, Parameters, Scope};
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::text::encoding::Utf16;
use crate::value::{Value, number};

const RECORD_SIZE: usize = 32_767;
const LARGEST_RECORD: i64 = 1 << 20;
const UNLIMITED: usize = usize::MAX / 2;

pub struct Settings {
    pub width: usize,
    /// The lines on a page.
    pub length: usize,
    pub wraps: bool,
    /// Without wrapping, whether a long line is written whole or cut off.
    pub is_stream: bool,
    pub is_fixed: bool,
    pub pad: u8,
    pub is_read_only: bool,
    pub is_write_only: bool,
    pub truncates: bool,
    pub is_binary: bool,
    pub encoding: Option<Utf16>,
    pub exception: Option<Value>,
    pub path: Option<PathBuf>,
    /// The device that reads a pipe's standard error, and closes with it.
    pub companion: Option<Value>,
    pub is_independent: bool,
    pub echoes: bool,
    pub takes_escapes: bool,
    pub takes_interrupts: bool,
    pub converts: bool,
    /// What ends a READ from a terminal, if not CR and LF.
    pub terminators: Option<Value>,
}

impl Settings {
    pub fn new(is_file: bool) -> Settings {
        Settings {
            width: if is_file { RECORD_SIZE } else { UNLIMITED },
            length: 66,
            wraps: is_file,
            is_stream: !is_file,
            is_fixed: false,
            pad: b' ',
            is_read_only: false,
            is_write_only: false,
            truncates: false,
            is_binary: false,
            encoding: None,
            exception: None,
            path: None,
            companion: None,
            is_independent: false,
            echoes: true,
            takes_escapes: false,
            takes_interrupts: true,
            converts: false,
            terminators: None,
        }
    }

    fn set_charset(&mut self, name: &Value) -> Result<()> {
        (self.is_binary, self.encoding) = match &*name.text().to_ascii_uppercase() {
            b"M" | b"RAW" => (true, None),
            b"UTF-8" | b"UTF8" => (false, None),
            other => {
                let unknown =
                    || code::BADCHSET.because(format!("{name} is none of M, UTF-8, UTF-16, UTF-16LE and UTF-16BE"));
                (false, Some(Utf16::named(other).ok_or_else(unknown)?))
            }
        };
        Ok(())
    }
}

pub fn unsupported(what: &str) -> Fault {
    code::UNIMPLOP.because(format!("{what} is not supported"))
}

impl Device {
    pub(super) fn configure(&mut self, command: Command, parameters: &Parameters, scope: &Scope) -> Result<()> {
        for (parameter, value) in parameters {
            let size = || match number::to_integer(value, scope.dialect)? {
                ..0 => Err(code::DEVPARMNEG.because(format!("the device parameter's value, {value}, is negative"))),
                size @ ..=LARGEST_RECORD => Ok(size as usize),
                _ => Err(code::RMWIDTHTOOBIG.because("the device parameter's value is above the limit of 1,048,576")),
            };
            let settings = &mut self.settings;
            match *parameter {
                Parameter::Charset => settings.set_charset(value)?,
                Parameter::Convert(on) => settings.converts = on,
                Parameter::Echo(on) => settings.echoes = on,
                Parameter::Escape(on) => settings.takes_escapes = on,
                Parameter::Exception => settings.exception = Some(value.clone()),
                Parameter::Fixed(on) => settings.is_fixed = on,
                Parameter::Independent => settings.is_independent = true,
                Parameter::Interrupts(on) => settings.takes_interrupts = on,
                Parameter::Length => settings.length = Some(size()?).filter(|&length| length > 0).unwrap_or(UNLIMITED),
                Parameter::Pad => settings.pad = size()? as u8,
                Parameter::ReadOnly(on) => settings.is_read_only = on,
                Parameter::Stream(on) => settings.is_stream = on,
                Parameter::Terminator => settings.terminators = Some(value.to_text()),
                Parameter::Truncate(true) if command == Command::Use => self.truncate(scope)?,
                Parameter::Truncate(on) => settings.truncates = on,
                Parameter::RecordSize if size()? > 0 => settings.width = size()?,
                Parameter::Width if size()? > 0 => (settings.width, settings.wraps) = (size()?, true),
                Parameter::Width | Parameter::RecordSize => (settings.width, settings.wraps) = (RECORD_SIZE, false),
                Parameter::Wrap(on) => settings.wraps = on,
                Parameter::WriteOnly(on) => settings.is_write_only = on,
                Parameter::Flush => self.flush(scope)?,
                Parameter::Rewind => self.reposition(b"0", scope).map(|()| (self.x, self.y) = (0, 0))?,
                Parameter::Seek => self.reposition(&value.text(), scope)?,
                Parameter::Protection(shift) => self.protect(shift, &value.text())?,
                Parameter::Screen(sequence) if self.channel.writes_terminal() => {
                    self.put(sequence.as_bytes(), scope)?
                }
                Parameter::Column if self.channel.writes_terminal() => self.move_to(size()?, self.y, scope)?,
                Parameter::Row if self.channel.writes_terminal() => self.move_to(self.x, size()?, scope)?,
                Parameter::Positional if command == Command::Use && value.is_defined() && !value.is_empty() => {
                    match self.channel {
                        Channel::File(_) if parameters.len() == 1 => self.reposition(&value.text(), scope)?,
                        _ => return Err(unsupported("a positional parameter of USE other than a file's position")),
                    }
                }
                Parameter::Unsupported(what) => return Err(unsupported(what)),
                // The others act when a device opens or closes, or on a terminal only.
                _ => {}
            }
        }
        if scope.dialect == Dialect::ObjectScript && !self.settings.is_fixed {
            self.settings.width = UNLIMITED;
        }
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

    fn move_to(&mut self, x: usize, y: usize, scope: &Scope) -> Result<()> {
        (self.x, self.y) = (x, y);
        self.put(format!("\x1b[{};{}H", y + 1, x + 1).as_bytes(), scope)
    }

    fn protect(&mut self, shift: u8, letters: &[u8]) -> Result<()> {
        let Channel::File(file) = &self.channel else { return Ok(()) };
        let bit = |letter: &u8| {
            b"XWR".iter().position(|other| other.eq_ignore_ascii_case(letter)).map_or(0, |index| 1 << index)
        };
        let bits: u32 = letters.iter().map(bit).fold(0, |all, bit| all | bit);
        let mode = |old: std::fs::Metadata| {
            PermissionsExt::from_mode(old.permissions().mode() & !(7 << shift) | bits << shift)
        };
        file.metadata()
            .and_then(|old| file.set_permissions(mode(old)))
            .map_err(|error| system_fault(&error, &self.name))
    }
}
