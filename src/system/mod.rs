//! What the database needs of the operating system. Each call here has a twin on Windows and macOS.

pub mod file_lock;
pub mod files;
pub mod fork;
pub mod mapping;
pub mod threads;
