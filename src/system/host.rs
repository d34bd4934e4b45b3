//! What WebAssembly asks of the program that runs it: the functions of the import module `system`.
#![allow(unsafe_code)]

use std::io;

#[link(wasm_import_module = "system")]
unsafe extern "C" {
    /// Milliseconds on a clock that never goes back.
    pub safe fn uptime() -> f64;
    /// Milliseconds since 1970 began in UTC.
    pub safe fn unix_time() -> f64;
    /// The local zone's seconds east of UTC, at such a time.
    pub safe fn zone_offset(milliseconds: f64) -> i32;
    pub safe fn sleep(milliseconds: f64);
    /// Whether the host's own stack, which holds the calls of WebAssembly, has so many bytes left.
    pub safe fn has_stack(bytes: usize) -> bool;
    /// Writes bytes that nobody can guess.
    pub fn fill_random(start: *mut u8, length: usize);
}

/// The error for whatever needs `what`.
pub fn lacking(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("WebAssembly has no {what}"))
}
