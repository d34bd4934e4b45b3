//! READ from a socket: up to a delimiter, a count, a silence, a timeout or the end.
//!
//! Nothing leaves the inbox until the READ is over, so one that a limit or an interrupt ends can be run again.

use std::io;
use std::ops::Range;
use std::time::Duration;

use super::single::Socket;
use crate::device::scope::Scope;
use crate::fault::Result;
use crate::mode::Unit;
use crate::system::clock::Instant;
use crate::system::errors;
use crate::system::sockets::Ready;
use crate::text::characters;
use crate::text::encoding::Utf16;
use crate::value::Value;

/// The silence that ends a READ with no delimiter and no count, unless MOREREADTIME gives another.
const QUIET: Duration = Duration::from_millis(10);

pub struct Request {
    /// In characters, with those of a delimiter.
    pub count: Option<usize>,
    pub unit: Unit,
    pub encoding: Option<Utf16>,
    pub deadline: Option<Instant>,
}

/// Why a READ ended.
pub enum Ending {
    Delimiter(Value),
    /// It has its count, or all that has come for now.
    Enough,
    Timeout,
    /// The other end has gone.
    Lost(io::Error),
}

/// The delimiter that ends first, after `searched`; of two that end together, the one that was given first.
fn find_delimiter(text: &[u8], searched: usize, delimiters: &[Vec<u8>]) -> Option<Range<usize>> {
    if delimiters.is_empty() {
        return None;
    }
    for end in searched + 1..=text.len() {
        for delimiter in delimiters {
            if delimiter.last() == Some(&text[end - 1]) && text[..end].ends_with(delimiter) {
                return Some(end - delimiter.len()..end);
            }
        }
    }
    None
}

/// Without a character at the end whose other bytes are still to come.
fn whole_characters(text: &[u8], unit: Unit) -> &[u8] {
    if unit == Unit::Byte {
        return text;
    }
    for start in text.len().saturating_sub(3)..text.len() {
        if str::from_utf8(&text[start..]).is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none()) {
            return &text[..start];
        }
    }
    text
}

impl Socket {
    pub fn read(&mut self, request: &Request, scope: &Scope) -> Result<(Value, Ending)> {
        self.ready = Ready::default();
        let mut searched = 0;
        // Why no more will come, once that is known.
        let mut shortfall = None;
        loop {
            if !self.has_been_read && request.unit != Unit::Byte && self.unread().starts_with("\u{feff}".as_bytes()) {
                self.consumed += "\u{feff}".len();
                self.has_been_read = true;
            }
            let unread = self.unread();
            let mut is_full = unread.len() >= scope.max_string;
            let mut text = &unread[..unread.len().min(scope.max_string)];
            if !matches!(shortfall, Some(Ending::Lost(_))) {
                text = whole_characters(text, request.unit);
            }
            if let Some(count) = request.count
                && count <= text.len()
            {
                let (end, passed) = characters::advance(text, 0, count, request.unit);
                is_full |= passed == count;
                text = &text[..end];
            }
            scope.meter.charge(text.len().saturating_sub(searched) / 4096);
            let (places, ending) = match find_delimiter(text, searched, &self.options.delimiters) {
                Some(places) => (places.clone(), Ending::Delimiter(Value::string(&text[places]))),
                None if is_full => (text.len()..text.len(), Ending::Enough),
                None if let Some(ending) = shortfall => (text.len()..text.len(), ending),
                None => {
                    searched = text.len();
                    shortfall = self.receive_more(request, searched > 0, scope)?;
                    continue;
                }
            };
            let value = Value::string(&text[..places.start]);
            self.consumed += places.end;
            self.has_been_read |= places.end > 0;
            return Ok((value, ending));
        }
    }

    /// Receives more, or tells why the READ must do without.
    fn receive_more(&mut self, request: &Request, has_some: bool, scope: &Scope) -> Result<Option<Ending>> {
        let mut limit = (request.deadline, Ending::Timeout);
        if has_some && request.count.is_none() && self.options.delimiters.is_empty() {
            let silence = Instant::now() + self.options.quiet.unwrap_or(QUIET);
            if request.deadline.is_none_or(|deadline| silence < deadline) {
                limit = (Some(silence), Ending::Enough);
            }
        }
        Ok(match self.fill(limit.0, scope.meter)? {
            None => Some(limit.1),
            // GT.M has the same words for an orderly end.
            Some(Ok(0)) => Some(Ending::Lost(errors::connection_reset())),
            Some(Err(error)) => Some(Ending::Lost(error)),
            Some(Ok(count)) => {
                if let Some(encoding) = request.encoding {
                    let start = self.inbox.len() - count;
                    encoding.decode_more(&mut self.decoder, &mut self.inbox, start);
                }
                None
            }
        })
    }
}
