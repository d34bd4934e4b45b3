//! Filling a device's inbox from its channel, as UTF-8 whatever the encoding.

use super::scope::Scope;
use super::stream::{BUFFER, BYTE_ORDER_MARK, Device};
use crate::fault::Result;
use crate::mode::{Dialect, Unit};
use crate::system::clock::Instant;
use crate::text::encoding::Utf16;

/// Why a read stopped.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Stop {
    Terminator,
    Count,
    End,
    Timeout,
}

impl Device {
    /// Receives more, or tells why there is none.
    pub(super) fn fill(&mut self, deadline: Option<Instant>, scope: &Scope) -> Result<Option<Stop>> {
        self.inbox.drain(..self.consumed);
        self.consumed = 0;
        let kept = self.inbox.len();
        self.inbox.resize(kept + BUFFER / 4, 0);
        let received = self.channel.receive(&mut self.inbox[kept..], deadline, scope.meter);
        let count = if let Ok(Some(count)) = received { count } else { 0 };
        self.inbox.truncate(kept + count);
        if self.is_at_start {
            self.is_at_start = false;
            let skips_mark = self.unit(scope) != Unit::Byte && scope.dialect == Dialect::Gtm;
            if skips_mark && self.inbox.starts_with(BYTE_ORDER_MARK) {
                self.inbox.drain(..BYTE_ORDER_MARK.len());
            }
        }
        if let Some(encoding) = self.settings.encoding {
            self.decode_from(kept, encoding);
        }
        Ok(match received? {
            None => Some(Stop::Timeout),
            Some(0) => Some(Stop::End),
            Some(_) => None,
        })
    }

    fn decode_from(&mut self, start: usize, encoding: Utf16) {
        let order = if encoding == Utf16::Little { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
        let decoder = self.decoder.get_or_insert_with(|| Box::new(order.new_decoder()));
        let mut decoded = String::with_capacity(BUFFER);
        // The room is ample, and a malformed unit is replaced, so there is no outcome to look at.
        let _ = decoder.decode_to_string(&self.inbox[start..], &mut decoded, false);
        self.inbox.splice(start.., decoded.into_bytes());
    }
}
