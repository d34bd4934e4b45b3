#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_int, c_uint};
use std::io;
use std::mem::MaybeUninit;
use std::path::Path;
use std::ptr::{null, null_mut};
use std::sync::atomic::{Ordering, fence};

use lmdb_master_sys as sys;

use super::{Error, Move, Result};
use crate::system::files::{self, File};
use crate::system::{errors, mapping, paths};

fn check(status: c_int) -> Result<()> {
    match status {
        sys::MDB_SUCCESS => Ok(()),
        sys::MDB_MAP_FULL | sys::MDB_MAP_RESIZED => Err(Error::MapTooSmall),
        sys::MDB_INVALID | sys::MDB_INCOMPATIBLE | sys::MDB_VERSION_MISMATCH => Err(Error::Foreign),
        1.. => Err(errors::from_library(status).into()),
        // SAFETY: for its own codes LMDB gives a static string.
        _ => Err(io::Error::other(unsafe { CStr::from_ptr(sys::mdb_strerror(status)) }.to_string_lossy()).into()),
    }
}

#[inline]
fn is_found(status: c_int) -> Result<bool> {
    match status {
        sys::MDB_SUCCESS => Ok(true),
        sys::MDB_NOTFOUND => Ok(false),
        _ => check(status).map(|()| false),
    }
}

fn lend(bytes: &[u8]) -> sys::MDB_val {
    sys::MDB_val { mv_size: bytes.len(), mv_data: bytes.as_ptr().cast_mut().cast() }
}

/// # Safety
///
/// The bytes must stay as they are for the lifetime that the caller chooses.
unsafe fn borrow<'a>(value: &sys::MDB_val) -> &'a [u8] {
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(value.mv_data.cast(), value.mv_size) }
}

#[derive(Clone, Copy)]
struct Cursor {
    handle: *mut sys::MDB_cursor,
    node: Option<(sys::MDB_val, sys::MDB_val)>,
}

const CLOSED: Cursor = Cursor { handle: null_mut(), node: None };

pub struct Lmdb {
    environment: *mut sys::MDB_env,
    /// LMDB gives up its map before it asks for a larger one, and has none if that is refused.
    is_mapped: bool,
    /// Null between transactions, which LMDB answers with an error.
    transaction: *mut sys::MDB_txn,
    table: sys::MDB_dbi,
    cursor: Cursor,
}

// SAFETY: without its locks, LMDB ties nothing to a thread.
unsafe impl Send for Lmdb {}

impl Lmdb {
    pub fn open(path: &Path, is_writable: bool, map_size: usize) -> Result<Lmdb> {
        let path = CString::new(paths::to_bytes(path)).map_err(io::Error::other)?;
        let flags =
            sys::MDB_NOSUBDIR | sys::MDB_NOLOCK | sys::MDB_NOTLS | if is_writable { 0 } else { sys::MDB_RDONLY };
        let mut lmdb =
            Lmdb { environment: null_mut(), is_mapped: true, transaction: null_mut(), table: 0, cursor: CLOSED };
        let mut descriptor = Default::default();
        // SAFETY: each call is given what the one before has made, and dropping `lmdb` frees it after a failure.
        unsafe {
            check(sys::mdb_env_create(&mut lmdb.environment))?;
            check(sys::mdb_env_set_maxdbs(lmdb.environment, 2))?;
            check(sys::mdb_env_set_mapsize(lmdb.environment, map_size))?;
            check(sys::mdb_env_open(lmdb.environment, path.as_ptr(), flags, 0o600))?;
            check(sys::mdb_env_get_fd(lmdb.environment, &mut descriptor))?;
            files::keep_from_other_programs(descriptor)?;
        }
        Ok(lmdb)
    }

    fn about(&self) -> Result<sys::MDB_envinfo> {
        if !self.is_mapped {
            return Err(io::Error::from(io::ErrorKind::OutOfMemory).into());
        }
        let mut about = MaybeUninit::uninit();
        // SAFETY: the environment is open and mapped, and the call fills all of `about`.
        unsafe {
            check(sys::mdb_env_info(self.environment, about.as_mut_ptr()))?;
            Ok(about.assume_init())
        }
    }

    /// The number of the latest commit.
    pub fn newest(&self) -> Result<u64> {
        // LMDB reads it with a plain load, which ARM may move past the caller's reads of the log and of the commit.
        fence(Ordering::Acquire);
        let commit = self.about()?.me_last_txnid as u64;
        fence(Ordering::Acquire);
        Ok(commit)
    }

    pub fn map_size(&self) -> Result<usize> {
        Ok(self.about()?.me_mapsize)
    }

    /// Ends any transaction. `file` is the same file.
    pub fn enlarge_map(&mut self, file: &File, size: usize) -> Result<()> {
        self.abort();
        let Some(more) = size.checked_sub(self.map_size()?).filter(|&more| more > 0) else { return Ok(()) };
        mapping::require_address_space(file, more)?;
        mapping::make_room(file, size)?;
        // SAFETY: no transaction is open, so nothing points into the map.
        let moved = check(unsafe { sys::mdb_env_set_mapsize(self.environment, size) });
        self.is_mapped = moved.is_ok();
        moved
    }

