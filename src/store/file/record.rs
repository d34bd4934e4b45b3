//! A value as the data file has it, and a change as the log has it.

use std::io::{self, BufReader, Read};

use twox_hash::XxHash3_64;

use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::store::backend::Change;
use crate::store::key::Key;
use crate::store::words::first_word;
use crate::system::files::{File, ReadFrom};
use crate::value::{Value, View, number};

// The kinds of value. The data file has only the first three.
const STRING: u8 = 0;
const DECIMAL: u8 = 1;
const DOUBLE: u8 = 2;
const INTEGER: u8 = 3;
/// A record whose "value" is the bound where a removal ends.
const REMOVAL: u8 = 4;

pub const WORD: usize = 8;

pub fn damaged() -> Fault {
    code::DBFILERR.because("the database has a damaged value")
}

#[inline]
pub fn decode(kind: u8, bytes: &[u8]) -> Result<Value> {
    let word = || bytes.try_into().map_err(|_| damaged());
    match kind {
        STRING if bytes.len() <= Value::MAX_LENGTH => Ok(Value::string(bytes)),
        DECIMAL => number::from_text(bytes, Dialect::ObjectScript),
        DOUBLE => Ok(Value::double(f64::from_le_bytes(word()?))),
        INTEGER => Ok(Value::integer(i64::from_le_bytes(word()?))),
        _ => Err(damaged()),
    }
}

/// The same from up to 15 bytes of a little-endian number.
#[inline(always)]
pub fn decode_short(kind: u8, bytes: u128, length: usize) -> Result<Value> {
    match kind {
        STRING => Ok(Value::short_part(bytes, 0, length)),
        INTEGER if length == WORD => Ok(Value::integer(bytes as i64)),
        _ => decode(kind, &bytes.to_le_bytes()[..length]),
    }
}

pub fn encode_stored(value: &Value, bytes: &mut Vec<u8>) {
    bytes.clear();
    if let View::Double(double) = value.view() {
        bytes.extend_from_slice(&double.to_le_bytes());
        bytes.push(DOUBLE);
    } else {
        bytes.extend_from_slice(&value.text());
        bytes.push(if value.is_number() { DECIMAL } else { STRING });
    }
}

#[inline]
pub fn decode_stored(bytes: &[u8]) -> Result<Value> {
    let (&kind, bytes) = bytes.split_last().ok_or_else(damaged)?;
    decode(kind, bytes)
}

/// A record's first word. After it come the key and the value, each padded to whole words, and a checksum.
#[derive(Clone, Copy)]
pub struct Head(pub u64);

impl Head {
    fn new(kind: u8, key_length: usize, value_length: usize) -> Head {
        Head(u64::from(kind) | (key_length as u64) << 16 | (value_length as u64) << 32)
    }

    pub fn kind(self) -> u8 {
        self.0 as u8
    }

    pub fn is_removal(self) -> bool {
        self.kind() == REMOVAL
    }

    pub fn key_length(self) -> usize {
        usize::from((self.0 >> 16) as u16)
    }

