//! READ and WRITE on a SOCKET device, and what they do to `$X`, `$Y`, `$KEY` and `$DEVICE`.
//!
//! Each WRITE is sent at once, as in GT.M, so that it is the one to fail when the other end has gone.

use std::io;
use std::time::Duration;

use crate::device::channel::Channel;
use crate::device::read::{Reading, Received};
use crate::device::scope::Scope;
use crate::device::socket::{Ending, Request, Socket};
use crate::device::stream::Device;
use crate::device::waiting::deadline_after;
use crate::fault::{Result, code};
use crate::mode::Unit;
use crate::system::errors::describe;
use crate::text::characters;
use crate::text::encoding::Utf16;
use crate::value::Value;

impl Device {
    #[inline(always)]
    pub(in crate::device) fn writes_socket(&self) -> bool {
        self.sockets.as_ref().is_some_and(|sockets| sockets.take_writes)
    }

    fn socket(&mut self) -> Result<&mut Socket> {
        self.sockets.get_or_insert_default().current()
    }

    /// Shows how a transfer went in `$DEVICE` and `$ZA`. Tells whether the socket had failed before.
    ///
    /// A second failure of the principal device ends the run, so that a job does not outlive its client for ever.
    fn note_outcome(&mut self, failure: Option<&io::Error>) -> Result<bool> {
        self.status = failure.map_or(Value::integer(0), |error| format!("1,{}", describe(error)).into());
        let sockets = self.sockets.get_or_insert_default();
        sockets.has_failed = failure.is_some();
        let had_failed = std::mem::replace(&mut sockets.current()?.has_failed, failure.is_some());
        if had_failed && failure.is_some() && self.is_principal_socket() {
            return Err(code::NOPRINCIO.because("the connection of the principal device is lost"));
        }
        Ok(had_failed)
    }

    fn is_principal_socket(&self) -> bool {
        matches!(self.channel, Channel::Principal { .. })
    }

    /// The current socket. A WRITE after a READ starts at column 0.
    fn socket_to_write(&mut self) -> Result<&mut Socket> {
        if self.socket()?.turn_to_writing()? {
            self.x = 0;
        }
        self.socket()
    }

    /// Sends bytes that take no column.
    pub(in crate::device) fn put_to_socket(&mut self, bytes: &[u8], scope: &Scope) -> Result<()> {
        let encoding = self.settings.encoding;
        let socket = self.socket_to_write()?;
        if bytes.is_empty() {
            return Ok(());
        }
        let sent = match encoding {
            Some(Utf16::Marked) => {
                socket.send(&Utf16::Big.encode(&format!("\u{feff}{}", String::from_utf8_lossy(bytes))), scope.meter)?
            }
            Some(encoding) => socket.send(&encoding.encode(&String::from_utf8_lossy(bytes)), scope.meter)?,
            None => socket.send(bytes, scope.meter)?,
        };
        let traps = socket.options.traps;
        if encoding == Some(Utf16::Marked) {
            self.settings.encoding = Some(Utf16::Big);
        }
        self.note_outcome(sent.as_ref().err())?;
        match sent {
            Err(error) if traps => Err(code::SOCKWRITE.because(format!("{}: writing to a socket", describe(&error)))),
            _ => Ok(()),
        }
    }

    /// Each character takes one column.
    #[inline(never)]
    pub(in crate::device) fn write_to_socket(&mut self, mut text: &[u8], scope: &Scope) -> Result<()> {
        let unit = self.unit(scope);
        let delimiter = self.socket_to_write()?.options.delimiters.first().cloned().unwrap_or_default();
        let (mut x, mut rows) = (self.x, 0);
        let mut lines = Vec::new();
        while !text.is_empty() {
            let room = if self.settings.wraps { self.settings.width.saturating_sub(x) } else { text.len() };
            if room == 0 {
                lines.extend_from_slice(&delimiter);
                x = 0;
                rows += 1;
            } else {
                let (end, count) = characters::advance(text, 0, room, unit);
                lines.extend_from_slice(&text[..end]);
                text = &text[end..];
                x += count;
            }
            // A narrow width with a long delimiter multiplies the text.
            if lines.len() >= 1 << 20 {
                self.put_to_socket(&std::mem::take(&mut lines), scope)?;
                scope.meter.spend_bytes(1 << 20)?;
            }
        }
        self.put_to_socket(&lines, scope)?;
        if !self.socket()?.has_failed {
            self.x = x;
            self.y = (self.y + rows) % self.settings.length;
        }
        Ok(())
    }

    /// `WRITE !` sends the first delimiter, if there is one.
    #[inline(never)]
    pub(in crate::device) fn end_socket_line(&mut self, scope: &Scope) -> Result<()> {
        let delimiter = self.socket()?.options.delimiters.first().cloned().unwrap_or_default();
        self.put_to_socket(&delimiter, scope)?;
        self.next_row(scope);
        Ok(())
    }

    /// `WRITE #` sends what ZFF has given.
    pub(in crate::device) fn end_socket_page(&mut self, scope: &Scope) -> Result<()> {
        let form_feed = self.socket()?.options.form_feed.clone();
        self.write_to_socket(&form_feed, scope)
    }

    pub(in crate::device) fn read_socket(
        &mut self,
        reading: Reading,
        timeout: Option<Duration>,
        scope: &Scope,
    ) -> Result<Received> {
        let count = match reading {
            Reading::Count(..=0) => return Err(code::RDFLTOOSHORT.because("READ's length is less than 1")),
            Reading::Count(count) => Some(count as usize),
            Reading::Line => None,
            Reading::Code => Some(1),
        };
        let unit = self.unit(scope);
        let request = Request { count, unit, encoding: self.settings.encoding, deadline: deadline_after(timeout) };
        if self.socket()?.turn_to_reading()? && self.writes_socket() {
            self.x = 0;
        }
        let socket = self.socket()?;
        let (text, ending) = socket.read(&request, scope)?;
        let traps = socket.options.traps;
        self.key = if let Ending::Delimiter(delimiter) = &ending { delimiter.clone() } else { Value::EMPTY };
        self.sockets.get_or_insert_default().delimiter = self.key.clone();
        let failure = if let Ending::Lost(error) = &ending { Some(error) } else { None };
        self.is_at_end = failure.is_some();
        if self.writes_socket() {
            self.pass_over(&text, unit);
        }
        let had_failed = self.note_outcome(failure)?;
        // In GT.M the first READ at the end is no error, but on the principal device or with an EXCEPTION.
        let has_exception = self.settings.exception.as_ref().is_some_and(|code| !code.is_empty());
        if let Some(error) = failure
            && traps
            && text.is_empty()
            && (had_failed || has_exception || self.is_principal_socket())
        {
            return Err(code::IOEOF
                .because(format!("{}: READ went past the end of the input", describe(error)))
                .with_hint("$ZEOF is 1 once the other end has gone"));
        }
        let timed_out = matches!(ending, Ending::Timeout);
        let value = match reading {
            Reading::Code if text.is_empty() => Value::integer(if timed_out { -1 } else { 0 }),
            Reading::Code => Value::integer((characters::decode(&text.text(), unit).0 % characters::STRAY).into()),
            _ => text,
        };
        Ok(Received { value, timed_out })
    }

    fn pass_over(&mut self, text: &Value, unit: Unit) {
        self.x += characters::count(&text.text(), unit);
        if self.is_at_end && text.is_empty() {
            self.x = 0;
        }
        if self.settings.wraps {
            self.y = (self.y + self.x / self.settings.width) % self.settings.length;
            self.x %= self.settings.width;
        }
    }
}
