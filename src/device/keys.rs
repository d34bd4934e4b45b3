//! READ from a terminal, key by key. The terminal is raw only while a READ waits.

use std::time::Duration;

use super::receive::Stop;
use super::scope::Scope;
use super::stream::Device;
use crate::fault::Result;
use crate::mode::Unit;
use crate::system::clock::Instant;
use crate::system::terminal::Raw;
use crate::text::characters;
use crate::value::Value;

const END_OF_INPUT: u8 = 4;
const BACKSPACE: u8 = 8;
const ERASE_LINE: u8 = 21;
const ESCAPE: u8 = 0x1b;
const DELETE: u8 = 0x7f;
/// How long the rest of a character or an escape sequence may take to arrive.
const SEQUENCE_PATIENCE: Duration = Duration::from_millis(50);

fn is_whole_sequence(key: &[u8]) -> bool {
    match *key {
        [] | [_] | [_, b'[' | b'O'] => false,
        [.., last] => last >= b'@' || key.len() > 16,
    }
}

impl Device {
    fn next_byte(&mut self, deadline: Option<Instant>, scope: &Scope) -> Result<Result<u8, Stop>> {
        if self.consumed == self.inbox.len()
            && let Some(stop) = self.fill(deadline, scope)?
        {
            return Ok(Err(stop));
        }
        self.consumed += 1;
        Ok(self.inbox.get(self.consumed - 1).copied().ok_or(Stop::End))
    }

    fn starts_sequence(&self, first: u8) -> bool {
        first == ESCAPE && self.settings.takes_escapes
    }

    /// `first`, and the rest of the character or escape sequence that it starts.
    fn key_from(&mut self, first: u8, scope: &Scope) -> Result<Vec<u8>> {
        let is_sequence = self.starts_sequence(first);
        let length = if self.unit(scope) == Unit::Byte { 1 } else { first.leading_ones() as usize };
        let is_whole = |key: &[u8]| if is_sequence { is_whole_sequence(key) } else { key.len() >= length };
        let mut key = vec![first];
        while !is_whole(&key) {
            let deadline = Instant::now() + SEQUENCE_PATIENCE;
            let Ok(byte) = self.next_byte(Some(deadline), scope)? else { break };
            key.push(byte);
        }
        Ok(key)
    }

    fn is_terminator(&self, first: u8) -> bool {
        match &self.settings.terminators {
            Some(terminators) => terminators.text().contains(&first),
            None => matches!(first, b'\r' | b'\n'),
        }
    }

    /// Takes the echo of these keys off the screen.
    fn erase(&mut self, keys: &[Vec<u8>], scope: &Scope) -> Result<()> {
        let columns = if self.settings.echoes { characters::columns(&keys.concat(), self.unit(scope)) } else { 0 };
        self.x = self.x.saturating_sub(columns);
        self.put(&b"\x08 \x08".repeat(columns), scope)
    }

    pub(super) fn read_keys(
        &mut self,
        count: usize,
        is_code: bool,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<(Value, Stop)> {
        let _raw = Raw::enter(self.settings.takes_interrupts);
        let most = count.min(scope.max_string / 4);
        let mut keys: Vec<Vec<u8>> = Vec::new();
        let stop = loop {
            self.flush(scope)?;
            if keys.len() >= most {
                break Stop::Count;
            }
            let first = match self.next_byte(deadline, scope)? {
                Ok(END_OF_INPUT) if keys.is_empty() && !is_code => break Stop::End,
                Ok(byte) if self.settings.converts => byte.to_ascii_uppercase(),
                Ok(byte) => byte,
                Err(stop) => break stop,
            };
            let key = self.key_from(first, scope)?;
            if self.is_terminator(first) || self.starts_sequence(first) {
                self.key = key.into();
                break Stop::Terminator;
            }
            if matches!(first, BACKSPACE | DELETE | ERASE_LINE) && !is_code {
                let kept = if first == ERASE_LINE { 0 } else { keys.len().saturating_sub(1) };
                self.erase(&keys.split_off(kept), scope)?;
                continue;
            }
            if self.settings.echoes && !first.is_ascii_control() {
                self.write(&key, false, scope)?;
            }
            keys.push(key);
        };
        Ok((keys.concat().into(), stop))
    }
}
