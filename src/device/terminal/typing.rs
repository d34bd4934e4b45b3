//! One READ from a terminal: what each byte does to it. It can be left between any two, and taken up again.

use super::escape::{ESCAPE, Sequence};
use super::line::Line;
use super::options::{CTRL_C, Options};
use crate::meter::CtrlC;
use crate::mode::Unit;
use crate::text::characters;

const CTRL_A: u32 = 1;
const CTRL_B: u32 = 2;
const CTRL_D: u32 = 4;
const CTRL_E: u32 = 5;
const CTRL_F: u32 = 6;
const BACKSPACE: u32 = 8;
const CTRL_K: u32 = 11;
const CTRL_U: u32 = 21;
const DELETE: u32 = 0x7f;
const BYTE_ORDER_MARK: u32 = 0xfeff;
const DELETE_KEY: &[u8] = b"\x1b[3~";
/// The most that `$ZB` holds.
const LONGEST_SEQUENCE: usize = 15;

/// What has ended a READ.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Ending {
    Count,
    /// These two leave their bytes in [`Typing::key`].
    Terminator,
    MalformedSequence,
    Trap(u32),
    EndOfInput,
    Timeout,
}

pub struct Typing {
    pub line: Line,
    /// The bytes so far of a character or an escape sequence.
    pub key: Vec<u8>,
    sequence: Option<Sequence>,
    /// The most characters, or `None` for `READ *`.
    count: Option<usize>,
    pub is_editing: bool,
    pub is_shown: bool,
    inserts: bool,
}

fn upper_case(code: u32, unit: Unit) -> u32 {
    let Some(character) = char::from_u32(code) else { return code };
    let mut upper = character.to_uppercase();
    match upper.next() {
        Some(only) if upper.next().is_none() && (unit != Unit::Byte || character.is_ascii()) => only.into(),
        _ => code,
    }
}

impl Typing {
    pub fn new(line: Line, count: Option<usize>, options: &Options) -> Typing {
        let is_editing = count.is_some() && options.is_editing();
        let (is_shown, inserts) = (options.echoes, options.inserts);
        Typing { line, key: Vec::new(), sequence: None, count, is_editing, is_shown, inserts }
    }

    /// Whether the two ask for the same, so that one may go on from the other.
    pub fn is_like(&self, other: &Typing) -> bool {
        (self.count, self.is_editing, self.is_shown) == (other.count, other.is_editing, other.is_shown)
    }

    /// Goes on from a READ that was begun elsewhere on the screen.
    pub fn take_over(&mut self, earlier: Typing) {
        self.line.wrap();
        self.line.splice(0, earlier.line.codes());
        self.key = earlier.key;
        self.sequence = earlier.sequence;
    }

    pub fn take_echo(&mut self) -> Vec<u8> {
        let echo = std::mem::take(&mut self.line.echo);
        if self.is_shown { echo } else { Vec::new() }
    }

    pub fn is_fresh(&self) -> bool {
        self.key.is_empty() && self.line.codes().is_empty()
    }

    /// `recalled` is what the arrow up or down brings back.
    pub fn take(&mut self, byte: u8, options: &Options, recalled: &[u32]) -> Option<Ending> {
        if self.count.is_some() {
            self.line.wrap();
        }
        self.key.push(byte);
        let ending = match self.sequence {
            _ if options.is_trapped(byte.into()) => Some(Ending::Trap(byte.into())),
            Some(sequence) => self.continue_sequence(sequence.after(byte), options, recalled),
            None => self.continue_character(options, recalled),
        };
        ending.or(self.fullness())
    }

    fn fullness(&self) -> Option<Ending> {
        (self.line.codes().len() >= self.count.unwrap_or(1)).then_some(Ending::Count)
    }

    fn continue_character(&mut self, options: &Options, recalled: &[u32]) -> Option<Ending> {
        let unit = self.line.unit();
        if unit != Unit::Byte && str::from_utf8(&self.key).is_err_and(|error| error.error_len().is_none()) {
            return None;
        }
        if self.key == [ESCAPE] && (options.takes_escapes || self.is_editing) {
            self.sequence = Some(Sequence::Begun);
            return None;
        }
        let (mut code, length) = characters::decode(&self.key, unit);
        // A stray byte is a character by itself, and what came after it starts afresh.
        let rest = self.key.split_off(length);
        if options.converts {
            code = upper_case(code, unit);
        }
        let ending = self.take_character(code, options);
        self.key.clear();
        if ending == Some(Ending::Terminator) {
            characters::push(&mut self.key, code, unit);
        }
        ending.or(self.fullness()).or_else(|| rest.into_iter().find_map(|byte| self.take(byte, options, recalled)))
    }

