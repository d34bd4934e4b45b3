//! READ.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::channel::Channel;
use super::stream::BUFFER;
use super::{Device, Scope};
use crate::fault::{Result, code};
use crate::mode::{Dialect, Unit};
use crate::text::characters;
use crate::text::encoding::Utf16;
use crate::value::Value;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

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

/// Why a read stopped.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Stop {
    Terminator,
    Count,
    End,
    Timeout,
}

/// Where the first line end is. In UTF-8, GT.M takes each of Unicode's for one.
fn find_line_end(text: &[u8], from: usize, takes_any: bool) -> Option<Range<usize>> {
    let line_feed = memchr::memchr(b'\n', &text[from..]).map(|offset| from + offset);
    let length_at = |start: usize| match text[start..] {
        [b'\r', b'\n', ..] | [0xc2, 0x85, ..] => Some(2),
        [b'\r' | 0x0c, ..] => Some(1),
        [0xe2, 0x80, 0xa8 | 0xa9, ..] => Some(3),
        _ => None,
    };
    let others = from..if takes_any { line_feed.unwrap_or(text.len()) } else { from };
    let other = others.into_iter().find_map(|start| Some(start..start + length_at(start)?));
    other.or(line_feed.map(|start| start..start + 1))
}

impl Device {
    pub fn read(&mut self, reading: Reading, timeout: Option<Duration>, scope: &Scope) -> Result<Received> {
        let count = match reading {
            Reading::Count(..=0) => return Err(code::RDFLTOOSHORT.because("READ's length is less than 1")),
            Reading::Count(count) => count as usize,
            Reading::Line => usize::MAX,
            Reading::Code => 1,
        };
        if self.settings.is_write_only {
            return Err(code::DEVICEWRITEONLY.because(format!("the device {} was opened for writing only", self.name)));
        }
        let is_principal = matches!(self.channel, Channel::Principal { .. });
        if !is_principal && scope.dialect == Dialect::Gtm {
            self.end_line(scope)?;
        }
        // A terminal shows its prompt only once it has stopped echoing.
        if !self.channel.reads_terminal() {
            self.flush(scope)?;
        }
        self.is_writing &= is_principal;
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        self.key = Value::EMPTY;
        let (text, stop) = if self.channel.reads_terminal() {
            self.read_keys(count, reading == Reading::Code, deadline, scope)?
        } else {
            self.read_record(count, deadline, scope)?
        };
        // `READ *` takes a CR and its LF one by one.
        if reading == Reading::Code {
            self.consumed -= usize::from(*self.key.text() == *b"\r\n");
            self.may_have_line_feed = false;
        }
        let was_at_end = std::mem::replace(&mut self.is_at_end, stop == Stop::End);
        self.status = if self.is_at_end { "1,Device detected EOF".into() } else { Value::integer(0) };
        let is_final = was_at_end && !matches!(self.channel, Channel::Null)
            || self.settings.exception.as_ref().is_some_and(|code| !code.is_empty());
        if self.is_at_end && (is_final || scope.dialect == Dialect::ObjectScript) {
            return Err(code::IOEOF
                .because("READ went past the end of the input")
                .with_hint("$ZEOF is 1 once the end is reached"));
        }
        // The principal device's $X and $Y are those of its output.
        if !is_principal && matches!(stop, Stop::Terminator | Stop::End) {
            self.next_row(scope);
        } else if !is_principal {
            self.x += characters::count(&text.text(), self.unit(scope));
            if self.x >= self.settings.width {
                self.next_row(scope);
            }
        }
        let value = match (reading, [&text, &self.key].into_iter().find(|text| !text.is_empty())) {
            (Reading::Code, Some(text)) => {
                Value::integer((characters::decode(&text.text(), self.unit(scope)).0 % characters::STRAY).into())
            }
            (Reading::Code, None) => Value::integer(-1),
            _ => text.clone(),
        };
        Ok(Received { value, timed_out: stop == Stop::Timeout })
    }

    /// A line for a prompt to run, or `None` at the end of the input.
    pub fn read_command(&mut self, scope: &Scope) -> Result<Option<Value>> {
        self.flush(scope)?;
        let (line, stop) = self.read_record(usize::MAX, None, scope)?;
        Ok((stop != Stop::End).then_some(line))
    }

