//! An LMDB file as one process has it open: once, however many engines use it, with a map that grows.
#![allow(unsafe_code)]

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};

use heed::types::Bytes;
use heed::{CommitOrAbort, Database, Env, EnvFlags, EnvOpenOptions, MdbError, WithoutTls};

use crate::device::describe;
use crate::fault::{Fault, Result, code};

/// docs/database.md describes each version.
const FORMAT: &[u8] = b"1";
const FIRST_MAP: usize = 64 << 20;
const MOST_READERS: u32 = 1024;
/// What LMDB has at this offset of its files.
const MAGIC: (usize, u32) = (16, 0xbeef_c0de);

/// LMDB forbids opening a file twice in a process, so this is the library's one piece of process-wide state.
static OPEN: Mutex<Vec<(PathBuf, Weak<Environment>)>> = Mutex::new(Vec::new());

type Table = Database<'static, Bytes, Bytes>;

pub struct Environment {
    pub path: PathBuf,
    pub lmdb: Env<WithoutTls>,
    pub globals: Table,
    /// The transactions under way in this process, and whether somebody waits to move the map.
    users: Mutex<(usize, bool)>,
    changed: Condvar,
}

/// The map stays where it is for as long as one of these lives.
pub struct Pin(Arc<Environment>);

impl Drop for Pin {
    fn drop(&mut self) {
        let mut users = self.0.users();
        users.0 -= 1;
        if users.1 {
            self.0.changed.notify_all();
        }
    }
}

fn is_out_of_room(path: &Path, error: &std::io::Error) -> bool {
    use std::io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    let is_full = || rustix::fs::statvfs(path).is_ok_and(|disk| disk.f_bavail.saturating_mul(disk.f_frsize) < 1 << 20);
    let largest = rustix::process::getrlimit(rustix::process::Resource::Fsize).current.unwrap_or(u64::MAX);
    // LMDB reports a write that was cut short as EIO, whatever the cause.
    let is_cut_short = error.raw_os_error() == Some(rustix::io::Errno::IO.raw_os_error());
    matches!(error.kind(), StorageFull | FileTooLarge | QuotaExceeded)
        || is_cut_short && (is_full() || path.metadata().is_ok_and(|file| file.len() >= largest))
}

pub fn fault(file: &Path, error: heed::Error) -> Fault {
    let path = file.display();
    match error {
        heed::Error::Io(error) if is_out_of_room(file, &error) => {
            code::OUTOFSPACE.because(format!("there is no room to write {path}; what was committed before is intact"))
        }
        heed::Error::Io(error) => {
            code::DBFILERR.because(format!("cannot use the database {path}: {}", describe(&error)))
        }
        heed::Error::Mdb(MdbError::Invalid | MdbError::Incompatible) => {
            code::DBNOTGDS.because(format!("{path} is not an mlite database"))
        }
        error => code::DBFILERR.because(format!("cannot use the database {path}: {error}")),
    }
}

/// Looks before LMDB does, which would leave a lock file beside whatever the file is.
fn check_magic(path: &Path) -> heed::Result<()> {
    let mut start = Vec::new();
    if path.exists() {
        std::fs::File::open(path)?.take(MAGIC.0 as u64 + 4).read_to_end(&mut start)?;
    }
    if start.is_empty() || start.get(MAGIC.0..) == Some(&MAGIC.1.to_ne_bytes()) {
        Ok(())
    } else {
        Err(MdbError::Invalid.into())
    }
}

impl Environment {
    /// `path` is the file, or a folder to keep it in.
    pub fn open(path: &Path) -> Result<Arc<Environment>> {
        let file = if path.is_dir() { path.join("globals.mdb") } else { path.into() };
        let folder = || std::path::absolute(&file)?.parent().unwrap_or(Path::new("/")).canonicalize();
        let real =
            file.canonicalize().or_else(|_| folder().map(|folder| folder.join(file.file_name().unwrap_or_default())));
        let real = real.map_err(|error| fault(path, error.into()))?;
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = open.iter().find(|known| known.0 == real).and_then(|known| known.1.upgrade()) {
            return Ok(known);
        }
        // The last engine to use it may be closing it on another thread.
        heed::env_closing_event(&real).into_iter().for_each(|closing| closing.wait());
        let (lmdb, globals) = Environment::create(&real).map_err(|error| fault(path, error))?;
        let globals = globals.map_err(|version| {
            code::BADDBVER
                .because(format!("{} has format version {version}, and this mlite reads version 1", path.display()))
                .with_hint("a newer mlite wrote it")
        })?;
        let environment = Arc::new(Environment {
            path: real.clone(),
            lmdb,
            globals,
            users: Mutex::default(),
            changed: Condvar::new(),
        });
        open.retain(|known| known.1.strong_count() > 0);
        open.push((real, Arc::downgrade(&environment)));
        Ok(environment)
    }

