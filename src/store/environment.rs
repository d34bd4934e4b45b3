//! An LMDB file as one process has it open: once, however many engines use it, with a map that grows.
#![allow(unsafe_code)]

use std::io::Read;
use std::os::fd::BorrowedFd;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::ThreadId;

use heed::types::Bytes;
use heed::{CommitOrAbort, Database, Env, EnvFlags, EnvOpenOptions, MdbError, WithoutTls};

use crate::device::describe;
use crate::fault::{Fault, Result, code};

/// docs/database.md describes each version.
const FORMAT: &[u8] = b"1";
const FIRST_MAP: usize = 64 << 20;
const MOST_READERS: u32 = 1024;
const UNMAPPED: &str =
    "it has outgrown the address space that this process may use; what was committed before is intact";
/// What LMDB has at this offset of its files.
const MAGIC: (usize, u32) = (16, 0xbeef_c0de);

/// LMDB forbids opening a file twice in a process, so this is the library's one piece of process-wide state.
static OPEN: Mutex<Vec<(PathBuf, Weak<Environment>)>> = Mutex::new(Vec::new());

type Table = Database<'static, Bytes, Bytes>;

pub struct Environment {
    pub path: PathBuf,
    pub lmdb: Env<WithoutTls>,
    pub globals: Table,
    /// The process that opened it. LMDB may not be used across a fork.
    process: u32,
    users: Mutex<Users>,
    changed: Condvar,
}

#[derive(Default)]
struct Users {
    /// The thread of each transaction that is under way in this process.
    threads: Vec<ThreadId>,
    /// Whether somebody waits to move the map.
    is_moving: bool,
    /// LMDB gives up its map before it asks for a larger one, and is left with none if that is refused.
    is_unmapped: bool,
}

/// The map stays where it is for as long as one of these lives.
pub struct Pin(Arc<Environment>, ThreadId);

impl Drop for Pin {
    fn drop(&mut self) {
        let mut users = self.0.users();
        if let Some(index) = users.threads.iter().position(|&thread| thread == self.1) {
            users.threads.swap_remove(index);
        }
        if users.is_moving {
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

/// LMDB lets other programs inherit its descriptor of the data, so that a shell's `>&4` could write over it.
/// heed does not tell which one that is.
fn close_on_exec(path: &Path) {
    let entries = Path::new("/proc/self/fd").read_dir().into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.path().read_link().is_ok_and(|target| target == path)) {
        if let Some(descriptor) = entry.file_name().to_str().and_then(|name| name.parse().ok()) {
            // SAFETY: the descriptor is open on the database's file, which only this environment opens and closes.
            let _ =
                rustix::io::fcntl_setfd(unsafe { BorrowedFd::borrow_raw(descriptor) }, rustix::io::FdFlags::CLOEXEC);
        }
    }
}

fn refusal(reason: &str) -> heed::Error {
    std::io::Error::other(reason).into()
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
            process: std::process::id(),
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
        close_on_exec(path);
        lmdb.clear_stale_readers()?;
        // Reading a page that has been cut off would end the process with SIGBUS. LMDB may leave a few unwritten.
        if lmdb.real_disk_size()? * 10
            < lmdb.info().last_page_number as u64 * u64::from(lmdb.unnamed_database_stat().page_size) * 9
        {
            return Err(refusal("the file has been cut short"));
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

    fn users(&self) -> MutexGuard<'_, Users> {
        self.users.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The users, once the map is still. A thread that has a pin already must not wait for whoever waits for it.
    fn settled_users(&self, thread: ThreadId) -> heed::Result<MutexGuard<'_, Users>> {
        if self.process != std::process::id() {
            return Err(refusal("it was opened before a fork, and only the parent may use it"));
        }
        let users = self.changed.wait_while(self.users(), |users| users.is_moving && !users.threads.contains(&thread));
        Some(users.unwrap_or_else(PoisonError::into_inner))
            .filter(|users| !users.is_unmapped)
            .ok_or_else(|| refusal(UNMAPPED))
    }

    pub fn pin(self: &Arc<Self>) -> heed::Result<Pin> {
        let thread = std::thread::current().id();
        self.settled_users(thread)?.threads.push(thread);
        Ok(Pin(self.clone(), thread))
    }

    /// Whether trying again may help after `error`. If the map was too small, it is made larger. Hold no pin.
    pub fn recover(&self, error: &heed::Error) -> heed::Result<bool> {
        match error {
            heed::Error::Mdb(MdbError::MapFull) => self.move_map(|size| 2 * size).map(|()| true),
            // To LMDB, zero is the size that another process has given it.
            heed::Error::Mdb(MdbError::MapResized) => self.move_map(|_| 0).map(|()| true),
            heed::Error::Mdb(MdbError::ReadersFull) => Ok(self.lmdb.clear_stale_readers()? > 0),
            _ => Ok(false),
        }
    }

    /// Makes room for so many bytes more, since a transaction that fills the map must start again. Hold no pin.
    pub fn reserve(&self, bytes: usize) -> heed::Result<()> {
        // Pages that fill in no order are about two thirds used.
        let wanted = (self.lmdb.real_disk_size()? as usize + bytes + bytes / 2).next_multiple_of(FIRST_MAP);
        if wanted > FIRST_MAP { self.move_map(|size| size.max(wanted)) } else { Ok(()) }
    }

    fn move_map(&self, size: impl FnOnce(usize) -> usize) -> heed::Result<()> {
        let thread = std::thread::current().id();
        let mut users = self.settled_users(thread)?;
        if users.threads.contains(&thread) {
            return Err(refusal("it cannot grow while another engine on this thread is in the middle of reading it"));
        }
        users.is_moving = true;
        let mut users =
            self.changed.wait_while(users, |users| !users.threads.is_empty()).unwrap_or_else(PoisonError::into_inner);
        // SAFETY: every transaction of this process holds a pin, and there is none now.
        users.is_unmapped = unsafe { self.lmdb.resize(size(self.lmdb.info().map_size)) }.is_err();
        users.is_moving = false;
        self.changed.notify_all();
        if users.is_unmapped { Err(refusal(UNMAPPED)) } else { Ok(()) }
    }
}
