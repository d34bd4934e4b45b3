//! A database's files, and what to say when one of them cannot be used.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::fault::{Fault, Result, code};
use crate::system::files::{self, File};
use crate::system::{errors, paths};

pub const LOG: &str = "-log";
pub const INDEX: &str = "-index";
pub const LOCKS: &str = "-locks";

/// As many symbolic links as the system itself would follow.
const MOST_LINKS: usize = 40;

pub fn unusable(path: &Path, error: io::Error) -> Fault {
    let name = path.display();
    if files::is_out_of_room(path, &error) {
        return code::OUTOFSPACE
            .because(format!("there is no room to write {name}; what was committed before is intact"));
    }
    match error.kind() {
        ErrorKind::UnexpectedEof => refused(path, "the file has been cut short"),
        ErrorKind::OutOfMemory => refused(
            path,
            "it has outgrown the address space that this process may use; what was committed before is intact",
        ),
        _ => refused(path, &errors::describe(&error)),
    }
}

pub fn refused(path: &Path, reason: &str) -> Fault {
    code::DBFILERR.because(format!("cannot use the database {}: {reason}", path.display()))
}

pub fn foreign(path: &Path) -> Fault {
    code::DBNOTGDS.because(format!("{} is not an mlite database", path.display()))
}

/// The same as [`unusable`], for a file that was being opened to write.
pub fn unwritable(path: &Path, error: io::Error) -> Fault {
    if !matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) {
        return unusable(path, error);
    }
    unusable(path, error)
        .with_hint("each user needs to write the database's files and their folder; --read-only needs only to read")
}

/// Where the data is, by a path that is the same whatever symbolic link or current folder led there.
#[derive(Clone)]
pub struct Paths {
    pub data: PathBuf,
}

impl Paths {
    pub fn of(path: &Path) -> Result<Paths> {
        let file = if files::is_folder(path) { path.join("globals.mdb") } else { path.into() };
        Ok(Paths { data: real_path(&file).map_err(|error| unusable(path, error))? })
    }

    pub fn folder(&self) -> &Path {
        self.data.parent().unwrap_or(&self.data)
    }

    pub fn beside(&self, suffix: &str) -> PathBuf {
        let mut path = self.data.clone().into_os_string();
        path.push(suffix);
        path.into()
    }
}

/// The file need not be there yet.
fn real_path(file: &Path) -> io::Result<PathBuf> {
    let mut file = paths::absolute(file)?;
    for _ in 0..MOST_LINKS {
        let Some(target) = files::link_target(&file) else { break };
        file.pop();
        file.push(target);
    }
    match (file.parent(), file.file_name()) {
        (Some(folder), Some(name)) => Ok(paths::canonical(folder)?.join(name)),
        _ => Err(ErrorKind::NotFound.into()),
    }
}

/// One of the files that lie beside the data while it is in use.
pub struct SideFile {
    pub file: File,
    pub path: PathBuf,
}

impl SideFile {
    pub fn open(path: PathBuf) -> Result<SideFile> {
        let file = File::open_plain(&path, true).map_err(|error| unwritable(&path, error))?;
        Ok(SideFile { file, path })
    }

    /// Makes an empty one, in the place of any that nobody is using, for the same people as the data.
    pub fn create(path: PathBuf, data: &File) -> Result<SideFile> {
        let mut created = File::create_like(&path, data);
        if created.as_ref().is_err_and(|error| error.kind() == ErrorKind::AlreadyExists) {
            created = match files::remove_in_use(&path) {
                Ok(()) => File::create_like(&path, data),
                // In a folder with the sticky bit, another user's file can be emptied but not removed.
                Err(_) => File::open_plain(&path, true).and_then(|file| file.set_length(0).map(|()| file)),
            };
        }
        let file = created.map_err(|error| unwritable(&path, error))?;
        Ok(SideFile { file, path })
    }

    pub fn checked<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|error| unusable(&self.path, error))
    }

    pub fn length(&self) -> Result<u64> {
        self.checked(self.file.length())
    }

    pub fn require_length(&self, length: u64) -> Result<()> {
        if self.length()? < length {
            return Err(unusable(&self.path, ErrorKind::UnexpectedEof.into()));
        }
        Ok(())
    }

    /// A file that stays does no harm: the next process to open the database replaces it.
    pub fn remove(&self) {
        if self.file.is_at(&self.path) {
            let _ = files::remove_in_use(&self.path);
        }
    }
}