    pub fn value_length(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// The words before the value.
    pub fn value_offset(self) -> usize {
        1 + self.key_length().div_ceil(WORD)
    }

    /// The words of the whole record.
    pub fn size(self) -> usize {
        self.value_offset() + self.value_length().div_ceil(WORD) + 1
    }
}

/// Replaces `record` by a change's, all but its checksum.
#[inline]
pub fn encode(change: Change, record: &mut Vec<u8>) {
    match change {
        Change::Remove(from, until) => lay_out(REMOVAL, from, until, record),
        Change::Set(key, value) => match value.view() {
            View::Integer(integer) => lay_out(INTEGER, key, &integer.to_le_bytes(), record),
            View::Double(double) => lay_out(DOUBLE, key, &double.to_le_bytes(), record),
            _ => lay_out(if value.is_number() { DECIMAL } else { STRING }, key, &value.text(), record),
        },
    }
}

#[inline(always)]
fn lay_out(kind: u8, key: &[u8], value: &[u8], record: &mut Vec<u8>) {
    record.clear();
    record.extend_from_slice(&Head::new(kind, key.len(), value.len()).0.to_le_bytes());
    for part in [key, value] {
        let (whole_words, rest) = part.split_at(part.len() / WORD * WORD);
        if !whole_words.is_empty() {
            record.extend_from_slice(whole_words);
        }
        // Whole words are written, since the checksum is about to read whole words.
        if !rest.is_empty() {
            record.extend_from_slice(&first_word(rest).to_le_bytes());
        }
    }
}

/// Where a log ends so far.
#[derive(Clone, Copy)]
pub struct Tail {
    pub words: usize,
    /// The last record's checksum, from which the next one's starts. In an empty log it is the base's salt.
    pub chain: u64,
}

impl Tail {
    /// Takes in a record, given without its checksum.
    #[inline]
    pub fn advance(&mut self, record: &[u8]) {
        self.chain = XxHash3_64::oneshot_with_seed(self.chain, record);
        self.words += record.len() / WORD + 1;
    }

    /// What the last record of a commit has in the place of its checksum.
    pub fn seal(self) -> u64 {
        !self.chain
    }
}

/// Reads the whole commits of a log's file, which may be damaged, or be changing.
pub struct Replay<'a> {
    input: BufReader<ReadFrom<'a>>,
    /// After the last commit that has been read.
    pub tail: Tail,
    commit: Vec<u8>,
}

impl<'a> Replay<'a> {
    pub fn new(file: &'a File, tail: Tail) -> Replay<'a> {
        Replay { input: BufReader::new(ReadFrom(file, (tail.words * WORD) as u64)), tail, commit: Vec::new() }
    }

    /// Tells whether the file had so many more words.
    fn read_words(&mut self, count: usize) -> io::Result<bool> {
        Ok(self.input.by_ref().take((count * WORD) as u64).read_to_end(&mut self.commit)? == count * WORD)
    }

    fn word_at(&self, offset: usize) -> u64 {
        self.commit[offset..].first_chunk().copied().map_or(0, u64::from_le_bytes)
    }

    /// Reads the next commit, and tells whether there is a whole one.
    pub fn next_commit(&mut self) -> io::Result<bool> {
        self.commit.clear();
        let mut tail = self.tail;
        loop {
            let start = self.commit.len();
            if !self.read_words(1)? {
                return Ok(false);
            }
            let head = Head(self.word_at(start));
            let is_plausible = head.0 as u16 <= REMOVAL.into() && (1..=Key::LIMIT + 1).contains(&head.key_length());
            if !is_plausible || !self.read_words(head.size() - 1)? {
                return Ok(false);
            }
            let end = self.commit.len() - WORD;
            tail.advance(&self.commit[start..end]);
            if self.word_at(end) == tail.seal() {
                self.tail = tail;
                return Ok(true);
            }
            if self.word_at(end) != tail.chain {
                return Ok(false);
            }
        }
    }

    /// Visits each change of that commit, with the word of the log where its record starts.
    pub fn each(&self, mut visit: impl FnMut(Change, usize) -> Result<()>) -> Result<()> {
        let first = self.tail.words - self.commit.len() / WORD;
        let mut word = 0;
        while word * WORD < self.commit.len() {
            let head = Head(self.word_at(word * WORD));
            let key = &self.commit[(word + 1) * WORD..][..head.key_length()];
            let value = &self.commit[(word + head.value_offset()) * WORD..][..head.value_length()];
            if head.is_removal() {
                visit(Change::Remove(key, value), first + word)?;
            } else {
                visit(Change::Set(key, &decode(head.kind(), value)?), first + word)?;
            }
            word += head.size();
        }
        Ok(())
    }
}
