//! A store of the host's own.

use std::ffi::{c_int, c_void};
use std::io;
use std::ops::Bound;

use crate::raw::{HostData, mlite_bytes};
use crate::reply::mlite_reply;
use crate::status::{MLITE_OK, MLITE_UNDEFINED};

/// A key to set to `value`, or to remove.
#[repr(C)]
pub struct mlite_change {
    pub key: mlite_bytes,
    pub value: mlite_bytes,
    pub is_removal: bool,
}

/// An ordered map from bytes to bytes, of which the engine is the only user. Keys are ordered byte by byte.
///
/// Each function gives `MLITE_OK`, with any answer passed to `mlite_return`; or `MLITE_UNDEFINED` if there is no such
/// key; or anything else for a failure.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mlite_store {
    /// The value of a key.
    pub get: Option<unsafe extern "C" fn(context: *mut c_void, key: mlite_bytes, reply: *mut mlite_reply) -> c_int>,
    /// The least key that is not less than `key`.
    pub first_from:
        Option<unsafe extern "C" fn(context: *mut c_void, key: mlite_bytes, reply: *mut mlite_reply) -> c_int>,
    /// The greatest key that is less than `key`.
    pub last_before:
        Option<unsafe extern "C" fn(context: *mut c_void, key: mlite_bytes, reply: *mut mlite_reply) -> c_int>,
    /// Makes the changes in order: all of them, or on a failure none.
    pub write: Option<unsafe extern "C" fn(context: *mut c_void, changes: *const mlite_change, count: usize) -> c_int>,
}

type Question = unsafe extern "C" fn(*mut c_void, mlite_bytes, *mut mlite_reply) -> c_int;

pub(crate) struct HostStore {
    get: Question,
    first_from: Question,
    last_before: Question,
    write: unsafe extern "C" fn(*mut c_void, *const mlite_change, usize) -> c_int,
    data: HostData,
}

fn failed(status: c_int) -> io::Error {
    io::Error::other(format!("status {status}"))
}

impl HostStore {
    /// `None` if a function is missing.
    pub(crate) fn new(store: mlite_store, data: HostData) -> Option<HostStore> {
        Some(HostStore {
            get: store.get?,
            first_from: store.first_from?,
            last_before: store.last_before?,
            write: store.write?,
            data,
        })
    }

    fn ask(&self, question: Question, key: &[u8]) -> io::Result<Option<Vec<u8>>> {
        let mut reply = mlite_reply::default();
        // SAFETY: the host's contract.
        match unsafe { question(self.data.pointer(), mlite_bytes::of(key), &mut reply) } {
            MLITE_OK => Ok(Some(reply.0.bytes().into_owned())),
            MLITE_UNDEFINED => Ok(None),
            status => Err(failed(status)),
        }
    }
}

/// The engine asks for no other kinds of range than these two.
impl mlite::Store for HostStore {
    fn get(&mut self, key: &[u8]) -> io::Result<Option<Vec<u8>>> {
        self.ask(self.get, key)
    }

    fn first(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>> {
        let (Bound::Included(start), Bound::Unbounded) = range else { return Err(io::ErrorKind::Unsupported.into()) };
        self.ask(self.first_from, start)
    }

    fn last(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>> {
        let (Bound::Unbounded, Bound::Excluded(end)) = range else { return Err(io::ErrorKind::Unsupported.into()) };
        self.ask(self.last_before, end)
    }

    fn write(&mut self, changes: Vec<(Vec<u8>, Option<Vec<u8>>)>) -> io::Result<()> {
        let mut views = Vec::new();
        for (key, value) in &changes {
            views.push(mlite_change {
                key: mlite_bytes::of(key),
                value: mlite_bytes::of(value.as_deref().unwrap_or_default()),
                is_removal: value.is_none(),
            });
        }
        // SAFETY: the host's contract.
        match unsafe { (self.write)(self.data.pointer(), views.as_ptr(), views.len()) } {
            MLITE_OK => Ok(()),
            status => Err(failed(status)),
        }
    }
}
