//! The data file, which has the globals as they were at the last checkpoint.

use std::ffi::CStr;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use super::extent;
use super::layout::{self, TABLE_ROOT};
use super::paths::{Paths, foreign, refused, unusable};
use super::record::{decode_stored, encode_stored};
use super::table::Table;
use crate::fault::{Fault, Result, code};
use crate::meter::Meter;
use crate::store::backend::{Batch, Change, Data, Lookup};
use crate::store::counts::Space;
use crate::store::words::{compare, starts_with};
use crate::system::files::File;
use crate::system::lmdb::{self, Error, Lmdb, Move};
use crate::system::mapping::ENDS_WITH_FILE;
use crate::system::mapping::Readable;
use crate::value::{Direction, Value};

/// A map's size is a multiple of this, which is small where the file must be as long.
const MAP_STEP: usize = if ENDS_WITH_FILE { 256 << 10 } else { 64 << 20 };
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
    /// So much of the file.
    pages: Readable,
    /// That commit's globals, unless it has none.
    table: Option<Box<Table>>,
}

fn fault(path: &std::path::Path, error: Error) -> Fault {
    match error {
        Error::System(error) => unusable(path, error),
        Error::MapTooSmall => refused(path, "its map is too small"),
        Error::Foreign => foreign(path),
    }
}

