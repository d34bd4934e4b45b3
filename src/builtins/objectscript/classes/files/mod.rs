//! The native cores of `%File` and the file streams. Each method that names a file needs the host's permission.

pub mod drafts;
pub mod names;
mod opening;
pub mod readers;
mod tables;
