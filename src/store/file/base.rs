//! The data file, which has the globals as they were at the last checkpoint.

use std::ffi::CStr;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use super::extent;
use super::lmdb::{self, Error, Lmdb, Move};
use super::paths::{Paths, foreign, refused, unusable};
use super::record::{decode_stored, encode_stored};
use crate::fault::{Fault, Result, code};
use crate::meter::Meter;
use crate::store::backend::{Batch, Change, Lookup};
use crate::store::counts::Space;
use crate::store::key::{PLACES, place_of};
use crate::system::files::File;
use crate::value::{Direction, Value};

const FIRST_MAP: usize = 64 << 20;
const ABOUT: &CStr = c"mlite";
const GLOBALS: &CStr = c"globals";

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Format {
    /// Nothing has been committed yet.
    Blank,
    /// Version 1.
    WithoutLog,
    /// Version 2. Only a log whose checksums start from the salt follows on from this commit.
    WithLog { salt: u64 },
}

pub struct Base {
    lmdb: Lmdb,
    file: File,
    path: PathBuf,
    /// The commit that is being read, or 0.
    commit: u64,
    format: Format,
    /// The file's length when that commit was found to be whole.
    length: u64,
    is_empty: bool,
    /// For each cursor, a bound from which there is no key until the cursor's own. Empty while it is not known.
    floors: [Vec<u8>; PLACES],
}

fn fault(path: &std::path::Path, error: Error) -> Fault {
    match error {
        Error::System(error) => unusable(path, error),
        Error::MapTooSmall => refused(path, "its map is too small"),
        Error::Foreign => foreign(path),
    }
}

/// Whether the file has yet to become a database. Fails if it has become something else.
pub fn is_unborn(paths: &Paths, file: &File) -> Result<bool> {
    let look = || Ok(extent::is_unborn(file)? || extent::page_size(file).map(|_| false)?);
    look().map_err(|error| fault(&paths.data, error))
}

impl Base {
    /// Reads nothing until [`Base::renew`].
    pub fn open(paths: &Paths, is_writable: bool) -> Result<Base> {
        let open = || -> lmdb::Result<Base> {
            let file = File::open_existing(&paths.data, is_writable)?;
            let map_size = (file.length()? as usize + 1).next_multiple_of(FIRST_MAP);
            Ok(Base {
                lmdb: Lmdb::open(&paths.data, is_writable, map_size)?,
                file,
                path: paths.data.clone(),
                commit: 0,
                format: Format::Blank,
                length: 0,
                is_empty: true,
                floors: Default::default(),
            })
        };
        open().map_err(|error| fault(&paths.data, error))
    }

    #[inline(always)]
    fn checked<T>(&self, result: lmdb::Result<T>) -> Result<T> {
        result.map_err(|error| fault(&self.path, error))
    }

