//! Filling a device's inbox from its channel, as UTF-8 whatever the encoding.

use super::scope::Scope;
use super::stream::{BUFFER, BYTE_ORDER_MARK, Device};
use crate::fault::Result;
use crate::mode::{Dialect, Unit};
use crate::system::clock::Instant;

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
            encoding.decode_more(&mut self.decoder, &mut self.inbox, kept);
        }
        Ok(match received? {
            None => Some(Stop::Timeout),
            Some(0) => Some(Stop::End),
            Some(_) => None,
        })
    }
}
