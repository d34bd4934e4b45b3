//! What this process was started with, and what it runs on.

cfg_select! {
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
    _ => {
        mod standard;
        use standard as platform;
    }
}

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::PathBuf;

/// Whether there are files, other processes, a network and variables of the environment at all.
pub const HAS_OUTSIDE: bool = platform::HAS_OUTSIDE;

/// The processor's kind, such as `x86_64`.
pub const ARCHITECTURE: &str = std::env::consts::ARCH;

/// The operating system's name, such as `Linux`.
pub fn system_name() -> &'static str {
    match platform::SYSTEM {
        "linux" => "Linux",
        "macos" => "Darwin",
        "windows" => "Windows",
        other => other,
    }
}

/// The value of a variable of the environment.
pub fn variable(name: impl AsRef<OsStr>) -> Option<OsString> {
    let name = name.as_ref();
    // The C library would take what follows the sign for the start of a value.
    if name.as_encoded_bytes().contains(&b'=') {
        return None;
    }
    std::env::var_os(name)
}

/// The words of the command line, with the program's name first.
pub fn arguments() -> Vec<OsString> {
    std::env::args_os().collect()
}

/// The file of the program that is running.
pub fn program() -> io::Result<PathBuf> {
    std::env::current_exe()
}

/// Where relative paths start.
pub fn current_folder() -> io::Result<PathBuf> {
    std::env::current_dir()
}

/// Where the user's programs keep what should outlast a run, such as a history. It may not be there yet.
pub fn state_folder() -> Option<PathBuf> {
    match variable(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" }) {
        Some(folder) => Some(folder.into()),
        None => Some(std::env::home_dir()?.join(".local/state")),
    }
}

/// Where files go that are needed only for a while.
pub fn temporary_folder() -> PathBuf {
    platform::temporary_folder()
}

/// How many threads can run at once.
pub fn processors() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Fills a buffer with bytes that nobody can guess.
pub fn fill_with_secrets(bytes: &mut [u8]) -> io::Result<()> {
    platform::fill_with_secrets(bytes)
}

/// A quick generator, which starts differently each time.
pub fn random_numbers() -> fastrand::Rng {
    platform::random_numbers()
}
