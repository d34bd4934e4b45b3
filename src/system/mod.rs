//! The only code that calls the operating system. It knows nothing of M, and imports nothing else of the crate.
//!
//! A concern that differs between platforms has a folder. Its `mod.rs` is the interface, says what each platform must
//! do, and picks that platform's file. What Linux and macOS do differently is in `linux.rs` and `macos.rs`, of
//! which `unix.rs` picks one as its `kernel`. What all do alike but WebAssembly, which has `web.rs`, is in `standard.rs`.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]
// Much of each interface serves only what WebAssembly lacks.
#![cfg_attr(target_family = "wasm", allow(dead_code))]

pub mod arithmetic;
pub mod clock;
pub mod environment;
pub mod errors;
pub mod exposure;
pub mod file_lock;
pub mod files;
pub mod fork;
#[cfg(target_family = "wasm")]
mod host;
pub mod lmdb;
pub mod mapping;
pub mod paths;
pub mod processes;
pub mod signals;
#[cfg_attr(target_family = "wasm", path = "sockets/web.rs")]
pub mod sockets;
pub mod stack;
pub mod streams;
pub mod terminal;
pub mod threads;
#[cfg(windows)]
mod win32;
