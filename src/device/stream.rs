//! One open device, and writing to it: buffering, `$X` and `$Y`, and the wrapping of long lines.

use std::io::{Seek, SeekFrom};

use bstr::BStr;

use super::channel::{Channel, Output};
use super::faults::system_fault;
use super::scope::Scope;
use super::settings::{Settings, UNLIMITED};
use super::socket::Sockets;
use super::terminal::{Movement, Terminal};
use crate::fault::{Result, code};
use crate::mode::{Dialect, Unit};
use crate::text::characters;
use crate::text::encoding::{Utf16, narrowed};
use crate::value::Value;

pub(super) const BUFFER: usize = 1 << 16;
pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// ObjectScript's I/O redirection, which the evaluator carries out.
pub struct Redirection {
    pub is_on: bool,
    /// The name of the device's mnemonic space.
    pub routine: Value,
}

pub struct Device {
    pub redirection: Redirection,
    pub(super) name: Value,
    pub(super) channel: Channel,
    pub(super) settings: Settings,
    /// Those of a SOCKET device, which take the channel's place.
    pub(super) sockets: Option<Box<Sockets>>,
    /// If the channel reads from one.
    pub(super) terminal: Option<Box<Terminal>>,
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) key: Value,
    pub(super) status: Value,
    pub(super) is_at_end: bool,
    pub(super) is_regular_file: bool,
    /// Written, and not yet sent.
    pending: Vec<u8>,
    /// Received, of which `consumed` bytes have been read.
    pub(super) inbox: Vec<u8>,
    pub(super) consumed: usize,
    /// Whether the last line ended in a CR before it was known what follows.
    pub(super) may_have_line_feed: bool,
    /// Whether the next bytes received are the first.
    pub(super) is_at_start: bool,
    pub(super) decoder: Option<Box<encoding_rs::Decoder>>,
    /// Whether the last transfer was a write.
    pub(super) is_writing: bool,
}

impl Device {
    /// Whether writing so many bytes may send output on to another process.
    #[inline(always)]
    pub fn may_send(&self, length: usize) -> bool {
        self.sockets.is_some() || self.pending.len() + length >= BUFFER && !self.is_regular_file
    }

    pub(super) fn new(name: Value, channel: Channel) -> Device {
        let settings = Settings::new(matches!(channel, Channel::File(_)));
        let is_regular_file = matches!(&channel, Channel::File(file) if file.is_regular().unwrap_or(false));
        let terminal = if is_regular_file { None } else { channel.terminal() };
        let mut device = Device {
            redirection: Redirection { is_on: false, routine: Value::EMPTY },
            name,
            channel,
            settings,
            sockets: None,
            terminal,
            x: 0,
            y: 0,
            key: Value::EMPTY,
            status: Value::EMPTY,
            is_at_end: false,
            is_regular_file,
            pending: Vec::new(),
            inbox: Vec::new(),
            consumed: 0,
            may_have_line_feed: false,
            is_at_start: true,
            decoder: None,
            is_writing: false,
        };
        if device.terminal.as_ref().is_some_and(|terminal| !terminal.is_split) {
            device.settings.wraps = true;
            device.settings.is_stream = true;
            device.follow_window();
        }
        device
    }

    /// Takes the width and the length of a terminal's window, if that has changed.
    pub fn follow_window(&mut self) {
        if let Some(terminal) = self.terminal.as_mut().filter(|terminal| !terminal.is_split)
            && let Some(size) = terminal.new_size()
        {
            self.settings.width = size.columns;
            self.settings.length = size.rows;
        }
    }

    /// Where a terminal's rows end. ObjectScript leaves that to the terminal.
    pub(super) fn wrapping_width(&self, scope: &Scope) -> usize {
        if self.settings.wraps && scope.dialect == Dialect::Gtm { self.settings.width } else { UNLIMITED }
    }

    pub(super) fn unit(&self, scope: &Scope) -> Unit {
        if self.settings.is_binary { Unit::Byte } else { scope.unit() }
    }

