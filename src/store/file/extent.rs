//! Whether a file is LMDB's and has all its pages, found without mapping it: to touch a mapped page that has been cut
//! off would end the process.

use std::collections::HashSet;
use std::io::{self, Read};

use super::layout::{
    self, BODY, FLAGS, IS_BRANCH, IS_ELSEWHERE, KEY, KEY_LENGTH, LOWER, NODE_FLAGS, TABLE_ROOT, TABLE_SIZE, WORD,
};
use crate::system::files::{File, ReadFrom};
use crate::system::lmdb::{Error, Result};

const MAGIC: u32 = 0xbeef_c0de;
const LARGEST_PAGE: u64 = 1 << 16;

// Offsets in the first two pages, each of which describes a commit.
const FREE_TABLE: usize = BODY + 8 + 2 * WORD;
const FREE_ROOT: usize = FREE_TABLE + TABLE_ROOT;
const LAST_PAGE: usize = FREE_TABLE + 2 * TABLE_SIZE;
const COMMIT: usize = LAST_PAGE + WORD;
const DESCRIPTION_SIZE: usize = COMMIT + WORD;

fn cut_short() -> Error {
    io::Error::from(io::ErrorKind::UnexpectedEof).into()
}

fn read(file: &File, offset: u64, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ReadFrom(file, offset).take(length as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn short(bytes: &[u8], offset: usize) -> Result<u16> {
    layout::short(bytes, offset).ok_or_else(cut_short)
}

fn long(bytes: &[u8], offset: usize) -> Result<u32> {
    layout::long(bytes, offset).ok_or_else(cut_short)
}

fn word(bytes: &[u8], offset: usize) -> Result<u64> {
    layout::word(bytes, offset).ok_or_else(cut_short)
}

/// Whether the file is empty, or has no more than a power cut can leave of LMDB's first write.
pub fn is_unborn(file: &File) -> Result<bool> {
    let length = file.length()?;
    if length == 0 {
        return Ok(true);
    }
    if length > 2 * LARGEST_PAGE || !length.is_power_of_two() || length < 8192 {
        return Ok(false);
    }
    for page in read(file, 0, length as usize)?.chunks(length as usize / 2) {
        let is_described = long(page, BODY)? == MAGIC;
        if page[if is_described { COMMIT } else { 0 }..].iter().any(|&byte| byte != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The size of a page, if the file begins as LMDB's do.
pub fn page_size(file: &File) -> Result<u64> {
    let first = read(file, 0, DESCRIPTION_SIZE)?;
    if long(&first, BODY).ok() != Some(MAGIC) {
        return Err(Error::Foreign);
    }
    let size = u64::from(long(&first, FREE_TABLE)?);
    if !size.is_power_of_two() || !(512..=LARGEST_PAGE).contains(&size) {
        return Err(Error::Foreign);
    }
    if file.length()? < 2 * size {
        return Err(cut_short());
    }
    Ok(size)
}

/// Fails unless the file has each page that this commit uses. Gives the file's length.
pub fn require_whole(file: &File, commit: u64) -> Result<u64> {
    let size = page_size(file)?;
    let description = read(file, commit % 2 * size, DESCRIPTION_SIZE)?;
    let length = file.length()?;
    let (present, last) = (length / size, word(&description, LAST_PAGE)?);
    // LMDB does not write a page that it has freed in the commit that took it, and so the last few may be missing.
    if present <= last && count_free(file, size, word(&description, FREE_ROOT)?, present)? != last - present + 1 {
        return Err(cut_short());
    }
    Ok(length)
}

/// The number of the latest commit.
pub fn newest(file: &File) -> Result<u64> {
    let commit_at = |offset| word(&read(file, offset, DESCRIPTION_SIZE)?, COMMIT);
    Ok(commit_at(0)?.max(commit_at(page_size(file)?)?))
}

/// How far the pages reach that this commit has taken. The file may have room after them.
pub fn reach(file: &File, commit: u64) -> Result<u64> {
    let size = page_size(file)?;
    let last = word(&read(file, commit % 2 * size, DESCRIPTION_SIZE)?, LAST_PAGE)?;
    Ok(last.saturating_add(1).saturating_mul(size))
}

/// How many of the pages from `first` on are listed as free.
fn count_free(file: &File, size: u64, root: u64, first: u64) -> Result<u64> {
    let (mut waiting, mut seen, mut count) = (vec![root], HashSet::new(), 0);
    while let Some(number) = waiting.pop() {
        if number >= first || !seen.insert(number) {
            return Err(cut_short());
        }
        let page = read(file, number * size, size as usize)?;
        for pointer in (BODY..usize::from(short(&page, LOWER)?)).step_by(2) {
            let node = usize::from(short(&page, pointer)?);
            let (low, flags) = (long(&page, node)?, short(&page, node + NODE_FLAGS)?);
            if short(&page, FLAGS)? & IS_BRANCH != 0 {
                waiting.push(layout::child(&page, node).ok_or_else(cut_short)?);
                continue;
            }
            let data = node + KEY + usize::from(short(&page, node + KEY_LENGTH)?);
            let list = if flags & IS_ELSEWHERE == 0 {
                read(file, number * size + data as u64, low as usize)?
            } else {
                read(file, word(&page, data)?.min(first) * size + BODY as u64, low as usize)?
            };
            for index in 1..=word(&list, 0)? as usize {
                count += u64::from(word(&list, index * WORD)? >= first);
            }
        }
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::lmdb::{Lmdb, Move};

    #[test]
    fn a_file_may_lack_pages_that_are_free_and_no_others() {
        // Such a system never lets a file be shorter than what is mapped of it.
        if crate::system::mapping::ENDS_WITH_FILE {
            return;
        }
        let named = tempfile::NamedTempFile::new().unwrap();
        let file = &File::open_existing(named.path(), true).unwrap();
        let mut lmdb = Lmdb::open(named.path(), true, 64 << 20).unwrap();
        let (mut random, mut short_files) = (fastrand::Rng::with_seed(1), 0);
        for round in 1..40 {
            let commit = lmdb.begin(true).unwrap();
            lmdb.select(Some(c"table"), true).unwrap();
            lmdb.put(&[0, random.u8(..)], &[0; 900], false).unwrap();
            lmdb.put(&[1], &vec![0; round * 20_000], false).unwrap();
            lmdb.go(Move::To(&[1])).and_then(|_| lmdb.remove()).and_then(|()| lmdb.commit()).unwrap();
            let size = page_size(file).unwrap();
            let last = word(&read(file, commit % 2 * size, DESCRIPTION_SIZE).unwrap(), LAST_PAGE).unwrap();
            short_files += usize::from(require_whole(file, commit).unwrap() <= last * size);
        }
        assert!(short_files > 0);
        file.set_length(3 * page_size(file).unwrap()).unwrap();
        assert!(require_whole(file, 39).is_err());
    }
}
