#![allow(unsafe_code)]

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::os::windows::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::path::Path;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{GENERIC_READ, GENERIC_WRITE, HANDLE_FLAG_INHERIT, SetHandleInformation};
use windows_sys::Win32::Security::{DACL_SECURITY_INFORMATION, GetKernelObjectSecurity, SECURITY_ATTRIBUTES};
use windows_sys::Win32::Storage::FileSystem::*;

use super::{Rights, Users};
use crate::system::errors;
use crate::system::win32::{check, lacking, own, wide};

/// The tag of the reparse point that names a local socket.
const SOCKET_TAG: u32 = 0x8000_0023;
/// From 1601 to 1970, in microseconds.
const EPOCH: i64 = 11_644_473_600_000_000;

pub fn open_plain(path: &Path, is_writable: bool) -> io::Result<File> {
    if path.is_symlink() {
        return Err(errors::numbered(40));
    }
    File::options().read(true).write(is_writable).open(path)
}

pub fn open_at_once(path: &Path, options: OpenOptions) -> io::Result<File> {
    options.open(path)
}

/// It may be a folder, and nobody is kept from it meanwhile.
fn open_for(access: u32, flags: u32, path: &Path) -> io::Result<File> {
    File::options().access_mode(access).custom_flags(FILE_FLAG_BACKUP_SEMANTICS | flags).open(path)
}

pub fn open_to_set_times(path: &Path) -> io::Result<File> {
    open_for(FILE_WRITE_ATTRIBUTES, 0, path)
}

/// Makes a named pipe.
pub fn create_fifo(_: &Path) -> io::Result<()> {
    Err(lacking("FIFOs"))
}

pub fn open_fifo_to_write(_: &Path) -> io::Result<Option<File>> {
    Err(lacking("FIFOs"))
}

pub fn is_of_fifo(_: &Metadata) -> bool {
    false
}

/// Whether it names a pipe.
pub fn is_fifo(_: &Path) -> bool {
    false
}

/// Whether it names a local socket, and not a link to one.
pub fn is_socket(path: &Path) -> bool {
    let Ok(file) = open_for(FILE_READ_ATTRIBUTES, FILE_FLAG_OPEN_REPARSE_POINT, path) else { return false };
    let mut about = FILE_ATTRIBUTE_TAG_INFO::default();
    let size = size_of_val(&about) as u32;
    // SAFETY: the file is open, and `about` is what this class fills.
    unsafe { GetFileInformationByHandleEx(file.as_raw_handle(), FileAttributeTagInfo, (&raw mut about).cast(), size) };
    about.ReparseTag == SOCKET_TAG
}

/// A device's metadata may pass for a file's, or fail.
pub fn is_regular(file: &File) -> io::Result<bool> {
    // SAFETY: the file is open.
    Ok(unsafe { GetFileType(file.as_raw_handle()) } == FILE_TYPE_DISK && file.metadata()?.is_file())
}

/// Its folder's access list decides, as for any file.
pub fn create_private(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create_new(true).open(path)
}

/// It has the model's access list from the start.
pub fn create_like(path: &Path, model: &File) -> io::Result<File> {
    // An access list has at most 64 KiB.
    let (mut descriptor, mut needed) = (vec![0_u64; 9 << 10], 0);
    let (room, descriptor) = (size_of_val(&descriptor[..]) as u32, descriptor.as_mut_ptr().cast());
    // SAFETY: the model is open, and the call is told how much room it has.
    let has_list = unsafe {
        GetKernelObjectSecurity(model.as_raw_handle(), DACL_SECURITY_INFORMATION, descriptor, room, &mut needed)
    };
    if has_list == 0 {
        // The file system has no permissions.
        return create_private(path);
    }
    let size = size_of::<SECURITY_ATTRIBUTES>() as u32;
    let security = SECURITY_ATTRIBUTES { nLength: size, lpSecurityDescriptor: descriptor, bInheritHandle: 0 };
    // The canonical form of the folder lifts the limit on a path's length.
    let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return Err(errors::numbered(2)) };
    let name = wide(folder.canonicalize()?.join(name))?;
    let (access, sharing) = (GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE);
    // SAFETY: the name ends with a zero, and the descriptor has been filled.
    unsafe { own(CreateFileW(name.as_ptr(), access, sharing, &security, CREATE_NEW, 0, null_mut())).map(File::from) }
}