    #[inline]
    pub fn write(&mut self, text: &[u8], is_ascii: bool, scope: &Scope) -> Result<()> {
        if self.settings.filter.is_on() {
            return self.write_filtering(text, scope);
        }
        if self.writes_socket() {
            return self.write_to_socket(text, scope);
        }
        // In UTF-8, GT.M gives a control character no column.
        let has_controls =
            || scope.dialect == Dialect::Gtm && text.iter().fold(false, |any, byte| any | byte.is_ascii_control());
        let unit = if is_ascii && !has_controls() { Unit::Byte } else { self.unit(scope) };
        let columns = if unit == Unit::Byte { text.len() } else { characters::columns(text, unit) };
        if self.x + columns > self.settings.width {
            return self.write_wrapping(text, unit, scope);
        }
        self.x += columns;
        self.put(text, scope)
    }

    fn write_wrapping(&mut self, mut text: &[u8], unit: Unit, scope: &Scope) -> Result<()> {
        while !text.is_empty() {
            let (character, rest) = text.split_at(characters::decode(text, unit).1);
            text = rest;
            let columns = if unit == Unit::Byte { 1 } else { characters::columns(character, unit) };
            if self.x + columns > self.settings.width {
                if self.settings.wraps && (self.terminal.is_none() || scope.dialect == Dialect::Gtm) {
                    self.new_line(scope)?;
                } else if !self.settings.is_stream {
                    break;
                }
            }
            self.x += columns;
            self.put(character, scope)?;
        }
        Ok(())
    }

    #[cold]
    fn write_filtering(&mut self, text: &[u8], scope: &Scope) -> Result<()> {
        let unit = self.unit(scope);
        let (mut written, mut offset) = (0, 0);
        while offset < text.len() {
            let character = &text[offset..offset + characters::decode(&text[offset..], unit).1];
            let is_within_sequence = self.settings.filter.is_within_sequence();
            let movement = self.settings.filter.movement(character[0]);
            let columns = match movement {
                Movement::Forward if unit == Unit::Byte => 1,
                Movement::Forward => characters::columns(character, unit),
                _ => 0,
            };
            // In GT.M even what takes no column goes on to a new row once this one is full.
            if !is_within_sequence && self.x + columns.max(1) > self.wrapping_width(scope) {
                self.put(&text[written..offset], scope)?;
                written = offset;
                self.new_line(scope)?;
            }
            match movement {
                Movement::Forward => self.x += columns,
                Movement::None => {}
                Movement::Back => self.x = self.x.saturating_sub(1),
                Movement::Down => self.y = (self.y + 1) % self.settings.length,
                Movement::ToMargin => self.x = 0,
                Movement::Home => (self.x, self.y) = (0, 0),
            }
            offset += character.len();
        }
        self.put(&text[written..], scope)
    }

    /// Puts a terminal's cursor there.
    pub(super) fn move_to(&mut self, x: usize, y: usize, scope: &Scope) -> Result<()> {
        self.x = x;
        self.y = y % self.settings.length;
        self.put(format!("\x1b[{};{}H", self.y + 1, x + 1).as_bytes(), scope)
    }

    /// Writes bytes that take no column.
    #[inline]
    pub(super) fn put(&mut self, bytes: &[u8], scope: &Scope) -> Result<()> {
        if !self.is_writing {
            if self.writes_socket() {
                return self.put_to_socket(bytes, scope);
            }
            self.start_writing()?;
        }
        self.pending.extend_from_slice(bytes);
        if self.pending.len() >= BUFFER { self.flush(scope) } else { Ok(()) }
    }

    /// Gives back what has been read ahead in a file, and with TRUNCATE cuts the file off there.
    pub(super) fn settle(&mut self) -> Result<()> {
        let Some(position) = self.position() else { return Ok(()) };
        self.seek(SeekFrom::Start(position))?;
        match &self.channel {
            Channel::File(file) if self.settings.truncates => {
                file.set_length(position).map_err(|error| system_fault(&error, &self.name))
            }
            _ => Ok(()),
        }
    }