    #[inline(always)]
    pub fn commit(&self) -> u64 {
        self.commit
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// The latest commit, which may not be the one that is being read.
    pub fn newest(&self) -> Result<u64> {
        self.checked(self.lmdb.newest())
    }

    /// What the globals do not take of the file counts as free, though LMDB keeps a few pages for itself.
    pub fn space(&self) -> Result<Space> {
        let used = if self.is_empty { 0 } else { self.checked(self.lmdb.table_size())? };
        Ok(Space { total: self.length, free: self.length.saturating_sub(used) })
    }

    pub fn require_uncut(&self) -> Result<()> {
        match self.file.length() {
            Ok(length) if length >= self.length => Ok(()),
            Ok(_) => Err(unusable(&self.path, std::io::ErrorKind::UnexpectedEof.into())),
            Err(error) => Err(unusable(&self.path, error)),
        }
    }

    pub fn sync(&self) -> Result<()> {
        self.file.sync().map_err(|error| unusable(&self.path, error))
    }

    fn double_map(&mut self) -> lmdb::Result<()> {
        let size = self.lmdb.map_size()?;
        self.lmdb.enlarge_map(&self.file, size.saturating_mul(2))
    }

    fn begin(&mut self, is_for_writing: bool) -> lmdb::Result<u64> {
        self.commit = 0;
        self.is_empty = false;
        self.floors.iter_mut().for_each(Vec::clear);
        loop {
            match self.lmdb.begin(is_for_writing) {
                Err(Error::MapTooSmall) => self.double_map()?,
                begun => return begun,
            }
        }
    }

    /// Goes on to read the latest commit.
    pub fn renew(&mut self) -> Result<()> {
        let begun = self.begin(false);
        let commit = self.checked(begun)?;
        self.length = self.checked(extent::require_whole(&self.file, commit))?;
        self.format = self.read_format()?;
        let selected = self.lmdb.select(Some(GLOBALS), false);
        self.is_empty = !self.checked(selected)? || !self.go(0, Move::Last)?;
        self.commit = commit;
        Ok(())
    }

    fn read_format(&mut self) -> Result<Format> {
        let selected = self.lmdb.select(Some(ABOUT), false);
        if !self.checked(selected)? {
            let has_tables = self.lmdb.select(None, false).and_then(|_| self.lmdb.go(0, Move::Last));
            return if self.checked(has_tables)? { Err(foreign(&self.path)) } else { Ok(Format::Blank) };
        }
        match &self.setting(b"format")?[..] {
            b"1" => Ok(Format::WithoutLog),
            b"2" => match self.setting(b"salt")?.try_into() {
                Ok(salt) => Ok(Format::WithLog { salt: u64::from_le_bytes(salt) }),
                Err(_) => Err(foreign(&self.path)),
            },
            version => {
                let (path, version) = (self.path.display(), String::from_utf8_lossy(version));
                Err(code::BADDBVER
                    .because(format!("{path} has format version {version}, and this mlite reads versions 1 and 2"))
                    .with_hint("a newer mlite wrote it"))
            }
        }
    }

    fn setting(&mut self, name: &[u8]) -> Result<Vec<u8>> {
        self.go(0, Move::To(name))?;
        match self.lmdb.node(0) {
            Some((key, value)) if key == name => Ok(value.to_vec()),
            _ => Err(foreign(&self.path)),
        }
    }

    #[inline(always)]
    fn go(&mut self, cursor: usize, step: Move) -> Result<bool> {
        let moved = self.lmdb.go(cursor, step);
        self.checked(moved)
    }

    /// Brings a cursor to the first key that is not below `bound`. A walk finds it there already, or one step on.
    #[inline]
    fn approach(&mut self, cursor: usize, bound: &[u8]) -> Result<()> {
        let floor = &mut self.floors[cursor];
        if !floor.is_empty() {
            match self.lmdb.node(cursor) {
                Some((key, _)) if key < bound => {
                    floor.clear();
                    floor.extend_from_slice(key);
                    floor.push(0);
                    let moved = self.lmdb.go(cursor, Move::Next);
                    if moved.is_ok() && self.lmdb.node(cursor).is_none_or(|(key, _)| key >= bound) {
                        return Ok(());
                    }
                }
                _ if **floor <= *bound => return Ok(()),
                _ => {}
            }
        }
        self.floors[cursor].clear();
        self.go(cursor, Move::To(bound))?;
        self.floors[cursor].extend_from_slice(bound);
        Ok(())
    }

    /// The first key that is not below `bound`, or going backward the last that is.
    #[inline]
    pub fn nearest(&mut self, bound: &[u8], direction: Direction) -> Result<Option<&[u8]>> {
        if self.is_empty {
            return Ok(None);
        }
        let cursor = place_of(bound);
        self.approach(cursor, bound)?;
        if direction == Direction::Backward {
            self.floors[cursor].clear();
            self.go(cursor, if self.lmdb.node(cursor).is_some() { Move::Previous } else { Move::Last })?;
            if let Some((key, _)) = self.lmdb.node(cursor) {
                self.floors[cursor].extend_from_slice(key);
            }
        }
        Ok(self.lmdb.node(cursor).map(|(key, _)| key))
    }

    #[inline]
    pub fn value(&mut self, key: &[u8]) -> Result<Option<Value>> {
        if self.is_empty {
            return Ok(None);
        }
        let cursor = place_of(key);
        self.approach(cursor, key)?;
        match self.lmdb.node(cursor) {
            Some((found, value)) if found == key => decode_stored(value).map(Some),
            _ => Ok(None),
        }
    }

    /// Commits changes of about so many bytes, with a new salt, and waits for the disk. Renew it afterwards.
    pub fn write(&mut self, batch: Batch, bytes: usize) -> Result<()> {
        self.commit = 0;
        // A commit that fills the map must start again. Pages that fill in no order are about two thirds used.
        let wanted = (self.length as usize).saturating_add(bytes + bytes / 2).next_multiple_of(FIRST_MAP);
        let mut written = self.lmdb.enlarge_map(&self.file, wanted).and_then(|()| self.try_to_write(batch));
        while let Err(Error::MapTooSmall) = written {
            written = self.double_map().and_then(|()| self.try_to_write(batch));
        }
        self.lmdb.abort();
        self.checked(written)?
    }

    /// The inner error is the batch's own.
    fn try_to_write(&mut self, batch: Batch) -> lmdb::Result<Result<()>> {
        self.begin(true)?;
        let lmdb = &mut self.lmdb;
        lmdb.select(Some(ABOUT), true)?;
        lmdb.put(b"format", b"2", false)?;
        lmdb.put(b"salt", &RandomState::new().hash_one(self.length).to_le_bytes(), false)?;
        lmdb.select(Some(GLOBALS), true)?;
        lmdb.go(0, Move::Last)?;
        let mut writer = Writer { last: lmdb.node(0).map(|(key, _)| key.to_vec()).unwrap_or_default(), value: vec![] };
        let mut failure = None;
        let applied = batch(&mut |change| {
            writer.apply(lmdb, change).map_err(|error| {
                failure = Some(error);
                code::DBFILERR.because("the commit was given up")
            })
        });
        match (failure, applied) {
            (Some(error), _) => Err(error),
            (None, Err(fault)) => Ok(Err(fault)),
            (None, Ok(())) => lmdb.commit().map(Ok),
        }
    }
}

struct Writer {
    /// No key is above this.
    last: Vec<u8>,
    value: Vec<u8>,
}

impl Writer {
    fn apply(&mut self, lmdb: &mut Lmdb, change: Change) -> lmdb::Result<()> {
        match change {
            Change::Set(key, value) => {
                let is_last = *key > *self.last;
                if is_last {
                    key.clone_into(&mut self.last);
                }
                encode_stored(value, &mut self.value);
                lmdb.put(key, &self.value, is_last)
            }
            Change::Remove(from, until) => {
                lmdb.go(0, Move::To(from))?;
                while lmdb.node(0).is_some_and(|(key, _)| key < until) {
                    lmdb.remove()?;
                    lmdb.go(0, Move::Next)?;
                }
                Ok(())
            }
        }
    }
}

impl Lookup for Base {
    fn get(&mut self, key: &[u8], _: &Meter) -> Result<Option<Value>> {
        self.value(key)
    }

    fn seek(&mut self, bound: &[u8], direction: Direction, found: &mut Vec<u8>, _: &Meter) -> Result<bool> {
        let Some(key) = self.nearest(bound, direction)? else { return Ok(false) };
        key.clone_into(found);
        Ok(true)
    }
}
