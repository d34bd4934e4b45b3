//! Files through which the system shows the inside of a process.
//!
//! A platform judges the file that has been opened, and not its name, so no link or other path to it can mislead.

cfg_select! {
    target_os = "linux" => {
        mod linux;
        use linux as platform;
    }
    _ => {
        mod elsewhere;
        use elsewhere as platform;
    }
}

use super::files::File;

/// What a file gives away, of this process or another.
#[derive(Clone, Copy, Eq, PartialEq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub enum Exposure {
    Environment,
    /// Whoever can write that can run any code.
    Memory,
}

/// `None` for an ordinary file.
pub fn of(file: &File) -> Option<Exposure> {
    platform::exposure(file)
}
