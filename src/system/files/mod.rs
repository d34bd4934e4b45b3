//! Open files: who may use them, the room that they take, and their way to the disk. Also files and folders by name.
//!
//! No file opened here is open in another program, unless it is given to that as a standard stream.

mod about;
mod names;
mod temporary;

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub use about::{About, Kind, about, is_private, set_attributes, set_modified};
pub use names::{
    Entry, Modified, create_folder, create_folders, exists, has_contents, is_file, is_folder, is_spelled_so, length,
    link_target, list, list_at_most, modified, read, read_rest, remove, remove_folder, remove_in_use, remove_tree,
    rename,
};
pub use platform::{check_writable, create_fifo, is_fifo, is_socket, keep_from_other_programs, space};
pub use temporary::Temporary;

use super::environment;

/// An open file, or one end of a pipe. It has no buffer.
pub struct File(pub(super) fs::File);

/// What a file is opened for.
#[derive(Clone, Copy)]
pub struct Access {
    /// Whether it may be read.
    pub reads: bool,
    /// Whether it may be written. If so, it is created when it is not there.
    pub writes: bool,
    /// Whether a file that is to be written is emptied first.
    pub empties: bool,
}

/// Those whom a file's permissions tell apart.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Users {
    /// The user to whom it belongs.
    Owner,
    /// The members of its group.
    Group,
    /// All others.
    World,
}

/// What some [`Users`] may do with a file.
#[derive(Clone, Copy)]
pub struct Rights {
    /// Read it.
    pub read: bool,
    /// Change it.
    pub write: bool,
    /// Run it as a program.
    pub execute: bool,
}

impl Rights {
    /// Those that R, W and X name, in either case.
    pub fn from_letters(letters: &[u8]) -> Rights {
        let has = |letter: u8| letters.iter().any(|given| given.eq_ignore_ascii_case(&letter));
        Rights { read: has(b'R'), write: has(b'W'), execute: has(b'X') }
    }
}

impl File {
    /// Opens a file to read it.
    pub fn open(path: &Path) -> io::Result<File> {
        File::open_existing(path, false)
    }

    /// Opens a file to read it, and perhaps to write it.
    pub fn open_existing(path: &Path, is_writable: bool) -> io::Result<File> {
        fs::File::options().read(true).write(is_writable).open(path).map(File)
    }

    /// The same, but does not follow a symbolic link that somebody has put in the file's place, and never waits.
    pub fn open_plain(path: &Path, is_writable: bool) -> io::Result<File> {
        platform::open_plain(path, is_writable).map(File)
    }

    /// Opens whatever has this name. For a named pipe it does not wait for the other end, though later transfers may.
    pub fn open_at_once(path: &Path, access: Access) -> io::Result<File> {
        let mut options = fs::File::options();
        options.read(access.reads).write(access.writes);
        options.create(access.writes).truncate(access.writes && access.empties);
        platform::open_at_once(path, options).map(File)
    }

    /// The same, to write at the end of a file that is made if need be.
    pub fn open_to_append(path: &Path) -> io::Result<File> {
        let mut options = fs::File::options();
        options.append(true).create(true);
        platform::open_at_once(path, options).map(File)
    }

    /// Opens a named pipe to write it, if it has a reader.
    pub fn open_fifo_to_write(path: &Path) -> io::Result<Option<File>> {
        Ok(platform::open_fifo_to_write(path)?.map(File))
    }

    /// Makes an empty file to write, in the place of any that is there.
    pub fn create(path: &Path) -> io::Result<File> {
        if !cfg!(windows) {
            return fs::File::create(path).map(File);
        }
        // A device such as NUL may refuse to be emptied.
        let file = File(fs::File::options().write(true).create(true).truncate(false).open(path)?);
        if file.is_regular()? {
            file.set_length(0)?;
        }
        Ok(file)
    }

    /// Makes a new file for its owner alone or, in a folder that belongs to a group, for that group.
    pub fn create_private(path: &Path) -> io::Result<File> {
        platform::create_private(path).map(File)
    }

    /// Makes a new file that the same people may use as `model`, whoever creates it.
    pub fn create_like(path: &Path, model: &File) -> io::Result<File> {
        cfg_select! {
            windows => platform::create_like(path, &model.0).map(File),
            _ => platform::create_like(path, &model.0.metadata()?).map(File),
        }
    }

