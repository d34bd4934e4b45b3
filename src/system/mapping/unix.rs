#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod kernel;

use std::fs::File;
use std::io;

pub use kernel::{Region, write_back};
use memmap2::MmapOptions;

pub fn require_address_space(file: &File, bytes: usize) -> io::Result<()> {
    MmapOptions::new().len(bytes).map_raw_read_only(file).map(drop)
}
