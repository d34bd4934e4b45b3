//! The terminal and its signals, which are the process's and so not the library's to take.

use mlite::tools::system::signals;
use mlite::tools::system::terminal::{self, Hold, Modes, Port};
use mlite::{Engine, tools};

/// Ends bracketed paste, which the line editor starts.
const EDITOR_FAREWELL: &[u8] = b"\x1b[?2004l";

/// From now on Ctrl-C at the engine's terminal is the engine's to answer.
pub fn hear_ctrl_c(engine: &mut Engine) {
    if terminal::is_on_input() {
        tools::hear_ctrl_c(engine, signals::hear_ctrl_c());
    }
}

/// Takes the terminal for a run, so that keys typed ahead are not echoed. If the output goes elsewhere, a pager there
/// may be using the terminal, and it is left until the program asks for it.
pub fn hold() -> Option<Hold> {
    let port = Port::standard()?;
    terminal::is_on_output().then(|| port.hold(Modes::default()))
}

/// Sees that the terminal is put back if a signal comes while the line editor has it.
pub fn guard_editor() -> Option<Hold> {
    Port::standard().map(|port| port.guard(EDITOR_FAREWELL))
}
