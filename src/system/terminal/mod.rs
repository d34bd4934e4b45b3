//! Terminals: whether there is one, and holding it so that its keys come one by one.
//!
//! A platform gives a terminal's name and size, reads and sets its settings, and says whether this process is the one
//! that the person at it is talking to.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

mod holding;
mod modes;

use std::io::{self, IsTerminal};
use std::sync::Arc;

pub use holding::{Hold, Loan, give_back_all, lend, take_again_all};
pub use modes::Modes;

use super::files::File;

/// Whether standard input comes from a terminal.
pub fn is_on_input() -> bool {
    io::stdin().is_terminal()
}

/// Whether standard output goes to a terminal.
pub fn is_on_output() -> bool {
    io::stdout().is_terminal()
}

/// Whether standard error goes to a terminal.
pub fn is_on_errors() -> bool {
    io::stderr().is_terminal()
}

/// A terminal's window, in characters.
#[derive(Clone, Copy, Eq, PartialEq)]
pub struct Size {
    /// Across.
    pub columns: usize,
    /// Down.
    pub rows: usize,
}

/// A way to one terminal.
pub struct Port(Arc<std::fs::File>);

impl Port {
    /// That of standard input, if it has one.
    pub fn standard() -> Option<Port> {
        if !is_on_input() {
            return None;
        }
        platform::standard_input().ok().map(|file| Port(Arc::new(file)))
    }

    /// `None` if the file is no terminal.
    pub fn of(file: &File) -> Option<Port> {
        if !file.0.is_terminal() {
            return None;
        }
        file.0.try_clone().ok().map(|file| Port(Arc::new(file)))
    }

    /// The name by which it could be opened.
    pub fn name(&self) -> Option<Vec<u8>> {
        platform::name(&self.0)
    }

    /// `None` if the terminal has not told it.
    pub fn size(&self) -> Option<Size> {
        let (columns, rows) = platform::size(&self.0)?;
        (columns > 0 && rows > 0).then_some(Size { columns, rows })
    }

    /// The key that its user has chosen for erasing a character.
    pub fn erase_key(&self) -> Option<u8> {
        platform::erase_key(&self.0)
    }

    /// Drops what has been typed and not read.
    pub fn discard_input(&self) {
        platform::discard_input(&self.0);
    }

    /// Shows bytes, if the terminal was opened so that it can.
    pub fn show(&self, bytes: &[u8]) {
        cfg_select! {
            windows => platform::show_at_once(&self.0, bytes),
            _ => _ = io::Write::write_all(&mut &*self.0, bytes),
        }
    }

    /// Until the hold is dropped, keys come as they are typed, with no echo, and with CR for Enter.
    pub fn hold(&self, modes: Modes) -> Hold {
        Hold::new(self.0.clone(), Some(modes), b"")
    }

    /// Changes nothing, but puts today's settings back in the end, for when other code is about to change them.
    /// `farewell` undoes what that code sends, and is shown only if the process is stopped or ended meanwhile.
    pub fn guard(&self, farewell: &'static [u8]) -> Hold {
        Hold::new(self.0.clone(), None, farewell)
    }
}
