//! No database can be opened, so there is nothing to call the other methods on.

use std::ffi::CStr;
use std::path::Path;

use super::{Move, Result};
use crate::system::files::File;
use crate::system::host::lacking;

pub enum Lmdb {}

impl Lmdb {
    pub fn open(_: &Path, _is_writable: bool, _map_size: usize) -> Result<Lmdb> {
        Err(lacking("files").into())
    }

    pub fn newest(&self) -> Result<u64> {
        match *self {}
    }

    pub fn map_size(&self) -> Result<usize> {
        match *self {}
    }

    pub fn enlarge_map(&mut self, _file: &File, _size: usize) -> Result<()> {
        match *self {}
    }

    pub fn begin(&mut self, _is_for_writing: bool) -> Result<u64> {
        match *self {}
    }

    pub fn abort(&mut self) {
        match *self {}
    }

    pub fn commit(&mut self) -> Result<()> {
        match *self {}
    }

    pub fn select(&mut self, _name: Option<&CStr>, _may_create: bool) -> Result<bool> {
        match *self {}
    }

    pub fn table_size(&self) -> Result<u64> {
        match *self {}
    }

    pub fn go(&mut self, _step: Move) -> Result<bool> {
        match *self {}
    }

    pub fn node(&self) -> Option<(&[u8], &[u8])> {
        match *self {}
    }

    pub fn put(&mut self, _key: &[u8], _value: &[u8], _is_last: bool) -> Result<()> {
        match *self {}
    }

    pub fn remove(&mut self) -> Result<()> {
        match *self {}
    }
}
