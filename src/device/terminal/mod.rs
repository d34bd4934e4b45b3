//! What a device that is a terminal has besides: its options, its hold on the keyboard, and the line being typed.
//!
//! Nothing here reads or writes the device. `keys` and `screen` do, with these parts.

mod escape;
mod filter;
mod line;
mod options;
mod typing;

pub use filter::{Filter, Movement};
pub use line::{Cursor, Line};
pub use options::{Options, Setting};
pub use typing::{Ending, Typing};

use crate::meter::Meter;
use crate::system::terminal::{Hold, Port, Size};

const USUAL_SIZE: Size = Size { columns: 80, rows: 24 };

pub struct Terminal {
    pub port: Port,
    /// From the first need of a run to its end.
    hold: Option<Hold>,
    pub options: Options,
    /// Whether the device's output goes elsewhere, so that the echo must take its own way.
    pub is_split: bool,
    /// As it was last measured.
    size: Option<Size>,
    /// `$ZA`.
    pub status: i64,
    /// Of a READ whose wait was broken off, and where that left the cursor.
    pub unfinished: Option<(Typing, Cursor)>,
    /// What the last READ gave, which EDITING can call back.
    pub last_input: Vec<u32>,
}

impl Terminal {
    pub fn new(port: Port, is_split: bool) -> Terminal {
        let options = Options::new(port.erase_key());
        Terminal {
            port,
            hold: None,
            options,
            is_split,
            size: None,
            status: 0,
            unfinished: None,
            last_input: Vec::new(),
        }
    }

    /// The window's size, unless that is as it was the last time.
    pub fn new_size(&mut self) -> Option<Size> {
        let size = self.port.size().unwrap_or(USUAL_SIZE);
        (self.size.replace(size) != Some(size)).then_some(size)
    }

    /// Takes the terminal, or brings its modes up to date with the options.
    pub fn hold(&mut self, meter: &Meter) -> &Hold {
        let modes = self.options.modes(meter.hears_ctrl_c());
        if let Some(hold) = &self.hold {
            hold.set(modes);
        }
        self.hold.get_or_insert_with(|| self.port.hold(modes))
    }

    pub fn give_back(&mut self) {
        self.hold = None;
        self.unfinished = None;
    }
}
