//! Files and folders by name. A symbolic link stands for what it leads to, unless a function says otherwise.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Whether anything has this name.
pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// Whether it names a regular file.
pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Whether it names a folder.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// Whether a file that is there has this very name in a folder, and not one in another case. Its extension may differ.
pub fn is_spelled_so(folder: &Path, name: &Path) -> bool {
    cfg_select! {
        windows => super::platform::is_spelled_so(&folder.join(name), name.components().count()),
        _ => {
            let _ = (folder, name);
            true
        }
    }
}

/// In bytes.
pub fn length(path: &Path) -> io::Result<u64> {
    Ok(path.metadata()?.len())
}

/// Whether it is there and not empty. A symbolic link always is, wherever it leads.
pub fn has_contents(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|about| about.len() > 0)
}

/// What a symbolic link says, or `None` if this is none.
pub fn link_target(path: &Path) -> Option<PathBuf> {
    path.read_link().ok()
}

/// When a file was last changed.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Modified(SystemTime);

/// `None` if the file is not there.
pub fn modified(path: &Path) -> Option<Modified> {
    path.metadata().and_then(|about| about.modified()).ok().map(Modified)
}

/// All of a file. The error is of the kind `FileTooLarge` if it has more than `most` bytes.
pub fn read(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    read_rest(super::File::open(path)?, most)
}

/// The same for one that is open.
pub fn read_rest(super::File(file): super::File, most: u64) -> io::Result<Vec<u8>> {
    let expected = file.metadata().map_or(0, |about| about.len().min(most));
    let mut bytes = Vec::new();
    bytes.try_reserve_exact((expected as usize).saturating_add(1))?;
    file.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

/// Something in a folder.
pub struct Entry(fs::DirEntry);

impl Entry {
    /// Without the folder.
    pub fn name(&self) -> OsString {
        self.0.file_name()
    }

    /// With the folder.
    pub fn path(&self) -> PathBuf {
        self.0.path()
    }

    /// False for a symbolic link, wherever it leads.
    pub fn is_folder(&self) -> bool {
        self.0.file_type().is_ok_and(|kind| kind.is_dir())
    }
}

/// What a folder holds, in no order.
pub fn list(folder: &Path) -> io::Result<Vec<Entry>> {
    list_at_most(folder, usize::MAX)
}

/// The same, but no more than so many.
pub fn list_at_most(folder: &Path, most: usize) -> io::Result<Vec<Entry>> {
    folder.read_dir()?.take(most).map(|entry| entry.map(Entry)).collect()
}

/// Makes a folder and those above it, unless they are there.
pub fn create_folders(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

/// Removes a file, or a symbolic link itself.
pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// The same for a file that may be open or mapped, and whose name must be free at once.
pub fn remove_in_use(path: &Path) -> io::Result<()> {
    cfg_select! {
        windows => super::platform::remove_in_use(path),
        _ => remove(path),
    }
}

/// Replaces any file that has the new name.
pub fn rename(old: &Path, new: &Path) -> io::Result<()> {
    fs::rename(old, new)
}

/// Makes one folder, which must not be there.
pub fn create_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)
}

/// Removes an empty folder.
pub fn remove_folder(folder: &Path) -> io::Result<()> {
    fs::remove_dir(folder)
}

/// Removes a folder with all that is in it. Of a symbolic link, only the link goes.
pub fn remove_tree(folder: &Path) -> io::Result<()> {
    fs::remove_dir_all(folder)
}