    fn start_writing(&mut self) -> Result<()> {
        if self.settings.is_read_only {
            return Err(code::DEVICEREADONLY.because(format!("the device {} was opened for reading only", self.name)));
        }
        self.settle()?;
        if self.settings.encoding == Some(Utf16::Marked) {
            self.settings.encoding = Some(Utf16::Big);
            if self.position() == Some(0) {
                self.pending.extend_from_slice(BYTE_ORDER_MARK);
            }
        }
        self.is_writing = true;
        Ok(())
    }

    /// `WRITE !`.
    #[inline]
    pub fn new_line(&mut self, scope: &Scope) -> Result<()> {
        if self.writes_socket() {
            return self.end_socket_line(scope);
        }
        if self.settings.is_fixed {
            self.put(&vec![self.settings.pad; self.settings.width.saturating_sub(self.x)], scope)?;
        } else {
            self.put(b"\n", scope)?;
        }
        self.next_row(scope);
        Ok(())
    }

    /// Writes a whole line, whatever the width.
    #[inline(always)]
    pub fn put_line(&mut self, text: &[u8], scope: &Scope) -> Result<()> {
        self.put(text, scope)?;
        if !self.is_writing {
            return self.new_line(scope);
        }
        self.pending.push(b'\n');
        self.next_row(scope);
        Ok(())
    }

    #[inline]
    pub(super) fn next_row(&mut self, scope: &Scope) {
        self.x = 0;
        self.y += 1;
        if self.y >= self.settings.length && scope.dialect == Dialect::Gtm {
            self.y %= self.settings.length;
        }
    }

    /// `WRITE #`.
    pub fn form_feed(&mut self, scope: &Scope) -> Result<()> {
        if self.writes_socket() {
            self.end_socket_page(scope)?;
        } else if self.writes_terminal() {
            self.move_to(0, self.y, scope)?;
            self.move_to(0, 0, scope)?;
            self.put(b"\x1b[J", scope)?;
        } else {
            if self.x > 0 {
                self.new_line(scope)?;
            }
            self.put(if matches!(self.channel, Channel::File(_)) { b"\x0c\n" } else { b"\x0c" }, scope)?;
        }
        self.x = 0;
        self.y = 0;
        Ok(())
    }

    /// `WRITE ?column`.
    pub fn tab(&mut self, column: i64, scope: &Scope) -> Result<()> {
        let blanks = (column.clamp(0, 1 << 20) as usize).saturating_sub(self.x);
        scope.meter.spend_bytes(blanks)?;
        match [b' '; 132].get(..blanks) {
            Some(few) => self.write(few, true, scope),
            None => self.write(&vec![b' '; blanks], true, scope),
        }
    }

    /// `WRITE *code`.
    pub fn write_code(&mut self, code: i64, scope: &Scope) -> Result<()> {
        let unit = if self.settings.has_octets { scope.unit() } else { self.unit(scope) };
        let Some(character) = characters::from_code(if unit == Unit::Byte { code & 0xff } else { code }, unit) else {
            return Ok(());
        };
        if scope.dialect == Dialect::Gtm {
            self.write(&character, character.is_ascii(), scope)
        } else {
            self.put(&character, scope)
        }
    }

    /// `WRITE /word`.
    pub fn write_mnemonic(&mut self, word: &[u8], scope: &Scope) -> Result<()> {
        if !word.eq_ignore_ascii_case(b"EOF") {
            let message = format!(
                "the control mnemonic /{} is not supported: but for sockets there is only /EOF",
                BStr::new(word)
            );
            return Err(code::INVCTLMNE.because(message).of_lack());
        }
        if self.terminal.is_none() {
            self.end_line(scope)?;
        }
        if let Channel::Pipe { writer, .. } = &mut self.channel {
            *writer = None;
        }
        Ok(())
    }

    /// Ends a line that is being written, and flushes.
    pub fn end_line(&mut self, scope: &Scope) -> Result<()> {
        if self.x > 0 && self.is_writing {
            self.new_line(scope)?;
        }
        self.flush(scope)
    }

    pub(super) fn is_awaited(&self) -> bool {
        self.has_pending() && !self.is_regular_file
    }

    pub(super) fn has_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    #[inline(always)]
    pub fn flush(&mut self, scope: &Scope) -> Result<()> {
        if self.pending.is_empty() { Ok(()) } else { self.send_pending(scope) }
    }

