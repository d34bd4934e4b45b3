//! mlite from the outside, through its binary and its public API. One test binary, so that it is linked once.

mod application;
mod callbacks;
mod cases;
mod command_line;
mod coverage;
mod crashes;
mod database;
mod deployment;
mod documents;
mod embedding;
mod files;
mod finding;
mod language_server;
mod layers;
mod limits;
mod messages;
#[cfg(feature = "postgres")]
mod postgresql;
mod properties;
mod sandbox;
mod sharing;
mod sockets;
mod stages;
mod streams;
mod support;
#[cfg(unix)] // It types at a pseudo-terminal.
mod terminal;
mod testing;
#[cfg(unix)] // It acts as other users, by their numbers.
mod users;
mod watching;
#[cfg(windows)]
mod windows;
