//! The terminal: whether there is one, and taking its keys one by one.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
}

use std::io::{self, IsTerminal};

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

/// While this lives, standard input gives each key as it is typed, with no echo, and with CR for Enter.
pub struct Raw(platform::Settings);

impl Raw {
    /// `None` if there is no terminal. Without `takes_interrupts`, Ctrl-C is a key like any other.
    pub fn enter(takes_interrupts: bool) -> Option<Raw> {
        let saved = platform::settings().ok()?;
        platform::apply(&platform::raw(&saved, takes_interrupts)).ok()?;
        Some(Raw(saved))
    }
}

impl Drop for Raw {
    fn drop(&mut self) {
        // A terminal that has gone needs no settings.
        let _ = platform::apply(&self.0);
    }
}
