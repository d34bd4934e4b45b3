//! The console as a terminal: UTF-8 both ways whatever its code page, and keys as the bytes that a VT100 sends.

use std::collections::VecDeque;
use std::io;
use std::ptr::null;
use std::sync::{Mutex, MutexGuard, PoisonError};

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::Console::{
    ENABLE_ECHO_INPUT, ENABLE_LINE_INPUT, FlushConsoleInputBuffer, GetConsoleMode, GetNumberOfConsoleInputEvents,
    INPUT_RECORD, KEY_EVENT, KEY_EVENT_RECORD, PeekConsoleInputW, ReadConsoleInputW, ReadConsoleW, WriteConsoleW,
};

use super::check;

/// What Backspace is passed on as.
pub const ERASE: u8 = 0x7f;
const BACKSPACE_KEY: u16 = 0x08;
const CTRL_Z: u16 = 0x1a;
/// The most units or events for one call.
const CHUNK: usize = 4096;

/// The keys that have no character, by their virtual codes.
#[rustfmt::skip]
const SEQUENCES: [(u16, &str); 22] = [
    (0x21, "[5~"), (0x22, "[6~"), (0x23, "[F"), (0x24, "[H"), (0x25, "[D"), (0x26, "[A"), (0x27, "[C"), (0x28, "[B"),
    (0x2d, "[2~"), (0x2e, "[3~"), (0x70, "OP"), (0x71, "OQ"), (0x72, "OR"), (0x73, "OS"), (0x74, "[15~"),
    (0x75, "[17~"), (0x76, "[18~"), (0x77, "[19~"), (0x78, "[20~"), (0x79, "[21~"), (0x7a, "[23~"), (0x7b, "[24~"),
];

/// What has been taken from the console, and not yet read. A process has one console.
static TYPED: Mutex<Typed> = Mutex::new(Typed { bytes: VecDeque::new(), first_half: None });
/// The start of a character that the next write may finish.
static UNFINISHED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

#[derive(Default)]
struct Typed {
    bytes: VecDeque<u8>,
    /// Of a surrogate pair.
    first_half: Option<u16>,
}

