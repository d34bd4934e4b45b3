//! The system's errors, by their words and their numbers.
//!
//! M programs test for the numbers that Linux gives, so a platform that has others translates them.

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

use std::io;

/// The system's words for an error.
pub fn describe(error: &io::Error) -> String {
    #[cfg(windows)]
    if let Some(words) = platform::words(error) {
        return words.into();
    }
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

/// `None` for an error that did not come from the system.
pub fn number(error: &io::Error) -> Option<i32> {
    platform::number(error)
}

/// The error that has this [`number`].
pub fn numbered(number: i32) -> io::Error {
    platform::numbered(number)
}

/// The error for a code that a C library passes on from the system, in the platform's own numbering.
pub fn from_library(code: i32) -> io::Error {
    io::Error::from_raw_os_error(code)
}

/// What the system says of a name that is taken.
pub fn already_exists() -> io::Error {
    platform::ALREADY_EXISTS.into()
}

/// What the system says of a connection that the other end has dropped.
pub fn connection_reset() -> io::Error {
    platform::CONNECTION_RESET.into()
}

/// What the system says of a write to what is not open for writing.
pub fn not_open() -> io::Error {
    platform::NOT_OPEN.into()
}
