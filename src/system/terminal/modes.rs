//! What may differ between one hold and another.

/// How a terminal that is held behaves.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub struct Modes {
    /// Whether the system collects a whole line before it passes any of it on.
    pub is_canonical: bool,
    /// Whether Ctrl-C is a key like any other, and no signal.
    pub passes_ctrl_c: bool,
    /// Whether Ctrl-S and Ctrl-Q stop and start the output. `None` leaves that as it is.
    pub output_flow: Option<bool>,
    /// Whether the system sends those two to stop and start the input.
    pub input_flow: Option<bool>,
}
