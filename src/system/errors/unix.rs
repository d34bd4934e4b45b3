#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod kernel;

// Linux itself can say whether the table has its numbers.
#[cfg(all(test, target_os = "linux"))]
#[path = "macos.rs"]
mod macos;

pub use kernel::{number, numbered};
use rustix::io::Errno;

pub const ALREADY_EXISTS: Errno = Errno::EXIST;
pub const CONNECTION_RESET: Errno = Errno::CONNRESET;
pub const NOT_OPEN: Errno = Errno::BADF;