    /// The inner error is a format version that is not ours.
    fn create(path: &Path) -> heed::Result<(Env<WithoutTls>, Result<Table, String>)> {
        check_magic(path)?;
        let mut options = EnvOpenOptions::new().read_txn_without_tls();
        options.map_size(FIRST_MAP).max_dbs(2).max_readers(MOST_READERS);
        // SAFETY: the flag only says that the path is a file. The file is changed through LMDB alone, with its locks,
        // and `OPEN` keeps this process from having it open twice.
        let lmdb = unsafe { options.flags(EnvFlags::NO_SUB_DIR).open(path)? };
        lmdb.clear_stale_readers()?;
        // Reading a page that has been cut off would end the process with SIGBUS. LMDB may leave a few unwritten.
        if lmdb.real_disk_size()? * 10
            < lmdb.info().last_page_number as u64 * u64::from(lmdb.unnamed_database_stat().page_size) * 9
        {
            return Err(std::io::Error::other("the file has been cut short").into());
        }
        loop {
            let reading = match lmdb.read_txn() {
                // SAFETY: no transaction is open, since nobody else has this environment yet.
                Err(heed::Error::Mdb(MdbError::MapResized)) => unsafe { lmdb.resize(0).and_then(|()| lmdb.read_txn()) },
                reading => reading,
            }?;
            let found = lmdb.open_databases_and_commit(reading, |opener, reading| {
                let open = |name| opener.open_database::<Bytes, Bytes>(reading, name);
                let version = match open(Some("mlite"))? {
                    Some(about) => Some(about.get(reading, b"format")?.ok_or(MdbError::Invalid)?.to_vec()),
                    None if open(None)?.map_or(Ok(true), |all| all.is_empty(reading))? => None,
                    None => return Err(heed::Error::Mdb(MdbError::Invalid)),
                };
                Ok(if version.as_deref() == Some(FORMAT) {
                    CommitOrAbort::Commit(open(Some("globals"))?)
                } else {
                    CommitOrAbort::Abort(version)
                })
            })?;
            match found {
                CommitOrAbort::Commit(globals) => return Ok((lmdb, Ok(globals.ok_or(MdbError::Invalid)?))),
                CommitOrAbort::Abort(Some(version)) => {
                    return Ok((lmdb, Err(String::from_utf8_lossy(&version).into())));
                }
                CommitOrAbort::Abort(None) => {}
            }
            lmdb.create_databases_and_commit(lmdb.write_txn()?, |opener, writing| {
                opener
                    .create_database::<Bytes, Bytes>(writing, Some("mlite"))?
                    .get_or_put(writing, b"format", FORMAT)?;
                opener
                    .create_database::<Bytes, Bytes>(writing, Some("globals"))
                    .map(|_| CommitOrAbort::<(), ()>::Commit(()))
            })?;
        }
    }

    fn users(&self) -> MutexGuard<'_, (usize, bool)> {
        self.users.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn pin(self: &Arc<Self>) -> Pin {
        self.changed.wait_while(self.users(), |users| users.1).unwrap_or_else(PoisonError::into_inner).0 += 1;
        Pin(self.clone())
    }

    /// Whether trying again may help after `error`. If the map was too small, it is made larger. Hold no pin.
    pub fn recover(&self, error: &heed::Error) -> heed::Result<bool> {
        let is_full = match error {
            heed::Error::Mdb(MdbError::MapFull) => true,
            heed::Error::Mdb(MdbError::MapResized) => false,
            heed::Error::Mdb(MdbError::ReadersFull) => return Ok(self.lmdb.clear_stale_readers()? > 0),
            _ => return Ok(false),
        };
        let mut users = self.changed.wait_while(self.users(), |users| users.1).unwrap_or_else(PoisonError::into_inner);
        users.1 = true;
        let mut users = self.changed.wait_while(users, |users| users.0 > 0).unwrap_or_else(PoisonError::into_inner);
        // A dead process's snapshot keeps pages from being used again.
        let resized = self.lmdb.clear_stale_readers().and_then(|_| {
            let size = if is_full { self.lmdb.info().map_size * 2 } else { 0 };
            // SAFETY: every transaction of this process holds a pin, and there is none now.
            unsafe { self.lmdb.resize(size) }
        });
        users.1 = false;
        self.changed.notify_all();
        resized.map(|()| true)
    }
}
