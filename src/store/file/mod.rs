//! Globals in a file that processes share: a log and its index, in front of LMDB.
//!
//! docs/storage.md has the formats and the protocol, and says why each crash is safe.

mod base;
mod claims;
mod contents;
mod database;
mod durability;
mod extent;
mod header;
mod index;
mod latch;
mod layout;
mod lock_table;
mod log;
mod member;
mod opening;
mod paths;
mod presence;
mod record;
mod snapshot;
mod table;
mod upgrade;

use std::path::Path;

#[cfg(feature = "postgres")]
pub(super) use record::{decode, encode_stored};

use super::backend::Backend;
use crate::fault::Result;
use crate::meter::Meter;
use crate::system::files;

/// `path` is the file, which is created if need be, or a folder to keep it in.
pub fn open(path: &Path, meter: &Meter) -> Result<Box<dyn Backend>> {
    Ok(Box::new(database::Database::open(paths::Paths::of(path)?, meter)?))
}

/// Writes to no file, and creates none.
pub fn open_read_only(path: &Path, meter: &Meter) -> Result<Box<dyn Backend>> {
    files::length(path).map_err(|error| paths::unusable(path, error))?;
    Ok(Box::new(snapshot::Snapshot::following(paths::Paths::of(path)?, meter)?))
}