/// The owner's right to write is the file's read-only attribute.
pub fn with_rights(about: &Metadata, _: Users, rights: Rights) -> fs::Permissions {
    let mut permissions = about.permissions();
    permissions.set_readonly(!rights.write);
    permissions
}

fn identity(file: &File) -> io::Result<[u32; 3]> {
    let mut about = BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: the file is open.
    check(unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut about) })?;
    Ok([about.dwVolumeSerialNumber, about.nFileIndexHigh, about.nFileIndexLow])
}

pub fn is_at(file: &File, path: &Path) -> bool {
    match (identity(file), open_for(FILE_READ_ATTRIBUTES, 0, path).and_then(|named| identity(&named))) {
        (Ok(open), Ok(named)) => open == named,
        _ => false,
    }
}

/// A file that is open or mapped may keep its name until it is closed, and so is first given another.
pub fn remove_in_use(path: &Path) -> io::Result<()> {
    let aside = path.with_added_extension(format!("{:x}", fastrand::u64(..)));
    fs::rename(path, &aside)?;
    open_for(DELETE, FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, &aside).map(drop)
}

/// NTFS journals its names, and syncing a file syncs the journal that far.
pub fn sync_folder(_: &Path) -> io::Result<()> {
    Ok(())
}

/// This moves the file's own position, as does [`write_all_at`].
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.seek_read(buffer, offset)
}

pub fn write_all_at(file: &File, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
    while !bytes.is_empty() {
        let count = file.seek_write(bytes, offset)?;
        if count == 0 {
            return Err(io::ErrorKind::WriteZero.into());
        }
        bytes = &bytes[count..];
        offset += count as u64;
    }
    Ok(())
}

/// A file that is not marked as sparse has room for all its length.
pub fn allocate(file: &File, _from: u64, until: u64) -> io::Result<bool> {
    file.set_len(until).map(|()| true)
}

/// LMDB passes on Windows's own code for a full disk.
pub fn was_cut_short(_: &Path, _: &io::Error) -> bool {
    false
}

/// Keeps a file that a C library has opened from other programs. It takes the platform's own kind of handle.
///
/// # Safety
///
/// The handle must be open.
pub unsafe fn keep_from_other_programs(handle: RawHandle) -> io::Result<()> {
    // SAFETY: the caller's promise.
    check(unsafe { SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0) })
}

/// The folder's access list decides who may use a new file.
pub fn share(_: &mut tempfile::Builder) {}

pub fn attributes(about: &Metadata) -> u32 {
    about.file_attributes()
}

pub fn set_attributes(path: &Path, attributes: u32) -> io::Result<()> {
    let name = wide(path)?;
    // SAFETY: the name ends with a zero.
    check(unsafe { SetFileAttributesW(name.as_ptr(), attributes) })
}

/// When the contents last changed, and when the file was made.
pub fn times(about: &Metadata) -> (i64, i64) {
    let microseconds = |ticks: u64| (ticks / 10) as i64 - EPOCH;
    (microseconds(about.last_write_time()), microseconds(about.creation_time()))
}

/// Fails unless this process may write to it.
pub fn check_writable(path: &Path) -> io::Result<()> {
    open_for(FILE_WRITE_DATA, 0, path).map(drop)
}

/// The bytes that are free on its disk, and all that the disk holds.
pub fn space(path: &Path) -> io::Result<(u64, u64)> {
    let mut folder = path.canonicalize()?;
    if !folder.is_dir() {
        folder.pop();
    }
    let (name, mut free, mut total) = (wide(folder.join(""))?, 0, 0);
    // SAFETY: the name ends with a zero, and the last count is optional.
    check(unsafe { GetDiskFreeSpaceExW(name.as_ptr(), &mut free, &mut total, null_mut()) })?;
    Ok((free, total))
}

/// Whether the last so many parts of the path are in the case that their folders have for them.
pub fn is_spelled_so(path: &Path, parts: usize) -> bool {
    path.ancestors().take(parts).all(|path| {
        let (Ok(name), mut found) = (wide(path), WIN32_FIND_DATAW::default()) else { return false };
        // SAFETY: the name ends with a zero. A search that has failed is refused by its closing.
        unsafe { FindClose(FindFirstFileW(name.as_ptr(), &mut found)) };
        let length = found.cFileName.iter().position(|&unit| unit == 0).unwrap_or_default();
        let listed = String::from_utf16_lossy(&found.cFileName[..length]);
        // A path that is too long for the search gets the benefit of the doubt.
        listed.is_empty() || Path::new(&listed).file_stem() == path.file_stem()
    })
}
