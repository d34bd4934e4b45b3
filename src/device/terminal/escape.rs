//! Where an escape sequence ends, by ECMA-48 and the VT100's keypad.

pub const ESCAPE: u8 = 0x1b;

/// How far a sequence has come.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Sequence {
    /// Just after the ESC.
    Begun,
    /// Among the numbers after `ESC [`.
    Parameters,
    /// Before a last character from `@` on.
    BeforeLetter,
    /// Before one from `0` on.
    BeforeAny,
    Whole,
    Malformed,
}

impl Sequence {
    pub fn after(self, byte: u8) -> Sequence {
        use Sequence::*;
        match (self, byte) {
            (Begun, b'[') | (Parameters, b'0'..=b'?') => Parameters,
            (Begun, b'O') | (Parameters | BeforeLetter, b' '..=b'/') => BeforeLetter,
            (Begun, b';' | b'?') | (Begun | BeforeAny, b' '..=b'/') => BeforeAny,
            (Begun | BeforeAny, b'0'..=b'~') | (Parameters | BeforeLetter, b'@'..=b'~') => Whole,
            _ => Malformed,
        }
    }

    pub fn has_ended(self) -> bool {
        matches!(self, Sequence::Whole | Sequence::Malformed)
    }
}
