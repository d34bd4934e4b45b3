#![allow(unsafe_code)]

use std::io;
use std::path::PathBuf;

use fastrand::Rng;

use crate::system::host;

pub const SYSTEM: &str = "WebAssembly";
pub const HAS_OUTSIDE: bool = false;

pub fn temporary_folder() -> PathBuf {
    PathBuf::new()
}

fn fill(bytes: &mut [u8]) {
    // SAFETY: the host writes those bytes and no others.
    unsafe { host::fill_random(bytes.as_mut_ptr(), bytes.len()) };
}

pub fn fill_with_secrets(bytes: &mut [u8]) -> io::Result<()> {
    fill(bytes);
    Ok(())
}

/// The crate's own seed would be the same in every run.
pub fn random_numbers() -> Rng {
    let mut seed = [0; 8];
    fill(&mut seed);
    Rng::with_seed(u64::from_le_bytes(seed))
}
