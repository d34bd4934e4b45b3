//! Files: who may use them, the room that they take, and their way to the disk.
#![allow(unsafe_code)]

use std::fs::{File, Metadata, Permissions};
use std::io::{self, Read};
use std::os::fd::{BorrowedFd, RawFd};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::fs::{FallocateFlags, OFlags};
use rustix::io::Errno;

const OWNER: u32 = 0o600;
const GROUP: u32 = 0o060;
const GROUP_WRITES: u32 = 0o020;
const STICKY: u32 = 0o1000;

/// Opens a file that is there, and does not follow a symbolic link that somebody has put in its place.
pub fn open_plain(path: &Path, is_writable: bool) -> io::Result<File> {
    let flags = OFlags::NOFOLLOW | OFlags::NONBLOCK;
    File::options().read(true).write(is_writable).custom_flags(flags.bits() as i32).open(path)
}

fn create(path: &Path, mode: u32) -> io::Result<File> {
    File::options().read(true).write(true).create_new(true).mode(mode).open(path)
}

/// Creates a file for its owner alone or, in a folder that belongs to a group, for that group as the umask allows.
pub fn create_private(path: &Path) -> io::Result<File> {
    let folder = path.parent().unwrap_or(path).metadata()?;
    if folder.mode() & (GROUP_WRITES | STICKY) != GROUP_WRITES {
        return create(path, OWNER);
    }
    let file = create(path, OWNER | GROUP)?;
    if fchown(&file, None, Some(folder.gid())).is_err() {
        file.set_permissions(Permissions::from_mode(OWNER))?;
    }
    Ok(file)
}

/// Creates a file that the same people may use as `model`, whoever creates it.
pub fn create_like(path: &Path, model: &Metadata) -> io::Result<File> {
    let file = create(path, OWNER)?;
    let mut mode = model.mode() & 0o666;
    // Only root may give a file away, and only a member of a group may give it to that group.
    if fchown(&file, Some(model.uid()), Some(model.gid())).is_err() && fchown(&file, None, Some(model.gid())).is_err() {
        mode = mode & !GROUP | (mode & 0o006) << 3;
    }
    // A file system that has no permissions refuses to set them.
    let _ = file.set_permissions(Permissions::from_mode(mode | OWNER));
    Ok(file)
}

/// Whether `path` still names this file.
pub fn is_at(file: &File, path: &Path) -> bool {
    match (file.metadata(), path.metadata()) {
        (Ok(open), Ok(named)) => open.dev() == named.dev() && open.ino() == named.ino(),
        _ => false,
    }
}

/// Makes a folder's list of names outlast a power cut.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Some file systems cannot, and neither can a user who may not list the folder.
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::PermissionDenied) => Ok(()),
        synced => synced,
    }
}

/// Writes zeros from one offset to another.
pub fn write_zeros(file: &File, mut from: u64, until: u64) -> io::Result<()> {
    static ZEROS: [u8; 1 << 16] = [0; 1 << 16];
    while from < until {
        let count = (until - from).min(ZEROS.len() as u64);
        file.write_all_at(&ZEROS[..count as usize], from)?;
        from += count;
    }
    Ok(())
}

/// Lengthens a file with room of its own on the disk, so that a write to its mapping cannot fail.
pub fn reserve(file: &File, length: u64) -> io::Result<()> {
    let old = file.metadata()?.len();
    if old >= length {
        return Ok(());
    }
    match rustix::fs::fallocate(file, FallocateFlags::empty(), old, length - old) {
        Err(Errno::OPNOTSUPP | Errno::NOSYS) => write_zeros(file, old, length),
        reserved => Ok(reserved?),
    }
}

/// Reads a file from an offset, and leaves its own position alone.
pub struct ReadFrom<'a>(pub &'a File, pub u64);

impl Read for ReadFrom<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read_at(buffer, self.1)?;
        self.1 += count as u64;
        Ok(count)
    }
}

pub fn is_out_of_room(path: &Path, error: &io::Error) -> bool {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    if matches!(error.kind(), StorageFull | FileTooLarge | QuotaExceeded) {
        return true;
    }
    // LMDB reports a write that was cut short as EIO, whatever the cause.
    if error.raw_os_error() != Some(Errno::IO.raw_os_error()) {
        return false;
    }
    let is_full = rustix::fs::statvfs(path).is_ok_and(|disk| disk.f_bavail.saturating_mul(disk.f_frsize) < 1 << 20);
    let largest = rustix::process::getrlimit(rustix::process::Resource::Fsize).current.unwrap_or(u64::MAX);
    is_full || path.metadata().is_ok_and(|file| file.len() >= largest)
}

/// Keeps a C library's descriptor from other programs.
///
/// # Safety
///
/// The descriptor must be open.
pub unsafe fn close_on_exec(descriptor: RawFd) -> io::Result<()> {
    // SAFETY: the caller's promise.
    Ok(rustix::io::fcntl_setfd(unsafe { BorrowedFd::borrow_raw(descriptor) }, rustix::io::FdFlags::CLOEXEC)?)
}
