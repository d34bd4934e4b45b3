use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::fd::{BorrowedFd, RawFd};
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use nix::sys::stat::Mode;
use rustix::fs::OFlags;
use rustix::io::Errno;

use super::{Rights, Users};

const OWNER: u32 = 0o600;
const GROUP: u32 = 0o060;
const GROUP_WRITES: u32 = 0o020;
const STICKY: u32 = 0o1000;

pub fn open_plain(path: &Path, is_writable: bool) -> io::Result<File> {
    let flags = OFlags::NOFOLLOW | OFlags::NONBLOCK;
    File::options().read(true).write(is_writable).custom_flags(flags.bits() as i32).open(path)
}

pub fn open_at_once(path: &Path, mut options: OpenOptions) -> io::Result<File> {
    let file = options.custom_flags(OFlags::NONBLOCK.bits() as i32).open(path)?;
    rustix::fs::fcntl_setfl(&file, rustix::fs::fcntl_getfl(&file)? - OFlags::NONBLOCK)?;
    Ok(file)
}

/// Makes a named pipe.
pub fn create_fifo(path: &Path) -> io::Result<()> {
    Ok(nix::unistd::mkfifo(path, Mode::from_bits_truncate(0o666))?)
}

pub fn open_fifo_to_write(path: &Path) -> io::Result<Option<File>> {
    let mut options = File::options();
    options.write(true);
    match open_at_once(path, options) {
        Err(error) if Errno::from_io_error(&error) == Some(Errno::NXIO) => Ok(None),
        opened => opened.map(Some),
    }
}

pub fn is_of_fifo(about: &Metadata) -> bool {
    about.file_type().is_fifo()
}

/// Whether it names a pipe.
pub fn is_fifo(path: &Path) -> bool {
    path.metadata().is_ok_and(|about| is_of_fifo(&about))
}

/// Whether it names a local socket, and not a link to one.
pub fn is_socket(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|about| about.file_type().is_socket())
}

fn create(path: &Path, mode: u32) -> io::Result<File> {
    File::options().read(true).write(true).create_new(true).mode(mode).open(path)
}

/// The group has what the umask allows.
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

pub fn with_rights(about: &Metadata, users: Users, rights: Rights) -> Permissions {
    let shift = match users {
        Users::Owner => 6,
        Users::Group => 3,
        Users::World => 0,
    };
    let bits = u32::from(rights.read) << 2 | u32::from(rights.write) << 1 | u32::from(rights.execute);
    let others = about.mode() & !(0o7 << shift);
    Permissions::from_mode(others | bits << shift)
}

pub fn is_at(file: &File, path: &Path) -> bool {
    match (file.metadata(), path.metadata()) {
        (Ok(open), Ok(named)) => open.dev() == named.dev() && open.ino() == named.ino(),
        _ => false,
    }
}

pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Some file systems cannot, and neither can a user who may not list the folder.
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::PermissionDenied) => Ok(()),
        synced => synced,
    }
}

pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

pub fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    file.write_all_at(bytes, offset)
}

/// Gives false if the file system cannot set room aside.
#[cfg(target_os = "linux")]
pub fn allocate(file: &File, from: u64, until: u64) -> io::Result<bool> {
    match rustix::fs::fallocate(file, rustix::fs::FallocateFlags::empty(), from, until - from) {
        Ok(()) => Ok(true),
        Err(Errno::OPNOTSUPP | Errno::NOSYS) => Ok(false),
        Err(error) => Err(error.into()),
    }
}

/// APFS takes new blocks for each write, so room that was set aside would be no surer than zeros are.
#[cfg(target_os = "macos")]
pub fn allocate(_: &File, _: u64, _: u64) -> io::Result<bool> {
    Ok(false)
}

/// LMDB reports a write that was cut short as EIO, whatever the cause.
pub fn was_cut_short(path: &Path, error: &io::Error) -> bool {
    if error.raw_os_error() != Some(Errno::IO.raw_os_error()) {
        return false;
    }
    let is_full = rustix::fs::statvfs(path).is_ok_and(|disk| disk.f_bavail.saturating_mul(disk.f_frsize) < 1 << 20);
    let largest = rustix::process::getrlimit(rustix::process::Resource::Fsize).current.unwrap_or(u64::MAX);
    is_full || path.metadata().is_ok_and(|file| file.len() >= largest)
}

/// Keeps a file that a C library has opened from other programs. It takes the platform's own kind of handle.
///
/// # Safety
///
/// The descriptor must be open.
#[allow(unsafe_code)]
pub unsafe fn keep_from_other_programs(descriptor: RawFd) -> io::Result<()> {
    // SAFETY: the caller's promise.
    Ok(rustix::io::fcntl_setfd(unsafe { BorrowedFd::borrow_raw(descriptor) }, rustix::io::FdFlags::CLOEXEC)?)
}

/// Gives a temporary file the permissions of any new one. The umask takes its part.
pub fn share(builder: &mut tempfile::Builder) {
    builder.permissions(Permissions::from_mode(0o666));
}

pub fn attributes(about: &Metadata) -> u32 {
    about.mode()
}

pub fn set_attributes(path: &Path, attributes: u32) -> io::Result<()> {
    std::fs::set_permissions(path, Permissions::from_mode(attributes & 0o7777))
}

/// When the contents last changed, and when the attributes did.
pub fn times(about: &Metadata) -> (i64, i64) {
    let microseconds =
        |seconds: i64, nanoseconds: i64| seconds.saturating_mul(1_000_000).saturating_add(nanoseconds / 1000);
    (microseconds(about.mtime(), about.mtime_nsec()), microseconds(about.ctime(), about.ctime_nsec()))
}

/// Fails unless this process may write to it.
pub fn check_writable(path: &Path) -> io::Result<()> {
    Ok(rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?)
}

/// The bytes that are free on its disk, and all that the disk holds.
pub fn space(path: &Path) -> io::Result<(u64, u64)> {
    let disk = rustix::fs::statvfs(path)?;
    Ok((disk.f_bavail.saturating_mul(disk.f_frsize), disk.f_blocks.saturating_mul(disk.f_frsize)))
}
