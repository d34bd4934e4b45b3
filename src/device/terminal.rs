//! READ from a terminal, key by key. The terminal is raw only while a READ waits.

use std::time::{Duration, Instant};

use rustix::stdio::stdin;
use rustix::termios::{InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr};

use super::read::Stop;
use super::{Device, Scope};
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::characters;
use crate::value::Value;

const ESCAPE: u8 = 0x1b;
const END_OF_INPUT: u8 = 4;
const ERASE_LINE: u8 = 21;
/// How long the rest of a character or an escape sequence may take to arrive.
const SEQUENCE_PATIENCE: Duration = Duration::from_millis(50);

/// Gives the terminal its settings back when dropped.
struct Raw(Termios);

impl Raw {
    fn enter(takes_interrupts: bool) -> Option<Raw> {
        let saved = tcgetattr(stdin()).ok()?;
        let mut raw = saved.clone();
        raw.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO);
        raw.local_modes.set(LocalModes::ISIG, takes_interrupts);
        raw.input_modes.remove(InputModes::ICRNL);
        (raw.special_codes[SpecialCodeIndex::VMIN], raw.special_codes[SpecialCodeIndex::VTIME]) = (1, 0);
        tcsetattr(stdin(), OptionalActions::Now, &raw).ok().map(|()| Raw(saved))
    }
}

impl Drop for Raw {
    fn drop(&mut self) {
        // A terminal that has gone needs no settings.
        let _ = tcsetattr(stdin(), OptionalActions::Now, &self.0);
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

    /// `first`, and the rest of the character or escape sequence that it starts.
    fn key_from(&mut self, first: u8, scope: &Scope) -> Result<Vec<u8>> {
        let (mut key, is_sequence) = (vec![first], first == ESCAPE && self.settings.takes_escapes);
        let length = if self.unit(scope) == Unit::Byte { 1 } else { first.leading_ones() as usize };
        loop {
            let is_complete = match key[..] {
                [_] | [_, b'[' | b'O'] if is_sequence => false,
                [.., last] if is_sequence => last >= b'@' || key.len() > 16,
                _ => key.len() >= length,
            };
            match if is_complete {
                Err(Stop::Count)
            } else {
                self.next_byte(Some(Instant::now() + SEQUENCE_PATIENCE), scope)?
            } {
                Ok(byte) => key.push(byte),
                Err(_) => return Ok(key),
            }
        }
    }

    pub(super) fn read_keys(
        &mut self,
        count: usize,
        is_code: bool,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<(Value, Stop)> {
        let (_raw, unit, mut keys) =
            (Raw::enter(self.settings.takes_interrupts), self.unit(scope), Vec::<Vec<u8>>::new());
        let stop = loop {
            self.flush(scope)?;
            let first = match if keys.len() < count.min(scope.max_string / 4) {
                self.next_byte(deadline, scope)?
            } else {
                Err(Stop::Count)
            } {
                Ok(END_OF_INPUT) if keys.is_empty() && !is_code => break Stop::End,
                Ok(byte) if self.settings.converts => byte.to_ascii_uppercase(),
                Ok(byte) => byte,
                Err(stop) => break stop,
            };
            let key = self.key_from(first, scope)?;
            let ends = self
                .settings
                .terminators
                .as_ref()
                .map_or(matches!(first, b'\r' | b'\n'), |all| all.text().contains(&first));
            if ends || first == ESCAPE && self.settings.takes_escapes {
                self.key = key.into();
                break Stop::Terminator;
            }
            if matches!(first, 8 | 127 | ERASE_LINE) && !is_code {
                let erased = keys.split_off(if first == ERASE_LINE { 0 } else { keys.len().saturating_sub(1) });
                let columns = if self.settings.echoes { characters::columns(&erased.concat(), unit) } else { 0 };
                self.x = self.x.saturating_sub(columns);
                self.put(&b"\x08 \x08".repeat(columns), scope)?;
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
