//! READ from a file or a pipe: up to a line's end, or so many characters.

use std::ops::Range;

use bstr::ByteSlice;

use super::channel::Channel;
use super::receive::Stop;
use super::scope::Scope;
use super::stream::Device;
use crate::fault::Result;
use crate::mode::{Dialect, Unit};
use crate::system::clock::Instant;
use crate::system::streams::LINES_END_IN_CR_LF;
use crate::text::characters;
use crate::value::Value;

/// Where the first line end is. In UTF-8, GT.M takes each of Unicode's for one.
fn find_line_end(text: &[u8], from: usize, takes_any: bool) -> Option<Range<usize>> {
    let line_feed = memchr::memchr(b'\n', &text[from..]).map(|offset| from + offset);
    if takes_any {
        for start in from..line_feed.unwrap_or(text.len()) {
            match text[start..] {
                [b'\r', b'\n', ..] | [0xc2, 0x85, ..] => return Some(start..start + 2),
                [b'\r' | 0x0c, ..] => return Some(start..start + 1),
                [0xe2, 0x80, 0xa8 | 0xa9, ..] => return Some(start..start + 3),
                _ => {}
            }
        }
    }
    line_feed.map(|start| start..start + 1)
}

/// The same for a script's own terminators. If they have a CR and an LF, those together are one.
fn find_any(text: &[u8], from: usize, terminators: &[u8]) -> Option<Range<usize>> {
    let start = from + text[from..].find_byteset(terminators)?;
    let is_pair = text[start..].starts_with(b"\r\n") && terminators.contains(&b'\n');
    Some(start..start + 1 + usize::from(is_pair))
}

/// The offset after `count` characters, if the line has so many.
fn end_of_count(line: &[u8], count: usize, unit: Unit) -> Option<usize> {
    if count > line.len() {
        return None;
    }
    let (end, passed) = characters::advance(line, 0, count, unit);
    (passed == count).then_some(end)
}

/// Whether the bytes so far may stop at `end`, in the middle of a character.
fn may_be_unfinished(text: &[u8], end: usize, unit: Unit) -> bool {
    unit != Unit::Byte
        && end == text.len()
        && !text[end - 1].is_ascii()
        && characters::previous(text, end, unit).0 >= characters::STRAY
}

impl Device {
    pub(super) fn read_record(
        &mut self,
        mut count: usize,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<(Value, Stop)> {
        let unit = self.unit(scope);
        let is_fixed = self.settings.is_fixed;
        if is_fixed || self.settings.wraps && matches!(self.channel, Channel::File(_)) {
            count = count.min(self.settings.width.saturating_sub(self.x).max(1));
        }
        let takes_any = unit != Unit::Byte && scope.dialect == Dialect::Gtm;
        let mut searched = 0;
        // Why no more will come, once that is known.
        let mut shortfall = None;
        loop {
            self.skip_late_line_feed();
            let rest = &self.inbox[self.consumed..];
            let rest = &rest[..rest.len().min(scope.max_string)];
            let terminator = match &*self.settings.terminators {
                _ if is_fixed || self.settings.is_undefined => None,
                [] if scope.dialect == Dialect::ObjectScript && self.is_regular_file => {
                    find_any(rest, searched, b"\r\n\x0c")
                }
                [] => find_line_end(rest, searched, takes_any),
                bytes => find_any(rest, searched, bytes),
            };
            // A file's next byte tells whether this CR has an LF. A pipe's may never come.
            let ends_in_return = terminator.as_ref().is_some_and(|places| rest[places.start..] == *b"\r");
            if ends_in_return && self.is_regular_file && shortfall.is_none() && rest.len() < scope.max_string {
                shortfall = self.fill(deadline, scope)?;
                continue;
            }
            let line = &rest[..terminator.as_ref().map_or(rest.len(), |places| places.start)];
            // `ending` follows the value: it is the terminator, or empty.
            let (ending, stop) = if let Some(end) = end_of_count(line, count, unit)
                && (shortfall.is_some() || !may_be_unfinished(rest, end, unit))
            {
                (end..end, Stop::Count)
            } else if let Some(terminator) = terminator {
                (terminator, Stop::Terminator)
            } else if rest.len() == scope.max_string || shortfall == Some(Stop::End) && !rest.is_empty() {
                (rest.len()..rest.len(), Stop::Count)
            } else if let Some(stop) = shortfall {
                (rest.len()..rest.len(), stop)
            } else {
                searched = rest.len().saturating_sub(2);
                shortfall = self.fill(deadline, scope)?;
                continue;
            };
            let mut text = &rest[..ending.start];
            if (scope.dialect == Dialect::ObjectScript || LINES_END_IN_CR_LF) && rest[ending.clone()] == *b"\n" {
                text = text.strip_suffix(b"\r").unwrap_or(text);
            }
            let value = Value::string(text);
            self.key = Value::string(&rest[ending.clone()]);
            self.may_have_line_feed = ends_in_return && stop == Stop::Terminator;
            self.consumed += ending.end;
            return Ok((value, stop));
        }
    }

    /// Passes over the LF of a CR that has ended the last line.
    fn skip_late_line_feed(&mut self) {
        if self.may_have_line_feed
            && let Some(&next) = self.inbox.get(self.consumed)
        {
            self.may_have_line_feed = false;
            if next == b'\n' {
                self.consumed += 1;
            }
        }
    }
}