    fn take_character(&mut self, code: u32, options: &Options) -> Option<Ending> {
        let is_empty = self.line.codes().is_empty();
        if code == CTRL_C && options.ctrl_c() == CtrlC::Ignored || code == BYTE_ORDER_MARK && is_empty {
            return None;
        }
        if self.is_editing && self.edit(code) {
            return None;
        }
        if options.is_terminator(code, self.line.unit()) {
            return Some(Ending::Terminator);
        }
        let has_meanings = self.count.is_some() && !options.passes_through;
        // A READ of one character has nothing to erase, so there it is GT.M's one key alone that is not data.
        let has_room = self.count != Some(1);
        let is_erase = options.erase_key.map(u32::from) == Some(code)
            || matches!(code, BACKSPACE | DELETE) && (has_room || options.empty_terminates);
        match code {
            _ if !has_meanings => self.line.push(code),
            _ if is_erase && is_empty && options.empty_terminates => return Some(Ending::Terminator),
            _ if is_erase => self.erase(),
            CTRL_U if has_room => self.line.clear(self.is_shown),
            CTRL_D if is_empty => return Some(Ending::EndOfInput),
            _ if self.is_editing => self.insert(code),
            _ => self.line.push(code),
        }
        None
    }

    fn erase(&mut self) {
        if !self.is_editing {
            self.line.pop(self.is_shown);
        } else if let Some(before) = self.line.point().checked_sub(1) {
            self.line.move_to(before);
            self.line.replace(1, &[]);
        }
    }

    fn insert(&mut self, code: u32) {
        self.line.replace(if self.inserts { 0 } else { 1 }, &[code]);
        self.line.move_to(self.line.point() + 1);
    }

    /// Tells whether the character is one of EDITING's.
    fn edit(&mut self, code: u32) -> bool {
        let line = &mut self.line;
        match code {
            CTRL_A => line.move_to(0),
            CTRL_B => line.move_to(line.point().saturating_sub(1)),
            CTRL_D if !line.codes().is_empty() => line.replace(1, &[]),
            CTRL_E => line.move_to(usize::MAX),
            CTRL_F => line.move_to(line.point() + 1),
            CTRL_K => line.replace(usize::MAX, &[]),
            CTRL_U => line.set(&[]),
            _ => return false,
        }
        true
    }

    fn continue_sequence(&mut self, sequence: Sequence, options: &Options, recalled: &[u32]) -> Option<Ending> {
        if !sequence.has_ended() && self.key.len() <= LONGEST_SEQUENCE {
            self.sequence = Some(sequence);
            return None;
        }
        self.sequence = None;
        if sequence != Sequence::Whole || self.key.len() > LONGEST_SEQUENCE {
            self.key.truncate(LONGEST_SEQUENCE);
            return Some(Ending::MalformedSequence);
        }
        if self.key == DELETE_KEY && options.empty_terminates && self.line.codes().is_empty() {
            return Some(Ending::Terminator);
        }
        let is_used = self.is_editing && self.edit_by_sequence(recalled);
        if !is_used && options.takes_escapes {
            return Some(Ending::Terminator);
        }
        self.key.clear();
        None
    }

    /// Tells whether the sequence is that of one of EDITING's keys.
    fn edit_by_sequence(&mut self, recalled: &[u32]) -> bool {
        match self.key[1..] {
            [b'O' | b'[', b'A' | b'B'] => self.line.set(&recalled[..recalled.len().min(self.count.unwrap_or(1))]),
            [b'O' | b'[', b'C'] => return self.edit(CTRL_F),
            [b'O' | b'[', b'D'] => return self.edit(CTRL_B),
            [b'[', b'2', b'~'] => self.inserts = !self.inserts,
            [b'[', b'3', b'~'] => self.line.replace(1, &[]),
            _ => return false,
        }
        true
    }
}