    /// Ends any transaction and begins another. Gives the number of the commit that it reads or will be.
    pub fn begin(&mut self, is_for_writing: bool) -> Result<u64> {
        self.abort();
        self.about()?;
        let flags = if is_for_writing { 0 } else { sys::MDB_RDONLY };
        // SAFETY: the environment is open and mapped, and has no other transaction.
        unsafe {
            check(sys::mdb_txn_begin(self.environment, null_mut(), flags, &mut self.transaction))?;
            Ok(sys::mdb_txn_id(self.transaction) as u64)
        }
    }

    fn close_cursor(&mut self) {
        // SAFETY: the handle is null, or a cursor of the open transaction.
        unsafe { sys::mdb_cursor_close(self.cursor.handle) };
        self.cursor = CLOSED;
    }

    pub fn abort(&mut self) {
        self.close_cursor();
        // SAFETY: the transaction is null or open, and is not used again.
        unsafe { sys::mdb_txn_abort(std::mem::take(&mut self.transaction)) };
    }

    pub fn commit(&mut self) -> Result<()> {
        self.close_cursor();
        // SAFETY: as for `abort`. LMDB frees the transaction whether or not it commits.
        check(unsafe { sys::mdb_txn_commit(std::mem::take(&mut self.transaction)) })
    }

    /// Turns the cursor to a named table, or to the table of names, and tells whether it is there.
    pub fn select(&mut self, name: Option<&CStr>, may_create: bool) -> Result<bool> {
        self.close_cursor();
        if self.transaction.is_null() {
            return Err(io::Error::from(io::ErrorKind::InvalidInput).into());
        }
        let flags = if may_create { sys::MDB_CREATE } else { 0 };
        // SAFETY: the transaction is open.
        is_found(unsafe {
            sys::mdb_dbi_open(self.transaction, name.map_or(null(), CStr::as_ptr), flags, &mut self.table)
        })
    }

    /// The bytes of the pages that hold the selected table.
    pub fn table_size(&self) -> Result<u64> {
        let mut about = MaybeUninit::uninit();
        // SAFETY: LMDB refuses a null transaction, and a table that is not open in it. Otherwise it fills `about`.
        let about = unsafe {
            check(sys::mdb_stat(self.transaction, self.table, about.as_mut_ptr()))?;
            about.assume_init()
        };
        let pages = about.ms_branch_pages + about.ms_leaf_pages + about.ms_overflow_pages;
        Ok(pages as u64 * u64::from(about.ms_psize))
    }

    #[inline]
    fn handle(&mut self) -> Result<*mut sys::MDB_cursor> {
        let handle = &mut self.cursor.handle;
        if handle.is_null() {
            // SAFETY: LMDB refuses a null transaction, and a table that is not open in it.
            check(unsafe { sys::mdb_cursor_open(self.transaction, self.table, handle) })?;
        }
        Ok(*handle)
    }

    /// Tells whether the cursor has come to a node.
    #[inline]
    pub fn go(&mut self, step: Move) -> Result<bool> {
        let handle = self.handle()?;
        let (operation, bound): (_, &[u8]) = match step {
            Move::To([]) => (sys::MDB_FIRST, &[]),
            Move::To(bound) => (sys::MDB_SET_RANGE, bound),
            Move::Next => (sys::MDB_NEXT, &[]),
            Move::Last => (sys::MDB_LAST, &[]),
        };
        let (mut key, mut value) = (lend(bound), lend(&[]));
        self.cursor.node = None;
        // SAFETY: the cursor is open. Each of these operations replaces both `key` and `value` when it succeeds.
        let is_at_node = is_found(unsafe { sys::mdb_cursor_get(handle, &mut key, &mut value, operation) })?;
        self.cursor.node = is_at_node.then_some((key, value));
        Ok(is_at_node)
    }

    /// The key and the value that the cursor has come to, unless something has been written since.
    #[inline(always)]
    pub fn node(&self) -> Option<(&[u8], &[u8])> {
        let (key, value) = self.cursor.node.as_ref()?;
        // SAFETY: they lie in the transaction's pages. Whatever changes those borrows `self`, and clears `node`.
        Some(unsafe { (borrow(key), borrow(value)) })
    }

    fn handle_to_write(&mut self) -> Result<*mut sys::MDB_cursor> {
        self.cursor.node = None;
        self.handle()
    }

    /// A key that `is_last` of all leaves full pages behind it.
    pub fn put(&mut self, key: &[u8], value: &[u8], is_last: bool) -> Result<()> {
        let handle = self.handle_to_write()?;
        let flags: c_uint = if is_last { sys::MDB_APPEND } else { 0 };
        // SAFETY: the cursor is open, and LMDB only reads the bytes.
        check(unsafe { sys::mdb_cursor_put(handle, &mut lend(key), &mut lend(value), flags) })
    }

    /// Removes the node at the cursor. [`Move::Next`] then comes to the one after it.
    pub fn remove(&mut self) -> Result<()> {
        let handle = self.handle_to_write()?;
        // SAFETY: the cursor is open.
        check(unsafe { sys::mdb_cursor_del(handle, 0) })
    }
}

impl Drop for Lmdb {
    fn drop(&mut self) {
        self.abort();
        // SAFETY: the environment is null or ours, and has no transaction.
        unsafe { sys::mdb_env_close(self.environment) };
    }
}