    fn send_pending(&mut self, scope: &Scope) -> Result<()> {
        let sent = match self.settings.encoding {
            Some(encoding) => self.channel.send(&encoding.encode(&String::from_utf8_lossy(&self.pending)), scope.meter),
            None if self.settings.has_octets => self.channel.send(&narrowed(&self.pending), scope.meter),
            None => self.channel.send(&self.pending, scope.meter),
        };
        self.pending.clear();
        sent
    }

    pub fn writes_terminal(&self) -> bool {
        match &self.terminal {
            Some(terminal) => !terminal.is_split,
            None => self.channel.writes_terminal(),
        }
    }

    /// What has been captured since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        match &mut self.channel {
            Channel::Principal { output: Output::Captured(captured), .. } => std::mem::take(captured),
            _ => Vec::new(),
        }
    }

    /// The offset in a file of the next byte to be read or written.
    pub(super) fn position(&mut self) -> Option<u64> {
        let Channel::File(file) = &mut self.channel else { return None };
        let unread = (self.inbox.len() - self.consumed) as u64;
        let unsent = if self.settings.has_octets { narrowed(&self.pending).len() } else { self.pending.len() };
        Some((file.stream_position().ok()? + unsent as u64).saturating_sub(unread))
    }

    /// `$ZSEEK`. Gives the new position, unless this is no file.
    pub fn go_to(&mut self, to: SeekFrom, scope: &Scope) -> Result<Option<u64>> {
        self.flush(scope)?;
        let Some(position) = self.position() else { return Ok(None) };
        self.seek(match to {
            SeekFrom::Current(distance) => SeekFrom::Start(position.saturating_add_signed(distance)),
            other => other,
        })?;
        Ok(self.position())
    }

    /// Nothing may be pending.
    pub(super) fn seek(&mut self, to: SeekFrom) -> Result<()> {
        if let Channel::File(file) = &mut self.channel {
            self.is_at_start = file.seek(to).map_err(|error| system_fault(&error, &self.name))? == 0;
            self.inbox.clear();
            self.may_have_line_feed = false;
            self.consumed = 0;
            self.decoder = None;
            self.is_at_end = false;
            self.is_writing = false;
        }
        Ok(())
    }

    pub(super) fn heap_size(&self) -> usize {
        let captured = match &self.channel {
            Channel::Principal { output: Output::Captured(captured), .. } => captured.capacity(),
            _ => 0,
        };
        let sockets = self.sockets.as_ref().map_or(0, |sockets| sockets.heap_size());
        captured + sockets + self.pending.capacity() + self.inbox.capacity()
    }

    /// The device's line in `ZSHOW "D"`.
    pub(super) fn describe(&self) -> String {
        if let Some(terminal) = &self.terminal {
            return self.describe_terminal(terminal);
        }
        let Settings { is_fixed, is_read_only, is_stream, wraps, .. } = self.settings;
        let kind = match &self.channel {
            channel if channel.writes_terminal() => "TERMINAL ",
            Channel::Principal { .. } => "FIFO ",
            Channel::Null => "NULL ",
            Channel::File(file) if file.is_fifo() => "FIFO ",
            Channel::File(_) => "RMS ",
            Channel::Pipe { .. } => "PIPE ",
        };
        let flags = [(is_fixed, "FIXED "), (is_read_only, "READ "), (is_stream, "STREAM "), (!wraps, "NOWRAP ")];
        let mut line = format!("{} OPEN {kind}", self.name);
        for (is_set, word) in flags {
            if is_set {
                line += word;
            }
        }
        line
    }

    fn describe_terminal(&self, terminal: &Terminal) -> String {
        let settings = &self.settings;
        let words = terminal.options.describe(if settings.wraps { "" } else { "NOWRAP " }, &settings.describe_page());
        let mut line = format!("{} OPEN TERMINAL {words}", self.name);
        if settings.is_binary {
            line += "ICHSET=M OCHSET=M ";
        }
        if let Some(code) = settings.exception.as_ref().filter(|code| !code.is_empty()) {
            line += &format!("EXCE=\"{code}\"");
        }
        line
    }
}
