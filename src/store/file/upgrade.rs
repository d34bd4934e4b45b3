//! Format 1, and the releases that use it, which know nothing of a log and have locks of their own.

use std::io::{self, ErrorKind};

use super::base::Base;
use super::paths::{Paths, refused, unusable, unwritable};
use crate::fault::{Fault, Result};
use crate::system::file_lock::{self, Mode};
use crate::system::files::{self, File};

/// LMDB's table of readers. Each user shares its first byte.
const READERS: &str = "-lock";
/// Each user shares byte 0 of this, and a newcomer waits while byte 1 is held.
const NAMES: &str = "-names";

fn in_use(paths: &Paths) -> Fault {
    refused(&paths.data, "an earlier release of mlite has it open").with_hint("end those processes first")
}

/// Keeps earlier releases from starting to use the database, for as long as the file is open.
pub fn keep_out_earlier_releases(paths: &Paths) -> Result<Option<File>> {
    let Ok(names) = File::open_plain(&paths.beside(NAMES), false) else { return Ok(None) };
    let is_free = || Ok::<_, io::Error>(file_lock::set(&names, 1, Mode::Shared)? && !file_lock::is_held(&names, 0..1)?);
    if is_free().map_err(|error| unusable(&paths.data, error))? { Ok(Some(names)) } else { Err(in_use(paths)) }
}

/// Makes a database of format 1 one of format 2, in a single commit that changes no global.
pub fn upgrade(paths: &Paths, data: &File, base: &mut Base) -> Result<()> {
    let _names = keep_out_earlier_releases(paths)?;
    let path = paths.beside(READERS);
    let readers = match File::open_plain(&path, true) {
        Err(error) if error.kind() == ErrorKind::NotFound => File::create_like(&path, data),
        opened => opened,
    };
    let readers = readers.map_err(|error| unwritable(&path, error))?;
    if !file_lock::set(&readers, 0, Mode::Exclusive).map_err(|error| unusable(&path, error))? {
        return Err(in_use(paths));
    }
    // One that is waiting for this lock would otherwise find the last commit of format 1 named in the table.
    readers.set_length(0).map_err(|error| unusable(&path, error))?;
    base.write(&mut |_| Ok(()), 0)?;
    for suffix in [READERS, NAMES] {
        let _ = files::remove(&paths.beside(suffix));
    }
    Ok(())
}
