//! Sockets as GT.M has them: each with a handle, options and a buffer of its own, in sets of which one is current.
//!
//! A SOCKET device has a set, and so has the pool of those that are detached. Nothing here knows of devices.

mod address;
mod describe;
mod establish;
mod options;
mod pass;
mod receive;
mod set;
mod single;
mod wait;

pub use establish::{connect, listen};
pub use options::{Options, SocketParameter};
pub use receive::{Ending, Request};
pub use set::Sockets;
pub use single::Socket;