impl Typed {
    fn add_unit(&mut self, unit: u16) {
        if (0xd800..0xdc00).contains(&unit) {
            self.first_half = Some(unit);
            return;
        }
        for character in char::decode_utf16(self.first_half.take().into_iter().chain([unit])) {
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            self.bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
    }

    fn add_key(&mut self, code: u16, unit: u16) {
        if code == BACKSPACE_KEY {
            self.bytes.push_back(ERASE);
        } else if unit != 0 {
            self.add_unit(unit);
        } else if let Some((_, sequence)) = SEQUENCES.iter().find(|(known, _)| *known == code) {
            self.bytes.push_back(0x1b);
            self.bytes.extend(sequence.bytes());
        }
    }

    /// Waits for an event, which may be no key.
    fn take_event(&mut self, console: HANDLE) -> io::Result<()> {
        let (mut event, mut count) = (INPUT_RECORD::default(), 0);
        // SAFETY: there is room for one event.
        check(unsafe { ReadConsoleInputW(console, &mut event, 1, &mut count) })?;
        if let Some((key, unit)) = pressed(&event) {
            for _ in 0..key.wRepeatCount.max(1) {
                self.add_key(key.wVirtualKeyCode, unit);
            }
        }
        Ok(())
    }

    /// Waits for a line, which the console lets its user edit. Ctrl-Z at its start is the end of the input.
    fn take_line(&mut self, console: HANDLE) -> io::Result<()> {
        let (mut units, mut count) = ([0; CHUNK], 0);
        // SAFETY: there is room for so many units.
        check(unsafe { ReadConsoleW(console, units.as_mut_ptr().cast(), CHUNK as u32, &mut count, null()) })?;
        if count == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        if units[0] != CTRL_Z {
            for &unit in units[..count as usize].iter().filter(|&&unit| unit != u16::from(b'\r')) {
                self.add_unit(unit);
            }
        }
        Ok(())
    }
}

fn locked<T>(state: &Mutex<T>) -> MutexGuard<'_, T> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The key that went down, and its character.
fn pressed(event: &INPUT_RECORD) -> Option<(KEY_EVENT_RECORD, u16)> {
    const ALT_KEY: u16 = 0x12;
    // SAFETY: each member of these unions is made of integers.
    let (key, unit) = unsafe { (event.Event.KeyEvent, event.Event.KeyEvent.uChar.UnicodeChar) };
    // A character that is typed by its number, or pasted and not on the keyboard, comes when Alt goes up.
    let counts = key.bKeyDown != 0 || key.wVirtualKeyCode == ALT_KEY && unit != 0;
    (u32::from(event.EventType) == KEY_EVENT && counts).then_some((key, unit))
}

/// `None` if this is no console.
pub fn mode(handle: HANDLE) -> Option<u32> {
    let mut mode = 0;
    // SAFETY: the call refuses what is no console.
    check(unsafe { GetConsoleMode(handle, &mut mode) }).ok().map(|()| mode)
}

fn count_events(console: HANDLE) -> io::Result<u32> {
    let mut count = 0;
    // SAFETY: the call refuses what is no console.
    check(unsafe { GetNumberOfConsoleInputEvents(console, &mut count) }).map(|()| count)
}

/// Whether [`read`] has something to give. The console echoes only during a read, so then a line's first key will do.
pub fn has_input(console: HANDLE, mode: u32) -> io::Result<bool> {
    let mut typed = locked(&TYPED);
    if mode & ENABLE_LINE_INPUT == 0 {
        while typed.bytes.is_empty() && count_events(console)? > 0 {
            typed.take_event(console)?;
        }
        return Ok(!typed.bytes.is_empty());
    }
    if !typed.bytes.is_empty() {
        return Ok(true);
    }
    let (mut events, mut count) = (vec![INPUT_RECORD::default(); count_events(console)?.max(1) as usize], 0);
    // SAFETY: there is room for so many events.
    check(unsafe { PeekConsoleInputW(console, events.as_mut_ptr(), events.len() as u32, &mut count) })?;
    let mut units = events[..count as usize].iter().filter_map(pressed).map(|(_, unit)| unit);
    Ok(units.any(|unit| unit == u16::from(b'\r') || unit != 0 && mode & ENABLE_ECHO_INPUT != 0))
}

pub fn read(console: HANDLE, mode: u32, buffer: &mut [u8]) -> io::Result<usize> {
    let mut typed = locked(&TYPED);
    if mode & ENABLE_LINE_INPUT == 0 {
        while typed.bytes.is_empty() {
            typed.take_event(console)?;
        }
    } else if typed.bytes.is_empty() {
        typed.take_line(console)?;
    }
    io::Read::read(&mut typed.bytes, buffer)
}

pub fn discard_input(console: HANDLE) {
    *locked(&TYPED) = Typed::default();
    // SAFETY: the call refuses what is no console.
    unsafe { FlushConsoleInputBuffer(console) };
}

/// A byte that is not UTF-8 becomes U+FFFD.
fn decode(unfinished: &mut Vec<u8>, bytes: &[u8]) -> Vec<u16> {
    let text = [&std::mem::take(unfinished)[..], bytes].concat();
    let mut units = Vec::new();
    let mut chunks = text.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        units.extend(chunk.valid().encode_utf16());
        match str::from_utf8(chunk.invalid()) {
            Ok(_) => {}
            Err(error) if error.error_len().is_none() && chunks.peek().is_none() => unfinished.extend(chunk.invalid()),
            Err(_) => units.push(0xfffd),
        }
    }
    units
}

pub fn write(console: HANDLE, bytes: &[u8]) -> io::Result<()> {
    let units = decode(&mut locked(&UNFINISHED), bytes);
    let mut rest = &units[..];
    while !rest.is_empty() {
        let splits_pair = rest.get(CHUNK).is_some_and(|unit| (0xdc00..0xe000).contains(unit));
        let (length, mut count) = (rest.len().min(CHUNK) + usize::from(splits_pair), 0);
        // SAFETY: there are so many units.
        check(unsafe { WriteConsoleW(console, rest.as_ptr().cast(), length as u32, &mut count, null()) })?;
        if count == 0 {
            return Err(io::ErrorKind::WriteZero.into());
        }
        rest = &rest[count as usize..];
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_may_be_written_in_parts() {
        let unfinished = &mut Vec::new();
        assert_eq!(decode(unfinished, b"a\xe2\x82"), [0x61]);
        assert_eq!(decode(unfinished, b"\xac\xffb\xc3"), [0x20ac, 0xfffd, 0x62]);
        assert_eq!(decode(unfinished, b"c"), [0xfffd, 0x63]);
    }

    #[test]
    fn keys_come_as_a_terminal_sends_them() {
        let mut typed = Typed::default();
        for (code, unit) in [(0x26, 0), (0x10, 0), (0x08, 8), (0, 0xd83d), (0, 0xde00), (0x0d, 13)] {
            typed.add_key(code, unit);
        }
        assert_eq!(typed.bytes, "\x1b[A\x7f😀\r".as_bytes());
    }
}