#[cold]
fn damaged(path: &std::path::Path) -> Fault {
    refused(path, "it has a damaged page")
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
            let length = file.length()? as usize;
            let map_size = if ENDS_WITH_FILE { length.max(1) } else { (length + 1).next_multiple_of(MAP_STEP) };
            let opened = Lmdb::open(&paths.data, is_writable, map_size);
            if ENDS_WITH_FILE && opened.is_err() && length > 0 {
                // A file that has been cut short cannot be mapped, and the system's error would not say why.
                extent::require_whole(&file, extent::newest(&file)?)?;
            }
            Ok(Base {
                lmdb: opened?,
                file,
                path: paths.data.clone(),
                commit: 0,
                format: Format::Blank,
                length: 0,
                pages: Readable::default(),
                table: None,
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
        let used = if self.table.is_none() { 0 } else { self.checked(self.lmdb.table_size())? };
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

    fn grow_map(&mut self) -> lmdb::Result<()> {
        let size = self.lmdb.map_size()?;
        let more = if ENDS_WITH_FILE { (size / 4).next_multiple_of(MAP_STEP) } else { size };
        self.lmdb.enlarge_map(&self.file, size.saturating_add(more))
    }

    /// Tells whether another has lengthened the file, where the map does not follow by itself.
    fn follow_file(&mut self) -> lmdb::Result<bool> {
        let length = self.file.length()? as usize;
        let has_grown = length > self.lmdb.map_size()?;
        if has_grown {
            self.lmdb.enlarge_map(&self.file, length)?;
        }
        Ok(has_grown)
    }

    fn begin(&mut self, is_for_writing: bool) -> lmdb::Result<u64> {
        self.give_up();
        loop {
            match self.lmdb.begin(is_for_writing) {
                _ if ENDS_WITH_FILE && self.follow_file()? => {}
                Err(Error::MapTooSmall) => self.grow_map()?,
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
        let table = self.open_table();
        self.table = self.checked(table)?;
        self.commit = commit;
        Ok(())
    }

    /// Leaves the globals selected.
    fn open_table(&mut self) -> lmdb::Result<Option<Box<Table>>> {
        self.lmdb.select(None, false)?;
        self.lmdb.go(Move::To(GLOBALS.to_bytes()))?;
        let root = self.lmdb.node().and_then(|(_, description)| layout::word(description, TABLE_ROOT));
        if !self.lmdb.select(Some(GLOBALS), false)? || !self.lmdb.go(Move::Last)? {
            return Ok(None);
        }
        self.pages.cover(&self.file, self.length as usize)?;
        Ok(Some(Box::new(Table::new(root.ok_or(Error::Foreign)?, extent::page_size(&self.file)? as usize))))
    }

    /// Reads no commit until the next [`Base::renew`].
    pub fn give_up(&mut self) {
        self.lmdb.abort();
        self.commit = 0;
        self.table = None;
    }

    fn read_format(&mut self) -> Result<Format> {
        let selected = self.lmdb.select(Some(ABOUT), false);
        if !self.checked(selected)? {
            let has_tables = self.lmdb.select(None, false).and_then(|_| self.lmdb.go(Move::Last));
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
        let moved = self.lmdb.go(Move::To(name));
        self.checked(moved)?;
        match self.lmdb.node() {
            Some((key, value)) if key == name => Ok(value.to_vec()),
            _ => Err(foreign(&self.path)),
        }
    }

    /// The first key that is not below `bound`, or going backward the last that is.
    #[inline(always)]
    pub fn nearest(&mut self, bound: &[u8], direction: Direction) -> Result<Option<&[u8]>> {
        let Some(table) = &mut self.table else { return Ok(None) };
        let (file, damaged) = (&*self.pages, || damaged(&self.path));
        let gap = table.find(file, bound).ok_or_else(damaged)?;
        let node = if direction == Direction::Forward { gap.after } else { gap.before };
        if node.exists() { node.key(file).ok_or_else(damaged).map(Some) } else { Ok(None) }
    }

    /// Whether there is a key between two bounds.
    pub fn has_any(&mut self, from: &[u8], until: &[u8]) -> Result<bool> {
        Ok(self.nearest(from, Direction::Forward)?.is_some_and(|key| compare(key, until).is_lt()))
    }

    /// The value as it is stored.
    #[inline(always)]
    pub fn stored(&mut self, key: &[u8]) -> Result<Option<&[u8]>> {
        let Some(table) = &mut self.table else { return Ok(None) };
        let (file, damaged) = (&*self.pages, || damaged(&self.path));
        let gap = table.find(file, key).ok_or_else(damaged)?;
        let (is_exact, node) = (gap.is_exact, gap.after);
        if is_exact { table.value(file, node).ok_or_else(damaged).map(Some) } else { Ok(None) }
    }

    pub fn value(&mut self, key: &[u8]) -> Result<Option<Value>> {
        self.stored(key)?.map(decode_stored).transpose()
    }

    /// Gives nothing if the answer lies in two leaves.
    #[inline(always)]
    pub fn presence(&mut self, key: &[u8]) -> Result<Option<Data>> {
        let Some(table) = &mut self.table else { return Ok(Some(Data::default())) };
        let (file, damaged) = (&*self.pages, || damaged(&self.path));
        let gap = table.find(file, key).ok_or_else(damaged)?;
        let Some(next) = (if gap.is_exact { gap.next(file) } else { Some(gap.after) }) else { return Ok(None) };
        let has_descendants = next.exists() && starts_with(next.key(file).ok_or_else(damaged)?, key);
        Ok(Some(Data { has_value: gap.is_exact, has_descendants }))
    }

    /// Commits changes of about so many bytes, with a new salt, and waits for the disk. Renew it afterwards.
    pub fn write(&mut self, batch: Batch, bytes: usize) -> Result<()> {
        self.commit = 0;
        // A commit that fills the map must start again. Pages that fill in no order are about two thirds used.
        let used = if ENDS_WITH_FILE { self.checked(extent::reach(&self.file, self.newest()?))? } else { self.length };
        let wanted = (used as usize).saturating_add(bytes + bytes / 2).next_multiple_of(MAP_STEP);
        let mut written = self.lmdb.enlarge_map(&self.file, wanted).and_then(|()| self.try_to_write(batch));
        while let Err(Error::MapTooSmall) = written {
            written = self.grow_map().and_then(|()| self.try_to_write(batch));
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
        lmdb.go(Move::Last)?;
        let mut writer = Writer { last: lmdb.node().map(|(key, _)| key.to_vec()).unwrap_or_default(), value: vec![] };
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
                lmdb.go(Move::To(from))?;
                while lmdb.node().is_some_and(|(key, _)| key < until) {
                    lmdb.remove()?;
                    lmdb.go(Move::Next)?;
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
