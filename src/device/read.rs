//! READ, and what it does to `$X`, `$Y`, `$ZEOF` and `$DEVICE`.

use std::time::Duration;

use super::channel::Channel;
use super::receive::Stop;
use super::scope::Scope;
use super::stream::Device;
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::system::clock::Instant;
use crate::text::characters;
use crate::text::encoding::widened;
use crate::value::Value;
use crate::value::number::narrow;

/// What a READ asks for.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Reading {
    Line,
    /// `READ x#n`; the count is checked here.
    Count(i64),
    /// `READ *x`.
    Code,
}

pub struct Received {
    pub value: Value,
    pub timed_out: bool,
}

impl Device {
    pub fn read(&mut self, reading: Reading, timeout: Option<Duration>, scope: &Scope) -> Result<Received> {
        let count = match reading {
            Reading::Count(..=0) => return Err(code::RDFLTOOSHORT.because("READ's length is less than 1")),
            Reading::Count(count) => narrow(count) as usize,
            Reading::Line => usize::MAX,
            Reading::Code => 1,
        };
        if self.settings.is_write_only {
            return Err(code::DEVICEWRITEONLY.because(format!("the device {} was opened for writing only", self.name)));
        }
        // The principal device's $X and $Y are those of its output, and a terminal's follow its echo.
        let is_sequential = !matches!(self.channel, Channel::Principal { .. }) && self.terminal.is_none();
        if is_sequential && scope.dialect == Dialect::Gtm {
            self.end_line(scope)?;
        }
        // A terminal shows its prompt only once it has stopped echoing.
        if self.terminal.is_none() {
            self.flush(scope)?;
        }
        if is_sequential {
            self.is_writing = false;
        }
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        self.key = Value::EMPTY;
        let (text, stop) = match self.read_keys((reading != Reading::Code).then_some(count), deadline, scope) {
            Some(typed) => typed?,
            None => self.read_record(count, deadline, scope)?,
        };
        // `READ *` takes a CR and its LF one by one.
        if reading == Reading::Code {
            if *self.key.text() == *b"\r\n" {
                self.consumed -= 1;
            }
            self.may_have_line_feed = false;
        }
        self.note_end(stop == Stop::End, scope)?;
        if is_sequential {
            self.move_past(&text, stop, scope);
        }
        let value = match reading {
            Reading::Code => self.code_of(&text, scope),
            _ if self.settings.has_octets && !text.is_ascii() => widened(&text.text()).into(),
            _ => text,
        };
        Ok(Received { value, timed_out: stop == Stop::Timeout })
    }

    /// In GT.M the first READ at the end is no error, unless the device has an EXCEPTION.
    fn note_end(&mut self, is_at_end: bool, scope: &Scope) -> Result<()> {
        let was_at_end = std::mem::replace(&mut self.is_at_end, is_at_end);
        if !is_at_end {
            self.status = if self.terminal.is_some() { Value::EMPTY } else { Value::integer(0) };
            return Ok(());
        }
        self.status = "1,Device detected EOF".into();
        let is_repeated = was_at_end && !matches!(self.channel, Channel::Null);
        let has_exception = self.settings.exception.as_ref().is_some_and(|code| !code.is_empty());
        let is_error = match scope.dialect {
            Dialect::Gtm => is_repeated || has_exception,
            Dialect::ObjectScript => !scope.host.only_flags_end.get() && !matches!(self.channel, Channel::Null),
        };
        if is_error {
            return Err(code::IOEOF
                .because("READ went past the end of the input")
                .with_hint("$ZEOF is 1 once the end is reached"));
        }
        Ok(())
    }

    fn move_past(&mut self, text: &Value, stop: Stop, scope: &Scope) {
        if matches!(stop, Stop::Terminator | Stop::End) {
            return self.next_row(scope);
        }
        self.x += characters::count(&text.text(), self.unit(scope));
        if self.x >= self.settings.width {
            self.next_row(scope);
        }
    }

    /// What `READ *` gives: the code of the character, or else of the terminator, or else -1.
    fn code_of(&self, text: &Value, scope: &Scope) -> Value {
        let text = if text.is_empty() { &self.key } else { text };
        if text.is_empty() {
            return Value::integer(-1);
        }
        let (code, _) = characters::decode(&text.text(), self.unit(scope));
        Value::integer((code % characters::STRAY).into())
    }

    /// A line for a prompt to run, or `None` at the end of the input.
    pub fn read_command(&mut self, scope: &Scope) -> Result<Option<Value>> {
        let (line, stop) = match self.read_typed_command(scope) {
            Some(typed) => typed?,
            None => {
                self.flush(scope)?;
                self.read_record(usize::MAX, None, scope)?
            }
        };
        Ok((stop != Stop::End).then_some(line))
    }
}
