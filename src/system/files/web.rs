//! There are no files. The standard library opens none, so what takes an open file or its metadata is never reached.

use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io;
use std::path::Path;

use super::{Rights, Users};
use crate::system::host::lacking;

fn none<T>() -> io::Result<T> {
    Err(lacking("files"))
}

pub fn open_plain(_: &Path, _is_writable: bool) -> io::Result<File> {
    none()
}

pub fn open_at_once(_: &Path, _: OpenOptions) -> io::Result<File> {
    none()
}

/// Makes a named pipe.
pub fn create_fifo(_: &Path) -> io::Result<()> {
    none()
}

pub fn open_fifo_to_write(_: &Path) -> io::Result<Option<File>> {
    none()
}

pub fn is_of_fifo(_: &Metadata) -> bool {
    false
}

/// Whether it names a pipe.
pub fn is_fifo(_: &Path) -> bool {
    false
}

/// Whether it names a local socket.
pub fn is_socket(_: &Path) -> bool {
    false
}

pub fn create_private(_: &Path) -> io::Result<File> {
    none()
}

pub fn create_like(_: &Path, _model: &Metadata) -> io::Result<File> {
    none()
}

pub fn with_rights(about: &Metadata, _: Users, _: Rights) -> Permissions {
    about.permissions()
}

pub fn is_at(_: &File, _: &Path) -> bool {
    false
}

pub fn sync_folder(_: &Path) -> io::Result<()> {
    none()
}

pub fn read_at(_: &File, _: &mut [u8], _offset: u64) -> io::Result<usize> {
    none()
}

pub fn write_all_at(_: &File, _: &[u8], _offset: u64) -> io::Result<()> {
    none()
}

pub fn allocate(_: &File, _from: u64, _until: u64) -> io::Result<bool> {
    none()
}

pub fn was_cut_short(_: &Path, _: &io::Error) -> bool {
    false
}

/// Keeps a file that a C library has opened from other programs.
pub fn keep_from_other_programs(_descriptor: i32) -> io::Result<()> {
    none()
}

pub fn attributes(_: &Metadata) -> u32 {
    0
}

pub fn set_attributes(_: &Path, _attributes: u32) -> io::Result<()> {
    none()
}

pub fn share(_: &mut tempfile::Builder) {}

pub fn times(_: &Metadata) -> (i64, i64) {
    (0, 0)
}

/// Fails unless this process may write to it.
pub fn check_writable(_: &Path) -> io::Result<()> {
    none()
}

/// The bytes that are free on its disk, and all that the disk holds.
pub fn space(_: &Path) -> io::Result<(u64, u64)> {
    none()
}
