//! SOCKET devices: what the commands do to a device that has a set of sockets.

mod commands;
mod control;
mod transfer;

pub use commands::{POOL_NAME, is_for_sockets, new_device};
pub use control::{Control, Controlled};
