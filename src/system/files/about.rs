//! What the system knows of a file or a folder, and changes to that.

use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::platform;

/// What a name stands for.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Kind {
    /// A regular file.
    File,
    /// A folder.
    Folder,
    /// A symbolic link.
    Link,
    /// A device, a pipe or a socket.
    Special,
}

/// Times are in microseconds since 1970 began in UTC.
pub struct About {
    /// What it is.
    pub kind: Kind,
    /// In bytes.
    pub length: u64,
    /// The platform's own bits: on Unix, the mode.
    pub attributes: u32,
    /// When its contents last changed.
    pub modified: i64,
    /// When it was made or, where the platform keeps that instead, when its attributes last changed.
    pub created: i64,
}

/// Of a symbolic link itself, unless it `follows_links`.
pub fn about(path: &Path, follows_links: bool) -> io::Result<About> {
    let about = if follows_links { path.metadata()? } else { path.symlink_metadata()? };
    let kind = match about.file_type() {
        kind if kind.is_file() => Kind::File,
        kind if kind.is_dir() => Kind::Folder,
        kind if kind.is_symlink() => Kind::Link,
        _ => Kind::Special,
    };
    let (modified, created) = platform::times(&about);
    Ok(About { kind, length: about.len(), attributes: platform::attributes(&about), modified, created })
}

/// Sets those of [`About::attributes`] that can be set.
pub fn set_attributes(path: &Path, attributes: u32) -> io::Result<()> {
    platform::set_attributes(path, attributes)
}

/// Sets [`About::modified`].
pub fn set_modified(path: &Path, microseconds: i64) -> io::Result<()> {
    let distance = Duration::from_micros(microseconds.unsigned_abs());
    let time = match microseconds {
        ..0 => SystemTime::UNIX_EPOCH.checked_sub(distance),
        _ => SystemTime::UNIX_EPOCH.checked_add(distance),
    };
    let file = cfg_select! {
        windows => platform::open_to_set_times(path)?,
        _ => platform::open_at_once(path, std::fs::File::options().read(true).clone())?,
    };
    file.set_modified(time.ok_or(io::ErrorKind::InvalidInput)?)
}

/// Whether nobody but its owner has any right to a file. Where a file has no mode, its folder is trusted to see to that.
pub fn is_private(path: &Path) -> bool {
    !cfg!(unix) || about(path, true).is_ok_and(|about| about.attributes & 0o077 == 0)
}