    fn read_record(&mut self, mut count: usize, deadline: Option<Instant>, scope: &Scope) -> Result<(Value, Stop)> {
        let (unit, is_fixed, is_file) =
            (self.unit(scope), self.settings.is_fixed, matches!(self.channel, Channel::File(_)));
        if is_fixed || is_file && self.settings.wraps {
            count = count.min(self.settings.width.saturating_sub(self.x).max(1));
        }
        let (mut searched, mut shortfall) = (0, None);
        let takes_any = unit != Unit::Byte && scope.dialect == Dialect::Gtm;
        loop {
            if self.consumed < self.inbox.len() && std::mem::take(&mut self.may_have_line_feed) {
                self.consumed += usize::from(self.inbox[self.consumed] == b'\n');
            }
            let rest = &self.inbox[self.consumed..];
            let rest = &rest[..rest.len().min(scope.max_string)];
            let terminator = (!is_fixed).then(|| find_line_end(rest, searched, takes_any)).flatten();
            // A file's next byte tells whether this CR has an LF. A pipe's may never come.
            let ends_in_return = terminator.as_ref().is_some_and(|places| rest[places.start..] == *b"\r");
            if ends_in_return && self.is_regular_file && shortfall.is_none() && rest.len() < scope.max_string {
                shortfall = self.fill(deadline, scope)?;
                continue;
            }
            let line_end = terminator.as_ref().map(|places| places.start);
            let line = &rest[..line_end.unwrap_or(rest.len())];
            let end = if count > line.len() {
                None
            } else {
                Some(characters::advance(line, 0, count, unit)).filter(|&(_, passed)| passed == count)
            };
            // The bytes so far may end in the middle of a character.
            let is_whole = |&end: &usize| {
                unit == Unit::Byte
                    || end < rest.len()
                    || rest[end - 1].is_ascii()
                    || shortfall.is_some()
                    || characters::previous(rest, end, unit).0 < characters::STRAY
            };
            let (length, stop) = match (end.map(|(end, _)| end).filter(is_whole), line_end, shortfall) {
                (Some(end), ..) => (end, Stop::Count),
                (_, Some(end), _) => (end, Stop::Terminator),
                _ if rest.len() == scope.max_string => (rest.len(), Stop::Count),
                (.., Some(Stop::End)) if !rest.is_empty() => (rest.len(), Stop::Count),
                (.., Some(stop)) => (rest.len(), stop),
                _ => {
                    searched = rest.len().saturating_sub(2);
                    shortfall = self.fill(deadline, scope)?;
                    continue;
                }
            };
            let text = &rest[..length];
            let value = Value::string(
                text.strip_suffix(b"\r").filter(|_| scope.dialect == Dialect::ObjectScript).unwrap_or(text),
            );
            let terminator = terminator.filter(|_| stop == Stop::Terminator).unwrap_or(length..length);
            self.key = Value::string(&rest[terminator.clone()]);
            self.may_have_line_feed = ends_in_return && stop == Stop::Terminator;
            self.consumed += terminator.end;
            return Ok((value, stop));
        }
    }

    /// Receives more, or tells why there is none.
    pub(super) fn fill(&mut self, deadline: Option<Instant>, scope: &Scope) -> Result<Option<Stop>> {
        self.inbox.drain(..std::mem::take(&mut self.consumed));
        let kept = self.inbox.len();
        self.inbox.resize(kept + BUFFER / 4, 0);
        let received = self.channel.receive(&mut self.inbox[kept..], deadline, scope.meter);
        self.inbox.truncate(kept + received.as_ref().ok().copied().flatten().unwrap_or(0));
        let is_first = std::mem::take(&mut self.is_at_start) && self.unit(scope) != Unit::Byte;
        if is_first && scope.dialect == Dialect::Gtm && self.inbox.starts_with(BYTE_ORDER_MARK) {
            self.inbox.drain(..BYTE_ORDER_MARK.len());
        }
        if let Some(encoding) = self.settings.encoding {
            let order = if encoding == Utf16::Little { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
            let mut decoded = String::with_capacity(BUFFER);
            // The room is ample, and a malformed unit is replaced, so there is no outcome to look at.
            let _ = self.decoder.get_or_insert_with(|| Box::new(order.new_decoder())).decode_to_string(
                &self.inbox[kept..],
                &mut decoded,
                false,
            );
            self.inbox.splice(kept.., decoded.into_bytes());
        }
        Ok(received?.map_or(Some(Stop::Timeout), |length| (length == 0).then_some(Stop::End)))
    }
}