    /// A second handle, which shares this one's position.
    pub fn duplicate(&self) -> io::Result<File> {
        self.0.try_clone().map(File)
    }

    /// Whether it holds data, and so is no pipe, device or folder.
    pub fn is_regular(&self) -> io::Result<bool> {
        cfg_select! {
            windows => platform::is_regular(&self.0),
            _ => Ok(self.0.metadata()?.is_file()),
        }
    }

    /// Whether it is a pipe, with a name or without.
    pub fn is_fifo(&self) -> bool {
        self.0.metadata().is_ok_and(|about| platform::is_of_fifo(&about))
    }

    /// Whether `path` still names this file.
    pub fn is_at(&self, path: &Path) -> bool {
        platform::is_at(&self.0, path)
    }

    /// In bytes.
    pub fn length(&self) -> io::Result<u64> {
        Ok(self.0.metadata()?.len())
    }

    /// Cuts it off, or lengthens it without taking room on the disk.
    pub fn set_length(&self, length: u64) -> io::Result<()> {
        self.0.set_len(length)
    }

    /// Lengthens it with room of its own on the disk, so that a write to its mapping cannot fail.
    pub fn reserve(&self, length: u64) -> io::Result<()> {
        let old = self.length()?;
        if old >= length || platform::allocate(&self.0, old, length)? {
            return Ok(());
        }
        self.write_zeros(old, length)
    }

    /// Writes zeros from one offset to another.
    pub fn write_zeros(&self, mut from: u64, until: u64) -> io::Result<()> {
        static ZEROS: [u8; 1 << 16] = [0; 1 << 16];
        while from < until {
            let count = (until - from).min(ZEROS.len() as u64);
            platform::write_all_at(&self.0, &ZEROS[..count as usize], from)?;
            from += count;
        }
        Ok(())
    }

    /// Waits until its contents would outlast a power cut. On macOS the standard library asks for `F_FULLFSYNC`.
    pub fn sync(&self) -> io::Result<()> {
        self.0.sync_data()
    }

    /// Changes what some users may do, and leaves the others' rights alone.
    pub fn set_rights(&self, users: Users, rights: Rights) -> io::Result<()> {
        require_known(users)?;
        self.0.set_permissions(platform::with_rights(&self.0.metadata()?, users, rights))
    }
}

impl Read for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

/// Reads a file from an offset, whatever its own position.
pub struct ReadFrom<'a>(pub &'a File, pub u64);

impl Read for ReadFrom<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ReadFrom(File(file), offset) = self;
        let count = platform::read_at(file, buffer, *offset)?;
        *offset += count as u64;
        Ok(count)
    }
}

/// Room for bytes that are needed for a while: in memory up to a size, and beyond that in a file with no name.
pub fn spool(most_in_memory: usize) -> impl Read + Write + Seek {
    tempfile::spooled_tempfile(if environment::HAS_OUTSIDE { most_in_memory } else { usize::MAX })
}

/// A temporary file that is gone once every process has closed it.
pub fn unnamed() -> io::Result<File> {
    tempfile::tempfile_in(environment::temporary_folder()).map(File)
}

/// Leaves bytes for another process of this user, in a new temporary file that it must remove.
pub fn leave(bytes: &[u8]) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("mlite-").tempfile_in(environment::temporary_folder())?;
    file.write_all(bytes)?;
    Ok(file.keep()?.1)
}

/// The same as [`File::set_rights`], for what cannot be opened.
pub fn set_rights(path: &Path, users: Users, rights: Rights) -> io::Result<()> {
    require_known(users)?;
    fs::set_permissions(path, platform::with_rights(&path.metadata()?, users, rights))
}

fn require_known(users: Users) -> io::Result<()> {
    if cfg!(windows) && users != Users::Owner {
        return Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "Windows has no rights for a file's group or the world",
        ));
    }
    Ok(())
}

/// Makes a folder's list of names outlast a power cut.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    platform::sync_folder(folder)
}

/// Whether a write to this file failed for lack of room, or at a limit on its size.
pub fn is_out_of_room(path: &Path, error: &io::Error) -> bool {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    matches!(error.kind(), StorageFull | FileTooLarge | QuotaExceeded) || platform::was_cut_short(path, error)
}
