//! The only code that calls the operating system. It knows nothing of M, and imports nothing else of the crate.
//!
//! A concern that differs between platforms has a folder. Its `mod.rs` is the interface, says what each platform must
//! do, and picks that platform's file. A concern that the standard library covers everywhere is one file. What
//! Linux and macOS do differently is in `linux.rs` and `macos.rs`, of which `unix.rs` picks one as its `kernel`.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

pub mod clock;
pub mod environment;
pub mod errors;
pub mod exposure;
pub mod file_lock;
pub mod files;
pub mod fork;
pub mod mapping;
pub mod paths;
pub mod processes;
pub mod signals;
pub mod sockets;
pub mod streams;
pub mod terminal;
pub mod threads;
#[cfg(windows)]
mod win32;
