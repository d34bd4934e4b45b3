//! FILTER: what control characters and escape sequences in the output do to `$X` and `$Y`.

use bstr::BStr;

use super::escape::{ESCAPE, Sequence};
use crate::fault::{Result, code};

#[derive(Clone, Copy, Default)]
pub struct Filter {
    follows_characters: bool,
    skips_escapes: bool,
    /// One may span several WRITEs.
    sequence: Option<Sequence>,
}

/// What a character does to the cursor.
pub enum Movement {
    Forward,
    None,
    Back,
    Down,
    ToMargin,
    Home,
}

impl Filter {
    pub fn set(&mut self, word: &[u8]) -> Result<()> {
        let upper = word.to_ascii_uppercase();
        let name = upper.strip_prefix(b"NO").unwrap_or(&upper);
        let is_on = name.len() == upper.len();
        if name.starts_with(b"CHAR") {
            self.follows_characters = is_on;
        } else if name.starts_with(b"ESC") {
            self.skips_escapes = is_on;
            self.sequence = None;
        } else {
            let message = format!("FILTER takes [NO]CHARACTERS or [NO]ESCAPE, not {}", BStr::new(word));
            return Err(code::TTINVFILTER.because(message));
        }
        Ok(())
    }

    pub fn is_on(&self) -> bool {
        self.follows_characters || self.skips_escapes
    }

    pub fn is_within_sequence(&self) -> bool {
        self.sequence.is_some()
    }

    /// Of the character that starts with this byte.
    pub fn movement(&mut self, byte: u8) -> Movement {
        if let Some(sequence) = self.sequence {
            self.sequence = Some(sequence.after(byte)).filter(|sequence| !sequence.has_ended());
            return Movement::None;
        }
        match byte {
            ESCAPE if self.skips_escapes => {
                self.sequence = Some(Sequence::Begun);
                Movement::None
            }
            _ if !self.follows_characters => Movement::Forward,
            0x08 => Movement::Back,
            b'\n' => Movement::Down,
            b'\r' => Movement::ToMargin,
            0x0c => Movement::Home,
            ..b' ' => Movement::None,
            _ => Movement::Forward,
        }
    }

    /// For `ZSHOW "D"`.
    pub fn describe(&self) -> &'static str {
        match (self.follows_characters, self.skips_escapes) {
            (true, true) => "FIL=(CHARACTERS, ESCAPES) ",
            (true, false) => "FIL=CHARACTERS ",
            (false, true) => "FIL=ESCAPES ",
            (false, false) => "",
        }
    }
}
