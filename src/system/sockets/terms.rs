//! What is said of sockets, on a platform that has none too.

use std::net::SocketAddr;
use std::path::PathBuf;

/// The most sockets that one [`Socket::send_with`] carries.
pub const MOST_PASSED: usize = 64;

/// One end of a connection.
#[derive(Clone, Debug)]
pub enum Address {
    Internet(SocketAddr),
    /// The path is empty for an end that has no name.
    Local(PathBuf),
}

/// A number that the system keeps for each socket. Times are in seconds, and sizes in bytes.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Setting {
    KeepAlive,
    KeepCount,
    KeepIdle,
    KeepInterval,
    NoDelay,
    ReceiveBuffer,
    SendBuffer,
}

/// The transfers that are waited for, or that would not block. Accepting a connection counts as reading.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub struct Ready {
    pub to_read: bool,
    pub to_write: bool,
}

impl Ready {
    pub const TO_READ: Ready = Ready { to_read: true, to_write: false };
    pub const TO_WRITE: Ready = Ready { to_read: false, to_write: true };

    pub fn is_any(self) -> bool {
        self.to_read || self.to_write
    }
}
