//! What the standard library and getrandom do alike on every operating system.

use std::io;

use fastrand::Rng;

pub use std::env::consts::OS as SYSTEM;
pub use std::env::temp_dir as temporary_folder;

pub const HAS_OUTSIDE: bool = true;

pub fn fill_with_secrets(bytes: &mut [u8]) -> io::Result<()> {
    getrandom::fill(bytes).map_err(|error| io::Error::other(error.to_string()))
}

pub fn random_numbers() -> Rng {
    Rng::new()
}
